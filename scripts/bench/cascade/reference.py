"""Cascades by a plain loop around PYPOWER's runpf, after the rules in docs/guides/planner.md."""
import json
import sys
import warnings

import numpy as np
from pypower.idx_brch import BR_STATUS, F_BUS, PF, PT, QF, QT, RATE_A, T_BUS
from pypower.idx_bus import BUS_TYPE, PD, PV, QD, REF, VA, VM
from pypower.idx_gen import GEN_BUS, GEN_STATUS, PG, PMAX, PMIN
from pypower.ppoption import ppoption
from pypower.runpf import runpf
from scipy.sparse import coo_matrix
from scipy.sparse.csgraph import connected_components

warnings.simplefilter("ignore")
OPTIONS = ppoption(VERBOSE=0, OUT_ALL=0, PF_MAX_IT=20, PF_TOL=1e-9)
TOLERANCE_MW = 1e-3


class Island:
    """Row numbers into a case, whose loads and limits it changes for good."""

    def __init__(self, case, members):
        self.case = case
        bus, gen, branch = case["bus"], case["gen"], case["branch"]
        self.buses = np.flatnonzero(members)
        self.units = np.flatnonzero(members[rows(gen, GEN_BUS)] & (gen[:, GEN_STATUS] > 0))
        self.lines = np.flatnonzero(members[rows(branch, F_BUS)] & (branch[:, BR_STATUS] > 0))
        self.energised = (gen[self.units, PMAX] > 0).any()
        if self.energised:
            at = rows(gen, GEN_BUS)[self.units]
            capacity = np.bincount(at, gen[self.units, PMAX], len(bus))
            self.reference = max(sorted(set(at)), key=lambda b: (bus[b, BUS_TYPE] == REF, capacity[b]))
            self.slack = int(np.flatnonzero(at == self.reference)[0])

    def demand(self):
        return self.case["bus"][self.buses, PD].clip(min=0).sum()

    def reduce(self, sign, mw):
        """Sheds positive loads, or curtails negative ones."""
        bus = self.case["bus"]
        chosen = self.buses[sign * bus[self.buses, PD] > 0]
        total = sign * bus[chosen, PD].sum()
        if total > 0:
            bus[np.ix_(chosen, [PD, QD])] *= max(0, 1 - mw / total)
        return total > 0

    def solve(self, outputs):
        """The slack's output and each line's loading, or None."""
        case = self.case
        bus, gen = case["bus"][self.buses], case["gen"][self.units]
        branch = case["branch"][self.lines]
        if len(bus) == 1:
            shunt = bus[0, 4] * gen[-1, 5] ** 2
            return bus[0, PD] + shunt - outputs.sum() + outputs[self.slack], np.zeros(0), bus
        bus[bus[:, BUS_TYPE] == REF, BUS_TYPE] = PV
        bus[self.buses == self.reference, BUS_TYPE] = REF
        gen[:, PG] = outputs
        # runpf balances the first unit of the reference bus in an order of its own.
        here = gen[:, GEN_BUS] == self.reference + 1
        others = outputs[here].sum() - outputs[self.slack]
        if not (bus[:, BUS_TYPE] == 1).any():
            bus, branch = with_stub(bus, branch)
        for flat in (False, True):
            if flat:
                bus[:, VM], bus[:, VA] = 1, 0
            result, success = runpf({**case, "bus": bus, "gen": gen, "branch": branch}, OPTIONS)
            if success and result["bus"][:, VM].min() >= 0.5:
                flows = result["branch"][: len(self.lines)]
                mva = np.maximum(np.hypot(flows[:, PF], flows[:, QF]), np.hypot(flows[:, PT], flows[:, QT]))
                loading = mva / np.where(flows[:, RATE_A] > 0, flows[:, RATE_A], np.inf)
                return result["gen"][here, PG].sum() - others, loading, result["bus"]
        return None

    def share(self, extra):
        """Outputs moved by `extra` in proportion to capacity, and the MW that none can take."""
        gen = self.case["gen"][self.units]
        weight = gen[:, PMAX].clip(min=0)
        room = ((gen[:, PMAX] - gen[:, PG]) if extra > 0 else (gen[:, PG] - gen[:, PMIN])).clip(min=0)
        low, high = 0.0, 1e3
        for _ in range(80):
            middle = (low + high) / 2
            low, high = (middle, high) if np.minimum(room, middle * weight).sum() < abs(extra) else (low, middle)
        moved = np.sign(extra) * np.minimum(room, high * weight)
        return gen[:, PG] + moved, extra - moved.sum()

    def solve_shared(self):
        planned = self.case["gen"][self.units, PG]
        extra = self.case["bus"][self.buses, PD].sum() + 0.02 * self.demand() - planned.sum()
        for _ in range(200):
            outputs, untaken = self.share(extra)
            solved = self.solve(outputs)
            if solved is None:
                return None
            gap = solved[0] - outputs[self.slack] - untaken
            if abs(gap) < 1e-6:
                return untaken, solved[1]
            extra += gap
        return None

    def rebalance(self, shared):
        """The loadings, or None without a solution."""
        gen = self.case["gen"]
        shortfall = self.case["bus"][self.buses, PD].sum() - gen[self.units, PMAX].clip(min=0).sum()
        if shortfall > 0:
            self.reduce(1, shortfall)
        elif not shared:
            solved, slack = self.solve(gen[self.units, PG]), gen[self.units[self.slack]]
            if solved and slack[PMIN] - TOLERANCE_MW <= solved[0] <= slack[PMAX] + TOLERANCE_MW:
                return solved[1]
        for _ in range(30):
            solved = self.solve_shared()
            if solved is None or abs(solved[0]) <= TOLERANCE_MW:
                return solved and solved[1]
            untaken = solved[0]
            if untaken < 0 and (gen[self.units, PMIN] > 0).any():
                gen[self.units, PMIN] = gen[self.units, PMIN].clip(max=0)
            elif not self.reduce(np.sign(untaken), abs(untaken)):
                return None
        return None


