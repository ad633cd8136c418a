"""What a report says of a whole building, before it turns to each part."""

from dataclasses import replace

import pandas as pd

from reports.display import columns
from reports.figures import materials, positions, scenarios, sensitivity
from reports.outcome import Outcome
from reports.page import Block, Chapter, PageTable

WHOLE = "all"
_BY_PART = (
    *("pieces", "types", "catalogue_cost", "extra_cost", "factory_cost", "savings", "total_cost"),
    *("gap", "carbon_kg"),
)
_NAMES = {"catalogue_cost": "direct_cost", "extra_cost": "added_cost", "savings": "saving_cost"}
_TYPES = ("type", "profile", "width_mm", "depth_mm", "concrete", "quantity")
_PIECES = ("shortest_m", "longest_m", "heaviest_kg", "cost")


def chapters(outcome: Outcome) -> list[Chapter]:
    """The building's own."""
    own = {name: table[table["part"] == WHOLE] for name, table in outcome.tables.items()}
    tables = {name: table.drop(columns="part") for name, table in own.items() if len(table)}
    whole = replace(outcome, tables=tables)
    spread = (
        [*sensitivity.tornado(whole), *sensitivity.futures(whole)] if "tornado" in tables else []
    )
    return [
        Chapter("The building", [*positions.draw(outcome), *_by_part(outcome)]),
        Chapter("Concretes to stock", materials.draw(whole)),
        Chapter("Scenarios", scenarios.draw(whole)),
        Chapter("Sensitivity", spread),
    ]


def _by_part(outcome: Outcome) -> list[Block]:
    rows = {**outcome.summary["parts"], "In all": outcome.summary}
    table = pd.DataFrame([{"part": k} | {c: own[c] for c in _BY_PART} for k, own in rows.items()])
    table = table.astype({"carbon_kg": float}).rename(columns=_NAMES)
    caption = (
        "Standardising adds to the direct cost, and saves on the factory's. Loads are not carried "
        "from one part to the next."
    )
    shown = columns(outcome, outcome.tables["catalogue"], [*_TYPES, *_PIECES])
    made = "The cost is that of a mean piece. Each part's chapters have the steel and the checks."
    return [
        PageTable("By part", columns(outcome, table), caption),
        PageTable("What to make", shown, made),
    ]
