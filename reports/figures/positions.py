"""The members where they stand, coloured by type, so that a wrong reading is seen at a glance."""

from typing import Any

import numpy as np
import pandas as pd

from optim.model import Floats
from reports.outcome import Outcome
from reports.page import Plot
from reports.style import COLOURS, RULE, figure, label

_ENDS = ["x0", "y0", "z0", "x1", "y1", "z1"]
_COLOURS = (*COLOURS[:6], "#332288", "#999933", "#882255", "#44AA99", "#000000", "#8C510A")
_GREY, _LEFT_OUT = "#b4bac2", "Not designed"
_TRACES = 36  # beyond this, types share traces, since each one slows the drawing
_GAP = 0.03  # of its length, at each end of a member, so that the pieces are seen apart


def draw(outcome: Outcome) -> list[Plot]:
    """A figure for each file that gives positions, since two files may not share an origin."""
    files: dict[str, list[pd.DataFrame]] = {}
    for part in outcome.parts.values() or [outcome]:
        if (own := part.views.get("elements")) is not None and len(own := own.dropna(subset=_ENDS)):
            order = {name: at for at, name in enumerate(part.tables["catalogue"]["type"])}
            own = own.assign(order=own["type"].map(order)).sort_values("order", kind="stable")
            files.setdefault(own["file"].iloc[0], []).append(own)
    return [
        _plot(f"positions{f'_{at + 1}' * bool(at)}", file, pd.concat(tables, ignore_index=True))
        for at, (file, tables) in enumerate(files.items())
    ]


def _plot(name: str, file: str, table: pd.DataFrame) -> Plot:
    typed = table["type"].fillna("") != ""
    table = pd.concat([table[typed], table[~typed].assign(type="")], ignore_index=True)
    again = table.duplicated(["line"] if "line" in table else _ENDS)  # as another part has it
    table = table[(table["type"] != "") | ~again]
    ends = table[_ENDS].to_numpy().reshape(-1, 2, 3)
    ends = ends - ends.min(axis=(0, 1))  # a site's coordinates are too large for a graphics card
    size = ends.max(axis=(0, 1))
    ends = (ends + _GAP * (ends[:, ::-1] - ends)).round(3)
    kind, types = pd.factorize(table["type"].where(table["type"] != ""))
    texts = np.array(
        [f"{label(a)}<br>{label(b or _LEFT_OUT)}" for a, b in table[["id", "type"]].to_numpy()]
    )
    traces, few, width = [], len(types) <= _TRACES, 6 if len(table) < 1000 else 2
    for at, own in enumerate(types[:_TRACES]):
        rows, line = (kind >= 0) & (kind % _TRACES == at), _COLOURS[at % len(_COLOURS)]
        traces.append(_lines(own, ends[rows], texts[rows], line, width) | {"showlegend": few})
    caption = f"The axes of {typed.sum():,} members as they were read from {file}, by type."
    if (grey := kind < 0).any():
        traces.append(_lines(_LEFT_OUT, ends[grey], texts[grey], _GREY, width // 2))
        caption += " Grey ones are not designed."
    caption += " Colours repeat." * (len(types) > len(_COLOURS))
    caption += " Drag to turn it, and point at a member's end for its id."
    return Plot(name, "The members in place", figure(traces, **_layout(size)), caption)


def _lines(name: str, ends: Floats, texts: Any, colour: str, width: int) -> dict[str, Any]:
    """One trace, which NaN breaks after each member."""
    x, y, z = np.concatenate([ends, np.full((len(ends), 1, 3), np.nan)], axis=1).reshape(-1, 3).T
    return {
        "type": "scatter3d",
        "mode": "lines",
        "name": label(name),
        "x": x,
        "y": y,
        "z": z,
        "text": [each for text in texts.tolist() for each in (text, text, "")],
        "hoverinfo": "text",
        "line": {"color": colour, "width": width},
        "showlegend": True,
    }


def _layout(size: Floats) -> dict[str, Any]:
    """All three axes have one scale, even for a floor or a plane frame."""
    margin = 0.03 * (size.max() or 1.0)
    sides = size + 2 * margin
    plain = {"showticklabels": False, "showspikes": False, "zeroline": False, "gridcolor": RULE}
    scene: dict[str, Any] = {
        f"{name}axis": plain | {"title": {"text": name}, "range": [-margin, side + margin]}
        for name, side in zip("xyz", size.tolist(), strict=True)
    }
    ratio = dict(zip("xyz", (1.9 * sides / np.linalg.norm(sides)).tolist(), strict=True))
    eye = (-0.3, -1.1, 1.7) if size[2] < 0.1 * size[:2].min() else (-1.0, -1.6, 1.1)  # a floor
    camera = {"eye": dict(zip("xyz", eye, strict=True)), "center": {"x": 0, "y": 0, "z": -0.15}}
    scene |= {"aspectmode": "manual", "aspectratio": ratio, "camera": camera}
    return {"scene": scene, "height": 560}
