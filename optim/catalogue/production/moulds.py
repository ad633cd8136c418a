"""Individual moulds: n pieces of one outline need ⌈n / life⌉ of them, at the price P each.

That is at least P for each outline, and at least P/life for each piece; so it is at least θ of the
first and 1 − θ of the second. The catalogue is chosen with θ·P as the cost of an outline, for a few
θ, each of which gives a bound. Members then move between its types wherever that saves a mould.
"""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import scipy

from optim.catalogue.grouping import serving_costs, with_sections
from optim.catalogue.location.proof import small_milp, sums
from optim.catalogue.production.costs import costed
from optim.catalogue.production.producer import Chooser, Producer, by_size
from optim.catalogue.task import Catalogue, Task, mould_of
from optim.model import Demand, Designs, Floats, Ints

_PAIRS = 60_000  # of type and member, among which members are moved
_MOVES = 600  # that HiGHS may choose from


class MouldProducer(Producer):
    """With ``movable``, a member may take any type that serves it."""

    def __init__(self, task: Task, movable: bool) -> None:
        super().__init__(task)
        self._movable, self._lives = movable, float(task.pieces.sum()) / task.factory.mould_life
        self._share = 1.0 if self._lives <= 3 else 0.5  # on average, half of the last one is spare

    def _with_share(self, share: float) -> Task:
        factory = self.task.factory
        per_mould = factory.per_mould + share * factory.mould_price
        return replace(self.task, factory=replace(factory, per_mould=per_mould))

    def _beyond(self, share: float) -> float:
        """What any catalogue's moulds cost beyond that share of a price for each outline."""
        return (1 - share) * self.task.factory.mould_price * float(np.ceil(self._lives - 1e-9))

    @property
    def guide(self) -> Task:
        return self._with_share(self._share)

    def bounds(self, guided: Floats) -> Floats:
        return guided + self._beyond(self._share)

    def as_given(self, catalogue: Catalogue) -> Catalogue:
        return costed(self.task, catalogue)

    def made(self, catalogue: Catalogue) -> Catalogue:
        task, given = self.task, self.as_given(catalogue)
        if not self._movable or len(catalogue.designs) * len(task.members) > _PAIRS:
            return given
        costs = serving_costs(task, catalogue.types, catalogue.designs)
        moved = self._moved(catalogue.designs, costs, catalogue.type_of)
        if np.array_equal(moved, catalogue.type_of):
            return given
        other = with_sections(task, catalogue.designs, moved)
        if np.isfinite(other.total) and (other := costed(task, other)).total < given.total:
            return other
        return given

    def among(self, types: Demand, designs: Designs, costs: Floats) -> tuple[Catalogue, Ints]:
        ways = [cheapest := costs.argmin(axis=0), self._moved(designs, costs, cheapest)]
        made = [costed(self.task, self.task.catalogue(types, designs, way)) for way in ways]
        best = int(made[1].total < made[0].total)
        return made[best], np.unique(ways[best])

    def _moved(self, designs: Designs, costs: Floats, type_of: Ints) -> Ints:
        """Each member's type, after the moves to other outlines that save most on the moulds."""
        factory, pieces, mould = self.task.factory, self.task.pieces, mould_of(designs)
        extra = (costs - costs[type_of, np.arange(type_of.size)]) * pieces
        extra[mould[:, None] == mould[type_of]] = np.inf
        kind, member = np.nonzero(extra < factory.mould_price)
        best = np.argsort((extra / pieces)[kind, member], kind="stable")
        best = best[np.argsort(_ranks(mould[type_of][member[best]]), kind="stable")][:_MOVES]
        kind, member, count = kind[best], member[best], int(mould.max()) + 1
        if not kind.size or not np.isfinite(extra[kind, member]).all():
            return type_of
        shift = sums(mould[kind], count) - sums(mould[type_of][member], count)
        once = np.unique(member, return_inverse=True)[1]
        rows = [
            [shift.multiply(pieces[member]), -factory.mould_life * scipy.sparse.identity(count)],
            [sums(once, once.max() + 1), None],
        ]
        high = np.append(-np.bincount(mould[type_of], pieces, count), np.ones(once.max() + 1))
        found = small_milp(
            np.append(extra[kind, member], np.full(count, factory.mould_price)),
            (scipy.sparse.bmat(rows), -np.inf, high),
            np.ones(kind.size + count, dtype=bool),
            (0, np.append(np.ones(kind.size), np.full(count, np.inf))),
            {"mip_rel_gap": 1e-4, "node_limit": 60},
        )
        moved = type_of.copy()
        if found.x is not None:
            moves = found.x[: kind.size] > 0.5
            moved[member[moves]] = kind[moves]
        return moved

    def best(self, choose: Chooser, free: float = 0) -> Catalogue:
        several = self._lives > 1 and self.task.effort.thorough
        shares = (1.0, 0.5, 0.0) if several else (self._share,)
        found = [choose(self._with_share(share)) for share in shares]
        bound = max(c.bound + self._beyond(share) for c, share in zip(found, shares, strict=True))
        return min(map(self.made, found), key=lambda c: c.total).proven(bound)

    def curve(self, points: Mapping[int, Catalogue], answer: Catalogue) -> dict[int, Catalogue]:
        return by_size([self.made(point) for point in points.values()])


def _ranks(labels: Ints) -> Ints:
    """Each entry's place among those of its label."""
    order = np.argsort(labels, kind="stable")
    ranks = np.empty_like(order)
    ranks[order] = np.arange(order.size) - np.searchsorted(labels[order], labels[order])
    return ranks
