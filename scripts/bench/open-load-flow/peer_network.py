"""The MATPOWER case in a JSON file as a PowSyBl network, with a shared slack and reactive limits."""
import json
import sys

import numpy as np
import pandas as pd
import pypowsybl as pp

KV = 100.0
asked = json.load(open(sys.argv[1]))
bus, gen, branch = (np.array(asked["case"][name], float) for name in ("bus", "gen", "branch"))
ohms = KV**2 / asked["case"]["baseMVA"]


def named(prefix, numbers):
    return [f"{prefix}{int(number)}" for number in numbers]


def at(numbers, side=""):
    return {f"voltage_level{side}_id": named("V", numbers), f"bus{side}_id": named("B", numbers)}


def each(value, rows):
    return [value] * len(rows)


net = pp.network.create_empty()
net.create_substations(id="S")
levels = named("V", bus[:, 0])
net.create_voltage_levels(
    id=levels, substation_id=each("S", bus), topology_kind=each("BUS_BREAKER", bus), nominal_v=each(KV, bus)
)
net.create_buses(id=named("B", bus[:, 0]), voltage_level_id=levels)
net.create_loads(id=named("D", bus[:, 0]), p0=bus[:, 2], q0=bus[:, 3], **at(bus[:, 0]))

shunts = bus[(bus[:, 4] != 0) | (bus[:, 5] != 0)]
if len(shunts):
    ids = pd.Index(named("H", shunts[:, 0]), name="id")
    model = {"g_per_section": shunts[:, 4] / KV**2, "b_per_section": shunts[:, 5] / KV**2, "max_section_count": 1}
    net.create_shunt_compensators(
        pd.DataFrame({"model_type": "LINEAR", "section_count": 1, **at(shunts[:, 0])}, ids), pd.DataFrame(model, ids)
    )

rows = np.flatnonzero(gen[:, 7] > 0)
units = gen[rows]
set_point = dict(zip(units[:, 0], units[:, 5]))
net.create_generators(
    id=named("G", rows),
    target_p=units[:, 1],
    target_q=units[:, 2],
    max_p=units[:, 8],
    min_p=units[:, 9],
    target_v=[KV * set_point[number] for number in units[:, 0]],
    voltage_regulator_on=[bool(bus[int(number) - 1, 1] > 1) for number in units[:, 0]],
    **at(units[:, 0]),
)
net.create_minmax_reactive_limits(id=named("G", rows), max_q=units[:, 3], min_q=units[:, 4])

# Every branch is a transformer with its charging split between the ends, which is MATPOWER's model.
rows = np.flatnonzero(branch[:, 10] > 0)
lines = branch[rows]
net.create_2_windings_transformers(
    id=named("L", rows),
    r=lines[:, 2] * ohms,
    x=lines[:, 3] * ohms,
    g=each(0.0, rows),
    b=lines[:, 4] / ohms,
    rated_u1=KV * np.where(lines[:, 8] == 0, 1, lines[:, 8]),
    rated_u2=each(KV, rows),
    **at(lines[:, 0], "1"),
    **at(lines[:, 1], "2"),
)
shifters = rows[lines[:, 9] != 0]
if len(shifters):
    ids = pd.Index(named("L", shifters), name="id")
    changer = {"low_tap": 0, "tap": 0, "regulating": False, "regulation_mode": "CURRENT_LIMITER", "target_deadband": 0.0}
    step = {"rho": 1.0, "alpha": -branch[shifters, 9], "r": 0.0, "x": 0.0, "g": 0.0, "b": 0.0}
    net.create_phase_tap_changers(pd.DataFrame(changer, ids), pd.DataFrame(step, ids))

parameters = pp.loadflow.Parameters(
    voltage_init_mode=pp.loadflow.VoltageInitMode.DC_VALUES,
    distributed_slack=True,
    balance_type=pp.loadflow.BalanceType.PROPORTIONAL_TO_GENERATION_P_MAX,
    use_reactive_limits=True,
    twt_split_shunt_admittance=True,
    provider_parameters={
        "slackBusPMaxMismatch": "0.01",
        "newtonRaphsonConvEpsPerEq": "1e-6",
        "maxOuterLoopIterations": "50",
        # By default it takes voltage control from units without output.
        "generatorsWithZeroMwTargetAreNotStarted": "false",
    },
)
