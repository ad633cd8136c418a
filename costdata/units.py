"""Kinds of quantity, and their units on the way in and out. Everything between is SI."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Literal

from costdata.numbers import PLAIN, Mark, QuantityError, split_number, tidy, to_float
from costdata.spelling import unit_factor, unit_system

System = Literal["si", "kgf", "us"]


@dataclass(frozen=True)
class QuantityKind:
    """A kind of quantity: its name in messages, and its unit in each system.

    A bare number is in the ``si`` unit.
    """

    noun: str
    si: str
    kgf: str
    us: str


KINDS: dict[str, QuantityKind] = {
    "ratio": QuantityKind("a plain number", "", "", ""),
    "span": QuantityKind("a length", "m", "m", "ft"),
    "size": QuantityKind("a length", "mm", "cm", "in"),
    "area": QuantityKind("an area", "mm²", "cm²", "in²"),
    "force": QuantityKind("a force", "kN", "tf", "kip"),
    "line_load": QuantityKind("a line load", "kN/m", "kgf/m", "kip/ft"),
    "area_load": QuantityKind("an area load", "kN/m²", "kgf/m²", "psf"),
    "moment": QuantityKind("a moment", "kN·m", "tf·m", "kip·ft"),
    "stress": QuantityKind("a stress", "MPa", "kgf/cm²", "psi"),
    "unit_weight": QuantityKind("a unit weight", "kN/m³", "kgf/m³", "pcf"),
    "mass": QuantityKind("a mass", "kg", "kg", "lb"),
    "tonnage": QuantityKind("a mass", "t", "t", "short_ton"),
    "surface": QuantityKind("an area", "m²", "m²", "ft²"),
    "volume": QuantityKind("a volume", "m³", "m³", "yd³"),
    "angle": QuantityKind("an angle", "deg", "deg", "deg"),
    "time": QuantityKind("a time", "s", "s", "s"),
}

_DECIMAL = r"[0-9]+(?:\.[0-9]+)?"
_FEET_INCHES = re.compile(
    rf"(?:(?P<feet>{_DECIMAL}) ?(?:'(?!')|ft\.?|feet|foot) ?-? ?)?"
    rf"(?P<inches>{_DECIMAL}(?![0-9/]))?[ -]?(?:(?P<over>[0-9]+)/(?P<under>[1-9][0-9]*))?"
    r" ?(?P<mark>\"|''|in\.?|inch|inches)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Reading:
    """A quantity read from a user's text."""

    value: float  # SI
    kind: str
    unit: str  # as written; empty for a bare number

    @property
    def system(self) -> System | None:
        """The unit system that its unit belongs to, if it shows one."""
        return unit_system(self.unit)

    @property
    def load_system(self) -> System | None:
        """The unit system of a load, force or moment, SI if it is bare; none for other kinds."""
        if self.kind not in ("line_load", "area_load", "force", "moment"):
            return None
        return self.system or ("si" if self.value else None)


def feet_and_inches(text: str) -> float | None:
    """Metres, if tidy text is a length such as ``20' - 6 1/2"``."""
    found = _FEET_INCHES.fullmatch(text) if len(text) <= 40 else None
    if not found or not (found["feet"] or (found["mark"] and (found["inches"] or found["over"]))):
        return None
    inches = float(found["inches"] or 0) + float(found["over"] or 0) / float(found["under"] or 1)
    if found["feet"] and inches >= 12:
        return None
    return float(found["feet"] or 0) * 0.3048 + inches * 0.0254


def factor(unit: str, *kinds: str) -> tuple[float, str]:
    """A unit's size in SI, and the first of the kinds that it measures."""
    for kind in kinds:
        size = unit_factor(unit or KINDS[kind].si, KINDS[kind].si)
        if size is not None:
            return size, kind
    wanted = KINDS[kinds[0]]
    if not wanted.si:
        raise QuantityError(f"this is a plain number and takes no unit; remove {unit!r}")
    nouns = " or ".join(KINDS[kind].noun for kind in kinds)
    usual = dict.fromkeys(u for k in kinds for u in (KINDS[k].si, KINDS[k].kgf, KINDS[k].us))
    raise QuantityError(f"{unit!r} is not a unit of {nouns}; use one such as {', '.join(usual)}")


def read(text: str, *kinds: str, unit: str = "", mark: Mark | None = None) -> Reading:
    """Read a number and its unit as one of ``kinds``. A bare number is in ``unit``, if given.

    >>> round(read("100 кгс/см2", "stress").value)
    9806650
    """
    if PLAIN.fullmatch(text):
        size, kind = factor(unit, *kinds)
        return Reading(float(text) * size, kind, unit)
    text = tidy(text)
    if kinds[0] in ("span", "size") and (metres := feet_and_inches(text)) is not None:
        found = _FEET_INCHES.fullmatch(text)
        return Reading(metres, kinds[0], "ft" if found and found["feet"] else "in")
    number, written = split_number(text)
    if kinds[0] == "ratio" and re.fullmatch("/ ?[1-9][0-9]*", written):
        return Reading(to_float(number, mark) / int(written[1:]), "ratio", "")
    size, kind = factor(written or unit, *kinds)
    return Reading(to_float(number, mark) * size, kind, written or unit)


@dataclass(frozen=True)
class Units:
    """Shows SI values in one unit system."""

    system: System = "si"

    def label(self, kind: str) -> str:
        """The unit that this kind is shown in."""
        return str(getattr(KINDS[kind], self.system))

    def scale(self, kind: str) -> float:
        """What an SI value is multiplied by to be in that unit."""
        return 1 / factor(self.label(kind), kind)[0]

    def show(self, value: float, kind: str) -> str:
        """An SI value as text with its unit, to four significant figures."""
        return f"{figures(value * self.scale(kind))} {self.label(kind)}".strip()


def figures(value: float, digits: int = 4) -> str:
    """A number to some significant figures, with no exponent and no whole digit lost."""
    return f"{value:.0f}" if abs(value) >= 10 ** (digits - 1) else f"{value:.{digits}g}"
