"""The study file."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, PlainValidator, WithJsonSchema, model_validator

from costdata.library import name_key
from optim.codes import CODES
from optim.members.pretensioned import library
from optim.members.pretensioned.profiles import Profile
from studies.reading.limits import MATERIALS
from studies.reading.yaml_file import Key
from studies.schema.base import Model, refusal
from studies.schema.catalogue import CatalogueEntry, FactoryEntry, Solver
from studies.schema.columns import ColumnEntry
from studies.schema.comparisons import Scenarios, Sensitivity
from studies.schema.demand import DemandEntry
from studies.schema.detailing import Detailing, LiftingEntry, Service
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    LISTED,
    Positive,
    Text,
    TonnePrice,
    one_of,
    whole_number,
)
from studies.schema.load_table import LoadTableEntry
from studies.schema.materials import ConcreteEntry, Currency, RateEntries, SteelEntry
from studies.schema.member import Factors, Limits, Member
from studies.schema.national import National
from studies.schema.parts import Parts
from studies.schema.prestress import PrestressEntry, ToppingEntry, library_name
from studies.schema.search import SearchEntry

FORMAT_VERSION = 2
"""The newest. A file that states none is of version 1."""


def _version(value: Any) -> int:
    if (version := whole_number(value)) > FORMAT_VERSION:
        raise ValueError(f"this release reads versions up to {FORMAT_VERSION}; upgrade antonov")
    return version


def _few(materials: tuple[Any, ...]) -> tuple[Any, ...]:
    if len(materials) > MATERIALS:
        raise ValueError(f"lists more than the limit of {MATERIALS} materials")
    return materials


Version = Annotated[int, PlainValidator(_version), AS_TYPED]
CodeName = Annotated[str, one_of(CODES), WithJsonSchema({"enum": [*CODES]})]


class Study(Model):
    """Spans, loads, quantities and prices, and the form of catalogue to choose."""

    version: Version = Field(1, description="Of the file format: 1, or 2 for newer defaults.")
    title: Text = Field("", description="Heads the report.")
    code: CodeName = Field(
        "antonov", description="EN 1992-1-1, ACI 318-19, GB 50010, or Antonov's formula of 1957."
    )
    units: Annotated[Literal["si", "kgf", "us"], CHOICE] | None = Field(
        None, description="Of the report. Default: the system that the loads are written in."
    )
    currency: Currency = Field(
        "", description="Of the results, and of prices that name none: EUR, USD."
    )
    price_date: Text = Field("", description="When the study's own prices held.")
    price_source: Text = Field("", description="Where they come from; shown in the report.")
    exchange: dict[Currency, Positive] = Field(
        {}, description="What one unit of another currency costs, as in `{USD: 0.92}`."
    )
    prices: Text | None = Field(None, description="A price-list file, relative to the study.")
    objective: Annotated[Literal["cost", "carbon"], CHOICE] = Field(
        "cost", description="What is minimised."
    )
    carbon_price: TonnePrice | None = Field(None, description="Per tonne CO₂e; added to costs.")
    member: Member
    concrete: Annotated[tuple[ConcreteEntry, ...], AfterValidator(_few), LISTED]
    steel: Annotated[tuple[SteelEntry, ...], AfterValidator(_few), LISTED] = ()
    prestress: PrestressEntry | None = None
    topping: ToppingEntry | None = None
    rates: RateEntries = RateEntries()
    factors: Factors = Factors()
    limits: Limits = Limits()
    detailing: Detailing = Detailing()
    service: Service = Service()
    lifting: LiftingEntry = LiftingEntry()
    national: National = National()
    column: ColumnEntry = ColumnEntry()
    demand: DemandEntry = DemandEntry()
    load_table: LoadTableEntry = LoadTableEntry()
    catalogue: CatalogueEntry = CatalogueEntry()
    factory: FactoryEntry = FactoryEntry()
    solver: Solver = Solver()
    scenarios: Scenarios = Field({}, description="Named changes to the study, solved beside it.")
    sensitivity: Sensitivity | None = None
    search: SearchEntry = SearchEntry()
    parts: Parts = Field({}, description="A building's parts, each with the keys that it changes.")

    @property
    def tables_only(self) -> bool:
        """Whether it asks only for the load tables and sheets of existing types."""
        return "demand" not in self.model_fields_set

    @property
    def profiles(self) -> list[Profile]:
        """The member's, then those of the library that only existing types name."""
        found = {name_key(entry.profile.name): entry.profile for entry in self.member.profiles}
        for entry in self.catalogue.existing or ():
            if name := library_name(entry.profile or ""):
                found.setdefault(name_key(name), library.named(name))
        return list(found.values())

    @property
    def widths(self) -> tuple[float, ...]:
        """Those that the member may have; none, if the study leaves them out."""
        if self.member.width:
            return self.member.width.values
        return tuple(sorted({profile.width for profile in self.profiles}))

    @model_validator(mode="after")
    def _steel_or_strand(self) -> "Study":
        existing = enumerate(self.catalogue.existing or ())
        keys: list[Key] = [("member", "profiles")] * bool(self.member.profiles)
        keys += [("topping",)] * bool(self.topping)
        keys += [
            ("catalogue", "existing", index, key)
            for index, entry in existing
            for key in ("profile", "strand", "strands")
            if getattr(entry, key)
        ]
        if keys and not self.prestress:
            message = "is for pretensioned members; add `prestress` with its `strand`, or remove it"
            raise refusal([(keys[0], message)])
        if not (self.steel or self.prestress):
            raise refusal([(("steel",), "is missing; add it")])
        return self

    @model_validator(mode="after")
    def _beds_or_moulds(self) -> "Study":
        if self.factory.beds and not self.prestress:
            message = "are for pretensioned members; for reinforced ones, give `factory.moulds`"
            raise refusal([(("factory", "beds"), message)])
        if self.factory.moulds and self.prestress:
            message = "are for reinforced members; for pretensioned ones, give `factory.beds`"
            raise refusal([(("factory", "moulds"), message)])
        stated = "lengths" in self.catalogue.model_fields_set
        if self.factory.beds and stated and self.catalogue.lengths == "fixed":
            message = (
                "must be `cut` with `factory.beds`, from which each piece is sawn to its length"
            )
            raise refusal([(("catalogue", "lengths"), message)])
        return self

    @model_validator(mode="after")
    def _demand_or_existing(self) -> "Study":
        if self.tables_only and not self.catalogue.existing:
            raise refusal([(("demand",), "is missing; add it")])
        for key in ("scenarios", "sensitivity", "search") if self.tables_only else ():
            if key in self.model_fields_set:
                raise refusal([((key,), "needs a `demand`; add one, or remove this")])
        return self

    @model_validator(mode="after")
    def _defaults_of_version(self) -> "Study":
        """Version 2 differs from version 1 in these defaults, and in the checks that it adds."""
        if self.prestress:  # strands run the length of a bed, and pieces are cut from it
            return self.with_values(
                detailing=self.detailing.with_defaults(practice=self.version > 1),
                catalogue=self.catalogue.with_defaults(lengths="cut"),
            )
        if self.version == 1:
            return self
        scheduled = self.demand.file is not None and self.catalogue.grades is None
        return self.with_values(
            detailing=self.detailing.with_defaults(practice=True),
            catalogue=self.catalogue.with_defaults(lengths="cut" if scheduled else "fixed"),
        )
