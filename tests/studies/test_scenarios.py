"""Scenarios, the tornado and sampled futures, against separate runs of the changed study."""

import numpy as np
import pandas as pd
import pytest

import studies
from studies.inputs.scenarios import read_study
from studies.results.summary import summarise
from studies.solving.selection import select_catalogue
from tests.studies.scenes import BASE, called, write_study

STUDY = {
    "member": {"depth": {"from": 200, "to": 700, "step": 50}},
    "demand": {"span": [3, 4.5, 6], "load": [5, 10, 20], "quantity": 10},
    "catalogue": {"types": "auto"},
    "factory": {"per_type": 300},
}
UNSET = {"depth_ratio": None, "steel_factor": None}
EUROCODE = {
    "code": "en1992",
    "factors": None,
    "concrete": [{"name": "C30/37", "price": 300}],
    "steel": [{"name": "B500", "price": 1.2}],
}


def alone(folder, study):
    """The summary of a study by itself."""
    inputs = read_study(write_study(folder, "alone.yaml", **study))
    return summarise(inputs, select_catalogue(inputs.problem))


def moved(study, times):
    """The study as its author would write it, with these inputs multiplied."""
    study = BASE | study
    for name, by in times.items():
        group, _, key = name.rpartition(".")
        if name in ("concrete", "steel"):
            study[name] = [entry | {"price": entry["price"] * by} for entry in study[name]]
            continue
        group = group or next(g for g in ("factory", "rates", "demand") if key in study.get(g, {}))
        value = study[group].get(key, 1.0) * by
        study[group] = study[group] | {key: round(value) if key == "quantity" else value}
    return study


def test_each_scenario_equals_a_study_of_its_own(tmp_path):
    dear = {"steel": [BASE["steel"][0] | {"price": 3}]}
    grid = {"catalogue": {"grades": {"span": {"count": 2}}}}
    scenarios = {"dear": dear, "grid": grid, "code": EUROCODE | {"member": UNSET}}
    scenarios["=far"] = {"demand": {"span": 40}}
    done = called("run", write_study(tmp_path, **STUDY, scenarios=scenarios), cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    assert "1 is infeasible" in done.stdout
    table = pd.read_csv(tmp_path / "results/scenarios.csv", index_col="scenario")
    code = EUROCODE | {"member": STUDY["member"] | UNSET}
    for name, changes in {"base": {}, "dear": dear, "grid": grid, "code": code}.items():
        summary = alone(tmp_path, STUDY | changes)
        for key in ("types", "ideal_cost", "penalty", "total_cost", "bound"):
            assert table.loc[name, key] == pytest.approx(summary[key])
    assert table.loc["'=far", "status"] == "infeasible"
    assert "Nothing can carry" in table.loc["'=far", "note"]
    assert np.isnan(table.loc["'=far", "total_cost"])


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("  a:\n    catalogue:\n      typs: 3", 4, "a.catalogue.typs: unknown key; did you mean"),
        ("  a: {title: x}\n  b:\n    steel: [{strength: 3 kg}]", 4, "b.steel[1].strength: 'kg'"),
        ("  a:\n    demand: {file: rows.csv}", 2, "(the scenario takes this from line"),
        ("  a:\n    currency: USD", 3, "another currency"),
        ("  base: {title: x}", 2, "needs another name"),
        ("  a: {sensitivity: {}}", 2, "cannot differ between scenarios"),
        ("  a: {title: x}\nsensitivity: {prices: 15}", 3, "a change of 0 to 90 %"),
    ],
)
def test_a_fault_points_at_the_scenarios_own_line(tmp_path, text, line, words):
    path = write_study(tmp_path, **STUDY, concrete=[{"strength": 10, "price": 300}])
    path.write_text(f"scenarios:\n{text}\n{path.read_text()}")
    with pytest.raises(studies.InputError) as caught:
        studies.run(path)
    assert any(p.line == line and words in str(p) for p in caught.value.problems), caught.value


def test_what_changes_nothing_is_warned_of(tmp_path):
    idle = {"scenarios": {"a": {"catalogue": {"tpes": None}}}, "sensitivity": {"formwork": "5 %"}}
    warned = [problem.key for problem in read_study(write_study(tmp_path, **idle)).warnings]
    assert warned == ["sensitivity.formwork", "scenarios.a.catalogue.tpes"]


ONE_SECTION = {"demand": {"span": 4, "load": 8, "quantity": 5}, "catalogue": {"types": 1}}
ONE_SECTION |= {"rates": {"formwork": 9, "transport": 20}}
ONE_SECTION |= {"factory": {"per_type": 50, "per_mould": 80, "labour": 7, "erection": 12}}
VOIDED = {"kind": "slab", "shape": "voided", "width": 1200, "depth": 260}
VOIDED |= {"web_width": 60, "flange_thickness": 60}


