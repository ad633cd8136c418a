"""Cover, ends, legs and spacing of reinforced members, against values worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

import antonov
from optim.model import PASSES, Demand, governing
from tests.studies.reinforced import GRADES, KINDS
from tests.studies.test_duty import COLUMN, study
from tests.studies.test_reinforced_properties import designed, problem_of

MOMENTS = "span,sagging,hogging,shear"


def schedule(folder, header, *rows):
    (folder / "rows.csv").write_text("\n".join([header, *(",".join(map(str, r)) for r in rows)]))
    return {"file": str(folder / "rows.csv")}


def served(study, folder):
    problem, designs = designed(study, folder)
    assert designs.feasible.all()
    return problem.designer.served_fields(designs, problem.schedule.members)


@pytest.mark.parametrize(
    ("member", "demand", "covers"),
    [
        ({"kind": "slab", "width": 1200}, {"span": 4, "live": 4}, [20, 15]),
        ({"exposure": "2a"}, {"span": 5, "live": 9}, [30, 25]),
        ({"kind": "column", "exposure": "2b"}, COLUMN, [40, 35]),
    ],
)
def test_each_concrete_has_its_own_cover(member, demand, covers, tmp_path):
    """GB 50010 Table 8.2.1, with 5 mm more in C25. The other concrete is priced out."""
    for prices, cover in zip(((100, 9000), (9000, 100)), covers, strict=True):
        concrete = [{"name": n, "price": p} for n, p in zip(("C25", "C30"), prices, strict=True)]
        both = study("gb50010", member, concrete=concrete, demand=demand)
        assert served(both, tmp_path)["clear_cover_mm"] == pytest.approx([cover])


def test_each_web_has_its_own_cover_in_fire(tmp_path):
    """R90: 45 mm to the axis and 10 more at a corner in 200 mm; 35 in 400. Less Ø8 and Ø10/2."""
    d = problem_of(study(member={"width": [200, 400], "fire": "R90"}), tmp_path).designer
    demand = Demand.of(4.0, load=5e3)
    for width, cover in ((0.2, 42), (0.4, 25)):
        design = d.given(replace(d.choices, outlines=((width, 0.4),))).design(demand)
        assert d.served_fields(design, demand)["clear_cover_mm"] == pytest.approx([cover])


@pytest.mark.parametrize(("bars", "inches"), [(["#8", "#18"], 1.875), (["#14"], 2)])
def test_only_a_bar_above_11_needs_2_inches_in_the_weather(bars, inches, tmp_path):
    detailing = {"bars": bars, "links": "#3"}
    problem, designs = designed(study("aci318", {"exposure": "W1"}, detailing=detailing), tmp_path)
    assert problem.designer._cage(designs).faces[0].cover == pytest.approx(inches * 0.0254)


@pytest.mark.parametrize(
    ("member", "seated"),
    [
        ({}, [True, True, False]),
        ({"support": "fixed"}, [True, True, False]),
        ({"support": "end_span"}, [True, True, True]),
        ({"bearing": 350}, [True, True, True]),
    ],
)
def test_ends_follow_their_moments(member, seated, tmp_path):
    rows = schedule(tmp_path, MOMENTS, (6, 120, 0, 90), (6, 120, 29, 90), (6, 120, 31, 90))
    beams = study(member=member, demand=rows)
    assert np.isfinite(served(beams, tmp_path)["bearing_mm"]).tolist() == seated
    unchecked = problem_of(beams, tmp_path).designer.unchecked
    assert any("rows that hog" in item for item in unchecked) == (not all(seated))


def test_a_case_that_hogs_does_not_hide_a_simple_end_of_the_same_type(tmp_path):
    rows = schedule(tmp_path, MOMENTS, (3, 60, 0, 400), (3, 60, 40, 400))
    problem = problem_of(study(member={"depth": 700}, demand=rows), tmp_path)
    both = problem.schedule.members.grouped(np.zeros(2, dtype=int))
    design = problem.designer.design(both)
    assert design.steel_area[0] >= 400e3 * 2.5 / 2 / (500e6 / 1.15)
    assert (governing(problem.designer.checks(design, both))[0] <= PASSES).all()


def test_a_bearing_that_no_support_offers_is_warned_of_and_a_stated_one_mends_it(tmp_path):
    rows = schedule(tmp_path, MOMENTS, (7, 260, 0, 330), (4, 30, 0, 30))
    result = antonov.run(study(member={"depth": 700}, demand=rows))
    assert list(result.summary["long_bearings"].values()) == [result.catalogue.bearing_mm.max()]
    assert any("more than a support" in line for line in result.answer)
    assert any("more than a support" in line for line in result.warnings)
    assert not antonov.run(study(member={"depth": 700, "bearing": 350}, demand=rows)).warnings


@pytest.mark.parametrize("code", GRADES)
@pytest.mark.parametrize("width", [300, 700])
def test_links_have_the_fewest_legs_and_each_holds_a_bar(code, width, tmp_path):
    d = problem_of(study(code, {"width": width, "depth": [450, 700]}), tmp_path).designer
    rng = np.random.default_rng(3)
    moment, hogs, shear = rng.uniform((2e5, 0, 2e5), (1.4e6, 1.2, 1.5e6), (60, 3)).T * width / 1e3
    demand = Demand.of(6.0, sagging=moment, hogging=moment * hogs * 1e3 / width, shear=shear)
    designs = d.design(demand)
    kept = np.flatnonzero(designs.feasible)
    assert kept.size > 40
    designs, demand = designs.take(kept), demand.take(kept)
    for index, legs in enumerate(designs.detail["legs"]):
        drawn = d.drawing(designs, index)
        for leg in drawn.links[1:]:
            x, y, size = drawn.bars.T
            beside = np.abs(x - leg[0, 0]) < size / 2 + drawn.link_diameter / 2
            assert (beside & (y < 0.1)).any()
            assert (beside & (y > designs.depth[index] - 0.1)).any()
        assert len(drawn.links) == legs - 1
    # With two legs, even in the heaviest link at the closest spacing, a check fails.
    more = np.flatnonzero(designs.detail["legs"] > 2)
    designs, demand = designs.take(more), demand.take(more)
    designs.detail["legs"][:] = 2
    designs.detail["link_area"][:] = d.spec.practice.links[-1].area
    designs.detail["spacing"][:] = d.spec.closest_links
    assert (governing(d.checks(designs, demand))[0] > 1).all()


def test_ribs_that_were_given_links_pass_their_audit(tmp_path):
    member = KINDS["ribbed"] | {"depth": [200, 400], "web_width": 125}
    ribs = study("gb50010", member, demand=schedule(tmp_path, MOMENTS, (6, 70, 45, 55)))
    row = antonov.run(ribs).catalogue.iloc[0]
    bars = {"bottom": row.bottom_bars, "top": row.top_bars, "links": row.links}
    audit = antonov.run(ribs | {"catalogue": {"existing": [{"depth": 400, "bars": bars}]}})
    assert not audit.summary["unserved"]


@pytest.mark.parametrize("kind", ["solid", "ribbed", "voided"])
def test_slabs_cannot_lie_closer_than_their_width(kind, tmp_path):
    demand = {"span": 4, "live": "3 kN/m2"}
    for change in ({"spacing": "0.6 m"}, {"spacing": "1.2 m", "width": [1200, 2400]}):
        with pytest.raises(antonov.InputError, match=r"member\.spacing: is less than"):
            problem_of(study(member=KINDS[kind] | change, demand=demand), tmp_path)
    problem_of(study(member=KINDS[kind] | {"spacing": "1.2 m"}, demand=demand), tmp_path)
    rows = schedule(tmp_path, "span,live (kN/m2),spacing (m)", (4, 3, 1.2))
    with pytest.raises(antonov.InputError, match="less than the member's width"):
        problem_of(study(member=KINDS[kind] | {"width": [1200, 2400]}, demand=rows), tmp_path)


def test_a_refusal_names_what_stops_a_deeper_beam():
    beam = study(member={"width": 200, "depth": 500}, demand={"span": 6, "live": 60})
    with pytest.raises(antonov.InfeasibleError, match="deep fails Lateral stability") as refusal:
        antonov.run(beam)
    assert "allow a `member.depth`" not in str(refusal.value)


@pytest.mark.parametrize("cap", ["", 150, 2000])
@pytest.mark.parametrize("limits", [{}, {"span_to_depth": 11}])
def test_the_advice_under_the_1957_formula_works_when_followed(cap, limits, tmp_path):
    def beam(depths, cap):
        rows = schedule(tmp_path, "span,load,max_depth", (6, 30, cap))
        return study("antonov", {"depth": depths}, limits=limits, demand=rows)

    problem = problem_of(beam([200, 250], cap), tmp_path)
    remedy = problem.designer.obstacles(problem.schedule.members)[0].rpartition("; ")[2]
    followed = beam([200, 250, int(remedy.split()[-2])], "" if "max_depth" in remedy else cap)
    assert designed(followed, tmp_path)[1].feasible.all()
