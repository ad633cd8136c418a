"""A study made to suit its new code or product: like grades, and no key that is then refused."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from costdata.library import library, name_key
from costdata.units import read
from optim.model import InfeasibleError
from studies.examples.starters import CODE_TITLES, PRODUCTS, Data, codes_for, materials, starter
from studies.inputs.building import read_inputs
from studies.inputs.designers.pretensioned import LEAST_CONCRETE
from studies.inputs.study_inputs import StudyInputs
from studies.reading.errors import InputError, Problem
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document, Key, parse_yaml
from studies.search.dimensions import read_space
from studies.web.keys import as_list, key_of, value_at, with_value, without_open
from studies.web.parts import part_document, stated_parts, with_part
from studies.web.rewriting import flow

CODE, PRODUCT = ("code",), ("member", "kind")
MATERIALS: tuple[Key, ...] = (("concrete",), ("steel",), ("prestress", "strand"))
_RULES = ("member", "prestress", "topping", "national", "factors", "limits", "detailing")
_RULES_AND_COSTS = (*_RULES, "service", "lifting", "column", "rates", "factory")
_GO_WHOLE = {"catalogue": 2, "load_table": 1, "scenarios": 2, "sensitivity": 2, "search": 3}
"""Groups that rest on the rest of the study, each with the length of the key that goes."""
_SCALES = {"concrete": {"antonov": 1.5, "gb50010": 0.8}, "steel": {"antonov": 1.15}, "strand": {}}
"""From a design or cube strength to about the characteristic one; only to pick a like grade."""
_MOST_REFUSALS = 40


def code_of(data: Data) -> str:
    """The study's code, or the default."""
    code = str(data.get("code", "")).lower()
    return code if code in CODE_TITLES else "antonov"


def product_of(data: Data) -> str:
    """Which of ``PRODUCTS`` the study makes."""
    kind = str(value_at(data, PRODUCT)).lower()
    if "prestress" not in data:
        return kind if kind in PRODUCTS else "beam"
    if kind != "slab":
        return "pretensioned-beam"
    tees = re.search(r"(?i)\dDT|double_tee", repr(value_at(data, ("member", "profiles"))))
    return "double-tee" if tees else "hollow-core"


def converted(data: Data, was: str, code: str, strands: bool = False) -> Data:
    """With the grades and loads of ``code``, also in the parts and scenarios that follow it."""
    strands |= "prestress" in data
    for key in (*MATERIALS, ("topping", "concrete")):
        data = _regraded(data, key, was, code, LEAST_CONCRETE * strands)
    if code != was:  # each code has its own factors
        data = {k: v for k, v in data.items() if k != "factors"}
        data = _with_one_load(data) if code == "antonov" else data
    for group in ("parts", "scenarios"):
        for name, own in data[group].items() if isinstance(data.get(group), dict) else ():
            if isinstance(own, dict) and own and "code" not in own:
                data = with_value(data, (group, name), converted(own, was, code, strands) or None)
    return data


def _with_one_load(data: Data) -> Data:
    """The 1957 formula has one load, so a dead load in the same unit is added to the others."""
    name = "live" if value_at(data, ("demand", "live")) else "load"
    dead, live = (value_at(data, ("demand", key)) for key in ("dead", name))
    keys = [("from",), ("to",)] if isinstance(live, dict) else [*zip(range(len(as_list(live))))]
    with suppress(ValueError):
        more, _, unit = str(dead).partition(" ")
        for key in keys:
            number = str(value_at(live, key)).removesuffix(unit)
            live = with_value(live, key, f"{float(number) + float(more):.12g} {unit}".strip())
        if keys:
            return data | {"demand": with_value(data["demand"] | {name: live}, ("dead",), None)}
    return data


def _regraded(data: Data, key: Key, was: str, code: str, least: float) -> Data:
    """Each grade that does not suit becomes the code's nearest in strength, at the same price."""
    kind, items = str(key[-1]), as_list(value_at(data, key))
    if not items:
        return data
    grades, least = _grades(code, kind), least * (key == ("concrete",))
    known = [one for own in dict.fromkeys((was, *CODE_TITLES)) for one in _grades(own, kind)]
    for index, item in enumerate(items):
        name, stated = (value_at(item, (part,)) for part in ("name", "strength"))
        own, source = (
            next((one for one in some if name_key(one[0]["name"]) == name_key(str(name))), None)
            for some in (grades, known)
        )
        if was == code == "antonov" or (
            stated and _SCALES[kind].get(code) == _SCALES[kind].get(was)
        ):
            continue
        if name == OPEN or (own and own[1] >= least and not stated and code != "antonov"):
            continue
        at = key if key[0] == "topping" else (*key, index)
        size = own[1] if own else _size(stated, was, kind) if stated else source[1] if source else 0
        taken = [value_at(one, ("name",)) for one in as_list(value_at(data, key))]
        free = [g for g in grades if g[1] >= least and (g is own or g[0]["name"] not in taken)]
        if free and (size or code == "antonov" or was == "antonov"):
            grade = min(free, key=lambda one: abs(one[1] - size))[0]
            new = {"name": grade["name"], "strength": grade["strength"] * (code == "antonov")}
            if code != "antonov" and grade["name"] != name:  # a price list had the old name
                new["price"] = value_at(item, ("price",)) or OPEN
            for part, value in new.items():
                data = with_value(data, (*at, part), value or None)
        elif stated:
            data = with_value(data, (*at, "strength"), OPEN)
    return data


