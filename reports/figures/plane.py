"""Members as points of a plane: span against load, or whatever else tells them apart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from optim.model import Floats
from reports.display import DEMANDS, Shown, counted, load_axis, shown
from reports.outcome import Outcome

_GROWTH = 1.2  # of the outermost ring, over a single mark


@dataclass(frozen=True)
class Scatter:
    """The rows that have both values. Those that would hide each other are drawn as rings."""

    x: Shown
    y: Shown
    rows: pd.DataFrame
    note: str
    sizes: Floats  # over that of a single mark

    @property
    def crowded(self) -> bool:
        """Whether some rows share a point."""
        return bool((self.sizes > 1).any())

    def names(self, outcome: Outcome) -> list[str]:
        """Each row's demand in words."""
        parts = [shown(outcome, column) for column in DEMANDS if column in self.rows]
        parts = [p for p in parts if p in (self.x, self.y) or self.rows[p.column].nunique() > 1]
        values = zip(*(self.rows[part.column].tolist() for part in parts), strict=True)
        return [
            ", ".join(f"{p.name} {p.text(v)}" for p, v in zip(parts, row, strict=True) if v == v)
            for row in values
        ]


def plane(outcome: Outcome, table: pd.DataFrame) -> Scatter:
    """A table's distinct members as points, from the columns that it shares with the demand."""
    y = load_axis(outcome, table)
    varied = [c for c in DEMANDS if c in table and c != y.column and table[c].nunique() > 1]
    x = shown(outcome, varied[0] if varied and table[varied[0]].notna().all() else "span_m")
    rows = table.dropna(subset=y.column)
    rows = rows.sort_values(varied, kind="stable") if varied else rows
    note = ""
    groups = rows.groupby([x.column, y.column], sort=False)[x.column]
    sharing = groups.transform("size").to_numpy()
    sizes = np.ones(len(rows))
    if sharing.max(initial=1) > 1:
        sizes += _GROWTH * (sharing - 1 - groups.cumcount().to_numpy()) / (sharing.max() - 1)
        note = f" Members of the same {x.noun} and {y.noun} are rings, the least outermost."
    if len(rows) < len(table):
        note += f" Not drawn: {counted(len(table) - len(rows), 'member')} with no {y.noun}."
    return Scatter(x, y, rows, note, sizes)


def distinct_members(outcome: Outcome) -> pd.DataFrame:
    """A row for each demand. Of one that is cast in several types, that with most penalty."""
    table = outcome.tables["members"].sort_values("penalty", ascending=False, kind="stable")
    return table.drop_duplicates([column for column in DEMANDS if column in table]).sort_index()
