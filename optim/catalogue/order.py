"""The pieces that are ordered, lot by lot, and the casts in which they are made."""

from dataclasses import dataclass

import numpy as np

from optim.model import Floats, Ints


@dataclass(frozen=True)
class Order:
    """A line is so many equal pieces of one lot. Several lines may be of one member."""

    row: Ints  # in the schedule
    member: Ints
    lot: Ints
    length: Floats  # m
    quantity: Floats

    def only(self, members: Ints) -> "Order":
        """The lines of these members, which are numbered anew."""
        place = np.full(max(self.member.max(initial=0), members.max(initial=0)) + 1, -1)
        place[members] = np.arange(members.size)
        kept = np.flatnonzero(place[self.member] >= 0)
        rest = self.lot[kept], self.length[kept], self.quantity[kept]
        return Order(self.row[kept], place[self.member[kept]], *rest)

    def counts(self, pieces: Floats) -> Ints:
        """Whole pieces by line, where each member has so many. Fractions carry to the next."""
        expected = self.quantity * (pieces / np.bincount(self.member, self.quantity))[self.member]
        return np.diff(np.ceil(np.cumsum(expected) - 1e-6), prepend=0).astype(int)


@dataclass(frozen=True)
class Casts:
    """An entry is so many pieces of one line of the order, in one cast. Casts ascend from 0."""

    cast: Ints
    line: Ints
    type_of: Ints
    count: Ints
