"""Reading a schedule of members, whatever kind of file holds it."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np

from costdata.numbers import Mark, QuantityError
from costdata.units import KINDS, factor
from studies.reading.cells.columns import ColumnReader, marks_shown
from studies.reading.cells.table import RawTable, read_tables
from studies.reading.elements import scope_of
from studies.reading.errors import MAX_SHOWN, InputError, Problem, suggest
from studies.reading.force_tables.force_sheets import (
    Sheet,
    force_sheets,
    holds_forces,
    unread_sheets,
    unused_sheets,
)
from studies.reading.force_tables.frame_tables import members_of_model, read_frame
from studies.reading.force_tables.reader import read_force_table
from studies.reading.force_tables.restated import design_envelopes, is_flexure_envelope
from studies.reading.force_tables.with_frame import with_frame
from studies.reading.ifc.model import IFC_SUFFIXES, ifc_layout
from studies.reading.once import once
from studies.reading.options import ScheduleOptions
from studies.reading.sample import Use
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.features import feature, feature_of
from studies.reading.schedules.forces import force_columns
from studies.reading.schedules.headings import (
    FIELDS,
    LOADS,
    as_unit,
    has_frame_forces,
    is_named,
    plain,
    split_heading,
)
from studies.reading.schedules.layout import Layout, find_layout, no_header
from studies.reading.schedules.plain_labels import labelled
from studies.reading.schedules.rows import sort_rows
from studies.reading.schedules.stray import (
    refuse_units_elsewhere,
    take_unit_columns,
    unused,
    unused_warnings,
)


def read_schedule(
    path: Path, options: ScheduleOptions, table: RawTable | None = None
) -> ScheduleTable:
    """Read a plain schedule, a force table or an IFC model; or ``table``, in place of the file.

    Unreadable cells of a plain schedule are left in ``problems``, and read as inf.
    """
    if table is None and path.suffix.lower() in IFC_SUFFIXES:
        layout = ifc_layout(path, options)
        schedule, rows = _read_layout(layout, options), layout.elements.rows
        named = dict(zip(schedule.labels["GlobalId"], schedule.ids, strict=True))
        rows["taken"] &= rows["GlobalId"].isin(list(named))
        rows["id"] = rows["GlobalId"].map(named).where(rows["taken"], rows["id"])
        return replace(schedule, elements=layout.elements)
    schedule = _read_cells(path, options, table)
    schedule.elements.settle(schedule.ids, schedule.frame)
    schedule.elements.unread = schedule.force_sheets
    return schedule


def _read_cells(path: Path, options: ScheduleOptions, table: RawTable | None) -> ScheduleTable:
    tables = chosen = [table] if table else read_tables(path, options.encoding)
    if (sheet := options.sheet) is not None:
        names = [table.sheet for table in tables if table.sheet]
        chosen = [table for table in tables if plain(table.sheet or "") == plain(sheet)]
        if not chosen:
            hint = suggest(sheet, names) if names else "remove `demand.sheet`"
            raise InputError(Problem(path, None, "", f"has no sheet {sheet!r}; {hint}"))
    if not chosen:
        raise InputError(Problem(path, None, "", "has no visible sheet; unhide the schedule's"))
    frame = once(path, "frame", lambda: read_frame(tables))
    enveloped = _enveloped(tables, chosen, options)
    if sheets := [enveloped] if enveloped else force_sheets(chosen, options):
        schedule = read_force_table(sheets, tables, frame, options)
        unread = [] if enveloped else unread_sheets([t for t in tables if t not in chosen], options)
        schedule.force_sheets.extend(unread)
        schedule.warnings.extend(unused_sheets(path, unread))
        return replace(schedule, sheet="" if enveloped else schedule.sheet)
    if sheet is None or (frame and plain(sheet) in map(plain, frame.sheets)):
        chosen, options = members_of_model(chosen, frame, options)
    layout = find_layout(path, chosen, options)
    layout.force_sheets = _with_forces(tables, layout.table.sheet)
    if sheet is None or options.loaded:  # naming a sheet that has its own loads accepts that
        layout.warnings.extend(unused_sheets(path, layout.force_sheets))
    sort_rows(layout)
    schedule = _read_layout(layout, options)
    if frame and layout.table.sheet in frame.sheets:
        schedule.elements.rows["scope"] = scope_of(options.upright)
        return with_frame(schedule, frame, options)
    return schedule


def _enveloped(
    tables: list[RawTable], chosen: list[RawTable], options: ScheduleOptions
) -> Sheet | None:
    """ETABS's design envelopes, unless the study gives loads or the file has fuller tables."""
    if options.upright or options.loaded or options.source not in (None, "etabs"):
        return None
    if not any(map(is_flexure_envelope, chosen)) or unread_sheets(chosen, options):
        return None
    return design_envelopes(tables)


