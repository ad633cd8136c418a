"""A schedule's loads and actions: made line loads, complete, and grouped into load cases."""

import numpy as np
import pandas as pd

from optim.model import Bools, Ints
from optim.model.demand import UNKNOWN
from studies.reading.errors import InputError
from studies.reading.force_tables.programs import ASK_SOURCE
from studies.reading.options import TRIAL_VALUES
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import PLACED, has_frame_forces
from studies.reading.yaml_file import Document
from studies.schema.kinds import KINDS
from studies.schema.study import Study

DEMAND_NAMES = {"N": "axial", "Mx": "mx", "My": "my", "Mx2": "mx2", "My2": "my2"}
DEMAND_NAMES |= {"Vx": "vx", "Vy": "vy"}
OTHER_END = ("Mx2", "My2")  # empty where the moment is constant
SIZES = ("Vx", "Vy", "torsion")  # whose signs do not matter


ACTIONS = ("sagging", "hogging", "shear")


def load_width(study: Study, document: Document) -> float:
    """The width over which an area load acts."""
    widths = study.widths
    if study.member.spacing is None and len(widths) != 1:
        message = "is needed to turn area loads into line loads, since the width is open; add it"
        raise document.error(("member", "spacing"), message)
    return study.member.spacing or widths[0]


def doubt_lone_stations(schedule: ScheduleTable) -> None:
    """An id in one row of a table that gives its other members several stations may be mistyped."""
    if schedule.cases is None or not schedule.cases.stations:
        return
    ids = pd.Series(schedule.ids)
    counts = pd.Series(schedule.cases.position).groupby(ids).transform("nunique").to_numpy()
    beside = np.maximum(np.append(counts[1:], 0), np.append(0, counts[:-1]))
    for row in ids[(counts == 1) & (beside > 1)].drop_duplicates().index[:3]:
        doubt = (
            f"{ids[row]!r} has forces at one station alone, where its neighbour has several, and "
            "is taken as a member of its own; if the id is mistyped, correct it"
        )
        schedule.warnings.append(schedule.problem(row, "id", doubt))


def doubt_repeated_ids(schedule: ScheduleTable) -> None:
    """Rows of one id that differ may have been meant as load cases, which only columns have."""
    first = _first_rows(schedule)
    actions = (np.nan_to_num(v) for key, v in schedule.columns.items() if key != "quantity")
    differs = np.any([values != values[first] for values in actions], axis=0)
    for row in np.flatnonzero(differs)[:3]:
        doubt = "repeats with other values, and is taken as another member; give one its worst"
        schedule.warnings.append(schedule.problem(row, "id", doubt))


def to_line_loads(study: Study, document: Document, schedule: ScheduleTable) -> float | None:
    """Multiply area loads by their spacing. Return it, if all loads are per area over one."""
    columns, spread = schedule.columns, np.any(list(schedule.per_area.values()), axis=0)
    spread = np.broadcast_to(spread | study.demand.spreads, len(schedule.ids))
    if not spread.any():
        return None
    sawn = columns.get("width", np.zeros(spread.size))
    if "spacing" not in columns:
        lost = np.where(sawn > 0, max(study.widths, default=0) - sawn, 0.0)
        columns["spacing"] = load_width(study, document) - lost
    elif study.member.spacing:
        raise document.error(("member", "spacing"), "is a column of the schedule too; keep one")
    widths = columns.pop("spacing")
    schedule.refuse(spread & np.isnan(widths), "spacing", "is empty; an area load needs it")
    covers_floor = study.profiles or KINDS[study.member.kind].slab
    least = (max if covers_floor else min)(study.widths, default=0)
    narrow = widths < np.where(sawn > 0, sawn, least) * (1 - 1e-9)
    message = "is less than the member's width; if it is the spacing of bars, rename the column"
    schedule.refuse(spread & narrow, "spacing", message)
    for key in columns:
        columns[key] = np.where(
            schedule.per_area.get(key, False), columns[key] * widths, columns[key]
        )
    if study.demand.spreads:
        columns["load_width"] = widths
    widths = np.where(np.isclose(widths, sawn), least, widths)
    alike = np.all(schedule.per_area.get("load", False)) and (widths == widths[0]).all()
    return float(widths[0]) if alike else None


