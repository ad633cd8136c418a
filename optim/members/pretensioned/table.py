"""Every pattern of every strand in every profile, as one table; and their strengths in bending."""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import partial
from itertools import combinations, product

import numpy as np

from optim.codes.prestress.member import Strength
from optim.codes.strands import Strand
from optim.members.pretensioned import patterns as layouts
from optim.members.pretensioned.groups import Group, arranged, sleeve_columns, with_sleeves
from optim.members.pretensioned.patterns import MOST_ROWS, Patterns, Row
from optim.members.pretensioned.profiles import Profile
from optim.members.pretensioned.spec import Spec
from optim.model import Floats, Ints
from optim.sections import Shape
from optim.sections.sagging import sagging_strength
from optim.sections.widths import Widths

LEVELS = 100
"""Strength is worked out for the prestress in whole hundredths of f_pk, rounded down."""

Groups = tuple[tuple[int, float], ...] | tuple[Group, ...]
"""An existing type's strands: each group's count and height, or all that tells it apart."""

_MOST_IN_ALL = 100_000  # patterns


class PatternTable:
    """A pattern's number is its place here. It does not depend on prices or concretes.

    ``columns`` holds a value for each pattern, and ``offered`` marks those that a search may use.
    """

    def __init__(self, spec: Spec, profiles: Sequence[Profile], strands: Sequence[Strand]) -> None:
        self.spec, self.profiles, self.strands = spec, tuple(profiles), tuple(strands)
        self.widths = Widths([profile.shape for profile in profiles])
        self._sets: list[tuple[int, int, Patterns]] = []
        self._parts: list[dict[str, Floats]] = []
        self._stated: dict[tuple[int, int, Groups], int] = {}
        self._strengths: dict[tuple[float, bool], Floats] = {}
        self._most: dict[float, Floats] = {}
        for p, profile in enumerate(profiles):
            for s, strand in enumerate(strands):
                room = spec.room(profile, strand.diameter)
                kind = spec.is_hollow(profile), spec.is_linked(profile), spec.held_legs(profile)
                own = layouts.offered(profile, room, *kind)
                self._offer(p, s, replace(own, counts=own.counts[:0]) if strand.wire else own)
        for p, s, own in self._sets[:] if spec.debonding else ():
            if spec.is_linked(profiles[p]) and own.counts.size:
                self._offer(p, s, with_sleeves(own, len(profiles[p].webs), spec.sleeve_lengths))
        self._join()

    def _offer(self, p: int, s: int, own: Patterns) -> None:
        if sum(len(each.counts) for *_, each in self._sets) + len(own.counts) > _MOST_IN_ALL:
            raise layouts.TooManyPatternsError(
                f"have over the limit of {_MOST_IN_ALL:,} strand patterns in all; offer fewer "
                "profiles or sizes of `strand`" + ", or no `debonding`" * self.spec.debonding
            )
        self._add(p, s, own, True)

    def __len__(self) -> int:
        return self.columns["profile"].size

    def under(self, spec: Spec) -> "PatternTable":
        """The same patterns, to search under a spec with the same covers and topping concrete."""
        other = copy(self)
        other.spec, other._most = spec, {}
        bearings = np.array([spec.bearing_of(profile) for profile in self.profiles])
        other.columns = self.columns | {"bearing": bearings[self.columns["profile"].astype(int)]}
        return other

    def stated(self, p: int, s: int, groups: Groups) -> int:
        """The number of an existing type's pattern, which is added if it is new."""
        if (p, s, groups) not in self._stated:
            profile, usual = self.profiles[p], self._sets[p * len(self.strands) + s][2]
            room = self.spec.room(profile, self.strands[s].diameter)
            place = partial(layouts.stated, profile, room, self.spec.is_hollow(profile), usual)
            full = [g if isinstance(g, Group) else Group(*g, s) for g in groups]
            varied = any(group.debonded or group.strand != s for group in full)
            own = arranged(full, place) if varied else place([group[:2] for group in full])
            if own.sleeved is not None:
                _refuse_sleeves(self.spec, profile, own)
            self._add(p, s, own, False)
            self._stated[p, s, groups] = len(self)
            self._join()
        return self._stated[p, s, groups]

    def points(self, pattern: int) -> Floats:
        """(strands, 2): one pattern's x and y."""
        own = self._sets[int(self.columns["set"][pattern])][2]
        return own.points(int(self.columns["place"][pattern]))

    def areas(self, pattern: int) -> Floats:
        """The area of each strand in ``points``."""
        own = self._sets[int(self.columns["set"][pattern])][2]
        counts = own.counts[int(self.columns["place"][pattern])]
        each = self.columns["row_areas"][: counts.size, pattern] / np.maximum(counts, 1)
        return np.repeat(each, counts)

    def kinds(self, pattern: int) -> tuple[list[Strand], Floats]:
        """For each of one pattern's ``points``: its strand, and the length in m of its sleeves."""
        _, s, own = self._sets[int(self.columns["set"][pattern])]
        place, strands, lengths = int(self.columns["place"][pattern]), [], []
        for k, (row, count) in enumerate(zip(own.rows, own.counts[place].tolist(), strict=True)):
            strands += [self.strands[own.strands[k] if own.strands else s]] * count
            lengths.append(np.zeros(count))
            if own.sleeved is not None and own.lengths is not None:
                inner = np.argsort(np.abs(row.places[count]), kind="stable")
                odd = (count - own.sleeved[place, k]) % 2  # a pair leaves a central strand bonded
                lengths[-1][inner[odd : odd + own.sleeved[place, k]]] = own.lengths[place, k]
        return strands, np.concatenate(lengths)

    def _join(self) -> None:
        parts = self._parts
        for name in (name for name in parts[0] if name.startswith(("web_", "sleeve_"))):
            most = max(len(part[name]) for part in parts)
            for part in parts:
                copied = part[name].size and name.startswith("web_")
                spare = (0, most - len(part[name])), (0, 0)
                part[name] = np.pad(part[name], spare, "edge" if copied else "constant")
        self.columns = {
            name: np.concatenate([part[name] for part in parts], axis=-1) for name in parts[0]
        }
        parts[:] = [dict(self.columns)]
        self._strengths, self._most = {}, {}

    def _add(self, p: int, s: int, own: Patterns, offered: bool) -> None:
        spec, profile, strand = self.spec, self.profiles[p], self.strands[s]
        counts, heights, centroid = own.counts, own.heights, profile.properties["centroid"]
        total, low = counts.sum(axis=1), counts * (heights < centroid)
        face, core, links = spec.covers(profile, strand.diameter)
        areas = np.full(heights.size, strand.area)
        stem = profile.properties["web"] / len(profile.webs)
        held = spec.held_legs(profile)
        fire_soffit, fire_side = spec.fire_distances(profile, strand.diameter)
        columns: dict[str, Floats | float] = {
            **profile.properties,
            "profile": p,
            "strand": s,
            "set": len(self._sets),
            "offered": offered,
            "hollow": spec.is_hollow(profile),
            "linked": spec.is_linked(profile),
            "bearing": spec.bearing_of(profile),
            "joint": profile.joint,
            "flange": profile.flange,
            "stem": stem,
            "diameter": strand.diameter,
            "least_diameter": strand.diameter,
            "strand_strength": strand.strength,
            "face_needed": face,
            "core_needed": core,
            "link_cover": links,
            "pitch_needed": spec.rules.pitch(strand.diameter),
            "legs": spec.legs(profile),
            "corner_bars": own.bare(held) * 1.0 if held else 0.0,
            "stems": len(profile.webs),
            "place": np.arange(total.size),
            "count": total,
            "top_count": total - low.sum(axis=1),
            "strand_area": total * strand.area,
            "bottom_area": low.sum(axis=1) * strand.area,
            "height": low @ heights / low.sum(axis=1),
            "eccentricity": centroid - counts @ heights / total,
            "fire_soffit": fire_soffit,
            "fire_side": fire_side,
            **dict(_distances(profile, own)),
        }
        amounts = np.outer(np.arange(len(self.strands)) == s, total * strand.area)
        if not offered and (strand.wire or {*own.strands} - {s}):
            kinds = own.strands or (s,) * heights.size
            strands = [self.strands[k] for k in kinds]
            areas, mixed = _mixed(spec, profile, own, strands)
            columns |= mixed
            each = counts * [kind.area for kind in strands]
            amounts = (np.arange(len(self.strands))[:, None] == kinds) @ each.T
        part = {
            name: np.broadcast_to(values, total.size).astype(float)
            for name, values in columns.items()
        }
        part |= sleeve_columns(own, areas, len(profile.webs), strand.diameter)
        part["strand_areas"] = amounts
        spare = ((0, MOST_ROWS - heights.size), (0, 0))
        part["row_areas"] = np.pad(counts.T * areas[:, None], spare)
        part["row_heights"] = np.pad(heights[:, None] + 0 * total, spare, constant_values=centroid)
        self._sets.append((p, s, own))
        self._parts.append(part | _by_web(profile, own, strand.area, areas))

    def strength(self, pattern: Ints, concrete: Floats, prestress: Floats, bare: bool) -> Strength:
        """The patterns' strength in sagging; if ``bare``, without any topping.

        concrete is each one's strength and prestress its effective prestress, both in Pa.
        """
        tensile = self.columns["strand_strength"][pattern]
        level = np.clip(np.floor(LEVELS * prestress / tensile + 1e-9), 0, LEVELS - 1).astype(int)
        found, key = np.empty((pattern.size, 3)), pattern * LEVELS + level
        for grade in np.unique(concrete).tolist():
            name, rows = (grade, bare or not self.spec.composite), np.flatnonzero(concrete == grade)
            if name not in self._strengths:
                self._strengths[name] = np.zeros((len(self) * LEVELS, 3))
            known = self._strengths[name]
            if (new := np.unique(key[rows][known[key[rows], 1] == 0])).size:
                known[new] = self._worked_out(*np.divmod(new, LEVELS), *name)
            found[rows] = known[key[rows]]
        return Strength(level / LEVELS * tensile, *found.T)

    def most_moment(self, concrete: float) -> Floats:
        """An upper bound in N·m on each pattern's design resistance, whatever its losses.

        Less prestress only lowers the bottom strands' force. Top strands may then cost a little
        less of the moment, for which 3 % is added.
        """
        if concrete not in self._most:
            every, columns = np.arange(len(self)), self.columns
            jacked = self.spec.jacking * columns["strand_strength"]
            grade = np.full(every.size, concrete)
            both = np.array([self.strength(every, grade, jacked, k).moment for k in (False, True)])
            moment = np.where(both[0] > 0, np.fmax(*both), np.inf)  # less prestress may balance
            margin = np.where(columns["top_count"] > 0, 1.03, 1 + 1e-6)
            self._most[concrete] = moment * self.spec.rules.most_reduction * margin
        return self._most[concrete]

    def _worked_out(self, pattern: Ints, level: Ints, concrete: float, bare: bool) -> Floats:
        columns, found = self.columns, np.empty((pattern.size, 3))
        topping = None if bare else self.spec.topping
        kinds = columns["profile"][pattern] * len(self.strands) + columns["strand"][pattern]
        kinds = kinds + 1j * columns["strand_strength"][pattern]
        for kind in np.unique(kinds):
            rows, tensile = np.flatnonzero(kinds == kind), float(kind.imag)
            profile = self.profiles[int(kind.real) // len(self.strands)]
            laws = self.spec.rules.laws(concrete, tensile)
            strips, top = profile.strips, profile.depth
            if topping:  # as so much of the precast concrete as is equally strong
                width = topping.width or profile.properties["covered_width"]
                width *= min(topping.concrete.strength / concrete, 1)
                strips = strips + np.array([[1], [1], [0], [0]]) * topping.thickness
                strips = np.column_stack([[0, topping.thickness, width, width], strips])
                top += topping.thickness
            areas, heights = (
                columns[name][:, pattern[rows]] for name in ("row_areas", "row_heights")
            )
            used = areas.any(axis=1)
            prestrain = level[rows] / LEVELS * tensile / laws.steels[0].modulus
            moment, axis, pull = sagging_strength(
                strips, laws, top - heights[used], areas[used], prestrain
            )
            low = heights[used] < profile.properties["centroid"]
            found[rows] = np.column_stack([moment, axis, (pull * low).sum(axis=0)])
        return found


def _refuse_sleeves(spec: Spec, profile: Profile, own: Patterns) -> None:
    if not spec.is_linked(profile):
        raise ValueError("only beams and tees, which have links, take sleeves; remove `debonded`")
    below = profile.properties["centroid"] - own.heights
    assert own.sleeved is not None
    if (own.sleeved * (below <= 0)).any() or own.counts[0] @ below <= 0:
        raise ValueError("only strands below the centroid, which camber it, may be `debonded`")
    if not ((own.counts - own.sleeved) @ (below > 0)).all():
        raise ValueError("has no bonded strand at the bottom; at most a quarter may be `debonded`")


def _mixed(
    spec: Spec, profile: Profile, own: Patterns, strands: Sequence[Strand]
) -> tuple[Floats, dict[str, Floats | float]]:
    """For rows of these strands: one strand's area in each, and the columns that they change.

    All count with the mean strength, each over the area that gives its own force. A wire bonds
    as a thicker strand would. Covers and spacing are those of the row that has least to spare.
    """
    area, tensile, size = np.array([(k.area, k.strength, k.diameter) for k in strands]).T
    counts, heights, centroid = own.counts[0], own.heights, profile.properties["centroid"]
    mean = counts @ (area * tensile) / (counts @ area)
    areas = area * tensile / mean
    bond = size * [spec.rules.wire_bond if kind.wire else 1 for kind in strands]
    low = counts * areas * (heights < centroid)
    found: dict[str, Floats | float] = {
        "diameter": bond.max(),
        "least_diameter": bond.min(),
        "strand_strength": mean,
        "strand_area": counts @ area,
        "bottom_area": low.sum(),
        "height": low @ heights / low.sum(),
        "eccentricity": centroid - (counts * areas) @ heights / (counts @ area),
    }
    rows = [Patterns((row,), own.counts[:1, [k]]) for k, row in enumerate(own.rows)]
    apart = [dict(_distances(profile, row)) for row in rows]
    covers = np.array([spec.covers(profile, each) for each in size])
    for name, needed in zip(("face", "core"), covers.T, strict=False):
        clear = np.array([row[f"to_{name}"][0] for row in apart]) - size / 2
        k = (needed / np.maximum(clear, 1e-6)).argmax()
        found |= {f"to_{name}": clear[k] + bond.max() / 2, f"{name}_needed": needed[k]}
    pairs = []
    for (one, a), (other, b) in product(zip(rows, size, strict=True), repeat=2):
        gaps = np.linalg.norm(one.points(0)[:, None] - other.points(0), axis=2)
        gap = (gaps[gaps > 0] if one is other else gaps).min(initial=np.inf)
        pairs.append((spec.rules.pitch(max(a, b)), gap))
    found["pitch_needed"], found["spacing"] = min(pairs, key=lambda pair: pair[1] / pair[0])
    found["fire_soffit"], found["fire_side"] = spec.fire_distances(profile, size.max())
    return areas, found


def _by_count(own: Patterns, values: Sequence[Mapping[int, Floats]]) -> Floats:
    """(rows, patterns, …): each row's value for the count that each pattern has in it."""
    found = []
    for counts, by_count in zip(own.counts.T, values, strict=True):
        known = sorted(by_count)
        found.append(np.array([by_count[n] for n in known])[np.searchsorted(known, counts)])
    return np.array(found)


def _distances(profile: Profile, own: Patterns) -> Iterator[tuple[str, Floats]]:
    """Each pattern's least distances from a strand's centre, and between two."""
    names = "to_face", "to_core", "to_soffit", "to_side", "spacing"
    if not own.counts.size:
        yield from ((name, np.empty(0)) for name in names)
        return
    outline, cores = Shape(profile.shape.loops[:1]), Shape(profile.shape.loops[1:])

    def least(row: Row, xs: Floats) -> Floats:
        if not xs.size:
            return np.full(len(names), np.inf)
        at, low = (
            np.column_stack([xs, np.full(xs.size, row.height)]),
            row.height < profile.properties["centroid"],
        )
        sides = np.abs(xs[:, None] - profile.solid(row.height, cores=False).ravel()).min()
        return np.array(
            [
                outline.clearance(at).min(),
                -cores.clearance(at).max() if cores.loops else np.inf,
                row.height if low else np.inf,
                sides if low else np.inf,
                np.diff(np.sort(xs)).min(initial=np.inf),
            ]
        )

    found = _by_count(
        own, [{n: least(row, xs) for n, xs in row.places.items()} for row in own.rows]
    ).min(axis=0)
    for (i, one), (j, other) in combinations(enumerate(own.rows), 2):
        xs, others = (np.concatenate([*row.places.values()]) for row in (one, other))
        apart = np.hypot(np.abs(xs[:, None] - others).min(), one.height - other.height)
        both = own.counts[:, [i, j]].all(axis=1)
        found[both, -1] = np.minimum(found[both, -1], apart)
    yield from zip(names, found.T, strict=True)


def _by_web(profile: Profile, own: Patterns, area: float, areas: Floats) -> dict[str, Floats]:
    """(webs, patterns): the width of each web from the axis outwards, and its strands.

    These are counted in strands of ``area``; ``areas`` is that of one strand in each row.
    """
    centres, kept = profile.webs.mean(axis=1), slice(len(profile.webs) // 2, None)
    widths = np.diff(profile.webs)[kept] + np.zeros(len(own.counts))
    if not own.counts.size:
        return dict.fromkeys(("web_width", "web_strands", "web_eccentricity"), widths)

    def shared(xs: Floats) -> Floats:
        return (
            np.bincount(np.abs(xs[:, None] - centres).argmin(axis=1), minlength=centres.size)[kept]
            * 1.0
        )

    counts = _by_count(own, [{n: shared(xs) for n, xs in row.places.items()} for row in own.rows])
    counts = counts * (areas / area)[:, None, None]
    total, arms = counts.sum(axis=0).T, profile.properties["centroid"] - own.heights
    eccentricity = np.einsum("rpw,r->wp", counts, arms) / np.where(total > 0, total, 1)
    return {"web_width": widths, "web_strands": total * area, "web_eccentricity": eccentricity}
