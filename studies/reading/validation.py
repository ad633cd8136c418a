"""A document checked against a model, with every error placed on its line."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from costdata.units import System
from studies.reading.errors import InputError, Problem, suggest
from studies.reading.yaml_file import Document, Key

M = TypeVar("M", bound=BaseModel)

OPEN = "???"
"""Stands for a value that only the user can give."""

_MESSAGES = {
    "missing": "is missing; add it",
    "model_type": "should hold keys, as in `{key: value}` or on indented lines",
    "dict_type": "should hold keys, as in `{key: value}` or on indented lines",
    "tuple_type": "should be a list, as in `[a, b]` or on lines that start with a dash",
    "list_type": "should be a list, as in `[a, b]` or on lines that start with a dash",
    "string_type": "should be one piece of text; put it in quotes",
    "too_short": "is empty or too short; add its values",
    "bool_parsing": "should be true or false",
}


@dataclass
class ValidationNotes:
    """What validators learn on the way: doubtful values, and the unit systems in use."""

    doubts: list[tuple[str, str]] = field(default_factory=list)  # text as typed, message
    systems: Counter[System] = field(default_factory=Counter)

    def warnings(self, document: Document) -> list[Problem]:
        """The doubts, each at the first key that holds its text."""
        doubts = [
            document.problem(_find(document.data, text) or (), message)
            for text, message in dict.fromkeys(self.doubts)
        ]
        if not document.encoding.startswith("UTF"):
            guess = f"is read as {document.encoding}; if its names look wrong, save it as UTF-8"
            doubts.append(Problem(document.path, None, "", guess).minor())
        return doubts


def validate(model: type[M], document: Document, notes: ValidationNotes | None = None) -> M:
    """The document as a model, or an ``InputError`` with all of its faults in the file's order."""
    if unanswered := list(_open_questions(document, document.data, ())):
        raise InputError(*unanswered)
    try:
        return model.model_validate(document.data, context=notes)
    except ValidationError as error:
        errors = error.errors()
        # A list whose items were refused is not also too short.
        above = {e["loc"][:length] for e in errors for length in range(len(e["loc"]))}
        errors = [e for e in errors if e["type"] != "too_short" or e["loc"] not in above]
        problems = [document.problem(e["loc"], _message(e)) for e in errors]
        raise InputError(*sorted(problems, key=lambda p: p.line or 0)) from None


def _open_questions(document: Document, data: Any, key: Key) -> Iterator[Problem]:
    """Each value that ``antonov init --from`` left open, with the comment on its line."""
    if isinstance(data, dict | list):
        for name, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _open_questions(document, value, (*key, name))
    elif data == OPEN and key != ("title",):
        lines = document.text.split("\n")
        asked = lines[document.lines.get(key, 1) - 1].partition(" # ")[2].strip()
        yield document.problem(key, f"is still open; replace {OPEN}{f'. {asked}' * bool(asked)}")


def _message(error: ErrorDetails) -> str:
    if error["type"] == "literal_error":
        known = error["ctx"]["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"{error['input']!r} is not a choice; {suggest(str(error['input']), known)}"
    text = error["msg"].removeprefix("Value error, ").replace("Input should", "should")
    return _MESSAGES.get(error["type"], text)


def _find(data: Any, text: str, key: Key = ()) -> Key | None:
    if not isinstance(data, dict | list):
        return key if data == text else None
    items = data.items() if isinstance(data, dict) else enumerate(data)
    return next(filter(None, (_find(value, text, (*key, k)) for k, value in items)), None)
