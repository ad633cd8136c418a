"""The designer of biaxially bent beams."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from optim.codes.column_rules import SectionRules
from optim.members import notation
from optim.members.biaxial.cages import FACES, Cages, row
from optim.members.biaxial.checks import BiaxialChecks
from optim.members.biaxial.search import BiaxialCageSearch, UnitPrices
from optim.members.flexure import duty, notes, pricing
from optim.members.flexure.base import FlexuralDesigner
from optim.members.flexure.geometry import Body, Cage
from optim.members.flexure.spec import Spec
from optim.model import (
    Bools,
    Check,
    Choices,
    Demand,
    Designs,
    Drawing,
    ExistingSection,
    Floats,
    Ints,
    worst_checks,
)
from optim.model.checks import times_its_limit
from optim.sections import Laws


class BiaxialDesigner(FlexuralDesigner):
    """Chooses a rectangle, its materials, a row of bars on each face, and links.

    ``hogging`` says that some member states a hogging moment, so that both faces need main bars.
    """

    def __init__(
        self,
        spec: Spec,
        section: SectionRules,
        choices: Choices,
        slope: float = 0.0,
        hogging: bool = False,
    ) -> None:
        laws = partial(_design_laws, spec, section)
        # Deflections in two planes can be added, and span/depth ratios cannot. Equal bars on both
        # sides keep shrinkage from bending the beam sideways.
        self.spec = _with_rules(replace(spec, layers=1), calculated=True)
        self.choices, self._section, self.slope, self._hogging = choices, section, slope, hogging
        self._checks = BiaxialChecks(self.spec, _with_rules(self.spec, shrinkage=0.0), slope, laws)
        both = hogging or bool(spec.support.sagging and spec.support.hogging)
        self._search = BiaxialCageSearch(self._checks, both)

    @property
    def unchecked(self) -> Sequence[str]:
        """The checks that it does not make. Loads are taken to act through the centroid."""
        return [*super().unchecked, "uplift"]

    @property
    def assumptions(self) -> Sequence[str]:
        """What it takes for granted."""
        angle = np.degrees(self.slope)
        slope = f"The section is turned {angle:.3g}° with the roof; the loads stay vertical."
        return [
            *(
                text
                for text in notes.assumptions(self.spec, self._covers)
                if "Compression bars" not in text
            ),
            *([slope] if self.slope else []),
            "Biaxial bending is by strain compatibility, with one row of bars on each face, "
            f"none of which counts in compression. {self._section.description}",
            "Loads act through the centroid, and the supports are the same in both planes. The "
            "side load is live, and may act with self-weight alone.",
            "The concrete alone takes the sideways shear, in elliptical interaction with the "
            "links' shear. The two planes' crack widths are added, and their calculated "
            "deflections are added as vectors.",
        ]

    def _with_spec(self, spec: Spec) -> BiaxialDesigner:
        return BiaxialDesigner(spec, self._section, self.choices, self.slope, self._hogging)

    def design(self, demand: Demand) -> Designs:
        """Each member's cheapest section."""
        price, pattern, spacing = self._run(demand, cheapest=True)
        where = np.arange(len(demand)), price.argmin(axis=1)
        detail = self._search.detail(pattern[where]) | {"spacing": spacing[where]}
        return replace(self._priced(*self._blocks(where[1]), detail), price=price[where])

    def carries(self, demand: Demand) -> Bools:
        """Whether any section passes for each member."""
        return self.design(demand).feasible

    def prices(self, demand: Demand) -> Floats:
        """The least price for each (member, concrete, outline)."""
        price = self._run(demand, cheapest=False)[0]
        return np.asarray(price.reshape(len(demand), *self._shape).min(axis=3))

    def existing(self, stated: ExistingSection) -> Designs:
        """A stated section, with ``bottom``, ``top``, ``links`` and perhaps ``sides`` (both)."""
        if not {*FACES, "links"} <= set(stated.bars) <= {*FACES, "links", "sides"}:
            raise ValueError("give its bars as bottom, top and links, and sides if it has any")
        legs, link, spacing = notation.read_links(stated.bars["links"])
        detail = {"link": link.diameter, "link_area": link.area, "legs": legs, "spacing": spacing}
        for name in FACES:
            count, bar = notation.read_bars(stated.bars[name])
            detail |= row(name, count, bar.diameter, bar.area)
        count, bar = (
            notation.read_bars(stated.bars["sides"]) if "sides" in stated.bars else (0, link)
        )
        if count % 2 or min(detail["bottom_count"], detail["top_count"]) < legs:
            raise ValueError("it needs equal bars on both sides, and a bar at each end of each leg")
        detail |= row("side", count / 2, bar.diameter, bar.area)
        return self._priced_as_stated(stated, detail)

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Every check of ``designs[i]`` as member i."""
        cages, rules = self._cages(designs.take(demand.member)), self._checks
        made = rules.strength(cages, demand, True) + rules.others(cages, demand, True)[0]
        return made + rules.detailing(cages, True)

    def _causes(self, demand: Demand) -> Sequence[tuple[str, str]]:
        """What the largest outline fails, with the cage in it that comes nearest to passing."""
        concrete, steel, width, depth = self._blocks()
        body = Body.of(self.spec, self.choices, concrete, steel, width, depth)
        order, blocks, reasons = (
            np.lexsort([body.steel, body.concrete, body.area]),
            self._search.number(body),
            [],
        )
        admitted, slender = duty.admitted(self.spec, body)
        order = order[admitted[order]]
        for member, most in enumerate((-demand.worst(-demand.max_depth)).tolist()):
            usable = (i for i in order[::-1] if self._search.cage_order(blocks[i]).patterns.size)
            i = next((i for i in usable if depth[i] <= most + 1e-9), None)
            if i is None:
                shallow = depth.min() > most + 1e-9
                why = "every outline is above its greatest depth" if shallow else "no cage fits"
                reasons.append(("Greatest depth (max_depth)" if shallow else "Room for bars", why))
                continue
            cage_order = self._search.cage_order(blocks[i]).patterns
            cage_order = cage_order[:: -(-cage_order.size // 60)]
            detail = self._search.detail(cage_order)
            detail["spacing"][:] = self.spec.closest_links
            trials = self._priced(*self._blocks(np.full(cage_order.size, i)), detail)
            same = demand.take(np.full(cage_order.size, member))
            worst = worst_checks(self.checks(trials, same), same)
            name, ratio = min(((c.label, used) for c, used in worst), key=lambda pair: pair[1])
            size = f"{width[i] * 1e3:.0f} × {depth[i] * 1e3:.0f} mm"
            by = times_its_limit(ratio)
            reasons.append((name, f"{name} is {by} in the largest outline, {size}{slender}"))
        return reasons

    def table_fields(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        """Bars, links and quantities."""
        d = designs.detail
        table: dict[str, Sequence[object]] = {
            f"{name}_bars": list(
                map(notation.bars_text, sides * d[f"{name}_count"], d[f"{name}_bar"])
            )
            for name, sides in (("bottom", 1), ("top", 1), ("side", 2))
        }
        kilos = np.asarray(self.quantities(designs).steel)
        links = list(map(notation.links_text, d["legs"], d["link"], d["spacing"]))
        return {**table, "links": links, "steel_kg_m": kilos.tolist()}

    def drawing(self, designs: Designs, index: int) -> Drawing:
        """One section, upright."""
        one = designs.take(np.array([index]))
        x, y, _, radius = self._cages(one).bars()[..., 0]
        bars = np.column_stack([x, y + one.depth / 2, 2 * radius])
        return replace(super().drawing(designs, index), bars=bars)

    @property
    def _shape(self) -> tuple[int, int, int]:
        return len(self.choices.concretes), len(self.choices.outlines), len(self.choices.steels)

    def _blocks(self, which: Ints | slice = slice(None)) -> tuple[Ints, Ints, Floats, Floats]:
        concrete, outline, steel = np.indices(self._shape).reshape(3, -1)[:, which]
        width, depth = np.array(self.choices.outlines, dtype=float)[outline].T
        return concrete, steel, width, depth

    def _run(self, demand: Demand, cheapest: bool) -> tuple[Floats, Ints, Floats]:
        concrete, steel, width, depth = self._blocks()
        body = Body.of(self.spec, self.choices, concrete, steel, width, depth)
        rates = pricing.unit_prices(self.spec, self.choices, body, concrete, steel)
        return self._search.run(demand, body, UnitPrices(*rates, *self.choices.tying), cheapest)

    def _side_count(self, body: Body, detail: Mapping[str, Floats]) -> Floats:
        return 2 * detail["side_count"]

    def _cages(self, d: Designs) -> Cages:
        return Cages.of(self.spec, self._body(d), d.detail)

    def _reinforcement(self, body: Body, detail: Mapping[str, Floats]) -> tuple[Cage, Floats]:
        cages = Cages.of(self.spec, body, detail)
        return cages.cage, cages.bar_steel + cages.link_steel


def _design_laws(spec: Spec, section: SectionRules, concrete: float, steel: float) -> Laws:
    """The section's laws, with the beam rules' working factors."""
    given = section.laws(concrete, [steel])
    f_c = given.concrete.strength * getattr(spec.rules, "working", 1.0)
    f_s = given.steels[0].strength * getattr(spec.rules, "steel_working", 1.0)
    steels = (replace(given.steels[0], strength=f_s),)
    return replace(given, concrete=replace(given.concrete, strength=f_c), steels=steels)


def _with_rules(spec: Spec, **options: float) -> Spec:
    """With those of the options that the code has."""
    known = {key: value for key, value in options.items() if hasattr(spec.rules, key)}
    return replace(spec, rules=replace(spec.rules, **known))  # type: ignore[type-var]
