"""The tables of members and of types. Values leave SI here; each column's name gives its unit."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from costdata.units import Units
from optim.catalogue.candidates import CandidateGenerator
from optim.catalogue.task import Catalogue, Task
from optim.codes.vibration import frequencies
from optim.model import PASSES, Check, Demand, Designer, Designs, Floats, Ints, governing
from reports.load_figure import in_words
from studies.inputs.problem import CatalogueProblem
from studies.results import scope
from studies.results.governing import ACTION, action_of
from studies.solving.selection import Solution, ideal_designs
from studies.solving.type_cases import (
    checked_cases,
    hardest_cases,
    listed_cases,
    listed_members,
    type_names,
)

_OPTIONAL = {
    "dead": "dead_kN_m",
    "side_load": "side_load_kN_m",
    "sagging": "sagging_kNm",
    "hogging": "hogging_kNm",
    "shear": "shear_kN",
    "axial": "N_kN",
    "mx": "Mx_kNm",
    "my": "My_kNm",
    "vx": "Vx_kN",
    "vy": "Vy_kN",
    "torsion": "torsion_kNm",
}
_CHECKED_AT_ONCE = 50_000


def _clean(values: Floats) -> Floats:
    """Without the dust of unit conversion, so that 0.35 m is 350 mm."""
    return np.round(values, 9)


def demand_fields(members: Demand) -> dict[str, Floats]:
    """Span, load and any other actions; of several load cases, each one's greatest size."""
    acted = ~np.isnan(members.sagging) | (members.axial != 0) | (members.mx != 0)
    columns = {
        "span_m": members.worst(members.span),
        "load_kN_m": members.worst(np.where(acted & (members.load == 0), np.nan, members.load))
        / 1e3,
    }
    for field, name in _OPTIONAL.items():
        values = getattr(members, field)
        if field in ("hogging", "shear"):  # a row given by loads states none
            values = np.where(np.isnan(members.sagging), np.nan, values)
        if np.nan_to_num(values).any():
            high, low = members.worst(values), -members.worst(-values)
            columns[name] = np.where(-low > high, low, high) / 1e3
    if members.width.any():
        narrowest = -members.worst(-np.where(members.width > 0, members.width, np.inf))
        columns["sawn_width_mm"] = np.where(np.isfinite(narrowest), narrowest * 1e3, np.nan)
    for axis in ("x", "y"):  # the other end's moment, in the case that gave this end's
        near, far = getattr(members, f"m{axis}"), getattr(members, f"m{axis}2")
        if np.nan_to_num(far).any():
            shown = columns.get(f"M{axis}_kNm", np.zeros(len(members)))[members.member]
            columns[f"M{axis}2_kNm"] = (
                far[hardest_cases(members, 1.0 * (near / 1e3 == shown))] / 1e3
            )
    return {name: _clean(values) for name, values in columns.items()}


