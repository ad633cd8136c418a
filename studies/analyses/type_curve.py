"""``curve.csv``: cost against the number of freely placed types."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from optim.catalogue.bounds import checked_bound
from optim.catalogue.curve import NEAR, Curve, near_least
from optim.catalogue.forms.concretes import renumbered, with_concretes
from optim.catalogue.location.select import relative_gap
from optim.catalogue.production.producer import by_size
from optim.catalogue.task import Catalogue
from optim.model import Floats, Ints
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.solving.costs import ideal_totals, money_floor, totals
from studies.solving.selection import Solution
from studies.solving.type_cases import type_names

_MEMBERS_DRAWN = 1500
_STEPS = 4
_COLUMNS = ["types", "catalogue_cost", "penalty", "factory_cost", "total_cost", "bound"]


def traced(solution: Solution, around: int) -> Curve:
    """The curve in all the concretes, as far as it can be drawn without the study's catalogue."""
    curve = _curve(solution)
    curve.trace(around, lambda done, of: None)
    return curve


def _curve(solution: Solution) -> Curve:
    task = solution.generator.task
    # The members' own sections were chosen without the cost of erection.
    own = task.catalogue(solution.own.types, solution.own.designs, solution.own.type_of)
    return Curve(task, solution.generator, None if task.factory.erection else own)


def analyse(
    begun: Curve | None, problem: CatalogueProblem, solution: Solution, progress: Progress
) -> Findings:
    """Solve for each number of types. This may improve on the study's own free types."""
    form, task, answer = problem.form, solution.task, solution.catalogue
    subset = np.arange(len(task.designer.choices.concretes))
    curve = free = begun or _curve(solution)
    if form.concretes and form.concretes < subset.size:
        subset = np.unique(answer.designs.concrete)
        curve = Curve(with_concretes(solution.generator.task, subset))

    def within(catalogue: Catalogue) -> Catalogue:
        places = np.searchsorted(subset, catalogue.designs.concrete)
        return replace(catalogue, designs=replace(catalogue.designs, concrete=places))

    if solution.producer and task.factory.is_planned:
        curve.trace(len(answer.designs), lambda done, of: progress("Cost against types", done, of))
        points = {k: renumbered(curve.in_full(c), subset) for k, c in curve.points.items()}
        return _in_the_factory(problem, solution, points, free)
    own = solution.audit.best if solution.audit else answer if form.types else None
    if own and not (solution.audit and solution.audit.beyond.size and own is solution.audit.today):
        curve.keep(within(own))
    curve.trace(len(answer.designs), lambda done, of: progress("Cost against types", done, of))
    best = _bettered(curve, within(answer), form.types) if form.types else within(answer)
    for types in sorted(curve.points) if free is not curve else ():
        if types <= free.most and not task.effort.clock.is_up():
            free.solve(types)
    points = {k: renumbered(curve.points[k], subset) for k in sorted(curve.points)}
    near = [curve.points.get(len(best.designs) + step) for step in (1, -1)]
    if form.grades:
        near = [curve.one_more(best), curve.one_fewer(best)]
    best = renumbered(curve.in_full(best), subset) if best.total < answer.total else answer
    bounds = free.bounds(max(len(solution.own.designs), *points, 0))
    return _findings(problem, solution, points, bounds, best, near)


def _in_the_factory(
    problem: CatalogueProblem, solution: Solution, points: dict[int, Catalogue], free: Curve
) -> Findings:
    """The curve with each point's casts or moulds."""
    form, answer, producer = problem.form, solution.catalogue, solution.producer
    assert producer
    own = [solution.audit.best] if solution.audit else [answer] if form.types else []
    own = [] if solution.audit and solution.audit.beyond.size else own
    points = by_size([*producer.curve(points, answer).values(), *own])
    if problem.factory.bed:  # a further type need not be used, so it cannot cost more on the beds
        costs = [c.total - problem.factory.per_type * k for k, c in points.items()]
        kept = np.array(costs) <= np.minimum.accumulate(costs)
        points = {k: c for (k, c), keep in zip(points.items(), kept, strict=True) if keep}
    most = np.inf if form.types == "auto" else form.types or 0
    best = min([answer, *(c for k, c in points.items() if k <= most)], key=lambda c: c.total)
    near = [points.get(len(best.designs) + step) for step in (1, -1)]
    bounds = producer.bounds(free.bounds(max(len(solution.own.designs), *points, 0)))
    return _findings(problem, solution, points, bounds, best, near if form.types else [])


