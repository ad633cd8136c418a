"""Working out the formulas that checks print."""

import re
from functools import cache, reduce

import numpy as np

from optim.codes.bars import INCH

_POWERS = {  # of force and of length
    "ratio": (0, 0),
    "size": (0, 1),
    "span": (0, 1),
    "area": (0, 2),
    "first_moment": (0, 3),
    "inertia": (0, 4),
    "force": (1, 0),
    "moment": (1, 1),
    "stress": (1, -2),
    "line_load": (1, -1),
    "area_load": (1, -2),
    "curvature": (0, -1),
    "stiffness": (1, 2),
}
_NAMES = {
    "sqrt": np.sqrt,
    "abs": np.abs,
    "log": np.log,
    "pi": np.pi,
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


@cache
def _compiled(formula):
    return compile(re.sub(r"\{(.+?)\}", r'known["\1"]', formula), "formula", "eval")


def assert_formulas_hold(checks):
    for check in checks:
        length, force = (INCH, 4.4482216152605) if check.units == "US" else (1e-3, 1.0)
        known, applies = {}, ~np.isnan(check.utilisation)

        def same(formula, expected, known=known, applies=applies):
            found = eval(_compiled(formula), {**_NAMES, "known": known})
            with np.errstate(invalid="ignore"):  # as pytest.approx, which is slow on arrays
                close = np.abs(found - 1.0 * expected) < np.maximum(1e-6 * np.abs(expected), 1e-9)
            assert (close | (found == expected) | ~applies).all(), (formula, found, expected)

        for step in check.steps:
            of_force, of_length = _POWERS[step.kind]
            number = step.value / (force**of_force * length**of_length)
            if step.formula:
                same(step.formula, number)
            known[step.symbol] = number
        same(check.ratio, check.utilisation)
