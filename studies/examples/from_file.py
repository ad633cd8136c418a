"""``antonov init --from``: a study for the user's own file, with its open questions marked.

The file is read as a run would read it. Where a key is needed, a stand-in answers it, so that the
reading goes on to the next; the study is then written with that key left open.
"""

import json
import os
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from studies.examples import write_new
from studies.inputs.schedule import Schedule, read_demand
from studies.reading.cells.table import read_tables
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.ifc.model import CLASSES, IFC_SUFFIXES, opened
from studies.reading.once import reading_once
from studies.reading.python_values import document_of
from studies.reading.validation import OPEN, validate
from studies.schema.kinds import KINDS
from studies.schema.parts import WHOLE
from studies.schema.study import Study

_ASKED = {
    "source": f"The program that wrote it: {', '.join(PROGRAMS)}.",
    "sheet": "The sheet to read.",
    "length": "One length for all, as in 6 m; or `stations`, for the range of each one's stations.",
    "live": "Unfactored imposed load, as in 12 kN/m or 2.5 kN/m2.",
    "dead": "Unfactored dead load without self-weight, as in 8 kN/m or 1.5 kN/m2; or 0.",
    "N": "The design compression, as in 900 kN.",
    "compression": "The sign of compression in the file: positive or negative.",
}
PARTS = {"slab": "floors", "beam": "beams", "column": "columns", "pile": "piles"}
WIDTHS = {"beam": "[250 mm, 300 mm, 400 mm]", "slab": "1200 mm"}
_WIDEST = {"beam": 0.4, "slab": 1.2}  # m, of those
_US_WIDTHS = "[10 in, 12 in, 16 in]"
_MATERIALS = {
    "si": ("en1992", "C30/37", "120 EUR/m3", "B500B", "1.2 EUR/kg"),
    "us": ("aci318", "5000 psi", "160 USD/yd3", "Grade 60", "0.8 USD/lb"),
}


@dataclass
class _Reading:
    """What reading the file as one kind of member gave."""

    kind: str
    width: str
    demand: dict[str, Any]  # with stand-ins
    asked: dict[str, str] = field(default_factory=dict)  # the question behind each open key
    schedule: Schedule | None = None
    error: InputError | None = None
    found: list[str] = field(default_factory=list)  # what a model holds, for the user
    others: list[str] = field(default_factory=list)  # its other kinds of member
    may_be_points: bool = False  # some unused force could be a point load


def write_study_for(file: Path, kind: str | None, folder: Path) -> list[str]:
    """Write the study beside no other of its name; return what to tell the user."""
    if kind is not None and kind not in (*KINDS, WHOLE):
        raise InputError(Problem("--kind", None, "", f"is one of {', '.join(KINDS)}, or {WHOLE}"))
    best, *rest = tried = _readings(file, kind)
    if best.error and "source" not in best.asked:
        raise best.error
    name, named = f"{file.stem}.yaml", str(file)
    with suppress(ValueError):  # on another drive it has no relative path
        named = Path(os.path.relpath(file, folder)).as_posix()
    parts, left_out = _apart(tried)
    if kind == WHOLE:
        text, hints = _text(parts, named, name, left_out), left_out
    else:
        others = best.others or [r.kind for r in rest if _is_read(r) and _is_read(best)]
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


def study_for(file: Path) -> str:
    """The text of a study beside the file, for its likeliest kind of member."""
    texts = [*studies_for(file).values()]
    return texts[len(texts) > 1]


def studies_for(file: Path) -> dict[str, str]:
    """The texts of studies beside the file, by what they hold: the whole building, then each kind.

    They are for the workbench, which shows how the file is read, so they hold no notes on that.
    There is one even if the file's columns are not known.
    """
    parts, left_out = _apart(_readings(file, WHOLE))
    if parts[0].error and file.suffix.lower() not in IFC_SUFFIXES:
        heads = [table.head for table in read_tables(file)]
        if not any(sum(len(cells) > 1 for _, cells in head) > 1 for head in heads):
            message = "holds no table; give a header such as `id,span,load`, and rows below it"
            raise InputError(Problem(file, None, "", message))
    each = {f"Only {_count(part)}": _text([part], file.name, "") for part in parts}
    whole = f"The whole building: {', '.join(map(_count, parts))}"
    return ({whole: _text(parts, file.name, "", left_out)} if len(parts) > 1 else {}) | each


def _count(reading: _Reading) -> str:
    return f"{f'{len(reading.schedule.ids):,}' if reading.schedule else 'its'} {reading.kind}s"


@reading_once()
def _readings(file: Path, kind: str | None) -> list[_Reading]:
    """The likeliest first."""
    if file.suffix.lower() in IFC_SUFFIXES:
        return _of_model(file, kind)
    kinds = [kind] if kind and kind != WHOLE else ["beam", "column"]
    return sorted((_read(file, k, WIDTHS.get(k, "")) for k in kinds), key=_doubts)


