"""The columns of a schedule, and their usual names in English, Russian and Chinese."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from costdata.numbers import QuantityError, tidy
from costdata.spelling import unit_factor
from costdata.units import factor
from studies.reading.cells.table import Cell

LOADS = ("line_load", "area_load")


@dataclass(frozen=True)
class Field:
    """What a column holds. Where two columns fit, names after a ``|`` give way to earlier ones."""

    kinds: tuple[str, ...]
    names: str


FIELDS = {
    "id": Field(
        (),
        "unique name, uniquename "
        "| id, mark, piece mark, label, марка, маркировка, обозначение, 编号, 构件编号, 梁号, "
        "代号 | member, member id, name, tag, ref, reference, type mark, поз, позиция, "
        "наименование, 名称 | beam, column, pile, element, item, элемент, 构件, 型号 "
        "| no, №, #, 序号",
    ),
    "span": Field(
        ("span",),
        "span, design span, effective span, пролет, расчетный пролет, 跨度, 计算跨度, 跨长"
        "| length, длина, 长度, 梁长, 柱长, 桩长 | cut length, l",
    ),
    "load": Field(
        LOADS,
        "load, line load, area load, imposed load, imposed, live, live load, udl, ll, qk, "
        "нагрузка, временная, временная нагрузка, "
        "полезная нагрузка, 荷载, 载荷, 线荷载, 面荷载, 均布荷载, "
        "活载, 活荷载 | q, p",
    ),
    "dead": Field(
        LOADS,
        "dead, dead load, permanent load, superimposed dead load, dl, sdl, gk, постоянная, "
        "постоянная нагрузка, 恒载, 恒荷载, 永久荷载",
    ),
    "side_load": Field(LOADS, "side load, lateral load, боковая нагрузка, 侧向荷载"),
    "quantity": Field(
        (),
        "quantity, qty, count, pieces, pcs, no off, number of pieces, кол-во, кол, количество, шт, "
        "数量, 件数, 根数",
    ),
    "lot": Field((), "lot, партия, 批次"),
    "piece_length": Field(("span",), "piece length, длина изделия, 构件长度"),
    "max_depth": Field(
        ("size",),
        "max depth, maximum depth, greatest depth, depth limit, depth max, max height, hmax, "
        "h max, max h, макс высота, максимальная высота, 最大高度, 限高",
    ),
    "width": Field(
        ("size",),
        "cut width, width, plank width, slab width, piece width, breite, ширина, 宽度, 宽 "
        "| unit width, member width, nominal width",
    ),
    "spacing": Field(
        ("span",),
        "spacing, beam spacing, tributary width, trib width, load width, шаг, шаг балок, "
        "грузовая ширина, 间距, 梁间距",
    ),
    "sagging": Field(
        ("moment",),
        "sagging, sagging moment, m sag, msag, m+, positive moment, пролетный момент, 正弯矩, "
        "跨中弯矩 | mu max, m max, mmax, med max, moment max, max moment, m3 max",
    ),
    "hogging": Field(
        ("moment",),
        "hogging, hogging moment, m hog, mhog, m-, negative moment, "
        "опорный момент, 负弯矩, 支座弯矩 "
        "| mu min, m min, mmin, med min, moment min, min moment, m3 min",
    ),
    "moment": Field(("moment",), "moment, bending moment, m ed, med, mu, m, момент, 弯矩"),
    "shear": Field(
        ("force",),
        "shear, shear force, v ed, ved, vu, поперечная сила, 剪力 "
        "| v, vu max, v max, vmax, ved max, shear max, max shear, v2 max",
    ),
    "N": Field(
        ("force",), "n, axial, axial load, axial force, n ed, ned, pu, продольная сила, 轴力"
    ),
    "Mx": Field(("moment",), "mx, m x, mux, 弯矩mx"),
    "My": Field(("moment",), "my, m y, muy, 弯矩my"),
    "Mx2": Field(("moment",), "mx2"),
    "My2": Field(("moment",), "my2"),
    "Vx": Field(("force",), "vx, v x, vux, 剪力vx"),
    "Vy": Field(("force",), "vy, v y, vuy, 剪力vy"),
    "torsion": Field(("moment",), "torsion, torque, t ed, ted, tu, mt, крутящий момент, 扭矩 | t"),
}
NUMBERS = ("", "_2", "_3", "_4", "_5", "_6", "_7", "_8", "_9")
"""The endings of the keys of a row's first point or line load, its second, and so on."""
_PLACED_KINDS: dict[str, tuple[str, ...]] = {"point_dead": ("force",), "point_live": ("force",)}
_PLACED_KINDS |= {"line_dead": LOADS, "line_live": LOADS}
_PLACED_KINDS |= dict.fromkeys(("point_at", "line_from", "line_to"), ("span",))
PLACED = {
    key + number: Field(kinds, f"{key}{number}, {key}{number or '_1'}".replace("_", " "))
    for number in NUMBERS
    for key, kinds in _PLACED_KINDS.items()
}
FIELDS |= PLACED
PIECES = re.compile(r"\s*(pcs?|pieces?|no|nos|nr|ea|each|шт|件|根|个|-)\.?$", re.IGNORECASE)
_FRAME_SYMBOL = re.compile(r"\b([Vv][23yz]|M[23yz]|F[xXzZ]|M[YZ]|(Shear|Moment)-[yz])\b")


