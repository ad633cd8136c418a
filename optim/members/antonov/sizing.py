"""The least-cost depth for one width, concrete and steel.

The price is convex in the depth: concrete grows linearly, and the steel is the greater of a convex
need and a linear minimum. So the optimum is the closed form, moved to the nearest limit, and on
standard depths it is one of the two neighbours. A ``cover`` adds a constant strip of concrete,
whose weight joins the imposed load, so the closed form holds there too.
"""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from costdata.materials import GRAVITY, STEEL_DENSITY, Concrete, Steel
from optim.codes import antonov
from optim.codes.antonov import Filling, Number
from optim.model import Choices, Demand, Floats, Quantities

SLACK = 1e-10
"""Relative. A depth that meets a limit but for rounding meets it."""

_NARROWINGS = 16


@dataclass(frozen=True)
class AntonovMember:
    """Everything in the functional but the materials. The depth is h = depth_ratio·h0 + cover."""

    support: float = 1 / 8  # a
    depth_ratio: float = 1.1  # φ_b
    cover: float = 0.0  # m
    steel_factor: float = 1.5  # φ_a
    filling: Filling = field(default_factory=Filling)
    self_weight: float = 1.1  # n_g
    load: float = 1.3  # n_p
    working: float = 1.1  # m
    steel_working: float = 1.0  # m_a
    compression_zone: float = 0.55
    min_steel_ratio: float = 0.0
    span_to_depth: float = np.inf
    steel_areas: tuple[float, ...] = ()  # m², ascending; none where any area may be had

    def effective_depth(self, depth: Number) -> Floats:
        """h0."""
        return np.asarray((depth - self.cover) / self.depth_ratio)

    def quantities(
        self, concrete: Concrete, width: Number, depth: Number, steel_area: Number
    ) -> Quantities:
        """The quantities per metre in formula (7); sizes in m and m²."""
        area, filling = np.asarray(width * depth), self.filling
        filler = filling.mean_price(0.0)
        paid = filling.mean_price(1.0) - filler  # a flange with its own price is not paid twice
        return Quantities(
            concrete=paid * area,
            steel=self.steel_factor * STEEL_DENSITY * steel_area,
            formwork=np.asarray(width + 2 * depth),
            mass=filling.mean_weight(concrete.unit_weight) * area / GRAVITY,
            other_cost=filler * area,
            other_carbon=(filling.mean(1.0) - paid) * concrete.carbon * area,
        )

    def rates(
        self, choices: Choices, concrete: Concrete, steel: Steel, width: Number, depth: Number,
        steel_area: Number,
    ) -> tuple[Floats, Floats, Floats]:  # fmt: skip
        """Cost, kgCO₂e and kg per metre of a section in these materials; sizes in m and m²."""
        bill = self.quantities(concrete, width, depth, steel_area)
        return bill.priced(replace(choices, concretes=(concrete,), steels=(steel,)), 0, 0)[1:]


