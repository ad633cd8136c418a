"""Designing a type for each group of members, which passes every check for each of them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

import numpy as np

from optim.catalogue.load_cases import heaviest_cases
from optim.catalogue.location.cost_matrix import DenseCosts
from optim.catalogue.location.solver import solve
from optim.catalogue.outlines import with_outlines
from optim.catalogue.products import merged
from optim.catalogue.task import Catalogue, Task, has_loads
from optim.model import PASSES, Demand, Designs, Floats, Ints

Plan = tuple[Demand, Ints]
"""What each type is to be designed for, and each member's type."""

_SHARED_DEPTHS = 300


def design_catalogue(task: Task, group: Ints) -> Catalogue:
    """Design a type for each group, then move members to cheaper types while that saves."""
    best = design_groups(task, [group])[0]
    for _ in range(4 if task.effort.thorough else 0):
        if np.isinf(best.total):
            break
        paid = task.paid_length(best.types, best.type_of) * best.designs.price[best.type_of]
        costs = serving_costs(task, best.types, best.designs, below=paid * (1 - 1e-12))
        moves = np.isfinite(costs).any(axis=0)
        if not moves.any():
            break
        moved = design_groups(task, [np.where(moves, costs.argmin(axis=0), best.type_of)])[0]
        if moved.total >= best.total:
            break
        best = moved
    return best


