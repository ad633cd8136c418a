"""A piece is checked at the length at which it is made; and an audit shows what fails."""

import json
import re

import pandas as pd
import pytest
import yaml

import antonov
from tests.studies import scenes
from tests.studies.test_products import drawn

POSTS = {
    "version": 2,
    "code": "en1992",
    "member": {"kind": "column", "width": 300, "depth": 300},
    "concrete": {"name": "C40/50", "price": 120},
    "steel": {"name": "B500B", "price": 1.2},
}
BEAMS = POSTS | {"member": {"width": 250, "depth": [400, 450]}}
SMALL = {
    "name": "S",
    "depth": 400,
    "bars": {"bottom": "3 Ø16", "top": "2 Ø12", "links": "Ø8 @ 200"},
}
LARGE = SMALL | {"name": "L", "depth": 600, "bars": SMALL["bars"] | {"bottom": "3 Ø25"}}


def one_length(study, rows, types=1):
    form = {"types": types, "lengths": "fixed"}
    return antonov.run(study | {"catalogue": form}, schedule=pd.DataFrame(rows))


def test_a_lengthened_column_has_the_cage_of_its_new_length():
    result = one_length(POSTS, {"id": ["A", "B"], "length": [5.5, 3], "N": [200, 1000], "Mx": 20})
    short, long = (antonov.design(POSTS, length=k, N=1000, Mx=20).iloc[0] for k in (3, 5.5))
    assert result.catalogue["steel_mm2"][0] == long["steel_mm2"] > short["steel_mm2"]
    assert result.members["utilisation"][1] == pytest.approx(long["utilisation"])


def test_a_lengthened_beam_with_stated_actions_has_the_depth_of_its_new_length():
    study, _ = drawn("stated", "en1992", 0)
    rows = {"span": [3, 10.5], "sagging": [170, 25], "shear": 40}
    long = antonov.design(study, span=10.5, sagging=170, shear=40).iloc[0]
    short = antonov.design(study, span=3, sagging=170, shear=40).iloc[0]
    made = one_length(study, rows).catalogue["cost_per_m"][0]
    assert made >= long["cost_per_m"] * (1 - 1e-9) > short["cost_per_m"]


def test_too_few_types_are_refused_with_the_check_and_advice_that_works():
    rows = {"id": ["A", "B"], "length": [6.2, 3], "N": [250, 1600], "Mx": 20}
    with pytest.raises(antonov.InfeasibleError, match=r"B \(3 m\) is made 6.2 m.*Bending") as told:
        one_length(POSTS, rows)
    advice = re.findall(r"`catalogue\.(\w+): (\w+)`", str(told.value))
    assert [key for key, _ in advice] == ["types", "lengths"]
    for key, value in advice:
        form = {"types": 1, "lengths": "fixed", key: yaml.safe_load(value)}
        followed = antonov.run(POSTS | {"catalogue": form}, schedule=pd.DataFrame(rows))
        assert followed.members["utilisation"].max() <= 1


def test_an_existing_column_is_checked_at_its_own_length():
    post = {"name": "P", "span": 6, "width": 300, "depth": 300}
    post["bars"] = {"main": "4 Ø16", "across": 2}
    rows = pd.DataFrame({"id": ["A", "B"], "length": [6, 3], "N": [200, 1500], "Mx": 20})
    form = {"existing": [post], "lengths": "fixed"}
    assert antonov.run(POSTS | {"catalogue": form}, schedule=rows).summary["unserved"] == ["B"]


def audited(folder, types, rows):
    demand = scenes.write_schedule(folder, rows, "id,span,live")
    study = BEAMS | {"demand": demand, "catalogue": {"existing": types}}
    (folder / "study.yaml").write_text(yaml.safe_dump(study), "utf-8")
    done = scenes.called("run", "study.yaml", cwd=folder)
    summary = json.loads((folder / "results/summary.json").read_bytes())
    return done, summary, (folder / "results/report.html").read_text("utf-8")


def test_an_audit_goes_on_past_a_member_that_nothing_on_offer_carries(tmp_path):
    done, summary, page = audited(tmp_path, [SMALL], [("A", 4, 10), ("B", 9, 70)])
    assert (done.returncode, summary["unserved"]) == (1, ["B"])
    assert re.search(r"B \(9 m, 70 kN/m\): in S, the nearest, .* times its limit", done.stdout)
    assert "S, which does not carry B" in page
    members = pd.read_csv(tmp_path / "results/members.csv")
    assert list(members["ideal_cost"].isna()) == [False, True]


def test_an_existing_type_may_carry_what_nothing_on_offer_does(tmp_path):
    done, summary, page = audited(tmp_path, [SMALL, LARGE], [("A", 4, 10), ("B", 8.8, 16)])
    assert (done.returncode, summary["unserved"], summary["types"]) == (0, [], 2)
    assert "with L, these carry more than any catalogue" in page
    assert 0 < summary["bound"] <= summary["total_cost"]


def test_an_audit_that_serves_nothing_still_writes_its_sheets(tmp_path):
    done, summary, page = audited(tmp_path, [SMALL], [("B", 9, 70)])
    assert (done.returncode, summary["unserved"]) == (1, ["B"])
    assert "S, which does not carry B" in page
    with pytest.raises(antonov.InfeasibleError, match="No existing type can carry"):
        antonov.run(tmp_path / "study.yaml")
