"""Studies with casting beds. Every plan is counted again from its files, with no solver's code."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import yaml

import antonov
from optim.catalogue.production.beds import BedProducer
from studies.examples import write_example
from studies.inputs.scenarios import read_study
from studies.solving.selection import select_catalogue, task_of
from tests.optim.catalogue.test_lots import brute_force
from tests.studies.scenes import called, shared

BED = {"length": 40, "per_cast": 400, "changeover": 150, "end_waste": 1.5, "kerf": 10, "tails": 3}
STUDY = {
    "version": 2,
    "code": "en1992",
    "member": {"kind": "slab", "profiles": ["HC200", "HC265"]},
    "concrete": {"name": "C50/60", "price": 135},
    "prestress": {"strand": {"name": "Y1860S7-12.5", "price": 1.35}},
    "rates": {"transport": "18 /t"},
    "demand": {"file": "planks.csv"},
    "catalogue": {"types": 3},
    "factory": {"beds": BED},
}
PRICES = {"Y1860S7-12.5": 1.35, "Y1860S7-9.3": 1.45}


def written(folder, seed=0, count=14, most=6, edit=lambda table: table, **changes):
    random = np.random.default_rng(seed)
    table = pd.DataFrame({"id": [f"P{k}" for k in range(count)]})
    table["Lot"] = random.choice(["north", "=1+1"], count)
    table["span (m)"] = random.uniform(3.5, 9, count).round(2 + 5 * (seed % 2))
    table["live (kN/m2)"] = random.uniform(2, 8, count)
    table["quantity"] = random.integers(1, most + 1, count)
    edit(table).to_csv(folder / "planks.csv", index=False)
    (folder / "study.yaml").write_text(yaml.safe_dump(STUDY | changes), "utf-8")
    return folder / "study.yaml"


def recount(result, bed=BED, per_type=0):
    """The total by the formula of the manual, after checking that the plan can be cast."""
    casts, members, s = result.tables["casts"], result.members, result.summary
    types, kerf = result.catalogue.set_index("type"), bed.get("kerf", 0) / 1e3
    strand = types["strand_mm2"] * 7850e-6 * types["strand"].map(PRICES)
    length = casts.groupby("type")["length_m"].mean()[types.index]
    concrete = types["mass_kg"] / length * 9.80665 / 25e3 * 135
    total = per_type * len(types)
    for _, cast in casts.groupby("cast"):
        kind, ends = cast["type"].iloc[0], (cast["start_m"] + cast["length_m"] + kerf).to_numpy()
        assert cast["lot"].nunique() == 1
        strung = types.loc[cast["type"], ["profile", "concrete", "strand", "strand_rows"]]
        assert len(strung.drop_duplicates()) == 1
        assert cast["start_m"].to_numpy() == pytest.approx(
            [bed.get("end_waste", 0) / 2, *ends[:-1]]
        )
        assert ends[-1] <= bed["length"] - bed.get("end_waste", 0) / 2 + 1e-8
        total += bed.get("per_cast", 0) + strand[kind] * (bed["length"] + bed.get("tails", 0))
        total += concrete[kind] * (bed.get("end_waste", 0) + len(cast) * kerf)
        total += (types["cost_per_m"] - strand)[cast["type"]].to_numpy() @ cast["length_m"]
    profiles = casts.assign(profile=casts["type"].map(types["profile"]))[["lot", "profile"]]
    total += bed.get("changeover", 0) * len(profiles.drop_duplicates())
    served = members[members["type"] != ""]
    made = served.groupby(["id", "type"])["quantity"].sum()
    assert made.to_dict() == casts.groupby(["id", "type"]).size().to_dict()
    assert (served["utilisation"] <= 1).all()
    assert types["quantity"].to_dict() == casts["type"].value_counts().to_dict()
    assert (s["casts"], s["upgraded"]) == (casts["cast"].nunique(), casts["upgraded"].sum())
    assert s["bed_use"] == pytest.approx(casts["length_m"].sum() / s["casts"] / bed["length"])
    assert s["catalogue_cost"] == pytest.approx(served["cost"] @ served["quantity"])
    assert s["ideal_cost"] == pytest.approx(served["ideal_cost"] @ served["quantity"])
    assert s["savings"] == pytest.approx(sum(s["savings_by_item"].values()), abs=1e-6)
    assert s["total_cost"] == pytest.approx(total, rel=1e-8)
    return total


EXISTING = [
    {"name": name, "profile": profile, "strands": [{"count": count, "height": 40}]}
    for name, profile, count in (("A", "HC200", 4), ("B", "HC200", 6), ("C", "HC265", 8))
]
FORMS = [
    {"types": 3},
    {"types": "auto"},
    {"moulds": 1},
    {"grades": {"load": {"count": 2}, "span": {"count": 2}}},
    {},
    {"existing": EXISTING},
    {"types": 1, "concretes": 1},
]


@pytest.mark.parametrize("seed", range(len(FORMS)))
def test_every_form_of_catalogue_gives_a_plan_that_adds_up(tmp_path, seed):
    factory = {"beds": BED, "per_type": 60 * (seed % 2)}
    result = antonov.run(written(tmp_path, seed, catalogue=FORMS[seed], factory=factory))
    recount(result, per_type=factory["per_type"])
    curve = result.curve
    assert (curve["bound"] <= curve["total_cost"]).all()
    assert (np.diff(curve["total_cost"] - factory["per_type"] * curve["types"]) <= 1e-6).all()
    assert result.members.groupby("id")["quantity"].sum().to_dict() == (
        pd.read_csv(tmp_path / "planks.csv").set_index("id")["quantity"].to_dict()
    )


def test_beams_of_one_pattern_share_a_cast_whatever_their_links(tmp_path):
    rows = {"id": ["long", "short"], "span (m)": [7, 4], "live (kN/m)": [12, 120], "quantity": 2}
    beam = {"profile": "12RB24", "strands": [{"count": 4, "height": h} for h in (80, 140)]}
    existing = [
        beam | {"name": name, "bars": {"links": f"2 legs Ø8 @ {spacing}", "top": "3 Ø20"}}
        for name, spacing in (("A", 275), ("B", 100))
    ]
    more = {"member": {"profiles": ["12RB24"]}, "steel": {"name": "B500B", "price": 1.2}}
    more["catalogue"] = {"existing": existing}
    result = antonov.run(written(tmp_path, edit=lambda _: pd.DataFrame(rows), **more))
    recount(result)
    assert result.tables["casts"].groupby("cast")["type"].nunique().max() > 1


def best_of_every_catalogue(path, limit, per_type):
    """Every set of the patterns on offer, each lot by brute force. None is dropped beforehand."""
    task = task_of(read_study(path).problem)
    producer = BedProducer(task)
    patterns = producer._patterns(*task.designer.patterns(task.members, 10**6))
    given = [producer._lot(patterns, lines)[0] for lines in producer._lots]
    useful = np.flatnonzero(np.isfinite(patterns.rates).any(axis=1))
    sets = (np.array(own) for size in range(1, limit + 1) for own in combinations(useful, size))
    sets = (own for own in sets if np.isfinite(patterns.rates[own]).any(axis=0).all())
    return min(
        sum(brute_force(lot.only(own)) for lot in given) + per_type * own.size for own in sets
    )


def check_bound(folder, seed, raised=1.0):
    per_type, limit = 40 * (seed % 2), 1 + (seed < 3)
    factory = {"beds": BED | {"length": 20}, "per_type": per_type}
    path = written(folder, seed, 6, 1, catalogue={"types": limit}, factory=factory)
    found = select_catalogue(read_study(path).problem).catalogue
    best = best_of_every_catalogue(path, limit, per_type)
    assert found.bound * raised <= best * (1 + 1e-8), "the bound is false"
    assert best * (1 - 1e-8) <= found.total <= best * 1.01


@pytest.mark.parametrize("seed", range(4))
def test_no_catalogue_beats_the_bound_on_the_beds(tmp_path, seed):
    check_bound(tmp_path, seed)


def test_that_fails_on_a_bound_raised_by_one_per_cent(tmp_path):
    with pytest.raises(AssertionError, match="the bound is false"):
        check_bound(tmp_path, 2, 1.01)


def test_a_and_b_are_against_each_piece_in_its_own_pattern(tmp_path):
    """Two planks of a weak pattern fill the bed of three that need a stronger one."""
    rows = {"id": ["S", "W"], "span (m)": 7, "live (kN/m2)": [8, 2], "quantity": [3, 2]}
    bed = {"length": 35, "per_cast": 100}
    changes = {"member": {"kind": "slab", "profiles": ["HC200"]}, "factory": {"beds": bed}}
    result = antonov.run(written(tmp_path, edit=lambda _: pd.DataFrame(rows), **changes))
    recount(result, bed)
    s, own = result.summary, result.members.set_index("id")["ideal_steel_mm2"] * 7850e-6 * 1.35
    assert (s["casts"], s["own_casts"], s["bed_use"], s["status"]) == (1, 2, 1, "optimal")
    assert s["extra_cost"] == pytest.approx(14 * (own["S"] - own["W"]))
    wasted = 14 * own["S"] + 21 * own["W"]
    expected = {"casts": 100, "strand_wasted": wasted, "concrete_wasted": 0, "changeovers": 0}
    assert s["savings_by_item"] == pytest.approx(expected)


def test_scenarios_sensitivity_and_the_search_count_the_beds(tmp_path):
    dearer = {"factory": {"beds": {"per_cast": 900}}}
    more = {"scenarios": {"dearer": dearer, "none": {"factory": {"beds": None}}}}
    result = antonov.run(written(tmp_path, sensitivity={"samples": 2}, **more))
    s, totals = result.summary, result.tables["scenarios"].set_index("scenario")["total_cost"]
    assert totals["none"] < s["total_cost"] < totals["dearer"] <= s["total_cost"] + 500 * s["casts"]
    assert result.tables["sensitivity"]["total_cost"].min() > 1.1 * totals["none"]
    kept = antonov.run(written(tmp_path)).tables["tornado"].set_index("input")["high_total_cost"]
    assert kept["per_cast"] == pytest.approx(s["total_cost"] + 40 * s["casts"])
    types, casts = result.catalogue.set_index("type"), result.tables["casts"]
    strand = types["strand_mm2"][casts.drop_duplicates("cast")["type"]].sum() * 7850e-6 * 43 * 1.35
    assert kept["strand"] == pytest.approx(s["total_cost"] + 0.1 * strand)
    search = {"objectives": ["cost", "types"], "space": {"types": [2, 3]}}
    trials = antonov.search(written(tmp_path, search=search), trials=2, seed=0).trials
    assert trials["total_cost"].min() == pytest.approx(s["total_cost"], rel=0.03)


def test_least_carbon_upgrades_nothing(tmp_path):
    carbon = {"concrete": STUDY["concrete"] | {"carbon": 380}, "rates": {}}
    carbon["prestress"] = {"strand": STUDY["prestress"]["strand"] | {"carbon": 2}}
    result = antonov.run(written(tmp_path, objective="carbon", **carbon))
    recount(result)
    assert result.summary["upgraded"] == 0


def test_the_example_is_drawn_and_its_lots_stay_text(tmp_path):
    write_example("beds", tmp_path)
    table = pd.read_csv(tmp_path / "storeys.csv", skiprows=1).query("Storey != 'Second'")
    table.replace({"Roof": "=<b>Roof"}).to_csv(tmp_path / "storeys.csv", index=False)
    (result := antonov.run(tmp_path / "beds.yaml")).write(tmp_path / "out")
    recount(result, BED | {"length": 120}, 200)
    lengths = result.tables["casts"].groupby("id")["length_m"].first() * 1e3
    assert lengths.to_dict() == pytest.approx(
        table.set_index("Mark")["Piece length (mm)"].to_dict()
    )
    assert (
        result.members.merge(result.catalogue, on="type").groupby("id")["profile"].nunique().max()
        == 1
    )
    page = (tmp_path / "out" / "casts.html").read_text("utf-8")
    assert page.count('<figure class="bed">') == result.summary["casts"]
    assert "Lot =&lt;b&gt;Roof" in page
    assert "'=<b>Roof" in (tmp_path / "out" / "casts.csv").read_text("utf-8")
    assert "casts" in pd.ExcelFile(tmp_path / "out" / "results.xlsx").sheet_names


def test_the_real_floor_goes_from_its_model_to_a_plan(tmp_path):
    pytest.importorskip("ifcopenshell", reason="the extra `ifc` is not installed")
    demand = {"file": str(shared("real", "hollow-core-floor.ifczip")), "columns": {"lot": "Storey"}}
    demand |= {"dead": "1.5 kN/m2", "live": "2.5 kN/m2"}
    bed = BED | {"length": 120}
    result = antonov.run(written(tmp_path, demand=demand, factory={"beds": bed}))
    recount(result, bed)
    casts = result.tables["casts"]
    assert (len(casts), casts["length_m"].sum()) == (48, pytest.approx(279.03, abs=0.01))
    assert (result.summary["casts"], casts["lot"].nunique()) == (3, 1)
    assert result.summary["gap"] < 0.005


def test_a_row_in_several_profiles_is_warned_of(tmp_path):
    """The sixth short plank would need a cast of its own, and the deep one's bed has room."""
    rows = {"id": ["deep", "short"], "span (m)": [11, 4], "live (kN/m2)": 4, "quantity": [1, 6]}
    for keep, ids in ((False, ["short"]), (True, [])):
        factory = {"beds": {"length": 20, "per_cast": 400, "keep_profile": keep}}
        result = antonov.run(written(tmp_path, edit=lambda _: pd.DataFrame(rows), factory=factory))
        assert (result.summary["mixed_profiles"], result.summary["casts"]) == (ids, 2)
        assert any("keep_profile" in warning for warning in result.warnings) is not keep


