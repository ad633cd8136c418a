"""Load tables, set against audits and against bending by hand; and the printed catalogue."""

import numpy as np
import pandas as pd
import pytest

import antonov
from tests.studies import scenes
from tests.studies.scenes import BASE, write_study

STRENGTHS = {"en1992": 500, "aci318": 420, "gb50010": 400}
BARS = {"bottom": "3 Ø20", "top": "2 Ø12", "links": "Ø10 @ 150"}
TYPES = [
    {"name": "<b>A", "width": 300, "depth": 500, "bars": BARS},
    {"name": "B", "width": 300, "depth": 400, "bars": BARS | {"links": "Ø10 @ 160"}},
]


def beams(code="en1992", **more):
    return {
        "version": 2,
        "code": code,
        "member": {"width": 300, "depth": [400, 500]},
        "concrete": {"name": "c", "strength": 30, "price": 120},
        "steel": {"name": "s", "strength": STRENGTHS[code], "price": 1.2},
    } | more


def served(study, name, rows):
    """Which of these members an audit lets that one type serve."""
    existing = [entry for entry in study["catalogue"]["existing"] if entry["name"] == name]
    study = study | {
        "catalogue": {"existing": existing, "lengths": "cut"},
        "load_table": {"span": 5},
    }
    return (antonov.run(study, schedule=rows).members["type"] != "").to_numpy()


@pytest.mark.parametrize("code", STRENGTHS)
def test_99_per_cent_of_each_entry_passes_an_audit_and_103_fails(code):
    member = {"width": [300, 600], "depth": [500, 1400]}
    study = beams(code, catalogue={"existing": TYPES}, member=member)
    asked = {"span": [2.6, 4, 5.5, 7, 14], "dead": [0, "6 kN/m"]}
    table = antonov.run(study | {"load_table": asked}).tables["load_table"]
    assert list(table)[:5] == ["type", "span_m", "dead_kN_m", "load_kN_m", "governing_check"]
    assert table[table["span_m"] == 14]["load_kN_m"].isna().all()
    for name, rows in table.groupby("type"):
        carried = rows["load_kN_m"].notna().to_numpy()
        assert carried.sum() >= 4
        load = rows["load_kN_m"].fillna(0.01).to_numpy()
        members = {
            key: np.tile(rows[f"{key}_{unit}"], 2)
            for key, unit in (("span", "m"), ("dead", "kN_m"))
        }
        members["live"] = np.concatenate([0.99 * load + 0.001, 1.03 * load])
        assert served(study, name, pd.DataFrame(members)).tolist() == [
            *carried,
            *[False] * len(rows),
        ]


def test_bending_by_hand():
    result = antonov.run(
        beams(catalogue={"existing": TYPES[:1]}, load_table={"span": 6, "dead": 4})
    )
    (row,), (entry,) = (
        result.tables[name].to_dict("records") for name in ("catalogue", "load_table")
    )
    pull = 3 * np.pi * 100 * 500 / 1.15
    alone = pull * (row["effective_depth_mm"] - pull / (2 * 20 * 300)) / 1e6
    assert alone * (1 - 1e-9) <= row["moment_resistance_kNm"] < alone * 1.02  # the top bars help
    live = (row["moment_resistance_kNm"] * 8 / 36 - 1.35 * (4 + 3.75)) / 1.5
    assert (entry["load_kN_m"], entry["governing_check"][:7]) == (
        pytest.approx(live, rel=1e-3),
        "Bending",
    )
    assert result.answer[0] == "Load tables for 1 existing type, at 6 m."


@pytest.mark.parametrize(
    "study",
    [
        BASE | {"catalogue": {"types": 3}},
        beams(demand={"span": [4, 5.3, 6.5], "dead": 3, "live": [8, 20]}, catalogue={"types": 3}),
    ],
    ids=["antonov", "en1992"],
)
def test_every_member_lies_beneath_its_types_curve(study):
    study = study | {"load_table": {"span": study["demand"]["span"]}}
    result = antonov.run(study)
    both = result.members.merge(result.tables["load_table"], on=["type", "span_m"])
    assert len(both) == 6
    assert (both["load_kN_m_x"] <= both["load_kN_m_y"] * 1.001).all()
    assert set(result.tables["load_table"]["dead_kN_m"]) == {study["demand"].get("dead", 0)}
    dots = [t for t in result.figures["load_curves"].data if t.showlegend is False]
    assert sum(len(trace.x) for trace in dots) == 6


def test_existing_types_alone_from_the_command(tmp_path, visit):
    types = [*TYPES, TYPES[1] | {"name": "weak", "span": 6, "load": "90 kN/m"}]
    study = beams(catalogue={"existing": types}, load_table={"span": [4, 5, 6]})
    keys = dict.fromkeys(("depth_ratio", "steel_factor", "width"))
    path = write_study(tmp_path, **study | {"member": keys, "demand": None, "factors": None})
    done = scenes.called("run", path, cwd=tmp_path)
    assert (done.returncode, "even at the load on its sheet: weak." in done.stdout) == (1, True)
    written = {file.name for file in (tmp_path / "results").glob("*.csv")}
    assert written == {"catalogue.csv", "load_table.csv"}
    assert visit(tmp_path / "results/report.html").locator(".sheet").count() == 3
    page = visit(tmp_path / "results/catalogue.html")
    assert page.locator("h2").first.inner_text().startswith("<b>A: 300 mm × 500 mm")
    assert page.locator("section").first.locator("svg").count() == 2
    assert "382.4 kg per m" in page.locator("section").first.inner_text()
    assert page.pdf().count(b"/Type /Page\n") == 4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({}, "demand: is missing"),
        ({"catalogue": {"existing": TYPES}}, r"load_table\.span: is missing"),
        ({"catalogue": {"existing": TYPES}, "sensitivity": {}}, "sensitivity: needs a `demand`"),
    ],
)
def test_a_study_without_demand_is_refused(changes, message):
    with pytest.raises(antonov.InputError, match=message):
        antonov.run(beams(**changes))


def test_the_answer_says_what_comes_out_longer_and_names_the_cost():
    rows = pd.DataFrame({"span": [4.8, 5.5, 6], "live": 10, "quantity": [3, 1, 5]})
    answer = antonov.run(beams(catalogue={"types": 1, "lengths": "fixed"}), schedule=rows).answer
    assert answer[0].endswith("more direct cost.")
    assert (
        "4 of the 9 pieces come out longer than scheduled, by 1.025 m on average and 1.2 m"
        in answer[2]
    )
    answer = antonov.run(beams(catalogue={"types": 3, "lengths": "fixed"}), schedule=rows).answer
    assert answer[0].startswith("Each of the 3 members is its own type")
    assert not any("longer" in line or "Standardising" in line for line in answer)