def _apart(tried: list[_Reading]) -> tuple[list[_Reading], list[str]]:
    """The readings that share no member with a likelier one, and why any other is left out."""
    parts, left_out = tried[:1], []
    for reading in tried[1:]:
        if not (reading.found or _is_read(reading)):
            continue
        if reading.error:
            why = f"`--kind {reading.kind}` says why they cannot be read"
            left_out.append(f"The file's {reading.kind}s are left out; {why}.")
        elif not reading.found and any(_members(reading) & _members(part) for part in parts):
            left_out.append(
                f"Its rows are taken as {parts[0].kind}s. If some are {reading.kind}s, add a part "
                "for them, and divide the rows with `demand.where`."
            )
        else:
            parts.append(reading)
    return parts, left_out


def _members(reading: _Reading) -> set[tuple[str, str]]:
    schedule = reading.schedule
    return {(schedule.sheet, name) for name in schedule.ids} if schedule else set()


def _of_model(file: Path, kind: str | None) -> list[_Reading]:
    """First the kind with most pieces of concrete. Slabs get their usual width."""
    with opened(file, list(CLASSES.values())) as model:
        from studies.reading.ifc.selection import contents

        found = contents(model, _WIDEST)
        concrete = {
            k: [*map(model.may_be_concrete, model.elements([c]))] for k, c in CLASSES.items()
        }
        nearest = max(concrete, key=lambda each: (sum(concrete[each]), len(concrete[each])))
        kinds = [*found.kinds] or [nearest]
        kinds = kinds if kind == WHOLE else [kind or kinds[0]]
        planks = {"slab": f"{found.plank_width * 1e3:.0f} mm"} if found.plank_width else {}
        readings = [_read(file, k, (WIDTHS | planks).get(k, "")) for k in kinds]
    for reading in readings:
        reading.found, reading.others = found.lines, [k for k in found.kinds if k != reading.kind]
        if reading.error:
            listing = Problem(file, None, "", " ".join(found.lines))
            reading.error = InputError(*reading.error.problems, listing)
    return sorted(readings, key=lambda reading: bool(reading.error))


def _is_read(reading: _Reading) -> bool:
    return _doubts(reading)[:2] == (0, 0)


def _doubts(reading: _Reading) -> tuple[int, int, int]:
    """A kind fits better if the file gives its loads, is read, and leaves no forces unused."""
    schedule, asked = reading.schedule, reading.asked.keys()
    unloaded = len(asked & {"live", "N"})
    if schedule is None:
        return unloaded, 1, -len(asked) * (not unloaded)
    return unloaded, 0, "ignore" in asked and not schedule.program


def _read(file: Path, kind: str, width: str) -> _Reading:
    reading = _Reading(kind, width, {"file": str(file)})
    member = {"kind": kind} | ({"width": width.strip("[]").split(", ")} if width else {})
    study = {"code": "en1992", "member": member, "concrete": "C30/37", "steel": "B500B"}
    for _ in range(12):
        document = document_of(study | {"demand": reading.demand}, file.name)
        try:
            reading.schedule = read_demand(validate(Study, document), document)
            reading.error = None
            break
        except InputError as error:
            reading.error, before = error, json.dumps(reading.demand)
            for problem in error.problems:
                _stand_in(reading, problem)
            if json.dumps(reading.demand) == before:
                break
    return reading


def _stand_in(reading: _Reading, problem: Problem) -> None:
    for key, value in problem.wants.items():
        key = {"span": "length", "load": "live"}.get(key, key)
        reading.asked[key] = _ASKED.get(key, "")
        reading.may_be_points |= "point_live" in problem.message
        if key == "sheet":
            reading.asked[key] += (
                f" {problem.message[0].upper()}{problem.message[1:].split(';')[0]}."
            )
        if key == "live":
            reading.asked["dead"], reading.demand["dead"] = _ASKED["dead"], "0"
        if isinstance(value, list):
            value = list(dict.fromkeys([*reading.demand.get(key, []), *value]))
        elif isinstance(value, dict):
            value = reading.demand.get(key, {}) | value
        if value:
            reading.demand[key] = value


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[^\W\d][\w./-]*( [\w./-]+)*", text) else json.dumps(text)


def _system(reading: _Reading) -> str:
    return "us" if reading.schedule and reading.schedule.system == "us" else "si"


def _text(parts: list[_Reading], file: str, name: str, left_out: list[str] | None = None) -> str:
    """The study of one reading; or, given what is ``left_out``, of a building with these parts."""
    system = _system(parts[0])
    code, concrete, volume, steel, mass = _MATERIALS[system]
    head = [
        *[f"# Answer the lines marked {OPEN}, then:  antonov check {name}"] * bool(name),
        "version: 2",
        f"title: {json.dumps(Path(file).stem, ensure_ascii=False)}",
        f"code: {code}   # en1992, aci318 or gb50010",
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


def _member(reading: _Reading, system: str) -> list[str]:
    width = _US_WIDTHS if system == "us" and reading.width == WIDTHS["beam"] else reading.width
    choice = f"  width: {width}   # one, or several to choose from"
    return ["member:", f"  kind: {reading.kind}", *[choice] * bool(width)]


def _demand(reading: _Reading, file: str, with_notes: bool) -> list[str]:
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
    if schedule and schedule.sheet and "sheet" not in reading.asked:
        lines.append(f"  sheet: {_quoted(schedule.sheet)}")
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
