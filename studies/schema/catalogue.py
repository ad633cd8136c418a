"""The study's ``catalogue``, ``factory`` and ``solver``."""

import math
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator, model_validator

from studies.reading.schedules.plausible import Believable
from studies.schema.base import Model, refusal
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    LISTED,
    Area,
    Count,
    Load,
    Money,
    Positive,
    SectionSize,
    Share,
    Sign,
    Span,
    Text,
    TonnePrice,
    between,
    quantity,
    scalar,
    whole_number,
)
from studies.schema.prestress import StrandGroup
from studies.schema.values import Loads, Spans

Series = Annotated[
    Literal["R5", "R10", "R20", "R40"],
    BeforeValidator(lambda v: v.strip().upper() if isinstance(v, str) else v),
]


class Axis(Model):
    """One way of grading an axis."""

    count: Count | None = Field(None, description="At most this many grades, placed optimally.")
    ratio: Annotated[float, between(1.001, 100), AS_TYPED] | None = Field(
        None, description="Geometric, down from the largest demand."
    )
    series: Series | None = Field(None, description="Preferred numbers of ISO 3.")

    @model_validator(mode="after")
    def _one_form(self) -> "Axis":
        if len(self.model_fields_set) != 1:
            raise ValueError("give exactly one of count, step, ratio, series and values")
        return self


class SpanAxis(Axis):
    """Span grades."""

    step: (
        Annotated[float, quantity("span", within=Believable(0.001, 30, slips=("mm",))), AS_TYPED]
        | None
    ) = Field(None, description="Round spans up to multiples of this (m).")
    values: Spans | None = Field(None, description="These grades (m).")


class LoadAxis(Axis):
    """Load grades."""

    step: Load | None = Field(
        None, description="Round loads up to multiples of this (kN/m, or per area)."
    )
    values: Loads | None = Field(None, description="These grades (kN/m, or area loads).")


class Grades(Model):
    """A grid. An axis that is left out is not rounded."""

    span: SpanAxis | None = None
    load: LoadAxis | None = None


class ExistingType(Model):
    """A type that is made today. What is left out is designed at least cost."""

    name: Text = Field("", description="Its mark.")
    span: Span | None = Field(None, description="Its length (m); optional with cut lengths.")
    load: Load | None = Field(None, description="Its rated load (kN/m); optional with a section.")
    width: SectionSize | None = Field(None, description="mm.")
    depth: SectionSize | None = Field(None, description="mm.")
    concrete: Text | None = Field(None, description="One of the study's, by name.")
    steel: Text | None = Field(None, description="One of the study's, by name.")
    steel_area: Area | None = Field(None, description="Main tension steel (mm²).")
    profile: Text | None = Field(None, description="Pretensioned: the study's or the library's.")
    strand: Text | None = Field(None, description="One of the study's, by name.")
    strands: Annotated[tuple[StrandGroup, ...], LISTED] = Field((), description="Its pattern.")
    bars: dict[str, Text] = Field({}, description="Today's codes: bars and links, by position.")


def _types(value: Any) -> int | str:
    return "auto" if scalar(value).strip().casefold() == "auto" else whole_number(value)


class CatalogueEntry(Model):
    """The form of the catalogue. Without one, every member has its own best section."""

    lengths: Annotated[Literal["fixed", "cut"], CHOICE] = Field(
        "fixed",
        description="A type has one length, or is cut to each member's span. From version 2 the "
        "default is cut where there is a `demand.file` and no grades.",
    )
    grades: Grades | None = None
    types: Annotated[int | Literal["auto"], PlainValidator(_types), AS_TYPED] | None = Field(
        None, description="At most this many types, or `auto` for the least total cost."
    )
    moulds: Count | None = Field(None, description="At most this many concrete outlines.")
    existing: Annotated[tuple[ExistingType, ...], Field(min_length=1)] | None = Field(
        None, description="Today's types, to be audited."
    )
    concretes: Count | None = Field(None, description="At most this many concrete grades.")

    @model_validator(mode="after")
    def _one_form(self) -> "CatalogueEntry":
        forms = [k for k in ("grades", "types", "moulds", "existing") if getattr(self, k)]
        if len(forms) > 1:
            raise refusal([((forms[1],), f"cannot stand beside `{forms[0]}`; keep one form")])
        if self.existing and self.concretes:
            raise refusal([(("concretes",), "cannot limit existing types; remove it")])
        return self


