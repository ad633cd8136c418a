"""A study with its scenarios, each of which is read as a study of its own."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from optim.model import InfeasibleError
from studies.inputs.overriding import overridden
from studies.inputs.problem import CatalogueProblem, Scenario
from studies.inputs.schedule import Schedule
from studies.inputs.study_inputs import StudyInputs, study_inputs
from studies.reading.errors import InputError, Problem
from studies.reading.yaml_file import Document, Key, read_yaml

NOT_INHERITED = ("scenarios", "sensitivity", "search")
_MOVE_THE_DEMAND = {"demand", "member", "code"}


def read_study(source: Path | Document, schedule: Schedule | None = None) -> StudyInputs:
    """Read a study, the files that it names, and its scenarios. ``schedule`` saves reading that."""
    document = read_yaml(source) if isinstance(source, Path) else source
    if "parts" in document.data:
        raise document.error(
            ("parts",), "can only be run; give this one part as a study of its own"
        )
    return _with_scenarios(study_inputs(document, schedule))


def with_factor(inputs: StudyInputs, name: str, value: float) -> CatalogueProblem | None:
    """The study with one of its ``factors`` changed; None if it is then invalid or infeasible."""
    changes = {"factors": {name: f"{value:.12g}"}}
    changed = overridden(inputs.document, changes, without=NOT_INHERITED)
    try:
        return study_inputs(changed, inputs.problem.schedule).problem
    except (InfeasibleError, InputError):
        return None


def _with_scenarios(inputs: StudyInputs) -> StudyInputs:
    """The inputs with their scenarios, warnings and files. All their faults raise together."""
    scenarios: dict[str, Scenario] = {}
    problems: list[Problem] = []
    warnings, hashes, document = (
        [*inputs.warnings, *_idle_swings(inputs)],
        dict(inputs.hashes),
        inputs.document,
    )
    if inputs.study.sensitivity and inputs.study.objective == "carbon":
        message = "varies prices, which least carbon ignores; use `carbon_price`, or remove it"
        problems.append(document.problem(("sensitivity",), message))
    for name, changes in inputs.study.scenarios.items():
        key, text = ("scenarios", name), written(changes)[1:-1]
        changed = overridden(document, changes, {(): key}, NOT_INHERITED)
        if "parts" in changes:
            raise document.error((*key, "parts"), "needs a study that has `parts`; remove it")
        if bool(changed.data.get("prestress")) != bool(inputs.study.prestress):
            changed = _with_lengths(changed, inputs.study.catalogue.lengths)
        try:
            no_beds = (
                isinstance(factory := changes.get("factory", {}), dict) and "beds" not in factory
            )
            same = not _MOVE_THE_DEMAND & set(changes) and no_beds
            own = study_inputs(changed, inputs.problem.schedule if same else None)
        except InputError as error:
            problems += [within(key, problem, document) for problem in error.problems]
            continue
        except InfeasibleError as error:
            scenarios[name] = Scenario(text, None, str(error))
            continue
        if own.pricing.currency != inputs.pricing.currency:
            message = "is in another currency than the study; keep one, and add `exchange`"
            problems.append(document.problem((*key, "currency"), message))
        warnings += [within(key, w, document) for w in own.warnings if w not in inputs.warnings]
        warnings += [document.problem((*key, "code"), m) for m in _doubts(inputs, own, changes)]
        lengths = own.study.catalogue.lengths
        stated = "lengths" in (changes.get("catalogue") or ())
        if lengths != inputs.study.catalogue.lengths and not stated:
            message = (
                f"has {lengths} lengths by default, unlike the study; state `catalogue.lengths`"
            )
            warnings.append(document.problem(key, message))
        for at in _idle_removals(document.data, changes, key):
            warnings.append(
                document.problem(at, "removes nothing; the study has no such key").minor()
            )
        scenarios[name], hashes = Scenario(text, own.problem), hashes | own.hashes
    if problems:
        raise InputError(*problems)
    return replace(inputs, scenarios=scenarios, warnings=tuple(warnings), hashes=hashes)


def _with_lengths(document: Document, lengths: str) -> Document:
    """Prestress has its own default, which must not decide a comparison with reinforcement."""
    catalogue = document.data.get("catalogue") or {}
    if not isinstance(catalogue, dict):
        return document
    return replace(document, data=document.data | {"catalogue": {"lengths": lengths} | catalogue})


def written(value: Any) -> str:
    """Keys and values on one line, as YAML would hold them."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(written, value))}]"
    return "null" if value is None else str(value)


def within(key: Key, problem: Problem, document: Document) -> Problem:
    """A problem of the scenario or the part at this key, placed and named as that one's."""
    if problem.file != document.path:
        return problem
    own = {line for at, line in document.lines.items() if at[:2] == key}
    if document.on_disk and problem.line not in own:
        taken = f" (the {str(key[0])[:-1]} takes this from line {problem.line})"
        message = problem.message + taken * (not problem.message.startswith("is missing"))
        problem = replace(problem, line=document.problem(key, "").line, message=message)
    return replace(problem, key=f"{key[0]}.{key[1]}.{problem.key}".rstrip("."))


def _idle_removals(base: Any, changes: dict[str, Any], at: Key) -> Iterator[Key]:
    base = base if isinstance(base, dict) else {}
    for name, value in changes.items():
        if value is None and name not in base:
            yield (*at, name)
        elif isinstance(value, dict):
            yield from _idle_removals(base.get(name), value, (*at, name))


def _idle_swings(inputs: StudyInputs) -> Iterator[Problem]:
    asked, message = inputs.study.sensitivity, "moves nothing; the study pays no such price"
    choices = inputs.problem.designer.choices
    steels = {"steel": choices.steels, "strand": choices.strands}
    for name, price in (vars(choices.rates) | vars(inputs.problem.factory) | steels).items():
        if getattr(asked, name, None) and not price:
            yield inputs.document.problem(("sensitivity", name), message)


def _doubts(base: StudyInputs, own: StudyInputs, changes: dict[str, Any]) -> Iterator[str]:
    """What a change of code carries over, though it means something else under the new one."""
    study = own.study
    if study.code == base.study.code:
        return
    kept = ["factors"] if study.factors.model_fields_set and "factors" not in changes else []
    if "antonov" in (study.code, base.study.code):
        stated = (key for key in ("concrete", "steel") if key not in changes)
        kept += [key for key in stated if any(entry.strength for entry in getattr(study, key))]
    if kept:
        yield (
            f"keeps the study's {' and '.join(kept)}, written for {base.study.code}; strengths "
            "and factors differ in meaning between codes, so restate them in the scenario"
        )
