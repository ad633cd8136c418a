"""What a manager and a checker need of a report, and figures that could mislead them."""

import re
import shutil
import subprocess
from importlib.resources import files

import openpyxl
import pytest

import antonov
from reports.display import Shown
from reports.load_tables import printed
from tests.browsing import HOSTILE, overflow

LONG = "Block-A/" * 12
ROWS = (
    f"id,span (m),dead (kN/m),live (kN/m),quantity\n{LONG},3,4,10,9\nB,5.4,6,10,1\nC,5.4,9,10,2\n"
)


@pytest.fixture(scope="module")
def beams(tmp_path_factory):
    folder = tmp_path_factory.mktemp("beams")
    (folder / "beams.csv").write_text(ROWS, "utf-8")
    study = {
        "version": 2,
        "title": f'Depot "7" }} {HOSTILE}',
        "code": "en1992",
        "units": "us",
        "member": {"width": 300, "depth": [400, 450]},
        "concrete": [{"name": "C30/37", "price": 100}, {"name": "C35/45", "price": 100.2}],
        "steel": {"name": "B500B", "price": 1.2},
        "demand": {"file": str(folder / "beams.csv")},
        "catalogue": {"types": 1, "lengths": "cut"},
    }
    return antonov.run(study, folder / "out"), folder / "out"


def test_the_first_screen_gives_each_types_count_lengths_and_heaviest_piece(beams, visit):
    result, folder = beams
    (made,) = result.catalogue.itertuples()
    kilos = 0.3 * made.depth_mm / 1e3 * 5.4 * 25e3 / 9.80665
    assert (made.shortest_m, made.longest_m, made.heaviest_kg) == pytest.approx((3, 5.4, kilos))
    page = visit(folder / "report.html")
    (card,) = page.locator("header .cards li").all_inner_texts()
    assert "12 pieces, 9.843 ft to 17.72 ft" in card
    assert f"Heaviest {kilos / 0.45359237:,.0f} lb" in card
    assert (
        f"Of the 2 concretes offered, use {made.concrete} for all of the pieces." in result.answer
    )
    assert not re.search(r"\b[AB] =|this form", page.inner_text("header"))


def test_members_are_drawn_at_their_own_spans_and_a_single_load_is_not_graded(beams):
    result, _ = beams
    for name in ("penalty_map", "type_slider", "concrete_map"):
        drawn = {round(x * 0.3048, 3) for trace in result.figures[name].data for x in trace.x}
        assert drawn <= {3, 5.4}
    assert "span_spacing" in result.figures
    assert not {"load_spacing", "spacing_map"} & set(result.figures)
    assert not any("loads in steps" in line for line in result.answer)
    assert "near tie" in result.figures["concrete_map"].data[-1].name


def test_the_workbooks_summary_keeps_the_units_that_its_names_give(beams):
    result, folder = beams
    rows = {r[0]: r[1:] for r in openpyxl.load_workbook(folder / "results.xlsx").active.values}
    assert rows["mass_kg"][0] == pytest.approx(result.summary["mass_kg"])
    assert rows["mass_kg"][1].endswith(" lb")
    assert rows["worthwhile"][0] == "no factory cost is given"


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext")
def test_each_printed_sheet_can_be_signed(beams, visit, tmp_path):
    result, folder = beams
    page = visit(folder / "report.html", width=680)
    page.emulate_media(media="print")
    assert overflow(page) <= 0
    page.pdf(path=tmp_path / "all.pdf", prefer_css_page_size=True)
    text = subprocess.check_output(["pdftotext", tmp_path / "all.pdf", "-"], text=True)
    pages = text.split("\f")[:-1]
    for number, own in enumerate(pages, 1):
        assert f"Page {number} of {len(pages)}" in own
        assert result.summary["inputs_sha256"] in own
        assert 'Depot "7" }' in own
    (last,) = [k for k, own in enumerate(pages) if "Signature" in own]
    first = next(k for k, own in enumerate(pages) if "Clause" in own)
    assert "Calculation sheets" not in pages[first]
    assert all("T1: " in own for own in pages[first : last + 1])


def test_the_drawing_shows_the_topping_and_the_cover_of_the_sheet(tmp_path):
    antonov.run(files("studies.examples") / "double-tees.yaml", tmp_path)
    sheets = (tmp_path / "report.html").read_text("utf-8").split('<details class="sheet"')[1:]
    assert len(sheets) == 3
    for sheet in sheets:
        drawn = re.search(r"least cover ([\d.]+) in", sheet)[1]
        line = re.sub("<[^>]*>", "", sheet).partition("least clear cover of a strand")[0]
        assert float(drawn) == pytest.approx(float(re.findall(r"[\d.]+", line)[-1]), abs=1e-3)
        assert 'class="topping"' in sheet


def test_a_load_table_shows_the_load_that_a_type_was_designed_for(tmp_path):
    study = {
        "version": 2,
        "member": {"kind": "slab", "width": "160 cm"},
        "concrete": "M200",
        "steel": {"name": "St5", "strength": "2400 kgf/cm2"},
        "currency": "RUB",
        "demand": {"span": 6, "load": "1000 kgf/m2"},
    }
    table = antonov.run(study).tables["load_table"].set_index("span_m")
    load = Shown("load_kN_m", "Load", "kgf/m²", 1e3 / 9.80665 / 1.6)
    assert printed(load, table.loc[6.0, "load_kN_m"]).replace(",", "") == "1000"
    assert printed(Shown("load_kN_m", "Load"), 0.00233) == "–"
