"""The members in a file that lie outside all that a study's parts have looked at."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import pandas as pd

from studies.reading.cells.table import RawTable, read_tables
from studies.reading.elements import element_rows, scope_of
from studies.reading.errors import InputError
from studies.reading.force_tables.force_sheets import fits, force_sheets, holds_forces
from studies.reading.force_tables.frame_tables import listed_members, read_frame
from studies.reading.force_tables.reader import force_rows
from studies.reading.force_tables.row_labels import RowLabeller
from studies.reading.ifc.model import CLASSES, IFC_SUFFIXES, opened
from studies.reading.once import once
from studies.reading.options import ScheduleOptions
from studies.reading.schedules.layout import find_layout
from studies.reading.schedules.rows import sort_rows

_ACTIONS = ("load", "dead", "N", "moment", "sagging", "hogging")
_ANY = ScheduleOptions(("id", "span", *_ACTIONS))
_OF_EACH_KIND = (ScheduleOptions(()), ScheduleOptions(("N",)))


def unread_rows(path: Path, seen: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """As ``Elements.rows``, of which ``seen`` has those of all parts."""
    if path.suffix.lower() in IFC_SUFFIXES:
        with opened(path, ()) as model:
            every = model.elements(CLASSES.values())
        names = Counter(each.Name for each in every)
        ids = [e.Name if e.Name and names[e.Name] == 1 else e.GlobalId for e in every]
        yield element_rows(ids, "", [each.id() for each in every], False)
    elif sheets := set(seen["sheet"]) - {""}:
        tables, known = read_tables(path), set(seen["id"])
        frame = once(path, "frame", lambda: read_frame(tables))
        of_model = any(force_sheets([table], _ANY) for table in tables)
        for table in (table for table in tables if table.sheet not in sheets):
            with suppress(InputError):  # it is no table of members
                for rows in _of_forces(table) if of_model else _of_schedule(table):
                    known.update(rows["id"])
                    yield rows
        own = frame.elements if frame and frame.sheets else listed_members(tables)
        if (listed := own.index.isin(known) | own["label"].isin(known)).any():  # by such ids
            ids = own.index[~listed].tolist()
            yield element_rows(ids, "", range(len(ids)), False)


def _of_forces(table: RawTable) -> Iterator[pd.DataFrame]:
    for sheet in force_sheets([table], _ANY):
        grid = force_rows([sheet], table.path)[0]
        labeller = RowLabeller(grid, _ANY, results=True)
        if columns := labeller.id_columns(None, by_storey=True):
            kinds = [scope_of(kind.upright) for kind in _OF_EACH_KIND if fits(sheet, kind)]
            for scope in kinds or ["braces"]:
                yield element_rows(labeller.ids(columns), sheet.name, grid.lines, False, scope)


def _of_schedule(table: RawTable) -> Iterator[pd.DataFrame]:
    layout = find_layout(table.path, [table], _ANY)
    if "span" in layout.headings and (layout.headings.keys() & _ACTIONS or holds_forces(table)):
        sort_rows(layout)
        ids = [layout.mark(cells) or f"line {line}" for line, cells in layout.members]
        yield element_rows(ids, table.sheet, [line for line, _ in layout.members], False)
