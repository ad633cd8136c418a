"""National annexes, against values worked by hand from each annex's formulas."""

import json
from dataclasses import fields

import numpy as np
import pytest

import antonov
from optim.codes.en1992 import National
from studies.inputs.study_inputs import study_inputs
from studies.reading.python_values import document_of
from tests.optim.codes.test_national import SCENES, SECTION, studies
from tests.optim.members.formulas import assert_formulas_hold
from tests.studies.scenes import ROOT, called

STUDY = """\
version: 2
code: en1992
member: {width: 300, depth: [400, 500, 600]}
concrete: {name: C30/37, price: 100}
steel: {name: B500, price: 1.2}
demand: {span: 6.3, dead: 21.7, live: 8.4}
"""


def steps(member, demand, national, strength=30, **keys):
    """The values on the sheet of one member, by symbol."""
    study = {"version": 2, "code": "en1992", "member": member, "demand": demand, **keys}
    study |= {"concrete": {"name": "c", "strength": strength, "price": 100}, "national": national}
    study["steel"] = {"name": "B500", "price": 1.2}
    problem = study_inputs(document_of(study, "study")).problem
    designs = problem.designer.design(problem.schedule.members)
    assert designs.feasible.all()
    checks = problem.designer.checks(designs, problem.schedule.members)
    with np.errstate(invalid="ignore"):
        assert_formulas_hold([check for check in checks if check.ratio])
    found = {}
    for step in (step for check in checks for step in check.steps):
        found.setdefault(step.symbol, float(np.ravel(step.value)[0]))
    return found


@pytest.mark.parametrize("depth", [250, 740, 900])
def test_german_shear_without_links(depth):
    slab = {"kind": "slab", "width": 1000, "depth": depth}
    v = steps(slab, {"span": 4.1, "dead": 5, "live": 17}, {"annex": "DE"})
    d, rho = v["d"] * 1e3, v["A_s"] / v["d"]
    k = min(1 + (200 / d) ** 0.5, 2)
    kappa = min(max(0.0525 - 0.015 * (d - 600) / 200, 0.0375), 0.0525)
    stress = max(0.1 * k * (100 * rho * 30) ** (1 / 3), kappa / 1.5 * k**1.5 * 30**0.5)
    assert v["V_Rd,c"] == pytest.approx(stress * 1000 * d, rel=1e-6)


@pytest.mark.parametrize(("live", "strength"), [(12.5, 30), (140.3, 30), (190.7, 60)])
def test_german_links(live, strength):
    beam, loads = {"width": 300, "depth": 700}, {"span": 4.2, "dead": 10, "live": live}
    v = steps(beam, loads, {"annex": "de"}, strength)
    friction = 0.24 * strength ** (1 / 3) * 300 * v["z"] * 1e3
    flattest = min(1.2 / (1 - friction / v["V_Ed"]), 3) if v["V_Ed"] > friction else 3
    assert v["cotθ"] == pytest.approx(flattest)
    assert v["ν"] == pytest.approx({30: 0.75, 60: 0.75 * 0.98}[strength])
    tensile = {30: 2.8965, 60: 4.3547}[strength]
    assert v["A_sw,min"] == pytest.approx(0.16 * tensile / 500 * 0.3 * v["s"], rel=1e-4)


def test_british_struts_take_the_whole_strength():
    beam, loads = {"width": 300, "depth": 700}, {"span": 4.2, "dead": 10, "live": 140.3}
    v = steps(beam, loads, {"annex": "UK"})
    assert v["f_cd"] == pytest.approx(17e6)
    struts = 0.3 * v["z"] * 0.6 * 0.88 * 20e6 / (v["cotθ"] + 1 / v["cotθ"])
    assert v["V_Rd,max"] == pytest.approx(struts)


@pytest.mark.parametrize(("live", "factors"), [(1.3, (1.35, 1.05)), (31.9, (1.35 * 0.925, 1.5))])
def test_the_worse_of_6_10a_and_6_10b_holds(live, factors):
    national = {"annex": "UK", "combination": "6.10ab"}
    v = steps({"width": 300, "depth": 700}, {"span": 5, "dead": 22.4, "live": live}, national)
    assert v["w_Ed"] == pytest.approx(factors[0] * (v["g"] + 22400) + factors[1] * live * 1e3)


@pytest.mark.parametrize("kind", SCENES)
@pytest.mark.parametrize("annex", ["UK", "DE", "NO"])
def test_every_kind_follows_an_annex_and_its_sheets_add_up(annex, kind):
    study = next(studies("en1992", kind))
    if kind == "column":
        study["demand"] = study["demand"] | {"Vx": 173.4}
    used = []
    for national in ({}, {"annex": annex, "combination": "6.10ab"}):
        problem = study_inputs(document_of(study | {"national": national}, "study")).problem
        designs = problem.designer.design(problem.schedule.members)
        assert designs.feasible.all()
        checks = problem.designer.checks(designs, problem.schedule.members)
        with np.errstate(invalid="ignore"):
            assert_formulas_hold([check for check in checks if check.ratio])
        used.append(sum(np.nansum(check.utilisation) for check in checks))
    assert used[0] != pytest.approx(used[1])


