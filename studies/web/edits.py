"""What each control of the page changes in a study's data."""

import re
from collections.abc import Callable, Sequence
from typing import Any

from costdata.numbers import tidy
from studies.examples.from_file import PARTS
from studies.examples.starters import Data
from studies.inputs.overriding import overridden
from studies.inputs.schedule_file import SYNONYMS
from studies.reading.schedules.headings import is_named, plain
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document, Key
from studies.schema.demand import OF_A_FILE
from studies.web.keys import PROFILES, as_list, as_mapping, scope_of, typed, value_at, with_value
from studies.web.parts import part_document, stated_parts, with_new_part, with_part
from studies.web.rewriting import rewritten
from studies.web.suiting import CODE, PRODUCT
from studies.web.switching import switched
from studies.web.units import unit_for, with_unit

UNUSED = "not used"
_ASKED = {  # of a new row in a list
    "profiles": ("name", "shape", "width", "depth"),
    "point_loads": ("at", "live"),
    "line_loads": ("from", "to", "live"),
}
_COMBINATIONS = ("demand", "combinations")


def edited(document: Document, action: str, key: Key, values: Sequence[str], part: str = "") -> str:
    """The study's text after a control, perhaps of a ``part``, has been given these values."""
    if part and part not in stated_parts(document.data):
        raise document.error(("parts",), f"has no part {part!r} any more; choose another")
    if action == "switch" and key in (CODE, PRODUCT):
        return switched(document, key, "".join(values), part)
    data = _ACTIONS[action](part_document(document, part) if part else document, key, values) or {}
    return rewritten(
        document.text, document.path, with_part(document, part, data) if part else data
    )


def combinations(data: Data) -> dict[str, Data]:
    """The study's combinations, as far as they are well formed."""
    stated = value_at(data, _COMBINATIONS)
    found = stated.items() if isinstance(stated, dict) else ()
    return {name: factors for name, factors in found if isinstance(factors, dict)}


def _set(document: Document, key: Key, values: Sequence[str]) -> Any:
    """A key replaces its rivals, as in a scenario: ``moulds`` removes ``types``."""
    value, data = typed(key, "".join(values)), document.data
    value = with_unit(value, unit_for(data, key))
    if value == "null" and scope_of(key[:-1]):
        return with_value(data, key[:-1], as_mapping(value_at(data, key[:-1])) | {key[-1]: None})
    if key == PROFILES:  # the user's own have rows of their own
        own = [one for one in as_list(value_at(data, key)) if isinstance(one, dict)]
        value = [*as_list(value), *own] if own else value
    if value is not None and key[0] == "catalogue":
        form = key[:2] if "existing" in key else key  # a list would be replaced whole
        changes = with_value(None, form, value_at(with_value(data, key, value), form))
        data = overridden(document, changes).data
    return with_value(data, key, value)


def _add(document: Document, key: Key, values: Sequence[str]) -> Any:
    """One more row: a material, a profile or a load."""
    items = [item for item in as_list(value_at(document.data, key)) if item != OPEN]
    new = dict.fromkeys(_ASKED.get(str(key[-1]), ("name", "price")), OPEN)
    return with_value(document.data, key, [*items, new])


def _rename(document: Document, key: Key, values: Sequence[str]) -> Any:
    """``key`` ends in the part's old name."""
    parts, new = stated_parts(document.data), tidy("".join(values))
    if not new or (new in parts and new != key[-1]):
        raise document.error(("parts",), "each needs a name of its own; type another")
    return document.data | {"parts": {new if k == key[-1] else k: v for k, v in parts.items()}}


def _own(document: Document, key: Key, values: Sequence[str]) -> Any:
    """A part gets its own copy of a shared key, which follows its name in ``key``."""
    asked = {"formwork": OPEN} if key[-1] == "rates" else {"name": OPEN, "price": OPEN}
    return with_value(document.data, key, value_at(document.data, key[2:]) or asked)


