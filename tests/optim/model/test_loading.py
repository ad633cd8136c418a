"""The loading against a stiffness solver written here, and its formulas against its values."""

import re

import numpy as np
import pytest

from optim.codes.working import Working
from optim.model import Demand
from optim.model.diagrams import Diagram, Load, camber
from optim.model.loading import Combination, Lifting, Loading, decisive
from optim.model.supports import Support

ELEMENTS, EI = 200, 3.1e7
HELD = {"simple": [0, -2], "fixed": [0, 1, -2, -1], "cantilever": [0, 1]}


def solved(length, load, held, end_moments=(0.0, 0.0)):
    """x, M, V and the deflection at each element's start, by cubic beam elements."""
    a = length / ELEMENTS
    scale = np.array([1, a, 1, a])
    k = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
    k, f = (
        k * np.outer(scale, scale) * EI / a**3,
        load * a * scale * [1 / 2, 1 / 12, 1 / 2, -1 / 12],
    )
    size = 2 * ELEMENTS + 2
    stiffness, forces, moved = np.zeros((size, size)), np.zeros(size), np.zeros(size)
    for i in range(0, size - 2, 2):
        stiffness[i : i + 4, i : i + 4] += k
        forces[i : i + 4] += f
    forces[[1, -1]] += -end_moments[0], end_moments[1]
    free = np.delete(np.arange(size), held)
    moved[free] = np.linalg.solve(stiffness[np.ix_(free, free)], forces[free])
    ends = np.array([k @ moved[i : i + 4] - f for i in range(0, size - 2, 2)])
    return np.arange(ELEMENTS) * a, ends[:, 1], -ends[:, 0], moved[::2]


def by_hand(effect, **symbols):
    formula = re.sub(r"\{([^{}]+)\}", lambda m: f"({symbols[m[1]]!r})", effect.formula)
    return eval(formula)


@pytest.mark.parametrize("name", [*HELD, "end_span", "interior_span", 0.09])
def test_a_diagram_is_that_of_a_stiffness_solver(name):
    span, load, support = 7.3, 12_345.0, Support.of(name)
    ends = (0, 0) if name in HELD else np.multiply(support.end_moments, load * span**2)
    x, moment, shear, deflection = solved(span, load, HELD.get(name, [0, -2]), ends)
    made = Diagram(Load(load, "{w}"), span, support)
    assert made.moment(x).value == pytest.approx(moment, abs=1)
    assert made.shear(x).value == pytest.approx(shear, abs=1)
    assert made.greatest_moment().value == pytest.approx(max(moment.max(), 0), rel=1e-3, abs=1)
    assert made.deflection(EI).value == pytest.approx(deflection.max(), rel=2e-3)
    if name in HELD:
        assert made.greatest_moment(1).value == pytest.approx(max(-moment.min(), 0), abs=1)
        assert made.greatest_shear(1).value == pytest.approx(shear[0], abs=1)
    faces = [f(face) for f in (made.greatest_moment, made.greatest_shear) for face in (0, 1)]
    for effect in (made.moment(2.1), made.shear(2.1), made.deflection(EI), *faces):
        assert by_hand(effect, w=load, l=span, x=2.1, EI=EI) == pytest.approx(effect.value)


def test_places_are_found_from_their_effects():
    made = Diagram(Load(9e3, "{w}"), np.array([6.0]))
    x = made.where_moment(np.array([10e3]), 2e3)
    assert x < 3
    assert made.moment(x).value == pytest.approx(10e3 + 2e3 * x)
    assert np.isinf(made.where_moment(np.array([41e3])))
    assert made.shear(made.where_shear(np.array([5e3]))).value == pytest.approx(5e3)
    assert made.where_shear(np.array([28e3])) == 0


def test_camber_is_that_of_equal_end_moments():
    rise = -solved(9.0, 0.0, [0, -2], (50e3, 50e3))[3].min()
    assert camber(9.0, 50e3 / EI, "").value == pytest.approx(rise, rel=1e-5)


