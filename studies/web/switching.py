"""Another code or another product: what does not suit it is set aside, and comes back with it.

What is set aside stands in a comment at the end of the study, so that it is saved with it.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from costdata.library import library, name_key
from costdata.units import read
from optim.model import InfeasibleError
from studies.examples.starters import CODE_TITLES, PRODUCTS, codes_for, materials, starter
from studies.inputs.scenarios import read_study
from studies.reading.errors import InputError
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document, Key, parse_yaml
from studies.schema.kinds import KINDS
from studies.web.keys import as_list, key_of, value_at, with_value, without_open
from studies.web.parts import Data, part_document, stated_parts, with_part
from studies.web.rewriting import flow, rewritten

CODE, PRODUCT = ("code",), ("member", "kind")
MATERIALS: tuple[Key, ...] = (("concrete",), ("steel",), ("prestress", "strand"))
Aside = list[tuple[Key, Any]]
_ASIDE = re.compile(r"(?m)^# Set aside for (\".*?\"): (\[.*\])\n?")
_SIZES = ("kind", "width", "depth", "diameter", "wall_thickness", "profiles", "shape")
_RULES = ("member", "prestress", "topping", "national", "factors", "limits", "detailing")
_RULES_AND_COSTS = (*_RULES, "service", "lifting", "column", "rates", "factory")
_AS_CYLINDER = {"antonov": 1.5, "gb50010": 0.8}  # only to pick a like grade of concrete
_LEAST_FOR_STRANDS = 34e6  # Pa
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


def set_aside(text: str) -> dict[str, Aside]:
    """The keys and values that wait for each code or product."""
    found = {}
    for name, kept in _ASIDE.findall(text):
        with suppress(ValueError, TypeError, RecursionError):
            own = [(tuple(key), value) for key, value in json.loads(kept) if key]
            flow([*dict(own).values()])  # a comment that was spoilt by hand fails here
            found[json.loads(name)] = own
    return found


def switched(document: Document, key: Key, choice: str, part: str = "") -> str:
    """The study's text with this ``CODE``, or with this ``PRODUCT``, perhaps in one part."""
    own = part_document(document, part) if part else document
    old = (code_of if key == CODE else product_of)(own.data)
    if choice not in (choices := [*(CODE_TITLES if key == CODE else PRODUCTS)]):
        raise document.error(key, f"cannot be {choice!r}; choose from the list")
    if choice == old:
        return document.text
    aside, where = set_aside(document.text), f" in {part}" * bool(part)
    data = (_with_code if key == CODE else _with_product)(own.data, choice)
    for at, value in aside.pop(choice + where, ()):
        needs = at[:1] if at[0] in ("prestress", "topping") else at[:-1] if at[2:] else ()
        if at == needs or value_at(data, needs) is not None:
            data = with_value(data, at, value) or {}
            continue
        for kept in (kept for kept in aside.values() if needs in dict(kept)):
            kept.append((at, value))  # it waits with what it belongs to
    data = _suited(replace(own, data=data), code_of(own.data))
    changes = [(at, value) for at, value in _changes(own.data, data) if at != key]
    aside[old + where] = []
    for name in (one + where for one in choices if one + where in aside):
        aside[name] = [one for one in changes if one[0] not in dict(aside[name])] + aside[name]
    text = _ASIDE.sub("", document.text)
    text = rewritten(text, document.path, with_part(document, part, data) if part else data)
    notes = (
        f"# Set aside for {json.dumps(name)}: {json.dumps(kept)}\n"
        for name, kept in aside.items()
        if kept
    )
    return text.removesuffix("\n") + "\n" + "".join(notes)