def members_table(problem: CatalogueProblem, solution: Solution) -> pd.DataFrame:
    """One row for each of the user's. A row that an audited catalogue cannot serve has no type."""
    task, catalogue, schedule = solution.task, solution.catalogue, problem.schedule
    members, ideal = schedule.members, solution.ideal
    served = sized = solution.served
    if solution.audit:  # a member that no type carries may still have a best section of its own
        left = np.setdiff1d(np.arange(len(members)), served)
        if left.size and (own := problem.designer.design(members.take(left))).feasible.any():
            ideal = Designs.joined([ideal, own.take(np.flatnonzero(own.feasible))])
            sized = np.append(served, left[own.feasible])
    length = task.paid_length(catalogue.types, catalogue.type_of)
    own = catalogue.designs.take(catalogue.type_of)

    def spread(values: Any, blank: Any = np.nan, where: Ints = served) -> Any:
        full = np.full(len(members), blank, dtype=object if blank == "" else float)
        full[where] = values
        return full

    best, of_sized = partial(spread, where=sized), members.take(sized)

    used, worst, outside, hertz = _utilisation(task, catalogue)
    if (used > PASSES).any():  # searches take shortcuts; these are the checks themselves
        raise RuntimeError(f"a chosen type fails {worst[used.argmax()][0]} at {used.max():.6g}")
    span = members.worst(members.span) if schedule.piece_length is None else schedule.lengths
    demanded = demand_fields(members)
    names = np.array(type_names(problem, solution, catalogue)[0], dtype=object)
    cost, ideal_cost = spread(own.cost * length), best(ideal.cost) * span
    concretes = np.array([c.name for c in problem.designer.choices.concretes], dtype=object)
    across = problem.designer.turned(ideal, of_sized)[of_sized.first]
    width, depth = np.where(across, [ideal.depth, ideal.width], [ideal.width, ideal.depth])
    columns = {
        "span_m": demanded.pop("span_m"),
        "load_kN_m": demanded.pop("load_kN_m"),
        "type": spread(names[catalogue.type_of], ""),
        "cost": cost,
        "ideal_cost": ideal_cost,
        "ideal_depth_mm": best(_clean(depth * 1e3)),
        "ideal_steel_mm2": best(ideal.steel_area * 1e6),
        "ideal_concrete": best(concretes[ideal.concrete], ""),
        "utilisation": spread(used),
        "penalty": cost / ideal_cost - 1,
        "governed_by": best(problem.designer.governed_by(ideal, of_sized), ""),
        "governing_check": spread([label for label, _ in worst], ""),
        ACTION: spread([action for _, action in worst], ""),
        "ideal_width_mm": best(_clean(width * 1e3)),
        **demanded,
    }
    if schedule.piece_length is not None:
        columns["piece_length_m"] = _clean(span)
    if np.isfinite(members.max_depth).any():
        cap = -members.worst(-members.max_depth)
        columns["max_depth_mm"] = np.where(np.isfinite(cap), _clean(cap * 1e3), np.nan)
    if problem.carbon_known:
        columns |= {
            "carbon_kg": spread(own.carbon * length),
            "ideal_carbon_kg": best(ideal.carbon) * span,
        }
    if problem.designer.turns:
        made = listed_members(task, catalogue)
        columns["turned"] = spread(task.designer.turned(own, made)[made.first]) > 0
    if members.placed.any():
        texts = (in_words(members, case, Units("si")) for case in members.first)
        columns["other_loads"] = np.array(list(texts), dtype=object)
    if hertz:
        columns["frequency_Hz"] = spread(hertz)
    columns[scope.COLUMN] = spread(outside, "")
    table = pd.DataFrame({name: values[schedule.member_of] for name, values in columns.items()})
    table.insert(0, "id", schedule.ids)
    table.insert(3, "quantity", schedule.quantity)
    return table


