"""Seeded PyPSA networks. Together they use every component and attribute that is read."""
import random

import pandas as pd
import pypsa

# What is read otherwise than `pf` does, and so must be warned of. Every fourth network has one.
ROUGH = ["shunt", "link", "generator"]


def network(seed):
    rng = random.Random(seed)
    u = rng.uniform
    rough = ROUGH[seed // 4 % len(ROUGH)] if seed % 4 == 3 else None
    n = pypsa.Network()
    n.set_snapshots(pd.date_range("2030-01-01", periods=3, freq="h"))

    def varying(low, high):
        return rng.choice([u(low, high), pd.Series([u(low, high) for _ in range(3)], n.snapshots)])

    high, medium, far = ([f"{name} {at}" for at in range(size)] for name, size in [("H", 5), ("M", 3), ("F", 2)])
    for level, kv in [(high, 110), (medium, 20), (far, 220)]:
        for bus in level:
            n.add("Bus", bus, v_nom=kv, v_mag_pu_set=varying(1, 1.02))
    n.add("LineType", "own", f_nom=60, r_per_length=0.1, x_per_length=0.3, c_per_length=12)
    n.add("TransformerType", "own", s_nom=30, vsc=11, vscr=0.4, pfe=25, i0=0.5, phase_shift=2,
          tap_side=1, tap_neutral=1, tap_step=1.25)
    line_types = [name for name in n.line_types.index if not name.startswith("HVDC")]
    for level in (high, medium, far):
        pairs = [(level[rng.randrange(at)], level[at]) for at in range(1, len(level))]
        for at, (a, b) in enumerate(pairs + [rng.sample(level, 2)]):
            km = n.buses.v_nom[a] * u(0.03, 0.1)
            values = rng.choice([
                {"type": rng.choice(line_types + 10 * ["own"]), "length": km, "num_parallel": rng.choice([1, 2])},
                {"r": 0.1 * km, "x": 0.4 * km, "b": 3e-6 * km, "g": rng.choice([0, 1e-6])},
            ])
            n.add("Line", str(len(n.lines)), bus0=a, bus1=b, s_nom=u(20, 80),
                  active=at < len(pairs) or rng.random() < 0.6, **values)
    name = "0" if seed % 2 else "T"
    n.add("Transformer", name, bus0=high[1], bus1=medium[0], s_nom=40, r=0.004, x=0.12, g=0.001, b=-0.01,
          model=rng.choice(["t", "pi"]), tap_ratio=u(0.96, 1.04), tap_side=seed // 2 % 2, phase_shift=u(-3, 3))
    n.add("Transformer", "typed", bus0=high[2], bus1=medium[1], tap_position=rng.randint(-2, 2),
          type=rng.choice(["own", "100 MVA 220/110 kV", "160 MVA 380/110 kV"]), num_parallel=rng.choice([1, 2]))

    n.add("Generator", "first", bus=high[3], p_nom=50, p_set=varying(0, 10), q_set=u(-2, 2))
    n.add("Generator", "main", bus=high[0], control=rng.choice(["Slack", "Slack", "PV"]),
          p_nom=rng.choice([0, 300]), p_set=5)
    n.add("Generator", "held", bus=high[4], control=rng.choice(["PV", "Slack"]), p_nom=30,
          p_set=varying(0, 20), active=rough != "generator")
    n.add("Generator", "beside", bus=high[4], p_nom=10, p_set=3, q_set=1)
    n.add("Generator", "far", bus=far[0], p_nom=100)
    n.add("Generator", "pump", bus=medium[2], p_nom=2, p_set=1, sign=-1)
    for bus in high[1:] + medium + far:
        n.add("Load", bus, bus=bus, p_set=varying(1, 5), q_set=varying(0, 2), active=rng.random() < 0.9)
    n.add("StorageUnit", "battery", bus=medium[2], p_nom=5, p_set=varying(-2, 2), q_set=0.3)
    n.add("Store", "store", bus=high[2], e_nom=10, p_set=varying(-2, 2))
    n.add("ShuntImpedance", "bank", bus=medium[1], g=1e-4, b=u(-5e-3, 5e-3), active=rough != "shunt")
    n.add("Link", "hvdc", bus0=high[2], bus1=far[1], p_nom=20, p_set=varying(-10, 10),
          efficiency=varying(0.9, 1), active=rough != "link")
    n.add("Link", "three ends", bus0=high[1], bus1=medium[1], bus2=far[0], p_set=2, efficiency=0.7,
          efficiency2=0.1)
    n.add("Process", "process", bus0=high[3], bus1=far[1], p_set=u(0, 3), rate0=-1.2, rate1=0.8)
    return n
