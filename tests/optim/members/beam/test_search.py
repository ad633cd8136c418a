"""The search against brute force, which sees nothing but ``checks``."""

from dataclasses import replace

import numpy as np
import pytest

from optim.codes import code_named
from optim.codes.exposure import Exposed
from optim.members.beam import Lifting
from optim.members.flexure.spec import Duty
from optim.members.practice import TyingRules
from optim.model import Demand, governing
from tests.optim.members.beam.samples import RULES, SHAPES, designer, members
from tests.optim.model.placing import with_placed_loads

SUPPORTS = ("simple", "fixed", "cantilever", 0.1)


def utilisation(d, designs, demand):
    return demand.worst(governing(d.checks(designs, demand))[0])


def every_cage(d):
    """All rows, pairs of layouts, legs and spacings, with and without compression bars."""
    t, spec = d._tables, d.spec
    axes = [np.arange(t.link.size), np.arange(t.area.size), np.arange(t.area.size)]
    spacings = spec.closest_links + spec.practice.step * np.arange(12)
    axes += [[0, 1], [2.0, 3.0, 4.0, 5.0], spacings] if spec.linked else [[0], [0.0], [1.0]]
    grid = [a.ravel() for a in np.meshgrid(*axes, indexing="ij")]
    row, bottom, top, _, legs, _ = grid
    outer = np.minimum(t.faces[0].outer[row, bottom], t.faces[1].outer[row, top])
    keep = t.faces[0].fits[row, bottom] & t.faces[1].fits[row, top] & (legs <= outer)
    cages = d._candidates(*(a[keep] for a in grid))
    return cages.take(np.argsort(cages.price))


CASES = [
    (code, form, SUPPORTS[(i + j) % 4])
    for i, code in enumerate(RULES)
    for j, form in enumerate(["rectangle", *SHAPES])
]


@pytest.mark.parametrize(("code", "form", "support"), CASES)
def test_brute_force_finds_nothing_cheaper(code, form, support):
    assert_exact(designer(code, form, support, few=True), form, support, len(code) + len(form))


@pytest.mark.parametrize("form", ["rectangle", "solid"])
@pytest.mark.parametrize(
    ("code", "support"),
    [("en calculated", "fixed"), ("aci calculated", "interior_span"), ("gb", "end_span")],
)
def test_the_search_is_exact_where_deflection_and_lifting_need_both_faces(code, support, form):
    d = designer(code, form, support, few=True, lifting=Lifting(strength=0.4, points=0.28))
    if code != "en calculated":
        d = replace(d, spec=replace(d.spec, rules=replace(d.spec.rules, partitions=True)))
    assert_exact(d, form, support, seed=5)


@pytest.mark.parametrize(
    ("code", "form", "support"),
    [
        ("en", "rectangle", "simple"),
        ("gb", "rectangle", "fixed"),
        ("aci", "tee", "cantilever"),
        ("en", "solid", "simple"),
        ("en calculated", "solid", "fixed"),
        ("gb", "voided", "simple"),
    ],
)
def test_the_search_is_exact_with_practice_and_labour(code, form, support):
    centres = 0.1 if form == "solid" else 0.05
    d = designer(code, form, support, few=True, tying=TyingRules(0, centres, 0.019, True))
    rates = replace(d.choices.rates, per_bar=5, per_link=0.6, piece_length=4)
    d = d.given(replace(d.choices, rates=rates))
    assert_exact(d, form, support, seed=4, offered=practical(centres))


