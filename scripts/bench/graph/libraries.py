"""The graph in the input file, as each library holds it, and timing."""
import json
import sys
import time

import igraph
import networkit
import rustworkx

with open(sys.argv[1]) as file:
    given = json.load(file)
count = given["count"]
networkit.setNumberOfThreads(given["threads"])


def links_without(out):
    gone = {tuple(link) for link in out}
    return [link for link in map(tuple, given["links"]) if link not in gone]


def in_igraph(links):
    return igraph.Graph(count, links)


def in_networkit(links):
    graph = networkit.Graph(count)
    for a, b in links:
        graph.addEdge(a, b)
    return graph


def in_rustworkx(links):
    graph = rustworkx.PyGraph()
    graph.add_nodes_from(range(count))
    graph.add_edges_from_no_data(links)
    return graph


def networkit_event(link, restore):
    kinds = networkit.dynamics.GraphEventType
    return networkit.dynamics.GraphEvent(kinds.EDGE_ADDITION if restore else kinds.EDGE_REMOVAL, *link, 1)


def timed(work, *args):
    """Milliseconds, and the result."""
    start = time.perf_counter()
    result = work(*args)
    return 1000 * (time.perf_counter() - start), result


def listed(scores):
    return [scores[v] for v in range(count)]
