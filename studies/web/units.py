"""The unit that the form writes after a bare number, where the file's own would surprise."""

import re
from typing import Any

from studies.reading.yaml_file import Key
from studies.web.keys import described, name_of, value_at

_US = {
    "mm": "in",
    "mm²": "in2",
    "m": "ft",
    "MPa": "psi",
    "kN": "kip",
    "kN·m": "kip*ft",
    "kN/m": "kip/ft",
    "kN/m²": "psf",
    "kN/m³": "pcf",
    "Per m³": "/yd3",
    "Per m²": "/ft2",
    "Per kg": "/lb",
}
_IN_HELP = re.compile(r"^Per (?:m³|m²|kg)|(?:^|(?<=\())(?:mm²?|m|MPa|kN[/·m²³]*)(?=[.,)]|$)")
_LOADS = r"(demand\.(dead|live|load)|load\.(step|values)|existing.*\.load|load_table\.dead)$"


def unit_for(data: dict[str, Any], key: Key) -> str:
    """In a US study, the like of the unit that the key's help names. A floor's load is per area."""
    us = data.get("units") == "us"
    if re.search(_LOADS, name_of(key)):
        loads = value_at(data, key) or [value_at(data, ("demand", k)) for k in ("live", "load")]
        if value_at(data, ("member", "kind")) == "slab" or re.search("psf|/m[2²]", repr(loads)):
            return "psf" if us else "kN/m2"
    named = _IN_HELP.search(described(key).get("description", ""))
    return _US.get(named[0], "") if us and named and "national" not in key else ""


def with_unit(value: Any, unit: str) -> Any:
    """Each bare number gets the unit."""
    if isinstance(value, dict):
        return {name: with_unit(one, unit) for name, one in value.items()}
    if isinstance(value, list):
        return [with_unit(one, unit) for one in value]
    return f"{value} {unit}" if unit and re.fullmatch(r"-?\.?\d[\d.,]*", str(value)) else value


def in_unit(text: str, unit: str) -> str:
    """A key's help, with this unit in place of the file's own."""
    if not unit:
        return text
    text = text.replace(", or write kN/m2", ", or write psf" * (unit == "kip/ft"))
    return _IN_HELP.sub(unit.replace("/", "Per ") if unit[0] == "/" else unit, text, 1)
