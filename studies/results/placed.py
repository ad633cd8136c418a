"""A file's elements with the types that serve them, for the view and for the model's copy."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from studies.reading.elements import ENDS, Elements


def placed(elements: Elements, file: Path | None, members: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """The view ``elements``: the axes, with ``type`` and ``utilisation``; none without axes.

    A row that is cast in several types has them all, and its greatest utilisation. The type is
    empty where none serves the member, and missing where the study does not take it.
    """
    if (axes := elements.axes) is None or file is None:
        return {}
    key = "GlobalId" if "GlobalId" in axes else "id"
    made = members.groupby(key, sort=False)["utilisation"].max().to_frame()
    types: dict[str, dict[str, None]] = {}
    for name, own in zip(members[key], members["type"], strict=True):
        types.setdefault(name, {})[own] = None
    made["type"] = [", ".join(filter(None, types[name])) for name in made.index]
    if key == "id":
        joined = members[members["elements"] != members["id"]].drop_duplicates("id")
        axes = _whole(axes, (text.split(", ") for text in joined["elements"]))
    else:  # under the ids that the study gave them
        named = members.drop_duplicates(key).set_index(key)["id"]
        axes = axes.assign(id=axes[key].map(named).fillna(axes["id"]))
    return {"elements": axes.join(made, on=key).assign(file=file.name)}


def _whole(axes: pd.DataFrame, runs: Iterable[list[str]]) -> pd.DataFrame:
    """Each run of joined elements as one line between its farthest ends, under its first id."""
    place = {name: row for row, name in enumerate(axes["id"])}
    ends, keep = axes[ENDS].to_numpy(copy=True), np.ones(len(axes), dtype=bool)
    for run in runs:
        rows = [place[name] for name in run if name in place]
        points = ends[rows].reshape(-1, 3)
        apart = np.linalg.norm(points[:, None] - points, axis=2)
        if rows and np.isfinite(apart).all():
            ends[rows[0]] = points[list(divmod(int(apart.argmax()), len(points)))].ravel()
            keep[rows[1:]] = False
    return axes.assign(**dict(zip(ENDS, ends.T, strict=True)))[keep]
