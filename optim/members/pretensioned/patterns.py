"""Where a profile's strands may sit, and the symmetric patterns that those positions give.

Strands lie in rows. Every count in every row is offered. The checks see the bottom strands only
through their number and centroid, so of patterns that agree in those the most compact stands for
all: it is the strongest. Where links need holding, those whose lowest row holds most legs go first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from math import ceil
from operator import add

import numpy as np

from optim.members.pretensioned.legs import Legs
from optim.members.pretensioned.profiles import Profile
from optim.model import Floats, Ints

MOST_ROWS = 12
MOST_PATTERNS = 25_000  # of one strand in one profile
_GRID_ROWS, _STEM_ROWS, _TOP_STRANDS = 5, 8, 4
_PRINTED = 1.5e-4  # m: by so much a height in the results may be rounded


class TooManyPatternsError(ValueError):
    """The table would take too long and too much memory. The message says what would help."""


@dataclass(frozen=True)
class Room:
    """What one size of strand needs in one profile. Distances are to its centre, in m."""

    radius: float
    soffit: float
    side: float  # from the sides and the top
    core: float
    pitch: float
    step: float  # heights are rounded up to its multiples


@dataclass(frozen=True)
class Row:
    """The strands' x, for each number that can lie symmetrically at this height."""

    height: float
    places: dict[int, Floats]

    def points(self, count: int) -> Floats:
        """(count, 2): the x and y of so many strands."""
        return np.column_stack([self.places[count], np.full(count, self.height)])


@dataclass(frozen=True)
class Patterns:
    """Some patterns in one profile."""

    rows: tuple[Row, ...]
    counts: Ints  # (patterns, rows)
    strands: tuple[int, ...] = ()  # each row's, by its index in the table; none: all are alike
    sleeved: Ints | None = None  # (patterns, rows): so many, nearest the centre line, are debonded
    lengths: Floats | None = None  # (patterns, rows): over so many m at each end

    @property
    def heights(self) -> Floats:
        """Of the rows."""
        return np.array([row.height for row in self.rows])

    def points(self, index: int) -> Floats:
        """(strands, 2): those of one pattern."""
        counts = zip(self.rows, self.counts[index].tolist(), strict=True)
        return np.vstack([row.points(count) for row, count in counts])

    def bare(self, legs: Legs) -> Ints:
        """For each pattern, how many of these legs have no strand at their foot."""
        found = np.zeros(len(self.counts), dtype=int)
        for k in np.argsort(-self.heights).tolist():  # the lowest row that has strands decides
            for count in self.rows[k].places.keys() - {0}:
                found[self.counts[:, k] == count] = legs.bare(self.rows[k].points(count))
        return found


def rounded_up(length: float, step: float) -> float:
    """To a multiple of the step."""
    return round(step * ceil(length / step - 1e-6), 9)


def _symmetric(xs: Floats, count: int, outermost: bool) -> Floats | None:
    """So many of these symmetric places, evenly spread; None if no symmetric choice has them."""
    right, pairs = np.sort(xs[xs > 1e-6]), count // 2
    if pairs > right.size or (count % 2 and not (np.abs(xs) <= 1e-6).any()):
        return None
    spread = (np.arange(pairs) + 0.5) * right.size / max(pairs, 1)
    if outermost:
        spread = np.linspace(right.size - 1, 0, pairs) + 0.5
    chosen = right[spread.astype(int)]
    return np.concatenate([-chosen, chosen, np.zeros(count % 2)])


def _row(height: float, xs: Floats, outermost: bool = False) -> Row:
    found = {count: _symmetric(xs, count, outermost) for count in range(xs.size + 1)}
    return Row(height, {count: at for count, at in found.items() if at is not None})


def _clear(profile: Profile, room: Room, xs: Floats, height: float) -> Floats:
    """By how much each place clears the cores and the sides."""
    points = np.column_stack([xs, np.full(xs.size, height)])
    sides = np.abs(xs[:, None] - profile.solid(height, cores=False).ravel()).min(
        axis=1, initial=np.inf
    )
    nearest = profile.shape.clearance(points)
    # The row's height settles the cover at the soffit. A nearer face is a core's or a side's.
    cores = np.where(nearest >= height - 1e-9, np.inf, nearest - room.core)
    return np.asarray(np.minimum(sides - room.side * profile.lean, cores) + 1e-9)


