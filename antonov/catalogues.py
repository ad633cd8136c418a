"""Running a study: for its catalogue, for single members, or as a search."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator
from concurrent.futures import Executor
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from numbers import Integral
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

import pandas as pd

from antonov.cancelling import Callback, cancellable
from studies.inputs.building import read_inputs
from studies.inputs.given_schedule import with_members, with_schedule
from studies.inputs.scenarios import read_study
from studies.reading.errors import InputError, Problem
from studies.reading.python_values import Source, document_of
from studies.results.result import Result, check_writing, unless_refused
from studies.results.tables import designs_table
from studies.running import solve
from studies.workers.pool import Pool
from studies.workers.remote import WorkerError

if TYPE_CHECKING:
    from studies.search.running import SearchResult


def run(
    study: Source,
    out: str | PathLike[str] | None = None,
    schedule: pd.DataFrame | None = None,
    progress: Callback | None = None,
    jobs: int = 1,
    *,
    executor: Executor | None = None,
    ifc: bool = False,
) -> Result:
    """Size the members, select the catalogue and run the analyses, as ``antonov run`` does.

    Args:
        study: a study file's path, or a mapping with its keys. The files that a mapping names
            are relative to the working folder.
        out: a folder for the result files. Without it, nothing is written.
        schedule: the members, in place of the study's own. It is read as a schedule file is, so a
            heading may hold the unit, as in ``"span (mm)"``; bare columns are in m, kN/m, kN
            and kN·m.
        progress: called with a task's name, the steps done and the steps in all. It cancels the
            run by returning False, or by raising.
        jobs: how many processes may share the work. The results are the same for any number.
        executor: any ``concurrent.futures.Executor``, such as Dask's ``client.get_executor()``,
            to do that work in their place. Its workers need the same Antonov. It is left open.
        ifc: also write ``model.ifc`` into ``out``: a copy of the study's IFC model, with each
            element's type and utilisation.

    Raises:
        InputError: with the key, and how to mend it.
        InfeasibleError: if nothing can carry a member.
        CancelledError: if ``progress`` returned False.

    >>> import antonov, pandas as pd
    >>> study = {
    ...     "member": {"width": "200 mm"},
    ...     "concrete": "M200",
    ...     "steel": {"name": "St5", "strength": "2400 kgf/cm2"},
    ...     "catalogue": {"types": 2},
    ... }
    >>> beams = pd.DataFrame({"span (m)": [4, 4.2, 6], "load (kN/m)": [10, 12, 10]})
    >>> antonov.run(study, schedule=beams).members["type"].tolist()
    ['T1', 'T1', 'T2']
    """
    if not isinstance(jobs, Integral) or jobs < 1:
        raise InputError(Problem("run", None, "jobs", "should be a whole number, 1 or more"))
    if ifc and out is None:
        raise InputError(Problem("run", None, "ifc", "needs a folder to write into; give `out`"))
    report = cancellable(progress)
    inputs = read_inputs(with_schedule(document_of(study, "study"), schedule))
    if out is not None:
        check_writing(Path(out), inputs, bool(ifc))
    with _explained("run", executor), Pool(jobs, executor=executor) as pool:
        result = solve(inputs, report, pool)
        if out is not None:
            report("Writing", 0, 1)
            result.write(out, ifc=bool(ifc))
    return unless_refused(result)


def design(study: Source, **members: Any) -> pd.DataFrame:
    """Each member's own least-cost section, with no catalogue and no analyses.

    Args:
        study: a study's path or mapping, with no ``demand``.
        **members: the columns of a schedule, each one value or a list; lists are paired element
            by element. Bare numbers are ``span`` or ``length`` in m; ``load``, ``live``, ``dead``
            and ``side_load`` in kN/m; ``N``, ``Vx``, ``Vy`` and ``shear`` in kN; ``sagging``,
            ``hogging``, ``Mx``, ``My`` and ``torsion`` in kN·m; and ``max_depth`` in mm.

    Returns:
        A row for each member, with the columns of ``catalogue.csv``. Its ``attrs["not_checked"]``
        lists the checks that were not made. Doubtful input gives a Python warning.

    >>> import antonov
    >>> study = {
    ...     "code": "en1992",
    ...     "member": {"width": "250 mm", "depth": ["400 mm", "500 mm"]},
    ...     "concrete": {"name": "C30/37", "price": 120},
    ...     "steel": {"name": "B500B", "price": 1.2},
    ... }
    >>> table = antonov.design(study, span=["5 m", "7 m"], live="20 kN/m")
    >>> table["depth_mm"].tolist()
    [400.0, 500.0]
    """
    try:
        inputs = read_study(with_members(document_of(study, "study"), members))
    except InputError as error:
        raise InputError(*map(_as_argument, error.problems)) from None
    table = designs_table(inputs.problem)
    outside = table[table["outside_scope"] != ""]
    _warn([*inputs.warnings, *(outside["type"] + ": " + outside["outside_scope"])])
    table.attrs["not_checked"] = inputs.problem.not_checked
    return table


def search(
    study: Source,
    out: str | PathLike[str] | None = None,
    schedule: pd.DataFrame | None = None,
    progress: Callback | None = None,
    *,
    trials: int = 60,
    seed: int | None = None,
    workers: int = 1,
    storage: str | None = None,
    name: str | None = None,
    executor: Executor | None = None,
) -> SearchResult:
    """Search size steps, concrete grades and more for a Pareto front, as ``antonov search`` does.

    Args:
        study, schedule, progress: as for ``run``.
        out: a folder for the results and the trials' database, from which a later call goes on.
            Without it, nothing is kept.
        trials: how many in all, earlier ones included.
        seed: of the sampler. Default: the search's last one, or 0.
        workers: trials solved at once, each in a process.
        storage: the URL of a PostgreSQL database that machines share.
        name: of the search in that storage.
        executor: as for ``run``, in place of ``workers``. It gets eight trials at once.

    Returns:
        ``.pareto`` and ``.trials``, with the columns of those CSV files, and the ``.answer``.

    >>> import antonov
    >>> study = {
    ...     "member": {"width": "200 mm"},
    ...     "concrete": "M200",
    ...     "steel": {"name": "St5", "strength": "2400 kgf/cm2"},
    ...     "demand": {"span": [3, 4.5, 6], "load": "10 kN/m"},
    ...     "search": {"space": {"types": [1, 2, 3]}},
    ... }
    >>> antonov.search(study, trials=3).pareto["types"].tolist()
    [1, 2, 3]
    """
    from studies.search.running import SearchOptions, run_search  # Optuna is slow to import

    for key, value, least in (("trials", trials, 1), ("workers", workers, 1), ("seed", seed, 0)):
        if not (
            (pd.api.types.is_integer(value) and value >= least) or (key, value) == ("seed", None)
        ):
            message = f"{value!r} should be a whole number, from {least} up"
            raise InputError(Problem("search", None, key, message))
    seed = None if seed is None else int(seed)  # the database takes no numpy integer
    document = with_schedule(document_of(study, "study"), schedule)
    with _explained("search", executor), ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory()) if out is None else out)
        options = SearchOptions(folder, int(trials), seed, int(workers), storage, name)
        options = replace(options, executor=executor)
        result = run_search(document, options, cancellable(progress), _warn)
    return replace(result, report=None) if out is None else result


@contextmanager
def _explained(function: str, executor: Executor | None) -> Iterator[None]:
    """A fault of the workers is one of the argument ``executor``."""
    try:
        if not (executor is None or isinstance(executor, Executor)):
            raise WorkerError("should be a concurrent.futures.Executor, as client.get_executor()")
        yield
    except WorkerError as error:
        raise InputError(Problem(function, None, "executor", str(error))) from error


def _as_argument(problem: Problem) -> Problem:
    """The arguments of ``design`` are read as ``demand.columns``, which its caller never wrote."""
    key = problem.key.removeprefix("demand.columns.")
    return problem if key == problem.key else Problem("design", None, key, problem.message)


def _warn(doubts: Iterable[object]) -> None:
    for doubt in doubts:
        warnings.warn(str(doubt), stacklevel=3)