@dataclass(frozen=True)
class Sizing:
    """A demand in one width, concrete and steel. Depths are by member; s and ξ by case."""

    member: AntonovMember
    choices: Choices
    width: float
    concrete: Concrete
    steel: Steel
    demand: Demand

    @property
    def f(self) -> float:
        """m·R_u."""
        return self.member.working * self.concrete.strength

    @property
    def f_s(self) -> float:
        """m_a·R_a."""
        return self.member.steel_working * self.steel.strength

    @cached_property
    def unit_prices(self) -> tuple[float, float, float]:
        """The price per metre is the first, plus the second times h, plus the third times A_s."""
        depth, steel = np.array([0.0, 1.0, 0.0]), np.array([0.0, 0.0, 1.0])
        rates = self.member.rates(self.choices, self.concrete, self.steel, self.width, depth, steel)
        base, deep, reinforced = self.choices.objective.price(*rates)
        return base, max(deep - base, 1e-12), reinforced - base

    @cached_property
    def numbers(self) -> tuple[Floats, Floats, float]:
        """s, ξ and W. A stated moment holds the self-weight, so its ξ is 0."""
        m, stated = self.member, self.demand.sagging
        lever = m.support * self.demand.span**2
        weight = m.self_weight * m.filling.mean_weight(self.concrete.unit_weight)
        moment = lever * (m.load * self.demand.load + weight * self.width * m.cover)
        if not (loaded := np.isnan(stated)).all():
            moment, lever = np.where(loaded, moment, stated), lever * loaded
        s = antonov.depth_scale(moment, self.f, self.width)
        xi = antonov.weight_number(lever * (weight * m.depth_ratio), s, self.f)
        _, per_depth, per_steel = self.unit_prices
        w = antonov.price_number(per_steel, per_depth / self.width, m.depth_ratio, self.f, self.f_s)
        return s, xi, w

    def _depth(self, r: Floats) -> Floats:
        return self.member.depth_ratio * r * self.numbers[0] + self.member.cover

    @cached_property
    def ductile(self) -> Floats:
        """The least depth within the limit on x/h0; inf if the minimum steel alone breaks it."""
        m = self.member
        depth = self._depth(antonov.depth_at_zone(m.compression_zone, self.numbers[1]))
        over = m.min_steel_ratio * self.f_s / self.f > m.compression_zone
        return self.demand.worst(depth + np.inf if over else depth)

    @cached_property
    def stiff(self) -> Floats:
        """The least depth within the limit on span/h."""
        return self.demand.worst(self.demand.span) / self.member.span_to_depth

    @cached_property
    def least(self) -> Floats:
        """The least depth within both limits."""
        return np.maximum(self.ductile, self.stiff)

    @cached_property
    def greatest(self) -> Floats:
        """The greatest depth within the members' own limits and that on h/b."""
        return np.minimum(-self.demand.worst(-self.demand.max_depth), self.upright)

    @property
    def upright(self) -> float:
        """The greatest depth within the limit on h/b."""
        return self.choices.depth_to_width * self.width

    @cached_property
    def free(self) -> Floats:
        """The depth of least price with no limit but the minimum steel: formula (5)."""
        _, xi, w = self.numbers
        r = antonov.depth_number(xi, w)
        if zone := min(self.member.min_steel_ratio * self.f_s / self.f, 1.0):
            r = np.minimum(r, antonov.depth_at_zone(zone, xi))
        by_case = self._depth(r)
        low, high = -self.demand.worst(-by_case), self.demand.worst(by_case)
        if by_case.size == high.size:
            return high
        # The envelope of several cases has its minimum between theirs: narrow in on it.
        low, each = np.minimum(np.maximum(low, self.least), high), np.arange(high.size)
        for _ in range(_NARROWINGS):
            tried = np.linspace(low, high, 9)
            at = self._price(tried).argmin(axis=0)
            low, high = tried[np.maximum(at - 1, 0), each], tried[np.minimum(at + 1, 8), each]
        return high

    def steel_area(self, depth: Floats) -> Floats:
        """Formula (8), or the minimum steel. ``depth`` may have leading axes."""
        s, xi, _ = self.numbers
        h0 = self.member.effective_depth(depth)[..., self.demand.member]
        zone = antonov.zone_ratio(s * (s + xi * h0), 1.0, 1.0, h0)
        ratio = np.maximum(zone * (self.f / self.f_s), self.member.min_steel_ratio)
        return self.demand.worst((ratio * self.width * h0).T).T

    def _price(self, depth: Floats) -> Floats:
        base, per_depth, per_steel = self.unit_prices
        return np.asarray(base + per_depth * depth + per_steel * self.steel_area(depth))

    def within(self, low: Floats) -> tuple[Floats, Floats]:
        """The best depth from ``low`` to ``depth_range`` above it, and its price, or inf."""
        high = low + self.choices.depth_range
        best = np.minimum(np.maximum(self.free, self.least), self.greatest)
        depth = np.minimum(np.maximum(best, low), high)
        allowed = (depth >= self.least * (1 - SLACK)) & (depth <= self.greatest * (1 + SLACK))
        with np.errstate(invalid="ignore", divide="ignore"):
            price = self._price(depth)
        return depth, np.where(allowed & np.isfinite(price), price, np.inf)

    def best(self, depths: Floats) -> tuple[Floats, Floats]:
        """The best of the ascending ``depths``, and its price."""
        if depths.size == 1:
            return self.within(depths)
        wanted = np.minimum(np.maximum(self.free, self.least), self.greatest)
        above = np.searchsorted(depths, wanted).clip(1, depths.size - 1)
        (under, low), (over, high) = self.within(depths[above - 1]), self.within(depths[above])
        return np.where(high < low, over, under), np.minimum(low, high)
