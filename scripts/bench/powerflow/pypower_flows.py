"""PYPOWER's AC, DC and reactive-limit solutions of each case in a JSON file."""
import json
import sys

import numpy as np
from pypower.idx_brch import PF
from pypower.idx_bus import BUS_TYPE, PQ, PV, REF, VA, VM
from pypower.idx_gen import GEN_BUS, GEN_STATUS, QG, QMAX, QMIN, VG
from pypower.ppoption import ppoption
from pypower.runpf import runpf

MOST_ROUNDS = 100


def solve(case, dc=False):
    result, success = runpf(case, ppoption(VERBOSE=0, OUT_ALL=0, PF_DC=dc, PF_MAX_IT=20))
    if not success:
        sys.exit("PYPOWER did not converge")
    return result


def solve_within_limits(case):
    """Switches PV to PQ and back, around runpf: its own ENFORCE_Q_LIMS fails on today's NumPy, and never switches back."""
    # By generator: 1 or -1 while it is held at its upper or lower limit.
    held = np.zeros(len(case["gen"]))
    for _ in range(MOST_ROUNDS):
        case = solve(case)
        bus, gen = case["bus"], case["gen"]
        row = gen[:, GEN_BUS].astype(int) - 1
        regulating = (gen[:, GEN_STATUS] > 0) & (bus[row, BUS_TYPE] == PV)
        clipped = np.clip(gen[:, QG], gen[:, QMIN], gen[:, QMAX])
        beyond = regulating & (np.abs(clipped - gen[:, QG]) > 1e-6)
        freed = held * (bus[row, VM] - gen[:, VG]) > 1e-8
        if beyond.any():
            held[beyond] = np.sign(gen[:, QG] - clipped)[beyond]
            gen[beyond, QG] = clipped[beyond]
            bus[row[beyond], BUS_TYPE] = PQ
        elif freed.any():
            held[np.isin(row, row[freed])] = 0
            bus[row[freed], BUS_TYPE] = PV
        else:
            return case
    sys.exit("the reactive limits did not settle")


def figures(result):
    bus = result["bus"]
    columns = {
        "vm": bus[:, VM],
        "vaDeg": bus[:, VA] - bus[bus[:, BUS_TYPE] == REF, VA][0],
        "fromMw": result["branch"][:, PF],
        "mvar": np.nan_to_num(result["gen"][:, QG]),
    }
    return {name: np.round(values, 8).tolist() for name, values in columns.items()}


def study(given):
    case = {**given, **{name: np.array(given[name], float) for name in ("bus", "gen", "branch")}}
    return {
        "ac": figures(solve(case)),
        "dc": figures(solve(case, dc=True)),
        "reactiveLimits": figures(solve_within_limits(case)),
    }


with open(sys.argv[1]) as file:
    print(json.dumps([study(case) for case in json.load(file)]))
