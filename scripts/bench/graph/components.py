"""Follows outages and restores with NetworKit's dynamic components, and recounts now and then."""
import json

import networkit
import rustworkx
from libraries import given, in_igraph, in_networkit, in_rustworkx, links_without, networkit_event, timed

RECOUNTS = {
    "igraph": (in_igraph, lambda graph: len(graph.connected_components())),
    "NetworKit": (in_networkit, lambda graph: networkit.components.ConnectedComponents(graph).run().numberOfComponents()),
    "rustworkx": (in_rustworkx, rustworkx.number_connected_components),
}

graph = in_networkit(links_without([]))
components = networkit.components.DynConnectedComponents(graph)
components.run()


def follow(event):
    components.update(event)
    return components.numberOfComponents()


dynamic = []
recounts = {name: [] for name in RECOUNTS}
out = set()
for index, (link, restore) in enumerate(given["events"]):
    (graph.addEdge if restore else graph.removeEdge)(*link)
    out ^= {tuple(link)}
    dynamic.append(timed(follow, networkit_event(link, restore)))
    if index % given["recountEvery"] == 0:
        for name, (load, recount) in RECOUNTS.items():
            recounts[name].append(timed(recount, load(links_without(out))))

print(json.dumps({"dynamic": dynamic, "recounts": recounts}))