@pytest.mark.parametrize(
    ("code", "form", "support", "bearing"),
    [
        ("en", "rectangle", "simple", 0.24),
        ("en", "rectangle", "simple", None),
        ("en calculated", "tee", "end_span", 0.26),
        ("en", "solid", "simple", 0.15),
        ("aci", "rectangle", "simple", 0.09),
        ("aci", "tee", "simple", 0.1),
    ],
)
def test_the_search_is_exact_with_bearings_exposure_and_fire(code, form, support, bearing):
    tables, slab = code_named("aci318" if code == "aci" else "en1992"), SHAPES[form][0].slab
    exposure = tables.exposure(["F0"] if code == "aci" else ["XC1", "XF1"], Exposed(slab))
    fire = tables.fire(180 if code == "aci" else 120 if slab else 90)
    duty = Duty(tables.flexure.precast(RULES[code]), True, bearing, False, exposure, fire)
    d, demand = designer(code, form, support, few=True), members(6, form, support, seed=6)
    d = replace(d, spec=replace(d.spec, practice=replace(d.spec.practice, cover=0.033)))
    bound = replace(d, spec=replace(d.spec, duty=duty))
    assert not np.allclose(bound.prices(demand)[:, 0], d.prices(demand)[:, 0])
    assert_exact(bound, form, support, seed=6)


@pytest.mark.parametrize(
    ("code", "support"), [("en", "simple"), ("gb", "simple"), ("aci", "cantilever")]
)
def test_the_search_is_exact_where_practice_limits_the_legs(code, support):
    """The heaviest leg carries any shear here, so only the code's spacing adds legs."""
    d = designer(code, support=support, few=True, tying=TyingRules(enforced=True, heaviest_leg=1.0))
    d = d.given(replace(d.choices, outlines=((0.4, 0.3), (0.4, 0.55))))
    demand = members(6, support=support, seed=4)
    cages, prices = every_cage(d.code_alone()), d.prices(demand)
    bottom, top = (bars.outer - 1 for bars in d._cage(cages).faces)
    gaps = cages.detail["legs"] - 1
    cages = cages.take(np.flatnonzero((bottom % gaps == 0) & (top % gaps == 0)))
    assert np.isfinite(prices[:, 0]).sum() > 3
    for member, outline in zip(*np.nonzero(np.isfinite(prices[:, 0])), strict=True):
        claimed, (_, depth) = prices[member, 0, outline], d.choices.outlines[outline]
        own = (cages.depth == depth) & (cages.concrete == 0) & (cages.price < claimed + 1e-7)
        tried = cages.take(np.flatnonzero(own))
        tried = tried.take(np.flatnonzero(passes(d, tried, demand, member)))
        # With a leg less, of any strength and at the closest spacing, a check must fail.
        fewer = tried.take(np.arange(len(tried)))
        fewer.detail["legs"][:] = np.maximum(fewer.detail["legs"] - 1, 2)
        fewer.detail["link_area"][:], fewer.detail["spacing"][:] = 1e-3, d.spec.closest_links
        needed = (tried.detail["legs"] == 2) | ~passes(d, fewer, demand, member)
        assert tried.price[needed].min() == pytest.approx(claimed, rel=1e-9)


