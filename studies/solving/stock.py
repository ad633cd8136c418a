"""The catalogues of a building's parts, in at most so many concretes together.

Once the grades are chosen, the parts have nothing else in common. So each set of grades is tried in
the order of a lower bound on its total, with each part solved alone, until that bound rules out the
rest. A part's bound in all its grades holds in any of them.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations

import numpy as np

from optim.catalogue.bounds import NotFoundError
from optim.model import Floats, InfeasibleError
from studies.inputs.building import BuildingProblem
from studies.inputs.problem import CatalogueProblem
from studies.solving.selection import Solution

Solved = tuple[CatalogueProblem, Solution]
Selector = Callable[[str, CatalogueProblem], Solved]
"""Solves the problem of the part of that name."""

_SETS_SOLVED = 40


@dataclass(frozen=True)
class Stocked:
    """Each part's problem as it was solved, and its solution."""

    parts: dict[str, Solved]
    bound: float  # on the sum of their objectives


def grades_of(problem: CatalogueProblem) -> list[str]:
    """The names of the concretes on offer."""
    return [concrete.name for concrete in problem.designer.choices.concretes]


def in_use(solved: Solved) -> frozenset[str]:
    """The concretes of a solution's types."""
    return frozenset(grades_of(solved[0])[k] for k in solved[1].catalogue.designs.concrete)


def best_stock(building: BuildingProblem, select: Selector) -> Stocked:
    """An ``InfeasibleError`` names the part that it is in."""
    free = {name: _in_part(name, select, problem) for name, problem in building.parts.items()}
    floor, limit = sum(solved[1].catalogue.bound for solved in free.values()), building.concretes
    if limit is None:
        return Stocked(free, floor)
    if len(used := frozenset[str]().union(*map(in_use, free.values()))) <= limit:
        return Stocked({name: _held(solved, used) for name, solved in free.items()}, floor)
    parts = {name: _Part(solved, partial(select, name)) for name, solved in free.items()}
    offered = dict.fromkeys(grade for solved in free.values() for grade in grades_of(solved[0]))
    sets = [frozenset(own) for own in combinations(offered, limit)]
    least = [sum(part.least(own) for part in parts.values()) for own in sets]
    best, total, bound = dict[str, Solved](), np.inf, np.inf
    for tried, k in enumerate(np.argsort(least, kind="stable").tolist()):
        late = any(solved[1].task.effort.clock.is_up() for solved in free.values())
        if least[k] >= total or (best and (tried >= _SETS_SOLVED or late)):
            bound = min(bound, least[k])
            break
        found, proven = {}, least[k]
        for name, part in parts.items():
            solved, own = part.solved(sets[k])
            proven += max(own - part.least(sets[k]), 0)
            if solved is None or proven >= total:
                break
            found[name] = solved
        bound, cost = min(bound, proven), sum(own[1].catalogue.total for own in found.values())
        if len(found) == len(parts) and cost < total:
            best, total = {name: _held(own, sets[k]) for name, own in found.items()}, cost
    if not best:
        raise InfeasibleError(
            f"No {limit} of the concretes can carry every member of every part; "
            "raise `catalogue.concretes`."
        )
    return Stocked(best, min(bound, total))


def _in_part(name: str, select: Selector, problem: CatalogueProblem) -> Solved:
    try:
        return select(name, problem)
    except InfeasibleError as error:
        raise InfeasibleError(f"In the part {name}: {error}") from error


def _stocking(problem: CatalogueProblem, grades: frozenset[str]) -> CatalogueProblem:
    """The problem with only these concretes in its catalogue. Existing types keep their own."""
    stocked = tuple(k for k, name in enumerate(grades_of(problem)) if name in grades)
    if problem.form.existing or len(stocked) == len(grades_of(problem)):
        return problem
    most = min(problem.form.concretes or len(stocked), len(stocked))
    other = replace(problem, form=replace(problem.form, stocked=stocked, concretes=most))
    vars(other).update({k: v for k, v in vars(problem).items() if k not in vars(other)})
    return other


def _held(solved: Solved, grades: frozenset[str]) -> Solved:
    """So that no analysis brings in another grade."""
    return _stocking(solved[0], grades), solved[1]


class _Part:
    """One part in any set of grades. What is solved once is remembered."""

    def __init__(self, free: Solved, select: Callable[[CatalogueProblem], Solved]) -> None:
        self._free, self._select, (problem, solution) = free, select, free
        self._found: dict[frozenset[str], tuple[Solved | None, float]] = {}
        task, self._names = solution.task, grades_of(problem)
        self._costs: Floats = np.zeros((len(self._names), 1))
        if not solution.audit and len(self._names) > 1:
            self._costs = np.array([own.price for own in problem.by_concrete]) * task.metres
        self._fixed = task.factory.least(float(task.pieces.sum()))
        # In other forms, fewer concretes may mean fewer types than the bound allowed for.
        nested = problem.form.types or not task.factory.prices_variety or len(self._names) == 1
        self._floor = solution.catalogue.bound if nested or solution.audit else -np.inf

    def least(self, grades: frozenset[str]) -> float:
        """A bound from the members' own best sections in these grades."""
        offered = [name in grades for name in self._names]
        if not any(offered) or (self._free[1].audit and not in_use(self._free) <= grades):
            return np.inf
        return max(float(self._costs[offered].min(axis=0).sum()) + self._fixed, self._floor)

    def solved(self, grades: frozenset[str]) -> tuple[Solved | None, float]:
        """The best found in these grades, if any, and its bound."""
        if in_use(self._free) <= (grades := grades.intersection(self._names)):
            return self._free, self._floor
        if grades not in self._found:
            try:
                solved = self._select(_stocking(self._free[0], grades))
                self._found[grades] = solved, solved[1].catalogue.bound
            except InfeasibleError as error:
                self._found[grades] = None, -np.inf if isinstance(error, NotFoundError) else np.inf
        return self._found[grades]
