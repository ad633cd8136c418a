"""The listed cages against the search, which finds a set's cheapest in another way."""

from dataclasses import asdict, replace

import numpy as np
import pytest

from optim.catalogue.listed.grids import Grid, undominated
from optim.members.beam import capacities
from optim.members.practice import TyingRules
from tests.optim.members.beam.samples import RULES, SHAPES, designer, members
from tests.optim.model.placing import with_placed_loads

SUPPORTS = ("simple", "fixed", "cantilever", 0.1)
PRACTICE = TyingRules(0.012, 0.05, 0.019, True, 0.0)
COUNT = 40


def sets_of(demand, seed):
    """Sixty sets of one to four members, and the same as the members of a demand."""
    random = np.random.default_rng(seed)
    sets = [random.choice(len(demand), random.integers(1, 5), replace=False) for _ in range(60)]
    label = np.repeat(np.arange(len(sets)), [own.size for own in sets])
    return sets, demand.take(np.concatenate(sets)).grouped(label)


def ratios(d, demand, seed):
    """For each set and outline that some cage suits: the least listed price over the search's."""
    sets, grouped = sets_of(demand, seed)
    searched = d.prices(grouped).min(axis=1)
    listed = np.full(searched.shape, np.inf)
    for family in d.section_families(demand):
        order = np.argsort(family.price)
        capacities, price = family.capacities.take(order, axis=1), family.price[order]
        for k, own in enumerate(sets):
            serves = (capacities >= family.needs[:, own].max(axis=1)[:, None]).all(axis=0)
            least = price[serves.argmax()] if serves.any() else np.inf
            listed[k, family.outline] = min(listed[k, family.outline], least)
    assert np.isfinite(searched).sum() > 10
    return listed[np.isfinite(searched)] / searched[np.isfinite(searched)]


CASES = [
    (code, form, SUPPORTS[(i + j) % 4], (i + j) % 3)
    for i, code in enumerate(RULES)
    for j, form in enumerate(["rectangle", *SHAPES])
]


@pytest.mark.parametrize(("code", "form", "support", "variant"), CASES)
def test_no_set_of_members_has_a_cage_cheaper_than_those_listed(
    monkeypatch, code, form, support, variant
):
    more = [{}, {"tying": PRACTICE}, {"tying": PRACTICE, "frequency": 6.0}][variant]
    monkeypatch.setattr(capacities, "_STEPS", [128, 6, 128][variant])
    d = designer(code, form, support, few=True, **more)
    found = ratios(d, members(COUNT, form, support, seed=variant), variant)
    assert found.max() <= 1 + 1e-9
    assert np.median(found) > 0.9


@pytest.mark.parametrize("code", ["en", "aci", "gb"])
@pytest.mark.parametrize("placed", [False, True])
def test_nor_with_every_bar_and_link_in_wide_beams_under_heavy_shear(code, placed):
    d = designer(code, tying=PRACTICE)
    choices = replace(d.choices, concretes=d.choices.concretes[1:], steels=d.choices.steels[1:])
    rates = replace(choices.rates, per_bar=2 * placed, per_link=0.5 * placed, piece_length=5)
    d = d.given(replace(choices, outlines=((0.3, 0.5), (0.5, 0.45), (0.4, 0.7)), rates=rates))
    demand = members(COUNT, seed=3)
    demand = replace(demand, shear=4 * demand.shear)
    if placed:
        demand = with_placed_loads(demand.take(np.flatnonzero(np.isnan(demand.sagging))), 3, 80e3)
    found = ratios(d, demand, 1)
    assert found.max() <= 1 + 1e-9
    assert found.mean() > 0.97


def test_a_listed_cage_has_the_price_of_its_bill():
    for family in designer(few=True).section_families(members(9)):
        every = np.arange(family.price.size)
        np.testing.assert_allclose(
            family.designs(every).price, family.price, 1e-12, equal_nan=False
        )


@pytest.mark.parametrize(("code", "form", "support", "variant"), CASES[::4])
def test_the_cages_that_are_left_out_change_no_grid(code, form, support, variant):
    d = designer(code, form, support, few=True, **{"tying": PRACTICE} if variant else {})
    demand = members(3, form, support)
    whole, short = ([*d.section_families(demand, every)] for every in (True, False))
    assert any(family.left_out for family in short) == d.spec.linked
    np.testing.assert_equal(*([asdict(Grid.of(f)) for f in own] for own in (whole, short)))


@pytest.mark.parametrize("cells", [140_000, 100])
@pytest.mark.parametrize("moulds", [False, True])
def test_dropping_cages_raises_the_price_of_no_set(monkeypatch, moulds, cells):
    monkeypatch.setattr("optim.catalogue.listed.grids._CELLS", cells)
    d, demand = designer(few=True, tying=PRACTICE), members(COUNT)
    grids = [Grid.of(family) for family in d.section_families(demand)]
    sets, grouped = sets_of(demand, 2)
    searched = d.prices(grouped).min(axis=1)
    least, count = np.full(searched.shape, np.inf), 0
    for grid, kept in undominated(grids, moulds):
        count += kept.size
        for k, own in enumerate(sets):
            serves = (grid.capacities[:, kept] >= grid.needs[:, own].max(axis=1)[:, None]).all(0)
            price = grid.designs.price[kept][serves].min(initial=np.inf)
            least[k, grid.outline] = min(least[k, grid.outline], price)
    if not moulds:
        least, searched = least.min(axis=1), searched.min(axis=1)
    assert (least <= searched * (1 + 1e-9)).all()
    assert count < sum(grid.listed for grid in grids) / 10
