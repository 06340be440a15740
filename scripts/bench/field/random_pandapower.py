"""Seeded pandapower networks. Together they use every element and option that is read."""
import random

import pandapower as pp
import pandas as pd

OPTIONS = [
    {}, {"trafo_model": "pi"}, {"trafo_loading": "power"}, {"calculate_voltage_angles": False},
    {"trafo3w_losses": "star"}, {"trafo3w_losses": "mv", "switch_rx_ratio": 0.5},
    {"enforce_q_lims": True}, {"enforce_p_lims": True, "trafo3w_losses": "lv"},
    {"consider_line_temperature": True}, {"neglect_open_switch_branches": True},
    {"voltage_depend_loads": False},
]
TAPS = ["Ratio", "Symmetrical", "Ideal", "table", "second", "no neutral", "no type"]
# What is read only roughly, and so must be warned of. Every fourth network has one.
ROUGH = ["zip", "asymmetric impedance", "dead bus", "distributed slack", "tcsc", "ssc", "svc"]


def network(seed):
    rng = random.Random(seed)
    u, chance = rng.uniform, lambda share: rng.random() < share
    options = dict(OPTIONS[seed % len(OPTIONS)])
    rough = ROUGH[seed // 4 % len(ROUGH)] if seed % 4 == 3 else None
    net = pp.create_empty_network(sn_mva=rng.choice([1, 10, 100]), f_hz=rng.choice([50, 60]))
    high, medium, low = (
        [pp.create_bus(net, kv, index=int(10 * kv) + 3 * at, type=rng.choice("bn")) for at in range(n)]
        for kv, n in [(110, 6), (20, 6), (10, 2)]
    )

    def line(a, b, **more):
        return pp.create_line_from_parameters(
            net, a, b, u(0.02, 0.15) * net.bus.vn_kv[a], u(0.05, 0.3), u(0.1, 0.4), u(10, 250),
            u(0.2, 0.6), g_us_per_km=rng.choice([0, 2]), df=rng.choice([1, 0.8]),
            parallel=rng.choice([1, 1, 2]), temperature_degree_celsius=u(20, 80), alpha=0.004, **more)

    for level in (high[:5], medium[:5], low):
        for at in range(1, len(level)):
            made = line(level[rng.randrange(at)], level[at])
            if chance(0.4):
                pp.create_switch(net, level[at], made, "l", type=rng.choice(["CB", "DS", "LBS"]))
    for level in (high, medium):
        a, b = rng.sample(level[:5], 2)
        tie = line(a, b)
        for end in (a, b):
            pp.create_switch(net, end, tie, "l", closed=chance(0.5))
        line(*rng.sample(level[:5], 2), in_service=chance(0.7))
        pp.create_switch(net, level[4], level[5], "b", z_ohm=rng.choice([0, 0.2]))
        pp.create_switch(net, level[0], level[5], "b", closed=False)
    back = 0.03 if rough == "asymmetric impedance" else 0.02
    pp.create_impedance(net, high[0], high[3], 0.005, 0.02, 50, rtf_pu=0.005, xtf_pu=back,
                        gf_pu=0.001, bf_pu=0.01, gt_pu=0.002, bt_pu=-0.02)

    shift = rng.choice([0, 150])
    for at in range(2):
        made = transformer(net, rng, high[1 + at], medium[at], shift, TAPS[(seed + 3 * at) % len(TAPS)])
    pp.create_switch(net, rng.choice([high[2], medium[1]]), made, "t", closed=chance(0.6))
    made = three_windings(net, rng, high[3], medium[2], low[0], shift, seed)
    pp.create_switch(net, medium[2], made, "t3", closed=chance(0.6))

    pp.create_ext_grid(net, high[0], u(1, 1.03), va_degree=u(-5, 5), max_p_mw=rng.choice([0, 500]))
    if seed % 3 == 0:
        pp.create_ext_grid(net, high[2], net.ext_grid.vm_pu[0], net.ext_grid.va_degree[0] + u(-0.5, 0.5))
    elif seed % 3 == 1:
        pp.create_gen(net, high[2], u(5, 20), u(1, 1.02), scaling=0.9, min_q_mvar=-3, max_q_mvar=3,
                      min_p_mw=0, max_p_mw=12)
        pp.create_sgen(net, high[2], 1, 0.5)
    island = [pp.create_bus(net, 20) for _ in range(2)]
    line(*island)
    pp.create_gen(net, island[0], 0, 1.01, slack=True)
    for bus in high[1:] + medium + low + island:
        pp.create_load(net, bus, u(0.2, 2), u(0, 0.6), scaling=u(0.5, 1.2), in_service=chance(0.9))
    zipped = rough == "zip" or "voltage_depend_loads" in options
    pp.create_load(net, medium[3], 2, 1, const_z_p_percent=40 * zipped, const_i_q_percent=30 * zipped)
    for _ in range(3):
        pp.create_sgen(net, rng.choice(medium + low), u(0, 3), u(-0.5, 0.5), scaling=u(0.5, 1),
                       min_q_mvar=-0.2, max_q_mvar=0.2, max_p_mw=2, in_service=chance(0.9))
    pp.create_storage(net, rng.choice(medium), u(-1, 1), 5, q_mvar=u(-0.2, 0.2), scaling=0.8)
    pp.create_motor(net, rng.choice(low), u(0.1, 0.5), 0.85, efficiency_percent=92, loading_percent=80)
    pp.create_asymmetric_load(net, low[1], 0.1, 0.2, 0.05, 0.02, 0, 0.03, scaling=0.9)
    pp.create_asymmetric_sgen(net, low[1], 0.05, 0, 0.1, 0.01, 0, 0)
    pp.create_ward(net, rng.choice(high), u(0, 3), u(0, 1), u(0, 1), u(-1, 1))
    pp.create_shunt(net, rng.choice(medium), u(-1, 1), 0.01, vn_kv=21, step=2, max_step=3)
    pp.create_shunt(net, medium[0], 1, step=1, step_dependency_table=True, id_characteristic_table=0)
    net["shunt_characteristic_table"] = pd.DataFrame(
        {"id_characteristic": 0, "step": [0, 1], "q_mvar": [0, u(-1, 1)], "p_mw": [0, 0.02]})
    if chance(0.5):
        pp.create_xward(net, high[3], u(0, 3), u(0, 1), u(0, 1), u(0, 1), 2, 30, u(1, 1.03))
    if chance(0.5):
        pp.create_dcline(net, high[4], island[1], u(-3, 3), 1.5, 0.05, net.ext_grid.vm_pu[0], 1.008)
    if chance(0.3) or rough == "svc":
        pp.create_svc(net, medium[3], 200, -400, 1.0, u(110, 150), controllable=rough == "svc")

    if rough == "dead bus":
        line(high[1], pp.create_bus(net, 110, in_service=False))
    elif rough == "distributed slack":
        options["distributed_slack"] = True
        net.gen.loc[net.gen.slack, "in_service"] = False
        net.dcline, net.xward = net.dcline[:0], net.xward[:0]
    elif rough == "tcsc":
        pp.create_tcsc(net, high[1], high[4], 10, -100, 1, 140, controllable=False)
    elif rough == "ssc":
        pp.create_ssc(net, medium[3], 0.1, 5, set_vm_pu=1.0)
    pp.set_user_pf_options(net, **options)
    return net


def add_steps(net, rng, columns):
    """Adds a tap table around the given short-circuit voltages, and returns its id."""
    table = net.get("trafo_characteristic_table", pd.DataFrame())
    rows = [
        {"id_characteristic": len(table), "step": step, "voltage_ratio": 1 + 0.012 * step,
         "angle_deg": rng.uniform(-1, 1), **{name: value * (1 + step / 30) for name, value in columns.items()}}
        for step in range(-2, 3)
    ]
    net["trafo_characteristic_table"] = pd.concat([table, pd.DataFrame(rows)], ignore_index=True)
    return len(table)


def transformer(net, rng, high, low, shift, kind):
    impedance = {"vk_percent": rng.uniform(10, 14), "vkr_percent": rng.uniform(0.2, 0.5)}
    tap = {"tap_side": rng.choice(["hv", "lv"]), "tap_neutral": 0, "tap_pos": rng.choice([-2, -1, 1, 2]),
           "tap_step_percent": 1.5, "tap_changer_type": "Ratio"}
    if kind == "Symmetrical":
        tap.update(tap_changer_type=kind, tap_step_degree=rng.choice([60, 90]))
    elif kind == "Ideal":
        tap.update(tap_changer_type=kind, **rng.choice([{}, {"tap_step_percent": 0, "tap_step_degree": 1}]))
    elif kind == "table":
        tap.update(tap_dependency_table=True, id_characteristic_table=add_steps(net, rng, impedance))
    elif kind == "second":
        tap.update(tap2_side=rng.choice(["hv", "lv"]), tap2_neutral=1, tap2_pos=2, tap2_step_percent=1,
                   tap2_step_degree=30, tap2_changer_type="Ratio")
    elif kind == "no neutral":
        del tap["tap_neutral"]
    elif kind == "no type":
        del tap["tap_changer_type"]
    made = pp.create_transformer_from_parameters(
        net, high, low, 25, rng.choice([110, 113]), rng.choice([20, 20.5]), pfe_kw=rng.uniform(0, 40),
        i0_percent=rng.uniform(0, 1), shift_degree=shift, parallel=rng.choice([1, 2]),
        df=rng.choice([1, 0.9]), **impedance, **tap)
    for part in ("resistance", "reactance"):
        net.trafo.loc[made, f"leakage_{part}_ratio_hv"] = rng.choice([0.5, 0.3])
    return made


def three_windings(net, rng, high, medium, low, shift, seed):
    impedance = {f"{name}_{side}_percent": rng.uniform(*span) for side in ("hv", "mv", "lv")
                 for name, span in [("vk", (10, 12)), ("vkr", (0.25, 0.35))]}
    tap = {"tap_side": ["hv", "mv", "lv"][seed // 2 % 3], "tap_neutral": 0, "tap_pos": rng.choice([-2, 1]),
           "tap_step_percent": 1.2, "tap_step_degree": rng.choice([0, 20, float("nan")]),
           "tap_changer_type": "Ratio", "tap_at_star_point": seed % 2 == 1}
    if seed % 5 == 0:
        tap.update(tap_dependency_table=True, id_characteristic_table=add_steps(net, rng, impedance))
    return pp.create_transformer3w_from_parameters(
        net, high, medium, low, 112, 20.4, 10.2, 40, 25, 15, pfe_kw=30, i0_percent=0.6,
        shift_mv_degree=shift, shift_lv_degree=rng.choice([0, 30]), **impedance, **tap)
