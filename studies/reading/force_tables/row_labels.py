"""Which rows of a table are wanted, and the member, case and station of each."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from optim.model import Bools, Floats, Ints
from studies.reading.cells.grid import Grid, Texts, listed, mapped
from studies.reading.elements import Elements
from studies.reading.errors import Problem
from studies.reading.options import ScheduleOptions
from studies.reading.sample import Sample, Use
from studies.reading.schedules.headings import in_study, is_named, plain

UNIQUE_NAME = "unique ?name"
STOREY = "stor(e?y)|level|floor|этаж|楼层"
LABELS = ("beam|column|brace|frame( name)?|bar|member( no)?", "label|mark|id", "elem(ent)?( no)?")
CASE = r"(output|load)? ?(case|combo|combination)( ?(/? ?combo|name))?|l/c|lc"
STATION = ("station", r"(?!elem)(.* )?station|location x|section at|dist(ance)?")
NODE = "node( no)?|joint|part|point"
MEMBER_TYPE = "(design|element|member|frame|object) ?type|type"
_UPRIGHT, _LYING, _NEITHER = (
    "columns?|piles?",
    "beams?|girders?|slabs?",
    "braces?|walls?|null|truss",
)

DESIGN, UNFACTORED, SPECTRUM, MODE, UNKNOWN = range(5)
_COMBINATION = (
    r"\(c\w*\)|comb|uls|sls|env|\bult|strength|factored|dcon|\b(co|rc|ds|[a-z]?lcb) ?\d|\+"
    r"|\d \d+ ?[*(]? ?[a-z]"
)
_ENVELOPE = r"\((max|min|all)\)$|^[us]ls ?[+-]$"
_SINGLE_CASE = r"(\d+:? )?(dead|live|s?dl|ll|self.?weight)( ?load)? ?\d*"


@dataclass(frozen=True)
class CaseRows:
    """For each row of a table of results, its load case and its place along the member."""

    case: Texts
    nature: Ints  # DESIGN, UNFACTORED, SPECTRUM, MODE or UNKNOWN
    step: Texts  # of a case with several, such as a wind's directions
    enveloped: Bools  # a greatest or least value, whose forces do not act together
    position: Floats  # m if ``stations``; else the place's number in its member; NaN if unknown
    stations: bool = False
    heading: str = ""  # of the cases; empty if the table has none

    def take(self, rows: Any) -> CaseRows:
        """Some of the rows."""
        names = ("case", "nature", "step", "enveloped", "position")
        return replace(self, **{name: getattr(self, name)[rows] for name in names})


@dataclass
class RowLabeller:
    """Labels and filters one table. ``used`` gathers the columns that it has read."""

    grid: Grid
    options: ScheduleOptions
    results: bool  # a member has several rows, and an empty label continues the row above
    notes: list[str] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    sample: Sample = field(default_factory=Sample)
    elements: Elements = field(default_factory=Elements)
    used: set[int] = field(default_factory=set)

    def use(self, at: int, key: str) -> None:
        """Note that a column is read, and as what."""
        self.used.add(at)
        self.sample.uses.setdefault(self.grid.header[at], Use(key))

    def column(self, key: str, *patterns: str) -> int | None:
        """The column that the study names under ``key``, else one with a usual heading."""
        if key in self.options.columns:
            at: int | None = self.grid.required(self.options.columns[key], f"columns.{key}")
        elif (at := self.grid.find(*patterns)) is not None:
            at = None if is_named(self.grid.header[at], self.options.ignore) else at
        if at is not None:
            self.use(at, key or "label")
        return at

    def continued(self, at: int, within: Texts | None = None) -> Texts:
        """A column in which an empty cell continues the row above, within the same member."""
        text = self.grid.names(at, ids=within is None)
        starts = text != ""
        if within is not None:
            starts[1:] |= within[1:] != within[:-1]
        return text[np.maximum.accumulate(np.arange(text.size) * starts)]

    def id_columns(self, label: int | None, by_storey: bool) -> list[int]:
        """The study's; else the unique name; else the label, with its storey if it repeats."""
        grid, named = self.grid, self.options.id_columns
        if not named and (one := self.options.columns.get("id")):
            return [grid.required(one, "columns.id") if label is None else label]
        if named:
            return [grid.required(heading, "columns.id") for heading in named]
        if (unique := grid.find(UNIQUE_NAME)) is not None:
            return [unique]
        label = grid.find(*LABELS) if label is None else label
        if label is not None and by_storey and (storey := self.column("", STOREY)) is not None:
            pairs = pd.DataFrame({"storey": grid.text(storey), "label": grid.text(label)})
            if pairs[(pairs != "").all(axis=1)].drop_duplicates()["label"].duplicated().any():
                return [storey, label]
        return [] if label is None else [label]

    def ids(self, columns: list[int]) -> Texts:
        """Each row's member."""
        self.used |= set(columns)
        self.sample.uses.update({self.grid.header[at]: Use("id") for at in columns})
        named = self.continued if self.results else partial(self.grid.names, ids=True)
        ids, *more = map(named, columns)
        for part in more:
            ids = ids + "/" + part
        return ids

    def wanted(self, ids: Texts, fallback: bool = False) -> Bools:
        """The rows that ``where`` keeps and that are of the study's kind of member.

        With ``fallback``, other kinds are warned of, and kept if the table has nothing else.
        """
        grid, keep = self.grid, np.ones(len(self.grid), dtype=bool)
        for heading, patterns in self.options.where.items():
            at = grid.required(heading, "where")
            self.use(at, "filter")
            text = self.continued(at, ids) if self.results else grid.names(at)
            for pattern in patterns:
                if not any(matches(value, [pattern]) for value in pd.unique(text)):
                    found = listed(pd.unique(text).tolist())
                    message = f"has no {pattern!r} for `demand.where`; its values are {found}"
                    raise grid.error(grid.header[at], message)
            keep &= mapped(text, partial(matches, patterns=patterns), bool)
        if not keep.any():
            raise grid.error("", "has no row that meets all of `demand.where`; widen that")
        if not keep.all():
            self.notes.append(f"`where` leaves out {(~keep).sum():,} of {len(grid):,} rows.")
        return keep & self._of_kind(ids, keep, fallback)

    def _of_kind(self, ids: Texts, among: Bools, fallback: bool) -> Bools:
        grid, kind = self.grid, self.options.kind
        if (at := self.column("", MEMBER_TYPE)) is None:
            return among
        text = grid.text(at)
        other: Bools = among & mapped(
            text, lambda name: is_other_kind(name, self.options.upright), bool
        )
        if not other.any():
            return among
        kinds, heading = listed(pd.unique(text[other]).tolist()), grid.header[at]
        if (other == among).all():
            message = f"is {kinds} throughout, but `member.kind` is {kind}; set that"
            if not fallback:
                raise grid.error(heading, message)
            accept = f"{message}, or add `demand.ignore: [{in_study(heading)}]`"
            self.warnings.append(Problem(grid.path, grid.line, heading, accept))
            return among
        left = pd.unique(ids[other]).tolist()
        self.notes.append(f"Left out, since {heading!r} is {kinds}: {listed(left)}.")
        if fallback:
            message = f"is {kinds} for {listed(left, 5)}, so these are left out of the {kind}s"
            self.warnings.append(
                Problem(grid.path, int(grid.lines[other][0]), heading, message).unused()
            )
            first = ~pd.Series(ids).duplicated().to_numpy() | (not self.results)
            self.elements.warned[message] = grid.lines[other & first].tolist()
        return ~other

    def places(self, ids: Texts, node: int) -> Floats:
        """Each row's node or part, numbered in the order in which its member lists them."""
        text = self.grid.names(node)
        frame = pd.DataFrame({"id": ids, "node": text, "row": np.arange(text.size)})
        first = frame.groupby(["id", "node"], sort=False)["row"].transform("min")
        ends = mapped(text, lambda part: {"I[": -1, "J[": 1}.get(part[:2].upper(), 0), int)
        order = (first + ends * text.size).groupby(frame["id"], sort=False)
        return np.asarray(order.rank(method="dense") - 1, dtype=float)

    def cases(self, case: Texts, heading: str, position: Floats, own: str = "(?!)") -> CaseRows:
        """The rows' cases. ``own`` matches the program's names for unfactored ones."""
        grid, blank = self.grid, np.full(case.size, "", dtype=object)
        step_type, number, typed = (
            blank if (at := self.column("", pattern)) is None else grid.text(at)
            for pattern in ("step ?type|env|extr(eme)?", "step ?num(ber)?|step|stage", "case ?type")
        )
        enveloped = mapped(step_type, lambda s: bool(re.match("max|min|[+-]ve", plain(s))), bool)
        enveloped |= mapped(case, lambda name: bool(re.search(_ENVELOPE, plain(name))), bool)
        case = mapped(case, lambda name: re.sub(r"(?i) ?\((max|min)\)$", "", name))
        nature = mapped(case, lambda name: _nature_by_name(plain(name), own), int)
        nature = np.where(typed == "", nature, mapped(typed, _nature_by_type, int))
        if heading:
            first = np.flatnonzero(~pd.Series(case).duplicated())
            self.sample.cases.update(zip(case[first].tolist(), nature[first].tolist(), strict=True))
        return CaseRows(case, nature, number, enveloped, position, heading=heading)


