"""A study as far as it can be read while it is being written, with all that is wrong with it."""

import threading
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from optim.model import InfeasibleError
from studies.inputs.building import BuildingInputs, read_building
from studies.inputs.scenarios import read_study
from studies.inputs.schedule import Schedule, demand_fields, read_demand
from studies.inputs.study_inputs import StudyInputs
from studies.reading.cells.table import read_tables
from studies.reading.errors import InputError, Problem
from studies.reading.ifc.model import IFC_SUFFIXES
from studies.reading.once import reading_once
from studies.reading.options import TRIAL_VALUES
from studies.reading.sample import Sample, first_rows
from studies.reading.schedule_table import ScheduleTable
from studies.reading.validation import OPEN, validate
from studies.reading.yaml_file import Document
from studies.schema.study import Study
from studies.web.folder import Folder
from studies.web.keys import value_at, without_open
from studies.web.parts import is_shared, part_document, stated_parts

_STAND_INS = TRIAL_VALUES | {"length": TRIAL_VALUES["span"], "live": TRIAL_VALUES["load"]}
_OF_THE_MEMBER = ("kind", "width", "profiles", "spacing", "support")


@dataclass
class Reading:
    """The study's demand. It is read by itself, so that a missing price does not hide it."""

    study: Study | None = None  # of the keys on which the reading depends
    fields: tuple[str, ...] = ()  # that its columns may be taken for
    sheets: list[str] = field(default_factory=list)
    sample: Sample = field(default_factory=Sample)
    table: ScheduleTable | None = None  # the file's rows, if they could be read
    schedule: Schedule | None = None  # the members, if nothing about them is wrong or open
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True)
class Checked:
    """``document`` is None if the text is not YAML, and ``inputs`` if there are problems.

    A building has only the problems of its shared keys; each of its ``parts`` has its own.
    """

    document: Document | None
    reading: Reading
    problems: list[Problem]
    warnings: list[Problem] = field(default_factory=list)
    inputs: StudyInputs | None = None
    parts: dict[str, "Checked"] = field(default_factory=dict)

    @property
    def data(self) -> dict[str, Any]:
        """The study's keys; none if it is not YAML."""
        return self.document.data if self.document else {}

    @property
    def is_of_model(self) -> bool:
        """Whether its file is IFC, whose sample has only the properties that are read."""
        return str(value_at(self.data, ("demand", "file"))).lower().endswith(IFC_SUFFIXES)


class Checker:
    """Checks one text at a time. It keeps the last readings, since a large file takes seconds."""

    def __init__(self, folder: Folder) -> None:
        self.lock, self._folder = threading.RLock(), folder
        self._last: dict[str, tuple[Any, Reading]] = {}  # by part

    def check(self, name: str, text: str) -> Checked:
        """The study as ``antonov check`` would read it, but with every fault found at once."""
        with self.lock, reading_once():
            try:
                document = self._folder.document(name, text)
            except InputError as error:
                return Checked(None, Reading(), list(error.problems))
            names = stated_parts(document.data)
            self._last = {k: last for k, last in self._last.items() if k in (names or [""])}
            if "parts" not in document.data:
                return self._study(document, "")
            each = {name: self._study(part_document(document, name), name) for name in names}
            return _whole(document, each)

    def _study(self, document: Document, part: str) -> Checked:
        reading = self._reading(document, part)
        try:
            validate(Study, document)
            if reading.problems:
                raise InputError(*_apart_from_demand(document))
            inputs = read_study(document, reading.schedule)
        except InputError as error:
            problems = [*error.problems, *_behind_questions(document), *reading.problems]
        except InfeasibleError as error:
            problems = [document.problem(("catalogue",), str(error))]
        else:
            inputs = replace(inputs, elements=reading.table.elements) if reading.table else inputs
            return Checked(document, reading, [], list(inputs.warnings), inputs)
        distinct = {(p.file, p.key, p.message): p for p in problems}
        warnings = reading.schedule.warnings if reading.schedule else []
        return Checked(document, reading, list(distinct.values()), warnings)

    def _reading(self, document: Document, part: str) -> Reading:
        alone, stamp = _demand_alone(document), None
        with suppress(InputError, OSError):
            name = str(value_at(alone.data, ("demand", "file")))
            found = document.named_file(("demand", "file"), name).stat()
            stamp = found.st_mtime_ns, found.st_size
        given = [value_at(document.data, ("member", key)) for key in _OF_THE_MEMBER]
        answered = OPEN not in repr([*given, document.data.get("demand")])
        key = (alone.data, answered, document.path, stamp)
        if part not in self._last or key != self._last[part][0]:
            self._last[part] = key, _read(alone, answered)
        return self._last[part][1]


