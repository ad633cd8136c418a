"""The penalty of rounding spans and loads up to multiples of a step."""

from dataclasses import dataclass, replace
from math import prod
from typing import Protocol, runtime_checkable

import numpy as np

from optim.catalogue.forms.rounding import GradeRule
from optim.catalogue.grouping import with_members
from optim.catalogue.task import Task, has_loads
from optim.model import Demand, Designs, Floats, Ints

_MEMBERS = 5_000


@runtime_checkable
class Estimator(Protocol):
    """A designer with a formula for the cost of rounding up."""

    def estimate(
        self, designs: Designs, demand: Demand, span: Floats, load: Floats, whole: bool
    ) -> Floats:
        """Each member's extra cost, as a fraction, when its span and load rise by these factors."""


@dataclass(frozen=True)
class Spacing:
    """Penalties by (span step, load step). Each axis starts with a step of 0: no rounding."""

    span_steps: Floats
    load_steps: Floats
    span_grades: Ints
    load_grades: Ints
    penalty: Floats  # inf where some grade cannot be made
    estimate: Floats | None
    sample: int | None  # how many members stood for the demand, if not all


def spacing_penalties(
    task: Task, ideal: Designs, span_steps: Floats, load_steps: Floats
) -> Spacing:
    """Design every grid of these steps."""
    steps = [np.append(0.0, span_steps), np.append(0.0, load_steps)]
    # Unless the designer is monotone, every member is checked in every grid.
    each = 2 * sum(map(len, steps)) if task.designer.monotone else prod(map(len, steps))
    most = int(np.clip(task.budget // each, 100, _MEMBERS))
    grades = [
        np.array([np.unique(GradeRule(step=step).round_up(values)).size for step in axis])
        for axis, values in zip(steps, (task.members.span, task.members.load), strict=True)
    ]
    sample = None
    if len(task.members) > most:
        marks = (np.arange(most) + 0.5) / most * task.pieces.sum()
        drawn, times = np.unique(np.searchsorted(task.pieces.cumsum(), marks), return_counts=True)
        task, ideal = replace(task.only(drawn), pieces=times * 1.0), ideal.take(drawn)
        sample = drawn.size
    members = task.members
    spans = [GradeRule(step=step).round_up(members.span) for step in steps[0]]
    loads = [GradeRule(step=step).round_up(members.load) for step in steps[1]]
    own = task.metres * ideal.price
    tiled = members.take(np.tile(np.arange(len(members)), len(spans) * len(loads)))
    span, load = np.broadcast_arrays(np.array(spans)[:, None], np.array(loads))
    every = replace(tiled, span=span.ravel(), load=load.ravel())
    one, place = every.distinct()
    cells = every.take(one)
    if not task.designer.monotone:  # a cell of each grid must pass for its lighter members too
        grid = np.arange(len(every)) // len(members)
        _, one, place = np.unique(grid * one.size + place, True, True)
        served = replace(task, members=tiled)
        cells = with_members(served, every.take(one), place, np.arange(place.size))
    price = task.designer.design(cells).price[place].reshape(len(spans), len(loads), -1)
    metres = [task.metres if task.cut else task.pieces * members.worst(span) for span in spans]
    penalty = (price * np.array(metres)[:, None]).sum(axis=2) / own.sum() - 1
    penalty[np.abs(penalty) < 1e-12] = 0.0
    estimate = None
    if isinstance(task.designer, Estimator) and has_loads(members):
        factors = np.array(spans)[:, None] / members.span, np.array(loads) / members.load
        estimate = task.designer.estimate(ideal, members, *factors, not task.cut) @ own / own.sum()
    return Spacing(steps[0], steps[1], grades[0], grades[1], penalty, estimate, sample)
