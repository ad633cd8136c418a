"""``tornado.csv`` and ``sensitivity.csv``: how the answer moves with prices and quantities."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from optim.model import Floats
from studies.analyses.findings import Findings
from studies.analyses.repricing import Repricing
from studies.inputs.problem import CatalogueProblem
from studies.progress import Progress
from studies.schema.comparisons import Sensitivity
from studies.solving.costs import totals
from studies.solving.selection import Solution, task_of
from studies.workers.pool import Pool

Swings = dict[str, tuple[float, float]]
Solver = Callable[[str, float], dict[str, Any]]
"""Given an input's name and its multiplier: ``total_cost``, and perhaps ``penalty``."""

WithFactor = Callable[[str, float], CatalogueProblem | None]
"""The problem with one load or working factor at another value."""

_USUAL = (-0.1, 0.1)
_ENDS = ("low", "high")


def analyse(
    asked: Sensitivity | None,
    stated_factors: Mapping[str, float | None],
    with_factor: WithFactor,
    pool: Pool,
    others: Sequence[str],
    problem: CatalogueProblem,
    solution: Solution,
    progress: Progress,
) -> Findings:
    """Every run prices its catalogue again; only ``sensitivity`` has it solved again.

    In a building, ``others`` are the prices that any part pays. All parts then draw the same.
    """
    solution = solution.without_candidates()
    repricing = Repricing(problem, solution)

    def keep(name: str, by: float) -> dict[str, Any]:
        return {"total_cost": repricing.kept({name: by}).total}

    if asked is None:
        table = _tornado(dict.fromkeys(repricing.prices, _USUAL), keep)
        return Findings({"tornado": table.assign(catalogue="kept")})
    drawn = {name: dict(asked).get(name) or asked.prices for name in others or repricing.prices}
    drawn = {k: v for k, v in (drawn | {"quantity": asked.quantity}).items() if any(v)}
    swings = {k: v for k, v in drawn.items() if k in (*repricing.prices, "quantity")}
    in_force = {**stated_factors, **problem.designer.factors} if any(asked.factors) else {}
    factors = {name: value for name, value in in_force.items() if value}
    varied = swings | {f"factors.{key}": asked.factors for key in factors}

    def solved_ends() -> Solver:
        ends = [(name, 1 + change) for name, changes in varied.items() for change in changes]
        given = [(repricing, name, by, changed(name, by)) for name, by in ends]
        found = dict(zip(ends, pool.map(_end, given, partial(progress, "Tornado")), strict=True))
        return lambda name, by: found[name, by]

    def changed(name: str, by: float) -> CatalogueProblem | None:
        key = name.removeprefix("factors.")
        return None if name in swings else with_factor(key, factors[key] * by)

    if solution.audit:  # existing types are not designed again
        tables = {"tornado": _tornado(swings, keep).assign(catalogue="kept")}
    else:
        tables = {"tornado": _tornado(varied, solved_ends()).assign(catalogue="solved again")}
    samples = _samples(pool, repricing, asked, drawn, partial(progress, "Sampling"))
    if not asked.samples:
        return Findings(tables)
    tables |= {} if samples.empty else {"sensitivity": samples}
    return Findings(tables, summary=spread(samples, asked))


def _tornado(swings: Swings, solve: Solver) -> pd.DataFrame:
    """One input at a time at each end of its range, widest swing first."""
    names = [f"{end}_{key}" for key in ("change", "total_cost", "penalty") for end in _ENDS]
    rows: list[tuple[Any, ...]] = []
    for name, changes in swings.items():
        ends = [solve(name, 1 + change) for change in changes]
        found = (end.get(key, np.nan) for key in ("total_cost", "penalty") for end in ends)
        rows.append((name, *changes, *found))
    rows.sort(key=lambda row: -np.nan_to_num(abs(row[4] - row[3]), nan=np.inf))
    return pd.DataFrame(rows, columns=["input", *names])


def _end(
    repricing: Repricing, name: str, by: float, with_factor: CatalogueProblem | None
) -> dict[str, Any]:
    """One end of one input's range, solved again; nothing, once time is up."""
    if name.startswith("factors."):
        in_time = repricing.solution.task.effort.clock.left > 0
        return _redesigned(repricing, with_factor) if in_time else {}
    return _in_time(repricing, {name: by}, 1.0)


def _in_time(repricing: Repricing, times: dict[str, float], mix: Floats | float) -> dict[str, Any]:
    return repricing.solved(times, mix) if repricing.solution.task.effort.clock.left > 0 else {}


def _redesigned(repricing: Repricing, problem: CatalogueProblem | None) -> dict[str, Any]:
    """With another factor the sections must be designed again; nothing, if they cannot be."""
    if problem is None:
        return {}
    task = task_of(problem, thorough=False)
    if not (found := repricing.afresh(problem, task)):
        return {}
    made, least = (
        totals(problem, task, found),
        task.metres @ problem.designer.design(task.members).cost,
    )
    return {"total_cost": made.total, "penalty": made.materials / least - 1}


def _samples(
    pool: Pool,
    repricing: Repricing,
    asked: Sensitivity,
    swings: Swings,
    progress: Callable[[int, int], None],
) -> pd.DataFrame:
    """A Latin hypercube: each input's range is cut into equal parts, and each part drawn once."""
    random, count, task = np.random.default_rng(asked.seed), asked.samples, repricing.solution.task
    changes = {
        name: low + (high - low) * (random.permutation(count) + random.random(count)) / count
        for name, (low, high) in swings.items()
    }
    drawn = [{name: float(values[k]) for name, values in changes.items()} for k in range(count)]
    given = [
        (
            repricing,
            {n: 1 + v for n, v in one.items()},
            1 + random.uniform(*asked.mix, len(task.members)),
        )
        for one in drawn
    ]
    return pd.DataFrame(
        {"sample": k + 1, **{f"{n}_change": v for n, v in drawn[k].items()}, **found}
        for k, found in enumerate(pool.map(_in_time, given, progress))
        if found
    )


def spread(samples: pd.DataFrame, asked: Sensitivity) -> dict[str, Any]:
    """The samples' quantiles, under their key in ``summary.json``."""

    def quantiles(column: str) -> dict[str, float]:
        values = samples[column].to_numpy()
        low, median, high = np.quantile(values, [0.05, 0.5, 0.95]).tolist()
        ends = {"mean": float(values.mean()), "max": float(values.max())}
        return {"p5": low, "median": median, "p95": high, **ends}

    columns = ("kept_penalty", "penalty", "regret", "regret_cost") if len(samples) else ()
    found = {"samples": len(samples), "samples_asked": asked.samples, "seed": asked.seed}
    return {"sensitivity": found | {column: quantiles(column) for column in columns}}
