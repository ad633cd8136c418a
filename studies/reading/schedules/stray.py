"""What a schedule says outside the columns that are taken, and that would change its meaning."""

import re
from collections.abc import Iterator

from costdata.numbers import as_text, tidy
from costdata.units import KINDS, factor
from studies.reading.errors import Problem
from studies.reading.schedules.headings import FIELDS, as_unit, plain
from studies.reading.schedules.layout import Layout
from studies.reading.schedules.plausible import BELIEVABLE
from studies.reading.schedules.sums import leading_number

_LOOKS = {
    "a quantity": r"\b(qty|quantity|count|number|pcs)\b|кол-?во|количеств|数量",
    "a depth limit": r"\b(max|limit)\b.*\b(h|depth|height)\b|\b(depth|height)\b.*\b(max|limit)",
}


def unused(layout: Layout) -> dict[int, str]:
    """The headings of the columns that are not taken, by place."""
    used = {heading.index for heading in layout.headings.values()} | layout.label_columns
    return {at: str(cell) for at, cell in enumerate(layout.header) if cell != "" and at not in used}


def unused_warnings(layout: Layout) -> Iterator[Problem]:
    """A warning for each unused column that looks as if it mattered."""
    for name in unused(layout).values():
        for what, pattern in _LOOKS.items():
            if re.search(pattern, plain(name)) and not layout.ignores(name):
                remedy = "name it in `demand.columns` if it is one"
                message = f"looks like {what} and is not used; {remedy}"
                yield Problem(layout.path, layout.line, name, message).unused()


def take_unit_columns(layout: Layout) -> None:
    """Where a column of units follows a column of bare numbers, join each pair."""
    used = {heading.index for heading in layout.headings.values()}
    for key, heading in layout.headings.items():
        at, kinds = heading.index + 1, FIELDS[key].kinds
        if not kinds or at in used:
            continue
        rows = [cells for _, cells in layout.members if at < len(cells) and cells[at] != ""]
        units = {cells[at] for cells in rows}
        if rows and all(as_unit(str(unit), kinds) for unit in units):
            for cells in (cells for cells in rows if cells[at - 1] != ""):
                cells[at - 1] = f"{as_text(cells[at - 1])} {cells[at]}"
            layout.header = [*layout.header[:at], "", *layout.header[at + 1 :]]
            layout.unit_columns.add(at)


def refuse_units_elsewhere(layout: Layout) -> None:
    """A bare column is not taken in its default unit if a title or remark names another."""
    places = unused(layout)
    beside = {
        c[at] for _, c in layout.members[:1000] for at in places if at < len(c) and c[at] != ""
    }
    words = {word.strip(".,;:()[]") for text in layout.remarks for word in tidy(text).split()}
    words = {word for word in words if len(word) > 1 and word.casefold() != "in"}
    words |= {cell for cell in beside if isinstance(cell, str) and "/" in cell}
    for key, heading in layout.headings.items():
        kinds = FIELDS[key].kinds
        if not kinds or heading.unit:
            continue
        cells = [layout.cell(cells, key) for _, cells in layout.members[:1000]]
        numbers = (leading_number(c) for c in cells if re.fullmatch(r"[0-9.,\s]+", str(c)))
        bare = [number for number in numbers if number > 0]
        if not bare:
            continue
        for unit in filter(None, (as_unit(word, kinds) for word in sorted(words))):
            size, kind = factor(unit, *kinds)
            if (size, kind) != factor("", *kinds) and BELIEVABLE[kind].holds(bare[0] * size, kind):
                message = (
                    f"has no unit, and the file mentions {unit}; say which it is in, with "
                    f"`demand.units: {{{key}: {unit}}}` or `{{{key}: {KINDS[kinds[0]].si}}}`"
                )
                layout.problems.append(Problem(layout.path, layout.line, heading.text, message))
                break
