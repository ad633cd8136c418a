"""What a study may say under today's codes: bars, service limits and lifting."""

import re
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from costdata.numbers import split_number, tidy, to_float
from costdata.units import read
from optim.codes.bars import Bar, metric, us
from studies.schema.base import Model
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    LISTED,
    Share,
    between,
    scalar,
    whole_number,
    within,
)


def _bar(value: Any) -> Bar:
    text = scalar(value).strip()
    if found := re.fullmatch(r"(?:#|no\.?) ?([0-9]{1,3})", text, re.IGNORECASE):
        return us(int(found[1]))
    diameter = read(text.lstrip("ØøφΦϕ⌀∅ "), "size").value
    if not 0.004 <= diameter <= 0.06:
        raise ValueError(f'{text!r} should be a diameter from 4 to 60 mm, or a US size as in "#5"')
    return metric(round(diameter * 1000, 3))


def _layers(value: Any) -> int:
    if whole_number(value) > 2:
        raise ValueError(f"{value!r} should be 1 or 2")
    return whole_number(value)


def _frequency(value: Any) -> float:
    number, unit = split_number(tidy(scalar(value)))
    if unit.casefold() not in ("", "hz", "гц") or not 1 <= to_float(number) <= 30:
        raise ValueError(f"{value!r} should be from 1 to 30 Hz, as in `4 Hz`")
    return to_float(number)


def _is_off(value: Any) -> bool:
    return str(value).strip().casefold() in ("false", "no", "none", "off")


BarSize = Annotated[Bar, PlainValidator(_bar), AS_TYPED]
ClearCover = Annotated[float, within("size", 0.005, 0.15, "5 to 150 mm"), AS_TYPED]


class Detailing(Model):
    """The bars to choose from."""

    practice: bool = Field(
        False, description="Only cages that a factory would tie. Default: true from version 2."
    )
    bars: Annotated[tuple[BarSize, ...], Field(min_length=1, max_length=16), LISTED] | None = Field(
        None, description='Main bars, as in `[12, 16, 20]` or `["#5", "#6"]`. Default: by code.'
    )
    links: (
        Annotated[
            tuple[BarSize, ...],
            Field(max_length=6),
            LISTED,
            BeforeValidator(lambda value: () if _is_off(value) else value),
        ]
        | None
    ) = Field(None, description="Link sizes, or `none`. Default: by code for beams; slabs none.")
    link_step: Annotated[float, within("size", 0.005, 0.1, "5 to 100 mm"), AS_TYPED] | None = Field(
        None, description="Links are spaced in multiples of it (mm). Default: 25 mm or 1 in."
    )
    layers: Annotated[int, PlainValidator(_layers), AS_TYPED] = Field(
        2, description="The most layers of bars in a face: 1 or 2."
    )
    aggregate: Annotated[float, within("size", 0.004, 0.063, "4 to 63 mm"), AS_TYPED] | None = (
        Field(None, description="Largest size (mm). Default: 20 mm or ¾ in.")
    )


class Service(Model):
    """Cracking, deflection and vibration."""

    deflection: Annotated[Literal["span_depth", "calculated"], CHOICE] | None = Field(
        None, description="Default: span_depth where the code has such a rule."
    )
    partitions: bool | None = Field(
        None, description="Whether deflection could damage partitions. Default: only en1992."
    )
    crack_width: Annotated[float, within("size", 5e-5, 1e-3, "0.05 to 1 mm"), AS_TYPED] | None = (
        Field(None, description="en1992, gb50010. Default: 0.3 mm.")
    )
    sustained: Share | None = Field(
        None, description="Lasting share of the live load. en1992 0.3, aci318 0.25, gb50010 0.5."
    )
    creep: Annotated[float, between(0, 6), AS_TYPED] | None = Field(
        None, description="en1992: the creep coefficient. Default: 2."
    )
    shrinkage: Annotated[float, between(0, 0.002), AS_TYPED] | None = Field(
        None, description="en1992: the free shrinkage strain. Default: 0.0004."
    )
    frequency: Annotated[float, PlainValidator(_frequency), AS_TYPED] | None = Field(
        None, description="The least natural frequency (Hz). Default: a warning under 4 Hz."
    )
    permanent_share: Share = Field(
        0.75, description="Permanent share of the load behind a row's factored actions."
    )


class LiftingEntry(Model):
    """Lifting from the mould; for columns and piles, pitching upright too."""

    check: bool = Field(True, description="Whether to check it.")
    strength: Annotated[float, between(0.1, 1, "; give a fraction"), AS_TYPED] = Field(
        0.6, description="Share of the concrete's strength reached by then."
    )
    factor: Annotated[float, between(1, 5), AS_TYPED] = Field(
        1.5, description="Dynamic factor on the weight."
    )
    adhesion: Annotated[float, within("area_load", 0, 2e4, "0 to 20 kN/m²"), AS_TYPED] = Field(
        1000.0, description="To the mould, on the plan area (kN/m²). Default: 1 kN/m²."
    )
    points: Annotated[float, between(0, 0.5), AS_TYPED] = Field(
        0.2, description="The two lifting points from the ends, over the length."
    )