def has_frame_forces(header: Sequence[Cell]) -> bool:
    """Whether some heading is an analysis program's, such as V2, M3 or Mz."""
    return any(_FRAME_SYMBOL.search(str(cell).replace("_", " ")) for cell in header)


@dataclass(frozen=True)
class Heading:
    """A column that is taken."""

    index: int
    text: str
    unit: str = ""
    rank: int = 0


def plain(text: Cell) -> str:
    """A heading without its case, underscores and full stops."""
    return " ".join(
        re.sub(r"[_.]", " ", tidy(str(text)[:200]).casefold().replace("ё", "е")).split()
    )


@lru_cache(maxsize=4096)
def as_unit(text: str, kinds: tuple[str, ...]) -> str | None:
    """The text as a unit of one of these kinds, where ``kN m`` may stand for ``kN/m``."""
    text = text.strip(" ,:/()[]")
    if not kinds:
        return "" if not text or PIECES.fullmatch(text) else None
    for spelling in (text, text.replace(" ", "/", 1)):
        try:
            factor(spelling, *kinds)
        except QuantityError:
            continue
        return spelling
    return None


@lru_cache(maxsize=4096)
def split_heading(heading: str) -> tuple[str, str]:
    """A heading's name and its unit, as in ``Mz [kNm]``, ``Mz, kNm`` or ``Mu_min_kNm``.

    What stands in brackets at the end is returned even if it is no known unit.
    """
    text = tidy(heading[:200])
    if found := re.fullmatch(r"(.+?)[ ,/_]*[(\[]([^()\[\]]*)[)\]]", text):
        return found[1], found[2].strip()
    for gap in re.finditer(r"[ ,_]+", text):
        unit = text[gap.end() :].replace("_", " ")
        # After a mere space one letter is part of the name, as in "Axial N".
        if re.fullmatch(r"(?i).*moment[ _]m[23]", text):  # an axis, not an area or a volume
            break
        newtons = unit == "N" and re.fullmatch(r"(?i)f[xyz]|shear-[yz]", text[: gap.start()])
        if (
            gap.start()
            and (len(unit) > 1 or unit == "m" or newtons or "," in gap[0])
            and unit != "min"
        ):
            with suppress(QuantityError):
                if unit_factor(unit, "s") is None and not unit.startswith(("min ", "s ", "k ")):
                    return text[: gap.start()], unit
    return text, ""


def in_study(heading: str) -> str:
    """A heading as it is typed in a study's ``[…]`` or ``{…}``."""
    name = split_heading(heading)[0]
    return name if re.fullmatch(r"\w[\w .+/-]*", name) else "'" + name.replace("'", "''") + "'"


