"""A study's finished runs, in ``runs/STUDY/1``, ``2``, …, and how two of them differ."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import datetime
from pathlib import Path
from typing import Any

import pandas as pd

from reports.display import amount, percent, signed
from reports.page import PageColumn, PageTable
from studies.inputs.scenarios import written
from studies.reading import limits
from studies.reading.errors import InputError
from studies.reading.text import read_bytes
from studies.reading.yaml_file import Document, Key, read_yaml
from studies.web.folder import Folder, explained
from studies.web.keys import as_list, value_at, with_value
from studies.web.rewriting import rewritten

RUNS, STUDY_COPY = "runs", "study.yaml"
_UP = "../../../"
_FIGURES = {
    "types": "Types",
    "moulds": "Moulds",
    "total_cost": "Total cost",
    "catalogue_cost": "Direct cost",
    "factory_cost": "Factory cost",
    "penalty": "Penalty of standardising",
    "gap": "Proven gap",
    "mass_kg": "Mass",
    "carbon_kg": "Carbon",
}
_OF_A_TYPE = (
    r"Type|(Span|Length|Width|Depth|Diameter) \(.*|Profile|Strands|Concrete|Bottom bars|Bars"
    "|Quantity"
)


@dataclass(frozen=True)
class PastRun:
    """A folder of results, with a copy of the study that gave them."""

    number: int
    path: Path
    files: list[str]
    ended: datetime
    summary: dict[str, Any]
    study: dict[str, Any]  # with its files named as from the workbench's folder

    def figure(self, key: str) -> str:
        """A figure of the summary, with its unit."""
        if not isinstance(value := self.summary.get(key), int | float):
            return "–"
        if key.endswith("_kg"):
            return amount(value / 1e3, "tCO₂e" if key == "carbon_kg" else "t")
        if key.endswith("_cost"):
            return amount(value, str(self.summary.get("currency", "")))
        return percent(value) if key in ("penalty", "gap") else f"{value:,}"


def new_run_folder(folder: Folder, name: str) -> Path:
    """Make the folder of a study's next run."""
    number = max(_numbers(folder, name), default=0) + 1
    path = folder.path(RUNS, Path(name).stem, str(number))
    with explained(path):
        path.mkdir(parents=True)
    return path


def past_runs(folder: Folder, name: str) -> list[PastRun]:
    """Those that are whole, the newest first."""
    found = []
    for number in sorted(_numbers(folder, name), reverse=True):
        with suppress(InputError, OSError, ValueError):
            found.append(_past_run(folder, RUNS, Path(name).stem, str(number)))
    return found


def _numbers(folder: Folder, name: str) -> list[int]:
    with suppress(InputError, OSError):
        names = [path.name for path in folder.path(RUNS, Path(name).stem).iterdir()]
        return [int(name) for name in names if re.fullmatch("[1-9][0-9]{0,8}", name)]
    return []


def _past_run(folder: Folder, *names: str) -> PastRun:
    file, files = folder.path(*names, "summary.json"), []
    for path in sorted(file.parent.iterdir(), key=lambda path: (path.suffix == ".csv", path.name)):
        with suppress(InputError):
            files += [path.name] if folder.path(*names, path.name).is_file() else []
    if not isinstance(summary := json.loads(read_bytes(file, limits.SCHEDULE_BYTES)), dict):
        raise ValueError("it is no summary")
    summary["gap"] = summary.get("carbon_gap", summary.get("gap"))  # that of the objective
    study = read_yaml(folder.path(*names, STUDY_COPY)).data
    for key, name in list(_named_files(study)):
        study = with_value(study, key, name.removeprefix(_UP))
    ended = datetime.fromtimestamp(file.stat().st_mtime)
    return PastRun(int(names[-1]), file.parent, files, ended, summary, study)


def relocated(document: Document) -> str:
    """The study's text for a run's folder, so that ``antonov run`` finds its files from there."""
    data = document.data
    for key, name in _named_files(document.data):
        data = with_value(data, key, name if Path(name).is_absolute() else _UP + name)
    with suppress(InputError):
        return rewritten(document.text, document.path, data)
    return json.dumps(data, indent=2, ensure_ascii=False)


def _named_files(data: dict[str, Any]) -> Iterator[tuple[Key, str]]:
    studies: list[Key] = [()]
    for group in ("scenarios", "parts"):  # a scenario may have parts too
        found = [(at, value_at(data, (*at, group))) for at in studies]
        studies += [
            (*at, group, name) for at, own in found if isinstance(own, dict) for name in own
        ]
    named = ("prices",), ("demand", "file"), ("national", "annex")
    for key in ((*at, *own) for at in studies for own in named):
        if isinstance(name := value_at(data, key), str) and (key[-1] != "annex" or "." in name):
            yield key, name


def changes(before: PastRun, after: PastRun) -> list[tuple[str, str, str]]:
    """Each key that differs between their studies, with its two values."""
    found = list(_differences(before.study, after.study, ""))
    figures = [[run.summary.get(key) for key in _FIGURES] for run in (before, after)]
    if not found and figures[0] != figures[1]:
        return [("A file that the study names, or Antonov's release", "earlier", "changed")]
    return found


def _differences(old: Any, new: Any, name: str) -> Iterator[tuple[str, str, str]]:
    if isinstance(old or {}, dict) and isinstance(new or {}, dict):
        old, new = old or {}, new or {}
        for key in old | new:
            yield from _differences(old.get(key), new.get(key), f"{name}.{key}".lstrip("."))
    elif len(as_list(old)) == len(as_list(new)) and all(
        isinstance(item, dict) for item in (*as_list(old), *as_list(new))
    ):
        for number, (a, b) in enumerate(zip(as_list(old), as_list(new), strict=True), 1):
            yield from _differences(a, b, name + f"[{number}]" * (len(as_list(old)) > 1))
    elif old != new:
        yield name, "–" if old is None else written(old), "–" if new is None else written(new)


def comparison(before: PastRun, after: PastRun) -> list[tuple[str, str, str, str]]:
    """Each figure's name, its two values, and their difference. Currencies are not converted."""
    rows = []
    for key, name in _FIGURES.items():
        old, new, change = before.summary.get(key), after.summary.get(key), "–"
        foreign = before.summary.get("currency") != after.summary.get("currency")
        known = isinstance(old, int | float) and isinstance(new, int | float)
        if known and not (foreign and key.endswith("_cost")):
            change = _change(after, key, old or 0, new or 0)
        if old is not None or new is not None:
            rows.append((name, before.figure(key), after.figure(key), change))
    return rows


def _change(run: PastRun, key: str, old: float, new: float) -> str:
    if abs(new - old) <= 1e-9 * max(abs(old), 1):
        return "the same"
    size = replace(run, summary=run.summary | {key: abs(new - old)}).figure(key)
    text = f"{'+' if new > old else '−'}{size.replace('%', 'points')}"
    return f"{text} ({signed(new / old - 1)})" if old and key.endswith(("_cost", "_kg")) else text


def catalogue(run: PastRun) -> PageTable | None:
    """Its types in brief, from the workbook, which has them in the report's units."""
    if "results.xlsx" not in run.files:
        return None
    try:
        table = pd.read_excel(run.path / "results.xlsx", "catalogue", engine="calamine")
    except Exception:  # the user may have saved anything over it
        return None
    columns = [
        PageColumn(name, table[name].tolist(), ",.6g" if table[name].dtype.kind in "fi" else "")
        for name in map(str, table)
        if re.fullmatch(_OF_A_TYPE, name)
    ]
    return PageTable(f"The types of run {run.number}", columns, most=40) if columns else None
