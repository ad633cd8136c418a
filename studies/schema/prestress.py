"""A pretensioned member's profiles, strand and topping, as a study writes them."""

import inspect
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from costdata.library import name_key
from optim.members.pretensioned import library, profiles
from optim.members.pretensioned.patterns import MOST_ROWS
from optim.members.pretensioned.profiles import Profile
from optim.sections import GeometryError, Shape
from studies.reading.errors import suggest
from studies.reading.schedules.plausible import CONCRETE_STRENGTH, SECTION_SIZE, Believable
from studies.schema.base import Model, refusal
from studies.schema.fields import (
    AS_TYPED,
    CHOICE,
    LISTED,
    Count,
    SectionSize,
    Size,
    Text,
    between,
    quantity,
)
from studies.schema.materials import ConcreteEntry, StrandEntry

TAKEN: dict[str, set[str]] = {
    "member": {
        "kind",
        "profiles",
        "spacing",
        "support",
        "steel_factor",
        "clear_cover",
        "exposure",
        "fire",
        "bearing",
        "braced",
    },
    "factors": {"self_weight", "load"},
    "limits": {"depth_to_width"},
    "column": set(),
    "detailing": {"bars", "links", "link_step", "aggregate", "practice"},
    "service": {
        "deflection",
        "partitions",
        "crack_width",
        "sustained",
        "creep",
        "shrinkage",
        "frequency",
    },
    "lifting": {"check", "factor", "points"},
}
"""In these groups of keys, the only ones that a pretensioned member uses."""

MOST_PROFILES = 30
_SHAPES: dict[str, Callable[..., Shape]] = {
    "hollow_core": profiles.hollow_core,
    "double_tee": profiles.double_tee,
    "rectangle": profiles.rectangle,
    "inverted_tee": profiles.inverted_tee,
    "i_beam": profiles.i_beam,
    "polygon": profiles.any_polygon,
}
_MOST_CORNERS, _MOST_POSITIONS, _LARGEST = 600, 60, (6.0, 3.0)

ShapeName = Annotated[
    Literal["hollow_core", "double_tee", "rectangle", "inverted_tee", "i_beam", "polygon"],
    BeforeValidator(
        lambda v: "_".join(v.casefold().replace("-", " ").split()) if isinstance(v, str) else v
    ),
]
Coordinate = Annotated[float, quantity("size", "any", Believable(0, 1e5)), AS_TYPED]
Loop = Annotated[
    tuple[Annotated[tuple[Coordinate, ...], Field(min_length=2, max_length=2)], ...],
    Field(min_length=3),
]


def library_name(name: str) -> str | None:
    """As the library spells it."""
    return next((known for known in library.NAMES if name_key(known) == name_key(name)), None)


