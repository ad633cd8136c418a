"""Concrete and steel grades: each alone, where each is cheapest, and how many to stock."""

from typing import Any

import numpy as np
import pandas as pd

from reports.display import columns, counted, percent
from reports.figures.plane import plane
from reports.outcome import Outcome
from reports.page import Block, PageTable, Plot
from reports.style import BLUE, COLOURS, ORANGE, SYMBOLS, axis, bar_ends, figure, label, wrapped

_POINTS, _TIE = 2500, 0.005


def draw(outcome: Outcome) -> list[Block]:
    """For each material of which the study has several grades."""
    blocks: list[Block] = []
    for material in ("concrete", "steel", "strand"):
        if (table := outcome.tables.get(f"{material}s")) is not None:
            blocks += [_each(outcome, material, table), *_map(outcome, material, table)]
            if table["share"].max() < 1:  # or the table has said it all
                blocks.append(_stocking(outcome, material, table))
    if not blocks:
        return []
    text = "Grades are compared with every member at its own best section, before standardising."
    if sample := outcome.summary.get("materials_sample"):
        text += f" {sample:,} members, drawn by what is spent on them, stand for the demand."
    return [text, *blocks]


def _each(outcome: Outcome, material: str, table: pd.DataFrame) -> PageTable:
    caption = (
        "The cost and penalty are those of using this grade alone. The share is of the pieces "
        "for which it is the best."
    )
    if outcome.summary["objective"] == "cost":
        caption += " Below its break-even price a grade is some member's cheapest."
        caption += " 0 means never." * bool((table.filter(like="break_even") == 0).to_numpy().any())
    if needed := table[material][table["needed"]].tolist():
        caption += f" Some members need {' or '.join(needed)} at any price."
    if table["cannot_carry"].any():
        caption += " A grade that cannot carry some of the members has no cost alone."
    unused = ["needed"] + ["cannot_carry"] * (not table["cannot_carry"].any())
    return PageTable(
        f"Each {material} alone", columns(outcome, table.drop(columns=unused)), caption
    )


def _map(outcome: Outcome, material: str, grades: pd.DataFrame) -> list[Block]:
    if (table := outcome.tables.get("cheapest")) is None:  # a building's parts have their own
        return []
    table = table[table["material"] == material]
    if len(table) < 2:
        return []
    rows = outcome.tables["members"].iloc[outcome.views["cheapest_rows"]["row"].to_numpy()]
    rows = rows.assign(**{c: table[c].to_numpy() for c in ("cheapest", "runner_up", "margin")})
    if len(rows) > _POINTS:
        rows = rows.iloc[np.sort(np.random.default_rng(0).permutation(len(rows))[:_POINTS])]
    at, widest = plane(outcome, rows), table["margin"].max()
    margin = at.rows["margin"].to_numpy()
    sizes = 4 + 11 * np.sqrt(
        np.nan_to_num(margin / widest, nan=1.0) if widest > 0 else np.zeros(margin.size)
    )
    sizes = (9 * at.sizes if at.crowded else sizes) * (1 if len(rows) < 600 else 0.55)
    tie = margin < _TIE
    groups = [
        (name, (at.rows["cheapest"] == name).to_numpy() & ~tie, COLOURS[k % len(COLOURS)], k)
        for k, name in enumerate(grades[material])
    ]
    groups.append((f"A near tie, under {percent(_TIE)}", tie, "#b8c0c9", 0))
    beaten = zip(at.names(outcome), at.rows["runner_up"], margin, strict=True)
    text = np.array(
        [
            f"{name}<br>" + (f"{label(other)}: {percent(by)} more" if other else "no other will do")
            for name, other, by in beaten
        ]
    )
    data = [
        {
            "type": "scatter",
            "mode": "markers",
            "name": label(name),
            "x": at.x.of(at.rows)[own],
            "y": at.y.of(at.rows)[own],
            "text": text[own],
            "hoverinfo": "text+name",
            "marker": {
                "size": sizes[own].round(1),
                "color": colour,
                "symbol": SYMBOLS[k % len(SYMBOLS)],
                "opacity": 0.6 if at.crowded else 1,
                "line": {"width": 0},
            },
        }
        for name, own, colour, k in groups
        if own.any()
    ]
    top = grades.iloc[int(grades["share"].to_numpy().argmax())]
    caption = f"{top[material]} is the best for {percent(top['share'])} of the pieces."
    if widest > 0:
        caption += f" The next best costs up to {percent(widest)} more"
        caption += "." if at.crowded else "; the larger the mark, the more."
    best = "cheapest" if outcome.summary["objective"] == "cost" else "lowest-carbon"
    plot = figure(data, xaxis=axis(at.x.title), yaxis=axis(at.y.title), showlegend=True)
    plot["layout"]["legend"] |= {"itemsizing": "constant"}
    title = f"The {best} {material} by {at.x.noun} and {at.y.noun}"
    return [Plot(f"{material}_map", title, plot, caption + at.note)]


def _stocking(outcome: Outcome, material: str, grades: pd.DataFrame) -> Plot:
    table = outcome.tables["stocking"]
    table = table[table["material"] == material]
    best = table[table["rule"] == "best"]
    rows = [
        (f"Only {name}", penalty, ORANGE)
        for name, penalty in zip(grades[material], grades["penalty"], strict=True)
    ]
    for rule, count, stocked, penalty in table[["rule", "grades", "stocked", "penalty"]].to_numpy():
        if rule != "best" or count > 1:
            start = f"Best {count}" if rule == "best" else "Every second"
            rows.append((f"{start}: {stocked}", penalty, BLUE))
    names, penalties, colours = zip(*rows, strict=True)
    ends = np.nan_to_num(np.array(penalties) * 100)
    texts = [percent(p) if p == p else "cannot carry all" for p in penalties]
    bars: dict[str, Any] = {
        "type": "bar",
        "orientation": "h",
        "x": ends,
        "hovertext": [label(name) for name in names],
        "marker": {"color": colours},
        "hoverinfo": "text",
    }
    ticks = {"tickvals": list(range(len(rows))), "ticktext": [wrapped(name) for name in names]}
    first = best.dropna(subset="penalty").iloc[0]
    caption = f"Stocking only {first['stocked']} "
    adds = percent(first["penalty"]) if first["penalty"] > 0 else "nothing"
    caption += f"adds {adds} to the members' own best sections."
    if len(grades) > len(best) > first["grades"]:
        caption += f" More than {counted(len(best), 'grade')} would save nothing."
    plot = figure(
        [bars],
        xaxis=axis("Penalty (%)", range=[0, 1.35 * ends.max() or 1]),
        annotations=bar_ends(ends, texts),
        yaxis=axis("", range=[len(rows) - 0.5, -0.5], showgrid=False, **ticks),
        height=80 + 42 * len(rows),
    )
    return Plot(f"{material}_stocking", f"The penalty of stocking fewer {material}s", plot, caption)
