"""A ≤ B is judged against the different products that the members' own sections are."""

import itertools
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import antonov
from optim.model.equal import settled
from studies.inputs.scenarios import read_study
from studies.results.tables import catalogue_table
from studies.solving.selection import select_catalogue
from tests.studies import test_bounds as bounds
from tests.studies.scenes import shared
from tests.studies.test_pretensioned import FLOOR
from tests.studies.test_products import assert_no_twins, drawn

ALIKE = FLOOR | {
    "demand": {"span": {"from": 5, "to": 5.2, "step": 0.02}, "live": "2 kN/m2", "quantity": 3}
}
SECTION = ["profile", "strand_rows", "concrete"]


@pytest.mark.parametrize(
    "form", [{}, {"types": 1}, {"types": 4}, {"moulds": 1}, {"grades": {"span": {"step": 0.05}}}]
)
def test_planks_of_one_section_are_one_type_and_save_nothing(form):
    factory = {"per_type": 700, "labour": 10, "learning": 0.8}
    s = antonov.run(ALIKE | {"catalogue": form, "factory": factory}).summary
    assert (s["members"], s["own_types"], s["types"]) == (11, 1, 1)
    assert s["savings"] == pytest.approx(0, abs=1e-9)
    assert s["factory_cost"] == pytest.approx(
        700 + sum(10 * n ** np.log2(0.8) for n in range(1, 34))
    )
    assert s["status"] == "optimal"


def test_pieces_of_fixed_lengths_are_different_products():
    s = antonov.run(ALIKE | {"catalogue": {"lengths": "fixed"}}).summary
    assert s["own_types"] == s["types"] == 11


def test_b_counts_the_sections_that_design_lists_member_by_member():
    spans = np.arange(50, 91, 2) / 10
    study = {key: value for key, value in FLOOR.items() if key != "demand"}
    own = antonov.design(study, span=spans, live=4.0)
    products = len(own.drop_duplicates(SECTION))
    assert 1 < products < len(own) == spans.size
    study |= {"catalogue": {"types": 1}, "factory": {"per_type": 200}}
    result = antonov.run(study, schedule=pd.DataFrame({"span": spans, "live": 4.0, "quantity": 9}))
    s = result.summary
    assert (s["own_types"], s["savings"]) == (products, pytest.approx(200 * (products - 1)))
    assert s["savings"] < s["extra_cost"] < 200 * (spans.size - 1)
    assert not s["worthwhile"]
    assert any(
        f"make {products} types. Standardising does not pay" in line for line in result.answer
    )
    assert result.curve["types"].max() == products


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
def test_members_that_differ_by_rounding_error_are_one(lengths):
    study, _ = drawn("stated", "en1992", 0)
    spans = [6.1, float(np.float32(6.1)), 6.1 + 1e-12, 6.1001]
    rows = pd.DataFrame({"span": spans, "sagging": 90, "hogging": [0, 2e-14, 0, 0], "shear": 70})
    rows.loc[3, "hogging"] = 15
    result = antonov.run(study | {"catalogue": {"lengths": lengths}}, schedule=rows)
    assert result.summary["members"] == 2
    assert list(result.members["span_m"]) == [6.1, 6.1, 6.1, 6.1001]


def test_a_chain_of_close_values_does_not_become_one():
    values = 5 + np.arange(20_000) * 4e-7
    moved = settled(values, 2e-7)
    assert 0 < np.abs(moved / values - 1).max() <= 4e-7


@pytest.mark.parametrize("seed", range(6))
def test_one_type_more_and_one_fewer_against_every_partition(tmp_path, seed):
    kind, lengths = ["loads", "dead", "columns"][seed % 3], ["cut", "fixed"][seed % 2]
    rows, more = bounds.random_rows(kind, 40 + seed, 6), {"column": {"turn": False}}
    form = {"types": 2, "lengths": lengths}
    path = bounds.study(tmp_path, "en1992", kind, rows, form, **(more if kind == "columns" else {}))
    result = antonov.run(path)
    prices = bounds.group_prices(read_study(path), lengths == "cut")
    one, two, three = (bounds.best_of_types(path, k, lengths == "cut", prices) for k in (1, 2, 3))
    s = result.summary
    assert s["total_cost"] == pytest.approx(two)
    assert s["one_more"]["total_cost"] == pytest.approx(three - two)
    assert s["one_fewer"]["total_cost"] == pytest.approx(one - two)
    said = next(line for line in result.answer if line.startswith("One type more would save"))
    assert f"one fewer would cost {int(one - two):,}"[:-1] in said


