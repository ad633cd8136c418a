"""The page of a section."""

from importlib.metadata import version

import numpy as np

from costdata.units import figures
from optim.model import Floats
from optim.sections import contours, interaction
from optim.sections.resistance import axial_levels
from reports.figures import section as draw
from reports.page import Bullets, Chapter, Facts, Page, PageColumn, PageTable, Plot
from studies.reading.errors import gathered
from studies.section.solving import SectionSolution
from studies.section.wording import QUANTITIES, answer, laws_text, side, strands_text, unchecked

DRAWN = 12
"""How many of the hardest actions can be picked in the figures."""


def section_page(solution: SectionSolution) -> Page:
    """The verdict, the figures, the actions, the hand methods and the assumptions."""
    inputs, found = solution.inputs, solution.found
    sections = [
        Chapter("Actions", [_actions(solution)]),
        Chapter("Figures", _plots(solution)),
        *([Chapter("Hand methods", [_methods(solution)])] if solution.comparisons else []),
        Chapter("Basis", [_basis(solution), Bullets("Not checked", unchecked(solution))]),
    ]
    headline = [
        ("Greatest utilisation", f"{found.utilisation.max():.3f}"),
        ("Steel", inputs.units.show(solution.steel, "area")),
        ("Steel ratio", f"{solution.steel / solution.section.shape.area:.2%}"),
    ]
    if inputs.strands:
        headline[1:] = [
            ("Strands", inputs.units.show(solution.strand_area, "area")),
            ("Effective prestress", inputs.units.show(solution.prestress, "force")),
            *([("Bars", inputs.units.show(solution.steel, "area"))] if solution.steel else []),
        ]
    warnings = gathered(inputs.warnings)
    return Page(
        inputs.file.title or inputs.path.stem, answer(solution), sections, headline, warnings
    )


def _state(solution: SectionSolution, i: int) -> draw.State:
    section, laws, found = solution.section, solution.inputs.laws, solution.found
    axial, mx, my = solution.inputs.actions[:, i]
    direction = float(np.arctan2(mx, my)) if mx or my else np.pi / 2
    ring = contours(section, laws, axial, 145)
    zone: Floats = np.empty((0, 2))
    axis = zone
    if np.isfinite(found.depth[i]):
        zone, axis = section.shape.cut(found.angle[i], found.depth[i])
        if not 0 < found.depth[i] < np.hypot(*section.shape.size):
            axis = axis[:0]
    return draw.State(
        name=f"{solution.name(i)} ({found.utilisation[i]:.2f})",
        action=(axial, mx, my),
        ok=bool(found.ok[i]),
        resistance=(found.moment[i] * np.sin(direction), found.moment[i] * np.cos(direction)),
        zone=zone,
        axis=axis,
        curve=interaction(section, laws, direction, 81),
        contour=(ring.mx[0], ring.my[0]),
    )


def _plots(solution: SectionSolution) -> list[Plot]:
    inputs, section = solution.inputs, solution.section
    states = [_state(solution, i) for i in solution.hardest[:DRAWN]]
    levels = axial_levels(section, inputs.laws, 33)
    rings = contours(section, inputs.laws, levels, 49)
    rows = solution.hardest[:2000]
    names = [solution.name(i) for i in rows]
    pick = " Pick another action from the list." if len(states) > 1 else ""
    found, show, first = solution.found, inputs.units.show, int(solution.hardest[0])
    hardest, axial = f"For the hardest action, {solution.name(first)},", inputs.actions[0, first]
    failure = f"{hardest} no neutral axis crosses the section."
    if len(states[0].axis):
        failure = f"{hardest} the neutral axis lies {show(found.depth[first], 'size')} deep."
    return [
        Plot(
            "section",
            "The section at failure",
            draw.drawing(section, states, inputs.units, inputs.is_strand),
            "The neutral axis and the compression zone when the moment has grown to the "
            f"resistance, at the same N. {failure}{pick}",
        ),
        Plot(
            "interaction",
            "N-M diagram",
            draw.interaction(states, inputs.units),
            f"The design resistance in the plane of the action's moment. N can range from "
            f"{show(levels[0], 'force')} to {show(levels[-1], 'force')}.{pick}",
        ),
        Plot(
            "contour",
            "Mx-My contour",
            draw.contour(states, inputs.units),
            "The design resistance at the action's N. The utilisation is the action's share of "
            f"the dotted line. {hardest} it is {found.utilisation[first]:.2f}, at N = "
            f"{show(axial, 'force')}. An N beyond the section's range has no contour.{pick}",
        ),
        Plot(
            "surface",
            "Failure surface",
            draw.surface(
                levels, rings, inputs.actions[:, rows], found.ok[rows], names, inputs.units
            ),
            f"Actions inside the surface pass: {found.ok.sum():,} of {found.ok.size:,}. "
            "Drag to turn it.",
        ),
    ]


