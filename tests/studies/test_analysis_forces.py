"""Catalogues of members whose forces vary apart: their bounds, and the curve that a user reads."""

import numpy as np
import pytest

import studies
from optim.catalogue import candidates
from optim.catalogue.curve import Curve
from optim.catalogue.grouping import design_apart, serving_costs
from optim.catalogue.neighbours import one_fewer
from studies.analyses import type_curve
from studies.inputs.scenarios import read_study
from studies.solving.selection import select_catalogue
from tests.studies import test_bounds
from tests.studies.scenes import shared, write_study
from tests.studies.test_bounds import (
    CODES,
    assert_true_bound,
    best_of_types,
    random_rows,
    solved,
    study,
)

FACTORIES = [{}, {"per_type": 300}, {"per_type": 100, "per_mould": 900}]
SHRUNK = {
    "location.solver._WHOLE": 0,
    "location.solver.GROUPS": 3,
    "location.sieve.GROUPS": 3,
    "location.capacity_costs._MERGED": 0,
    "listed.grids._CELLS": 64,
    "listed.checking._PRICED": 0,
    "forms.free_types.GOOD_GAP": 1.0,
}
"""The limits that large schedules meet, brought down to five members."""


def check_listed(folder, code, kind, lengths, seed, near):
    form = {"types": 2 + seed % 2, "lengths": lengths}
    more = {"column": {"turn": False}} if kind == "columns" else {"version": 2}
    path = study(folder, code, kind, random_rows(kind, seed), form, FACTORIES[seed % 3], **more)
    summary = test_bounds.solved(path)
    assert_true_bound(summary, best_of_types(path, form["types"], lengths == "cut"), near)
    return summary


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize("kind", ["stated", "columns"])
@pytest.mark.parametrize("seed", range(10, 16))
def test_few_members_get_the_best_of_every_partition(tmp_path, seed, kind, lengths):
    assert (
        check_listed(tmp_path, CODES[seed % 3 - seed // 13], kind, lengths, seed, 1e-7)["gap"]
        < 1e-6
    )


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_true_where_members_and_levels_are_merged(
    tmp_path, monkeypatch, seed, lengths
):
    for name, value in SHRUNK.items():
        monkeypatch.setattr(f"optim.catalogue.{name}", value)
    monkeypatch.setattr("optim.catalogue.listed.sections._LENGTHS", 2 + seed % 2 * 9)
    check_listed(tmp_path, CODES[seed % 3 - seed // 3], "stated", lengths, seed, 0.2)


def check_every_length(folder, monkeypatch, code, seed):
    """The first candidates are so merged that each length must be priced after all."""
    make = candidates.CandidateGenerator.make
    monkeypatch.setattr("optim.catalogue.in_parts.PRICES_IN_A_DESIGN", 1e-9)
    monkeypatch.setattr(
        candidates.CandidateGenerator, "make", lambda self, _, **more: make(self, 40, **more)
    )
    rows = random_rows("dead", seed, 6, spans=(4.2, 4.31, 4.8, 4.805, 5.4, 6.0))
    path = study(folder, code, "dead", rows, {"types": 3, "lengths": "fixed"}, FACTORIES[seed % 3])
    summary = test_bounds.solved(path)
    assert_true_bound(summary, best_of_types(path, 3, False))
    return summary["gap"]


@pytest.mark.parametrize("seed", range(6))
def test_pricing_every_length_closes_the_gap_of_merged_ones(tmp_path, monkeypatch, seed):
    code = CODES[seed % 3 - seed // 3]
    gap = check_every_length(tmp_path, monkeypatch, code, seed)
    monkeypatch.setattr("optim.catalogue.lengths._PAIRS", 0)
    assert gap < 0.025 < solved(tmp_path / "study.yaml")["gap"]


@pytest.mark.parametrize("path", ["beams", "columns", "merged", "lengths", "moulds"])
def test_these_fail_on_a_bound_raised_by_one_per_cent(tmp_path, monkeypatch, path):
    def raised(study, honest=solved):
        summary = honest(study)
        return summary | {"bound": summary["bound"] * 1.01}

    monkeypatch.setattr(test_bounds, "solved", raised)
    for name, value in SHRUNK.items() if path == "merged" else ():
        monkeypatch.setattr(f"optim.catalogue.{name}", 140_000 if "CELLS" in name else value)
    with pytest.raises(AssertionError, match="the bound is false"):  # noqa: PT012
        if path in ("lengths", "moulds"):
            check_every_length(tmp_path, monkeypatch, "en1992", 5 * (path == "moulds"))
        check_listed(tmp_path, "en1992", path if path == "columns" else "stated", "cut", 0, 0.1)


def test_columns_with_shears_get_the_best_of_every_partition(tmp_path, monkeypatch):
    monkeypatch.setitem(test_bounds.HEADERS, "columns", "id,length,N,Mx,My,quantity,Vx")
    rows = [(*row, 40 + 70 * (k % 4)) for k, row in enumerate(random_rows("columns", 1))]
    form = {"types": 2, "lengths": "cut"}
    path = study(tmp_path, "en1992", "columns", rows, form, column={"turn": False})
    assert_true_bound(summary := solved(path), best_of_types(path, 2, True), 1e-7)
    assert summary["gap"] < 1e-6


def analysed(folder, seed, count=80, form=None, factory=None):
    random = np.random.default_rng(seed)
    span, load = random.uniform(4, 8, count), random.uniform(15, 45, count)
    moments = (load * span**2 / random.uniform(9, 24, count) for _ in range(2))
    shear = load * span * random.uniform(0.4, 0.7, count)
    rows = [(f"B{k}", *row, 1, "") for k, row in enumerate(zip(span, *moments, shear, strict=True))]
    return study(folder, "en1992", "stated", rows, form or {"types": 6}, factory, version=2)


@pytest.mark.parametrize("seed", range(2))
def test_no_point_is_dearer_than_its_neighbours_allow(tmp_path, seed):
    path = analysed(tmp_path, seed) if seed else write_study(tmp_path, catalogue={"types": 3})
    solution = select_catalogue(read_study(path).problem)
    task, curve = solution.task, type_curve.traced(solution, 6)
    totals = [curve.points[k].total for k in sorted(curve.points)]
    assert totals == sorted(totals, reverse=True)
    for size, point in curve.points.items():
        if size + 1 in curve.points:
            added, above = curve.one_more(point), curve.points[size + 1]
            assert added is None or above.total <= added.total * (1 + 1e-9)
            assert point.total <= one_fewer(task, above).total * (1 + 1e-9)
            costs = serving_costs(task, above.types, above.designs)
            dropped = [np.delete(costs, k, 0).min(axis=0) @ task.pieces for k in range(size + 1)]
            assert point.total <= min(dropped) * (1 + 1e-9)


def test_a_poor_point_is_mended_by_its_neighbours(tmp_path):
    solution = select_catalogue(read_study(analysed(tmp_path, 0)).problem)
    curve = Curve(solution.task, solution.generator)
    curve.keep(solution.catalogue)
    for size in (5, 7, 10):  # members grouped by their place in the schedule
        curve.keep(design_apart(solution.task, np.arange(80) % size))
    assert curve.points[7].total > 1.05 * solution.catalogue.total
    curve.compare_neighbours()
    five, six, seven, ten = (curve.points[k].total for k in (5, 6, 7, 10))
    assert 1.04 * six > five > six > seven > ten


def test_the_range_of_best_numbers_holds_every_one_that_the_bounds_leave_open():
    tight = type_curve._best_number(100, 3, [3, 4], np.array([130, 104, 99.5, 99.9, 101.2]))
    assert (tight["near_best_types"], tight["best_types_gap"]) == (
        [3, 4],
        pytest.approx(0.5 / 99.5),
    )
    loose = type_curve._best_number(100, 3, [3, 4], np.array([130, 99, 95, 95, 98, 100.1]))
    assert loose["near_best_types"] == [2, 5]


@pytest.mark.parametrize("form", [{"types": 3}, {"types": "auto"}])
def test_the_best_number_is_what_a_full_solve_of_each_finds(tmp_path, form):
    factory = {"per_type": 250}
    summary = studies.run(analysed(tmp_path, 2, 40, form, factory)).summary
    best = solved(analysed(tmp_path, 2, 40, {"types": "auto"}, factory))
    assert best["status"] == "optimal"
    assert summary["best_types_gap"] < 0.01
    assert summary["near_best_types"][0] <= best["types"] <= summary["near_best_types"][1]


def test_the_figure_shows_the_answers_own_types_at_its_number(tmp_path):
    demand = {"span": [3, 3.6, 4.5, 5.1, 6], "load": [5, 7, 10, 14], "quantity": 10}
    form = {"grades": {"span": {"count": 2}, "load": {"count": 2}}}
    result = studies.run(write_study(tmp_path, demand=demand, catalogue=form))
    drawn = result.figures["type_slider"].data[0]
    assert [f"T{number}" for number in drawn.customdata] == list(result.members["type"])


@pytest.mark.parametrize(
    ("case", "gap"),
    [("stated-beams-gap", 1e-8), ("stated-beams-curve", 0.005)],
)
def test_the_reported_cases(case, gap):
    summary = solved(shared("faults", "answers", case, "study.yaml"))
    assert summary["gap"] <= gap
    assert case != "stated-beams-curve" or summary["total_cost"] < 516_888
