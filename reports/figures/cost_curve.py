"""Cost against the number of types, or of moulds."""

from typing import Any

import pandas as pd

from reports.display import amount, counted, percent, titled
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import BLUE, GREY, INK, ORANGE, RED, axis, figure, label, scatter

_ROUND = [first * 10**power for power in range(5) for first in (1, 2, 5)]


def draw(outcome: Outcome) -> list[Block]:
    """The curve of freely placed types; for a catalogue of moulds, theirs first."""
    curves = (("moulds", outcome.tables.get("moulds")), ("types", outcome.tables["curve"]))
    return [
        _plot(outcome, noun, table)
        for noun, table in curves
        if table is not None and len(table) > 1
    ]


def _plot(outcome: Outcome, noun: str, table: pd.DataFrame) -> Plot:
    s, x = outcome.summary, table[noun].to_numpy()

    def curve(column: str, name: str, mode: str = "lines", **line: Any) -> dict[str, Any]:
        return scatter(mode, name, x, table[column].to_numpy(), line=line)

    data = [curve("total_cost", "Total", "lines+markers", color=BLUE)]
    if costed := table["factory_cost"].any():
        data.append(curve("catalogue_cost", outcome.direct_title, color=ORANGE, dash="dash"))
    if "bound" in table and s["objective"] == "cost":
        data.append(curve("bound", "Bound on the total", color=GREY, dash="dot", width=1))
    least = table.iloc[int(table["total_cost"].to_numpy().argmin())]
    marks = [
        (
            "Least tried" if least[noun] == x.max() < s["own_types"] else "Least total",
            least[noun],
            least["total_cost"],
            "star",
            INK,
            0,
        )
    ]
    if s[noun] <= x.max():
        marks.append(("This catalogue", s[noun], s["total_cost"], "diamond-open", RED, 2))
    for name, at, total, symbol, colour, edge in marks:
        marker = {"symbol": symbol, "size": 14, "color": colour, "line": {"width": edge}}
        data.append(scatter("markers", name, [at], [total], marker=marker))
    first = table.iloc[0]
    falling = least[noun] == x.max() < s["own_types"] and least["penalty"] >= 5e-5
    where = (
        "the most tried; the total is still falling there, at"
        if falling
        else "where the total found is least:"
    )
    caption = (
        f"The penalty is {percent(first['penalty'])} with "
        f"{counted(int(first[noun]), noun[:-1])}, and "
        f"{percent(least['penalty'])} with {int(least[noun])}"
    )
    total = amount(least["total_cost"], outcome.currency)
    caption += f", {where} {total}." if costed else ". No factory cost is given."
    if noun == "types" and s["form"] != "types":
        caption += " These types have no grid and no limit on moulds; they are for comparison."
    y = axis(titled("Cost", label(outcome.currency)), separatethousands=True)
    ticks = {"type": "log", "tickvals": _ROUND} if x.max() > 60 else {"dtick": 1 + x.max() // 15}
    plot = figure(data, xaxis=axis(noun.capitalize(), **ticks), yaxis=y)
    return Plot(f"{noun}_curve", f"Cost against the number of {noun}", plot, caption)