def rows(table, column):
    return table[:, column].astype(int) - 1


def with_stub(bus, branch):
    """runpf needs a PQ bus, so it gets one that draws nothing."""
    stub, tie = bus[:1].copy(), np.zeros_like(branch[:1])
    stub[0, :6] = [bus[:, 0].max() + 1, 1, 0, 0, 0, 0]
    tie[0, [F_BUS, T_BUS, 3, BR_STATUS]] = [bus[0, 0], stub[0, 0], 0.1, 1]
    return np.vstack([bus, stub]), np.vstack([branch, tie])


def islands_of(case):
    closed = case["branch"][case["branch"][:, BR_STATUS] > 0]
    size = len(case["bus"])
    graph = coo_matrix((np.ones(len(closed)), (rows(closed, F_BUS), rows(closed, T_BUS))), (size, size))
    count, labels = connected_components(graph, directed=False)
    return [Island(case, labels == label) for label in range(count)]


def prepare(case, shared):
    """The slack's limits take in its output at the start."""
    gen = case["gen"]
    for island in islands_of(case):
        outputs = gen[island.units, PG]
        mw, _, bus = island.solve(outputs)
        case["bus"][np.ix_(island.buses, [VM, VA])] = bus[:, [VM, VA]]
        if not shared:
            slack = gen[island.units[island.slack]]
            slack[[PG, PMAX, PMIN]] = mw, max(slack[PMAX], mw), min(slack[PMIN], mw)


def cascade(start, tripped, limit, shared):
    case = {name: np.copy(value) if isinstance(value, np.ndarray) else value for name, value in start.items()}
    demand = case["bus"][:, PD].clip(min=0).sum()
    stages = []
    while tripped:
        case["branch"][tripped, BR_STATUS] = 0
        islands = islands_of(case)
        served, unsolved, overloaded = 0, 0, []
        for island in filter(lambda one: one.energised, islands):
            loading = island.rebalance(shared)
            if loading is None:
                case["gen"][island.units, GEN_STATUS] = 0
                unsolved += 1
                continue
            served += island.demand()
            overloaded += island.lines[: len(loading)][loading > limit + 1e-6].tolist()
        stages.append({"tripped": tripped, "islands": len(islands), "unsolved": unsolved, "unservedMw": demand - served})
        tripped = sorted(overloaded)
    return stages


with open(sys.argv[1]) as file:
    asked = json.load(file)
start = {**asked["case"], **{name: np.array(asked["case"][name], float) for name in ("bus", "gen", "branch")}}
prepare(start, asked["shared"])
print(json.dumps([cascade(start, lines, asked["limit"], asked["shared"]) for lines in asked["losses"]]))