def _length(kind: str, usual: float, most: float, sign: Sign = "not negative") -> Any:
    return quantity(kind, sign, Believable(0, most, usual))


class BedsEntry(Model):
    """The long lines on which pretensioned members are cast. No cost or waste has a default."""

    length: Annotated[float, _length("span", 250, 1000, "positive"), AS_TYPED] = Field(
        description="Of one bed (m)."
    )
    per_cast: Money | None = Field(None, description="The cost of each cast, without materials.")
    changeover: Money | None = Field(None, description="The cost of each profile in each lot.")
    end_waste: Annotated[float, _length("span", 10, 100), AS_TYPED] = Field(
        0.0, description="Concrete that is cast and scrapped, at both ends together (m)."
    )
    kerf: Annotated[float, _length("size", 500, 2000), AS_TYPED] = Field(
        0.0, description="Lost after each piece: the saw's cut, or a gap (mm)."
    )
    tails: Annotated[float, _length("span", 20, 100), AS_TYPED] = Field(
        0.0, description="Strand beyond the bed, at both ends together (m)."
    )

    keep_profile: bool = Field(False, description="Upgrade a piece only within its own profile.")

    @model_validator(mode="after")
    def _room(self) -> "BedsEntry":
        if self.end_waste + self.kerf >= self.length:
            raise refusal(
                [(("length",), "leaves no room beside `end_waste` and `kerf`; check them")]
            )
        return self


class MouldsEntry(Model):
    """The individual moulds in which reinforced members are cast."""

    price: Money = Field(description="Of one mould.")
    life: Count | None = Field(None, description="The casts that a mould lasts.")
    casts_per_day: Positive | None = Field(None, description="In one mould. Default: 1.")
    days: Count | None = Field(None, description="The days allowed for casting all pieces.")

    @property
    def pieces(self) -> float:
        """How many one mould can make."""
        in_time = (self.casts_per_day or 1) * self.days + 1e-9 if self.days else math.inf
        return float(math.floor(min(self.life or math.inf, in_time)))

    @model_validator(mode="after")
    def _limited(self) -> "MouldsEntry":
        if self.casts_per_day and not self.days:
            raise refusal([(("casts_per_day",), "needs the `days` allowed; add that key")])
        if not (self.life or self.days):
            message = "needs a `life` or `days`; for one mould of each outline, use `per_mould`"
            raise refusal([((), message)])
        if self.pieces < 1:
            raise refusal([(("days",), "are too few for one cast; allow more")])
        return self


class FactoryEntry(Model):
    """What variety costs in the factory and on site."""

    per_type: Money | None = Field(None, description="The cost of each type in use.")
    per_mould: Money | None = Field(None, description="The cost of each distinct outline.")
    labour: Money | None = Field(None, description="Its cost for the first piece of a type.")
    learning: Annotated[float, between(0.5, 1, ", as in 0.9 or 90 %"), AS_TYPED] = Field(
        1.0,
        description="Each doubling of a run multiplies a piece's labour by this. Default: 1.",
    )
    erection: TonnePrice | None = Field(None, description="Per tonne of member.")
    beds: BedsEntry | None = Field(None, description="For pretensioned members: plans their casts.")
    moulds: MouldsEntry | None = Field(None, description="For reinforced members: counts them.")

    @model_validator(mode="after")
    def _labour_to_learn(self) -> "FactoryEntry":
        if self.learning < 1 and self.labour is None:
            raise refusal([(("learning",), "acts on the first piece's `labour`; add that key")])
        return self


class Solver(Model):
    """When to stop searching."""

    gap: Share | None = Field(None, description="Stop once the gap is proven this small.")
    time_limit: Annotated[float, quantity("time"), AS_TYPED] = Field(
        600.0, description="Seconds, after which the best catalogue so far is returned."
    )
