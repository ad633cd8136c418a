"""What a designer may choose from, and what the quantities of a section cost."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from costdata.materials import Concrete, Rates, Steel
from optim.model.arrays import Floats, Ints
from optim.model.checks import PASSES


@dataclass(frozen=True)
class Objective:
    """What is minimised: a weighted sum of money, carbon and mass."""

    cost: float = 1.0
    carbon: float = 0.0  # per kgCO₂e
    mass: float = 0.0  # per kg: erection

    def price(self, cost: Floats | float, carbon: Floats | float, mass: Floats | float) -> Floats:
        """The weighted sum."""
        return np.asarray(self.cost * cost + self.carbon * carbon + self.mass * mass)


@dataclass(frozen=True)
class Choices:
    """What a designer may choose from, and at what prices."""

    concretes: tuple[Concrete, ...]
    steels: tuple[Steel, ...]
    outlines: tuple[tuple[float, float], ...]  # (width, depth) in m; a round one has its diameter
    depth_range: float = 0.0  # m: a depth may be this much above its outline's (Antonov only)
    rates: Rates = field(default_factory=Rates)
    objective: Objective = field(default_factory=Objective)
    profiles: tuple[str, ...] = ()  # each outline's name, where two may share a width and a depth
    strands: tuple[Steel, ...] = ()  # prestressing steels, chosen beside ``steels``
    depth_to_width: float = np.inf  # the greatest h/b, which ``outlines`` already keep to

    def __post_init__(self) -> None:
        if self.profiles and len(set(self.profiles)) != len(self.outlines):
            raise ValueError(f"each outline needs one name of its own, not {self.profiles}")

    def admits(self, width: float, depth: float) -> bool:
        """Whether an outline keeps to ``depth_to_width``."""
        return depth <= self.depth_to_width * width * PASSES

    def only(self, outlines: Iterable[int]) -> Choices:
        """The same choices with only the outlines at these indices."""
        kept = list(outlines)
        names = tuple(self.profiles[k] for k in kept) if self.profiles else ()
        return replace(self, outlines=tuple(self.outlines[k] for k in kept), profiles=names)

    @property
    def tying(self) -> tuple[float, float]:
        """The objective for a metre of one bar's labour, and for one link's."""
        rates, weight = self.rates, self.objective.cost
        return weight * rates.per_bar / rates.piece_length, weight * rates.per_link

    @property
    def materials(self) -> dict[str, Sequence[Concrete | Steel]]:
        """The grades of each material in use, under its name in ``Quantities`` and ``Designs``."""
        listed: dict[str, Sequence[Concrete | Steel]]
        listed = {"concrete": self.concretes, "steel": self.steels, "strand": self.strands}
        return {name: grades for name, grades in listed.items() if grades}


@dataclass(frozen=True)
class Quantities:
    """The bill of quantities for one metre of each section."""

    concrete: Floats  # m³ paid for at the concrete's price
    steel: Floats | float  # kg of bars and links
    formwork: Floats  # m²
    mass: Floats  # kg
    strand: Floats | float = 0.0  # kg
    other_cost: Floats | float = 0.0  # of what has no grade to choose, such as a filler
    other_carbon: Floats | float = 0.0  # kgCO₂e
    bars: Floats | float = 0.0  # how many run along the member
    links: Floats | float = 0.0  # closed links and further legs in the metre

    def labour(self, rates: Rates) -> dict[str, Floats | float]:
        """Money for tying the bars and the links, under the names of their rates."""
        return {
            "per_bar": self.bars * rates.per_bar / rates.piece_length,
            "per_link": self.links * rates.per_link,
        }

    def priced(
        self, choices: Choices, concrete: Ints | int, steel: Ints | int, strand: Ints | int = 0
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """The objective, money, kgCO₂e and kg per metre, in the grades at these indices."""
        cost, carbon, rates = self.other_cost, self.other_carbon, choices.rates
        chosen = {"concrete": concrete, "steel": steel, "strand": strand}
        for name, grades in choices.materials.items():
            price, emitted = np.array([(g.price, g.carbon) for g in grades]).T
            cost = cost + price[chosen[name]] * getattr(self, name)
            carbon = carbon + emitted[chosen[name]] * getattr(self, name)
        cost = cost + rates.formwork * self.formwork + rates.transport * self.mass
        cost = cost + sum(self.labour(rates).values())
        carbon = carbon + rates.formwork_carbon * self.formwork + rates.transport_carbon * self.mass
        return choices.objective.price(cost, carbon, self.mass), cost, carbon, self.mass
