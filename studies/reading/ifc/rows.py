"""A model's pieces as a schedule's rows, with all that was left out or is in doubt."""

import re
from collections import Counter

from costdata.numbers import QuantityError, as_text
from costdata.units import read
from studies.reading.cells.grid import listed
from studies.reading.cells.table import Cell, RawTable
from studies.reading.errors import InputError, Problem, suggest
from studies.reading.ifc.elements import elements_of
from studies.reading.ifc.model import CLASSES
from studies.reading.ifc.pieces import (
    CONCRETE,
    DOUBLE,
    NOT_CONCRETE,
    PART,
    TOO_SMALL,
    Model,
    Piece,
    family_of,
    length_and_width,
)
from studies.reading.ifc.selection import FILTERED, SHAPE, Selection, cell_for, classes_in, select
from studies.reading.ifc.step_file import error_in
from studies.reading.options import ScheduleOptions
from studies.reading.schedules.features import feature_of
from studies.reading.schedules.headings import find_headings, is_named, plain
from studies.reading.schedules.layout import Layout

_LENGTH, _WIDTH = "Length", "Sawn to"
_DUTIES = ("an opening", "a cantilever", "a fire rating", "an exposure")
_QUANTITY = re.compile(r"(Qto_\w+)?BaseQuantities\.Length")
_AGREE = 0.01  # of the body's length
_BEARINGS = 0.15  # of it, by which a stated span may be shorter


def layout_of(model: Model, options: ScheduleOptions) -> Layout:
    """The layout, as if it had been found in a sheet."""
    path, found = model.path, select(model, options)
    name = " and ".join(found.classes)
    if not found.pieces:
        counts = ((len(model.elements([each])), kind) for kind, each in CLASSES.items())
        has = ", ".join(f"{count:,} {kind}s" for count, kind in counts if count) or classes_in(
            model
        )
        advice = f"it has {has}; set `member.kind` or `demand.classes`"
        raise error_in(path, f"has no {name}; {advice if has else 'export the structural model'}")
    header = _header(model, [piece.row for piece in found.pieces], options)
    table = RawTable(path, tuple, f"{model.file.schema}, {len(found.pieces):,} {name}")
    sawn = "width" in options.wanted and "width" not in options.columns
    sawn = sawn and not is_named(_WIDTH, options.ignore)
    header_row = [*header, SHAPE, "Element", _LENGTH, *[_WIDTH] * sawn]
    layout = Layout(path, table, 0, list(header_row), {}, ignore=options.ignore)
    names = Counter(piece.row["Name"] for piece in found.pieces if piece.left_out in ("", FILTERED))
    sources: Counter[str] = Counter()
    doubts: dict[str, list[str]] = {}
    where = {plain(heading): wanted for heading, wanted in options.where.items()}
    labels = []
    for piece in found.pieces:
        row, length = piece.row, "1 m"
        label = str(row["Name"] if row["Name"] and names[row["Name"]] == 1 else row["GlobalId"])
        labels.append(str(row["Name"] or label) if piece.left_out else label)
        if not piece.left_out:
            length, source = _length(model, piece, label, options, doubts)
            sources[source] += 1
        elif piece.left_out != FILTERED:  # those are filtered out with any other schedule's rows
            continue
        cells = [
            cell_for(row, h, where[plain(h)]) if where and plain(h) in where else row.get(h, "")
            for h in header
        ]
        layout.members.append((0, [*cells, "", label, length, *[_width(piece, options)] * sawn]))
    _report(model, found, layout, options)
    layout.elements = elements_of(model, found, labels, options)
    for doubt, which in doubts.items():
        message = doubt.format(count=f"{len(which):,}", which=listed(which, 5))
        layout.warnings.append(Problem(path, None, "", message))
    if not found.taken and (layout.warnings or not layout.members):
        message = f"has no {options.kind} of concrete among its {classes_in(model)}"
        raise InputError(Problem(path, None, "", message), *layout.warnings)
    layout.notes += [f"{n:,} lengths are from {source}." for source, n in sources.items()]
    mapping = {"id": "Element", **options.columns, "span": _LENGTH}
    mapping |= {"width": _WIDTH} if sawn else {}
    wanted = [key for key in options.wanted if key in mapping]
    if "span" in options.given:
        wanted.remove("span")
    found_headings = find_headings(layout.header, wanted, mapping)
    layout.headings = {key: tie[0] for key, tie in found_headings.items()}
    layout.quiet = True
    return layout


def _width(piece: Piece, options: ScheduleOptions) -> str:
    """That of a plank which is narrower than the member; else empty."""
    width = length_and_width(piece.box, options.kind, options.widest)[1] if piece.box else 0.0
    return f"{width:.3f} m" if 0 < width < 0.98 * (options.widest or 0.0) else ""


