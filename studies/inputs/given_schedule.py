"""A study whose members are given in Python, and not in its own ``demand``."""

from collections.abc import Iterable, Mapping, Set
from dataclasses import replace
from typing import Any

import pandas as pd

from studies.inputs.overriding import overridden
from studies.inputs.scenarios import NOT_INHERITED
from studies.reading.errors import InputError, Problem
from studies.reading.yaml_file import Document

_NAME = "schedule"


def with_schedule(study: Document, schedule: pd.DataFrame | None) -> Document:
    """The study with a DataFrame as its schedule file. It keeps one value given for all rows."""
    if schedule is None:
        return study
    if not isinstance(schedule, pd.DataFrame):
        message = f"should be a DataFrame, not {type(schedule).__name__}; a file is `demand.file`"
        raise InputError(Problem(_NAME, None, "", message))
    if "parts" in study.data:
        raise study.error(
            ("parts",), "each name their own members, so `schedule` has no place here"
        )
    changed = overridden(study, {"demand": {"file": _NAME, "sheet": None, "encoding": None}})
    frames = {study.path.parent / _NAME: schedule.copy()}
    return replace(changed, lines=study.lines, frames=frames)


def with_members(study: Document, members: Mapping[str, Any]) -> Document:
    """The study for these columns of values, paired element by element, with no catalogue."""
    if "demand" in study.data:
        raise study.error(("demand",), "has no place in `design`, whose arguments give the members")
    members = {key: value for key, value in members.items() if value is not None}
    if not members.keys() & {"span", "length"}:
        raise InputError(Problem("design", None, "span", "is missing; add it, as in `span='6 m'`"))
    lists = {key: list(value) for key, value in members.items() if _is_list(value)}
    count = max(map(len, lists.values()), default=1)
    for key, values in lists.items():
        if not values:
            raise InputError(Problem("design", None, key, "is empty; give at least one value"))
        if len(values) not in (1, count):
            message = f"has {len(values)} values, where {count} are needed; or give just one"
            raise InputError(Problem("design", None, key, message))
    columns: dict[str, list[Any]] = {"id": [f"M{row + 1}" for row in range(count)]}
    for key, value in members.items():
        values = lists.get(key, [value])
        columns[key] = values * (count // len(values))
    demand = {"demand": {"columns": {key: key for key in columns}}}
    alone = overridden(study, demand, without=("catalogue", *NOT_INHERITED))
    return with_schedule(alone, pd.DataFrame(columns, dtype=object))


def _is_list(value: Any) -> bool:
    """Whether it holds several values in an order. Text, and an array of no dimension, is one."""
    value = getattr(value, "magnitude", value)  # of a pint quantity
    ordered = isinstance(value, Iterable) and not isinstance(value, str | Set | Mapping)
    return ordered and getattr(value, "ndim", 1) > 0