def passes(d, designs, demand, member):
    """In parts that fit the processor's cache."""
    most = 1200 if d.spec.coupled else 6000
    parts = np.array_split(np.arange(len(designs)), len(designs) // most + 1)
    used = [utilisation(d, designs.take(k), demand.take(np.full(k.size, member))) for k in parts]
    return np.concatenate(used) <= 1


def practical(centres):
    """Every cage under the code alone, less those that the limits of practice rule out."""

    def cages(d):
        found = every_cage(d.code_alone())
        keep = np.ones(len(found), dtype=bool)
        for bars in d._cage(found).faces:
            keep &= (bars.outer < 2) | (bars.spacing >= centres - 1e-9)
            keep &= (bars.count == bars.outer) | (bars.diameter >= 0.019)
        assert not keep.all()
        return found.take(np.flatnonzero(keep))

    return cages


@pytest.mark.parametrize(
    ("code", "form", "support"),
    [
        ("en", "rectangle", "simple"),
        ("en calculated", "solid", "simple"),
        ("aci calculated", "tee", "cantilever"),
        ("gb", "rectangle", "simple"),
    ],
)
def test_the_search_is_exact_under_point_and_line_loads(code, form, support):
    demand = members(6, form, support, seed=3)
    demand = with_placed_loads(replace(demand, load=demand.load / 8), 1, demand.load * 2)
    assert_exact(designer(code, form, support, few=True), form, support, 0, demand=demand)


def assert_exact(d, form, support, seed, offered=every_cage, demand=None):
    c = d.choices
    d = d.given(replace(c, concretes=c.concretes[:1], steels=c.steels[:1], outlines=c.outlines[:4]))
    demand = demand or members(6, form, support, seed=seed)
    cages, prices = offered(d), d.prices(demand)
    assert np.isfinite(prices).any()
    for member in range(len(demand)):
        for outline, (_, depth) in enumerate(d.choices.outlines):
            claimed = prices[member, 0, outline]
            tried = cages.take(
                np.flatnonzero((cages.depth == depth) & (cages.price < claimed + 1e-7))
            )
            if not len(tried):
                assert claimed == np.inf
                continue
            least = tried.price[passes(d, tried, demand, member)].min(initial=np.inf)
            assert least == pytest.approx(claimed, rel=1e-9)


@pytest.mark.parametrize(("code", "form", "support"), CASES)
def test_designs_pass_and_are_the_least_of_the_prices(code, form, support):
    d, demand = designer(code, form, support), members(40, form, support, seed=1)
    designs = d.design(demand)
    assert designs.price == pytest.approx(d.prices(demand).min(axis=(1, 2)), rel=1e-12)
    found = np.flatnonzero(designs.feasible)
    assert found.size >= 10
    assert designs.cost[found] == pytest.approx(designs.price[found], rel=1e-12)
    assert (utilisation(d, designs, demand)[found] <= 1).all()


@pytest.mark.parametrize("code", RULES)
def test_a_type_is_the_cheapest_section_for_all_its_cases(code, monkeypatch):
    d, cases = designer(code), members(120, seed=2)
    demand = cases.grouped(np.arange(120) // 10)
    designs = d.design(demand)
    assert (utilisation(d, designs, demand)[designs.feasible] <= 1).all()
    monkeypatch.setattr("optim.members.flexure.loads.decisive", lambda spec, demand: demand)
    assert d.design(demand).price == pytest.approx(designs.price)


def test_a_member_does_not_depend_on_its_company():
    d, demand = designer(), members(30, seed=3)
    d = d.given(replace(d.choices, steels=tuple(replace(s, price=0) for s in d.choices.steels)))
    together = d.design(demand)
    for member in (0, 7, 29):
        alone = d.design(demand.take(np.array([member])))
        assert alone.depth[0] == together.depth[member]
        assert all(v[0] == together.detail[k][member] for k, v in alone.detail.items())


@pytest.mark.parametrize("code", ["en", "aci", "gb"])
def test_compression_bars_carry_what_a_shallow_beam_cannot(code):
    d = designer(code)
    c = d.choices
    d = d.given(replace(c, concretes=c.concretes[:1], outlines=((0.3, 0.55),)))
    moment = {"en": 480e3, "aci": 480e3, "gb": 430e3}[code]
    designs = d.design(Demand.of(4.0, sagging=[100e3, moment], shear=150e3))
    assert designs.feasible.all()
    assert designs.detail["counted"][1] == 1


@pytest.mark.parametrize("code", ["en", "aci", "gb"])
def test_an_overloaded_beam_gets_no_design_and_a_reason(code):
    d = designer(code)
    demand = Demand.of(6.0, sagging=[5e7, 1e5, 1e5], shear=[1e5, 5e7, 1e5], max_depth=[9, 9, 0.1])
    assert not d.design(demand).feasible.any()
    bending, shear, depth = d.obstacles(demand)
    assert bending.startswith(("Bending", "Crack", "Deflection", "Span"))
    assert shear.startswith(("Shear", "Strut"))
    assert depth.startswith("Greatest depth")


def test_no_members_give_no_designs():
    assert len(designer().design(Demand.of([]))) == 0


def test_a_side_load_is_refused():
    with pytest.raises(ValueError, match="side or axial"):
        designer().design(Demand.of(5.0, load=1e4, side_load=1e3))
