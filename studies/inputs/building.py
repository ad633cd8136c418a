"""A study of several parts, each of which is read as a study of its own."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from optim.model import InfeasibleError
from studies.inputs.coverage import covered, left_out
from studies.inputs.overriding import overridden
from studies.inputs.problem import CatalogueProblem
from studies.inputs.scenarios import read_study, within, written
from studies.inputs.study_inputs import FromFiles, StudyInputs
from studies.reading.errors import InputError, Problem
from studies.reading.once import reading_once
from studies.reading.validation import ValidationNotes, validate
from studies.reading.yaml_file import Document, read_yaml
from studies.schema.parts import Building

_OF_THE_DEMAND = ("demand", "member", "code", "factory")


@dataclass(frozen=True)
class BuildingProblem:
    """The parts' problems, and the most concretes that they may use together."""

    parts: dict[str, CatalogueProblem]
    concretes: int | None


@dataclass(frozen=True)
class BuildingScenario:
    """A named variation of a building."""

    changes: str  # as the user wrote them
    problem: BuildingProblem | None
    infeasible: str = ""  # why there is no problem to solve


@dataclass(frozen=True)
class BuildingInputs(FromFiles):
    """A study with ``parts``, and where it came from."""

    document: Document
    parts: dict[str, StudyInputs]
    concretes: int | None
    warnings: tuple[Problem, ...]
    hashes: dict[Path, str]  # SHA-256 of each input
    scenarios: dict[str, BuildingScenario] = field(default_factory=dict)
    in_no_part: dict[Path, list[str]] = field(default_factory=dict)  # ids, by file

    @property
    def problem(self) -> BuildingProblem:
        """What is to be solved."""
        return BuildingProblem({k: part.problem for k, part in self.parts.items()}, self.concretes)

    @property
    def title(self) -> str:
        """The study's title, or its file's name."""
        return str(self.document.data.get("title") or self.document.path.stem)


def read_inputs(source: Path | Document) -> StudyInputs | BuildingInputs:
    """Read a study, with parts or without."""
    document = read_yaml(source) if isinstance(source, Path) else source
    return read_building(document) if "parts" in document.data else read_study(document)


@reading_once()
def read_building(document: Document, known: BuildingInputs | None = None) -> BuildingInputs:
    """Read each part, and each scenario's parts. The faults of one building raise together.

    ``known`` has parts whose schedules need not be read again.
    """
    base = _building(document, known)
    scenarios, warnings, hashes = {}, list(base.warnings), dict(base.hashes)
    for name, changes in _divided(document).scenarios.items():
        key, text = ("scenarios", name), written(changes)[1:-1]
        changed = overridden(document, changes, {(): key}, ("scenarios", "sensitivity"))
        try:
            own = _building(changed, base)
        except InputError as error:
            raise InputError(*(within(key, p, document) for p in error.problems)) from None
        except InfeasibleError as error:
            scenarios[name] = BuildingScenario(text, None, str(error))
            continue
        if _currency(own) != _currency(base):
            message = "is in another currency than the study; keep one, and add `exchange`"
            raise document.error((*key, "currency"), message)
        warnings += [within(key, w, document) for w in own.warnings if w not in base.warnings]
        if _data(own) == _data(base):
            message = "changes nothing, as each part states those keys; change them under `parts`"
            warnings.append(document.problem(key, message).minor())
        scenarios[name], hashes = BuildingScenario(text, own.problem), hashes | own.hashes
    return replace(base, scenarios=scenarios, warnings=tuple(warnings), hashes=hashes)


def _currency(inputs: BuildingInputs) -> str:
    return next(iter(inputs.parts.values())).pricing.currency


def _data(inputs: BuildingInputs) -> tuple[int | None, dict[str, Any]]:
    each = {k: part.document.data | {"sensitivity": None} for k, part in inputs.parts.items()}
    return inputs.concretes, each


def _divided(document: Document) -> Building:
    data: dict[str, Any] = {
        key: own for key, own in document.data.items() if key in ("parts", "scenarios")
    }
    catalogue = document.data.get("catalogue")
    if isinstance(catalogue, dict) and "concretes" in catalogue:
        data["catalogue"] = {"concretes": catalogue["concretes"]}
    if "search" in document.data:
        raise document.error(("search",), "takes no `parts`; search each in a study of its own")
    return validate(Building, replace(document, data=data), ValidationNotes())