@pytest.mark.parametrize(
    "changes",
    [
        {"member": {"depth": 400, "filler": {"share": 0.3, "price": 50}}},
        {"member": {"depth": 400, "filler": {"kind": "flange", "share": 0.3}}},
        EUROCODE
        | {"member": UNSET | {"depth": 400}, "carbon_price": 80}
        | {"concrete": [{"name": "C30/37", "price": 300, "carbon": 280}]}
        | {"steel": [{"name": "B500", "price": 1.2, "carbon": 1.5}]},
        EUROCODE | {"member": UNSET | VOIDED},
        EUROCODE
        | {"member": UNSET | {"kind": "pile", "width": None, "diameter": 400}}
        | {"demand": {"length": 9, "N": 900, "Mx": 60}},
    ],
    ids=["insert", "flange", "carbon price", "voided", "pile"],
)
def test_repricing_equals_a_new_run_where_the_section_cannot_change(tmp_path, changes):
    study = ONE_SECTION | changes
    table = studies.run(write_study(tmp_path, **study)).tables["tornado"]
    assert len(table) == 8
    for row in table.itertuples():
        again = alone(tmp_path, moved(study, {row.input: 1.1}))
        assert row.high_total_cost == pytest.approx(again["total_cost"], rel=1e-9), row.input


def test_the_tornado_equals_new_runs(tmp_path):
    asked = {"prices": "40 %", "quantity": {"from": "-50 %", "to": "100 %"}, "samples": 0}
    result = studies.run(write_study(tmp_path, **STUDY, sensitivity=asked))
    table = result.tables["tornado"]
    assert {"steel", "per_type", "quantity", "factors.steel_working"} <= set(table["input"])
    assert (table["high_total_cost"] - table["low_total_cost"]).abs().is_monotonic_decreasing
    assert "sensitivity" not in result.tables
    for row in table.to_dict("records"):
        for end in ("low", "high"):
            again = alone(tmp_path, moved(STUDY, {row["input"]: 1 + row[f"{end}_change"]}))
            assert row[f"{end}_total_cost"] == pytest.approx(again["total_cost"])
            assert row[f"{end}_penalty"] == pytest.approx(again["penalty"])


def test_regret_equals_repricing_by_hand_against_a_new_run(tmp_path):
    asked = {"prices": "80 %", "samples": 8, "seed": 3}
    result = studies.run(write_study(tmp_path, **STUDY, sensitivity=asked))
    types, table = result.catalogue, result.tables["sensitivity"]
    metres = types["span_m"] * types["quantity"]
    concrete = 325 * (metres * types["width_mm"] * types["depth_mm"]).sum() / 1e6
    steel = 1.1 * 7850 * 1.5 * (metres * types["steel_mm2"]).sum() / 1e6
    bill = {"concrete": concrete, "steel": steel, "per_type": 300 * len(types)}
    for row in table.to_dict("records"):
        times = {name: 1 + row[f"{name}_change"] for name in bill}
        kept = sum(bill[name] * times[name] for name in bill)
        again = alone(tmp_path, moved(STUDY, times))
        assert row["kept_total_cost"] == pytest.approx(kept)
        assert row["ideal_cost"] == pytest.approx(again["ideal_cost"])
        assert row["regret"] == pytest.approx(kept / again["total_cost"] - 1, abs=1e-9)
    assert result.summary["sensitivity"]["regret"]["max"] == table["regret"].max() > 0.005
    parts = np.floor((table["steel_change"] + 0.8) / 0.2)
    assert sorted(parts) == list(range(8))


EXISTING = {"span": 6, "load": 10, "width": 200, "depth": 500, "steel_area": 900}


@pytest.mark.parametrize(
    "catalogue",
    [
        {"types": 2},
        {"moulds": 2},
        {"grades": {"span": {"count": 2}, "load": {"count": 2}}},
        {"existing": [EXISTING]},
        None,
    ],
)
def test_regret_is_never_negative_and_a_seed_repeats(tmp_path, catalogue):
    def futures(seed):
        asked = {"quantity": "60 %", "mix": "90 %", "factors": 0, "samples": 3, "seed": seed}
        study = STUDY | {"catalogue": catalogue, "sensitivity": asked}
        study["factory"] = {"per_type": 300, "per_mould": 200, "labour": 20, "learning": 0.9}
        return studies.run(write_study(tmp_path, **study)).tables["sensitivity"]

    table = futures(1)
    assert (table["regret"] >= 0).all()
    assert (table["total_cost"] > table["ideal_cost"]).all()
    assert table.equals(futures(1))
    assert not table.equals(futures(2))


def test_sampling_cut_short_by_the_time_limit_says_so(tmp_path):
    path = write_study(tmp_path, **STUDY, sensitivity={}, solver={"time_limit": 1e-6})
    result = studies.run(path, tmp_path / "out")
    assert result.summary["sensitivity"] == {"samples": 0, "samples_asked": 20, "seed": 0}
    assert any("no time to sample" in line for line in result.answer)
    assert "sampling after 0 of 20" in (tmp_path / "out/report.html").read_text("utf-8")
