"""Calculation sheets, printed from the values that the checks computed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from zlib import crc32

import numpy as np
from markupsafe import Markup

from costdata.units import KINDS, System, Units
from optim.model import Check, Demand, Designer, Designs, Floats
from reports import mathml
from reports.drawing import type_figure
from reports.load_figure import in_words, load_figure
from reports.page import templates

_BASES = {  # a force in N and a length in m, with their names
    "si": (1.0, "N", 0.001, "mm"),
    "kgf": (9.80665, "kgf", 0.01, "cm"),
    "us": (4.4482216152605, "lbf", 0.0254, "in"),
}
_POWERS = {  # of force and of length
    "ratio": (0, 0),
    "angle": (0, 0),
    "span": (0, 1),
    "size": (0, 1),
    "area": (0, 2),
    "surface": (0, 2),
    "volume": (0, 3),
    "first_moment": (0, 3),
    "inertia": (0, 4),
    "curvature": (0, -1),
    "force": (1, 0),
    "moment": (1, 1),
    "stiffness": (1, 2),
    "line_load": (1, -1),
    "area_load": (1, -2),
    "stress": (1, -2),
    "unit_weight": (1, -3),
}


@dataclass(frozen=True)
class Line:
    """One step as printed. A given has no ``formula`` and no ``numbers``."""

    symbol: Markup
    formula: Markup
    numbers: Markup  # the formula, with the values put in
    value: Markup
    unit: str
    usual: str  # the value in the report's own unit, where that differs
    note: str


@dataclass(frozen=True)
class Worked:
    """One check as printed, in the case that uses it most."""

    name: str
    clause: str
    utilisation: float
    rule: bool  # it is met or not, and its ratio is no measure of strength
    case: str
    basis: str
    lines: Sequence[Line]
    result: Line


def sheet(
    title: str,
    designer: Designer,
    design: Designs,
    demand: Demand,
    units: Units,
    unfolded: bool = False,
    unchecked: Sequence[str] = (),
) -> Markup:
    """The sheet of one section, ``design``, for all of ``demand``'s cases.

    In print it ends with what is ``unchecked``, for those who sign it.
    """
    checks = worked_checks(designer, design, demand, units)
    drawing = designer.drawing(design, 0)
    return Markup(
        templates()
        .get_template("sheet.html")
        .render(
            title=title,
            page=f"sheet{crc32(title.encode())}",  # a named page carries the title when printed
            figure=type_figure(drawing, float(demand.span.max()), units),
            loads=_load_figures(designer, design, demand, units),
            checks=checks,
            unfolded=unfolded,
            unchecked=unchecked,
        )
    )


def _load_figures(designer: Designer, design: Designs, demand: Demand, units: Units) -> Markup:
    """Of the cases with point or line loads, those of greatest moment and of greatest shear."""
    rows = np.flatnonzero(demand.placed)
    if not rows.size or not (every := designer.diagram(design, demand.cases(rows, 0 * rows))):
        return Markup()
    face, figures = int(every.support.fixity == "cantilever"), []
    effects = every.greatest_moment(face), every.greatest_shear(face)
    for row in dict.fromkeys(rows[effect.value.argmax()] for effect in effects):
        case = demand.cases(np.array([row]), np.zeros(1, dtype=int))
        if diagram := designer.diagram(design, case):
            name = f"For {_case_name(case, 0, units)}. The diagrams include self-weight."
            figures.append(load_figure(case, diagram, name, units))
    return Markup().join(figures)


def worked_checks(
    designer: Designer, design: Designs, demand: Demand, units: Units
) -> list[Worked]:
    """Every check that applies. A symbol is derived again only where its line would differ."""
    count = demand.member.size
    demand = demand.cases(np.arange(count), np.zeros(count, dtype=int))
    alone: dict[int, dict[str, Check]] = {}
    latest: dict[Markup, Line] = {}
    found = []
    for check in map(_with_torsion, designer.checks(design, demand)):
        used = np.broadcast_to(check.utilisation, count)
        if np.isnan(used).all():
            continue
        # Of equals, a case already on the sheet. Alone, its steps show the branch that it took.
        worst = np.flatnonzero(used == np.nanmax(used))
        case = next((known for known in alone if known in worst), int(worst[0]))
        if case not in alone:
            one = demand.cases(np.array([case]), np.zeros(1, dtype=int))
            alone[case] = {c.id or c.name: _with_torsion(c) for c in designer.checks(design, one)}
        key = check.id or check.name
        check, at = (alone[case][key], 0) if key in alone[case] else (check, case)
        system: System = units.system
        if check.units != "any":
            system = "us" if check.units == "US" else "si"
        *lines, result = _lines(check, at, system, units)
        lines = [line for line in lines if latest.get(line.symbol) != line]
        latest.update((line.symbol, line) for line in lines)
        name = _case_name(demand, case, units) if count > 1 else ""
        basis = f"{_BASES[system][1]} and {_BASES[system][3]}"
        found.append(
            Worked(
                check.name,
                check.clause,
                float(used[case]),
                check.detailing,
                name,
                basis,
                lines,
                result,
            )
        )
    return found


def _with_torsion(check: Check) -> Check:
    """Torsion above its threshold has no utilisation, but its last step holds the ratio."""
    if check.outside is None or not check.concerns("scope.torsion"):
        return check
    used = np.where(check.outside, check.steps[-1].value, check.utilisation)
    return replace(check, utilisation=used)


def _case_name(demand: Demand, case: int, units: Units) -> str:
    given = {
        "length" if demand.axial.any() else "span": ("span", demand.span),
        "sawn to": ("size", demand.width),
        "load": ("line_load", demand.load),
        "dead": ("line_load", demand.dead),
        "sagging": ("moment", demand.sagging),
        "hogging": ("moment", demand.hogging),
        "shear": ("force", demand.shear),
        "N": ("force", demand.axial),
        "Mx": ("moment", demand.mx),
        "My": ("moment", demand.my),
        "Mx at the other end": ("moment", demand.mx2),
        "My at the other end": ("moment", demand.my2),
        "Vx": ("force", demand.vx),
        "Vy": ("force", demand.vy),
        "torsion": ("moment", demand.torsion),
    }
    shown = ((name, kind, values[case]) for name, (kind, values) in given.items())
    texts = [f"{name} {units.show(v, kind)}" for name, kind, v in shown if abs(v) > 0]
    return ", ".join(filter(None, [*texts, in_words(demand, case, units)]))


def _lines(check: Check, case: int, system: System, units: Units) -> Iterator[Line]:
    shown: dict[str, str] = {}

    def line(symbol: str, formula: str, value: Floats | float, kind: str, note: str) -> Line:
        values = np.ravel(value)
        si = float(values[case if values.size > 1 else 0])
        size, unit = _unit(kind, system)
        text = number(si / size)
        numbers = mathml.formula(formula, shown.__getitem__)
        shown[symbol] = text
        usual = ""
        if (
            kind in KINDS
            and unit
            and math.isfinite(si)
            and abs(units.scale(kind) * size - 1) > 1e-6
        ):
            usual = units.show(si, kind)
        name, result = mathml.math(mathml.symbol(symbol)), mathml.math(mathml.number(text)[0])
        return Line(name, mathml.formula(formula), numbers, result, unit, usual, note)

    for step in check.steps:
        yield line(step.symbol, step.formula, step.value, step.kind, step.note)
    yield line("utilisation", check.ratio, check.utilisation, "ratio", "")


def number(value: float) -> str:
    """Five significant figures, with an exponent in thousands where one is needed."""
    if not math.isfinite(value):
        return "∞" if value > 0 else "–"
    value = float(f"{value:.5g}")
    if value == 0 or 1e-4 <= abs(value) < 1e6:
        return f"{value:g}"
    exponent = 3 * math.floor(math.log10(abs(value)) / 3)
    return f"{value / 10.0**exponent:.5g}e{exponent}"


def _unit(kind: str, system: System) -> tuple[float, str]:
    """The size in SI, and the name, of a kind's unit in a consistent system."""
    force, force_name, length, length_name = _BASES[system]
    f, n = _POWERS[kind]
    power = length_name + ("", "", "²", "³", "⁴")[abs(n)] if n else ""
    joint = "/" if n < 0 else "·" * bool(f and n)
    name = (force_name if f else "1" * (n < 0)) + joint + power
    return force**f * length**n, {"N/mm²": "MPa", "lbf/in²": "psi"}.get(name, name)
