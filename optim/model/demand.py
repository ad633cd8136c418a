"""The members to be carried, as arrays of load cases."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from hashlib import blake2b

import numpy as np
from numpy.typing import ArrayLike

from optim.model import placed
from optim.model.arrays import Bools, Floats, Ints, runs
from optim.model.equal import row_labels, settled

_ROUNDING = 2e-7

SERVICE_MOMENTS = ("permanent_sagging", "variable_sagging", "permanent_hogging", "variable_hogging")
ANALYSED = ("sag", *SERVICE_MOMENTS)
"""What an analysis may give beside a beam's factored actions."""
UNKNOWN = ("mx2", "my2", *ANALYSED)
"""The columns that are NaN unless given."""


def _left_out() -> Floats:
    return np.empty(0)


@dataclass(frozen=True)
class Demand:
    """Load cases, each of which belongs to a member. One section must pass all of a member's.

    ``member`` ascends from 0 without gaps. A member's cases may differ in span too: that is how
    a type is designed for all the members that it serves. A beam's case gives either loads or
    factored actions (``sagging`` is then not NaN); a column's gives factored actions.
    """

    member: Ints
    span: Floats  # m; a column's or pile's length
    load: Floats  # N/m, unfactored, without self-weight; live load under today's codes
    dead: Floats  # N/m, unfactored, without self-weight
    side_load: Floats  # N/m, unfactored, live, across the beam
    max_depth: Floats  # m; inf where the row sets none
    sagging: Floats  # N·m, factored, self-weight included; NaN where loads are given
    hogging: Floats  # N·m, factored, as a magnitude
    shear: Floats  # N, factored
    axial: Floats  # N, factored, compression positive
    mx: Floats  # N·m, factored, compressing the top
    my: Floats  # N·m, factored, compressing the right
    # 1 where the case acts on the same piece as the case before it. Default: within each member.
    follows: Floats = field(default_factory=_left_out)
    # N·m at a column's other end, where mx's or my's sign is single curvature. NaN: the same.
    mx2: Floats = field(default_factory=_left_out)
    my2: Floats = field(default_factory=_left_out)
    turned: Floats = field(default_factory=_left_out)  # 1 where a column's axes were exchanged
    # Of a beam's real diagram: greatest deflection / (l² × greatest sagging curvature), or in
    # one that only hogs, its greatest hogging curvature. NaN: not known.
    sag: Floats = field(default_factory=_left_out)
    # N·m, unfactored magnitudes beside factored actions, self-weight included. NaN: not known.
    permanent_sagging: Floats = field(default_factory=_left_out)
    variable_sagging: Floats = field(default_factory=_left_out)
    permanent_hogging: Floats = field(default_factory=_left_out)
    variable_hogging: Floats = field(default_factory=_left_out)
    vx: Floats = field(default_factory=_left_out)  # N, factored; a column's, with mx: along h
    vy: Floats = field(default_factory=_left_out)  # N, factored; with my: along b
    torsion: Floats = field(default_factory=_left_out)  # N·m, factored
    width: Floats = field(default_factory=_left_out)  # m, of a plank that is sawn narrow; else 0
    # Unfactored, by (case, load, entry): see ``placed.POINT`` and ``placed.LINE``.
    points: Floats = field(default_factory=_left_out)
    lines: Floats = field(default_factory=_left_out)

    def __post_init__(self) -> None:
        for name, entries in _PLACED.items():
            if not getattr(self, name).size:
                object.__setattr__(self, name, np.zeros((self.member.size, 0, entries)))
        for name in (*UNKNOWN, "vx", "vy", "torsion", "width"):
            if getattr(self, name).size != self.member.size:
                default = np.nan if name in UNKNOWN else 0.0
                object.__setattr__(self, name, np.full(self.member.size, default))
        if self.turned.size != self.member.size:
            object.__setattr__(self, "turned", np.zeros(self.member.size))
        if self.follows.size != self.member.size:
            object.__setattr__(self, "follows", 1.0 * (np.diff(self.member, prepend=-1) == 0))

    @classmethod
    def of(cls, span: ArrayLike, member: ArrayLike | None = None, **given: ArrayLike) -> Demand:
        """Broadcast the given columns and fill in the rest. By default each case is a member."""
        columns: dict[str, ArrayLike] = dict.fromkeys(_COLUMNS, 0.0)
        loads = {name: np.array(given.pop(name), float) for name in _PLACED if name in given}
        columns.update({"max_depth": np.inf, "span": span})
        columns |= dict.fromkeys(("sagging", *UNKNOWN), np.nan) | given
        arrays = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in columns.values()))
        flat = [np.ravel(array) for array in arrays]
        owner = np.arange(flat[0].size) if member is None else np.asarray(member, dtype=int)
        loads = {k: np.broadcast_to(v, (owner.size, *v.shape[-2:])) for k, v in loads.items()}
        return cls(member=owner, **dict(zip(columns, flat, strict=True)), **loads)

    def __len__(self) -> int:
        """The number of members."""
        return int(self.member[-1]) + 1 if self.member.size else 0

    @cached_property
    def first(self) -> Ints:
        """Each member's first case."""
        return np.flatnonzero(np.diff(self.member, prepend=-1))

    @cached_property
    def analysed(self) -> tuple[Floats, ...]:
        """The columns ``ANALYSED``; none if no case gives any."""
        columns = tuple(getattr(self, name) for name in ANALYSED)
        return () if np.isnan(self.sagging).all() or np.isnan(columns).all() else columns

    @cached_property
    def placed(self) -> Bools:
        """Where a case has a point or a line load."""
        some = placed.acting(self.points).any(axis=1) | placed.acting(self.lines).any(axis=1)
        return np.asarray(some)

    @cached_property
    def placing(self) -> Floats:
        """A 53-bit hash of each case's point and line loads, for tables of cases; 0 without."""
        found = np.zeros(self.member.size)
        for case in np.flatnonzero(self.placed):
            loads = (own[placed.acting(own)] + 0.0 for own in (self.points[case], self.lines[case]))
            digest = blake2b(b"|".join(own.tobytes() for own in loads), digest_size=7).digest()
            found[case] = (int.from_bytes(digest, "big") >> 3) | 1
        return found

    def from_both_ends(self) -> Demand:
        """Each case as a member, whose cases are the ways in which one end can see it.

        They are itself and its mirror image, with and without any dead load that has no place.
        """
        ways = replace(self, member=np.arange(self.member.size))
        owner, free = ways.member, np.isnan(self.points[..., 0])
        if (rows := np.flatnonzero((free & (self.points[..., 2] != 0)).any(axis=1))).size:
            bare = ways.take(rows)
            bare = replace(
                bare, points=np.where(free[rows, :, None], (np.nan, 0, 0, 0), bare.points)
            )
            bare.points[..., 3] = self.points[rows, :, 3]
            ways, owner = ways.joined(bare), np.append(owner, rows)
        fixed = placed.acting(ways.points) & ~np.isnan(ways.points[..., 0])
        rows = np.flatnonzero(fixed.any(axis=1) | placed.acting(ways.lines).any(axis=1))
        points, lines = placed.mirrored(ways.points[rows], ways.lines[rows])
        other = replace(ways.take(rows), points=points, lines=lines)
        return ways.joined(other).grouped(np.append(owner, owner[rows]))

    @property
    def piece(self) -> Ints:
        """Each case's piece, from 0. Where members were grouped, each of them is a piece."""
        starts = (self.follows == 0) | (np.diff(self.member, prepend=-1) > 0)
        return np.asarray(np.cumsum(starts) - 1)

    def worst(self, by_case: Floats) -> Floats:
        """Each member's greatest value over its cases, which run along the first axis."""
        if self.member.size == len(self):
            return by_case
        return np.maximum.reduceat(by_case, self.first, axis=0)

    def cases(self, which: Ints, member: Ints) -> Demand:
        """The cases ``which``, as those of new members."""
        picked = {name: getattr(self, name)[which] for name in (*_COLUMNS, *_PLACED, "follows")}
        return Demand(member=member, **picked)

    def take(self, members: Ints) -> Demand:
        """The given members, in that order; one may be repeated."""
        if self.member.size == len(self):
            return self.cases(members, np.arange(members.size))
        owner, within = runs(np.diff(self.first, append=self.member.size)[members])
        return self.cases(self.first[members][owner] + within, owner)

    def grouped(self, group: Ints) -> Demand:
        """One member for each group 0, 1, …, with all the cases of the members in it."""
        owner = group[self.member]
        order = np.argsort(owner, kind="stable")
        return self.cases(order, owner[order])

    def joined(self, other: Demand) -> Demand:
        """These members, then the other's."""
        other = replace(other, member=other.member + len(self))
        both = {f.name: [getattr(self, f.name), getattr(other, f.name)] for f in fields(self)}
        for name in _PLACED:
            if count := max(loads.shape[1] for loads in both[name]):
                both[name] = [placed.widened(loads, count) for loads in both[name]]
        return Demand(**{name: np.concatenate(parts) for name, parts in both.items()})

    def without_rounding(self) -> Demand:
        """With values that differ only by rounding error, as of single precision, made equal."""
        columns = {name: settled(getattr(self, name), _ROUNDING) for name in _COLUMNS}
        return replace(self, member=self.member, **columns)

    @property
    def columns(self) -> list[Floats]:
        """All that tells one case from another."""
        return [*(getattr(self, name) for name in _COLUMNS), self.placing]

    def distinct(self) -> tuple[Ints, Ints]:
        """One of each set of equal members, and every member's place among those."""
        label = row_labels(np.nan_to_num(self.columns, nan=-1.0), self.member.size)
        if self.member.size > len(self):
            piece = self.piece
            label = _sets(
                _sets(label, np.flatnonzero(np.diff(piece, prepend=-1))), piece[self.first]
            )
        _, one, inverse = np.unique(label, return_index=True, return_inverse=True)
        return one, inverse


_PLACED = {"points": len(placed.POINT), "lines": len(placed.LINE)}
_COLUMNS = tuple(f.name for f in fields(Demand) if f.name not in ("member", "follows", *_PLACED))


def _sets(labels: Ints, starts: Ints) -> Ints:
    """A label for each run of labels from one start to the next; equal sets get equal ones."""
    if starts.size == labels.size:
        return labels
    sets = [tuple(np.unique(part)) for part in np.split(labels, starts[1:])]
    place = {run: rank for rank, run in enumerate(sorted(set(sets)))}
    return np.array([place[run] for run in sets])