def _grades(code: str, kind: str) -> list[tuple[Data, float]]:
    """The code's grades with their sizes; the usual one first, so that it wins a tie."""
    usual = as_list(value_at(materials(code, True), MATERIALS[2] if kind == "strand" else (kind,)))
    entries = usual if code == "antonov" else library(code).get(kind, ())
    entries = sorted(entries, key=lambda one: one["name"] not in [u["name"] for u in usual])
    return [(one, _size(one.get("diameter") or one["strength"], code, kind)) for one in entries]


def _size(text: Any, code: str, kind: str) -> float:
    """A strand's diameter or another material's strength, comparable between codes."""
    with suppress(ValueError):
        scale = _SCALES[kind].get(code, 1)
        return scale * read(str(text), "size" if kind == "strand" else "stress").value
    return 0


def without_refused(document: Document, only: str = "") -> Data:
    """Without the keys that are refused, perhaps in one part ``only``. No load or file goes."""
    parts = stated_parts(document.data)
    for name in [only] if only else parts:
        own = without_refused(part_document(document, name))
        document = replace(document, data=with_part(document, name, own))
    finders: list[Callable[[Document], Iterator[Key]]] = [_refused_rules, _refused_analyses]
    for refused in finders[bool(parts) :]:
        for _ in range(_MOST_REFUSALS):
            if not (keys := [k for k in refused(document) if value_at(document.data, k)]):
                break
            for key in keys:
                document = replace(document, data=with_value(document.data, key, None))
    return document.data


def _refused_rules(document: Document) -> Iterator[Key]:
    """The study's rules and costs at which the reader stops, when they stand in a starter."""
    data, product = without_open(document.data) or {}, product_of(document.data)
    if code_of(data) not in codes_for(product):
        return  # the form says so, and the user chooses again
    sound = starter(product, code_of(data), False)
    kept = (*_RULES_AND_COSTS, "currency", "exchange")
    trial = sound | {name: data[name] for name in kept if name in data}
    trial = with_value(trial, MATERIALS[2], value_at(sound, MATERIALS[2]))
    for name in ("concrete", "steel"):  # the prices of 1957 are in roubles
        trial[name] = [{"price": "1"} | one for one in trial[name]]
    for key in (key_of(problem.key) for problem in _problems(document, trial)):
        needed = key[:2] in (PRODUCT, ("member", "profiles"), MATERIALS[2])
        if (
            key
            and key[0] in _RULES_AND_COSTS
            and not (needed or key in (("member",), ("prestress",)))
        ):
            yield key


def _refused_analyses(document: Document) -> Iterator[Key]:
    """The form of catalogue, scenarios and the like that the study itself now refuses."""
    data = document.data
    if set(data) & {*_GO_WHOLE} <= {"catalogue"} and not re.search(
        "grades|existing|lot", repr(data)
    ):
        return  # so that a large file is not read for nothing
    for problem in _problems(document, _answered(data)):
        key = key_of(problem.key, data)
        if key == ("demand", "columns", "lot"):
            yield key
        elif key and key[0] in _GO_WHOLE:
            yield key[: _GO_WHOLE[str(key[0])]]


def _answered(data: Any, name: str = "") -> Any:
    """With a stand-in for each price that is asked for."""
    if isinstance(data, dict):
        return {key: _answered(value, key) for key, value in data.items()}
    if isinstance(data, list):
        return [_answered(item) for item in data]
    return "1" if (name, data) == ("price", OPEN) else data


def _problems(document: Document, data: Data) -> Sequence[Problem]:
    """The faults of this data in the document's place; or else its ranges that move nothing."""
    try:
        trial = replace(parse_yaml(flow(data).encode(), document.path), within=document.within)
        inputs = read_inputs(trial)
        if isinstance(inputs, StudyInputs) and inputs.study.search.space:
            first = inputs.problem.schedule.members.take(np.array([0]))
            read_space(inputs, inputs.problem.designer.design(first))
    except InputError as error:
        return [problem for problem in error.problems if problem.file == document.path]
    except InfeasibleError:
        return []
    return [warning for warning in inputs.warnings if warning.key.startswith("sensitivity")]
