"""The one frozen result of a run, from which the terminal, the files and the report are drawn."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import pandas as pd

from costdata.units import Units
from optim.model import Drawing, Floats
from reports.concerns import Warned
from reports.page import Block


@dataclass(frozen=True)
class TypeDrawing:
    """One type as the printed catalogue shows it. Quantities are for one metre."""

    name: str
    title: str
    section: str  # its outline
    drawing: Drawing
    length: float  # m; the greatest, if it is cut to length
    concrete: float  # m³
    steel: float  # kg
    strand: float  # kg
    mass: float  # kg


@dataclass(frozen=True)
class Outcome:
    """All that a run found. ``tables`` are written as CSV; ``views`` are only drawn.

    Column names give their units.
    """

    summary: dict[str, Any]
    tables: dict[str, pd.DataFrame]
    views: dict[str, pd.DataFrame]
    units: Units
    load_width: float | None  # m, where loads are shown per area
    grid: tuple[Floats | None, Floats | None]  # span and load grades, SI
    inputs: Sequence[tuple[str, str]]
    warnings: Sequence[Warned]
    study_text: str
    hashes: dict[str, str]
    sheets: Callable[[], Sequence[Block]] = tuple  # worked only when a page is drawn
    upright: bool = False  # columns and piles, which have a length rather than a span
    circular: bool = False  # and a diameter, rather than a width and a depth
    drawings: Callable[..., Sequence[TypeDrawing]] = tuple  # of all types, or of those named
    materials_only: bool = True  # a piece's cost holds no formwork, transport or labour
    parts: Mapping[str, "Outcome"] = field(default_factory=dict)  # of a building

    def without_sheets(self) -> "Outcome":
        """The same, for what shows no calculation sheet."""
        parts = {name: part.without_sheets() for name, part in self.parts.items()}
        return replace(self, sheets=tuple, parts=parts)

    def with_sheets_worked(self) -> "Outcome":
        """The same, holding its calculation sheets in place of what would work them."""
        parts = {name: part.with_sheets_worked() for name, part in self.parts.items()}
        return replace(self, sheets=partial(tuple, self.sheets()), parts=parts)

    @property
    def tables_only(self) -> bool:
        """Whether it has existing types, and no members that they serve."""
        return self.summary.get("form") == "existing" and "total_cost" not in self.summary

    @property
    def direct(self) -> str:
        """What the cost of the pieces themselves is called, apart from that of their variety."""
        return "material" if self.materials_only else "direct cost"

    @property
    def direct_title(self) -> str:
        """The same, as a heading."""
        return "Materials" if self.materials_only else "Direct cost"

    @property
    def currency(self) -> str:
        """The currency's name; it may be empty."""
        return str(self.summary["currency"])

    @property
    def caveat(self) -> str:
        """The sentence that lists the checks that were not made."""
        return f"Not checked: {'; '.join(self.summary['not_checked'])}."

    @property
    def measure(self) -> str:
        """The unit of the objective."""
        return "kgCO₂e" if self.summary["objective"] == "carbon" else self.currency
