"""A building in the form, and the factory's keys."""

import json
import re

import yaml

from studies.examples import examples
from studies.web import preview
from studies.web.pages import Pages
from studies.web.starting import from_ranges
from tests.studies.web.editing import Page, controls, opened


def shown(page, part=""):
    """The number of problems, the labels of the fields at fault, and all the HTML."""
    answer = Pages(page.folder, "token").parts(page.checked, part)
    html = "".join(answer["html"].values())
    labels = dict(re.findall(r'<label[^>]* for="([^"]+)">([^<]*)', html))
    faulty = re.findall(r'<(?:input|select) id="([^"]+)"[^>]* aria-invalid', html)
    return answer["problems"], [labels[one] for one in faulty], html


def test_an_edit_changes_only_its_part_and_an_error_stands_at_its_field(tmp_path):
    page = opened(tmp_path, "building")
    page.do("set", ["catalogue", "types"], "many", part="columns")
    assert page.text == examples()["building"].replace("{types: 3}", "{types: many}")
    page.do("set", ["steel", 0, "price"], "dear")
    assert shown(page, "columns")[:2] == (2, ["Types", "Steel price"])
    count, faulty, html = shown(page, "beams")
    assert (count, faulty, "columns (1 to mend)" in html) == (2, ["Steel price"], True)


def test_the_limit_on_concretes_is_shared_and_checked(tmp_path):
    page = opened(tmp_path, "building").do("set", ["catalogue", "concretes"], "0")
    assert shown(page)[:2] == (1, ["Most concretes"])
    count, _, html = shown(page.do("set", ["catalogue", "concretes"], "1"), "beams")
    assert (count, "Other parts take the members that this one leaves out" in html) == (0, True)


def test_a_part_overrides_or_drops_a_shared_key_for_itself_alone(tmp_path):
    page = opened(tmp_path, "building").do("set", ["member", "exposure"], "XC3")
    page.do("set", ["member", "exposure"], "", part="floors")
    page.do("set", ["member", "exposure"], "XC2", part="beams")
    found = {k: own.data["member"].get("exposure") for k, own in page.checked.parts.items()}
    assert found == {"floors": None, "beams": "XC2", "columns": "XC3"}


def test_a_part_is_added_answered_and_removed(tmp_path):
    page = opened(tmp_path, "building").do("part", ["parts"], "beam")
    assert shown(page, "beams 2")[:2] == (3, ["Span", "Live", "Dead"])
    for key in ("span", "live", "dead"):
        page.do("set", ["demand", key], "5", part="beams 2")
    assert shown(page, "beams 2")[0] == 0
    assert page.do("set", ["parts", "beams 2"]).text == examples()["building"]


def test_a_part_is_renamed_in_place_and_its_own_concrete_follows_the_code(tmp_path):
    page = opened(tmp_path, "building").do("rename", ["parts", "beams"], "girders")
    assert page.text == examples()["building"].replace("  beams:", "  girders:")
    page.do("own", ["parts", "girders", "concrete"])
    page.do("set", ["concrete", 0], "", part="girders").do("switch", ["code"], "aci318")
    grades = {k: [c["name"] for c in one.data["concrete"]] for k, one in page.checked.parts.items()}
    assert (grades["girders"], grades["columns"][0]) == (["6000 psi", "7000 psi"], "4500 psi")
    assert shown(page)[0] == 0


def press(page, part, name):
    (button,) = (one for one in controls(shown(page, part)[2]) if one.get("id") == name)
    return page.do(button["data-action"], json.loads(button["data-key"]))


def test_a_part_gets_its_own_steel_and_rates_and_gives_them_back(tmp_path):
    page = Page(tmp_path, from_ranges("", "en1992")).do("set", ["rates", "formwork"], "9")
    before = page.text
    for key in ("steel", "rates"):
        press(page, "beams", f"own-{key}")
    page.follow("steel.price", "2", part="beams").follow("rates.transport", "20", part="beams")
    assert page.hidden() == []
    paid = {name: own.inputs.problem.designer.choices for name, own in page.checked.parts.items()}
    assert [
        (one.steels[0].price, one.rates.formwork, one.rates.transport) for one in paid.values()
    ] == [
        (1.2, 9, 0),
        (2, 9, 0.02),
        (1.2, 9, 0),
    ]
    assert "Use the shared rates" in shown(page, "beams")[2]
    for key in ("steel", "rates"):
        press(page, "beams", f"own-{key}")
    assert page.text == before


def test_a_part_gets_its_own_rates_where_none_are_shared(tmp_path):
    page = press(Page(tmp_path, from_ranges("", "en1992")), "columns", "own-rates")
    assert shown(page, "columns")[:2] == (1, ["Formwork"])
    page.follow("rates.formwork", "12", part="columns")
    assert yaml.safe_load(page.text)["parts"]["columns"]["rates"] == {"formwork": 12}


def test_members_that_are_in_two_parts_are_a_problem(tmp_path):
    page = opened(tmp_path, "building")
    data = yaml.safe_load(page.text)
    data["parts"]["girders"] = yaml.safe_load(page.text)["parts"]["beams"]
    page.text = yaml.safe_dump(data, sort_keys=False)
    count, _, html = shown(page, "girders")
    assert (count, "beams and girders both take" in html) == (1, True)


def test_beds_and_lots_are_offered_with_strands_and_moulds_with_bars(tmp_path):
    page = opened(tmp_path, "beds").do("column", ["Storey"], "not used")
    assert set(page.checked.inputs.problem.schedule.lots) == {"1"}
    storey = next(one for one in preview.columns(page.checked) if one.heading == "Storey")
    assert "lot" in storey.use.choices
    assert len(set(page.do("column", ["Storey"], "lot").checked.inputs.problem.schedule.lots)) == 4
    assert shown(page.do("set", ["factory", "beds", "length"], ""))[1] == ["Bed length"]

    page = opened(tmp_path, "building")
    assert "Bed length" not in shown(page, "beams")[2]
    page.do("set", ["factory", "moulds", "life"], "500", part="beams")
    assert shown(page, "beams")[1] == ["Mould price"]
    assert yaml.safe_load(page.text)["parts"]["beams"]["factory"] == {"moulds": {"life": 500}}
    page.do("set", ["factory", "moulds", "life"], "", part="beams")
    page.do("switch", ["member", "kind"], "pretensioned-beam", part="beams")
    page.do("set", ["factory", "beds", "length"], "100", part="beams")
    assert shown(page, "beams")[1] == ["Strand price"]


def test_a_run_links_to_its_plan_of_casts_if_it_has_one(tmp_path):
    pages = Pages(opened(tmp_path, "beds").folder, "token")
    (run := tmp_path / "runs" / "beds" / "1").mkdir(parents=True)
    for name in ("summary.json", "study.yaml"):
        (run / name).write_text("{}")
    assert "casts.html" not in pages.results("beds.yaml", "", "")
    (run / "casts.html").touch()
    assert "name=casts.html&amp;show=1" in pages.results("beds.yaml", "", "")
