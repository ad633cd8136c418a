"""The form and the lists, without a browser."""

import json
import re

import pytest

from studies.examples import examples, write_example
from studies.examples.from_file import studies_for
from studies.examples.starters import PRODUCTS, codes_for
from studies.schema.json_schema import json_schema
from studies.web import form, preview
from studies.web.keys import value_at
from studies.web.pages import Pages
from studies.web.starting import from_ranges
from tests.studies.web.editing import Page


@pytest.mark.parametrize("name", [name for name in examples() if name != "section"])
def test_an_example_opens_with_a_drawing_and_every_key_in_a_labelled_field(name, tmp_path):
    write_example(name, tmp_path)
    page = Page(tmp_path, examples()[name])
    parts = Pages(page.folder, "token").parts(page.checked)
    html = "".join(parts["html"].values())
    assert parts["problems"] == 0
    assert "<svg" in parts["html"]["drawing"]
    assert parts["plot"]["data"][0]["x"]
    assert page.hidden(parts) == []
    controls = re.findall(r'<(?:input|select) id="([^"]+)"', html)
    assert sorted(set(controls)) == sorted(re.findall(r'<label[^>]* for="([^"]+)"', html))


def test_help_is_the_schemas_own(tmp_path):
    checked, schema = Page(tmp_path, examples()["hollow-core"]).checked, json.dumps(json_schema())
    fields = [f for group in form.member_groups(checked) for row in group.rows for f in row]
    for field in (f for f in fields + form.demand_fields(checked) if f.action == "set"):
        assert f'"description": {json.dumps(field.help)}' in schema, field.name
    unlisted = form.field_for(checked, ("lifting", "points"))
    assert (unlisted.label, unlisted.help[:22]) == ("Points", "The two lifting points")


def test_errors_stand_at_their_fields_even_while_a_question_is_open(tmp_path):
    page = Page(tmp_path, examples()["en1992-beams"]).do("add", ["steel"])
    page.do("set", ["concrete", 1, "price"], "dear").do("set", ["member", "depth"], "9 to 3 step 1")
    page.do("set", ["service", "sustained"], "much")
    found, left = page.at_fields()
    assert set(found) == {"concrete[2].price", "member.depth", "steel[2].name", "steel[2].price"}
    assert found["steel[2].price"] == ["Needs an answer."]
    assert [problem.key for problem in left] == ["service.sustained"]


def test_lists_correct_columns_and_units(tmp_path):
    page = Page.of_schedule(tmp_path, "Ref no,Opening,Qd,G\nB1,450,12,3\nB2,600,9,3\n")
    assert [column.heading for column in preview.columns(page.checked)][1:] == [
        "Opening",
        "Qd",
        "G",
    ]
    for heading, use in (("Ref no", "id"), ("Opening", "span"), ("Qd", "load"), ("G", "dead")):
        page.do("column", [heading], use)
    assert preview.columns(page.checked)[1].unit_field.key == ("demand", "units", "span")
    schedule = page.do("set", ["demand", "units", "span"], "cm").checked.inputs.problem.schedule
    assert (schedule.ids, [*schedule.rows.span]) == (["B1", "B2"], [4.5, 6])
    assert ([*schedule.rows.load], [*schedule.rows.dead]) == ([12e3, 9e3], [3e3, 3e3])
    rows = page.do("column", ["G"], "side_load").checked.inputs.problem.schedule.rows
    assert ([*rows.dead], [*rows.side_load]) == ([0, 0], [3e3, 3e3])
    assert "units" not in page.do("column", ["Qd"], "span").checked.document.data["demand"]


def test_the_sign_of_compression_is_asked_for(tmp_path):
    page = Page.of_schedule(tmp_path, "id,length,N\nC1,3,-900\nC2,3,-700\n")
    assert "demand.compression" in page.at_fields()[0]
    assert page.checked.reading.schedule is None
    page.do("set", ["demand", "compression"], "negative")
    assert [*page.checked.inputs.problem.schedule.rows.axial] == [900e3, 700e3]


