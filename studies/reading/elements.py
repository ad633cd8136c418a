"""The rows or elements that a file holds: which of them a study takes, and where they stand."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from studies.reading.force_tables.frame import Frame

ENDS = ["x0", "y0", "z0", "x1", "y1", "z1"]


@dataclass
class Elements:
    """Filled in while a file is read.

    ``rows`` has each one's ``id`` and whether it is ``taken``. Its ``sheet`` and first ``line``
    say which it is, whatever a study calls it; in an IFC model the line is the entity's number.
    An id means the same element wherever it has the same ``scope``, unless that is empty.
    """

    rows: pd.DataFrame = field(default_factory=lambda: _NO_ROWS.copy())
    axes: pd.DataFrame | None = None  # ``id`` and ``ENDS``; from IFC also ``GlobalId`` and ``line``
    warned: dict[str, Sequence[int]] = field(default_factory=dict)  # lines left out, by message
    unread: Sequence[str] = ()  # sheets that hold forces

    def settle(self, ids: Sequence[str], frame: Frame | None) -> None:
        """Note which ids are left once the model's geometry is heard, and place the elements."""
        if frame is None:
            return
        own = list(dict.fromkeys(ids))
        self.rows["taken"] &= self.rows["id"].isin(own)
        if not frame.points.empty:
            every = pd.concat([frame.of(own), frame.elements.drop(own, errors="ignore")])
            ends = np.hstack([frame.at(every["i"]), frame.at(every["j"])])
            self.axes = pd.DataFrame(ends, columns=ENDS).assign(id=every.index)


def element_rows(ids: Any, sheet: Any, lines: Any, taken: Any, scope: str = "") -> pd.DataFrame:
    """A table for ``Elements.rows``. Within a ``scope``, the rows of one id are one element."""
    rows = pd.DataFrame({"id": ids, "sheet": sheet, "line": lines, "taken": taken})
    if scope:
        each = rows[rows["id"] != ""].groupby(["sheet", "id"], sort=False, as_index=False)
        rows = each.agg({"line": "first", "taken": "any"})
    return rows.assign(scope=scope)


_NO_ROWS: pd.DataFrame = element_rows([], "", [], True)


def scope_of(upright: bool, sheet: str = "") -> str:
    """A beam and a column may have one number. A plain schedule's ids hold in its sheet alone."""
    return f"{'columns' if upright else 'beams'} {sheet}"
