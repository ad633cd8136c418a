"""Pretensioned members as a user meets them: forms, audits, scenarios, searches and refusals."""

import numpy as np
import pandas as pd
import pytest
import yaml

import antonov
from tests.studies.scenes import shared

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

STRAND = {"name": "Y1860S7-12.5", "price": 1.35}
STEEL = {"steel": {"name": "B500B", "price": 1.2}}
FLOOR = {
    "version": 2,
    "code": "en1992",
    "member": {"kind": "slab", "profiles": ["HC200", "HC265"]},
    "concrete": {"name": "C50/60", "price": 135},
    "prestress": {"strand": STRAND},
    "demand": {"span": [5, 9], "dead": "1.5 kN/m2", "live": "4 kN/m2"},
}
ONE = {"catalogue": {"types": 1}}
PLANK = {"name": "A", "profile": "HC265", "strands": [{"count": 8, "height": 40}]}


def without(study, *keys):
    return {key: value for key, value in study.items() if key not in keys}


def beam(profile):
    return STEEL | {"member": {"kind": "beam", "profiles": [profile]}}


@pytest.fixture(scope="module")
def one_type():
    return antonov.run(FLOOR | ONE)


def test_each_form_lies_between_own_types_and_one_type(one_type):
    own = antonov.design(without(FLOOR, "demand"), **FLOOR["demand"])["cost"].sum()
    assert own == pytest.approx(one_type.summary["ideal_cost"])
    for form in ({"moulds": 1}, {"grades": {"span": {"count": 2}}}):
        found = antonov.run(without(FLOOR, "version") | {"catalogue": form}).summary
        assert own * (1 - 1e-9) <= found["total_cost"] < one_type.summary["total_cost"]


@pytest.mark.parametrize("by_rows", [False, True])
def test_a_result_passes_its_own_audit(one_type, by_rows):
    row = one_type.catalogue.iloc[0]
    groups = [{"count": int(row.strands), "height": float(row.strand_height_mm)}]
    if by_rows:
        rows = (text.split(" at ") for text in row.strand_rows.split(" + "))
        groups = [{"count": count, "height": height} for count, height in rows]
    audit = antonov.run(
        FLOOR | {"catalogue": {"existing": [{"profile": row.profile, "strands": groups}]}}
    )
    assert audit.summary["total_cost"] == pytest.approx(one_type.summary["total_cost"])
    assert audit.catalogue["utilisation"][0] == pytest.approx(row.utilisation)


def test_a_load_table_gives_the_greatest_loads():
    study = without(FLOOR, "demand") | {"catalogue": {"existing": [PLANK]}}
    study["member"] = {"kind": "slab", "profiles": ["HC265", "HC320"]}
    table = antonov.run(study | {"load_table": {"span": [3, 6, 9], "dead": 2}}).tables["load_table"]
    loads = np.outer([0.99, 1.03], table["load_kN_m"]).ravel()
    rows = pd.DataFrame({"span (m)": [3, 6, 9] * 2, "dead (kN/m)": 2, "live (kN/m)": loads})
    served = antonov.run(study, schedule=rows).members["type"] == "A"
    assert list(served) == [True] * 3 + [False] * 3


def test_a_scenario_sets_reinforcement_against_prestress_at_the_same_lengths(one_type):
    solid = {"member": {"kind": "slab", "width": 1200, "depth": [400, 500], "cover": 40}} | STEEL
    reinforced = without(FLOOR, "prestress") | solid | {"catalogue": {"types": 1, "lengths": "cut"}}
    strands = {key: FLOOR[key] for key in ("member", "prestress")}
    there = antonov.run(FLOOR | ONE | {"scenarios": {"solid": solid}})
    back = antonov.run(reinforced | {"scenarios": {"hollow": strands}})
    totals = [list(result.tables["scenarios"]["total_cost"]) for result in (there, back)]
    assert totals[0] == pytest.approx(totals[1][::-1])
    assert [text for text in there.warnings if "Flexible supports" not in text] == []


def test_a_search_varies_profiles_strands_and_jacking(tmp_path):
    space = {"profiles": [["HC265"], ["HC200", "HC265"]], "strands": "any", "jacking": [0.6, 0.7]}
    study = FLOOR | {"search": {"objectives": ["cost", "moulds"], "space": space}}
    (tmp_path / "floor.yaml").write_text(yaml.safe_dump(study), "utf-8")
    antonov.search(tmp_path / "floor.yaml", out=tmp_path, trials=4)
    trials = pd.read_csv(tmp_path / "trials.csv").set_index(["profiles", "jacking"])
    assert len(trials) == 4
    own = antonov.design(without(FLOOR, "demand"), **FLOOR["demand"])["cost"].sum()
    assert trials["total_cost"]["HC200 + HC265", 0.7] == pytest.approx(own)
    assert trials["total_cost"]["HC265", 0.7] > own


