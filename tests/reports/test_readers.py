"""What a manager and a checker need of a report, and figures that could mislead them."""

import re
import shutil
import subprocess
from importlib.resources import files

import openpyxl
import pytest

import antonov
from reports.concerns import Concern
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
    assert made.bottom_bars in card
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
    notes = {
        c.value: c.comment for c in openpyxl.load_workbook(folder / "results.xlsx")["catalogue"][1]
    }
    assert "mean length" in notes["Mass (lb)"].text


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
    assert "Not checked: fire" in pages[last]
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
    assert printed(Shown("load_kN_m", "Load"), 10.27, designed=10.25) == "10.25"
    assert printed(Shown("load_kN_m", "Load"), 10.24, designed=10.25) == "10.2"


def written(folder, rows, **keys):
    """The result and the report's text of a quick study of these rows."""
    (folder / "rows.csv").write_text(rows, "utf-8")
    study = {
        "version": 2,
        "member": {"width": 300, "depth": {"from": 200, "to": 900, "step": 50}},
        "concrete": {"name": "C25", "strength": 16.7, "price": 100},
        "steel": {"name": "B500", "strength": 435, "price": 1.2},
        "demand": {"file": str(folder / "rows.csv")},
    }
    result = antonov.run(study | keys, folder / "out")
    return result, (folder / "out" / "report.html").read_text("utf-8")


def test_a_type_made_for_a_grade_of_load_shows_that_load_in_its_table(tmp_path):
    grades = {"grades": {"span": {"values": [3]}, "load": {"values": [6.3, 10.25]}}}
    keys = {"member": {"width": 300}, "catalogue": grades}
    result, page = written(tmp_path, "span,load\n3,5\n3,9\n", **keys)
    assert result.tables["load_table"]["load_kN_m"].tolist() == [6.3, 10.25]
    assert ">10.25ᵃ<" in page
    cell = openpyxl.load_workbook(tmp_path / "out" / "results.xlsx")["load_table"]["D3"]
    assert (cell.value, cell.number_format) == (10.25, "#,##0.000")


def test_what_all_types_are_said_to_have_holds_for_every_member(tmp_path):
    rows = "span,dead,live\n3,15,1\n5,10,20\n8,10,20\n"
    materials = {
        "concrete": {"name": "C30/37", "price": 100},
        "steel": {"name": "B500B", "price": 1},
    }
    result, page = written(tmp_path, rows, code="en1992", catalogue={"types": 2}, **materials)
    assert result.catalogue["dead_kN_m"].tolist() == [10, 10]
    assert "All have width" in page
    assert "dead 10" not in re.search("All have[^<]*", page)[0]


def test_the_deepest_type_is_named_where_the_map_leaves_it_out(tmp_path):
    rows = "span,dead,live,sagging,shear\n3,2,2,,\n4,2,3,,\n6,,,400,200\n"
    keys = {"concrete": {"name": "C30/37", "price": 100}, "steel": {"name": "B500B", "price": 1}}
    keys["demand"] = {"file": str(tmp_path / "rows.csv"), "columns": {"sagging": "sagging"}}
    result, page = written(tmp_path, rows, code="en1992", **keys)
    depths = sorted(result.catalogue["depth_mm"])
    assert f"The deepest drawn here is {depths[0]:g} mm" in page
    assert f"turned or not drawn, is {depths[-1]:g} mm. Not drawn: 1 member with no load." in page


def test_many_types_are_shown_by_mould_with_every_piece_and_the_heaviest(tmp_path):
    rows = "span,load\n" + "".join(f"{3 + k / 5},{10 + k}\n" for k in range(25))
    result, page = written(tmp_path, rows)
    cards = re.search('<ul class="cards".*?</ul>', page, re.S)[0]
    assert cards.count("<li>") == result.catalogue["depth_mm"].nunique() < 18
    assert sum(map(int, re.findall(r"(\d+) pieces?,", cards))) == 25
    assert f"{result.catalogue['heaviest_kg'].max():,.0f} kg" in cards


def test_warnings_are_gathered_by_kind_with_the_gravest_first(tmp_path):
    rows = "id,span,dead,live,Torsion (kNm),Max depth allowed\n"
    rows += "A,4,0,0,0,1\nB,5,0,0,0,1\nC,0.5,300,300,0,1\n"
    keys = {"concrete": {"name": "C30/37", "price": 100}, "steel": {"name": "B500B", "price": 1}}
    result, page = written(tmp_path, rows, code="en1992", **keys)
    boxes = dict(re.findall('<div class="warning"><b>(.*?)</b>(.*?)</div>', page))
    order = [concern.value for concern in Concern]
    assert list(boxes) == sorted(boxes, key=order.index)
    assert "Deep beam" in boxes[Concern.SCOPE.value]
    assert "Max depth allowed" in boxes[Concern.UNUSED.value]
    assert boxes[Concern.READING.value].count("only its own weight") == 1
    assert "also on line 3" in boxes[Concern.READING.value]
    assert "Deep beam" in result.warnings[0]
    book = openpyxl.load_workbook(tmp_path / "out" / "results.xlsx")
    said = [row[0] for row in book.active.values if str(row[0]).startswith("Warning: ")]
    assert said == [f"Warning: {text}" for text in result.warnings]
