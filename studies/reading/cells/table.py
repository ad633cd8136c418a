"""A CSV file or a workbook as rows of cells."""

import csv
import io
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from itertools import count, islice
from pathlib import Path
from typing import Any

from studies.reading import limits
from studies.reading.errors import InputError, Problem
from studies.reading.once import is_shared, once
from studies.reading.text import decode, read_bytes

Cell = str | float
"""Text as typed, or a workbook's true number."""

Row = tuple[int, list[Cell]]
"""A line number, and the line's cells without the empty ones at its end."""

_HEAD = 12  # rows that are full, as a table's are and its titles are not
_CHUNK = 1 << 20
_DELIMITERS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}


@dataclass(frozen=True, eq=False)
class RawTable:
    """One way to read a file: a sheet of a workbook, or the text with one delimiter."""

    path: Path
    source: Callable[[], Iterable[Row]]
    described: str
    sheet: str | None = None
    guessed_encoding: str | None = None  # a code page that nothing in the file states
    first_rows: list[list[Any]] | None = None  # where they can be had without opening the sheet
    quickly: Callable[[], list[list[Any]] | None] = lambda: None  # all values, where they are all

    @cached_property
    def rows(self) -> Iterator[Row]:
        """Its rows, read on demand and once."""
        return _limited(self.source(), self.path)

    @cached_property
    def head(self) -> list[Row]:
        """Its first rows that are not empty; none if it cannot be read in this way."""
        rows = self.source() if self.first_rows is None else enumerate(self.first_rows, 1)
        head, full = list[Row](), 0
        with suppress(InputError):
            for row in islice(_limited(rows, self.path), limits.HEADER_ROW):
                head += [row] * bool(row[1])
                full += len(row[1]) - row[1].count("") > 3
                if full == _HEAD:
                    break
            return head
        return []

    def whole(self) -> tuple[Sequence[int], list[list[Any]]]:
        """The numbers of all its lines, and their cells."""
        if (values := self.quickly()) is not None:
            return range(1, len(values) + 1), values
        rows = list(_limited(self.source(), self.path))
        return [line for line, _ in rows], [cells for _, cells in rows]


def read_tables(path: Path, encoding: str | None = None) -> list[RawTable]:
    """The file's visible sheets, or its text with each delimiter. Rows are read on demand."""
    if not is_shared():
        return _tables(path, encoding)

    def kept() -> list[RawTable]:
        return [
            replace(table, source=_Replay(table.source), quickly=cache(table.quickly))
            for table in _tables(path, encoding)
        ]

    return [replace(table, path=path) for table in once(path, ("tables", encoding), kept)]


class _Replay:
    """Rows that are parsed as far as any reader gets, once. Each reader has its own copies."""

    def __init__(self, source: Callable[[], Iterable[Row]]) -> None:
        self._rest, self._rows = iter(source()), list[Row]()
        self._error: InputError | None = None

    def __call__(self) -> Iterator[Row]:
        for at in count():
            if at == len(self._rows):
                try:
                    self._rows.extend(islice(self._rest, 1))
                except InputError as error:
                    self._error = error
            if at == len(self._rows):
                break
            yield self._rows[at][0], list(self._rows[at][1])
        if self._error:
            raise self._error


def _tables(path: Path, encoding: str | None) -> list[RawTable]:
    data = read_bytes(path, limits.SCHEDULE_BYTES)
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        with _readable(path):
            return _sheets(data, path)
    text, used = decode(data, path, encoding)
    del data
    end = len(text.rstrip(" \n" + "".join(_DELIMITERS)))
    separators = max(text.count(mark, 0, end) for mark in _DELIMITERS)
    _within_limits(path, None, text.count("\n", 0, end) + 1, 0, separators)
    guessed = None if encoding or used.startswith("UTF") else used
    return [
        RawTable(
            path,
            partial(_csv_rows, text, mark, path),
            f"{used}, separated by {name}",
            None,
            guessed,
        )
        for mark, name in _DELIMITERS.items()
    ]


