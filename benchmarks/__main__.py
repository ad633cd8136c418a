"""``python -m benchmarks [NAME ...]`` runs every comparison, or the named ones."""

import os
import sys
from importlib import import_module

from benchmarks.table import markdown

NAMES = (
    "sizing",
    "catalogues",
    "codes",
    "sections",
    "pretensioned",
    "commands",
    "scaling",
    "proofs",
    "beds",
    "building",
    "cluster",
    "reading",
)

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # only whole runs use more than one core
if __name__ == "__main__":
    for name in sys.argv[1:] or NAMES:
        module = import_module(f"benchmarks.{name}")
        title = f"{name}: {module.__doc__.splitlines()[0]}"
        print(f"\n{title}\n\n{markdown(module.measure())}", flush=True)
