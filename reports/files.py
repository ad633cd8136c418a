"""The result files, as bytes."""

import json
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from optim.catalogue.effort import Workers
from reports.casts import casts_page
from reports.catalogue_page import catalogue_page
from reports.images import images
from reports.outcome import Outcome
from reports.page import render
from reports.study_page import study_page
from reports.workbook import workbook

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")


def result_files(
    outcome: Outcome, figures: Sequence[str], bom: bool, workers: Workers
) -> dict[str, bytes]:
    """Every file of a run, by name, with the figures in these formats. The summary comes last."""
    outcome = outcome.with_sheets_worked()
    without_sheets = outcome.without_sheets()
    parts = [(_report, outcome, figures), (_workbook, without_sheets), (_catalogue, without_sheets)]
    parts += [(_casts, without_sheets)] * ("casts" in outcome.tables)
    made = workers.map(_made, parts)
    files = {f"{name}.csv": csv_bytes(table, bom) for name, table in outcome.tables.items()}
    files |= {name: data for part in made for name, data in part.items()}
    summary = json.dumps(outcome.summary, indent=2, ensure_ascii=False, allow_nan=False)
    return files | {"summary.json": f"{summary}\n".encode()}


def _made(part: Callable[..., dict[str, bytes]], *arguments: Any) -> dict[str, bytes]:
    return part(*arguments)


def _report(outcome: Outcome, figures: Sequence[str]) -> dict[str, bytes]:
    page = study_page(outcome)
    return {"report.html": render(page).encode(), **images(page.plots, figures)}


def _catalogue(outcome: Outcome) -> dict[str, bytes]:
    return {"catalogue.html": render(catalogue_page(outcome)).encode()}


def _casts(outcome: Outcome) -> dict[str, bytes]:
    return {"casts.html": render(casts_page(outcome)).encode()}


def _workbook(outcome: Outcome) -> dict[str, bytes]:
    return {"results.xlsx": workbook(outcome)}


def csv_bytes(table: pd.DataFrame, bom: bool = False) -> bytes:
    """UTF-8 CSV at full precision. Text that a spreadsheet would run gets a leading apostrophe."""
    safe = table.copy()
    for name in (name for name in table.columns if table[name].dtype.kind not in "fiub"):
        safe[name] = [_inert(cell) for cell in table[name].tolist()]
    return safe.to_csv(index=False, lineterminator="\n").encode("utf-8-sig" if bom else "utf-8")


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