def test_a_case_that_is_unticked_leaves_the_rows_and_the_combinations(tmp_path):
    write_example("frame", tmp_path)
    page = Page(tmp_path, examples()["frame"])
    both = page.checked.reading.schedule.rows.sagging
    checked = page.do("cases", ["Output Case", 2, "Live"], "Dead").checked
    assert checked.inputs.study.demand.combinations == {"ULS": {"Dead": 1.35}}
    assert [(case.name, case.kept) for case in preview.cases(checked)] == [
        ("Dead", True),
        ("Live", False),
    ]
    assert (checked.reading.schedule.rows.sagging < both).all()
    again = page.do("cases", ["Output Case", 2, "Live"], "Dead", "Live").checked
    assert [problem.key for problem in again.problems] == ["demand.combinations.ULS.Live"]


@pytest.mark.parametrize("row", ["B2,6,TBC", "B2,6,", "B2,6000,9"])
def test_a_bad_cell_is_shown_and_turns_no_beam_into_a_column(tmp_path, row):
    checked = Page.of_schedule(tmp_path, f"id,span,load\nB1,4,12\n{row}\n").checked
    assert len(studies_for(tmp_path / "rows.csv")) == 1
    assert checked.document.data["member"]["kind"] == "beam"
    assert [problem.line for problem in checked.problems] == [3]


def test_a_file_in_feet_starts_in_us_units_even_without_loads(tmp_path):
    page = Page.of_schedule(tmp_path, "id,span (ft)\nA,20\n").do("set", ["demand", "live"], "1")
    data = page.do("set", ["member", "depth"], "20 in to 30 step 2").checked.data
    assert (data["code"], data["units"], data["demand"]["live"]) == ("aci318", "us", "1 kip/ft")
    assert (data["concrete"][0]["price"], data["member"]["depth"]["to"]) == ("120 /yd3", "30 in")
    page.do("set", ["units"], "").do("set", ["concrete", 0, "price"], "120")
    assert "This is read as per m³" in Pages(page.folder, "").parts(page.checked)["html"]["form"]


@pytest.mark.parametrize(
    ("product", "units"),
    [
        ("beam", {"catalogue.grades.load.step": "kip/ft", "demand.side_load": "kip/ft"}),
        ("double-tee", {"catalogue.grades.load.step": "psf", "member.bearing": "in"}),
        ("column", {"demand.Mx2": "kip*ft", "factors.working": ""}),
    ],
)
def test_a_us_study_takes_no_bare_number_for_a_metric_one(tmp_path, product, units):
    page = Page(tmp_path, from_ranges(product, "aci318"))
    assert not re.search(r"\((mm|m|kN/m)\b", "".join(page.shown()["html"].values()))
    for name, unit in units.items():
        key = tuple(name.split("."))
        data = page.folder.document("s.yaml", page.do("set", key, "1").text).data
        assert value_at(data, key) == f"1 {unit}".strip()


@pytest.mark.parametrize("product", PRODUCTS)
def test_every_starter_is_sound_under_each_of_its_codes(tmp_path, product):
    for code in codes_for(product):
        checked = Page(tmp_path, from_ranges(product, code)).checked
        assert (checked.problems, len(checked.inputs.study.concrete)) == ([], 3), code


@pytest.mark.parametrize("text", ["-5 % to 30 %", "{from: -5 %, to: 30 %}"])
def test_a_swing_takes_a_range(tmp_path, text):
    page = Page(tmp_path, from_ranges("beam", "antonov")).follow("sensitivity.steel", text)
    assert page.checked.inputs.study.sensitivity.steel == pytest.approx((-0.05, 0.3))


def test_a_form_of_catalogue_replaces_the_others(tmp_path):
    page = Page(tmp_path, examples()["en1992-beams"])
    for key, name in ((["moulds"], "moulds"), (["grades", "span", "step"], "grades")):
        assert page.do("set", ["catalogue", *key], "2").checked.inputs.problem.form.name == name


@pytest.mark.parametrize(
    "text",
    [
        "member: [",
        "parts: 5",
        "parts: {a: {}, b: {parts: 1, member: 2}}\ncatalogue: x",
        "member: 5\ndemand: [1]\nconcrete: {name: [a]}\nsteel: [[1]]\ncatalogue: x\ncode: [a]",
        "demand: {file: [a], units: 3, columns: 4, where: [], combinations: {a: 1}, ignore: {}}",
        "member: {width: {from: [1], to: {}}, kind: {}}\nprestress:\ntitle: {a: b}",
    ],
)
def test_any_text_gives_a_page_with_its_problems(text, tmp_path):
    page = Page(tmp_path, text)
    assert Pages(page.folder, "token").parts(page.checked)["problems"]
