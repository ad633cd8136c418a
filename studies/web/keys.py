"""A study's keys as the form sees them: their descriptions, and their values as one line."""

import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from studies.reading.errors import InputError
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Key, key_name, parse_yaml
from studies.schema.json_schema import json_schema
from studies.web.rewriting import flow

Schema = dict[str, Any]
PROFILES = ("member", "profiles")
_schema = cache(json_schema)
_RANGE = r"(?i)(?:from )?(?P<from>.+?) to (?P<to>.+?)(?:,? (?:step|in steps of) (?P<step>.+))?"
_BETWEEN = r" *; *|, +"


def scope_of(key: Key) -> Key:
    """The scenario or part that the key stands in, below which a study's keys begin again."""
    return (*key[:2], *scope_of(key[2:])) if key[1:] and key[0] in ("scenarios", "parts") else ()


@lru_cache(4096)
def described(key: Key) -> Schema:
    """The key's JSON Schema, with its description."""
    schema = _schema()
    for part in key[len(scope_of(key)) :]:
        forms = _forms(schema)
        if isinstance(part, int):
            found = [form["items"] for form in forms if "items" in form]
        else:
            found = [form.get("properties", {}).get(part) for form in forms]
            found += [form.get("additionalProperties") for form in forms]
        schema = next(filter(None, found), {})
    return _forms(schema)[0] | schema


def _forms(schema: Schema) -> list[Schema]:
    """Each form that a value may take."""
    if "$ref" in schema:
        return _forms(_schema()["$defs"][schema["$ref"].rpartition("/")[2]])
    if "properties" in schema:  # its `anyOf` only says which keys are needed
        return [schema]
    return [form for one in schema.get("anyOf", ()) for form in _forms(one)] or [schema]


def takes_list(key: Key) -> bool:
    """Whether the key may have several values."""
    return any(form.get("type") == "array" for form in _forms(described(key)))


def takes_range(key: Key) -> bool:
    """Whether it may have a range of them."""
    return any("from" in form.get("properties", ()) for form in _forms(described(key)))


def value_at(data: Any, key: Key) -> Any:
    """The value, or None. One material stands for a list of one, and a name for its mapping."""
    for part in key:
        if isinstance(part, int):
            items = as_list(data)
            data = items[part] if part < len(items) else None
        else:
            data = as_mapping(data).get(part)
    return data


def with_value(data: Any, key: Key, value: Any) -> Any:
    """A copy with the value set. None removes the key, and any mapping that this empties."""
    if not key:
        return value
    part, own = key[0], with_value(value_at(data, key[:1]), key[1:], value)
    if isinstance(part, int):
        items = as_list(data)
        items = [*items[:part], *([] if own is None else [own]), *items[part + 1 :]]
        return items[0] if len(items) == 1 and not isinstance(data, list) else items or None
    mapping = as_mapping(data) | {part: own}
    return {name: item for name, item in mapping.items() if name != part or own is not None} or None


def as_list(data: Any) -> list[Any]:
    """A key's values, whether it has none, one or several."""
    return data if isinstance(data, list) else [] if data is None else [data]


def as_mapping(data: Any) -> dict[str, Any]:
    """A key's own keys. A name alone stands for a mapping that holds it."""
    return data if isinstance(data, dict) else {"name": data} if isinstance(data, str) else {}


def typed(key: Key, text: str) -> Any:
    """The value that a field's text stands for: ``4, 6`` is a list, ``3 to 9 step 1`` a range."""
    text = " ".join(text.replace("\u200b", "").split())
    kinds = [form.get("type", "object") for form in _forms(described(key))]
    if text.startswith(("[", "{")) and ("array" in kinds or "object" in kinds):
        try:
            return parse_yaml(f"value: {text}".encode(), Path()).data["value"]
        except InputError:
            return text  # the schema then refuses it, at its field
    if takes_range(key) and (found := re.fullmatch(_RANGE, text)):
        return {part: value for part, value in found.groupdict().items() if value}
    if not (text and takes_list(key)):
        return text or None
    parts = [part for part in re.split(_BETWEEN, text.rstrip(",")) if part]
    return parts if len(parts) > 1 else next(iter(parts), None)


def shown(key: Key, value: Any) -> str:
    """A field's text, from which ``typed`` gives the value again."""
    if value is None or isinstance(value, str):
        return "" if value in (None, OPEN) else " ".join(value.split())
    text = ""
    if isinstance(value, list):
        text = ", ".join(map(str, value))
    elif value.keys() >= {"from", "to"}:
        text = f"{value['from']} to {value['to']}"
        text += f" step {value['step']}" if "step" in value else ""
    return text if as_list(typed(key, text)) == as_list(value) else flow(value)


def without_open(data: Any) -> Any:
    """A copy without the questions that are still open, and without what that leaves empty."""
    if isinstance(data, dict):
        kept = {name: without_open(item) for name, item in data.items()}
        return {k: v for k, v in kept.items() if v is not None or data[k] is None} or None
    if isinstance(data, list):
        return [item for item in map(without_open, data) if item is not None] or None
    return None if data == OPEN else data


def key_of(name: str, data: Any = None) -> Key:
    """The key that an error names. The study's ``data`` tells where a scenario's name ends."""
    key: Key = ()
    for own in sorted(as_mapping(value_at(data, ("scenarios",))), reverse=True):
        if f"{name}.".startswith(start := f"scenarios.{own}.") and not key:
            key, name = ("scenarios", own), name[len(start) :]
    for number, word in re.findall(r"\[(\d{1,6})\]|([^.\[]+)", name):
        first = bool(word) and takes_list(key) and not takes_range(key)  # its number is left out
        key += (*[0] * first, word or max(int(number) - 1, 0))
    return key


def all_keys(above: Key = ()) -> list[Key]:
    """Every key that one field can hold."""
    keys: list[Key] = []
    for name in described(above).get("properties", ()):
        key = (*above, name)
        keys += all_keys(key) or [key]
    return keys


def name_of(key: Key) -> str:
    """The key as errors name it, but without the number of a list's first item."""
    return key_name(key).replace("[1]", "")
