"""An analysis program's force table as a schedule, still with a row for each case and station."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from costdata.numbers import Mark, QuantityError
from costdata.spelling import unit_system
from costdata.units import factor
from optim.model import Floats
from studies.reading.cells.grid import Grid, Texts, listed, mapped
from studies.reading.cells.table import RawTable
from studies.reading.elements import element_rows, scope_of
from studies.reading.errors import Problem
from studies.reading.force_tables.force_sheets import Sheet, of_kind
from studies.reading.force_tables.frame import Frame, with_defaults
from studies.reading.force_tables.member_lengths import joined_columns
from studies.reading.force_tables.programs import ROLES, Program
from studies.reading.force_tables.restated import with_saf_cases
from studies.reading.force_tables.row_labels import (
    CASE,
    MEMBER_TYPE,
    NODE,
    STATION,
    CaseRows,
    RowLabeller,
)
from studies.reading.force_tables.with_frame import with_frame
from studies.reading.options import ScheduleOptions
from studies.reading.sample import Use
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.features import feature, feature_of
from studies.reading.schedules.forces import ForceColumn
from studies.reading.schedules.headings import is_named, plain
from studies.reading.schedules.rows import TOTAL

_OF_BEAMS = {"strong moment": "moment", "strong shear": "shear"}
_OF_COLUMNS = {"axial": "N", "strong moment": "Mx", "weak moment": "My"}
_FURTHER = {"strong shear": "Vx", "weak shear": "Vy", "torsion": "torsion"}
"""Forces that are taken where the kind of member has a rule for them, unless they are ignored."""
_SUMMARY = re.compile(rf"{TOTAL.pattern}|extremes?|average|total max.*")
_WEAK = {"strong moment": "weak moment", "strong shear": "weak shear"}
_UNIT_KEYS = {
    "span": ("station", "span"),
    "force": ("force", "N", "shear", "Vx", "Vy"),
    "moment": ("moment", "Mx", "My", "torsion"),
}


def read_force_table(
    sheets: Sequence[Sheet],
    tables: Sequence[RawTable],
    frame: Frame | None,
    options: ScheduleOptions,
) -> ScheduleTable:
    """Read the ``sheets`` that fit the member. ``tables`` are all the file's, for the lengths."""
    fitting, others = of_kind(sheets, options)
    sheet, path = fitting[0], fitting[0].table.path
    assert sheet.program
    grid, sheet_of = force_rows(fitting, path)
    reader = _Reader(grid, sheet, sheet.program, options)
    stated = "as `source` says" if options.source else "known by its headings"
    where = f"sheet {listed([s.name for s in fitting])}" if sheet.name else sheet.table.described
    reader.notes.append(f"{path.name} ({where}): forces of {sheet.program.title}, {stated}.")
    if others:
        reader.notes.append(f"Other kinds of member, left out: {listed([s.name for s in others])}.")
    rest = [t for t in tables if all(t is not s.table for s in sheets)]
    table = reader.read(rest, frame, sheet_of)
    return replace(table, sheet=sheet.name if len(fitting) == 1 else "")


def force_rows(sheets: Sequence[Sheet], path: Path) -> tuple[Grid, Texts]:
    """The sheets' rows of forces, and each row's sheet.

    Where no column names the cases, a title or the sheet does.
    """
    grids, program = [], sheets[0].program
    assert program
    for sheet in sheets:
        grid = _without_summaries(with_saf_cases(sheet.grid(path)))
        forces = [at for p in program.forces.values() if (at := grid.find(p)) is not None]
        filled = (grid.cells[:, forces or slice(None)] != "").any(axis=1)
        if not sheet.has(CASE, "load") and grid.find(CASE) is None:
            titles = np.full(len(grid) + 1, sheet.name, dtype=object)
            for row in np.flatnonzero(~filled):
                text = " ".join(str(cell) for cell in grid.cells[row] if cell != "")
                titles[row:] = text if re.match(r"(LC|CO|RC|DS) ?\d", text) else titles[row]
            named = len(sheets) > 1 or any(re.match(r"(LC|CO|RC|DS) ?\d", t) for t in set(titles))
            grid = grid.with_column("Case", titles[:-1]) if named else grid
        if forces:
            first = grid.cells[:, forces[0]]
            filled &= (first != sheet.header[forces[0]]) & (
                first != (sheet.units[forces[0]] or None)
            )
        grids.append(grid.take(filled))
    sheet_of = np.array([s.name for s in sheets], dtype=object).repeat(list(map(len, grids)))
    if len(grids) > 1:
        cells, lines = np.vstack([g.cells for g in grids]), np.hstack([g.lines for g in grids])
        grids[0] = replace(grids[0], cells=cells, lines=lines)
    if not len(grids[0]):
        raise grids[0].error("", "has no forces below this; export the table after an analysis")
    return grids[0], sheet_of