UNEVEN = [{"height": 60 + 53 * k + 0.37 * k * k, "x": [0, 55, 110]} for k in range(12)]
CROWDED = PLANK | {"strands": [{"count": 800_000, "height": 40}]}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"code": "gb50010"}, "no rules built in under gb50010"),
        ({"code": "antonov"}, "no rules built in under antonov"),
        ({"member": {"kind": "column", "profiles": ["HC200"]}}, "is for beams and slabs"),
        ({"member": {"kind": "slab", "profiles": ["8DT24"]}}, "steel: is missing"),
        ({"member": {"kind": "slab", "profiles": ["HC256"]}}, "did you mean 'HC265'"),
        ({"catalogue": {"existing": [CROWDED]}}, "do not fit"),
        (beam({"shape": "rectangle", "width": 0.3, "depth": 600}), "if you mean m"),
        (beam({"shape": "rectangle", "width": 6000, "depth": 1000}), "limit of 25,000"),
        (
            beam({"shape": "rectangle", "width": 400, "depth": 1600, "positions": UNEVEN}),
            "limit of 25,000",
        ),
    ],
)
def test_bad_input_gets_one_error(keys, words):
    demand = {"demand": {"span": 6, "live": 5}}
    with pytest.raises(antonov.InputError, match=words) as error:
        antonov.run(FLOOR | demand | keys)
    assert len(error.value.problems) == 1


def test_factored_actions_are_refused():
    rows = pd.DataFrame({"span (m)": [6], "moment (kNm)": 80, "shear (kN)": 50})
    with pytest.raises(antonov.InputError, match="gives factored actions"):
        antonov.run(without(FLOOR, "demand"), schedule=rows)


def test_the_real_floor_from_its_ifc_file_to_a_hollow_core_catalogue():
    pytest.importorskip("ifcopenshell", reason="the extra `ifc` is not installed")
    file = str(shared("real", "hollow-core-floor.ifczip"))
    demand = {"file": file, "dead": "1.5 kN/m2", "live": "2.5 kN/m2"}
    result = antonov.run(FLOOR | {"demand": demand, "catalogue": {"types": 2}})
    spans = result.members["span_m"]
    assert (len(spans), spans.sum()) == pytest.approx((48, 279.03), abs=6e-3)
    assert any("vloerstort V0" in warning for warning in result.warnings)
    assert result.members["utilisation"].max() <= 1
    assert result.members["sawn_width_mm"].count() == 13
    assert result.members["outside_scope"].str.contains("too narrow to saw").sum() == 2
    assert (result.summary["status"], len(result.catalogue) <= 2) == ("optimal", True)


def test_a_hopeless_member_is_told_its_strongest_profile():
    demand = FLOOR["demand"] | {"span": [25], "live": "60 kN/m2"}
    with pytest.raises(antonov.InfeasibleError, match=r"is \d+ times its limit in HC265"):
        antonov.run(FLOOR | {"demand": demand})


def test_the_patterns_of_all_profiles_are_limited(monkeypatch):
    monkeypatch.setattr("optim.members.pretensioned.table._MOST_IN_ALL", 10)
    with pytest.raises(antonov.InputError, match="limit of 10 strand patterns in all"):
        antonov.run(FLOOR)


def test_a_plank_too_wide_for_en_1168_is_told_why_it_has_no_load_table():
    wide = {"name": "W", "shape": "hollow_core", "width": 2400, "depth": 200}
    member = {"kind": "slab", "profiles": [wide | {"cores": 12, "core_width": 155}]}
    keys = {"member": member, "catalogue": {"existing": [PLANK | {"profile": "W"}]}}
    result = antonov.run(without(FLOOR, "demand") | keys | {"load_table": {"span": [6]}})
    assert result.tables["load_table"]["load_kN_m"].isna().all()
    assert any("W is outside EN 1168" in warning for warning in result.warnings)


def test_a_schedules_spacing_is_held_to_the_widest_profile():
    half = {"shape": "hollow_core", "width": 600, "depth": 200, "cores": 2, "core_width": 150}
    study = without(FLOOR, "demand") | {"member": {"kind": "slab", "profiles": ["HC200", half]}}
    rows = pd.DataFrame({"span (m)": [8], "live (kN/m2)": 3, "spacing (m)": 0.6})
    with pytest.raises(antonov.InputError, match="is less than the member's width"):
        antonov.run(study, schedule=rows)