def part_documents(document: Document) -> dict[str, Document]:
    """Each part as a study: the shared keys, changed by its own."""
    divided, data = _divided(document), dict(document.data)
    if divided.catalogue.concretes:
        data["catalogue"] = {k: v for k, v in data["catalogue"].items() if k != "concretes"}
    shared = replace(document, data=data)
    return {
        name: overridden(shared, changes, {(): ("parts", name)}, ("parts", "scenarios"))
        for name, changes in divided.parts.items()
    }


def _building(document: Document, base: BuildingInputs | None = None) -> BuildingInputs:
    """Without its scenarios. A part whose demand is as in ``base`` is not read again."""
    parts: dict[str, StudyInputs] = {}
    problems: dict[str, list[Problem]] = {}
    for name, own in part_documents(document).items():
        if parts and "units" not in own.data:  # one report has one system
            system = next(iter(parts.values())).problem.units.system
            own = replace(own, data=own.data | {"units": system})
        known = base.parts.get(name) if base else None
        same = known and all(own.data.get(k) == known.document.data.get(k) for k in _OF_THE_DEMAND)
        try:
            if "demand" not in own.data:
                raise own.error(("demand",), "is missing; each part needs its members")
            part = read_study(own, known.problem.schedule if known and same else None)
            part = replace(part, elements=known.elements) if known and same else part
            parts[name] = replace(part, problem=replace(part.problem, prefix=f"{name}-"))
        except InputError as error:
            problems[name] = list(error.problems)
        except InfeasibleError as error:
            raise InfeasibleError(f"In the part {name}: {error}") from error
    if problems:
        raise InputError(*_once(document, problems, len(parts) + len(problems)))
    if clashes := list(_clashes(document, parts)):
        raise InputError(*clashes)
    parts, left = covered(document, parts)
    idle = {
        name: [w for w in p.warnings if w.key.startswith("sensitivity")]
        for name, p in parts.items()
    }
    doubts = {
        name: [
            w for w in p.warnings if w not in idle[name] or all(w in own for own in idle.values())
        ]
        for name, p in parts.items()
    }
    hashes = {file: digest for part in parts.values() for file, digest in part.hashes.items()}
    warnings = (*_once(document, doubts, len(parts)), *(left_out(*each) for each in left.items()))
    concretes = _divided(document).catalogue.concretes
    return BuildingInputs(document, parts, concretes, warnings, hashes, in_no_part=left)


def _once(document: Document, found: dict[str, list[Problem]], parts: int) -> Iterator[Problem]:
    """What all parts have in common is said once, and the rest with its part's name."""
    shared = [
        p for p in next(iter(found.values())) if sum(p in own for own in found.values()) == parts
    ]
    shared = [p for p in shared if parts > 1 and not p.message.startswith("is missing")]
    yield from shared
    for name, own in found.items():
        for problem in (problem for problem in own if problem not in shared):
            if problem.file == document.path:
                yield within(("parts", name), problem, document)
            else:
                yield replace(problem, key=f"part {name}, {problem.key}".rstrip(", "))


def _clashes(document: Document, parts: dict[str, StudyInputs]) -> Iterator[Problem]:
    """What must be the same in all parts, or must differ."""
    first, concretes, types = next(iter(parts.values())), dict[str, Any](), set[str]()
    for name, part in parts.items():
        key = ("parts", name)
        if part.pricing.currency != first.pricing.currency:
            yield document.problem(
                key, "is priced in another currency; state `currency` at the top"
            )
        for concrete in part.problem.designer.choices.concretes:
            known = concretes.setdefault(concrete.name, concrete)
            if (known.strength, known.price) != (concrete.strength, concrete.price):
                message = f"has another {concrete.name} than an earlier part; give it its own name"
                yield document.problem((*key, "concrete"), message)
        existing = part.problem.form.existing.names if part.problem.form.existing else []
        if twice := types.intersection(existing):
            message = f"has a type {min(twice)}, as an earlier part does; name each type once"
            yield document.problem((*key, "catalogue", "existing"), message)
        types.update(existing)
