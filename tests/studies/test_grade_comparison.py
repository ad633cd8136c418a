"""Concrete and steel grades, against separate runs of the study with only some of them."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

import studies
from optim.members.antonov import AntonovDesigner
from studies.analyses import materials
from studies.inputs.scenarios import read_study
from studies.results.tables import members_table
from studies.solving.selection import select_catalogue
from tests.studies.scenes import write_study

CONCRETES = [
    {"name": "C20", "strength": 13.3, "price": 100},
    {"name": "C30", "strength": 20, "price": 106},
    {"name": "C40", "strength": 26.7, "price": 113},
    {"name": "C50", "strength": 33.3, "price": 135},
]
STEELS = [
    {"name": "B400", "strength": 348, "price": 1.25},
    {"name": "B500", "strength": 435, "price": 1.45},
]
ANTONOV = {
    "member": {"depth": {"from": 200, "to": 800, "step": 20}},
    "concrete": CONCRETES,
    "steel": STEELS,
    "limits": {"span_to_depth": 16, "compression_zone": 0.45},
    "demand": {"span": [3, 5, 7, 8.4], "load": [3, 20, 50, 70], "quantity": 3},
}
MODERN = {"code": "en1992", "factors": None, "currency": "EUR"}
MODERN |= {"concrete": [{"name": "C25/30", "price": 100}, {"name": "C50/60", "price": 190}]}
MODERN |= {"steel": [{"name": "B500", "price": 1.2}]}
UNSET = {"depth_ratio": None, "steel_factor": None}
CASES = {
    "antonov": ANTONOV,
    "free depth": ANTONOV | {"member": {"filler": {"share": 0.3, "price": 40}}},
    "carbon price": ANTONOV
    | {"carbon_price": 90, "steel": [s | {"carbon": 1.2} for s in STEELS]}
    | {"concrete": [c | {"carbon": 200 + 6 * c["strength"]} for c in CONCRETES]},
    "en1992": MODERN | {"member": UNSET | {"width": 300, "depth": [400, 500, 600]}},
    "column": MODERN
    | {"member": UNSET | {"kind": "column", "width": 300, "depth": [300, 400]}}
    | {"demand": {"length": 3, "N": [800, 2000], "Mx": 40}},
}


def own_costs(folder, study, **changes):
    """Each member's least cost, with none of the comparisons; None if one cannot be carried."""
    inputs = read_study(write_study(folder, "other.yaml", **study | changes))
    try:
        table = members_table(inputs.problem, select_catalogue(inputs.problem))
    except studies.InfeasibleError:
        return None
    return table["ideal_cost"].to_numpy()


@pytest.fixture(scope="module")
def result(tmp_path_factory):
    return studies.run(write_study(tmp_path_factory.mktemp("grades"), **ANTONOV))


@pytest.mark.parametrize("material", ["concrete", "steel"])
def test_each_grade_alone_costs_what_a_study_of_it_does(result, tmp_path, material):
    for grade, row in zip(
        ANTONOV[material], result.tables[f"{material}s"].itertuples(), strict=True
    ):
        costs = own_costs(tmp_path, ANTONOV, **{material: [grade]})
        assert (costs is None) == (row.cannot_carry > 0) == np.isnan(row.ideal_cost)
        if costs is not None:
            assert row.ideal_cost == pytest.approx(3 * costs.sum())
            assert 1 + row.penalty == pytest.approx(row.ideal_cost / result.summary["ideal_cost"])


def test_the_map_names_each_members_grade_and_what_losing_it_costs(result, tmp_path):
    table = result.tables["cheapest"].query("material == 'concrete'").set_index("id")
    table = table.loc[result.members["id"]]
    assert table["cheapest"].tolist() == result.members["ideal_concrete"].tolist()
    assert table["cheapest"].nunique() > 2
    for name in table["cheapest"].unique():
        others = own_costs(tmp_path, ANTONOV, concrete=[c for c in CONCRETES if c["name"] != name])
        own = (table["cheapest"] == name).to_numpy()
        dearer = others / result.members["ideal_cost"].to_numpy() - 1
        assert table["margin"].to_numpy()[own] == pytest.approx(dearer[own])


def test_stocking_is_the_best_of_all_sets(result, tmp_path):
    totals = {}
    for size in (1, 2, 3):
        for grades in combinations(CONCRETES, size):
            costs = own_costs(tmp_path, ANTONOV, concrete=list(grades))
            totals[tuple(c["name"] for c in grades)] = np.inf if costs is None else 3 * costs.sum()
    table = result.tables["stocking"].query("material == 'concrete'")
    best = table[table["rule"] == "best"]
    for row in best[best["grades"] <= 3].itertuples():
        least = min(total for names, total in totals.items() if len(names) == row.grades)
        assert row.ideal_cost == pytest.approx(least)
        assert totals[tuple(row.stocked.split(", "))] == pytest.approx(least)
    assert best["penalty"].iloc[-1] == 0
    second = table[table["rule"] == "every second"].iloc[0]
    assert second["stocked"] == "C30, C50"
    assert second["ideal_cost"] == pytest.approx(totals["C30", "C50"])


@pytest.mark.parametrize("case", CASES)
def test_a_grade_pays_just_below_its_break_even_price_and_not_above(tmp_path, case):
    study, tried = CASES[case], 0
    tables = studies.run(write_study(tmp_path, **study)).tables
    for material, column in (("concrete", "break_even_per_m3"), ("steel", "break_even_per_kg")):
        grades = study[material]
        for k, even in enumerate(tables[f"{material}s"][column] if len(grades) > 1 else ()):
            others = grades[:k] + grades[k + 1 :]
            without = own_costs(tmp_path, study, **{material: others})
            assert (without is None) == np.isnan(even)
            for times in (0.999, 1.001) if even > 0 else ():
                moved = [*others, grades[k] | {"price": even * times}]
                saving = without - own_costs(tmp_path, study, **{material: moved})
                assert (saving.max() > 1e-7) == (times < 1), (material, k)
                tried += 1
    assert tried


def test_a_sample_stands_for_a_large_demand(tmp_path):
    demand = {"span": {"from": 3, "to": 7, "step": 0.1}, "load": {"from": 2, "to": 30, "step": 1}}
    inputs = read_study(write_study(tmp_path, **ANTONOV | {"demand": demand}))
    choice = select_catalogue(inputs.problem)
    whole = materials.analyse(inputs.problem, choice, lambda *_: None)
    choice = replace(choice, task=replace(choice.task, budget=1))
    part = materials.analyse(inputs.problem, choice, lambda *_: None)
    assert not whole.summary
    assert part.summary["materials_sample"] <= 400
    costs = (found.tables["concretes"]["ideal_cost"].to_numpy() for found in (whole, part))
    assert next(costs) == pytest.approx(next(costs), rel=1e-3)


def test_each_concrete_is_designed_alone_only_once(tmp_path, monkeypatch):
    path = write_study(tmp_path, **ANTONOV)
    problem, design, calls = read_study(path).problem, AntonovDesigner.design, []

    def counted(self, demand):
        if np.array_equal(demand.load, problem.schedule.members.load):
            calls.append(self.choices)
        return design(self, demand)

    monkeypatch.setattr(AntonovDesigner, "design", counted)
    best = set(studies.run(path).members["ideal_concrete"])  # which are not designed again
    choices = problem.designer.choices
    alone = [replace(choices, concretes=(concrete,)) for concrete in choices.concretes]
    expected = [int(concrete.name not in best) for concrete in choices.concretes]
    assert [calls.count(each) for each in alone] == expected
    assert 0 < sum(expected) < len(CONCRETES)
