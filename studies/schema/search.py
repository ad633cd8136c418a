"""The study's ``search``."""

from typing import Annotated, Any, Literal

from pydantic import (
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from studies.reading.schedules.plausible import Believable
from studies.schema.base import Model, refusal
from studies.schema.fields import CHOICE, LISTED, SCALAR, Text, TonnePrice
from studies.schema.values import VALUES, Loads, Sizes, Values, values

MOST_OPTIONS = 1000
Goal = Literal["cost", "types", "moulds", "concretes", "weight", "carbon"]


def _numbers(least: float, most: float, whole: bool = False) -> Any:
    """Plain numbers within limits. A range of whole ones needs no step."""
    read = values("ratio").func

    def validate(given: Any, info: ValidationInfo) -> Values:
        found: Values = read(
            {"step": "1"} | given if whole and isinstance(given, dict) else given, info
        )
        for value in found.values:
            if not least <= value <= most or (whole and not value.is_integer()):
                kind = "a whole number " if whole else ""
                raise ValueError(f"{value:g} should be {kind}from {least:g} to {most:g}")
        return found

    return PlainValidator(validate)


def _any_set(given: Any) -> Any:
    if isinstance(given, str) and given.strip().casefold() == "any":
        return ()
    if not isinstance(given, list) or not given:
        raise ValueError("should be `any`, or a list of sets such as [[C25], [C25, C35]]")
    return given


def _one_or_list(item: dict[str, Any]) -> dict[str, Any]:
    return {"anyOf": [item, {"type": "array", "items": item, "minItems": 1}]}


Counts = Annotated[Values, _numbers(1, 100_000, whole=True), VALUES]
Prices = Annotated[tuple[TonnePrice, ...], LISTED, WithJsonSchema(_one_or_list(SCALAR))]
Sets = Annotated[
    tuple[Annotated[tuple[Text, ...], LISTED], ...],
    BeforeValidator(_any_set),
    WithJsonSchema({"anyOf": [{"const": "any"}, {"type": "array", "items": _one_or_list(SCALAR)}]}),
]


class SearchSpace(Model):
    """What a trial may change. Each key takes a list, or a range with a step."""

    types: Counts | None = Field(None, description="At most so many freely placed types.")
    moulds: Counts | None = Field(None, description="At most so many concrete outlines.")
    span_step: (
        Annotated[Values, values("span", within=Believable(0.001, 30, slips=("mm",))), VALUES]
        | None
    ) = Field(None, description="The span module of a grid (m).")
    load_ratio: Annotated[Values, _numbers(1.001, 100), VALUES] | None = Field(
        None, description="Between a grid's load grades."
    )
    load_step: Loads | None = Field(None, description="In place of load_ratio (kN/m, or per area).")
    depth_step: Annotated[Values, values("size"), VALUES] | None = Field(
        None, description="Depths are its multiples, within the member's range (mm)."
    )
    widths: Annotated[tuple[Sizes, ...], LISTED] | None = Field(
        None, description="Series of widths, as in `[[200], [200, 300]]` (mm)."
    )
    concretes: Sets | None = Field(
        None, description="Sets of the study's grades by name, or `any` for every set."
    )
    profiles: Sets | None = Field(
        None, description="Sets of the study's profiles by name, or `any` for every set."
    )
    strands: Sets | None = Field(
        None, description="Sets of the study's strands by name, or `any` for every set."
    )
    jacking: Annotated[Values, _numbers(0.55, 0.8), VALUES] | None = Field(
        None, description="Jacking stresses, over the strand's tensile strength."
    )
    learning: Annotated[Values, _numbers(0.5, 1), VALUES] | None = Field(
        None, description="Learning rates. Each one gets a front of its own."
    )
    carbon_price: Prices | None = Field(
        None, description="Per tonne CO₂e. It steers a trial, and is left out of its cost."
    )
    weight_price: Prices | None = Field(
        None, description="Per tonne of member. It steers a trial, and is left out of its cost."
    )

    @model_validator(mode="after")
    def _usable(self) -> "SearchSpace":
        if not self.model_fields_set:
            raise ValueError("is empty; name what may change, or remove it for the default")
        if self.load_ratio and self.load_step:
            raise refusal([(("load_step",), "stands in place of `load_ratio`; keep one")])
        for key, given in self:
            if len(given.values if isinstance(given, Values) else given or ()) > MOST_OPTIONS:
                raise refusal([((key,), f"has over {MOST_OPTIONS:,} values; widen the step")])
        return self


class SearchEntry(Model):
    """What ``antonov search`` varies, and what it minimises."""

    objectives: Annotated[tuple[Annotated[Goal, CHOICE], ...], LISTED] | None = Field(
        None, description="All are minimised. Default: cost and types."
    )
    space: SearchSpace | None = Field(None, description="Default: one made to fit the study.")
