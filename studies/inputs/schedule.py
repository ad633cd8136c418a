"""The study's demand as rows, and the distinct members among them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from costdata.units import System
from optim.catalogue.order import Order
from optim.codes import code_named
from optim.model import Demand, Floats, Ints
from studies.inputs.actions import (
    ACTIONS,
    DEMAND_NAMES,
    SIZES,
    load_width,
)
from studies.inputs.narrow_planks import are_planks
from studies.inputs.placed_loads import is_given, placed_loads, refuse_unplaceable
from studies.inputs.schedule_file import SYNONYMS, read_members
from studies.reading import limits
from studies.reading.errors import InputError, Problem
from studies.reading.schedule_table import ScheduleTable
from studies.reading.schedules.headings import PLACED
from studies.reading.yaml_file import Document
from studies.schema.kinds import KINDS
from studies.schema.study import Study
from studies.schema.values import Values

_FOR_BEDS = ("lot", "piece_length")
_BEARINGS = 1.0  # m, at both ends together


@dataclass(frozen=True)
class Schedule:
    """The rows as the user gave them. ``rows`` has one member for each."""

    ids: list[str]
    quantity: Ints
    rows: Demand
    load_width: float | None = None  # m, where the loads were given per area
    notes: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    system: System = "si"  # that the loads are written in
    file: Path | None = None
    unchecked: tuple[str, ...] = ()  # the schedule's columns that no design takes
    labels: dict[str, list[str]] = field(default_factory=dict)  # text for each row, by column
    case_names: list[str] = field(default_factory=list)  # of each of ``rows``' cases, if known
    program: str = ""  # that wrote the file
    sheet: str = ""  # the one that was read
    marks: dict[str, list[str]] = field(default_factory=dict)  # by id: what no check allows for
    lines: list[int] = field(default_factory=list)  # each row's, in the file
    piece_length: Floats | None = None  # m, by row; only for beds

    @property
    def lengths(self) -> Floats:
        """Of each row's pieces."""
        return self.rows.worst(self.rows.span) if self.piece_length is None else self.piece_length

    @property
    def lots(self) -> list[str]:
        """Each row's lot."""
        return self.labels.get("lot") or ["1"] * len(self.ids)

    @property
    def order(self) -> tuple[Order, Floats]:
        """The rows as a factory takes them, and the mean length of each distinct member's."""
        lot = pd.factorize(np.array(self.lots, dtype=object))[0]
        order = Order(np.arange(lot.size), self.member_of, lot, self.lengths, 1.0 * self.quantity)
        return order, np.bincount(self.member_of, self.quantity * self.lengths) / self.pieces

    def by_row(self, rows: Ints, quantity: Ints) -> Schedule:
        """These rows, which may repeat, each as a distinct member."""
        at, each = rows.tolist(), np.arange(rows.size)
        made = replace(
            self,
            ids=[self.ids[row] for row in at],
            quantity=quantity,
            rows=self.rows.take(rows),
            labels={name: [texts[row] for row in at] for name, texts in self.labels.items()},
            piece_length=None if self.piece_length is None else self.piece_length[rows],
        )
        vars(made)["_distinct"] = each, each
        return made

    def over(self, members: Demand) -> Floats:
        """``load_width`` for each of these cases, which is less in a narrow plank."""
        return np.where(members.width > 0, members.width, self.load_width or np.nan)

    @cached_property
    def _distinct(self) -> tuple[Ints, Ints]:
        return self.rows.distinct()

    @cached_property
    def members(self) -> Demand:
        """The distinct members."""
        return self.rows.take(self._distinct[0])

    @property
    def member_of(self) -> Ints:
        """Each row's distinct member."""
        return self._distinct[1]

    @cached_property
    def pieces(self) -> Floats:
        """How many of each distinct member."""
        return np.bincount(self.member_of, self.quantity).astype(float)


def read_demand(
    study: Study, document: Document, on_read: Callable[[ScheduleTable], None] | None = None
) -> Schedule:
    """Expand the study's ranges, or read its schedule; ``on_read`` as for ``read_members``."""
    given = {name: value for name, value in study.demand if isinstance(value, Values)}
    allowed = demand_fields(study)
    for name in given:
        if SYNONYMS.get(name, name) not in allowed:
            raise document.error(("demand", _as_written(name)), _not_here(name, study))
    refuse_unplaceable(study, document, allowed)
    values = {SYNONYMS.get(name, name): value for name, value in given.items()}
    if not study.demand.file:
        return _combinations(study, document, values)
    for name, value in given.items():
        if len(value.values) > 1:
            message = "cannot stand beside `file`, except as one value for all its rows; keep one"
            raise document.error(("demand", _as_written(name)), message)
    return _scheduled(study, document, *read_members(study, document, values, allowed, on_read))


def _as_written(name: str) -> str:
    return SYNONYMS[name] if name in DEMAND_NAMES.values() else name


def _is_column(study: Study) -> bool:
    return KINDS[study.member.kind].axial


