"""The connectivity in a workbook of ETABS, SAP2000 or SAF, known by its headings."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np
import pandas as pd

from costdata.numbers import QuantityError
from optim.model import Floats
from studies.reading.cells.grid import Grid, Texts, listed, mapped, name_of
from studies.reading.cells.table import RawTable
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.force_sheets import Sheet, headers
from studies.reading.force_tables.frame import Frame, with_defaults
from studies.reading.force_tables.row_labels import CASE, MEMBER_TYPE, STOREY, UNIQUE_NAME
from studies.reading.options import ScheduleOptions

_ELEMENT = (UNIQUE_NAME, "frame", "member", "name")
_POINT = (UNIQUE_NAME, "joint", "node", "name")
_ENDS = tuple(
    (f"unique ?pt ?{letter}|joint ?{letter}|point ?{number} ?name|{word} node",)
    for letter, number, word in (("i", 1, "begin"), ("j", 2, "end"))
)
_AXES = tuple((f"global ?{k}", f"(coordinate )?{k}|{k}orr") for k in "xyz")
_SECTION = ("anal(ysis)? ?sect(ion)?", "section ?(property|name)", "cross section")
_ANGLE = "(axis )?angle"
_CORNER = r"unique ?pt ?\d+|joint ?\d+"
_YES = ("yes", "true", "1", "free")


class _Table:
    """A sheet whose rows are read when they are first needed."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet, self.has = sheet, sheet.has
        self.title = f"{sheet.name} {sheet.table.head[0][1][:1]}".lower()

    @cached_property
    def grid(self) -> Grid:
        return self.sheet.grid(self.sheet.table.path)

    def text(self, *patterns: str) -> Texts:
        at = self.grid.find(*patterns)
        return np.full(len(self.grid), "", dtype=object) if at is None else self.grid.text(at)

    def numbers(self, *patterns: str) -> Floats:
        """A column as it is written, without its unit; NaN where it holds no number."""
        text = pd.Series(self.text(*patterns), dtype=str).str.replace(",", ".")
        return np.asarray(pd.to_numeric(text, errors="coerce"), dtype=float)

    def metres(self, *patterns: str) -> Floats | None:
        """A column of lengths; None if it has no unit."""
        at = self.grid.find(*patterns) or 0
        if self.sheet.units[at]:
            with suppress(QuantityError, InputError):
                return self.grid.numbers(at, "span", self.sheet.units[at], None)
        return None

    def by(self, keys: Sequence[str], values: Texts | Floats) -> "pd.Series[str]":
        own = pd.Series(values, index=self.text(*keys))
        return own[~own.index.duplicated()]


def read_frame(tables: Sequence[RawTable]) -> Frame | None:
    """What the file says of how its elements meet and are turned; None if it says nothing."""
    found = [_Table(sheet) for table in tables if table.sheet for sheet in _header(table)]
    listing = [t for t in found if t.has(*_ELEMENT) and _lists_elements(t)]
    assigning = [t for t in found if t.has(*_ELEMENT) and _assigns(t) and t not in listing]
    if not listing and not any(t.has(_ANGLE) for t in assigning):
        return None
    points, in_metres = _points(found)
    parts = [_elements(t, points, in_metres) for t in listing]
    parts = parts or [pd.DataFrame(index=t.text(*_ELEMENT)) for t in assigning]
    elements = with_defaults(pd.concat(parts))
    for table in (*listing, *assigning):
        for name, values in _assigned(table):
            own = table.by(_ELEMENT, values).reindex(elements.index)
            elements[name] = own.where(own.notna() & (own != ""), elements[name])
    elements = with_defaults(_with_links(elements, found))
    names = [table.sheet.name for table in listing]
    return Frame(elements, points, _supports(found), [*_panels(found)], names)


def listed_members(tables: Sequence[RawTable]) -> pd.DataFrame:
    """The elements of ETABS's summary of frames, which does not say how they meet."""
    found = (_Table(sheet) for table in tables if table.sheet for sheet in _header(table))
    for table in found:
        if table.has(UNIQUE_NAME) and re.search("frame assign.*summary", table.title):
            labels = table.text(STOREY) + "/" + table.text("label")
            return with_defaults(pd.DataFrame({"label": labels}, table.text(UNIQUE_NAME)))
    return with_defaults(pd.DataFrame())


