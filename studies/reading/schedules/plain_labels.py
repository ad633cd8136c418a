"""The ids, cases and stations of a plain schedule's rows, and which of the rows are wanted."""

import re
from dataclasses import replace

import numpy as np

from costdata.numbers import QuantityError
from studies.reading.cells.grid import Grid, Texts, name_of
from studies.reading.cells.values import refusal
from studies.reading.elements import element_rows, scope_of
from studies.reading.errors import MAX_SHOWN, InputError, Problem
from studies.reading.force_tables.row_labels import (
    CASE,
    MEMBER_TYPE,
    NODE,
    STATION,
    STOREY,
    CaseRows,
    RowLabeller,
)
from studies.reading.options import ScheduleOptions
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import split_heading
from studies.reading.schedules.layout import Layout

_ACTIONS = {"N", "Mx", "My", "Mx2", "My2", "moment", "sagging", "hogging"}
_LABELLING = "|".join((CASE, *STATION, NODE, STOREY, MEMBER_TYPE, "case ?type", "globalid"))


def labelled(layout: Layout, options: ScheduleOptions) -> ScheduleTable:
    """The schedule without its columns yet. Rows that are not wanted leave the layout too."""
    table = ScheduleTable(layout.path, layout.line, [], [], sheet=layout.table.sheet or "")
    table.notes.extend(layout.notes)
    table.warnings.extend(layout.warnings)
    _refuse_station_as_span(layout)
    own = layout.headings.get("id")
    layout.id_headings = [own.text] if own else []
    ids = [layout.mark(cells) for _, cells in layout.members]
    asked = options.where or options.id_columns or options.columns.keys() & {"case", "station"}
    if asked or any(re.fullmatch(_LABELLING, name_of(str(cell))) for cell in layout.header):
        table, ids = _sorted_out(layout, options, table, ids)
    table.lines.extend(line for line, _ in layout.members)
    table.ids.extend(name or f"line {line}" for name, line in zip(ids, table.lines, strict=True))
    if table.elements.rows.empty:
        table.elements.rows = element_rows(table.ids, table.sheet, table.lines, True)
    for name, line in zip(ids, table.lines, strict=True):
        if own and len(table.problems) <= MAX_SHOWN and (why := refusal(name, "an id")):
            table.problems.append(Problem(layout.path, line, f"column {own.text}", why))
    return table


def _sorted_out(
    layout: Layout, options: ScheduleOptions, table: ScheduleTable, marks: list[str]
) -> tuple[ScheduleTable, list[str]]:
    lines, rows = zip(*layout.members, strict=True)
    grid = Grid.of(layout.path, layout.line, layout.header, list(rows), lines)
    labeller = RowLabeller(
        grid, options, False, table.notes, table.warnings, table.sample, table.elements
    )
    case = station = node = None
    if acting := bool(layout.headings.keys() & _ACTIONS):
        case = labeller.column("case", CASE, "case ?type")
        station = labeller.column("station", *STATION)
        node = labeller.column("", NODE)
    own, ids = layout.headings.get("id"), np.array(marks, dtype=object)
    labeller.results = (case, station, node) != (None, None, None)
    if labeller.results or options.id_columns or (own and acting):
        if columns := labeller.id_columns(own.index if own else None, by_storey=acting):
            ids, layout.id_headings = labeller.ids(columns), [grid.header[at] for at in columns]
        else:
            labeller.results = False
            heading = grid.header[next(at for at in (case, station, node) if at is not None)]
            message = (
                "suggests several rows for a member, but with no id each row counts as a piece; "
                "name the ids with `demand.columns: {id: its heading}`"
            )
            table.warnings.append(Problem(layout.path, layout.line, heading, message))
    keep = labeller.wanted(ids, fallback=True)
    names = [name or f"line {line}" for name, line in zip(ids, lines, strict=True)]
    scope = scope_of(options.upright, table.sheet) * labeller.results
    table.elements.rows = element_rows(names, table.sheet, lines, keep, scope)
    if case is not None or labeller.results:
        members = np.where(ids == "", grid.lines.astype(str), ids)
        table = replace(table, cases=_cases(labeller, members, case, station, node).take(keep))
    if (at := grid.find("globalid")) is not None:
        table.labels["GlobalId"] = grid.text(at)[keep].tolist()
    layout.members = [row for row, kept in zip(layout.members, keep, strict=True) if kept]
    layout.label_columns |= labeller.used
    return table, ids[keep].tolist()


def _cases(
    labeller: RowLabeller, ids: Texts, case: int | None, station: int | None, node: int | None
) -> CaseRows:
    """Stations that are no lengths, such as "mid", still tell a member's places apart."""
    grid, position = labeller.grid, np.full(ids.size, np.nan)
    if (place := node if station is None else station) is not None:
        position = labeller.places(ids, place)
    names = np.full(ids.size, "", dtype=object) if case is None else labeller.continued(case, ids)
    rows = labeller.cases(names, "" if case is None else grid.header[case], position)
    if station is not None:
        try:
            unit = (
                labeller.options.units.get("station", "") or split_heading(grid.header[station])[1]
            )
            metres = grid.numbers(station, "span", unit, grid.decimal_mark([station]))
        except (InputError, QuantityError):
            return rows
        return rows if np.isnan(metres).any() else replace(rows, position=metres, stations=True)
    return rows


def _refuse_station_as_span(layout: Layout) -> None:
    span = layout.headings.get("span")
    if span and re.fullmatch("|".join((*STATION, "location")), name_of(span.text)):
        message = (
            "is a position along a member, not its span; name a column of lengths in "
            "`demand.columns: {span: its heading}`, give one `demand.length` for all, or take the "
            "range of each member's stations with `demand.length: stations`"
        )
        raise InputError(Problem(layout.path, layout.line, span.text, message))
