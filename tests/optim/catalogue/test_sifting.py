"""Candidates with several capacities, against the plain matrix and against HiGHS."""

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from optim.catalogue.effort import Effort
from optim.catalogue.location import capacity_costs, sieve, solver
from optim.catalogue.location.capacity_costs import CapacityCosts
from optim.catalogue.location.cost_matrix import CostMatrix, LabourCosts


def instance(seed, members=50, families=3, levels=4):
    """The matrix, each candidate's family, and the costs written out from their definition."""
    random = np.random.default_rng(seed)
    size = random.integers(0, levels - 1, members)
    needs = (size + random.integers(0, 2, (families, 3, members))).astype(np.uint8)
    grid = np.indices((families, levels, levels, levels)).reshape(4, -1)
    rates = random.uniform(0.5, 2, (families, 3))
    prices = random.uniform(8, 10, families)[grid[0]] + (rates[grid[0]].T * grid[1:]).sum(axis=0)
    order = np.lexsort((prices, grid[0]))
    family, capacities, prices = grid[0, order], grid[1:, order].astype(np.uint8), prices[order]
    weight = random.uniform(1, 9, members)
    serves = (needs[family] <= capacities.T[:, :, None]).all(axis=1)
    units = np.where(serves, prices[:, None], np.inf)
    least = np.array([units[family == k].min(axis=0) for k in range(families)])
    return CapacityCosts(needs, least, family, capacities, prices, weight), family, units * weight


@pytest.mark.parametrize("merged", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_gains_are_those_of_the_plain_matrix(monkeypatch, seed, merged):
    monkeypatch.setattr(capacity_costs, "_MERGED", 0 if merged else 1000)
    monkeypatch.setattr(capacity_costs, "_PAIRS", 1)
    matrix, family, costs = instance(seed)
    random, every = np.random.default_rng(seed), np.arange(len(costs))
    assert np.array_equal(matrix.columns(every), costs)
    multipliers = matrix.cheapest * random.choice([0.9, 1.1, 1.4], (3, 50))
    rows = np.flatnonzero(random.random(50) < 0.5)
    for some in (None, rows):
        own = multipliers[0, slice(None) if some is None else some]
        expected = np.maximum(own - (costs if some is None else costs[:, some]), 0).sum(axis=1)
        assert matrix.gains(own, some) == pytest.approx(expected)
    by_mould = matrix.charged(0, family, 5).price(multipliers)[0]
    assert by_mould == pytest.approx(np.maximum(multipliers[family] - costs, 0).sum(axis=1))
    group = np.arange(50) % 7
    for own, plain in zip(
        matrix.summed(every, group), CostMatrix.summed(matrix, every, group), strict=True
    ):
        assert own == pytest.approx(plain, rel=1e-5)


def optimum(matrix, limit):
    """The textbook model, with a variable for each pair."""
    costs = matrix.columns(np.arange(matrix.fixed.size))
    candidate, member = np.nonzero(np.isfinite(costs))
    mould = np.zeros(len(costs), int) if matrix.mould is None else matrix.mould

    def sums(label):
        return sparse.csr_array((np.ones(label.size), (label, np.arange(label.size))))

    pairs, moulds = sparse.identity(member.size), sums(mould).T
    rows = [
        [sums(member), None, None],
        [pairs, -sums(candidate).T, None],
        [None, sparse.identity(len(costs)), -moulds],
        [None, np.ones((1, len(costs))), None],
    ]
    high = np.concatenate([np.ones(matrix.members), np.zeros(member.size + len(costs)), [limit]])
    low = np.where(np.arange(high.size) < matrix.members, 1, -np.inf)
    opening = np.append(matrix.fixed, np.full(moulds.shape[1], matrix.per_mould))
    return milp(
        np.append(costs[candidate, member], opening),
        constraints=LinearConstraint(sparse.bmat(rows), low, high),
        integrality=np.arange(member.size + opening.size) >= member.size,
        bounds=Bounds(0, 1),
        options={"mip_rel_gap": 1e-9},
    ).fun


def check_sifting(seed, groups, thorough, monkeypatch, raised=1.0):
    monkeypatch.setattr(solver, "_WHOLE", 0)
    for module in (solver, sieve):
        monkeypatch.setattr(module, "GROUPS", groups)
    monkeypatch.setattr(sieve, "_SAMPLE", 5)
    matrix, family, _ = instance(seed, members=30, families=2, levels=3 + (seed % 4 != 3))
    limit = [4, None, 3, 3][seed % 4]
    matrix = matrix.charged(
        [0, 30, 5, 0][seed % 4], *((family, 25) if seed % 4 == 2 else (None, 0))
    )
    if seed % 4 == 3:
        matrix = LabourCosts(matrix, np.ones(30), np.array([0, 12.0]), np.array([3, 1.0]))
    found, best = (
        solver.solve(matrix, limit, Effort(thorough=thorough)),
        optimum(matrix, limit or 30),
    )
    assert found.bound * raised <= best * (1 + 1e-8), "the bound is false"
    assert best * (1 - 1e-8) <= found.total <= best * 1.02
    assert found.bound >= best * (0.99 if thorough else 0.95)


@pytest.mark.parametrize(("groups", "thorough"), [(100, True), (12, True), (12, False)])
@pytest.mark.parametrize("seed", range(4))
def test_a_sifted_bound_is_true_and_close(monkeypatch, seed, groups, thorough):
    check_sifting(seed, groups, thorough, monkeypatch)


def test_that_fails_on_a_bound_raised_by_one_per_cent(monkeypatch):
    with pytest.raises(AssertionError, match="the bound is false"):
        check_sifting(0, 12, True, monkeypatch, raised=1.01)
