"""What each control of the page changes in a study's data."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from costdata.numbers import tidy
from studies.examples.from_file import PARTS
from studies.inputs.overriding import overridden
from studies.inputs.schedule_file import SYNONYMS
from studies.reading.schedules.headings import is_named, plain
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document, Key
from studies.schema.demand import OF_A_FILE
from studies.web.keys import as_list, typed, value_at, with_value
from studies.web.parts import Data, part_document, stated_parts, with_new_part, with_part

UNUSED = "not used"
PRETENSIONED = "pretensioned"
_UNNAMED = [{"name": OPEN, "price": OPEN}]
_COMBINATIONS = ("demand", "combinations")


def edited(
    document: Document, action: str, key: Key, values: Sequence[str], part: str = ""
) -> Data:
    """The study's data after a control, perhaps of a ``part``, has been given these values."""
    if not part:
        return _ACTIONS[action](document, key, values) or {}
    if part not in stated_parts(document.data):
        raise document.error(("parts",), f"has no part {part!r} any more; choose another")
    own = part_document(document, part)
    wanted = edited(own, action, key, values)
    if action == "reinforce" and "steel" in own.data:  # other parts may need it
        wanted = wanted | {"steel": own.data["steel"]}
    return with_part(document, part, wanted)


def combinations(data: Data) -> dict[str, Data]:
    """The study's combinations, as far as they are well formed."""
    stated = value_at(data, _COMBINATIONS)
    found = stated.items() if isinstance(stated, dict) else ()
    return {name: factors for name, factors in found if isinstance(factors, dict)}


def _set(document: Document, key: Key, values: Sequence[str]) -> Any:
    """A key replaces its rivals, as in a scenario: ``moulds`` removes ``types``."""
    value, data = typed(key, "".join(values)), document.data
    if value is not None and key[0] == "catalogue":
        changes = with_value(None, key, value)
        data = overridden(document, changes).data
    return with_value(data, key, value)


def _add(document: Document, key: Key, values: Sequence[str]) -> Any:
    """One more material."""
    items = as_list(value_at(document.data, key))
    return with_value(document.data, key, [*items, *_UNNAMED])


def _reinforce(document: Document, key: Key, values: Sequence[str]) -> Any:
    """Bars or strands. The other's keys go, and those that are needed are asked for."""
    document = replace(document, data={"member": {}} | document.data)
    if PRETENSIONED in values:
        strand = {"strand": _UNNAMED}
        data = overridden(document, {"member": {"profiles": OPEN}, "prestress": strand}).data
        if OPEN in repr(data.get("steel")):  # hollow-core needs none, and a beam asks again
            del data["steel"]
        return {name: value for name, value in data.items() if value != {}}
    data = overridden(document, {"member": {"width": OPEN}, "prestress": None}).data
    return data | {"steel": data.get("steel") or _UNNAMED}


def _use_file(document: Document, key: Key, values: Sequence[str]) -> Any:
    """Another schedule, or none. What was said of the last one does not carry over."""
    demand, (name,) = value_at(document.data, ("demand",)), values
    demand = demand if isinstance(demand, dict) else {}
    if name:
        return document.data | {"demand": {"file": name}}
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
    "reinforce": _reinforce,
    "file": _use_file,
    "column": _take_column,
    "tick": _tick,
    "cases": _keep_cases,
    "combination": _add_combination,
    "part": _add_part,
}
ACTIONS = frozenset(_ACTIONS)
