"""Columns that may stand turned by a right angle, so that 400 × 600 and 600 × 400 are one mould.

An outline may be turned unless the study lists it in one position only. Each column takes its own
position, the same for all its load cases, and is turned only where it fails as it is given.
Its buckling lengths belong to the structure, so they stay with its moments.

For one column the design is exact, since the cages of an outline are those of the turned outline.
For a type that serves several, two arrangements are tried: all as given, and all with their greater
moments about one axis. Bounds rest on the prices of single columns, and so stay true.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from optim.codes.column_rules import ColumnRules
from optim.members.column.cages import Form
from optim.members.column.designer import ColumnDesigner
from optim.model import PASSES, Bools, Check, Choices, Demand, Designs, Floats, Ints, governing

Outline = tuple[float, float]


class TurningDesigner(ColumnDesigner):
    """A designer of rectangular columns whose ``choices`` hold each mould once."""

    def __init__(self, rules: ColumnRules, form: Form, choices: Choices) -> None:
        listed = {_key(outline) for outline in choices.outlines}
        self._one_way = {(b, h) for b, h in listed if (h, b) not in listed}
        moulds = tuple(o for o in choices.outlines if o[0] <= o[1] or not self._may_turn(o))
        super().__init__(rules, form, replace(choices, outlines=moulds))

    @property
    def assumptions(self) -> Sequence[str]:
        """What it takes for granted."""
        turning = "A member may stand turned by 90° where it fails as given (`column.turn`)."
        return (*super().assumptions, turning)

    @property
    def turns(self) -> bool:
        """Its members may."""
        return True

    def design(self, demand: Demand) -> Designs:
        """Each member's section of least price, in the position of its mould."""
        found: list[Designs] = []
        source = np.arange(len(demand))
        for designer, members, cases in self._arrangements(demand):
            designs = ColumnDesigner.design(designer, cases)
            if found:
                better = np.flatnonzero(designs.price < found[0].price[members])
                source[members[better]] = len(demand) + better
            found.append(designs)
        designs = Designs.joined(found).take(source)
        moulds = set(map(_key, self.choices.outlines))
        across = [
            _key(size) not in moulds for size in zip(designs.width, designs.depth, strict=True)
        ]
        return self._turned_sections(designs, np.array(across, dtype=bool))

    def prices(self, demand: Demand) -> Floats:
        """The least price for each (member, concrete, outline), in either position."""
        moulds = [_key(outline) for outline in self.choices.outlines]
        table = np.full((len(demand), len(self.choices.concretes), len(moulds)), np.inf)
        for designer, members, cases in self._arrangements(demand):
            prices = ColumnDesigner.prices(designer, cases)
            place = {_key(outline): k for k, outline in enumerate(designer.choices.outlines)}
            for k, (b, h) in enumerate(moulds):
                ways = [(b, h), (h, b)] if self._may_turn((b, h)) else [(b, h)]
                for way in (way for way in ways if way in place):
                    table[members, :, k] = np.minimum(
                        table[members, :, k], prices[:, :, place[way]]
                    )
        return table

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Every check, with the moments of a turned member in the section's own axes."""
        return super().checks(designs, turned_cases(demand, self.turned(designs, demand)))

    def passes(self, designs: Designs, demand: Demand) -> Bools:
        """Each column as it is given, or else turned."""
        pieces = replace(demand, member=demand.piece)
        own = designs.take(owner := demand.member[pieces.first])
        passed = super().passes(own, pieces)
        tried, cases = self._turnable(own, pieces, ~passed)
        if tried.size:
            passed[tried] = super().passes(own.take(tried), cases)
        return np.asarray(np.bincount(owner, ~passed, len(demand)) == 0)

    def governed_by(self, designs: Designs, demand: Demand) -> Sequence[str]:
        """The check that the next lighter cage fails, with each member in its present position."""
        return super().governed_by(designs, turned_cases(demand, self.turned(designs, demand)))

    def _causes(self, demand: Demand) -> Sequence[str]:
        """What the largest outline, in either position, fails."""
        return ColumnDesigner._causes(self._both_ways(self.choices.outlines), demand)

    def turned(self, designs: Designs, demand: Demand) -> Bools:
        """For each case, whether its column stands turned in ``designs[member]``."""
        pieces = replace(demand, member=demand.piece)
        own = designs.take(demand.member[pieces.first])
        used = pieces.worst(governing(super().checks(own, pieces))[0])
        tried, cases = self._turnable(own, pieces, used > PASSES)
        turned = np.zeros(len(pieces), dtype=bool)
        if tried.size:
            other = cases.worst(governing(super().checks(own.take(tried), cases))[0])
            turned[tried] = other < used[tried]
        return turned[pieces.member]

    def _turnable(self, own: Designs, pieces: Demand, failing: Bools) -> tuple[Ints, Demand]:
        """Those of the failing pieces that may stand turned, and their cases if they do."""
        sizes, same = np.unique(own.width + 1j * own.depth, return_inverse=True)
        free = np.array([self._may_turn((size.real, size.imag)) for size in sizes], dtype=bool)
        fits = own.width <= -pieces.worst(-pieces.max_depth) * PASSES
        cases = pieces.take(tried := np.flatnonzero(failing & fits & free[same]))
        return tried, turned_cases(cases, np.ones(cases.member.size, dtype=bool))

    def _may_turn(self, outline: Outline) -> bool:
        return _key(outline) not in self._one_way

    def _both_ways(self, moulds: Sequence[Outline]) -> ColumnDesigner:
        turned = [(h, b) for b, h in moulds if self._may_turn((b, h))]
        outlines = {_key(outline): outline for outline in (*turned, *moulds)}
        return self.given(replace(self.choices, outlines=tuple(sorted(outlines.values()))))

    def _arrangements(self, demand: Demand) -> Iterator[tuple[ColumnDesigner, Ints, Demand]]:
        """All the members as given; then those in which aligning the columns turns any."""
        moulds = self.choices.outlines
        yield self._both_ways(moulds), np.arange(len(demand)), demand
        pieces = replace(demand, member=demand.piece)
        if len(pieces) > len(demand) and (free := [o for o in moulds if self._may_turn(o)]):
            mx, my = np.fmax(np.abs([pieces.mx, pieces.my]), np.abs([pieces.mx2, pieces.my2]))
            sideways = (pieces.worst(my) > pieces.worst(mx))[pieces.member]
            limited = pieces.worst(np.isfinite(pieces.max_depth) * 1.0)[pieces.member] > 0
            turn = (sideways != sideways[demand.first][demand.member]) & ~limited
            members = np.flatnonzero(demand.worst(turn * 1.0))
            if members.size:
                yield self._both_ways(free), members, turned_cases(demand, turn).take(members)

    def _turned_sections(self, designs: Designs, which: Bools) -> Designs:
        """The designs, with these ones' outlines and cages turned."""
        if not (which := which & designs.feasible).any():
            return designs
        place = {tuple(pattern): k for k, pattern in enumerate(self._register.patterns.T.tolist())}
        mirror = np.array([place[(n, down, across, *sizes)] for n, across, down, *sizes in place])
        pattern = designs.detail["pattern"].astype(np.int64)
        outlines = self._outline_ids(
            np.where(which, designs.depth, designs.width),
            np.where(which, designs.width, designs.depth),
            designs.concrete,
        )
        cages = outlines * self._register.per_outline + np.where(which, mirror[pattern], pattern)
        turned = self._designs(cages, designs.concrete, designs.steel, designs.detail["spacing"])
        return replace(turned, price=designs.price)


def turned_cases(demand: Demand, turned: Bools) -> Demand:
    """The cases with these ones' axes exchanged. Their depth limits then bind the width."""
    return replace(
        demand,
        turned=np.where(turned, 1 - demand.turned, demand.turned),
        mx=np.where(turned, demand.my, demand.mx),
        my=np.where(turned, demand.mx, demand.my),
        mx2=np.where(turned, demand.my2, demand.mx2),
        my2=np.where(turned, demand.mx2, demand.my2),
        vx=np.where(turned, demand.vy, demand.vx),
        vy=np.where(turned, demand.vx, demand.vy),
        max_depth=np.where(turned, np.inf, demand.max_depth),
    )


def _key(outline: Outline) -> Outline:
    return round(float(outline[0]), 9), round(float(outline[1]), 9)
