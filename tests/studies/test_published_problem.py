"""Standard areas, a limit on h/b, no self-weight and stated moments, against plain enumeration."""

from importlib.resources import files
from itertools import combinations, product

import numpy as np
import pytest

import antonov

WIDTHS, DEPTHS = (0.15, 0.2, 0.3), tuple(np.arange(25, 85, 5) / 100)
AREAS = (308, 402, 628, 942, 1257, 1963, 2945)
F, F_S, WEIGHT = 1.1 * 11e6, 300e6, 24e3


def study(**keys):
    return {
        "version": 2,
        "member": {
            "width": [f"{b} m" for b in WIDTHS],
            "depth": [f"{h} m" for h in DEPTHS],
            "steel_areas": list(AREAS),
            "steel_factor": 1,
        },
        "concrete": {"name": "own", "strength": 11, "price": 100, "unit_weight": 24},
        "steel": {"name": "own", "strength": 300, "price": "9000 /m3"},
        "limits": {"depth_to_width": 3, "min_steel_ratio": 0.005, "span_to_depth": 16},
        "demand": {"span": 5, "load": 20},
    } | keys


def prices(span, load, n_g=1.1, moment=None, depths=DEPTHS):
    """The price of a metre of every section; inf where it fails."""
    b, h, area = np.array(list(product(WIDTHS, depths, np.array(AREAS) / 1e6))).T
    h0, x = h / 1.1, area * F_S / (F * b)
    moment = moment or span**2 / 8 * (1.3 * load + n_g * WEIGHT * b * h)
    passes = (area * F_S * (h0 - x / 2) >= moment) & (x <= 0.55 * h0) & (h <= 3 * b + 1e-9)
    passes &= (area >= 0.005 * b * h0) & (span <= 16 * h + 1e-9)
    return np.where(passes, 100 * b * h + 9000 * area, np.inf)


