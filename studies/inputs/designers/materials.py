"""Materials that a code's rules do not cover."""

import numpy as np

from optim.codes.code import Flexure
from optim.codes.working import Working
from optim.model import PASSES
from studies.inputs.designers.setup import Setup

_LIGHTEST = 21e3  # N/m³: the rules are those for normal-weight concrete
_CAPS = "c_max", "f_yk_max"  # national values that may narrow the range


def refuse_uncovered(setup: Setup, flexure: Flexure) -> None:
    """Each material must be within the code's range, and some concrete must suit some steel."""
    code, choices = setup.study.code, setup.choices
    strengths = [c.strength for c in choices.concretes], [s.strength for s in choices.steels]
    for key, values, cap in zip(("concrete", "steel"), strengths, _CAPS, strict=True):
        least, most = getattr(flexure, key)
        most = min(most, getattr(setup.national, cap, most))
        for index, strength in enumerate(values):
            if not least * 0.999 <= strength <= most * 1.001:
                ends = " to ".join(setup.units.show(end, "stress") for end in (least, most))
                message = f"{code} covers characteristic strengths from {ends}; choose one of those"
                raise setup.document.error((key, index, "strength"), message)
    for index, concrete in enumerate(choices.concretes):
        if concrete.unit_weight < _LIGHTEST:
            message = "is that of lightweight concrete, whose rules are not built in"
            raise setup.document.error(("concrete", index, "unit_weight"), message)
    if choices.steels:
        _refuse_unmatched(setup, flexure)


def _refuse_unmatched(setup: Setup, flexure: Flexure) -> None:
    concrete = np.array([max(each.strength for each in setup.choices.concretes)])
    steel = np.array([min(each.strength for each in setup.choices.steels)])
    for check in flexure.rules().materials(Working(record=False), concrete, steel):
        if (check.utilisation > PASSES).any():
            least = f"C{(check.utilisation * concrete)[0] / 1e6:.0f}"
            message = (
                f"is too weak for this steel: {check.clause} asks for {least} or more; "
                "add a stronger `concrete`, or a weaker `steel`"
            )
            raise setup.document.error(("concrete", 0), message)
