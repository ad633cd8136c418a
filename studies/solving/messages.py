"""Members in words, and the reasons why they cannot be served."""

from collections.abc import Iterable

import numpy as np

from optim.catalogue.task import Task, is_loaded
from optim.model import PASSES, Demand, Ints
from optim.model.checks import times_its_limit, worst_checks
from reports.display import listed
from reports.load_figure import in_words
from studies.inputs.problem import CatalogueProblem

NAMED = 10
"""So many members get a reason of their own."""


def describe(problem: CatalogueProblem, members: Demand, index: int) -> str:
    """A member's span and load, in the study's units."""
    case, units, width = members.first[index], problem.units, problem.schedule.load_width
    span = units.show(members.span[case], "span")
    if not is_loaded(members):
        return span
    load, more = members.load[case], in_words(members, case, units)
    if sawn := members.width[case]:
        span, width = f"{span} by {units.show(sawn, 'size')}", width and sawn
    return (
        f"{span}, "
        f"{units.show(load / width, 'area_load') if width else units.show(load, 'line_load')}"
        f"{'; ' * bool(more)}{more}"
    )


def ids_of(problem: CatalogueProblem, member: int) -> str:
    """The first few ids of the rows that are this distinct member."""
    rows = np.flatnonzero(problem.schedule.member_of == member)
    return listed([problem.schedule.ids[row] for row in rows], 3)


def nearest_type(problem: CatalogueProblem, member: int) -> tuple[int, Demand]:
    """The existing type that comes nearest to carrying a member, and its cases in that type."""
    existing = problem.form.existing
    assert existing is not None
    count, length = len(existing.names), existing.types.span
    cases = problem.schedule.members.take(np.full(count, member))
    task = Task(problem.designer, cases, np.ones(count), problem.form.lengths == "cut")
    best = int(task.utilisation(existing.designs, cases, length).argmin())
    return best, task.as_made(cases, length).take(np.array([best]))


def why_no_type(problem: CatalogueProblem, member: int) -> str:
    """In words, the check that a member fails in the existing type that comes nearest."""
    existing, (best, cases) = problem.form.existing, nearest_type(problem, member)
    assert existing is not None
    checks = problem.designer.checks(existing.designs.take(np.array([best])), cases)
    name, (check, used) = existing.names[best], worst_checks(checks, cases)[0]
    if used <= PASSES:
        return f"{name} is strong enough; raise its stated span or load in `catalogue.existing`"
    return f"in {name}, the nearest, {check.label} is {times_its_limit(used)}"


def why_no_grade(problem: CatalogueProblem, grades: Demand, index: int) -> str:
    """Why a member's grade cannot be made."""
    for axis in ("span", "load"):
        if np.isinf(getattr(grades, axis)[index]):
            return f"it is above the last of `catalogue.grades.{axis}.values`; add a higher grade"
    why = problem.designer.obstacles(grades.take(np.array([index])))[0]
    grade = describe(problem, grades, index)
    return f"it rounds up to {grade}, where {why}; or use finer `catalogue.grades`"


def unserved_message(
    problem: CatalogueProblem, what: str, members: Ints, reasons: Iterable[str]
) -> str:
    """The message of an ``InfeasibleError``: these distinct members, each with its reason."""
    count = int(np.isin(problem.schedule.member_of, members).sum())
    lines = [f"{what} {count:,} of the {len(problem.schedule.ids):,} members:"]
    for member, reason in zip(members.tolist(), reasons, strict=False):
        where = describe(problem, problem.schedule.members, member)
        lines.append(f"  {ids_of(problem, member)} ({where}): {reason}.")
    if members.size > NAMED:
        rows = np.flatnonzero(np.isin(problem.schedule.member_of, members[NAMED:]))
        lines.append(f"  Also {listed([problem.schedule.ids[row] for row in rows], 30)}.")
    return "\n".join(lines)