class Positions(Model):
    """A row of places for strands."""

    height: Size = Field(description="Above the soffit (mm).")
    x: Annotated[tuple[Coordinate, ...], Field(max_length=_MOST_POSITIONS // 2), LISTED] = Field(
        description="From the centre line (mm). Each is mirrored."
    )


class ProfileEntry(Model):
    """A mould; a name alone is one of the library's."""

    name: Text = Field("", description="Its name.")
    shape: ShapeName | None = Field(None, description="Left out for a profile of the library.")
    width: SectionSize | None = Field(None, description="Overall; of an I beam's top (mm).")
    depth: SectionSize | None = Field(None, description="Overall, without a topping (mm).")
    cores: Count | None = Field(None, description="How many.")
    core_width: Size | None = Field(None, description="mm.")
    core_depth: Size | None = Field(None, description="mm. Default: round cores.")
    joint: (
        Annotated[float, quantity("size", "not negative", Believable(0, 200)), AS_TYPED] | None
    ) = Field(None, description="Hollow-core: its mean width between two units (mm). Default: 38.")
    web_width: Size | None = Field(None, description="Of each web; of a stem, at the soffit (mm).")
    web_top_width: Size | None = Field(None, description="Of a tapered stem (mm).")
    web_spacing: Size | None = Field(
        None, description="Of the stems (mm). Default: half the width."
    )
    flange_thickness: Size | None = Field(None, description="The top flange, or the ledges (mm).")
    bottom_width: Size | None = Field(None, description="Of an I beam (mm). Default: its top's.")
    bottom_thickness: Size | None = Field(
        None, description="Of an I beam (mm). Default: its top's."
    )
    points: Loop | None = Field(None, description="A polygon's corners [x, y] (mm).")
    holes: Annotated[tuple[Loop, ...], Field(max_length=20)] = Field(
        (), description="A polygon's (mm)."
    )
    positions: Annotated[tuple[Positions, ...], Field(max_length=MOST_ROWS), LISTED] = Field(
        (), description="Where strands may sit. Default: in each web, at the least cover."
    )

    @model_validator(mode="before")
    @classmethod
    def _name_alone(cls, data: Any) -> Any:
        return {"name": data} if isinstance(data, str) else data

    @model_validator(mode="after")
    def _can_be_made(self) -> "ProfileEntry":
        given = set(self._sizes)
        if self.shape is None:
            if given:
                raise refusal([(("shape",), f"is missing; choose from {', '.join(_SHAPES)}")])
            if library_name(self.name) is None:
                hint = suggest(self.name, library.NAMES)
                raise ValueError(
                    f"{self.name!r} is not in the library, and has no `shape` and sizes; {hint}"
                )
        else:
            keys = inspect.signature(_SHAPES[self.shape]).parameters
            faults = [
                (key, f"has no meaning for a {self.shape}; remove it")
                for key in sorted(given - {*keys})
            ]
            needed = (key for key, own in keys.items() if own.default is own.empty)
            faults += [
                (key, f"is missing; a {self.shape} needs it") for key in needed if key not in given
            ]
            if (self.cores or 0) > 20 or sum(
                map(len, (self.points or (), *self.holes))
            ) > _MOST_CORNERS:
                faults.append(
                    (
                        "cores" if self.cores else "points",
                        f"is over the limit of 20 cores or {_MOST_CORNERS} corners",
                    )
                )
            if 0 < (self.joint or 0) < 0.005:
                faults.append(("joint", "is too narrow to grout; check its unit, or write 0"))
            if faults:
                raise refusal(((key,), message) for key, message in faults)
        _ = self.profile
        return self

    @property
    def _sizes(self) -> dict[str, Any]:
        keys = self.model_fields_set - {"name", "shape", "positions"}
        return {key: getattr(self, key) for key in keys if getattr(self, key) is not None}

    @cached_property
    def profile(self) -> Profile:
        """Its outline and positions. A ``ValueError`` says why it cannot be made."""
        rows = tuple(
            (row.height, tuple(sorted({s * x + 0.0 for x in row.x for s in (-1, 1)})))
            for row in self.positions
        )
        if self.shape is None:
            known = library.named(library_name(self.name) or "")
            own = replace(known, positions=rows) if rows else known
        else:
            sizes, cored = self._sizes, self.shape == "hollow_core"
            try:
                shape = _SHAPES[self.shape](**sizes)
            except GeometryError as error:
                raise ValueError(f"{error}; correct its sizes") from None
            if (shape.size > _LARGEST).any() or shape.size.min() < SECTION_SIZE.least / 1000:
                raise ValueError("should be from 20 mm to 6 m wide and 3 m deep; check its units")
            name = self.name or "{} {:.0f} × {:.0f}".format(
                self.shape.replace("_", " "), *1e3 * shape.size
            )
            joint = sizes.get("joint", profiles.JOINT * cored)
            own = Profile(
                name, shape, cored, self.shape == "double_tee", positions=rows, joint=joint
            )
        points = np.array([(x, height) for height, xs in rows for x in xs]).reshape(-1, 2)
        if (
            len({round(height, 6) for height, _ in rows}) < len(rows)
            or len(points) > _MOST_POSITIONS
        ):
            message = f"should have one row for each height, and at most {_MOST_POSITIONS} places"
            raise refusal([(("positions",), message)])
        for x, y in points[own.shape.clearance(points) <= 0][:1] * 1e3:
            message = f"({x:g}, {y:g}) mm lies outside the concrete; x is from the centre line"
            raise refusal([(("positions",), message)])
        return own


def _distinct(entries: tuple[ProfileEntry, ...]) -> tuple[ProfileEntry, ...]:
    names = [name_key(entry.profile.name) for entry in entries]
    for index, name in enumerate(names):
        if name in names[:index]:
            raise refusal([((index,), "has the name of an earlier profile; rename one")])
    return entries


Profiles = Annotated[
    tuple[ProfileEntry, ...], Field(max_length=MOST_PROFILES), AfterValidator(_distinct), LISTED
]


class StrandGroup(Model):
    """Some of an existing type's strands."""

    count: Count = Field(description="How many.")
    height: Size = Field(description="Of their centroid, above the soffit (mm).")
    strand: Text | None = Field(None, description="One of the study's. Default: the type's.")
    debonded: (
        Annotated[float, quantity("span", "not negative", Believable(0, 12)), AS_TYPED] | None
    ) = Field(None, description="Beams and tees: the length of their sleeves at each end (m).")


class PrestressEntry(Model):
    """Straight, pretensioned strands."""

    strand: Annotated[tuple[StrandEntry, ...], Field(max_length=8), LISTED] = Field(
        description="One size, or several to choose from: `1/2 in`, `Y1860S7-12.5`, or your own."
    )
    jacking: Annotated[float, between(0.55, 0.8, " of the tensile strength"), AS_TYPED] | None = (
        Field(
            None, description="Of the tensile strength. Default: 0.75; for hollow-core alone, 0.7."
        )
    )
    release_strength: (
        Annotated[float, quantity("stress", within=CONCRETE_STRENGTH), AS_TYPED] | None
    ) = Field(
        None, description="Of the concrete, as a cylinder's (MPa). Default: 0.7 of its final one."
    )
    release: Annotated[Literal["gradual", "sudden"], CHOICE] = Field(
        "gradual", description="en1992: how the strands are released."
    )
    humidity: (
        Annotated[float, between(0.4, 1, "; give a fraction, or add a % sign"), AS_TYPED] | None
    ) = Field(None, description="Mean relative humidity. Default: 50 % (en1992), 70 % (aci318).")
    crack_class: (
        Annotated[
            Literal["U", "T", "C"],
            BeforeValidator(lambda v: v.strip().upper() if isinstance(v, str) else v),
        ]
        | None
    ) = Field(None, alias="class", description="aci318: U, T or C. Default: U.")
    erection_load: Annotated[float, quantity("area_load", "not negative"), AS_TYPED] | None = Field(
        None, description="On the bare member (kN/m²). Default: 1 kN/m² or 20 psf."
    )
    flexible_support: (
        Annotated[float, between(0.1, 1, "; give a fraction, or add a % sign"), AS_TYPED] | None
    ) = Field(None, description="Hollow-core on beams: the share of web shear resistance left.")
    debonding: bool = Field(
        False, description="Whether the search may sleeve strands at the ends of beams and tees."
    )


class ToppingEntry(Model):
    """Structural concrete, cast on the unpropped member."""

    thickness: Annotated[
        float, quantity("size", within=Believable(25, 400, slips=("in", "cm", "m"))), AS_TYPED
    ] = Field(description="mm.")
    concrete: ConcreteEntry = Field(description="Its grade and price.")
    width: SectionSize | None = Field(None, description="Effective (mm). Default: the top face's.")
    surface: Annotated[Literal["smooth", "rough"], CHOICE] | None = Field(
        None, description="Under it. Default: rough; smooth for hollow-core under en1992."
    )
