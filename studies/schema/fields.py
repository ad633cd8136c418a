"""Field types that read quantities as typed and hold them in SI units."""

from collections.abc import Callable, Collection
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from costdata.money import Price, read_carbon, read_price
from costdata.numbers import split_number, tidy, to_float
from costdata.units import Reading, read
from studies.reading import limits
from studies.reading.errors import suggest
from studies.reading.schedules.plausible import (
    BELIEVABLE,
    SECTION_SIZE,
    Believable,
    negative_refused,
)
from studies.reading.validation import ValidationNotes

Sign = Literal["positive", "not negative", "any"]
Reader = Callable[[Any, ValidationInfo], Reading]
SCALAR = {"type": ["number", "string"]}
AS_TYPED = WithJsonSchema(SCALAR)


def scalar(value: Any) -> str:
    """One value's text."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("should be one value, such as a number with its unit")
    return str(value)


def check_sign(value: float, text: str, sign: Sign, kind: str = "") -> None:
    """Refuse a zero or negative value where none is meant."""
    if value < 0 and sign != "any":
        raise ValueError(negative_refused(text, kind))
    if value == 0 and sign == "positive":
        raise ValueError(f"{text!r} is zero; give a value above zero")


def reader(*kinds: str, sign: Sign = "positive", within: Believable | None = None) -> Reader:
    """A function that reads one of ``kinds``, and refuses or doubts unlikely values."""

    def validate(value: Any, info: ValidationInfo) -> Reading:
        text = scalar(value)
        reading = read(text, *kinds)
        check_sign(reading.value, text, sign, reading.kind)
        notes = info.context if isinstance(info.context, ValidationNotes) else ValidationNotes()
        if reading.system and reading.kind != "unit_weight":
            notes.systems[reading.system] += 1
        believable = within or BELIEVABLE.get(reading.kind)
        if believable and reading.value and not believable.is_usual(reading.value, reading.kind):
            if not believable.holds(reading.value, reading.kind):
                raise ValueError(believable.doubt(reading))
            notes.doubts.append((text, believable.doubt(reading)))
        return reading

    return validate


def quantity(kind: str, sign: Sign = "positive", within: Believable | None = None) -> Any:
    """The validator of a float field, as in ``Annotated[float, quantity("force"), AS_TYPED]``."""
    validate = reader(kind, sign=sign, within=within)
    return PlainValidator(lambda value, info: validate(value, info).value)


def between(
    least: float, most: float, hint: str = "", usual: tuple[float, ...] = (), zero: bool = False
) -> Any:
    """The validator of a number from ``least`` to ``most``, or ``zero``; it warns if unusual."""

    def validate(value: Any, info: ValidationInfo) -> float:
        number = read(scalar(value), "ratio").value
        if zero and number == 0:
            return 0.0
        if not least <= number <= most:
            check_sign(number, str(value), "positive" if least > 0 else "not negative")
            raise ValueError(f"{value!r} should be from {least:g} to {most:g}{hint}")
        if (
            usual
            and not usual[0] <= number <= usual[1]
            and isinstance(info.context, ValidationNotes)
        ):
            doubt = f"{number:g} is unusual: most lie from {usual[0]:g} to {usual[1]:g}; check it"
            info.context.doubts.append((scalar(value), doubt))
        return number

    return PlainValidator(validate)


def within(kind: str, least: float, most: float, ends: str) -> Any:
    """The validator of a quantity from ``least`` to ``most``, which ``ends`` puts in words."""

    def validate(value: Any) -> float:
        number = read(scalar(value), kind).value
        if not least * (1 - 1e-9) <= number <= most * (1 + 1e-9):
            raise ValueError(f"{value!r} should be from {ends}")
        return number

    return PlainValidator(validate)


def whole_number(value: Any, least: int = 1) -> int:
    """Read a count."""
    text = tidy(scalar(value))
    digits, rest = split_number(text)
    number = to_float(digits)
    check_sign(number, text, "positive" if least else "not negative")
    if rest or not number.is_integer() or number > limits.QUANTITY:
        raise ValueError(f"{text!r} should be a whole number of at most {limits.QUANTITY:,}")
    return int(number)


def _amount(parse: Callable[..., Price], *kinds: str, sign: Sign = "not negative") -> Any:
    def validate(value: Any) -> Price:
        price = parse(scalar(value), *kinds)
        check_sign(price.amount, str(value), sign)
        if price.amount > 1e15:
            raise ValueError(f"{value!r} is too large")
        return price

    return PlainValidator(validate)


def one_of(known: Collection[str]) -> Any:
    """The validator of a word from a register, in any letter case."""

    def validate(value: Any) -> str:
        word = tidy(scalar(value)).casefold()
        if word not in known:
            raise ValueError(f"{word!r} is not a choice; {suggest(word, known)}")
        return word

    return PlainValidator(validate)


def _listed(value: Any) -> Any:
    if value == []:
        raise ValueError("is empty; list at least one")
    return value if isinstance(value, list | tuple) else [value]


LISTED = BeforeValidator(_listed)
"""Lets a list field take one value alone."""

CHOICE = BeforeValidator(lambda v: tidy(v).casefold() if isinstance(v, str) else v)
"""Lets a ``Literal`` field take its word in any letter case."""

Text = Annotated[str, PlainValidator(lambda v: scalar(v).strip()), AS_TYPED]
Count = Annotated[int, PlainValidator(lambda v: whole_number(v)), AS_TYPED]
Seed = Annotated[int, PlainValidator(lambda v: whole_number(v, 0)), AS_TYPED]
Positive = Annotated[float, quantity("ratio"), AS_TYPED]
LoadFactor = Annotated[float, between(0.1, 10, usual=(0.9, 3)), AS_TYPED]
WeightFactor = Annotated[float, between(0.1, 10, usual=(0.9, 3), zero=True), AS_TYPED]
WorkingFactor = Annotated[float, between(0.1, 10, usual=(0.5, 1.5)), AS_TYPED]
Share = Annotated[float, between(0, 1, "; give a fraction, or add a % sign"), AS_TYPED]
Span = Annotated[float, quantity("span"), AS_TYPED]
Size = Annotated[float, quantity("size"), AS_TYPED]
SectionSize = Annotated[float, quantity("size", within=SECTION_SIZE), AS_TYPED]
Area = Annotated[float, quantity("area"), AS_TYPED]
Force = Annotated[float, quantity("force", "any"), AS_TYPED]
Moment = Annotated[float, quantity("moment", "any"), AS_TYPED]
Load = Annotated[Reading, PlainValidator(reader("line_load", "area_load")), AS_TYPED]

Money = Annotated[Price, _amount(read_price), AS_TYPED]
VolumePrice = Annotated[Price, _amount(read_price, "volume"), AS_TYPED]
ConcretePrice = Annotated[Price, _amount(read_price, "volume", sign="positive"), AS_TYPED]
SteelPrice = Annotated[Price, _amount(read_price, "mass", "volume", sign="positive"), AS_TYPED]
SurfacePrice = Annotated[Price, _amount(read_price, "surface"), AS_TYPED]
TonnePrice = Annotated[Price, _amount(read_price, "tonnage"), AS_TYPED]
ConcreteCarbon = Annotated[Price, _amount(read_carbon, "volume", "mass"), AS_TYPED]
SteelCarbon = Annotated[Price, _amount(read_carbon, "mass"), AS_TYPED]
SurfaceCarbon = Annotated[Price, _amount(read_carbon, "surface"), AS_TYPED]
TonneCarbon = Annotated[Price, _amount(read_carbon, "tonnage"), AS_TYPED]
