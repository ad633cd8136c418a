"""One column of a schedule as numbers.

``1,200`` is settled by the other numbers in its column, then by those in the file, then by which
reading is believable in the column's unit. If none of them settles it, it is refused.
"""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from costdata.numbers import (
    PLAIN,
    Mark,
    QuantityError,
    is_ambiguous,
    mark_shown,
    split_number,
    tidy,
)
from costdata.units import KINDS, Reading, factor, read
from studies.reading import limits
from studies.reading.cells.table import Cell
from studies.reading.cells.values import refusal
from studies.reading.schedules.headings import FIELDS, PIECES, PLACED
from studies.reading.schedules.plausible import (
    BELIEVABLE,
    POSITION,
    SECTION_SIZE,
    Believable,
    negative_refused,
)

_SIGNED = (
    "sagging",
    "hogging",
    "moment",
    "shear",
    "N",
    "Mx",
    "My",
    "Mx2",
    "My2",
    "Vx",
    "Vy",
    "torsion",
)
_ACCOUNTING = re.compile(r"\(([\d.,]+)\)|([\d.,]+) ?-")  # two ways to write a negative number
_ROUNDING_ERROR = 1e-6  # in SI units, of a spreadsheet's arithmetic
_MARKS: tuple[Mark, Mark] = (".", ",")


@dataclass(frozen=True)
class Parsed:
    """What each distinct cell gave."""

    readings: dict[Cell, Reading]
    errors: dict[Cell, str]
    doubts: dict[Cell, str]


def _number(cell: Cell) -> str:
    try:
        return split_number(tidy(cell))[0] if isinstance(cell, str) else ""
    except QuantityError:
        return ""


def marks_shown(cells: Iterable[Cell]) -> set[Mark]:
    """The decimal marks that these cells prove."""
    marked = (cell for cell in cells if isinstance(cell, str) and not cell.isdigit())
    shown = ("." if PLAIN.fullmatch(cell) else mark_shown(_number(cell)) for cell in marked)
    return set(filter(None, shown))


@dataclass(frozen=True)
class ColumnReader:
    """Reads the cells of one field."""

    key: str
    unit: str
    zero_allowed: bool

    def parse(self, cells: set[Cell], in_file: set[Mark]) -> Parsed:
        """Read the column's distinct, filled cells."""
        mark = self._mark(cells, in_file)
        parsed = Parsed({}, {}, {})
        for cell in cells:
            try:
                reading = parsed.readings[cell] = self._read(cell, mark)
            except QuantityError as error:
                parsed.errors[cell] = str(error)
                continue
            if reading.value and not self._believable(reading).is_usual(
                reading.value, reading.kind
            ):
                parsed.doubts[cell] = self._doubt(reading)
        self._refuse_unmarked(parsed)
        return parsed

    def _mark(self, cells: set[Cell], in_file: set[Mark]) -> Mark | None:
        texts = (cell for cell in cells if isinstance(cell, str) and not PLAIN.fullmatch(cell))
        unsure = [cell for cell in texts if is_ambiguous(_number(cell))]
        if not unsure:
            return None
        for shown in (marks_shown(cells), in_file):
            if shown:
                return min(shown) if len(shown) == 1 else None
        fitting = [mark for mark in _MARKS if all(self._fits(cell, mark) for cell in unsure)]
        return fitting[0] if len(fitting) == 1 else None

    def _fits(self, cell: Cell, mark: Mark) -> bool:
        try:
            reading = self._read(cell, mark)
        except QuantityError:
            return False
        # Without a unit nothing shows the scale, so only the plain reading of a point stands.
        return bool(reading.unit) or self.key == "quantity" or (mark == "." and "." in str(cell))

    def _believable(self, reading: Reading) -> Believable:
        if self.key == "quantity":
            return Believable(1, limits.QUANTITY)
        if self.key in PLACED and reading.kind == "span":
            return POSITION
        return SECTION_SIZE if self.key in ("max_depth", "width") else BELIEVABLE[reading.kind]

    def _doubt(self, reading: Reading) -> str:
        believable = self._believable(reading)
        meant = believable.meant(reading)
        what = believable.doubt(reading).partition(";")[0]
        if not meant:
            return f"{what}; check the value and its unit"
        return (
            f"{what}; if the column is in {meant[1]}, head it '{self.key} ({meant[1]})', "
            f"or add `demand.units: {{{self.key}: {meant[1]}}}`"
        )

    def _text(self, cell: Cell, mark: Mark | None) -> tuple[str, Mark | None]:
        """The cell as the text of a number, and its decimal mark."""
        text = PIECES.sub("", cell) if isinstance(cell, str) and self.key == "quantity" else cell
        if isinstance(text, str) and text.startswith("="):
            raise QuantityError(
                f"{text!r} is a formula with no value; recalculate the workbook in a spreadsheet "
                "program, and save it"
            )
        if why := refusal(text, "a number"):
            raise QuantityError(why)
        if isinstance(text, float):
            text, mark = repr(text), "."
        if found := _ACCOUNTING.fullmatch(tidy(text)):
            meant = f"-{found[1] or found[2]}"
            raise QuantityError(f"{text!r} is not read; if it is negative, write {meant}")
        return text, mark

    def _read(self, cell: Cell, mark: Mark | None) -> Reading:
        plain = isinstance(cell, str) and PLAIN.fullmatch(cell)
        text, mark = (plain[0], mark) if plain else self._text(cell, mark)
        reading = read(text, *FIELDS[self.key].kinds or ("ratio",), unit=self.unit, mark=mark)
        if self.key == "width" and not reading.unit and reading.value < 0.005:  # no plank's in mm
            reading = read(text, "size", unit="m", mark=mark)
        if abs(reading.value) < _ROUNDING_ERROR:
            reading = replace(reading, value=0.0)
        if reading.value < 0 and self.key not in _SIGNED:
            raise QuantityError(negative_refused(text, reading.kind))
        if reading.value == 0 and not self.zero_allowed:
            raise QuantityError(f"{text!r} is zero; give a value above zero, or remove the row")
        if self.key == "quantity" and not math.isclose(reading.value, round(reading.value)):
            raise QuantityError(f"{text!r} is not a whole number of pieces")
        if reading.value and not self._believable(reading).holds(reading.value, reading.kind):
            raise QuantityError(self._doubt(reading))
        return reading

    @staticmethod
    def _refuse_unmarked(parsed: Parsed) -> None:
        """A bare number among cells in some other unit is more likely in that unit."""
        written = sorted({(r.unit, r.kind) for r in parsed.readings.values() if r.unit})
        other = [unit for unit, kind in written if factor(unit, kind) != factor("", kind)]
        other += [unit for unit, kind in written if kind == "area_load"]
        for cell, reading in parsed.readings.items():
            if other and reading.value and not reading.unit:
                parsed.errors[cell] = (
                    f"{cell!r} has no unit, and other cells are in {other[0]}; "
                    f"add its unit, which would otherwise be {KINDS[reading.kind].si}"
                )