def _whole(document: Document, each: dict[str, Checked]) -> Checked:
    """The building. What only all parts together can show is looked for once each is sound."""
    sound = {name: own.inputs for name, own in each.items() if own.inputs}
    problems: list[Problem] = []
    warnings: list[Problem] = []
    doubts = {name: own.warnings for name, own in each.items()}
    try:
        if len(sound) == len(each):
            read = read_building(document, BuildingInputs(document, sound, None, (), {}))
            warnings += read.warnings  # no part warns any more of what another one takes
            doubts = {name: list(own.warnings) for name, own in read.parts.items()}
            each = {name: replace(own, inputs=read.parts[name]) for name, own in each.items()}
    except InputError as error:
        problems += error.problems
    except InfeasibleError as error:
        problems.append(document.problem(("parts",), str(error)))
    doubts = {k: [w for w in v if not w.key.startswith("sensitivity")] for k, v in doubts.items()}
    said = tuple(warning.message for own in doubts.values() for warning in own)
    warnings = [warning for warning in warnings if not warning.message.startswith(said)]
    problems, faults = _divided(document, problems, {k: own.problems for k, own in each.items()})
    warnings, doubts = _divided(document, warnings, doubts)
    parts = {k: replace(own, problems=faults[k], warnings=doubts[k]) for k, own in each.items()}
    inputs = None if problems else next(iter(sound.values()), None)  # for the keys' defaults
    return Checked(document, Reading(), problems, warnings, inputs, parts)


def _divided(
    document: Document, of_all: list[Problem], of_each: dict[str, list[Problem]]
) -> tuple[list[Problem], dict[str, list[Problem]]]:
    """Those that are mended among the shared keys, each once; and those of each part."""
    shared, own = list(of_all), {name: list[Problem]() for name in of_each}
    for name, problems in of_each.items():
        for problem in of_all:
            if (key := problem.key.removeprefix(f"parts.{name}.")) != problem.key:
                shared.remove(problem)
                own[name].append(replace(problem, key=key))
        for problem in problems:
            if problem.file != document.path or not is_shared(problem.key, document.data, name):
                own[name].append(problem)
            elif not all(problem in others for others in of_each.values()):
                shared.append(replace(problem, message=f"{problem.message} (in {name})"))
            elif problem not in shared:
                shared.append(problem)
    return shared, own


def _demand_alone(document: Document) -> Document:
    """The keys on which the reading depends, with stand-ins for materials and open questions."""
    data, given = without_open(document.data) or {}, document.data.get("demand")
    member = {key: v for key in _OF_THE_MEMBER if (v := value_at(data, ("member", key)))}
    alone = {key: data[key] for key in ("version", "code", "factors", "demand") if key in data}
    if isinstance(given, dict):
        asked = {key: v for key, v in _STAND_INS.items() if given.get(key) == OPEN}
        alone["demand"] = data.get("demand", {}) | asked
    if "prestress" in document.data:
        alone["prestress"] = {"strand": "any"}
        if value_at(document.data, ("factory", "beds")):  # only then are lots and pieces read
            alone["factory"] = {"beds": {"length": "100 m"}}
    return replace(document, data=alone | {"member": member, "concrete": "any", "steel": "any"})


def _read(alone: Document, answered: bool) -> Reading:
    """Unless all is ``answered``, stand-ins have a part in it, so only the file's faults count."""
    reading = Reading()

    def keep(table: ScheduleTable) -> None:
        reading.table, reading.sample = table, table.sample

    with suppress(InputError):  # the whole study's check names these
        study = validate(Study, alone)
        reading.study, reading.fields = study, demand_fields(study)
        try:
            schedule = read_demand(study, alone, keep)
            reading.schedule = schedule if answered else None
        except InputError as error:
            reading.problems = [
                problem
                for problem in error.problems
                if answered or _of_the_file(problem, alone, reading.table)
            ]
    name, encoding = (value_at(alone.data, ("demand", key)) for key in ("file", "encoding"))
    if isinstance(name, str) and not name.lower().endswith(IFC_SUFFIXES):
        with suppress(InputError):
            path = alone.named_file(("demand", "file"), name)
            tables = read_tables(path, encoding if isinstance(encoding, str) else None)
            reading.sheets = [table.sheet for table in tables if table.sheet]
            if not reading.table:
                sheet = value_at(alone.data, ("demand", "sheet"))
                reading.sample = first_rows([t for t in tables if t.sheet == sheet] or tables)
    return reading


def _of_the_file(problem: Problem, alone: Document, table: ScheduleTable | None) -> bool:
    if table:
        return (problem.line or 0) > table.header_line and not problem.wants
    return not (problem.wants or problem.file == alone.path or "has no members" in problem.message)


def _apart_from_demand(document: Document) -> tuple[Problem, ...]:
    """The study's other faults, found without reading a file again that is known to fail."""
    data = document.data | {"demand": {"span": "5 m"}}
    try:
        read_study(replace(document, data=data))
    except InputError as error:
        materials = ("concrete", "steel", "prestress", "topping", "rates", "factory", "prices")
        return tuple(problem for problem in error.problems if problem.key.startswith(materials))
    return ()


def _behind_questions(document: Document) -> list[Problem]:
    """Faults that the reader holds back while any question is open."""
    try:
        validate(Study, replace(document, data=without_open(document.data) or {}))
    except InputError as error:
        found = [problem for problem in error.problems if not problem.message.startswith("is miss")]
        unnamed = value_at(document.data, ("prestress", "strand", 0, "name")) == OPEN
        return [problem for problem in found if not (unnamed and problem.key == "factory.beds")]
    return []
