"""The load table as a producer prints it, and as curves above the members that each type serves."""

from typing import Any

import numpy as np
import pandas as pd

from costdata.units import figures
from reports.display import Shown, by_actions, counted, percent, shown
from reports.outcome import Outcome
from reports.page import Block, PageColumn, PageTable, Plot
from reports.style import COLOURS, GREY, SYMBOLS, axis, figure, label, scatter

_MOST_CURVES, _MOST_POINTS = 18, 300
_RAISED = "ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"


def draw(outcome: Outcome) -> list[Block]:
    """The curves under the first dead load, then a table for each dead load."""
    if (table := outcome.tables.get("load_table")) is None:
        return []
    if by_actions(outcome) and outcome.summary["form"] != "existing":
        return []  # these types were not chosen for uniform loads; catalogue.html has the tables
    if len(table) == table["type"].nunique() and table["span_m"].nunique() > 1:
        return ["With so many types, load_table.csv gives each one's load at its own length alone."]
    parts = [rows for _, rows in table.groupby("dead_kN_m", sort=False)]
    tables = (by_span(outcome, rows, "type") for rows in parts)
    return [*_curves(outcome, parts[0]), *tables, *cambers(outcome, parts[0], "type")]


def noun(outcome: Outcome) -> str:
    """What the tabulated load is called."""
    return "load" if outcome.summary["code"] == "antonov" else "live load"


def beside(outcome: Outcome, rows: pd.DataFrame) -> str:
    """The loads that act with the tabulated one."""
    loads = ["self-weight"]
    for column, name in (("dead_kN_m", "dead load"), ("side_load_kN_m", "side load")):
        if column in rows and rows[column].nunique() == 1 and (value := rows[column].iloc[0]):
            loads.append(f"a {name} of {shown(outcome, column).text(value)}")
    return " and ".join(loads)


def printed(load: Shown, value: float, designed: float = np.nan) -> str:
    """An entry to three figures or two decimals, rounded down, in the report's unit.

    It is not rounded to less than the load for which the type is ``designed``, if it carries that.
    """
    if not (value := value * load.scale) >= 0.01:
        return "–"
    last = 10.0 ** np.clip(np.floor(np.log10(value)) - 2, -2, 0)
    down, own = np.floor(value / last + 1e-9) * last, float(figures(designed * load.scale))
    return figures(own if down < own <= value * (1 + 1e-9) else down)


def by_span(outcome: Outcome, rows: pd.DataFrame, across: str) -> PageTable:
    """A row for each value of ``across`` and a column for each span. A letter marks the check."""
    load = shown(outcome, "load_kN_m")
    checks = list(rows.dropna(subset="load_kN_m")["governing_check"].value_counts().index)
    marks = dict(zip(checks, _RAISED, strict=False))
    types = outcome.tables["catalogue"].set_index("type").reindex(columns=["load_kN_m"])
    designed = rows["type"].map(types["load_kN_m"])
    cells = [
        printed(load, value, own) + marks.get(check, "") * (value * load.scale >= 0.01)
        for value, check, own in zip(
            rows["load_kN_m"], rows["governing_check"], designed, strict=True
        )
    ]
    columns = _across_spans(outcome, rows.assign(cell=cells), across)
    key = "; ".join(f"{mark}\u00a0{check}" for check, mark in marks.items())
    member = next(value for name, value in outcome.inputs if name == "Member")
    caption = f"Unfactored and uniform, beside {beside(outcome, rows)} ({member})."
    if "bearing_mm" in rows and rows["bearing_mm"].notna().any():
        longest = shown(outcome, "bearing_mm").text(rows["bearing_mm"].max())
        caption += f" Entries need bearings of up to {longest}"
        hooked = "hooked" in set(rows.get("bar_ends", ()))
        caption += ", some with hooked bars." if hooked else "."
    caption += f" Governed by: {key}." * bool(key)
    if (none := rows[rows["load_kN_m"].isna()]).size:
        caption += f" A dash: none, by {'; '.join(none['governing_check'].unique())}."
    return PageTable(f"Greatest {noun(outcome)} ({load.unit}) by span", columns, caption)


def cambers(outcome: Outcome, rows: pd.DataFrame, across: str) -> list[Block]:
    """Of pretensioned types, laid out as ``by_span``."""
    if "camber_mm" not in rows or rows["camber_mm"].isna().all():
        return []
    camber = shown(outcome, "camber_mm")
    digits = 0 if camber.scale == 1 else 1
    both = np.round(rows[["camber_mm", "final_camber_mm"]].to_numpy(float) * camber.scale, digits)
    cells = [
        "–" if np.isnan(first) else f"{first:g} / {last:g}".replace("-", "−")
        for first, last in both + 0.0
    ]
    caption = f"At erection under self-weight / finally under {beside(outcome, rows)}. Upwards."
    columns = _across_spans(outcome, rows.assign(cell=cells), across)
    return [PageTable(f"Camber ({camber.unit}) by span", columns, caption)]


