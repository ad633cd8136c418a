"""A cost matrix of candidates that each have several capacities, such as three resistances.

A candidate serves the members of whose needs none is above its capacity. Each family of candidates
has its own measure of the needs. There are too many pairs to store, so the solver sifts them.
"""

from functools import cached_property
from itertools import pairwise

import numpy as np

from optim.catalogue.location.cost_matrix import CostMatrix, Coverage, bands
from optim.model import Bools, Floats, Ints

_AT_ONCE = 48  # candidates of neighbouring prices, which gain from about the same members
_MERGED = 8000  # members of one family, beyond which those that are alike are priced as one
_PAIRS = 20_000  # or more of them, if members are few


class CapacityCosts(CostMatrix):
    """Candidate j costs ``weight[i] * prices[j]`` for member i.

    ``needs`` is (families, needs, members) and ``capacities`` (needs, candidates). ``least`` is
    (families, members), and no candidate of the family that serves the member has a lower price.
    Candidates ascend by ``family``, and then by price.
    """

    def __init__(
        self,
        needs: Floats | Ints,
        least: Floats,
        family: Ints,
        capacities: Floats | Ints,
        prices: Floats,
        weight: Floats,
    ) -> None:
        self._needs, self._least, self._weight = needs, least, weight
        self._family, self._capacities, self._prices = family, capacities, prices
        self.members, self.fixed = weight.size, np.zeros(prices.size)
        self.work = weight.size * prices.size // 16
        self.band = bands(np.maximum(prices, 1e-300))

    @cached_property
    def cheapest(self) -> Floats:
        return np.asarray(self._least.min(axis=0) * self._weight)

    @cached_property
    def dearest(self) -> Floats:
        return np.asarray(self._prices.max() * self._weight)

    def _serves(self, needs: Floats | Ints, candidates: Ints | slice) -> Bools:
        capacities = self._capacities[:, candidates, None]
        served = needs[0] <= capacities[0]
        for need, capacity in zip(needs[1:], capacities[1:], strict=True):
            served &= need <= capacity
        return np.asarray(served)

    def columns(self, candidates: Ints) -> Floats:
        served = self._serves(
            self._needs.transpose(1, 0, 2)[:, self._family[candidates]], candidates
        )
        return np.where(served, self._prices[candidates, None] * self._weight, np.inf)

    def summed(self, candidates: Ints, group: Ints) -> tuple[Floats, Floats]:
        order = np.argsort(group, kind="stable")
        first = np.flatnonzero(np.diff(group[order], prepend=-1))
        needs, weight = self._needs.take(order, axis=2), self._weight[order].astype(np.float32)
        each = (self._serves(needs[self._family[j]], slice(j, j + 1))[0] for j in candidates)
        served = np.array([np.add.reduceat(own * weight, first) for own in each], dtype=float)
        return served * self._prices[candidates, None], served * self._prices.max()

    def price(self, multipliers: Floats, rows: Ints | None = None) -> tuple[Floats, Coverage]:
        rows = np.arange(self.members) if rows is None else rows
        units, gains = multipliers / self._weight[rows], np.zeros(self._prices.size)
        edges = np.searchsorted(self._family, np.arange(len(self._needs) + 1))
        for family, (first, end) in enumerate(pairwise(edges)):
            unit = units[self.mould[first] if self.mould is not None and len(units) > 1 else 0]
            near: Ints = np.flatnonzero(self._least[family, rows] < unit)
            unit, near = unit[near], rows[near]
            needs, weight = self._needs[family], self._weight[near]
            if near.size > _MERGED and needs.dtype == np.uint8 and len(needs) <= 4:
                one, unit, weight = _alike(needs[:, near], unit, weight)
                near = near[one]
            least, needs = self._least[family, near], needs[:, near]
            terms = np.column_stack([unit * weight, weight])
            step = max(_AT_ONCE, _PAIRS // max(near.size, 1))
            for start in range(first, end if near.size else first, step):
                prices = self._prices[some := slice(start, min(start + step, end))]
                if (k := np.flatnonzero((least <= prices[-1]) & (unit > prices[0]))).size:
                    gain = self._serves(needs.take(k, 1), some)
                    under = np.searchsorted(prices, unit[k]).astype(np.int16)
                    gain &= np.arange(prices.size, dtype=np.int16)[:, None] < under
                    paid, weight = (gain.astype(float) @ terms[k]).T
                    gains[some] = paid - weight * prices
        return gains, _no_coverage


def _alike(needs: Floats | Ints, unit: Floats, weight: Floats) -> tuple[Ints, Floats, Floats]:
    """One of each set of members that have the same needs and nearly the same ``unit`` price; the
    greatest such price, so that no gain is understated; and their weight together."""
    key = unit.astype(np.float32).view(np.uint32).astype(np.uint64) >> np.uint64(4)
    for need in needs:
        key = key << np.uint64(8) | need
    order = np.argsort(key)
    first = np.flatnonzero(np.append(True, np.diff(key[order]) > 0))
    each = np.maximum.reduceat(unit[order], first), np.add.reduceat(weight[order], first)
    return order[first], *each


def _no_coverage(opened: Floats) -> Floats:
    raise NotImplementedError("a matrix with bands is sifted, and only its parts are covered")
