"""``scenarios.csv``: the study beside its named variations, each solved in full."""

from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd

from optim.model import InfeasibleError
from studies.analyses.findings import Findings
from studies.inputs.problem import CatalogueProblem, Scenario
from studies.progress import Progress
from studies.schema.comparisons import BASE
from studies.solving.costs import headline, unserved_rows
from studies.solving.selection import Solution, select_or_mark

_COUNTS = ["types", "moulds", "concretes"]
_SUMS = ["ideal_cost", "catalogue_cost", "penalty", "factory_cost", "total_cost"]
_PROOF = ["bound", "gap", "carbon_kg"]


def analyse(
    scenarios: Mapping[str, Scenario],
    row_of: Callable[[str], dict[str, Any]],
    problem: CatalogueProblem,
    solution: Solution,
    progress: Progress,
) -> Findings:
    """``row_of`` gives what ``solved`` found for the scenario of that name."""
    if not scenarios:
        return Findings()
    rows = [{"scenario": BASE, "changes": "", **row(problem, solution)}]
    for done, (name, scenario) in enumerate(scenarios.items()):
        progress("Scenarios", done, len(scenarios))
        rows.append({"scenario": name, "changes": scenario.changes, **row_of(name)})
    return Findings({"scenarios": table(rows)})


def table(rows: list[dict[str, Any]]) -> pd.DataFrame:
    """``scenarios.csv`` of these rows, the base's first."""
    names = ["scenario", "status", "code", "form", *_COUNTS, *_SUMS, "change", *_PROOF]
    made = pd.DataFrame(rows).reindex(columns=[*names, "changes", "note"])
    made["change"] = made["total_cost"] / rows[0]["total_cost"] - 1
    made = made.astype(dict.fromkeys(_COUNTS, "Int64") | {"carbon_kg": "float64"})
    return made.fillna({"code": "", "form": ""})


def solved(scenario: Scenario) -> dict[str, Any]:
    """A scenario's row. If it is infeasible, that says why."""
    if (problem := scenario.problem) is None:
        return {"status": "infeasible", "note": scenario.infeasible}
    try:
        return row(*select_or_mark(problem))
    except InfeasibleError as error:
        return infeasible(str(error)) | {"code": problem.code}


def infeasible(why: str) -> dict[str, Any]:
    """The row of a scenario that has no catalogue."""
    return {"status": "infeasible", "note": " ".join(line.strip() for line in why.split("\n")[:2])}


def row(problem: CatalogueProblem, solution: Solution) -> dict[str, Any]:
    """That of a solution."""
    summary = headline(problem, solution) | {"code": problem.code, "form": problem.form.name}
    unserved = unserved_rows(problem, solution).size
    note = f"No existing type carries {unserved:,} of the rows; the totals leave them out."
    keys = ("status", "code", "form", *_COUNTS, *_SUMS, *_PROOF)
    return {key: summary[key] for key in keys} | {"note": note if unserved else ""}
