"""Numbers and table columns as a reader sees them, in the study's own units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from costdata.units import figures
from optim.model import Floats
from reports.outcome import Outcome
from reports.page import PageColumn

# The end of a column's name, its kind of quantity, and its unit's size in SI.
SUFFIXES = (
    ("_MPa", "stress", 1e6),
    ("_kN_m", "line_load", 1e3),
    ("_kNm", "moment", 1e3),
    ("_kN", "force", 1e3),
    ("_mm2", "area", 1e-6),
    ("_mm", "size", 1e-3),
    ("_m", "span", 1.0),
)
# The same for rates: the kinds above and below the line (none is money), and the size in SI.
RATES = (
    ("_per_m", "", "span", 1.0),
    ("_per_m3", "", "volume", 1.0),
    ("_per_kg", "", "mass", 1.0),
    ("_kg_m", "mass", "span", 1.0),
    ("_mm2_m", "area", "span", 1e-6),
)
FRACTIONS = ("penalty", "estimate", "gap", "regret", "margin", "share", "change", "loss", "_use")
CODES_IN_FULL = {
    "antonov": "Antonov's formula of 1957",
    "en1992": "EN 1992-1-1",
    "aci318": "ACI 318-19",
    "gb50010": "GB 50010",
}
_SYMBOLS = {"s": "s", "xi": "ξ", "rho": "ρ", "r": "r"}
_LOADS = ("load_kN_m", "N_kN", "sagging_kNm", "dead_kN_m", "hogging_kNm", "Mx_kNm", "My_kNm")
_SHEARS = ("shear_kN", "Vx_kN", "Vy_kN", "torsion_kNm")
DEMANDS = ("span_m", *_LOADS, *_SHEARS, "side_load_kN_m", "max_depth_mm")
"""The columns that tell one member from another."""


def percent(fraction: float) -> str:
    """``6.4 %``; with more digits where it is small."""
    return f"{fraction * 100:.{2 if 0 < abs(fraction) < 0.00995 else 1}f} %"


def signed(fraction: float) -> str:
    """``+6.4 %``, ``−0.25 %``."""
    return f"{'−' if fraction < 0 else '+'}{percent(abs(fraction))}"


def swing_text(low: float, high: float) -> str:
    """``±10 %``, ``−10 to +40 %``."""
    return f"{'±' if low == -high else f'{low * 100:g} to +'}{high * 100:g} %".replace("-", "−")


def amount(value: float, unit: str = "") -> str:
    """A sum, with thousands separated."""
    return f"{value:,.{0 if abs(value) >= 1000 or value == 0 else 2}f} {unit}".strip()


def counted(number: int, noun: str) -> str:
    """``1 type``, ``12 types``."""
    return f"{number:,} {noun}{'s' * (number != 1)}"


def listed(names: Sequence[str], most: int, rest: str = "") -> str:
    """The first ``most`` names, and how many more there are; ``rest`` says where to find those."""
    more = f" and {len(names) - most:,} more{rest}" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def titled(name: str, unit: str) -> str:
    """``Cost (EUR)``, or the name alone."""
    return f"{name} ({unit})" if unit else name


@dataclass(frozen=True)
class Shown:
    """A table column's name and unit for the reader, and the factor that converts to it."""

    column: str
    name: str
    unit: str = ""
    scale: float = 1.0

    @property
    def title(self) -> str:
        """The name with the unit."""
        return titled(self.name, self.unit)

    @property
    def noun(self) -> str:
        """The name within a sentence."""
        return self.name if len(self.name) <= 2 else self.name.lower()

    def of(self, table: pd.DataFrame) -> Floats:
        """The column's values in the shown unit."""
        return np.asarray(table[self.column].to_numpy(dtype=float, na_value=np.nan) * self.scale)

    def text(self, value: float) -> str:
        """One of the column's values, with the shown unit."""
        return f"{figures(value * self.scale)} {self.unit}".strip()


