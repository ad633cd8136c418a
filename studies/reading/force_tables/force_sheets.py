"""Finding an analysis program's force tables and lengths among a file's sheets."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np

from costdata.numbers import tidy
from studies.reading.cells.grid import Grid, listed, mapped, name_of
from studies.reading.cells.table import RawTable
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.programs import PROGRAMS, Program
from studies.reading.force_tables.row_labels import LABELS, STATION, UNIQUE_NAME, is_other_kind
from studies.reading.options import ScheduleOptions
from studies.reading.schedules.headings import (
    as_unit,
    find_headings,
    has_frame_forces,
    split_heading,
)

_ACTIONS = {"N", "Mx", "My", "moment", "sagging", "hogging", "shear"}
_NUMBER = r"[-+]?[.,]?[0-9]"
_FORCE_KINDS = ("force", "moment", "line_load")
_NO_ACTION = "stiffness.*|.*(weight|mass|modulus)"
_UNIT_KINDS = ("span", "force", "moment")
_JOINED = r"(?i)(bar|member) ?/ ?(node|point)[^/]*/ ?case"
_PARTS = re.compile(r"([^/]*)/ *(\d+/\d+|[^/]*)/(.*)")


@dataclass(frozen=True)
class Sheet:
    """A table whose header is found, and whose rows are not yet read."""

    table: RawTable
    line: int
    header: list[str]
    units: list[str]  # of each column, where the table states one
    start: int  # the first line that may hold values
    program: Program | None = None

    @property
    def name(self) -> str:
        """The name of the workbook's sheet; empty for a CSV file."""
        return self.table.sheet or ""

    def has(self, *patterns: str) -> str | None:
        """The first heading with one of these names."""
        return next((h for p in patterns for h in self.header if re.fullmatch(p, name_of(h))), None)

    def grid(self, path: Path) -> Grid:
        """All its rows. Robot's cell of bar, node and case becomes three."""
        lines, rows = self.table.whole()
        first = int(np.searchsorted(lines, self.start))
        grid = Grid.of(path, self.line, self.header, rows[first:], lines[first:])
        for at, heading in enumerate(self.header):
            if found := re.fullmatch(_JOINED, heading):
                for k, name in enumerate((found[1], found[2], "Case"), 1):
                    part = mapped(grid.text(at), partial(_part, number=k))
                    grid = grid.with_column(name, part)
        return grid


def _part(cell: str, number: int) -> str:
    found = _PARTS.fullmatch(cell)
    return found[number].strip() if found else ""


def headers(table: RawTable) -> list[Sheet]:
    """Each of the table's first rows that could be its header, with the units around it."""
    found = []
    rows = [(line, [tidy(str(cell)) for cell in cells]) for line, cells in table.head]
    for k, (line, cells) in enumerate(rows):
        if sum(map(bool, cells)) < 2 or any(re.fullmatch(r"[-+]?[0-9.,]+", c) for c in cells):
            continue
        above = rows[k - 1][1] if k and sum(map(bool, rows[k - 1][1])) > 2 else []
        width = max(len(cells), len(above))
        header, units = _under_groups(_padded(cells, width), _padded(above, width))
        below = _padded(rows[k + 1][1] if k + 1 < len(rows) else [], width)
        stated = [as_unit(cell, _UNIT_KINDS) if cell else None for cell in below]
        has_units = sum(map(bool, stated)) > 2 * sum(bool(re.match(_NUMBER, c)) for c in below)
        has_units |= "-" in below and set(below) <= {"-", ""}
        if has_units:
            units = [
                cell.strip("()[]") if cell not in ("", "-", "Text") else own
                for cell, own in zip(below, units, strict=True)
            ]
        found.append(Sheet(table, line, header, units, rows[k + has_units][0] + 1))
    return found


def _padded(cells: list[str], width: int) -> list[str]:
    return (cells + [""] * width)[:width]


def _under_groups(cells: list[str], above: list[str]) -> tuple[list[str], list[str]]:
    """Headings and units, where a row above may hold "Member" over "No." and "Forces [kN]"."""
    header, units, group_unit = [], [], ""
    for cell, group in zip(cells, above, strict=True):
        group_unit = split_heading(group)[1] if group else group_unit
        continues = name_of(cell) in ("", "no", "x") and group and name_of(group) != name_of(cell)
        header.append(f"{group} {cell}".strip() if continues else cell)
        units.append(split_heading(cell)[1] or group_unit)
    return header, units


def _as_force_table(sheet: Sheet, options: ScheduleOptions) -> Sheet | None:
    """The sheet with its program: the study's, if it has that program's forces, or its own."""
    shown = (
        program
        for program in PROGRAMS.values()
        if any(all(map(sheet.has, headings)) for headings in program.shown_by)
    )
    program = next(shown, None)
    if options.source:
        stated = PROGRAMS[options.source]
        if program and program.forces != stated.forces:
            message = (
                f"is laid out as {program.title}'s, not {stated.title}'s; correct or remove it"
            )
            raise InputError(Problem(sheet.table.path, sheet.line, "demand.source", message))
        named = [*stated.forces.values(), *(re.escape(name_of(h)) for h in _mapped(options))]
        program = stated if sum(bool(sheet.has(name)) for name in set(named)) > 1 else None
    return replace(sheet, program=program) if program else None