def _with_forces(tables: list[RawTable], own: str | None) -> list[str]:
    """The names of the workbook's other sheets that hold forces or loads."""
    return [t.sheet for t in tables if t.sheet and t.sheet != own and holds_forces(t)]


def _read_layout(layout: Layout, options: ScheduleOptions) -> ScheduleTable:
    """A spacing is read only if some load is per area: one of the file's, or the study's own."""
    path, per_area = layout.path, options.per_area
    if "load" not in options.columns and _is_axial_p(layout):
        del layout.headings["load"]
    _settle_units(layout, options.units)
    take_unit_columns(layout)
    refuse_units_elsewhere(layout)
    if not layout.members and not layout.problems:
        if not (options.loaded or layout.headings.keys() - {"id", "quantity"}):
            raise InputError(no_header(path, [layout], options))
        layout.problems.append(
            Problem(path, layout.line, "", "has no members; add rows below this")
        )
    if layout.problems:
        raise InputError(*layout.problems)
    schedule = labelled(layout, options)
    keys = [key for key in layout.headings if key not in ("id", "lot")]
    in_file = marks_shown({layout.cell(cells, key) for _, cells in layout.members for key in keys})
    taken = [_read_column(schedule, layout, key, in_file) for key in keys if key != "spacing"]
    if "spacing" in keys and (per_area or any(a.any() for a in schedule.per_area.values())):
        taken.append(_read_column(schedule, layout, "spacing", in_file))
    else:
        layout.headings.pop("spacing", None)
    if "lot" in layout.headings:
        taken.append(_read_lots(schedule, layout))
    schedule.forces.extend(force_columns(layout, in_file))
    _describe(schedule, layout, taken)
    return schedule


def _is_axial_p(layout: Layout) -> bool:
    """P is a line load in a hand calculation, and the axial force in an analysis program."""
    heading = layout.headings.get("load")
    if not heading or plain(split_heading(heading.text)[0]) != "p":
        return False
    if heading.unit:
        return not as_unit(heading.unit, LOADS) and bool(as_unit(heading.unit, ("force",)))
    acting = (
        layout.cell(cells, "load") != "" and layout.cell(cells, "shear") != ""
        for _, cells in layout.members
    )
    return has_frame_forces(layout.header) or any(acting)


def _settle_units(layout: Layout, stated: Mapping[str, str]) -> None:
    # A column headed Moment is known to the study's author as sagging, or as hogging.
    sense = [
        stated[key]
        for key in ("sagging", "hogging")
        if key in stated and key not in layout.headings
    ]
    stated = {"moment": sense[0], **stated} if sense else stated
    for key, heading in layout.headings.items():
        kinds = FIELDS[key].kinds
        try:
            sizes = {factor(u, *kinds) for u in (heading.unit, stated.get(key)) if u and kinds}
            if len(sizes) > 1:
                raise QuantityError(f"is in {heading.unit}, but `demand.units` says {stated[key]}")
        except QuantityError as error:
            layout.problems.append(Problem(layout.path, layout.line, heading.text, str(error)))
        if kinds:
            layout.headings[key] = replace(heading, unit=heading.unit or stated.get(key, ""))


