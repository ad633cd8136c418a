"""Closing the gap: reduced-cost fixing, then HiGHS on what is left.

Forcing candidate j open raises the Lagrangian bound by the amount that its profit falls short of
the ``limit``-th best. Serving member i from it adds max(0, c_ij − λ_i). Whatever raises the bound
past the known total is in no cheaper catalogue, and is left out. The rest is the usual integer
programme: x_ij ≤ y_j, Σ_j x_ij = 1, Σ y_j ≤ limit, y binary, and Σ_{j∈m} x_ij ≤ z_m for moulds. It
holds every cheaper catalogue, so the lesser of its bound and the known total is a true bound.
"""

import os
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import Any

import numpy as np
import scipy

from optim.catalogue.effort import Effort
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.location.dual import DualPoint
from optim.model import Bools, Floats, Ints

_OPTIMAL, _OUT_OF_TIME, _INFEASIBLE = 0, 1, 2  # scipy's statuses; the node limit gives 4, "other"
_Rows = tuple[Any, Any, Any]  # a sparse matrix, and the limits of each of its rows
_NODES = 2000
_FEW_PAIRS = 1500
_FOR_FEW = {
    "presolve": False,
    "mip_pscost_minreliable": 0,
    **{f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost")},
}
"""On so few pairs, restarts, strong branching and sub-problems cost more than they save."""


def prove(
    matrix: CostMatrix, limit: int, dual: DualPoint, total: float, most_pairs: int, effort: Effort
) -> tuple[Ints | None, float]:
    """A catalogue that may be cheaper than ``total``, and a bound; -inf if too much is left."""
    gap = total - dual.bound(limit) + 1e-9 * abs(total)
    slack = gap - np.maximum(dual.best_profits(limit).min() - dual.profits, 0)
    kept = np.flatnonzero((slack >= 0) & np.isfinite(matrix.fixed))
    if kept.size > most_pairs or kept.size * matrix.members > 20_000_000:
        return None, -np.inf
    for some in (kept[:: kept.size // 100 + 1], kept):  # a few often show that there are too many
        costs, multipliers = matrix.columns(some), dual.multipliers
        if matrix.mould is not None and len(multipliers) > 1:
            multipliers = multipliers[matrix.mould[some]]
        place, member = np.nonzero((costs <= multipliers + slack[some, None]) & np.isfinite(costs))
        if place.size > most_pairs:
            return None, -np.inf
    if np.unique(member).size < matrix.members:
        return None, total
    extra = costs[place, member] - matrix.cheapest[member]
    moulds = None if matrix.mould is None else np.unique(matrix.mould[kept], return_inverse=True)[1]
    opening = np.concatenate([matrix.fixed[kept], np.full(_count(moulds), matrix.per_mould)])
    ideal = float(matrix.cheapest.sum())
    # HiGHS has an absolute gap of 1e-6, so the costs are scaled to make that negligible.
    unit = (min(total - ideal, extra.sum() + opening.sum()) or 1.0) / 1e6
    options = {"mip_rel_gap": effort.gap, "node_limit": _NODES}
    if np.isfinite(effort.clock.left):
        options["time_limit"] = max(effort.clock.left, 0.01)
    problem = partial(
        scipy.optimize.milp,
        np.concatenate([extra, opening]) / unit,
        constraints=_constraints(place, member, kept.size, limit, moulds),
        integrality=np.arange(place.size + opening.size) >= place.size,
        bounds=(0, 1),
    )
    solved = _quickly(problem, options) if place.size <= _FEW_PAIRS else problem(options=options)
    # scipy gives a model that HiGHS rejects the same status, and that proves nothing.
    if solved.status == _INFEASIBLE and "infeasible" in solved.message:
        return None, total
    if solved.status == _OUT_OF_TIME:
        effort.clock.is_up()
    if solved.x is None:
        return None, -np.inf
    chosen = kept[solved.x[place.size : place.size + kept.size] > 0.5]
    bound = solved.mip_dual_bound
    if bound is None:  # presolve alone settled it
        bound = solved.fun if solved.status == _OPTIMAL else -np.inf
    return chosen, min(ideal + bound * unit, total)


def small_milp(
    costs: Floats, rows: _Rows, whole: Bools, bounds: tuple[Any, Any], options: dict[str, float]
) -> Any:
    """scipy's ``milp``, with the options that suit a small model."""
    milp = partial(scipy.optimize.milp, costs, constraints=rows, integrality=whole, bounds=bounds)
    return _quickly(milp, options)


def _quickly(problem: Callable[..., Any], options: dict[str, float]) -> Any:
    """scipy passes HiGHS's own options on with a warning, and some releases cannot set them all."""
    with warnings.catch_warnings(), _unprinted():
        warnings.filterwarnings("ignore", "Unrecognized options")
        try:
            return problem(options=options | _FOR_FEW)
        except AttributeError:
            return problem(options=dict(options))


@contextmanager
def _unprinted() -> Iterator[None]:
    """HiGHS prints a line of its own when it repairs a solution, whatever its options say."""
    with ExitStack() as stack:
        with suppress(OSError):  # there may be no standard output
            if threading.current_thread() is threading.main_thread():
                stack.callback(os.close, kept := os.dup(1))
                stack.callback(os.dup2, kept, 1)
                stack.callback(os.close, nowhere := os.open(os.devnull, os.O_WRONLY))
                os.dup2(nowhere, 1)
        yield


def _count(labels: Ints | None) -> int:
    return 0 if labels is None else int(labels.max()) + 1


def sums(label: Ints, count: int) -> "scipy.sparse.csr_array":
    """The matrix that adds up the variables of each label."""
    ones: Floats = np.ones(label.size)
    return scipy.sparse.csr_array((ones, (label, np.arange(label.size))), shape=(count, label.size))


def _constraints(
    place: Ints, member: Ints, candidates: int, limit: int, moulds: Ints | None
) -> _Rows:
    """Over (pairs, candidates, moulds): serve each member once, and only from what is open."""
    members = _count(member)
    blocks = [
        [sums(member, members), None],
        [None, scipy.sparse.csr_array(np.ones((1, candidates)))],
        [scipy.sparse.identity(place.size), -sums(place, candidates).T],
    ]
    if moulds is not None:
        uses, use = np.unique(moulds[place] * members + member, return_inverse=True)
        blocks = [[*row, None] for row in blocks]
        blocks.append([sums(use, uses.size), None, -sums(uses // members, _count(moulds)).T])
    matrix = scipy.sparse.bmat(blocks, format="csc")
    low, high = np.full(matrix.shape[0], -np.inf), np.zeros(matrix.shape[0])
    low[:members], high[:members], high[members] = 1, 1, limit
    return matrix, low, high