def _header(table: RawTable) -> list[Sheet]:
    """A model's table has one header, among its first two rows, and no load cases."""
    return [sheet for sheet in headers(table)[:1] if not sheet.has(CASE, "load ?pat(tern)?")]


def _lists_elements(table: _Table) -> bool:
    ends = all(table.has(*end) for end in _ENDS) or (table.has("nodes") and table.has(*_SECTION))
    return bool(ends) and not re.search("null|link|rib|tendon|cable|edge", table.title)


def _assigns(table: _Table) -> bool:
    of_frames = "frame" in table.title and not re.search("design|defin", table.title)
    return of_frames and bool(table.has(*_SECTION, _ANGLE, "m3 ?i", MEMBER_TYPE))


def _points(tables: list[_Table]) -> tuple[pd.DataFrame, bool]:
    """The nodes' coordinates, and whether those are in metres."""
    for table in tables:
        if table.has(*_POINT) and all(table.has(*axis) for axis in _AXES):
            if not re.search("point ?(object|conn|coord)|joint ?coord", table.title):
                continue
            metres = [table.metres(*axis) for axis in _AXES]
            known = all(own is not None for own in metres)
            axes = metres if known else [table.numbers(*axis) for axis in _AXES]
            points = pd.DataFrame(dict(zip("xyz", axes, strict=True)), table.text(*_POINT))
            return points[~points.index.duplicated()], known
    return Frame(pd.DataFrame()).points, False


def _elements(table: _Table, points: pd.DataFrame, in_metres: bool) -> pd.DataFrame:
    named = [_names(cell) for cell in table.text("nodes")]
    ends = zip(*(table.text(*end) for end in _ENDS), strict=True)
    nodes = [own or list(pair) for own, pair in zip(named, ends, strict=True)]
    own = pd.DataFrame({"i": [n[0] for n in nodes], "j": [n[-1] for n in nodes]})
    places = points.reindex([node for each in nodes for node in each]).to_numpy(dtype=float)
    lines = np.split(places, np.cumsum([len(each) for each in nodes])[:-1]) if nodes else []
    length = np.array([np.linalg.norm(np.diff(line, axis=0), axis=1).sum() for line in lines])
    chord = np.array([np.linalg.norm(line[-1] - line[0]) for line in lines])
    curved = mapped(table.text("segments", "iscurved"), _is_curved, bool)
    own["straight"] = ~curved & ~(length > chord * 1.0005)
    own["length"] = np.where(curved | (not in_metres), np.nan, length)
    own["kind"] = next(iter(re.findall("beam|column|brace", table.title)), "")
    label = table.text("(beam|column|brace) ?bay|label")
    own["label"] = table.text(STOREY) + "/" + label if table.has(STOREY) else label
    if table.has("lcs"):
        own["angle"] = _saf_angles(table, lines)
    return own.set_axis(pd.Index(table.text(*_ELEMENT)))


def _is_curved(text: str) -> bool:
    return bool(re.search("arc|bezier|spline|yes", text.lower()))


def _names(cell: str) -> list[str]:
    return [name.strip() for name in cell.split(";") if name.strip()]


def _saf_angles(table: _Table, lines: list[Floats]) -> Floats:
    """The turn of the local z axis from straight up, by SAF's right-handed axes."""
    start, end = (np.array([line[k] for line in lines]).reshape(-1, 3) for k in (0, -1))
    kind = pd.Series(table.text("lcs"), dtype=str).str.lower()
    given = np.column_stack([table.numbers(f"coordinate {axis}") for axis in "xyz"])
    given -= start * kind.str.contains("point").to_numpy()[:, None]
    x = end - start
    z = np.where(kind.str.startswith("y").to_numpy()[:, None], np.cross(x, given), given)
    level = np.cross([0.0, 0.0, 1.0], x)
    up = np.cross(x, level)
    sine, cosine = -(z * level).sum(axis=1) * np.linalg.norm(x, axis=1), (z * up).sum(axis=1)
    turn = np.degrees(np.arctan2(sine, cosine))
    return np.asarray(np.nan_to_num(turn) + np.nan_to_num(table.numbers("lcs rotation")))


