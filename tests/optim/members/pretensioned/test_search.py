"""The search, against trying every pattern and every cage."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from optim.members.pretensioned import cage
from optim.members.pretensioned.checks import Sections
from optim.model import PASSES, Demand, governing
from tests.optim.members.independence import assert_independent
from tests.optim.members.pretensioned.samples import designer, designer_of, members
from tests.optim.model.placing import with_placed_loads

SLAB = {"shape": "hollow_core", "width": 600, "cores": 3, "core_width": 130}
BEAM = {"shape": "rectangle", "width": 240}
ROWS = {  # the height of each row, and its places to the right of the axis
    "slab": {40: [98, 255], 85: [255], 165: [98]},
    "beam": {60: [0, 55], 115: [0, 55], 170: [55]},
}
COUNTS = {"slab": [(0, 2, 4), (0, 2), (0, 2)], "beam": [(0, 1, 2, 3), (0, 1, 2, 3), (0, 2)]}


def small(code, kind, objective):
    """Two profiles and two concretes, whose costs and carbon rank differently."""
    rows = [{"height": y, "x": x} for y, x in ROWS[kind].items()]
    shape, depths = (SLAB, (205, 240)) if kind == "slab" else (BEAM, (420, 520))
    strand = {"name": "Y1860S7-12.5" if code == "en1992" else "1/2 in", "price": 2, "carbon": 2.3}
    study = {
        "code": code,
        "objective": objective,
        "member": {
            "kind": kind,
            "profiles": [shape | {"name": f"P{h}", "depth": h, "positions": rows} for h in depths],
        },
        "concrete": [
            {"name": "A", "strength": 40, "price": 140, "carbon": 420},
            {"name": "B", "strength": 50, "price": 155, "carbon": 390},
        ],
        "prestress": {"strand": strand},
    }
    if kind == "beam":
        study["steel"] = {"strength": 420, "price": 1, "carbon": 1.2}
        study["detailing"] = (
            {"links": [8, 10], "bars": [10, 16]}
            if code == "en1992"
            else {"links": ["#3", "#4"], "bars": ["#4", "#5"]}
        )
    return designer_of(study)


def every_design(d, kind):
    """Each count in each row, stated as a user would, with each concrete and cage."""
    patterns, spec = [], d.table.spec
    for p, counts in product(range(2), product(*COUNTS[kind])):
        groups = tuple((n, y / 1e3) for n, y in zip(counts, ROWS[kind], strict=True) if n)
        bottom = sum(counts[:2]) if kind == "slab" else sum(counts)
        if bottom >= 2 and sum(counts) < 2 * bottom:
            patterns.append(d.table.stated(p, 0, groups))
    d._sound.clear()
    cages = [(0,) * 7]
    if kind == "beam":
        spacings = spec.link_step * np.arange(1, 0.4 / spec.link_step)
        cages = [
            (link.diameter, link.area, spacing, 2, count, bar.diameter, bar.area)
            for link, spacing, count, bar in product(spec.links, spacings, (2, 4), spec.bars)
            if spacing > 0.0499
        ]
    rows = np.array([(p, c, *own) for p, c, own in product(patterns, range(2), cages)]).T
    s = Sections(d.table, *rows[:2].astype(int), np.zeros(rows.shape[1], dtype=int))
    designs = d.priced(s, dict(zip(cage.NAMES, rows[2:], strict=True)))
    fits = (rows[6] - 1) * 0.05 + 2 * s["face_needed"] + rows[7] <= s["top_width"]
    return designs.take(np.flatnonzero(fits))


def passes(d, designs, member):
    cases = member.take(np.zeros(len(designs), dtype=int))
    return cases.worst(governing(d.checks(designs, cases))[0]) <= PASSES


def passing_prices(d, designs, demand, member, claimed):
    """Inf where a design fails; and where it is dearer than claimed, and so proves nothing."""
    price, tried = np.full(len(designs), np.inf), np.flatnonzero(designs.price <= claimed * 1.001)
    passed = tried[passes(d, designs.take(tried), demand.take(np.array([member])))]
    price[passed] = designs.price[passed]
    return price


@pytest.mark.parametrize(("objective", "placed"), [("cost", 0), ("carbon", 0), ("cost", 1)])
@pytest.mark.parametrize("kind", ["slab", "beam"])
@pytest.mark.parametrize("code", ["en1992", "aci318"])
def test_brute_force(code, kind, objective, placed):
    d, rng = small(code, kind, objective), np.random.default_rng(len(code + kind + objective))
    member = [0, 1, 2, 2, 2] if kind == "beam" else [*range(8), 8, 8, 9, 9, 9]
    span = rng.uniform(3, 8, len(member))
    load = rng.uniform(0.2, 1, span.size) * (900e3 if kind == "beam" else 330e3) / span**2
    demand = Demand.of(span, member, load=0.6 * load, dead=0.4 * load)
    if placed:
        demand = with_placed_loads(replace(demand, load=0.1 * load), 2, 0.2 * load * span)
        if kind == "slab":  # and some are sawn narrow
            width = rng.uniform(0.5, 1.1, span.size) * (rng.random(span.size) < 0.5)
            demand = replace(demand, width=width, dead=0.5 * demand.dead)
    found, prices, every = d.design(demand), d.prices(demand), every_design(d, kind)
    assert found.feasible.sum() >= 2
    profile = np.array([list(d.choices.profiles).index(name) for name in every.profile])
    for k in range(len(demand)):
        price = passing_prices(d, every, demand, k, prices[k, every.concrete, profile])
        assert found.price[k] == pytest.approx(price.min())
        for concrete, (p, name) in product(range(2), enumerate(d.choices.profiles)):
            own = price[(every.concrete == concrete) & (every.profile == name)]
            assert prices[k, concrete, p] == pytest.approx(own.min())


STUDIES = [
    ("en1992", "hollow", False, "XC1", 0.05, 32),
    ("en1992", "tee", True, "XC1", 0.05, 32),
    ("aci318", "hollow", True, "T", 0.2, 32),
    ("aci318", "beam", True, "C", 0.2, 25),
]


@pytest.mark.parametrize("study", STUDIES, ids=str)
def test_relaxed_prices_bound_those_of_longer_and_heavier_members(study):
    d, demand = designer(*study), members(study[1], 40, 5)
    bound = d.relaxed().prices(demand)
    for more in (np.ones((3, 40)), np.random.default_rng(0).uniform(1, 1.2, (3, 40))):
        span, load, dead = more * [demand.span, demand.load, demand.dead]
        real = d.prices(replace(demand, span=span, load=load, dead=dead))
        assert np.isfinite(real).sum() > 10
        assert (bound <= real * (1 + 1e-9)).all()


@pytest.mark.parametrize("study", STUDIES, ids=str)
def test_most_moment_holds_under_any_loss(study):
    table = designer(*study).table
    some = np.random.default_rng(0).permutation(len(table))[:300]
    for kept in (1, 0.85, 0.7, 0.55, 0.4):
        stress = kept * table.spec.jacking * table.columns["strand_strength"][some]
        moment = table.strength(some, np.full(some.size, 45e6), stress, False).moment
        assert (table.spec.rules.most_reduction * moment <= table.most_moment(45e6)[some]).all()


def test_more_strand_can_fail_where_less_passes():
    d, member = designer("en1992", "hollow", release=22), Demand.of([4.0], load=3e3)
    columns, one = d.table.columns, np.zeros(2, dtype=int)
    alike = np.flatnonzero((columns["profile"] == 1) & (columns["top_count"] == 0))
    ends = alike[[columns["count"][alike].argmin(), columns["count"][alike].argmax()]]
    designs = d.priced(Sections(d.table, ends, one, one), dict.fromkeys(cage.NAMES, 0.0 * one))
    assert passes(d, designs, member).tolist() == [True, False]
    failed = {c.name for c in d.checks(designs, member.take(one)) if c.utilisation[1] > 1}
    assert "Release: compression" in failed
    assert "Bending" not in failed


def test_an_answer_depends_on_no_other_member_and_survives_pickling():
    cases = Demand.of([4, 4.4, 5, 3.5], [0, 1, 1, 2], load=[2e3, 3e3, 1e3, 4e3], dead=1e3)
    assert_independent(lambda: small("en1992", "slab", "cost"), cases)
