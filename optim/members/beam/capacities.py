"""Every cage of each block, with the sagging, hogging and shear that it can carry.

A face's capacity is its moment of resistance, or the moment from which every member cracks it too
much. A member that needs more steel for stiffness or anchorage is taken to need the moment of the
first layout that has enough. Shear is counted in steps, which the members' own forces mark off.

Each simplification favours the cage, so none that passes for a member is said to fail it.
"""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from optim.codes.beam_rules import BeamSection, Effects
from optim.codes.working import TOLERANCE
from optim.members.beam.bounds import BlockBounds
from optim.members.beam.tables import CageTables
from optim.members.flexure import checks, loads
from optim.members.flexure.spec import MOST_LEGS
from optim.members.practice import meet_bars
from optim.model import Bools, Demand, Designs, Floats, Ints
from optim.model.checks import passing
from optim.model.searching import SectionFamily

Builder = Callable[[Ints, Ints, Ints, Ints, Floats, Floats], Designs]
"""From cages' rows, bottom and top layouts, whether compression bars count, legs and spacing."""

_STEPS = 128  # of moment and of shear, at most
_SLACK = 1 + 1e-8
_CELLS = 100_000  # (case, block) pairs bounded at once


def families(
    tables: CageTables, demand: Demand, build: Builder, every: bool
) -> Iterator[SectionFamily]:
    """One for each block that may carry some member."""
    loads.refuse_other_actions(demand)
    demand, bounds = loads.decisive(tables.spec, demand), BlockBounds(tables)
    count = min(demand.member.size * tables.outline.size // _CELLS + 1, len(demand))
    parts = np.array_split(np.arange(len(demand)), count)
    possible = np.vstack([np.isfinite(bounds.bars(demand.take(part))) for part in parts])
    for block in np.flatnonzero(possible.any(axis=0)).tolist():
        members = np.flatnonzero(possible[:, block])
        listed = _Block(tables, block, demand.take(members))
        cages, capacities, price, left_out = listed.cages(every)
        if price.size:
            needs = np.full((3, len(demand)), np.inf)
            needs[:, members] = listed.needs(cages[1:3], capacities[:2])
            made = partial(_designs, build, cages)
            yield SectionFamily(
                int(tables.outline[block]), needs, capacities, price, made, left_out
            )


def _designs(build: Builder, cages: tuple[Any, ...], which: Ints) -> Designs:
    row, bottom, top, counted, legs, spacing = (values[which] for values in cages)
    return build(row, bottom, top, counted, legs, spacing)


def _steps(values: Floats) -> Floats:
    """Some of the values, ascending from the least: spread both by their number and their size."""
    distinct = np.unique(values)
    if distinct.size <= _STEPS:
        return distinct
    along = np.linspace(0, 1, distinct.size) + distinct / distinct[-1]
    return distinct[np.unique(np.searchsorted(along, np.linspace(along[0], along[-1], _STEPS)))]


class _Block:
    """Arrays are by (size of link, layout), and then by step or by set of links."""

    def __init__(self, tables: CageTables, block: int, cases: Demand) -> None:
        spec, w = tables.spec, tables.spec.working()
        self.tables, self.spec, self.cases = tables, spec, cases
        self.rows = block * tables.sizes + np.arange(tables.sizes)
        self.layouts = [np.flatnonzero(f.fits[self.rows].any(axis=0)) for f in tables.faces]
        self.loading = spec.loading(cases, tables.blocks.weight[block])
        self.stretched = [self.loading.in_tension(face) for face in (0, 1)]
        self.moments, self.forces = zip(
            *(loads.ultimate(w, spec, self.loading, face) for face in (0, 1)), strict=True
        )
        self.shear = cases.worst(np.max(np.multiply(self.forces, self.stretched), axis=0))
        self.steps = _steps(self.shear)

    def _sections(self, face: int, more: int) -> tuple[Ints, BeamSection]:
        """Each row and section, so many times over."""
        row, layout, _ = np.meshgrid(self.rows, self.layouts[face], np.arange(more), indexing="ij")
        return row.ravel(), self.tables.section(face, row.ravel(), layout.ravel())

    def _of(self, values: Floats, face: int) -> Floats:
        return values[np.ix_(self.rows, self.layouts[face])]

    def _always(self, where: Bools) -> bool:
        """Whether that holds in some case of every member."""
        return bool(self.cases.worst(1.0 * where).all())

    def _cracking(self, face: int) -> Floats:
        """Just under the first step from which even the least service moments fail."""
        spec, shape = self.spec, (self.rows.size, self.layouts[face].size, -1)
        if not (k := np.flatnonzero(self.stretched[face])).size:
            return np.full(shape[:2], np.inf)
        k = k[np.argsort(self.moments[face][k])]
        e = loads.effects(spec.working(), spec, self.loading, face, self.moments[face])
        at = np.searchsorted(e.moment[k], steps := _steps(e.moment[k]))
        rows, s = self._sections(face, steps.size)
        least = (
            np.minimum.accumulate(np.broadcast_to(values, e.span.shape)[k[::-1]])[::-1][at]
            for values in vars(e).values()
        )
        mildest = Effects(*(np.resize(values, rows.size) for values in least))
        passes = passing(checks.under_moments(spec.working(), spec, s, mildest))
        fails = ~np.broadcast_to(passes, rows.shape).reshape(shape)
        return np.asarray(np.where(fails, steps / _SLACK**2, np.inf).min(axis=2))

    def _helped(self, face: int) -> Floats:
        """The resistance with compression bars, by (size of link, bottom, top); -1 without."""
        tables, other = self.tables, self.layouts[1 - face]
        row, s = self._sections(face, other.size)
        pressed = np.resize(other, row.size)
        bars = tables.area[pressed], tables.faces[1 - face].inset[row, pressed]
        moment, ductile = checks.strength(self.spec.working(), self.spec, s, *bars)
        found = np.where(passing(ductile), moment, -1.0).reshape(self.rows.size, -1, other.size)
        found[self._of(tables.faces[face].helped, face) < 0] = -1.0
        return found.transpose(0, 2, 1) if face else found

    def _link_needs(self, face: int) -> Floats:
        """By step: the area, and minus the spacings along and across. Without links, 1 fails."""
        spec, (row, s) = self.spec, self._sections(face, self.steps.size)
        force = np.resize(self.steps, row.size)
        if spec.linked:
            n = spec.rules.link_needs(s, force, self.tables.link[row])
            found = list(np.broadcast_arrays(n.area, -n.spacing, -n.across))
        else:
            found = [1.0 * ~passing(spec.rules.shear(spec.working(), s, force, None))]
        table = np.reshape(found, (len(found), self.rows.size, -1, self.steps.size))
        return np.minimum.accumulate(table[..., ::-1], axis=3)[..., ::-1]

    def _links(self) -> tuple[Floats, Floats, list[Ints], list[Bools]]:
        """Legs and spacing of each set of links. For each face: how many steps of shear the links
        carry, and whether the code or the shear may ask for so many legs."""
        spec, tables, count = self.spec, self.tables, self.steps.size
        rows, needs = self.rows[:, None, None], [self._link_needs(face) for face in (0, 1)]
        if not spec.linked:
            carried = [(own[0] == 0).sum(axis=2, keepdims=True) for own in needs]
            return np.zeros(1), np.ones(1), carried, [own >= 0 for own in carried]
        step, most = spec.practice.step, min(int(tables.most_legs[self.rows].max()), MOST_LEGS)
        widest = min(-min(own[1].min() for own in needs), 2.0)
        spacings = step * np.arange(round(spec.closest_links / step), widest / step + 1e-6)
        legs, spacing = (v.ravel() for v in np.meshgrid(np.arange(2.0, most + 1), spacings))
        inner = tables.body.web[rows] - 2 * tables.body.cover[rows] - tables.link[rows]
        area = spec.shape.webs * legs * tables.link_area[rows] / spacing * _SLACK
        offered = np.broadcast_arrays(area, -spacing / _SLACK, -inner / (legs - 1) / _SLACK)
        # Practice adds legs only where the fewest cannot do: see ``CageTables.links``.
        heaviest = np.maximum(tables.link_area[rows], spec.tying.heaviest_leg or 0.0)
        two_legs = 2 * spec.shape.webs * heaviest / spec.closest_links
        greatest = np.inf if self.cases.placed.any() else max(own[0].max() for own in needs)
        heavy = np.minimum(area, greatest * _SLACK) > two_legs
        carried, usual = [], []
        for own in needs:
            low = np.zeros((*own.shape[1:3], legs.size), dtype=np.int16)
            for half in 2 ** np.arange(count.bit_length())[::-1]:
                asked = np.take_along_axis(own, np.minimum(low + half, count)[None] - 1, axis=3)
                low += half * ((asked <= offered).all(axis=0) & (low + half <= count))
            across = -np.take_along_axis(own[2], np.minimum(low, count - 1), axis=2)
            fewest = np.maximum(np.ceil(inner / across) + 1, 2)
            carried.append(low)
            usual.append(heavy | (legs <= fewest) | (not spec.tying.limits_legs))
        return legs, spacing, carried, usual

    def _bars(self) -> tuple[Ints, Ints, tuple[Ints, Ints], Floats]:
        """Each pair of layouts worth having: whether compression bars count, the size of link,
        the places of its two layouts, and its capacities in sagging and hogging."""
        fits, alone = (
            _crossed([self._of(vars(f)[name], k) for k, f in enumerate(self.tables.faces)])
            for name in ("fits", "alone")
        )
        cracking = _crossed([self._cracking(face) for face in (0, 1)])
        modes = np.minimum(alone, cracking)[None]
        if self.spec.linked:
            helped = np.minimum([self._helped(face) for face in (0, 1)], cracking)
            modes = np.vstack([modes, np.maximum(modes, helped)])
        always = [self._always(where) for where in self.stretched]
        worth = np.asarray(fits.all(axis=0) & (modes[:, always] > 0).all(axis=1))
        heaviest = np.max(np.where(self.stretched, self.moments, -1.0), axis=1)[:, None, None, None]
        if not np.any([own[self.rows] for own in self.tables.compound]):  # else they add legs
            worth[1:] &= ((modes[-1] > modes[0]) & (modes[0] < heaviest)).any(axis=0)
        counted, size, bottom, top = np.nonzero(worth)
        return counted, size, (bottom, top), modes[counted, :, size, bottom, top].T

    def _held(self, size: Ints, places: tuple[Ints, Ints], face: int) -> tuple[Floats, Floats]:
        """The widest spacing and the fewest legs of links, where this face is stretched and the
        other's bars count."""
        tables, row, other = self.tables, self.rows[size], self.layouts[1 - face][places[1 - face]]
        bars = tables.diameter[other], tables.faces[1 - face].outer[row, other]
        sizes = (values[row] for values in (tables.link, tables.body.web, tables.body.depth))
        return self.spec.rules.restraint(*bars, *sizes)

    def cages(self, every: bool) -> tuple[tuple[Any, ...], Floats, Floats, int]:
        """The cages, as a ``Builder`` takes them; their capacities and prices; and how many are
        left out, whose links carry no more steps of shear than at the next spacing."""
        tables, spec = self.tables, self.spec
        if not all(own.size for own in self.layouts):
            return (), np.zeros((3, 0)), np.zeros(0), 0
        counted, size, places, moments = self._bars()
        legs, spacing, carried, usual = self._links()
        row, layouts = (
            self.rows[size],
            [own[at] for own, at in zip(self.layouts, places, strict=True)],
        )
        outer = [face.outer[row, own] for face, own in zip(tables.faces, layouts, strict=True)]
        allowed = usual[0][size, places[0]] | usual[1][size, places[1]]
        widest, fewest = np.full(size.size, np.inf), np.zeros(size.size)
        for face in (face for face in (0, 1) if counted.any() and self.stretched[face].any()):
            most, least = self._held(size, places, face)
            if (more := np.flatnonzero(counted * least > 2)).size:
                allowed[more] |= legs == least[more, None]
            if self._always(self.stretched[face]):
                widest = np.minimum(widest, np.where(counted, most * _SLACK, np.inf))
                fewest = np.maximum(fewest, counted * least)
        # A face's effective depth limits the shear only if every member's greatest acts there.
        steps = [own[size, at] for own, at in zip(carried, places, strict=True)]
        step = np.maximum(*steps)
        for face, forces in enumerate(self.forces):
            if self._always(self.stretched[face] & (forces >= self.shear[self.cases.member])):
                step = np.minimum(step, steps[face])
        counts = np.unique(legs)  # the sets of links run through these, at each spacing in turn
        tied = (counts >= fewest[:, None]) & (counts <= np.minimum(*outer)[:, None])
        if spec.tying.limits_legs:
            tied &= meet_bars(counts, outer[0][:, None], outer[1][:, None])
        step *= allowed & (spacing <= widest[:, None]) & np.tile(tied, np.unique(spacing).size)
        kept, wider = step > 0, counts.size
        if not every:
            kept[:, :-wider] &= step[:, :-wider] != step[:, wider:]
        k, links = np.divmod(np.flatnonzero(kept), legs.size)
        legs, spacing, left_out = legs[links], spacing[links], int(np.count_nonzero(step)) - k.size
        price = (tables.base[row] + sum(tables.price[row, own] for own in layouts))[k]
        if spec.linked:
            closed, leg = (each[row][k] for each in tables.per_set)
            price += (closed + (legs - 2) * leg) / spacing
        moments = np.where(moments > 0, moments * _SLACK, -1.0)[:, k]
        capacities = np.vstack([moments, np.append(self.steps / _SLACK, np.inf)[step[k, links]]])
        cages = row[k], layouts[0][k], layouts[1][k], counted[k], legs, spacing
        return cages, capacities, price, left_out

    def needs(self, layouts: tuple[Ints, ...], capacities: Floats) -> Floats:
        """(3, members), for cages of these layouts and capacities in sagging and hogging."""
        found = []
        for face in (0, 1):
            moment = np.where(self.stretched[face], self.moments[face] / (1 + TOLERANCE), -1.0)
            k = np.flatnonzero(self.stretched[face] & (self.loading.cantilevered | (face == 0)))
            if k.size:
                stiff = self._stiff(face, k, moment[k], layouts[face], capacities[face])
                moment[k] = np.maximum(moment[k], stiff)
            found.append(self.cases.worst(moment))
        return np.array([*found, self.shear])

    def _stiff(self, face: int, k: Ints, moment: Floats, layout: Ints, capacity: Floats) -> Floats:
        """For these cases, the least capacity of the layouts from the first that may pass."""
        tables, spec, w = self.tables, self.spec, self.spec.working()
        least, most = np.full((2, tables.area.size), [[np.inf], [-1.0]])
        np.minimum.at(least, layout, np.where(capacity > 0, capacity, np.inf))
        np.maximum.at(most, layout, capacity)
        order = np.argsort(most)[(most <= 0).sum() :]
        at, left = np.searchsorted(most[order], moment), np.arange(k.size)
        while (left := left[at[left] < order.size]).size:
            for row in self.rows[: 1 if spec.rules.stiffening else None]:
                loading = self.loading.take(own := k[left])
                s = tables.section(face, np.full(left.size, row), order[at[left]])
                effects = loads.effects(w, spec, loading, face, self.moments[face][own])
                made = checks.stiffness(w, spec, s, loading, face, effects)
                left = left[~np.broadcast_to(passing(made), left.shape)]
                if not left.size:
                    break
            at[left] += 1
        return np.append(np.minimum.accumulate(least[order][::-1])[::-1], np.inf)[at]


def _crossed(faces: list[Floats]) -> Floats:
    """Each face's values, by (face, size of link, bottom layout, top layout)."""
    return np.array(np.broadcast_arrays(faces[0][:, :, None], faces[1][:, None, :]))
