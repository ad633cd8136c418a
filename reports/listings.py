"""The report's tables, and its record of inputs and method."""

import numpy as np
import pandas as pd
from markupsafe import Markup

from reports.display import DEMANDS, amount, columns, counted, graded, percent
from reports.outcome import Outcome
from reports.page import Block, Facts, PageColumn, PageTable

_METHODS = {
    "parts": "Each part is solved alone. A limit on concretes is met by trying sets of them.",
    "none": "Each member is designed for itself. Those that come out equal are one type.",
    "grades": "Members round up to a grid. A count of grades is placed by dynamic programming.",
    "types": "Types are chosen by swap search, bounded by a Lagrangian relaxation and by HiGHS.",
    "moulds": "Moulds are chosen by swap search, bounded by a Lagrangian relaxation and by HiGHS.",
    "existing": "Each member takes the cheapest existing type that passes its checks.",
}
_MEMBER_ROWS = 500
_SECTION = (
    "profile",
    "strands",
    "width_mm",
    "depth_mm",
    "inner_diameter_mm",
    "web_width_mm",
    "concrete",
    "steel",
)
_AMOUNTS = ("quantity", "cost", "cost_per_m", "longest_m", "heaviest_kg", "mass_kg_m", "carbon_kg")
_ELSEWHERE = (
    "mass_kg",
    "shortest_m",
    "strand_mm2",
    "strand_height_mm",
    "bar_count",
    "bar_diameter_mm",
    "top_steel_mm2",
    "Mx2_kNm",
    "My2_kNm",
)
_SCOPE = "outside_scope"


def catalogue(outcome: Outcome) -> list[Block]:
    """The types; in an audit, also the best ones of the same number."""
    blocks = _types(outcome, outcome.tables["catalogue"], "")
    if (best := outcome.tables.get("best_catalogue")) is not None:
        blocks += _types(outcome, best, "The best catalogue of the same size")
    return blocks


def _types(outcome: Outcome, table: pd.DataFrame, title: str) -> list[Block]:
    """Two tables, so that each fits the page: what a type is for and costs, then its steel."""
    cut, count = outcome.summary["lengths"] == "cut", len(table)
    first = [c for c in (*DEMANDS, *_SECTION) if c in table]
    table = _brief_marks(table)
    last = ["utilisation", "governed_by", "governing_member", "governing_case", _SCOPE]
    second = [
        c for c in map(str, table) if c not in ("type", *first, *_AMOUNTS, *_ELSEWHERE, *last)
    ]
    amounts = [name for name in _AMOUNTS if cut or name not in ("cost_per_m", "longest_m")]
    checks = (
        "Utilisation is the greatest of any check of strength or service. “Governed by” is what "
        "stops the type from being cheaper, which may be another rule."
    )
    if "moment_resistance_kNm" in table and table.get("hogging_kNm", pd.Series()).any():
        checks += " The moment resistance is in sagging, unless the type only hogs."
    rows = "A row shows its hardest span, which need not be the longest. " * cut
    if "N_kN" in table or "sagging_kNm" in table:
        rows += "Forces are each the greatest of their kind, and need not act together. "
    rows += f"Cost is for one piece{' of the mean length' * cut}."
    if outcome.tables_only:
        sheet = "The span and load are those of each type's calculation sheet."
        rows = sheet * ("span_m" in table)
    if count > _MEMBER_ROWS:
        rows += f" The first {_MEMBER_ROWS} of {count:,} types are shown."
    head = table.head(_MEMBER_ROWS)
    served = outcome.tables.get("members", table)  # a type shows one of its members' loads
    blocks: list[Block] = []
    for name, folded, kept, note in zip(
        (title, "Steel and checks"), (first, second), (amounts, last), (rows, checks), strict=True
    ):
        same = [c for c in folded if count > 1 and table[c].nunique(dropna=False) == 1]
        same = [c for c in same if c not in DEMANDS or c not in served or served[c].nunique() < 2]
        common = [_stated(c) for c in columns(outcome, head.head(1)[same]) if c.text(0) != "–"]
        caption = f"All have {'; '.join(common)}. {note}" if common else note
        names = ["type", *(c for c in folded if c not in same), *kept]
        blocks.append(PageTable(name, columns(outcome, head, names), caption))
    return blocks


def _brief_marks(table: pd.DataFrame) -> pd.DataFrame:
    """Shorten ``outside_scope`` to the names of the limits, or drop it if it is empty."""
    if _SCOPE not in table or not table[_SCOPE].any():
        return table.drop(columns=_SCOPE, errors="ignore")
    return table.assign(**{_SCOPE: table[_SCOPE].str.replace(r" \([^|]*", " ", regex=True)})


