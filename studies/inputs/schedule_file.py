"""From a schedule file to members: what the study adds to it, and the order of the steps."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from optim.model import Demand, Ints
from optim.model.loading import Loading
from studies.inputs.actions import (
    DEMAND_NAMES,
    doubt_lone_stations,
    doubt_repeated_ids,
    load_cases,
    refuse_gaps,
    require_loads,
    to_line_loads,
)
from studies.inputs.column_cases import column_cases
from studies.inputs.combinations import design_rows
from studies.inputs.designers.setup import load_combinations
from studies.inputs.diagrams import add_service_moments, take_diagrams
from studies.inputs.envelopes import gather_envelopes, with_midspans
from studies.inputs.joining import joined
from studies.inputs.narrow_planks import settle_widths
from studies.inputs.national import national_choices
from studies.inputs.placed_loads import check_rows
from studies.inputs.signs import settle_compression, settle_moments, without_rounding_error
from studies.inputs.unused_features import account_for_features
from studies.inputs.unused_forces import account_for_forces
from studies.reading.cells.grid import listed
from studies.reading.errors import InputError, suggest
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.options import TRIAL_VALUES, ScheduleOptions
from studies.reading.python_values import frame_table
from studies.reading.schedule import read_schedule
from studies.reading.schedule_table import ScheduleTable
from studies.reading.yaml_file import Document
from studies.schema.study import Study
from studies.schema.values import Values

SYNONYMS = {"length": "span", "live": "load"} | {v: k for k, v in DEMAND_NAMES.items()}
_ALSO = {"columns": ("case", "station"), "units": ("station", "force", "moment")}
_LOADS = ("load", "dead")


def read_members(
    study: Study,
    document: Document,
    values: dict[str, Values],
    wanted: tuple[str, ...],
    on_read: Callable[[ScheduleTable], None] | None = None,
) -> tuple[ScheduleTable, Ints, float | None]:
    """The file's rows, each row's member, and the one width of its area loads, if there is one.

    ``values`` are those that the study gives for all rows, and ``wanted`` the member's fields.
    ``on_read`` sees the file as it was read, even if a later step then refuses it.
    """
    entry, path = study.demand, document.named_file(("demand", "file"), study.demand.file or "")
    options, frame = _options(study, document, values, wanted), document.frames.get(path)
    if frame is None and not path.exists():
        message = f"there is no file {path}; the path is relative to the study's folder"
        raise document.error(("demand", "file"), message)
    table = read_schedule(path, options, None if frame is None else frame_table(frame, path))
    if on_read:
        on_read(table)
    _refuse_idle_keys(study, document, table, wanted)
    doubt_lone_stations(table)
    cantilever = study.member.support == "cantilever"
    sags_if_positive = bool(table.program or "moment" in entry.columns or not cantilever)
    if sags_if_positive:
        add_service_moments(table, entry.combinations)
    table = design_rows(table, entry.combinations)
    _add_values(study, document, table, values)
    placed = check_rows(study, document, table)
    require_loads(table, wanted)
    settle_widths(study, table)
    width = to_line_loads(study, document, table)
    settle_compression(table, entry.compression)
    table = without_rounding_error(table)
    if table.cases and "moment" in table.columns:
        table = _with_end_loads(study, document, table, values)
    if (
        entry.join
        and not table.problems
        and (table.program or table.frame or "moment" in entry.columns)
    ):
        table = joined(table, options.upright, lengths_known="span" not in values)
    if options.upright:
        table = column_cases(table)
    elif sags_if_positive:
        take_diagrams(table)
    signed = settle_moments(table, cantilever, declared="moment" in entry.columns)
    if table.cases and not options.upright:
        table, signed = gather_envelopes(table), False
    account_for_forces(table, wanted, width)
    account_for_features(table, study)
    table = gather_envelopes(table) if signed else table
    placed = placed if placed.any() else np.array(False)  # rows may have been gathered since
    refuse_gaps(table, options.upright, placed, may_be_bare="dead" in wanted)
    member = load_cases(table) if options.upright else np.arange(len(table.ids))
    if table.problems:
        raise InputError(*sorted(table.problems, key=lambda problem: problem.line or 0))
    if not options.upright:
        doubt_repeated_ids(table)
    return table, member, width


def _options(
    study: Study, document: Document, values: dict[str, Values], wanted: tuple[str, ...]
) -> ScheduleOptions:
    entry, named = study.demand, {}
    for option, also in _ALSO.items():
        for key in getattr(entry, option):
            if SYNONYMS.get(key, key) not in (*wanted, *also):
                hint = suggest(key, dict.fromkeys(k for k in (*wanted, *also) if k[-2:-1] != "_"))
                raise document.error(("demand", option, key), f"unknown key; {hint}")
        named[option] = {SYNONYMS.get(k, k): v for k, v in getattr(entry, option).items()}
    ids = named["columns"].get("id", ())
    return ScheduleOptions(
        wanted=wanted if "dead" in wanted or "N" in wanted else (*wanted, "dead"),
        kind=study.member.kind,
        widest=max(study.widths, default=None),
        columns={key: headings[-1] for key, headings in named["columns"].items()},
        id_columns=ids if len(ids) > 1 else (),
        units=named["units"],
        sheet=entry.sheet,
        encoding=entry.encoding,
        ignore=entry.ignore,
        source=entry.source,
        classes=entry.classes,
        where=entry.where,
        combined=bool(entry.combinations),
        given=[*values, *["span"] * entry.by_stations],
        per_area=entry.spreads or any(value.kind == "area_load" for value in values.values()),
    )


def _refuse_idle_keys(
    study: Study, document: Document, table: ScheduleTable, wanted: tuple[str, ...]
) -> None:
    """What the study or the file gives must not go unused."""
    entry = study.demand
    if "dead" in table.columns and "dead" not in wanted:
        message = (
            "needs one of today's codes; under `code: antonov` give all but self-weight as `load`"
        )
        raise InputError(table.column_problem("dead", message))
    if table.program and not {"shear", "N"} & set(wanted):
        message = f"cannot design for the forces of {table.program}; set `code` to one of today's"
        raise document.error(("code",), message)
    if entry.combinations and not (table.cases and table.cases.heading):
        message = "needs forces with a column of cases; name that in `demand.columns: {case: …}`"
        raise document.error(("demand", "combinations"), message)
    if entry.compression and table.program:
        sign = next(p.compression for p in PROGRAMS.values() if p.title == table.program)
        if sign != {"positive": 1, "negative": -1}[entry.compression] and "N" in table.columns:
            table.columns["N"] = 0.0 - table.columns["N"]
            message = f"is not {table.program}'s own sign; it is used as you state it"
            table.warnings.append(document.problem(("demand", "compression"), message))


def _add_values(
    study: Study, document: Document, table: ScheduleTable, values: dict[str, Values]
) -> None:
    """The columns that the study gives in place of the file."""
    entry, columns, rows = study.demand, table.columns, len(table.ids)
    length = "length" if entry.length else "span"
    for key in (*values, *["quantity"] * bool(entry.quantity), *["span"] * entry.by_stations):
        if key in columns:
            at = ("demand", length if key == "span" else key)
            raise document.error(at, "is a column of the schedule too; keep one")
    for key, value in values.items():
        columns[key] = np.full(rows, value.values[0])
        table.systems.update([value.system] if value.system else [])
        table.per_area[key] = np.full(rows, value.kind == "area_load")
    if "quantity" not in columns:
        columns["quantity"] = np.full(rows, entry.quantity or 1.0)
        each = "member" if table.cases else "row"
        table.notes.append(f"No quantity column: each {each} counts {entry.quantity or 1}.")
    reach = None
    if table.cases and table.cases.stations:
        stations = pd.Series(table.cases.position).groupby(np.array(table.ids, dtype=object))
        reach = np.round((stations.transform("max") - stations.transform("min")).to_numpy(), 9)
    if entry.by_stations:
        if reach is None:
            message = (
                "needs a column of stations with a unit; name it in `demand.columns: {station: …}`"
            )
            raise document.error(("demand", length), message)
        columns["span"] = reach
        _refuse_members(
            table, reach == 0, "only one station, and so no length; give `demand.length`"
        )
        table.notes.append(
            "Lengths are the range of the stations, which may end at the supports' faces."
        )
    if "span" not in columns:
        message = (
            "has no lengths; export the table of members into the same workbook, add a column "
            "Length, or give `demand.length`: one value for all"
            + ", or `stations` for the range of each member's stations"
            * (reach is not None)
        )
        trial = TRIAL_VALUES["span"] if reach is None else "stations"
        raise InputError(table.column_problem("span", message, length=trial))
    if table.program:
        span = columns["span"]
        _refuse_members(table, np.isnan(span), "no length; list each, or give `demand.length`")
        _refuse_members(table, (span < 0.1) | (span > 100), "a length outside 0.1 to 100 m")
    if reach is not None:
        short = reach > columns["span"] * 1.01
        what = "stations beyond its length; check the length and its unit"
        _refuse_members(table, short, what, **{"length": "stations"} if "span" in values else {})
        # Stations may begin and end at the faces of the supports.
        if (part := np.flatnonzero((reach > 0) & (reach < 0.7 * columns["span"] - 0.6))).size:
            ids = listed(list(dict.fromkeys(table.ids[row] for row in part)), 5)
            message = (
                f"is {columns['span'][part[0]]:.4g} m, but its stations cover only "
                f"{reach[part[0]]:.4g} m, as for {ids}; check the length, and that no row is lost"
            )
            table.warnings.append(table.problem(int(part[0]), "span", message))


def _refuse_members(table: ScheduleTable, rows: np.ndarray, what: str, **wants: str) -> None:
    if rows.any():
        first, *more = dict.fromkeys(table.ids[row] for row in np.flatnonzero(rows))
        also = f" (so {'have' if more[1:] else 'has'} {listed(more, 5)})" if more else ""
        message = f"has {what}, or leave it out with `demand.where`{also}"
        raise InputError(table.problem(table.ids.index(first), "span", message, **wants))


def _with_end_loads(
    study: Study, document: Document, table: ScheduleTable, values: dict[str, Values]
) -> ScheduleTable:
    """Beside a table of results, the study's loads serve only to find moments between the ends."""
    given = [key for key in _LOADS if key in values]
    live, dead = (table.columns.get(key, 0.0) for key in _LOADS)
    loading = Loading.of(Demand.of(table.columns["span"], load=live, dead=dead))
    factored = None
    if given:
        national = national_choices(study.national, study.code, document).values
        factored = loading.ultimate(load_combinations(study, document, national))
    made = with_midspans(table, factored)
    if given and made is table:
        message = (
            "cannot stand beside a table of forces that has stations along its beams; remove it"
        )
        key = "live" if given[0] == "load" and study.demand.live else given[0]
        raise document.error(("demand", key), message)
    for key in given:
        del made.columns[key]
    return made
