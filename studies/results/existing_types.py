"""The outcome of existing types that serve no member: there is no demand, or they all fail."""

from dataclasses import replace
from importlib.metadata import version
from typing import Any

import numpy as np
import pandas as pd

from optim.model import PASSES, Demand, governing
from reports.outcome import Outcome
from studies.analyses.load_table import load_table
from studies.inputs.study_inputs import StudyInputs
from studies.results import unserved
from studies.results.outcome import outcome_of
from studies.results.placed import placed
from studies.results.sheets import ListedTypes
from studies.results.summary import RESULTS_VERSION
from studies.results.tables import demand_fields, resistance_field, section_fields


def existing_outcome(inputs: StudyInputs) -> Outcome:
    """A type is checked for its rated load; without one, for its table's entry at its span."""
    problem = inputs.problem
    designer, existing = problem.designer, problem.form.existing
    assert existing is not None
    names, designs = existing.names, existing.designs
    table = load_table(problem, names, designs, existing.types.span)
    cases = _sheet_cases(table, existing.types)
    used, which = governing(
        checks := [c for c in designer.checks(designs, cases) if c.outside is None]
    )
    types = {
        "type": names,
        "span_m": cases.span,
        "load_kN_m": cases.load / 1e3,
        **section_fields(designer, designs),
        "utilisation": used,
        "governed_by": [checks[k].label for k in which],
        "cost_per_m": designs.cost,
        "mass_kg_m": designs.mass,
        **({"dead_kN_m": cases.dead / 1e3} if cases.dead.any() else {}),
        **designer.table_fields(designs),
        **designer.served_fields(designs, cases),
        **resistance_field(problem, designs, cases),
    }
    failing = [name for name, own in zip(names, used, strict=True) if own > PASSES]
    summary = _summary(inputs, {"lengths": "cut", "rows": 0, "failing_types": failing})
    listed = ListedTypes(
        designer, names, designs, cases, cases.span, False, problem.units, problem.not_checked
    )
    outcome = outcome_of(inputs, summary, {"catalogue": pd.DataFrame(types), "load_table": table})
    return replace(outcome, sheets=listed.sheets, drawings=listed.drawings)


def unserved_outcome(inputs: StudyInputs) -> Outcome:
    """The outcome of an audit in which no type carries any member: the sheets of what fails."""
    problem = inputs.problem
    schedule, existing = problem.schedule, problem.form.existing
    every = np.arange(len(schedule.members))
    failing = unserved.failing_types(problem, every)
    assert existing is not None
    assert failing is not None
    types = {
        "type": existing.names,
        **section_fields(problem.designer, existing.designs),
        "cost_per_m": existing.designs.cost,
        "mass_kg_m": existing.designs.mass,
        **problem.designer.table_fields(existing.designs),
    }
    members = {"id": schedule.ids, **demand_fields(schedule.rows), "quantity": schedule.quantity}
    found = {"lengths": problem.form.lengths, "rows": len(schedule.ids), "unserved": schedule.ids}
    summary = _summary(inputs, found | {"audit": {"reasons": unserved.reasons(problem, every)}})
    tables = {"catalogue": pd.DataFrame(types), "members": pd.DataFrame(members | {"type": ""})}
    labels: dict[str, Any] = {"utilisation": np.nan, "elements": schedule.ids, **schedule.labels}
    views = placed(inputs.elements, schedule.file, tables["members"].assign(**labels))
    return replace(outcome_of(inputs, summary, tables), sheets=failing.failures, views=views)


def _summary(inputs: StudyInputs, found: dict[str, Any]) -> dict[str, Any]:
    problem = inputs.problem
    return {
        "version": RESULTS_VERSION,
        "title": inputs.title,
        "code": problem.code,
        "form": "existing",
        "objective": problem.objective,
        "currency": inputs.pricing.currency,
        "types": len(inputs.study.catalogue.existing or ()),
        **found,
        "not_checked": problem.not_checked,
        "antonov_version": version("antonov"),
        "inputs_sha256": inputs.fingerprint,
    }


def _sheet_cases(table: pd.DataFrame, types: Demand) -> Demand:
    """Without a rating: the longest span, up to the type's own, at which it carries a load."""
    span, load, dead = types.span.copy(), types.load.copy(), types.dead.copy()
    for index, (_, rows) in enumerate(table.groupby("type", sort=False)):
        if np.isinf(load[index]):
            rows = rows[rows["dead_kN_m"] == rows["dead_kN_m"].iloc[0]]
            carried = rows.dropna(subset="load_kN_m")
            within = carried[carried["span_m"] <= span[index] * PASSES]
            row = within.iloc[-1] if len(within) else (carried if len(carried) else rows).iloc[0]
            span[index], load[index] = row["span_m"], 1e3 * np.nan_to_num(row["load_kN_m"])
    return Demand.of(span, load=load, dead=dead)