def is_other_kind(name: str, upright: bool) -> bool:
    """Whether this word names members that a study of columns, or one of beams, does not take."""
    return bool(re.fullmatch(f"{_LYING if upright else _UPRIGHT}|{_NEITHER}", plain(name)))


def matches(value: str, patterns: Sequence[str]) -> bool:
    """In any letter case. ``*`` and ``?`` are wild; brackets are not."""
    return any(fnmatchcase(value.casefold(), p.casefold().replace("[", "[[]")) for p in patterns)


def _nature_by_type(case_type: str) -> int:
    name = plain(case_type)
    if re.search("mod(al|e)|ritz|buckl", name) and "hist" not in name:
        return MODE
    if re.search(_COMBINATION, name):
        return DESIGN
    if "spec" in name:
        return SPECTRUM
    return UNFACTORED if re.search(f"stat|hist|moving|pattern|{_SINGLE_CASE}", name) else UNKNOWN


def _nature_by_name(name: str, own: str) -> int:
    if re.fullmatch(r"(\d+:? )?(mod(al|e)|eigen|ritz)\b.*", name):
        return MODE
    if re.fullmatch(f"{own}|{_SINGLE_CASE}", name):
        return SPECTRUM if name.endswith("(rs)") else UNFACTORED
    return DESIGN if re.search(_COMBINATION, name) else UNKNOWN
