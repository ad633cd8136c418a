"""The study at other prices and quantities: today's catalogue kept, and one chosen afresh."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from optim.catalogue.forms.free_types import best_types
from optim.catalogue.grouping import design_catalogue
from optim.catalogue.task import Catalogue, Task
from optim.model import Designs, Floats, InfeasibleError, Ints
from studies.analyses.bill import bill, repriced, scaled
from studies.inputs.problem import CatalogueProblem
from studies.solving.costs import Totals, totals
from studies.solving.selection import Solution, producer_of, select_or_mark, task_of

_RATES = ("formwork", "transport", "per_bar", "per_link")
FACTORY_PRICES: tuple[str, ...] = ("per_type", "per_mould", "labour", "erection")
FACTORY_PRICES += ("per_cast", "changeover", "mould_price")
_WASTED = {"strand_wasted": "strand", "concrete_wasted": "concrete"}


def prices_of(problem: CatalogueProblem) -> list[str]:
    """The prices that a study pays."""
    choices = problem.designer.choices
    paid = [name for name in _RATES if getattr(choices.rates, name)]
    return [*choices.materials, *paid, *(n for n in FACTORY_PRICES if getattr(problem.factory, n))]


@dataclass(frozen=True)
class Repricing:
    """``times`` multiplies the prices that it names, and all quantities by ``quantity``."""

    problem: CatalogueProblem
    solution: Solution

    @cached_property
    def _bill(self) -> dict[str, Floats]:
        return self._bill_of(self.solution.catalogue.designs)

    def _bill_of(self, designs: Designs) -> dict[str, Floats]:
        return bill(self.problem.designer, designs, self.problem.carbon_price)

    @property
    def prices(self) -> list[str]:
        """The prices that the study pays."""
        return prices_of(self.problem)

    def kept(self, times: Mapping[str, float], mix: Floats | float = 1.0) -> Totals:
        """The totals of the unchanged catalogue at other prices. ``mix`` multiplies quantities."""
        task, catalogue = self.solution.task, self.solution.catalogue
        task = replace(task, pieces=task.pieces * mix * times.get("quantity", 1.0))
        if catalogue.casts and not np.array_equal(task.pieces, self.solution.task.pieces):
            task = replace(task, effort=replace(task.effort, thorough=False))
            catalogue = producer_of(self.problem, task).made(catalogue)
        same = catalogue is self.solution.catalogue
        items = self._bill if same else self._bill_of(catalogue.designs)
        catalogue = replace(catalogue, designs=repriced(catalogue.designs, items, times))
        wasted = {item: times.get(material, 1.0) for item, material in _WASTED.items()}
        return totals(self._with_factory(times), task, catalogue, wasted)

    def solved(self, times: Mapping[str, float], mix: Floats | float = 1.0) -> dict[str, Any]:
        """The study's catalogue at the new prices, and the better of it and a quick solve."""
        problem, kept = self._varied(times, mix), self.kept(times, mix)
        task, best, types = (
            task_of(problem, thorough=False),
            kept,
            len(self.solution.catalogue.designs),
        )
        if audit := self.solution.audit:
            task = task.only(audit.served)
        if found := self.afresh(problem, task):
            made = totals(problem, task, found)
            if made.total < kept.total * (1 - 1e-9):
                best, types = made, len(found.designs)
        least = float(task.metres @ problem.designer.design(task.members).cost)
        return {
            "ideal_cost": least,
            "kept_total_cost": kept.total,
            "kept_penalty": kept.materials / least - 1,
            "total_cost": best.total,
            "penalty": best.materials / least - 1,
            "types": types,
            "regret_cost": kept.total - best.total,
            "regret": kept.total / best.total - 1,
        }

    def afresh(self, problem: CatalogueProblem, task: Task) -> Catalogue | None:
        """A quick solve of a changed study, or today's groups designed again if they cost less."""
        form, found, producer = problem.form, [], producer_of(problem, task)
        with suppress(InfeasibleError):  # a quick solve may miss a catalogue that exists
            if existing := form.existing:
                found.append(producer.best(lambda own: best_types(own, len(existing.names))))
            else:
                found.append(select_or_mark(problem, thorough=False)[1].catalogue)
        if form.types and not form.concretes:
            again = design_catalogue(task, self.solution.catalogue.type_of)
            found += [producer.made(again)] if np.isfinite(again.total) else []
        return min((c for c in found if np.isfinite(c.total)), key=lambda c: c.total, default=None)

    def _with_factory(self, times: Mapping[str, float]) -> CatalogueProblem:
        factory = self.problem.factory
        sums = {name: getattr(factory, name) * times.get(name, 1.0) for name in FACTORY_PRICES}
        return replace(self.problem, factory=replace(factory, **sums))

    def _varied(self, times: Mapping[str, float], mix: Floats | float) -> CatalogueProblem:
        problem, audit = self._with_factory(times), self.solution.audit
        schedule, designer = problem.schedule, problem.designer
        each = np.ones(len(schedule.members))
        each[audit.served if audit else slice(None)] = mix * times.get("quantity", 1.0)
        if (each != 1).any():
            expected = cast(Ints, schedule.quantity * each[schedule.member_of])  # not rounded
            schedule = replace(schedule, quantity=expected)
        designer = designer.given(scaled(designer.choices, times, problem.carbon_price))
        return replace(problem, schedule=schedule, designer=designer)
