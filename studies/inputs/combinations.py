"""From a table's load cases to its design combinations.

A table's own combinations are used as they are. The study's are sums of the table's cases at each
station. A case that has a greatest and a least value there, such as an envelope or a spectrum,
gives a combination with a greatest and a least value too.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from optim.model import Bools, Floats, Ints
from studies.inputs.actions import ACTIONS, DEMAND_NAMES
from studies.reading.cells.grid import listed
from studies.reading.errors import InputError, suggest
from studies.reading.force_tables.row_labels import (
    DESIGN,
    MODE,
    SPECTRUM,
    UNFACTORED,
    UNKNOWN,
    CaseRows,
)
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import in_study, plain

Combinations = Mapping[str, Mapping[str, float]]
"""Each combination's factors, by the name of the case."""

FORCES = (*ACTIONS, "moment", "torsion", *DEMAND_NAMES)


def design_rows(table: ScheduleTable, combinations: Combinations) -> ScheduleTable:
    """The table with design values alone, and notes on the cases used and left out."""
    if (rows := table.cases) is None:
        return table
    first = np.flatnonzero(~pd.Series(rows.case).duplicated())
    nature = dict(zip(rows.case[first].tolist(), rows.nature[first].tolist(), strict=True))
    factors = {name: _factors(table, nature, name, own) for name, own in combinations.items()}
    summed = {case for own in factors.values() for case in own}

    def named(*natures: int) -> list[str]:
        return [case for case, own in nature.items() if own in natures and case not in summed]

    single = named(UNFACTORED, SPECTRUM, *[UNKNOWN] * bool(factors))
    direct = [case for case in named(DESIGN, UNKNOWN) if case not in single]
    if not factors and not named(DESIGN) and (single or not direct):
        raise _unfactored(table, single, direct, named(MODE))
    _describe(table, factors, direct, single, named(MODE))
    if table.program and direct and not named(DESIGN):
        cases = (
            f"{listed(direct)} are" if rows.heading else "no column names the cases, so rows are"
        )
        message = (
            f"{cases} taken as factored design values, which the table does not show; if they are "
            "single cases, state `demand.combinations`"
        )
        table.warnings.append(table.column_problem(rows.heading, message))
    used = np.flatnonzero(pd.Series(rows.case).isin(direct))
    if not factors:
        return table if used.size == rows.case.size else table.take(used)
    return _combined(table, rows, used, factors)


def case_called(name: str, cases: list[str]) -> list[str]:
    """The table's cases that a study may mean. "3 LIVE" may be called "3" or "Live"."""
    found = [own for own in cases if plain(own) == plain(name)]
    return found or [own for own in cases if plain(name) in plain(own).split(" ", 1)]


def _factors(
    table: ScheduleTable, nature: Mapping[str, int], name: str, stated: Mapping[str, float]
) -> dict[str, float]:
    """A combination's factors under the table's names."""
    key, factors = f"demand.combinations.{name}", dict[str, float]()
    for case, factor in stated.items():
        if len(found := case_called(case, list(nature))) != 1:
            message = f"the table has no single case {case!r}; {suggest(case, list(nature)[:40])}"
            raise InputError(table.column_problem(key, message))
        if nature[found[0]] == MODE:
            message = f"{case!r} is a mode shape, whose forces have no scale; remove it"
            raise InputError(table.column_problem(key, message))
        factors[found[0]] = factors.get(found[0], 0.0) + factor
    return factors


def _unfactored(
    table: ScheduleTable, single: list[str], unknown: list[str], modes: list[str]
) -> InputError:
    heading = table.cases.heading if table.cases else ""
    if not single:
        message = f"holds only mode shapes ({listed(modes)}); export the design combinations"
        return InputError(table.column_problem(heading, message))
    cases = ", ".join(f"{in_study(case)}: factor" for case in single[:4])
    message = (
        f"holds unfactored cases ({listed(single, 6)}){' and mode shapes' * bool(modes)}, and no "
        f"known design combination; state them, as in `demand.combinations: {{ULS: {{{cases}}}}}`, "
        "or export the model's own"
    )
    if unknown:
        message += (
            f". If {listed(unknown, 3)} are design values, keep only those, as with "
            f"`demand.where: {{{in_study(heading)}: {in_study(unknown[0])}}}`"
        )
    trial = {"ULS": dict.fromkeys([*single, *unknown], 1)}
    return InputError(table.column_problem(heading, message, combinations=trial))


