"""The head of a report: each type's drawing, count, lengths and heaviest piece."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
from markupsafe import Markup

from reports.display import counted, listed, shown
from reports.drawing import thumbnail_svg
from reports.outcome import Outcome
from reports.page import templates

_MOST = 18
_OUTLINE = ("width_mm", "depth_mm", "profile")


def cards(outcome: Outcome) -> Markup:
    """Of a study or of all a building's parts. Too many types are shown mould by mould."""
    if outcome.tables_only:
        return Markup()
    by_mould = outcome.summary["types"] > _MOST
    parts = outcome.parts.values() or [outcome]
    found = [card for part in parts for card in _of(part, by_mould)]
    kept = sorted(sorted(range(len(found)), key=lambda k: -found[k]["pieces"])[:_MOST])
    note = "A card for each mould, drawn as its most common type." * by_mould
    if more := outcome.summary["types"] - sum(found[k]["types"] for k in kept):
        heaviest = _mass(outcome, outcome.tables["catalogue"])
        note += (
            f" These have the most pieces; the catalogue below has {counted(more, 'more type')}."
            f" The heaviest piece of all weighs {heaviest}."
        )
    template = templates().get_template("cards.html")
    return Markup(template.render(cards=[found[k] for k in kept], note=note))


def _of(outcome: Outcome, by_mould: bool) -> Iterator[dict[str, Any]]:
    types, span = outcome.tables["catalogue"], shown(outcome, "span_m")
    keys = [key for key in _OUTLINE if key in types] if by_mould else ["type"]
    grouped = types.groupby(keys, sort=False, dropna=False)
    most = types["quantity"].groupby(group := grouped.ngroup()).sum().nlargest(_MOST).index
    groups = [types[group == k] for k in sorted(most)]
    common = [rows.nlargest(1, "quantity") for rows in groups]
    drawings = {each.name: each for each in outcome.drawings(pd.concat(common)["type"])}
    for rows, row in zip(groups, common, strict=True):
        each, pieces = drawings[row["type"].iloc[0]], int(rows["quantity"].sum())
        ends = dict.fromkeys(map(span.text, (rows["shortest_m"].min(), rows["longest_m"].max())))
        concretes = " or ".join(rows["concrete"].unique())
        if len(rows) == 1:
            name, section = each.name, f"{each.section}, {concretes}, {_steel(outcome, row)}"
        else:
            name = counted(len(rows), "type")
            outline = row["profile"].iloc[0] if "profile" in row else each.section
            section = f"{outline}, {concretes}: {listed(rows['type'].tolist(), 3)}"
        alike, mass = len(ends) == 1 and rows["heaviest_kg"].nunique() == 1, _mass(outcome, rows)
        yield {
            "name": name,
            "types": len(rows),
            "pieces": pieces,
            "drawing": thumbnail_svg(each.drawing, [one.drawing for one in drawings.values()]),
            "section": section,
            "count": f"{counted(pieces, 'piece')}, {' to '.join(ends)}",
            "weight": f"{mass}{' each' * (pieces > 1)}" if alike else f"Heaviest {mass}",
        }


def _mass(outcome: Outcome, types: pd.DataFrame) -> str:
    """Of the heaviest piece."""
    mass = shown(outcome, "heaviest_kg")
    return f"{mass.of(types).max():,.0f} {mass.unit}"


def _steel(outcome: Outcome, row: pd.DataFrame) -> str:
    """The main steel, which tells apart types of one mould."""
    own = row.iloc[0]
    named = (own[key] for key in ("strand", "bottom_bars", "bars", "top_bars") if own.get(key))
    return str(next(named, shown(outcome, "steel_mm2").text(own["steel_mm2"]) + " of steel"))
