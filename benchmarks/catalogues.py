"""12 types for 434 cells, against a plain HiGHS MILP, Optuna's TPE and greedy choice."""

import numpy as np
import optuna
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

import optim
from benchmarks.sizing import CONCRETE, STEEL
from benchmarks.table import timed
from optim.catalogue.effort import Effort
from optim.catalogue.forms.free_types import best_types
from optim.catalogue.task import Task
from optim.members.antonov import AntonovDesigner
from optim.model import Choices, Demand

TYPES, GAP, PATIENCE = 12, 0.005, 300
SPANS, LOADS = np.linspace(3, 9, 31), np.linspace(3e3, 16e3, 14)


def plain_milp(costs, types=TYPES, gap=GAP, patience=PATIENCE):
    """The textbook p-median model of (members, candidates), stopped at this gap."""
    member, candidate = np.nonzero(np.isfinite(costs))
    pairs, count = np.arange(member.size), int(candidate.max()) + 1
    served, opened = (
        sparse.csr_array((np.ones(pairs.size), (k, pairs))) for k in (member, candidate)
    )
    rows = [[served, None], [sparse.identity(pairs.size), -opened.T], [None, np.ones((1, count))]]
    low = np.concatenate([np.ones(len(costs)), np.full(pairs.size + 1, -np.inf)])
    high = np.concatenate([np.ones(len(costs)), np.zeros(pairs.size), [types]])
    found = milp(
        np.append(costs[member, candidate], np.zeros(count)),
        constraints=LinearConstraint(sparse.bmat(rows), low, high),
        integrality=np.arange(pairs.size + count) >= pairs.size,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": gap, "time_limit": patience},
    )
    return found.fun, found.mip_dual_bound


def tpe(costs):
    """Each type's span and load as parameters; the last type carries everything."""

    def total(trial):
        spans = [trial.suggest_int(f"span {k}", 0, SPANS.size - 1) for k in range(TYPES - 1)]
        loads = [trial.suggest_int(f"load {k}", 0, LOADS.size - 1) for k in range(TYPES - 1)]
        return costs[:, [*(np.array(spans) * LOADS.size + loads), -1]].min(axis=1).sum()

    optuna.logging.set_verbosity(optuna.logging.WARNING)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=0))
    study.optimize(total, n_trials=1000)
    return study.best_value, None


def greedy(costs):
    paid = costs[:, -1]
    for _ in range(TYPES - 1):
        with_each = np.minimum(costs, paid[:, None])
        paid = with_each[:, with_each.sum(axis=0).argmin()]
    return paid.sum(), None


def measure():
    members = Demand.of(SPANS[:, None], load=LOADS)
    pieces = np.random.default_rng(0).integers(1, 60, len(members)).astype(float)
    designer = AntonovDesigner(Choices((CONCRETE,), (STEEL,), ((0.2, 0.0),), np.inf))
    serves = (members.span[:, None] <= members.span) & (members.load[:, None] <= members.load)
    costs = np.where(serves, pieces[:, None] * designer.design(members).cost * members.span, np.inf)

    def study(gap):
        found = best_types(Task(designer, members, pieces, effort=Effort(gap)), TYPES)
        return found.total, found.bound

    def matrix():
        found = optim.select(costs, TYPES, gap=GAP)
        return found.total, found.bound

    runs = {
        "HiGHS, plain MILP, to 0.5 %": timed(lambda: plain_milp(costs)),
        "antonov, to 0.5 %": timed(lambda: study(GAP), 3),
        "optim.select on the matrix, to 0.5 %": timed(matrix, 3),
        "antonov, default effort": timed(lambda: study(1e-9), 3),
        "Optuna TPE, 1000 trials": timed(lambda: tpe(costs)),
        "greedy": timed(lambda: greedy(costs), 3),
    }
    best, peer = min(total for _, (total, _) in runs.values()), next(iter(runs.values()))[0]
    return [
        {
            "method": method,
            "seconds": seconds,
            "ratio": peer / seconds,
            "above the best found, %": float(100 * (total / best - 1)),
            "proven gap, %": float(100 * (total / bound - 1)) if bound else "none",
            "target": "20 or more" if method == "antonov, to 0.5 %" else "",
        }
        for method, (seconds, (total, bound)) in runs.items()
    ]