def _describe(
    table: ScheduleTable,
    factors: Combinations,
    direct: list[str],
    single: list[str],
    modes: list[str],
) -> None:
    for name, own in factors.items():
        terms = " + ".join(f"{factor:g} × {case}" for case, factor in own.items())
        table.notes.append(f"Combination {name} = {terms.replace('+ -', '− ')}.")
    for cases, what in (
        ([case for case in direct if case], "Cases used as they are"),
        (single, "Unfactored cases left out"),
        (modes, "Mode shapes left out"),
    ):
        table.notes.extend([f"{what}: {listed(cases, 40)}."] if cases else [])
    if single and not direct and table.cases:
        message = (
            f"no combination holds {listed(single)}; add those, or drop them with `demand.where`"
        )
        table.warnings.append(table.column_problem(table.cases.heading, message).unused())
        table.unchecked.append(f"the load cases {listed(single)}")


def _combined(
    table: ScheduleTable, rows: CaseRows, used: Ints, factors: Combinations
) -> ScheduleTable:
    """The rows ``used`` as they are, then each combination at each member's stations."""
    frame = pd.DataFrame({"id": table.ids, "case": rows.case, "step": rows.step})
    order = frame.groupby(["id", "case", "step"], sort=False).cumcount()
    frame["place"] = np.where(np.isnan(rows.position), order * ~rows.enveloped, rows.position)
    point = frame.round({"place": 6}).groupby(["id", "place"], sort=False).ngroup().to_numpy()
    keys = [key for key in table.columns if key in FORCES]
    forces = np.column_stack([*(table.columns[k] for k in keys), *(f.values for f in table.forces)])
    case, names = pd.factorize(rows.case)
    ranges = {}
    for name in {name for own in factors.values() for name in own}:
        its = np.flatnonzero(case == names.tolist().index(name))
        ranges[name] = _ranges(forces[its], point[its], point.max() + 1, rows.nature[its[0]])
    row_of = np.unique(point, return_index=True)[1]
    parts: list[Any] = [
        (used, forces[used], rows.case[used], rows.step[used], rows.enveloped[used])
    ]
    for name, own in factors.items():
        present = np.array([ranges[each][2] for each in own])
        if (partly := present.any(axis=0) & ~present.all(axis=0)).any():
            lacking = list(own)[int(present[:, partly][:, 0].argmin())]
            message = f"has no {lacking!r} at this station; export every case at every station"
            raise InputError(table.problem(int(row_of[partly][0]), rows.heading, message))
        at = np.flatnonzero(present.any(axis=0))
        ends = [factor * np.stack(ranges[each][:2])[:, at] for each, factor in own.items()]
        least, most = (np.sum([pick(e, axis=0) for e in ends], axis=0) for pick in (np.min, np.max))
        apart = (least < most).any(axis=1)
        for which, values in ((np.ones(at.size, dtype=bool), most), (apart, least)):
            names_of = np.full((2, which.sum()), [[name], [""]], dtype=object)
            parts.append((row_of[at[which]], values[which], *names_of, apart[which]))
    source, values, case_of, step, enveloped = (np.concatenate(p) for p in zip(*parts, strict=True))
    if lost := set(table.ids) - {table.ids[row] for row in source}:
        message = f"no combination reaches {listed(sorted(lost))}; export their cases too"
        raise InputError(table.column_problem(rows.heading, message))
    made = table.take(source)
    made.columns.update(zip(keys, values.T, strict=False))
    unused = zip(table.forces, values.T[len(keys) :], strict=True)
    cases = replace(rows.take(source), case=case_of, step=step, enveloped=enveloped)
    return replace(made, forces=[force.with_values(v) for force, v in unused], cases=cases)


def _ranges(forces: Floats, point: Ints, count: int, nature: int) -> tuple[Floats, Floats, Bools]:
    """One case's least and greatest forces at each point, and where it has any."""
    if nature == SPECTRUM:
        forces, point = np.vstack([forces, -forces]), np.tile(point, 2)
    least, most = np.full((2, count, forces.shape[1]), np.nan)
    np.fmin.at(least, point, forces)
    np.fmax.at(most, point, forces)
    return least, most, np.bincount(point, minlength=count) > 0
