"""Candidates that are real sections, each at one length unless types are cut.

A member has separate needs, and a type must meet the greatest of each, so it costs more than its
dearest member would alone. These candidates allow for that, and their optimum is a close bound.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from optim.catalogue.binning import Bins, binned
from optim.catalogue.listed.grids import Grid, undominated
from optim.catalogue.location.capacity_costs import CapacityCosts
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.task import Task
from optim.model import Designs, Floats, Ints

_T = TypeVar("_T")
_CANDIDATES = 120_000  # beyond which lengths are merged
_PAIRS = 3_000_000_000  # of candidate and member; the same
_LENGTHS = 250
_PARTS = 4  # into which the outlines are shared out


@dataclass(frozen=True)
class Sections:
    """Candidate j is ``designs[section[j]]``, made ``length[j]`` long."""

    costs: CostMatrix
    designs: Designs
    section: Ints
    length: Floats  # of merged lengths, the greatest
    outline: Ints  # by candidate
    lengths: Bins
    listed: int  # how many sections there were in all


def each_family(
    task: Task, every: bool, work: Callable[..., _T | None], *arguments: Any
) -> list[_T]:
    """What ``work(family, *arguments)`` gives for the designer's families, shared among workers."""
    count = len(task.designer.choices.outlines)
    parts = [range(first, count, _PARTS) for first in range(min(count, _PARTS))]
    if len(task.members) * count < task.budget:
        parts = [range(count)]
    given = [(task, own, every, work, arguments) for own in parts]
    return [
        one
        for own in task.effort.workers.map(_of_outlines, given)
        for one in own
        if one is not None
    ]


def _of_outlines(
    task: Task, outlines: range, every: bool, work: Callable[..., _T], arguments: tuple[Any, ...]
) -> list[_T]:
    designer = task.designer.given(task.designer.choices.only(outlines))
    families = designer.section_families(task.members, every)
    return [work(replace(f, outline=outlines[f.outline]), *arguments) for f in families]


def undominated_sections(task: Task) -> Sections | None:
    """Those that some set of members could need; None if the designer lists none."""
    if not (grids := each_family(task, False, Grid.of)):
        return None
    kept = list(undominated(grids, task.factory.per_mould > 0))
    designs = Designs.joined([grid.designs.take(own) for grid, own in kept])
    family = np.repeat(np.arange(len(kept)), [own.size for _, own in kept])
    most = min(_CANDIDATES, _PAIRS // len(task.members)) // len(designs)
    spans = np.ones(len(task.members)) if task.cut else task.members.worst(task.members.span)
    lengths = binned(spans, min(max(most, 1), _LENGTHS), task.metres)
    costs, section, length = at_lengths(
        task,
        lengths,
        [grid.needs for grid, _ in kept],
        [grid.price(grid.needs) * (1 - 1e-12) for grid, _ in kept],
        family,
        np.hstack([grid.capacities[:, own] for grid, own in kept]),
        designs.price,
    )
    outline = np.array([grid.outline for grid, _ in kept])[family[section]]
    listed = sum(grid.listed for grid in grids)
    return Sections(costs, designs, section, length, outline, lengths, listed)


def at_lengths(
    task: Task,
    lengths: Bins,
    needs: Sequence[Floats | Ints],
    least: Sequence[Floats],
    family: Ints,
    capacities: Floats | Ints,
    prices: Floats,
) -> tuple[CapacityCosts, Ints, Floats]:
    """The costs of each section at each length, which is one more need; and which those are."""
    section, length = np.indices((prices.size, len(lengths))).reshape(2, -1)
    prices = prices[section] * lengths.low[length]
    order = np.lexsort((prices, family[section]))
    section, length = section[order], length[order]
    capacities = capacities[:, section]
    if len(lengths) > 1:
        needs = [np.vstack([own, lengths.of.astype(own.dtype)]) for own in needs]
        capacities = np.vstack([capacities, length.astype(capacities.dtype)])
    tables: tuple[Floats, Floats] = np.array(needs), np.array(least) * lengths.low[lengths.of]
    weight = task.metres if task.cut else task.pieces
    costs = CapacityCosts(*tables, family[section], capacities, prices[order], weight)
    return costs, section, lengths.high[length]