def _sheets(data: bytes, path: Path) -> list[RawTable]:
    """Each reader is imported only when it is needed, since they are slow to import."""
    names = _parts(data, path) if data.startswith(b"PK") else None
    if names is None or "content.xml" in names:
        from studies.reading.cells.other_workbooks import ods_sheets, xls_sheets

        sheets = ods_sheets(data) if names else xls_sheets(data)
        return [
            RawTable(path, partial(_copied, rows), f"sheet {name!r}", name)
            for name, rows in sheets.items()
        ]
    from studies.reading.cells.large_workbook import LargeWorkbook

    @cache
    def book() -> Any:
        from studies.reading.cells.workbook import Workbook

        return Workbook(data)

    def rows(name: str) -> Iterator[Row]:
        with _readable(path):
            yield from book().rows(name)

    def values(name: str) -> list[list[Any]] | None:
        with _readable(path):
            return large.values(name)

    try:
        with _readable(path):
            large = LargeWorkbook(data)
    except InputError:  # laid out in some unusual way, or damaged: the slower reader tells which
        return [RawTable(path, partial(rows, n), f"sheet {n!r}", n) for n in book().names]
    return [
        RawTable(path, partial(rows, n), f"sheet {n!r}", n, None, head, partial(values, n))
        for n, head in large.heads.items()
    ]


def _copied(rows: list[Row]) -> Iterator[Row]:
    return ((line, list(cells)) for line, cells in rows)


def _parts(data: bytes, path: Path) -> list[str]:
    """The names of a workbook's parts. Rows and cells are counted first, to refuse at once."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > limits.WORKBOOK_UNPACKED_BYTES:
            most = limits.WORKBOOK_UNPACKED_BYTES / 1e6
            raise ValueError(f"it unpacks to more than the limit of {most:g} MB")
        for part in archive.infolist():
            if part.file_size > 10 * limits.SCHEDULE_ROWS and part.filename.endswith(".xml"):
                with archive.open(part) as source:
                    rows = cells = 0
                    while chunk := source.read(_CHUNK):
                        rows += chunk.count(b"</c></row>") + chunk.count(b"cell></table:table-row>")
                        cells += chunk.count(b"</c>") if part.file_size > _CHUNK * 256 else 0
                        _within_limits(path, None, rows, 0, cells)
        return archive.namelist()


@contextmanager
def _readable(path: Path) -> Iterator[None]:
    """A damaged workbook surfaces as whatever error its parser meets first, or as Rust's panic."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, GeneratorExit, InputError):
        raise
    except BaseException as error:
        message = (
            f"is not a readable workbook ({error}); save it again as xlsx or CSV, with no password"
        )
        raise InputError(Problem(path, None, "", message)) from error


def _csv_rows(text: str, delimiter: str, path: Path) -> Iterator[Row]:
    lines = (found[0] for found in re.finditer("[^\n]*\n|[^\n]+", text))
    # Blanks after a closing quote are harmless; any other stray quote may hide whole rows.
    padding = re.compile(f'(?<=[^"{delimiter}]") +(?=[{delimiter}\n])')
    lines = (padding.sub("", line) if '" ' in line else line for line in lines)
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            yield line, [cell.strip() for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        message = f"cannot be split into cells ({error}); check its quotation marks"
        raise InputError(Problem(path, line, "", message)) from None


def _limited(rows: Iterable[Row], path: Path) -> Iterator[Row]:
    """The rows without their empty last cells; an error once they pass a limit of size."""
    total = 0
    for line, cells in rows:
        total += len(cells)
        while cells and cells[-1] == "":
            cells.pop()
        _within_limits(path, line, line if cells else 0, len(cells), total)
        yield line, cells


def _within_limits(path: Path, line: int | None, rows: int, columns: int, cells: int) -> None:
    for size, most, what in (
        (rows, limits.SCHEDULE_ROWS, "rows"),
        (columns, limits.SCHEDULE_COLUMNS, "columns"),
        (cells, limits.SCHEDULE_CELLS, "cells"),
    ):
        if size > most:
            message = f"is past the limit of {most:,} {what}; split the schedule"
            raise InputError(Problem(path, line, "", message))
