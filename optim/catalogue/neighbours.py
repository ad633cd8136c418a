"""A catalogue with one type more, or one fewer. The other types stay as they are."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optim.catalogue.grouping import design_apart, serving_costs, with_sections
from optim.catalogue.location.cost_matrix import CostMatrix
from optim.catalogue.products import merged
from optim.catalogue.task import Catalogue, Task
from optim.model import Demand, Designs, Floats, Ints

_CANDIDATES = 12
_SPLIT_TYPES, _SPLITS = 6, (0.35, 0.7, 1.0)
_PAIRS, _DROPS = 30, 4
_MEMBERS = 150_000  # in all the types that are tried at once


def one_more(
    task: Task, matrix: CostMatrix, catalogue: Catalogue, below: float = np.inf
) -> Catalogue | None:
    """The best found with a further type, which the members that it saves on move to.

    None too if even the best candidate could not bring the total ``below`` that.
    """
    paid = _paid(task, catalogue)
    profits = matrix.gains(paid) - matrix.fixed
    if catalogue.total + task.factory.per_type - profits.max() >= below:
        return None
    groups = promising(matrix, paid, profits)
    groups += _cheaper_parts(matrix.cheapest, paid, catalogue.type_of)
    found = []
    for members, types, designs in _designed(task, groups):
        length = task.only(members).paid_length(types, 0 * members)
        movers = members[task.pieces[members] * length * designs.price < paid[members] * (1 - 1e-9)]
        found.append(_moved(task, catalogue, movers, types, designs))
    return _best(task, found, len(catalogue.designs) + 1)


def one_fewer(task: Task, catalogue: Catalogue, below: float = np.inf) -> Catalogue | None:
    """The best found in which two types have become one, or one's members go to the others.

    Changes that seem too dear to bring the total ``below`` that are not tried.
    """
    type_of, price, factory = catalogue.type_of, catalogue.designs.price, task.factory
    first, second = _near_pairs(np.lexsort((price, catalogue.length * (not task.cut))))
    # The joint type costs at least what the dearer of the two does, at the greater length.
    length = np.maximum(catalogue.length[first], catalogue.length[second])
    pieces, metres = (np.bincount(type_of, own).astype(float) for own in (task.pieces, task.metres))
    both = metres[first] + metres[second] if task.cut else length * (pieces[first] + pieces[second])
    paid, own = np.bincount(type_of, _paid(task, catalogue)), factory.type_cost(pieces)
    extra = both * np.maximum(price[first], price[second]) - paid[first] - paid[second]
    extra += factory.type_cost(pieces[first] + pieces[second]) - own[first] - own[second]
    allowed = below - catalogue.total + factory.per_mould
    pairs = np.argsort(extra, kind="stable")[: min(int((extra < allowed).sum()), _PAIRS)]
    groups = [np.flatnonzero((type_of == first[k]) | (type_of == second[k])) for k in pairs]
    found = [_moved(task, catalogue, *new) for new in _designed(task, groups)]
    joined = _best(task, found, price.size - 1)
    allowed = min(allowed, joined.total - catalogue.total + factory.per_mould if joined else np.inf)
    saved = own - factory.labour * pieces * (not factory.learns)
    others = _dropped(task, catalogue, allowed + saved) + ([joined] if joined else [])
    return min(others, key=lambda other: other.total, default=None)


def _dropped(task: Task, catalogue: Catalogue, allowed: Floats) -> list[Catalogue]:
    """Without one type, for those whose members could move for less than is ``allowed``."""
    type_of, price, paid = catalogue.type_of, catalogue.designs.price, _paid(task, catalogue)
    extra, spans = np.full(paid.size, np.inf), task.members.worst(task.members.span)
    for kind, length in enumerate(catalogue.length):  # a cheaper type would have them already
        more = price[kind] * (task.metres if task.cut else task.pieces * length) - paid
        possible = (type_of != kind) & (more > -1e-9 * paid) & (task.cut | (spans <= length))
        extra = np.where(possible, np.minimum(extra, more), extra)
    spare, found = allowed - np.bincount(type_of, np.minimum(extra, 1e100)), []
    for kind in np.argsort(-spare, kind="stable")[: min(int((spare > 0).sum()), _DROPS)]:
        members = np.flatnonzero(type_of == kind)
        if members.size * price.size <= _MEMBERS:
            costs = serving_costs(task.only(members), catalogue.types, catalogue.designs)
            costs[kind] = np.inf
            if np.isfinite(costs).any(axis=0).all():
                moved = type_of.copy()
                moved[members] = costs.argmin(axis=0)
                found.append(with_sections(task, catalogue.designs, moved))
    return [other for other in found if len(other.designs) == price.size - 1]


def promising(matrix: CostMatrix, paid: Floats, profits: Floats | None = None) -> list[Ints]:
    """For the candidates that would save most on what is ``paid``, the members that would move."""
    profits = matrix.gains(paid) - matrix.fixed if profits is None else profits
    ranked = np.argsort(-profits, kind="stable")[:_CANDIDATES]
    columns = matrix.columns(ranked[profits[ranked] > 0])
    return [movers for own in columns if (movers := np.flatnonzero(own < paid * (1 - 1e-9))).size]


def _near_pairs(order: Ints) -> tuple[Ints, Ints]:
    """Every pair of types that stand within a few dozen places of each other."""
    first, step = np.indices((order.size, min(order.size - 1, 40))).reshape(2, -1)
    within = first + step + 1 < order.size
    return order[first[within]], order[(first + step + 1)[within]]


def _paid(task: Task, catalogue: Catalogue) -> Floats:
    """What all the pieces of each member cost in its type."""
    length = task.paid_length(catalogue.types, catalogue.type_of)
    return np.asarray(task.pieces * length * catalogue.designs.price[catalogue.type_of])


def _cheaper_parts(least: Floats, paid: Floats, type_of: Ints) -> list[Ints]:
    """Of the types that waste most, the members that need the smallest share of them."""
    parts = []
    for kind in np.argsort(-np.bincount(type_of, paid - least), kind="stable")[:_SPLIT_TYPES]:
        members = np.flatnonzero((type_of == kind) & (least < paid * (1 - 1e-9)))
        need = least[members] / paid[members]
        if members.size:
            cuts = np.unique(np.quantile(need, _SPLITS, method="lower"))
            parts += [members[need <= cut] for cut in cuts]
    return parts


def _designed(task: Task, groups: Sequence[Ints]) -> list[tuple[Ints, Demand, Designs]]:
    """The first of these groups, which may overlap, each with a type that carries it."""
    sizes = np.array([group.size for group in groups], dtype=int)
    groups = groups[: max(int((sizes.cumsum() <= _MEMBERS).sum()), 2)]
    if not groups:
        return []
    plain = replace(task, factory=replace(task.factory, per_mould=0.0))
    label = np.repeat(np.arange(len(groups)), sizes[: len(groups)])
    made = design_apart(plain.only(np.concatenate(groups)), label)
    return [
        (groups[own[0]], made.types.take(own), made.designs.take(own))
        for own in np.flatnonzero(made.designs.feasible)[:, None]
    ]


def _moved(
    task: Task, catalogue: Catalogue, movers: Ints, types: Demand, designs: Designs
) -> tuple[float, Demand, Designs, Catalogue, Ints]:
    """The total once the movers take the new type, and what that catalogue is made from."""
    type_of = catalogue.type_of.copy()
    type_of[movers] = len(catalogue.designs)
    lengths = Demand.of(np.append(catalogue.length, types.worst(types.span)))
    total = task.catalogue(lengths, Designs.joined([catalogue.designs, designs]), type_of).total
    return total, types, designs, catalogue, type_of


def _best(
    task: Task, found: list[tuple[float, Demand, Designs, Catalogue, Ints]], size: int
) -> Catalogue | None:
    """The cheapest that has exactly so many different types."""
    for _, types, designs, old, type_of in sorted(found, key=lambda one: one[0]):
        both = old.types.joined(types), Designs.joined([old.designs, designs])
        if len((made := merged(task, task.catalogue(*both, type_of))).designs) == size:
            return made
    return None
