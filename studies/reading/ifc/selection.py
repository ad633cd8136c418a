"""The pieces of one kind in a model, and a count of all that the model holds."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from studies.reading.cells.grid import listed
from studies.reading.cells.table import Cell
from studies.reading.force_tables.row_labels import matches
from studies.reading.ifc.model import CLASSES
from studies.reading.ifc.pieces import (
    CONCRETE,
    DOUBLE,
    Model,
    Piece,
    family_of,
    in_one_place,
    named_as,
    why_not,
)
from studies.reading.ifc.properties import SEVERAL, material_of
from studies.reading.options import ScheduleOptions
from studies.reading.schedules.headings import is_named, plain

SHAPE = "Shape"
"""The column that ``demand.ignore`` names to take elements by their class alone."""

FILTERED = "not kept by `where`"
# Tekla writes as IfcBeam whatever was drawn with its beam tool.
_ALSO_IN = {"slab": ["IfcBeam"], "column": ["IfcBeam"], "pile": ["IfcBeam", "IfcColumn"]}
_OTHERS = ("IfcMember", "IfcPlate", "IfcBuildingElementProxy", "IfcWall", "IfcFooting")
_SAMPLES = 200
_WIDEST_PLANK = 4.0  # m


@dataclass
class Selection:
    """Every element of the classes that were searched, as a piece that is taken or left out."""

    classes: list[str]
    pieces: list[Piece]
    doubts: list[str] = field(default_factory=list)
    warned: dict[str, Sequence[int]] = field(default_factory=dict)  # as ``Elements.warned``

    @property
    def taken(self) -> list[Piece]:
        """The members."""
        return [piece for piece in self.pieces if not piece.left_out]


def select(model: Model, options: ScheduleOptions) -> Selection:
    """From the study's classes; or the kind's usual one, or else by their shape from others."""
    kind = options.kind
    classes = list(options.classes or [CLASSES.get(kind, "IfcBeam")])
    found = Selection(classes, [_judged(model, e, options) for e in model.elements(classes)])
    others = model.elements(() if options.classes else _ALSO_IN.get(kind, ()))
    others = [element for element in others if model.may_be_concrete(element)]
    if found.taken:  # one body of each family is enough to tell
        others = list({(family_of(e), e.ObjectType): e for e in others}.values())[:_SAMPLES]
    any_width = replace(options, ignore=(), widest=None)
    others = [e for e in others if _is_plainly(_judged(model, e, any_width), kind)]
    if strays := [_judged(model, element, options) for element in others]:
        more = sorted({piece.element.is_a().removesuffix("StandardCase") for piece in strays})
        names = listed(list(dict.fromkeys(family_of(piece.element) for piece in strays)), 5)
        what = f"{' and '.join(more)} that are shaped like {kind}s, such as {names}"
        if found.taken:
            both = ", ".join([*classes, *more])
            found.doubts.append(f"also has {what}; to take them, add `demand.classes: [{both}]`")
            found.warned[found.doubts[-1]] = [piece.element.id() for piece in strays]
        else:
            found = Selection([*classes * bool(found.pieces), *more], [*found.pieces, *strays])
            found.doubts.append(
                f"has no {kind}s as {classes[0]}, so it looks among {what}; if that is "
                f"right, add `demand.classes: [{', '.join(more)}]`"
            )
    _strips(found, kind)
    _doubles(model, found)
    return found


def _judged(model: Model, element: Any, options: ScheduleOptions) -> Piece:
    row = model.row(element)
    if not all(
        matches(cell_for(row, heading, wanted), wanted) for heading, wanted in options.where.items()
    ):
        return Piece(element, row, left_out=FILTERED)
    compared = not is_named(SHAPE, options.ignore)
    piece = model.piece(element, by_name=compared)
    if compared and not piece.left_out:
        piece.left_out = why_not(piece, options.kind, options.widest)
    return piece


def cell_for(row: Mapping[str, Cell], heading: str, patterns: Sequence[str]) -> str:
    """The text that ``where`` compares. Of a property's several values, one match is enough."""
    cell = row.get(heading)
    if cell is None:
        cell = next((cell for name, cell in row.items() if plain(name) == plain(heading)), "")
    text = f"{cell:.15g}" if isinstance(cell, float) else cell
    return next((one for one in text.split(SEVERAL) if matches(one, patterns)), text)


