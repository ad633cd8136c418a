"""``moulds.csv``: cost against the number of moulds, for a catalogue of moulds."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from optim.catalogue.forms.concretes import renumbered, with_concretes
from optim.catalogue.forms.moulds import best_moulds, mould_prices
from optim.catalogue.task import mould_of
from optim.model import InfeasibleError
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.costs import ideal_totals, totals
from studies.solving.selection import Solution, producer_of


def analyse(problem: CatalogueProblem, solution: Solution, progress: Progress) -> Findings:
    """Solve for each number of moulds up to twice that asked for."""
    form, task = problem.form, solution.task
    if not form.moulds:
        return Findings()
    subset, producer = np.arange(len(task.designer.choices.concretes)), producer_of(problem, task)
    if form.concretes:
        task = with_concretes(task, subset := np.unique(solution.catalogue.designs.concrete))
    effort = replace(task.effort, thorough=False, gap=1e-3)
    task = replace(task, effort=effort, factory=replace(task.factory, per_mould=0.0))
    prices, most = mould_prices(task), min(max(2 * form.moulds, 6), 20)
    found = []
    used = int(mould_of(solution.catalogue.designs).max()) + 1
    for limit in sorted({*range(1, most + 1), max(used - 1, 1), used + 1}):
        progress("Cost against moulds", min(limit, most), most)
        with suppress(InfeasibleError):
            found += [] if effort.clock.is_up() else [best_moulds(task, limit, prices)]
    found = [producer.made(renumbered(catalogue, subset)) for catalogue in found]
    made = {
        int(mould_of(c.designs).max()) + 1: totals(problem, solution.task, c)
        for c in (*found, solution.catalogue)
    }
    ideal = ideal_totals(problem, solution).materials
    rows = [
        (k, t.materials, t.materials / ideal - 1, t.factory, t.total)
        for k, t in sorted(made.items())
    ]
    names = ["moulds", "catalogue_cost", "penalty", "factory_cost", "total_cost"]
    near = {"one_more": made.get(used + 1), "one_fewer": made.get(used - 1)}
    summary = {k: one and one.less(made[used], problem.carbon_known) for k, one in near.items()}
    return Findings({"moulds": pd.DataFrame(rows, columns=names)}, summary=summary)
