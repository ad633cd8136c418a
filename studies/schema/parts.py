"""The keys of a study that say how a building is divided."""

import re
from typing import Annotated, Any

from pydantic import Field, PlainValidator, WithJsonSchema

from studies.reading.yaml_file import Key
from studies.schema.base import Model, refusal
from studies.schema.comparisons import Scenarios
from studies.schema.fields import Count

WHOLE = "all"
"""In the column ``part``, it marks a row of the whole building."""

MOST_PARTS = 20
OF_THE_WHOLE = (
    *("version", "currency", "units", "objective", "carbon_price"),
    *("parts", "scenarios", "sensitivity", "search"),
)


def _parts(given: Any) -> dict[str, dict[str, Any]]:
    if not isinstance(given, dict) or not given:
        raise ValueError("should hold names, each with its keys, as in `beams: {member: …}`")
    if len(given) > MOST_PARTS:
        raise ValueError(f"lists more than the limit of {MOST_PARTS} parts")
    faults: list[tuple[Key, str]] = []
    for name, changes in given.items():
        taken = [WHOLE, *(other.casefold() for other in given if other < name)]
        if not re.fullmatch(r"[^\W_][\w -]{0,29}", name) or name.casefold() in taken:
            message = f"needs a name of its own, of up to 30 letters and digits, and not `{WHOLE}`"
            faults.append(((name,), message))
        elif not isinstance(changes, dict) or not changes:
            faults.append(
                ((name,), "should hold the part's own keys, such as `member` and `demand`")
            )
        else:
            message = "holds for the whole building; move it to the top level"
            faults += [((name, key), message) for key in OF_THE_WHOLE if key in changes]
    if faults:
        raise refusal(faults)
    return given


Parts = Annotated[
    dict[str, dict[str, Any]],
    PlainValidator(_parts),
    WithJsonSchema({"type": "object", "additionalProperties": {"type": "object"}}),
]


class _Stock(Model):
    concretes: Count | None = None


class Building(Model):
    """What is read before the parts are."""

    parts: Parts
    catalogue: _Stock = Field(_Stock())
    scenarios: Scenarios = Field({})
