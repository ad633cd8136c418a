"""Each row or element of a building's files is in one part, or is named as being in none."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pandas as pd

from studies.inputs.study_inputs import StudyInputs
from studies.inputs.unused_forces import sheets_unchecked
from studies.reading.cells.grid import listed
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.force_sheets import unused_sheets
from studies.reading.unread import unread_rows
from studies.reading.yaml_file import Document

Place = tuple[str, int | str]  # a sheet and a line, or a scope and an id
_ELSEWHERE = "Other parts take the members that this one leaves out."


def covered(
    document: Document, parts: Mapping[str, StudyInputs]
) -> tuple[dict[str, StudyInputs], dict[Path, list[str]]]:
    """The parts, which no longer warn of what another takes; and by file, the ids in no part."""
    readers: dict[Path, dict[str, StudyInputs]] = {}
    for name, part in parts.items():
        if file := part.problem.schedule.file:
            file = next((known for known in readers if known.resolve() == file.resolve()), file)
            readers.setdefault(file, {})[name] = part
    settled, left, problems = dict(parts), {}, list[Problem]()
    for file, own in readers.items():
        rows = {name: part.elements.rows for name, part in own.items()}
        taken = {name: _places(each[each["taken"]]) for name, each in rows.items()}
        problems += _in_two(document, file, taken)
        seen, anywhere = pd.concat(rows.values()), set[Place]().union(*taken.values())
        if ids := _in_none(pd.concat([seen, *unread_rows(file, seen)]), anywhere):
            left[file] = ids
        sheets = set(seen["sheet"][seen["taken"]])
        notes = [_ELSEWHERE] * (len(own) > 1 and not ids)
        settled |= {k: _beside_others(part, anywhere, sheets, notes) for k, part in own.items()}
    if problems:
        raise InputError(*problems)
    return settled, left


def left_out(file: Path, ids: list[str]) -> Problem:
    """The warning that these are in no part."""
    count = "1 member that is" if len(ids) == 1 else f"{len(ids):,} members that are"
    message = (
        f"has {count} in no part, and so not designed: {listed(ids, 8)}; to design them, add a "
        "part or widen a `demand.where`. `in_no_part` in summary.json lists them all"
    )
    return Problem(file, None, "", message).unused()


def _each(rows: pd.DataFrame) -> Iterator[tuple[str, list[Place]]]:
    """Each row's id, and what it is known by."""
    columns = (rows[name].tolist() for name in ("id", "sheet", "line", "scope"))
    for name, sheet, line, scope in zip(*columns, strict=True):
        yield name, [(sheet, line), *[(scope, name)] * bool(scope)]


def _places(rows: pd.DataFrame) -> dict[Place, str]:
    return {place: name for name, places in _each(rows) for place in places}


def _in_two(
    document: Document, file: Path, taken: dict[str, dict[Place, str]]
) -> Iterator[Problem]:
    for first, second in combinations(taken, 2):
        both = {place: name for place, name in taken[second].items() if place in taken[first]}
        if ids := list(dict.fromkeys(both.values())):
            message = (
                f"the parts {first} and {second} both take {listed(ids, 5)} of {file.name}, which "
                "would be made twice; give each part its own with `demand.where`"
            )
            if any(isinstance(place[1], str) for place in both):
                message += ". If different members share an id, add to `demand.columns: {id: […]}`"
            yield document.problem(("parts", second, "demand"), message)


def _in_none(rows: pd.DataFrame, taken: set[Place]) -> list[str]:
    """An element may be listed by several parts, and in several sheets."""
    each, ids = list(_each(rows[~rows["taken"].astype(bool)])), []
    known = taken.union(*(places for _, places in each if not taken.isdisjoint(places)))
    for name, places in each:
        if known.isdisjoint(places):
            ids.append(name)
        known.update(places)
    return ids


def _beside_others(
    part: StudyInputs, taken: set[Place], sheets: set[str], notes: list[str]
) -> StudyInputs:
    """Without the warnings of members and sheets that it leaves to other parts."""
    own, schedule, warnings = part.elements, part.problem.schedule, []
    unread, file = [name for name in own.unread if name not in sheets], schedule.file or Path()
    for warning in part.warnings:
        lines = own.warned.get(warning.message, ())
        elsewhere = sum((schedule.sheet, line) in taken for line in lines)
        if warning in unused_sheets(file, own.unread):
            warnings += unused_sheets(file, unread)
        elif not elsewhere:
            warnings.append(warning)
        elif elsewhere < len(lines):
            message = f"{warning.message}. Other parts take {elsewhere:,} of these"
            warnings.append(replace(warning, message=message))
    if len(unread) < len(own.unread):
        kept = [text for text in schedule.unchecked if text not in sheets_unchecked(own.unread)]
        schedule = replace(schedule, unchecked=(*kept, *sheets_unchecked(unread)))
    problem = replace(part.problem, schedule=replace(schedule, notes=[*schedule.notes, *notes]))
    own = replace(own, unread=unread)
    return replace(part, problem=problem, warnings=tuple(warnings), elements=own)
