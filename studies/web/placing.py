"""Which field each problem stands at, in what words, and which fields it links to."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from studies.reading.errors import Problem
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Key
from studies.web.checking import Checked
from studies.web.form import Field, field_for
from studies.web.keys import all_keys, described, key_of, name_of, takes_range

_MOST_OTHERS = 200
_NEAR = ("", "member.", "demand.", "prestress.", "catalogue.", "factory.", "service.")
_ON_THE_PAGE = {
    "`demand.columns": "On this page, use the list above the column.",
    "`demand.units": "On this page, use the list of units.",
    "`demand.ignore": "On this page, tick it under the columns that may go unused.",
    "`demand.combinations": "On this page, add a combination under the load cases.",
}
_IN_WORDS = {word: f"member.{word}" for word in ("width", "depth", "diameter")}
_IN_WORDS |= {"profile": "member.profiles", "concrete": "concrete", "strand": "prestress.strand"}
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


def linked(code: str, beside: str = "") -> str:
    """The key that a message means by this `quoted` text, if any. It stands ``beside`` a key."""
    word = re.split(r"[:\[]", code)[0]
    above = [f"{beside.rpartition('.')[0]}.", *_NEAR]
    names = (start + word for start in above if re.fullmatch(r"\w+(\.\w+)*", word))
    return next((name for name in names if name != "parts" and described(key_of(name))), "")


def advised(text: str) -> Iterator[tuple[str, str]]:
    """Plain text in pieces, each with the key that it advises in words, if it does."""
    for index, clause in enumerate(re.split(r"(\b(?:allow|add|offer|try) [^;\n]*)", text)):
        words = re.split(rf"\b({'|'.join(_IN_WORDS)})(?=s?\b)", clause) if index % 2 else [clause]
        yield from ((word, _IN_WORDS.get(word, "")) for word in words)


def other_keys(
    checked: Checked, fields: Sequence[Field], asked: Sequence[str] = (), stated: Any = None
) -> list[Field]:
    """A field for each key that has none, and is ``stated``, missing, or ``asked`` for by name."""
    keys = [*leaves(checked.data if stated is None else stated)]
    own = checked.document.path if checked.document else None
    for name in (*(p.key for p in checked.problems if p.file == own and p.key), *asked):
        key = key_of(name)
        below = [one for one in all_keys() if one[: len(key)] == key]
        if key and described(key) and not _field_of(name_of(key), fields):
            keys += below[:12] if below and name in asked else [] if below[1:] else [key]
    held = [field.key for field in fields] + [("parts",)]
    held += [("demand", "columns")] * bool(
        checked.reading.sample.header and not checked.is_of_model
    )
    names = [name_of(key) for key in held]
    return [
        field_for(checked, key, name_of(key))
        for key in dict.fromkeys(keys)
        if not any(f"{name_of(key)}.".startswith((f"{n}.", f"{n}[")) for n in names)
        and not any(n.startswith(f"{name_of(key)}.") for n in names)
    ][:_MOST_OTHERS]


def leaves(data: Any, at: Key = ()) -> Iterator[Key]:
    """The keys of the values that one field each can hold."""
    if isinstance(data, dict) and not takes_range(at):
        for name, value in data.items():
            yield from leaves(value, (*at, name))
    elif isinstance(data, list) and data and all(isinstance(item, dict) for item in data):
        for index, item in enumerate(data):
            yield from leaves(item, (*at, index))
    elif data is not None:
        yield at
