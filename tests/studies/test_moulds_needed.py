"""Individual moulds, against every partition of a schedule and every outline for each part."""

import math
from itertools import product

import numpy as np
import pytest

import antonov
from studies.inputs.scenarios import read_study
from tests.studies.test_bounds import assert_true_bound, group_prices, random_rows, solved, study
from tests.studies.test_forms import partitions


def brute_force(path, types, price, life):
    inputs = read_study(path)
    prices, pieces = group_prices(inputs, True), inputs.problem.schedule.pieces
    best = np.inf
    for groups in (own for own in partitions(list(range(pieces.size))) if len(own) <= types):
        for outlines in product(range(4), repeat=len(groups)):
            made = np.bincount(outlines, [pieces[group].sum() for group in groups])
            direct = sum(prices(tuple(g))[k] for g, k in zip(groups, outlines, strict=True))
            best = min(best, direct + price * np.ceil(made / life).sum())
    return best


def check(folder, seed, raised=1.0):
    life, kind = [500, 60, 25][seed % 3], ["dead", "stated"][seed % 2]
    factory = {"moulds": {"price": 900, "life": life}}
    path = study(
        folder, "en1992", kind, random_rows(kind, seed), {"types": 3, "lengths": "cut"}, factory
    )
    summary, best = solved(path), brute_force(path, 3, 900, life)
    summary = summary | {"bound": summary["bound"] * raised}
    assert_true_bound(summary, best, 0.015 if seed % 3 else 0.002)


@pytest.mark.parametrize("seed", range(9))
def test_the_moulds_enter_the_choice_and_its_bound(tmp_path, seed):
    check(tmp_path, seed)


def test_that_fails_on_a_bound_raised_by_one_per_cent(tmp_path):
    with pytest.raises(AssertionError, match="the bound is false"):
        check(tmp_path, 0, 1.01)


@pytest.mark.parametrize(
    "form", [{"types": "auto"}, {"moulds": 2}, {"grades": {"span": {"count": 2}}}, {}]
)
def test_the_number_follows_from_the_pieces_the_life_and_the_days(tmp_path, form):
    moulds = {"price": 700, "life": 500, "casts_per_day": 2, "days": 15}
    rows = [(*row[:-1], "") for row in random_rows("dead", 1, 8)]
    result = antonov.run(study(tmp_path, "en1992", "dead", rows, form, {"moulds": moulds}))
    s = result.summary

    def needed(table, depth):
        return sum(math.ceil(n / 30) for n in table.groupby(depth)["quantity"].sum())

    made, own = needed(result.catalogue, "depth_mm"), needed(result.members, "ideal_depth_mm")
    assert (s["moulds_needed"], s["own_moulds_needed"]) == (made, own)
    assert (s["factory_cost"], s["savings"]) == pytest.approx((700 * made, 700 * (own - made)))
    assert result.tables["outlines"]["moulds_needed"].sum() == made
    assert (result.curve["factory_cost"] % 700 == 0).all()
    assert (result.curve["factory_cost"] >= 700 * math.ceil(s["pieces"] / 30)).all()


@pytest.mark.parametrize(
    ("factory", "said"),
    [
        ({"moulds": {"price": 1}}, "needs a `life` or `days`"),
        ({"moulds": {"price": 1, "life": 9, "casts_per_day": 2}}, "needs the `days`"),
        ({"moulds": {"price": 1, "days": 1, "casts_per_day": 0.5}}, "too few for one cast"),
        ({"beds": {"length": 120}}, "are for pretensioned"),
    ],
)
def test_bad_input_is_refused(tmp_path, factory, said):
    with pytest.raises(antonov.InputError, match=said):
        read_study(study(tmp_path, "en1992", "dead", random_rows("dead", 0), {}, factory))
