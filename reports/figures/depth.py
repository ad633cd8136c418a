"""Cost against depth for one member, with the optimum and its flat bottom."""

from reports.display import amount, shown, titled
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import COLOURS, INK, SYMBOLS, axis, figure, label, scatter

FLAT = 0.02


def draw(outcome: Outcome) -> list[Block]:
    """A curve for each concrete."""
    table = outcome.views["depths"]
    if table["depth_mm"].nunique() < 2:
        return []
    depth, what = shown(outcome, "depth_mm"), outcome.summary["objective"]
    best = table.iloc[int(table["price"].to_numpy().argmin())]
    flat = table[table["price"] <= best["price"] * (1 + FLAT)]["depth_mm"]
    data = [
        scatter(
            "lines" if len(part) > 60 else "lines+markers",
            label(name),
            depth.of(part),
            part["price"].to_numpy(),
            marker={"symbol": SYMBOLS[place % len(SYMBOLS)]},
            line={"color": COLOURS[place % len(COLOURS)]},
        )
        for place, name in enumerate(outcome.tables.get("concretes", table)["concrete"].unique())
        if len(part := table[table["concrete"] == name])
    ]
    star = {"symbol": "star", "size": 15, "color": INK}
    optimum = [best["depth_mm"] * depth.scale], [best["price"]]
    data.append(scatter("markers", "Optimum", *optimum, marker=star))
    band = {"type": "rect", "yref": "paper", "y0": 0, "y1": 1, "layer": "below"}
    left, right = flat.min() * depth.scale, flat.max() * depth.scale
    band |= {"line": {"width": 0}, "x0": left, "x1": right, "fillcolor": "#e3f1fa"}
    caption = (
        f"The member on which most is spent ({best['member']}) is at its best, "
        f"{amount(best['price'], outcome.measure)}, at {depth.text(best['depth_mm'])}"
    )
    caption += (
        ", the greatest that it may have. " if best["depth_mm"] == table["depth_mm"].max() else ". "
    )
    if flat.min() < flat.max():
        ends = f"{depth.text(flat.min())} to {depth.text(flat.max())}"
        caption += f"The shaded {depth.noun}s, {ends}, can come within {FLAT * 100:g} % of that."
    else:
        caption += f"No other {depth.noun} comes within {FLAT * 100:g} % of that."
    y = axis(titled(f"{what.capitalize()} of one member", label(outcome.measure)))
    plot = figure(data, xaxis=axis(depth.title), yaxis=y, shapes=[band], height=380)
    title = f"{what.capitalize()} of one member against its {depth.noun}"
    return [Plot("depth", title, plot, caption)]
