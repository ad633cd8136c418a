"""``results.xlsx``: every table in the report's units, as numbers with formats."""

import io
import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import Any

import pandas as pd

from reports.answer import findings
from reports.concerns import gravest_first
from reports.display import amount, columns, shown
from reports.outcome import Outcome
from reports.page import PageColumn

MOST_ROWS = 25_000
"""A longer table is slow to write, and is left to its CSV file: a part would give wrong sums."""

_CREATED = datetime(2000, 1, 1)  # so that equal results are equal files
_STEPS = {"span": "span_step_m", "load": "load_step_kN_m"}
_SUMS = ("extra_cost", "savings", "saving", "best_total")
_HARDEST = "Of the type's hardest case, which need not be its longest piece."
_MEAN = "Of one piece of the mean length."
_NOTES = {  # on the headings that could be taken for something else, by table
    "catalogue": {
        "span_m": _HARDEST,
        "load_kN_m": _HARDEST,
        **dict.fromkeys(
            ("N_kN", "sagging_kNm"), "The greatest; the other forces may act at another time."
        ),
        "cost": _MEAN,
        "carbon_kg": _MEAN,
        "mass_kg": f"{_MEAN} Size a lift by the column Heaviest.",
        "steel_mm2": "A beam's main tension steel, or all of a column's bars.",
        "governed_by": "What stops the type from being cheaper. It need not give the utilisation.",
        "moment_resistance_kNm": "In sagging, unless the type only hogs.",
    },
    "members": {
        "cost": "Of one piece, in its type.",
        "ideal_cost": "Of one piece, in its own best section.",
        "governed_by": "What stops the member's own best section from being cheaper.",
        "governing_check": "The check that gives its utilisation in its type.",
    },
    "load_table": {"load_kN_m": "Unfactored and uniform, beside self-weight and the dead load."},
    "spacing_map": dict.fromkeys(_STEPS.values(), "A step of 0 is no rounding."),
}


def workbook(outcome: Outcome) -> bytes:
    """A sheet for the summary, then one for each table."""
    from xlsxwriter import Workbook

    file = io.BytesIO()
    book = Workbook(file, {"in_memory": True})
    book.set_properties({"created": _CREATED, "comments": outcome.summary["inputs_sha256"]})

    @cache
    def style(**look: Any) -> Any:
        return book.add_format(look)

    _summary(book.add_worksheet("summary"), style, outcome)
    for name, table in outcome.tables.items():
        sheet = book.add_worksheet(name)
        if len(table) > MOST_ROWS:
            sheet.write_string(0, 0, f"{len(table):,} rows are too many for here; see {name}.csv.")
            continue
        table = _own_steps(outcome, table) if name == "spacing" else table
        found, own = columns(outcome, table), _NOTES.get(name.removeprefix("best_"), {})
        notes = {shown(outcome, column).title: note for column, note in own.items()}
        for place, column in enumerate(found):
            if name == "load_table" and column.heading == shown(outcome, "load_kN_m").title:
                column = replace(column, spec=",.3f")  # fewer digits would round a limit up
            _column(sheet, style, place, column)
            if note := notes.get(column.heading):
                sheet.write_comment(0, place, note, {"author": "Antonov", "x_scale": 2})
        sheet.set_row(0, 32)
        sheet.freeze_panes(1, 1)
        if found:
            sheet.autofilter(0, 0, len(table), len(found) - 1)
    book.close()
    return file.getvalue()


def _own_steps(outcome: Outcome, table: pd.DataFrame) -> pd.DataFrame:
    """The spacing table names each row's unit in a column."""
    table = table.astype({"step": float})
    for name, column in _STEPS.items():
        step, rows = shown(outcome, column), table["axis"] == name
        table.loc[rows, "step"] *= step.scale
        table.loc[rows, "unit"] = step.unit
    return table


def _column(sheet: Any, style: Any, place: int, column: PageColumn) -> None:
    heading = style(bold=True, text_wrap=True, valign="top", bg_color="#F3F6F9", bottom=1)
    sheet.write_string(0, place, column.heading, heading)
    longest = max((len(column.text(row)) for row in range(min(len(column.values), 30))), default=0)
    width = min(max(longest + 2, len(column.heading) // 2 + 6, 11), 60)
    if not column.spec:
        sheet.set_column(place, place, width)
        for row, value in enumerate(column.values, 1):
            _cell(sheet, row, place, value, None)
        return
    decimals = int(column.spec.removeprefix(",.").removesuffix("f"))
    look = style(num_format="#,##0" + f".{'0' * decimals}" * bool(decimals))
    sheet.set_column(place, place, width)
    for row, value in enumerate(column.values, 1):
        if math.isfinite(value):
            sheet.write_number(row, place, value, look)


def _cell(sheet: Any, row: int, place: int, value: Any, look: Any) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, place, value)
    elif isinstance(value, int | float):
        if math.isfinite(value):
            sheet.write_number(row, place, value, look)
    elif isinstance(value, str) and value:
        # xlsxwriter takes <r>…</r> for its own rich text, and would write it unescaped.
        markup = value.startswith("<r>") and value.endswith("</r>")
        sheet.write_string(row, place, value + " " * markup, look)


def _summary(sheet: Any, style: Any, outcome: Outcome) -> None:
    sheet.set_column(0, 0, 40)
    sheet.set_column(1, 1, 22, style(align="left"))
    _cell(sheet, 0, 0, outcome.summary["title"], style(bold=True, font_size=14))
    sentences = findings(outcome) + [f"Warning: {text}" for text in gravest_first(outcome.warnings)]
    for row, sentence in enumerate(sentences, 1):
        _cell(sheet, row, 0, sentence, None)
    figures = dict(_flat(outcome.summary))
    for row, (key, value) in enumerate(figures.items(), len(sentences) + 2):
        look = None
        if key.endswith("worthwhile") and not figures.get(
            key.replace("worthwhile", "factory_cost")
        ):
            value = "no factory cost is given"
        if isinstance(value, float):
            parts = key.split(".")
            parts = parts[2:] if parts[0] == "parts" else parts
            last = parts[-2] if parts[0] == "sensitivity" else parts[-1]
            how = shown(outcome, "cost" if last in _SUMS or parts[0] == "savings_by_item" else last)
            unit = how.unit
            if how.scale != 1 and unit != "%":  # the value keeps the unit that its name gives
                unit = f"that is {amount(value * how.scale, unit)}"
            else:
                value *= how.scale
            digits = "#,##0" if abs(value) >= 1000 else "0.00" if abs(value) >= 1 else "0.00#"
            look = style(align="left", num_format=digits)
            _cell(sheet, row, 2, unit, None)
        _cell(sheet, row, 0, key, None)
        _cell(sheet, row, 1, value, look)


def _flat(summary: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in summary.items():
        if isinstance(value, dict):
            yield from _flat(value, f"{prefix}{key}.")
        elif not isinstance(value, list):
            yield prefix + key, value
        elif value and not isinstance(value[0], dict):
            yield prefix + key, "; ".join(map(str, value))
