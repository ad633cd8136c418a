"""The casts of one lot: how many of each pattern, and which pieces lie in each.

Pieces that the same patterns serve are first taken as a fluid. HiGHS then chooses whole casts of
each pattern, shares of each group of pieces, and the profiles that are set up. A cast holds at most
the greatest sum of lengths that can be reached, and the pieces that only some patterns serve need
enough whole casts of those. That model's dual bound holds for any plan. The pieces are packed into
its casts; where they overflow, it is solved again with less room. A small lot is solved exactly.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import scipy

from optim.catalogue.location.proof import small_milp, sums
from optim.catalogue.production.packing import Fill, fullest, in_units, longest_first
from optim.model import Bools, Floats, Ints

_PROVING = {"mip_rel_gap": 1e-9, "node_limit": 2000}
_THOROUGH = {"mip_rel_gap": 4e-4, "node_limit": 100}
_QUICK = {"mip_rel_gap": 3e-3, "node_limit": 5}
_GAP = 3e-4  # of a packing above its fluid, that is not worth another try
_FEW_ITEMS = 12  # that are not merged into groups
_EXACT = 260  # pairs of possible cast and item
_TRIES = 4


@dataclass(frozen=True)
class Lot:
    """An item is so many equal pieces. Items descend in length."""

    lengths: Floats  # m, each with its kerf
    counts: Ints
    costs: Floats  # (patterns, items): one piece, without its strand; inf where it does not serve
    per_cast: Floats  # by pattern: with its strand, and the concrete at the bed's ends
    profile: Ints  # by pattern
    changeover: float
    room: float  # m, of the bed

    def only(self, patterns: Ints) -> Lot:
        """With these patterns, in that order."""
        own = self.costs[patterns], self.per_cast[patterns], self.profile[patterns]
        return replace(self, costs=own[0], per_cast=own[1], profile=own[2])

    def total(self, pattern: Ints, pieces: Ints) -> float:
        """Of casts in these patterns, with (casts, items) pieces."""
        own = np.where(pieces > 0, self.costs[pattern], 0) * pieces
        changes = np.unique(self.profile[pattern]).size
        return float(own.sum() + self.per_cast[pattern].sum() + changes * self.changeover)


@dataclass(frozen=True)
class LotPlan:
    """Each cast's pattern and pieces."""

    pattern: Ints
    pieces: Ints  # (casts, items)
    total: float
    bound: float = -np.inf


def undominated(costs: Floats, per_cast: Floats, profile: Ints) -> Ints:
    """The patterns that serve something, unless another of the profile is never dearer."""
    kept, served = list[int](), np.isfinite(costs)
    order = np.lexsort((np.where(served, costs, 0).sum(axis=1), -served.sum(axis=1), per_cast))
    for pattern in order[served[order].any(axis=1)].tolist():
        rivals = [k for k in kept if profile[k] == profile[pattern]]
        if not (costs[rivals] <= costs[pattern] * (1 + 1e-12)).all(axis=1).any():
            kept.append(pattern)
    return np.array(sorted(kept), dtype=int)


def planned(whole: Lot, thorough: bool = True) -> LotPlan:
    """The best plan found, with a bound on any. Some pattern must serve each item."""
    kept = undominated(whole.costs, whole.per_cast, whole.profile)
    lot = whole.only(kept)
    lengths, room, _ = in_units(lot.lengths, lot.room)
    fluid, best, bound = _Fluid(lot, thorough), None, -np.inf
    holds = _holds(lot)
    for attempt in range(_TRIES if thorough else 2):
        casts, shares, fluid_cost, proven = fluid.solved(holds)
        bound = bound if attempt else proven
        for fill in (longest_first, fullest):
            plan, held = _packed(lot, lengths, room, casts, shares > 1e-9, fill)
            best = plan if best is None or plan.total < best.total else best
            if best.total <= fluid_cost * (1 + _GAP):
                break
        assert best
        short = (held < shares @ (lot.counts * lot.lengths) - 1e-9) & (casts > 0)
        if best.total <= fluid_cost * (1 + _GAP) or not short.any() or kept.size == 1:
            break
        holds = np.where(short, np.minimum(holds, held / np.maximum(casts, 1)) * (1 - 1e-6), holds)
        holds = np.maximum(holds, np.where(np.isfinite(lot.costs), lot.lengths, 0).max(axis=1))
    assert best
    if thorough and best.total > bound * (1 + 1e-9):
        best, bound = _exactly(lot, best, bound)
    return replace(best, pattern=kept[best.pattern], bound=min(bound, best.total))


def least(whole: Lot) -> float:
    """A bound on any plan, without looking for one."""
    lot = whole.only(undominated(whole.costs, whole.per_cast, whole.profile))
    return _Fluid(lot, False).solved(_holds(lot))[3]


