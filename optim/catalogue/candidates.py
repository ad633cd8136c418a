"""The candidate types of a catalogue, as the families and levels of ``NestedCosts``.

A family is a length and depth limit, whose levels are the demanded loads (a *corner* of the
demand); or a concrete and outline, whose levels are the members' *needs*: what each costs alone in
it. Every real type has a candidate that serves the same members at no higher price, because a type
costs at least what its dearest member would alone, and values that are merged to save work are
priced at their lowest. The optimum over candidates is thus a lower bound on real catalogues. The
real types are designed afterwards (``grouping``) for the groups of members that it forms.
"""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from optim.catalogue import in_parts
from optim.catalogue.binning import Bins, binned
from optim.catalogue.listed.sections import Sections, undominated_sections
from optim.catalogue.load_cases import LOADS, at_length
from optim.catalogue.load_steps import CHECKS, STEPS, stepped_prices
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.location.nested_costs import NestedCosts
from optim.catalogue.outlines import outline_prices, sliced
from optim.catalogue.task import Task, has_loads, is_loaded, states_forces
from optim.model import Demand, Floats, Ints
from optim.model.searching import Searcher

FULL_SIZE, QUICK_SIZE = 30_000_000, 1_500_000
"""Pairs of family and member, at most."""

_MOULD_SIZE = 2_500_000
_DOMINANCE_WORK = 300_000_000
_LONGER_PARTS = 4  # steps are found in rounds, each of which has a cost of its own
_SECTION_CHECKS = 40  # that are worth making, for each design of the budget
_SIGNS = {"load": 1, "span": 1, "dead": 1, "side_load": 1, "max_depth": -1}
_SHARES = {"load": 1.0, "span": 1.7, "dead": 0.6, "side_load": 0.3, "max_depth": 0.1}


@dataclass(frozen=True)
class Candidates:
    """The arrays of ``NestedCosts``, before any fixed costs are known."""

    prices: Floats
    rank: Ints
    weight: Floats
    mould: Ints | None = None  # by family

    def matrix(self, per_type: float = 0.0, per_mould: float = 0.0) -> NestedCosts:
        """The cost matrix, with these fixed costs."""
        nested = NestedCosts(self.prices, self.rank, self.weight, per_type)
        return nested if self.mould is None else nested.with_moulds(self.mould, per_mould)


