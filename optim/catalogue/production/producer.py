"""The step from a catalogue that was chosen for its direct cost to what the factory makes."""

from collections.abc import Callable, Mapping

import numpy as np

from optim.catalogue.task import Catalogue, Task
from optim.model import Demand, Designs, Floats, Ints

Chooser = Callable[[Task], Catalogue]
"""Finds a task's catalogue and its bound, with no regard to beds or to the number of moulds."""


class Producer:
    """That of a factory which states neither beds nor moulds: a catalogue is made as it is."""

    def __init__(self, task: Task) -> None:
        self.task = task

    @property
    def guide(self) -> Task:
        """The task whose catalogues are worth making. Its own bounds go through ``bounds``."""
        return self.task

    def made(self, catalogue: Catalogue) -> Catalogue:
        """The catalogue's types, put to their best use and costed in full."""
        return catalogue

    def as_given(self, catalogue: Catalogue) -> Catalogue:
        """The same, with each member left in its type."""
        return catalogue

    def among(self, types: Demand, designs: Designs, costs: Floats) -> tuple[Catalogue, Ints]:
        """``made`` for types with these ``serving_costs``; and the places of those in use."""
        type_of = costs.argmin(axis=0)
        return self.as_given(self.task.catalogue(types, designs, type_of)), np.unique(type_of)

    def best(self, choose: Chooser, free: float = 0) -> Catalogue:
        """The best catalogue found, with a bound on its whole total.

        ``free`` is the most types, if they may be any at all.
        """
        return choose(self.task)

    def curve(self, points: Mapping[int, Catalogue], answer: Catalogue) -> dict[int, Catalogue]:
        """The ``guide``'s catalogues as they would be made, by their number of types."""
        return dict(points)

    def bounds(self, guided: Floats) -> Floats:
        """Bounds on the whole total with 1, 2, … types, from those on the ``guide``'s."""
        return guided


def by_size(catalogues: list[Catalogue]) -> dict[int, Catalogue]:
    """The cheapest of each number of types, in ascending number."""
    ranked = sorted(catalogues, key=lambda c: (len(c.designs), -c.total))
    return {len(c.designs): c for c in ranked if np.isfinite(c.total)}
