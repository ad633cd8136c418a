"""The one interface between a kind of member and everything that uses it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from costdata.units import Units
from optim.model.arrays import Floats
from optim.model.choices import Quantities
from optim.model.demand import Demand
from optim.model.designs import Designs, Drawing
from optim.model.searching import Searcher


@dataclass(frozen=True)
class ExistingSection:
    """A section that a producer already makes."""

    width: float  # m
    depth: float  # m
    concrete: int  # index into Choices.concretes
    steel: int  # index into Choices.steels
    steel_area: float | None = None  # m², the main tension steel
    bars: Mapping[str, str] = field(default_factory=dict)  # by position, as the user wrote them
    profile: str = ""  # its name, in place of the width and depth
    strand: int = 0  # index into Choices.strands
    strands: tuple[tuple[int, float], ...] = ()  # each group's count, and its height in m
    cases: Demand | None = None  # what any steel that it leaves out is designed for
    kinds: tuple[tuple[int, float], ...] = ()  # each group's own strand, and its sleeves in m


class Pricer(Protocol):
    """Says what sections are made of, and so what they cost."""

    def quantities(self, designs: Designs) -> Quantities:
        """The bill of quantities, which at the prices of ``choices`` makes up each cost."""

    def existing(self, stated: ExistingSection) -> Designs:
        """That one section, priced. A ``ValueError`` says what its description lacks."""
        raise ValueError("this kind of member takes no stated steel; give its `span` and `load`")


class Describer(Protocol):
    """Draws sections, and lists them in the tables."""

    def drawing(self, designs: Designs, index: int) -> Drawing:
        """One section, to be drawn to scale."""

    @property
    def circular(self) -> bool:
        """Whether its outlines have a diameter, rather than a width and a depth."""
        return False

    def section_name(self, designs: Designs, index: int, units: Units) -> str:
        """One section's profile, diameter, or width × depth."""
        if designs.profile is not None:
            return str(designs.profile[index])
        width, depth = (units.show(size[index], "size") for size in (designs.width, designs.depth))
        return f"Ø {depth}" if self.circular else f"{width} × {depth}"

    def table_fields(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        """The reinforcement, as further fields of ``catalogue.csv``; units end the names."""
        return {}

    def columns(self, designs: Designs) -> Mapping[str, Sequence[object]]:
        """The earlier name of ``table_fields``."""
        return self.table_fields(designs)

    def served_fields(self, designs: Designs, demand: Demand) -> Mapping[str, Sequence[object]]:
        """Further fields, which depend on the cases that ``designs[i]`` serves as member i."""
        return {}

    def load_table_fields(self, designs: Designs, cases: Demand) -> Mapping[str, Sequence[object]]:
        """Further fields of ``load_table.csv``, for ``designs[i]`` in case i."""
        return {}

    def numbers(self, designs: Designs, demand: Demand) -> Floats | None:
        """Antonov's s (m), ξ and W by member, for members of one case each; None under a code."""
        return None


class Designer(Searcher, Pricer, Describer, Protocol):
    """One kind of member under one code: the four jobs together.

    A new kind subclasses this, sets ``choices``, and writes ``unchecked``, ``checks``, ``design``,
    ``quantities`` and ``drawing``. The rest have defaults.
    """

    def obstacles(self, demand: Demand) -> Sequence[str]:
        """For members that nothing carries: the limit that stops each, and what would help."""
        return ["no section on offer passes every check; offer more in `member`"] * len(demand)

    def beyond_scope(self) -> Designer | None:
        """The designer that marks members beyond a limit of scope which this one enforces."""
        return None

    def with_frequency(self) -> Designer:
        """The designer whose checks give the natural frequency, even if none is asked for."""
        return self

    def code_alone(self) -> Designer:
        """The designer without the limits of ``detailing.practice``; itself if it keeps none."""
        return self


class InfeasibleError(ValueError):
    """The input is valid, but no design or catalogue meets it. The message says what would help."""
