"""Designed cross-sections, as arrays."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields

import numpy as np
from numpy.typing import NDArray

from optim.model.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Designs:
    """One section for each member. Where none passes, ``price`` is inf and the rest is void.

    Rates are for one metre of member and do not depend on its length.
    """

    width: Floats  # m
    depth: Floats  # m
    effective_depth: Floats  # m
    steel_area: Floats  # m²: a beam's main tension steel; all of a column's bars
    concrete: Ints  # index into Choices.concretes
    steel: Ints  # index into Choices.steels
    price: Floats  # the objective, per m
    cost: Floats  # money per m
    carbon: Floats  # kgCO₂e per m
    mass: Floats  # kg per m
    detail: Mapping[str, Floats] = field(default_factory=dict)  # the designer's own: bars, links
    profile: NDArray[np.str_] | None = None  # its name in Choices.profiles, if there are any
    strand: Ints | None = None  # index into Choices.strands, if there are any

    def __len__(self) -> int:
        return self.price.size

    @property
    def feasible(self) -> Bools:
        """Where a section was found."""
        return np.isfinite(self.price)

    @property
    def _arrays(self) -> list[str]:
        return [name for name in _ARRAYS if getattr(self, name) is not None]

    def take(self, which: Ints) -> Designs:
        """The given sections, in that order."""
        picked = {name: getattr(self, name)[which] for name in self._arrays}
        return Designs(**picked, detail={k: v[which] for k, v in self.detail.items()})

    @staticmethod
    def joined(parts: Sequence[Designs]) -> Designs:
        """All the parts' sections, one after another."""
        arrays = {
            name: np.concatenate([getattr(p, name) for p in parts]) for name in parts[0]._arrays
        }
        detail = {k: np.concatenate([p.detail[k] for p in parts]) for k in parts[0].detail}
        return Designs(**arrays, detail=detail)


_ARRAYS = tuple(f.name for f in fields(Designs) if f.name != "detail")


@dataclass(frozen=True)
class Drawing:
    """One section's geometry in metres, x to the right and y up."""

    outline: Floats  # (points, 2)
    bars: Floats  # (bars, 3): x, y, diameter
    holes: tuple[Floats, ...] = ()
    links: tuple[Floats, ...] = ()  # centre lines, each (points, 2)
    link_diameter: float = 0.0
    caption: str = ""
    labels: tuple[tuple[str, float], ...] = ()  # of its bars and links, each with its y
    link_spacing: float = 0.0
    topping: float = 0.0  # its thickness
    strand_cover: float = 0.0  # the least, as the checks take it
