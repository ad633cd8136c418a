"""All that can be known about the candidate sections before any load is seen.

A block is a concrete, a steel and an outline. A row is a block with one size of link. A layout is
so many bars of one size along a face, and layouts ascend in area.
"""

from dataclasses import dataclass, replace

import numpy as np

from optim.codes import bending
from optim.codes.beam_rules import BeamSection, LinkNeeds
from optim.members.flexure import checks, lifting, pricing
from optim.members.flexure.geometry import Bars, Body, TensionBars, section, take
from optim.members.flexure.spec import MOST_LEGS, Spec
from optim.members.practice import meet_bars
from optim.model import Bools, Choices, Floats, Ints
from optim.model.checks import passing

_CELLS = 50_000  # (row, layout) pairs worked out at once


@dataclass(frozen=True)
class FaceTable:
    """One face, by (row, layout). A moment is -1 where the layout breaks a rule."""

    fits: Bools
    inset: Floats
    outer: Floats
    cover: Floats
    spacing: Floats
    alone: Floats  # the resistance without compression bars
    helped: Floats  # no compression bars raise the resistance above this
    wanted: Floats  # ductility needs at least this area of them
    reinforced: Bools  # it holds the code's least tension steel


class CageTables:
    """The candidates of one designer."""

    def __init__(self, spec: Spec, choices: Choices) -> None:
        self.spec = spec
        self.shape = len(choices.concretes), len(choices.outlines), len(choices.steels)
        self.concrete, self.outline, self.steel = np.indices(self.shape).reshape(3, -1)
        width, depth = np.array(choices.outlines, dtype=float)[self.outline].T
        self.blocks = Body.of(spec, choices, self.concrete, self.steel, width, depth)
        plain, per_m3 = pricing.unit_prices(spec, choices, self.blocks, self.concrete, self.steel)

        links = sorted(spec.practice.links, key=lambda bar: bar.area)
        self.sizes = max(len(links), 1)
        block, size = np.indices((width.size, self.sizes)).reshape(2, -1)
        self.body = take(self.blocks, block)
        self.link = np.array([bar.diameter for bar in links] or [0.0])[size]
        self.link_area = np.array([bar.area for bar in links] or [0.0])[size]
        per_bar, per_link = choices.tying
        sides = per_m3 * pricing.side_steel(spec, self.blocks)
        self.base = (plain + sides + per_bar * pricing.side_count(spec, self.blocks))[block]
        rate = per_m3[block]
        self.per_set = [
            rate * spec.shape.webs * self.link_area * length + per_link * spec.shape.webs
            for length in pricing.link_lengths(spec, self.body, self.link)
        ]

        self.diameter, self.count, self.area = _layouts(spec, self.blocks)
        columns = take(self.body, slice(None), None)
        self.price = rate[:, None] * pricing.face_steel(spec, columns, self.area[None, :])
        self.price += per_bar * spec.shape.webs * self.count
        # With labour, more steel in fewer bars may cost less. This is the least from a layout on.
        self.ascends, self.least_from = not per_bar, self.price
        if per_bar:
            self.least_from = np.minimum.accumulate(self.price[:, ::-1], axis=1)[:, ::-1]
        step = max(_CELLS // self.area.size, 1)
        parts = [self._faces(slice(at, at + step)) for at in range(0, block.size, step)]
        self.faces = [
            FaceTable(
                *(
                    np.concatenate(c)
                    for c in zip(*(vars(p[f]).values() for p in parts), strict=True)
                )
            )
            for f in (0, 1)
        ]
        bottom, top = (np.where(face.fits, face.outer, 0).max(axis=1) for face in self.faces)
        self.nearest = [np.where(f.fits, f.inset, np.inf).argmin(axis=1) for f in self.faces]
        main = self.faces[spec.deflects]
        usable = np.maximum(main.alone, main.helped) > 0
        self.last = (usable * np.arange(self.area.size)).max(axis=1)  # the heaviest usable layout
        self.most_legs = np.minimum(bottom, top)
        self.least_links = self._least_links()
        self.restrained, self.compound = zip(*map(self._restrained, self.faces), strict=True)
        self.least_restrained = [price.min(axis=1) for price in self.restrained]
        self.least_idle = [np.where(f.fits, self.price, np.inf).min(axis=1) for f in self.faces]
        self.idle = [
            [self._hangers(f, allowed) for allowed in (f.fits, f.fits & f.reinforced)]
            for f in self.faces
        ]
        # Each row's running greatest moment, shifted so that one search serves all rows.
        self._ladders = [
            [
                rung(np.arange(block.size)[:, None], np.maximum.accumulate(m, axis=1)).ravel()
                for m in (f.alone, f.helped)
            ]
            for f in self.faces
        ]

    def _restrained(self, face: FaceTable) -> tuple[Floats, Bools]:
        """The least price of each layout in compression, with the links that hold it; and by row,
        whether some layout needs more than two legs."""
        body, step = take(self.body, slice(None), None), self.spec.practice.step
        bars = self.diameter, face.outer, self.link[:, None]
        spacing, legs = self.spec.rules.restraint(*bars, body.web, body.depth)
        spacing = step * np.floor(spacing / step * (1 + 1e-9))
        held = face.fits & (spacing >= self.spec.closest_links * (1 - 1e-9))
        closed, leg = (price[:, None] for price in self.per_set)
        links = (closed + np.maximum(legs - 2, 0) * leg) / np.maximum(spacing, 1e-9)
        return np.where(held, self.price + links, np.inf), np.asarray((held & (legs > 2)).any(1))

    def first_strong(self, face: int, counted: bool, row: Ints, moment: Floats) -> Ints:
        """No lighter layout reaches the moment; one past the last, if none does."""
        place = np.searchsorted(self._ladders[face][counted], rung(row, moment) - 1e-9)
        return np.asarray(np.clip(place - row * self.area.size, 0, self.area.size))

    def least_price(self, row: Ints, first: Ints) -> Floats:
        """Of the layouts from ``first`` on; inf past the last."""
        least = self.least_from[row, np.minimum(first, self.area.size - 1)]
        return np.where(first < self.area.size, least, np.inf)

    def _hangers(self, face: FaceTable, allowed: Bools) -> Bools:
        """The layouts worth trying in a face that carries nothing, and only holds the links' legs.

        They are those with more bars in the outer layer than any that is cheaper; or, where
        legs must meet bars, the cheapest with each number.
        """
        order = np.argsort(self.price, axis=1, kind="stable")
        outer = np.take_along_axis(np.where(allowed, face.outer, -1), order, axis=1)
        kept = np.empty_like(allowed)
        more = np.diff(np.maximum.accumulate(outer, axis=1), axis=1, prepend=-1) > 0
        if self.spec.linked and self.spec.tying.limits_legs:
            for count in range(2, int(outer.max()) + 1):
                first = (outer == count).argmax(axis=1)
                more[np.arange(first.size), first] |= (outer == count).any(axis=1)
        np.put_along_axis(kept, order, more, axis=1)
        return kept

    def _least_links(self) -> Floats:
        """The price of the links that each row needs under no shear at all."""
        row = np.arange(self.link.size)
        if not self.spec.linked:
            return np.zeros(row.size)
        prices = []
        for face in (0, 1):
            s = self.section(face, row, self.nearest[face])
            needs = self.spec.rules.link_needs(s, np.zeros(row.size), self.link)
            prices.append(self.links(row, needs, 2, self.most_legs)[0])
        return np.asarray(np.minimum(*prices))

    def section(self, face: int, row: Ints, layout: Ints) -> BeamSection:
        """The sections of these rows with these layouts in tension."""
        table, at = self.faces[face], row * self.area.size + layout
        inset, cover, spacing = (v.ravel()[at] for v in (table.inset, table.cover, table.spacing))
        bars = TensionBars(self.diameter[layout], self.area[layout], cover, inset, spacing)
        return section(self.spec, take(self.body, row), face, bars)

    def _faces(self, rows: slice) -> list[FaceTable]:
        spec, w = self.spec, self.spec.working()
        body, link = take(self.body, rows, None), self.link[rows, None]
        sizes = self.diameter, self.count, self.area
        placed = [Bars.placed(spec, body, face, link, *sizes) for face in (0, 1)]
        fits = [
            passing(checks.fit(w, spec, body, b, f)) | (b.count == 0) for f, b in enumerate(placed)
        ]
        fits = [f & spec.tying.allow(*b.as_tied) for f, b in zip(fits, placed, strict=True)]
        tables = []
        for face, bars in enumerate(placed):
            s = section(spec, body, face, bars)
            valid = fits[face] & (bars.count > 0)
            valid &= passing(checks.steel_limits(w, spec, s, body.width))
            alone, ductile = checks.strength(w, spec, s)
            k = spec.rules.block(w, s)
            k = replace(k, limit=np.minimum(k.limit, spec.compression_zone or np.inf))
            pull = s.area * k.steel
            wanted = (
                pull - k.stress * bending.block_area(s, bending.deepest_block(s, k))
            ) / k.steel
            # About the compression bars, concrete adds at most f·b·d′²/2. That is convex in d′.
            insets = np.where(fits[1 - face], placed[1 - face].inset, np.nan)
            ends = [pick.reduce(insets, axis=1, keepdims=True) for pick in (np.fmin, np.fmax)]
            gain = np.fmax(
                *(k.stress * s.width * e**2 / 2 * (not k.nominal) - pull * e for e in ends)
            )
            helped = k.reduction * (pull * s.effective_depth + gain)
            most = np.where(fits[1 - face], self.area, 0).max(axis=1, keepdims=True)
            helpful = valid & (wanted <= most * (1 + 1e-6)) & spec.linked & ~np.isnan(helped)
            alone = np.where(valid & passing(ductile), alone, -1.0)
            helped = np.where(helpful, helped * (1 + 1e-9), -1.0)
            least = passing([lifting.least_steel(w, spec, s)])
            place = bars.inset, bars.outer, bars.cover, bars.spacing
            tables.append(FaceTable(fits[face], *place, alone, helped, wanted, least))
        return tables

    def links(
        self,
        row: Ints,
        needs: LinkNeeds,
        fewest: Floats | float,
        most: Floats,
        outer: tuple[Floats, Floats] | None = None,
        settled: Bools | bool = True,
    ) -> tuple[Floats, Floats, Floats]:
        """Price, legs and spacing of the cheapest links that meet the needs; inf without any.

        Given the bars in both ``outer`` layers, the legs keep to practice where the needs are
        ``settled``. Elsewhere the price is a lower bound on that.
        """
        spec, step = self.spec, self.spec.practice.step
        closed, leg = (price[row] for price in self.per_set)
        inner = self.body.web[row] - 2 * self.body.cover[row] - self.link[row]
        fewest = np.maximum(fewest, np.ceil(inner / needs.across * (1 - 1e-10)) + 1)
        reach = spec.shape.webs * self.link_area[row] / np.maximum(needs.area, 1e-30)
        outer = outer if spec.tying.limits_legs else None
        if outer:
            heaviest = spec.shape.webs * np.maximum(
                self.link_area[row], spec.tying.heaviest_leg or 0.0
            )
            enough = fewest * heaviest * (1 + 1e-10) >= needs.area * spec.closest_links
            most = np.where(enough & settled, np.minimum(most, fewest), most)
        price, legs, spacing = np.full(row.size, np.inf), np.zeros(row.size), np.ones(row.size)
        k, widest = np.arange(row.size), np.broadcast_to(needs.spacing, row.shape)
        for count in range(2, MOST_LEGS + 1):
            # More legs cannot pay once even their widest spacing would cost as much.
            each = closed[k] + (count - 2) * leg[k]
            hopeful = (count <= most[k]) & (each < price[k] * np.maximum(widest[k], step) * 1.001)
            k, each = k[hopeful], each[hopeful]
            if not k.size:
                break
            s = step * np.floor(np.minimum(count * reach[k], widest[k]) / step * (1 + 1e-10))
            offer = each / np.maximum(s, step)
            better = (s > spec.closest_links - step / 2) & (count >= fewest[k]) & (offer < price[k])
            if outer and count > 2:
                free = ~np.broadcast_to(settled, row.shape)[k]
                better &= free | meet_bars(count, outer[0][k], outer[1][k])
            at = k[better]
            price[at], legs[at], spacing[at] = offer[better], count, s[better]
        return price, legs, spacing


def rung(row: Ints, moment: Floats) -> Floats:
    """A number that ascends with the row, and within a row with the moment."""
    return np.asarray(row + np.where(moment < 0, -0.25, 0.5 * moment / (np.abs(moment) + 1e6)))


def _layouts(spec: Spec, blocks: Body) -> tuple[Floats, Floats, Floats]:
    """Diameter, count in a web, and area. Without links, the first is a bare face."""
    found = [] if spec.linked else [(0.0, 0, spec.practice.bars[0].diameter)]
    widest, cover = float(blocks.web.max()), float(blocks.cover.min())
    for bar in spec.tying.sizes(spec.practice.bars):
        size = np.array(bar.diameter)
        gap = min(
            float(spec.rules.gaps(size, spec.practice.aggregate, top)[0]) for top in (True, False)
        )
        most = int((widest - 2 * cover + gap) / (bar.diameter + gap) + 1e-9)
        if spec.shape.form == "solid":
            most = int(widest / (bar.diameter + 2 * cover) + 1e-9)
        counts = range(spec.fewest_bars, max(most * spec.most_layers, spec.fewest_bars) + 1)
        found += [(spec.shape.webs * n * bar.area, n, bar.diameter) for n in counts]
    area, count, diameter = np.array(sorted(found), dtype=float).T
    return diameter, count, area