def _holds(lot: Lot) -> Floats:
    """The greatest length of pieces and kerfs in a cast of each pattern."""
    lengths, room, unit = in_units(lot.lengths, lot.room)
    if not unit:
        return np.full(lot.per_cast.size, lot.room)
    fills = (fullest(room, lengths, lot.counts * serves) for serves in np.isfinite(lot.costs))
    return np.array([unit * (taken @ lengths) for taken in fills])


def unmixed(lot: Lot, pattern_of: Ints) -> LotPlan:
    """With each item in its own pattern, and none upgraded."""
    lengths, room, _ = in_units(lot.lengths, lot.room)
    patterns, casts = list[int](), list[Ints]()
    for pattern in np.unique(pattern_of).tolist():
        counts, ways = lot.counts * (pattern_of == pattern), list[list[Ints]]()
        for fill in (longest_first, fullest):
            if not ways or len(ways[0]) > -(-(counts @ lengths) // room):
                ways.append([])
                left = counts.copy()
                while left.any():
                    ways[-1].append(fill(room, lengths, left))
                    left -= ways[-1][-1]
        casts += ways[int(len(ways[-1]) < len(ways[0]))]
        patterns += [pattern] * (len(casts) - len(patterns))
    made = np.array(patterns), np.array(casts)
    return LotPlan(*made, lot.total(*made))


class _Fluid:
    """The lot with its items in groups, which may be divided freely among the patterns."""

    def __init__(self, lot: Lot, thorough: bool) -> None:
        rates, self._lot = lot.costs / lot.lengths, lot
        few = lot.lengths.size <= _FEW_ITEMS
        self._options = _PROVING if few else _THOROUGH if thorough else _QUICK
        steps = np.round(np.log(np.clip(rates / rates.min(axis=0), 1, 1e9)) / 0.002)
        self._group: Ints = np.arange(lot.lengths.size)
        if not few:
            self._group = np.unique(steps, axis=1, return_inverse=True)[1].ravel()
        metres, own = lot.counts * lot.lengths, rates.min(axis=0)
        self._metres: Floats = np.bincount(self._group, metres).astype(float)
        self._least = float(own @ metres)
        extra = np.full((self._metres.size, len(rates)), np.inf)
        np.minimum.at(extra, self._group, (rates - own).T)
        self._extra = extra.T * self._metres

    def solved(self, holds: Floats) -> tuple[Ints, Floats, float, float]:
        """Casts of each pattern, its share of each item, the cost, and a bound on that."""
        lot, serves = self._lot, np.isfinite(self._extra)
        sets = np.unique(serves, axis=1).T
        within = ~(serves.T[None] & ~sets[:, None]).any(axis=2)
        needed = np.ceil(within @ self._metres / (sets * holds).max(axis=1) - 1e-9)
        if len(holds) == 1:
            total = float(needed[0] * lot.per_cast[0] + lot.changeover + self._least)
            return needed.astype(int), np.ones((1, self._group.size)), total, total
        model = replace(lot, lengths=self._metres, counts=np.ones(serves.shape[1], dtype=int))
        found = _solved(
            replace(model, costs=self._extra), holds, sets, needed, self._least, self._options
        )
        if found is None:  # no solution within the nodes: the packing then opens its own casts
            return np.zeros(len(holds), dtype=int), 0 * lot.lengths * holds[:, None], 0.0, -np.inf
        casts, shares, total, bound = found
        return casts, shares[:, self._group], total, bound


def _solved(
    lot: Lot,
    holds: Floats,
    sets: Bools,
    needed: Floats,
    constant: float,
    options: dict[str, float],
    whole: bool = False,
) -> tuple[Ints, Floats, float, float] | None:
    """Over (pairs, patterns, profiles). Each of the ``sets`` of patterns has at least ``needed``
    casts. With ``whole``, pieces are not divided, and a pattern stands for one cast."""
    pattern, item = np.nonzero(np.isfinite(lot.costs))
    count, items = lot.costs.shape
    profile = np.unique(lot.profile, return_inverse=True)[1]
    uses, use = np.unique(profile[pattern] * items + item, return_inverse=True)
    set_up = sums(uses // items, profile.max() + 1).T.multiply(lot.counts[uses % items, None])
    rows = [
        [sums(item, items), None, None],
        [sums(pattern, count).multiply(lot.lengths[item]), -scipy.sparse.diags(holds), None],
        [sums(use, uses.size), None, -set_up],
        [None, -scipy.sparse.csr_array(1.0 * sets), None],
    ]
    high = np.concatenate([lot.counts, np.zeros(count + uses.size), -needed])
    opening = np.append(lot.per_cast, np.full(profile.max() + 1, lot.changeover))
    low = np.concatenate([lot.counts, np.full(high.size - items, -np.inf)])
    costs = np.concatenate([lot.costs[pattern, item], opening, [constant]])
    most = np.concatenate([lot.counts[item], np.ones(opening.size + 1)])
    most[item.size : item.size + count] = 1 if whole else np.inf
    fixed = scipy.sparse.csr_array((high.size, 1))  # a variable held at 1 carries the constant
    found = small_milp(
        costs * (scale := 1e6 / (constant + costs.max() + 1e-300)),
        (scipy.sparse.hstack([scipy.sparse.bmat(rows), fixed]), low, high),
        (np.arange(costs.size) >= item.size) | whole,
        (1.0 * (np.arange(costs.size) == costs.size - 1), most),
        options,
    )
    if found.x is None:
        return None
    shares = np.zeros(lot.costs.shape)
    shares[pattern, item] = found.x[: item.size]
    bound = -np.inf if found.mip_dual_bound is None else found.mip_dual_bound
    casts = np.rint(found.x[item.size : item.size + count]).astype(int)
    return casts, shares, found.fun / scale, bound / scale


def _packed(
    lot: Lot, lengths: Ints, room: int, casts: Ints, home: Bools, fill: Fill
) -> tuple[LotPlan, Floats]:
    """Fill so many casts of each pattern, the weakest first; and the metres that each took.

    A cast takes first what no later one can, then what is at ``home`` in it, then anything that
    costs no more there. What is left over gets further casts.
    """
    serves, left = np.isfinite(lot.costs), lot.counts.copy()
    order = np.argsort(serves @ (lot.counts * lot.lengths), kind="stable")
    order, made, held = order[casts[order] > 0], [], np.zeros(casts.size)
    for place, pattern in enumerate(order.tolist()):
        later = order[place + 1 :]
        elsewhere = lot.costs[later].min(axis=0, initial=np.inf)
        turns = [np.isinf(elsewhere), ~home[later].any(axis=0), home[pattern]]
        turns.append(lot.costs[pattern] <= elsewhere * (1 + 1e-12))
        for _ in range(casts[pattern]):
            pieces = np.zeros_like(left)
            for turn in turns:
                if (waiting := (left - pieces) * (turn & serves[pattern])).any():
                    pieces += fill(room - int(pieces @ lengths), lengths, waiting)
            left, held[pattern] = left - pieces, held[pattern] + pieces @ lot.lengths
            made += [(pattern, pieces)] if pieces.any() else []
    while left.any():
        pattern = int(np.lexsort((lot.per_cast, -(serves @ (left * lengths))))[0])
        made.append((pattern, fill(room, lengths, left * serves[pattern])))
        left = left - made[-1][1]
    pattern_of, pieces = (np.array(each) for each in zip(*made, strict=True))
    return _cheapest_patterns(lot, pattern_of, pieces), held


def cast_costs(lot: Lot, pieces: Ints) -> Floats:
    """What each of these casts would cost in each pattern, by (cast, pattern)."""
    serves = np.isfinite(lot.costs)
    costs = pieces @ np.where(serves, lot.costs, 0).T + lot.per_cast
    return np.where(1.0 * pieces @ ~serves.T > 0, np.inf, costs)


def _cheapest_patterns(lot: Lot, pattern: Ints, pieces: Ints) -> LotPlan:
    """Each cast takes the cheapest pattern for its pieces, in a profile that is set up anyway."""
    others = np.where(np.isin(lot.profile, lot.profile[pattern]), 0, np.inf)
    pattern = (cast_costs(lot, pieces) + others).argmin(axis=1)
    return LotPlan(pattern, pieces, lot.total(pattern, pieces))


def _exactly(lot: Lot, best: LotPlan, bound: float) -> tuple[LotPlan, float]:
    """With a variable for each item in each possible cast, where those are few.

    Two casts of one pattern that would fit in one are better as one, which limits their number.
    """
    serves = np.isfinite(lot.costs)
    metres = serves @ (lot.counts * lot.lengths)
    most = np.minimum(serves @ lot.counts, np.maximum(2 * metres // lot.room, 1)).astype(int)
    if most @ serves.sum(axis=1) > _EXACT:
        return best, bound
    pattern = np.repeat(np.arange(most.size), most)
    each, none = lot.only(pattern), np.zeros((1, pattern.size), dtype=bool)
    found = _solved(
        each, np.full(pattern.size, lot.room + 1e-9), none, np.zeros(1), 0.0, _PROVING, True
    )
    if found is None:
        return best, bound
    pieces = np.rint(found[1]).astype(int)
    used = pieces.any(axis=1)
    plan = _cheapest_patterns(lot, pattern[used], pieces[used])
    fits = (pieces @ lot.lengths <= lot.room + 1e-9).all()
    return plan if fits and plan.total < best.total else best, max(bound, found[3])