def test_a_grid_and_moulds_have_their_neighbours_too():
    study, schedule = drawn("beam", "en1992", 3)
    study["factory"] = {"per_type": 25}
    grid = {"grades": {"span": {"count": 2}, "load": {"count": 1}}, "lengths": "fixed"}
    s = antonov.run(study | {"catalogue": grid}, schedule=schedule).summary
    assert (s["one_more"]["factory_cost"], s["one_fewer"]["factory_cost"]) == (25, -25)
    assert s["one_more"]["catalogue_cost"] < 0 < s["one_fewer"]["catalogue_cost"]
    schedule["live"] *= np.repeat([1, 1, 4, 8, 9], 2)
    one, two = (
        antonov.run(study | {"catalogue": {"moulds": k}}, schedule=schedule).summary for k in (1, 2)
    )
    assert one["one_more"]["total_cost"] == pytest.approx(two["total_cost"] - one["total_cost"])
    assert one["one_fewer"] is None


@pytest.mark.parametrize("seed", range(8))
def test_a_grid_whose_cells_are_one_product_against_every_placing(seed):
    study, schedule = drawn("beam", "en1992", seed)
    study["factory"] = [{"per_type": 60}, {"labour": 30, "learning": 0.8}][seed // 2 % 2]
    schedule, lengths = schedule.iloc[::2].round(2), ["cut", "fixed"][seed % 2]
    schedule["live"] *= 2
    design = {key: value for key, value in study.items() if key != "factory"}
    spans, loads, least = np.unique(schedule["span"]), np.unique(schedule["live"]), np.inf
    corners = pd.DataFrame(itertools.product(spans, loads), columns=["span", "live"])
    designs = antonov.design(design, **corners).set_index(pd.MultiIndex.from_frame(corners))
    for span, load in itertools.product(spans, loads):
        cell = {
            key: np.where(schedule[key] <= cut, cut, schedule[key].max())
            for key, cut in (("span", span), ("live", load))
        }
        made = designs.loc[list(zip(*cell.values(), strict=True))]
        made = made.assign(pieces=schedule["quantity"].to_numpy())
        paid = schedule["span"].to_numpy() if lengths == "cut" else cell["span"]
        traits = ["depth_mm", "concrete", "bottom_bars", "top_bars", "links"]
        runs = made.groupby([*traits, *["span_m"] * (lengths == "fixed")])["pieces"].sum()
        labour = sum(30 * n ** np.log2(0.8) for run in runs for n in range(1, run + 1))
        factory = 60 * len(runs) if "per_type" in study["factory"] else labour
        least = min(least, made["cost_per_m"] @ (paid * made["pieces"]) + factory)
    form = {"grades": {"span": {"count": 2}, "load": {"count": 2}}, "lengths": lengths}
    s = antonov.run(study | {"catalogue": form}, schedule=schedule).summary
    assert (s["bound"], s["total_cost"]) == pytest.approx((least, least))


def test_the_shared_cases():
    def run(case):
        return antonov.run(shared("faults", "answers", case, "study.yaml"))

    s = run("one-section").summary
    assert (s["types"], s["own_types"], s["savings"]) == (1, 1, 0)
    s = run("verdict").summary
    assert (s["own_types"], s["savings"], s["worthwhile"]) == (6, 5000, False)
    problem = read_study(shared("faults", "answers", "column-twin-types", "study.yaml")).problem
    solution = select_catalogue(problem)
    table = catalogue_table(problem, solution, solution.catalogue)
    assert_no_twins(SimpleNamespace(catalogue=table, summary={"lengths": problem.form.lengths}))
    assert len(table) == 12
    assert solution.catalogue.total <= 1.002 * solution.catalogue.bound
