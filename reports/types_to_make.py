"""The head of a report: each type's drawing, count, lengths and heaviest piece."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from reports.display import counted, shown
from reports.drawing import thumbnail_svg
from reports.outcome import Outcome
from reports.page import templates

_MOST = 12


def cards(outcome: Outcome) -> Markup:
    """Of a study or of all a building's parts; of many types, those with most pieces."""
    if outcome.tables_only:
        return Markup()
    found = [card for part in outcome.parts.values() or [outcome] for card in _of(part)]
    kept = sorted(range(len(found)), key=lambda k: -found[k]["pieces"])[:_MOST]
    more = outcome.summary["types"] - len(kept)
    template = templates().get_template("cards.html")
    return Markup(template.render(cards=[found[k] for k in sorted(kept)], more=more))


def _of(outcome: Outcome) -> Iterator[dict[str, Any]]:
    types = outcome.tables["catalogue"].set_index("type")
    span, mass = shown(outcome, "span_m"), shown(outcome, "heaviest_kg")
    drawings = outcome.drawings(types["quantity"].nlargest(_MOST).index)
    for each in drawings:
        own: Any = types.loc[each.name]
        ends = dict.fromkeys(span.text(own[end]) for end in ("shortest_m", "longest_m"))
        weight = f"{own['heaviest_kg'] * mass.scale:,.0f} {mass.unit}"
        yield {
            "name": each.name,
            "pieces": own["quantity"],
            "drawing": thumbnail_svg(each.drawing, [other.drawing for other in drawings]),
            "section": each.section,
            "count": f"{counted(int(own['quantity']), 'piece')}, {' to '.join(ends)}",
            "weight": f"Heaviest {weight}" if len(ends) > 1 else f"{weight} each",
        }
