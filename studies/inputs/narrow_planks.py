"""A schedule's widths, where its members are pretensioned planks that can be sawn narrow."""

import numpy as np

from studies.reading.cells.grid import listed
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.features import Feature
from studies.schema.kinds import KINDS
from studies.schema.study import Study

SAME_WIDTH = 0.005
"""m. A 1,200 mm plank is cast 1,196 mm wide."""


def are_planks(study: Study) -> bool:
    """Whether the members are hollow-core or flat, pretensioned, and all of one width."""
    slab, flat = KINDS[study.member.kind].slab, (profile.is_plank for profile in study.profiles)
    return bool(slab and study.prestress and len(study.widths) == 1 and all(flat))


def settle_widths(study: Study, table: ScheduleTable) -> None:
    """Keep the widths that can be sawn from a unit. Rows with any other are marked."""
    if (widths := table.columns.get("width")) is None:
        return
    (unit,) = study.widths
    least = min(p.webs[1, 1] + unit / 2 if len(p.webs) > 1 else unit / 4 for p in study.profiles)
    table.columns["width"] = np.where((least <= widths) & (widths < unit - SAME_WIDTH), widths, 0.0)
    if (strips := np.flatnonzero(widths < least)).size:
        which = listed([f"{table.ids[row]}: {widths[row] * 1e3:g} mm" for row in strips], 5)
        reason = "too narrow to saw, since it keeps under two webs; cast it in place"
        message = f"is {reason}. Such a row is counted as a whole unit, and marked: {which}"
        table.warnings.append(table.problem(int(strips[0]), "width", message))
        for row in strips:
            table.marks.setdefault(table.ids[row], []).append(f"Width (practice): {reason}")
    wider = np.flatnonzero(widths > unit + SAME_WIDTH)
    cells = [(table.ids[k], table.lines[k], f"{widths[k] * 1e3:g} mm") for k in wider]
    if cells:
        table.features.append(Feature(table.headings["width"], "a width", cells))
