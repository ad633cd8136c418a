"""A schedule file as columns in SI units."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from costdata.units import System
from optim.model import Bools, Floats, Ints
from studies.reading.elements import Elements
from studies.reading.errors import MAX_SHOWN, Problem
from studies.reading.force_tables.frame import Frame
from studies.reading.force_tables.row_labels import CaseRows
from studies.reading.sample import Sample
from studies.reading.schedules.features import Feature
from studies.reading.schedules.forces import ForceColumn


@dataclass(frozen=True)
class ScheduleTable:
    """The rows that are members. An empty cell is NaN."""

    path: Path
    header_line: int
    ids: list[str]
    lines: list[int]
    columns: dict[str, Floats] = field(default_factory=dict)
    per_area: dict[str, Bools] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    systems: Counter[System] = field(default_factory=Counter)
    headings: dict[str, str] = field(default_factory=dict)  # of the columns that are taken
    others: list[str] = field(default_factory=list)  # the headings of those that are not
    forces: list[ForceColumn] = field(default_factory=list)  # among the others
    features: list[Feature] = field(default_factory=list)  # among the others too
    marks: dict[str, list[str]] = field(default_factory=dict)  # by id: what no check allows for
    ignored: list[str] = field(default_factory=list)  # the others that `demand.ignore` names
    force_sheets: list[str] = field(default_factory=list)  # the workbook's, which are not read
    unchecked: list[str] = field(default_factory=list)  # for the results' "Not checked"
    labels: dict[str, list[str]] = field(default_factory=dict)  # text that results carry along
    cases: CaseRows | None = None  # where a member has a row for each case or station
    frame: Frame | None = None  # how its elements meet, where the file says
    program: str = ""  # that wrote it, whose signs are then settled
    sheet: str = ""  # the workbook's, if just one was read
    sample: Sample = field(default_factory=Sample)
    elements: Elements = field(default_factory=Elements)

    def take(self, rows: Ints) -> ScheduleTable:
        """These rows, in this order. Notes, warnings and problems stay shared."""
        at = rows.tolist()
        return replace(
            self,
            ids=[self.ids[row] for row in at],
            lines=[self.lines[row] for row in at],
            columns={key: values[rows] for key, values in self.columns.items()},
            per_area={key: values[rows] for key, values in self.per_area.items()},
            forces=[force.with_values(force.values[rows]) for force in self.forces],
            labels={key: [texts[row] for row in at] for key, texts in self.labels.items()},
            cases=self.cases and self.cases.take(rows),
        )

    def column_problem(self, heading: str, message: str, **wants: Any) -> Problem:
        """A problem with a whole column."""
        return Problem(self.path, self.header_line, heading, message, wants)

    def refuse_column(self, key: str, message: str, **wants: Any) -> None:
        """Note a problem with a column that is taken."""
        self.problems.append(self.column_problem(self.headings[key], message, **wants))

    def problem(self, row: int, key: str, message: str, **wants: Any) -> Problem:
        """A problem in one row's cell."""
        return self.problem_at(self.ids[row], self.lines[row], key, message, **wants)

    def problem_at(self, member: str, line: int, key: str, message: str, **wants: Any) -> Problem:
        """A problem in the cell of the row with this id and line."""
        place = f"member {member}, " * (member != f"line {line}") + f"column {key}"
        return Problem(self.path, line, place, message, wants)

    def refuse(self, rows: Bools, key: str, message: str) -> None:
        """Note the same problem in these rows."""
        shown = np.flatnonzero(rows)[: MAX_SHOWN + 1]
        self.problems.extend(self.problem(row, key, message) for row in shown)
