"""Cost against the number of types."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from optim.catalogue.candidates import QUICK_SIZE, CandidateGenerator
from optim.catalogue.charges import Charges
from optim.catalogue.factory import Factory
from optim.catalogue.forms.free_types import design_chosen, own_types, redesigned
from optim.catalogue.grouping import design_groups, with_sections
from optim.catalogue.listed.checking import exchanged
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.location.solver import SolverResult, solve
from optim.catalogue.location.swaps import SwapSearch
from optim.catalogue.neighbours import one_fewer, one_more
from optim.catalogue.task import Catalogue, Task
from optim.model import Demand, Floats, InfeasibleError, Ints

NEAR = 0.01
"""Totals within this share of the least count as near it."""

_MANY = 20_000  # members, for which fewer points are solved
_SHARING_WORK = 40_000
_ALIKE_FROM = 5  # with fewer types, a neighbour's multipliers are a poor start


def near_least(points: Mapping[int, Catalogue]) -> tuple[int, int, int]:
    """The fewest types within ``NEAR`` of the least total, those at it, and the most."""
    least = min(points, key=lambda k: (points[k].total, k))
    near = [k for k, point in points.items() if point.total <= points[least].total * (1 + NEAR)]
    return min(near), least, max(near)


class Curve:
    """Catalogues of exactly K freely placed types, each with a bound for that K.

    Each is the quick choice for materials and moulds, then costed in full, factory included.
    """

    def __init__(
        self, task: Task, generator: CandidateGenerator | None = None, own: Catalogue | None = None
    ) -> None:
        self._task = replace(task, effort=replace(task.effort, thorough=False, gap=0.002))
        self._generator = generator or CandidateGenerator(task)
        self._sections = self._generator.listed if self._generator.by_section else None
        self._plain = self._matrix = self._generator.quick()
        self._charges = Charges(Factory(per_mould=task.factory.per_mould), task.pieces, task.pieces)
        if self._sections:
            self._matrix = self._charges.matrix(self._plain, self._sections.outline)
        self._compared: set[tuple[int, int, float]] = set()
        self._solved: dict[int, SolverResult] = {}
        self._sharing: dict[int, Ints] = {}
        self.points: dict[int, Catalogue] = {}
        self._rounds = 0
        self._own = own or own_types(task)
        self._large = self._matrix.work > (2_000_000 if self._sections else 300_000)
        # Beyond so many types, a point may as well stand at a few less than was tried.
        self._exact = 30 if len(task.members) <= _MANY else 12
        self.most = min(len(self._own.designs), 60 if self._large else 150)

    def bounds(self, most: int) -> Floats:
        """No catalogue of exactly 1, 2, … ``most`` types has a lower total."""
        materials = np.full(most, self._matrix.cheapest.sum())
        for point in filter(None, (found.dual_point for found in self._solved.values())):
            materials = np.maximum(materials, point.bounds(most) - self._matrix.per_mould)
        factory, pieces = self._task.factory, float(self._task.pieces.sum())
        return np.asarray(materials + factory.least_of(pieces, np.arange(most) + 1))

    def solve(self, types: int) -> SolverResult:
        """The choice among the candidates, started from that for the nearest smaller K."""
        if types not in self._solved:
            start = self._solved.get(max((k for k in self._solved if k < types), default=0))
            chosen, near = start.chosen if start else None, start if types > _ALIKE_FROM else None
            self._solved[types] = solve(
                self._matrix, types, self._task.effort, start=chosen, near=near
            )
        return self._solved[types]

    def add(self, sizes: Sequence[int]) -> None:
        """Work out the points for those of these sizes that can carry every member."""
        found = {k: self.solve(k) for k in sizes if np.isfinite(self.solve(k).total)}
        task, sections = self._task, self._sections
        if sections:
            found = {types: one for types, one in found.items() if one.dual_point}
            designed = [exchanged(task, sections, self._charges, f, k) for k, f in found.items()]
        else:
            groups = [self._grouping(types, one) for types, one in found.items()]
            designed = design_groups(task, groups) if found else []
        for types, made in zip(found, designed, strict=True):
            with suppress(InfeasibleError):
                if np.isinf(made.total):
                    made = design_chosen(task, self._generator, self._matrix, found[types], types)
                self.keep(made)
                # Groups that came out as one product leave types to spare.
                while (
                    types <= self._exact
                    and types not in self.points
                    and (more := self.one_more(made))
                ):
                    self.keep(made := more)

    def compare_neighbours(self) -> None:
        """Improve each point by those beside it, with a type added or dropped, until none gains."""
        while steps := [step for step in self._steps() if step not in self._compared]:
            if self._task.effort.clock.is_up():
                return
            self._compared.add(steps[0])
            start, end, _ = steps[0]
            other: Catalogue | None = self.points[start]
            known = self.points[end].total * (1 - 1e-9)
            if end < start:
                other = one_fewer(self._task, self.points[start], known)
            for size in range(start, end):
                other = other and self.one_more(other, known if size + 1 == end else np.inf)
            if other and other.total < known:
                self.keep(redesigned(self._task, other))
                self.keep(other)

    def _steps(self) -> Iterator[tuple[int, int, float]]:
        """From which point to which, with the first one's total. Types are added over a gap
        between two points only if the curve rises there."""
        sizes, per_type = sorted(self.points), self._task.factory.per_type
        for fewer, more in pairwise(sizes):
            low, high = self.points[fewer].total, self.points[more].total
            if more == fewer + 1 or high > low + per_type * (more - fewer):
                yield fewer, more, low
            if more == fewer + 1:
                yield more, fewer, high

    def one_more(self, catalogue: Catalogue, below: float = np.inf) -> Catalogue | None:
        """The catalogue with the further type that saves most."""
        return one_more(self._task, self._plain, catalogue, below)

    def one_fewer(self, catalogue: Catalogue) -> Catalogue | None:
        """The catalogue without the type that it costs least to join to another, or to drop."""
        return one_fewer(self._task, catalogue)

    def beside(self, catalogue: Catalogue) -> None:
        """Work out the points on either side of this catalogue, from it and afresh."""
        if self._task.effort.clock.is_up():
            return
        size = len(catalogue.designs)
        if len(self._task.members) <= _MANY:
            self.add(sorted({size - 1, size + 1} & {*range(1, self.most + 1)} - {*self._solved}))
        effort = replace(self._task.effort, thorough=len(self._task.members) <= _MANY)
        for near in (self.one_fewer(catalogue), self.one_more(catalogue)):
            if near:
                self.keep(redesigned(replace(self._task, effort=effort), near))
                self._compared.add((size, len(near.designs), catalogue.total))

    def _grouping(self, types: int, found: SolverResult) -> Ints:
        """The members' groups; where that is quick, moved so as to share moulds."""
        group, matrix = self._matrix.groups(found.chosen), self._by_mould
        if matrix is None:
            return group
        fewer = max((k for k in self._sharing if k < types), default=0)
        starts = [self._sharing.get(fewer, group[:0])]
        starts += [matrix.best_for(group)] if matrix.work <= _SHARING_WORK / 4 else []
        searches = (SwapSearch(matrix, types, s).improve(self._task.effort.clock) for s in starts)
        best = min(searches, key=lambda s: s.total)
        self._sharing[types] = best.chosen
        return matrix.groups(best.chosen) if best.complete and best.chosen.size == types else group

    @cached_property
    def _by_mould(self) -> CostMatrix | None:
        per_mould = self._task.factory.per_mould
        if not per_mould or self._matrix.work > _SHARING_WORK:
            return None
        matrix = self._generator.make(QUICK_SIZE, moulds=True).matrix(per_mould=per_mould)
        return matrix if matrix.mould is not None and matrix.work <= _SHARING_WORK else None

    def keep(self, catalogue: Catalogue) -> None:
        """Take a catalogue as the point at its size, if it is the best one there."""
        known = self.points.get(len(catalogue.designs))
        if np.isfinite(catalogue.total) and (known is None or catalogue.total <= known.total):
            if self._light:
                catalogue = replace(catalogue, types=Demand.of(catalogue.length))
            self.points[len(catalogue.designs)] = catalogue

    @property
    def _light(self) -> bool:
        """Whether points go without their types' load cases, which would fill the memory."""
        return self._task.cut and len(self._task.members) > _MANY

    def in_full(self, point: Catalogue) -> Catalogue:
        """One of the points, with its types' load cases."""
        return with_sections(self._task, point.designs, point.type_of) if self._light else point

    def trace(self, around: int, progress: Callable[[int, int], None]) -> None:
        """Every K up to 12 and a few beyond ``around``; then any ends of the near-least range.

        A second call adds only what the first left out.
        """
        count, large = len(self._task.members), self._large
        if len(self._own.designs) <= 12:
            self.keep(self._own)
        around = around if around <= self.most // 2 else 12
        times = [0.5, 0.75, 1, 1.33, 2][2 * (count > _MANY) :]
        beyond = np.rint(np.array(times) * max(around, 12)).astype(int)
        first = (1, 2, 3, 5, 8) if large or count > _MANY else range(1, 13)
        sizes = sorted({*first, *beyond.tolist(), around} & set(range(1, self.most + 1)))
        clock, factory = self._task.effort.clock, self._task.factory
        sizes = [types for types in sizes if types not in self._solved]
        for done, types in enumerate(sizes):
            progress(done, len(sizes))
            if not clock.is_up():
                self.solve(types)
        self.add([types for types in sizes if types in self._solved])
        rounds = 3 if large or (count > 50 and self._task.budget < 100_000) else 10
        while factory.prices_variety and self._rounds < rounds and self.points:
            if clock.is_up() or not (sizes := self._next()):
                break
            self.add(sizes)
            self._rounds += 1
        if len(self._own.designs) <= self.most and not factory.per_mould:
            self.keep(self._own)
        self.compare_neighbours()

    def _next(self) -> list[int]:
        """Untried numbers of types that would narrow down the three of ``near_least``."""
        low, least, high = near_least(self.points)
        tried = self._solved.keys() | self.points.keys()
        known = {k for k in tried if k <= self._exact or k in self.points}
        top, sizes = self.points[least].total * (1 + NEAR), set()
        for end, way in ((low, -1), (least, -1), (least, 1), (high, 1)):
            steps = min(((k - end) * way for k in known if (k - end) * way > 0), default=0)
            inner, outer = self.points[end].total, self.points.get(end + way * steps)
            share = (top - inner) / (outer.total - inner) if outer and outer.total > top else 0.5
            sizes.add(end + way * max(int(steps * share), 1) if steps or way < 0 else 2 * end)
        return sorted({min(size, self.most) for size in sizes} - tried - {0})
