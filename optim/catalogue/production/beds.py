"""Casting beds: the plan of a catalogue's casts, and the catalogue that suits the beds.

Each lot is planned alone (``lot``). Two bounds hold for any catalogue. One lets each lot use every
pattern on offer. The other adds the least that each piece wastes to the bound on the direct cost.
The casts of those free plans also suggest catalogues: with each cast as a customer and each pattern
as a facility, choosing K patterns is a facility-location problem.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from optim.catalogue.grouping import serving_costs, with_cases
from optim.catalogue.location.cost_matrix import DenseCosts
from optim.catalogue.location.solver import solve
from optim.catalogue.order import Casts
from optim.catalogue.production import lot as lots
from optim.catalogue.production.costs import costed, running_costs
from optim.catalogue.production.lot import Lot, LotPlan
from optim.catalogue.production.producer import Chooser, Producer, by_size
from optim.catalogue.task import Catalogue, Task, mould_of
from optim.model import Demand, Designer, Designs, Floats, Ints
from optim.model.arrays import runs
from optim.model.equal import row_labels

_CHECKS = 80  # of pattern and member that are worth making, for each design of the budget
_PAIRS = 400_000  # of type and member that are checked for upgrades, at most
_FEW = 4  # lots, which are planned for two catalogues at each point of the curve
_PARTS = 8  # into which the lots are shared out
_CLOSE, _WIDE = 1e-4, 0.004  # gaps


@dataclass(frozen=True)
class _Patterns:
    """What can be strung on a bed. Types that differ only in their links are one pattern."""

    per_cast: Floats
    concrete: Floats  # per m
    rates: Floats  # (patterns, members): per m of piece, without strand; inf where it fails
    profile: Ints

    def only(self, kept: Ints) -> "_Patterns":
        return _Patterns(*(values[kept] for values in vars(self).values()))


class BedProducer(Producer):
    """``concretes`` is whether the study limits them, so that a catalogue must keep to its own."""

    def __init__(self, task: Task, concretes: bool = False) -> None:
        super().__init__(task)
        assert task.factory.bed
        assert task.order
        self._bed, self._order, self._limited = task.factory.bed, task.order, concretes
        self._counts = task.order.counts(task.pieces)
        lines = np.flatnonzero(self._counts)
        lines = lines[np.argsort(self._order.lot[lines], kind="stable")]
        self._lots = np.split(lines, np.flatnonzero(np.diff(self._order.lot[lines])) + 1)

    def _patterns(self, designs: Designs, prices: Floats) -> _Patterns:
        """Each design as a pattern, with its ``prices`` per m for each member."""
        (strand, concrete), bed = running_costs(self.task.designer, designs), self._bed
        per_cast = strand * (bed.length + bed.tails) + concrete * bed.end_waste
        per_cast += self.task.factory.per_cast
        return _Patterns(per_cast, concrete, prices - strand[:, None], mould_of(designs))

    def _lot(self, patterns: _Patterns, lines: Ints, apart: Ints | None = None) -> tuple[Lot, Ints]:
        """The lot of these lines of the order, and each one's item. ``apart`` labels members."""
        length, member, bed = self._order.length[lines], self._order.member[lines], self._bed
        costs = patterns.rates[:, member] * length + patterns.concrete[:, None] * bed.kerf
        alike = patterns.rates[:, member] if apart is None else apart[None, member]
        kinds = np.unique(alike, axis=1, return_inverse=True)[1].ravel()
        _, one, item = np.unique(-length + 1j * kinds, return_index=True, return_inverse=True)
        counts = np.bincount(item, self._counts[lines]).astype(int)
        fixed = patterns.per_cast, patterns.profile, self.task.factory.changeover, bed.room
        return Lot(length[one] + bed.kerf, counts, costs[:, one], *fixed), item

    def _planned(self, given: Sequence[Lot], thorough: bool) -> list[LotPlan]:
        parts = np.array_split(np.arange(len(given)), min(len(given), _PARTS))
        work = [([given[k] for k in part], thorough) for part in parts]
        self.task.effort.clock.is_up()
        return [plan for own in self.task.effort.workers.map(_plans, work) for plan in own]

    def _catalogue(
        self, designs: Designs, prices: Floats, mixed: bool = True, thorough: bool = True
    ) -> tuple[Catalogue, Ints]:
        """The catalogue of those types that the plan uses, without their load cases; and which."""
        if self._bed.keep_profile:
            profile = mould_of(designs)
            prices = np.where(profile[:, None] == profile[prices.argmin(axis=0)], prices, np.inf)
        strung = row_labels([designs.detail["pattern"], designs.concrete], len(designs))
        each = self._patterns(designs, prices)
        kinds = [np.flatnonzero(strung == k) for k in range(strung.max() + 1)]
        type_in = np.array([own[prices[own].argmin(axis=0)] for own in kinds])
        patterns = each.only(np.array([own[0] for own in kinds]))
        patterns = replace(patterns, rates=np.take_along_axis(each.rates, type_in, axis=0))
        cheapest = prices.argmin(axis=0)
        given = [self._lot(patterns, lines, None if mixed else cheapest) for lines in self._lots]
        if mixed:
            plans = self._planned([lot for lot, _ in given], thorough and self.task.effort.thorough)
        else:
            plans = [lots.unmixed(lot, lot.costs.argmin(axis=0)) for lot, _ in given]
        parts, casts = [], 0
        for lines, (_, item), plan in zip(self._lots, given, plans, strict=True):
            cast, line, count = self._by_line(lines, item, plan)
            kind = type_in[plan.pattern[cast], self._order.member[line]]
            parts.append((cast + casts, line, kind, count))
            casts += plan.pattern.size
        cast, line, kind, count = map(np.concatenate, zip(*parts, strict=True))
        used = np.unique(kind)
        if np.isinf(prices[used].min(axis=0)).any():  # some member's quantity was rounded to none
            used = np.union1d(used, cheapest)
        made = Casts(cast, line, np.searchsorted(used, kind), count)
        lengths, type_of = Demand.of(np.ones(used.size)), prices[used].argmin(axis=0)
        catalogue = Catalogue(lengths, designs.take(used), type_of, np.nan, casts=made)
        return costed(self.task, catalogue), used

    def _by_line(self, lines: Ints, item: Ints, plan: LotPlan) -> tuple[Ints, Ints, Ints]:
        """Cast, line of the order, and count. An item's pieces go to its lines in their order."""
        of_item, cast = np.nonzero(plan.pieces.T)
        casts = np.repeat(cast, plan.pieces[cast, of_item])
        lines = lines[np.argsort(item, kind="stable")]
        keys = casts * self._counts.size + lines[runs(self._counts[lines])[0]]
        pairs, count = np.unique(keys, return_counts=True)
        return *np.divmod(pairs, self._counts.size), count

    def _with_cases(self, catalogue: Catalogue) -> Catalogue:
        """With the load cases of all the members that are cast in each type."""
        assert catalogue.casts
        member = np.append(self._order.member[catalogue.casts.line], range(len(self.task.members)))
        kind = np.append(catalogue.casts.type_of, catalogue.type_of)
        return replace(catalogue, types=with_cases(self.task, *np.unique([member, kind], axis=1)))

    def as_given(self, catalogue: Catalogue) -> Catalogue:
        own = np.arange(len(catalogue.designs))[:, None] == catalogue.type_of
        prices = np.where(own, catalogue.designs.price[:, None], np.inf)
        made = self._catalogue(catalogue.designs, prices, mixed=False)[0]
        return replace(made, types=catalogue.types, grid=catalogue.grid)

    def made(self, catalogue: Catalogue, thorough: bool = True) -> Catalogue:
        if len(catalogue.designs) * len(self.task.members) > _PAIRS:
            return self.as_given(catalogue)
        costs = serving_costs(self.task, catalogue.types, catalogue.designs)
        made = self._catalogue(catalogue.designs, costs / self.task.length, True, thorough)[0]
        return replace(self._with_cases(made), grid=catalogue.grid)

    def among(self, types: Demand, designs: Designs, costs: Floats) -> tuple[Catalogue, Ints]:
        made, used = self._catalogue(designs, costs / self.task.length)
        return replace(made, types=types.take(used)), used

    @cached_property
    def _offered(self) -> tuple[Designs, _Patterns] | None:
        """Every pattern on offer that no other can replace; None if that takes too long."""
        task = self.task
        if not task.effort.thorough:
            return None
        parts = np.array_split(np.arange(count := len(task.members)), min(count // 100 + 1, _PARTS))
        most = _CHECKS * task.budget // len(parts)
        given = [(task.designer, task.members.take(part), most) for part in parts]
        listed = [own for own in task.effort.workers.map(_listed, given) if own]
        if len(listed) < len(parts):
            return None
        every = self._patterns(listed[0][0], np.hstack([prices for _, prices in listed]))
        rates = np.column_stack([every.rates, every.concrete])
        kept = lots.undominated(rates, every.per_cast, every.profile)
        kept = kept[np.isfinite(every.rates[kept]).any(axis=1)]
        return listed[0][0].take(kept), every.only(kept)

    @cached_property
    def _free(self) -> list[tuple[Lot, Ints, LotPlan]]:
        """Each lot with every pattern, its lines' items, and its plan."""
        if self._offered is None or np.isinf(self._offered[1].rates.min(axis=0)).any():
            return []
        given = [self._lot(self._offered[1], lines) for lines in self._lots]
        plans = self._planned([lot for lot, _ in given], True)
        return [(*own, plan) for own, plan in zip(given, plans, strict=True)]

    @cached_property
    def _least_waste(self) -> float:
        """No plan adds less to the direct cost of its pieces."""
        bed, factory, counts = self._bed, self.task.factory, self._counts
        length, changes = self._order.length, factory.changeover * len(self._lots)
        if not self._free or not self._offered:
            casts = (
                np.ceil(counts[k] @ (length[k] + bed.kerf) / bed.room - 1e-9) for k in self._lots
            )
            return float(factory.per_cast * sum(casts) + changes)
        # A pattern that was dropped wastes no less than the one that replaces it.
        designs, patterns = self._offered
        strand = running_costs(self.task.designer, designs)[0]
        waste = np.outer(patterns.per_cast / bed.room, length + bed.kerf) - np.outer(strand, length)
        waste += patterns.concrete[:, None] * bed.kerf
        waste[np.isinf(patterns.rates[:, self._order.member])] = np.inf
        return float(waste.min(axis=0) @ counts + changes)

    def bounds(self, guided: Floats) -> Floats:
        pieces, sizes = float(self._counts.sum()), np.arange(guided.size) + 1
        free = sum(plan.bound for *_, plan in self._free) if self._free else -np.inf
        least = free + self.task.factory.least_of(pieces, sizes)
        return np.asarray(np.maximum(guided + self._least_waste, least))

    def _suggested(self, limit: int | None, like: Catalogue) -> list[Catalogue]:
        """A type for each of the patterns in which the free plans' casts would cost least."""
        if not self._free or not self._offered:
            return []
        task, (designs, _) = self.task, self._offered
        costs = np.vstack([lots.cast_costs(lot, plan.pieces) for lot, _, plan in self._free])
        barred = self._limited & ~np.isin(designs.concrete, like.designs.concrete)
        plain = DenseCosts(costs, np.where(barred, np.inf, task.factory.per_type + 1e-9))
        mould = mould_of(designs) if task.factory.per_mould else None
        found = solve(plain.charged(0.0, mould, task.factory.per_mould), limit, task.effort)
        if np.isinf(found.total):
            return []
        pattern, pairs = costs[:, found.chosen].argmin(axis=1), []
        for lines, (_, item, plan) in zip(self._lots, self._free, strict=True):
            cast, line, _ = self._by_line(lines, item, plan)
            pairs.append(np.array([self._order.member[line], pattern[cast]]))
            pattern = pattern[plan.pattern.size :]
        member, kind = np.unique(np.hstack(pairs), axis=1)
        own, types = found.chosen[np.unique(kind)], np.unique(kind, return_inverse=True)[1]
        cases = with_cases(task, member, types)
        made = task.designer.completed(designs.take(own), cases)
        if not made.feasible.all() or np.unique(member).size < len(task.members):
            return []
        type_of = types[np.unique(member, return_index=True)[1]]
        return [Catalogue(cases, made, type_of, np.nan)]

    def best(self, choose: Chooser, free: float = 0) -> Catalogue:
        given = choose(self.task)
        bound = float(self.bounds(np.array([given.bound]))[0])
        found = [self.made(given)]
        limit = None if np.isinf(free) else int(free)
        if free and found[0].total > bound * (1 + 1e-9):
            found += map(self.made, self._suggested(limit, given))
        best = min(found, key=lambda c: c.total)
        worthwhile = self.task.factory.per_type or len(self._lots) <= _PARTS
        if free and worthwhile and best.total > bound * (1 + _WIDE):
            bound = max(bound, self._sharing_patterns(limit))
        return best.proven(bound)

    def _sharing_patterns(self, limit: int | None) -> float:
        """A bound that counts the patterns, with multipliers λ as in ``location.dual``.

        Each piece is charged its λ if that is more than its price. That overcharges a plan by no
        more than the gains of the patterns that it uses.
        """
        if not self._free or not self._offered:
            return -np.inf
        task, (designs, patterns), factory = self.task, self._offered, self.task.factory
        strand = running_costs(task.designer, designs)[0][:, None]
        prices, same = np.unique(patterns.rates + strand, axis=1, return_inverse=True)
        made = np.bincount(self._order.member, self._counts * self._order.length, same.size)
        metres = np.maximum(np.bincount(same.ravel(), made), 1e-9)
        matrix = DenseCosts((prices * metres).T, np.full(len(prices), factory.per_type))
        if not (dual := solve(matrix, limit, task.effort).dual_point):
            return -np.inf
        charged = np.maximum(prices, dual.point[0] / metres)[:, same.ravel()] - strand
        given = [(self._lot(replace(patterns, rates=charged), k)[0],) for k in self._lots]
        bound = sum(task.effort.workers.map(lots.least, given))
        bound -= dual.best_profits(limit or len(prices)).sum()
        return float(bound + factory.least(float(self._counts.sum())) - factory.per_type)

    def curve(self, points: Mapping[int, Catalogue], answer: Catalogue) -> dict[int, Catalogue]:
        """A type that no cast uses is not counted, so the curve ends where more find no use."""
        found, per_type = dict[int, Catalogue](), self.task.factory.per_type
        free = sum(plan.total for *_, plan in self._free)
        for size, point in sorted(points.items()):
            if found and self.task.effort.clock.is_up():
                break
            if len(self._lots) > _PARTS and size > len(answer.designs) + 2 and size % 4:
                continue
            tried = [point, *self._suggested(size, answer)]
            if len(self._lots) > _FEW:  # the casts are a poor guide to very few types
                tried = tried[:1] if size < len(answer.designs) else tried[-1:]
            tried = [self.made(c, False) for c in tried]
            found = by_size([*found.values(), *tried])
            if min(c.total - per_type * k for k, c in found.items()) <= free * (1 + _CLOSE):
                break
        return found


def _listed(designer: Designer, members: Demand, most: int) -> tuple[Designs, Floats] | None:
    return designer.patterns(members, most)


def _plans(given: Sequence[Lot], thorough: bool) -> list[LotPlan]:
    return [lots.planned(lot, thorough) for lot in given]
