"""``antonov init --from``: a study for the user's own file, with its open questions marked."""

import json
import os
import re
from contextlib import suppress
from pathlib import Path

from studies.examples import write_new
from studies.examples.readings import WIDTHS, Reading, apart, is_read, readings
from studies.reading.cells.table import read_tables
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.ifc.model import IFC_SUFFIXES
from studies.reading.validation import OPEN
from studies.schema.kinds import KINDS
from studies.schema.parts import WHOLE

PARTS = {"slab": "floors", "beam": "beams", "column": "columns", "pile": "piles"}
_US_WIDTHS = {WIDTHS["beam"]: "[10 in, 12 in, 16 in]", WIDTHS["slab"]: "4 ft"}
_MATERIALS = {
    "si": ("en1992", "C30/37", "120 EUR/m3", "B500B", "1.2 EUR/kg"),
    "us": ("aci318", "5000 psi", "160 USD/yd3", "Grade 60", "0.8 USD/lb"),
}


def write_study_for(file: Path, kind: str | None, folder: Path) -> list[str]:
    """Write the study beside no other of its name; return what to tell the user."""
    if kind is not None and kind not in (*KINDS, WHOLE):
        raise InputError(Problem("--kind", None, "", f"is one of {', '.join(KINDS)}, or {WHOLE}"))
    best, *rest = tried = readings(file, kind)
    if best.error and "source" not in best.asked:
        raise best.error
    name, named = f"{file.stem}.yaml", str(file)
    with suppress(ValueError):  # on another drive it has no relative path
        named = Path(os.path.relpath(file, folder)).as_posix()
    parts, left_out = apart(tried)
    if kind == WHOLE:
        text, hints = _text(parts, named, name, left_out), left_out
    else:
        others = best.others or [r.kind for r in rest if is_read(r) and is_read(best)]
        hints = [f"The file has {k}s too: add --kind {k}, in another folder." for k in others]
        if best.others or len(parts) > 1:
            hints.append(f"With --kind {WHOLE}, one study holds the whole building.")
        text, parts = _text([best], named, name), [best]
    write_new(folder, {name: text.encode()})
    count = ", ".join(map(_count, parts))
    return [
        *best.found,
        f"Wrote {name} for {count}. Answer its {text.count(OPEN) - 1} lines marked {OPEN}.",
        f'Next: antonov check "{name}"' if " " in name else f"Next: antonov check {name}",
        *hints,
    ]


def studies_for(file: Path, kind: str = WHOLE) -> dict[str, str]:
    """The texts of studies beside the file, by what they hold: the whole building, then each kind.

    They are for the workbench, which shows how the file is read, so they hold no notes on that.
    There is one even if the file's columns are not known.
    """
    parts, left_out = apart(readings(file, kind))
    if parts[0].error and file.suffix.lower() not in IFC_SUFFIXES:
        heads = [table.head for table in read_tables(file)]
        if not any(sum(len(cells) > 1 for _, cells in head) > 1 for head in heads):
            message = "holds no table; give a header such as `id,span,load`, and rows below it"
            raise InputError(Problem(file, None, "", message))
    each = {f"Only {_count(part)}": _text([part], file.name, "") for part in parts}
    whole = f"The whole building: {', '.join(map(_count, parts))}"
    return ({whole: _text(parts, file.name, "", left_out)} if len(parts) > 1 else {}) | each


def _count(reading: Reading) -> str:
    return f"{f'{len(reading.schedule.ids):,}' if reading.schedule else 'its'} {reading.kind}s"


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[^\W\d][\w./-]*( [\w./-]+)*", text) else json.dumps(text)


def _system(reading: Reading) -> str:
    return (
        "us" if reading.in_feet or (reading.schedule and reading.schedule.system == "us") else "si"
    )


