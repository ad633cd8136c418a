"""A study's way through the stages: from its inputs to its one frozen result."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from os import PathLike
from pathlib import Path

from reports.answer import opening
from reports.outcome import Outcome
from studies.analyses import load_table, practice, sensitivity, whole
from studies.analyses.plan import Plan
from studies.analyses.repricing import prices_of
from studies.inputs.building import BuildingInputs, read_inputs
from studies.inputs.problem import CatalogueProblem
from studies.inputs.scenarios import with_factor
from studies.inputs.study_inputs import StudyInputs
from studies.progress import Progress, silent
from studies.results.building import building_outcome
from studies.results.existing_types import existing_outcome, unserved_outcome
from studies.results.ifc_copy import SourceModel
from studies.results.outcome import outcome_of, study_outcome
from studies.results.result import Result, unless_refused
from studies.results.sheets import ListedTypes
from studies.results.summary import summarise
from studies.schema.comparisons import BASE
from studies.schema.parts import WHOLE
from studies.solving.selection import NoneServedError, Solution, select_or_mark
from studies.solving.stock import Solved, best_stock
from studies.workers.pool import Pool


def run(study: str | PathLike[str], out: str | PathLike[str] | None = None) -> Result:
    """Run a study file; with ``out``, also write the result files into that folder.

    Raises ``InputError`` for a bad file, and ``InfeasibleError`` if nothing can carry a member.
    """
    result = solve(read_inputs(Path(study)))
    if out is not None:
        result.write(out)
    return unless_refused(result)


def solve(
    inputs: StudyInputs | BuildingInputs,
    progress: Progress = silent,
    pool: Pool | None = None,
    on_answer: Callable[[list[str]], None] | None = None,
) -> Result:
    """Select the catalogue, then finish every analysis around it.

    ``on_answer`` gets the answer's first sentences as soon as a single catalogue is chosen.
    """
    files, pool = tuple(file.resolve() for file in inputs.files), pool or Pool()
    model = SourceModel.of(inputs)
    if isinstance(inputs, BuildingInputs):
        return Result(_building(inputs, progress, pool), files, pool, _model=model)
    if inputs.study.tables_only:
        progress("Load tables", 0, 1)
        return Result(existing_outcome(inputs), files)
    run = _Run(inputs, progress, pool)
    try:
        problem, solution = run.select(inputs.problem)
    except NoneServedError as error:
        return Result(unserved_outcome(inputs), files, _refusal=str(error), _model=model)
    if on_answer:
        inputs = replace(inputs, problem=problem)
        on_answer(opening(outcome_of(inputs, summarise(inputs, solution), {})))
    return Result(run.finish(problem, solution)[1], files, pool, _model=model)


class _Run:
    """One study's stages. Its analyses wait in the pool from the moment that they can begin."""

    def __init__(self, inputs: StudyInputs, progress: Progress, pool: Pool) -> None:
        self._inputs, self._progress, self._pool = inputs, progress, pool
        self._plan: Plan | None = None

    def select(self, problem: CatalogueProblem, final: bool = True) -> Solved:
        """Choose the catalogue. Unless that choice is ``final``, no analysis begins yet."""
        self._pool.on_wait = partial(self._progress, "Choosing the catalogue", 0, 1)
        on_sized = self._queue if final else None
        return select_or_mark(problem, True, self._progress, self._pool, on_sized)

    def _queue(self, problem: CatalogueProblem, solution: Solution) -> None:
        if self._plan:  # its problem had no catalogue, and is tried again with marks
            self._plan.abandon()
        self._plan = Plan(self._pool, self._inputs.scenarios, problem, solution)

    def begin(self, problem: CatalogueProblem, solution: Solution) -> None:
        """Queue the analyses, unless they wait already. They vary what is on offer."""
        if not self._plan and (not solution.audit or solution.audit.matched):
            self._queue(problem, solution)

    def finish(
        self, problem: CatalogueProblem, solution: Solution, prices: Sequence[str] = ()
    ) -> tuple[Solution, Outcome]:
        """The solution, which the curve may have bettered, and its outcome."""
        inputs, pool, progress = replace(self._inputs, problem=problem), self._pool, self._progress
        self.begin(problem, solution)
        study, chosen = inputs.study, solution.catalogue
        sheets = ListedTypes.of(problem, solution).queued_sheets(pool)
        if not self._plan:
            found = load_table.analyse(problem, solution, progress)
            return solution, study_outcome(inputs, solution, found, sheets)
        factors = dict(study.factors), partial(with_factor, inputs)
        further = [
            partial(practice.breaches, "practice" not in study.detailing.model_fields_set),
            partial(sensitivity.analyse, study.sensitivity, *factors, pool, prices),
        ]
        solution, found = self._plan.finish(solution, further, progress)
        if solution.catalogue is not chosen:
            pool.drop(sheets.jobs)
            sheets = ListedTypes.of(problem, solution).queued_sheets(pool)
        progress("Tabulating", 0, 1)
        return solution, study_outcome(inputs, solution, found, sheets)


def _building(inputs: BuildingInputs, progress: Progress, pool: Pool) -> Outcome:
    """Each part's analyses go to the workers while the next part's catalogue is chosen."""
    runs = {name: _Run(part, progress, pool) for name, part in inputs.parts.items()}
    jobs = {name: pool.submit(whole.solved, one) for name, one in inputs.scenarios.items()}
    final = inputs.concretes is None
    stocked = best_stock(inputs.problem, lambda name, problem: runs[name].select(problem, final))
    for name, solved in stocked.parts.items():
        runs[name].begin(*solved)
    prices = [*dict.fromkeys(p for part in inputs.parts.values() for p in prices_of(part.problem))]
    outcomes, parts = {}, {}
    for name, (problem, solution) in stocked.parts.items():
        solution, outcomes[name] = runs[name].finish(problem, solution, prices)
        parts[name] = problem, solution
    stocked = replace(stocked, parts=parts)
    rows = {BASE: whole.scenario_rows(stocked)} if jobs else {}
    for done, (name, job) in enumerate(jobs.items()):
        progress("Scenarios", done, len(jobs))
        rows[name] = pool.result(job)
    changes = {name: scenario.changes for name, scenario in inputs.scenarios.items()}
    tables = whole.scenario_tables(changes, rows) if rows else {}
    for name in outcomes.keys() & tables.keys():
        outcomes[name].tables["scenarios"] = tables[name]
    asked = next(iter(inputs.parts.values())).study.sensitivity
    found = whole.analyse(stocked, {name: own.tables for name, own in outcomes.items()}, asked)
    found.tables.update({"scenarios": tables[WHOLE]} if tables else {})
    return building_outcome(inputs, outcomes, found)