def _changes(old: Any, new: Any, at: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each key that differs, with its old value."""
    if isinstance(old, dict) and isinstance(new, dict) and "from" not in old | new:
        for name in old | new:
            yield from _changes(old.get(name), new.get(name), (*at, name))
    elif at in MATERIALS and old and len(as_list(old)) == len(as_list(new)):
        for index, pair in enumerate(zip(as_list(old), as_list(new), strict=True)):
            own = dict(_changes(*pair, (*at, index)))
            if (*at, index, "name") in own:  # a strength belongs to its name
                own[(*at, index, "strength")] = value_at(pair[0], ("strength",))
            yield from own.items()
    elif old != new:
        yield at, old


def _is_us(data: Data) -> bool:
    return data.get("units") == "us"


def _restocked(data: Data, code: str, pretensioned: bool) -> Data:
    """Materials that are still a starter's give way to those of the new starter."""
    old, new = materials(code_of(data), "prestress" in data), materials(code, pretensioned)
    keys = (*MATERIALS, ("currency",), ("price_source",))
    if all(value_at(data, key) == value_at(old, key) for key in keys):
        for key in keys:
            data = with_value(data, key, value_at(new, key))
    return data


def _with_code(data: Data, code: str) -> Data:
    old, new = (starter(product_of(data), one, _is_us(data)) for one in (code_of(data), code))
    if data.get("demand") == old["demand"]:
        data = data | {"demand": new["demand"]}
    if code in codes_for(product_of(data)):
        data = _restocked(data, code, "prestress" in data)
    return data | {"code": code}


def _with_product(data: Data, product: str) -> Data:
    """The new product's sizes. Ranges stay, unless they are a starter's or of another sort."""
    made, code = PRODUCTS[product], code_of(data)
    old, new = (starter(one, code, _is_us(data)) for one in (product_of(data), product))
    data = _restocked(data, code, made.pretensioned)
    if data.get("title") == PRODUCTS[product_of(old)].title:
        data = data | {"title": made.title}
    for name in _SIZES:
        data = with_value(data, ("member", name), new["member"].get(name)) or {}
    other_sort = KINDS[made.kind].axial != KINDS[old["member"]["kind"]].axial
    if not value_at(data, ("demand", "file")) and (
        other_sort or data.get("demand") == old["demand"]
    ):
        count = value_at(data, ("demand", "quantity"))
        data = with_value(data | {"demand": new["demand"]}, ("demand", "quantity"), count)
    if not made.pretensioned:
        steel = data.get("steel") or [{"name": new["steel"][0]["name"], "price": OPEN}]
        return {k: v for k, v in data.items() if k not in ("prestress", "topping")} | {
            "steel": steel
        }
    if product == "hollow-core" and OPEN in repr(data.get("steel")):  # it has no bars
        data = with_value(data, ("steel",), None)
    if value_at(data, MATERIALS[2]):
        return data
    name = value_at(new, (*MATERIALS[2], 0, "name")) or OPEN
    return data | {"prestress": {"strand": [{"name": name, "price": OPEN}]}}


def _suited(document: Document, was: str) -> Data:
    """With grades of the study's code, and without the keys that it then refuses."""
    data = document.data
    for key in (*MATERIALS, ("topping", "concrete")):
        data = _regraded(data, key, was)
    for name in stated_parts(data):
        whole = replace(document, data=data)
        data = with_part(whole, name, _suited(part_document(whole, name), was))
    for _ in range(0 if "parts" in data else _MOST_REFUSALS):
        if not (refused := _refused(replace(document, data=data))):
            break
        for key in refused:
            data = with_value(data, key, None)
    return data


def _regraded(data: Data, key: Key, was: str) -> Data:
    """Each grade that does not suit becomes the code's nearest in strength, at the same price."""
    code, kind = code_of(data), str(key[-1])
    grades = _grades(code, kind)
    known = [one for own in dict.fromkeys((was, *CODE_TITLES)) for one in _grades(own, kind)]
    least = _LEAST_FOR_STRANDS * (key == ("concrete",) and "prestress" in data)
    items = as_list(value_at(data, key))
    for index, item in enumerate(items):
        name, stated = (value_at(item, (part,)) for part in ("name", "strength"))
        own, source = (
            next((one for one in some if name_key(one[0]["name"]) == name_key(str(name))), None)
            for some in (grades, known)
        )
        if stated and (code == "antonov") == (was == "antonov"):
            continue  # the user's own, and the strength still means the same
        if name == OPEN or (own and own[1] >= least and (stated or code != "antonov")):
            continue
        at = key if key[0] == "topping" else (*key, index)
        size = _size(stated, was, kind) if stated else source[1] if source else 0
        taken = [value_at(one, ("name",)) for one in as_list(value_at(data, key))]
        free = [g for g in grades if g[1] >= least and (g is own or g[0]["name"] not in taken)]
        if free and (size or code == "antonov" or was == "antonov"):
            grade = min(free, key=lambda one: abs(one[1] - size))[0]
            data = with_value(data, (*at, "name"), grade["name"])
            strength = grade["strength"] if code == "antonov" else None
            data = with_value(data, (*at, "strength"), strength)
        elif stated:  # a design strength is no characteristic one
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
        scale = _AS_CYLINDER.get(code, 1) if kind == "concrete" else 1
        return scale * read(str(text), "size" if kind == "strand" else "stress").value
    return 0


def _refused(document: Document) -> list[Key]:
    """The study's rules and costs at which the reader stops, when they stand in a starter."""
    data, product = without_open(document.data) or {}, product_of(document.data)
    if code_of(data) not in codes_for(product):
        return []  # the form says so, and the user chooses again
    sound = starter(product, code_of(data), False)
    trial = sound | {name: data[name] for name in _RULES_AND_COSTS if name in data}
    trial = with_value(trial, MATERIALS[2], value_at(sound, MATERIALS[2]))
    trial |= {name: data[name] for name in ("currency", "exchange") if name in data}
    try:
        trial_document = parse_yaml(flow(trial).encode(), document.path)
        read_study(replace(trial_document, within=document.within))
    except InputError as error:
        keys = (key_of(problem.key) for problem in error.problems)
        return [
            key
            for key in keys
            if key
            and key[0] in _RULES_AND_COSTS
            and key[:2] not in (PRODUCT, ("member", "profiles"), MATERIALS[2])
            and key not in (("member",), ("prestress",))
            and value_at(data, key) is not None
        ]
    except InfeasibleError:
        pass
    return []