def _mapped(options: ScheduleOptions) -> list[str]:
    return [heading for key, heading in options.columns.items() if key in _ACTIONS]


def force_sheets(tables: Sequence[RawTable], options: ScheduleOptions) -> list[Sheet]:
    """Every force table in the file; none if the study is better served by a plain schedule."""
    found, plain_schedule = [], False
    for table in tables:
        tried = headers(table)
        if sheet := next(filter(None, (_as_force_table(s, options) for s in tried)), None):
            found.append(sheet)
        elif table.sheet and not options.source:
            plain_schedule = plain_schedule or any(_is_schedule(s, options) for s in tried)
    if options.source and not found:
        raise InputError(_not_of_source(tables, options.source))
    if not found or options.source:
        return found
    # A study that describes a schedule itself is read as that schedule.
    described = _mapped(options) and ("span" in options.columns or found[0].has("length|span"))
    loaded = options.loaded and not options.combined and found[0].has(*STATION)
    unsigned = options.columns.keys() & {"sagging", "hogging", "load"}
    return [] if plain_schedule or described or loaded or unsigned else found


def holds_forces(table: RawTable) -> bool:
    """Whether a sheet has members' forces or loads, in any layout."""

    def of_members(sheet: Sheet) -> bool:
        loaded = any(as_unit(unit, _FORCE_KINDS) for unit in set(sheet.units) if unit)
        return loaded and bool(sheet.has(UNIQUE_NAME, *LABELS)) and not sheet.has(_NO_ACTION)

    if re.search(
        "(?i)connect|support|spring|releas|restraint|definition|^over|^pref", table.sheet or ""
    ):
        return False
    return any(has_frame_forces(s.header) or of_members(s) for s in headers(table)[:2])


def _is_schedule(sheet: Sheet, options: ScheduleOptions) -> bool:
    """Whether it has lengths and loads of its own, and is none of the program's tables."""
    title = sheet.table.head[0][1]
    if (title and str(title[0]).startswith("TABLE:")) or not sheet.has("span|length|l"):
        return False
    found = find_headings(sheet.header, options.wanted, options.columns)
    return bool(found.keys() & {"load", "dead", *_ACTIONS})


def _not_of_source(tables: Sequence[RawTable], source: str) -> Problem:
    tried = [sheet for table in tables for sheet in headers(table)]
    best = max(tried, key=lambda sheet: sum(map(bool, sheet.header)), default=None)
    among = f" among {listed([h for h in best.header if h], 20)}" if best else ""
    message = (
        f"has no forces as {PROGRAMS[source].title} heads them{among}; correct `demand.source`, or "
        "name them, as in `demand.columns: {moment: its heading, shear: its heading}`"
    )
    return Problem(tables[0].path, (best and best.line) or None, "", message)


def fits(sheet: Sheet, options: ScheduleOptions) -> bool:
    """Whether the table is of the study's kind of member, as far as its headings show."""
    program = sheet.program
    label = sheet.has("beam|column|brace") if program and program.kind_by_label else ""
    return not is_other_kind(
        "beam" if program and program.lying_only else label or "", options.upright
    )


def unread_sheets(tables: Sequence[RawTable], options: ScheduleOptions) -> list[str]:
    """The names of those that are force tables of the study's kind of member."""
    found = force_sheets(tables, ScheduleOptions(options.wanted, options.kind))
    return [sheet.name for sheet in found if fits(sheet, options)]


def unused_sheets(path: Path, names: Sequence[str]) -> list[Problem]:
    """The warning that these sheets' forces are not designed for; none without any."""
    message = (
        f"the forces in {listed(names, 5)} are not used; include them in the study's loads or, if "
        "they are an analysis's results, remove those loads and name that sheet in `demand.sheet`"
    )
    return [Problem(path, None, "", message).unused()] if names else []


def of_kind(sheets: Sequence[Sheet], options: ScheduleOptions) -> tuple[list[Sheet], list[Sheet]]:
    """The tables that fit the study's kind of member, and the others.

    Several that fit are read as one if they have the same headings.
    """
    fitting = [sheet for sheet in sheets if fits(sheet, options)]
    others = [sheet for sheet in sheets if not fits(sheet, options)]
    path = sheets[0].table.path
    if not fitting:
        kinds = listed([sheet.has("beam|column|brace") or "Beam" for sheet in others])
        message = f"has forces for {kinds} only, but `member.kind` is {options.kind}; set that"
        raise InputError(Problem(path, None, "", message))
    if fitting[0].table.sheet is None:
        return fitting[:1], []
    if any((s.header, s.units) != (fitting[0].header, fitting[0].units) for s in fitting):
        names = [sheet.name for sheet in fitting]
        message = f"several sheets hold forces ({listed(names)}); choose one with `demand.sheet`"
        raise InputError(Problem(path, None, "", message, {"sheet": names[0]}))
    return fitting, others