def _across_spans(outcome: Outcome, rows: pd.DataFrame, across: str) -> list[PageColumn]:
    grid, span = rows.pivot(index=across, columns="span_m", values="cell"), shown(outcome, "span_m")
    grid, first = grid.loc[rows[across].unique()], shown(outcome, across)
    names = [n if isinstance(n, str) else figures(n * first.scale) for n in grid.index]
    cells = [PageColumn(span.text(at), grid[at].tolist(), "s") for at in grid.columns.to_numpy()]
    return [PageColumn(first.title, names), *cells]


def _curves(outcome: Outcome, rows: pd.DataFrame) -> list[Block]:
    carried = rows.dropna(subset="load_kN_m")
    if carried["span_m"].nunique() < 2:
        return []
    span, load = shown(outcome, "span_m"), shown(outcome, "load_kN_m")
    names = carried["type"].unique()
    drawn = names[np.unique(np.linspace(0, names.size - 1, _MOST_CURVES).round().astype(int))]
    carried = carried[carried["type"].isin(drawn)]
    short = carried["governing_check"].str.partition(" (")[0]
    counts = short.value_counts()
    symbols = {name: SYMBOLS[1 + k % (len(SYMBOLS) - 1)] for k, name in enumerate(counts.index)}
    members = outcome.tables.get("members", pd.DataFrame(columns=["type", "span_m", "load_kN_m"]))
    members = members[members["load_kN_m"] > 0].drop_duplicates(["type", "span_m", "load_kN_m"])
    data = []
    for k, name in enumerate(drawn):
        own, colour = carried[carried["type"] == name], COLOURS[k % (len(COLOURS) - 1)]
        hover = f"{label(name)}: %{{y:.4~g}} {load.unit} at %{{x:.4~g}} {span.unit}"
        look: dict[str, Any] = {
            "legendgroup": str(k),
            "line": {"color": colour, "dash": ("solid", "dash", "dot")[k // (len(COLOURS) - 1)]},
            "marker": {"symbol": [f"{symbols[s]}-open" for s in short[own.index]], "size": 8},
            "text": [label(check) for check in own["governing_check"]],
            "hovertemplate": f"{hover}<br>%{{text}}<extra></extra>",
        }
        data.append(scatter("lines+markers", label(name), span.of(own), load.of(own), **look))
        served = members[members["type"] == name]
        if len(served := served.iloc[:: len(served) // _MOST_POINTS + 1]):
            look = {"legendgroup": str(k), "showlegend": False, "text": [*map(label, served["id"])]}
            look["marker"] = {"color": colour, "size": 6, "opacity": 0.7}
            look["hovertemplate"] = f"%{{text}}, of {hover}<extra></extra>"
            data.append(scatter("markers", label(name), span.of(served), load.of(served), **look))
    for name, symbol in symbols.items():
        marker = {"symbol": f"{symbol}-open", "size": 8, "color": GREY}
        data.append(scatter("markers", label(name), [None], [None], marker=marker))
    caption = (
        f"Each curve is the greatest {noun(outcome)} beside {beside(outcome, rows)}, and its "
        f"markers show the check that governs: {counts.index[0].lower()} in "
        f"{percent(counts.iloc[0] / counts.sum()) if len(counts) > 1 else 'all'} of the entries."
    )
    caption += " The dots are the members that each type serves." * bool(len(members))
    if "dead_kN_m" in members and (members["dead_kN_m"] > rows["dead_kN_m"].max() + 1e-9).any():
        caption += " Some carry more dead load than the curves assume, and so have less in hand."
    if drawn.size < names.size:
        caption += f" {drawn.size} of the {counted(names.size, 'type')} are drawn."
    title = f"{noun(outcome).capitalize()} ({load.unit})"
    ticks = [first * 10.0**power for power in range(-3, 6) for first in (1, 2, 5)]
    y = axis(title, type="log", tickvals=ticks, tickformat="~g")
    loads = load.of(carried)
    least = min([loads.max() / 100, *load.of(members) / 2])
    if loads.min() < least:  # a type's last entry may be next to nothing
        y["range"] = np.log10([least, 1.3 * loads.max()]).tolist()
    plot = figure(data, xaxis=axis(span.title), yaxis=y, height=520)
    return [Plot("load_curves", "What each type carries", plot, caption)]