def _utilisation(
    task: Task, catalogue: Catalogue
) -> tuple[Floats, list[tuple[str, str]], list[str], list[float]]:
    """By member: its utilisation, that check's label and action, any scope mark and frequency."""
    used, names, outside, hertz, designer = [], [], [], [], task.designer.with_frequency()
    count, listed = len(task.members), listed_members(task, catalogue)
    for part in np.array_split(np.arange(count), count // _CHECKED_AT_ONCE + 1):
        members = listed.take(part)
        checks = designer.checks(catalogue.designs.take(catalogue.type_of[part]), members)
        outside += scope.marks(checks, members)
        if (found := frequencies(checks)) is not None:
            hertz += (-members.worst(-found)).tolist()
        checks = _without_scope(checks)
        by_case, which = governing(checks)
        case = hardest_cases(members, by_case)
        labels = [(check.label, action_of(check)) for check in checks]
        used.append(by_case[case])
        names += [labels[k] for k in which[case]]
    return _rounded(np.concatenate(used)), names, outside, hertz


def _without_scope(checks: Sequence[Check]) -> list[Check]:
    """A limit of scope is marked in its own column, and is no utilisation."""
    return [check for check in checks if check.outside is None]


def _rounded(utilisation: Floats) -> Floats:
    """A section that is just sufficient shows 1, not 1 and some rounding."""
    return np.where(utilisation <= PASSES, np.minimum(utilisation, 1.0), utilisation)


def catalogue_table(
    problem: CatalogueProblem, solution: Solution, catalogue: Catalogue
) -> pd.DataFrame:
    """One row for each type. A cut type's span and load are those that it is designed for."""
    task, designs, types = solution.task, catalogue.designs, checked_cases(solution, catalogue)
    designer, type_of = task.designer, catalogue.type_of
    by_case = governing(_without_scope(designer.checks(designs, types)))[0]
    demanded = demand_fields(listed_cases(solution, catalogue, types, by_case))
    pieces = np.bincount(type_of, task.pieces)
    paid = task.paid_length(catalogue.types, type_of)
    length = np.where(task.cut, np.bincount(type_of, task.pieces * paid) / pieces, catalogue.length)
    shortest, longest = pd.Series(paid).groupby(type_of).agg(["min", "max"]).to_numpy().T
    names, order = type_names(problem, solution, catalogue)
    marked = _utilisation(task, catalogue)[2]
    columns: dict[str, Any] = {
        "type": names,
        "span_m": demanded.pop("span_m"),
        "load_kN_m": demanded.pop("load_kN_m"),
        **section_fields(designer, designs),
        "quantity": np.rint(pieces).astype(np.int64),
        "cost": designs.cost * length,
        "utilisation": _rounded(types.worst(by_case)),
        "governed_by": designer.governed_by(designs, types),
        "cost_per_m": designs.cost,
        "mass_kg": designs.mass * length,
        **({"carbon_kg": designs.carbon * length} if problem.carbon_known else {}),
        **demanded,
        **designer.table_fields(designs),
        **designer.served_fields(designs, types),
        **resistance_field(problem, designs, types),
        scope.COLUMN: scope.of_types(marked, type_of, len(designs)),
        "shortest_m": _clean(shortest),
        "longest_m": _clean(longest),
        "heaviest_kg": designs.mass * longest,
    }
    return pd.DataFrame(columns).iloc[order].reset_index(drop=True)


def section_fields(designer: Designer, designs: Designs) -> dict[str, Any]:
    """Sizes, steel and materials, as ``catalogue.csv`` lists them."""
    return {
        "width_mm": _clean(designs.width * 1e3),
        "depth_mm": _clean(designs.depth * 1e3),
        "effective_depth_mm": _clean(designs.effective_depth * 1e3),
        "steel_mm2": designs.steel_area * 1e6,
        **{
            name: [grades[k].name for k in vars(designs)[name]]
            for name, grades in designer.choices.materials.items()
        },
        **({} if designs.profile is None else {"profile": designs.profile}),
    }


def resistance_field(problem: CatalogueProblem, designs: Designs, types: Demand) -> dict[str, Any]:
    """The moment of resistance of beams and slabs. A column's depends on its axial force."""
    if problem.load_table is None:
        return {}
    return {"moment_resistance_kNm": problem.designer.moment_resistance(designs, types) / 1e3}


def designs_table(problem: CatalogueProblem) -> pd.DataFrame:
    """Each row of the schedule as a type of its own, named by its id, in the schedule's order."""
    schedule = problem.schedule
    ideal, rows = ideal_designs(problem).take(schedule.member_of), schedule.rows
    task = Task(problem.designer, rows, schedule.quantity.astype(float))
    catalogue = Catalogue(rows, ideal, np.arange(len(rows)), np.nan)
    solution = Solution(task, ideal, catalogue, CandidateGenerator(task))
    table = catalogue_table(problem, solution, catalogue)
    table = table.iloc[np.argsort(type_names(problem, solution, catalogue)[1])]
    table = table.reset_index(drop=True).assign(type=schedule.ids)
    return scope.with_row_marks(table, zip(schedule.ids), schedule.marks)