def with_column(name, values):
    return lambda table: table.assign(**{name: values(table)})


@pytest.mark.parametrize(
    ("changes", "edit", "said"),
    [
        (
            {"factory": {"beds": {"length": 8.5}}},
            None,
            "line 4.*member P.*the bed holds 8.5 m",
        ),
        ({"factory": {"beds": {"per_cast": 1}}}, None, "factory.beds.length.*missing"),
        ({"factory": {"beds": {"length": 9, "end_waste": 9}}}, None, "leaves no room"),
        ({"factory": {"moulds": {"price": 1, "life": 9}}}, None, "are for reinforced"),
        ({"catalogue": {"types": 2, "lengths": "fixed"}}, None, "must be `cut`"),
        ({}, with_column("Lot", lambda t: ["", *t["Lot"][1:]]), "line 2.*Lot.*is empty"),
        ({}, with_column("piece length", lambda t: t["span (m)"] - 0.1), "less than the span"),
        ({}, with_column("piece length", lambda t: t["span (m)"] + 2), "overhangs"),
    ],
)
def test_bad_input_is_refused(tmp_path, changes, edit, said):
    with pytest.raises(antonov.InputError, match=said):
        read_study(written(tmp_path, edit=edit or (lambda table: table), **changes))


def test_the_command_refuses_a_piece_longer_than_the_bed(tmp_path):
    demand = {"span": [5, 9], "live": "4 kN/m2"}
    ran = called("run", written(tmp_path, demand=demand, factory={"beds": {"length": 8}}))
    assert (ran.returncode, "Traceback" in ran.stderr) == (2, False)
    assert "factory.beds.length" in ran.stderr