def _in_webs(profile: Profile, room: Room, height: float, paired: bool) -> Row:
    """One strand in each web that has room for it; then a second, side by side."""
    edge = profile.solid(height, cores=False).max(initial=0) - room.side * profile.lean
    centres = np.clip(profile.webs.mean(axis=1), -edge, edge)
    centres = centres[_clear(profile, room, centres, height) >= 0]
    row = _row(height, centres)
    offsets = np.array([-0.5, 0.5]) * room.pitch
    roomy = np.array(
        [x for x in centres if (_clear(profile, room, x + offsets, height) >= 0).all()]
    )
    for more in range(1, roomy.size + 1 if paired else 0):
        if (double := _symmetric(roomy, more, False)) is not None:
            single = [x for x in centres if np.abs(double - x).min() > 1e-6]
            row.places[centres.size + more] = np.append(single, double[:, None] + offsets)
    return row


def _grid(profile: Profile, room: Room, height: float, most: int) -> tuple[Floats, int]:
    """Places a pitch apart in each stem, and how many that is; no more than ``most``."""
    stems = profile.solid(height)
    for across in range(min(most, int(profile.width / room.pitch) + 1) if len(stems) else 0, 0, -1):
        xs = (
            stems.mean(axis=1)[:, None] + (np.arange(across) - (across - 1) / 2) * room.pitch
        ).ravel()
        if (_clear(profile, replace(room, core=room.side), xs, height) >= 0).all():
            return xs, across
    return np.empty(0), 0


def _rows(profile: Profile, room: Room, hollow: bool, linked: bool) -> Iterator[Row]:
    if profile.positions:
        yield from (_row(height, np.array(xs), linked) for height, xs in sorted(profile.positions))
        return
    first = max(profile.lowest_row, rounded_up(room.soffit, room.step))
    top = profile.depth - rounded_up(room.side, room.step)
    centroid = profile.properties["centroid"]
    if hollow:
        yield _in_webs(profile, room, first, True)
        if first + room.pitch <= 0.35 * profile.depth:
            yield _in_webs(profile, room, first + room.pitch, False)
        upper = _in_webs(profile, room, top, False)
    else:
        across = 1000
        for k in range(_STEM_ROWS if linked else 1):
            height = first + k * room.pitch
            xs, across = _grid(profile, room, height, across)
            if (
                height >= centroid
                or (k >= _GRID_ROWS and across > 1)
                or (k and height > 0.6 * profile.depth)
            ):
                break
            yield _row(height, xs, linked)
        upper = _row(top, np.empty(0) if linked else _grid(profile, room, top, 1000)[0])
    if top > centroid and top - first >= room.pitch:
        yield Row(
            top, {n: at for n, at in upper.places.items() if n <= _TOP_STRANDS and n % 2 == 0}
        )


def fewest_strands(profile: Profile, hollow: bool) -> int:
    """The fewest bottom strands: two; in hollow-core, four in 1.2 m (EN 1168 4.3.1.2.3)."""
    return max(2, round(profile.width / 0.3 - 0.01)) if hollow else 2


