"""The proven gap on forces that vary apart, over several seeds; and HiGHS on the plain model."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks import large_studies, scaling
from benchmarks.catalogues import plain_milp
from benchmarks.table import timed
from optim.catalogue.candidates import CandidateGenerator
from optim.catalogue.location.solver import solve
from studies.inputs.scenarios import read_study
from studies.solving.selection import task_of

STUDIES = {
    "60 beams, 8 types": (partial(large_studies.stated_beams, rows=60, types=8), 5, "0.2 %"),
    "2,000 beams": (partial(large_studies.stated_beams, rows=2000, types=12), 5, "12; 1 %"),
    "100,000 beams": (
        partial(large_studies.stated_beams, rows=100_000, types=12),
        2,
        "60; 1 %; 2 GB",
    ),
    "2,000 columns": (partial(large_studies.two_case_columns, rows=2000), 3, "30; 1 %"),
    "400 pretensioned beams": (partial(large_studies.pretensioned_beams, rows=400), 3, "1 %"),
    "1,000 beams, fixed": (partial(large_studies.beams, rows=1000, lengths="fixed"), 8, "1 %"),
}
PATIENCE = 60


def beside_highs(folder, rows):
    """Both choose eight of the same listed sections, to a gap of 0.2 %."""
    problem = read_study(Path(folder, large_studies.stated_beams(folder, rows, 8))).problem
    task = task_of(problem)
    matrix = CandidateGenerator(task).quick()
    own, found = timed(lambda: solve(matrix, 8, task.effort))
    costs = matrix.columns(np.arange(matrix.fixed.size)).T
    seconds, (total, bound) = timed(lambda: plain_milp(costs, 8, 0.002, PATIENCE))
    gap = float(100 * (total / bound - 1)) if total and bound and bound > 0 else "none found"
    return [
        {"study": f"{rows} beams, the choice alone: {who}", "seconds": each, "worst gap, %": share}
        for who, each, share in (
            ("Antonov", own, float(100 * (found.total / found.bound - 1))),
            ("HiGHS", seconds, gap),
        )
    ]


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for name, (write, seeds, target) in STUDIES.items():
            runs = [scaling.run(folder, write(folder, seed=seed)) for seed in range(seeds)]
            column = {key: [run[key] for run in runs] for key in runs[0]}
            rows.append(
                {
                    "study": name,
                    "seeds": seeds,
                    "seconds": float(np.median(column["seconds"])),
                    "ratio": float(np.median(column["ratio"])),
                    "worst ratio": max(column["ratio"]),
                    "worst gap, %": max(column["proven gap, %"]),
                    "peak MB": max(column["peak MB, all processes"]),
                    "target": target,
                }
            )
        return rows + [row for count in (60, 300) for row in beside_highs(folder, count)]