def shown(outcome: Outcome, column: str) -> Shown:
    """Name a column, and convert it to the study's units."""
    name, unit, scale = column, "", 1.0
    suffix = next((s for s in SUFFIXES if column.endswith(s[0])), None)
    units = outcome.units
    if rate := next((r for r in RATES if column.endswith(r[0])), None):
        name, (_, over, under, scale) = column.removesuffix(rate[0]), rate
        unit = f"{units.label(over) if over else outcome.currency}/{units.label(under)}"
        scale *= (units.scale(over) if over else 1) / units.scale(under)
    elif suffix:
        name, (_, kind, scale) = column.removesuffix(suffix[0]), suffix
        if kind == "line_load" and outcome.load_width and name != "side_load":
            kind, scale = "area_load", scale / outcome.load_width
        unit, scale = outcome.units.label(kind), scale * outcome.units.scale(kind)
    elif column.endswith("_kg"):
        name, unit = column.removesuffix("_kg"), "kgCO₂e"
        if "carbon" not in column:
            unit, scale = outcome.units.label("mass"), outcome.units.scale("mass")
    elif column.endswith(FRACTIONS):
        unit, scale = "%", 100.0
    elif column.endswith(("cost", "bound")):
        unit = outcome.currency
    name = (
        re.sub("^saving_cost", "saving", name).replace("break_even", "break-even").replace("_", " ")
    )
    if outcome.upright:
        name = name.replace("span", "length")
    if outcome.circular and "effective" not in name:
        name = name.replace("depth", "diameter")
    first, _, rest = name.partition(" ")
    first = _SYMBOLS.get(first, first[0].upper() + first[1:])
    return Shown(column, f"{first} {rest}".strip(), unit, scale)


def by_actions(outcome: Outcome) -> bool:
    """Whether there are members, and all are given by their forces rather than by loads."""
    return "members" in outcome.tables and bool(outcome.tables["members"]["load_kN_m"].isna().all())


def graded(outcome: Outcome) -> dict[str, str]:
    """The axes, with the columns of their steps, along which the members differ.

    A beam that is cut to length, and whose moments are stated, hardly depends on its span's grade.
    """
    members, axes = outcome.tables["members"], {"span": "_m", "load": "_kN_m"}
    if outcome.summary["lengths"] == "cut" and not outcome.upright and by_actions(outcome):
        return {}
    return {k: f"{k}_step{unit}" for k, unit in axes.items() if members[k + unit].nunique() > 1}


def load_axis(outcome: Outcome, table: pd.DataFrame) -> Shown:
    """The column to plot as load: the first load or action that most rows have, and that varies."""
    values = {c: np.nan_to_num(table[c].to_numpy(dtype=float)) for c in _LOADS if c in table}
    filled = {c: ((v != 0).mean() >= 0.5, np.ptp(v) > 0, v.any()) for c, v in values.items()}
    return shown(outcome, max(filled, key=lambda column: filled[column]))


def columns(
    outcome: Outcome, table: pd.DataFrame, names: list[str] | None = None
) -> list[PageColumn]:
    """A table's columns for a page, without those that are empty."""
    made = []
    for name in names or table.columns:
        if name not in table or table[name].isna().all():
            continue
        if outcome.circular and name in ("width_mm", "ideal_width_mm"):
            continue
        how, kind = shown(outcome, name), table[name].dtype.kind
        values: list[Any] = how.of(table).tolist() if kind in "fiu" else table[name].tolist()
        made.append(PageColumn(how.title, values, _spec(name, values) if kind in "fiu" else ""))
    return made


def _spec(name: str, values: list[float]) -> str:
    """As many decimals as the column needs, up to four significant figures."""
    finite = np.array(values)[np.isfinite(values)]
    if name == "start_m":  # a saw is set by it
        return ",.3f"
    if name.endswith(FRACTIONS):
        return ",.2f" if np.abs(finite).max(initial=0) < 10 else ",.1f"
    most = 2 if name == "utilisation" else 3 - int(np.log10(np.abs(finite).max(initial=1.0)))
    exact = (d for d in range(most) if (np.abs(finite - np.round(finite, d)) < 1e-6).all())
    return f",.{most if name == 'utilisation' else max(next(exact, most), 0)}f"