def offered(
    profile: Profile, room: Room, hollow: bool, linked: bool, legs: Legs | None
) -> Patterns:
    """Every pattern that the search may choose. With links, bars stand for top strands.

    ``legs`` are those that need a strand or a bar at their foot.
    """
    rows = tuple(row for row in _rows(profile, room, hollow, linked) if len(row.places) > 1)
    centroid = profile.properties["centroid"]
    # By number and first moment, at the bottom and the top: the least second moment, and counts.
    # Each leg that the lowest row leaves bare counts for more than any second moment.
    best: dict[tuple[int, ...], tuple[int, tuple[int, ...]]] = {(0, 0, 0, 0): (0, ())}
    for row in rows:
        level, high, before, best = round(row.height * 1e5), int(row.height > centroid), best, {}
        more = {n: n * level**2 for n in row.places}
        if legs and row is rows[0]:
            more = {n: own + 10**15 * legs.bare(row.points(n)) for n, own in more.items()}
        added = {n: (0, 0, n, n * level) if high else (n, n * level, 0, 0) for n in row.places}
        for key, (spread, counts) in before.items():
            if len(best) > MOST_PATTERNS:
                raise TooManyPatternsError(
                    f"{profile.name} has over the limit of {MOST_PATTERNS:,} strand patterns; "
                    "give it `positions` with fewer places, or with evenly spaced rows"
                )
            for n in row.places:
                new = tuple(map(add, key, added[n]))
                if new not in best or spread + more[n] < best[new][0]:
                    best[new] = spread + more[n], (*counts, n)
    least = fewest_strands(profile, hollow)
    kept = [best[key][1] for key in sorted(best) if key[0] >= least and key[2] < key[0]]
    return Patterns(rows, np.array(kept, dtype=int).reshape(len(kept), len(rows)))


def stated(
    profile: Profile, room: Room, hollow: bool, usual: Patterns, groups: Sequence[tuple[int, float]]
) -> Patterns:
    """The pattern of these (count, height). A ``ValueError`` says why there is none.

    Groups that ``usual`` rows hold are those rows. Else one group with the number and centroid of
    a usual pattern is that pattern. Any other group that one row cannot hold is stacked in as few
    as can, about its height.
    """
    held = {
        k: count
        for count, height in groups
        for k, row in enumerate(usual.rows)
        if abs(row.height - height) < _PRINTED and count in row.places
    }
    if len(held) == len(groups) and min(y for _, y in groups) < profile.properties["centroid"]:
        return Patterns(tuple(usual.rows[k] for k in held), np.array([list(held.values())]))
    if len(groups) == 1 and usual.counts.size:
        (count, height), totals = groups[0], usual.counts.sum(axis=1)
        same = (totals == count) & (np.abs(usual.counts @ usual.heights / totals - height) < 2e-5)
        if same.any():
            return replace(usual, counts=usual.counts[np.flatnonzero(same)[-1:]])
    bare = replace(room, side=room.radius, core=room.radius)
    placed: list[tuple[Row, int]] = []
    for count, height in groups:
        tried = (
            _stack(profile, each, hollow, count, height, k)
            for each in (room, bare)
            for k in range(1, 9)
        )
        if (found := next(filter(None, tried), None)) is None:
            raise ValueError(
                f"{count} strands do not fit symmetrically at that height in {profile.name}"
            )
        placed += found
    if len(placed) > MOST_ROWS:
        raise ValueError(f"the strands lie in more than the limit of {MOST_ROWS} rows")
    if min(row.height for row, _ in placed) >= profile.properties["centroid"]:
        raise ValueError("no strand lies below the centroid; heights are above the soffit")
    return Patterns(tuple(row for row, _ in placed), np.array([[count for _, count in placed]]))


def _stack(
    profile: Profile, room: Room, hollow: bool, count: int, height: float, rows: int
) -> list[tuple[Row, int]]:
    unit = 1 if count % 2 or len(profile.webs) % 2 else 2
    counts = unit * (count // unit // rows + (np.arange(rows) < count // unit % rows))
    heights = height + room.pitch * (np.arange(rows) - counts @ np.arange(rows) / count)
    if not (counts.all() and room.radius < heights[0] <= heights[-1] < profile.depth - room.radius):
        return []
    found = []
    for n, y in zip(counts.tolist(), heights.tolist(), strict=True):
        options = [_row(y, np.array(xs)) for at, xs in profile.positions if abs(at - y) < 1e-4]
        if hollow:
            options.append(_in_webs(profile, room, y, True))
        else:
            xs, across = _grid(profile, room, y, 1000)
            options += [_row(y, xs, True), _row(y, _grid(profile, room, y, across - 1)[0], True)]
        if (row := next((row for row in options if n in row.places), None)) is None:
            return []
        found.append((Row(y, {n: row.places[n]}), n))
    return found
