"""Keeps a peer's answer beside each network, and prints the list of them."""
import json
import logging
import math
import warnings
from pathlib import Path


def known(series):
    """By id, with null for what has no finite value."""
    return {str(key): float(f"{value:.10g}") if math.isfinite(value) else None for key, value in series.items()}


def answer_all(folder, makers, answer):
    logging.disable(logging.CRITICAL)
    warnings.simplefilter("ignore")
    Path(folder).mkdir(parents=True, exist_ok=True)
    paths = []
    for name, make in makers:
        path = Path(folder, f"{name}.answer.json")
        if not path.exists():
            path.write_text(json.dumps(answer(make(), Path(folder, name))))
        paths.append(str(path))
    print(json.dumps(paths))
