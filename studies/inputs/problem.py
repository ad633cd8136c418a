"""What solving and the analyses take from a study."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, cast

from costdata.units import Units
from optim.catalogue import in_parts
from optim.catalogue.effort import Workers
from optim.catalogue.factory import Factory
from optim.catalogue.forms.concretes import concrete_designs
from optim.model import Designer, Designs
from studies.inputs.catalogue_form import CatalogueForm
from studies.inputs.load_table import LoadTableCases
from studies.inputs.national import NationalChoices
from studies.inputs.schedule import Schedule

_OVERHANGS = "release and lifting at `piece_length`: they are checked at the span"
_UNDER_LOADS = (
    "punching, bearing and hanging steel under point and line loads, their torsion, the strut from "
    "one within two depths of a support, and their spread to other members"
)


@dataclass(frozen=True)
class CatalogueProblem:
    """The members to be made, how they are designed and priced, and the catalogue asked for."""

    schedule: Schedule
    designer: Designer
    form: CatalogueForm
    factory: Factory
    code: str
    objective: Literal["cost", "carbon"]
    carbon_price: float  # per kgCO₂e; the designer's prices already hold it
    carbon_known: bool  # every material states its carbon
    gap: float  # the solver stops once the gap is proven this small
    time_limit: float  # s
    units: Units  # of messages and of round grade steps
    load_table: LoadTableCases | None = None
    national: NationalChoices | None = None
    prefix: str = ""  # of its types' names, in a building

    def ideal(self, workers: Workers) -> Designs:
        """The distinct members' own best sections; designed once."""
        if "_ideal" not in vars(self):
            vars(self)["_ideal"] = in_parts.designs(workers, self.designer, self.schedule.members)
        return cast(Designs, vars(self)["_ideal"])

    @cached_property
    def by_concrete(self) -> list[Designs]:
        """The distinct members' own best sections in each concrete alone; designed once."""
        return concrete_designs(self.designer, self.schedule.members, vars(self).get("_ideal"))

    @property
    def not_checked(self) -> list[str]:
        """The schedule's unused forces, and the checks that the designer does not make."""
        annex = self.national.unchecked if self.national else []
        local = [_UNDER_LOADS] * bool(self.schedule.members.placed.any())
        local += [_OVERHANGS] * (self.schedule.piece_length is not None)
        return [*self.schedule.unchecked, *local, *self.designer.unchecked, *annex]


@dataclass(frozen=True)
class Scenario:
    """A named variation of a study."""

    changes: str  # as the user wrote them
    problem: CatalogueProblem | None
    infeasible: str = ""  # why there is no problem to solve
