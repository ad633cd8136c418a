"""The kinds of warning, and their order."""

from collections.abc import Iterable
from enum import Enum


class Concern(Enum):
    """What a warning is about, the gravest first. The value is its heading."""

    SCOPE = "Outside the scope of the checks"
    UNUSED = "Given, but not designed for"
    READING = "Check that the input means this"
    MAKING = "To settle before making"
    MINOR = "Minor"


Warned = tuple[Concern, str]


def by_concern(warnings: Iterable[Warned]) -> dict[str, list[str]]:
    """The warnings under their headings, the gravest first."""
    found: dict[str, list[str]] = {concern.value: [] for concern in Concern}
    for concern, text in warnings:
        found[concern.value].append(text)
    return {heading: texts for heading, texts in found.items() if texts}


def gravest_first(warnings: Iterable[Warned]) -> list[str]:
    """The same without the headings."""
    return [text for texts in by_concern(warnings).values() for text in texts]
