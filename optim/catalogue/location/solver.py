"""Uncapacitated facility location with at most ``limit`` facilities, and a proven lower bound.

Members i are the customers and candidate types j the facilities. With the ``CostMatrix`` c_ij and
the fixed costs f_j ≥ 0, choose the set S, |S| ≤ limit, of least Σ_i min_{j∈S} c_ij + Σ_{j∈S} f_j.
``swaps`` finds a good S. ``dual`` raises a Lagrangian bound, and its fractional solutions are
rounded at random (with a fixed seed) into new starts for the swaps. ``proof`` gives HiGHS what that
bound cannot rule out. The total is always that of a real S. The bound is the greatest of Σ_i min_j
c_ij, the dual's and HiGHS's; each holds alone, so stopping early only widens the gap.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib import import_module

import numpy as np
from threadpoolctl import ThreadpoolController

from optim.catalogue.bounds import checked_bound
from optim.catalogue.effort import Effort
from optim.catalogue.location.cost_matrix import CostMatrix, DenseCosts
from optim.catalogue.location.dual import Dual, DualPoint
from optim.catalogue.location.proof import prove
from optim.catalogue.location.sieve import GROUPS, Sieve, covering, estimated_profits, promising
from optim.catalogue.location.swaps import SwapSearch
from optim.model import Floats, Ints

_SMOOTHING = (0.05, 0.015, 0.004, 0.001)
"""Smoothing parameters, in the order used, as shares of ``_Run.excess``."""

_SIFTED = (0.05, 0.02, 0.01, 0.005, 0.003, 0.002)
_WHOLE = 200_000  # pairs of member and candidate that are not worth sifting


@dataclass(frozen=True)
class SolverResult:
    """The best catalogue found. ``total`` is inf if none that serves everyone was."""

    chosen: Ints
    total: float
    bound: float
    dual_point: DualPoint | None = None


def solve(
    matrix: CostMatrix,
    limit: int | None,
    effort: Effort,
    *,
    start: Ints | None = None,
    cutoff: float = np.inf,
    coarse: Sequence[CostMatrix] = (),
    pairs: int = 4000,
    near: SolverResult | None = None,
) -> SolverResult:
    """Choose at most ``limit`` candidates at least cost, or show that none beats ``cutoff``.

    ``coarse`` are matrices of fewer candidates for the same members, solved first for a warm start.
    ``near`` is the result for another limit, from whose multipliers a quick solve starts.
    ``pairs`` is the most pairs of member and candidate that HiGHS is given.
    """
    none = np.zeros(0, dtype=int)
    if not np.isfinite(matrix.cheapest).all():
        return SolverResult(none, np.inf, np.inf)
    limit = min(limit or matrix.members, matrix.members, matrix.fixed.size)
    begin = start if start is not None and start.size <= limit else none
    with _threads().limit(limits=1, user_api="blas"):
        if matrix.band is not None:
            return _sifted(matrix, limit, effort, cutoff, begin, near)
        begin, point = _warm_up(matrix, coarse, limit, effort) if coarse else (begin, None)
        run = _Run(matrix, limit, effort, cutoff, begin)
        if near and near.dual_point and run.best.complete and near.total > run.ideal:
            share = (run.total - run.ideal) / (near.total - run.ideal)
            point = matrix.cheapest + (near.dual_point.point - matrix.cheapest) * share
        dual = run.raise_bound(_SMOOTHING if effort.thorough else _SMOOTHING[1:3], point)
        if near and point is not None and matrix.work * limit < 2_000_000:
            run.resample(dual, 1)
        if (effort.thorough and not coarse) or not run.best.complete:
            run.close_gap(dual, pairs if run.best.complete else 200_000)
        elif effort.thorough:
            run.resample(dual, min(1_500_000 // matrix.work, 8))
    total = run.best.total if run.best.complete else np.inf
    return SolverResult(np.sort(run.best.chosen), total, checked_bound(run.bound, total), dual.best)


@cache
def _threads() -> ThreadpoolController:
    """L-BFGS makes many tiny BLAS calls, which threads slow tenfold and make vary by machine."""
    import_module("scipy.optimize")  # with its own BLAS; only the commands that solve wait for it
    return ThreadpoolController()


def _warm_up(
    matrix: CostMatrix, coarse: Sequence[CostMatrix], limit: int, effort: Effort
) -> tuple[Ints, Floats | None]:
    """A catalogue and multipliers to start from, found on the coarse matrices, coarsest first."""
    run = _Run(coarse[0], limit, effort, np.inf, np.zeros(0, dtype=int))
    dual = run.raise_bound(_SMOOTHING[1:2])
    for _ in range(3):
        run.consider(run.sample(dual.opened))
    if not run.best.complete:
        return run.best.chosen[:0], None
    for finer in coarse[1:]:
        dual = Dual(finer, limit, effort.clock, dual.point)
        for smoothing in (0.004, 0.0015):
            dual.maximise(run.scale, smoothing * run.excess, 30, np.inf)
    return matrix.best_for(coarse[0].groups(run.best.chosen)), dual.point


def _sifted(
    matrix: CostMatrix,
    limit: int,
    effort: Effort,
    cutoff: float,
    chosen: Ints,
    near: SolverResult | None,
) -> SolverResult:
    """Solve a part of the matrix at each smoothing, chosen by the last multipliers' profits.

    One that is too small to sift is solved as a plain one, of the candidates that exist.
    """
    if matrix.members * (kept := np.flatnonzero(np.isfinite(matrix.fixed))).size <= _WHOLE:
        mould = None if matrix.mould is None else matrix.mould[kept]
        plain = DenseCosts(matrix.columns(kept).T, matrix.fixed[kept])
        start = np.flatnonzero(np.isin(kept, chosen))
        near = near if near and near.dual_point and len(near.dual_point.point) == 1 else None
        part = plain.charged(0.0, mould, matrix.per_mould)
        whole = solve(part, limit, effort, start=start, cutoff=cutoff, near=near)
        at = whole.dual_point and Dual(matrix, limit, effort.clock, whole.dual_point.point).best
        return replace(whole, chosen=kept[whole.chosen], dual_point=at)
    total, cover, opened = _total(matrix, chosen), covering(matrix, limit), chosen
    point = _first_point(matrix)
    if near and near.dual_point:
        point[: len(near.dual_point.point)] = near.dual_point.point
    bound, best, profits = float(matrix.cheapest.sum()), None, None
    schedule, count, steps = (_SIFTED, 800, 30) if effort.thorough else (_SIFTED[1:4:2], 500, 14)
    for smoothing in schedule:
        if profits is None:
            profits = estimated_profits(matrix, DualPoint(point, point, 0.0).multipliers)
        good = promising(matrix, profits, max(count, 6 * chosen.size))
        kept = np.unique(np.concatenate([good, opened, chosen, cover]))
        sieve = Sieve(matrix, kept, np.concatenate([chosen, cover, opened, good[::4]]))
        if not np.isfinite(sieve.matrix.cheapest).all():
            return SolverResult(chosen, total, bound, best)
        most, start = min(limit, kept.size), np.searchsorted(kept, chosen)
        run = _Run(sieve.matrix, most, effort, np.inf, start)
        dual = Dual(sieve.matrix, most, effort.clock, sieve.gathered(point))
        dual.maximise(run.scale, smoothing * run.excess, steps, np.inf)
        run.resample(dual, effort.thorough or smoothing == schedule[-1])
        if (found := _total(matrix, kept[run.best.chosen])) < total:
            chosen, total = kept[run.best.chosen], found
        opened = kept[np.argsort(-dual.opened, kind="stable")[: (dual.opened > 0.003).sum()]]
        point, profits, late = sieve.spread(dual.point), None, effort.clock.is_up()
        if smoothing <= _SIFTED[3] or matrix.members <= GROUPS or late:
            last = Dual(matrix, limit, effort.clock, point).best
            profits, bound = last.profits, max(bound, last.bound(limit))
            best = last if best is None or last.bound(limit) > best.bound(limit) else best
            if bound >= min(total / (1 + effort.gap), cutoff) or late:
                break
    assert best
    if effort.thorough and bound < min(total / (1 + effort.gap), cutoff):
        better, proven = prove(matrix, limit, best, min(total, cutoff), 4000, effort)
        if better is not None and _total(matrix, better) < total:
            chosen, total = better, _total(matrix, better)
        bound = max(bound, proven)
    return SolverResult(np.sort(chosen), total, checked_bound(bound, total), best)


def _total(matrix: CostMatrix, chosen: Ints) -> float:
    return float(matrix.columns(chosen).min(axis=0, initial=np.inf).sum()) + matrix.opening(chosen)


def _first_point(matrix: CostMatrix) -> Floats:
    """Multipliers a little above the least costs, and like shares of each mould's cost."""
    point = 1.15 * matrix.cheapest[None]
    if matrix.mould is None:
        return np.asarray(point)
    shares = matrix.per_mould * point[0] / point.sum()
    return np.vstack([point, np.tile(shares, (matrix.mould.max() + 1, 1))])


