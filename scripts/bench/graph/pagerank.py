"""PageRank after each outage. SciPy's direct solution says how accurate each answer is."""
import json

import networkit
import numpy as np
import rustworkx
from libraries import count, given, in_igraph, in_networkit, links_without, listed, timed
from scipy import sparse
from scipy.sparse.linalg import spsolve

DAMPING = 0.85


def exact(links):
    a, b = np.array(links).T
    adjacency = sparse.csc_matrix((np.ones(2 * len(a)), (np.r_[a, b], np.r_[b, a])), (count, count))
    spread = adjacency @ sparse.diags(1 / np.maximum(adjacency.sum(axis=0).A1, 1))
    mass = spsolve((sparse.identity(count) - DAMPING * spread).tocsc(), np.ones(count))
    return mass / mass.sum()


def in_both_directions(links):
    graph = rustworkx.PyDiGraph()
    graph.add_nodes_from(range(count))
    graph.add_edges_from_no_data(links + [(b, a) for a, b in links])
    return graph


def by_networkit(graph, tolerance):
    return networkit.centrality.PageRank(graph, DAMPING, tolerance).run().scores()


def by_rustworkx(graph, tolerance):
    return rustworkx.pagerank(graph, DAMPING, nstart=before, tol=tolerance, max_iter=1000)


def run(links, truth, load, rank, tolerance):
    """Milliseconds, and the largest relative error."""
    ms, scores = timed(rank, load(links), tolerance)
    scores = np.array(listed(scores))
    return ms, np.abs(scores / scores.sum() / truth - 1).max()


before = dict(enumerate(exact(links_without([])).tolist()))
states = [(links, exact(links)) for links in (links_without([link]) for link in given["outages"])]
runs = {"igraph": [run(*state, in_igraph, lambda graph, _: graph.pagerank(), None) for state in states]}

# igraph has no tolerance to set. The others get the loosest at which they are as accurate.
goal = max(error for _, error in runs["igraph"])
for name, library in {"NetworKit": (in_networkit, by_networkit), "rustworkx": (in_both_directions, by_rustworkx)}.items():
    tolerance = next(t for t in np.logspace(-8, -20, 25) if run(*states[0], *library, t)[1] <= goal)
    runs[name] = [run(*state, *library, tolerance) for state in states]

print(json.dumps({"runs": runs, "exact": [truth.tolist() for _, truth in states]}))
