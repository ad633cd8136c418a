"""The members that no existing type carries: why not, and the sheets on which they fail."""

from functools import reduce

import numpy as np

from optim.model import Demand, Ints
from studies.inputs.problem import CatalogueProblem
from studies.results.sheets import ListedTypes
from studies.solving.messages import NAMED, describe, ids_of, nearest_type, why_no_type


def reasons(problem: CatalogueProblem, members: Ints) -> list[str]:
    """For the first few of these distinct members, what stops the type that comes nearest."""
    return [
        f"{ids_of(problem, k)} ({describe(problem, problem.schedule.members, k)}): "
        f"{why_no_type(problem, k)}."
        for k in members[:NAMED].tolist()
    ]


def failing_types(problem: CatalogueProblem, members: Ints) -> ListedTypes | None:
    """For the same members, the nearest type with that member's cases, as a sheet takes them."""
    existing, named = problem.form.existing, members[:NAMED].tolist()
    if existing is None or not named:
        return None
    places, cases = zip(*(nearest_type(problem, k) for k in named), strict=True)
    every = reduce(Demand.joined, cases)
    names = [
        f"{existing.names[place]}, which does not carry {ids_of(problem, k)}"
        for place, k in zip(places, named, strict=True)
    ]
    designs, lengths = existing.designs.take(np.array(places)), every.worst(every.span)
    return ListedTypes(
        problem.designer, names, designs, every, lengths, False, problem.units, problem.not_checked
    )
