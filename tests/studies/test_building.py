"""A study of several parts, against its parts as studies of their own."""

import pickle
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import yaml

import antonov
from studies.analyses import whole
from studies.inputs.building import read_inputs
from studies.reading.python_values import document_of
from studies.solving.selection import select_or_mark
from studies.solving.stock import best_stock
from tests.studies.scenes import called
from tests.studies.test_bounds import solved


def building(seed=0, **more):
    """Light beams, heavy beams and columns, which like different concretes."""
    random = np.random.default_rng(seed)
    prices = 100 + np.cumsum(random.uniform(4, 14, 4))
    grades = zip(("C25/30", "C35/45", "C45/55", "C55/67"), prices.round(2).tolist(), strict=True)

    def values(low, high, count):
        return sorted(random.uniform(low, high, count).round(2).tolist())

    parts = {
        "light": {"demand": {"span": values(3, 5, 2), "live": values(3, 9, 2), "quantity": 9}},
        "heavy": {
            "member": {"depth": [450]},
            "demand": {"span": values(6, 7, 2), "live": values(20, 30, 2), "quantity": 5},
            "catalogue": {"types": 1 + seed % 2},
        },
        "columns": {
            "member": {"kind": "column", "width": 300, "depth": [300]},
            "demand": {"length": 3, "N": values(1200, 2800, 3), "quantity": 8},
        },
    }
    return {
        "version": 2,
        "code": "en1992",
        "member": {"width": 300, "depth": [300, 400]},
        "concrete": [{"name": name, "price": price, "carbon": 3 * price} for name, price in grades],
        "steel": {"name": "B500B", "price": 1.3, "carbon": 1.2},
        "catalogue": {"types": 2, "lengths": "cut"},
        "factory": {"per_type": 20},
        "parts": parts,
    } | more


def alone(study, name, **more):
    """That part as a study of its own, merged here by hand."""
    own = {key: value for key, value in study.items() if key not in ("parts", "scenarios")} | more
    for key, changes in study["parts"][name].items():
        own[key] = own.get(key, {}) | changes
    own["catalogue"] = {k: v for k, v in own["catalogue"].items() if k != "concretes"}
    return own


def enumerated(study, limit):
    def total(name, grades):
        try:
            return solved(document_of(alone(study, name, concrete=list(grades)), "study"))[
                "total_cost"
            ]
        except antonov.InfeasibleError:
            return np.inf

    sets = combinations(study["concrete"], limit)
    return min(sum(total(name, grades) for name in study["parts"]) for grades in sets)


def check_stock(seed, limit, raised=1.0):
    study = building(seed)
    study["catalogue"]["concretes"] = limit
    problem = read_inputs(document_of(study, "study")).problem
    found = whole.scenario_rows(best_stock(problem, lambda _, part: select_or_mark(part)))["all"]
    best = enumerated(study, limit)
    assert found["bound"] * raised <= best * (1 + 1e-8), "the bound is false"
    assert (found["total_cost"], found["concretes"]) == (pytest.approx(best), limit)
    assert found["gap"] < 0.003


@pytest.mark.parametrize(("seed", "limit"), [(0, 1), (1, 2), (2, 1), (3, 2)])
def test_the_shared_concretes_are_the_best_of_every_set(seed, limit):
    check_stock(seed, limit)


def test_that_fails_on_a_bound_raised_by_one_per_cent():
    with pytest.raises(AssertionError, match="the bound is false"):
        check_stock(0, 1, 1.01)


@pytest.fixture(scope="module")
def runs():
    scenarios = {"dear": {"steel": {"price": 2}}, "one": {"catalogue": {"concretes": 1}}}
    study = building(scenarios=scenarios)
    return antonov.run(study), {name: antonov.run(alone(study, name)) for name in study["parts"]}


def test_each_part_is_its_own_study_and_the_whole_is_their_sum(runs):
    result, singles = runs
    for key in ("total_cost", "extra_cost", "savings", "carbon_kg", "bound", "pieces", "types"):
        own = {name: single.summary[key] for name, single in singles.items()}
        assert {name: part[key] for name, part in result.summary["parts"].items()} == own
        assert result.summary[key] == pytest.approx(sum(own.values()))
    for name, single in singles.items():
        members = result.members[result.members["part"] == name]
        assert members["type"].tolist() == [f"{name}-{kind}" for kind in single.members["type"]]
        assert members["cost"].tolist() == single.members["cost"].tolist()
    assert result.catalogue["type"].is_unique
    assert result.summary["stocked"] == sorted(set(result.catalogue["concrete"]))
    assert all(table.columns[-1] == "part" for table in result.tables.values())
    assert "Loads are not carried from one part to the next." in result.answer


def test_grades_and_prices_are_compared_for_the_whole(runs):
    result, singles = runs
    for table, key, column, add in (
        ("concretes", "concrete", "ideal_cost", lambda own: own.sum(axis=1, skipna=False)),
        ("concretes", "concrete", "break_even_per_m3", lambda own: own.max(axis=1, skipna=False)),
        ("tornado", "input", "high_total_cost", lambda own: own.sum(axis=1)),
    ):
        each = pd.concat(
            [one.tables[table].set_index(key)[column] for one in singles.values()], axis=1
        )
        found = result.tables[table].query("part == 'all'").set_index(key)[column]
        assert found.to_dict() == pytest.approx(add(each).to_dict(), nan_ok=True)
    totals = result.tables["scenarios"].pivot(index="scenario", columns="part", values="total_cost")
    assert totals["all"].to_dict() == pytest.approx(
        totals.drop(columns="all").sum(axis=1).to_dict()
    )
    assert totals.loc["one", "all"] == pytest.approx(enumerated(building(), 1))
    assert totals.loc["dear", "all"] > totals.loc["one", "all"] > totals.loc["base", "all"]


