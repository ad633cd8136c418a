"""Liu Dongchun and Xia Yuanbin's equations for circles, rings and small eccentricities.

They read the roots off alignment charts; here the same equations are solved numerically.
"""

from dataclasses import dataclass
from math import pi, sin

import numpy as np
import scipy

from optim.sections.hand.range import require

PAPER_BALANCED = 0.544
"""The ξ_b for which the chart of the cubic is drawn."""


@dataclass(frozen=True)
class Round:
    """A circle or ring with its steel smeared round a circle. α is the compressed share of arc."""

    radius: float
    inner_radius: float
    bar_radius: float
    f_c: float
    f_y: float

    def forces(self, alpha: float, steel: float) -> tuple[float, float]:
        """N and M: (1.1-1) and (1.1-2) for a circle, section 1.2 for a ring."""
        r, inner, arc = self.radius, self.inner_radius, sin(pi * alpha)
        concrete = self.f_c * pi * (r * r - inner * inner)
        if inner:
            pulled = max(1 - 1.5 * alpha, 0.0)
            axial, moment = alpha, (r + inner) * arc / (2 * pi)
        else:
            pulled = max(1.25 - 2 * alpha, 0.0)
            axial, moment = alpha - sin(2 * pi * alpha) / (2 * pi), 2 * r * arc**3 / (3 * pi)
        force = self.f_y * steel
        return (
            concrete * axial + force * (alpha - pulled),
            concrete * moment + force * self.bar_radius * (arc + sin(pi * pulled)) / pi,
        )

    def resistance(self, axial: float, steel: float) -> tuple[float, float]:
        """α, and the moment resisted at this N."""
        self._check(axial)
        require(axial <= self.forces(1.0, steel)[0], "N is above the squash load")
        alpha = scipy.optimize.brentq(lambda a: self.forces(a, steel)[0] - axial, 0, 1, xtol=1e-13)
        return alpha, self.forces(alpha, steel)[1]

    def steel(self, axial: float, moment: float) -> tuple[float, float]:
        """α, and all the steel needed."""
        gross = pi * (self.radius**2 - self.inner_radius**2)
        least = max((axial - self.f_c * gross) / self.f_y, 0.0) + 1e-12 * gross

        def spare(steel: float) -> float:
            return self.resistance(axial, steel)[1] - moment

        require(least < gross and spare(gross) > 0, "no amount of steel is enough")
        if spare(steel := least) < 0:
            steel = scipy.optimize.brentq(spare, least, gross, xtol=1e-13 * gross)
        return self.resistance(axial, steel)[0], steel

    def _check(self, axial: float) -> None:
        require(axial >= 0, "it does not cover axial tension")
        thin = self.inner_radius == 0 or self.inner_radius >= self.radius / 2
        require(thin, "the ring's inner diameter must be at least half the outer")


@dataclass(frozen=True)
class SmallEccentricity:
    """A rectangle with equal steel on two faces, whose far steel does not yield (section 1.3).

    That steel's stress is f_y(ξ − 0.8)/(ξ_b − 0.8). ``e`` is N's distance from it.
    """

    b: float
    h0: float
    cover: float
    f_c: float
    f_y: float
    balanced: float = PAPER_BALANCED

    def steel(self, axial: float, e: float) -> tuple[float, float]:
        """ξ from the cubic (1.3-4), and the steel on each face from (1.3-5)."""
        xi_b, beta = self.balanced, axial / (self.f_c * self.b * self.h0)
        require(beta > xi_b, "the eccentricity is large: ξ is below ξ_b")
        alpha, slope = beta * e / self.h0, 2 * (xi_b - 0.8) * (1 - self.cover / self.h0)
        if beta < 1 and alpha <= beta * (1 - beta / 2):
            return beta, 0.0
        cubic = [1, -2 - xi_b, 2 * (alpha + xi_b) - slope, slope * beta - 2 * xi_b * alpha]
        roots = np.roots(cubic)
        xi = float(min(roots.real[(abs(roots.imag) < 1e-9) & (roots.real > xi_b)], default=np.inf))
        self._check(xi)
        return xi, max((axial * e - self._concrete(xi)) / (self.f_y * (self.h0 - self.cover)), 0.0)

    def eccentricity(self, axial: float, face_steel: float) -> tuple[float, float]:
        """ξ, and the greatest e: the same equations, with the steel known."""
        force, block = self.f_y * face_steel, self.f_c * self.b * self.h0
        rate = force / (0.8 - self.balanced)
        xi = (axial + rate * self.balanced) / (block + rate)
        self._check(xi)
        return xi, (self._concrete(xi) + force * (self.h0 - self.cover)) / axial

    def _concrete(self, xi: float) -> float:
        return xi * (1 - xi / 2) * self.f_c * self.b * self.h0**2

    def _check(self, xi: float) -> None:
        require(xi > self.balanced, "the eccentricity is large: ξ is below ξ_b")
        most = min(1.6 - self.balanced, 1 + self.cover / self.h0)
        require(xi <= most, "the compression zone is too deep: the far steel yields in compression")


def balanced_zone(f_y: float) -> float:
    """A steel's own ξ_b = 0.8/(1 + f_y/(0.0033·E_s)), with f_y in Pa and E_s = 200 GPa."""
    return 0.8 / (1 + f_y / (0.0033 * 200e9))
