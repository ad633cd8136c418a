"""A column's rows of design forces, as load cases that keep N, Mx and My together."""

from dataclasses import replace

import numpy as np
import pandas as pd

from studies.inputs.actions import SIZES
from studies.reading.schedule_table import ScheduleTable

_STRAIGHT = 0.02
"""Moments within this share of a straight line between the ends show no load along the column."""


def column_cases(table: ScheduleTable) -> ScheduleTable:
    """Each combination as one case with both ends' moments, where its rows allow that.

    It is repeated with the other end's N if that differs. A combination whose moments do not run
    straight keeps all its rows, each with a constant moment. An envelope's forces do not act
    together, so its greatest moments are taken with its greatest N and with its least. Each case
    has its combination's greatest shears and torsion.
    """
    rows = table.cases
    if rows is None or not (table.program or rows.enveloped.any()):
        return table
    frame = pd.DataFrame({"id": table.ids, "case": rows.case, "at": rows.position})
    frame["step"] = np.where(rows.enveloped, "", rows.step)
    for key in ("N", "Mx", "My"):
        frame[key] = table.columns.get(key, 0.0)
    group = frame.groupby(["id", "case", "step"], sort=False).ngroup().to_numpy()
    by_group = frame.fillna({"at": 0.0}).groupby(group)
    first, last = by_group["at"].idxmin().to_numpy(), by_group["at"].idxmax().to_numpy()
    moments, axial = frame[["Mx", "My"]].to_numpy(), frame["N"].to_numpy()

    def anywhere(flags: np.ndarray) -> np.ndarray:
        return np.bincount(group, flags) > 0

    at = np.nan_to_num(rows.position)
    reach = at[last] - at[first]
    t = ((at - at[first][group]) / np.where(reach > 0, reach, 1)[group])[:, None]
    line = moments[first][group] * (1 - t) + moments[last][group] * t
    greatest = np.maximum(np.abs(moments[first]), np.abs(moments[last]))[group]
    dust = 1e-4 * greatest.max(axis=1, keepdims=True) + 1e-6
    bent = (np.abs(moments - line) > _STRAIGHT * greatest + dust) | (
        np.abs(moments) > greatest + dust
    )
    enveloped = anywhere(rows.enveloped)
    paired = (reach > 0) & ~anywhere(bent.any(axis=1)) & ~enveloped

    swapped = np.hypot(*moments[last].T) > np.hypot(*moments[first].T) * (1 + 1e-9)
    near, far = np.where(swapped, last, first), np.where(swapped, first, last)
    sizes = pd.DataFrame(np.abs(moments)).groupby(group).max().to_numpy()
    own = np.where(paired[:, None], moments[near], sizes)
    other = np.where(paired[:, None], moments[far], np.nan)
    most, least = by_group["N"].idxmax().to_numpy(), by_group["N"].idxmin().to_numpy()
    whole = np.flatnonzero(paired | enveloped)
    again = whole[axial[least[whole]] < axial[most[whole]]]
    single = np.flatnonzero(~(paired | enveloped)[group])
    source = np.concatenate([most[whole], least[again], single])
    order = np.argsort(source, kind="stable")
    made, picked = table.take(source[order]), np.concatenate([whole, again])
    own = np.vstack([own[picked], moments[single]])[order]
    other = np.vstack([other[picked], np.full((single.size, 2), np.nan)])[order]
    for axis, key in enumerate(("Mx", "My")):
        if key in table.columns:
            made.columns[key] = own[:, axis]
            made.columns.update({f"{key}2": other[:, axis]} if paired.any() else {})
    for key in table.columns.keys() & SIZES:
        greatest = pd.Series(np.abs(table.columns[key])).groupby(group).max().to_numpy()
        made.columns[key] = greatest[group[source[order]]]
    worst = [pd.Series(np.abs(f.values)).groupby(group).max().to_numpy() for f in table.forces]
    forces = [
        f.with_values(w[group[source[order]]]) for f, w in zip(table.forces, worst, strict=True)
    ]
    table.notes.append(
        f"{len(table.ids):,} rows give {len(set(table.ids)):,} members with {paired.size:,} load "
        f"cases, of which {paired.sum():,} have both ends' moments."
    )
    if enveloped.any():
        message = (
            "holds envelopes, whose forces do not act together; their greatest moments are taken "
            "with their greatest and their least N. Single combinations give lighter members"
        )
        table.warnings.append(table.column_problem(rows.heading, message).minor())
    return replace(made, forces=forces)