def test_swedish_cover():
    beam = {"width": 300, "depth": 500, "exposure": "XD2"}
    loads = {"span": 5, "dead": 9, "live": 4}
    covers = [steps(beam, loads, national, 40)["c"] for national in ({}, {"annex": "SE"})]
    assert covers[0] - covers[1] == pytest.approx(0.040 - 0.030)


def test_a_section_takes_an_annex():
    section = SECTION | {"code": "en1992"}
    ways = {"national": {"annex": "NO"}}, {"factors": {"alpha_cc": 0.85}}, {}
    annexed, stated, plain = (antonov.section(section | w).actions["utilisation"][1] for w in ways)
    assert annexed == pytest.approx(stated)
    assert annexed > 1.1 * plain


def test_an_own_annex_is_listed_with_its_sources_and_is_an_input(tmp_path):
    annex = "annex: NO\ntitle: Ours\nxi: 0.89\nc_min_dur: {XC1: 2 cm}\nsources: {xi: <b>NA</b>}\n"
    (tmp_path / "ours.yaml").write_text(annex)
    keys = "national: {annex: ours.yaml, gamma_c: 1.4}\nscenarios: {D: {national: {annex: DE}}}\n"
    (tmp_path / "study.yaml").write_text(STUDY + keys)
    found = []
    for more in ("", "alpha_cc: 0.8\n"):
        (tmp_path / "ours.yaml").write_text(annex + more)
        antonov.run(tmp_path / "study.yaml", out=tmp_path / "out")
        found.append(json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8")))
    values = {each["key"]: each for each in found[0]["national"]["values"]}
    assert (values["xi"]["value"], values["xi"]["source"]) == ("0.89", "<b>NA</b>")
    assert "XC1 20 mm, XC2 25 mm" in values["c_min_dur"]["value"]
    assert "Norway" in values["gamma_p_fav"]["source"]
    assert (values["gamma_c"]["recommended"], values["gamma_c"]["source"]) == ("1.5", "the study")
    assert "tables of cover" in found[0]["not_checked"][-1]
    assert found[0]["inputs_sha256"] != found[1]["inputs_sha256"]
    page = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert "All others are the recommended ones" in page
    assert "<b>NA</b>" not in page


@pytest.mark.parametrize(
    ("keys", "annex", "said"),
    [
        ("national: {annex: FR}", "", "national.annex: 'FR' is no annex that is shipped"),
        ("national: {annex: gone.yaml}", "", "is not there"),
        ("national: {annex: a.yaml}", "\nalpha_cc: 85", "a.yaml, line 2, alpha_cc"),
        ("national: {annex: a.yaml}", "alfa_cc: 0.9", "alpha_cc"),
        ("national: {annex: a.yaml}", "annex: a.yaml", "is no annex that is shipped"),
        ("national: {annex: a.yaml}", "sources: {xi: x}", "is no value that this file gives"),
        ("national: {c_min_dur: {XC9: 20}}", "", "unknown key"),
        ("national: {cot_theta: 1.2, cot_theta_min: 2}", "", "is above"),
        ("national: {combination: 6.10ab}\nfactors: {self_weight: 1.2}", "", "6.10ab has two"),
    ],
)
def test_a_bad_annex_gets_one_clear_error(tmp_path, keys, annex, said):
    (tmp_path / "a.yaml").write_text(annex)
    (tmp_path / "study.yaml").write_text(STUDY + keys)
    with pytest.raises(antonov.InputError) as error:
        antonov.run(tmp_path / "study.yaml")
    assert said in str(error.value)


def test_no_is_norway_and_other_codes_have_no_annex(tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY + "national:\n  annex: NO\n")
    assert "Norway" in called("check", tmp_path / "study.yaml").stdout
    study = STUDY.replace("en1992", "gb50010").replace("C30/37", "C30").replace("B500", "HRB400")
    (tmp_path / "study.yaml").write_text(study + "national:\n  annex: NO\n")
    assert "has no meaning under gb50010" in called("check", tmp_path / "study.yaml").stderr


def test_the_manual_names_every_key():
    manual = (ROOT / "docs/annexes.md").read_text(encoding="utf-8")
    assert [field.name for field in fields(National) if f"`{field.name}`" not in manual] == []


def test_norwegian_web_shear():
    """(6.4) with 0.85 of f_ctd, and 0.9 of the prestress."""
    plank, floor = {"kind": "slab", "profiles": ["HC265"]}, {"span": 6, "dead": 1.8, "live": 3.1}
    strand = {"strand": {"name": "Y1860S7-12.5", "price": 1.35}}
    v = steps(plank, floor, {"annex": "NO"}, 50, prestress=strand)
    tensile = 0.85 * 0.7 * 0.3 * 50 ** (2 / 3) / 1.5 * 1e6
    pressed = v["α_l"] * 0.9 * v["A_p,all"] * v["σ_pm∞,0"] / v["A_c"]
    resisted = v["I"] * v["b_w"] / v["S"] * (tensile**2 + pressed * tensile) ** 0.5
    assert v["V_Rd,w"] == pytest.approx(resisted, rel=1e-6)
