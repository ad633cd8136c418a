"""A search from its study to its files."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from importlib.metadata import version
from pathlib import Path

import numpy as np
import optuna
import pandas as pd

from optim.model import InfeasibleError
from reports.files import csv_bytes
from reports.page import render
from reports.search_page import search_answer, search_page
from studies.inputs.scenarios import read_study
from studies.progress import Progress
from studies.reading.errors import InputError, Problem
from studies.reading.yaml_file import Document
from studies.results.folder import check_folder, write_folder, written_by
from studies.search.database import Database, Sqlite, database_at
from studies.search.dimensions import read_space
from studies.search.results import search_outcome
from studies.search.store import Store, identity
from studies.search.working import work
from studies.solving.selection import ideal_designs, task_of

DATABASE, PAGE, REPORT = "search.db", "search.html", "report.html"


@dataclass(frozen=True)
class SearchOptions:
    """The options of ``antonov search``."""

    out: Path
    trials: int
    seed: int | None = None
    workers: int = 1
    storage: str | None = None
    name: str | None = None
    bom: bool = False
    executor: Executor | None = None


@dataclass(frozen=True, repr=False)
class SearchResult:
    """A finished search. The tables have the columns of the CSV files of the same names."""

    pareto: pd.DataFrame
    trials: pd.DataFrame
    answer: list[str]
    solved: int  # trials solved now, and not found in the database
    storage: str  # where the trials are kept
    report: Path | None

    def __repr__(self) -> str:
        return "\n".join(self.answer)


def run_search(
    study: Path | Document,
    options: SearchOptions,
    progress: Progress,
    warn: Callable[[Iterable[Problem]], None],
) -> SearchResult:
    """Finish the search and write its results."""
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    database, name = _place(study if isinstance(study, Path) else study.path, options)
    inputs, out, seed = read_study(study), options.out, options.seed
    warn(inputs.warnings)
    # Each trial reads the study again, perhaps on another machine, so its small files go along.
    kept = {file: inputs.document.content(file) for file in inputs.small_files.values()}
    inputs = replace(inputs, document=replace(inputs.document, kept=kept), scenarios={})
    task = task_of(inputs.problem)
    ideal, declared = inputs.problem.designer.design(task.members), inputs.study.search.space
    if not ideal.feasible.all() and not (declared and (declared.widths or declared.depth_step)):
        ideal_designs(inputs.problem)  # no trial could do better, and this says why
    space = read_space(inputs, ideal)
    check_folder(out, ("pareto.csv", "trials.csv", PAGE), inputs.files)
    hashes = identity(inputs, space)
    with closing(database), closing(Store(database, name, space, hashes)) as store:
        if store.release != version("antonov"):
            warn([Problem(database.label, None, "", f"antonov {store.release} began this search")])
        if seed is not None and store.seeds - {seed}:
            warn(
                [Problem(database.label, None, "", "earlier trials had another seed, and are kept")]
            )
        wanted = min(options.trials, space.size)
        workers = options.workers if options.executor is None else options.executor
        done, solved = work(store, inputs, space, wanted, seed, workers, progress)
    if not any(trial.values(space) for trial in done):
        reason = (done[0].figures or {})["reason"]
        raise InfeasibleError(f"No trial is feasible, of {len(done):,} tried. The first: {reason}")
    ideal_cost = float(task.metres @ ideal.cost) if ideal.feasible.all() else np.nan
    outcome = search_outcome(inputs, space, done, ideal_cost)
    files = {f"{name}.csv": csv_bytes(rows, options.bom) for name, rows in outcome.tables.items()}
    files[PAGE] = render(search_page(outcome)).encode()
    if not os.path.lexists(out / REPORT) or written_by("search", out / REPORT):
        files[REPORT] = files[PAGE]
    write_folder(out, files, "search", inputs.files)
    return SearchResult(
        outcome.tables["pareto"],
        outcome.tables["trials"],
        [*search_answer(outcome), outcome.caveat],
        solved,
        str(database.label),
        out / (REPORT if REPORT in files else PAGE),
    )


def _place(study: Path, options: SearchOptions) -> tuple[Database, str | None]:
    """The database, and the search's name in it. An output folder holds one search."""
    if options.storage is not None:
        return database_at(options.storage), options.name or study.stem
    if options.name:
        raise InputError(Problem("--name", None, "", "names a search in a --storage; add that"))
    return Sqlite(options.out / DATABASE), None
