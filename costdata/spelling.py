"""Units as engineers spell them, in any letter case, in English, Russian or Chinese.

The registry holds only structural units, so ``t`` is never a tesla nor ``mpa`` a millipascal.
"""

from __future__ import annotations

import difflib
import re
from functools import cache, lru_cache
from typing import Any, Literal

import pint

from costdata.materials import GRAVITY
from costdata.numbers import QuantityError, tidy

MAX_UNIT_LENGTH = 40

# Name, definition, system, and other spellings.
_UNITS: tuple[tuple[str, str, Literal["si", "kgf", "us"] | None, str], ...] = (
    ("m", "[length]", None, "meter metre meters metres м 米 пм погм"),
    ("kg", "[mass]", "kgf", "kgs kilogram кг 千克 公斤"),
    ("s", "[time]", None, "sec second seconds"),
    ("rad", "[angle]", None, ""),
    ("deg", "0.017453292519943295 * rad", None, "° degree degrees град 度"),
    ("percent", "0.01", None, "%"),
    ("permille", "0.001", None, "‰"),
    ("min", "60 * s", None, "minute minutes"),
    ("mm", "0.001 * m", None, "millimeter millimetre millimeters millimetres мм 毫米"),
    ("cm", "0.01 * m", None, "centimeter centimetre centimeters centimetres см 厘米 公分"),
    ("t", "1000 * kg", "kgf", "tonne tonnes т 吨"),
    ("N", "kg * m / s ** 2", "si", "newton н 牛"),
    ("daN", "10 * N", "si", "дан"),
    ("kN", "1000 * N", "si", "кн 千牛"),
    ("MN", "1e6 * N", "si", "мн"),
    ("kgf", f"{GRAVITY} * N", "kgf", "kp кгс"),
    ("tf", "1000 * kgf", "kgf", "tonf mton тс"),
    ("Pa", "N / m ** 2", "si", "па 帕"),
    ("kPa", "1000 * Pa", "si", "кпа 千帕"),
    ("MPa", "1e6 * Pa", "si", "мпа 兆帕"),
    ("GPa", "1e9 * Pa", "si", "гпа"),
    ("Nm", "N * m", "si", "нм"),
    ("Nmm", "N * mm", "si", ""),
    ("kNm", "kN * m", "si", "кнм"),
    ("MNm", "MN * m", "si", ""),
    ("tfm", "tf * m", "kgf", "tm tonfm mtonm тм тсм"),
    ("daNm", "daN * m", "si", ""),
    ("kgfm", "kgf * m", "kgf", "kgm"),
    ("inch", "0.0254 * m", "us", 'in inches "'),
    ("ft", "0.3048 * m", "us", "foot feet '"),
    ("yd", "3 * ft", "us", "yard yards"),
    ("cy", "yd ** 3", "us", ""),
    ("sf", "ft ** 2", "us", "sqft"),
    ("lb", "0.45359237 * kg", "us", "lbs pound pounds"),
    ("short_ton", "2000 * lb", "us", ""),
    ("lbf", "0.45359237 * kgf", "us", ""),
    ("kip", "1000 * lbf", "us", "kips k"),
    ("kipft", "kip * ft", "us", "kft"),
    ("psi", "lbf / inch ** 2", "us", ""),
    ("ksi", "1000 * psi", "us", ""),
    ("psf", "lbf / ft ** 2", "us", ""),
    ("ksf", "1000 * psf", "us", ""),
    ("plf", "lbf / ft", "us", ""),
    ("klf", "1000 * plf", "us", ""),
    ("pcf", "lbf / ft ** 3", "us", ""),
    ("kcf", "1000 * pcf", "us", ""),
)
_SPELT = {s.casefold(): name for name, _, _, others in _UNITS for s in (name, *others.split())}
_SYSTEM = {name: system for name, _, system, _ in _UNITS}
_WORD = re.compile(r"((?:[^\W\d]|[%‰°'\"])+)(?:\^?(-?[1-4]))?")
_PHRASES = (
    (r"\*\*", "^"),
    (r"\bper\b", "/"),
    (r"\bп(ог)?\. ?м\b", "м"),
    (r"\bкв\. ?м\b|平方米", "m2"),
    (r"\bкуб\. ?м\b|立方米", "m3"),
    (r"[()]", " "),
)


@cache
def _registry() -> Any:
    registry: Any = pint.UnitRegistry(None)
    for name, definition, _, _ in _UNITS:
        registry.define(f"{name} = {definition}")
    return registry


@lru_cache(maxsize=1024)
def _powers(unit: str) -> tuple[tuple[str, int], ...]:
    """The named units in an expression, with their powers. All that follows a slash divides."""
    if len(unit) > MAX_UNIT_LENGTH:
        raise QuantityError(f"a unit may have at most {MAX_UNIT_LENGTH} characters")
    text = tidy(unit).casefold()
    for phrase, plain in _PHRASES:
        text = re.sub(phrase, plain, text)
    powers = []
    for place, part in enumerate(text.split("/")):
        words = [w for w in re.split(r"[ *·⋅•×.]+|-(?![0-9])", part) if w]
        if not words and "/" in text:
            raise QuantityError(f"{unit!r} is not a unit; a quantity is one number and its unit")
        for word in words:
            found = _WORD.fullmatch(word)
            if not found or found[1] not in _SPELT:
                raise QuantityError(_unknown(unit, found[1] if found else ""))
            powers.append((_SPELT[found[1]], int(found[2] or 1) * (-1 if place else 1)))
    return tuple(powers)


def _unknown(unit: str, word: str) -> str:
    if word in ("ton", "tons"):
        return f"{word!r} is ambiguous; write t for the tonne, or short_ton for 2000 lb"
    if not word:
        return f"{unit!r} is not a unit; a quantity is one number and its unit, not arithmetic"
    near = difflib.get_close_matches(word, _SPELT, n=1)
    hint = f"did you mean {_SPELT[near[0]]!r}?" if near else "write one such as m, mm, kN/m or MPa"
    return f"unknown unit {unit!r}; {hint}"


def _in_si(unit: str) -> Any:
    quantity = _registry().Quantity(1.0)
    for name, power in _powers(unit):
        quantity = quantity * _registry().Quantity(1.0, name) ** power
    return quantity.to_root_units()


@lru_cache(maxsize=1024)
def unit_factor(unit: str, like: str) -> float | None:
    """A unit's size in SI if it measures what ``like`` does. A mass may stand for its weight."""
    given, wanted = _in_si(unit), _in_si(like)
    for candidate in (given, given * _in_si("kgf/kg")):
        if candidate.dimensionality == wanted.dimensionality:
            return float(f"{candidate.magnitude:.15g}")
    return None


def unit_system(unit: str) -> Literal["si", "kgf", "us"] | None:
    """The system that a unit belongs to. Metric lengths belong to none in particular."""
    return next((_SYSTEM[name] for name, _ in _powers(unit) if _SYSTEM[name]), None)
