"""The casts of one lot, against worked instances, brute force and OR-Tools' CP-SAT."""

from itertools import product

import numpy as np
import pytest

from optim.catalogue.production import lot as lots
from optim.catalogue.production.lot import Lot
from optim.catalogue.production.packing import fullest, in_units
from tests.studies.test_forms import partitions


def worked(strong, weak, bed=30, end=0, tails=0, kerf=0, changeover=0, patterns=(0, 1)):
    """Pieces of 6 m. Concrete costs 20 a metre and a cast 100; strand, 3 in S and 2 in W."""
    counts, piece = np.array([strong, weak]), 20 * (6 + kerf)
    costs = np.array([[piece, piece], [np.inf, piece]])[:, counts > 0]
    per_cast = 100 + np.array([3, 2]) * (bed + tails) + 20 * end
    lengths, counts = np.full(2, 6.0 + kerf)[counts > 0], counts[counts > 0]
    whole = Lot(lengths, counts, costs, per_cast, np.zeros(2, int), changeover, bed - end)
    return whole.only(np.array(patterns))


def test_the_three_worked_instances():
    plan = lots.planned(worked(3, 2))
    assert (plan.total, plan.bound, plan.pattern.tolist()) == (790, pytest.approx(790), [0])
    assert lots.unmixed(worked(3, 2), np.array([0, 1])).total == 950
    assert lots.planned(worked(4, 5)).total == 1430
    assert lots.planned(worked(4, 5, patterns=[0])).total == 1460
    wasteful = {"bed": 31, "end": 1, "tails": 2, "kerf": 0.01, "changeover": 50}
    apart = (lots.planned(worked(*own, **wasteful)).total for own in ((0, 5), (1, 0)))
    assert sum(apart) == pytest.approx(1412.2)
    assert lots.planned(worked(1, 5, **wasteful)).total == pytest.approx(1176.2)


def seeded(seed, items, most, room):
    """Two profiles. A stronger pattern serves most of what a weaker one does, but not all."""
    random = np.random.default_rng(seed)
    lengths = np.sort(random.uniform(3, 9, items).round([1, 2, 7][seed % 3]))[::-1]
    strength, profile = np.array([1, 2, 3, 2.5, 4]), np.array([0, 0, 0, 1, 1])
    serves = (random.uniform(0, 4, items) <= strength[:, None]) & (random.random((5, items)) < 0.9)
    serves[-1] = True
    costs = np.where(serves, (20 + 4 * profile)[:, None] * lengths, np.inf)
    per_cast = 100 + room * np.array([1, 2, 3, 1.5, 3])
    counts = random.integers(1, most + 1, items)
    return Lot(lengths, counts, costs, per_cast, profile, 40.0 * (seed % 2), room)


def recounted(lot, plan):
    assert (plan.pieces.sum(axis=0) == lot.counts).all()
    assert (plan.pieces @ lot.lengths <= lot.room + 1e-9).all()
    total = lot.changeover * len({lot.profile[p] for p in plan.pattern})
    for pattern, pieces in zip(plan.pattern, plan.pieces, strict=True):
        total += lot.per_cast[pattern] + lot.costs[pattern, pieces > 0] @ pieces[pieces > 0]
    return total


def brute_force(lot):
    pieces, best = np.repeat(np.arange(lot.counts.size), lot.counts), np.inf
    for casts in partitions(list(range(pieces.size))):
        if all(lot.lengths[pieces[cast]].sum() <= lot.room for cast in casts):
            each = np.array(
                [lot.costs[:, pieces[cast]].sum(axis=1) + lot.per_cast for cast in casts]
            )
            for used in ([0], [1], [0, 1]):
                least = each[:, np.isin(lot.profile, used)].min(axis=1, initial=np.inf).sum()
                best = min(best, least + lot.changeover * len(used))
    return best


def check_small(seed, raised=1.0):
    lot = seeded(seed, 4, 2, 16.0)
    plan, best = lots.planned(lot), brute_force(lot)
    assert max(plan.bound, lots.least(lot)) * raised <= best * (1 + 1e-8), "the bound is false"
    assert (recounted(lot, plan), plan.total, plan.bound) == pytest.approx((best,) * 3)


@pytest.mark.parametrize("seed", range(12))
def test_a_small_lot_is_planned_as_brute_force_plans_it(seed):
    check_small(seed)


def test_that_fails_on_a_bound_raised_by_one_per_cent():
    with pytest.raises(AssertionError, match="the bound is false"):
        check_small(0, 1.01)


@pytest.mark.parametrize("seed", range(12))
def test_the_fluids_bound_is_true_where_items_are_merged(monkeypatch, seed):
    monkeypatch.setattr(lots, "_EXACT", 0)
    monkeypatch.setattr(lots, "_FEW_ITEMS", 0)
    lot = seeded(seed, 4, 2, 16.0)
    plan, best = lots.planned(lot), brute_force(lot)
    assert plan.bound <= best * (1 + 1e-8) <= recounted(lot, plan) * (1 + 2e-8)


def cp_sat(lot, casts):
    """With so many casts of any pattern. Lengths are in centimetres, and money in hundredths."""
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model, lengths = cp_model.CpModel(), np.rint(lot.lengths * 100).astype(int).tolist()
    set_up = [model.new_bool_var("") for _ in (0, 1)]
    cost, made = [round(100 * lot.changeover) * sum(set_up)], [[] for _ in lengths]
    for pattern in range(lot.profile.size):
        strung = [model.new_bool_var("") for _ in range(casts)]
        for k, cast in enumerate(strung):
            model.add(cast <= (strung[k - 1] if k else set_up[lot.profile[pattern]]))
            cost.append(round(100 * lot.per_cast[pattern]) * cast)
            served = np.flatnonzero(np.isfinite(lot.costs[pattern])).tolist()
            pieces = {i: model.new_int_var(0, int(lot.counts[i]), "") for i in served}
            model.add(
                sum(lengths[i] * n for i, n in pieces.items()) <= round(100 * lot.room) * cast
            )
            for item, count in pieces.items():
                made[item].append(count)
                cost.append(round(100 * lot.costs[pattern, item]) * count)
    for own, count in zip(made, lot.counts.tolist(), strict=True):
        model.add(sum(own) == count)
    model.minimize(sum(cost))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.max_deterministic_time = 1, 1.5
    assert solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return solver.objective_value / 100, solver.best_objective_bound / 100


@pytest.mark.parametrize("seed", [0, 1, 3, 4])
def test_a_lot_of_forty_pieces_is_as_good_as_cp_sats(seed):
    lot = seeded(seed, 14, 5, 90.0)
    plan, (total, bound) = lots.planned(lot), cp_sat(lot, 3)
    assert plan.total == pytest.approx(recounted(lot, plan))
    assert plan.bound <= total * (1 + 1e-8)
    assert bound * (1 - 1e-8) <= plan.total <= total * 1.002


@pytest.mark.parametrize("seed", range(5))
def test_the_fullest_bed_is_the_greatest_sum_that_fits(seed):
    random = np.random.default_rng(seed)
    lengths, counts = np.sort(random.integers(20, 90, 4))[::-1], random.integers(0, 6, 4)
    every = np.array([*product(*(range(count + 1) for count in counts))]) @ lengths
    taken = fullest(300, lengths, counts)
    assert (taken <= counts).all()
    assert taken @ lengths == every[every <= 300].max()


def test_unrounded_lengths_never_overfill_a_bed():
    lengths, room, unit = in_units(np.array([40.0000004, 39.9999999, 0.123457]), 120.0)
    assert not unit
    assert 2 * lengths[0] + lengths[1] > room
