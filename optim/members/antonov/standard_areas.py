"""The least-cost depth where the steel is one of a few standard areas.

Each area passes every limit within one range of depths, and is cheapest at the least of them. So
the best section is the best of as many as there are areas.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optim.members.antonov.sizing import SLACK, Sizing
from optim.model import Floats


@dataclass(frozen=True)
class StandardSizing(Sizing):
    """A ``Sizing`` whose steel is rounded up to the member's ascending ``steel_areas``."""

    @cached_property
    def ranges(self) -> tuple[Floats, Floats]:
        """The least and the greatest depth, by (area, member).

        Formula (8) is x·(h0 − x/2) ≥ s² + ξ·s·h0, where the area sets x.
        """
        m, (s, xi, _) = self.member, self.numbers
        areas = np.array(m.steel_areas)[:, None]
        x = areas * self.f_s / (self.f * self.width)
        with np.errstate(divide="ignore"):
            strong = (s**2 + x**2 / 2) / np.maximum(x - xi * s, 0.0)
            light = areas / (m.min_steel_ratio * self.width)
        least = np.maximum(self.demand.worst(strong.T).T, x / m.compression_zone)
        return (
            np.maximum(m.depth_ratio * least + m.cover, self.stiff),
            np.minimum(m.depth_ratio * light + m.cover, self.greatest),
        )

    def steel_area(self, depth: Floats) -> Floats:
        """The least standard area that is enough; NaN if none is."""
        areas = np.append(self.member.steel_areas, np.nan)
        needed = super().steel_area(depth) * (1 - 10 * SLACK)
        return np.asarray(areas[np.searchsorted(areas[:-1], needed)])

    def _cheapest(self, depth: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Of each area at its depth, which run along the last axis but one."""
        (least, greatest), (base, per_depth, per_steel) = self.ranges, self.unit_prices
        price = base + per_depth * depth + per_steel * np.array(self.member.steel_areas)[:, None]
        allowed = (depth >= least * (1 - SLACK)) & (
            depth <= np.minimum(greatest, high) * (1 + SLACK)
        )
        price = np.where(allowed, price, np.inf)
        at = price.argmin(axis=-2)[..., None, :]
        return np.take_along_axis(depth, at, -2)[..., 0, :], price.min(axis=-2)

    def within(self, low: Floats) -> tuple[Floats, Floats]:
        """The best depth from ``low`` to ``depth_range`` above it, and its price, or inf."""
        low = low[..., None, :]
        high = low + self.choices.depth_range
        return self._cheapest(np.minimum(np.maximum(self.ranges[0], low), high), high)

    def best(self, depths: Floats) -> tuple[Floats, Floats]:
        """The best of the ascending ``depths``, and its price."""
        if depths.size == 1:
            return self.within(depths)
        above = np.searchsorted(depths, self.ranges[0] * (1 - SLACK)).clip(0, depths.size - 1)
        return self._cheapest(depths[above], depths[-1:])
