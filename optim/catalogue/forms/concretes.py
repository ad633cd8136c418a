"""At most K concrete grades, around any other form of catalogue."""

from collections.abc import Callable
from dataclasses import replace
from itertools import combinations

import numpy as np

from optim.catalogue.bounds import NotFoundError
from optim.catalogue.task import Catalogue, Task
from optim.model import Demand, Designs, Floats, InfeasibleError, Ints
from optim.model.searching import Searcher

Chooser = Callable[[Task, float], Catalogue]
"""Finds a task's catalogue; it may stop once it has shown that none beats the given total."""

_SUBSETS_SOLVED = 40


def with_concretes(task: Task, subset: Ints) -> Task:
    """The task with only these concretes."""
    choices = task.designer.choices
    fewer = replace(choices, concretes=tuple(choices.concretes[c] for c in subset))
    return replace(task, designer=task.designer.given(fewer))


def renumbered(catalogue: Catalogue, subset: Ints) -> Catalogue:
    """A catalogue found ``with_concretes``, with its concretes numbered as in the whole list."""
    designs = replace(catalogue.designs, concrete=subset[catalogue.designs.concrete])
    return replace(catalogue, designs=designs)


def concrete_designs(
    designer: Searcher, members: Demand, best: Designs | None = None
) -> list[Designs]:
    """The members' own best sections in each concrete alone. ``best`` are those in any."""
    found = []
    for k, concrete in enumerate(designer.choices.concretes):
        alone = designer.given(replace(designer.choices, concretes=(concrete,)))
        if best is None or not (known := best.feasible & (best.concrete == k)).any():
            found.append(alone.design(members))
            continue
        parts, others = [replace(best, concrete=0 * best.concrete)], np.flatnonzero(~known)
        parts += [alone.design(members.take(others))] if others.size else []
        source = np.where(known, np.arange(known.size), known.size + np.cumsum(~known) - 1)
        found.append(Designs.joined(parts).take(source))
    return found


def ranked_subsets(costs: Floats, size: int) -> list[tuple[float, Ints]]:
    """Every set of ``size`` concretes, with what the members cost in it, cheapest first."""
    subsets = np.array(list(combinations(range(len(costs)), size)))
    totals = np.array([costs[subset].min(axis=0).sum() for subset in subsets])
    return [(float(totals[k]), subsets[k]) for k in np.argsort(totals, kind="stable")]


def best_concretes(
    task: Task, limit: int, choose: Chooser, alone: Callable[[], list[Designs]], nested: bool
) -> Catalogue:
    """Try sets of concretes, until their members' own least cost rules the rest out.

    ``alone`` gives the task's ``concrete_designs``, and is called only if the limit binds. With
    ``nested``, the form's bound in all the concretes holds for its catalogues in fewer.
    """
    fixed = task.factory.least(float(task.pieces.sum()))
    free = choose(task, np.inf)
    if np.unique(free.designs.concrete).size <= limit:
        return free
    best: Catalogue | None = None
    bound = np.inf
    ranked = ranked_subsets(np.array([each.price for each in alone()]) * task.metres, limit)
    for tried, (ideal, subset) in enumerate(ranked):
        total = best.total if best else np.inf
        if ideal + fixed >= total or np.isinf(ideal):
            break
        if best and (tried >= _SUBSETS_SOLVED or task.effort.clock.is_up()):
            bound = min(bound, ideal + fixed)
            break
        try:
            found = renumbered(choose(with_concretes(task, subset), total), subset)
        except InfeasibleError as error:
            bound = min(bound, ideal + fixed) if isinstance(error, NotFoundError) else bound
        else:
            bound = min(bound, max(found.bound, ideal + fixed))
            best = found if found.total < total else best
    if best is None:
        raise InfeasibleError(
            f"No {limit} of the concretes can carry every member; raise `catalogue.concretes`."
        )
    return best.proven(max(bound, free.bound) if nested else bound)
