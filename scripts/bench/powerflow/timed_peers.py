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
# With the most iterations of each.
ALGORITHMS = {AlgorithmType.NRSing_KLU: ITERATIONS, AlgorithmType.FDPF_XB_KLU: 100, AlgorithmType.FDPF_BX_KLU: 100}
# Outages on which each algorithm is tried.
TRIAL = 24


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


def time_lightsim(case, solves, rows):
    """Each time is that of the fastest algorithm that solves all that Newton's method does."""
    models = {algorithm: init_from_matpower(case) for algorithm in ALGORITHMS}

    def solve(grid, algorithm):
        return grid.ac_pf(np.ones(len(case["bus"]), complex), ALGORITHMS[algorithm], TOLERANCE)

    solve_ms, again_ms, bases = {}, {}, {}
    for algorithm, model in models.items():
        model.change_algorithm(algorithm)
        # A model that has been solved keeps its matrices, so each timed solve gets an unsolved copy.
        unsolved = [model.copy() for _ in range(solves)]
        ms = median_ms(lambda: solve(unsolved.pop(), algorithm), solves)
        base = solve(model, algorithm)
        if len(base):
            solve_ms[algorithm], bases[algorithm] = ms, base
            again_ms[algorithm] = median_ms(lambda: solve(model, algorithm), solves)
    # It numbers the lines first, and then the transformers.
    is_transformer = (case["branch"][:, 8] != 0) | (case["branch"][:, 9] != 0)
    number = np.argsort(np.argsort(is_transformer, kind="stable"))

    def analyse(algorithm, rows, threads):
        rows = sorted(rows, key=lambda row: number[row])
        analysis = ContingencyAnalysisCPP(models[algorithm])
        analysis.change_algorithm(algorithm)
        analysis.nb_thread = threads
        for row in rows:
            analysis.add_n1(int(number[row]))
        compute = lambda: analysis.compute(bases[algorithm], ALGORITHMS[algorithm], TOLERANCE)
        ms = milliseconds(lambda: (compute(), analysis.compute_flows()))
        lowest = np.abs(analysis.get_voltages()).min(axis=1)
        return ms, {row: vm for row, vm in zip(rows, lowest.tolist()) if vm > 0}

    trials = {algorithm: analyse(algorithm, rows[:: max(1, len(rows) // TRIAL)], 1) for algorithm in bases}
    expected = trials[AlgorithmType.NRSing_KLU][1]

    def agrees(lowest):
        return all(abs(lowest.get(row, 0) - vm) < 1e-6 for row, vm in expected.items())

    best = min((one for one in trials if agrees(trials[one][1])), key=lambda one: trials[one][0])
    solved = analyse(best, rows, 2)[1]
    fastest = min(solve_ms, key=solve_ms.get)
    fastest_again = min(again_ms, key=again_ms.get)
    return {
        "solveMs": solve_ms[fastest],
        "againMs": again_ms[fastest_again],
        "vm": np.abs(bases[fastest]).tolist(),
        "ms": [analyse(best, solved, threads)[0] for threads in (1, 2)],
        "rows": list(solved),
        "minVm": list(solved.values()),
        "algorithms": [fastest.name, best.name, fastest_again.name],
    }


with open(sys.argv[1]) as file:
    given = json.load(file)


def fresh_case():
    case = given["case"]
    return {**case, **{name: np.array(case[name], float) for name in ("bus", "gen", "branch")}}


print(json.dumps({
    "pandapower": time_pandapower(fresh_case(), given["solves"]),
    "lightsim": time_lightsim(fresh_case(), given["solves"], given["rows"]),
}))
