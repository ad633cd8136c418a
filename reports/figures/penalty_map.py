"""The span-load map, coloured by penalty, with the grades and types drawn on it."""

from typing import Any

import numpy as np
import pandas as pd

from optim.model import Floats
from reports.display import Shown, percent, shown
from reports.figures.plane import Scatter, distinct_members, plane
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import BLUE, GREY, INK, SCALE, axis, colour_bar, figure, label, scatter

_POINTS, _CELLS, _MARKED = 2500, 80, 60


def member_field(outcome: Outcome, at: Scatter, value: Shown) -> dict[str, Any]:
    """A value by span and load: cells for a full grid or a great many members, else points."""
    x, y = at.x, at.y
    frame = pd.DataFrame({"x": x.of(at.rows), "y": y.of(at.rows), "z": value.of(at.rows)})
    colours: dict[str, Any] = {"colorscale": SCALE, "colorbar": colour_bar(value.title)}
    if top := _top(frame["z"].to_numpy()):
        colours |= {"zmin": frame["z"].min(), "zmax": top}
    counts = frame["x"].nunique(), frame["y"].nunique()
    if len(frame) > _POINTS:
        for key in ("x", "y"):
            if frame[key].nunique() > _CELLS:
                step = np.ptp(frame[key].to_numpy()) / _CELLS
                frame[key] = np.round(frame[key] / step) * step
    elif at.crowded or counts[0] * counts[1] > len(frame) or min(counts) < 3:
        size = (11 if len(frame) < 400 else 7) * at.sizes
        marker = {"color": frame["z"].to_numpy(), "size": size, "opacity": 1, **colours}
        names = zip(at.rows["id"], at.names(outcome), strict=True)
        return {
            "type": "scatter",
            "mode": "markers",
            "x": x.of(at.rows),
            "y": frame["y"].to_numpy(),
            "text": [label(f"{mark}: {name}") for mark, name in names],
            "marker": marker | {"line": {"width": 0.5, "color": GREY}},
            "hovertemplate": f"%{{text}}<br>%{{marker.color:.1f}} {value.unit}<extra></extra>",
            "showlegend": False,
        }
    grid = frame.groupby(["y", "x"])["z"].mean().unstack()
    cells = {"x": grid.columns.to_numpy(), "y": grid.index.to_numpy(), "z": grid.to_numpy()}
    hover = f"%{{x:.4~g}} {x.unit}, %{{y:.4~g}} {y.unit}: %{{z:.1f}} {value.unit}<extra></extra>"
    return {"type": "heatmap", **cells, **colours, "hovertemplate": hover, "hoverongaps": False}


def _top(values: Floats) -> float:
    """The top of the colour scale for many members, so that outliers do not flatten it; else 0."""
    top = float(np.quantile(values, 0.98)) if values.size > _POINTS else 0.0
    return top if values.max() > 1.5 * top > 1.5 * values.min() else 0.0


def draw(outcome: Outcome) -> list[Block]:
    """The map. Without any penalty it shows each member's own best depth."""
    members, types = distinct_members(outcome), outcome.tables["catalogue"]
    if len(members) < 2:
        return []
    standard = bool((members["penalty"].abs() > 1e-9).any())
    value = shown(outcome, "penalty" if standard else "ideal_depth_mm")
    at = plane(outcome, members.dropna(subset=value.column))
    x, y, field = at.x, at.y, member_field(outcome, at, value)
    data = [field]
    marked = standard and len(types) <= _MARKED and outcome.summary["form"] != "moulds"
    if marked and {x.column, y.column} <= set(types):
        data.append(_types(types, x, y, hollow=field["type"] == "scatter"))
    worst = at.rows.iloc[int(np.argmax(value.of(at.rows)))]
    where = f"{x.text(float(worst[x.column]))} and {y.text(float(worst[y.column]))}"
    if standard:
        caption = (
            "What each member costs above its own best section: "
            f"{percent(outcome.summary['penalty'])} "
            f"overall, and most, {percent(float(worst['penalty']))}, at {where}."
        )
    else:
        drawn = value.text(float(worst[value.column]))
        caption = f"No member is rounded up. The deepest drawn here is {drawn}, at {where}."
        if (deepest := float(types["depth_mm"].max())) > worst[value.column] * (1 + 1e-9):
            caption += f" The deepest type, turned or not drawn, is {value.text(deepest)}."
    layout = {"xaxis": axis(x.title), "yaxis": axis(y.title), "shapes": _grades(outcome, x, y)}
    caption += " The lines are the grades." if layout["shapes"] else ""
    caption += " A cell shows the mean of its members." if len(at.rows) > _POINTS else at.note
    if "zmax" in field:
        caption += f" The darkest colour stands for {field['zmax']:.0f} {value.unit} or more."
    if outcome.summary.get("unserved"):
        caption += " Members that no type carries are left out."
    what = "Penalty" if standard else f"Best {value.noun.split()[-1]}"
    title = f"{what} by {x.noun} and {y.noun}"
    return [Plot("penalty_map", title, figure(data, **layout, showlegend=True), caption)]


def _types(types: pd.DataFrame, x: Shown, y: Shown, hollow: bool) -> dict[str, Any]:
    """The types as hollow marks, which do not hide the members."""
    solid = {"symbol": "diamond", "size": 12, "line": {"color": "white", "width": 1}}
    ring = {"symbol": "diamond-open", "size": 17, "line": {"width": 2}}
    hover = {"text": [label(name) for name in types["type"]], "hoverinfo": "text+x+y"}
    name, marker = (
        f"A type's own {x.noun} and {y.noun}",
        (ring if hollow else solid) | {"color": BLUE},
    )
    points = scatter("markers", name, x.of(types), y.of(types), **hover)
    return points | {"cliponaxis": False, "marker": marker}


def _grades(outcome: Outcome, x: Shown, y: Shown) -> list[dict[str, Any]]:
    if (x.column, y.column) != ("span_m", "load_kN_m"):
        return []
    spans, loads = (np.zeros(0) if g is None or g.size > _MARKED else g for g in outcome.grid)
    line = {"type": "line", "line": {"color": INK, "width": 1, "dash": "dot"}}
    down = [{"x0": v, "x1": v, "y0": 0, "y1": 1, "yref": "paper"} for v in spans * x.scale]
    across = [{"y0": v, "y1": v, "x0": 0, "x1": 1, "xref": "paper"} for v in loads / 1e3 * y.scale]
    return [line | ends for ends in down + across]
