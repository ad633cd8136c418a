"""The study's ``member``, ``factors`` and ``limits``."""

from typing import Annotated, Any, Literal

from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from costdata.library import name_key, steel_factors
from costdata.units import read
from studies.reading.errors import suggest
from studies.reading.schedules.plausible import CENTROID_COVER
from studies.schema.base import Model, refusal
from studies.schema.columns import Slope
from studies.schema.detailing import ClearCover
from studies.schema.duty import Bearing, ExposureClasses, FireRating
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    Count,
    LoadFactor,
    Size,
    Span,
    VolumePrice,
    WeightFactor,
    WorkingFactor,
    between,
    one_of,
    quantity,
    scalar,
)
from studies.schema.kinds import KINDS
from studies.schema.prestress import Profiles
from studies.schema.values import Areas, Depths, Sizes

ShapeName = Literal["rectangle", "tee", "solid", "ribbed", "voided", "square", "circle", "ring"]

SUPPORTS = {
    "simple": 1 / 8,
    "fixed": 1 / 24,
    "cantilever": 1 / 2,
    "end_span": 1 / 11,
    "interior_span": 1 / 14,
}
"""a in M = a·q·l²; where ends are restrained, in the span."""


def _support(value: Any) -> str | float:
    text = scalar(value).strip().casefold()
    if text[:1].isalpha():
        text = text.replace(" ", "_").replace("-", "_")
        if text not in SUPPORTS:
            raise ValueError(f"{text!r} is not a support; {suggest(text, SUPPORTS)}")
        return text
    number = read(text, "ratio").value
    if not 0.01 <= number <= 1:
        raise ValueError(f"{text!r} should be from 0.01 to 1: a in M = a·q·l², such as 1/8")
    return "cantilever" if number == SUPPORTS["cantilever"] else number


def _steel_factor(value: Any) -> float:
    text = scalar(value).strip()
    if text[:1].isalpha():
        named = {name_key(name): factor for name, factor in steel_factors().items()}
        if name_key(text) not in named:
            raise ValueError(
                f"{text!r} is not in Antonov's table; {suggest(text, steel_factors())}"
            )
        return named[name_key(text)]
    number = read(text, "ratio").value
    if not 1 <= number <= 10:
        raise ValueError(f"{text!r} should be from 1 to 10: all steel over calculated steel")
    return number


class Filler(Model):
    """Inserts or voids within b·h, or flanges outside it."""

    kind: Annotated[Literal["insert", "void", "flange"], CHOICE] = Field(
        "insert", description="`flange` is concrete outside b·h; the others displace concrete."
    )
    share: Annotated[float, between(0, 10, "; give a fraction"), AS_TYPED] = Field(
        description="Its area over b·h."
    )
    unit_weight: Annotated[float, quantity("unit_weight", "not negative"), AS_TYPED] | None = Field(
        None, description="kN/m³. Default: 0; a flange's is the concrete's."
    )
    price: VolumePrice | None = Field(
        None, description="Per m³. Default: 0; a flange's is the concrete's."
    )
    reuses: Annotated[float, between(1, 1e6), AS_TYPED] = Field(
        1.0, description="How many members share one void former."
    )

    @model_validator(mode="after")
    def _leaves_concrete(self) -> "Filler":
        if self.kind != "flange" and self.share > 0.9:
            raise refusal([(("share",), "leaves no concrete; give a fraction of at most 0.9")])
        return self