def is_named(heading: Cell, names: Iterable[str]) -> bool:
    """Whether the heading is one of these, with its unit or without."""
    return any(plain(n) in (plain(heading), plain(split_heading(str(heading))[0])) for n in names)


def _unit_after(heading: str, start: int, kinds: tuple[str, ...]) -> str | None:
    """The unit in what follows a column's name; ``None`` if that makes it some other column."""
    rest = heading[start:]
    if rest[:1].isalnum() and heading[start - 1] < "\u4e00":
        return None
    # A symbol may stand between name and unit, as in "Span L (m)".
    for text in (rest, re.sub(r"^,? ?[lqpgn]\b", "", rest)):
        if (unit := as_unit(text, kinds)) is not None:
            return unit
    marked = kinds and re.match(r" ?[(\[,]", rest)
    return rest.strip(" ,()[]") if marked else None  # a wrong unit is reported, not passed over


def _match(index: int, cell: Cell, field: Field) -> Heading | None:
    heading = plain(cell)
    for rank, names in enumerate(field.names.split("|")):
        for name in map(str.strip, names.split(",")):
            if heading.startswith(name):
                unit = _unit_after(heading, len(name), field.kinds)
                if unit is not None:
                    return Heading(index, str(cell), _as_typed(unit, cell), rank)
    return None


def _as_typed(unit: str, cell: Cell) -> str:
    found = re.findall(re.escape(unit), tidy(str(cell)).replace("_", "/"), re.IGNORECASE)
    return str(found[-1]) if found else unit


def _mapped(index: int, cell: Cell, name: str, field: Field) -> Heading | None:
    heading, wanted = plain(cell), plain(name)
    if not wanted or not heading.startswith(wanted):
        return None
    if heading != wanted:
        unit = _unit_after(heading, len(wanted), field.kinds)
        return None if unit is None else Heading(index, str(cell), _as_typed(unit, cell))
    ends = (heading[found.end() :] for found in re.finditer(r"[ ,(\[]", heading))
    unit = next(filter(None, (as_unit(end, field.kinds) for end in ends)), "")
    return Heading(index, str(cell), _as_typed(unit, cell))


def _is_force(heading: Heading, field: Field, header: Sequence[Cell]) -> bool:
    """Whether its unit allows that. A bare T may be a thickness or tonnes, but among forces."""
    if heading.unit:
        return as_unit(heading.unit, field.kinds) is not None
    return not heading.rank or has_frame_forces(header)


def find_headings(
    cells: Sequence[Cell],
    wanted: Sequence[str],
    mapping: Mapping[str, str],
    ignore: Sequence[str] = (),
) -> dict[str, list[Heading]]:
    """For each wanted field that this row names, its best columns. More than one is a tie.

    A column in ``ignore`` is taken only through the mapping.
    """
    found: dict[str, list[Heading]] = {}
    free = {index: cell for index, cell in enumerate(cells) if isinstance(cell, str) and cell}
    if not any(plain(cell).startswith(("point", "line")) for cell in free.values()):
        wanted = [key for key in wanted if key not in PLACED or key in mapping]
    for key in sorted(wanted, key=lambda key: key not in mapping):
        field = FIELDS[key]
        if key not in mapping:
            free = {index: cell for index, cell in free.items() if not is_named(cell, ignore)}
            if key == "moment" and "sagging" in found:
                continue
        tried = [
            _mapped(index, cell, mapping[key], field)
            if key in mapping
            else _match(index, cell, field)
            for index, cell in free.items()
        ]
        if key in ("Vx", "Vy", "torsion") and key not in mapping:
            tried = [h for h in tried if h and _is_force(h, field, cells)]
        if fits := [heading for heading in tried if heading]:
            found[key] = [h for h in fits if h.rank == min(f.rank for f in fits)]
            del free[found[key][0].index]
    return found
