"""The tornado of prices and factors, and the sampled futures."""

from typing import Any

import numpy as np

from reports.display import amount, counted, percent, signed, swing_text
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import BLUE, GREY, ORANGE, axis, bars, figure, label, scatter

_NAMES = {
    "concrete": "Concrete price",
    "steel": "Steel price",
    "strand": "Strand price",
    "per_bar": "Labour for a bar",
    "per_link": "Labour for a link",
    "per_type": "Cost of a type",
    "per_mould": "Cost of a mould",
    "per_cast": "Cost of a cast",
    "changeover": "Cost of a changeover",
    "mould_price": "Price of a mould",
    "quantity": "Quantities",
    "factors.self_weight": "Self-weight factor",
    "factors.load": "Load factor",
    "factors.working": "Working factor",
    "factors.steel_working": "Steel working factor",
}


def tornado(outcome: Outcome) -> list[Block]:
    """The change in the total as each input alone moves to the ends of its range."""
    table, total = outcome.tables["tornado"], outcome.summary["total_cost"]
    totals = table[["low_total_cost", "high_total_cost"]].to_numpy(dtype=float)
    table = table.iloc[np.flatnonzero(~np.isclose(totals, total, rtol=1e-12).all(axis=1))]
    if table.empty:
        return []
    names = [_NAMES.get(name, name.capitalize()) for name in table["input"]]
    low, high = (table[f"{end}_total_cost"].to_numpy() / total - 1 for end in ("low", "high"))
    hover = f"%{{x:+.2f}} % (%{{customdata:+,.0f}} {label(outcome.currency)})"
    series = (("Input falls", low, BLUE), ("Input rises", high, ORANGE))
    data = [bars(name, x * 100, hue, hover, customdata=x * total) for name, x, hue in series]
    ranges = list(map(swing_text, table["low_change"], table["high_change"]))
    texts = [f"{name}<br>{ends}" for name, ends in zip(names, ranges, strict=True)]
    ticks = {"tickvals": list(range(len(table))), "ticktext": texts}
    plot = figure(
        data,
        barmode="relative",
        xaxis=axis("Change in total cost (%)", zeroline=True, zerolinecolor=GREY),
        yaxis=axis("", range=[len(table) - 0.5, -0.5], showgrid=False, **ticks),
        height=120 + 42 * len(table),
    )
    caption, known = "", np.isfinite(low + high)
    if known.any():
        k = int(known.argmax())
        caption = f"{names[k]} ({ranges[k]}): the total changes by {signed(low[k])} to "
        caption += f"{signed(high[k])}, the widest swing. "
    if table["catalogue"].iloc[0] == "kept":
        caption += "The catalogue and its sections are held fixed."
        if outcome.summary["form"] != "existing" and outcome.summary["objective"] == "cost":
            caption += " Add “sensitivity: {}” to the study to have them chosen again."
    else:
        caption += "The catalogue is chosen again at each end, by a quick solve."
    if not known.all():
        missing = ", ".join(np.array(names)[~known]).lower()
        caption += f" A missing bar ({missing}) is infeasible, or came after the time limit."
    return [Plot("tornado", "What moves the total cost", plot, caption)]


def futures(outcome: Outcome) -> list[Block]:
    """The spread of the penalty, and of the regret."""
    table = outcome.tables.get("sensitivity")
    found = outcome.summary.get("sensitivity")
    if not found:
        return []
    late = (
        f"The time limit ended the sampling after {found['samples']} of {found['samples_asked']}."
    )
    if table is None:
        return [late]
    kept, fresh, regret = (found[key] for key in ("kept_penalty", "penalty", "regret"))
    share = np.arange(1, len(table) + 1) / len(table) * 100

    def spread(title: str, *lines: tuple[str, str, str, str]) -> dict[str, Any]:
        data = []
        for column, name, colour, symbol in lines:
            look = {"line": {"color": colour, "shape": "hv"}, "marker": {"symbol": symbol}}
            x = np.sort(table[column].to_numpy()) * 100
            data.append(scatter("lines+markers", name, x, share, **look))
        y = axis("Futures at or below (%)", range=[0, 104])
        return figure(data, xaxis=axis(title), yaxis=y, height=330)

    penalties = spread(
        "Penalty (%)",
        ("kept_penalty", "Today's catalogue, kept", BLUE, "circle"),
        ("penalty", "Chosen again", ORANGE, "diamond"),
    )
    regrets = spread("Regret (% of the total cost)", ("regret", "Regret", BLUE, "circle"))
    regrets["layout"]["xaxis"]["rangemode"] = "nonnegative"
    worst = amount(found["regret_cost"]["max"], outcome.currency)
    return [
        *([late] if len(table) < found["samples_asked"] else []),
        Plot(
            "penalty_spread",
            "The penalty in sampled futures",
            penalties,
            f"In nine tenths of {counted(len(table), 'future')} (seed {found['seed']}), today's "
            f"catalogue has a penalty of {percent(kept['p5'])} to {percent(kept['p95'])}. One "
            f"chosen again for the least total has {percent(fresh['p5'])} to "
            f"{percent(fresh['p95'])}.",
        ),
        Plot(
            "regret",
            "The regret of keeping today's catalogue",
            regrets,
            f"Keeping today's sections costs {percent(regret['mean'])} more on average than "
            f"choosing again, and at most {percent(regret['max'])}. The largest sum is {worst}. "
            "Choosing again is a quick solve, so the true regret may be a little greater.",
        ),
    ]
