"""The workbench in Chromium, as its user works it."""

import base64
import json
import re
import shutil

import pandas as pd
import pytest
import yaml

from tests.browsing import HOSTILE, overflow
from tests.studies.scenes import LIMIT, ROOT, shared, write_study
from tests.studies.web.serving import workbench

_DROP = """([name, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), c => c.charCodeAt(0))], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
_NO_PLOTS = {"body": "window.Plotly = {react() {}}", "content_type": "text/javascript"}


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    with workbench(tmp_path_factory.mktemp("bench")) as one:
        yield one


@pytest.fixture
def folder(bench):
    """The one workbench's folder, emptied."""
    for path in bench.folder.iterdir():
        shutil.rmtree(path) if path.is_dir() else path.unlink()
    return bench.folder


@pytest.fixture
def page(browser, bench, folder):
    """The start page. The test fails on a script's error, a dialog, or a request to elsewhere."""
    page, faults = browser.new_page(viewport={"width": 1300, "height": 900}), []
    page.set_default_timeout(LIMIT * 1000 / 4)
    own = (f"http://127.0.0.1:{bench.port}/", "data:", "blob:")
    page.on("request", lambda asked: asked.url.startswith(own) or faults.append(asked.url))
    page.on("dialog", lambda box: faults.append(box.message) or box.dismiss())
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.goto(bench.address)
    yield page
    page.close()
    assert faults == []


@pytest.fixture
def plain(page, folder):
    """For a journey that looks at no plot. Plotly takes seconds to load, in any page."""

    def unscripted(route):
        number = re.search(r"&run=(\d+)", route.request.url)[1]
        html = next(folder.glob(f"runs/*/{number}/report.html")).read_text("utf-8")
        route.fulfill(body=re.sub(r"(?s)<script.*?</script>", "", html), content_type="text/html")

    page.route("**/plotly.js?*", lambda route: route.fulfill(**_NO_PLOTS))
    page.route("**/file?*report.html*", unscripted)


def settled(page):
    page.wait_for_selector("main[aria-busy=false]")


def drop(page, name, content, choice=None):
    page.evaluate(_DROP, [name, base64.b64encode(content).decode()])
    if choice:
        press(page, choice)
    settled(page)


