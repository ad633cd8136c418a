"""The calculation sheets of a catalogue's types, and their drawings for the printed catalogue."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from costdata.units import Units
from optim.model import Demand, Designer, Designs, Floats, Ints
from reports.outcome import TypeDrawing
from reports.page import Block
from reports.sheets import sheet
from studies.inputs.problem import CatalogueProblem
from studies.results import scope
from studies.solving.as_made import as_made
from studies.solving.selection import Solution
from studies.solving.type_cases import checked_cases, type_names
from studies.workers.pool import Job, Pool

MOST_SHEETS, MOST_PAGES = 100, 300
"""A sheet takes about 70 kB of the report, and a page 10 kB of the catalogue."""
_MOST_PARTS = 8


@dataclass(frozen=True)
class ListedTypes:
    """A catalogue's types in their listed order, with the cases that each is checked for."""

    designer: Designer
    names: list[str]
    designs: Designs
    cases: Demand
    lengths: Floats
    fixed: bool  # each is made at that length alone
    units: Units
    unchecked: Sequence[str]

    @classmethod
    def of(cls, problem: CatalogueProblem, solution: Solution) -> "ListedTypes":
        """The types of the study's own catalogue."""
        problem, solution = as_made(problem, solution)
        catalogue, task = solution.catalogue, solution.task
        names, order = type_names(problem, solution, catalogue)
        cases = checked_cases(solution, catalogue).take(order)
        lengths = cases.worst(cases.span) if task.cut else catalogue.length[order]
        listed, designs = [names[index] for index in order], catalogue.designs.take(order)
        return cls(
            task.designer,
            listed,
            designs,
            cases,
            lengths,
            not task.cut,
            problem.units,
            problem.not_checked,
        )

    def sheets(self) -> list[Block]:
        """A calculation sheet for each type."""
        return [self.introduction(), *self._sheets(self._shown(MOST_SHEETS))]

    def failures(self) -> list[Block]:
        """The sheets of types that are listed under members which they do not carry."""
        text = "For a member that no existing type carries, the type that comes nearest is worked."
        return [text, *self._sheets(self._shown(MOST_SHEETS))]

    def queued_sheets(self, pool: Pool) -> "QueuedSheets":
        """Queue the types' calculation sheets in the pool."""
        shown = self._shown(MOST_SHEETS)
        parts = np.array_split(shown, min(shown.size // 2 + 1, _MOST_PARTS))
        jobs = [pool.submit(self._sheets, part) for part in parts]
        return QueuedSheets(self, pool, jobs)

    def introduction(self) -> str:
        """The text above the sheets."""
        text = (
            "Each type has its drawing and its checks. Each check is worked for the case that "
            "uses it most. A symbol keeps the value last given for it."
        )
        if len(self.names) > MOST_SHEETS:
            text += f" The first {MOST_SHEETS} of {len(self.names):,} types are shown."
        return text

    def _sheets(self, types: Ints) -> list[Block]:
        blocks: list[Block] = []
        for index, title, design in self._titled(types):
            cases = self.cases.take(np.array([index]))
            if any(scope.marks(self.designer.checks(design, cases), cases)):
                title += ": outside the scope of its checks"
            blocks.append(
                sheet(title, self.designer, design, cases, self.units, not index, self.unchecked)
            )
        return blocks

    def _shown(self, most: int) -> Ints:
        return np.arange(min(len(self.names), most))

    def drawings(self, named: Iterable[str] | None = None) -> list[TypeDrawing]:
        """What the printed catalogue needs of each type, or of those named, beyond the tables."""
        shown = self._shown(MOST_PAGES)
        shown = shown if named is None else np.flatnonzero(np.isin(self.names, list(named)))
        return [
            TypeDrawing(
                self.names[index],
                title,
                self.designer.section_name(design, 0, self.units),
                self.designer.drawing(design, 0),
                float(self.lengths[index]),
                float(np.ravel(amounts.concrete)[0]),
                float(np.ravel(amounts.steel)[0]),
                float(np.ravel(amounts.strand)[0]),
                float(design.mass[0]),
            )
            for index, title, design in self._titled(shown)
            for amounts in [self.designer.quantities(design)]
        ]

    def _titled(self, types: Ints) -> Iterator[tuple[int, str, Designs]]:
        materials = self.designer.choices.materials.items()
        for index in types.tolist():
            name, design = self.names[index], self.designs.take(np.array([index]))
            parts = [self.designer.section_name(design, 0, self.units)]
            parts += [grades[vars(design)[key][0]].name for key, grades in materials]
            parts += [f"{self.units.show(self.lengths[index], 'span')} long"] * self.fixed
            yield index, f"{name}: {', '.join(parts)}", design


@dataclass(frozen=True)
class QueuedSheets:
    """Short jobs, which processes take up whenever no analysis waits for them."""

    types: ListedTypes
    pool: Pool
    jobs: list[Job[list[Block]]]
    failing: ListedTypes | None = None  # in an audit: types, each under a member that it fails

    def blocks(self) -> list[Block]:
        """Wait for the sheets."""
        done = (one for job in self.jobs for one in self.pool.result(job))
        failures = self.failing.failures() if self.failing else []
        return [self.types.introduction(), *done, *failures]