def _text(parts: list[Reading], file: str, name: str, left_out: list[str] | None = None) -> str:
    """The study of one reading; or, given what is ``left_out``, of a building with these parts."""
    system = _system(parts[0])
    code, concrete, volume, steel, mass = _MATERIALS[system]
    head = [
        *[f"# Answer the lines marked {OPEN}, then:  antonov check {name}"] * bool(name),
        "version: 2",
        f"title: {json.dumps(Path(file).stem, ensure_ascii=False)}",
        f"code: {code}   # en1992, aci318 or gb50010",
        *["units: us"] * (system == "us"),
        "",
    ]
    materials = [
        "concrete:",
        f"  - name: {concrete}",
        f"    price: {OPEN}   # Your price with its unit, as in {volume}.",
        "steel:",
        f"  - name: {steel}",
        f"    price: {OPEN}   # Your price with its unit, as in {mass}.",
        "",
    ]
    if left_out is None:
        own = _demand(parts[0], file, bool(name))
        return "\n".join([*head, *_member(parts[0], system), "", *materials, *own, ""])
    lines = [
        *head,
        *materials,
        "# What stands outside `parts` is shared. Loads are not carried from one part to the next.",
        *(f"# {line}" for line in left_out),
        "parts:",
    ]
    for part in sorted(parts, key=lambda part: [*PARTS].index(part.kind)):
        own = [*_member(part, system), *_demand(part, file, bool(name))]
        lines += [f"  {PARTS[part.kind]}:", *(f"    {line}" for line in own if line), ""]
    return "\n".join(lines)


def _member(reading: Reading, system: str) -> list[str]:
    width = _US_WIDTHS.get(reading.width, reading.width) if system == "us" else reading.width
    choice = f"  width: {width}   # one, or several to choose from"
    return ["member:", f"  kind: {reading.kind}", *[choice] * bool(width)]


def _demand(reading: Reading, file: str, with_notes: bool) -> list[str]:
    """The keys that follow the materials: service, demand and catalogue."""
    schedule = reading.schedule if with_notes else None
    stand_ins = ("Combination ULS", "No quantity")
    notes = [n for n in schedule.notes if not n.startswith(stand_ins)] if schedule else []
    lines = [
        *["service: {frequency: 4 Hz}   # the least, for a floor; remove it for a roof", ""]
        * (reading.kind in WIDTHS),
        *(f"# {' '.join(note.replace(OPEN, '?').split())}" for note in notes),
        "demand:",
        f"  file: {json.dumps(file, ensure_ascii=False)}",
    ]
    sheet = schedule.sheet if schedule else reading.demand.get("sheet")
    if sheet and "sheet" not in reading.asked:
        lines.append(f"  sheet: {_quoted(sheet)}")
    if "where" in reading.demand and "where" not in reading.asked:
        where = json.dumps(reading.demand["where"], ensure_ascii=False)
        lines.append(f"  where: {where}   # without those that are taken as another kind")
    if schedule and schedule.program:
        lines.append(
            f"  source: {next(k for k, p in PROGRAMS.items() if p.title == schedule.program)}"
        )
    for key, question in reading.asked.items():
        value = reading.demand.get(key)
        if key == "combinations" and value:
            lines += ["  combinations:", "    ULS:   # add as many as your code needs"]
            factor = "Its load factor in this combination; or leave it out."
            lines += [f"      {_quoted(case)}: {OPEN}   # {factor}" for case in value["ULS"]]
        elif key == "units" and value:
            lines += ["  units:", *(f"    {k}: {OPEN}   # As in {v}." for k, v in value.items())]
        elif key == "columns" and value:
            asked = {"moment": "The factored moment, if sagging is positive", "shear": "The shear"}
            lines += ["  columns:"]
            lines += [f"    {k}: {OPEN}   # {asked[k]}: perhaps {v!r}." for k, v in value.items()]
        elif key == "ignore" and value:
            forces = f"[{', '.join(map(_quoted, value))}]"
            question = f"Nothing designs for {forces}; name them here once you have checked them."
            if reading.may_be_points:
                question += " Or write `columns: {point_live: its heading}`, or `point_dead`."
            lines.append(f"  ignore: {OPEN}   # {question}")
        else:
            lines.append(f"  {key}: {OPEN}   # {question}")
    return [
        *lines,
        "",
        "catalogue:",
        "  lengths: cut",
        "  types: 5   # at most; or `auto`, with factory costs",
    ]
