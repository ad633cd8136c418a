"""Another code or another product: what does not suit it is set aside, and comes back with it.

What is set aside stands in a comment at the end of the study, so that it is saved with it.
"""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from studies.examples.starters import CODE_TITLES, PRODUCTS, Data, codes_for, materials, starter
from studies.reading.once import reading_once
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document, Key
from studies.schema.kinds import KINDS
from studies.web.keys import as_list, value_at, with_value
from studies.web.parts import part_document, with_part
from studies.web.rewriting import flow, rewritten
from studies.web.suiting import CODE, MATERIALS, code_of, converted, product_of, without_refused

Aside = list[tuple[Key, Any]]
_ASIDE = re.compile(r"(?m)^# Set aside for (\".*?\"): (\[.*\])\n?")
_SIZES = ("kind", "width", "depth", "diameter", "wall_thickness", "profiles", "shape")
_LISTS = [key[-1] for key in MATERIALS]
_GRADE, _UPRIGHT = {"name", "strength"}, {"N", "Mx", "My"}


def set_aside(text: str) -> dict[str, Aside]:
    """The keys and values that wait for each code or product."""
    found = {}
    for name, kept in _ASIDE.findall(text):
        with suppress(ValueError, TypeError, RecursionError):
            own = [(tuple(key), value) for key, value in json.loads(kept) if key]
            flow([*dict(own).values()])  # a comment that was spoilt by hand fails here
            found[json.loads(name)] = own
    return found


@reading_once()
def switched(document: Document, key: Key, choice: str, part: str = "") -> str:
    """The study's text with this ``CODE``, or with this ``PRODUCT``, perhaps in one part."""

    def own(data: Data) -> Data:
        """The study or the part, with the scenarios."""
        scenarios = {name: value for name, value in data.items() if name == "scenarios"}
        return part_document(replace(document, data=data), part).data | scenarios if part else data

    before = own(document.data)
    old = (code_of if key == CODE else product_of)(before)
    if choice not in (choices := [*(CODE_TITLES if key == CODE else PRODUCTS)]):
        raise document.error(key, f"cannot be {choice!r}; choose from the list")
    aside, where, data = set_aside(document.text), f" in {part}" * bool(part), before
    if choice == old:  # which a misspelt one is taken for
        data = with_value(data, key, choice if key == CODE else PRODUCTS[choice].kind)
    elif key == CODE:
        data = converted(_with_code(data, choice), old, choice)
    else:
        data = _with_product(data, choice)
    for at, value in aside.pop(choice + where, ()):
        needs = at[:1] if at[0] in ("prestress", "topping") else at[:-1] if at[2:] else ()
        if at == needs or value_at(data, needs) is not None:
            data = with_value(data, at, value) or {}
            continue
        for kept in (kept for kept in aside.values() if needs in dict(kept)):
            kept.append((at, value))  # it waits with what it belongs to
    if part:  # the building's scenarios are not this part's alone, so they are not converted
        scenarios, data = data.get("scenarios"), with_value(data, ("scenarios",), None)
        data = with_part(document, part, converted(data, code_of(data), code_of(data)))
        data = with_value(data, ("scenarios",), scenarios)
    else:
        data = converted(data, code_of(data), code_of(data))
    data = without_refused(replace(document, data=data), part)
    changes = [(at, value) for at, value in _changes(before, own(data)) if at != key]
    aside[old + where] = []
    for name in (one + where for one in choices if one + where in aside):
        aside[name] = [one for one in changes if one[0] not in dict(aside[name])] + aside[name]
    text = rewritten(_ASIDE.sub("", document.text), document.path, data)
    notes = (
        f"# Set aside for {json.dumps(name)}: {json.dumps(kept)}\n"
        for name, kept in aside.items()
        if kept
    )
    return text.removesuffix("\n") + "\n" + "".join(notes)


def _changes(old: Any, new: Any, at: Key = ()) -> Iterator[tuple[Key, Any]]:
    """Each key that differs, with its old value."""
    new = new or {} if old and at == ("scenarios",) else new
    if isinstance(old, dict) and isinstance(new, dict) and "from" not in old | new:
        names = [name for name in old | new if old.get(name) != new.get(name)]
        if at == ("demand",) and bool(_UPRIGHT & {*old}) != bool(_UPRIGHT & {*new}):
            yield at, old  # of another sort, so no key of it carries over
        elif _GRADE & {*names} and at[-1:] != ("scenarios",):  # a strength belongs to its name
            yield from (((*at, name), old.get(name)) for name in sorted(_GRADE | {*names}))
        else:
            for name in names:
                yield from _changes(old.get(name), new.get(name), (*at, name))
    elif at[-1] in _LISTS and isinstance(old, list) and len(old) == len(as_list(new)):
        for index, pair in enumerate(zip(old, as_list(new), strict=True)):
            yield from _changes(*pair, (*at, index))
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
    steel = data.get("steel") or [{"name": new["steel"][0]["name"], "price": OPEN}]
    no_bars = product == "hollow-core" and OPEN in repr(steel)
    data = with_value(data, ("steel",), None if no_bars else steel) or {}
    if not made.pretensioned:
        return {k: v for k, v in data.items() if k not in ("prestress", "topping")}
    if value_at(data, MATERIALS[2]):
        return data
    name = value_at(new, (*MATERIALS[2], 0, "name")) or OPEN
    return data | {"prestress": {"strand": [{"name": name, "price": OPEN}]}}