def _is_plainly(piece: Piece, kind: str) -> bool:
    """Against its class, a shape counts only if it can be nothing else. A pile needs its name."""
    if piece.left_out or not piece.box:
        return False
    return named_as(piece.row) == kind or piece.box.shapes() == (kind,)


def _strips(found: Selection, kind: str) -> None:
    """A slab too narrow to be a plank is one all the same if it has the planks' name."""
    planks = {family_of(piece.element) for piece in found.taken} if kind == "slab" else set()
    narrow = (p for p in found.pieces if p.left_out == "shaped like beams")
    strips = [p for p in narrow if p.element.is_a("IfcSlab") and family_of(p.element) in planks]
    for piece in strips:
        piece.left_out = ""
    if strips:
        found.doubts.append(
            f"takes {len(strips):,} narrow strips as planks, whose name they have, though they may "
            f"be cast in place: {listed([piece.element.GlobalId for piece in strips], 5)}"
        )


def _doubles(model: Model, found: Selection) -> None:
    """Of two in one place, one is left out if they have the same name and forces."""
    unlike = []
    placed = [piece for piece in found.taken if piece.element.id() not in model.bodies.unplaced]
    for kept, double in in_one_place(placed):
        same = all(kept.row.get(name) == double.row.get(name) for name in model.reader.forces)
        if same and family_of(kept.element) == family_of(double.element):
            double.left_out = DOUBLE
        else:
            unlike.append(
                " and ".join(str(p.row["Name"] or p.row["GlobalId"]) for p in (kept, double))
            )
    if unlike:
        found.doubts.append(
            f"has pieces in one place, which all count: {listed(unlike, 5)}; leave out any double "
            "with `demand.where`"
        )


@dataclass(frozen=True)
class Contents:
    """``kinds`` has the pieces of each kind that the model has, the likeliest to study first."""

    kinds: dict[str, Selection]
    plank_width: float | None  # m, the commonest
    lines: list[str]  # for the user


def contents(model: Model, widths: Mapping[str, float]) -> Contents:
    """The model's kinds, classes and materials, with counts. ``widths`` are the members' own."""

    def pieces(kind: str, widest: float | None) -> Selection:
        return select(model, ScheduleOptions((), kind, widest))

    planks = [piece.box.section[0] for piece in pieces("slab", None).taken if piece.box]
    usual = Counter(round(w, 3) for w in planks if w <= _WIDEST_PLANK).most_common(1)
    widths = {**widths, "slab": usual[0][0]} if usual else widths
    found = {kind: pieces(kind, widths.get(kind)) for kind in CLASSES}

    def rank(kind: str) -> tuple[int, int]:
        materials = [str(piece.row["Material"]) for piece in found[kind].taken]
        return -sum(bool(CONCRETE.search(name)) for name in materials), -len(materials)

    kinds = {kind: found[kind] for kind in sorted(found, key=rank) if found[kind].taken}
    members = model.elements(CLASSES.values())
    materials = Counter(material_of(element) or "none named" for element in members)
    counts = {
        "Pieces": ", ".join(f"{len(one.taken):,} {kind}s" for kind, one in kinds.items()),
        "Classes": classes_in(model),
        "Materials": "; ".join(f"{n:,} {name[:40]}" for name, n in materials.most_common(8))
        + f"; and {len(materials) - 8} more" * (len(materials) > 8),
    }
    lines = [f"{title}: {text or 'none'}." for title, text in counts.items()]
    return Contents(kinds, usual[0][0] if usual else None, lines)


def classes_in(model: Model) -> str:
    """How many elements it has of each class that may hold members."""
    counts = ((len(model.file.by_type(name)), name) for name in (*CLASSES.values(), *_OTHERS))
    return ", ".join(f"{count:,} {name}" for count, name in counts if count)
