"""Which kinds of member a user's file holds, and what must be asked before each can be read.

The file is read as a run would read it. Where a key is needed, a stand-in answers it, so that the
reading goes on to the next.
"""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from studies.inputs.schedule import Schedule, read_demand
from studies.reading.cells.table import read_tables
from studies.reading.errors import InputError, Problem
from studies.reading.force_tables.programs import PROGRAMS
from studies.reading.force_tables.row_labels import matches
from studies.reading.ifc.model import CLASSES, IFC_SUFFIXES, opened
from studies.reading.once import reading_once
from studies.reading.python_values import document_of
from studies.reading.schedule_table import ScheduleTable
from studies.reading.validation import validate
from studies.schema.parts import WHOLE
from studies.schema.study import Study

if TYPE_CHECKING:
    from studies.reading.ifc.pieces import Piece

_ASKED = {
    "source": f"The program that wrote it: {', '.join(PROGRAMS)}.",
    "sheet": "The sheet to read.",
    "length": "One length for all, as in 6 m; or `stations`, for the range of each one's stations.",
    "live": "Unfactored imposed load, as in 12 kN/m or 2.5 kN/m2.",
    "dead": "Unfactored dead load without self-weight, as in 8 kN/m or 1.5 kN/m2; or 0.",
    "N": "The design compression, as in 900 kN.",
    "compression": "The sign of compression in the file: positive or negative.",
}
WIDTHS = {"beam": "[250 mm, 300 mm, 400 mm]", "slab": "1200 mm"}
_WIDEST = {"beam": 0.4, "slab": 1.2}  # m, of those


@dataclass
class Reading:
    """What reading the file as one kind of member gave."""

    kind: str
    width: str
    demand: dict[str, Any]  # with stand-ins
    asked: dict[str, str] = field(default_factory=dict)  # the question behind each open key
    schedule: Schedule | None = None
    rows: set[tuple[str, int]] = field(default_factory=set)  # that it takes: sheet and line
    error: InputError | None = None
    found: list[str] = field(default_factory=list)  # what a model holds, for the user
    others: list[str] = field(default_factory=list)  # its other kinds of member
    in_feet: bool = False  # the file gives its lengths so
    may_be_points: bool = False  # some unused force could be a point load


@reading_once()
def readings(file: Path, kind: str | None) -> list[Reading]:
    """The likeliest first."""
    if file.suffix.lower() in IFC_SUFFIXES:
        return _of_model(file, kind)
    kinds = [kind] if kind and kind != WHOLE else ["beam", "column"]
    tried = sorted((_read(file, k, WIDTHS.get(k, "")) for k in kinds), key=_doubts)
    if kind == WHOLE and "sheet" in tried[0].asked:  # perhaps each kind has one sheet
        sheets = [table.sheet for table in read_tables(file)]
        each = (_read(file, k, WIDTHS.get(k, ""), sheet=s) for k in kinds for s in sheets)
        read = [*filter(is_read, each)]
        if [reading.kind for reading in read] == kinds and len(apart(read)[0]) > 1:
            return read
    return tried


def apart(tried: list[Reading]) -> tuple[list[Reading], list[str]]:
    """The readings that share no member with a likelier one, and why any other is left out."""
    parts, left_out = tried[:1], []
    for reading in tried[1:]:
        known = is_read(reading) or not parts[0].error  # one that failed names no rows
        if known and not reading.error and all(reading.rows.isdisjoint(p.rows) for p in parts):
            parts.append(reading)
        elif reading.error and reading.found:
            why = f"a part for them, or `--kind {reading.kind}`, shows why they cannot be read"
            left_out.append(f"The file's {reading.kind}s are left out; {why}.")
        elif reading.found or is_read(reading):
            left_out.append(
                f"No part is written for {reading.kind}s, since another takes the same members. If "
                f"some are {reading.kind}s, add a part, and divide them with `demand.where`."
            )
    return parts, left_out


def _of_model(file: Path, kind: str | None) -> list[Reading]:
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
        tried: list[Reading] = []
        for k in kinds:
            own = _its_own(found.kinds[k].taken, tried) if tried else {}
            tried.append(_read(file, k, (WIDTHS | planks).get(k, ""), **own))
    for reading in tried:
        reading.found, reading.others = found.lines, [k for k in found.kinds if k != reading.kind]
        if reading.error:
            listing = Problem(file, None, "", " ".join(found.lines))
            reading.error = InputError(*reading.error.problems, listing)
    return sorted(tried, key=lambda reading: bool(reading.error))


def _its_own(pieces: "list[Piece]", likelier: list[Reading]) -> dict[str, Any]:
    """The ``where`` that keeps only those pieces which no likelier kind takes, if one is needed."""
    taken = {line for reading in likelier for _, line in reading.rows}
    others = [piece for piece in pieces if piece.element.id() in taken]
    own = [piece for piece in pieces if piece.element.id() not in taken]
    for heading in ("Name", "GlobalId") if own and others else ():
        kept = sorted({str(piece.row[heading]) for piece in own})
        if all(kept) and not any(matches(str(piece.row[heading]), kept) for piece in others):
            return {"where": {heading: kept}}
    return {}


def is_read(reading: Reading) -> bool:
    """Whether the file gives members of its kind, with their loads."""
    return _doubts(reading)[:2] == (0, 0)


def _doubts(reading: Reading) -> tuple[int, int, int]:
    """A kind fits better if the file gives its loads, is read, and leaves no forces unused."""
    schedule, asked = reading.schedule, reading.asked.keys()
    unloaded = len(asked & {"live", "N"})
    if schedule is None:
        return unloaded, 1, -len(asked) * (not unloaded)
    return unloaded, 0, "ignore" in asked and not schedule.program


def _read(file: Path, kind: str, width: str, **given: Any) -> Reading:
    reading, read = Reading(kind, width, {"file": str(file)} | given), list[ScheduleTable]()
    member = {"kind": kind} | ({"width": width.strip("[]").split(", ")} if width else {})
    study = {"code": "en1992", "member": member, "concrete": "C30/37", "steel": "B500B"}
    for _ in range(12):
        document = document_of(study | {"demand": reading.demand}, file.name)
        try:
            reading.schedule = read_demand(validate(Study, document), document, read.append)
            rows = read[-1].elements.rows
            rows = rows[rows["taken"]]
            reading.error, reading.rows = None, {*zip(rows["sheet"], rows["line"], strict=True)}
            break
        except InputError as error:
            reading.error, before = error, json.dumps(reading.demand)
            for problem in error.problems:
                _stand_in(reading, problem)
            if json.dumps(reading.demand) == before:
                break
    units = (use.unit for table in read[-1:] for use in table.sample.uses.values())
    reading.in_feet = any(unit.lower() in ("ft", "feet", "foot") for unit in units)
    return reading


def _stand_in(reading: Reading, problem: Problem) -> None:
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
