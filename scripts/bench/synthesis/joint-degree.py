"""Times networkx's joint_degree_graph on a list of [degree, degree, links]."""
import json
import sys
import time
from collections import Counter, defaultdict

import networkx as nx

# networkx wants both directions, so links within one degree count twice.
joint = defaultdict(Counter)
with open(sys.argv[1]) as file:
    for first, second, links in json.load(file):
        joint[first][second] += links
        joint[second][first] += links

start = time.perf_counter()
graph = nx.joint_degree_graph({degree: dict(row) for degree, row in joint.items()}, seed=1)
ms = 1000 * (time.perf_counter() - start)
print(json.dumps({"ms": ms, "nodes": graph.number_of_nodes(), "edges": graph.number_of_edges()}))