class CandidateGenerator:
    """Builds a task's candidates at any size, and keeps the designs that they share."""

    def __init__(self, task: Task) -> None:
        self.task = task
        self._made: dict[tuple[object, ...], Candidates] = {}

    def __getstate__(self) -> dict[str, object]:
        """A copy goes without the largest candidates, which only the solve itself needs."""
        small = {key: made for key, made in self._made.items() if made.rank.size <= _MOULD_SIZE}
        return vars(self) | {"_made": small}

    @cached_property
    def _sliced(self) -> Searcher:
        return sliced(self.task.designer, self.task.members)

    @cached_property
    def listed(self) -> Sections | None:
        """The real sections, if the designer can list them and a longer piece carries no more."""
        task, members = self.task, self.task.members
        if not task.cut and not states_forces(members).all() and np.ptp(members.span):
            return None
        return undominated_sections(task)

    @property
    def by_section(self) -> bool:
        """Whether to choose among ``listed``: stated actions vary apart, as loads seldom do.

        Two members can be grouped in only two ways, which is not worth the listing.
        """
        members = self.task.members
        return len(members) > 2 and not is_loaded(members) and self.listed is not None

    def quick(self) -> CostMatrix:
        """A matrix without fixed costs, for quick solves."""
        return (
            self.listed.costs if self.by_section and self.listed else self.make(QUICK_SIZE).matrix()
        )

    def prepare(self, *sizes: int) -> None:
        """Make the tables that several solves will share, before the generator is copied."""
        for size in () if self.by_section else sizes:
            self.make(size)

    @cached_property
    def by_corner(self) -> bool:
        """Whether candidates are lengths with loads, and not outlines with steel.

        Such a candidate is priced exactly if one member's loads cover all the others'. Where
        members differ in several loads, outlines give closer prices, if they can be afforded.
        """
        members = self.task.members
        if self.task.cut or not has_loads(members) or members.width.any():
            return False
        several = sum(np.ptp(getattr(members, key)) > 0 for key in LOADS) > 1
        return not (several and (np.ptp(members.span) == 0 or self._longer is not None))

    @cached_property
    def _longer(self) -> tuple[Ints, Ints, Demand] | None:
        """Each member at each greater demanded length: which length, which member and the load
        cases. None if there are none, or too many to price in every outline."""
        task, members = self.task, self.task.members
        spans = members.worst(members.span)
        lengths = np.unique(spans)
        if task.cut or lengths.size * spans.size > task.budget * 4:
            return None
        length, member = np.nonzero(lengths[:, None] > spans)
        if not member.size:
            return None
        cases, choices = at_length(members.take(member), lengths[length]), self._sliced.choices
        work = cases.distinct()[0].size * len(choices.outlines) * len(choices.concretes)
        return (
            (length, member, cases) if work <= in_parts.PRICES_IN_A_DESIGN * task.budget else None
        )

    def make(self, size: int, moulds: bool = False, safe: bool = False) -> Candidates:
        """Candidates within ``size``; by mould if asked and if they then fit.

        ``safe`` prices merged corners at their dearest, so each can be made; it gives no bound.
        """
        if self.by_corner:
            bins = self._bins(size)
            moulds = moulds and self._moulds_fit(bins)
            key: tuple[object, ...] = (*map(len, bins.values()), moulds, safe)
            if key not in self._made:
                self._made[key] = self._corners(bins, moulds, safe)
            return self._made[key]
        return self._sections(size // 5, moulds)

    def _bins(self, size: int) -> dict[str, Bins]:
        task, count = self.task, len(self.task.members)
        values = {key: sign * getattr(task.members, key) for key, sign in _SIGNS.items()}
        most = {key: np.unique(value).size for key, value in values.items()}
        # Merging costs a designer that is not monotone most of its checks, so it is put off.
        allowed = task.budget * (2 if task.designer.monotone or not task.effort.thorough else 10)
        while True:
            families = most["span"] * most["max_depth"]
            cases = min(prod(most[key] for key in LOADS), count)
            many = families * self._designs_for(cases, most) > min(allowed, size // 20)
            if not many and (families * count <= size or families == 1):
                spent = task.metres * task.members.span
                return {key: binned(value, most[key], spent) for key, value in values.items()}
            open_keys = [key for key in most if most[key] > 1 and (many or key not in LOADS)]
            allowed = 2 * task.budget
            key = max(open_keys, key=lambda key: most[key] / _SHARES[key])
            most[key] = most[key] * 15 // 16

    def _designs_for(self, cases: int, most: dict[str, int]) -> float:
        """About how many designs it takes to price so many sets of loads at one length."""
        if not self.task.designer.stepped:
            return cases
        lines = most["dead"] * most["side_load"]
        return min(cases, lines * STEPS + cases * CHECKS)

    def _moulds_fit(self, bins: dict[str, Bins]) -> bool:
        count = len(self.task.members)
        families = len(bins["span"]) * len(bins["max_depth"]) * len(self._sliced.choices.outlines)
        cases = min(prod(len(bins[key]) for key in LOADS), count)
        return families * cases <= 4 * self.task.budget and families * count <= _MOULD_SIZE

    def _corners(self, bins: dict[str, Bins], moulds: bool, safe: bool) -> Candidates:
        """A family for each length and depth limit; a level for each set of loads that is demanded.

        Levels ascend by what those loads alone cost in the family. A type costs no less than that
        for any of its members.
        """
        task, designer = self.task, self._sliced if moulds else self.task.designer
        if not (safe or all(each.exact for each in bins.values())):
            designer = designer.relaxed()
        ends = {key: _SIGNS[key] * (b.high if safe else b.low) for key, b in bins.items()}
        label = np.ravel_multi_index([bins[k].of for k in LOADS], [len(bins[k]) for k in LOADS])
        _, one, case_of = np.unique(label, return_index=True, return_inverse=True)
        length, limit = np.indices((len(bins["span"]), len(bins["max_depth"]))).reshape(2, -1, 1)
        loads = {key: ends[key][bins[key].of[one]] for key in LOADS}
        corners = Demand.of(ends["span"][length], None, max_depth=ends["max_depth"][limit], **loads)
        workers = task.effort.workers
        table: Floats
        if moulds:
            table = in_parts.prices(workers, outline_prices, designer, corners).T * corners.span
        elif designer.stepped:
            counts = {key: len(each) for key, each in bins.items()}
            share = self._designs_for(one.size, counts) / one.size
            each = share / _LONGER_PARTS
            table = in_parts.prices(workers, stepped_prices, designer, corners, each)[None]
            table *= corners.span
        else:
            table = (in_parts.designs(workers, designer, corners).price * corners.span)[None]
        prices, level = _sorted_levels(table.reshape(-1, one.size))
        rank = level[:, case_of].reshape(len(table), len(length), -1)
        rank[:, (bins["span"].of > length) | (bins["max_depth"].of > limit)] = prices.shape[1]
        mould = np.repeat(np.arange(len(table)), len(length)) if moulds else None
        return _useful(prices, rank.reshape(len(prices), -1), task.pieces, mould)

    @cached_property
    def _needs(self) -> Floats:
        """Each member's least price by (concrete, outline, member); concretes merge if many."""
        designer, members, workers = self._sliced, self.task.members, self.task.effort.workers
        if len(members) * len(designer.choices.outlines) * len(designer.choices.concretes) > 6e6:
            return in_parts.prices(workers, outline_prices, designer, members).T[None]
        return in_parts.prices(workers, in_parts.all_prices, designer, members).transpose(1, 2, 0)

    def _sections(self, size: int, moulds: bool) -> Candidates:
        """A family for each concrete and outline (and length); a level for each member's need.

        Under Antonov's functional a level's price is exact; whole bars can make a real type dearer.
        """
        if self._longer is not None:
            return self._sections_by_length(moulds)
        task, needs = self.task, self._needs
        count = len(task.members)
        spans = task.members.worst(task.members.span)
        lengths = 1 if task.cut else min(np.unique(spans).size, max(size // (40 * count), 20))
        if needs.size * lengths > size:
            needs = needs.min(axis=0, keepdims=True)
        together = -(-needs.size * lengths // size)
        moulds = moulds and together == 1 and needs.size * lengths <= _MOULD_SIZE
        key = (len(needs), together, lengths, moulds)
        if key in self._made:
            return self._made[key]
        needs = np.minimum.reduceat(needs, np.arange(0, needs.shape[1], together), axis=1)
        mould = np.tile(np.arange(needs.shape[1]), len(needs))
        needs = needs.reshape(-1, count)
        if not moulds:
            needs = _undominated(needs)
        prices, rank = _price_levels(needs, max(size // (4 * lengths * len(needs)), 50))
        if not task.cut:
            bins = binned(spans, lengths)
            served = bins.of <= np.arange(len(bins))[:, None, None]
            rank = np.where(served, rank, rank.dtype.type(prices.shape[1])).reshape(-1, count)
            prices = (bins.low[:, None, None] * prices).reshape(len(rank), -1)
            mould = np.tile(mould, len(bins))
        weight = task.metres if task.cut else task.pieces
        self._made[key] = _useful(prices, rank, weight, mould if moulds else None)
        return self._made[key]

    @cached_property
    def _needs_by_length(self) -> Floats:
        """One piece's least price by (length, concrete, outline, member); inf if too short."""
        assert self._longer is not None
        (length, member, cases), members = self._longer, self.task.members
        spans = members.worst(members.span)
        lengths = np.unique(spans)[:, None, None, None]
        needs = np.where(spans <= lengths, self._needs, np.inf)
        one, same = cases.distinct()
        workers = self.task.effort.workers
        longer = in_parts.prices(workers, in_parts.all_prices, self._sliced, cases.take(one))[same]
        needs[length, :, :, member] = np.maximum(needs[length, :, :, member], longer)
        return np.asarray(needs * lengths)

    def _sections_by_length(self, moulds: bool) -> Candidates:
        """As ``_sections``, with each member's need taken at the family's length."""
        needs = self._needs_by_length
        moulds = moulds and needs.size <= _MOULD_SIZE
        if (moulds,) not in self._made:
            mould = np.tile(np.arange(needs.shape[2]), needs.shape[0] * needs.shape[1])
            needs = needs.reshape(len(needs), -1, needs.shape[-1])
            needs = np.vstack([at if moulds else _undominated(at) for at in needs])
            levels = _price_levels(needs, needs.shape[1])
            self._made[moulds,] = _useful(*levels, self.task.pieces, mould if moulds else None)
        return self._made[moulds,]


def real_sections(task: Task) -> Candidates | None:
    """A family for each real section (and length), if the designer can list them in good time.

    Unlike an outline's level, a section serves only the members that it passes for. That matters
    where the section that a long member needs fails a short one.
    """
    members, count = task.members, len(task.members)
    spans = members.worst(members.span)
    lengths = np.array([np.inf]) if task.cut else np.unique(spans)
    most = _SECTION_CHECKS * task.budget
    if lengths.size * count > most // 20:
        return None
    length, member = np.nonzero(lengths[:, None] >= spans)
    cases = task.as_made(members.take(member), lengths[length])
    if (listed := task.designer.section_prices(cases, most)) is None:
        return None
    needs: Floats = np.full((lengths.size, len(listed[0]), count), np.inf)
    needs[length, :, member] = (listed[0] * (1 if task.cut else lengths[length])).T
    needs, mould = needs.reshape(-1, count), np.tile(listed[1], lengths.size)
    kept = np.isfinite(needs).any(axis=1)
    needs, mould = needs[kept], np.unique(mould[kept], return_inverse=True)[1]
    groups = mould if task.factory.per_mould else 0 * mould
    parts = [_undominated(needs[groups == k]) for k in range(groups.max() + 1)]
    mould = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    levels = _price_levels(np.vstack(parts), count)
    weight = task.metres if task.cut else task.pieces
    return _useful(*levels, weight, mould if task.factory.per_mould else None)


def nested(needs: Floats, weight: Floats) -> tuple[NestedCosts, Floats]:
    """The matrix in which each of these (families, members) is a level; and the levels' prices."""
    prices, rank = _sorted_levels(needs)
    return NestedCosts(np.maximum(prices, 1e-12), rank, weight), prices


def _sorted_levels(table: Floats) -> tuple[Floats, Ints]:
    """Each row's distinct values in ascending order, then inf; and every entry's place in them."""
    order = np.argsort(table, axis=1, kind="stable")
    ascending = np.take_along_axis(table, order, axis=1)
    place = np.zeros(table.shape, dtype=np.min_scalar_type(-table.shape[1] - 1))
    np.cumsum(ascending[:, 1:] > ascending[:, :-1], axis=1, out=place[:, 1:])
    prices, level = np.full((len(table), place.max() + 1), np.inf), np.empty_like(place)
    np.put_along_axis(prices, place, ascending, axis=1)
    np.put_along_axis(level, order, place, axis=1)
    return prices, level


def _undominated(needs: Floats) -> Floats:
    """Raise each need to its family's next level that no other family serves more cheaply."""
    families = np.arange(len(needs))
    rivals = families[:: needs.size * len(needs) // _DOMINANCE_WORK + 1]
    by_member, raised = np.ascontiguousarray(needs[rivals].T), []
    for family, own in enumerate(needs):
        order = np.argsort(own, kind="stable")[: np.isfinite(own).sum()]
        levels = np.unique(own[order])
        last = np.searchsorted(own[order], levels, side="right") - 1
        asked = np.maximum.accumulate(by_member[order], axis=0)[last]
        beaten = (asked < levels[:, None]) | ((asked == levels[:, None]) & (rivals < family))
        if (kept := levels[~beaten.any(axis=1)]).size:
            raised.append(np.append(kept, np.inf)[np.searchsorted(kept, own)])
    return np.array(raised) if raised else needs


def _price_levels(needs: Floats, most: int) -> tuple[Floats, Ints]:
    """Each family's distinct needs as ascending levels, and each member's level."""
    binnings = [binned(row[np.isfinite(row)], most) for row in needs]
    levels = max(map(len, binnings))
    prices = np.full((len(needs), levels), np.inf)
    rank = np.full(needs.shape, levels, dtype=np.min_scalar_type(-levels - 1))
    for family, bins in enumerate(binnings):
        prices[family, : len(bins)] = bins.low
        rank[family, np.isfinite(needs[family])] = bins.of
    return prices, rank


def _useful(prices: Floats, rank: Ints, weight: Floats, mould: Ints | None) -> Candidates:
    """Without the families that serve nobody."""
    first = rank.min(axis=1)
    keep = first < np.isfinite(prices).sum(axis=1)
    if not keep.all() and keep.any():
        prices, rank = prices[keep], rank[keep]
        mould = None if mould is None else np.unique(mould[keep], return_inverse=True)[1]
    return Candidates(np.maximum(prices, 1e-12), rank, weight, mould)
