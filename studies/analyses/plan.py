"""The order of a run's analyses. Those that need no catalogue are queued before it is chosen."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from optim.catalogue.candidates import QUICK_SIZE
from studies.analyses import (
    depths,
    functional,
    load_table,
    materials,
    mould_curve,
    practice,
    scenarios,
    spacing,
    type_curve,
)
from studies.analyses.findings import Analysis, Findings
from studies.inputs.problem import CatalogueProblem, Scenario
from studies.progress import Progress, silent
from studies.solving.selection import Solution
from studies.workers.pool import Pool

_USUAL_TYPES = 12


class Plan:
    """The analyses of one solution, or of its members' own sections until that is known."""

    def __init__(
        self,
        pool: Pool,
        named: Mapping[str, Scenario],
        problem: CatalogueProblem,
        solution: Solution,
    ) -> None:
        self._pool, self._scenarios, self._problem = pool, named, problem
        # The longest work goes first, so that all processes end at about the same time.
        self._rows = {name: pool.submit(scenarios.solved, one) for name, one in named.items()}
        form, self._curve = problem.form, None
        if not form.concretes:
            around = len(solution.catalogue.designs)
            if form.types:
                around = _USUAL_TYPES if form.types == "auto" else min(form.types, around)
            solution.generator.prepare(QUICK_SIZE)
            self._curve = pool.submit(type_curve.traced, solution, around)
        solution = solution.without_candidates()
        self._grades = pool.submit(
            _of_members, problem, solution, spacing.analyse, materials.analyse
        )
        self._others = pool.submit(_of_members, problem, solution, depths.analyse, practice.cost)

    def abandon(self) -> None:
        """Take the analyses that no worker has begun out of the queue."""
        curve = [self._curve] if self._curve else []
        self._pool.drop([*curve, *self._rows.values(), self._grades, self._others])

    def finish(
        self, solution: Solution, further: Sequence[Analysis], progress: Progress
    ) -> tuple[Solution, Findings]:
        """All findings, with those of ``further`` analyses. The curve may better the catalogue."""
        pool, problem = self._pool, self._problem

        def begin(task: str) -> None:
            pool.on_wait = solution.task.effort.clock.on_check = partial(progress, task, 0, 1)
            pool.on_wait()

        begin("Cost against types")
        begun = pool.result(self._curve) if self._curve else None
        found = [type_curve.analyse(begun, problem, solution, progress)]
        solution = replace(solution, catalogue=found[0].better or solution.catalogue)
        begin("Analyses")
        own = (mould_curve.analyse, functional.analyse, load_table.analyse)
        moulds, numbers, loads = (analyse(problem, solution, progress) for analyse in own)
        last = [analyse(problem, solution, progress) for analyse in further]
        begin("Grade spacing")
        steps, grades = pool.result(self._grades)
        depth, cages = pool.result(self._others)
        begin("Scenarios" if self._rows else "Analyses")
        rows = scenarios.analyse(
            self._scenarios, lambda name: pool.result(self._rows[name]), problem, solution, progress
        )
        pool.on_wait = solution.task.effort.clock.on_check = lambda: None
        found += [moulds, steps, depth, numbers, grades, loads, cages, rows, *last]
        return solution, Findings(
            {name: table for one in found for name, table in one.tables.items()},
            {name: view for one in found for name, view in one.views.items()},
            {key: value for one in found for key, value in one.summary.items()},
        )


def _of_members(
    problem: CatalogueProblem, solution: Solution, *analyses: Analysis
) -> list[Findings]:
    """Analyses that read only the members and their own best sections."""
    return [analyse(problem, solution, silent) for analyse in analyses]
