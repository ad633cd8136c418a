"""The study's ``demand``."""

from typing import Annotated, Any, Literal

from pydantic import (
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from costdata.numbers import tidy
from costdata.units import Reading, read
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.ifc.step_file import IFC_SUFFIXES
from studies.reading.schedules.plausible import POSITION
from studies.schema.base import Model, refusal
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    LISTED,
    SCALAR,
    Count,
    Text,
    between,
    one_of,
    reader,
    scalar,
)
from studies.schema.values import VALUES, Forces, Loads, LoadsOrNone, Moments, Values, values

_SPANS = values("span").func
OF_A_FILE = (
    *("sheet", "encoding", "source", "classes", "where", "combinations"),
    *("columns", "units", "ignore", "compression"),
)


def _or_stations(given: Any, info: ValidationInfo) -> Any:
    return "stations" if str(given).strip().casefold() == "stations" else _SPANS(given, info)


Lengths = Annotated[Values | Literal["stations"], PlainValidator(_or_stations), VALUES]
Source = Annotated[str, one_of(PROGRAMS), WithJsonSchema({"enum": [*PROGRAMS]})]
Several = Annotated[tuple[Text, ...], LISTED]
_Texts = Annotated[Several, WithJsonSchema({"anyOf": [SCALAR, {"type": "array", "items": SCALAR}]})]
Factor = Annotated[float, between(-10, 10), AS_TYPED]


def _position(given: Any, info: ValidationInfo) -> tuple[float, float]:
    """A length in m, and a share of the span; one of the two is 0."""
    if "%" not in tidy(scalar(given)):
        return reader("span", sign="not negative", within=POSITION)(given, info).value, 0.0
    if not 0 <= (share := read(scalar(given), "ratio").value) <= 1:
        raise ValueError(f"{given!r} should be from 0 to 100 %")
    return 0.0, share


Position = Annotated[tuple[float, float], PlainValidator(_position), AS_TYPED]
_Point = Annotated[
    Reading, PlainValidator(reader("force", "line_load", sign="not negative")), AS_TYPED
]
_Line = Annotated[
    Reading, PlainValidator(reader("line_load", "area_load", sign="not negative")), AS_TYPED
]


class _Placed(Model):
    @model_validator(mode="after")
    def _acts(self) -> "_Placed":
        if not any(load and load.value for key, load in self if key in ("dead", "live")):
            raise refusal([((), "has no size; give `dead` or `live` a value above zero")])
        return self


class PointLoad(_Placed):
    """Unfactored. One in kN/m, as of a wall across a floor, acts over the member's spacing."""

    at: Position | None = Field(
        None, description="From the first support (m, or %). Default: wherever it is worst."
    )
    dead: _Point | None = Field(None, description="kN")
    live: _Point | None = Field(None, description="kN")


class LineLoad(_Placed):
    """Unfactored, over a part of the span. One in kN/m2 acts over the member's spacing."""

    start: Position = Field((0.0, 0.0), alias="from", description="m, or %. Default: 0.")
    to: Position = Field((0.0, 1.0), description="m, or %. Default: 100 %.")
    dead: _Line | None = Field(None, description="kN/m")
    live: _Line | None = Field(None, description="kN/m")