class _Run:
    def __init__(
        self, matrix: CostMatrix, limit: int, effort: Effort, cutoff: float, begin: Ints
    ) -> None:
        self.matrix, self.limit, self.effort, self.cutoff = matrix, limit, effort, cutoff
        self.passes = 50 if matrix.work < 1_000_000 else 3
        self.best = SwapSearch(matrix, limit, begin).improve(effort.clock, self.passes)
        self.ideal = self.bound = float(matrix.cheapest.sum())
        self._random = np.random.default_rng(0)

    @property
    def total(self) -> float:
        """The best total; while some member is unserved, a guess at it."""
        return self.best.total if self.best.complete else 2 * self.ideal + 1

    @property
    def target(self) -> float:
        """The bound at which to stop."""
        return min(self.best.total / (1 + max(self.effort.gap, 1e-12)), self.cutoff)

    @property
    def done(self) -> bool:
        return self.bound >= self.target or (self.best.complete and self.effort.clock.is_up())

    @property
    def scale(self) -> Floats:
        return self.matrix.cheapest + (self.total - self.ideal) / self.matrix.members + 1e-300

    @property
    def excess(self) -> float:
        """The total's excess over the members' own least costs, for each chosen candidate."""
        return (self.total - self.ideal) / max(self.best.chosen.size, 1) + 1e-300

    @property
    def steps(self) -> int:
        """Evaluations of the dual for one smoothing parameter: fewer on a larger matrix."""
        if self.effort.thorough:
            return int(np.clip(1e8 / self.matrix.work, 36, 80))
        return int(np.clip(1e7 / self.matrix.work, 6, 12))

    def consider(self, chosen: Ints) -> None:
        search = SwapSearch(self.matrix, self.limit, chosen).improve(self.effort.clock, self.passes)
        if search.total < self.best.total:
            self.best = search

    def sample(self, opened: Floats) -> Ints:
        """Round a fractional solution by systematic sampling: j is drawn with chance opened[j]."""
        marks = np.arange(self.limit) + self._random.random()
        drawn = np.searchsorted(np.cumsum(opened), marks)
        return drawn[drawn < opened.size]

    def raise_bound(self, schedule: Sequence[float], warm: Floats | None = None) -> Dual:
        """Maximise the dual at each smoothing in turn; from a ``warm`` point, only at the last."""
        matrix, scale, excess = self.matrix, self.scale, self.excess
        point = (matrix.cheapest + 1.3 * (self.total - self.ideal) * scale / scale.sum())[None]
        if matrix.mould is not None:
            shares = matrix.per_mould * scale / scale.sum()
            point = np.vstack([point, np.tile(shares, (matrix.mould.max() + 1, 1))])
        dual = Dual(matrix, self.limit, self.effort.clock, point if warm is None else warm)
        self.bound = max(self.bound, dual.bound)
        for smoothing in schedule if warm is None else schedule[-1:]:
            if self.done:
                break
            dual.maximise(scale, smoothing * excess, self.steps, self.target)
            self.bound = max(self.bound, dual.bound)
            resample = self.effort.thorough or (smoothing == schedule[-1] and matrix.work < 300_000)
            if not self.done and warm is None and resample:
                self.consider(self.sample(dual.opened))
        return dual

    def resample(self, dual: Dual, times: int) -> None:
        for _ in range(times):
            if not self.done:
                self.consider(self.sample(dual.opened))

    def close_gap(self, dual: Dual, pairs: int) -> None:
        self.resample(dual, int(np.clip(1e7 / self.matrix.work, 1, 12)))
        if not self.done and self.matrix.work < 1_500_000 and self.best.complete:
            dual.subgradient(self.scale, self.total, 400, self.target)
            self.bound = max(self.bound, dual.bound)
        if not self.done:
            upper = min(self.best.total if self.best.complete else np.inf, self.cutoff)
            chosen, bound = prove(self.matrix, self.limit, dual.best, upper, pairs, self.effort)
            self.bound = max(self.bound, bound)
            if chosen is not None:
                self.consider(chosen)
