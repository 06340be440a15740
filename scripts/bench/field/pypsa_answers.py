"""Writes random PyPSA networks to a folder, each with the answer of `pf` at one snapshot.

Arguments: the folder, and the number of networks. What the folder holds is not made again.
"""
import sys

import networkx as nx
import numpy as np

import random_pypsa
from answer_files import answer_all, known


def answer(n, path):
    n.export_to_csv_folder(path)
    place = int(path.name.split("-")[1]) % len(n.snapshots)
    now = n.snapshots[place]
    prefix = "transformer:" if n.transformers.index.isin(n.lines.index).any() else ""
    line_id = lambda kind, name: name if kind == "Line" else prefix + name
    units = n.generators[n.generators.active]
    converged = n.pf(now, x_tol=1e-9)["converged"].all().all()
    result = {"files": [path.name], "converged": bool(converged), "fromMw": {}, "loading": {}, "lostMw": {},
              "vm": known(n.buses_t.v_mag_pu.loc[now])}
    if place > 0:
        result["snapshot"] = str(now)
    for kind, table, flows in [("Line", n.lines, n.lines_t), ("Transformer", n.transformers, n.transformers_t)]:
        active = table.index[table.active]
        p0, q0, p1, q1 = (flows[name].loc[now, active] for name in ("p0", "q0", "p1", "q1"))
        loading = np.maximum(np.hypot(p0, q0), np.hypot(p1, q1)) / table.s_nom[active]
        for field, values in [("fromMw", p0), ("loading", loading)]:
            result[field].update(known(values.rename(lambda name: line_id(kind, name))))

    # PyPSA gives every sub-network a slack. Here one is lost if it has no generator with capacity.
    sources = set(units.bus[(units.p_nom * units.sign > 0) | (n.generators.control[units.index] == "Slack")])
    loads = n.loads[n.loads.active]
    demand = n.get_switchable_as_dense("Load", "p_set").loc[now, loads.index]
    graph = n.graph(branch_components=["Line", "Transformer"], include_inactive=False)
    for a, b, key in list(graph.edges(keys=True)):
        graph.remove_edge(a, b, key)
        dark = [bus for piece in nx.connected_components(graph) if not piece & sources for bus in piece]
        result["lostMw"][line_id(*key)] = demand[loads.bus.isin(dark)].sum()
        graph.add_edge(a, b, key)
    return result


seeds = range(int(sys.argv[2]))
answer_all(sys.argv[1], ((f"pypsa-{seed}", lambda seed=seed: random_pypsa.network(seed)) for seed in seeds), answer)
