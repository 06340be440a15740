"""Times igraph's minimum cut for each [source, sink] pair, on a graph that is already loaded."""

import json
import sys
import time

import igraph

graph = igraph.Graph.Read_Edgelist(sys.argv[1], directed=True)
results = []
for source, sink in json.loads(sys.argv[2]):
    start = time.perf_counter()
    cut = graph.st_mincut(source, sink)
    results.append({"value": cut.value, "ms": 1000 * (time.perf_counter() - start)})
print(json.dumps(results))