def _assigned(table: _Table) -> Iterator[tuple[str, Texts | Floats]]:
    """The ``COLUMNS`` that a table of elements gives."""
    texts = {"section": _SECTION, "kind": (MEMBER_TYPE,), "material": ("shape|section ?type",)}
    for name, patterns in texts.items():
        if table.has(*patterns):
            yield name, table.text(*patterns)
    if table.has(_ANGLE):
        yield "angle", table.numbers(_ANGLE)
    for end in "ij":
        if table.has(f"m3 ?{end}"):
            yield f"hinge_{end}", mapped(table.text(f"m3 ?{end}"), lambda t: t.lower() in _YES)


def _with_links(elements: pd.DataFrame, tables: list[_Table]) -> pd.DataFrame:
    """With SAF's hinges, and its or SAP2000's materials, which have tables of their own."""
    named = {table.sheet.name.lower(): table for table in tables}
    if hinges := named.get("relconnectsstructuralmember"):
        free = mapped(hinges.text("fiy"), lambda text: text.lower() != "rigid", bool)
        for end, other in (("i", "end"), ("j", "begin")):
            here = free & (mapped(hinges.text("position"), str.lower) != other)
            elements[f"hinge_{end}"] = elements.index.isin(hinges.text("member")[here])
    sections = named.get("structuralcrosssection") or named.get("frame props 01 - general")
    materials = named.get("structuralmaterial") or named.get("matprop 01 - general")
    if sections and materials:
        made_of = sections.by(["name|sectionname"], sections.text("material"))
        kinds = materials.by(["name", "material"], materials.text("type"))
        elements["material"] = elements["section"].map(made_of).map(kinds)
    return elements


def _supports(tables: list[_Table]) -> frozenset[str]:
    """The nodes that are held vertically, rigidly or on a spring."""
    nodes: set[str] = set()
    for table in tables:
        if re.search("restraint|support|(joint|point).*spring", table.title):
            held = mapped(table.text("uz|u3"), lambda t: t.lower() not in ("no", "free", "0"), bool)
            nodes.update(table.text(*_POINT[:3])[held])
    return frozenset(nodes - {""})


def _panels(tables: list[_Table]) -> Iterator[list[str]]:
    for table in tables:
        if table.has("nodes") and table.title.startswith("structuralsurfacemember "):
            yield from (nodes for cell in table.text("nodes") if len(nodes := _names(cell)) > 2)
        elif table.has(_CORNER) and re.search("wall|floor|area", table.title):
            names = enumerate(map(name_of, table.grid.header))
            corners = [table.grid.text(at) for at, name in names if re.fullmatch(_CORNER, name)]
            rows = ([*filter(None, row)] for row in zip(*corners, strict=True))
            yield from (row for row in rows if len(row) > 2)


def members_of_model(
    tables: list[RawTable], frame: Frame | None, options: ScheduleOptions
) -> tuple[list[RawTable], ScheduleOptions]:
    """Of a model's tables that hold no results, those that may be read as a schedule; and how."""
    others = "beam|brace" if options.upright else "column|brace"
    designed = "conc(rete)? (bm|beam) " if options.upright else "conc(rete)? col(umn)? "
    if all(re.match(designed, (t.sheet or "").lower()) for t in tables):
        message = (
            f"is a design table of another kind of member than {options.kind}s; set `member.kind`"
        )
        raise InputError(Problem(tables[0].path, None, "", message))
    listing = [t for t in tables if frame and t.sheet in frame.sheets]
    exported = [t for t in tables if t.head and str(t.head[0][1][0]).startswith("TABLE:")]
    own = [t for t in listing if not re.search(others, (t.sheet or "").lower())]
    if own and (len(exported) == len(tables) or own[0].sheet == "StructuralCurveMember"):
        heading = headers(own[0])[0].has(*_ELEMENT) or ""
        return own, replace(options, columns={"id": heading, **options.columns})
    lengths = (sheet.has("length|span") for table in tables for sheet in headers(table))
    if len(exported) == len(tables) and not (options.given or options.columns or any(lengths)):
        names = listed([t.sheet for t in tables], 6)
        message = f"has no forces of members, but only {names}; export the Element Forces too"
        raise InputError(Problem(tables[0].path, None, "", message))
    return tables, options
