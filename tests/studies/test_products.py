"""Seeded studies of every kind of member: what must hold of any catalogue that is returned."""

import numpy as np
import pandas as pd
import pytest

import antonov
from studies.inputs.study_inputs import study_inputs
from studies.reading.python_values import document_of
from studies.results.summary import summarise
from studies.solving.selection import select_catalogue

CODES = {
    "en1992": ([25, 30, 45], 500),
    "aci318": ([28, 35, 48], 420),
    "gb50010": ([25, 30, 45], 400),
    "antonov": ([10, 14, 19], 240),
}
SIZES = [300, 400, 500]
MEMBERS = {
    "beam": {"width": 250, "depth": [450, 600, 750]},
    "stated": {"width": 300, "depth": [450, 600, 750]},
    "sloped": {"width": 300, "depth": [450, 600, 750], "slope": "5 deg"},
    "slab": {"kind": "slab", "width": 1200, "depth": [250, 300, 350]},
    "column": {"kind": "column", "width": SIZES, "depth": SIZES},
    "pile": {"kind": "pile", "diameter": [400, 500, 600]},
    "plank": {"kind": "slab", "profiles": ["HC200", "HC265", "HC320"]},
    "girder": {"kind": "beam", "profiles": ["12RB24", "12RB28", "16RB32"]},
}
KINDS = [
    *((kind, code) for kind in list(MEMBERS)[:6] for code in list(CODES)[:3]),
    *((kind, code) for kind in ("plank", "girder") for code in ("en1992", "aci318")),
    ("beam", "antonov"),
]
NOT_MADE = (
    "type span_m load_kN_m dead_kN_m sagging_kNm hogging_kNm shear_kN N_kN Mx_kNm My_kNm quantity "
    "cost utilisation governed_by mass_kg outside_scope moment_resistance_kNm prestress_loss "
    "bearing_mm release_strength_MPa governing_member governing_case shortest_m longest_m "
    "heaviest_kg"
)


def drawn(kind, code, seed):
    """A study, and a schedule whose members come in pairs that differ only a little."""
    random = np.random.default_rng(seed)

    def some(low, high):
        return np.repeat(random.uniform(low, high, 5), 2) * np.tile([1, 1.003], 5)

    columns = {"span": np.repeat(random.choice([4.35, 5.1, 5.85], 5), 2), "live": some(3, 9)}
    if kind == "stated":
        columns = {"span": columns["span"], "sagging": some(40, 220), "shear": some(50, 150)}
    elif kind in ("column", "pile"):
        columns = {"length": columns["span"] - 1.5, "N": some(300, 1500), "Mx": some(5, 120)}
    elif kind == "girder":
        columns = {"span": columns["span"] + 3, "live": some(8, 25)}
    strengths, steel = CODES[code]
    strengths = [45, 50, 60] if "profiles" in MEMBERS[kind] else strengths
    study = {
        "version": 2,
        "code": code,
        "units": "si",
        "member": MEMBERS[kind],
        "concrete": [{"name": f"c{f}", "strength": f, "price": 70 + 1.3 * f} for f in strengths],
        "steel": {"name": "s", "strength": steel, "price": 1.25},
    }
    if "profiles" in MEMBERS[kind]:
        strand = {"name": "y", "strength": 1860, "diameter": 12.5, "area": 93, "price": 1.4}
        study["prestress"] = {"strand": strand}
    if kind == "plank":
        del study["steel"]
    return study, pd.DataFrame(columns | {"quantity": random.integers(2, 40, 10)})


def as_existing(row, fixed):
    """A row of ``catalogue.csv``, as a user would list it for an audit."""
    entry = {"name": row["type"], "concrete": row["concrete"]}
    entry |= {"span": row["span_m"]} if fixed else {}
    if "profile" in row:
        groups = (text.split(" at ") for text in row["strand_rows"].split(" + "))
        entry["strands"] = [{"count": int(count), "height": height} for count, height in groups]
        bars = {"bars": {"top": row["top_bars"], "links": row["links"]}} if "links" in row else {}
        return entry | {"profile": row["profile"]} | bars
    entry |= {"width": row["width_mm"], "depth": row["depth_mm"]}
    if "bars_across" in row and row["bars_across"] > 0:
        return entry | {"bars": {"main": row["bars"], "across": row["bars_across"]}}
    if "bars" in row:
        return entry | {"bars": {"main": row["bars"]}}
    places = {"bottom": "bottom_bars", "top": "top_bars", "sides": "side_bars", "links": "links"}
    bars = {place: row[name] for place, name in places.items() if row.get(name)}
    return entry | ({"bars": bars} if bars else {"steel_area": row["steel_mm2"]})


def assert_no_twins(result):
    fixed = result.summary["lengths"] == "fixed"
    made = result.catalogue.drop(columns=NOT_MADE.split(), errors="ignore")
    made = made.assign(length=result.catalogue["span_m"] * fixed).round(6)
    assert not made.duplicated().any()


@pytest.mark.parametrize(("kind", "code"), KINDS)
def test_no_two_types_are_equal_and_each_catalogue_passes_its_own_audit(kind, code):
    seed = KINDS.index((kind, code))
    study, schedule = drawn(kind, code, seed)
    forms = [{"types": 3}, {}, {"moulds": 2}, {"types": 9}, {"types": "auto"}]
    forms += [{"grades": {"load": {"step": 0.25}}}] * ("live" in schedule)
    lengths = ["cut", "fixed"][seed // 2 % 2]
    study["factory"] = [{}, {"per_type": 40}, {"labour": 20, "learning": 0.9}][seed % 3]
    study["catalogue"] = forms[seed * 7 % len(forms)] | {"lengths": lengths}
    found = antonov.run(study, schedule=schedule)
    assert_no_twins(found)
    listed = [as_existing(row, lengths == "fixed") for row in found.catalogue.to_dict("records")]
    study["catalogue"] = {"existing": listed, "lengths": lengths}
    audit = antonov.run(study, schedule=schedule).summary
    assert audit["unserved"] == []
    assert audit["catalogue_cost"] <= found.summary["catalogue_cost"] * (1 + 1e-6)


@pytest.mark.parametrize(("kind", "code"), KINDS)
def test_offering_more_never_costs_more(kind, code, tmp_path):
    seed = 100 + KINDS.index((kind, code))
    study, schedule = drawn(kind, code, seed)
    study["catalogue"] = {"types": 2, "lengths": ["cut", "fixed"][seed % 2]}
    study["factory"] = {"per_type": 30} if seed % 3 else {}
    key = next(key for key in ("profiles", "diameter", "depth") if key in study["member"])
    narrower = [
        {"concrete": study["concrete"][1:2]},
        {"member": study["member"] | {key: study["member"][key][1:]}},
        {"catalogue": study["catalogue"] | {"types": 1}},
    ][seed // 3 % 3]
    schedule.to_csv(tmp_path / "schedule.csv", index=False)
    study["demand"] = {"file": str(tmp_path / "schedule.csv")}
    both = (study_inputs(document_of(study | less, "study")) for less in ({}, narrower))
    wide, narrow = (summarise(inputs, select_catalogue(inputs.problem)) for inputs in both)
    for name in ("ideal_cost", "bound", "total_cost"):
        assert wide[name] <= narrow[name.replace("bound", "total_cost")] * (1 + 1e-9), name
