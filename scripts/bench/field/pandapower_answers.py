"""Writes pandapower's bundled networks and random ones to a folder, each with pandapower's answer.

Arguments: the folder, and the number of random networks. What the folder holds is not made again.
"""
import inspect
import sys

import networkx as nx
import pandapower as pp
import pandapower.networks as bundled
import pandapower.topology as topology

import random_pandapower
from answer_files import answer_all, known

# Up to this many branches, each outage is solved. Beyond it the topology search says what is lost.
SOLVED_BRANCHES = 25
# These make parts of networks.
PARTS = {"create_dickert_lv_feeders", "sorted_from_json"}
VARIANTS = {
    "mv_oberrhein": [{"scenario": "generation"}, {"include_substations": True}],
    "create_cigre_network_mv": [{"with_der": "pv_wind"}, {"with_der": "all"}],
    "ieee_european_lv_asymmetric": [{"scenario": "off_peak_1"}, {"scenario": "off_peak_1440"}],
    "lv_schutterwald": [{"include_heat_pumps": True}],
    "create_synthetic_voltage_control_lv_network": [
        {"network_class": name} for name in ("rural_2", "village_1", "village_2", "suburb_1")],
}


def makers(randoms):
    for seed in range(randoms):
        yield f"random-{seed}", lambda seed=seed: random_pandapower.network(seed)
    for name, make in inspect.getmembers(bundled, inspect.isfunction):
        if make.__module__.startswith(bundled.__name__) and name[0] != "_" and name not in PARTS:
            for given in [{}] + VARIANTS.get(name, []):
                label = "-".join([name, *(k if v is True else v for k, v in given.items())])
                yield label, lambda make=make, given=given: make(**given)


def solve(net):
    # With compensators pandapower starts flat, which fails behind a transformer's phase shift.
    for start in ("auto", "dc"):
        try:
            pp.runpp(net, numba=False, max_iteration=30, init=start)
            return True
        except pp.LoadflowNotConverged:
            pass
    return False


def demand(net):
    """The positive load at each bus."""
    powers = {
        "load": lambda t: t.p_mw * t.scaling,
        "asymmetric_load": lambda t: (t.p_a_mw + t.p_b_mw + t.p_c_mw) * t.scaling,
        "motor": lambda t: t.pn_mech_mw * t.loading_percent / t.efficiency_percent * t.scaling,
        "ward": lambda t: t.ps_mw,
        "xward": lambda t: t.ps_mw,
    }
    total = dict.fromkeys(net.bus.index, 0.0)
    for table, power in powers.items():
        rows = net[table][net[table].in_service]
        for bus, mw in zip(rows.bus, power(rows)):
            total[bus] += max(0, mw)
    return total


def line_id(table, index):
    return str(index) if table == "line" else f"{table}:{index}"


def lost_load(net):
    """By line. Any gen with capacity counts as a source here, which the reader warns of."""
    load = demand(net)
    gens = net.gen[net.gen.in_service]
    capacity = gens.max_p_mw.fillna(gens.p_mw) if "max_p_mw" in gens else gens.p_mw
    sources = set(net.ext_grid.bus[net.ext_grid.in_service]) | set(gens.bus[gens.slack | (capacity > 0)])
    graph = topology.create_nxgraph(net, include_dclines=False)
    unsupplied = lambda: topology.unsupplied_buses(net, graph, sources)
    dark = unsupplied()
    mw = lambda buses: sum(load[bus] for bus in set(buses) - dark)
    edges = list(graph.edges(keys=True))
    bridges = {frozenset(ends) for ends in nx.bridges(graph)}
    solved = len(edges) <= SOLVED_BRANCHES and gens.slack.all()
    lost = {}
    for a, b, (table, index) in edges:
        if table == "trafo3w":
            continue
        name = line_id(table, index)
        if solved and table != "switch":
            net[table].at[index, "in_service"] = False
            if solve(net):
                lost[name] = mw(net.bus.index[net.res_bus.vm_pu.isna()])
            net[table].at[index, "in_service"] = True
        if name not in lost and frozenset((a, b)) in bridges:
            graph.remove_edge(a, b, (table, index))
            piece = smaller_piece(graph, a, b)
            if piece & sources:
                other = topology.connected_component(graph, b if a in piece else a)
                piece = [] if any(bus in sources for bus in other) else unsupplied()
            lost[name] = mw(piece)
            graph.add_edge(a, b, (table, index))
        lost.setdefault(name, 0)
    for index, row in net.trafo3w.iterrows():
        for side in ("hv", "mv", "lv"):
            cut = [edge for edge in edges if edge[2] == ("trafo3w", index) and row[f"{side}_bus"] in edge[:2]]
            if cut:
                graph.remove_edges_from(cut)
                lost[f"trafo3w:{index}:{side}"] = mw(unsupplied())
                graph.add_edges_from(cut)
    return lost


def smaller_piece(graph, a, b):
    """Searches from both ends of a lost bridge in step, so that the larger piece is not walked."""
    searches = [(topology.connected_component(graph, bus), set()) for bus in (a, b)]
    while True:
        for search, found in searches:
            bus = next(search, None)
            if bus is None:
                return found
            found.add(bus)


def answer(net, path):
    net.std_types = {kind: {} for kind in net.std_types}
    pp.to_json(net, f"{path}.json")
    files = [f"{path.name}.json"]
    if path.name.startswith("random") or path.name == "mv_oberrhein":
        pp.to_excel(net, f"{path}.xlsx")
        files.append(f"{path.name}.xlsx")
    result = {"files": files, "converged": solve(net), "vm": {}, "fromMw": {}, "loading": {}}
    if result["converged"]:
        result["vm"] = known(net.res_bus.vm_pu)
        for table, column in [("line", "p_from_mw"), ("trafo", "p_hv_mw"), ("impedance", "p_from_mw")]:
            rows = net[f"res_{table}"].rename(lambda index: line_id(table, index))
            result["fromMw"].update(known(rows[column]))
        for table in ("line", "trafo", "trafo3w"):
            rows = net[f"res_{table}"].rename(lambda index: line_id(table, index))
            result["loading"].update(known(rows.loading_percent / 100))
    return {**result, "lostMw": lost_load(net)}


answer_all(sys.argv[1], makers(int(sys.argv[2])), answer)
