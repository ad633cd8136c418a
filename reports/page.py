"""The parts of a report, and their rendering as one HTML file that opens offline."""

import html
import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from reports.concerns import Warned, by_concern
from reports.style import Figure


@dataclass(frozen=True)
class Plot:
    """A figure, with a sentence that says what it shows for this study."""

    name: str
    title: str
    figure: Figure
    caption: str


@dataclass(frozen=True)
class PageColumn:
    """A table's column. ``spec`` formats its numbers, as in ``",.1f"`` or ``".1%"``."""

    heading: str
    values: Sequence[Any]
    spec: str = ""

    @property
    def look(self) -> str:
        """Its class in the page: sentences are broken into lines, and phrases only in print."""
        longest = 0 if self.spec else max((len(str(v)) for v in self.values[:500]), default=0)
        return "number" if self.spec else "words" if longest > 28 else "phrase" * (longest > 14)

    def text(self, row: int) -> str:
        """One cell as shown."""
        value = self.values[row]
        if value is None or value == "" or (isinstance(value, float) and not math.isfinite(value)):
            return "–"
        text = format(value, self.spec)
        return text[1:] if self.spec and text[0] == "-" and not text.strip("-0.%") else text


@dataclass(frozen=True)
class PageTable:
    """A sortable table. The page shows its first ``most`` rows, and says so."""

    title: str
    columns: Sequence[PageColumn]
    caption: str = ""
    most: int = 500


@dataclass(frozen=True)
class Facts:
    """Names with their values."""

    title: str
    rows: Sequence[tuple[str, str]]


@dataclass(frozen=True)
class Bullets:
    """A list of sentences."""

    title: str
    sentences: Sequence[str]


Block = Plot | PageTable | Facts | Bullets | Markup | str
"""A ``str`` is a paragraph of plain text; ``Markup`` comes from our own templates."""


@dataclass(frozen=True)
class Chapter:
    """A heading of the contents list, and what stands under it."""

    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    """The answer in words, a few headline figures, then the sections."""

    title: str
    answer: Sequence[str]
    sections: Sequence[Chapter]
    headline: Sequence[tuple[str, str]] = ()
    warnings: Sequence[Warned] = ()
    caveat: str = ""
    paged: bool = False  # each chapter starts a printed page
    wide: bool = False  # and those lie in landscape
    lead: Markup | str = ""  # under the answer's first sentence
    fingerprint: str = ""  # of the inputs; with it, each printed page has a head and a foot

    @property
    def plots(self) -> list[Plot]:
        """Every figure, in order."""
        return [b for s in self.sections for b in s.blocks if isinstance(b, Plot)]


@cache
def templates() -> Environment:
    """The templates in ``templates/``, which escape all text."""
    environment = Environment(
        loader=PackageLoader("reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters["script_json"] = _script_json
    environment.filters["css_text"] = _css_text
    environment.filters["by_concern"] = by_concern
    environment.filters["rows"] = _rows
    return environment


def render(page: Page) -> str:
    """The page's HTML, with plotly's script inside it if it has figures."""
    script = files("plotly") / "package_data" / "plotly.min.js"
    plotly = Markup(script.read_text(encoding="utf-8")) if page.plots else ""
    return templates().get_template("page.html").render(page=page, plotly=plotly)


def plain(value: Any) -> Any:
    """A figure without arrays or NaN, its numbers cut to the digits that a screen can show."""
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, list | tuple):
        if value and type(value[0]) is int and all(type(item) is int for item in value):
            return list(value)
        return [plain(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    return value


def _rows(table: PageTable) -> Markup:
    """A table's body. A template's loop is several times slower."""
    count = min(len(table.columns[0].values), table.most)
    cells = []
    for column in table.columns:
        kind = f' class="{look}"' if (look := column.look) else ""
        cells.append([f"<td{kind}>{html.escape(column.text(row))}</td>" for row in range(count)])
    return Markup("\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*cells, strict=True)))


def _css_text(text: str) -> Markup:
    """A CSS string, in which no character of the text can be taken for markup."""
    text = text if len(text) <= 80 else text[:79] + "…"
    return Markup('"' + "".join(c if c.isalnum() else f"\\{ord(c):06x}" for c in text) + '"')


def _script_json(figure: Figure) -> Markup:
    text = json.dumps(plain(figure), separators=(",", ":"), ensure_ascii=False)
    return Markup(text.replace("<", "\\u003c"))
