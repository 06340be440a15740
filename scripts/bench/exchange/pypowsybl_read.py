"""Reads a network with pypowsybl, and prints the time, the peak memory and what it holds."""

import json
import resource
import sys
import time

import pypowsybl

start = time.perf_counter()
network = pypowsybl.network.load(sys.argv[1])
ms = 1000 * (time.perf_counter() - start)
peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
lines = len(network.get_lines()) + len(network.get_2_windings_transformers())
print(json.dumps({"ms": ms, "peakBytes": peak, "lines": lines, "loadMw": network.get_loads().p0.sum()}))
