"""What becomes of a schedule's forces that the design does not take.

Until ``demand.ignore`` names it, such a column is refused if the member may be too weak without it,
and is warned of otherwise. No section is chosen yet, so it is judged against the actions of its
own row. Named or not, it is listed as not checked.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from optim.model import Floats
from studies.reading.force_tables.programs import ASK_SOURCE
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.forces import ForceColumn
from studies.reading.schedules.headings import (
    FIELDS,
    NUMBERS,
    has_frame_forces,
    in_study,
    plain,
    split_heading,
)

NEGLIGIBLE = 0.05
"""Of the same row's action of that kind that is designed for."""

_LEAST_ECCENTRICITY = 0.02  # m: EN 1992-1-1 6.1(4), GB 50010 6.2.5
_SHEAR_BY_COMPRESSION = 0.15  # of N: k1 in EN 1992-1-1 6.2.2(1)
_SPAN_OVER_LEVER_ARM = 12  # of a usual beam, to compare an axial force with that in its bars
_LOAD_FACTOR = 1.6  # the greatest that any of the codes puts on a load
_NOT_AN_ACTION = (
    r"capacity|resist|strength|allowable|^[φϕ]|\b[mnv] ?rd"
    r"|^((self|own|piece|unit|member|total)[ -]?)?(weight|mass)$|^(собственный )?вес$|自重|^重量"
)
_PART = r"\b(serv|sls|char|quasi|unfactored)|^[mnv] ?[ks]\b|норматив|标准"
_FACTORED = r"\b(factored|design|ultimate|uls)\b|расчетн|设计"


def sheets_unchecked(names: Sequence[str]) -> list[str]:
    """How "Not checked" lists the sheets whose forces are not read."""
    return [f"the forces in sheet {name!r}" for name in names]


def account_for_forces(
    schedule: ScheduleTable, wanted: tuple[str, ...], load_width: float | None
) -> None:
    """Refuse, warn of and list them. Loads are line loads by now, over ``load_width`` if known."""
    schedule.unchecked.extend(sheets_unchecked(schedule.force_sheets))
    for force in schedule.forces:
        size = np.abs(force.values)
        if size.any():
            schedule.unchecked.append(f"the schedule's {force.noun} {force.heading!r}")
        if force.heading in schedule.ignored or (schedule.program and not size.any()):
            continue
        ignore = f"`demand.ignore: [{in_study(force.heading)}]`"
        what = f"{'an' if force.noun[0] == 'a' else 'a'} {force.noun}"
        if not size.any():
            message = f"is {what}, zero throughout, and is not used; {ignore} accepts that"
            schedule.warnings.append(schedule.column_problem(force.heading, message).minor())
            continue
        unsafe = size > _harmless(schedule, force, "N" in wanted, load_width) * (1 + 1e-9)
        row = int(np.argmax(size * unsafe if unsafe.any() and size.max() < np.inf else size))
        if force.noun == "axial force" and force.values[row] < 0:
            what += " (tension, if compression is positive)"
        what = f"{force.shown(row)} is {what} that is not used"
        if unsafe.any():
            remedy = _remedy(schedule, force, wanted)
            message = f"{what}, and the member may be unsafe without it; {remedy}, or add {ignore}"
            wants: dict[str, Any] = {"ignore": [split_heading(force.heading)[0]]}
            if not schedule.program and has_frame_forces(schedule.others):
                message += f". {ASK_SOURCE}"
            schedule.problems.append(schedule.problem(row, force.heading, message, **wants))
        else:
            message = f"{what}, so the member is not checked for it; {ignore} accepts that"
            schedule.warnings.append(schedule.problem(row, force.heading, message).unused())


