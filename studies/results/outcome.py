"""Gathering all that the files and the report of a run are drawn from."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from optim.members.practice import LONGEST_BEAM_BEARING, LONGEST_SLAB_BEARING
from reports.answer import design_warnings
from reports.display import listed
from reports.outcome import Outcome
from studies.analyses.findings import Findings
from studies.inputs.study_inputs import StudyInputs
from studies.reading.errors import Problem, gathered
from studies.results import floors, production, scope, unserved
from studies.results.governing import with_governing
from studies.results.input_summary import input_summary
from studies.results.placed import placed
from studies.results.sheets import QueuedSheets
from studies.results.summary import summarise
from studies.results.tables import catalogue_table, members_table
from studies.schema.kinds import KINDS
from studies.solving.as_made import as_made
from studies.solving.selection import Solution


def outcome_of(
    inputs: StudyInputs, summary: dict[str, Any], tables: dict[str, pd.DataFrame]
) -> Outcome:
    """A summary and tables, with the record of the inputs that every report ends with."""
    problem, rates = inputs.problem, inputs.problem.designer.choices.rates
    return Outcome(
        summary=summary,
        tables=tables,
        views={},
        units=problem.units,
        load_width=problem.schedule.load_width,
        grid=(None, None),
        inputs=input_summary(inputs),
        warnings=gathered(inputs.warnings, folders=False),
        study_text=inputs.document.text,
        hashes={file.name: digest for file, digest in inputs.hashes.items()},
        upright=inputs.upright,
        circular=problem.designer.circular,
        materials_only=problem.code == "antonov" and not (rates.formwork or rates.transport),
    )


def study_outcome(
    inputs: StudyInputs, solution: Solution, found: Findings, sheets: QueuedSheets
) -> Outcome:
    """The outcome of a run."""
    problem = inputs.problem
    rows, made = as_made(problem, solution)
    both = members_table(rows, made), catalogue_table(rows, made, made.catalogue)
    members, types = with_governing(rows.schedule, made, *both)
    if marks := problem.schedule.marks:
        members = scope.with_row_marks(members, zip(members["id"]), marks)
        served = members.groupby("type")["id"].agg(list)[types["type"]]
        types = scope.with_row_marks(types, served, marks)
    members["elements"] = members.pop("elements") if "elements" in members else members["id"]
    if "frequency_Hz" in members:
        members["frequency_Hz"] = members.pop("frequency_Hz")
    tables = {"members": members, "catalogue": types}
    if solution.audit:
        best = solution.audit.best
        if best is not solution.catalogue:
            rows, made = as_made(problem, replace(solution, catalogue=best))
            made = replace(made, audit=None)
        tables["best_catalogue"] = catalogue_table(rows, made, made.catalogue)
    tables |= production.tables(problem, solution)
    summary = summarise(inputs, solution) | found.summary
    summary[scope.COLUMN] = scope.findings(tables["members"])
    summary |= _long_bearings(inputs, tables["catalogue"])
    summary |= {} if inputs.upright else _stubs(members, types)
    summary |= {} if inputs.study.service.frequency else floors.low_frequency(members)
    summary |= floors.high_web_shear(sheets.types)
    outcome = outcome_of(inputs, summary, tables | found.tables)
    doubts = gathered(_audit_warnings(inputs, solution), folders=False)
    left = np.setdiff1d(np.arange(len(problem.schedule.members)), solution.served)
    if solution.audit:
        summary["audit"]["reasons"] = unserved.reasons(problem, left)
    return replace(
        outcome,
        views=found.views | placed(inputs.elements, problem.schedule.file, members),
        grid=solution.catalogue.grid,
        warnings=[*design_warnings(summary), *doubts, *outcome.warnings],
        sheets=replace(sheets, failing=unserved.failing_types(problem, left)).blocks,
        drawings=sheets.types.drawings,
    )


def _long_bearings(inputs: StudyInputs, types: pd.DataFrame) -> dict[str, Any]:
    """The types whose least bearing is more than supports offer, unless the study states one."""
    member = inputs.study.member
    if member.bearing or "bearing_mm" not in types:
        return {}
    most = LONGEST_SLAB_BEARING if KINDS[member.kind].slab else LONGEST_BEAM_BEARING
    long = types[types["bearing_mm"] > 1e3 * most + 1e-6]
    found = dict(zip(long["type"], long["bearing_mm"].round(1).tolist(), strict=True))
    return {"long_bearings": found} if found else {}


def _stubs(members: pd.DataFrame, types: pd.DataFrame) -> dict[str, Any]:
    """The beams and slabs that come out shorter than they are deep, which few real ones are."""
    depth = members["type"].map(types.set_index("type")["depth_mm"])
    ids = members["id"][1e3 * members["span_m"] < depth].unique().tolist()
    return {"shorter_than_deep": ids} if ids else {}


def _audit_warnings(inputs: StudyInputs, solution: Solution) -> list[Problem]:
    """A warning if existing types beat every catalogue that the study's own choices allow."""
    audit, existing = solution.audit, inputs.problem.form.existing
    if not (audit and audit.beyond.size and existing):
        return []
    names = listed([existing.names[k] for k in audit.beyond], 5)
    better = "cost less than any catalogue" if audit.matched else "carry more than any catalogue"
    message = (
        f"with {names}, these {better} of the study's own sizes and bars; "
        "widen `member` or `detailing` to see whether a better one exists"
    )
    return [inputs.document.problem(("catalogue", "existing"), message).minor()]