def _use_file(document: Document, key: Key, values: Sequence[str]) -> Any:
    """Another schedule, or none. What was said of the last one holds only for a new copy of it."""
    demand, (name,) = as_mapping(value_at(document.data, ("demand",))), values
    if name:
        stems = {re.sub(r"(-\d+)?\.\w+$", "", str(one)) for one in (name, demand.get("file"))}
        return document.data | {"demand": (demand if len(stems) == 1 else {}) | {"file": name}}
    kept = {k: v for k, v in demand.items() if k not in ("file", *OF_A_FILE) and v != "stations"}
    return document.data | {"demand": kept or {"span": OPEN}}


def _take_column(document: Document, key: Key, values: Sequence[str]) -> Any:
    """The column whose heading is ``key`` is taken for something else, or is not used."""
    heading, (use,), data = tidy(str(key[0])), values, document.data
    named = value_at(data, ("demand", "columns"))
    for field, headings in named.items() if isinstance(named, dict) else ():
        if is_named(heading, map(str, as_list(headings))) or SYNONYMS.get(field, field) == use:
            data = with_value(data, ("demand", "columns", field), None)
    ignored = as_list(value_at(data, ("demand", "ignore")))
    kept = [name for name in ignored if name != OPEN and not is_named(heading, [str(name)])]
    if use == UNUSED or OPEN not in ignored:
        data = with_value(data, ("demand", "ignore"), kept + [heading] * (use == UNUSED) or None)
    if use == UNUSED:
        return data
    for given in {use, *(name for name, field in SYNONYMS.items() if field == use)}:
        data = with_value(data, ("demand", given), None)  # its one value for all rows
        data = with_value(data, ("demand", "units", given), None)  # that of another column
    return with_value(data, ("demand", "columns", use), heading)


def _tick(document: Document, key: Key, values: Sequence[str]) -> Any:
    """A list of the boxes that are ticked."""
    return with_value(document.data, key, list(values) or None)


def _keep_cases(document: Document, key: Key, values: Sequence[str]) -> Any:
    """Cases that are not ticked leave the combinations; one that returns is asked for again.

    ``key`` is the column's heading, the number of cases, and the box's case if unfactored.
    """
    (heading, count, own), data = key, document.data
    where = value_at(data, ("demand", "where"))
    stated = (name for name in where or () if is_named(str(heading), [name]))
    at = ("demand", "where", next(stated, tidy(str(heading))))
    data = with_value(data, at, list(values) if 0 < len(values) < int(count) else None)
    for name, factors in combinations(data).items() if values else ():
        for case in (c for c in factors if not any(is_case(c, kept) for kept in values)):
            data = with_value(data, (*_COMBINATIONS, name, case), None)
        if own in values and not any(is_case(case, str(own)) for case in factors):
            data = with_value(data, (*_COMBINATIONS, name, tidy(str(own))), OPEN)
    return data


def is_case(stated: str, case: str) -> bool:
    """Whether a combination's key names this case of the table."""
    return plain(stated) in (plain(case), *plain(case).split(" ", 1))


def _add_combination(document: Document, key: Key, values: Sequence[str]) -> Any:
    """``key`` is the case whose factor is asked for first."""
    taken = combinations(document.data)
    names = ("ULS", *(f"ULS {number}" for number in range(2, len(taken) + 2)))
    name = next(name for name in names if name not in taken)
    return with_value(document.data, (*_COMBINATIONS, name, tidy(str(key[0]))), OPEN)


def _add_part(document: Document, key: Key, values: Sequence[str]) -> Any:
    """One more part, of the kind of member that is chosen."""
    kind = "".join(values)
    return with_new_part(document.data, kind) if kind in PARTS else document.data


_ACTIONS: dict[str, Callable[[Document, Key, Sequence[str]], Any]] = {
    "set": _set,
    "add": _add,
    "switch": _set,
    "rename": _rename,
    "own": _own,
    "file": _use_file,
    "column": _take_column,
    "tick": _tick,
    "cases": _keep_cases,
    "combination": _add_combination,
    "part": _add_part,
}
ACTIONS = frozenset(_ACTIONS)