def _read_column(schedule: ScheduleTable, layout: Layout, key: str, in_file: set[Mark]) -> str:
    """Add one column to the schedule, and say how it was taken."""
    heading = layout.headings[key]
    cells = [layout.cell(row, key) for _, row in layout.members]
    zero_allowed = key not in ("span", "quantity", "max_depth", "spacing", "piece_length")
    blank = {"", "-", "–", "—"}
    parsed = ColumnReader(key, heading.unit, zero_allowed).parse(set(cells) - blank, in_file)
    values = {cell: float(f"{r.value:.12g}") for cell, r in parsed.readings.items()}
    values |= dict.fromkeys(parsed.errors, np.inf)
    schedule.columns[key] = np.array([values.get(cell, np.nan) for cell in cells])
    areas = {cell for cell, reading in parsed.readings.items() if reading.kind == "area_load"}
    schedule.per_area[key] = np.array([cell in areas for cell in cells])
    for messages, found, most in (
        (parsed.errors, schedule.problems, MAX_SHOWN + 1),
        (parsed.doubts, schedule.warnings, 3),
    ):
        rows = [row for row, cell in enumerate(cells) if cell in messages][:most]
        found.extend(schedule.problem(row, heading.text, messages[cells[row]]) for row in rows)
    by_unit = {r.unit or KINDS[r.kind].si: r for r in parsed.readings.values()}
    schedule.systems.update(sorted({r.load_system for r in by_unit.values() if r.load_system}))
    unit = " or ".join(sorted(by_unit))
    assumed = " (assumed)" if any(not r.unit for r in by_unit.values()) else ""
    schedule.sample.uses[heading.text] = Use(
        key, unit, bool(heading.unit or (unit and not assumed))
    )
    return f"{key} from {heading.text!r}" + (f" in {unit}{assumed}" if unit else "")


def _read_lots(schedule: ScheduleTable, layout: Layout) -> str:
    heading = layout.headings["lot"].text
    schedule.labels["lot"] = lots = [layout.mark(cells, "lot") for _, cells in layout.members]
    message = "is empty; only pieces of one lot share a cast, so give each its lot"
    schedule.refuse(np.array(lots, dtype=object) == "", heading, message)
    schedule.sample.uses[heading] = Use("lot")
    return f"lot from {heading!r}"


def _describe(schedule: ScheduleTable, layout: Layout, taken: list[str]) -> None:
    if layout.id_headings:
        taken.insert(0, f"id from {' and '.join(map(repr, layout.id_headings))}")
    schedule.sample.keep(layout.header, layout.members)
    schedule.sample.uses.update(dict.fromkeys(layout.id_headings, Use("id")))
    left = unused(layout).values()
    schedule.notes.insert(0, f"{layout.path.name} ({layout.table.described}): {'; '.join(taken)}.")
    if left and not layout.quiet:
        schedule.notes.append(f"Columns not used: {', '.join(map(repr, left))}.")
    if layout.skipped:
        shown = ", ".join(f"{line} ({what})" for line, what in layout.skipped[:30])
        more = f" and {len(layout.skipped) - 30} more" if len(layout.skipped) > 30 else ""
        schedule.notes.append(f"Lines skipped: {shown}{more}.")
    schedule.headings.update({key: heading.text for key, heading in layout.headings.items()})
    schedule.others.extend(dict.fromkeys([*left, *(force.heading for force in schedule.forces)]))
    forces = {force.heading for force in schedule.forces}
    for at, heading in unused(layout).items():
        if feature_of(heading) and heading not in forces:
            cells = (row[at] if at < len(row) else "" for _, row in layout.members)
            schedule.features.append(feature(heading, schedule.ids, schedule.lines, cells))
    schedule.force_sheets.extend(layout.force_sheets)
    schedule.ignored.extend(filter(layout.ignores, schedule.others))
    schedule.warnings.extend(unused_warnings(layout))
    for name in layout.ignore:
        headings = [*schedule.others, *schedule.headings.values()]
        if not any(is_named(heading, [name]) for heading in headings):
            message = f"has no column {name!r} for `demand.ignore`; {suggest(name, headings)}"
            schedule.warnings.append(schedule.column_problem("", message))
    _doubt_encoding(schedule, layout)


def _doubt_encoding(schedule: ScheduleTable, layout: Layout) -> None:
    """A guessed code page may garble the ids. A known heading outside ASCII proves it."""
    guessed = layout.table.guessed_encoding
    proven = any(not split_heading(text)[0].isascii() for text in schedule.headings.values())
    row = next((row for row, mark in enumerate(schedule.ids) if not mark.isascii()), None)
    if guessed and not proven and row is not None:
        message = (
            f"is read in {guessed}, which is a guess; if the id looks right, add "
            f"`demand.encoding: {guessed.lower()}`, or else name the right one or save as UTF-8"
        )
        schedule.warnings.append(schedule.problem(row, "id", message).minor())
