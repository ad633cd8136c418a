"""The study beside its scenarios."""

from reports.display import amount, columns, signed, titled
from reports.outcome import Outcome
from reports.page import Block, Facts, PageTable, Plot
from reports.style import BLUE, ORANGE, SKY, axis, bar_ends, bars, figure, label, wrapped

_SHOWN = ["scenario", "status", "code", "types", "moulds", "catalogue_cost", "penalty"]
_SHOWN += ["factory_cost", "total_cost", "change", "gap", "carbon_kg"]


def draw(outcome: Outcome) -> list[Block]:
    """Their totals as bars, their figures, and what each changes."""
    table = outcome.tables.get("scenarios")
    if table is None:
        return []
    own = table[["ideal_cost", "catalogue_cost"]].min(axis=1)
    parts = (
        ("Each member's own best", own, BLUE),
        (f"Extra {outcome.direct}", table["catalogue_cost"] - own, ORANGE),
        ("Factory", table["factory_cost"], SKY),
    )
    money = label(outcome.currency)
    hover = f"%{{x:,.0f}} {money}"
    data = [bars(name, x.fillna(0).to_numpy(), hue, hover) for name, x, hue in parts if x.any()]
    ends = ["", *(signed(c) if c == c else "infeasible" for c in table["change"][1:])]
    totals = table["total_cost"].fillna(0).to_numpy()
    ticks = {"tickvals": list(range(len(table))), "ticktext": list(map(wrapped, table["scenario"]))}
    plot = figure(
        data,
        barmode="stack",
        annotations=bar_ends(totals, ends),
        xaxis=axis(titled("Total cost", money), range=[0, totals.max() * 1.3]),
        yaxis=axis("", autorange="reversed", showgrid=False, **ticks),
        height=130 + 42 * len(table),
    )
    plot["layout"]["legend"] |= {"traceorder": "normal"}
    least = table.nsmallest(1, "total_cost").iloc[0]
    caption = (
        "Each scenario has its own catalogue. The total is least in "
        f"“{least['scenario']}”: {amount(least['total_cost'], outcome.currency)}."
    )
    if table["code"][table["code"] != ""].nunique() > 1:
        caption += " The codes make different checks, so their members are not equally safe."
    if table["changes"].str.contains("demand:").any():
        caption += " Some change the demand, and so price other pieces."
    said = table[["scenario", "changes", "note"]].to_numpy()[1:]
    return [
        Plot("scenarios", "Total cost in each scenario", plot, caption),
        PageTable(
            "", columns(outcome, table, _SHOWN), "The change is in the total, against the base."
        ),
        Facts(
            "What each changes",
            [(name, f"{changes}. {note}" if note else changes) for name, changes, note in said],
        ),
    ]
