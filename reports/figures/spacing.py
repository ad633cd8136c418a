"""The penalty against span step and load step: each alone, and as a map of both."""

import numpy as np

from costdata.units import figures
from reports.display import counted, graded, percent, shown
from reports.outcome import Outcome
from reports.page import Block, Plot
from reports.style import BLUE, GREY, ORANGE, SCALE, axis, colour_bar, figure

_STEPS = {"span": "span_step_m", "load": "load_step_kN_m"}


def draw(outcome: Outcome) -> list[Block]:
    """A curve for each axis that can be graded, then their map."""
    axes = graded(outcome)
    curves = [block for name in axes for block in _curve(outcome, name)]
    return curves + (_map(outcome) if len(axes) > 1 else [])


def _curve(outcome: Outcome, name: str) -> list[Block]:
    table = outcome.tables["spacing"]
    table = table[table["axis"] == name].dropna(subset="penalty")
    if table.empty:
        return []
    step = shown(outcome, _STEPS[name])
    x, noun = table["step"].to_numpy() * step.scale, step.noun.removesuffix(" step")
    hover = f"%{{x:.4~g}} {step.unit}: %{{y:.1f}} %<extra></extra>"
    data = [
        {
            "type": "scatter",
            "name": title,
            "x": x,
            "y": table[column].to_numpy() * 100,
            "hovertemplate": hover,
            **look,
        }
        for column, title, look in (
            ("penalty", "Computed", {"mode": "lines+markers", "line": {"color": BLUE}}),
            (
                "estimate",
                "Estimate by Antonov's (1a)",
                {"mode": "lines", "line": {"color": ORANGE, "dash": "dash"}},
            ),
        )
        if table[column].notna().any()
    ]
    limits = [w["penalty"] * 100 for w in outcome.summary["widest_spacing"]]
    rule = {
        "type": "line",
        "xref": "paper",
        "x0": 0,
        "x1": 1,
        "line": {"color": GREY, "width": 1, "dash": "dot"},
    }
    layout = {
        "xaxis": axis(step.title, rangemode="tozero"),
        "yaxis": axis("Penalty (%)", rangemode="tozero"),
        "shapes": [rule | {"y0": limit, "y1": limit} for limit in limits],
    }
    within = table[table["penalty"] <= 0.05]
    if len(within):
        row = within.iloc[-1]
        tried = " (the widest tried)" * bool(row["step"] == table["step"].max())
        caption = f"The widest {noun} step within 5 % is {step.text(row['step'])}{tried}: it"
    else:
        row = table.iloc[int(table["penalty"].to_numpy().argmin())]
        caption = f"No {noun} step tried stays within 5 %. The cheapest, {step.text(row['step'])},"
    caption += (
        f" leaves {counted(int(row['grades']), 'grade')} and costs {percent(row['penalty'])}. The "
        "dotted lines are 2, 5 and 10 %."
    )
    if (table["penalty"][table["step"] < row["step"]] > 0.05).any() and len(within):
        caption += " Some narrower steps cost more than 5 %."
    if name == "span" and outcome.summary["lengths"] == "cut":
        caption += " Each piece is still cut to its own length."
    if sample := outcome.summary.get("spacing_sample"):
        caption += f" A sample of {sample:,} members stands for the demand."
    if (table["penalty"].diff() < -1e-3).any():
        caption += f" The curve dips where a step fits the demanded {noun}s."
    plot = figure(data, **layout, height=330, showlegend=True)
    return [Plot(f"{name}_spacing", f"Penalty against {noun} step", plot, caption)]


def _map(outcome: Outcome) -> list[Block]:
    table = outcome.tables["spacing_map"]
    grid = table.pivot(index=_STEPS["load"], columns=_STEPS["span"], values="penalty")
    if len(grid) < 2:
        return []
    x, y = (shown(outcome, column) for column in _STEPS.values())
    estimate = table.pivot(index=_STEPS["load"], columns=_STEPS["span"], values="estimate")
    beside = " (estimate %{customdata:.1f} %)" if table["estimate"].notna().any() else ""
    cells = {
        "type": "heatmap",
        "x": [figures(v * x.scale) if v else "none" for v in grid.columns.to_numpy()],
        "y": [figures(v * y.scale) if v else "none" for v in grid.index.to_numpy()],
        "z": grid.to_numpy() * 100,
        "customdata": estimate.to_numpy() * 100,
        "texttemplate": "%{z:.0f}",
        "colorscale": SCALE,
        "colorbar": colour_bar("Penalty (%)"),
        "hoverongaps": False,
        "hovertemplate": f"%{{x}} {x.unit}, %{{y}} {y.unit}: %{{z:.1f}} %{beside}<extra></extra>",
    }
    cheap = table[(table["penalty"] <= 0.1) & (table[list(_STEPS.values())] > 0).all(axis=1)]
    caption = "No pair of these steps stays within 10 %."
    if len(cheap):
        widest = cheap.iloc[int(np.argmax(cheap[x.column] * cheap[y.column]))]
        pair = f"{x.text(widest[x.column])} with {y.text(widest[y.column])}"
        caption = f"The coarsest pair within 10 % is {pair}, at {percent(widest['penalty'])}."
    if grid.isna().to_numpy().any():
        caption += " In a blank cell some grade cannot be made."
    layout = {"xaxis": axis(x.title, type="category"), "yaxis": axis(y.title, type="category")}
    return [Plot("spacing_map", "Penalty against both steps", figure([cells], **layout), caption)]
