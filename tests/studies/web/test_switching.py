"""Another code or product: the study suits it, and the way back loses nothing."""

import pytest
import yaml

from studies.examples import examples
from studies.web.pages import Pages
from studies.web.starting import from_ranges
from tests.studies.web.editing import Page, opened

CODE, PRODUCT = ["code"], ["member", "kind"]


def test_another_code_brings_its_grades_and_keeps_what_was_typed(tmp_path):
    page = Page(tmp_path, from_ranges("beam", "en1992")).do("set", ["concrete", 0, "price"], "99")
    page.do("set", ["national", "annex"], "UK").do("set", ["member", "exposure"], "XC3")
    before = page.checked.data
    for code, first in (("aci318", "4500 psi"), ("gb50010", "C40"), ("antonov", "M400")):
        checked = page.do("switch", ["code"], code).checked
        grade = checked.data["concrete"][0]
        assert (checked.problems, grade["name"], grade["price"]) == ([], first, "99")
    assert "member.exposure: XC3" in Pages(page.folder, "").parts(checked)["html"]["form"]
    assert page.do("switch", ["code"], "en1992").checked.data == before


def test_another_product_brings_its_sizes_and_keeps_what_was_typed(tmp_path):
    page = Page(tmp_path, examples()["en1992-beams"])
    before = page.checked.data
    assert page.do("switch", ["member", "kind"], "column").checked.problems == []
    page.do("switch", ["member", "kind"], "hollow-core")
    assert set(page.at_fields()[0]) == {"prestress.strand.price"}
    page.do("set", ["prestress", "strand", 0, "price"], "1.45")
    assert page.checked.inputs.problem.designer.choices.profiles[0] == "HC200"
    assert page.do("switch", ["member", "kind"], "beam").checked.data == before
    assert "# anchorage and waste" in page.text
    assert page.do("switch", ["member", "kind"], "hollow-core").checked.problems == []


@pytest.mark.parametrize(
    ("name", "key", "choice", "back", "part"),
    [
        ("beams", CODE, "gb50010", "antonov", ""),
        ("beams", PRODUCT, "column", "beam", ""),
        ("aci318-beams", PRODUCT, "pile", "beam", ""),
        ("purlins", PRODUCT, "column", "beam", ""),
        ("columns", CODE, "antonov", "en1992", ""),
        ("comparisons", CODE, "en1992", "antonov", ""),
        ("search", PRODUCT, "slab", "beam", ""),
        ("building", PRODUCT, "slab", "hollow-core", "floors"),
    ],
)
def test_an_example_is_sound_after_a_switch_and_whole_after_the_way_back(
    tmp_path, name, key, choice, back, part
):
    page = opened(tmp_path, name)
    checked = page.do("switch", key, choice, part=part).checked
    assert checked.parts.get(part, checked).problems == []
    page.do("switch", key, back, part=part)
    assert yaml.safe_load(page.text) == yaml.safe_load(examples()[name])


def test_a_scenario_gets_like_grades_or_waits_whole(tmp_path):
    page = opened(tmp_path, "comparisons").do("set", ["member", "depth"], "800")
    page.do("switch", CODE, "aci318")
    assert page.checked.data["scenarios"]["Dear steel"] == {
        "steel": [{"name": "Grade 80", "price": "2.2"}]
    }
    checked = page.do("switch", PRODUCT, "column").checked
    assert checked.problems == []
    assert [*checked.inputs.scenarios] == ["Dear steel", "One concrete", "Cut to length"]
    page.do("set", ["scenarios", "Two", "catalogue", "types"], "2").do("switch", PRODUCT, "beam")
    assert {"Customary grid", "Two"} < {*page.checked.inputs.scenarios}


def test_a_buildings_scenario_waits_while_its_part_is_another_product(tmp_path):
    data = yaml.safe_load(from_ranges("", "en1992"))
    data["scenarios"] = {"Built in": {"parts": {"beams": {"member": {"support": "end_span"}}}}}
    page = Page(tmp_path, yaml.safe_dump(data)).do("switch", PRODUCT, "pile", part="beams")
    assert ("scenarios" in page.checked.data, page.shown()["problems"]) == (False, 0)
    assert yaml.safe_load(page.do("switch", PRODUCT, "beam", part="beams").text) == data


def test_a_search_and_a_swing_that_no_longer_apply_are_set_aside(tmp_path):
    page = Page(tmp_path, from_ranges("hollow-core", "en1992"))
    page.text += (
        "sensitivity: {strand: 20 %, steel: 5 %}\nsearch: {space: {jacking: 0.7, types: 2}}\n"
    )
    data = page.do("switch", PRODUCT, "slab").checked.data
    assert (data["sensitivity"], data["search"]) == ({"steel": "5 %"}, {"space": {"types": "2"}})


def test_a_strength_or_factor_does_not_pass_to_a_code_in_which_it_means_another(tmp_path):
    page = Page(tmp_path, from_ranges("beam", "gb50010")).do(
        "set", ["concrete", 0, "strength"], "25"
    )
    page.do("set", ["factors", "load"], "1.3")
    assert "factors" not in page.do("switch", CODE, "en1992").checked.data
    assert page.checked.data["concrete"][0] == {
        "name": "C20/25",
        "price": "450",
    }


def test_under_the_1957_formula_the_dead_load_joins_the_others(tmp_path):
    page = opened(tmp_path, "en1992-beams").do("switch", CODE, "antonov")
    loads = page.checked.inputs.problem.schedule.rows.load
    assert (loads.min(), loads.max()) == (8e3 + 4e3, 8e3 + 26e3)
    assert 'value="hollow-core" disabled' in page.shown()["html"]["form"]
