"""A producer's present types, set against the schedule and against the best of their number."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from optim.catalogue.bounds import exceeds
from optim.catalogue.candidates import QUICK_SIZE, CandidateGenerator
from optim.catalogue.forms.free_types import best_types
from optim.catalogue.grouping import design_apart, serving_costs
from optim.catalogue.neighbours import promising
from optim.catalogue.production.producer import Producer
from optim.catalogue.task import Catalogue, Task
from optim.model import PASSES, Bools, Demand, Designs, Floats, InfeasibleError, Ints


@dataclass(frozen=True)
class Audit:
    """Savings are in the objective, for the members that the present types serve."""

    served: Ints  # members
    today: Catalogue  # of those members, with the types in use
    in_use: Ints  # the place of each of those types in the producer's list
    best: Catalogue  # of the same members, with at most as many types
    addition: Catalogue | None  # one new type, with the members that would move to it
    addition_saving: float
    addition_rescues: int  # members that it carries and no present type does
    drop: int | None  # the place of the type whose loss costs least
    drop_saving: float
    beyond: Ints  # the places of types that beat the bound, with sizes or bars not in the study
    matched: bool  # whether the study's own sizes and bars can serve those members at all


def audit(
    task: Task,
    types: Demand,
    designs: Designs,
    offered: Bools,
    producer_of: Callable[[Task], Producer],
) -> Audit | None:
    """Give each member its cheapest present type, then look for what would do better.

    ``types`` holds each one's length and rated load. With fixed lengths, it serves no more.
    ``offered`` says which members some section on offer carries. None if no member is served.
    """
    costs, members = serving_costs(task, types, designs), task.members
    if not task.cut:
        costs[members.worst(members.load) > types.load[:, None] * PASSES] = np.inf
    served = np.flatnonzero(np.isfinite(costs).any(axis=0))
    if not served.size:
        return None
    producer = producer_of(part := task.only(served))
    today, in_use = producer.among(types, designs, costs[:, served])
    best, bound = today, np.inf
    if offered[served].all():
        with suppress(InfeasibleError):
            best = producer.best(lambda own: best_types(own, len(designs)), len(designs))
            bound = best.bound
    cheapest = np.unique(type_of := costs[:, served].argmin(axis=0))
    beyond = (
        cheapest[_beyond_choices(part, part.catalogue(types, designs, type_of))]
        if exceeds(bound, today.total)
        else in_use[:0]
    )
    beyond = (
        in_use if not beyond.size and (best is today or exceeds(bound, today.total)) else beyond
    )
    if beyond.size:
        # That bound holds for the study's own sizes and bars. This one admits the present types.
        own = part.designer.design(part.members).price * part.metres
        bound = float(np.minimum(own, costs[:, served].min(axis=0) * part.pieces).sum())
        bound += part.factory.least(float(part.pieces.sum()))
    today, matched = today.proven(bound), best is not today
    savings = {}
    for place in range(len(designs)):
        rest = np.where(np.arange(len(designs))[:, None] == place, np.inf, costs)
        if np.isfinite(rest[:, served]).any(axis=0).all():
            savings[place] = today.total - producer.among(types, designs, rest[:, served])[0].total
    drop = max(savings, key=lambda place: (savings[place], place not in in_use), default=None)
    return Audit(
        served,
        today,
        in_use,
        best if best.total < today.total else today,
        *_addition(task, producer, types, designs, costs, today.total, np.flatnonzero(offered)),
        drop,
        0.0 if drop is None else savings[drop],
        beyond,
        matched,
    )


def _beyond_choices(task: Task, today: Catalogue) -> Bools:
    """Which present types the study's own outlines and bars cannot match for their members."""
    choices, designs = task.designer.choices, today.designs
    plain = replace(task, factory=replace(task.factory, per_mould=0.0))
    beyond = design_apart(plain, today.type_of).designs.price > designs.price * PASSES
    if task.factory.per_mould:  # an unlisted outline may save by sharing its mould
        width, depth = np.array(choices.outlines).T[:, :, None]
        above = designs.depth - depth
        listed = (above > -1e-9) & (above < choices.depth_range + 1e-9)
        if designs.profile is not None:
            listed &= np.array(choices.profiles)[:, None] == designs.profile
        beyond |= ~(listed & np.isclose(width, designs.width)).any(axis=0)
    return np.asarray(beyond)


def _addition(
    task: Task,
    producer: Producer,
    types: Demand,
    designs: Designs,
    costs: Floats,
    total: float,
    offered: Ints,
) -> tuple[Catalogue | None, float, int]:
    """The new type that carries most of the unserved members, and then saves most."""
    if not offered.size:
        return None, 0.0, 0
    matrix = CandidateGenerator(task.only(offered)).make(QUICK_SIZE * 4).matrix()
    paid = costs.min(axis=0) * task.pieces
    served = np.isfinite(paid)
    ceiling = np.where(served, paid, 2 * matrix.dearest.sum())
    plain = replace(task, factory=replace(task.factory, per_mould=0.0))
    found = []
    for movers in (offered[own] for own in promising(matrix, ceiling[offered])):
        if np.isfinite((new := design_apart(plain.only(movers), 0 * movers)).total):
            more = np.vstack([costs, serving_costs(task, new.types, new.designs)])
            both = types.joined(new.types), Designs.joined([designs, new.designs])
            after = producer.among(*both, more[:, served])[0]
            found.append((new, total - after.total, int(np.isfinite(more[-1, ~served]).sum())))
    return max(found, key=lambda one: (one[2], one[1]), default=(None, 0.0, 0))