def test_amir_and_hasegawas_beam_costs_what_was_published():
    result = antonov.run(files("studies.examples") / "amir-hasegawa.yaml")
    (beam,) = result.tables["catalogue"].itertuples()
    b, h, area = beam.width_mm / 25.4, beam.depth_mm / 25.4, beam.steel_mm2 / 25.4**2
    assert (b, h, area) == pytest.approx((8.5, 34, 6.32))
    assert result.summary["total_cost"] == pytest.approx(359.208, abs=5e-4)
    assert 180 / (area * h - 7.375 * area**2 / b) == pytest.approx(beam.utilisation, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_members_and_catalogues_match_enumeration(seed, tmp_path):
    random, n_g, stated = np.random.default_rng(seed), (1.1, 0)[seed % 2], seed > 1
    spans, loads = random.uniform(3, 7, 7), random.uniform(4e3, 30e3, 7)
    moments = loads * 9 if stated else [None] * 7
    heading, sizes = ("M (N*m)", moments) if stated else ("load (N/m)", loads)
    rows = "".join(f"{span},{size}\n" for span, size in zip(spans, sizes, strict=True))
    (tmp_path / "beams.csv").write_text(f"span (m),{heading}\n{rows}", "utf-8")
    demand = {"file": str(tmp_path / "beams.csv"), "columns": {"sagging": "M"} if stated else {}}
    form = {"types": 2, "lengths": "cut"}
    result = antonov.run(study(demand=demand, catalogue=form, factors={"self_weight": n_g}))
    costs = np.array(
        [s * prices(s, q, n_g, m) for s, q, m in zip(spans, loads, moments, strict=True)]
    )
    assert result.tables["members"]["ideal_cost"].tolist() == pytest.approx(costs.min(axis=1))
    best = min(costs[:, pair].min(axis=1).sum() for pair in combinations(range(costs.shape[1]), 2))
    assert result.summary["total_cost"] == pytest.approx(best)
    assert result.summary["bound"] <= best * (1 + 1e-9)
    assert ("self-weight, whose factor is 0" in result.summary["not_checked"]) == (not n_g)


@pytest.mark.parametrize("areas", [True, False])
def test_a_continuous_depth_is_no_dearer_than_a_fine_grid_and_keeps_the_limits(areas):
    own = study(demand={"span": [3.3, 5.1, 6.7], "load": [7.7, 19.3, 31.9]})
    own["member"]["depth"] = {"from": 250, "to": 800}
    if not areas:
        del own["member"]["steel_areas"]
    fine = np.linspace(0.25, 0.8, 2201)
    for row in antonov.run(own).tables["members"].itertuples():
        best = row.span_m * prices(row.span_m, row.load_kN_m * 1e3, depths=fine).min()
        assert best * (0.999 if areas else 0.8) <= row.ideal_cost <= best * (1 + 1e-9)
        assert row.ideal_depth_mm <= 3 * row.ideal_width_mm * (1 + 1e-9)
        assert row.utilisation <= 1 + 1e-8


CODED = {
    "version": 2,
    "code": "en1992",
    "concrete": {"name": "C40/50", "price": 100},
    "steel": {"name": "B500B", "price": 3},
}
BEAM = {"member": {"width": [200, 400], "depth": [400, 700]}, "demand": {"span": 6, "live": 25}}
COLUMN = {
    "member": {"kind": "column", "width": [250, 400], "depth": [400, 700]},
    "demand": {"length": 3, "N": 900, "Mx": 330},
}
PRETENSIONED = {
    "member": {
        "profiles": [
            {"name": "tall", "shape": "rectangle", "width": 300, "depth": 600},
            {"name": "wide", "shape": "rectangle", "width": 550, "depth": 600},
        ]
    },
    "prestress": {"strand": {"name": "Y1860S7-12.5", "price": 1.4}},
    "demand": {"span": 6, "live": 10},
}


@pytest.mark.parametrize("kind", [BEAM, COLUMN, PRETENSIONED])
def test_the_limit_on_depth_over_width_holds_under_todays_codes(kind):
    def ratio(**keys):
        (made,) = antonov.run(CODED | kind | keys).tables["catalogue"].itertuples()
        return made.depth_mm / made.width_mm

    assert ratio() > 1.7 >= ratio(limits={"depth_to_width": 1.7})


def existing(depth):
    section = {"span": 5, "width": 150, "depth": depth, "steel_area": 628}
    return {"existing": [section]}


@pytest.mark.parametrize(
    ("own", "said"),
    [
        (CODED | BEAM | {"factors": {"self_weight": 0}}, "self_weight: may be 0 only under"),
        (CODED | BEAM | {"member": study()["member"]}, "steel_areas: is for `code: antonov`"),
        (CODED | BEAM | {"demand": {"span": 5, "sagging": 90}}, "sagging: needs a shear"),
        (CODED | BEAM | {"limits": {"depth_to_width": 0.9}}, "the squattest has 1; raise it"),
        (study(demand={"span": 5, "load": 9, "sagging": 90}), "in place of the load"),
        (study(demand={"span": 5, "sagging": -90}), "demand.sagging"),
        (study(factors={"self_weight": 0.01}), "should be from 0.1 to 10"),
        (study(catalogue=existing(500)), "has h/b = 3.33, over"),
        (study(member={"width": 200, "steel_areas": 900}, catalogue={"moulds": 1}), "give a range"),
    ],
)
def test_what_cannot_be_honoured_is_refused(own, said):
    with pytest.raises(antonov.InputError) as refusal:
        antonov.run(own)
    assert said in str(refusal.value)


@pytest.mark.parametrize(
    ("member", "said"),
    [
        ({"width": 300, "steel_areas": 100}, "list more areas"),
        ({"width": 100}, "or `member.width`"),
    ],
)
def test_the_limit_that_stops_a_member_is_named(member, said):
    with pytest.raises(antonov.InfeasibleError, match=said):
        antonov.run(study(member=member))
