"""Which field each problem stands at, in what words, and which fields it links to."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from studies.reading.errors import Problem
from studies.reading.limits import YAML_DEPTH
from studies.reading.schedules.headings import FIELDS
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Key
from studies.web.checking import Checked
from studies.web.form import Field, field_for
from studies.web.keys import PROFILES, all_keys, described, key_of, name_of, scope_of, takes_range

_MOST_OTHERS = 2000
_NEAR = ("", "member.", "demand.", "prestress.", "catalogue.", "factory.", "service.")
_ON_THE_PAGE = {
    "`demand.columns": "On this page, use the list above the column.",
    "`demand.units": "On this page, use the list of units.",
    "`demand.ignore": "On this page, tick it under the columns that may go unused.",
    "`prestress`": "On this page, choose the product.",
    "`demand.combinations": "On this page, add a combination under the load cases.",
}
_IN_A_PART = re.compile(r"^(?:In the part|Warning:) ([\w -]+): |\(in ([\w -]+)\)$")
_AS_CHOSEN = {"prestress": "member.kind"}  # the list of products adds and removes it
_OF_THEIR_OWN = ("scenarios", "parts", "columns")
_AT_A_FIELD = ("ignore", "compression", "source", "sheet", "encoding")


def worded(message: str) -> str:
    """A message for someone who has a form, and writes no YAML."""
    asked = message.partition(f"replace {OPEN}")
    if asked[1]:
        return f"Needs an answer{asked[2] or '.'}"
    hints = [hint for key, hint in _ON_THE_PAGE.items() if key in message]
    return f"{message}. {hints[0]}" if hints else message


def place(checked: Checked, fields: Sequence[Field]) -> tuple[list[Problem], list[Problem]]:
    """Put each problem and warning at its field. Return those of each that have none."""
    left: tuple[list[Problem], list[Problem]] = ([], [])
    for is_warning, problems in enumerate((checked.problems, checked.warnings)):
        for problem in problems:
            name, message = problem.key.replace("[1]", ""), worded(problem.message)
            if not (checked.document and problem.file == checked.document.path):
                name, message = _mending(problem), f"{problem.key} {message}".strip()
            if at := _field_of(name, fields):
                (at.warnings if is_warning else at.problems).append(message)
            else:
                left[is_warning].append(problem)
    return left


def _mending(problem: Problem) -> str:
    """The one key of ``demand`` that would mend a fault of the schedule, if there is one."""
    named = {*problem.wants, *re.findall(r"`demand\.(\w+)", problem.message)}
    return f"demand.{named.pop()}" if len(named) == 1 and named <= {*_AT_A_FIELD} else ""


def _field_of(name: str, fields: Sequence[Field]) -> Field | None:
    """The field of that key, of a key above it, or the first below it."""
    above = (f for f in fields if name == f.name or name.startswith((f"{f.name}.", f"{f.name}[")))
    below = (f for f in fields if f.name.startswith(f"{name}."))
    return max(above, key=lambda field: len(field.name), default=None) or next(below, None)


def links(message: str, beside: Key = ()) -> Iterator[tuple[str, str]]:
    """Each `quoted` text of a message that stands ``beside`` a key, with the key that it means."""
    found = _IN_A_PART.search(message)
    part, columns = f"parts.{found[found.lastindex or 0]}." if found else "", False
    for code in message.split("`")[1::2]:
        word, *entry = re.split(r": \{|[:\[]", code)
        if columns and word in FIELDS:  # as in "name it with `demand.columns: …`, or as `My`"
            word = f"demand.columns.{word}"
        elif (
            word in ("demand.columns", "demand.units") and ": {" in code and entry[0].isidentifier()
        ):
            word = f"{word}.{entry[0]}"
        columns |= word.startswith("demand.columns")
        key = _meant(word, beside) if re.fullmatch(r"\w+(\.\w+)*", word) else ()
        yield code, part + name_of(key) if key else ""


def _meant(word: str, beside: Key) -> Key:
    """The nearest key of that name. A value in the schedule's rows is changed in its file."""
    scope = () if word in ("version", "exchange") else scope_of(beside)
    own = [beside[:end] for end in range(len(beside), len(scope_of(beside)), -1)]
    own = [at for at in own if not described(at).get("additionalProperties")]
    own, word = [] if word in ("concrete", "steel") else own, _AS_CHOSEN.get(word, word)
    keys = [(*at, word) for at in own if described((*at, word))]
    keys += [(*scope, *key) for start in _NEAR if described(key := key_of(start + word))]
    if word in FIELDS and (word == "sagging" or not keys):
        return (*scope, "demand", "file")
    return keys[0] if keys and word != "parts" else ()


def other_keys(
    checked: Checked, fields: Sequence[Field], asked: Sequence[str] = (), stated: Any = None
) -> list[Field]:
    """A field for each key that has none, and is ``stated``, missing, or ``asked`` for by name."""
    data, uses = checked.data, [use.key for use in checked.reading.sample.uses.values()]
    listed = [("demand", "columns", use) for use in uses if uses.count(use) == 1]  # in the table
    keys = [key for key in leaves(data if stated is None else stated) if key not in listed]
    own = checked.document.path if checked.document else None
    for name in (*(p.key for p in checked.problems if p.file == own and p.key), *asked):
        key = key_of(name, data)
        below = all_keys(key) if len(key) < YAML_DEPTH else []
        if key and described(key) and not any(_within(f.key, key) for f in fields):
            keys += below[:12] if below and name in asked else [] if below else [key]
    made = [*fields]
    for key in keys[:_MOST_OTHERS]:
        if key[0] != "parts" and not any(_holds(f, key) or _within(f.key, key) for f in made):
            made.append(field_for(checked, key, name_of(key)))
    return made[len(fields) :]


def _within(key: Key, above: Key) -> bool:
    """Whether it is that key or one below it. One item stands for a list of one."""
    key, above = (tuple(part for part in one if part != 0) for one in (key, above))
    return key[: len(above)] == above


def _holds(field: Field, key: Key) -> bool:
    """Whether the field's text holds that key. Own profiles are not in the list of names."""
    return _within(key, field.key) and not (field.key == PROFILES and isinstance(key[-1], str))


def leaves(data: Any, at: Key = ()) -> Iterator[Key]:
    """The keys of the values that one field each can hold. One holds a mapping of any names."""
    free = described(at).get("additionalProperties") and at[-1] not in _OF_THEIR_OWN
    if isinstance(data, dict) and not (free or takes_range(at)):
        for name, value in data.items():
            yield from leaves(value, (*at, name))
    elif isinstance(data, list) and data and all(isinstance(item, dict) for item in data):
        for index, item in enumerate(data):
            yield from leaves(item, (*at, index))
    elif data is not None or scope_of(at):
        yield at
