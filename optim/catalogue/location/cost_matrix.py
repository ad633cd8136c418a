"""The cost c_ij of serving all pieces of member i with candidate j; inf where j cannot serve i.

The solver asks only for some candidates' costs, (candidates, members), and for every candidate's
gain Σ_i max(0, λ_i − c_ij), so a matrix with structure need not be stored. The multipliers λ are
(1, members), or (moulds, members) where they differ by mould.
"""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property

import numpy as np

from optim.model import Floats, Ints

Coverage = Callable[[Floats], Floats]
"""From the candidates' open fractions, each member's sum of them over those with c_ij < λ_i."""
_BANDS = 40


class CostMatrix(ABC):
    """The costs of a facility-location problem. A mould in use costs ``per_mould`` once."""

    members: int
    fixed: Floats  # by candidate; inf for one that does not exist
    work: int  # array elements that one pricing touches
    mould: Ints | None = None  # by candidate
    per_mould: float = 0.0
    band: Ints | None = None  # by candidate, of like prices; given if the solver is to sift them

    @property
    @abstractmethod
    def cheapest(self) -> Floats:
        """Each member's least cost."""

    @property
    @abstractmethod
    def dearest(self) -> Floats:
        """No less than each member's greatest finite cost."""

    @abstractmethod
    def columns(self, candidates: Ints) -> Floats:
        """The costs of these candidates, one row each; inf where it cannot serve."""

    @abstractmethod
    def price(self, multipliers: Floats, rows: Ints | None = None) -> tuple[Floats, Coverage]:
        """Each candidate's gain, and its coverage. With ``rows``, λ is for those members alone."""

    def gains(self, multipliers: Floats, rows: Ints | None = None) -> Floats:
        """Each candidate's gain, Σ_i max(0, λ_i − c_ij), for one multiplier λ_i for each member."""
        return self.price(multipliers[None], rows)[0]

    def further_gains(self, higher: Floats, lower: Floats, rows: Ints) -> Floats:
        """What the gains rise by when these members' multipliers rise from ``lower``."""
        return self.gains(higher, rows) - self.gains(lower, rows)

    def summed(self, candidates: Ints, group: Ints) -> tuple[Floats, Floats]:
        """By (candidate, group of members): the costs of those that it serves, and their sizes."""
        order = np.argsort(group, kind="stable")
        first, size = np.flatnonzero(np.diff(group[order], prepend=-1)), self.dearest[order]
        found = np.empty((2, candidates.size, first.size))
        for k, candidate in enumerate(candidates):
            costs = self.columns(np.array([candidate]))[0][order]
            served = costs < np.inf
            found[:, k] = np.add.reduceat([np.where(served, costs, 0), served * size], first, 1)
        return found[0], found[1]

    def groups(self, chosen: Ints) -> Ints:
        """For each member, the index in ``chosen`` of its cheapest candidate."""
        return np.asarray(self.columns(chosen).argmin(axis=0))

    def best_for(self, group: Ints) -> Ints:
        """For each group of members, the cheapest candidate that serves them all."""
        dear = 2 * self.dearest.sum()
        members = (np.flatnonzero(group == k) for k in np.unique(group))
        profits = (self.gains(np.full(rows.size, dear), rows) - self.fixed for rows in members)
        return np.array([profit.argmax() for profit in profits])

    def without(self, candidates: Ints) -> "CostMatrix":
        """The same matrix, in which these candidates are never chosen."""
        fewer = copy.copy(self)
        fewer.fixed = self.fixed.copy()
        fewer.fixed[candidates] = np.inf
        return fewer

    def charged(self, per_type: float, mould: Ints | None, per_mould: float) -> "CostMatrix":
        """The same matrix with these fixed costs, for each candidate and for each mould."""
        other = copy.copy(self)
        other.fixed, other.mould, other.per_mould = self.fixed + per_type, mould, per_mould
        return other

    def opening(self, chosen: Ints) -> float:
        """The fixed costs of these candidates and of their moulds."""
        moulds = 0 if self.mould is None else np.unique(self.mould[chosen]).size
        return float(self.fixed[chosen].sum() + moulds * self.per_mould)


