"""Numbers as people write them. Text is matched against patterns, never evaluated."""

import math
import re
import unicodedata
from typing import Literal

Mark = Literal[".", ","]
"""A decimal mark."""

MAX_LENGTH = 80
"""Characters in one quantity, unit included."""

_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "‐": "-", "’": "'", "‘": "'", "′": "'", "“": '"', "”": '"'}
    | {"″": '"', "⁄": "/", "∕": "/", "\u200b": "", "\ufeff": "", "\u200e": "", "\u200f": ""}
)
_NUMBER = re.compile(
    r"([+-]?) ?((?:[0-9](?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9])))*|[.,][0-9]+))([eE][+-]?[0-9]+)?"
)
_GROUPS = re.compile(r"[1-9][0-9]{0,2}(?:([ '.,])[0-9]{3})(?:\1[0-9]{3})*")
_EITHER = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
PLAIN = re.compile(r"-?[0-9]{1,18}\.(?:[0-9]{1,2}|[0-9]{4,18})")
"""A decimal that can be read in one way only. Analysis programs write them by the million."""
_NOT_FINITE = re.compile(r"[+-]?\.?(nan|inf|infinity|∞)(?![a-z])", re.IGNORECASE)


class QuantityError(ValueError):
    """A number or unit that cannot be read. The message says how to mend it."""


def tidy(text: str) -> str:
    """Turn full-width characters, odd spaces, dashes and quotes into plain ones."""
    if not text.isascii():
        # Normalising alone would make 103 of 10³, and 61/2 of 6½.
        text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁻])", "^", text)
        text = re.sub(r"(?<=\d)(?=[¼½¾⅛⅜⅝⅞])", " ", text)
        text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).translate(_LOOKALIKES)
    return " ".join(text.split())


def split_number(text: str) -> tuple[str, str]:
    """Split tidy text into its leading number and the rest."""
    if len(text) > MAX_LENGTH:
        raise QuantityError(f"a quantity may have at most {MAX_LENGTH} characters")
    if odd := _NOT_FINITE.match(text):
        what = "not a number (NaN)" if odd[1].lower() == "nan" else "infinite"
        raise QuantityError(f"{text!r} is {what}; give a finite number")
    found = _NUMBER.match(text)
    if not found:
        raise QuantityError(f"{text!r} is not a number; write digits, then any unit")
    return found[0], text[found.end() :].strip()


def mark_shown(number: str) -> Mark | None:
    """The number's decimal mark, if the way it is written leaves no doubt."""
    digits = re.split("[eE]", number.lstrip("+- "))[0]
    marks = re.findall("[.,]", digits)
    if not marks or _EITHER.fullmatch(digits):
        return None
    dot_is_last = marks[-1] == "."
    return "." if dot_is_last != (marks.count(marks[-1]) > 1) else ","


def is_ambiguous(number: str) -> bool:
    """Whether it is like ``1,200`` or ``1.200``: one and a fifth, or twelve hundred."""
    return bool(_EITHER.fullmatch(number.lstrip("+- ")))


def as_text(cell: str | float) -> str:
    """Text as it is; a Python number as text whose decimal mark cannot be misread."""
    text = cell if isinstance(cell, str) else repr(float(cell))
    return text + "0" * (not isinstance(cell, str) and is_ambiguous(text))


def to_float(number: str, mark: Mark | None = None) -> float:
    """Read a number from ``split_number``. ``mark`` settles an ambiguous one.

    Without it a point is decimal, and an ambiguous comma is refused.
    """
    found = _NUMBER.fullmatch(number)
    if not found:
        raise QuantityError(f"{number!r} is not a number")
    sign, digits, exponent = found.groups("")
    if not is_ambiguous(digits):
        mark = mark_shown(digits)
    elif mark is None and "," in digits:
        raise QuantityError(
            f"{number!r} could be {digits.replace(',', '.')} or {digits.replace(',', '')}; "
            "write the one you mean, with a decimal point and no thousands separator"
        )
    whole, _, fraction = digits.partition(mark or ".")
    if _GROUPS.fullmatch(whole):
        whole = re.sub("[ '.,]", "", whole)
    if not re.fullmatch("[0-9]*[.][0-9]*", f"{whole}.{fraction}"):
        raise QuantityError(f"{number!r} is not a number: its separators are out of place")
    value = float(f"{sign}{whole}.{fraction}0{exponent}")
    if not math.isfinite(value) or abs(value) > 1e100:
        raise QuantityError(f"{number!r} is too large; give a finite number")
    return value