@pytest.mark.parametrize("points", [0.05, 0.2, 0.3])
def test_lifting_is_that_of_a_beam_on_two_points(points):
    node = round(points * ELEMENTS)
    x, moment, _, _ = solved(8.0, 1.5 * 3e3 + 1e3 * 0.4, [2 * node, 2 * (ELEMENTS - node)])
    made = Lifting(points=points).hanging(Working(), 8.0, 3e3, 0.4)
    assert made.moment(x[node:-node]).value == pytest.approx(moment[node:-node], abs=1)
    assert made.greatest_moment().value == pytest.approx(moment[ELEMENTS // 2], abs=1)
    assert made.greatest_moment(1).value == pytest.approx(-moment[node], abs=1)
    for effect in (made.moment(3.0), made.greatest_moment(), made.greatest_moment(1)):
        found = by_hand(effect, w_lift=4900, l=8.0, a_l=8 * points, x=3.0)
        assert found == pytest.approx(effect.value)


def test_each_stage_has_its_loads():
    loading = Loading.of(Demand.of(6.0, dead=2e3, load=[5e3, 0]), 3e3, cast=np.full(2, 1e3))
    aci = Combination(1.2, 1.2, 1.6), Combination(1.4, 1.4, 0.0)
    erected = loading.erection(Load(500.0, "{q_e}"))
    for load, expected in (
        (loading.ultimate(aci), [15.2e3, 8.4e3]),
        (erected.ultimate(aci[:1]), [5.6e3, 5.6e3]),
        (loading.early + loading.later(0.3), [7.5e3, 6e3]),
    ):
        moment = loading.under(load).greatest_moment()
        assert moment.value == pytest.approx(np.multiply(expected, 4.5))
        found = by_hand(moment, l=6, g=3e3, g_t=1e3, g_d=2e3, q=5e3, q_e=500)
        assert found == pytest.approx(moment.value[0])
    assert loading.take(np.array([1])).ultimate(aci).uniform == pytest.approx([8.4e3])


def dominates(first, second):
    """By (first's case, second's): whether it is no less in any measure of severity."""
    pairs = zip(first.take(np.s_[:, None]).severity, second.severity, strict=True)
    return np.all(np.broadcast_arrays(*(a >= b for a, b in pairs)), axis=0)


@pytest.mark.parametrize("seed", range(6))
def test_decisive_cases_are_those_that_no_other_dominates(seed):
    random, count = np.random.default_rng(seed), 60
    span, load, dead, sagging, hogging, shear = random.integers(1, 5, (6, count)).astype(float)
    sagging[random.random(count) < 0.6] = np.nan
    given = {"load": load, "dead": dead, "sagging": sagging, "hogging": hogging, "shear": shear}
    demand = Demand.of(span, np.arange(count) // 20, **given)
    kept = decisive(demand, Support.of("fixed"), equal=[dead] * (seed % 2))

    def beats(a, b):
        first, second = (Loading.of(d, support=Support.of("fixed")) for d in (a, b))
        alike = (a.member[:, None] == b.member) & ((a.dead[:, None] == b.dead) | (seed % 2 == 0))
        return dominates(first, second) & alike

    assert kept.span.size < count
    assert beats(kept, demand).any(axis=0).all()
    assert beats(kept, kept).sum() == kept.span.size


def test_a_dominating_case_has_no_lesser_effect():
    span, load, dead = np.random.default_rng(0).uniform(1, 9, (3, 50))
    loading = Loading.of(Demand.of(span, load=load, dead=dead), 2.0)
    better, worse = np.nonzero(dominates(loading, loading))
    assert better.size > 50
    for stage in (loading.early, loading.later(0.3), loading.ultimate([Combination(1, 2, 3)])):
        made = loading.under(stage)
        for effect in (made.greatest_moment(), made.greatest_shear(), made.deflection(1.0)):
            assert np.all(effect.value[better] >= effect.value[worse])