def _harmless(
    schedule: ScheduleTable, force: ForceColumn, upright: bool, load_width: float | None
) -> Floats | float:
    """For each row, the size up to which a warning is enough."""

    def taken(key: str) -> Floats:
        values = schedule.columns.get(key, np.zeros(len(schedule.ids)))
        return np.abs(np.where(np.isfinite(values), values, 0.0))

    name, noun = plain(split_heading(force.heading)[0]), force.noun
    span, load = taken("span"), taken("load") + taken("dead")
    if re.search(_NOT_AN_ACTION, name):
        return np.inf
    if noun == "load":
        whole = _LOAD_FACTOR if re.search(_FACTORED, name) else float("total" in name)
        return whole * load / ((load_width or np.inf) if force.per_area else 1.0)
    share = 1.0 if re.search(_PART, name) else NEGLIGIBLE
    if upright:
        moment = np.max([taken("Mx"), taken("My"), _LEAST_ECCENTRICITY * taken("N")], axis=0)
        if noun == "shear":
            return _SHEAR_BY_COMPRESSION * np.fmax(schedule.columns.get("N", 0.0), 0.0)
        return share * (moment if noun in ("moment", "torsion") else taken("N"))
    sagging = np.maximum(taken("sagging"), _LOAD_FACTOR * load * span**2 / 8)
    moment = np.maximum(sagging, taken("hogging"))
    shear = np.maximum(taken("shear"), _LOAD_FACTOR * load * span / 2)
    if noun in ("moment", "torsion"):
        names = re.split(" ?[,|] ?", f"{FIELDS['moment'].names},{FIELDS['sagging'].names}")
        restated = (name in names) & (force.values > 0)
        return np.maximum(restated * sagging, share * moment)
    if noun == "axial force" and not (name[:1] == "p" and load.any()):  # or else a point load
        return share * moment * _SPAN_OVER_LEVER_ARM / np.where(span > 0, span, np.inf)
    return shear if noun == "shear" else share * shear


def _remedy(schedule: ScheduleTable, force: ForceColumn, wanted: tuple[str, ...]) -> str:
    heading = in_study(force.heading)
    if force.noun == "torsion" and "torsion" in wanted and "torsion" not in schedule.columns:
        return f"name it with `demand.columns: {{torsion: {heading}}}`"
    if force.noun == "shear" and "Vx" in wanted:
        return f"name it with `demand.columns: {{Vx: {heading}}}` if it goes with Mx, or as `Vy`"
    point = force.noun == "force" or re.search("point|concentr", plain(force.heading))
    if point and "point_live" in wanted and not schedule.program:
        taken = {key[10:] for key in schedule.columns if key[:10] in ("point_dead", "point_live")}
        n = next((number for number in NUMBERS if number not in taken), "")
        named = f"`demand.columns: {{point_live{n}: {heading}}}`"
        return f"if it is a point load, name it with {named}, or as `point_dead{n}`"
    without_rule = ("torsion", "shear" if "N" in wanted else "axial force")
    if force.noun in without_rule or schedule.program:
        return "nothing here designs for it, so take such members out and design them apart"
    if "N" in wanted:
        if force.noun != "moment":
            return f"if it is the axial force, name it with `demand.columns: {{N: {heading}}}`"
        moments = sum(other.noun == "moment" for other in schedule.forces)
        moments += len(schedule.headings.keys() & {"Mx", "My"})
        torsion = " (of three moments one is torsion, often Mx)" * (moments == 3)
        return f"name it with `demand.columns: {{Mx: {heading}}}` or as `My`{torsion}"
    if force.noun == "load":
        keys = " or ".join(key for key in ("load", "dead", "side_load") if key in wanted)
        return f"add it into the column of {keys}, or name it as that in `demand.columns`"
    if "shear" not in wanted:
        return "design for factored moments and shears under one of today's codes"
    if force.noun == "moment" and not (force.values > 0).any():
        return f"if it is hogging, name it with `demand.columns: {{hogging: {heading}}}`"
    if force.noun == "moment":
        return (
            f"name it with `demand.columns: {{moment: {heading}}}` if it is signed with sagging "
            "positive, or as `sagging` or `hogging`"
        )
    if force.noun == "shear":
        return f"name it with `demand.columns: {{shear: {heading}}}`"
    return "give the factored `sagging`, `hogging` and `shear` that include it"