def serving_costs(
    task: Task, types: Demand, designs: Designs, below: Floats | None = None
) -> Floats:
    """One piece's price, by (type, member); inf where it does not serve, or is not ``below``."""
    members = task.members
    span, length = members.worst(members.span), types.worst(types.span)
    costs = designs.price[:, None] * (task.length if task.cut else length[:, None] + 0 * span)
    fits = np.isfinite(costs) if below is None else costs < below
    if not task.cut:
        fits &= span <= length[:, None] * PASSES
    kind, member = np.nonzero(fits)
    for part in np.array_split(np.arange(kind.size), kind.size // 50_000 + 1) if kind.size else ():
        pair = designs.take(kind[part]), members.take(member[part])
        used = task.utilisation(*pair, length[kind[part]])
        fits[kind[part], member[part]] = used <= PASSES
    return np.where(fits, costs, np.inf)


def design_types(task: Task, plans: Sequence[Plan], share: bool = False) -> list[Catalogue]:
    """Design each plan's types; where one fails a member, again with its members as cases."""
    made = []
    if not task.designer.monotone:
        plans = [(with_members(task, *plan, np.arange(plan[1].size)), plan[1]) for plan in plans]
    for (types, type_of), designs in zip(plans, _design(task, plans, share), strict=True):
        failing = np.zeros(type_of.size, dtype=bool)
        if (k := np.flatnonzero(designs.feasible[type_of])).size:
            own, length = type_of[k], types.worst(types.span)
            used = task.utilisation(designs.take(own), task.members.take(k), length[own])
            failing[k] = used > PASSES
        if failing.any():
            added = np.flatnonzero(np.isin(type_of, type_of[failing]))
            types = with_members(task, types, type_of, added)
            designs = _design(task, [(types, type_of)], share)[0]
        made.append(task.catalogue(types, designs, type_of))
    return made


def with_members(task: Task, types: Demand, type_of: Ints, members: Ints) -> Demand:
    """The types, with the load cases that these of the task's members bring to them."""
    own = type_of[members]
    cases = task.as_made(task.members.take(members), types.worst(types.span)[own])
    return types.joined(cases).grouped(np.concatenate([np.arange(len(types)), own]))


def design_groups(task: Task, groupings: Sequence[Ints]) -> list[Catalogue]:
    """A catalogue for each way of grouping the members. Many at once cost little more than one."""
    groups = (np.unique(group, return_inverse=True)[1] for group in groupings)
    made = design_types(task, [_plan(task, group) for group in groups], task.factory.per_mould > 0)
    return [merged(task, catalogue) for catalogue in made]


def design_apart(task: Task, group: Ints) -> Catalogue:
    """The best section for each group 0, 1, …, even where two come out equal."""
    return design_types(task, [_plan(task, group)])[0]


def with_sections(task: Task, designs: Designs, section: Ints) -> Catalogue:
    """The catalogue in which each member has its section of these; of total inf if one fails."""
    used, group = np.unique(section, return_inverse=True)
    made = task.catalogue(_plan(task, group)[0], designs.take(used), group)
    passes = task.utilisation(designs.take(section), task.members, made.length[group]) <= PASSES
    return merged(task, made) if passes.all() else replace(made, total=np.inf)


def with_cases(task: Task, member: Ints, kind: Ints) -> Demand:
    """The load cases of types 0, 1, …, from pairs of a member and a cut type that it is made in."""
    return task.members.take(member).grouped(kind)


def _plan(task: Task, group: Ints) -> Plan:
    """Each group's load cases, at the length at which it is made."""
    members = task.members
    if not task.cut and has_loads(members):
        return heaviest_cases(members, group), group
    length = np.zeros(group.max() + 1)
    np.maximum.at(length, group, members.worst(members.span))
    return task.as_made(members, length[group]).grouped(group), group


def _design(task: Task, plans: Sequence[Plan], share: bool) -> list[Designs]:
    """Design each plan's types; if ``share``, in the outlines of least cost with their moulds."""
    designer = task.designer
    every = reduce(Demand.joined, (designer.decisive(types) for types, _ in plans))
    ends = np.cumsum([len(types) for types, _ in plans])
    places = np.split(np.arange(len(every)), ends[:-1])
    one, same = every.distinct()  # plans of neighbouring sizes share most of their types
    unlike = every.take(one)
    designs = task.remembered.design(designer, unlike).take(same)
    whole = [k for k, own in enumerate(places) if own.size > 1 and designs.feasible[own].all()]
    if share and whole:
        if designer.choices.depth_range:
            own = np.unique(designs.depth[designs.feasible])
            own = own if own.size <= _SHARED_DEPTHS else own[[0, -1]]
            depths = np.union1d(np.linspace(own.min(), own.max(), _SHARED_DEPTHS), own)
            widths = np.unique([b for b, _ in designer.choices.outlines])
            designer = with_outlines(designer, np.array([(b, h) for b in widths for h in depths]))
        # An outline is of no use to a type if a mould of its own would cost less.
        metres, ceiling = (
            np.concatenate([_metres(task, plan) for plan in plans]),
            np.zeros(one.size),
        )
        np.maximum.at(ceiling, same, (designs.price + task.factory.per_mould / metres) * (1 + 1e-9))
        prices = designer.prices_below(unlike, ceiling).min(axis=1)[same]
        whole = [k for k in whole if np.isfinite(prices[places[k]]).any(axis=1).all()]
    if share and whole:
        outline_of = np.concatenate([_moulds(task, plans[k], prices[places[k]]) for k in whole])
        sharing = np.concatenate([places[k] for k in whole])
        sizes = np.column_stack([designs.width, designs.depth])[sharing]
        moved = (np.array(designer.choices.outlines)[outline_of] != sizes).any(axis=1)
        moved |= designs.profile is not None  # profiles may share their sizes
        if moved.any():
            source = np.arange(len(every))
            source[sharing[moved]] = len(every) + np.arange(moved.sum())
            shared = designer.design_in(every.take(sharing[moved]), outline_of[moved])
            designs = Designs.joined([designs, shared]).take(source)
    return [designs.take(own) for own in places]


def _metres(task: Task, plan: Plan) -> Floats:
    """How much is made of each type."""
    made = np.bincount(plan[1], task.pieces * task.paid_length(*plan), len(plan[0]))
    return np.maximum(made, 1e-30)


def _moulds(task: Task, plan: Plan, prices: Floats) -> Ints:
    """Each type's outline, where every outline in use costs a mould."""
    costs = prices * _metres(task, plan)[:, None]
    matrix = DenseCosts(costs, np.full(costs.shape[1], task.factory.per_mould))
    chosen = solve(matrix, None, task.effort, pairs=1500).chosen
    return np.asarray(chosen[costs[:, chosen].argmin(axis=1)])
