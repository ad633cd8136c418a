"""A building's own figures, scenarios and sensitivity, from those of its parts."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from optim.catalogue.bounds import checked_bound
from optim.catalogue.location.select import relative_gap, status_of
from optim.model import InfeasibleError
from studies.analyses import materials, scenarios, sensitivity
from studies.analyses.findings import Findings
from studies.inputs.building import BuildingScenario
from studies.schema.comparisons import Sensitivity
from studies.schema.parts import WHOLE
from studies.solving.costs import headline
from studies.solving.selection import select_or_mark
from studies.solving.stock import Stocked, best_stock, grades_of, in_use

_SUMMED = (
    *("types", "own_types", "moulds", "ideal_cost", "catalogue_cost", "factory_cost"),
    *("total_cost", "extra_cost", "savings", "ideal_carbon_kg", "carbon_kg", "mass_kg"),
)


def analyse(
    stocked: Stocked, tables: Mapping[str, Mapping[str, pd.DataFrame]], asked: Sensitivity | None
) -> Findings:
    """The building's headline, grades and sensitivity. ``tables`` are those of each part."""
    parts = [(*solved, tables[name].get("concretes")) for name, solved in stocked.parts.items()]
    found, summary = materials.together(parts).tables, _headline(stocked)
    if all("tornado" in own for own in tables.values()):
        totals = [headline(*solved)["total_cost"] for solved in stocked.parts.values()]
        found["tornado"] = _tornado([own["tornado"] for own in tables.values()], totals)
    if asked and asked.samples:
        samples = _futures([own.get("sensitivity", pd.DataFrame()) for own in tables.values()])
        summary |= sensitivity.spread(samples, asked)
        found |= {"sensitivity": samples} if len(samples) else {}
    return Findings(found, summary=summary)


def _headline(stocked: Stocked) -> dict[str, Any]:
    """As ``headline``, for all the parts together; with the concretes to stock."""
    parts = [headline(*solved) for solved in stocked.parts.values()]
    s: dict[str, Any] = {
        key: None if any(p[key] is None for p in parts) else sum(p[key] for p in parts)
        for key in _SUMMED
    }
    problems = [problem for problem, _ in stocked.parts.values()]
    total = sum(solution.catalogue.total for _, solution in stocked.parts.values())
    proven = checked_bound(stocked.bound, total)
    clocks = (solution.task.effort.clock for _, solution in stocked.parts.values())
    status = status_of(total, proven, max(clocks, key=lambda clock: clock.expired))
    bound = s["total_cost"] if status == "optimal" else proven
    if problems[0].objective == "carbon":
        s |= {"carbon_bound_kg": proven, "carbon_gap": relative_gap(total, proven)}
        bound = sum(part["bound"] for part in parts)
    used = frozenset[str]().union(*map(in_use, stocked.parts.values()))
    offered = dict.fromkeys(name for problem in problems for name in grades_of(problem))
    return s | {
        "concretes": len(used),
        "stocked": [name for name in offered if name in used],
        "penalty": s["catalogue_cost"] / s["ideal_cost"] - 1,
        "bound": checked_bound(bound, s["total_cost"]),
        "gap": relative_gap(s["total_cost"], bound),
        "status": status,
        "worthwhile": bool(s["extra_cost"] <= s["savings"] + 1e-12 * s["total_cost"]),
    }


def scenario_rows(stocked: Stocked) -> dict[str, dict[str, Any]]:
    """The row of the whole, and that of each part."""
    rows = {name: scenarios.row(*solved) for name, solved in stocked.parts.items()}
    whole, codes = _headline(stocked), dict.fromkeys(row["code"] for row in rows.values())
    notes = (f"{name}: {row['note']}" for name, row in rows.items() if row["note"])
    whole |= {"code": ", ".join(codes), "form": "parts", "note": " ".join(notes)}
    return {WHOLE: {key: whole[key] for key in next(iter(rows.values()))}} | rows


def solved(scenario: BuildingScenario) -> dict[str, dict[str, Any]]:
    """A scenario's rows. If it is infeasible, there is only the whole's, which says why."""
    note = scenario.infeasible
    if scenario.problem:
        try:
            return scenario_rows(best_stock(scenario.problem, lambda _, part: select_or_mark(part)))
        except InfeasibleError as error:
            note = str(error)
    return {WHOLE: scenarios.infeasible(note)}


def scenario_tables(
    changes: Mapping[str, str], rows: Mapping[str, Mapping[str, dict[str, Any]]]
) -> dict[str, pd.DataFrame]:
    """Each part's ``scenarios.csv``. The first of ``rows`` is the base."""
    return {
        part: scenarios.table(
            [
                {"scenario": name, "changes": changes.get(name, ""), **own[part]}
                for name, own in rows.items()
                if part in own
            ]
        )
        for part in next(iter(rows.values()))
    }


def _tornado(tables: Sequence[pd.DataFrame], totals: Sequence[float]) -> pd.DataFrame:
    """An input moves every part that pays for it, and the others stay at their ``totals``."""
    ends = ["low_total_cost", "high_total_cost"]
    moves = [
        t.assign(**{end: t[end] - own for end in ends})
        for t, own in zip(tables, totals, strict=True)
    ]
    by_input = pd.concat([t for t in moves if len(t)] or moves[:1]).groupby("input", sort=False)
    table = by_input.first()
    for end in ends:
        table[end] = by_input[end].sum().where(by_input[end].count() == by_input.size())
        table[end] += sum(totals)
    table[["low_penalty", "high_penalty"]] = np.nan
    order = np.argsort(-np.nan_to_num((table[ends[1]] - table[ends[0]]).abs(), nan=np.inf))
    return table.iloc[order].reset_index()


def _futures(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """The samples that every part finished, added up."""
    every = pd.concat(tables) if all(len(table) for table in tables) else pd.DataFrame()
    if every.empty:
        return every
    penalties, sums = ["kept_penalty", "penalty"], ["ideal_cost", "kept_total_cost", "total_cost"]
    every[penalties] = every[penalties].mul(every["ideal_cost"], axis=0)
    by_sample, sums = every.groupby("sample"), [*sums, *penalties, "types", "regret_cost"]
    table = by_sample.first()
    table[sums] = by_sample[sums].sum()
    table[penalties] = table[penalties].div(table["ideal_cost"], axis=0)
    table["regret"] = table["kept_total_cost"] / table["total_cost"] - 1
    return table[by_sample.size() == len(tables)].reset_index()
