"""The hand methods' errors against the section engine, and both against laboratory columns.

Run with ``python -m benchmarks.hand_methods``. docs/hand-methods.md states the main ranges.
"""

import numpy as np

from optim.codes.gb50010.law import SectionLaw
from optim.sections import (
    ConcreteLaw,
    Laws,
    Section,
    SteelLaw,
    circle,
    load_factor,
    rectangle,
    rigid_plastic,
)
from optim.sections.geometry import on_circle, on_perimeter
from optim.sections.hand import shi
from optim.sections.hand.comparison import compare

SAMPLES = 300
KGF_CM2 = 98_066.5

# Columns tested at Zhejiang University, 15 × 21 cm with bars 1.5 cm from the faces, as quoted in
# tables 1 and 2 of Shi Wentian's paper. Cube strength and yield stress (kgf/cm²), all the steel
# (cm²), eccentricities along the 21 and the 15 cm side (cm), and the failure loads (t).
SMALL_ECCENTRICITY = [
    (134, 2910, 4.52, 3, 1.5, [31.0]),
    (124, 3440, 5.09, 11, 2, [19.0, 21.0]),
    (124, 3440, 5.09, 3, 1.5, [35.1, 32.7, 36.6]),
    (211, 3000, 5.03, 4, 2.5, [38.8, 39.8]),
    (166, 3250, 9.04, 11, 2, [28.6, 25.6]),
]
LARGE_ECCENTRICITY = [
    (134, 2910, 4.52, 15, 10, [9.1, 9.0, 7.7]),
    (124, 3440, 5.09, 14, 9, [10.85, 10.86]),
    (124, 3440, 5.09, 15, 10, [9.14]),
    (211, 3000, 5.03, 14, 9, [10.8, 10.7, 10.5]),
    (211, 3000, 5.03, 12, 3, [19.6, 18.4, 18.2]),
    (166, 3250, 9.04, 14, 9, [17.15, 16.25]),
]


def _sample(method, rng, laws):
    """A section in the method's field, and an action whose direction and N are spread over it."""
    f_c, ratio = laws.concrete.strength, rng.uniform(0.008, 0.03)
    if method in ("liu-xia-circle", "liu-xia-ring"):
        size, count = rng.uniform(0.4, 1.2), int(rng.integers(8, 21))
        inner = size * rng.uniform(0.5, 0.7) * (method == "liu-xia-ring")
        shape = circle(size, inner)
        points = on_circle(count, (size + inner) / 4 if inner else size / 2 - 0.06)
        axial, angle = rng.uniform(0, 0.8), rng.uniform(0, 2 * np.pi)
    else:
        width = rng.uniform(0.25, 0.5)
        depth = width * rng.uniform(1, 2)
        shape, across, down = rectangle(width, depth), *rng.integers(2, 5, 2)
        cubic = method.startswith("liu-xia")
        points = on_perimeter(across, 2 if cubic else down, width / 2 - 0.045, depth / 2 - 0.045)
        axial, angle = rng.uniform(0.1, 0.8), rng.uniform(0.1, np.pi / 2 - 0.1)
        if cubic:
            axial, angle = rng.uniform(0.55, 1.0), np.pi / 2
        if method == "wei":
            axial, angle, ratio = 0.0, np.arctan(rng.uniform(1.5, 15)), ratio / 2
            points = points[:across] if rng.random() < 0.5 else points
    section = Section.of(shape, points, ratio * shape.area / len(points), lumped=True)
    axial *= f_c * shape.area
    moment = axial * shape.size.min() * rng.uniform(0.1, 1) if axial else 1.0
    return section, np.array(
        [[axial], [moment * np.sin(angle)], [moment * round(np.cos(angle), 12)]]
    )


def _error_rows():
    rows = []
    methods = "wei", "shi", "shi-reciprocal", "liu-xia-circle", "liu-xia-ring", "liu-xia-cubic"
    for method in (*methods, "liu-xia-cubic-own"):
        rng, errors = np.random.default_rng(0), []
        for _ in range(SAMPLES // (3 if method == "shi-reciprocal" else 1)):
            laws = SectionLaw().laws(rng.choice([25e6, 30e6, 40e6, 50e6]), [400e6])
            section, action = _sample(method, rng, laws)
            (found,) = compare(section, laws, action, [method])
            errors += [found.error] if found.estimate else []
        rows.append({"case": "against the engine", "method": method} | _spread(errors, 0.0))
    return rows


def _spread(values, unsafe_above):
    values = np.array(values)
    figures = {"mean": values.mean(), "least": values.min(), "greatest": values.max()}
    unsafe = int((values > unsafe_above).sum())
    return {"count": values.size} | {k: float(v) for k, v in figures.items()} | {"unsafe": unsafe}


def _predictions(cube, steel, area, along, across):
    """Failure loads in tonnes, with the steel taken to lie in the four corners."""
    r = shi.Strengths(0.875 * cube, 0.7 * cube, steel)
    x, y = shi.Bending(15, 21, 1.5), shi.Bending(21, 15, 1.5)
    plane, eccentricity = shi.equivalent_moment(x, y, along, across)
    loads = {
        "shi": shi.axial_resistance(plane, r, area / 2, eccentricity) / 1000,
        "shi-reciprocal": shi.reciprocal_load((x, y), r, (area / 2,) * 2, area, (along, across))
        / 1000,
    }
    section = Section.of(rectangle(0.15, 0.21), on_perimeter(2, 2, 0.06, 0.09), area / 4e4)
    f_c, f_y = r.axial * KGF_CM2, steel * KGF_CM2
    parabola = Laws(ConcreteLaw(f_c, 0.002, 0.0033, pivot=False), (SteelLaw(f_y),))
    action = 9806.65 * np.array([1, along / 100, across / 100])
    for name, laws in (("parabola", parabola), ("rigid-plastic", rigid_plastic(f_c, f_y))):
        loads[f"engine, {name}"] = float(load_factor(section, laws, *action)[0])
    return loads


def _steel_ratios(cube, steel, area, along, across, loads):
    """The paper's own measure: the steel it asks for at the failure load, over that present."""
    r = shi.Strengths(0.875 * cube, 0.7 * cube, steel)
    plane, e = shi.equivalent_moment(
        shi.Bending(15, 21, 1.5), shi.Bending(21, 15, 1.5), along, across
    )
    return [shi.total_steel(plane, r, 1000 * load, 1000 * load * e) / area for load in loads]


def _ratios(table):
    """Each method's test/predicted loads."""
    ratios = {"shi, as steel": [ratio for column in table for ratio in _steel_ratios(*column)]}
    for *column, loads in table:
        for method, predicted in _predictions(*column).items():
            ratios.setdefault(method, []).extend(load / predicted for load in loads)
    return ratios


def _laboratory_rows():
    rows = []
    for case, table in (("small", SMALL_ECCENTRICITY), ("large", LARGE_ECCENTRICITY)):
        for method, ratios in _ratios(table).items():
            spread = _spread(ratios, np.inf) | {"unsafe": sum(ratio < 1 for ratio in ratios)}
            rows.append({"case": f"test/predicted, {case} eccentricity", "method": method} | spread)
    return rows


def measure() -> list[dict]:
    """Errors as fractions, then ratios of test to predicted load."""
    return _error_rows() + _laboratory_rows()


if __name__ == "__main__":
    for row in measure():
        print("; ".join(f"{k} {v:.3f}" if isinstance(v, float) else f"{v}" for k, v in row.items()))
