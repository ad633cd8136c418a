"""A catalogue problem (``Task``) and its answer (``Catalogue``)."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np

from optim.catalogue.bounds import checked_bound
from optim.catalogue.effort import Effort
from optim.catalogue.factory import Factory
from optim.catalogue.load_cases import at_length
from optim.catalogue.order import Casts, Order
from optim.catalogue.remembered import Remembered
from optim.model import Bools, Demand, Designer, Designs, Floats, Ints, governing

GOOD_GAP = 0.01
"""While the gap is wider, slower kinds of candidate are tried."""

_CHECKED = 16_000  # pairs of section and member, at once


@dataclass(frozen=True)
class Catalogue:
    """Types, and the type of each member."""

    types: Demand  # what each type is designed for
    designs: Designs
    type_of: Ints  # -1 where no type serves
    total: float  # the objective, factory costs included
    bound: float = -np.inf  # no catalogue of the form has a lower total
    grid: tuple[Floats | None, Floats | None] = (None, None)  # span and load grades
    multipliers: Floats | None = None  # the members', of the bound
    casts: Casts | None = None  # on beds, where a piece may be upgraded from its member's type

    @property
    def length(self) -> Floats:
        """Each type's length."""
        return self.types.worst(self.types.span)

    def proven(self, bound: float) -> Catalogue:
        """The same catalogue with this bound, which must not lie above its total."""
        return replace(self, bound=checked_bound(bound, self.total))


@dataclass(frozen=True)
class Task:
    """What a catalogue is chosen for: distinct members, their pieces, a designer and a factory."""

    designer: Designer  # its objective includes erection
    members: Demand
    pieces: Floats
    cut: bool = False  # whether a type is cut to each member's span, or made in one length
    factory: Factory = field(default_factory=Factory)
    effort: Effort = field(default_factory=Effort)
    budget: int = 1_000_000  # how many designs the designer makes in a second or two
    order: Order | None = None  # for beds
    piece_length: Floats | None = None  # each member's mean, where that is not its span
    remembered: Remembered = field(default_factory=Remembered, compare=False)

    @property
    def length(self) -> Floats:
        """Of each member's pieces, if they are cut."""
        spans = self.members.worst(self.members.span)
        return spans if self.piece_length is None else self.piece_length

    @property
    def metres(self) -> Floats:
        """Each member's length times its pieces."""
        return self.pieces * self.length

    def only(self, members: Ints) -> Task:
        """The same task for some of the members."""
        some = replace(self, members=self.members.take(members), pieces=self.pieces[members])
        if self.order is None:
            return some
        return replace(some, order=self.order.only(members), piece_length=self.length[members])

    def is_settled(self, best: Catalogue, gap: float, cutoff: float) -> bool:
        """Whether to stop: the gap is this small, nothing beats ``cutoff``, or time is short."""
        close = best.bound >= min(best.total / (1 + max(self.effort.gap, gap)), cutoff)
        return close or not self.effort.thorough or self.effort.clock.is_up()

    def paid_length(self, types: Demand, type_of: Ints) -> Floats:
        """The length that each member is made and paid at."""
        return self.length if self.cut else types.worst(types.span)[type_of]

    def catalogue(self, types: Demand, designs: Designs, type_of: Ints) -> Catalogue:
        """The catalogue of those types that are in use, with its total."""
        used, type_of = np.unique(type_of, return_inverse=True)
        types, designs = types.take(used), designs.take(used)
        materials = self.pieces @ (self.paid_length(types, type_of) * designs.price[type_of])
        total = materials + self.factory_cost(designs, type_of)
        return Catalogue(types, designs, type_of, float(total))

    def factory_cost(self, designs: Designs, type_of: Ints) -> float:
        """What the factory pays for these types, their moulds and the labour of their pieces."""
        own = self.factory.type_cost(np.bincount(type_of, self.pieces).astype(float)).sum()
        moulds = mould_of(designs).max() + 1 if self.factory.per_mould else 0
        return float(own + self.factory.per_mould * moulds)

    def as_made(self, members: Demand, length: Floats) -> Demand:
        """The members with their load cases, and those cases again at the length of their type."""
        if self.cut:
            return members
        longer = at_length(members, length)
        more = np.flatnonzero(longer.span > members.span)
        owner = np.concatenate([np.arange(len(members)), members.member[more]])
        again = replace(longer.cases(more, np.arange(more.size)), follows=np.ones(more.size))
        return members.joined(again).grouped(owner)

    def utilisation(self, designs: Designs, members: Demand, length: Floats) -> Floats:
        """The greatest utilisation of ``designs[i]``, made ``length[i]`` long, as member i."""
        found = []
        for k in np.array_split(np.arange(len(members)), len(members) // _CHECKED + 1):
            cases = self.as_made(members.take(k), length[k])
            found.append(cases.worst(governing(self.designer.checks(designs.take(k), cases))[0]))
        return np.concatenate(found)

    def serves(self, designs: Designs, length: Floats, section: Ints, member: Ints) -> Bools:
        """Whether each of these sections, made to its length, passes for its member."""
        parts = np.array_split(np.arange(section.size), section.size // _CHECKED + 1)
        pairs = ((section[part], member[part]) for part in parts if part.size)
        given = [
            (self.designer, designs.take(k), self.as_made(self.members.take(i), length[k]))
            for k, i in pairs
        ]
        return np.concatenate([np.zeros(0, dtype=bool), *self.effort.workers.map(_passes, given)])


def _passes(designer: Designer, designs: Designs, cases: Demand) -> Bools:
    return designer.passes(designs, cases)


def mould_of(designs: Designs) -> Ints:
    """Each design's mould, as a number from 0 for each distinct outline or profile."""
    if designs.profile is not None:
        return np.unique(designs.profile, return_inverse=True)[1]
    outline = np.nan_to_num(np.round(designs.width, 9) + 1j * np.round(designs.depth, 9))
    return np.unique(outline, return_inverse=True)[1]


def has_loads(members: Demand) -> bool:
    """Whether each member is one span under one set of uniform loads."""
    return is_loaded(members) and not members.placed.any()


def is_loaded(members: Demand) -> bool:
    """Whether each member is one span under one set of loads, of any kind."""
    return members.member.size == len(members) and not states_forces(members).any()


def states_forces(members: Demand) -> Bools:
    """Where a case gives its factored actions, which do not grow with the length of its piece."""
    forces = (members.axial != 0) | (members.mx != 0) | (members.my != 0)
    return np.asarray(forces | ~np.isnan(members.sagging))