class Member(Model):
    """What is made."""

    kind: Annotated[str, one_of(KINDS), WithJsonSchema({"enum": [*KINDS]})] = Field(
        "beam", description="The kind of member."
    )
    width: Sizes | None = Field(None, description="One, or several to choose from (mm).")
    profiles: Profiles = Field(
        (), description="Pretensioned: the moulds to choose from, in place of width and depth."
    )
    spacing: Span | None = Field(
        None, description="Turns area loads into line loads (m). Default: the width."
    )
    support: Annotated[str | float, PlainValidator(_support), AS_TYPED] = Field(
        "simple",
        description="simple, fixed, cantilever, end_span, interior_span, or a in M = a·q·l².",
    )
    depth: Depths | None = Field(
        None, description="A list or range (mm). Without a step: continuous. Absent: free."
    )
    depth_ratio: (
        Annotated[float, between(1, 2, ": depth over effective depth"), AS_TYPED] | None
    ) = Field(None, description="h/h0. Under antonov, 1.1 for beams and 1.2 for slabs.")
    cover: Annotated[float, quantity("size", within=CENTROID_COVER), AS_TYPED] | None = Field(
        None, description="Tension face to the steel's centroid (mm), in place of depth_ratio."
    )
    steel_factor: Annotated[float, PlainValidator(_steel_factor), AS_TYPED] | None = Field(
        None, description="All steel over calculated steel, or a name from Antonov's table 2."
    )
    steel_areas: Areas | None = Field(
        None, description="Under antonov: standard areas of calculated steel to choose from (mm²)."
    )
    filler: Filler | None = None
    diameter: Depths | None = Field(None, description="Of a round column or pile (mm).")
    wall_thickness: Size | None = Field(None, description="Of a hollow round one (mm).")
    slope: Slope | None = Field(
        None, description="Of the roof that a beam is turned with: degrees, 1:10 or 10 %."
    )
    shape: Annotated[ShapeName, CHOICE] | None = Field(
        None,
        description="Today's codes. A beam: rectangle, tee. A slab: solid, ribbed, voided. "
        "A column or pile: rectangle, square, circle, ring.",
    )
    web_width: Size | None = Field(None, description="Of each web or rib (mm); width is overall.")
    flange_thickness: Size | None = Field(None, description="A voided slab has two (mm).")
    ribs: Count | None = Field(None, description="Of a ribbed slab. Default: one per 600 mm.")
    voids: Count | None = Field(None, description="Of a voided slab. Default: one per 300 mm.")
    clear_cover: ClearCover | None = Field(
        None, description="Today's codes: to the outermost steel (mm). Default: for indoors."
    )
    exposure: ExposureClasses | None = Field(
        None, description="The code's class, such as XC3, or a list. Sets cover, concrete, cracks."
    )
    fire: FireRating | None = Field(
        None, description="R60, REI 90 or 2 h. Sets the least sizes and the axis distance."
    )
    bearing: Bearing | None = Field(
        None, description="Support's face to the member's end (mm). Version 2: the least needed."
    )
    braced: bool = Field(False, description="Version 2: a floor holds the beam sideways.")

    @model_validator(mode="after")
    def _one_way_to_the_steel(self) -> "Member":
        if self.cover is not None and self.depth_ratio is not None:
            raise refusal([(("cover",), "stands in place of `depth_ratio`; keep one of the two")])
        return self


class Factors(Model):
    """Load and working factors. Under today's codes the code's own are the defaults."""

    self_weight: WeightFactor | None = Field(
        None, description="n_g. Under antonov, 1.1; there 0 leaves the self-weight out."
    )
    load: LoadFactor | None = Field(None, description="n_p. Under antonov, 1.3.")
    working: WorkingFactor | None = Field(
        None, description="The factor m, on the concrete. Under antonov, 1.1."
    )
    steel_working: WorkingFactor | None = Field(
        None, description="m_a, on the steel. Under antonov, 1."
    )


class Limits(Model):
    """Limits on the section."""

    compression_zone: Annotated[float, between(0.01, 1), AS_TYPED] | None = Field(
        None, description="Greatest x/h0. Under antonov, 0.55."
    )
    min_steel_ratio: (
        Annotated[float, between(0, 0.04, "; give a fraction, or add a % sign"), AS_TYPED] | None
    ) = Field(None, description="Least A_s/(b·h0).")
    span_to_depth: Annotated[float, between(1, 1000), AS_TYPED] | None = Field(
        None, description="Greatest span/h."
    )
    depth_to_width: Annotated[float, between(0.05, 100), AS_TYPED] | None = Field(
        None, description="Greatest h/b, where b is the overall width."
    )
