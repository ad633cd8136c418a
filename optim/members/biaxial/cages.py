"""Cages with a row of bars along each face, and the patterns that are tried."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from typing import TypeVar

import numpy as np

from optim.codes.beam_rules import BeamSection
from optim.members.flexure import pricing
from optim.members.flexure.cover import bar_cover
from optim.members.flexure.geometry import Bars, Body, Cage
from optim.members.flexure.spec import Spec
from optim.model import Bools, Floats
from optim.sections import Batch

_T = TypeVar("_T", float, Floats)
FACES = ("bottom", "top")
MOST_IN_A_ROW, MOST_ON_A_SIDE = 5, 4

Detail = Mapping[str, Floats]
"""The ``_bar``, ``_count`` and ``_area`` of bottom, top and one side; and the links' keys."""


def row(name: str, count: _T, diameter: _T, area: _T) -> dict[str, _T]:
    """One row of bars, as entries of a detail."""
    return {f"{name}_bar": diameter, f"{name}_count": count, f"{name}_area": count * area}


def patterns(spec: Spec, both_faces: bool) -> dict[str, Floats]:
    """Every cage that is tried. A face that is never in tension has a bar at each link leg."""
    bars, links = (
        np.array([(bar.diameter, bar.area) for bar in sizes]).T
        for sizes in (spec.tying.sizes(spec.practice.bars), spec.practice.links)
    )
    kinds, counts = range(bars.shape[1]), range(2, MOST_IN_A_ROW + 1)
    axes = range(links.shape[1]), (2, 3, 4), kinds, kinds, counts, counts, range(MOST_ON_A_SIDE + 1)
    _, legs, heavy, light, first, second, side = every = np.array(np.meshgrid(*axes, indexing="ij"))
    kept = (bars[1, light] <= bars[1, heavy]) & (np.minimum(first, second) >= legs)
    kept &= (side > 0) | (light == heavy) if both_faces else second == legs
    link, legs, heavy, light, first, second, side = every[:, kept]
    return (
        row(FACES[spec.deflects], 1.0 * first, *bars[:, heavy])
        | row(FACES[1 - spec.deflects], 1.0 * second, *bars[:, heavy if both_faces else light])
        | row("side", 1.0 * side, *bars[:, light])
        | {"link": links[0, link], "link_area": links[1, link]}
        | {"legs": 1.0 * legs, "spacing": np.ones(legs.size)}
    )


@dataclass(frozen=True)
class Cages:
    """A beam's cage, with equal bars spread evenly up both sides."""

    spec: Spec
    cage: Cage
    side_bar: Floats
    side_count: Floats  # on one side
    side_area: Floats

    @classmethod
    def of(cls, spec: Spec, body: Body, detail: Detail) -> "Cages":
        """Place the bars of these details in these bodies."""

        def sizes(name: str) -> tuple[Floats, Floats, Floats]:
            return detail[f"{name}_bar"], detail[f"{name}_count"], detail[f"{name}_area"]

        link = detail["link"]
        bottom, top = (Bars.placed(spec, body, i, link, *sizes(n)) for i, n in enumerate(FACES))
        links = link, detail["link_area"], detail["legs"], detail["spacing"]
        none = np.zeros_like(link)
        return cls(spec, Cage(body, (bottom, top), *links, (none, none)), *sizes("side"))

    @property
    def side_cover(self) -> Floats:
        """Clear, to the side bars."""
        body = self.cage.body
        own = bar_cover(self.spec, body.web, self.side_bar)
        return np.asarray(np.maximum(body.cover + self.cage.link, own))

    @property
    def side_pitch(self) -> Floats:
        """Centres of the bars up a side."""
        bottom, top = self.cage.faces
        return (self.cage.body.depth - bottom.inset - top.inset) / (self.side_count + 1)

    @property
    def bar_steel(self) -> Floats:
        """m³ per m."""
        return self.cage.faces[0].area + self.cage.faces[1].area + 2 * self.side_area

    @property
    def link_steel(self) -> Floats:
        """m³ per m."""
        return pricing.link_steel(self.spec, self.cage)

    @property
    def tied(self) -> Floats:
        """(2, cages): how many bars run along each, and how many links and legs a metre holds."""
        bottom, top = self.cage.faces
        links = pricing.link_count(self.spec, self.cage)
        return np.stack([bottom.count + top.count + 2 * self.side_count, links])

    @property
    def practical(self) -> Bools:
        """Where the search may offer the cage."""
        tying, (bottom, top) = self.spec.tying, self.cage.faces
        sides = tying.allow(self.side_bar, self.side_pitch)
        sides &= self.cage.legs_held | (not tying.limits_legs)
        return tying.allow(*bottom.as_tied) & tying.allow(*top.as_tied) & sides

    def bars(self) -> Floats:
        """(4, bars, cages): x and y from the centroid, area and radius; spares have no area."""
        body, (bottom, top), rows = self.cage.body, self.cage.faces, []
        low = bottom.inset - body.depth / 2
        for bars, y in ((bottom, low), (top, body.depth / 2 - top.inset)):
            for k in range(int(bars.count.max(initial=1))):
                x = (np.minimum(k, bars.count - 1) - (bars.count - 1) / 2) * bars.spacing
                rows.append([x, y, bars.area / bars.count * (k < bars.count), bars.diameter / 2])
        x = body.width / 2 - self.side_cover - self.side_bar / 2
        for k, sign in product(range(int(self.side_count.max(initial=0))), (1, -1)):
            real = k < self.side_count
            area = self.side_area / np.maximum(self.side_count, 1) * real
            rows.append(
                [sign * x * real, (low + (k + 1) * self.side_pitch) * real, area, self.side_bar / 2]
            )
        return np.array(rows).transpose(1, 0, 2)

    def batch(self) -> Batch:
        """As the section engine takes them."""
        body = self.cage.body
        return Batch.rectangles(np.stack([body.width, body.depth]), self.bars())

    def sideways(self) -> BeamSection:
        """The section with one side in tension: its two corner bars and its side bars."""
        body, (bottom, top) = self.cage.body, self.cage.faces
        corners = ((f.area / f.count, f.side, f.diameter) for f in (bottom, top))
        rows = [*corners, (self.side_area, self.side_cover, self.side_bar)]
        area = np.asarray(sum(area for area, _, _ in rows))
        inset = sum(area * (cover + bar / 2) for area, cover, bar in rows) / area
        return BeamSection(
            form="rectangle",
            concrete=body.concrete,
            steel=body.steel,
            depth=body.width,
            width=body.depth,
            flange=0.0,
            web=body.depth,
            webs=1,
            tension_width=body.depth,
            tension_flange=0.0,
            gross_area=body.area,
            inertia=body.depth * body.width**3 / 12,
            fibre=body.width / 2,
            effective_depth=np.maximum(body.width - inset, 1e-3),
            area=area,
            bar=np.maximum(bottom.diameter, top.diameter),
            spacing=self.side_pitch,
            cover=np.maximum(bottom.side, top.side),
            flanged=False,
            tension_flanged=False,
        )
