"""Dropping the sections that a cheaper one can replace. See ``SectionFamily``.

In each family the capacities are rounded up to a small grid, so members fall into its cells. A
running maximum over the grid gives the greatest needs of the members that a section serves, in any
family. If a cheaper section has those capacities, the first is not needed.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from optim.model import Designs, Floats, Ints
from optim.model.searching import SectionFamily

_CELLS = 140_000  # of a grid
_LEVELS = 250  # of one need, which fit in a byte
_RIVALS = 12  # families with which each is compared


@dataclass(frozen=True)
class Grid:
    """A family's needs and capacities as ranks, with the cheapest section that each cell needs."""

    outline: int
    listed: int  # how many sections the family had
    needs: Ints  # (needs, members); one past the last level where no section has the capacity
    capacities: Ints  # (needs, sections)
    designs: Designs  # in ascending price
    cheapest: Ints  # by cell: a place in ``designs``, or one past the last

    @classmethod
    def of(cls, family: SectionFamily) -> "Grid | None":
        """None if no section serves anyone."""
        most = min(int(_CELLS ** (1 / len(family.needs))), _LEVELS)
        ranks = [_ranks(*pair, most) for pair in zip(family.needs, family.capacities, strict=True)]
        needs, capacities = (np.array(each) for each in zip(*ranks, strict=True))
        if not (useful := np.flatnonzero((capacities >= 0).all(axis=0))).size:
            return None
        shape = tuple(capacities.max(axis=1) + 2)
        cell, price = (
            np.ravel_multi_index(tuple(capacities[:, useful]), shape),
            family.price[useful],
        )
        least = np.full(np.prod(shape), np.inf)
        np.minimum.at(least, cell, price)
        order = np.flatnonzero(price == least[cell])
        order = order[np.argsort(price[order], kind="stable")]
        first = np.full(shape, order.size, dtype=np.int32)
        np.minimum.at(first.ravel(), cell[order], np.arange(order.size, dtype=np.int32))
        _running(np.minimum, np.flip(first), first.ndim)
        kept = np.flatnonzero(first.ravel()[cell[order]] == np.arange(order.size))
        place = np.searchsorted(kept, np.arange(order.size + 1)).astype(np.int32)
        kept = useful[order[kept]]
        small = needs.astype(np.uint8), capacities[:, kept].astype(np.uint8)
        listed = family.price.size + family.left_out
        return cls(family.outline, listed, *small, family.designs(kept), place[first])

    def price(self, needs: Ints) -> Floats:
        """Of the cheapest section for each of these (needs, cases); inf without any."""
        return np.asarray(np.append(self.designs.price, np.inf)[self.cheapest[tuple(needs)]])

    def greatest(self, values: Ints) -> Ints:
        """By (section, column): the greatest of these (members, columns) among those it serves."""
        cell = np.ravel_multi_index(tuple(self.needs), self.cheapest.shape)
        order = np.argsort(cell)
        first = np.flatnonzero(np.diff(cell[order], prepend=-1))
        most = np.zeros((self.cheapest.size, values.shape[1]), dtype=values.dtype)
        most[cell[order[first]]] = np.maximum.reduceat(values[order], first)
        most = most.reshape(*self.cheapest.shape, -1)
        _running(np.maximum, most, len(self.needs))
        return np.asarray(most[tuple(self.capacities)])


def undominated(grids: Sequence[Grid], moulds: bool) -> Iterator[tuple[Grid, Ints]]:
    """Families, each with the sections to keep. With ``moulds``, rivals share an outline."""
    best = np.argmin([grid.price(grid.needs) for grid in grids], axis=0)
    ranked = [grids[k] for k in np.argsort(-np.bincount(best, None, len(grids)), kind="stable")]
    for grid in grids:
        rivals = [r for r in ranked if r is not grid and (r.outline == grid.outline or not moulds)]
        rivals = [grid, *rivals[:_RIVALS]]
        asked = grid.greatest(np.vstack([rival.needs for rival in rivals]).T.copy())
        asked = asked.T.reshape(len(rivals), len(grid.needs), -1)
        least = np.min([r.price(own) for r, own in zip(rivals, asked, strict=True)], axis=0)
        if (kept := np.flatnonzero(least >= grid.designs.price * (1 - 1e-12))).size:
            yield grid, kept


def _running(pick: np.ufunc, values: Ints, axes: int) -> None:
    """``pick.accumulate`` in place along the first axes; a layer at a time is much quicker."""
    for axis in range(axes):
        layers = np.moveaxis(values[..., None], axis, 0)
        for below, layer in pairwise(layers):
            pick(below, layer, out=layer)


def _ranks(needs: Floats, capacities: Floats, most: int) -> tuple[Ints, Ints]:
    """One need's ranks among ``most`` levels, and the capacities'; -1 where they serve nobody."""
    asked, values = np.sort(needs[np.isfinite(needs)]), np.unique(capacities)
    served = np.searchsorted(asked, values, side="right")
    levels = np.unique(served[served > 0])
    # The level nearest to the next joins it. The few greatest needs decide the dearest types, so
    # nearness is judged both by the members between two levels and by their needs.
    along = levels / asked.size + asked[levels - 1] / np.abs(asked).max(initial=1e-300)
    steps, merged = np.diff(along, append=np.inf), np.ones(levels.size)
    loss, left = steps.copy(), list(range(levels.size))
    while len(left) > most:
        at = left.index(k := int(loss.argmin()))
        merged[left[at + 1]] += merged[k]
        steps[left[at - 1]] += steps[k]
        for near in (left[at - 1], left[at + 1]):
            loss[near] = merged[near] * steps[near]
        loss[left.pop(at)] = np.inf
    levels = levels[left]
    rank = np.where(served > 0, np.searchsorted(levels, served), -1)
    return np.searchsorted(asked[levels - 1], needs), rank[np.searchsorted(values, capacities)]
