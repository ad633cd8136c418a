"""The sense of a schedule's moments and axial forces. Where it is in doubt, the study must say."""

from dataclasses import replace

import numpy as np

from optim.model import Floats
from studies.inputs.combinations import FORCES
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import in_study, plain, split_heading

_NO_FORCE = 0.01  # N, or N·m


def settle_moments(schedule: ScheduleTable, cantilever: bool, declared: bool) -> bool:
    """Turn a ``moment`` column into sagging and hogging. True if it was read as signed.

    ``declared`` says that the study named it, and so stated that sagging is positive.
    """
    columns = schedule.columns
    if schedule.program and "moment" in columns:
        moment = columns.pop("moment")
        columns |= {"sagging": np.maximum(moment, 0), "hogging": np.maximum(-moment, 0)}
        return True
    _open_envelope(schedule)
    _refuse_wrong_signs(schedule)
    if "moment" not in columns:
        return False
    moment, heading = columns.pop("moment"), schedule.headings["moment"]
    name = in_study(heading)
    known = np.where(np.isfinite(moment), moment, 0.0)
    positive, negative = bool((known > 0).any()), bool((known < 0).any())
    hogging = np.abs(columns.get("hogging", np.full(moment.size, np.nan)))
    if cantilever and not declared and "hogging" not in columns and not (positive and negative):
        columns["hogging"] = np.abs(moment)
        schedule.notes.append(f"{heading!r} is taken as hogging, since these are cantilevers.")
        return False
    if cantilever and positive and negative and not declared:
        message = (
            "has both signs in a cantilever, so either could be hogging; if sagging is positive, "
            f"add `demand.columns: {{moment: {name}}}`, or else give sagging and hogging apart"
        )
        schedule.refuse_column("moment", message)
    elif cantilever and not negative and (known > np.nan_to_num(hogging)).any():
        message = (
            "would be sagging, which is unusual in a cantilever; say which it is, with "
            f"`demand.columns: {{hogging: {name}}}` or `{{sagging: {name}}}`"
        )
        schedule.refuse_column("moment", message)
    columns["sagging"] = np.fmax(columns.get("sagging", np.nan), np.maximum(moment, 0) + 0.0)
    if negative:
        columns["hogging"] = np.fmax(hogging, np.maximum(-moment, 0) + 0.0)
    sense = "is taken as sagging where positive, and hogging where negative"
    schedule.notes.append(f"{heading!r} {sense}.")
    if negative and not declared and plain(split_heading(heading)[0]) != "moment":
        confirm = f"confirm that with `demand.columns: {{moment: {name}}}`"
        schedule.warnings.append(schedule.column_problem(heading, f"{sense}; {confirm}"))
    return negative or declared


def _open_envelope(schedule: ScheduleTable) -> None:
    """Of a greatest and a least moment, with their signs, either may have the other's sense."""
    columns, heading = schedule.columns, schedule.headings
    names = [plain(split_heading(heading.get(key, ""))[0]) for key in ("sagging", "hogging")]
    if "max" in names[0] and "min" in names[1] and (columns["hogging"] < 0).any():
        most, least = columns["sagging"], columns["hogging"]
        columns["sagging"] = np.maximum(np.fmax(most, least), 0) + 0.0
        columns["hogging"] = np.maximum(-np.fmin(most, least), 0) + 0.0
        columns["hogging"][np.isinf(least)] = np.inf
        schedule.notes.append(f"{heading['hogging']!r} is hogging where it is negative.")


def _refuse_wrong_signs(schedule: ScheduleTable) -> None:
    """A column of hogging moments may be all positive or all negative, but not both."""
    signed = "if it is signed, with sagging positive, name it with `demand.columns: {moment: %s}`"
    if "sagging" in schedule.headings and (sagging := schedule.columns.get("sagging")) is not None:
        advice = signed % in_study(schedule.headings["sagging"])
        message = f"is negative, and a negative moment is hogging; {advice} in place of sagging"
        schedule.refuse(sagging < 0, schedule.headings["sagging"], message)
    hogging = schedule.columns.get("hogging", np.zeros(0))
    if (hogging < 0).any() and (hogging[np.isfinite(hogging)] > 0).any():
        advice = signed % in_study(schedule.headings["hogging"])
        message = f"holds both signs, so some of these moments sag; {advice} in place of hogging"
        schedule.refuse_column("hogging", message)


def settle_compression(schedule: ScheduleTable, compression: str | None) -> None:
    """Make compression positive. Analysis programs mostly write it as negative."""
    if "N" not in schedule.headings:
        return
    if schedule.program:
        if (schedule.columns["N"] < 0).all():
            message = f"is tension throughout, by {schedule.program}'s signs; check `demand.source`"
            schedule.warnings.append(schedule.column_problem(schedule.headings["N"], message))
        return
    axial, heading = schedule.columns["N"], schedule.headings["N"]
    if compression == "negative":
        axial = schedule.columns["N"] = np.where(np.isinf(axial), axial, 0.0 - axial)
    if compression:
        schedule.notes.append(f"Compression is {compression} in {heading!r}.")
    known = np.where(np.isfinite(axial), axial, 0.0)
    tension = np.flatnonzero(known < 0)
    if not tension.size:
        return
    if not compression and (known.sum() < 0 or tension.size > (known > 0).sum()):
        share = "mostly" if (known > 0).any() else "all"
        message = (
            f"is {share} negative, which here means tension; add `demand.compression: negative` "
            "if the file writes compression so, or `positive` if these members are in tension"
        )
        schedule.refuse_column("N", message, compression="negative")
    elif not compression:
        message = (
            f"is negative, and is designed as tension, as in {tension.size:,} of {known.size:,} "
            "rows; state the file's sign with `demand.compression: positive` or `negative`. "
            "End forces whose sign turns at the second node need one convention first"
        )
        schedule.warnings.append(schedule.problem(int(tension[0]), heading, message))
    elif compression == "negative" and not (known > 0).any():
        message = "is never negative, so every member is in tension; check `demand.compression`"
        schedule.warnings.append(schedule.column_problem(heading, message))


def without_rounding_error(table: ScheduleTable) -> ScheduleTable:
    """Forces such as 1e-14 kN·m, which an analysis leaves where it means none, become zero."""

    def clean(values: Floats) -> Floats:
        return np.where(np.abs(values) < _NO_FORCE, 0.0, values)

    table.columns.update({key: clean(v) for key, v in table.columns.items() if key in FORCES})
    forces = [
        force for force in table.forces if clean(force.values).any() or not force.values.any()
    ]
    return replace(table, forces=forces)