def _actions(solution: SectionSolution) -> PageTable:
    units, found = solution.inputs.units, solution.found
    rows = list(range(found.ok.size)) if found.ok.size <= 500 else solution.hardest
    axial, mx, my = solution.inputs.actions
    quantities = [
        ("N", axial, "force"),
        ("Mx", mx, "moment"),
        ("My", my, "moment"),
        ("Resistance", found.moment, "moment"),
        ("Neutral axis depth", found.depth, "size"),
    ]
    if solution.inputs.strands:
        quantities.append(("Strand stress at failure", solution.strand_stress, "stress"))
    verdicts = [
        "ok" if ok else ": ".join(filter(None, ("FAILS", solution.remark(i))))
        for i, ok in zip(rows, found.ok[rows], strict=True)
    ]
    columns = [
        PageColumn("Action", [solution.name(i) for i in rows]),
        PageColumn("Utilisation", found.utilisation[rows].tolist(), ".3f"),
        PageColumn("Result", verdicts),
        *(
            PageColumn(
                f"{name} ({units.label(kind)})", (v[rows] * units.scale(kind)).tolist(), ",.1f"
            )
            for name, v, kind in quantities
        ),
    ]
    caption = (
        "The resistance is the moment at failure under the same N, in the direction of the acting "
        "moment. With no moment, or an N beyond the section's range, the utilisation is N's."
    )
    return PageTable("", columns, caption)


def _methods(solution: SectionSolution) -> PageTable:
    rows = []
    for each in solution.comparisons:
        cells = ["", "", "", ""]
        if each.estimate:
            (words, kind, *_), show = QUANTITIES[each.estimate.quantity], solution.inputs.units.show
            working = (
                f"{key} {value if isinstance(value, str) else figures(value)}"
                for key, value in each.estimate.working.items()
            )
            exact = "–" if np.isnan(each.exact) else show(each.exact, kind)
            cells = [words, show(each.estimate.value, kind), exact, "; ".join(working)]
        rows.append([solution.name(each.action), each.method, *cells[:3], side(each), cells[3]])
    headings = ("Action", "Method", "Gives", "By hand", "Exact", "Error", "Working")
    columns = [PageColumn(*pair) for pair in zip(headings, zip(*rows, strict=True), strict=True)]
    return PageTable("", columns, "Hand methods are for comparison: only the exact result decides.")


def _strand_facts(solution: SectionSolution) -> list[tuple[str, str]]:
    inputs, section, show = solution.inputs, solution.section, solution.inputs.units.show
    laws = [group.law for group in inputs.strands]
    curves = (f"{show(s.strength, 'stress')}, E_p {show(s.modulus, 'stress')}" for s in laws)
    prestrains = ", ".join(dict.fromkeys(f"{law.prestrain:.5f}" for law in laws))
    y = np.average(section.points[inputs.is_strand, 1], weights=section.areas[inputs.is_strand])
    place = f"{show(y - section.shape.outlines()[0][:, 1].min(), 'size')} above the soffit"
    if any(entry.height for entry in inputs.file.strands):
        place += ". Strands given by height are spread evenly over the width, as drawn."
    return [
        ("Strands, effective prestress", strands_text(solution)),
        ("Strands, top of the law", "; ".join(dict.fromkeys(curves))),
        ("Strands, prestrain", f"{prestrains}: the effective prestress over E_p"),
        ("Strands, centroid", place),
    ]


def _basis(solution: SectionSolution) -> Facts:
    inputs, shape, show = solution.inputs, solution.section.shape, solution.inputs.units.show
    pull, push = axial_levels(solution.section, inputs.laws, 2)
    steels = (
        f"{entry.name} {show(law.strength, 'stress')}".strip()
        for entry, law in zip(inputs.file.steel, inputs.laws.steels, strict=False)
    )
    x, y = (show(value, "size") for value in shape.centroid.round(9) + 0.0)
    concrete = f"{inputs.file.concrete.name} {show(inputs.laws.concrete.strength, 'stress')}"
    rows = [
        ("Laws", laws_text(solution)),
        ("Concrete, design stress", concrete.strip()),
        *([("Steel, yield stress", "; ".join(steels))] if inputs.file.bars else []),
        *(_strand_facts(solution) if inputs.strands else []),
        ("Gross area", show(shape.area, "area")),
        ("Moments act about", f"the gross centroid, x = {x}, y = {y}"),
        ("Range of N", f"{show(pull, 'force')} to {show(push, 'force')}"),
        ("Signs", "N > 0 is compression; Mx > 0 compresses the top, My > 0 the right."),
        ("Program", f"Antonov {version('antonov')}"),
        (f"SHA-256 of {inputs.path.name}", inputs.fingerprint),
    ]
    return Facts("", rows)