def bands(prices: Floats) -> Ints:
    """A ``band`` for candidates of these positive prices."""
    above = np.log(prices / prices.min())
    return np.asarray(above * _BANDS / (above.max() + 1e-9), dtype=int)


class DenseCosts(CostMatrix):
    """A plain matrix: ``costs[i, j]`` for member i and candidate j."""

    def __init__(self, costs: Floats, fixed: Floats) -> None:
        self._costs = np.ascontiguousarray(np.where(np.isfinite(fixed), costs, np.inf))
        self.members, self.fixed, self.work = len(costs), fixed, costs.size

    @cached_property
    def cheapest(self) -> Floats:
        return np.asarray(self._costs.min(axis=1))

    @cached_property
    def dearest(self) -> Floats:
        return np.asarray(self._costs.max(axis=1, where=self._costs < np.inf, initial=0.0))

    def columns(self, candidates: Ints) -> Floats:
        return self._costs[:, candidates].T

    def price(self, multipliers: Floats, rows: Ints | None = None) -> tuple[Floats, Coverage]:
        costs = self._costs if rows is None else self._costs[rows]
        moulds = self.mould if len(multipliers) > 1 else None
        pairs = np.flatnonzero(
            costs < (multipliers.T if moulds is None else multipliers.T[:, moulds])
        )
        member, candidate = np.divmod(pairs, costs.shape[1])
        slot = member if moulds is None else moulds[candidate] * len(costs) + member
        surplus = multipliers.ravel()[slot] - costs.ravel()[pairs]

        def cover(opened: Floats) -> Floats:
            covered = np.bincount(slot, opened[candidate], multipliers.size).astype(float)
            return covered.reshape(multipliers.shape)

        return np.bincount(candidate, surplus, costs.shape[1]).astype(float), cover


class LabourCosts(CostMatrix):
    """Costs with each type's labour, which is concave in its pieces, as the least of some chords.

    Every candidate appears once for each chord, whose intercept is a fixed cost and whose slope a
    cost per piece. A type of N pieces takes the chord that is lowest at N, so the optimum is that
    of the piecewise-linear labour. That never exceeds the true labour, so bounds hold.
    """

    def __init__(
        self, plain: CostMatrix, pieces: Floats, intercepts: Floats, slopes: Floats
    ) -> None:
        self._plain, self._labour = plain, slopes[:, None] * pieces
        self.members, self.work = plain.members, plain.work * slopes.size
        self.fixed = (intercepts[:, None] + plain.fixed).ravel()
        self.mould = None if plain.mould is None else np.tile(plain.mould, slopes.size)
        self.band = None if plain.band is None else np.tile(plain.band, slopes.size)
        self.per_mould = plain.per_mould

    @cached_property
    def cheapest(self) -> Floats:
        return np.asarray(self._plain.cheapest + self._labour.min(axis=0))

    @cached_property
    def dearest(self) -> Floats:
        return np.asarray(self._plain.dearest + self._labour.max(axis=0))

    def columns(self, candidates: Ints) -> Floats:
        line, plain = np.divmod(candidates, self._plain.fixed.size)
        return np.asarray(self._plain.columns(plain) + self._labour[line])

    def further_gains(self, higher: Floats, lower: Floats, rows: Ints) -> Floats:
        lines = self._labour[:, rows]
        return np.concatenate(
            [self._plain.further_gains(higher - a, lower - a, rows) for a in lines]
        )

    def price(self, multipliers: Floats, rows: Ints | None = None) -> tuple[Floats, Coverage]:
        labour = self._labour if rows is None else self._labour[:, rows]
        priced = (self._plain.price(multipliers - line, rows) for line in labour)
        gains, covers = zip(*priced, strict=True)

        def cover(opened: Floats) -> Floats:
            parts = opened.reshape(len(covers), -1)
            return np.asarray(sum(c(part) for c, part in zip(covers, parts, strict=True)))

        return np.concatenate(gains), cover
