"""A refusal of a pretensioned member names what blocks it, and its advice works when followed."""

import re
from copy import deepcopy

import numpy as np
import pytest

import antonov
from optim.model import Demand
from tests.optim.members.pretensioned.samples import designer_of

EN = {
    "version": 2,
    "code": "en1992",
    "concrete": [{"name": "C40/50", "price": 130}],
    "steel": {"name": "B500B", "price": 1.2},
    "prestress": {"strand": [{"name": "Y1860S7-12.5", "price": 1.5}]},
}
ACI = EN | {
    "code": "aci318",
    "concrete": [{"name": "5000 psi", "price": 200}],
    "steel": {"name": "Grade 60", "price": 1.8},
    "prestress": {"strand": [{"name": "1/2 in", "price": 2}]},
}


def followed(study, span, message):
    """The study and span after the last sentence of the message, read as a user would."""
    study, advice = deepcopy(study), message.rsplit(". ", 1)[1]
    if found := re.match(r"Set `(\w+)\.(\w+): (.+?)`", advice):
        study.setdefault(found[1], {})[found[2]] = found[3]
    elif found := re.match(r"Add `(.+)` to `(\w+)\.(\w+)`", advice):
        added = found[1] if found[3] == "profiles" else {"name": found[1], "price": 2}
        study[found[2]][found[3]].append(added)
    elif found := re.match(r"Add a `concrete` of (\d+ \w+)", advice):
        study["concrete"].append({"name": "stronger", "strength": found[1], "price": 250})
    else:
        span = re.search(r"shorten the span to ([\d.]+ \w+)", advice)[1]
    return study, span


def refusal(study, span, live):
    """None if the member is carried."""
    try:
        antonov.design(study, span=span, dead="1.8 kN/m", live=f"{live} kN/m")
    except antonov.InfeasibleError as error:
        return str(error)
    return None


def test_spalling_is_named_beside_the_bending_that_it_leaves_short():
    study = EN | {"member": {"kind": "slab", "profiles": ["HC400"]}}
    study["concrete"] = [{"name": "C50/60", "price": 130}]
    message = refusal(study, 14, 6)
    assert "Spalling of webs" in message
    assert "Bending" in message
    assert refusal(*followed(study, 14, message), 6) is None


@pytest.mark.parametrize("seed", range(12))
def test_advice_works_when_followed(seed):
    base, kind, profile, longest = [
        (EN, "slab", "HC200", 9),
        (EN, "slab", "HC400", 13),
        (EN, "beam", "12RB20", 10),
        (ACI, "slab", "4HC8", 10),
        (ACI, "slab", "8DT24", 20),
        (ACI, "beam", "12RB16", 9),
    ][seed % 6]
    study, rng = (
        base | {"member": {"kind": kind, "profiles": [profile]}},
        np.random.default_rng(seed),
    )
    span, loads = round(rng.uniform(0.3, 1) * longest, 2), np.geomspace(2, 900, 60).round(2)
    carried = designer_of(study).design(Demand.of(span, load=1e3 * loads, dead=1.8e3)).feasible
    span, live = f"{span} m", loads[carried.sum() + rng.integers(3)]  # a little too much
    message = refusal(study, span, live)
    assert "times its limit" in message or "just over" in message
    assert refusal(*followed(study, span, message), live) is None, message


def test_a_depth_limit_is_named():
    study = EN | {"member": {"kind": "slab", "profiles": ["HC265"]}}
    (why,) = designer_of(study).obstacles(Demand.of([6.0], load=5e3, max_depth=0.25))
    assert re.match(r"Depth .* Raise `max_depth`", why)
