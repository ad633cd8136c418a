"""Keys that take one value, a list, or a range."""

import math
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema

from costdata.units import Reading, System, factor, read
from studies.reading import limits
from studies.reading.errors import suggest
from studies.reading.schedules.plausible import SECTION_SIZE, Believable
from studies.reading.yaml_file import Key
from studies.schema.base import refusal
from studies.schema.fields import SCALAR, Reader, Sign, check_sign, reader, scalar

_PARTS = ("from", "to", "step")
VALUES = WithJsonSchema(
    {
        "anyOf": [
            SCALAR,
            {"type": "array", "items": SCALAR, "minItems": 1},
            {
                "type": "object",
                "properties": dict.fromkeys(_PARTS, SCALAR),
                "required": ["from", "to"],
                "additionalProperties": False,
            },
        ]
    }
)


@dataclass(frozen=True)
class Values:
    """Ascending SI values; or, if ``continuous``, the two ends of a range."""

    values: tuple[float, ...]
    kind: str
    continuous: bool = False
    system: System | None = None  # that loads are written in


def values(
    *kinds: str, sign: Sign = "positive", within: Believable | None = None, continuous: bool = False
) -> Any:
    """The validator of a field, as in ``Annotated[Values, values("force"), VALUES]``."""
    one = reader(*kinds, sign=sign, within=within)

    def validate(given: Any, info: ValidationInfo) -> Values:
        if isinstance(given, dict):
            return _range(given, one, info, kinds, continuous)
        if not isinstance(given, list):
            found = [one(given, info)]
        elif not 0 < len(given) <= limits.RANGE_VALUES:
            raise ValueError(f"should list from 1 to {limits.RANGE_VALUES:,} values")
        else:
            found = _each(dict(enumerate(given)), one, info)
        distinct = tuple(sorted({_round(r.value) for r in found}))
        return Values(distinct, _one_kind(found), system=_system(found))

    return PlainValidator(validate)


def _round(value: float) -> float:
    """Drop the dust of unit conversion and repeated steps, so that equal values are equal."""
    return float(f"{value:.12g}")


def _each(given: dict[Any, Any], one: Reader, info: ValidationInfo) -> list[Reading]:
    found: list[Reading] = []
    faults: list[tuple[Key, str]] = []
    for key, value in given.items():
        try:
            found.append(one(value, info))
        except ValueError as error:
            faults.append(((key,), str(error)))
    if faults:
        raise refusal(faults)
    return found


def _system(found: list[Reading]) -> System | None:
    return next(filter(None, (reading.load_system for reading in found)), None)


def _one_kind(found: list[Reading]) -> str:
    if len({r.kind for r in found}) > 1:
        raise ValueError("mixes line loads and area loads; give every value the same kind of unit")
    written = next((r for r in found if r.unit), None)
    bare = any(not r.unit and r.value for r in found)
    if written and bare and factor(written.unit, written.kind) != factor("", written.kind):
        raise ValueError(f"gives {written.unit} on some values only; put a unit on every value")
    return found[0].kind


def _range(
    given: dict[str, Any], one: Reader, info: ValidationInfo, kinds: tuple[str, ...], free: bool
) -> Values:
    unknown = [k for k in given if k not in _PARTS]
    if unknown:
        raise refusal(((k,), f"unknown key; {suggest(k, _PARTS)}") for k in unknown)
    if missing := [k for k in _PARTS[: 2 if free else 3] if k not in given]:
        raise ValueError(f"a range needs `{missing[0]}`, as in {{from: 3, to: 9, step: 0.5}}")
    ends = _each({k: given[k] for k in _PARTS[:2]}, one, info)
    low, high = (_round(r.value) for r in ends)
    if low > high:
        raise ValueError(
            f"the range is reversed: {given['from']} is above {given['to']}; swap them"
        )
    if "step" not in given:
        return Values((low, high), _one_kind(ends), continuous=True)
    try:
        step = read(scalar(given["step"]), *kinds)
        check_sign(step.value, str(given["step"]), "positive")
    except ValueError as error:
        raise refusal([(("step",), str(error))]) from None
    kind = _one_kind([*ends, step])
    count = (high - low) / step.value
    if count >= limits.RANGE_VALUES:
        message = f"gives more than the limit of {limits.RANGE_VALUES:,} values; widen the step"
        raise refusal([(("step",), message)])
    if 0 < count < 0.1:
        raise refusal([(("step",), "is over ten times as wide as the range; check its unit")])
    return Values(stepped(low, high, step.value), kind, system=_system(ends))


def stepped(low: float, high: float, step: float) -> tuple[float, ...]:
    """From ``low`` in steps, with both ends."""
    inner = (low + n * step for n in range(math.ceil((high - low) / step - 1e-6)))
    return tuple(map(_round, (*inner, high)))


Spans = Annotated[Values, values("span"), VALUES]
Sizes = Annotated[Values, values("size", within=SECTION_SIZE), VALUES]
Depths = Annotated[Values, values("size", within=SECTION_SIZE, continuous=True), VALUES]
Areas = Annotated[Values, values("area"), VALUES]
Loads = Annotated[Values, values("line_load", "area_load"), VALUES]
LoadsOrNone = Annotated[Values, values("line_load", "area_load", sign="not negative"), VALUES]
Forces = Annotated[Values, values("force", sign="any"), VALUES]
Moments = Annotated[Values, values("moment", sign="any"), VALUES]
