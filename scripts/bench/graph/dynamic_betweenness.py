"""NetworKit's dynamic betweenness as links return one by one. It cannot take a link out."""
import json

import networkit
from libraries import given, in_networkit, links_without, networkit_event, timed

graph = in_networkit(links_without(given["restored"]))
betweenness = networkit.centrality.DynBetweenness(graph)
betweenness.run()
times = []
for link in given["restored"]:
    graph.addEdge(*link)
    times.append(timed(betweenness.update, networkit_event(link, True))[0])

print(json.dumps({"ms": times, "scores": [value / 2 for value in betweenness.scores()]}))
