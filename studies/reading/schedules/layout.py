"""Finding a schedule's table and its header."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path

from studies.reading.cells.table import Cell, RawTable, Row
from studies.reading.elements import Elements
from studies.reading.errors import InputError, Problem, suggest
from studies.reading.force_tables.programs import ASK_SOURCE
from studies.reading.options import TRIAL_VALUES, ScheduleOptions
from studies.reading.schedules.headings import Heading, find_headings, has_frame_forces, is_named

HEADER_WITHIN = 100
"""Rows."""


@dataclass
class Layout:
    """A table's header, and the rows under it sorted into members and the rest."""

    path: Path
    table: RawTable
    line: int
    header: list[Cell]
    headings: dict[str, Heading]
    members: list[Row] = field(default_factory=list)
    skipped: list[tuple[int, str]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)  # the text of its titles and headings
    first_row: list[Cell] = field(default_factory=list)  # under the header; it may hold units
    unit_columns: set[int] = field(default_factory=set)  # joined to the numbers before them
    ignore: Sequence[str] = ()
    force_sheets: list[str] = field(default_factory=list)  # the workbook's others that hold forces
    id_headings: list[str] = field(default_factory=list)
    label_columns: set[int] = field(default_factory=set)  # read for ids, cases and filters
    notes: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    elements: Elements = field(default_factory=Elements)  # of an IFC model
    quiet: bool = False  # its unused columns are not worth listing

    def name(self, at: int) -> str:
        """A column's heading, or its number if it has none."""
        return str(self.header[at] if at < len(self.header) else "") or f"column {at + 1}"

    def column(self, at: int) -> list[Cell]:
        """The members' cells in a column."""
        return [cells[at] if at < len(cells) else "" for _, cells in self.members]

    def ignores(self, heading: str) -> bool:
        """Whether ``demand.ignore`` names this heading."""
        return is_named(heading, self.ignore)

    def cell(self, cells: list[Cell], key: str) -> Cell:
        """A row's cell in a field's column; empty if there is none."""
        heading = self.headings.get(key)
        return cells[heading.index] if heading and heading.index < len(cells) else ""

    def mark(self, cells: list[Cell], key: str = "id") -> str:
        """A row's id, or its lot, as typed."""
        cell = self.cell(cells, key)
        return cell if isinstance(cell, str) else f"{cell:.15g}"


def find_layout(path: Path, tables: Sequence[RawTable], options: ScheduleOptions) -> Layout:
    """The one table that holds a schedule, read as far as its header."""
    tried: list[tuple[Layout, dict[str, list[Heading]]]] = []
    failures: list[InputError] = []
    for table in tables:
        try:
            tried.append(_find_header(path, table, options))
        except InputError as error:
            failures.append(error)
    found = [pair for pair in tried if _is_header(pair[1], options)]
    if not found:  # lengths alone, or loads alone: the study may give the rest
        enough = {"span"} if options.loaded else set()
        enough |= set(options.wanted) if "span" in options.given else set()
        found = [pair for pair in tried if enough & pair[1].keys()]
    if len(found) > 1 and found[0][0].table.sheet is not None:
        names = ", ".join(repr(layout.table.sheet) for layout, _ in found)
        message = f"several sheets hold members ({names}); choose one with `demand.sheet`"
        raise InputError(Problem(path, None, "", message, {"sheet": found[0][0].table.sheet}))
    if not found and failures:
        raise failures[0]
    if not found:
        raise InputError(no_header(path, [layout for layout, _ in tried], options))
    layout, headings = max(found, key=lambda pair: len(pair[1]))
    for key, tie in headings.items():
        if len(tie) > 1 and key != "id":
            names = " and ".join(repr(heading.text) for heading in tie)
            message = f"could be {names}; choose with `demand.columns: {{{key}: its heading}}`"
            layout.problems.append(Problem(path, layout.line, key, message))
    mapping = options.columns
    for key in (key for key in mapping if key not in headings and key in options.wanted):
        hint = suggest(mapping[key], map(str, layout.header))
        layout.problems.append(
            Problem(path, layout.line, key, f"no column {mapping[key]!r}; {hint}")
        )
    return layout


def _is_header(headings: Mapping[str, object], options: ScheduleOptions) -> bool:
    """It names the span and something more; or, if the study gives the span, some other value."""
    if "span" in options.given and headings.keys() - {"id"}:
        return len(headings) > 1
    return "span" in headings and len(headings) > 1


def _likeness(cells: Sequence[Cell], headings: Mapping[str, object]) -> tuple[bool, int, int]:
    """How like a header a row is. One with numbers is data, even if a cell says "Beam"."""
    numbers = any(re.fullmatch(r"[-+]?[0-9][0-9.,]*", str(cell)) for cell in cells)
    return len(cells) > 1 and not numbers, len(headings), len(cells)


def _find_header(
    path: Path, table: RawTable, options: ScheduleOptions
) -> tuple[Layout, dict[str, list[Heading]]]:
    """The first row that is a header, else the one most like it."""
    best: tuple[Row, dict[str, list[Heading]]] = ((0, []), {})
    above: list[tuple[int, str]] = []
    titles: list[str] = []
    for line, cells in islice(table.rows, HEADER_WITHIN):
        headings = find_headings(cells, options.wanted, options.columns, options.ignore)
        if _is_header(headings, options) or _likeness(cells, headings) > _likeness(
            best[0][1], best[1]
        ):
            best = ((line, cells), headings)
        if _is_header(headings, options):
            break
        above += [(line, "title")] if cells else []
        titles += map(str, cells)
    first = {key: tie[0] for key, tie in best[1].items()}
    layout = Layout(path, table, *best[0], first, remarks=titles, ignore=options.ignore)
    layout.skipped += [skipped for skipped in above if skipped[0] < layout.line]
    if not _is_header(first, options):  # the search has read on past it
        layout.table = replace(table)
        for line, _ in layout.table.rows:
            if line >= layout.line:
                break
    return layout, best[1]


def no_header(path: Path, tried: list[Layout], options: ScheduleOptions) -> Problem:
    """The refusal of tables of which none names what a schedule needs, with the best's headings."""
    layouts = [layout for layout in tried if layout.header]
    if not layouts:
        return Problem(path, None, "", "is empty; add a header, `id,span,load,quantity`, and rows")
    best = max(layouts, key=lambda layout: _likeness(layout.header, layout.headings))
    key = "span" if "span" not in (*best.headings, *options.given) else options.main_load
    message = (
        f"no column {options.columns.get(key, key)!r} among "
        f"{', '.join(map(repr, best.header[:16]))}; head one so, name it in the study with "
        f"`demand.columns: {{{key}: its heading}}`, or give one value as `demand.{key}`"
    )
    if has_frame_forces(best.header):
        return Problem(path, best.line, key, f"{message}. {ASK_SOURCE}", {"source": ""})
    return Problem(path, best.line, key, message, {key: TRIAL_VALUES[key]})
