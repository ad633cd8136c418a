"""The designer of beams and one-way slabs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from costdata.materials import STEEL_DENSITY
from optim.members import notation
from optim.members.beam import capacities, search
from optim.members.beam import stated as written
from optim.members.beam.best import CheapestCages
from optim.members.beam.checks import all_checks
from optim.members.beam.obstacles import obstacles
from optim.members.beam.tables import CageTables
from optim.members.flexure import loads, notes, pricing
from optim.members.flexure.base import FlexuralDesigner
from optim.members.flexure.geometry import Bars, Body, Cage, SideBars
from optim.members.flexure.spec import Spec
from optim.model import (
    Bools,
    Check,
    Choices,
    Demand,
    Designs,
    ExistingSection,
    Floats,
    Ints,
    governing,
)
from optim.model.searching import SectionFamily

_FACES = ("bottom", "top")
_COUNTED = ("counted", "counted_hogging")
_MINIMA = ("steel.least", "steel.stated", "spacing.widest")


@dataclass(frozen=True)
class BeamDesigner(FlexuralDesigner):
    """Finds the cheapest outline, materials, bars and links: the exact optimum of those allowed.

    A design's ``detail`` holds each face's ``_bar`` diameter, ``_count`` in a web and ``_area``;
    the links' ``link`` diameter, ``link_area``, ``legs`` in a web and ``spacing``; and whether
    bars in compression are ``counted`` under sagging, and ``counted_hogging``.
    """

    spec: Spec
    choices: Choices

    @cached_property
    def _tables(self) -> CageTables:
        return CageTables(self.spec, self.choices)

    @property
    def assumptions(self) -> Sequence[str]:
        """What it takes for granted."""
        return notes.assumptions(self.spec, self._covers)

    @property
    def speed(self) -> int:
        """Of a hundred outlines and concretes, each with its own cages."""
        return 25_000

    @property
    def stepped(self) -> bool:
        """Bars are whole, and links are spaced in steps."""
        return True

    def given(self, choices: Choices) -> BeamDesigner:
        """The same designer with other choices."""
        return self if choices == self.choices else BeamDesigner(self.spec, choices)

    def _with_spec(self, spec: Spec) -> BeamDesigner:
        return replace(self, spec=spec)

    def design(self, demand: Demand) -> Designs:
        """Each member's cheapest section."""
        return self._designs(search.cheapest(self._tables, demand), demand)

    def decisive(self, demand: Demand) -> Demand:
        """Without the cases that another of the same member dominates."""
        return loads.decisive(self.spec, demand)

    def design_in(self, demand: Demand, outline_of: Ints) -> Designs:
        """Each member's cheapest section in its own outline."""
        return self._designs(search.cheapest(self._tables, demand, outline_of), demand)

    def _designs(self, best: CheapestCages, demand: Demand) -> Designs:
        row, bottom, top, counted = best.choice.T
        legs, spacing = best.links.T
        designs = self._candidates(row, bottom, top, counted, legs, spacing)
        return self._named_by_tension(replace(designs, price=best.price), demand)

    def carries(self, demand: Demand) -> Bools:
        """Whether any section passes for each member."""
        return search.carried(self._tables, demand)

    def _named_by_tension(self, designs: Designs, demand: Demand) -> Designs:
        """Where rows stretch only the face that the support would not, its bars are the main."""
        main = self.spec.deflects
        idle = ~demand.worst(self.spec.loading(demand).in_tension(main) * 1.0).astype(bool)
        if not idle.any():
            return designs
        other = self._cage(designs).faces[1 - main]
        return replace(
            designs,
            steel_area=np.where(idle, other.area, designs.steel_area),
            effective_depth=np.where(idle, designs.depth - other.inset, designs.effective_depth),
        )

    def prices(self, demand: Demand) -> Floats:
        """The least price for each (member, concrete, outline)."""
        return self.prices_below(demand, np.full(len(demand), np.inf))

    def prices_below(self, demand: Demand, ceiling: Floats) -> Floats:
        """The same, but inf where it is not below the member's ceiling."""
        return search.prices(self._tables, demand, ceiling)

    def section_families(self, demand: Demand, every: bool = True) -> Iterator[SectionFamily]:
        """Each block's cages, with their capacities in sagging, hogging and shear."""
        return capacities.families(self._tables, demand, self._candidates, every)

    def existing(self, stated: ExistingSection) -> Designs:
        """A stated section, priced. Compression bars count where its links hold them.

        ``bars`` may give ``bottom``, ``top`` and ``links``, for all webs together but the links.
        """
        spec, bars = self.spec, dict(stated.bars)
        if unknown := set(bars) - {*_FACES, "links", "sides"}:
            raise ValueError(f"bars are given as bottom, top and links, not {min(unknown)!r}")
        if spec.linked != ("links" in bars):
            raise ValueError(
                "give the section's `links`, such as Ø8 @ 150, or set `detailing.links: none`"
                if spec.linked
                else "this member is designed without links; set `detailing.links` or remove them"
            )
        detail = {"link": 0.0, "link_area": 0.0, "legs": 0.0, "spacing": 1.0}
        detail |= dict.fromkeys(_COUNTED, 0.0)
        if spec.linked:
            legs, link, spacing = notation.read_links(bars["links"])
            detail.update(link=link.diameter, link_area=link.area, legs=legs, spacing=spacing)
        where = np.array([stated.concrete]), np.array([stated.steel])
        size = np.array([stated.width]), np.array([stated.depth])
        body = Body.of(spec, self.choices, *where, *size)
        for face, name in enumerate(_FACES):
            values = written.face(spec, body, face, stated, detail)
            detail.update(
                zip((f"{name}_bar", f"{name}_count", f"{name}_area"), values, strict=True)
            )
        designs = self._priced_as_stated(stated, detail)
        for face, key in enumerate(_COUNTED):
            designs.detail[key][:] = written.counts_compression_bars(
                spec, self._cage(designs), face
            )
        drawn = self.table_fields(designs).get("side_bars", [""])[0]
        if "sides" in bars:
            count, bar = notation.read_bars(bars["sides"])
            if notation.bars_text(count, bar.diameter) != drawn:
                raise ValueError(
                    f"side bars follow from the outline, which has {drawn or 'none'}; "
                    "leave `sides` out"
                )
        return designs

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Every check of ``designs[i]`` as member i."""
        loads.refuse_other_actions(demand)
        return all_checks(self.spec, self._cage(designs.take(demand.member)), demand)

    def governed_by(self, designs: Designs, demand: Demand) -> Sequence[str]:
        """The most used resistance; or, where all have a fifth to spare, a tighter minimum."""
        if not len(demand):
            return []
        checks = self.checks(designs, demand)
        checks = [
            replace(c, utilisation=demand.worst(np.nan_to_num(c.utilisation))) for c in checks
        ]
        used, which = governing(checks)
        least = (*_MINIMA, "cover.bars") if self.spec.depth_ratio else _MINIMA
        minima = [replace(c, detailing=False) if c.concerns(*least) else c for c in checks]
        which = np.where(used < 0.8, governing(minima)[1], which)
        return [checks[index].label for index in which]

    def _causes(self, demand: Demand) -> Sequence[tuple[str, str]]:
        return obstacles(self._tables, demand, lambda *cage: self._cage(self._candidates(*cage)))

    def table_fields(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        """Bars, links and quantities."""
        spec, cage = self.spec, self._cage(designs)
        webs, side = spec.shape.webs, SideBars.of(spec, cage.body)
        table: dict[str, Sequence[object]] = {
            f"{name}_bars": list(map(notation.bars_text, webs * bars.count, bars.diameter))
            for name, bars in zip(_FACES, cage.faces, strict=True)
        }
        if spec.linked:
            table["links"] = list(map(notation.links_text, cage.legs, cage.link, cage.spacing))
        if side.count.any():
            table["side_bars"] = list(map(notation.bars_text, 2 * webs * side.count, side.diameter))
        table["top_steel_mm2"] = list(1e6 * cage.faces[1].area)
        if spec.shape.form == "solid":
            across = pricing.transverse_steel(spec, cage.body, designs.steel_area)
            table["distribution_mm2_m"] = list(1e6 * across)
        if spec.shape.flanged:
            table["web_width_mm"] = list(1e3 * cage.body.web)
        kilos = STEEL_DENSITY * spec.steel_factor * pricing.all_steel(spec, cage)
        return {**table, "steel_kg_m": list(kilos)}

    def _candidates(
        self, row: Ints, bottom: Ints, top: Ints, counted: Ints, legs: Floats, spacing: Floats
    ) -> Designs:
        t = self._tables
        detail = {
            "link": t.link[row],
            "link_area": t.link_area[row],
            "legs": legs,
            "spacing": spacing,
        }
        detail |= {key: counted.astype(float) for key in _COUNTED}
        for name, layout in zip(_FACES, (bottom, top), strict=True):
            detail[f"{name}_bar"], detail[f"{name}_count"] = t.diameter[layout], t.count[layout]
            detail[f"{name}_area"] = t.area[layout]
        block = row // t.sizes
        size = t.body.width[row], t.body.depth[row]
        return self._priced(t.concrete[block], t.steel[block], *size, detail)

    def _cage(self, d: Designs) -> Cage:
        return self._placed(self._body(d), d.detail)

    def _reinforcement(self, body: Body, detail: Mapping[str, Floats]) -> tuple[Cage, Floats]:
        cage = self._placed(body, detail)
        return cage, pricing.all_steel(self.spec, cage)

    def _placed(self, body: Body, detail: Mapping[str, Floats]) -> Cage:
        bottom, top = (
            Bars.placed(
                self.spec,
                body,
                face,
                detail["link"],
                detail[f"{name}_bar"],
                detail[f"{name}_count"],
                detail[f"{name}_area"],
            )
            for face, name in enumerate(_FACES)
        )
        link, area, legs, spacing = (
            detail[key] for key in ("link", "link_area", "legs", "spacing")
        )
        sagging, hogging = (detail[key] for key in _COUNTED)
        return Cage(body, (bottom, top), link, area, legs, spacing, (sagging, hogging))
