"""All that a member carries, stage by stage, and which of its load cases can decide its design.

A stage is a ``Diagram``, from which a code's rules take moments, shears and deflections. A case
gives loads, or states its factored actions. One that states them has no more restraint than they
show, and is a cantilever if it only hogs.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from optim.model.arrays import Bools, Floats, Ints
from optim.model.demand import ANALYSED, SERVICE_MOMENTS, Demand
from optim.model.diagrams import NO_LOAD, Diagram, Effect, Hanging, Load, Page
from optim.model.placed import Placed
from optim.model.supports import DETERMINATE, SIMPLE, SYSTEMS, Continuity, Support

PARTIAL_FIXITY = 0.25
"""Hogging over sagging up to which an end is simply supported, as in EN 1992-1-1 9.3.1.2(2)."""

TABULATED_SAG = (5 / 48, 5 / 48 / 1.3, 5 / 48 / 1.5, 1 / 4)
"""The ``sag`` for which span/depth rules hold, in the order of ``SYSTEMS``: a uniform load's, over
K of EN 1992-1-1 Table 7.4N in a continuous span."""


@dataclass(frozen=True)
class Combination:
    """Load factors."""

    self_weight: float
    dead: float
    live: float


@dataclass(frozen=True)
class Lifting:
    """Lifting from the mould at two points."""

    strength: float = 0.6  # share of the concrete's strength reached
    factor: float = 1.5  # dynamic, on the weight
    adhesion: float = 1000.0  # Pa, on the plan area
    points: float = 0.2  # from each end, as a share of the length

    def hanging(self, page: Page, length: Floats, weight: Floats, width: Floats) -> Hanging:
        """A member of this length in m, weight in N/m, and width on the mould in m."""
        page.let("l", length, "span", note="length")
        page.let("k_dyn", self.factor, "ratio", note="dynamic factor")
        load = Load(weight).noted(page, "g", "self-weight").times(self.factor, "{k_dyn}")
        if self.adhesion:
            page.let("b_0", width, "size", note="width on the mould")
            page.let("p_adh", self.adhesion, "area_load", note="adhesion to the mould")
            load += Load(self.adhesion * width, "{p_adh} * {b_0}")
        return Hanging(load.noted(page, "w_lift"), length, self.points).noted(page)


@dataclass(frozen=True)
class Loading:
    """The unfactored loads of each case, or the factored actions that it states."""

    span: Floats  # {l}
    own: Load  # {g}: self-weight
    cast: Load  # {g_t}: concrete cast on site, which the precast section carries alone
    dead: Load  # {g_d}
    live: Load  # {q}
    side: Load  # {q_s}: live, across the member
    sagging: Floats  # N·m, stated, self-weight included; NaN where loads are given
    hogging: Floats  # N·m, stated, as a magnitude
    shear: Floats  # N, stated
    support: Support = SIMPLE
    analysed: tuple[Floats, ...] = ()  # the columns ``ANALYSED``; none if no case gives any

    @classmethod
    def of(
        cls,
        cases: Demand,
        weight: Floats | float = 0.0,
        support: Support = SIMPLE,
        cast: Floats | None = None,
    ) -> Loading:
        """The cases on a section of this weight, with any concrete cast on it; both in N/m."""
        placed: list[tuple[Placed, ...]] = [(), ()]
        if cases.points.size or cases.lines.size:
            placed = [
                Placed.of(cases.points, cases.lines, cases.span, live) for live in (False, True)
            ]
        if any(placed) and (support not in DETERMINATE or (cases.sagging >= 0)[cases.placed].any()):
            raise ValueError("point and line loads need loads on a simple span or a cantilever")
        loads = (
            Load(cases.dead, "{g_d}", placed[0]),
            Load(cases.load, "{q}", placed[1]),
            Load(abs(cases.side_load), "{q_s}"),
        )
        own = Load(weight, "{g}"), NO_LOAD if cast is None else Load(cast, "{g_t}")
        stated = cases.sagging, cases.hogging, cases.shear
        return cls(cases.span, *own, *loads, *stated, support, cases.analysed)

    def take(self, which: Any) -> Loading:
        """Those cases, by any of NumPy's indices."""
        loads = (v.take(which) for v in (self.own, self.cast, self.dead, self.live, self.side))
        stated = self.sagging[which], self.hogging[which], self.shear[which]
        rest = self.support, tuple(values[which] for values in self.analysed)
        return Loading(self.span[which], *loads, *stated, *rest)  # type: ignore[call-arg, arg-type]

    def note(self, page: Page) -> None:
        """Note the span and the loads."""
        page.let("l", self.span, "span", note="span")
        self.own.noted(page, "g", "self-weight")
        self.cast.noted(page, "g_t", "weight of any topping and grout")
        self.dead.noted(page, "g_d", "other dead load")
        self.live.noted(page, "q", "live load")
        cantilever = self.support.fixity == "cantilever"
        for p in (*self.dead.placed, *self.live.placed):
            if p.start is not None:
                page.let(p.symbol("a"), p.start, "size", note="from the support where x starts")
            if p.end is not None:
                page.let(p.symbol("b"), p.end, "size", note="to here")
            note = "its greatest deflection times E·I, over " + ("P·l³", "w·l⁴")[p.end is not None]
            page.let(p.symbol("η"), p.flexibility(self.span, cantilever), "ratio", note=note)

    @property
    def placed(self) -> Bools:
        """Where a case has a point or a line load."""
        sizes = (p.size != 0 for p in (*self.dead.placed, *self.live.placed))
        return np.asarray(reduce(np.logical_or, sizes, np.zeros(self.span.shape, dtype=bool)))

    def under(self, load: Load) -> Diagram:
        """The member on its supports, under any sum of its loads. At release, that is ``own``."""
        return Diagram(load, self.span, self.support)

    def resolved(self, slope: float) -> tuple[Loading, Loading]:
        """In the planes of the depth and of the width, of a section turned by this many radians."""
        down, (own, cast, dead, live) = (
            [load.component(share) for load in (self.own, self.cast, self.dead, self.live)]
            for share in (np.cos(slope), np.sin(slope))
        )
        live, none = replace(live + self.side, formula="{q}"), np.full(self.span.shape, np.nan)
        return (
            replace(self, own=down[0], cast=down[1], dead=down[2], live=down[3]),
            replace(self, own=own, cast=cast, dead=dead, live=live, sagging=none),
        )

    def erection(self, load: Load) -> Loading:
        """The loading before the dead load comes, with this as its live load."""
        return replace(self, dead=NO_LOAD, live=load)

    @property
    def early(self) -> Load:
        """What the precast section carries alone."""
        return self.own + self.cast

    def later(self, share: float, formula: str = "") -> Load:
        """What a service combination adds to ``early``: dead load, and this share of the live."""
        return self.dead + self.live.times(share, formula)

    def ultimate(self, combinations: Sequence[Combination]) -> Load:
        """The envelope of the combinations."""
        dead = self.cast + self.dead
        return Load.envelope(
            [
                self.own.times(c.self_weight) + (dead.times(c.dead) + self.live.times(c.live))
                for c in combinations
            ]
        )

    @property
    def stated(self) -> Bools:
        """Where a case states its actions."""
        return ~np.isnan(self.sagging)

    def or_stated(self, effect: Effect, stated: Floats | float, formula: str = "") -> Effect:
        """The effect of the loads; or in cases that state their actions, this value and formula."""
        if not (where := self.stated).any():
            return effect
        return Effect(
            np.where(where, stated, effect.value), effect.kind, formula * bool(where.all())
        )

    def design_effects(self, load: Load, face: int) -> tuple[Effect, Effect]:
        """The greatest moment and shear where a face is stretched: of this load, or as stated."""
        diagram, stated = self.under(load), self.hogging if face else self.sagging
        shear = self.or_stated(diagram.greatest_shear(face), np.abs(self.shear))
        return self.or_stated(diagram.greatest_moment(face), stated), shear

    def in_tension(self, face: int) -> Bools:
        """Where a face is stretched somewhere along the member: 0 the bottom, 1 the top."""
        if face:
            return np.where(self.stated, self.hogging > 0, self.support.hogging > 0)
        sags = (self.sagging > 0) | (self.hogging <= 0)
        return np.where(self.stated, sags, self.support.sagging > 0)

    @property
    def shown_simple(self) -> Bools:
        """Where stated moments show simply supported ends."""
        return np.asarray(self.hogging <= PARTIAL_FIXITY * self.sagging)

    @property
    def cantilevered(self) -> Bools:
        """Where the member is a cantilever."""
        only_hogs: Bools = (self.sagging == 0) & (self.hogging > 0)
        return only_hogs | (self.support.fixity == "cantilever")

    @property
    def system(self) -> Ints:
        """Places in ``SYSTEMS``. A span that hogs less than it sags is not taken as continuous."""
        simple, cantilever = SYSTEMS.index("simple"), SYSTEMS.index("cantilever")
        own = np.where(self.hogging < self.sagging, simple, SYSTEMS.index(self.support.fixity))
        return np.where(self.cantilevered, cantilever, own)

    @property
    def continuity(self) -> Continuity:
        """The shape of the moment diagram."""
        relief = np.fmin(self.hogging / np.maximum(self.sagging, 1e-9), self.support.relief)
        return Continuity(np.where(self.cantilevered, 0.0, relief), self.support.ends)

    def _analysed(self, name: str) -> Floats:
        values = self.analysed[ANALYSED.index(name)] if self.analysed else np.nan
        return np.where(self.stated, values, np.nan)

    def service_moments(self, face: int) -> tuple[Floats, Floats]:
        """The permanent and variable moments that stretch a face; NaN unless both are given."""
        permanent, variable = map(self._analysed, SERVICE_MOMENTS[2 * face : 2 * face + 2])
        return permanent + 0 * variable, variable + 0 * permanent

    @property
    def real_sag(self) -> Floats:
        """``sag`` of the real diagram; NaN where that is not known.

        Under point and line loads, it is the greater of the permanent and the live load's.
        """
        found, face = self._analysed("sag"), int(self.support.fixity == "cantilever")
        if self.dead.placed or self.live.placed:
            for diagram in map(self.under, (self.early + self.dead, self.live)):
                bends = self.placed & (diagram.greatest_moment(face).value > 0)
                found = np.fmax(found, np.where(bends, diagram.sag, np.nan))
        return found

    @property
    def shaped(self) -> bool:
        """Whether ``real_sag`` may be known in some case."""
        return bool(self.analysed or self.dead.placed or self.live.placed)

    def excess(self, assumed: Floats) -> Floats:
        """The real diagram's ``sag`` over this one, but at least 1."""
        return np.asarray(np.fmax(self.real_sag / assumed, 1.0))

    @property
    def sag(self) -> Floats:
        """The greatest deflection over l² times the curvature of the section that decides it.

        Unless the real diagram gives it, it is that of a uniform load between the end moments.
        A cantilever's V·l/M is 2 under a uniform load, 1 under a load at its tip and 0 under a
        moment there; their coefficients are 1/4, 1/3 and 1/2, and mixed loads lie between.
        """
        found, stated = np.full(self.span.shape, self.support.sag), self.stated
        if stated.any():
            moment = np.maximum(np.fmax(self.hogging, self.sagging), 1e-9)
            free = np.interp(
                np.abs(self.shear) * self.span / moment, (0, 1, 2), (1 / 2, 1 / 3, 1 / 4)
            )
            found = np.where(stated, np.where(self.cantilevered, free, self.continuity.sag), found)
        return np.where(np.isnan(real := self.real_sag), found, real) if self.shaped else found

    @property
    def severity(self) -> list[Floats]:
        """Measures of each case. Under uniform loads, one that is no less in any dominates."""
        stated, system = self.stated, self.system
        actions = [np.where(stated, v, 0) for v in (self.sagging, self.hogging, abs(self.shear))]
        loads = [v for load in (self.live, self.dead, self.side) for v in load.severity]
        kinds = [1.0 * v for v in (stated, ~stated, self.in_tension(0), system, -system)]
        if self.analysed:  # what is known is never compared with what is assumed
            for known in (self.real_sag, *self.service_moments(0), *self.service_moments(1)):
                kinds += [np.nan_to_num(known), 1.0 * np.isnan(known), -1.0 * np.isnan(known)]
        return [self.span, *loads, *actions, *kinds, self.sag]


