"""A catalogue's totals, in money and in carbon, and how close to optimal they are."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from optim.catalogue.bounds import checked_bound
from optim.catalogue.location.select import relative_gap, status_of
from optim.catalogue.production.beds import BedProducer
from optim.catalogue.production.costs import itemised, quantities
from optim.catalogue.task import Catalogue, Task, mould_of
from optim.model import Ints, Objective
from studies.inputs.problem import CatalogueProblem
from studies.solving.selection import Solution


@dataclass(frozen=True)
class Totals:
    """For all the pieces."""

    materials: float
    factory: float  # erection included
    carbon: float
    mass: float

    @property
    def total(self) -> float:
        """The direct cost and the factory's together."""
        return self.materials + self.factory

    def less(self, other: "Totals", carbon_known: bool) -> dict[str, float | None]:
        """The changes from the other to these, under their names in ``summary.json``."""
        return {
            "catalogue_cost": self.materials - other.materials,
            "factory_cost": self.factory - other.factory,
            "total_cost": self.total - other.total,
            "carbon_kg": self.carbon - other.carbon if carbon_known else None,
        }


def costing(problem: CatalogueProblem, task: Task, catalogue: Catalogue) -> tuple[Task, Catalogue]:
    """With the factory that is paid for. Where money did not choose, casts are planned only now."""
    task = replace(task, factory=problem.factory)
    if problem.factory.bed and not catalogue.casts:
        return task, BedProducer(task).as_given(catalogue)
    return task, catalogue


def totals(
    problem: CatalogueProblem, task: Task, catalogue: Catalogue, times: Mapping[str, float] = {}
) -> Totals:
    """Cost a catalogue, whatever objective chose it. ``times`` multiplies its factory's items."""
    task, catalogue = costing(problem, task, catalogue)
    designs, metres = catalogue.designs, quantities(task, catalogue)[1]
    cost, carbon, mass = (float(metres @ of) for of in (designs.cost, designs.carbon, designs.mass))
    factory = sum(own * times.get(item, 1.0) for item, own in itemised(task, catalogue).items())
    return Totals(cost, factory + problem.factory.erection * mass, carbon, mass)


def ideal_totals(problem: CatalogueProblem, solution: Solution) -> Totals:
    """Every member in its own best section; equal products are one type."""
    return totals(problem, solution.task, solution.own_made)


def money_floor(problem: CatalogueProblem, solution: Solution) -> float:
    """Under a carbon objective the solver bounds carbon; this bounds the money for materials."""
    designer = problem.designer.given(replace(problem.designer.choices, objective=Objective()))
    task, catalogue = solution.task, solution.catalogue
    own = designer.design(task.members)
    least = np.where(own.feasible, own.cost, np.inf)
    if solution.audit:  # existing types may have sizes and bars that the study does not offer
        least = np.minimum(least, catalogue.designs.cost[catalogue.type_of])
    return float(task.metres @ least)


def headline(problem: CatalogueProblem, solution: Solution) -> dict[str, Any]:
    """The counts, costs and proof of a solution, under their names in ``summary.json``."""
    task, catalogue = solution.task, solution.catalogue
    ideal, made = ideal_totals(problem, solution), totals(problem, task, catalogue)
    status = status_of(catalogue.total, catalogue.bound, task.effort.clock)
    bound = made.total if status == "optimal" and not solution.audit else catalogue.bound
    if problem.objective == "carbon":
        bound = money_floor(problem, solution) + problem.factory.least(float(task.pieces.sum()))
    extra, savings = made.materials - ideal.materials, ideal.factory - made.factory
    return {
        "types": len(catalogue.designs),
        "own_types": len(solution.own.designs),
        "moulds": int(mould_of(catalogue.designs).max()) + 1,
        "concretes": int(np.unique(catalogue.designs.concrete).size),
        "ideal_cost": ideal.materials,
        "catalogue_cost": made.materials,
        "penalty": made.materials / ideal.materials - 1,
        "factory_cost": made.factory,
        "total_cost": made.total,
        "bound": checked_bound(bound, made.total),
        "gap": relative_gap(made.total, bound),
        "status": status,
        "extra_cost": extra,
        "savings": savings,
        "worthwhile": bool(extra <= savings + 1e-12 * made.total),
        "ideal_carbon_kg": ideal.carbon if problem.carbon_known else None,
        "carbon_kg": made.carbon if problem.carbon_known else None,
        "mass_kg": made.mass,
    }


def unserved_rows(problem: CatalogueProblem, solution: Solution) -> Ints:
    """The rows of the schedule that no existing type carries; none, unless in an audit."""
    if solution.audit is None:
        return np.zeros(0, dtype=int)
    return np.flatnonzero(~np.isin(problem.schedule.member_of, solution.audit.served))
