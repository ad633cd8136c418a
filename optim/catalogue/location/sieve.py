"""A small part of a large problem, from which the large one's multipliers are found.

The part holds the candidates of greatest profit (sifting). Where members are many, those that the
open candidates serve alike become one, with one multiplier in proportion to their sizes
(constraint aggregation). A candidate may then serve a share of such a group. The part proves
nothing itself: a bound is always worked out on the whole matrix.
"""

from functools import cached_property

import numpy as np

from optim.catalogue.location.cost_matrix import CostMatrix, Coverage
from optim.model import Floats, Ints

GROUPS = 2500
_FIRST_SPLITS, _SPLITS = 80, 160
_SAMPLE, _ESTIMATED = 300, 8000


class RoughCosts(CostMatrix):
    """``costs[j, i]``, with gains in single precision: quick to search, but of no use in a proof.

    Where i stands for a group, j may serve only ``shares[j, i]`` of it, and gains only that share.
    """

    def __init__(self, costs: Floats, fixed: Floats, shares: Floats | None = None) -> None:
        self._costs, self.fixed = costs, fixed
        self.members, self.work = costs.shape[1], costs.size
        self._single = np.ascontiguousarray(costs.T, dtype=np.float32)
        self._shares = None if shares is None else np.ascontiguousarray(shares.T, dtype=np.float32)

    @cached_property
    def cheapest(self) -> Floats:
        return np.asarray(self._costs.min(axis=0))

    @cached_property
    def dearest(self) -> Floats:
        return np.asarray(self._costs.max(axis=0, where=self._costs < np.inf, initial=0.0))

    def columns(self, candidates: Ints) -> Floats:
        return self._costs[candidates]

    def price(self, multipliers: Floats, rows: Ints | None = None) -> tuple[Floats, Coverage]:
        some, by_mould = slice(None) if rows is None else rows, len(multipliers) > 1
        paid = multipliers.T.astype(np.float32)
        surplus = (paid[:, self.mould] if by_mould else paid) - self._single[some]
        np.maximum(surplus, np.zeros(self.fixed.size, np.float32), out=surplus)
        if self._shares is not None:
            surplus *= self._shares[some]

        def cover(opened: Floats) -> Floats:
            served = (surplus > 0).astype(np.float32)
            served *= 1 if self._shares is None else self._shares
            own = self.mould == np.arange(len(multipliers))[:, None] if by_mould else [True]
            return np.asarray((served @ np.atleast_2d(own * opened).T.astype(np.float32)).T, float)

        return np.asarray(np.ones(len(surplus), np.float32) @ surplus, dtype=float), cover


class Sieve:
    """``candidates`` of the whole matrix, against groups of its members."""

    def __init__(self, whole: CostMatrix, candidates: Ints, splitting: Ints) -> None:
        self.candidates, self._sizes = candidates, whole.dearest
        self._group = group = _groups(whole, splitting)
        self._sums, fixed = np.bincount(group, whole.dearest), whole.fixed[candidates]
        if self._sums.size == whole.members:
            self.matrix = RoughCosts(whole.columns(candidates), fixed)
        else:
            costs, served = whole.summed(candidates, group)
            shares = served / self._sums
            costs = np.divide(costs, shares, out=np.full(costs.shape, np.inf), where=shares > 0)
            self.matrix = RoughCosts(costs, fixed, shares)
        if whole.mould is not None:
            self.matrix.mould, self.matrix.per_mould = whole.mould[candidates], whole.per_mould

    def gathered(self, point: Floats) -> Floats:
        """The groups' multipliers, from their members'."""
        return np.array([np.bincount(self._group, row) for row in point])

    def spread(self, point: Floats) -> Floats:
        """The members' multipliers, from their groups'."""
        return np.asarray((point / self._sums)[:, self._group] * self._sizes)


def promising(whole: CostMatrix, profits: Floats, count: int) -> Ints:
    """About so many candidates: the best of all, of each band and of each mould; best first."""
    order = np.argsort(-profits, kind="stable")[: np.isfinite(profits).sum()]
    kept = np.arange(order.size) < count // 2
    for label, most in ((whole.band, count // 2), (whole.mould, count // 8)):
        if label is not None:
            by_label = np.argsort(label[order], kind="stable")
            own = label[order][by_label]
            rank = np.arange(own.size) - np.searchsorted(own, own)
            kept[by_label[rank <= most // np.unique(own).size]] = True
    return order[kept]


def estimated_profits(whole: CostMatrix, multipliers: Floats) -> Floats:
    """From a sample of the members, and all those whose multipliers are the greatest for their
    size: such a member can force one candidate open."""
    every = whole.members // _ESTIMATED + 1
    order = np.argsort(-multipliers.max(axis=0) / whole.dearest, kind="stable")
    first, rest = np.sort(order[:_SAMPLE]), np.sort(order[_SAMPLE::every])
    gains = [whole.price(multipliers[:, rows], rows)[0] for rows in (first, rest)]
    return np.asarray(gains[0] + every * gains[1] - whole.fixed)


def covering(whole: CostMatrix, limit: int) -> Ints:
    """A few candidates that serve every member, if a greedy choice finds any."""
    rows = np.arange(0, whole.members, whole.members // _SAMPLE + 1)
    dear = 2 * whole.dearest.sum()
    while True:
        chosen, served = list[int](), np.zeros(whole.members, dtype=bool)
        while (left := rows[~served[rows]]).size:
            chosen.append(int((whole.gains(np.full(left.size, dear), left) - whole.fixed).argmax()))
            now = np.isfinite(whole.columns(np.array(chosen[-1:]))[0])
            if len(chosen) >= 4 * limit or not now[left].any():
                return np.array(chosen)
            served |= now
        if served.all():
            return np.array(chosen)
        unserved = np.flatnonzero(~served)
        rows = np.append(rows, unserved[:: unserved.size // _SAMPLE + 1])


def _groups(whole: CostMatrix, splitting: Ints) -> Ints:
    """Each member's group, from 0. These candidates split them in turn, later ones the large."""
    if whole.members <= GROUPS:
        return np.arange(whole.members)
    group = np.zeros(whole.members, dtype=int)
    for k, candidate in enumerate(splitting[:_SPLITS]):
        sizes = np.bincount(group)
        if sizes.size >= GROUPS:
            break
        served = whole.columns(np.array([candidate]))[0] < np.inf
        large = sizes > (0 if k < _FIRST_SPLITS else whole.members / GROUPS)
        group = 2 * group + (served & large[group])
        group = (np.cumsum(np.bincount(group) > 0) - 1)[group]
    return group
