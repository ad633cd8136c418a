"""The Lagrangian bound, which relaxes "serve each member exactly once" with a multiplier λ_i.

Candidate j's profit is p_j = Σ_i max(0, λ_i − c_ij) − f_j. A member served by j costs c_ij ≥ λ_i −
max(0, λ_i − c_ij), so a catalogue S costs at least Σλ − Σ_{j∈S} p_j. For any λ at all, Σλ less the
``limit`` greatest positive profits is therefore a bound. Where moulds m cost F each, "only from an
open mould" is relaxed too, with ν_mi ≥ 0: λ_i − ν_mi replaces λ_i in the profits of m's candidates,
and max(0, Σ_i ν_mi − F) is also taken off. A point is (1 + moulds, members).

Near-equal candidates stall the subgradient method, which sees only the best few. So the choice of
the greatest profits is first smoothed (log-sum-exp, with a parameter in units of cost) and
maximised by L-BFGS. Only the unsmoothed value at a visited point is ever taken as a bound.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import scipy

from optim.catalogue.effort import Clock
from optim.catalogue.location.cost_matrix import CostMatrix, Coverage
from optim.model import Floats

_REACH = 0.08
"""How far λ is taken to rise in one maximisation. If it rises further, the bound is only weaker."""


@dataclass(frozen=True)
class DualPoint:
    """One set of Lagrange multipliers, and the bound that it proves."""

    point: Floats  # λ in the first row, then ν for each mould
    profits: Floats
    base: float  # the bound before the candidates' profits

    @property
    def multipliers(self) -> Floats:
        """λ, or λ − ν for each mould."""
        return self.point[:1] - self.point[1:] if len(self.point) > 1 else self.point

    def best_profits(self, limit: int) -> Floats:
        """The ``limit`` greatest profits, none below zero."""
        positive = np.concatenate([self.profits[self.profits > 0], np.zeros(limit)])
        return np.partition(positive, -limit)[-limit:]

    def bound(self, limit: int) -> float:
        """No catalogue of at most ``limit`` candidates costs less."""
        return self.base - float(self.best_profits(limit).sum())

    def bounds(self, most: int) -> Floats:
        """``bound`` for each limit from 1 to ``most``."""
        return self.base - np.cumsum(np.sort(self.best_profits(most))[::-1])


class _StopError(Exception):
    """Leaves L-BFGS once the bound is good enough."""


class Dual:
    """Maximises the Lagrangian bound, and keeps the best point visited."""

    def __init__(self, matrix: CostMatrix, limit: int, clock: Clock, start: Floats) -> None:
        self._matrix, self._limit, self._clock = matrix, limit, clock
        self.best = self._evaluate(start)[0]
        self.bound = self.best.bound(limit)
        self.point = start
        self.opened: Floats = np.zeros(matrix.fixed.size)  # the last fractional solution

    def _evaluate(self, point: Floats) -> tuple[DualPoint, Coverage, Floats]:
        matrix = self._matrix
        gains, cover = matrix.price(DualPoint(point, point, 0.0).multipliers)
        moulds = point[1:].sum(axis=1) - matrix.per_mould
        base = point[0].sum() - np.maximum(moulds, 0).sum()
        if len(point) == 1 and matrix.mould is not None:
            base += matrix.per_mould  # without shares, all that is certain is one mould
        return DualPoint(point, gains - matrix.fixed, float(base)), cover, moulds

    def _visit(self, point: Floats, target: float) -> tuple[DualPoint, Coverage, Floats]:
        at, cover, moulds = self._evaluate(point)
        bound = at.bound(self._limit)
        if bound > self.bound:
            self.best, self.bound = at, bound
        if self.bound >= target or self._clock.is_up():
            raise _StopError
        return at, cover, moulds

    @staticmethod
    def _gradient(covered: Floats, moulds_open: Floats) -> Floats:
        shares = covered - moulds_open[:, None] if moulds_open.size else covered[:0]
        return np.vstack([1 - covered.sum(axis=0), shares])

    def maximise(self, scale: Floats, smoothing: float, steps: int, target: float) -> None:
        """Maximise the smoothed dual up to ``target``. ``scale`` is each member's usual cost."""
        origin, free = self.point.copy(), np.ones(self.point.shape, dtype=bool)
        if len(origin) > 1:  # a member that is far from any candidate of a mould pays none of it
            reach = origin[0] + _REACH * np.abs(origin[0]) * np.ones((len(origin) - 1, 1))
            free[1:] = self._matrix.price(reach)[1](np.isfinite(self._matrix.fixed) * 1.0) > 0.5
            origin[~free] = 0
        unit = (np.sqrt(scale * smoothing) * np.ones((len(origin), 1)))[free]

        def moved(z: Floats) -> Floats:
            point = origin.copy()
            point[free] += unit * z
            point[1:] = np.maximum(point[1:], 0)
            return point

        def negated(z: Floats) -> tuple[float, Floats]:
            point = moved(z)
            at, cover, moulds = self._visit(point, target)
            self.opened, profit = _smoothed_profit(at.profits, self._limit, smoothing)
            value = point[0].sum() - profit - smoothing * np.logaddexp(0, moulds / smoothing).sum()
            gradient = self._gradient(cover(self.opened), scipy.special.expit(moulds / smoothing))
            return -value / smoothing, -gradient[free] * unit / smoothing

        bounds = None
        if len(origin) > 1:
            least = -origin[free] / unit
            least[: origin.shape[1]] = -np.inf
            bounds = scipy.optimize.Bounds(least, np.inf)
        options = {"maxfun": steps, "maxiter": steps, "ftol": 1e-12, "gtol": 1e-9, "maxls": 8}
        how = {"method": "L-BFGS-B", "jac": True, "bounds": bounds, "options": options}
        with suppress(_StopError):
            self.point = moved(scipy.optimize.minimize(negated, np.zeros(unit.size), **how).x)

    def subgradient(self, scale: Floats, total: float, steps: int, target: float) -> None:
        """Deflected subgradient steps on the unsmoothed dual, of Polyak's length for ``total``."""
        point, direction, step, stalled = self.best.point, 0.0 * self.point, 1.0, 0
        for _ in range(steps):
            before = self.bound
            try:
                at, cover, moulds = self._visit(point, target)
            except _StopError:
                return
            profits = at.profits
            top = np.argpartition(profits, -self._limit)[-self._limit :]
            opened = np.zeros(profits.size)
            opened[top] = profits[top] > 0
            direction = self._gradient(cover(opened), (moulds > 0) * 1.0) + 0.7 * direction
            direction[1:] *= (point[1:] > 0) | (direction[1:] > 0)
            stalled = 0 if self.bound > before else stalled + 1
            if stalled > 12:
                step, stalled = step / 2, 0
            length = float((direction**2 * scale).sum())
            if length == 0 or step < 1e-2:
                return
            point = point + step * (total - at.bound(self._limit)) / length * scale * direction
            point[1:] = np.maximum(point[1:], 0)


def _smoothed_profit(profits: Floats, limit: int, smoothing: float) -> tuple[Floats, float]:
    """Each candidate's open fraction, at most ``limit`` in all, and the smoothed sum of profits."""
    edge = max(float(np.partition(profits, -limit)[-limit]), 0.0)
    near = np.flatnonzero(profits > edge - 18 * smoothing)
    x = (profits[near] - edge) / smoothing
    level, floor = 0.0, -edge / smoothing
    for _ in range(40):  # Newton's method on the logarithm of the sum
        opened = scipy.special.expit(x - level)
        count = opened.sum()
        if abs(count - limit) < 1e-5 * limit or (count < limit and level <= floor):
            break
        move = np.log(count / limit) * count / max((opened * (1 - opened)).sum(), 1e-3)
        level = max(level + min(max(move, -6), 6), floor)
    shares = np.zeros(profits.size)
    shares[near] = scipy.special.expit(x - level)
    profit = smoothing * (np.logaddexp(0, x - level).sum() + level * limit) + edge * limit
    return shares, float(profit)