def require_loads(schedule: ScheduleTable, wanted: tuple[str, ...]) -> None:
    """Refuse a schedule that has neither loads nor actions, and say what it has."""
    if schedule.columns.keys() & {"load", "dead", "moment", *ACTIONS, *DEMAND_NAMES} - set(SIZES):
        return
    key = "N" if "N" in wanted else "load"
    headings = ", ".join(map(repr, [*schedule.headings.values(), *schedule.others][:16]))
    message = (
        f"no such column among {headings}; head one so, name it with "
        f"`demand.columns: {{{key}: its heading}}`, or give one value as `demand.{key}`"
    )
    if "shear" in wanted:
        message += (
            ". Factored actions may stand in its place: name `sagging`, `hogging` and `shear`, "
            "or a signed `moment` and `shear`"
        )
    elif key == "load" and any(force.noun == "moment" for force in schedule.forces):
        message += (
            ". To design for its moments, set `code` to one of today's codes, or name a factored "
            "one with `demand.columns: {sagging: its heading}`"
        )
    for force in schedule.forces:
        if key == "load" and force.noun == "axial force":
            message += f". {force.heading!r} is an axial force, not a line load"
    if schedule.force_sheets:
        message = (
            f"the forces are in other sheets ({', '.join(map(repr, schedule.force_sheets[:5]))}) "
            "than the lengths; name the program that wrote them with `demand.source`"
        )
    if has_frame_forces(schedule.others):
        raise InputError(schedule.column_problem(key, f"{message}. {ASK_SOURCE}", source=""))
    named = {force.noun: force.heading for force in schedule.forces[::-1]}
    if "shear" in wanted and named.keys() >= {"moment", "shear"}:
        likely = {noun: named[noun] for noun in ("moment", "shear")}
        raise InputError(schedule.column_problem(key, message, columns=likely))
    raise InputError(schedule.column_problem(key, message, **{key: TRIAL_VALUES[key]}))


def refuse_gaps(schedule: ScheduleTable, column: bool, placed: Bools, may_be_bare: bool) -> None:
    """Each row needs its span and quantity, and all of either its loads or its actions.

    ``placed`` is where a row has point or line loads. If it ``may_be_bare``, a row whose loads
    are zero carries its own weight, and is only warned of.
    """
    columns = schedule.columns
    loads = [key for key in (("N", "Mx", "My") if column else ("load", "dead")) if key in columns]
    actions = [key for key in ACTIONS if key in columns]
    nowhere = np.zeros(len(schedule.ids), dtype=bool)
    filled = {key: ~np.isnan(value) for key, value in columns.items()}
    acting = np.any([nowhere | (not loads), *(filled[key] for key in actions)], axis=0)
    for key in ("span", "quantity"):
        schedule.refuse(~filled[key], key, "is empty; fill it in, or remove the row")
    for key in loads:
        schedule.refuse(~acting & ~filled[key], key, "is empty; fill it in, or remove the row")
        schedule.refuse(acting & filled[key], key, "stands beside factored actions; keep one kind")
    if may_be_bare or column:  # Antonov's formula takes no shear
        lacking = acting & ~filled.get("shear", nowhere)
        schedule.refuse(lacking, "shear", "is needed beside a moment")
    bent = filled.get("sagging", nowhere) | filled.get("hogging", nowhere)
    schedule.refuse(acting & ~bent, "sagging", "is empty; give a sagging or a hogging moment")
    total = np.nansum([np.abs(columns[key]) for key in loads + actions], axis=0)
    unloaded = (total == 0) & ~placed & np.any([filled[key] for key in loads + actions], axis=0)
    if may_be_bare and (bare := np.flatnonzero(unloaded & ~acting)).size < len(schedule.ids):
        doubt = "is zero, so the member carries only its own weight; check it"
        schedule.warnings.extend(schedule.problem(row, loads[0], doubt) for row in bare[:3])
        unloaded = unloaded & acting
    schedule.refuse(unloaded, (loads + actions)[0], "is zero; give a value above zero")
    for key in ("hogging", "shear", *SIZES):
        if key in columns:
            columns[key] = np.abs(columns[key])
    for key in set(columns) - {"sagging", *OTHER_END, *UNKNOWN, *PLACED}:
        columns[key] = np.where(filled[key], columns[key], np.inf if key == "max_depth" else 0.0)
    if actions:
        columns["sagging"] = np.where(acting, np.nan_to_num(columns.get("sagging", 0.0)), np.nan)


def load_cases(schedule: ScheduleTable) -> Ints:
    """Each row's member, where rows with one id are the load cases of one column or pile."""
    first = _first_rows(schedule)
    for key in ("span", "quantity"):
        column = schedule.columns[key]
        message = "differs between this member's load cases; repeat it, or use another id"
        schedule.refuse(column != column[first], key, message)
    return np.unique(first, return_inverse=True)[1]


def _first_rows(schedule: ScheduleTable) -> Ints:
    """For each row, the first one with its id."""
    first: dict[str, int] = {}
    return np.array([first.setdefault(mark, row) for row, mark in enumerate(schedule.ids)])
