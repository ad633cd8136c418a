"""The factory's costs of types, moulds and labour, with a learning curve."""

from dataclasses import dataclass

import numpy as np

from optim.model import Floats, Ints

_SUMMED = 200


@dataclass(frozen=True)
class Bed:
    """A long line on which pretensioned pieces are cast as one, and then sawn. All in m."""

    length: float
    end_waste: float = 0.0  # both ends together
    kerf: float = 0.0
    tails: float = 0.0  # of strand, beyond the bed
    keep_profile: bool = False  # a piece is upgraded only within the profile of its type

    @property
    def sizes(self) -> dict[str, float]:
        """By name."""
        return {name: size for name, size in vars(self).items() if name != "keep_profile"}

    @property
    def room(self) -> float:
        """For the pieces and their kerfs."""
        return self.length - self.end_waste


@dataclass(frozen=True)
class Factory:
    """Money, besides materials. The n-th piece of a type takes ``labour``·n^log₂(``learning``).

    The solvers see the first five. The rest are counted around them, in ``production``.
    """

    per_type: float = 0.0
    per_mould: float = 0.0
    labour: float = 0.0
    learning: float = 1.0
    erection: float = 0.0  # per kg
    bed: Bed | None = None
    per_cast: float = 0.0
    changeover: float = 0.0  # for each profile in each lot
    mould_price: float = 0.0
    mould_life: float = 0.0  # the pieces that one mould can make; 0 if moulds are not counted

    @property
    def is_planned(self) -> bool:
        """Whether it states its beds or its moulds."""
        return bool(self.bed or self.mould_life)

    @property
    def learns(self) -> bool:
        """Whether labour depends on the length of a run."""
        return self.labour > 0 and self.learning < 1

    @property
    def prices_variety(self) -> bool:
        """Whether two equal types cost more than one."""
        return self.per_type > 0 or self.learns

    def run_labour(self, pieces: Floats | float) -> Floats:
        """The labour of runs of so many pieces: summed, then by Euler-Maclaurin past 200."""
        b = np.log2(self.learning)
        head = np.concatenate([[0.0], np.cumsum(np.arange(1.0, _SUMMED + 1) ** b)])
        last = np.maximum(pieces, float(_SUMMED))
        growth = np.log(last / _SUMMED)
        area = _SUMMED ** (b + 1) * np.expm1((b + 1) * growth) / (b + 1) if b > -1 else growth
        ends = (last**b - _SUMMED**b) / 2 + b * (last ** (b - 1) - _SUMMED ** (b - 1)) / 12
        summed = np.interp(pieces, np.arange(head.size), head)  # expected pieces need not be whole
        return np.asarray(self.labour * (summed + area + ends))

    def type_cost(self, pieces: Floats) -> Floats:
        """Each type's own cost and labour; nothing for a type with no pieces."""
        labour = self.run_labour(pieces) if self.learns else self.labour * pieces
        return np.asarray(self.per_type * (pieces > 0) + labour)

    def least(self, pieces: float, types: int = 1) -> float:
        """No catalogue of so many types costs less: one mould, and one run as long as can be."""
        return float(self.least_of(pieces, np.array([types]))[0])

    def least_of(self, pieces: float, types: Ints) -> Floats:
        """``least`` for each of these numbers of types."""
        others = (types - 1) * self.type_cost(np.ones(1))
        return np.asarray(others + self.type_cost(pieces - (types - 1.0)) + self.per_mould)

    def chords(self, runs: Floats) -> tuple[Floats, Floats]:
        """Intercepts and slopes of the labour's chords between these runs.

        Labour is concave, so the least of the chords never exceeds it within their range.
        """
        runs = np.unique(runs)
        runs = runs if runs.size > 1 else np.append(runs, runs + 1)
        labour = self.run_labour(runs)
        slopes = np.diff(labour) / np.diff(runs)
        return np.maximum(labour[:-1] - slopes * runs[:-1], 0), slopes
