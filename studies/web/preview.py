"""What was read, as the page shows it: columns, load cases, a plot, and a drawing."""

import re
from dataclasses import dataclass

import numpy as np
from markupsafe import Markup

from costdata.numbers import tidy
from costdata.units import Units
from reports.drawing import section_svg
from reports.figures.demand import demand_figure
from reports.style import Figure
from studies.inputs.study_inputs import StudyInputs
from studies.reading.force_tables.row_labels import DESIGN, MODE, SPECTRUM, UNFACTORED, matches
from studies.reading.schedules.headings import is_named, split_heading
from studies.solving.messages import describe, ids_of
from studies.web.checking import Checked
from studies.web.edits import UNUSED, combinations, is_case
from studies.web.form import Field, field_for, usual_units
from studies.web.keys import as_list, value_at

_MOST_COLUMNS, _MOST_CASES = 60, 200
_OF_RESULTS = ("id", "span", "moment", "shear", "N", "Mx", "My", "lot", "piece_length")
_NATURES = {DESIGN: "combination", UNFACTORED: "unfactored", SPECTRUM: "spectrum", MODE: "mode"}


@dataclass(frozen=True)
class Column:
    """A column of the schedule. ``unit_field`` corrects a unit that the file does not state."""

    index: int
    heading: str
    use: Field
    unit: str
    unit_field: Field | None


@dataclass(frozen=True)
class Case:
    """A load case, with its factor in each of the study's combinations."""

    name: str
    nature: str
    kept: bool
    factors: list[Field]


def columns(checked: Checked) -> list[Column]:
    """The schedule's columns, each with a list of what it may be taken for."""
    reading, made = checked.reading, []
    results = bool(reading.table and reading.table.program)
    taken_keys = {use.key for use in reading.sample.uses.values()}
    choices = [key for key in reading.fields if key in _OF_RESULTS or not results]
    choices = [key for key in choices if key[-2:-1] != "_" or key in taken_keys]
    choices += ["case", "station"] * bool({"shear", "N"} & set(choices))
    stated = _at(checked, "columns")
    header = [*enumerate(reading.sample.header)]
    if checked.is_of_model:  # it has many properties, in no useful order
        filled = [(k, h) for k, h in header if any(cells[k] for _, cells in reading.sample.rows)]
        header = [
            *dict.fromkeys([*(one for one in header if one[1] in reading.sample.uses), *filled])
        ]
    for index, heading in header[:_MOST_COLUMNS]:
        use, unit_field = reading.sample.uses.get(heading), None
        named = (key for key in stated if is_named(heading, map(str, as_list(stated[key]))))
        taken = use.key if use else next(named, UNUSED if reading.table else "")
        label = f"{heading} is taken for"
        field = Field((heading,), label, taken, choices=[UNUSED, *choices], action="column")
        units = usual_units(taken)
        if use and units and (not use.unit_in_file or taken in _at(checked, "units")):
            unit_field = field_for(checked, ("demand", "units", taken), f"Unit of {heading}")
            unit_field.choices = units
            unit_field.default = "" if unit_field.value else f"{use.unit or units[0]}, assumed"
        made.append(Column(index, heading, field, use.unit if use else "", unit_field))
    return made


def case_heading(checked: Checked) -> str:
    """The heading of the column of load cases."""
    table = checked.reading.table
    return table.cases.heading if table and table.cases else ""


def cases(checked: Checked) -> list[Case]:
    """The file's load cases, and any other that a combination names."""
    stated = combinations(checked.data)
    where, heading = _at(checked, "where"), case_heading(checked)
    patterns = [str(p) for own in where if is_named(heading, [own]) for p in as_list(where[own])]
    found = {name: nature for name, nature in checked.reading.sample.cases.items() if name}
    named = dict.fromkeys(case for factors in stated.values() for case in factors)
    foreign = [case for case in named if not any(is_case(case, own) for own in found)]
    made = []
    for case in [*found, *foreign] if len(found) <= _MOST_CASES else named:
        factors = []
        for name, own in stated.items():
            key = next((key for key in own if is_case(key, case)), tidy(case))
            at = ("demand", "combinations", name, key)
            factors.append(field_for(checked, at, f"Factor of {case} in {name}"))
        nature = _NATURES.get(found[case], "unknown") if case in found else ""
        made.append(Case(case, nature, not patterns or matches(case, patterns), factors))
    return made


def unused_forces(checked: Checked) -> tuple[Field, list[str]]:
    """The field of ``demand.ignore``, with a choice for each unused force; and those it names."""
    field, table = field_for(checked, ("demand", "ignore")), checked.reading.table
    stated = value_at(checked.data, field.key)
    ticked = [] if field.is_open else [str(name) for name in as_list(stated)]
    forces = [force.heading for force in table.forces if force.values.any()] if table else []
    taken = checked.reading.sample.uses
    if table and np.any(table.columns.get("torsion", 0)):  # it is checked, but not designed for
        forces += [heading for heading, use in taken.items() if use.key == "torsion"]
    others = [split_heading(force)[0] for force in forces if not is_named(force, ticked)]
    idle = [name for name in ticked if not any(is_named(own, [name]) for own in taken)]
    said = " ".join(problem.message for problem in (*checked.problems, *checked.warnings))
    advised = [name.strip("'\"") for name in re.findall(r"`demand\.ignore: \[([^],`]+)\]`", said)]
    field.choices = sorted({*idle, *others, *(n for n in advised if not is_named(n, others))})
    return field, ticked


def plot(checked: Checked) -> Figure | None:
    """The members by span and load."""
    if (schedule := checked.reading.schedule) is None:
        return None
    units = checked.inputs.problem.units if checked.inputs else Units(schedule.system)
    first_rows = np.unique(schedule.member_of, return_index=True)[1]
    names = [schedule.ids[row] for row in first_rows]
    return demand_figure(schedule.members, schedule.pieces, names, units, schedule.load_width)


def drawing(inputs: StudyInputs) -> tuple[Markup | None, str]:
    """The least-cost section of the longest member, or the first existing type; and its caption."""
    problem, members = inputs.problem, inputs.problem.schedule.members
    designer, units = problem.designer, problem.units
    if existing := problem.form.existing:
        designs, what = existing.designs, f"Type {existing.names[0]}"
    else:
        ranks = (np.nan_to_num(members.sagging), members.load, members.axial, members.span)
        index = int(members.member[np.lexsort(ranks)[-1]])
        member = members.take(np.array([index]))
        name = f"{ids_of(problem, index).partition(', ')[0]} ({describe(problem, members, index)})"
        designs, what = designer.design(member), f"The best section for the longest member, {name}"
        if not designs.feasible[0]:
            return None, f"Nothing carries {name}: {designer.obstacles(member)[0]}."
    drawn = designer.drawing(designs, 0)
    return section_svg(drawn, units), f"{what}: {designer.section_name(designs, 0, units)}."


def _at(checked: Checked, key: str) -> dict[str, object]:
    value = value_at(checked.data, ("demand", key))
    return value if isinstance(value, dict) else {}