def demand_fields(study: Study) -> tuple[str, ...]:
    """The columns that a schedule may have for this kind of member and code."""
    common = ("id", "span", "quantity", "max_depth")
    ruled = KINDS[study.member.kind].torsion and code_named(study.code).torsion
    if _is_column(study):
        return (*common, "N", "Mx", "My", "Mx2", "My2", *SIZES * ruled)
    if study.code == "antonov":
        stated = study.demand.sagging or "sagging" in study.demand.columns
        return (*common, "load", "spacing", *["sagging"] * bool(stated))
    torsion = ["torsion"] * (ruled and not study.prestress)
    loads = ("load", "spacing", "dead", "side_load", *ACTIONS, "moment", *torsion, *PLACED)
    cast = study.factory.beds or study.demand.columns.keys() & _FOR_BEDS
    return (*common, *loads, *["width"] * are_planks(study), *_FOR_BEDS * bool(cast))


def _not_here(name: str, study: Study) -> str:
    if _is_column(study) and name in ("vx", "vy"):
        return f"has no rule under `code: {study.code}`; choose one of today's codes, or remove it"
    if _is_column(study):
        return f"does not apply to a {study.member.kind}; give its `N`, `Mx` and `My`"
    if name in ("dead", "side_load"):
        return (
            "needs one of today's codes; under `code: antonov` give all but self-weight as `load`"
        )
    return "applies to columns and piles; set `member.kind`, or remove it"


def _demand(
    study: Study, document: Document, columns: dict[str, Floats], member: Ints | None = None
) -> Demand:
    named = {DEMAND_NAMES.get(key, key): value for key, value in columns.items()}
    loads = placed_loads(study, document, named)
    return Demand.of(named.pop("span"), member, **named, **loads).without_rounding()


def _combinations(study: Study, document: Document, values: dict[str, Values]) -> Schedule:
    loaded = {"N", "Mx", "My"} if _is_column(study) else {"load", "dead", "sagging"}
    if "sagging" in values and study.code != "antonov":
        message = "needs a shear beside it under today's codes; give both in a schedule `file`"
        raise document.error(("demand", "sagging"), message)
    if values.keys() >= {"sagging", "load"}:
        raise document.error(("demand", "sagging"), "stands in place of the load; keep one")
    if "span" not in values or not (loaded & set(values) or is_given(study)):
        needs = "`length` and `N`" if _is_column(study) else "`span` and `load`"
        raise document.error(("demand",), f"names no members; give {needs}, or a schedule `file`")
    count = math.prod(len(value.values) for value in values.values())
    if count > limits.DEMAND_CELLS:
        message = f"expands to {count:,} members, over the limit of {limits.DEMAND_CELLS:,}"
        raise document.error(("demand",), f"{message}; widen a step")
    per_area = [key for key, value in values.items() if value.kind == "area_load"]
    width = load_width(study, document) if per_area else 1.0
    axes = [np.array(v.values) * (width if k in per_area else 1) for k, v in values.items()]
    grids = dict(zip(values, np.meshgrid(*axes, indexing="ij"), strict=True))
    acting = np.sum([np.abs(grids[key]) for key in loaded & set(values)], axis=0) > 0
    enough = acting.any() if _is_column(study) else acting.all()  # N and Mx may both start at 0
    if not (enough or is_given(study)):
        raise document.error(("demand",), "holds a member whose loads are all zero; start above it")
    ids = [f"M{number}" for number in range(1, count + 1)]
    quantity = np.full(count, study.demand.quantity or 1)
    system = _commonest(Counter(value.system for value in values.values() if value.system))
    width_of_load = width if "load" in per_area else None
    return Schedule(ids, quantity, _demand(study, document, grids), width_of_load, system=system)


def _commonest(systems: Counter[System]) -> System:
    return systems.most_common(1)[0][0] if systems else "si"


def _scheduled(
    study: Study, document: Document, table: ScheduleTable, member: Ints, width: float | None
) -> Schedule:
    order = np.argsort(member, kind="stable")
    table = table.take(order)
    quantity = np.rint(table.columns.pop("quantity")).astype(np.int64)
    pieces = table.columns.pop("piece_length", None)
    rows = _demand(study, document, table.columns, member[order])
    labels = {name: [texts[row] for row in rows.first] for name, texts in table.labels.items()}
    return Schedule(
        [table.ids[row] for row in rows.first],
        quantity[rows.first],
        rows,
        width,
        table.notes,
        table.warnings,
        _commonest(table.systems),
        table.path,
        tuple(table.unchecked),
        labels,
        table.cases.case.tolist() if table.cases and table.cases.case.any() else [],
        table.program,
        table.sheet,
        table.marks,
        [table.lines[row] for row in rows.first],
        None if pieces is None or not study.factory.beds else _piece_lengths(table, pieces),
    )


def _piece_lengths(table: ScheduleTable, pieces: Floats) -> Floats:
    """A piece is its span and its bearings. An empty cell stands for the span."""
    span, heading = table.columns["span"], table.headings["piece_length"]
    pieces = np.where(pieces > 0, pieces, span)
    table.refuse(pieces < span - 1e-6, heading, "is less than the span; check the two")
    message = f"is over {_BEARINGS:g} m more than the span; overhangs are not designed, so check it"
    table.refuse(pieces > span + _BEARINGS + 1e-6, heading, message)
    if table.problems:
        raise InputError(*table.problems)
    return pieces
