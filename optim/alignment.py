"""Design equations in the form F(t) = F₂(u) + F(v)·F₁(u), which an alignment chart can solve."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from math import log, pi

import scipy

from optim.codes import antonov
from optim.sections.hand.liu_xia import PAPER_BALANCED, Round

Function = Callable[[float], float]

_KGF = 9.80665
_CIRCLE, _RING = Round(1, 0, 1, 1, 1), Round(1.25, 0.75, 1, 1, 1)  # the ring's area is π too


@dataclass(frozen=True)
class Variable:
    """A variable, its range on a chart, and the function F by which its scale is spaced."""

    name: str
    low: float
    high: float
    function: Function = float


@dataclass(frozen=True)
class Equation:
    """F(t) = F₂(u) + F(v)·F₁(u). F₂ is the function of ``u``; F₁ must keep its sign."""

    t: Variable
    u: Variable
    v: Variable
    factor: Function  # F₁

    @property
    def variables(self) -> tuple[Variable, Variable, Variable]:
        """t, u and v."""
        return self.t, self.u, self.v

    def solve(self, two: Mapping[str, float]) -> dict[str, float] | None:
        """All three values from two of them; ``None`` if the third is outside its range."""
        (unknown,) = (x for x in self.variables if x.name not in two)

        def residual(value: float) -> float:
            t, u, v = (two.get(x.name, value) for x in self.variables)
            return self.u.function(u) + self.v.function(v) * self.factor(u) - self.t.function(t)

        value = root(residual, unknown.low, unknown.high)
        return None if value is None else {**two, unknown.name: value}


def root(function: Function, low: float, high: float) -> float | None:
    """Where a monotonic function is zero, if that is within the range or at an end of it."""
    slack = 1e-9 * (high - low)
    if function(low - slack) * function(high + slack) > 0:
        return None
    found = float(scipy.optimize.brentq(function, low - slack, high + slack))
    return min(max(round(found, 12), low), high)


def _weight_number(span: float, load: float) -> float:
    """Formula (2b), for γ̄ = 2.4 t/m³ and φ_b = 1.2. ``load`` is p·n_p/b, in kN/m²."""
    concrete, moment = 100e4 * _KGF, span**2 / 8
    scale = antonov.depth_scale(moment * load * 1e3, concrete, 1.0)
    return float(antonov.weight_number(moment * 1.1 * 2400 * _KGF * 1.2, scale, concrete))


def _bending(section: Round, alpha: float) -> tuple[float, float, float]:
    """With N = 0, in units of f_c and the radii: f_y·A_s, and the moments of concrete and steel."""
    (axial, moment), (with_steel, both) = section.forces(alpha, 0), section.forces(alpha, 1)
    steel = axial / (axial - with_steel)
    return steel, moment, steel * (both - moment)


def circle_steel(alpha: float) -> float:
    """ω = f_y·A_s/(f_c·A) of a circle in bending, (1.1-5)."""
    return _bending(_CIRCLE, alpha)[0] / pi


def ring_steel(alpha: float) -> float:
    """ω = f_y·A_s/(f_c·A) of a ring in bending, (1.2-1)."""
    return _bending(_RING, alpha)[0] / pi


def best_zone(xi: float, w: float) -> float:
    """Φ = x/h0 at the depth of least cost, from Antonov's ξ and W: formula (6) over formula (5)."""
    return float(antonov.steel_number(xi, w) / antonov.depth_number(xi, w))


COST = Equation(
    Variable("rho", 2, 12),
    Variable("W", 0.5, 14, lambda w: float(antonov.cost_number(0, w))),
    Variable("xi", 0, 1),
    lambda w: w + 1,
)
"""Antonov's (1a): ρ = 2√(W + ½) + ξ·(W + 1)."""

DEPTH = Equation(
    Variable("W", 0.5, 14, lambda w: float(antonov.depth_number(0, w))),
    Variable("r", 1.6, 4.8),
    Variable("xi", 0, 1),
    lambda _: -1,
)
"""His (5): (W + 1)/√(W + ½) = r − ξ."""

SELF_WEIGHT = Equation(
    Variable("load", 1, 50, lambda load: log(_weight_number(1, load))),
    Variable("xi", 0.04, 1.2, log),
    Variable("span", 2, 12, log),
    lambda _: -1,
)
"""His (2b) in logarithms: ξ is the span times ξ of a unit span."""

CIRCLE = Equation(
    Variable("K1", 0.1, 1.5),
    Variable("alpha", 0.2, 0.32, lambda alpha: _bending(_CIRCLE, alpha)[1]),
    Variable("K2", 0.5, 1),
    lambda alpha: _bending(_CIRCLE, alpha)[2],
)
"""Liu and Xia's (1.1-7), with K₁ = M/(f_c·r³) and K₂ = r_s/r."""

RING = Equation(
    Variable("K3", 1, 11),
    Variable("alpha", 0.08, 0.3, lambda alpha: pi / _bending(_RING, alpha)[1]),
    Variable("K4", 1, 11),
    lambda alpha: -_bending(_RING, alpha)[2] / _bending(_RING, alpha)[1],
)
"""Their (1.2-7), with K₃ = f_c·A(r₁ + r₂)/(2M) and K₄ = f_c·A·r_s/M."""

SMALL_ECCENTRICITY = Equation(
    Variable("C", -1.3, -0.8),
    Variable("xi", 0.55, 1.05, lambda xi: xi**2 * (2 + PAPER_BALANCED - xi)),
    Variable("B", 2.5, 3.1),
    lambda xi: -xi,
)
"""Their cubic (1.3-4): ξ³ − 2.544ξ² + B·ξ + C = 0."""