def _without_summaries(grid: Grid) -> Grid:
    """Without rows of totals or extremes, and the rows with no station that carry those on."""
    if not len(grid):
        return grid
    leading = (mapped(grid.text(at), plain) for at in range(min(2, len(grid.header))))
    summary = np.any([mapped(text, _SUMMARY.fullmatch, bool) for text in leading], axis=0)
    if summary.any() and (station := grid.find(*STATION)) is not None:
        placed = grid.text(station) != ""
        rows = np.arange(len(grid))
        summary |= summary[np.maximum.accumulate(rows * (summary | placed))]
    return grid.take(~summary)


class _Reader(RowLabeller):
    """Labels the rows, and reads their forces with the program's signs."""

    def __init__(self, grid: Grid, sheet: Sheet, program: Program, options: ScheduleOptions):
        super().__init__(grid, options, results=True)
        self.sheet, self.program = sheet, program
        self.taken = _OF_COLUMNS if options.upright else _OF_BEAMS
        further = {role: key for role, key in _FURTHER.items() if key in options.wanted}
        self.taken = further | self.taken
        self.forces = self._force_columns()
        for role, key in further.items():
            ignored = role in self.forces and is_named(
                grid.header[self.forces[role]], options.ignore
            )
            if ignored and key not in options.columns:
                del self.taken[role]
        self.mark: Mark | None = grid.decimal_mark(list(self.forces.values()))

    def read(
        self, tables: Sequence[RawTable], frame: Frame | None, sheet_of: Texts
    ) -> ScheduleTable:
        id_columns = self.id_columns(None, by_storey=True)
        if not id_columns:
            message = (
                f"has no ids among {self._headings()}; name them in `demand.columns: {{id: …}}`"
            )
            raise self.grid.error("", message)
        ids = self.ids(id_columns)
        named_by = " and ".join(repr(self.grid.header[at]) for at in id_columns)
        self.notes.append(f"Members are named by {named_by}.")
        rows, turned = self._case_rows(ids)
        lengths = self._lengths(tables, ids, id_columns)
        keep = self.wanted(ids)
        scope = scope_of(self.options.upright)
        self.elements.rows = element_rows(ids, sheet_of, self.grid.lines, keep, scope)
        if frame is None or frame.points.empty:
            self._doubt_kinds()
        frame = frame or self._frame_of_nodes(ids, rows)
        self.grid, ids, rows = self.grid.take(keep), ids[keep], rows.take(keep)
        if (unnamed := ids == "").any():
            raise self.grid.error(named_by, "is empty; give the member's id", int(unnamed.argmax()))
        table = ScheduleTable(
            self.grid.path,
            self.grid.line,
            ids.tolist(),
            self.grid.lines.tolist(),
            notes=self.notes,
            warnings=self.warnings,
            cases=rows,
            program=self.program.title,
            sample=self.sample,
            elements=self.elements,
        )
        self.sample.keep(self.grid.header, zip(self.grid.lines, self.grid.cells, strict=True))
        if lengths is not None:
            table.columns["span"] = lengths[keep]
        angle = np.zeros(ids.size)
        if frame and not self.options.upright:
            element, distinct = pd.factorize(ids)
            angle = frame.of(distinct.tolist())["angle"].to_numpy()[element]
        self._read_forces(table, turned[keep], angle)
        return with_frame(table, frame, self.options) if frame else table

    def _frame_of_nodes(self, ids: Texts, rows: CaseRows) -> Frame | None:
        """Where the table names each element's nodes, they show which elements meet."""
        if (at := self.grid.find(NODE)) is None:
            return None
        node = pd.Series(self.grid.text(at), dtype=str).str.extract(r"^(?:[IJ]\[)?(\d+)\]?$")[0]
        place = pd.Series(rows.position).groupby(ids)
        ends = {
            name: node.where(rows.position == end).groupby(ids).first()
            for name, end in (("i", place.transform("min")), ("j", place.transform("max")))
        }
        return Frame(with_defaults(pd.DataFrame(ends)))

    def _headings(self) -> str:
        return listed([heading for heading in self.sheet.header if heading], 24)

    def _force_columns(self) -> dict[str, int]:
        """Each force's column. One that the study names for another role leaves its own."""
        grid, named = self.grid, self.options.columns
        stated = {
            role: grid.required(named[key], f"columns.{key}")
            for role, key in self.taken.items()
            if key in named
        }
        usual = {role: grid.find(pattern) for role, pattern in self.program.forces.items()}
        found = {role: at for role, at in usual.items() if at is not None}
        displaced = {at: role for role, at in found.items() if at in stated.values()}
        for role, at in stated.items():
            if role in found and at in displaced and displaced[at] not in stated:
                found[displaced[at]] = found[role]  # the two change places
            elif role in found and found[role] not in stated.values():
                found[f"{role}, replaced"] = found[role]
        found |= stated
        for role, key in self.taken.items():
            if role not in found and key not in ("Mx", "My", *_FURTHER.values()):
                remedy = f"export it, or name it with `demand.columns: {{{key}: its heading}}`"
                raise grid.error(key, f"has no {role} among {self._headings()}; {remedy}")
        self.used |= set(found.values())
        return found

    def _numbers(self, at: int, kind: str) -> tuple[Floats, str]:
        """A column in SI, and its unit: the table's own, or the study's for its kind."""
        own = self.sheet.units[at] if at < len(self.sheet.units) else ""
        stated = [self.options.units[key] for key in _UNIT_KEYS[kind] if key in self.options.units]
        try:
            if len({factor(unit, kind) for unit in (own, *stated) if unit}) > 1:
                raise QuantityError(
                    f"is in {own or stated[0]}, but `demand.units` says {stated[-1]}"
                )
        except QuantityError as error:
            raise self.grid.error(self.grid.header[at], str(error)) from None
        unit = own or next(iter(stated), "")
        return self.grid.numbers(at, kind, unit, self.mark), unit

    def _used_as(self, at: int, key: str, unit: str) -> None:
        in_file = at < len(self.sheet.units) and bool(self.sheet.units[at])
        self.sample.uses[self.grid.header[at]] = Use(key, unit, in_file)

    def _case_rows(self, ids: Texts) -> tuple[CaseRows, Floats]:
        """The rows' cases and places; and -1 where the sign of an end force turns, else 1."""
        grid, turned = self.grid, np.ones(ids.size)
        station, node = self.column("station", *STATION, "location"), self.column("", NODE)
        position = np.full(ids.size, np.nan)
        if station is not None:
            position, unit = self._numbers(station, "span")
            self._used_as(station, "station", unit)
            if (empty := np.isnan(position)).any():
                raise grid.error(grid.header[station], "is empty; fill it in", int(empty.argmax()))
        elif node is not None:
            position = self.places(ids, node)
        if self.program.end_forces and station is None:
            odd = pd.Series(position).groupby(ids).transform("max").to_numpy() != 1
            if odd.any():
                message = (
                    f"{self.program.title}'s signs turn at a member's second node, so each member "
                    "needs both its nodes, first node first; export the whole table"
                )
                raise grid.error(f"member {ids[odd][0]}", message, int(odd.argmax()))
            turned = 1 - 2 * position
        at = self.column("case", CASE, "load")
        case = np.full(ids.size, "", dtype=object) if at is None else self.continued(at, ids)
        heading = "" if at is None else grid.header[at]
        if (lone := (case == "") & (ids != "")).any() and not lone.all():
            message = "is empty; name the case, or remove the row if it is a total"
            raise grid.error(heading, message, int(lone.argmax()))
        rows = self.cases(case, heading, position, self.program.unfactored)
        return replace(rows, stations=station is not None), turned

    def _lengths(self, tables: Sequence[RawTable], ids: Texts, keys: list[int]) -> Floats | None:
        """From this table, or from another sheet, whose other columns ``where`` may then use."""
        own = self.grid.named(self.options.columns.get("span", "\0"))
        own = self.grid.find("length|span") if own is None else own
        if own is not None:
            self.used.add(own)
            values, unit = self._numbers(own, "span")
            self._used_as(own, "span", unit)
            self.notes.append(f"Lengths are from {self.grid.header[own]!r}, in {unit}.")
            return np.asarray(pd.Series(values).groupby(ids).ffill(), dtype=float)
        joined = joined_columns(self.grid, ids, keys, tables, self.options)
        if joined is None:
            return None
        for heading, texts in joined.columns.items():
            self.grid = self.grid.with_column(heading, texts)
        if "span" in self.options.given:
            return None
        self.notes.append(joined.note)
        return joined.lengths

    def _doubt_kinds(self) -> None:
        labelled = self.program.kind_by_label and self.sheet.has("beam|column")
        if not (labelled or self.options.where or self.grid.find(MEMBER_TYPE) is not None):
            message = (
                f"does not say which members are {self.options.kind}s, so all are taken as such; "
                "choose among them with `demand.where`"
            )
            self.warnings.append(Problem(self.grid.path, self.grid.line, "", message))

    def _upright(self, table: ScheduleTable, forces: dict[str, Floats], angle: Floats) -> None:
        """Take the forces in the vertical plane, where beams have their axes turned."""
        quarter = np.rint(angle / 90).astype(int) % 4
        ids = np.array(table.ids)
        if turned := pd.unique(ids[quarter != 0]).tolist():
            said = f"The axes of {listed(turned, 5)} are turned; vertical forces are taken."
            table.notes.append(said)
        if tilted := pd.unique(ids[np.abs(angle - 90 * np.rint(angle / 90)) > 1]).tolist():
            message = f"the sections of {listed(tilted, 5)} are tilted, but are designed as upright"
            table.warnings.append(table.column_problem("", message).unused())
        for strong, weak in _WEAK.items():
            if (quarter % 2).any() and weak not in forces:
                raise self.grid.error(weak, "is needed, since some beams lie on their side")
            own, other = forces[strong], forces.get(weak, forces[strong])
            side = self.program.turned_sagging * other
            forces[strong] = np.choose(quarter, [own, side, -own, -side])
            forces.update({weak: np.where(quarter % 2, own, other)} if weak in forces else {})

    def _read_forces(self, table: ScheduleTable, turned: Floats, angle: Floats) -> None:
        """Compression and sagging become positive."""
        grid, program, said = self.grid, self.program, []
        signs = {"axial": program.compression}
        if not self.options.upright:
            signs["strong moment"] = program.sagging
        forces, units = dict[str, Floats](), {}
        for role, at in self.forces.items():
            values, units[role] = self._numbers(at, ROLES[role.split(",")[0]][1])
            if (empty := np.isnan(values)).any():
                raise grid.error(grid.header[at], "is empty; fill it in", int(empty.argmax()))
            forces[role] = values * turned * signs.get(role, 1) + 0.0
        if angle.any() and not self.options.columns.keys() & {"moment", "shear"}:
            self._upright(table, forces, angle)
        for role, at in self.forces.items():
            noun, heading = ROLES[role.split(",")[0]][0], grid.header[at]
            values, unit = forces[role], units[role]
            if key := self.taken.get(role):
                table.columns[key], table.headings[key] = values, heading
                self._used_as(at, key, unit)
                table.systems.update([unit_system(unit) or "si"] if unit else [])
                said.append(f"{key} from {heading!r}" + (f" in {unit}" if unit else ""))
            else:
                table.forces.append(ForceColumn(heading, noun, values, False, [], ""))
                table.others.append(heading)
        for at, heading in enumerate(grid.header):
            if at not in self.used and feature_of(heading):
                table.features.append(feature(heading, table.ids, table.lines, grid.cells[:, at]))
        others = (*table.others, *(one.heading for one in table.features))
        table.ignored.extend(h for h in others if is_named(h, self.options.ignore))
        side = {1: "positive", -1: "negative"}
        sign = f"sagging is {side[program.sagging]}"
        axes = "the moment is about the strong axis"
        if self.options.upright:
            sign = f"compression is {side[program.compression]}"
            axes = "Mx is about the strong axis, and bends the depth"
        ends = ", at the first node; signs turn at the second" * bool((turned < 0).any())
        table.notes.append(f"{'; '.join(said)}. In the file {sign}{ends}; {axes}.")
        unused = [h for at, h in enumerate(self.sheet.header) if h and at not in self.used]
        unused = [*table.others, *(h for h in unused if h.count("/") < 2)]  # not Robot's labels
        if unused:
            table.notes.append(f"Columns not used: {listed(unused, 24)}.")
