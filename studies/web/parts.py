"""A building's parts as the form sees them: each is a study, and some keys are shared by all."""

import re
from dataclasses import replace
from typing import Any

from studies.examples.from_file import PARTS
from studies.examples.readings import WIDTHS
from studies.examples.starters import Data
from studies.inputs.overriding import overridden
from studies.reading.validation import OPEN
from studies.reading.yaml_file import Document
from studies.schema.parts import OF_THE_WHOLE
from studies.web.keys import value_at, with_value

_SHARED = ("code", "national", "exchange", "concrete", "steel", "rates", "factory")
_OF_A_PART = ("member", "prestress", "demand", "catalogue", "factory.beds", "factory.moulds")


def stated_parts(data: Data) -> dict[str, Data]:
    """Each part's own keys; no parts unless all are well formed."""
    parts = data.get("parts")
    whole = isinstance(parts, dict) and all(isinstance(own, dict) for own in parts.values())
    return data["parts"] if whole else {}


def part_document(document: Document, name: str) -> Document:
    """The part as a study, even while it has open questions."""
    own = stated_parts(document.data)[name]
    return overridden(_shared(document), own, {(): ("parts", name)})


def _shared(document: Document) -> Document:
    data = {k: v for k, v in document.data.items() if k not in ("parts", "scenarios")}
    if value_at(data, ("catalogue", "concretes")):
        data = with_value(data, ("catalogue", "concretes"), None) or {}
    return replace(document, data=data)


def with_part(document: Document, name: str, wanted: Data) -> Data:
    """The building's data, with the part's own keys changed so that its study is ``wanted``."""
    own, now = stated_parts(document.data)[name], part_document(document, name).data
    changed = _changes(own, now, wanted, _shared(document).data)
    return {**document.data, "parts": stated_parts(document.data) | {name: changed}}


def _changes(stated: Any, now: Data, wanted: Data, shared: Any) -> Data:
    """A shared key that is no longer wanted is removed for this part alone, by ``null``."""
    own, shared = (dict(one) if isinstance(one, dict) else {} for one in (stated, shared))
    for key in (key for key in now | wanted if now.get(key) != wanted.get(key)):
        old, new = now.get(key), wanted.get(key)
        if isinstance(old, dict) and isinstance(new, dict):
            own[key] = _changes(own.get(key), old, new, shared.get(key))
        else:
            own[key] = new
        if own[key] == {} or (new is None and key not in shared):
            del own[key]
    return own


def with_new_part(data: Data, kind: str) -> Data:
    """With one more part, of this kind of member, whose demand is asked for."""
    parts = stated_parts(data)
    names = (PARTS[kind] + f" {number}" * (number > 1) for number in range(1, len(parts) + 2))
    widths = WIDTHS[kind].strip("[]").split(", ") if kind in WIDTHS else None
    asked = ("span", "live", "dead") if widths else ("length", "N")
    new = {
        "member": {"kind": kind} | ({"width": widths} if widths else {}),
        "demand": dict.fromkeys(asked, OPEN),
        "catalogue": {"lengths": "cut", "types": "5"},
    }
    return data | {"parts": parts | {next(name for name in names if name not in parts): new}}


def is_shared(named: str, data: Data, part: str) -> bool:
    """Whether the key that this part's error names is to be changed at the top of the study."""
    key = tuple(re.split(r"[.\[]", named))
    key = key[: 2 if key[0] in ("national", "rates", "factory") else 1]
    return (
        key[0] in (*_SHARED, *OF_THE_WHOLE, *data)
        and ".".join(key) not in _OF_A_PART
        and value_at(data, ("parts", part, *key)) is None
    )