def _stated(column: PageColumn) -> str:
    name, _, unit = column.heading.removesuffix(")").partition(" (")
    return f"{name.lower() if len(name) > 2 else name} {column.text(0)} {unit}".strip()


def _demands(outcome: Outcome) -> list[str]:
    """The span, and the loads and actions that differ between members."""
    table = outcome.tables["members"]
    given = [c for c in DEMANDS[1:] if c in table and table[c].notna().any()]
    return ["span_m", *([c for c in given if table[c].nunique(dropna=False) > 1] or given[:1])]


def round_ups(outcome: Outcome) -> list[Block]:
    """The rows on which standardising costs most."""
    table = outcome.tables["members"]
    table = table.assign(extra_cost=(table["cost"] - table["ideal_cost"]) * table["quantity"])
    dearest = table[table["penalty"] > 1e-9].nlargest(10, "extra_cost")
    if dearest.empty or outcome.summary["extra_cost"] <= 0:
        return []
    share = percent(dearest["extra_cost"].sum() / outcome.summary["extra_cost"])
    names = ["id", *_demands(outcome), "quantity", "type", "penalty", "extra_cost"]
    caption = f"With all their pieces, these make {share} of the extra cost."
    return [PageTable("The dearest round-ups", columns(outcome, dearest, names), caption)]


def widest_spacing(outcome: Outcome) -> list[Block]:
    """The widest step within each tolerance."""
    table = pd.DataFrame(outcome.summary["widest_spacing"], dtype=float)
    table = table[["penalty", *graded(outcome).values()]]
    if table.drop(columns="penalty").isna().to_numpy().all():
        return []
    caption = "The widest of the steps tried, one axis at a time."
    caption += " A dash: none is that cheap." * bool(table.isna().to_numpy().any())
    if sample := outcome.summary.get("spacing_sample"):
        caption += f" {sample:,} members, drawn by quantity, stand for the demand."
    return [PageTable("Widest spacing within a penalty", columns(outcome, table), caption)]


def functional(outcome: Outcome) -> list[Block]:
    """Antonov's numbers for each type."""
    if (table := outcome.tables.get("functional")) is None:
        return []
    free = np.isclose(table["free_effective_depth_mm"], table["effective_depth_mm"])
    caption = (
        "The free effective depth is r·s, by formula (5). Limits, steps or shared moulds keep "
        f"{counted(int((~free).sum()), 'type')} from it. The simplified numbers are those of "
        "Antonov's charts."
    )
    return [PageTable("Antonov's numbers", columns(outcome, table.head(_MEMBER_ROWS)), caption)]


def members(outcome: Outcome) -> list[Block]:
    """The rows of the demand."""
    table = _brief_marks(outcome.tables["members"])
    names = ["id", *_demands(outcome), "quantity", "type", "cost", "ideal_cost"]
    names += ["penalty", "utilisation", "ideal_depth_mm", _SCOPE]
    names += ["ideal_concrete"] if "concretes" in outcome.tables else []
    caption = "Costs are for one piece. “Ideal” is the member's own best section."
    if len(table) > _MEMBER_ROWS:
        caption += (
            f" The first {_MEMBER_ROWS} of {len(table):,} rows are shown; members.csv has all."
        )
    return [PageTable("", columns(outcome, table.head(_MEMBER_ROWS), names), caption)]


def inputs(outcome: Outcome) -> list[Block]:
    """The study as understood, and as written."""
    text = Markup("<details><summary>The study file</summary><pre>{}</pre></details>")
    return [Facts("The inputs as understood", outcome.inputs), text.format(outcome.study_text)]


def record(outcome: Outcome) -> list[Block]:
    """What is needed to repeat the run, and to judge its proof."""
    s = outcome.summary
    if outcome.tables_only:
        program = ("Program", f"Antonov {s['antonov_version']}")
        return [Facts("Record", [program, *outcome.hashes.items()])]
    direct = "cost of materials"
    if not outcome.materials_only:
        direct = "direct cost (materials, formwork, transport and any labour on bars)"
    bound = f"No catalogue of this form costs less than {amount(s['bound'], outcome.currency)}"
    rows = [
        ("Program", f"Antonov {s['antonov_version']}"),
        ("Method", _METHODS[s["form"]]),
        ("Bound", f"{bound} in all: a gap of {percent(s['gap'])} ({s['status']})."),
        ("Penalty", f"The catalogue's {direct} over that of every member at its own best, less 1."),
        ("SHA-256 of the inputs", s["inputs_sha256"]),
        *outcome.hashes.items(),
    ]
    return [Facts("Record", rows)]
