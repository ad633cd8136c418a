"""The point and line loads of a study and of its schedule's rows, as ``Demand`` holds them."""

import numpy as np

from costdata.units import Reading, Units
from optim.model import Bools, Floats
from optim.model.placed import LINE, POINT
from optim.model.supports import DETERMINATE, Support
from studies.inputs.actions import ACTIONS, load_width
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import NUMBERS, PLACED
from studies.reading.yaml_file import Document, Key
from studies.schema.study import Study

_KEYS = ("point_loads", "line_loads")
_SLACK = 1 + 1e-6
_BY_COEFFICIENTS = (
    "is known only by coefficients for a uniform load, so it takes no point or line loads; "
    "write `simple`, or give each row's factored `sagging`, `hogging` and `shear` from an analysis"
)


def is_given(study: Study) -> bool:
    """Whether the study itself has such loads."""
    return any(getattr(study.demand, key) for key in _KEYS)


def refuse_unplaceable(study: Study, document: Document, wanted: tuple[str, ...]) -> None:
    """The study's own loads need a code and a kind of member that take them."""
    for key in (key for key in _KEYS if getattr(study.demand, key)):
        if "point_dead" not in wanted:
            message = "is for beams and slabs under one of today's codes; set `code`, or remove it"
            raise document.error(("demand", key), message)
        _refuse_coefficients(study, document)


def _refuse_coefficients(study: Study, document: Document) -> None:
    if Support.of(study.member.support) not in DETERMINATE:
        raise document.error(("member", "support"), _BY_COEFFICIENTS)


def check_rows(study: Study, document: Document, table: ScheduleTable) -> Bools:
    """Refuse loads that are incomplete or lie off their member. Gives the rows that have any."""
    columns, none = table.columns, np.full(len(table.ids), np.nan)
    span, some = columns["span"], np.full(none.size, is_given(study))
    stated = np.any([~np.isnan(columns.get(key, none)) for key in (*ACTIONS, "moment")], axis=0)
    if is_given(study) and stated.any():
        key = next(key for key in _KEYS if getattr(study.demand, key))
        message = "cannot stand beside factored actions, which must hold these loads; remove it"
        raise document.error(("demand", key), message)
    for number in NUMBERS:
        for kind, places in (("point", ["at"]), ("line", ["from", "to"])):
            sizes = [f"{kind}_{case}{number}" for case in ("dead", "live")]
            acts = np.any([columns.get(key, none) > 0 for key in sizes], axis=0)
            empty = np.all([np.isnan(columns.get(key, none)) for key in sizes], axis=0)
            for key in sizes:
                beside = stated & (columns.get(key, none) > 0)
                table.refuse(beside, key, "stands beside factored actions; keep one kind")
            for key in (f"{kind}_{place}{number}" for place in places):
                at = columns.get(key, none)
                message = f"places no load; give `{sizes[0]}` or `{sizes[1]}`, or empty this cell"
                table.refuse(empty & (at > 0), key, message)
                message = "lies beyond the span; measure it from the first support"
                table.refuse(acts & (at > span * _SLACK), key, message)
            if kind == "line":
                start, end = (columns.get(f"line_{at}{number}", none) for at in places)
                wrong = acts & (np.nan_to_num(start) >= np.where(np.isnan(end), span, end))
                key = next(
                    (k for k in (f"line_to{number}", f"line_from{number}") if k in columns), ""
                )
                table.refuse(
                    wrong, key, "leaves the line load no length; let it end after its start"
                )
            some |= acts
    if some.any():
        _refuse_coefficients(study, document)
        if not columns.keys() & {"load", "dead", "moment", *ACTIONS}:
            columns["load"] = np.zeros(none.size)
    return some


def placed_loads(study: Study, document: Document, columns: dict[str, Floats]) -> dict[str, Floats]:
    """Take the schedule's loads out of its columns, and add the study's to each row."""
    span = np.ravel(columns["span"])
    given = {key: columns.pop(key) for key in PLACED if key in columns}
    points, lines = _of_study(study, document, span, columns.pop("load_width", None))

    def column(key: str, otherwise: float = 0.0) -> Floats:
        values = given.get(key, np.full(span.size, np.nan))
        return np.where(np.isnan(values), otherwise, values)

    for number in NUMBERS if given else ():
        dead, live = column(f"point_dead{number}"), column(f"point_live{number}")
        if (acts := dead + live > 0).any():
            points.append([np.where(acts, column(f"point_at{number}", np.nan), 0), 0, dead, live])
        dead, live = column(f"line_dead{number}"), column(f"line_live{number}")
        if (acts := dead + live > 0).any():
            start, end = column(f"line_from{number}"), column(f"line_to{number}", np.nan)
            to_the_end = acts & np.isnan(end)
            lines.append([start * acts, 0, np.nan_to_num(end) * acts, to_the_end, dead, live])
    return {
        name: np.array([np.broadcast_arrays(span, *load)[1:] for load in loads], float)
        .reshape(len(loads), len(entries), span.size)
        .transpose(2, 0, 1)
        for name, loads, entries in (("points", points, POINT), ("lines", lines, LINE))
    }


def _of_study(
    study: Study, document: Document, span: Floats, over: Floats | None
) -> tuple[list[list[Floats | Bools | float]], list[list[Floats | Bools | float]]]:
    def size(load: Reading | None, spread: str) -> Floats | float:
        if load and load.kind == spread:
            return load.value * (load_width(study, document) if over is None else over)
        return load.value if load else 0.0

    def on_span(place: tuple[float, float], key: Key) -> Floats:
        if (at := place[0] + place[1] * span).max() > 0 and (at > span * _SLACK).any():
            shortest = Units(study.units or "si").show(span.min(), "span")
            message = f"lies beyond the shortest span, {shortest}; move it, or give it in %"
            raise document.error(("demand", *key), message)
        return at

    points: list[list[Floats | Bools | float]] = []
    lines: list[list[Floats | Bools | float]] = []
    for index, point in enumerate(study.demand.point_loads):
        if point.at:
            on_span(point.at, ("point_loads", index, "at"))
        sizes = size(point.dead, "line_load"), size(point.live, "line_load")
        points.append([*(point.at or (np.nan, 0.0)), *sizes])
    for index, line in enumerate(study.demand.line_loads):
        key = ("line_loads", index)
        if (on_span(line.start, (*key, "from")) >= on_span(line.to, (*key, "to"))).any():
            message = "leaves the line load no length; let it end after its start"
            raise document.error(("demand", *key, "to"), message)
        sizes = size(line.dead, "area_load"), size(line.live, "area_load")
        lines.append([*line.start, *line.to, *sizes])
    return points, lines
