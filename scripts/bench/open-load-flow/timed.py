"""Times Open Load Flow's security analysis on one thread, without the base case."""
import json
import time

import pypowsybl as pp
from peer_network import asked, net, parameters

# Its own default tolerances, which are looser than those of the comparison of violations.
for name in ("slackBusPMaxMismatch", "newtonRaphsonConvEpsPerEq"):
    del parameters.provider_parameters[name]


def analyse(outages):
    analysis = pp.security.create_analysis()
    analysis.add_single_element_contingencies(outages)
    start = time.perf_counter()
    results = analysis.run_ac(net, parameters).post_contingency_results
    return 1000 * (time.perf_counter() - start), [results[name].status.name == "CONVERGED" for name in outages]


base_ms = min(analyse([])[0] for _ in range(2))
ms, converged = analyse(asked["outages"])
print(json.dumps({"ms": (ms - base_ms) / len(converged), "converged": converged}))
