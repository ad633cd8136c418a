"""The designer of columns and piles."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from costdata.materials import GRAVITY
from optim.codes.column_rules import Cages, ColumnRules
from optim.members.column import describing, remedies
from optim.members.column.cages import Form
from optim.members.column.checker import CageChecker
from optim.members.column.records import merged
from optim.members.column.register import CageRegister
from optim.members.column.search import ColumnCageSearch
from optim.members.notation import bar_name
from optim.members.practice import blaming_practice
from optim.model import (
    PASSES,
    Bools,
    Check,
    Choices,
    Demand,
    Designer,
    Designs,
    Drawing,
    ExistingSection,
    Floats,
    Ints,
    Quantities,
    worst_checks,
)
from optim.model.arrays import runs
from optim.model.searching import SectionFamily

_TRIALS = 1_000_000  # cases × outlines × materials searched at once, which bounds the memory


class ColumnDesigner(Designer):
    """Chooses the outline, materials and a symmetric cage of equal bars with its ties.

    Of equally cheap sections it takes the first concrete, steel and outline, then the fewest bars.
    A design's ``detail`` holds its ``pattern``, and its ties' ``spacing``: 0 for the code's widest.
    """

    def __init__(self, rules: ColumnRules, form: Form, choices: Choices) -> None:
        self.rules, self.form, self.choices = rules, form, choices
        self._register = CageRegister(form, rules)
        self._checkers: dict[tuple[object, ...], CageChecker] = {}

    @property
    def unchecked(self) -> Sequence[str]:
        """The checks that it does not make."""
        return describing.unchecked(self.form)

    @property
    def assumptions(self) -> Sequence[str]:
        """What it takes for granted."""
        own = describing.assumptions(self.form)
        tying = self.form.tying.sentences(self.rules.section.bars)
        return (self.rules.section.description, *own, *tying, *self.rules.assumptions)

    @property
    def circular(self) -> bool:
        """Whether it is a circle or a ring."""
        return self.form.round

    def design(self, demand: Demand) -> Designs:
        """Each member's section of least price that passes every check in all its cases."""
        best, spacing = np.full(len(demand), np.inf), np.zeros(len(demand))
        cage, materials = np.zeros((2, len(demand)), dtype=np.int64)
        for members, prices, cages, spacings in self._searches(demand, overall=True):
            chosen = np.arange(members.size), (option := prices.argmin(axis=1))
            cages, spacing[members] = cages[chosen], spacings[chosen]
            best[members] = prices.min(axis=1)
            materials[members] = option // len(self.choices.outlines)
            first = self._outlines(0)[0] * self._register.per_outline
            cage[members] = np.where(np.isfinite(best[members]), cages, first)
        concrete, steel = np.divmod(materials, len(self.choices.steels))
        return replace(self._designs(cage, concrete, steel, spacing), price=best)

    def prices(self, demand: Demand) -> Floats:
        """The least price for each (member, concrete, outline); inf where none passes."""
        concretes, outlines = len(self.choices.concretes), len(self.choices.outlines)
        table = np.full((len(demand), concretes, outlines), np.inf)
        for members, prices, *_ in self._searches(demand, overall=False):
            table[members] = prices.reshape(members.size, concretes, -1, outlines).min(axis=2)
        return table

    def section_families(self, demand: Demand, every: bool = True) -> Iterator[SectionFamily]:
        """Each outline's cages. No cage serves a member that costs more than it alone."""
        least, step = self.prices(demand), self.rules.spacing_step
        for i, j in np.ndindex(len(self.choices.concretes), len(self.choices.steels)):
            checker = self._checker(i, j)
            for k, cages in enumerate(checker.cage_orders(self._outlines(i))):
                widest, closest = self._register.cages.tie_spacing[cages], checker.closest(cages)
                closer = np.rint((widest - closest) / step).astype(int)
                own, less = runs(1 + closer * bool(demand.vx.any() or demand.vy.any()))
                spacing = (widest[own] - less * step) * (less > 0)
                made = self._designs(cages[own], 0 * own + i, 0 * own + j, spacing)
                if own.size:
                    needs, capacities = least[None, :, i, k], made.price[None] * PASSES
                    yield SectionFamily(k, needs, capacities, made.price, made.take)

    def passes(self, designs: Designs, demand: Demand) -> Bools:
        """By the search's own verdict, which needs no sheet."""
        cages, cases = self._cages(designs)[demand.member], self._register.case_ids(demand)
        own, steels = designs.take(demand.member), len(self.choices.steels)
        materials, fails = own.concrete * steels + own.steel, np.zeros(cases.size)
        for both in np.unique(materials).tolist():
            checker, k = self._checker(*divmod(both, steels)), np.flatnonzero(materials == both)
            checker.prepare(np.unique(cages[k]), float(demand.span.max()))
            fails[k] = ~(checker.utilisation(cages[k], cases[k]) <= PASSES)
            if (k := k[(fails[k] == 0) & ((demand.vx != 0) | (demand.vy != 0))[k]]).size:
                spacing = self._register.cages.take(cages[k]).spaced(_spacing(own)[k]).tie_spacing
                fails[k] = spacing > checker.widest(cages[k], cases[k]) * PASSES
        return np.asarray(demand.worst(fails) == 0)

    def code_alone(self) -> Designer:
        """With every cage that the code allows."""
        if not self.form.tying.enforced:
            return self
        other = self.given(self.choices)
        form = replace(self.form, tying=self.form.tying.lifted())
        ColumnDesigner.__init__(other, self.rules, form, self.choices)
        return other

    def impractical(self, designs: Designs) -> Sequence[str]:
        """Whether each cage's bars are thinner than practice allows."""
        cages = self._cages(designs)
        return self.form.tying.breaches(self._register.cages.bar[cages])

    def limits_in_reach(self, demand: Demand) -> list[str]:
        """The limits of scope that some section on offer may exceed in these cases."""
        length, count, found = float(demand.span.max()), self._register.per_outline, set()
        for i, j in np.ndindex(len(self.choices.concretes), len(self.choices.steels)):
            found.update(self._checker(i, j).exceeded(self._outlines(i) * count, length))
        return sorted(found)

    def existing(self, stated: ExistingSection) -> Designs:
        """A stated section, with ``bars`` as in ``{main: 8 Ø20, across: 3, ties: Ø8 @ 150}``."""
        tie, spacing = describing.stated_ties(self.rules, stated)
        pattern = describing.stated_pattern(self.form, self.rules, self._register.patterns, stated)
        outline = self._outline_ids(
            *map(np.array, ([stated.width], [stated.depth], [stated.concrete]))
        )
        cage = outline * self._register.per_outline + pattern
        if tie:  # the patterns with heavier ties follow
            offered = len(self.rules.tie_bars) if self.form.heavier_ties else 1
            sizes = self._register.cages.tie[cage[0] : cage[0] + offered]
            if tie not in sizes:
                raise ValueError(f"its bars need ties of {bar_name(sizes[0])} or more")
            cage += np.argmax(sizes == tie)
        materials = np.array([stated.concrete]), np.array([stated.steel])
        return self._designs(cage, *materials, np.array([spacing]))

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Every check of ``designs[i]`` as member i; arrays run over cases."""
        materials = designs.concrete, designs.steel
        return self._checks(self._cages(designs), _spacing(designs), *materials, demand)

    def governed_by(self, designs: Designs, demand: Demand) -> Sequence[str]:
        """The check that the next lighter cage in the same outline fails, or else wider ties."""
        cages, count = self._cages(designs), self._register.per_outline
        lighter = cages.copy()
        for i, cage in enumerate(cages.tolist()):
            cage_order = self._checker(designs.concrete[i], designs.steel[i]).cage_order(
                cage // count
            )
            rank = np.flatnonzero(cage_order == cage)
            lightest = cage - cage % count
            lighter[i] = cage_order[rank[0] - 1] if rank.size and rank[0] else lightest
        spacing, found = _spacing(designs), ["the smallest bars offered"] * len(designs)
        wider = spacing + self.rules.spacing_step * (spacing > 0)
        tried = [(cages, wider)] if spacing.any() else []
        tried.append((lighter, np.minimum(spacing, self._register.cages.tie_spacing[lighter])))
        for each in tried:
            checks = self._checks(*each, designs.concrete, designs.steel, demand)
            for i, (check, ratio) in enumerate(worst_checks(checks, demand)):
                found[i] = check.label if ratio > PASSES else found[i]
        return found

    def obstacles(self, demand: Demand) -> Sequence[str]:
        """What the largest outline fails, and the remedies that work."""
        advice = remedies.advice(ColumnDesigner, self.rules, self.form, self.choices, demand)
        reasons = [f"{a}; {b}" for a, b in zip(self._causes(demand), advice, strict=True)]
        return blaming_practice(self, demand, reasons)

    def _causes(self, demand: Demand) -> Sequence[str]:
        """What the largest outline, with its heaviest cage and the strongest materials, fails."""
        j = int(np.argmax([each.strength for each in self.choices.steels]))
        strengths = [-each.strength for each in self.choices.concretes]
        for i in np.argsort(strengths).tolist():  # a fire table may rule out the strongest
            orders = self._checker(i, j).cage_orders(self._outlines(i))
            tops = np.array([order[-1] for order in orders if order.size], dtype=np.int64)
            if tops.size:
                break
        else:
            return [f"{describing.NO_CAGE}: the nearest fails {self._nearest_misfit()}"] * len(
                demand
            )
        c = self._register.cages.take(tops)
        fits = c.depth <= -demand.worst(-demand.max_depth)[:, None] + 1e-9
        cages = tops[np.where(fits, c.area, -c.depth).argmax(axis=1)]
        concrete, steel = np.full(len(demand), i), np.full(len(demand), j)
        closest = self._checker(i, j).closest(cages) * (demand.vx.any() or demand.vy.any())
        worst = worst_checks(self._checks(cages, closest, concrete, steel, demand), demand)
        return [
            describing.obstacle(self.form, self._register.cages, cage, check, ratio)
            for cage, (check, ratio) in zip(cages.tolist(), worst, strict=True)
        ]

    def _nearest_misfit(self) -> str:
        """The detailing rule that the most nearly buildable cage breaks."""
        count = self._register.per_outline
        return min(
            self._checker(i, j).misfit(np.add.outer(self._outlines(i) * count, np.arange(count)))
            for i, j in np.ndindex(len(self.choices.concretes), len(self.choices.steels))
        )[1]

    def table_fields(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        """Bars and ties, for ``catalogue.csv``."""
        return describing.table(self.form, self.rules, self._tied(designs))

    def served_fields(self, designs: Designs, demand: Demand) -> Mapping[str, Sequence[object]]:
        """The cover to the ties, where exposure or fire sets it."""
        if not (self.form.exposure or self.form.fire):
            return {}
        cages = self._cages(designs)
        c = self._register.cages.take(cages)
        return {"clear_cover_mm": list(1e3 * (c.edge - c.bar / 2 - c.tie))}

    def drawing(self, designs: Designs, index: int) -> Drawing:
        """One section, to be drawn to scale."""
        cage = self._tied(designs.take(np.array([index])))
        return describing.drawing(self.form, self.rules, cage)

    def quantities(self, designs: Designs) -> Quantities:
        """Concrete, bars with ties, and formwork on every face, a ring's inner one too."""
        return self._quantities(self._tied(designs), designs.concrete)

    def _tied(self, designs: Designs) -> Cages:
        cages = self._cages(designs)  # which may add to the register
        return self._register.cages.take(cages).spaced(_spacing(designs))

    def _quantities(self, c: Cages, concrete: Ints | int) -> Quantities:
        weight = np.array([mix.unit_weight for mix in self.choices.concretes])[concrete]
        faces = np.pi * (c.depth + c.inner) if self.form.round else 2 * (c.width + c.depth)
        steel, mass = c.bar_mass + c.tie_mass, c.area * weight / GRAVITY
        return Quantities(c.area, steel, faces, mass, bars=c.count, links=c.ties_per_metre)

    def _designs(self, cages: Ints, concrete: Ints, steel: Ints, spacing: Floats) -> Designs:
        c = self._register.cages.take(cages).spaced(spacing)
        rates = self._quantities(c, concrete).priced(self.choices, concrete, steel)
        detail = {"pattern": (cages % self._register.per_outline).astype(float), "spacing": spacing}
        sizes = c.width, c.depth, c.depth - c.edge, c.steel_area
        return Designs(*sizes, concrete, steel, *rates, detail)

    def _checker(self, concrete: int, steel: int) -> CageChecker:
        mix = self.choices.concretes[concrete]
        prices, none = (1.0, 0.0, 0.0), np.zeros(())
        if any(labour := self.choices.tying):
            kilogram = Quantities(none, 1.0, none, none).priced(self.choices, concrete, steel)[0]
            prices = float(kilogram), *labour
        key = mix.strength, self.choices.steels[steel].strength, mix.unit_weight, prices
        if key not in self._checkers:
            self._checkers[key] = CageChecker(self._register, *key)
        return self._checkers[key]

    def _outline_ids(self, width: Floats, depth: Floats, concrete: Ints) -> Ints:
        strengths = np.array([mix.strength for mix in self.choices.concretes])
        return self._register.outline_ids(width, depth, strengths[concrete])

    def _outlines(self, concrete: int) -> Ints:
        width, depth = np.array(self.choices.outlines).reshape(-1, 2).T
        return self._outline_ids(width, depth, np.full(width.size, concrete))

    def _cages(self, designs: Designs) -> Ints:
        outlines = self._outline_ids(designs.width, designs.depth, designs.concrete)
        return outlines * self._register.per_outline + designs.detail["pattern"].astype(np.int64)

    def _searches(
        self, demand: Demand, overall: bool
    ) -> Iterator[tuple[Ints, Floats, Ints, Floats]]:
        """Batches of members, with the best price, cage and spacing of ties in each option."""
        outlines = [self._outlines(i) for i in range(len(self.choices.concretes))]
        if not len(demand) or not self.choices.outlines:
            return
        pairs = np.ndindex(len(self.choices.concretes), len(self.choices.steels))
        materials = [(self._checker(*k), outlines[k[0]], partial(self._price, *k)) for k in pairs]
        batches = -(-demand.member.size * outlines[0].size * len(materials) // _TRIALS)
        cases = self._register.case_ids(demand)
        for members in np.array_split(np.arange(len(demand)), min(batches, len(demand))):
            part, start = demand.take(members), demand.first[members[0]]
            search = ColumnCageSearch(materials, part, cases[start : start + part.member.size])
            yield members, *search.run(overall)

    def _price(self, concrete: int, steel: int, cages: Ints, spacing: Floats) -> Floats:
        c = self._register.cages.take(cages).spaced(spacing)
        return self._quantities(c, concrete).priced(self.choices, concrete, steel)[0]

    def _checks(
        self, cages: Ints, spacing: Floats, concrete: Ints, steel: Ints, demand: Demand
    ) -> list[Check]:
        cases, steels = self._register.case_ids(demand), len(self.choices.steels)
        materials = (concrete * steels + steel)[demand.member]
        parts, asked = [], (bool(demand.vx.any() or demand.vy.any()), bool(demand.torsion.any()))
        for both in np.unique(materials).tolist() or [0]:
            rows = np.flatnonzero(materials == both)
            checker = self._checker(*divmod(both, steels))
            own = demand.member[rows]
            parts.append((rows, checker.checks(cages[own], cases[rows], spacing[own], *asked)))
        return merged(parts)


def _spacing(designs: Designs) -> Floats:
    return designs.detail.get("spacing", np.zeros(designs.width.size))
