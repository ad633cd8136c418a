"""The report of a run: which parts stand under which heading."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from reports import building, casts, listings, load_tables, types_to_make
from reports.answer import findings
from reports.concerns import gravest_first
from reports.display import amount, percent
from reports.figures import (
    cost_curve,
    depth,
    materials,
    penalty_map,
    positions,
    scenarios,
    sensitivity,
    spacing,
    type_slider,
)
from reports.outcome import Outcome
from reports.page import Block, Chapter, Page, Plot, templates

Part = Callable[[Outcome], Sequence[Block]]
"""Draws one part of the report; nothing, where it does not apply to the study."""

CONTENTS: dict[str, tuple[Part, ...]] = {
    "Where the penalty falls": (penalty_map.draw, listings.round_ups),
    "The catalogue": (listings.catalogue, positions.draw),
    "The factory": (casts.draw,),
    "Load tables": (load_tables.draw,),
    "How many types": (cost_curve.draw, type_slider.draw),
    "Grade spacing": (spacing.draw, listings.widest_spacing),
    "The best section": (depth.draw, listings.functional),
    "Concrete and steel": (materials.draw,),
    "Scenarios": (scenarios.draw,),
    "Sensitivity": (sensitivity.tornado, sensitivity.futures),
    "Members": (listings.members,),
    "Calculation sheets": (lambda outcome: outcome.sheets(),),
}
_WITHOUT_MEMBERS = ("The catalogue", "Load tables", "Calculation sheets")


def study_page(outcome: Outcome) -> Page:
    """The whole report."""
    record = Chapter("Inputs and method", [*listings.inputs(outcome), *listings.record(outcome)])
    return Page(
        outcome.summary["title"],
        findings(outcome),
        [*(chapter for chapter in _chapters(outcome) if chapter.blocks), record],
        _headline(outcome),
        outcome.warnings,
        outcome.caveat,
        lead=types_to_make.cards(outcome),
        fingerprint=outcome.summary["inputs_sha256"],
    )


def _chapters(outcome: Outcome) -> list[Chapter]:
    if outcome.parts:
        return _of_building(outcome)
    shown: tuple[str, ...] = (*_WITHOUT_MEMBERS, "The factory", "Members")
    shown = tuple(CONTENTS) if "curve" in outcome.tables else shown
    shown = _WITHOUT_MEMBERS if outcome.tables_only else shown
    return [
        Chapter(title, [block for part in parts for block in part(outcome)])
        for title, parts in CONTENTS.items()
        if title in shown
    ]


def _of_building(outcome: Outcome) -> list[Chapter]:
    """The building's own chapters, then each part's."""
    chapters = building.chapters(outcome)
    for name, part in outcome.parts.items():
        chapters.append(Chapter(f"{name}: The answer", [*findings(part), part.caveat]))
        views = {key: view for key, view in part.views.items() if key != "elements"}  # drawn above
        for chapter in _chapters(replace(part, views=views)):
            blocks = [
                replace(b, name=f"{name.replace(' ', '_')}_{b.name}") if isinstance(b, Plot) else b
                for b in chapter.blocks
            ]
            chapters.append(Chapter(f"{name}: {chapter.title}", blocks))
    return chapters


def study_plots(outcome: Outcome) -> list[Plot]:
    """The report's figures, without the work of its calculation sheets."""
    return Page("", (), _chapters(outcome.without_sheets())).plots


def notebook_summary(outcome: Outcome) -> str:
    """The head of the report, as HTML for a notebook's cell."""
    template = templates().get_template("notebook.html")
    return template.render(
        title=outcome.summary["title"],
        answer=[*findings(outcome), outcome.caveat],
        headline=_headline(outcome),
        warnings=gravest_first(outcome.warnings),
        tables=list(outcome.tables),
    )


def _headline(outcome: Outcome) -> list[tuple[str, str]]:
    if outcome.tables_only:
        return []
    summary = outcome.summary
    counted = "moulds" if summary["form"] == "moulds" else "types"
    return [
        (counted.capitalize(), f"{summary[counted]:,}"),
        ("Pieces", f"{int(outcome.tables['catalogue']['quantity'].sum()):,}"),
        ("Added cost", percent(summary["penalty"])),
        (outcome.direct_title, amount(summary["catalogue_cost"], outcome.currency)),
        ("Total cost", amount(summary["total_cost"], outcome.currency)),
        (
            "Above the best" if summary["form"] == "existing" else "Proven within",
            percent(summary.get("carbon_gap", summary["gap"])),
        ),
    ]