def fill(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Tab")
    settled(page)
    return field


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def described(page, field):
    return page.inner_text(f"#{field.get_attribute('aria-describedby').split()[0]}")


def summary_of_run(page, folder):
    press(page, "Run")
    page.wait_for_selector("#report-1, #alert:visible, [aria-invalid]:focus")
    (file,) = folder.glob("runs/*/1/summary.json")
    return json.loads(file.read_text())


def test_three_grades_over_ranges_in_six_actions(page, folder, plain):
    page.get_by_label("Reinforced beams").check()
    page.get_by_label("Code").select_option("gb50010")
    press(page, "Start from ranges")
    fill(page, "Span", "4 to 6 step 2")
    fill(page, "Live", "10, 20")
    assert summary_of_run(page, folder)["rows"] == 4
    report = page.frame_locator("iframe").locator("body").inner_text()
    assert all(words in report for words in ("C30", "C40", "C50", "reak-even"))


def test_a_parking_deck_of_topped_double_tees(page, folder, plain):
    page.get_by_label("Double tees").check()
    page.get_by_label("Code").select_option("aci318")
    press(page, "Start from ranges")
    assert fill(page, "Span", "60").input_value() == "60 ft"
    fill(page, "Live", "40")
    for name in ("Remove concrete 3", "Remove concrete 1", "Add a point load"):
        press(page, name)
        settled(page)
    fill(page, "Point load at", "30")
    fill(page, "Point load live", "3")
    fill(page, "Profiles", "")
    press(page, "Add a profile of your own")
    page.get_by_label("Profile shape").select_option("double_tee")
    sizes = {"width": "10 ft", "depth": "34", "flange thickness": "2", "web width": "4.75"}
    for key, text in (sizes | {"web top width": "8", "name": "Our tee"}).items():
        fill(page, f"Profile {key}", text)
    fill(page, "Topping thickness", "2")
    fill(page, "Topping concrete name", "4000 psi")
    fill(page, "Topping concrete price", "150")
    fill(page, "Find or add any key", "prestress.class")
    page.get_by_label("prestress.class").select_option("T")
    fill(page, "Strand price", "1.2 EUR/lb")
    page.get_by_role("link", name="exchange").click()  # the refusal advises it
    page.wait_for_selector("[data-field=exchange]:focus")
    fill(page, "exchange", "{EUR: 1.1}")
    assert summary_of_run(page, folder)["types"] == 1
    page.locator("#advice").get_by_role("link", name="service.frequency").click()
    page.wait_for_selector("[data-field='service.frequency']:focus")
    assert "Our tee" in next(folder.glob("runs/*/1/catalogue.csv")).read_text()
    study = yaml.safe_load(next(folder.glob("runs/*/1/study.yaml")).read_text())
    assert study["demand"]["point_loads"] == [{"at": "30 ft", "live": "3 kip"}]
    assert (study["topping"]["thickness"], study["prestress"]["class"]) == ("2 in", "T")


def test_a_floor_from_ifc_to_its_casts(page, folder, plain):
    pytest.importorskip("ifcopenshell", reason="the extra `ifc` is not installed")
    content = shared("real", "hollow-core-floor.ifczip").read_bytes()
    page.get_by_label("Hollow-core").check()
    drop(page, "floor.ifczip", content)
    answers = {"Profiles": "HC265", "Annex": "UK", "Types": "1", "Bed length": "120"}
    answers |= {"Live": "2.5", "Dead": "1.5", "Concrete price": "135", "Strand price": "1.4"}
    for label, text in answers.items():
        fill(page, label, text)
    assert not page.get_by_label("Shape", exact=True).is_checked()  # a warning offers it
    fill(page, "Lot", "Storey")
    summary = summary_of_run(page, folder)
    assert (summary["rows"], summary["casts"]) == (48, 3)
    with page.expect_popup() as opened:
        page.get_by_role("link", name="the plan of casts").click()
    opened.value.wait_for_selector("svg")


def test_from_a_dropped_force_table_to_two_runs_side_by_side(page, folder, request):
    drop(page, "Frame A.xlsx", (ROOT / "studies/examples/frame.xlsx").read_bytes(), "Only 36 beams")
    assert page.get_by_label("M3 is taken for").input_value() == "moment"
    assert "kN-m" in page.inner_text("#rows")
    press(page, "Run")
    page.wait_for_selector("input[aria-invalid]:focus")
    fill(page, "Factor of Dead in ULS", "1.35")
    fill(page, "Factor of Live in ULS", "1.5")
    page.get_by_label("P", exact=True).check()
    page.wait_for_selector("#plot .point")
    assert "Members: 36." in page.inner_text("#notes")
    assert "left out: 'Element Forces - Columns'" in page.inner_text("#notes")

    fill(page, "Width", "300")
    fill(page, "Depth", "500 to 700 step 100")
    fill(page, "Concrete price", "130 EUR/m3")
    price = fill(page, "Steel price", "cheap")
    assert price.get_attribute("aria-invalid") == "true"
    assert "'cheap'" in described(page, price)
    assert fill(page, "Steel price", "1.3").get_attribute("aria-invalid") is None
    assert page.locator("#drawing svg circle").count() > 3

    press(page, "Run")
    press(page, "Cancel")
    page.wait_for_selector("#status:has-text('Cancelled')")
    assert not (folder / "runs").exists()
    press(page, "Run")
    page.wait_for_selector("#progress")
    page.reload()
    assert "5 types replace 36" in page.frame_locator("iframe").locator(".answer").inner_text()
    page.frame_locator("iframe").locator(".plot .point").first.wait_for(state="attached")

    request.getfixturevalue("plain")  # the plots have been seen
    settled(page)
    fill(page, "Types", "2")
    press(page, "Run")
    page.wait_for_selector("#comparison")
    files = (folder / "runs" / "Frame A" / run / "summary.json" for run in "12")
    first, second = (json.loads(file.read_text())["total_cost"] for file in files)
    rows = [" ".join(row.split()) for row in page.locator("#comparison tr").all_inner_texts()]
    assert "catalogue.types 5 2 changed" in rows
    total = next(row for row in rows if row.startswith("Total cost"))
    assert total.startswith(f"Total cost {first:,.0f} EUR {second:,.0f} EUR +")
    assert total.endswith(f"(+{100 * (second / first - 1):.1f} %)")

    page.get_by_label("Show run 1").check()
    page.wait_for_selector("#report-1")
    with page.expect_download() as download:
        page.get_by_role("link", name="catalogue.csv").click()
    assert download.value.suggested_filename == "catalogue.csv"
    assert len(pd.read_csv(download.value.path())) == 5


def test_from_a_dropped_force_table_to_a_whole_building(page, folder, plain):
    content = (ROOT / "studies/examples/frame.xlsx").read_bytes()
    page.evaluate(_DROP, ["frame.xlsx", base64.b64encode(content).decode()])
    first = page.locator("#offers button").first
    assert first.inner_text() == "The whole building: 36 beams, 45 columns"
    first.click()
    settled(page)
    fill(page, "Concrete price", "130")
    fill(page, "Steel price", "1.3")
    page.get_by_label("P", exact=True).check()
    for members, depth in ((36, "600, 700"), (45, "400")):
        fill(page, "Factor of Dead in ULS", "1.35")
        fill(page, "Factor of Live in ULS", "1.5")
        fill(page, "Width", "400")
        fill(page, "Depth", depth)
        fill(page, "Types", "2")
        assert f"Members: {members}." in page.inner_text("#notes")
        if members == 36:
            press(page, "Run")  # it goes to the part that has questions left
            page.wait_for_selector("#part-columns[aria-pressed=true]")

    fill(page, "Find or add any key", "parts.beams.lifting.points")  # as a refusal's link does
    page.wait_for_selector("body:has(#own:text('beams')) [data-field='lifting.points']:focus")
    page.get_by_label("Add a part").select_option("piles")
    page.wait_for_selector("#own:text('piles')")
    press(page, "Remove piles")
    page.wait_for_selector("#own:text('beams')")
    press(page, "Run")
    assert "columns" in page.frame_locator("iframe").locator("body").inner_text()
    summary = json.loads((folder / "runs/frame/1/summary.json").read_text())
    assert {k: own["rows"] for k, own in summary["parts"].items()} == {"beams": 36, "columns": 45}

    second = shutil.copytree(folder / "runs/frame/1", folder / "runs/frame/2") / "study.yaml"
    second.write_text(second.read_text().replace("types: 2", "types: 1", 1))
    page.reload()
    compared = " ".join(page.inner_text("#comparison").split())
    assert "parts.beams.catalogue.types 2 1 changed Types 4 4" in compared
    assert compared.count("columns-T2") == 2


def test_the_keyboard_alone_edits_a_study_and_its_comments_stay(page, folder, plain):
    study = write_study(folder)
    study.write_text(
        before := "# Checked by the works\n" + study.read_text().replace("RUB", "RUB # !")
    )
    page.reload()
    for key in (*["Tab"] * 5, "Enter"):
        page.keyboard.press(key)
    settled(page)
    page.get_by_label("Title").focus()
    page.keyboard.press("Control+A")
    for text in ("Level 2", "", "USD"):  # on past the code, without waiting for any answer
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    settled(page)
    assert page.evaluate("document.activeElement.labels[0].textContent") == "Objective"
    after = before.replace("Test beams", "Level 2").replace("RUB", "USD")
    assert page.input_value("#yaml") == after
    page.reload()
    settled(page)
    assert (page.input_value("#yaml"), study.read_text()) == (after, before)

    page.get_by_label("Width").fill("999")
    page.get_by_label("Width").press("Enter")
    settled(page)
    press(page, "Undo")
    settled(page)
    assert page.get_by_label("Width").input_value() == "200 mm"

    page.fill("#yaml", "member: [")
    page.wait_for_selector("#messages :text('is not valid YAML')")
    page.fill("#yaml", after := after.replace("200 mm", "[200, 250]"))
    settled(page)
    assert page.get_by_label("Width").input_value() == "200, 250"
    page.get_by_role("button", name="Save", exact=True).press("Enter")
    page.wait_for_selector("#status:text-is('Saved')")
    assert study.read_text() == after

    study.write_text(before)
    fill(page, "Title", "Mine")
    press(page, "Run")
    press(page, "Save mine as a copy")
    page.wait_for_selector("h1:text-is('study-2.yaml')")
    assert study.read_text() == before
    assert yaml.safe_load((folder / "study-2.yaml").read_text())["title"] == "Mine"


def test_users_text_stays_text_on_a_narrow_screen(page, folder):
    page.set_viewport_size({"width": 420, "height": 800})
    press(page, "beams A range of floor beams in SI units")
    settled(page)
    rows = pd.DataFrame({"id": [HOSTILE, "B"], "span": [4, 5], "load": 9, f"{HOSTILE} 2": HOSTILE})
    drop(page, "it's & more.csv", rows.to_csv(index=False).encode())
    page.wait_for_selector("#rows")
    fill(page, "Title", f"</textarea>{HOSTILE}")
    fill(page, "Currency", HOSTILE)
    press(page, "Save")
    page.wait_for_selector("#status:text-is('Saved')")
    page.reload()
    settled(page)
    assert page.get_by_label("Title").input_value() == f"</textarea>{HOSTILE}"
    assert f"{HOSTILE} 2" in page.inner_text("#rows")
    assert page.locator("img").count() == 0
    assert overflow(page) <= 0
    page.get_by_role("link", name="Start").click()
    assert HOSTILE in page.get_by_role("link", name="beams.yaml").inner_text()
