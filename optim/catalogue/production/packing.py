"""Filling a bed with pieces. Lengths are whole numbers of some unit, in descending order."""

from collections.abc import Callable
from math import gcd

import numpy as np

from optim.model import Floats, Ints

Fill = Callable[[int, Ints, Ints], Ints]
"""From the room left, the lengths and how many there are of each: how many of each to take."""

_MOST_UNITS = 250_000  # in a bed
_MICROMETRE = 1e-6


def in_units(lengths: Floats, room: float) -> tuple[Ints, int, float]:
    """The lengths and the room as whole numbers, and their unit in m if nothing was rounded.

    Otherwise that is 0, and lengths are rounded up, so that what fits in units really does.
    """
    fine, most = np.ceil(lengths / _MICROMETRE - 1e-3).astype(np.int64), room / _MICROMETRE + 1e-3
    unit = gcd(*fine.tolist())
    if most / unit <= _MOST_UNITS:
        exact = np.allclose(fine * _MICROMETRE, lengths, rtol=0, atol=1e-9)
        return fine // unit, int(most // unit), unit * _MICROMETRE * exact
    return np.minimum(np.ceil(fine * (_MOST_UNITS / most)), _MOST_UNITS).astype(int), _MOST_UNITS, 0


def longest_first(room: int, lengths: Ints, counts: Ints) -> Ints:
    """One bed after another, this is first-fit decreasing."""
    taken = np.zeros_like(counts)
    for item in np.flatnonzero((counts > 0) & (lengths <= room)).tolist():
        if (length := int(lengths[item])) <= room:
            taken[item] = count = min(int(counts[item]), room // length)
            room -= count * length
    return taken


def fullest(room: int, lengths: Ints, counts: Ints) -> Ints:
    """The subset of the greatest sum. Of equal ones, it leaves the short pieces for later."""
    if counts @ lengths <= room:
        return counts.copy()
    sums, within, steps = 1, (2 << room) - 1, []  # bit k is set where some pieces add up to k
    for item in np.flatnonzero((counts > 0) & (lengths <= room)).tolist():
        length, batch = int(lengths[item]), 1
        left = min(int(counts[item]), room // length)
        while left:
            batch = min(batch, left)
            steps.append((item, batch, sums))
            sums |= (sums << batch * length) & within
            left, batch = left - batch, 2 * batch
        if sums >> room:
            break
    taken, total = np.zeros_like(counts), sums.bit_length() - 1
    for item, batch, before in reversed(steps):
        if not (before >> total) & 1:
            taken[item] += batch
            total -= batch * int(lengths[item])
    return taken
