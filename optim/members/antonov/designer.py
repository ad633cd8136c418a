"""The designer: the best width, concrete, steel and depth, and what governs them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from costdata.units import Units
from optim.codes.antonov import rounding_penalty
from optim.members.antonov.checks import checks
from optim.members.antonov.sizing import AntonovMember, Sizing
from optim.members.antonov.standard_areas import StandardSizing
from optim.model import (
    Bools,
    Check,
    Choices,
    Demand,
    Designer,
    Designs,
    Drawing,
    ExistingSection,
    Floats,
    Quantities,
)
from optim.model.loading import decisive


@dataclass(frozen=True)
class AntonovDesigner(Designer):
    """A ``Designer`` for bending strength by Antonov's functional."""

    choices: Choices
    member: AntonovMember = field(default_factory=AntonovMember)
    units: Units = field(default_factory=Units)

    @property
    def unchecked(self) -> Sequence[str]:
        """Antonov's functional covers bending strength alone."""
        return (
            *["self-weight, whose factor is 0"] * (not self.member.self_weight),
            "shear",
            "deflection",
            "cracking",
            "support moments",
            "that the compression zone stays clear of any voids",
            "bar spacing and anchorage",
            "lifting",
            "fire",
        )

    @property
    def assumptions(self) -> Sequence[str]:
        """The factors in force, defaults included."""
        m = self.member
        depth = f"h0 + {self.units.show(m.cover, 'size')}" if m.cover else f"{m.depth_ratio:g}·h0"
        area = "one of the standard areas" if m.steel_areas else "an area, not whole bars"
        return (
            f"M = a·l²·(n_p·p + n_g·g), with a = {m.support:.4g}, n_p = {m.load:g} and "
            f"n_g = {m.self_weight:g}, unless it is stated. Working factors: "
            f"m = {m.working:g}, m_a = {m.steel_working:g}.",
            f"The depth is h = {depth}, and x/h0 is at most {m.compression_zone:g}. All steel is "
            f"{m.steel_factor:g} times the calculated steel, which is {area}.",
        )

    @property
    def speed(self) -> int:
        """A design is a closed formula."""
        return 1_000_000

    @property
    def factors(self) -> Mapping[str, float]:
        """n_g, n_p, m and m_a."""
        names = "self_weight", "load", "working", "steel_working"
        return {name: getattr(self.member, name) for name in names}

    def _sizings(self, demand: Demand) -> Iterator[tuple[int, int, Sizing, Floats]]:
        """Each concrete's and steel's index, their sizing in one width, and that width's depths."""
        choices, sizing = self.choices, StandardSizing if self.member.steel_areas else Sizing
        outlines, demand = np.array(choices.outlines), decisive(demand)
        for width in np.unique(outlines[:, 0]):
            depths = np.unique(outlines[outlines[:, 0] == width, 1])
            for (c, concrete), (s, steel) in product(
                enumerate(choices.concretes), enumerate(choices.steels)
            ):
                yield c, s, sizing(self.member, choices, width, concrete, steel, demand), depths

    def _own_sizings(self, designs: Designs, demand: Demand) -> Iterator[tuple[Bools, Sizing]]:
        """Each sizing that some designs use, with a mask of those designs."""
        for c, s, sizing, _ in self._sizings(demand):
            own = (designs.concrete == c) & (designs.steel == s) & (designs.width == sizing.width)
            if own.any():
                yield own, sizing

    def design(self, demand: Demand) -> Designs:
        """Each member's least-price section."""
        best = np.full(len(demand), np.inf)
        found = np.zeros((8, len(demand)))
        for c, s, sizing, depths in self._sizings(demand):
            depth, price = sizing.best(depths)
            better = price < best
            if better.any():
                with np.errstate(invalid="ignore", divide="ignore"):
                    area = sizing.steel_area(depth)
                    rates = self.member.rates(
                        self.choices, sizing.concrete, sizing.steel, sizing.width, depth, area
                    )
                for row, new in zip(found, (c, s, sizing.width, depth, area, *rates), strict=True):
                    np.copyto(row, np.asarray(new), where=better)
                best = np.minimum(best, price)
        return self._designs(found, best)

    def _designs(self, rows: Floats, price: Floats) -> Designs:
        concrete, steel, width, depth, area, cost, carbon, mass = rows
        h0 = self.member.effective_depth(depth)
        return Designs(
            width, depth, h0, area, concrete.astype(int), steel.astype(int),
            price, cost, carbon, mass,
        )  # fmt: skip

    def prices(self, demand: Demand) -> Floats:
        """The least price for each (member, concrete, outline)."""
        outlines = np.array(self.choices.outlines)
        table = np.full((len(self.choices.concretes), len(outlines), len(demand)), np.inf)
        for c, _, sizing, _ in self._sizings(demand):
            own = outlines[:, 0] == sizing.width
            table[c, own] = np.minimum(table[c, own], sizing.within(outlines[own, 1:])[1])
        return table.transpose(2, 0, 1)

    def existing(self, stated: ExistingSection) -> Designs:
        """A stated section, priced."""
        if stated.steel_area is None:
            raise ValueError("under `code: antonov` a section's steel is given as `steel_area`")
        section = (stated.width, stated.depth, stated.steel_area)
        materials = self.choices.concretes[stated.concrete], self.choices.steels[stated.steel]
        rates = self.member.rates(self.choices, *materials, *section)
        rows = np.array([stated.concrete, stated.steel, *section, *rates])[:, None]
        return self._designs(rows, self.choices.objective.price(*rows[5:]))

    def quantities(self, designs: Designs) -> Quantities:
        """Formula (7)'s."""
        sizes = designs.width, designs.depth, designs.steel_area
        bills = [self.member.quantities(c, *sizes) for c in self.choices.concretes]
        own = designs.concrete, np.arange(len(designs))  # only these two depend on the concrete
        mass, carbon = np.array([b.mass for b in bills]), np.array([b.other_carbon for b in bills])
        return replace(bills[0], mass=mass[own], other_carbon=carbon[own])

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Bending and the limits."""
        return checks(self.member, self.choices, designs.take(demand.member), demand)

    def governed_by(self, designs: Designs, demand: Demand) -> Sequence[str]:
        """The limit that holds each section away from formula (5), or ``least cost``."""
        names = np.full(len(designs), "stated section", dtype=object)
        outlines = np.array(self.choices.outlines)
        h, least_steel = designs.depth, self.member.min_steel_ratio * designs.width
        at_minimum = designs.steel_area <= least_steel * designs.effective_depth * (1 + 1e-7)
        for own, sizing in self._own_sizings(designs, demand):
            depths = np.unique(outlines[outlines[:, 0] == sizing.width, 1])
            top = depths[-1] + self.choices.depth_range
            wanted = np.maximum(sizing.free, sizing.least)
            limited = sizing.least > sizing.free
            at_best = np.isclose(h, sizing.best(depths)[0], rtol=1e-7)
            causes = {
                "standard area": at_best & bool(self.member.steel_areas),
                "depth/width": (wanted > sizing.upright) & (sizing.upright <= sizing.greatest),
                "row's greatest depth": wanted > sizing.greatest,
                "greatest depth": wanted > top,
                "least depth": wanted < depths[0],
                "shared mould": ~at_best,
                "span/depth": limited & (sizing.stiff >= sizing.ductile),
                "compression zone": limited,
                "minimum steel": at_minimum,
                "depth step": ~np.isclose(h, wanted, rtol=1e-7),
            }
            names[own] = np.select(list(causes.values()), list(causes), "least cost")[own]
        return list(names)

    def obstacles(self, demand: Demand) -> Sequence[str]:
        """The limit that stops each member in its most favourable width and materials."""
        sizings = [(sizing, depths) for _, _, sizing, depths in self._sizings(demand)]
        nearest = np.argmin([sizing.least for sizing, _ in sizings], axis=0).tolist()
        return [
            self._obstacle(sizings[k][0], sizings[k][1], index) for index, k in enumerate(nearest)
        ]

    def _obstacle(self, sizing: Sizing, depths: Floats, index: int) -> str:
        m, need, cap = self.member, sizing.least[index], sizing.greatest[index]
        if np.isinf(need):
            return (
                "the minimum steel alone breaks the limit on the compression zone; "
                "leave out `limits.min_steel_ratio`"
            )
        if m.steel_areas:
            own = sizing.width, sizing.concrete, sizing.steel, sizing.demand
            if np.isfinite(Sizing(m, self.choices, *own).best(depths)[1][index]):
                return "none of `member.steel_areas` suits it in any allowed depth; list more areas"
        if need > sizing.upright:
            return (
                f"it needs a depth of {self.units.show(need, 'size')}, which is over "
                "`limits.depth_to_width` in every width; raise that, or `member.width`"
            )
        limit = f"compression zone limit x/h0 ≤ {m.compression_zone:g}"
        if sizing.stiff[index] >= sizing.ductile[index]:
            limit = f"span/depth limit of {m.span_to_depth:g}"
        top, show = depths[-1] + self.choices.depth_range, partial(self.units.show, kind="size")
        step = 0.0254 / 2 if self.units.system == "us" else 0.01
        enough = step * np.ceil(need / step)
        room, remedy = (
            f"`member.depth` ends at {show(top)}",
            f"allow more depth, up to {show(enough)}",
        )
        if cap < max(top, enough):
            room = f"no allowed depth lies between that and its own {show(cap)}"
            remedy = f"allow a `member.depth` of {show(enough)}"
            if cap < enough:
                remedy = "clear the row's `max_depth`" + f" and {remedy}" * bool(top < need)
        return f"the {limit} needs a depth of {show(need)}, and {room}; {remedy}"

    def numbers(self, designs: Designs, demand: Demand) -> Floats:
        """s, ξ and W in each design's width and materials, for members of one case each."""
        found = np.zeros((3, len(designs)))
        for own, sizing in self._own_sizings(designs, demand):
            found[:, own] = np.array(np.broadcast_arrays(*sizing.numbers))[:, own]
        return found

    def estimate(
        self, designs: Designs, demand: Demand, span: Floats, load: Floats, whole: bool
    ) -> Floats:
        """Formula (1a)'s estimate of the extra cost of raising spans and loads by these factors."""
        _, xi, w = self.numbers(designs, demand)
        return rounding_penalty(xi, w, span, load, whole)

    def drawing(self, designs: Designs, index: int) -> Drawing:
        """The rectangle b × h, with the steel as three equal bars."""
        b, h = designs.width[index], designs.depth[index]
        outline = np.array([[-b, -h], [b, -h], [b, h], [-b, h]]) / 2
        level = h / 2 - designs.effective_depth[index]
        diameter = np.sqrt(4 * designs.steel_area[index] / (3 * np.pi))
        bars = np.array([[x * b, level, diameter] for x in (-0.3, 0, 0.3)])
        caption = "The calculated steel is drawn as three equal bars; any filler is not drawn."
        return Drawing(outline, bars, caption=caption)
