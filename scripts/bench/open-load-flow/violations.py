"""Open Load Flow's security analysis of a MATPOWER case, with a shared slack and reactive limits."""
import json

import numpy as np
import pypowsybl as pp
from peer_network import KV, asked, levels, named, net, parameters, rows

analysis = pp.security.create_analysis()
for element in asked["outages"]:
    analysis.add_single_element_contingency(element, element)
analysis.add_monitored_elements(branch_ids=named("L", rows), voltage_level_ids=levels)
result = analysis.run_ac(net, parameters)

flows = result.branch_results.reset_index()
flows["mva"] = np.maximum(np.hypot(flows.p1, flows.q1), np.hypot(flows.p2, flows.q2))
flows = dict(list(flows.dropna(subset="mva").groupby("contingency_id")))
voltages = dict(list(result.bus_results.reset_index().dropna(subset="v_mag").groupby("contingency_id")))


def state(outage):
    if outage not in flows:
        return None
    mva, vm = flows[outage], voltages[outage]
    return {
        "mva": dict(zip(mva.branch_id.str[1:], mva.mva)),
        "vm": dict(zip(vm.voltage_level_id.str[1:], vm.v_mag / KV)),
    }


print(json.dumps([state(outage) for outage in ["", *asked["outages"]]]))
