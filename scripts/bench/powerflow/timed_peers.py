"""Times pandapower and lightsim2grid on the case and line outages in a JSON file."""
import json
import logging
import statistics
import sys
import time
import warnings

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)

import numpy as np
import pandapower
from lightsim2grid.algorithm import AlgorithmType
from lightsim2grid.contingencyAnalysis import ContingencyAnalysisCPP
from lightsim2grid.network import init_from_matpower
from pandapower.converter.pypower import from_ppc

TOLERANCE = 1e-8
ITERATIONS = 20


def milliseconds(work):
    start = time.perf_counter()
    work()
    return 1000 * (time.perf_counter() - start)


def median_ms(work, rounds):
    return statistics.median(milliseconds(work) for _ in range(rounds))


def time_pandapower(case, solves):
    # The converter moves a tap to the high-voltage side. With one level, it stays at the from end.
    case["bus"][:, 9] = 100
    net = from_ppc(case)

    def solve():
        # Despite its name, tolerance_mva is compared with the mismatch in per unit.
        pandapower.runpp(
            net, init="flat", tolerance_mva=TOLERANCE, max_iteration=ITERATIONS,
            trafo_model="pi", numba=True, lightsim2grid=False,
        )

    solve()
    return {"ms": median_ms(solve, solves), "vm": net.res_bus.vm_pu.tolist()}


def time_lightsim(case, solves, studies, rows):
    model = init_from_matpower(case)
    model.change_algorithm(AlgorithmType.NRSing_KLU)

    def solve(grid):
        return grid.ac_pf(np.ones(len(case["bus"]), complex), ITERATIONS, TOLERANCE)

    # A model that has been solved keeps its matrices, so each timed solve gets an unsolved copy.
    unsolved = [model.copy() for _ in range(solves)]
    solve_ms = median_ms(lambda: solve(unsolved.pop()), solves)
    base = solve(model)
    # It numbers the lines first, and then the transformers.
    is_transformer = (case["branch"][:, 8] != 0) | (case["branch"][:, 9] != 0)
    number = np.argsort(np.argsort(is_transformer, kind="stable"))

    def analyse(rows, threads):
        rows = sorted(rows, key=lambda row: number[row])
        analysis = ContingencyAnalysisCPP(model)
        analysis.change_algorithm(AlgorithmType.NRSing_KLU)
        analysis.nb_thread = threads
        for row in rows:
            analysis.add_n1(int(number[row]))
        ms = milliseconds(lambda: (analysis.compute(base, ITERATIONS, TOLERANCE), analysis.compute_flows()))
        lowest = np.abs(analysis.get_voltages()).min(axis=1)
        return ms, {row: vm for row, vm in zip(rows, lowest.tolist()) if vm > 0}

    solved = analyse(rows, 2)[1]
    ms = [statistics.median(analyse(solved, threads)[0] for _ in range(studies)) for threads in (1, 2)]
    return {"solveMs": solve_ms, "vm": np.abs(base).tolist(), "ms": ms, "rows": list(solved), "minVm": list(solved.values())}


with open(sys.argv[1]) as file:
    given = json.load(file)


def fresh_case():
    case = given["case"]
    return {**case, **{name: np.array(case[name], float) for name in ("bus", "gen", "branch")}}


print(json.dumps({
    "pandapower": time_pandapower(fresh_case(), given["solves"]),
    "lightsim": time_lightsim(fresh_case(), given["solves"], given["studies"], given["rows"]),
}))
