"""``catalogue.html``: the types as a producer prints them, one to a page."""

from dataclasses import replace

import numpy as np
import pandas as pd
from markupsafe import Markup

from costdata.units import figures
from reports import load_tables
from reports.display import CODES_IN_FULL, columns, counted, listed, shown
from reports.drawing import type_figure
from reports.outcome import Outcome, TypeDrawing
from reports.page import Block, Chapter, Facts, Page

_ELSEWHERE = (
    *("type", "span_m", "load_kN_m", "dead_kN_m", "side_load_kN_m", "quantity", "utilisation"),
    *("sagging_kNm", "hogging_kNm", "shear_kN", "Mx2_kNm", "My2_kNm", "N_kN", "Mx_kNm", "My_kNm"),
    *("Vx_kN", "Vy_kN", "torsion_kNm"),
    *("cost", "cost_per_m", "carbon_kg", "mass_kg", "mass_kg_m", "steel_kg_m", "top_steel_mm2"),
    *("governed_by", "governing_member", "governing_case", "bar_count", "bar_diameter_mm"),
    *("shortest_m", "longest_m", "heaviest_kg"),
)
"""Columns that a page shows in another form, or that are the producer's own affair."""


def catalogue_page(outcome: Outcome) -> Page:
    """A contents page, then each type with its drawing, bars, weight, quantities and load table."""
    if outcome.parts:
        return of_parts(outcome, {k: catalogue_page(part) for k, part in outcome.parts.items()})
    drawings, count = outcome.drawings(), outcome.summary["types"]
    types = outcome.tables["catalogue"].set_index("type", drop=False)
    members, loads = (
        {} if (table := outcome.tables.get(name)) is None else table.groupby("type").indices
        for name in ("members", "load_table")
    )
    chapters = []
    for each in drawings:
        blocks: list[Block] = [Markup(type_figure(each.drawing, each.length, outcome.units))]
        facts = _section(outcome, types.loc[[each.name]]) + _quantities(outcome, each)
        if each.name in members:
            facts += _ordered(outcome, each, outcome.tables["members"].iloc[members[each.name]])
        blocks.append(Facts("", facts))
        if each.name in loads:
            rows = outcome.tables["load_table"].iloc[loads[each.name]]
            blocks.append(load_tables.by_span(outcome, rows, "dead_kN_m"))
            blocks += load_tables.cambers(outcome, rows, "dead_kN_m")
        chapters.append(Chapter(each.title, blocks))
    code = CODES_IN_FULL.get(outcome.summary["code"], outcome.summary["code"])
    said = [f"A catalogue of {counted(count, 'type')}, designed to {code}."]
    said += [f"The first {len(drawings)} are shown; catalogue.csv has all."] * (
        len(drawings) < count
    )
    said += [f"{name}: {value}" for name, value in outcome.inputs if name == "Member"]
    title = outcome.summary["title"]
    page = Page(title, said, chapters, caveat=outcome.caveat, warnings=outcome.warnings, paged=True)
    return replace(page, fingerprint=outcome.summary["inputs_sha256"])


def of_parts(outcome: Outcome, pages: dict[str, Page]) -> Page:
    """The same page of each of a building's parts, as one."""
    return replace(
        next(iter(pages.values())),
        title=outcome.summary["title"],
        answer=[f"{name}: {text}" for name, page in pages.items() for text in page.answer],
        sections=[chapter for page in pages.values() for chapter in page.sections],
        warnings=outcome.warnings,
        caveat=outcome.caveat,
        fingerprint=outcome.summary["inputs_sha256"],
    )


def _section(outcome: Outcome, row: pd.DataFrame) -> list[tuple[str, str]]:
    twice = ("steel_mm2",) if "strand_mm2" in row else ()
    own = columns(outcome, row, [str(name) for name in row if name not in (*_ELSEWHERE, *twice)])
    return [(column.heading, column.text(0)) for column in own if column.text(0) != "–"]


def _quantities(outcome: Outcome, each: TypeDrawing) -> list[tuple[str, str]]:
    units = outcome.units
    piece = f"{units.show(each.length, 'span')} piece"
    return [
        (
            name,
            f"{units.show(amount / units.scale('span'), kind)} per {units.label('span')}; "
            f"{units.show(amount * each.length, kind)} in a {piece}",
        )
        for name, amount, kind in (
            ("Weight", each.mass, "mass"),
            ("Concrete used", each.concrete, "volume"),
            ("Steel used", each.steel, "mass"),
            ("Strand used", each.strand, "mass"),
        )
        if amount
    ]


def _ordered(outcome: Outcome, each: TypeDrawing, rows: pd.DataFrame) -> list[tuple[str, str]]:
    """The pieces to make, by length, and what they take in all."""
    units, span = outcome.units, shown(outcome, "span_m")
    cut = outcome.summary["lengths"] == "cut"
    lengths = rows.get("piece_length_m", rows["span_m"]).to_numpy()
    lengths = lengths if cut else np.full(len(rows), each.length)
    pieces = rows["quantity"].groupby(lengths).sum()
    made = [
        f"{count:,} × {span.text(length)}"
        for length, count in zip(pieces.index, pieces, strict=True)
    ]
    metres = float(pieces @ pieces.index.to_numpy())
    totals = (
        f"{counted(int(pieces.sum()), 'piece')}, {span.text(metres)}: "
        f"{units.show(metres * each.concrete, 'volume')} of concrete and "
        f"{figures(metres * (each.steel + each.strand) * units.scale('mass'))} "
        f"{units.label('mass')} of steel"
    )
    ids = listed(list(dict.fromkeys(rows["id"])), 24)
    return [("Pieces", listed(made, 16)), ("In all", totals), ("Serves", ids)]
