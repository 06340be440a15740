"""The cascading attack as an igraph user would write it: component by component, then merged."""
import heapq
import json
import sys
import time

import igraph


def removals(buses, edges):
    """(-score, bus, pairs lost) of each removal, for as long as any bus has betweenness."""
    place = {bus: k for k, bus in enumerate(buses)}
    graph = igraph.Graph(len(buses), [(place[a], place[b]) for a, b in edges])
    pairs = len(buses) * (len(buses) - 1)
    steps = []
    while pairs > 0:
        scores = graph.betweenness()
        top = max(scores)
        if top == 0:
            break
        victim = next(k for k, score in enumerate(scores) if score >= top * (1 - 1e-9))
        graph.delete_vertices(victim)
        left = sum(n * (n - 1) for n in graph.connected_components().sizes())
        steps.append((-top, buses.pop(victim), pairs - left))
        pairs = left
    return steps


start = time.perf_counter()
with open(sys.argv[1]) as rows:
    # The stand-in's ids count from 1 in order of first mention.
    edges = [tuple(int(bus) - 1 for bus in row.split()) for row in rows if row[0] != "#"]
whole = igraph.Graph(edges)
components = whole.connected_components()
membership = components.membership
inside = [[] for _ in range(len(components))]
for edge in edges:
    inside[membership[edge[0]]].append(edge)
lists = [removals(buses, own) for buses, own in zip(components, inside) if len(buses) > 2]

total = sum(n * (n - 1) for n in components.sizes())
lost = 0
removed_for = {}
for removed, (_, _, pairs) in enumerate(heapq.merge(*lists), 1):
    lost += pairs
    for level in (0.6, 0.8):
        if lost >= level * total:
            removed_for.setdefault(str(level), removed / whole.vcount())
print(json.dumps({"ms": 1000 * (time.perf_counter() - start), "removedFor": removed_for}))