def _length(
    model: Model, piece: Piece, label: str, options: ScheduleOptions, doubts: dict[str, list[str]]
) -> tuple[str, str]:
    """Its length and where that is from. The body is compared with whatever else gives one."""
    body = 0.0
    if piece.box:
        body, width = length_and_width(piece.box, options.kind, options.widest)
        if body < width:
            doubt = (
                "has {count} slabs that are taken to span their shorter side, since the other is "
            )
            doubt += "the member's width: {which}"
            doubts.setdefault(doubt, []).append(f"{label}: {body:.4g} m")
        if options.kind == "slab" and width > 1.05 * (options.widest or width):
            doubt = "has {count} slabs wider than the member, which are designed as it is: {which}"
            doubts.setdefault(doubt, []).append(f"{label}: {width:.3g} m")
    named = plain(options.columns.get("span", ""))
    stated = [h for h, cell in piece.row.items() if named and cell != "" and plain(h) == named]
    counted = [h for h, c in piece.row.items() if _QUANTITY.fullmatch(h) and c not in ("", "0.0 m")]
    for heading in (stated or counted)[:1]:
        cell = piece.row[heading]
        unit = options.units.get("span", "") if stated and isinstance(cell, float) else ""
        text = f"{as_text(cell)} {unit}".strip()
        source = f"the {'property' if stated else 'quantity'} {heading!r}"
        try:
            length = read(text, "span", mark=".").value
        except QuantityError:  # it is refused with any other schedule's cells
            return text, source
        shorter = _BEARINGS if stated else _AGREE
        if not piece.box or -shorter * body <= length - body <= _AGREE * body:
            return text, source
        if stated and length < piece.box.section[1]:
            message = (
                f"is {text} long by {source}, less than its depth, and its body is {body:.3f} m"
            )
            raise error_in(model.path, f"{message}; which is right?", f"element {label}")
        doubt = f"gives {{count}} pieces one length in {source} and another as a body, and the "
        doubt += "property is taken: {which}" if stated else "body's is taken: {which}"
        doubts.setdefault(doubt, []).append(f"{label}: {length:.4g} m, body {body:.4g} m")
        if stated:
            return text, source
    if not body and "span" not in options.given:
        message = "has no length as a property, a quantity or geometry; give it one, or "
        raise error_in(model.path, f"{message}leave it out with `demand.where`", f"element {label}")
    return f"{as_text(round(body, 6))} m", "the geometry"


def _report(model: Model, found: Selection, layout: Layout, options: ScheduleOptions) -> None:
    """Warn of what is left out, and of what is taken on trust."""
    left: dict[str, list[Piece]] = {}
    for piece in found.pieces:
        if piece.left_out not in ("", FILTERED):
            left.setdefault(piece.left_out, []).append(piece)
    warned, name = list[str](), " and ".join(found.classes)
    for why, pieces in left.items():
        names = Counter(family_of(p.element) or p.element.GlobalId for p in pieces)
        said = [text + f" ({count:,})" * (count > 1) for text, count in names.most_common()]
        layout.notes.append(f"Left out, {why}: {listed(said, 40)}.")
        message = f"leaves out {len(pieces):,} {name}, {why}: {listed(said, 8)}"
        if why not in (NOT_CONCRETE, PART, DOUBLE, TOO_SMALL):
            longest = max((piece.box.length for piece in pieces if piece.box), default=0)
            message += f", up to {longest:.3g} m long" * bool(longest)
            message += f"; `demand.ignore: [{SHAPE}]` takes all that `where` keeps"
        found.warned[message] = [piece.element.id() for piece in pieces]
        warned += [message] * (why != PART or not found.taken)
    warned += [doubt for doubt in found.doubts if doubt in found.warned]
    doubts = [doubt for doubt in found.doubts if doubt not in found.warned]
    if is_named(SHAPE, options.ignore):
        layout.notes.append("Elements are taken by their class, whatever their shape.")
    materials = Counter(str(piece.row["Material"]) for piece in found.taken)
    if (unnamed := materials.pop("", 0)) and model.file.by_type("IfcMaterial"):
        doubts.append(f"names no material for {unnamed:,} pieces, which are taken as concrete")
    elif unnamed:
        layout.notes.append("The model names no materials, so its pieces are taken as concrete.")
    if unknown := [material for material in materials if not CONCRETE.search(material)]:
        layout.notes.append(f"Taken as concrete, though not named so: {listed(unknown)}.")
        doubts.append(
            f"takes {listed(unknown, 5)} as concrete; choose with `demand.where: {{Material: …}}`"
        )
    if actions := len(model.file.by_type("IfcStructuralActivity")):
        warned.append(
            f"has an analysis model with {actions:,} loads or reactions, which are not used; "
            "include them in the study's loads"
        )
    layout.warnings += [Problem(model.path, None, "", message).unused() for message in warned]
    layout.warnings += [Problem(model.path, None, "", message) for message in doubts]


def _header(model: Model, rows: list[dict[str, Cell]], options: ScheduleOptions) -> list[str]:
    """The GlobalId, the columns that the study names, and every property of a force or a duty."""
    names = dict.fromkeys(name for row in rows for name in row)
    known = {plain(name): name for name in names}
    asked = {f"columns.{key}": heading for key, heading in options.columns.items()}
    named = [*asked.items(), *(("where", h) for h in options.where)]
    named += [("columns.id", heading) for heading in options.id_columns]
    for key, heading in named:
        if plain(heading) not in known:
            hint = suggest(heading, list(known.values()))
            raise error_in(model.path, f"has no property {heading!r}; {hint}", f"demand.{key}")
    own = [known[plain(heading)] for key, heading in named if key != "columns.span"]
    duties = (name for name in names if feature_of(name.rpartition(".")[2]) in _DUTIES)
    forces = model.reader.forces & names.keys()
    return list(dict.fromkeys(["GlobalId", *own, *sorted(forces), *sorted(duties)]))
