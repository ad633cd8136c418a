"""The factory's costs in the report, and ``casts.html``: each bed drawn, a lot to a page."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import pandas as pd
from markupsafe import Markup

from reports.catalogue_page import of_parts
from reports.display import columns, counted, percent
from reports.outcome import Outcome
from reports.page import Block, Chapter, Page, PageTable, templates

MOST_CASTS = 1500
"""A cast takes about 6 kB of the page."""

_WIDTH = 1000  # of a drawing


def draw(outcome: Outcome) -> list[Block]:
    """B item by item; then the moulds of each outline, or the beds of each lot."""
    if (items := outcome.tables.get("factory")) is None:
        return []
    table = items.assign(item=items["item"].str.replace("_", " ").str.capitalize())
    table.loc[len(table)] = ["In all", *items.iloc[:, 1:].sum()]
    table.columns = pd.Index(["item", "own_sections_cost", "catalogue_cost", "saving_cost"])
    caption = (
        "The saving is against making every piece in its own cheapest section, with none upgraded. "
        "It is no saving over a real plant, whose planner already fills beds and shares moulds."
    )
    blocks: list[Block] = [PageTable("What the factory saves", columns(outcome, table), caption)]
    if (casts := outcome.tables.get("casts")) is None:
        return [*blocks, PageTable("Moulds", columns(outcome, outcome.tables["outlines"]))]
    lots = casts.groupby("lot", sort=False).agg(
        casts=("cast", "nunique"),
        pieces=("id", "size"),
        upgraded=("upgraded", "sum"),
        types=("type", lambda types: ", ".join(types.unique())),
        length_m=("length_m", "sum"),
    )
    lots["bed_use"] = lots["length_m"] / lots["casts"] / outcome.summary["bed"]["length_m"]
    caption = "casts.html draws every bed, and casts.csv lists its pieces."
    blocks.append(PageTable("Beds by lot", columns(outcome, lots.reset_index()), caption))
    return [
        *blocks,
        f"The first cast, in {outcome.units.label('span')} from the start of the bed:",
        next(_beds(outcome, casts[casts["cast"] == casts["cast"].min()])),
    ]


def casts_page(outcome: Outcome) -> Page:
    """A chapter for each lot."""
    if outcome.parts:
        cast = {name: part for name, part in outcome.parts.items() if "casts" in part.tables}
        return of_parts(outcome, {name: casts_page(part) for name, part in cast.items()})
    table, s, show = outcome.tables["casts"], outcome.summary, outcome.units.show
    drawn = table[table["cast"] - table["cast"].min() < MOST_CASTS]
    chapters, beds = [], _beds(outcome, drawn)
    for lot, rows in drawn.groupby("lot", sort=False):
        counts = counted(rows["cast"].nunique(), "cast"), counted(len(rows), "piece")
        chapters.append(
            Chapter(f"Lot {lot}: {', '.join(counts)}", list(islice(beds, rows["cast"].nunique())))
        )
    bed = s["bed"]
    said = [
        f"{counted(s['casts'], 'cast')} on a bed of {show(bed['length_m'], 'span')}, which are "
        f"{percent(s['bed_use'])} full.",
        f"Lengths and saw cuts are in {outcome.units.label('span')}, from the start of the bed. "
        f"Each cut is given at the end of its piece, and its kerf of {show(bed['kerf_m'], 'size')} "
        "lies beyond that.",
        "Hatched concrete is waste, and the dashed line is bare strand. A piece marked ▲ is "
        "upgraded: it is cast in a dearer type than it needs, and passes every check there.",
    ]
    said += [f"The first {MOST_CASTS:,} are drawn; casts.csv has all."] * (s["casts"] > MOST_CASTS)
    types = outcome.tables["catalogue"]
    shown = ["type", "profile", "concrete", "strand", "strands", "links", "quantity"]
    chapters.insert(0, Chapter("Types", [PageTable("", columns(outcome, types, shown))]))
    page = Page(s["title"], said, chapters, warnings=outcome.warnings, paged=True, wide=True)
    return replace(page, fingerprint=s["inputs_sha256"])


def _beds(outcome: Outcome, table: pd.DataFrame) -> Iterator[Block]:
    """Each cast of these rows of ``casts.csv``."""
    titles = {each.name: each.title for each in outcome.drawings()}
    bed, scale = outcome.summary["bed"], outcome.units.scale("span")
    members = outcome.tables["members"].drop_duplicates("id").set_index("id")
    widths = members["sawn_width_mm"].dropna().to_dict() if "sawn_width_mm" in members else {}
    across, template = _WIDTH / bed["length_m"], templates().get_template("bed.html")
    for cast, rows in table.groupby("cast", sort=False):
        kinds = rows["type"].unique()
        pieces: list[dict[str, Any]] = [
            {
                "id": mark,
                "x": start * across,
                "width": length * across,
                "length": f"{length * scale:.3f}",
                "cut": f"{(start + length) * scale:.3f}",
                "upgraded": upgraded,
                "type": kind if kinds.size > 1 else "",
                "sawn": outcome.units.show(widths[mark] / 1e3, "size") if mark in widths else "",
            }
            for kind, mark, start, length, upgraded in rows.iloc[:, 2:7].itertuples(index=False)
        ]
        first, used = rows["start_m"].iloc[0], rows["length_m"].sum()
        poured = bed["end_waste_m"] + used + len(rows) * bed["kerf_m"]
        yield Markup(
            template.render(
                cast=cast,
                title="; ".join(titles.get(kind, kind) for kind in kinds),
                use=percent(used / bed["length_m"]),
                first=f"{first * scale:.3f}" if first else "",
                poured=poured * across,
                poured_to=f"{poured * scale:.2f}",
                pieces=pieces,
            )
        )
