"""At most K outlines, with the steel and the concrete chosen member by member."""

import numpy as np

from optim.catalogue import in_parts
from optim.catalogue.bounds import NotFoundError
from optim.catalogue.location.cost_matrix import DenseCosts
from optim.catalogue.location.solver import solve
from optim.catalogue.outlines import outline_prices
from optim.catalogue.products import own_products, possible_products, variety_shares
from optim.catalogue.task import Catalogue, Task
from optim.model import Floats, InfeasibleError


def mould_prices(task: Task) -> Floats:
    """Each member's least price in each outline."""
    return in_parts.prices(task.effort.workers, outline_prices, task.designer, task.members)


def best_moulds(task: Task, limit: int, prices: Floats | None = None) -> Catalogue:
    """The best outlines. Members that come out as one product share a type.

    The bound charges each member the least share of a type that it could pay in an outline.
    """
    prices, factory = mould_prices(task) if prices is None else prices, task.factory
    costs = prices * task.metres[:, None]
    tables, labour = [costs], factory.labour * float(task.pieces.sum())
    if factory.prices_variety:
        products = possible_products(task, prices, task.members.worst(task.members.span))
        tables, labour = [costs + variety_shares(factory, products, task.pieces), costs], 0.0
    fixed = np.full(costs.shape[1], factory.per_mould)
    found = solve(DenseCosts(tables[0], fixed), limit, task.effort, pairs=10_000)
    if np.isinf(found.total):
        raise (InfeasibleError if np.isinf(found.bound) else NotFoundError)(
            f"No {limit} mould{'s' * (limit != 1)} can hold every member: some need more depth "
            "than others are allowed. Allow more `catalogue.moulds`."
        )
    ways = np.unique([found.chosen[own[:, found.chosen].argmin(axis=1)] for own in tables], axis=0)
    made = (own_products(task, task.designer.design_in(task.members, way)) for way in ways)
    return min(made, key=lambda catalogue: catalogue.total).proven(found.bound + labour)