def decisive(
    demand: Demand,
    support: Support = SIMPLE,
    greater: Sequence[Floats | Bools] = (),
    equal: Sequence[Floats] = (),
    rounds: float = 64,
) -> Demand:
    """The same members, without the cases that another of the same member dominates.

    Where less load or span can make a check worse, the dominating case must also be no less in
    each of ``greater``, and the same in each of ``equal``. Once a member has ``rounds`` cases, its
    undecided ones are kept too. All take the member's least ``max_depth``. A case with point or
    line loads is covered only by an equal one.
    """
    if demand.member.size == len(demand):
        return demand
    severity = Loading.of(demand, support=support).severity
    equal = [*equal, demand.width] if demand.width.any() else equal
    if demand.placed.any():
        own = demand.span, demand.dead, demand.load, demand.side_load
        equal = [*equal, demand.placing, *(values * demand.placed for values in own)]
    table = [1.0 * v for v in (*severity, np.abs(demand.torsion), *greater)]
    table = [column for column in table if column.min() < column.max()]
    score = sum((column / np.abs(column).max() for column in table), np.zeros(demand.span.size))
    undecided = np.lexsort((-score, *equal, demand.member))
    steps = [np.diff(key[undecided], prepend=-1) != 0 for key in (demand.member, *equal)]
    group, kept = np.cumsum(np.logical_or.reduce(steps)), list[Ints]()
    while undecided.size and len(kept) < rounds:  # a group's first case settles those it dominates
        first = np.diff(group, prepend=-1) > 0
        kept.append(undecided[first])
        head, left = kept[-1][np.cumsum(first) - 1], np.zeros(undecided.size, dtype=bool)
        for column in table:
            left |= column[undecided] > column[head]
        undecided, group = undecided[left], group[left]
    which = np.sort(np.concatenate([*kept, undecided]))
    lowest = -demand.worst(-demand.max_depth)[demand.member]
    return replace(demand, max_depth=lowest).cases(which, demand.member[which])
