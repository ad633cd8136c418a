"""Every kind of report, in a real browser."""

import re
from dataclasses import replace

import pandas as pd
import pytest

import studies
from reports.page import render
from reports.study_page import study_page
from studies.examples import examples
from tests.browsing import HOSTILE, overflow
from tests.studies.scenes import antonov, write_schedule, write_study

CONCRETES = [
    {"name": "Weak", "strength": 10, "price": 325, "carbon": 250},
    {"name": "Strong", "strength": 20, "price": 370, "carbon": 330},
]
UNSET = {"depth_ratio": None, "steel_factor": None}
MODERN = {"code": "en1992", "factors": None, "concrete": [{"name": "C30/37", "price": 110}]}
MODERN |= {"steel": [{"name": "B500", "price": 1.2}], "catalogue": {"types": 2}}
KINDS = {
    "compared": {
        "concrete": CONCRETES,
        "catalogue": {"types": 3},
        "factory": {"per_type": 200},
        "scenarios": {"Two types": {"catalogue": {"types": 2}}, "Far": {"demand": {"span": 90}}},
        "sensitivity": {"samples": 3, "factors": 0},
    },
    "one member": {"demand": {"span": 6, "load": 10}},
    "grades": {"catalogue": {"grades": {"span": {"count": 2}, "load": {"step": 10}}}},
    "carbon": {
        "objective": "carbon",
        "concrete": CONCRETES,
        "steel": [{"strength": 240, "price": 1.1, "carbon": 1.5}],
        "catalogue": {"moulds": 2},
    },
    "audit": {
        "concrete": CONCRETES,
        "catalogue": {
            "existing": [
                {"span": 4.5, "load": 10, "width": 200, "depth": 400, "steel_area": 900}
                | {"concrete": "Weak"}
            ]
        },
    },
    "moments": MODERN
    | {"member": UNSET | {"width": 300, "depth": [400, 500]}}
    | {"rows": ("id,span,moment,shear", [("A", 6, 80, 60), ("B", 6, 80, 150), ("C", 6, 140, 90)])},
    "piles": MODERN
    | {"member": UNSET | {"kind": "pile", "width": None, "diameter": [400, 500]}}
    | {"demand": {"length": [9, 12], "N": [800, 2400], "Mx": 50}},
    "us": MODERN
    | {"code": "aci318", "currency": "USD", "rates": {"formwork": "2 /ft2"}}
    | {"member": UNSET | {"width": "12 in", "depth": ["16 in", "20 in"], "spacing": "8 ft"}}
    | {"concrete": [{"name": f"{n}000 psi", "price": f"1{n}0 /yd3"} for n in (4, 6)]}
    | {"steel": [{"name": "Grade 60", "price": "0.8 /lb"}]}
    | {"demand": {"span": ["12 ft", "16 ft"], "dead": "50 psf", "live": ["40 psf", "100 psf"]}},
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """``report(kind)`` runs that study once, and gives its result and its page's path."""
    made = {}

    def of(kind):
        if kind not in made:
            folder, study = tmp_path_factory.mktemp("report"), dict(KINDS[kind])
            if given := study.pop("rows", None):
                study["demand"] = write_schedule(folder, given[1], given[0])
            made[kind] = studies.run(write_study(folder, **study), folder), folder / "report.html"
        return made[kind]

    return of


def all_text(page):
    page.evaluate("document.querySelectorAll('.sheet').forEach(sheet => sheet.open = true)")
    return page.inner_text("body")


def on_a_phone(visit, result, path):
    """The page, once it is seen to be whole."""
    page = visit(path, width=390)
    drawn = page.eval_on_selector_all(".plot", "plots => plots.map(plot => plot.id)")
    assert drawn == list(result.figures)
    assert page.inner_text(".answer") == result.answer[0]
    captions = page.locator("figure:has(.plot) figcaption").all_inner_texts()
    assert all(re.search(r"\d|in all of the entries", caption) for caption in captions)
    assert page.locator("nav a").all_inner_texts() == page.locator("h2").all_inner_texts()
    text = all_text(page)
    assert not re.search(r"\b(nan|NaN|inf|None|undefined)\b|<NA>", text)
    assert result.summary["inputs_sha256"] in text
    return page


@pytest.mark.parametrize("kind", ["one member", "grades", "carbon", "audit"])
def test_a_report_draws_every_figure_offline_and_fits_a_phone(report, visit, kind):
    assert overflow(on_a_phone(visit, *report(kind))) <= 0


def test_the_slider_redraws_the_types_and_the_sentence(report, visit):
    result, path = report("compared")
    page, types = on_a_phone(visit, result, path), "new Set(type_slider.data[0].customdata).size"
    assert overflow(page) <= 0
    assert page.evaluate(types) == 3
    rail = page.locator("#type_slider .slider-rail-touch-rect")
    rail.scroll_into_view_if_needed()
    box = rail.bounding_box()
    page.mouse.click(box["x"] + 3, box["y"] + box["height"] / 2)
    page.wait_for_function(f"{types} == 1")
    penalty = f"With 1 type the penalty is {result.curve['penalty'][0] * 100:.1f} %"
    page.locator("figure:has(#type_slider)").get_by_text(penalty).wait_for()


def test_a_heading_sorts_its_table_by_value(report, visit):
    result, path = report("grades")
    table = visit(path).locator("section:has(h2:text-is('Members')) table")
    for rising in (True, False):
        table.get_by_role("button", name="Ideal cost").click()
        ids = table.locator("td:first-child").all_inner_texts()
        assert ids == result.members.sort_values("ideal_cost", ascending=rising)["id"].tolist()


def test_users_text_stays_text(tmp_path, visit):
    link = "<a href='https://example.invalid'>x</a>"
    rows = [
        (f"{HOSTILE}{k}", span, load) for k, (span, load) in enumerate([(3, 5), (4, 9), (6, 7)])
    ]
    study = KINDS["compared"] | {
        "title": HOSTILE,
        "price_source": HOSTILE,
        "concrete": [CONCRETES[0] | {"name": HOSTILE}, CONCRETES[1] | {"name": link}],
        "steel": [{"name": HOSTILE, "strength": 240, "price": 1.1}],
        "demand": write_schedule(tmp_path, rows, "id,span,load"),
        "catalogue": {"types": 2},
        "scenarios": {"<b>bold</b>": {"title": link}},
    }
    result = studies.run(write_study(tmp_path, **study), tmp_path)
    page = visit(tmp_path / "report.html")
    assert page.title() == page.inner_text("h1") == HOSTILE
    assert page.locator("img, main a[href], .plot svg a").count() == 0
    assert set(page.locator("#depth .legendtext").all_text_contents()) >= {HOSTILE, link}
    assert "<b>bold</b>" in page.locator("#scenarios .ytick").all_text_contents()
    page.evaluate("Plotly.Fx.hover(penalty_map, [{curveNumber: 0, pointNumber: 0}])")
    assert f"{HOSTILE}0" in page.locator("#penalty_map .hovertext").text_content()
    (tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{result._repr_html_()}", "utf-8")
    cell = visit(tmp_path / "cell.html")
    assert cell.inner_text("h3") == HOSTILE
    assert result.answer[0] in cell.inner_text("body")


def test_round_piles_have_a_length_and_a_diameter(report, visit):
    page = on_a_phone(visit, *report("piles"))
    headings = " ".join(page.locator("th button, .xtitle, .ytitle, dt, h3").all_text_contents())
    assert "Length (m)" in headings
    assert "Diameter (mm)" in headings
    assert not re.search("Span|Width|Depth", headings)


def test_members_given_by_moments_do_not_hide_each_other(report, visit):
    on_a_phone(visit, *report("moments"))
    points = report("moments")[0].figures["penalty_map"].data[0]
    assert len(set(zip(points.x, points.y, strict=True))) == 3


def test_a_study_in_us_units_shows_no_metric_unit(report, visit):
    text = all_text(on_a_phone(visit, *report("us")))
    assert "USD/yd³" in text
    assert not re.findall(r".{20}(?:\d |[(/])(?:mm|m|kN|MPa|kg)\b", text)


def test_printing_unfolds_the_sheets_and_fits_the_paper(report, visit):
    result, path = report("one member")
    page = visit(path)
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 680, "height": 900})  # A4 within its margins
    assert page.locator("details[open]").count() == len(result.catalogue) + 1  # and the study file
    assert not page.locator("nav").is_visible()
    assert overflow(page) <= 0


def test_the_page_of_a_large_schedule_stays_small(report, visit, tmp_path):
    result = report("grades")[0]
    many = pd.concat([result.members] * 17_000, ignore_index=True)
    many["span_m"] += many.index / len(many)
    outcome = replace(result._outcome, tables=result.tables | {"members": many})
    (tmp_path / "large.html").write_text(render(study_page(outcome)), "utf-8")
    assert (tmp_path / "large.html").stat().st_size < 7e6
    assert "The first 500 of 102,000 rows" in visit(tmp_path / "large.html").inner_text("main")


def test_the_page_of_a_section(tmp_path, visit):
    text = re.sub("(?m)^title:.*", f"title: '{HOSTILE}'", examples()["section"])
    (tmp_path / "s.yaml").write_text(text, "utf-8")
    done = antonov("section", "s.yaml", "--out", "out", cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    page = visit(next((tmp_path / "out").glob("*.html")), width=390)
    assert page.inner_text("h1") == HOSTILE
    assert page.locator(".plot").count() == 4
    assert overflow(page) <= 0
