"""What the solvers ask of a kind of member: to check sections, and to find the cheapest."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import Protocol, TypeVar

import numpy as np

from optim.model.arrays import Bools, Floats, Ints
from optim.model.checks import PASSES, Check, governing, worst_checks
from optim.model.choices import Choices
from optim.model.demand import Demand
from optim.model.designs import Designs
from optim.model.diagrams import Diagram

_Self = TypeVar("_Self", bound="Searcher")


@dataclass(frozen=True)
class SectionFamily:
    """Every section on offer in one outline and its materials, and what some members need of them.

    A section that passes for a member has the capacity for each of its needs, such as sagging,
    hogging and shear. The reverse should nearly hold: bounds are only as close as it does.
    """

    outline: int  # index into Choices.outlines
    needs: Floats  # (needs, members); inf where no section passes
    capacities: Floats  # (needs, sections)
    price: Floats  # by section
    designs: Callable[[Ints], Designs]  # of the sections at these places
    left_out: int = 0  # how many more there are, each dearer than one of the same capacities


class Checker(Protocol):
    """Checks given sections, and says what its checks leave out."""

    choices: Choices

    @property
    def unchecked(self) -> Sequence[str]:
        """The checks that it does not make, for the report."""

    def checks(self, designs: Designs, demand: Demand) -> Sequence[Check]:
        """Every check of ``designs[i]`` as member i, ``max_depth`` too; arrays run over cases."""

    def passes(self, designs: Designs, demand: Demand) -> Bools:
        """Whether each of its own sections passes every check as member i; perhaps more quickly."""
        return np.asarray(demand.worst(governing(self.checks(designs, demand))[0]) <= PASSES)

    @property
    def assumptions(self) -> Sequence[str]:
        """Sentences on what it takes for granted, for the report."""
        return ()

    @property
    def factors(self) -> Mapping[str, float]:
        """The load and working factors in force, under their keys in a study's ``factors``."""
        return {}

    @property
    def turns(self) -> bool:
        """Whether a member may stand turned by a right angle."""
        return False

    def turned(self, designs: Designs, demand: Demand) -> Bools:
        """For each case, whether its piece stands turned in its member's section."""
        return np.zeros(demand.member.size, dtype=bool)

    def governed_by(self, designs: Designs, demand: Demand) -> Sequence[str]:
        """For each member, what stops its section from being cheaper: its most used check."""
        if not len(demand):
            return []
        return [check.label for check, _ in worst_checks(self.checks(designs, demand), demand)]

    def diagram(self, designs: Designs, demand: Demand) -> Diagram | None:
        """Each case under its design load, self-weight included; None if it takes no loads."""
        return None

    def impractical(self, designs: Designs) -> Sequence[str]:
        """For each section, the limit of practice that its cage breaks; empty if none."""
        return [""] * len(designs)

    def moment_resistance(self, designs: Designs, demand: Demand) -> Floats:
        """Each member's design resistance in N·m: the divisor of its first check of bending.

        That is in sagging wherever the member sags. It is NaN if there is no such check.
        """
        found = np.full(len(designs), np.nan)
        for check in self.checks(designs, demand):
            divisors = [s for s in check.steps if check.ratio.endswith(f"/ {{{s.symbol}}}")]
            if check.concerns("bending") and divisors and divisors[-1].kind == "moment":
                applies = ~np.isnan(check.utilisation + 0 * demand.span)
                own = -demand.worst(np.where(applies, -divisors[-1].value, -np.inf))
                found = np.where(np.isnan(found) & np.isfinite(own), own, found)
        return found


class Searcher(Checker, Protocol):
    """Finds least-price sections. It is all that the catalogue solvers need."""

    def design(self, demand: Demand) -> Designs:
        """Each member's section of least price that passes every check in all its cases."""

    def given(self: _Self, choices: Choices) -> _Self:
        """The same designer with other choices: a shallow copy, as solvers call it often."""
        other = copy(self)
        vars(other)["choices"] = choices
        return other

    @property
    def monotone(self) -> bool:
        """False if a section may fail under too little load or span, as under prestress.

        Every type is then designed for each of its members' own cases, not only the heaviest.
        """
        return True

    def relaxed(self) -> Searcher:
        """The designer without any check that a longer span or more load can make easier.

        Its price for less span and load is a lower bound on this one's for more.
        """
        if not self.monotone:
            raise NotImplementedError("a designer that is not monotone must define `relaxed`")
        return self

    @property
    def speed(self) -> int:
        """About how many designs it makes in a second; the solvers size their tables by it."""
        return 12_000

    @property
    def stepped(self) -> bool:
        """Whether its price rises in steps with the live load, and checks far outpace designs."""
        return False

    def decisive(self, demand: Demand) -> Demand:
        """The same members for ``design`` and ``prices``, without cases that others cover."""
        return demand

    def prices(self, demand: Demand) -> Floats:
        """``design``'s price for each (member, concrete, outline) alone; inf where none passes."""
        choices = self.choices
        table = np.empty((len(demand), len(choices.concretes), len(choices.outlines)))
        for c, k in np.ndindex(table.shape[1:]):
            one = replace(choices.only([k]), concretes=(choices.concretes[c],))
            table[:, c, k] = self.given(one).design(demand).price
        return table

    def prices_below(self, demand: Demand, ceiling: Floats) -> Floats:
        """``prices``, which may be inf wherever they are not below the member's ceiling."""
        return self.prices(demand)

    def design_in(self, demand: Demand, outline_of: Ints) -> Designs:
        """Each member's least-price section in the outline at its index in ``choices``."""
        choices = replace(self.choices, depth_range=0.0)
        parts = [
            self.given(choices.only([k])).design(demand.take(np.flatnonzero(outline_of == k)))
            for k in np.unique(outline_of)
        ]
        return Designs.joined(parts).take(np.argsort(np.argsort(outline_of, kind="stable")))

    def section_families(self, demand: Demand, every: bool = True) -> Iterator[SectionFamily]:
        """Where sections can be listed, all that ``design`` could give any set of these members.

        Unless ``every`` one is asked for, some may be ``left_out``.
        """
        return iter(())

    def patterns(self, demand: Demand, most: int) -> tuple[Designs, Floats] | None:
        """For beds: each strand pattern on offer, without any cage, and its ``section_prices``."""
        return None

    def completed(self, patterns: Designs, demand: Demand) -> Designs:
        """Each of its ``patterns`` with the cheapest cage for member i; priced inf if it fails."""
        return patterns

    def section_prices(self, demand: Demand, most: int) -> tuple[Floats, Ints] | None:
        """Where sections are finite: the price of each (section, member), inf where it fails, and
        a number for each section's mould. None if not, or if it takes over ``most`` checks."""
        return None