def test_every_part_meets_the_same_futures_and_keeps_to_the_stock():
    study = building(1, sensitivity={"samples": 2, "quantity": 0, "factors": 0})
    study["catalogue"]["concretes"] = 1
    study["parts"]["light"]["rates"] = {"formwork": 9}
    del study["parts"]["heavy"]
    result = antonov.run(study)
    samples = result.tables["sensitivity"]
    assert samples.groupby("sample")["steel_change"].nunique().tolist() == [1, 1]
    totals = samples.pivot(index="sample", columns="part", values="total_cost")
    assert totals["all"].tolist() == pytest.approx((totals["light"] + totals["columns"]).tolist())
    assert result.summary["sensitivity"]["samples"] == 2
    assert result.catalogue["concrete"].nunique() == 1


def test_the_files_hold_every_part(runs, tmp_path):
    pickle.loads(pickle.dumps(runs[0])).write(tmp_path)
    report, printed = ((tmp_path / f"{n}.html").read_text("utf-8") for n in ("report", "catalogue"))
    for kind in runs[0].catalogue["type"]:
        assert f"{kind}: " in report
        assert f"{kind}: " in printed
    assert {"concrete_stocking", "light_types_curve", "heavy_types_curve"} <= set(runs[0].figures)
    assert len(pd.read_excel(tmp_path / "results.xlsx", "members")) == runs[0].summary["rows"]


def test_casts_are_numbered_through_the_parts_and_existing_types_count_their_grades(tmp_path):
    floor = {
        "member": {"kind": "slab", "profiles": ["HC200"]},
        "prestress": {"strand": {"name": "Y1860S7-12.5", "price": 1.35, "carbon": 2}},
        "demand": {"span": [5, 6], "live": "3 kN/m2", "quantity": 4},
        "factory": {"beds": {"length": 30}},
    }
    bars = {"bottom": "3 Ø20", "top": "2 Ø12", "links": "Ø8 @ 200"}
    existing = {"name": "A", "depth": 400, "concrete": "C55/67", "bars": bars}
    beams = {"demand": {"span": 4, "live": 5}, "catalogue": {"existing": [existing]}}
    study = building(parts={"first": floor, "second": floor, "beams": beams})
    study["catalogue"]["concretes"] = 1
    del study["concrete"][0]  # too weak to pretension
    result = antonov.run(study, tmp_path)
    assert result.summary["stocked"] == ["C55/67"]
    assert result.tables["casts"].groupby("part")["cast"].agg(set).tolist() == [{1, 2}, {3, 4}]
    assert (tmp_path / "casts.html").read_text("utf-8").count('<figure class="bed">') == 4


def changed(part, **keys):
    study = building()
    study["parts"][part] = study["parts"].get(part, {}) | keys
    return study


@pytest.mark.parametrize(
    ("study", "said"),
    [
        (changed("light", membr={}), "parts.light.membr: unknown key"),
        (changed("light", objective="carbon"), "parts.light.objective: holds for the whole"),
        (changed("all", title="x"), "needs a name of its own"),
        (changed("a/b", title="x"), "needs a name of its own"),
        (changed("roof", title="x"), "parts.roof.demand: is missing"),
        (changed("heavy", concrete={"name": "C25/30", "price": 1}), "another C25/30"),
        (building(parts=[]), "should hold names"),
        (building(search={"objectives": ["cost"]}), "takes no `parts`"),
        (
            building(scenarios={"x": {"parts": {"light": {"cod": 1}}}}),
            "scenarios.x.parts.light.cod",
        ),
    ],
)
def test_bad_input_is_refused(study, said):
    with pytest.raises(antonov.InputError, match=said):
        antonov.run(study)


def test_a_shared_fault_is_said_once_with_its_line(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text(yaml.safe_dump(building(rates={"formwrk": 9}), sort_keys=False), "utf-8")
    line = path.read_text("utf-8").split("\n").index("  formwrk: 9") + 1
    ran = called("run", path, cwd=tmp_path)
    assert (ran.returncode, ran.stderr.count("formwrk")) == (2, 1)
    assert f"line {line}, rates.formwrk" in ran.stderr


def test_the_search_refuses_parts_and_an_infeasible_part_is_named():
    with pytest.raises(antonov.InputError, match="parts: can only be run"):
        antonov.search(building())
    with pytest.raises(antonov.InfeasibleError, match="In the part heavy: Nothing can carry"):
        antonov.run(changed("heavy", demand={"span": 12, "live": 200}))


def test_a_scenario_that_every_part_overrides_is_warned_of():
    study = building(scenarios={"longer": {"demand": {"quantity": 3}}})
    warnings = read_inputs(document_of(study, "study")).warnings
    assert ["changes nothing" in warning.message for warning in warnings] == [True]
