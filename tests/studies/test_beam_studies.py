"""Beams and slabs under today's codes, from the study file to the report."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import studies
from costdata.units import Units
from reports.sheets import worked_checks
from studies.inputs.scenarios import read_study
from studies.reading.errors import InputError
from tests.reports.test_sheets import assert_redone
from tests.studies.scenes import write_study

MATERIALS = {
    "en1992": ("C30/37", "B500"),
    "aci318": ("4000 psi", "Grade 60"),
    "gb50010": ("C30", "HRB400"),
}
MEMBER = "{width: 250 mm, depth: {from: 300 mm, to: 700 mm, step: 100 mm}}"
DEMAND = "{span: [4 m, 5 m, 6 m], dead: 5 kN/m, live: [10 kN/m, 25 kN/m]}"


def write(folder, code="en1992", member=MEMBER, demand=DEMAND, more=""):
    concrete, steel = MATERIALS.get(code, ("M200, strength: 10", "St5, strength: 240"))
    text = (
        f"code: {code}\nmember: {member}\nconcrete: {{name: {concrete}, price: 110}}\n"
        f"steel: {{name: {steel}, price: 1.4}}\ndemand: {demand}\n{more}\n"
    )
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    return folder / "study.yaml"


def designed(path):
    inputs = read_study(path)
    return (
        inputs.problem.designer,
        inputs.problem.designer.design(inputs.problem.schedule.rows),
        inputs.problem.schedule.rows,
    )


@pytest.mark.parametrize(
    "form", ["grades: {span: {count: 2}}", "types: 2", "types: 2, lengths: cut", "moulds: 1"]
)
@pytest.mark.parametrize("code", MATERIALS)
def test_each_code_through_each_catalogue_form(tmp_path, code, form):
    result = studies.run(write(tmp_path, code, more=f"catalogue: {{{form}}}"))
    assert result.summary["penalty"] > 0
    assert result.summary["bound"] <= result.summary["total_cost"] * (1 + 1e-9)
    assert (result.members.cost >= result.members.ideal_cost * (1 - 1e-9)).all()
    assert result.members.utilisation.between(0.1, 1).all()
    assert result.catalogue.governed_by.str.contains(code[:2].upper()).all()


def test_a_minimal_study_from_the_command(tmp_path):
    study = write(tmp_path, member="{width: 250 mm}", demand="{span: 6, load: [10, 30]}")
    command = [Path(sys.executable).with_name("antonov"), "run", study, "--out", tmp_path / "out"]
    assert subprocess.run(command, capture_output=True, check=False).returncode == 0
    assert pd.read_csv(tmp_path / "out/catalogue.csv").links.str.contains("legs").all()
    report = (tmp_path / "out/report.html").read_text(encoding="utf-8")
    assert report.count('<details class="sheet"') == 2
    assert "Clear cover is 25 mm" in report
    assert "torsion" in report


@pytest.mark.parametrize("code", MATERIALS)
def test_the_contracts_keys_keep_their_meaning(tmp_path, code):
    member = "{width: 300 mm, depth: [500 mm], cover: 45 mm, steel_factor: %s}"
    more = "factors: {self_weight: 1, load: 1}\nlimits: {min_steel_ratio: 0.008}"
    d, plain, demand = designed(write(tmp_path, code, member % 1, more=more))
    assert plain.effective_depth == pytest.approx(0.455)
    assert (plain.steel_area >= 0.008 * 0.3 * 0.455).all()
    steps = d.checks(plain, demand)[0].steps
    moment = next(s.value for s in steps if s.kind == "moment")
    weight = 0.15 * d.choices.concretes[0].unit_weight
    assert moment == pytest.approx((weight + 5e3 + demand.load) * demand.span**2 / 8)
    doubled = designed(write(tmp_path, code, member % 2, more=more))[1]
    assert doubled.cost - 0.15 * 110 == pytest.approx(2 * (plain.cost - 0.15 * 110))


def test_a_filler_leaves_its_share_empty(tmp_path):
    member = "{kind: slab, width: 1200 mm, depth: [300 mm], filler: {share: 0.4}}"
    designs = designed(write(tmp_path, member=member, demand="{span: 5, load: 5}"))[1]
    assert designs.feasible.all()
    assert designs.mass * 9.80665 == pytest.approx(25e3 * 1.2 * 0.3 * 0.6)


def test_rows_of_factored_actions(tmp_path):
    (tmp_path / "rows.csv").write_text(
        "id,span,sagging,hogging,shear\nA,6,150,0,100\nB,6,90,200,160\n"
    )
    result = studies.run(write(tmp_path, demand="{file: rows.csv}", more="catalogue: {types: 1}"))
    assert result.catalogue.top_steel_mm2[0] > result.catalogue.steel_mm2[0] > 500
    assert (result.members.utilisation <= 1).all()


@pytest.mark.parametrize(
    ("code", "member", "more", "said"),
    [
        ("aci318", MEMBER, "national: {alpha_cc: 0.85}", "no meaning under aci318"),
        ("gb50010", MEMBER, "service: {deflection: span_depth}", "calculated"),
        ("antonov", MEMBER, "service: {creep: 2}", "today's codes"),
        ("en1992", MEMBER, "detailing: {bars: [160]}", "from 4 to 60 mm"),
        ("en1992", MEMBER, 'detailing: {bars: ["#12"]}', "no bar #12"),
        ("en1992", "{width: 600, shape: tee}", "", "web_width"),
        ("en1992", "{width: 200, shape: voided}", "", "rectangle, tee"),
        ("en1992", "{width: 200, shape: tee, web_width: 300, flange_thickness: 80}", "", "overall"),
        ("en1992", "{kind: slab, width: 1000}", "detailing: {links: [8]}", "has none"),
    ],
)
def test_keys_that_cannot_be_used_are_refused(tmp_path, code, member, more, said):
    with pytest.raises(InputError, match=said):
        read_study(write(tmp_path, code, member, "{span: 5, load: 10}", more))


@pytest.mark.parametrize("system", ["si", "kgf", "us"])
def test_the_sheets_of_antonovs_member_can_be_redone(tmp_path, system):
    more = "limits: {min_steel_ratio: 0.001, span_to_depth: 30}"
    d, designs, demand = designed(
        write(tmp_path, "antonov", demand="{span: 5, load: 10}", more=more)
    )
    assert_redone(worked_checks(d, designs, demand, Units(system)))


@pytest.mark.parametrize("code", MATERIALS)
def test_the_sheets_of_columns_can_be_redone(tmp_path, code):
    member = "{kind: column, width: 400 mm, depth: [400 mm]}"
    demand = "{length: 3.5 m, N: 1200 kN, Mx: 90 kN*m, My: 30 kN*m}"
    d, designs, demand = designed(write(tmp_path, code, member, demand))
    assert np.all(designs.feasible)
    assert_redone(worked_checks(d, designs, demand, Units()))


def test_antonovs_numbers_give_each_types_depth_and_cost(tmp_path):
    result = studies.run(write_study(tmp_path, catalogue={"types": 3}))
    numbers, types = result.tables["functional"], result.catalogue
    f, s = 1.1 * 9.80665, numbers["s_mm"]
    moment = 1.3 * types["load_kN_m"] * (1e3 * types["span_m"]) ** 2 / 8
    assert list(s) == pytest.approx(list((moment / (f * 200)) ** 0.5))
    assert list(numbers["W"]) == pytest.approx([1.1 * 7850 * 1.5 * 110 / (325 * 1.1 * 2400)] * 3)
    assert list(numbers["r"] * s) == pytest.approx(list(types["effective_depth_mm"]))
    cost = 325 * 0.2 * 1.1 * numbers["rho"] * s / 1e3
    assert list(cost) == pytest.approx(list(types["cost_per_m"]))
    assert (numbers["rho_simplified"] < numbers["rho"]).all()


@pytest.mark.parametrize(("lengths", "types"), [("fixed", 3), ("cut", 1)])
def test_equal_products_in_one_mould_are_one_type(tmp_path, lengths, types):
    keys = {"member": {"depth": 600}, "limits": {"min_steel_ratio": 0.01}}
    keys["catalogue"] = {"moulds": 1, "lengths": lengths}
    merged = studies.run(write_study(tmp_path, **keys)).summary
    priced = studies.run(write_study(tmp_path, factory={"per_type": 1}, **keys)).summary
    assert merged["types"] == priced["types"] == priced["factory_cost"] == types
    assert merged["catalogue_cost"] == pytest.approx(priced["catalogue_cost"])


def test_a_half_is_a_cantilever_and_other_large_coefficients_are_warned_of(tmp_path):
    member = "{width: 300, depth: [500, 700], support: %s}"
    named, half, third = (
        studies.run(write(tmp_path, member=member % a, demand="{span: 3, load: 20}"))
        for a in ("cantilever", "1/2", "1/3")
    )
    assert half.catalogue.equals(named.catalogue)
    assert (len(half.warnings), len(third.warnings)) == (0, 1)


def test_a_row_that_only_hogs_has_its_main_steel_on_top(tmp_path):
    (tmp_path / "rows.csv").write_text("id,span,sagging,hogging,shear\nA,6,0,250,160\nA,6,90,0,80")
    result = studies.run(write(tmp_path, demand="{file: rows.csv}"))
    types = result.catalogue.set_index("type").loc[result.members["type"]]
    assert list(types.steel_mm2 == types.top_steel_mm2) == [True, False]
    assert types.steel_mm2.iloc[0] > 250e6 / (435 * types.effective_depth_mm.iloc[0])
    repeated, slow = result.warnings
    assert "another member" in repeated
    assert "natural frequency" in slow  # of a cantilever of 6 m


def test_an_audit_that_serves_nothing_names_the_failing_check(tmp_path):
    weak = "{name: W, span: 6, depth: 400, bars: {bottom: 2Ø16, top: 2Ø10, links: Ø8 @ 150}}"
    study = write(tmp_path, demand="{span: 6, load: 30}", more=f"catalogue: {{existing: [{weak}]}}")
    named = r"M1 .* in W, the nearest, \w+.* is \d\.\d+ times its limit"
    with pytest.raises(studies.InfeasibleError, match=named):
        studies.run(study)


def test_unusual_factors_are_warned_of(tmp_path):
    inputs = read_study(write(tmp_path, more="factors: {load: 0.13, working: 9}"))
    assert [w.key for w in inputs.warnings] == ["factors.load", "factors.working"]


@pytest.mark.parametrize(("span", "live"), [("3.2 m", "17 kN/m"), ("21 ft", "0.9 kip/ft")])
def test_grade_spacing_has_twelve_steps_on_each_axis(span, live):
    import antonov

    study = {"code": "en1992", "member": {"width": 300, "depth": [400, 600]}}
    study |= {"concrete": {"name": "C30/37", "price": 120}, "steel": {"name": "B500B", "price": 1}}
    table = antonov.run(study | {"demand": {"span": span, "live": live}}).spacing
    assert (table["axis"].value_counts()[["span", "load"]] >= 12).all()
    modules = [0.3, 0.6, 1.2] if span.endswith("m") else [0.3048, 0.6096, 1.2192]
    assert set(modules) <= set(table["step"][table["axis"] == "span"])
