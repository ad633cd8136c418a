"""Bad input, described so that it can be mended."""

import difflib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from reports.concerns import Concern, Warned

MAX_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong, or doubtful, and where it stands."""

    file: Path | str
    line: int | None
    key: str
    message: str
    # Keys of ``demand`` that would settle it, each with a value that stands for an answer.
    wants: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    concern: Concern = field(default=Concern.READING, compare=False, repr=False)  # of a warning

    def unused(self) -> "Problem":
        """As a warning of a force, a member or a feature that is not designed for."""
        return replace(self, concern=Concern.UNUSED)

    def minor(self) -> "Problem":
        """As a warning that cannot make a design unsafe."""
        return replace(self, concern=Concern.MINOR)

    def __str__(self) -> str:
        line = f", line {self.line}" if self.line else ""
        key = f", {shorten(self.key, 100)}" if self.key else ""
        return f"{self.file}{line}{key}: {shorten(self.message, 600)}"


class InputError(ValueError):
    """A file or option cannot be used. ``problems`` holds all that was found wrong with it."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems: Sequence[Problem] = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:MAX_SHOWN]]
        if len(self.problems) > MAX_SHOWN:
            lines.append("… and more; mend these first")
        return "\n".join(lines)


def gathered(warnings: Iterable[Problem], folders: bool = True) -> list[Warned]:
    """As text. What is said of a column on several lines is said once."""
    kinds: dict[tuple[str, str, str], list[Problem]] = {}
    for each in warnings:
        each = each if folders else replace(each, file=Path(each.file).name)
        key = re.sub("member .*, column ", "", each.key)
        kinds.setdefault((str(each.file), key, each.message), []).append(each)
    found = []
    for first, *rest in kinds.values():
        lines = [*dict.fromkeys(str(p.line) for p in rest if p.line not in (None, first.line))]
        named = ", ".join(lines[:10]) + f" and {len(lines) - 10:,} more" * (len(lines) > 10)
        also = f" (also on line{'s' * (len(lines) > 1)} {named})"
        found.append((first.concern, str(first) + also * bool(lines)))
        found += [(p.concern, str(p)) for p in rest if p.line in (None, first.line) and p != first]
    return found


def shorten(text: str, most: int) -> str:
    """Text cut in the middle to about ``most`` characters."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-most // 2 :]}"


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known word that this one is likely a slip for."""
    by_case = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(word.casefold()[:100], by_case, n=1)
    return by_case[near[0]] if near else None


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    known = list(known)
    near = nearest(word, known)
    return f"did you mean {near!r}?" if near else f"use one of {', '.join(known)}"
