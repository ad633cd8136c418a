"""The factory's cost of a catalogue, item by item.

A cast costs ``per_cast``, its strand over the bed and its tails, and its concrete over the pieces,
their kerfs and the bed's ends. What the pieces themselves hold is direct cost; the rest is waste.
"""

from dataclasses import replace

import numpy as np

from optim.catalogue.task import Catalogue, Task, mould_of
from optim.model import Designer, Designs, Floats, Ints


def running_costs(designer: Designer, designs: Designs) -> tuple[Floats, Floats]:
    """Money for a metre of each section's strand, and of its concrete."""
    amounts, choices = designer.quantities(designs), designer.choices
    strand, concrete = (
        np.array([g.price for g in of]) for of in (choices.strands, choices.concretes)
    )
    return amounts.strand * strand[designs.strand], amounts.concrete * concrete[designs.concrete]


def quantities(task: Task, catalogue: Catalogue) -> tuple[Floats, Floats]:
    """The pieces and the metres that are made of each type."""
    count, type_of, pieces = len(catalogue.designs), catalogue.type_of, task.pieces
    length = task.paid_length(catalogue.types, type_of)
    if (casts := catalogue.casts) and task.order:
        type_of, pieces, length = casts.type_of, 1.0 * casts.count, task.order.length[casts.line]
    made = np.bincount(type_of, pieces, count), np.bincount(type_of, pieces * length, count)
    return made[0].astype(float), made[1].astype(float)


def moulds_needed(task: Task, catalogue: Catalogue) -> Ints:
    """Of each outline, in the order of ``mould_of``."""
    pieces = np.bincount(mould_of(catalogue.designs), quantities(task, catalogue)[0])
    return np.asarray(np.ceil(pieces / task.factory.mould_life - 1e-9), dtype=int)


def itemised(task: Task, catalogue: Catalogue) -> dict[str, float]:
    """By item, all but erection. Items that the factory has no cost for are left out."""
    factory, designs = task.factory, catalogue.designs
    pieces, metres = quantities(task, catalogue)
    types = factory.per_type * len(designs)
    items = {"types": types, "labour": factory.type_cost(pieces).sum() - types}
    items = {name: cost for name, cost in items.items() if cost > 1e-9 * types}
    if factory.per_mould:
        items["outlines"] = factory.per_mould * (mould_of(designs).max() + 1)
    if factory.mould_life:
        items["moulds"] = factory.mould_price * moulds_needed(task, catalogue).sum()
    if (bed := factory.bed) and (casts := catalogue.casts) and task.order:
        strand, concrete = running_costs(task.designer, designs)
        one = np.unique(casts.cast, return_index=True)[1]
        kind, lot = casts.type_of[one], task.order.lot[casts.line[one]]
        changes = np.unique([lot, mould_of(designs)[kind]], axis=1).shape[1]
        items["casts"] = factory.per_cast * one.size
        items["strand_wasted"] = (bed.length + bed.tails) * strand[kind].sum() - strand @ metres
        items["concrete_wasted"] = bed.end_waste * concrete[kind].sum()
        items["concrete_wasted"] += bed.kerf * concrete @ pieces
        items["changeovers"] = factory.changeover * changes
    return {name: float(cost) for name, cost in items.items()}


def costed(task: Task, catalogue: Catalogue) -> Catalogue:
    """With its whole total: that of its casts or moulds too."""
    direct = quantities(task, catalogue)[1] @ catalogue.designs.price
    return replace(catalogue, total=float(direct) + sum(itemised(task, catalogue).values()))