class DemandEntry(Model):
    """The members wanted: every combination of some values, or a schedule file.

    Beside ``file``, a key with one value stands for a column that the schedule lacks.
    """

    span: Lengths | None = Field(
        None,
        description="Spans (m); beside `file`, one for all rows, or `stations` for their range.",
    )
    length: Lengths | None = Field(None, description="The same as span, for columns and piles (m).")
    load: Loads | None = Field(
        None, description="All but self-weight, unfactored, per metre (kN/m) or per area."
    )
    live: LoadsOrNone | None = Field(
        None,
        description="Unfactored live load (kN/m, or write kN/m2); the same as load.",
    )
    dead: LoadsOrNone | None = Field(
        None, description="Today's codes: unfactored, without self-weight (kN/m, or write kN/m2)."
    )
    side_load: LoadsOrNone | None = Field(None, description="Live load across a beam (kN/m).")
    sagging: Annotated[Values, values("moment"), VALUES] | None = Field(
        None, description="Under antonov: a factored moment with the self-weight, for load (kN·m)."
    )
    point_loads: Annotated[tuple[PointLoad, ...], Field(max_length=20), LISTED] = Field(
        (), description="On every member, as in `[{at: 2.4 m, dead: 12 kN}, {live: 9 kN}]`."
    )
    line_loads: Annotated[tuple[LineLoad, ...], Field(max_length=20), LISTED] = Field(
        (), description="On every member, as in `[{from: 0 m, to: 3 m, dead: 6 kN/m}]`."
    )
    axial: Annotated[Forces | None, Field(alias="N", description="Design compression (kN).")] = None
    mx: Annotated[Moments | None, Field(alias="Mx", description="Design moment (kN·m).")] = None
    my: Annotated[Moments | None, Field(alias="My", description="Design moment (kN·m).")] = None
    mx2: Annotated[
        Moments | None,
        Field(alias="Mx2", description="At the other end (kN·m); Mx's sign is single curvature."),
    ] = None
    my2: Annotated[Moments | None, Field(alias="My2", description="Likewise, with My (kN·m).")] = (
        None
    )
    vx: Annotated[
        Forces | None, Field(alias="Vx", description="Design shear that goes with Mx (kN).")
    ] = None
    vy: Annotated[Forces | None, Field(alias="Vy", description="Likewise, with My (kN).")] = None
    quantity: Count | None = Field(None, description="How many of each. Default: 1.")
    file: Text | None = Field(
        None, description="A schedule, force table or IFC model, relative to the study."
    )
    sheet: Text | None = Field(None, description="The workbook's sheet, if several hold members.")
    encoding: Text | None = Field(None, description="The CSV's encoding, if the guess is wrong.")
    source: Source | None = Field(
        None, description="The analysis program that wrote the file, if the file does not show it."
    )
    classes: Several = Field(
        (), description="The IFC classes that hold the members, if not the kind's usual one."
    )
    where: dict[str, _Texts] = Field(
        {}, description='Keep only these rows, as in `{Story: [L1, L2], Output Case: "ULS*"}`.'
    )
    combinations: dict[str, Annotated[dict[str, Factor], Field(min_length=1)]] = Field(
        {}, description="For unfactored cases, as in `{ULS: {Dead: 1.35, Live: 1.5}}`."
    )
    columns: dict[str, _Texts] = Field(
        {},
        description="Headings of unusual columns, as in `{span: Opening, id: [Story, Label]}`.",
    )
    units: dict[str, Text] = Field({}, description="Units of unmarked columns, as in `{span: mm}`.")
    ignore: tuple[Text, ...] = Field(
        (), description="Headings of columns of forces that may go unused, as in `[T]`."
    )
    join: bool = Field(True, description="Join analysis elements that lie in line into members.")
    compression: Annotated[Literal["positive", "negative"], CHOICE] | None = Field(
        None, description="The sign of compression in the schedule's N."
    )

    @field_validator("ignore", mode="before")
    @classmethod
    def _one_or_several(cls, value: object) -> object:
        return [value] if isinstance(value, str) else value

    @property
    def spreads(self) -> bool:
        """Whether some point or line load is given for each metre of the member's spacing."""
        kinds = ("line_load", self.point_loads), ("area_load", self.line_loads)
        return any(
            size and size.kind == kind
            for kind, loads in kinds
            for load in loads
            for size in (load.dead, load.live)
        )

    @property
    def by_stations(self) -> bool:
        """Whether each member's length is the range of its stations."""
        return "stations" in (self.span, self.length)

    @model_validator(mode="after")
    def _no_synonyms(self) -> "DemandEntry":
        for one, other in (("span", "length"), ("load", "live")):
            if getattr(self, one) and getattr(self, other):
                raise refusal([((other,), f"means the same as `{one}`; keep one of the two")])
        for key, headings in self.columns.items():
            if len(headings) > 1 and key != "id":
                raise refusal(
                    [(("columns", key), "should be one heading; only `id` takes several")]
                )
        if self.by_stations and not self.file:
            key = "span" if self.span else "length"
            raise refusal([((key,), "`stations` needs a force table; add `file`, or give a value")])
        if self.classes and self.file and not self.file.lower().endswith(IFC_SUFFIXES):
            raise refusal([(("classes",), "is for an IFC model; pick a table's rows with `where`")])
        for key in OF_A_FILE:
            if getattr(self, key) and not self.file:
                raise refusal([((key,), "describes a schedule; add `file`, or remove this key")])
        return self
