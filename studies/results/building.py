"""One outcome for a whole building, from those of its parts."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import pandas as pd

from reports.answer import design_warnings
from reports.outcome import Outcome
from studies.analyses.findings import Findings
from studies.inputs.building import BuildingInputs
from studies.reading.errors import gathered
from studies.results.input_summary import input_summary
from studies.schema.parts import WHOLE

NO_LOAD_PATH = "loads from one part on another: each has only its own demand"
_SAME = ("version", "objective", "currency", "antonov_version")
_SUMMED = ("rows", "members", "pieces", "casts", "moulds_needed")
_JOINED = ("price_dates", "unserved")


def building_summary(inputs: BuildingInputs) -> list[tuple[str, str]]:
    """The study as understood: what all parts have in common, and then each one's own."""
    each = {name: list(input_summary(part)) for name, part in inputs.parts.items()}
    shared = [row for row in next(iter(each.values())) if all(row in own for own in each.values())]
    limit = [("Concretes", f"at most {inputs.concretes} in all parts")] * bool(inputs.concretes)
    own = [
        (f"{name}: {k}", v) for name, rows in each.items() for k, v in rows if (k, v) not in shared
    ]
    return [*shared, *limit, *own]


def building_outcome(
    inputs: BuildingInputs, parts: Mapping[str, Outcome], whole: Findings
) -> Outcome:
    """``whole`` has the building's own headline and tables; its rows come first in those."""
    parts = _with_unique_casts(parts)
    first, summaries = next(iter(parts.values())), {k: own.summary for k, own in parts.items()}
    each, tables = {name: own.tables for name, own in parts.items()}, {}
    for name in dict.fromkeys(chain(*each.values(), whole.tables)):
        found = {WHOLE: whole.tables} | each
        tables[name] = _joined({part: own[name] for part, own in found.items() if name in own})
    summary = _summary(inputs, summaries, whole.summary)
    return Outcome(
        summary=summary,
        tables=tables,
        views=whole.views,
        units=first.units,
        load_width=None,
        grid=(None, None),
        inputs=building_summary(inputs),
        warnings=[*design_warnings(summary), *gathered(inputs.warnings, folders=False)],
        study_text=inputs.document.text,
        hashes={file.name: digest for file, digest in inputs.hashes.items()},
        materials_only=all(own.materials_only for own in parts.values()),
        parts=parts,
    )


def _joined(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """With the column ``part`` last. Text that a part lacks is empty, and a flag is false."""
    filled = {name: table for name, table in tables.items() if len(table)} or tables
    joined = pd.concat(
        [table.assign(part=name) for name, table in filled.items()], ignore_index=True
    )
    for column in joined:
        kinds = {table[column].dtype.kind for table in filled.values() if column in table}
        if not all(column in table for table in filled.values()) and len(kinds) == 1:
            blank = {"b": False, "O": ""}.get(kinds.pop())
            if blank is not None:
                joined[column] = (
                    joined[column].where(joined[column].notna(), blank).astype(type(blank))
                )
    return joined[[*joined.columns.drop("part"), "part"]]


def _by_name(ids: Mapping[Path, list[str]]) -> dict[str, list[str]]:
    """Files of one name are told apart by their folders."""
    names = [file.name for file in ids]
    return {
        file.name if names.count(file.name) == 1 else f"{file.parent.name}/{file.name}": own
        for file, own in ids.items()
    }


def _with_unique_casts(parts: Mapping[str, Outcome]) -> dict[str, Outcome]:
    found, before = {}, 0
    for name, own in parts.items():
        if (casts := own.tables.get("casts")) is not None:
            own = replace(
                own, tables=own.tables | {"casts": casts.assign(cast=casts["cast"] + before)}
            )
            before += own.summary["casts"]
        found[name] = own
    return found


def _summary(
    inputs: BuildingInputs, parts: dict[str, dict[str, Any]], headline: dict[str, Any]
) -> dict[str, Any]:
    each = list(parts.values())

    def alike(key: str) -> str:
        return ", ".join(dict.fromkeys(own[key] for own in each))

    summary = {key: each[0][key] for key in _SAME} | {"title": inputs.title, "form": "parts"}
    summary |= {"code": alike("code"), "lengths": alike("lengths")}
    for key in (key for key in (*_SUMMED, *_JOINED) if any(key in own for own in each)):
        values = [own[key] for own in each if key in own]
        summary[key] = sum(values) if key in _SUMMED else [*dict.fromkeys(chain(*values))]
    if beds := [own for own in each if "casts" in own]:
        lengths = [own["casts"] * own["bed"]["length_m"] for own in beds]
        used = sum(own["bed_use"] * length for own, length in zip(beds, lengths, strict=True))
        summary["bed_use"] = used / sum(lengths)
    unchecked: dict[str, list[str]] = {}
    for name, own in parts.items():
        for check in own["not_checked"]:
            unchecked.setdefault(check, []).append(name)
    return summary | {
        **headline,
        "not_checked": [
            NO_LOAD_PATH,
            *(c + f" ({', '.join(of)})" * (len(of) < len(parts)) for c, of in unchecked.items()),
        ],
        "outside_scope": [
            found | {"part": name} for name, own in parts.items() for found in own["outside_scope"]
        ],
        "in_no_part": _by_name(inputs.in_no_part),
        "inputs_sha256": inputs.fingerprint,
        "parts": parts,
    }
