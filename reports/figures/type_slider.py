"""Which type serves each member, redrawn by a slider over the number of types."""

from typing import Any

from reports.display import counted, percent
from reports.figures.plane import plane
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import COLOURS, GREY, axis, figure

_SHAPES = (0, 1, 2, 5, 3, 17)  # plotly's circle, square, diamond, triangle, cross and star


def draw(outcome: Outcome) -> list[Block]:
    """The members, marked by type."""
    table, curve = outcome.views["assignments"], outcome.tables["curve"]
    if len(curve) < 2:
        return []
    drawn, at = len(table), plane(outcome, table)
    table, x, y = at.rows, at.x, at.y
    start = outcome.summary["types"]
    penalties = dict(zip(curve["types"].tolist(), curve["penalty"], strict=True))
    penalties[start] = outcome.summary["penalty"]
    sizes = sorted(penalties)
    looks = {size: _look(table[f"types_{size}"].tolist()) for size in sizes}
    steps = [
        {"label": str(size), "method": "restyle", "args": [{key: [v] for key, v in look.items()}]}
        for size, look in looks.items()
    ]
    marker = {
        "color": looks[start]["marker.color"],
        "symbol": looks[start]["marker.symbol"],
        "colorscale": [[k / (len(COLOURS) - 1), colour] for k, colour in enumerate(COLOURS)],
        "cmin": 0,
        "cmax": len(COLOURS) - 1,
        "size": (11 if len(table) < 400 else 6) * at.sizes,
        "opacity": 1,
        "line": {"color": GREY, "width": 0.5},
    }
    points = {
        "type": "scatter",
        "mode": "markers",
        "x": x.of(table),
        "y": y.of(table),
        "customdata": looks[start]["customdata"],
        "marker": marker,
        "text": at.names(outcome),
        "hovertemplate": "%{text}<br>Type %{customdata}<extra></extra>",
    }
    slider = {"active": sizes.index(start), "steps": steps, "pad": {"t": 55}}
    slider["currentvalue"] = {"prefix": "Types: "}
    note = at.note
    if drawn < outcome.summary["members"]:
        note += f" {drawn:,} of the {outcome.summary['members']:,} members are drawn."
    captions = [
        f"With {_types(size, size == start)} the penalty is {percent(penalties[size])}. Members of "
        f"one colour and shape share a type.{note}"
        for size in sizes
    ]
    axes = {"xaxis": axis(x.title), "yaxis": axis(y.title)}
    plot = figure([points], **axes, sliders=[slider], meta={"captions": captions}, height=520)
    caption = captions[sizes.index(start)]
    return [Plot("type_slider", "Which type serves each member", plot, caption)]


def _types(size: int, own: bool) -> str:
    return f"this catalogue's {counted(size, 'type')}" if own else counted(size, "type")


def _look(types: list[int]) -> dict[str, Any]:
    return {
        "marker.color": [(number - 1) % len(COLOURS) for number in types],
        "marker.symbol": [_SHAPES[(number - 1) % len(_SHAPES)] for number in types],
        "customdata": types,
    }
