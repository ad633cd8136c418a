"""The content of ``summary.json``."""

from importlib.metadata import version
from typing import Any

import numpy as np

from optim.catalogue.location.select import relative_gap
from studies.inputs.problem import CatalogueProblem
from studies.inputs.study_inputs import StudyInputs
from studies.results import production
from studies.solving.costs import headline, unserved_rows
from studies.solving.messages import describe
from studies.solving.selection import Solution

RESULTS_VERSION = 1


def summarise(inputs: StudyInputs, solution: Solution) -> dict[str, Any]:
    """What was asked, the headline figures, and what they rest on."""
    problem, catalogue = inputs.problem, solution.catalogue
    summary = {
        "version": RESULTS_VERSION,
        "title": inputs.title,
        "code": problem.code,
        "form": problem.form.name,
        "lengths": problem.form.lengths,
        "objective": problem.objective,
        "currency": inputs.pricing.currency,
        "price_dates": inputs.pricing.dates,
        "rows": len(problem.schedule.ids),
        "members": len(problem.schedule.members),
        "pieces": int(problem.schedule.quantity.sum()),
        **headline(problem, solution),
        "not_checked": problem.not_checked,
        "antonov_version": version("antonov"),
        "inputs_sha256": inputs.fingerprint,
    }
    if problem.national and problem.national.sources:
        summary["national"] = {"annex": problem.national.annex, "values": problem.national.taken}
    if problem.objective == "carbon":
        summary["carbon_bound_kg"] = catalogue.bound
        summary["carbon_gap"] = relative_gap(catalogue.total, catalogue.bound)
    return (
        summary
        | production.summary(problem, solution)
        | _lengthened(problem, solution)
        | _audited(problem, solution)
    )


def _lengthened(problem: CatalogueProblem, solution: Solution) -> dict[str, Any]:
    """The pieces of a schedule that types of fixed length make longer than scheduled."""
    task, catalogue = solution.task, solution.catalogue
    more = task.paid_length(catalogue.types, catalogue.type_of) - task.length
    longer = more > 1e-6
    if problem.schedule.file is None or not longer.any():
        return {}
    rows = np.isin(problem.schedule.member_of, solution.served[longer])
    return {
        "lengthened": {
            "rows": int(rows.sum()),
            "pieces": int(task.pieces[longer].sum()),
            "mean_m": float(np.average(more[longer], weights=task.pieces[longer])),
            "greatest_m": round(float(more.max()), 9),
        }
    }


def _audited(problem: CatalogueProblem, solution: Solution) -> dict[str, Any]:
    audit, existing = solution.audit, problem.form.existing
    if audit is None or existing is None:
        return {}
    unserved = unserved_rows(problem, solution)
    addition = None
    if new := audit.addition:
        hardest = new.types.cases(np.lexsort((new.types.load, new.types.span))[-1:], np.array([0]))
        size = problem.designer.section_name(new.designs, 0, problem.units)
        addition = {
            "type": f"{describe(problem, hardest, 0)}, {size}",
            "span_m": float(hardest.span[0]),
            "load_kN_m": float(hardest.load[0]) / 1e3,
            "saving": audit.addition_saving,
            "unserved_carried": audit.addition_rescues,
        }
    drop = None
    if audit.drop is not None:
        drop = {"type": existing.names[audit.drop], "saving": audit.drop_saving}
    return {
        "unserved": [problem.schedule.ids[row] for row in unserved],
        "audit": {
            "existing_types": len(existing.names),
            "unused_types": [n for k, n in enumerate(existing.names) if k not in audit.in_use],
            "best_total": audit.best.total,
            "saving": audit.today.total - audit.best.total,
            "add": addition,
            "drop": drop,
        },
    }