def _findings(
    problem: CatalogueProblem,
    solution: Solution,
    points: dict[int, Catalogue],
    bounds: Floats,
    best: Catalogue,
    near: list[Catalogue | None],
) -> Findings:
    """``near`` are the catalogues with one type more than ``best``, and with one fewer."""
    form, task, answer = problem.form, solution.task, solution.catalogue
    covered = bounds.size if form.types == "auto" else int(form.types or 0)
    bounds[:covered] = np.maximum(bounds[:covered], answer.bound)
    summary: dict[str, Any] = {}
    if points:
        low, least, high = near_least(points)
        summary = _best_number(points[least].total, least, [low, high], bounds)
    if near and (form.types or form.grades):
        made = totals(problem, task, best)
        for key, other in zip(("one_more", "one_fewer"), near, strict=True):
            summary[key] = other and totals(problem, task, other).less(made, problem.carbon_known)
    return Findings(
        {"curve": _table(problem, solution, points, bounds)},
        {"assignments": _assignments(problem, solution, points, best)},
        summary,
        None if best is answer else best.proven(answer.bound),
    )


def _best_number(total: float, least: int, near: list[int], bounds: Floats) -> dict[str, Any]:
    """The best number of types found, and how much any other could save.

    Unless that is little, the range takes in every number that the ``bounds`` cannot rule out.
    """
    gap = relative_gap(total, float(bounds.min()))
    if gap > NEAR:
        near = [*near, *(np.flatnonzero(bounds < total * (1 - 1e-9)) + 1).tolist()]
    return {"best_types": least, "near_best_types": [min(near), max(near)], "best_types_gap": gap}


def _bettered(curve: Curve, best: Catalogue, limit: int | str) -> Catalogue:
    """The cheapest point that the study allows, once the points beside it are known."""
    most = limit if isinstance(limit, int) else np.inf
    for _ in range(_STEPS):
        curve.beside(last := best)
        curve.compare_neighbours()
        allowed = (point for types, point in curve.points.items() if types <= most)
        if (best := min([best, *allowed], key=lambda catalogue: catalogue.total)) is last:
            break
    return best


def _table(
    problem: CatalogueProblem,
    solution: Solution,
    points: dict[int, Catalogue],
    bounds: Floats,
) -> pd.DataFrame:
    task = solution.task
    ideal = ideal_totals(problem, solution).materials
    floor = money_floor(problem, solution) if problem.objective == "carbon" else None
    rows = []
    for types, point in points.items():
        made, bound = totals(problem, task, point), float(bounds[types - 1])
        if floor is not None:
            bound = floor + problem.factory.least(float(task.pieces.sum()), types)
        row = (types, made.materials, made.materials / ideal - 1, made.factory, made.total)
        rows.append((*row, checked_bound(bound, made.total), made.carbon))
    table = pd.DataFrame(rows, columns=[*_COLUMNS, "carbon_kg"])
    return table if problem.carbon_known else table[_COLUMNS]


def _assignments(
    problem: CatalogueProblem, solution: Solution, points: dict[int, Catalogue], answer: Catalogue
) -> pd.DataFrame:
    """For a sample of the distinct members, the type that serves each at every size.

    At the answer's size it is the answer's own, numbered as it is listed.
    """
    count = len(solution.task.members)
    drawn = np.sort(np.random.default_rng(0).permutation(count)[:_MEMBERS_DRAWN])
    members = solution.task.members.take(drawn)
    columns: dict[str, Floats | Ints] = {
        "span_m": members.worst(members.span),
        "load_kN_m": members.worst(members.load) / 1e3,
        "sagging_kNm": members.worst(members.sagging) / 1e3,
        "N_kN": members.worst(members.axial) / 1e3,
    }
    for types, point in (points | {len(answer.designs): answer}).items():
        place = np.argsort(type_names(problem, solution, point)[1])
        columns[f"types_{types}"] = place[point.type_of[drawn]] + 1
    return pd.DataFrame(columns)
