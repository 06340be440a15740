"""Betweenness from nothing by each library asked for, once for each set of links out."""
import json

import networkit
import rustworkx
from libraries import count, given, in_igraph, in_networkit, in_rustworkx, links_without, listed, timed

# rustworkx shares out a graph that has at least this many vertices.
THRESHOLD = 1 if given["threads"] > 1 else count + 1

# NetworKit counts each pair from both ends.
LIBRARIES = {
    "igraph": (in_igraph, lambda graph: graph.betweenness(), 1),
    "NetworKit": (in_networkit, lambda graph: networkit.centrality.Betweenness(graph).run().scores(), 2),
    "rustworkx": (in_rustworkx, lambda graph: rustworkx.betweenness_centrality(graph, normalized=False, parallel_threshold=THRESHOLD), 1),
}


def run(name, out):
    load, score, times_counted = LIBRARIES[name]
    ms, scores = timed(score, load(links_without(out)))
    return ms, [value / times_counted for value in listed(scores)]


print(json.dumps({name: [run(name, out) for out in given["states"]] for name in given["libraries"]}))
