"""What planning the casts adds to a run, its proven gap, and two simpler plans of its types."""

import tempfile
from importlib.resources import files
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks import scaling
from optim.catalogue.grouping import serving_costs
from optim.catalogue.production.costs import running_costs
from optim.catalogue.task import mould_of
from studies.inputs.scenarios import read_study
from studies.solving.selection import select_catalogue

STUDY = """\
version: 2
code: en1992
member: {{kind: slab, profiles: [HC150, HC200, HC265, HC320, HC400], exposure: XC1, fire: REI 60}}
national: {{cover_deviation: 0}}
concrete: {{name: C50/60, price: 135}}
prestress:
  strand: [{{name: Y1860S7-9.3, price: 1.45}}, {{name: Y1860S7-12.5, price: 1.35}}]
  release_strength: 35 MPa
rates: {{transport: 18 /t}}
demand: {{file: {schedule}}}
catalogue: {{types: {types}}}
"""
BEDS = """\
factory:
  beds: {length: 120 m, per_cast: 400, changeover: 150, end_waste: 1.5 m, kerf: 10 mm, tails: 3 m}
"""


def planks(folder, pieces, lots, seed=0, types=6):
    """Rows drawn from the schedule of the floor studies. The study without beds, and with."""
    random, name = np.random.default_rng(seed), f"planks-{pieces}-{lots}-{seed}-{types}"
    floors = pd.read_csv(files("studies.examples") / "floors.csv", skiprows=1)
    rows = floors.iloc[random.integers(0, len(floors), pieces)].copy()
    rows["Count"] = np.diff(np.minimum(rows["Count"].cumsum(), pieces), prepend=0)
    rows = rows[rows["Count"] > 0]
    rows = rows.assign(Mark=[f"P{k}" for k in range(len(rows))], Lot=np.arange(len(rows)) % lots)
    rows.to_csv(Path(folder, f"{name}.csv"), index=False)
    for ending, more in (("", ""), ("-beds", BEDS)):
        text = STUDY.format(schedule=f"{name}.csv", types=types) + more
        Path(folder, f"{name}{ending}.yaml").write_text(text, "utf-8")
    return f"{name}.yaml", f"{name}-beds.yaml"


def by_hand(solution, topping_up):
    """First-fit decreasing in each type. A planner casts the dearest type still wanted, and tops
    its bed up with any pieces that it serves."""
    task, made, bed = solution.task, solution.catalogue, solution.task.factory.bed
    serves = np.isfinite(serving_costs(task, made.types, made.designs))[:, task.order.member]
    strand, concrete = running_costs(task.designer, made.designs)
    own, total = made.type_of[task.order.member], 0.0
    for lot in np.unique(task.order.lot):
        lines = np.flatnonzero(task.order.lot == lot)
        lines = np.repeat(lines, task.order.quantity[lines].astype(int))
        left, profiles = sorted(lines, key=lambda line: -task.order.length[line]), set()
        while left:
            kind, room = max(own[left], key=lambda k: made.designs.price[k]), bed.room
            total += task.factory.per_cast + strand[kind] * (bed.length + bed.tails)
            total += concrete[kind] * bed.end_waste
            profiles.add(mould_of(made.designs)[kind])
            for line in sorted(left, key=lambda line: own[line] != kind):
                length = task.order.length[line]
                wanted = own[line] == kind or (topping_up and serves[kind, line])
                if wanted and length + bed.kerf <= room + 1e-9:
                    total += (made.designs.price[kind] - strand[kind]) * length
                    total, room = total + concrete[kind] * bed.kerf, room - length - bed.kerf
                    left.remove(line)
        total += task.factory.changeover * len(profiles)
    return total


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for pieces, lots, seeds, target in ((600, 6, 3, 3), (10_000, 50, 1, 20)):
            for types, seed in product((6, "auto"), range(seeds)):
                without, planned = planks(folder, pieces, lots, seed, types)
                plain, run = (scaling.run(folder, study) for study in (without, planned))
                solution = select_catalogue(read_study(Path(folder, planned)).problem)
                above = [by_hand(solution, up) / solution.catalogue.total - 1 for up in (0, 1)]
                rows.append(
                    {
                        "planks": f"{pieces:,} in {lots} lots, seed {seed}",
                        "types": types,
                        "seconds added": run["seconds"] - plain["seconds"],
                        "ratio to the run without beds": run["seconds"] / plain["seconds"],
                        "proven gap, %": run["proven gap, %"],
                        "first-fit decreasing, % more": float(100 * above[0]),
                        "topping up, % more": float(100 * above[1]),
                        "target": f"{target} s; 0.5 %",
                    }
                )
    return rows
