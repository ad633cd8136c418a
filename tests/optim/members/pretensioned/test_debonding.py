"""Sleeved strands, against stresses summed strand by strand at close stations."""

from functools import cache
from itertools import product

import numpy as np
import pytest

from optim.members.pretensioned import cage, stated
from optim.members.pretensioned.checks import Sections
from optim.members.pretensioned.groups import Group
from optim.model import Demand, governing
from tests.optim.members.formulas import assert_formulas_hold
from tests.optim.members.pretensioned.samples import designer_of
from tests.optim.members.pretensioned.test_published import FT, IN, PSF, PSI, bold
from tests.optim.members.pretensioned.test_search import passing_prices

CODES = ("aci318", "en1992")
# Count, height and sleeves, in m: two lengths, in two rows.
SLEEVED = ((4, 0.06, 0), (2, 0.06, 2.2), (5, 0.12, 0), (2, 0.12, 1.1), (5, 0.18, 0))


@cache
def beams(code, debonding=False, topped=False, points=0.05):
    shape = {"name": "R", "shape": "rectangle", "width": 500, "depth": 800}
    strand = {"name": "Y1860S7-12.5" if code == "en1992" else "1/2 in", "price": 2}
    study = {
        "code": code,
        "member": {"kind": "beam", "profiles": [shape]},
        "concrete": {"strength": 45, "price": 160},
        "steel": {"strength": 420, "price": 1},
        "prestress": {"strand": strand, "debonding": debonding},
        "lifting": {"points": points},
    }
    if code == "en1992":
        study["member"]["exposure"] = "XC3"
    if topped:
        study["topping"] = {"thickness": 60, "concrete": {"strength": 30, "price": 100}}
    return designer_of(study)


def made(d, *patterns):
    found = [d.table.stated(0, 0, tuple(Group(n, y, 0, s) for n, y, s in own)) for own in patterns]
    s = Sections(d.table, np.array(found), *np.zeros((2, len(found)), dtype=int))
    return d.priced(s, stated.heaviest(s))


class Stations:
    """One member. Only its losses, transfer lengths and strength are taken from the sheet."""

    def __init__(self, code, span, dead, live, points=0.05, pattern=SLEEVED):
        d = beams(code, points=points)
        checks = d.checks(made(d, pattern), Demand.of([span], dead=dead, load=live))
        self.used = {c.id: float(np.ravel(c.utilisation)[0]) for c in checks}
        names = {own: shared for shared, own in d.table.spec.rules.symbols.items()}
        self.of = {
            names.get(s.symbol, s.symbol): np.ravel(s.value)[0] for c in checks for s in c.steps
        }
        count, self.y, self.sleeve = np.array(pattern).T[..., None]
        self.area, self.span = count * d.table.strands[0].area, span
        self.own = 0.4 * d.choices.concretes[0].unit_weight
        self.x = np.linspace(0, span / 2, 6001)[1:]
        self.end = self.x + self.of["a"] / 2

    def moment(self, load, x=None):
        x = self.x if x is None else x
        return load * x * (self.span - x) / 2

    def forces(self, stress, reach, transfer):
        return self.area * stress * np.clip((reach - self.sleeve) / transfer, 0, 1)

    def soffit(self, forces, moment):
        bend = (forces * (0.4 - self.y)).sum(axis=0) - moment
        return forces.sum(axis=0) / 0.4 + bend * 6 / (0.5 * 0.8**2)

    def resisted(self, stresses):
        """The compression's resultant stays where it is at full strength."""
        arm = self.of["M_n"] / self.of["F_p"] + self.of["y_p"] - self.y
        return (self.area * stresses * arm).sum(axis=0)


def cases(seed):
    rng = np.random.default_rng(seed)
    for span in rng.uniform(11, 16, 6):
        load = rng.uniform(0.3, 1) * 7e6 / span**2
        yield span, 0.4 * load, 0.6 * load


@pytest.mark.parametrize("points", [0.05, 0.12])
@pytest.mark.parametrize("code", CODES)
def test_release_and_lifting_at_each_transfer_point(code, points):
    for case in cases(1):
        m, en = Stations(code, *case, points), code == "en1992"
        x, arm, transfer = m.x, points * m.span, m.of["l_t"]
        forces = m.forces((1.05 if en else 1) * m.of["σ_pi"], x, transfer)
        hung = m.own * (m.span / 2 * np.maximum(x - arm, 0) - x * x / 2)
        for key, moment in (("release", m.moment(m.own)), ("lifting", np.fmin(hung, 1.5 * hung))):
            stress = m.soffit(forces, moment) / m.of["f_ci"]
            inner = x >= max(1.1 + transfer, arm * (key == "lifting"))
            found = (stress / np.where(inner | en, 0.6, 0.7)).max()
            assert m.used[f"{key}.compression"] == pytest.approx(found, rel=2e-3)


@pytest.mark.parametrize("code", CODES)
def test_service_and_camber(code):
    for span, dead, live in cases(2):
        m, en = Stations(code, span, dead, live), code == "en1992"
        transfer, zone = m.of["l_t2"], m.end <= 2.2 + m.of["l_t2"]
        forces = m.forces((0.95 if en else 1) * m.of["σ_pe"], m.end, transfer)
        load = -m.soffit(0 * forces, m.moment(m.own + dead + live))
        tensile = 0.3 * 45 ** (2 / 3) * 1e6 if en else 7.5 * np.sqrt(45e6 * PSI)
        found = (load / (m.soffit(forces, 0) + tensile))[zone].max()
        assert m.used["cracking.debonded"] == pytest.approx(found, rel=3e-3)
        if en:
            load = -m.soffit(0 * forces, m.moment(m.own + dead + 0.3 * live))
            found = (load / m.soffit(forces, 0))[zone].max()
            assert m.used["cracking.decompression.debonded"] == pytest.approx(found, rel=3e-3)
        forces = m.forces((1.05 if en else 1) * m.of["σ_pe"], m.end, m.of["l_t"])
        found = m.soffit(forces, m.moment(m.own + dead))[m.end > 1.1 + m.of["l_t"]].max()
        assert m.used["stress.sustained.debonded"] >= found / (0.45 * 45e6) * (1 - 1e-6)
        bend = (m.forces(m.of["σ_pi"], m.end, m.of["l_t"]) * (0.4 - m.y)).sum(axis=0)
        rise = np.trapezoid(bend * m.x, m.x) / (m.of["E_cm" if en else "E_ci"] * m.of["I"])
        assert m.of["δ_p"] == pytest.approx(rise, rel=0.01)


def test_aci_development_is_doubled_under_tension_and_shear_follows():
    doubled = set()
    for span, dead, live in [*cases(3), (12, 4e3, 6e3)]:
        m = Stations("aci318", span, dead, live)
        effective, full = m.of["σ_pe"], m.of["F_p"] / m.area.sum()
        transfer, length = (
            np.array([effective / 3, full - 2 * effective / 3]) * 0.0127 / (1e3 * PSI)
        )
        forces = m.forces(effective, m.end, 50 * 0.0127)
        times = 1 + (m.soffit(forces, m.moment(m.own + dead + live)) < 0).any()
        doubled.add(times)
        bonded = (m.end - m.sleeve) / np.where(m.sleeve > 0, times, 1)
        stresses = np.interp(bonded, [0, transfer, length], [0, effective, full])
        phi = np.interp(m.end - 2.2, [transfer, times * length], [0.75, m.of["ϕ"]])
        load = 1.2 * (m.own + dead) + 1.6 * live
        used = (m.moment(load) / (phi * m.resisted(stresses)))[m.end <= 2.2 + times * length]
        assert m.used["anchorage.debonded"] == pytest.approx(used.max(), rel=2e-3)

        root, area = np.sqrt(45e6 * PSI), 0.5 * m.of["d"]
        assert m.of["d"] == pytest.approx(0.8 - (4 * 0.06 + 5 * 0.3) / 14)
        forces, shear = m.forces(m.of["σ_pe,0"], m.end, 50 * 0.0127), load * (span / 2 - m.x)
        cracking = (6 * root + m.soffit(forces, 0)) * 0.5 * 0.8**2 / 6
        bent = np.maximum(0.6 * root * area + shear * cracking / m.moment(load), 2 * root * area)
        web, beyond = (3.5 * root + 0.3 * forces.sum(axis=0) / 0.4) * area, m.x >= m.of["x_w"]
        assert m.of["V_cw"] == pytest.approx(web[beyond][0], rel=2e-3)
        left = m.of["V_u,s"] / 0.75 - m.of["V_ci,s"]
        assert left == pytest.approx((shear / 0.75 - bent)[beyond].max(), abs=500)
    assert doubled == {1, 2}


def test_en_anchorage_and_shear():
    for span, dead, live in cases(4):
        m = Stations("en1992", span, dead, live)
        effective, full, long = m.of["σ_pe,0"], m.of["F_p"] / m.area.sum(), m.of["l_t2"]
        length = long + 0.19 * 0.0125 * (full - effective) / (1.2 * m.of["f_ctd"])
        stresses = np.interp(m.end - m.sleeve, [0, long, length], [0, effective, full])
        load, forces = 1.35 * (m.own + dead) + 1.5 * live, m.forces(effective, m.end, long)
        cracked = (m.soffit(forces, m.moment(load)) < -m.of["f_ctd"]) | (m.x == m.x[-1])
        shifted = m.moment(load, np.minimum(m.x + 0.45 * 2.5 * m.of["d_p"], span / 2))
        used = shifted / m.resisted(stresses)
        assert used[cracked].max() * 0.998 < m.used["anchorage.debonded"] < used.max() * 1.002
        assert m.used["anchorage.debonded"] < 1.05 * used[cracked].max()
        assert m.of["F_a"] == pytest.approx(14 * 93e-6 * effective * (0.2 + m.of["y_p"]) / long)


@pytest.mark.parametrize("topped", [False, True])
@pytest.mark.parametrize("code", CODES)
def test_formulas_hold_and_bonded_neighbours_are_unchanged(code, topped):
    d, bonded = beams(code, topped=topped), ((6, 0.06, 0), (7, 0.12, 0))
    designs = made(d, bonded, SLEEVED, ((4, 0.06, 0), (2, 0.06, 1.5), (5, 0.12, 0)))
    demand = Demand.of([12.0, 13, 9], dead=15e3, load=20e3)
    together = d.checks(designs, demand)
    for k in range(3):
        alone = d.checks(designs.take(np.array([k])), demand.take(np.array([k])))
        assert_formulas_hold([c for c in alone if not np.isnan(c.utilisation).all()])
        mine = {c.id: c.utilisation[0] for c in alone if not np.isnan(c.utilisation[0])}
        among = {c.id: c.utilisation[k] for c in together if not np.isnan(c.utilisation[k])}
        assert among == pytest.approx(mine, rel=1e-12)
        assert any("debond" in key for key in mine) == (k > 0)
    assert_formulas_hold([c for c in together if not np.isnan(c.utilisation).all()])


@pytest.mark.parametrize("code", CODES)
def test_a_point_load_over_the_sleeves_counts_at_either_end(code):
    d, used = beams(code), []
    for at in (2.2, 11.8, 7):
        checks = d.checks(made(d, SLEEVED), Demand.of([14.0], points=[[at, 0, 0, 300e3]]))
        assert_formulas_hold([c for c in checks if not np.isnan(c.utilisation).all()])
        used.append({c.id: c.utilisation[0] for c in checks})
    for key in ("anchorage.debonded", "cracking.debonded"):
        assert used[0][key] == pytest.approx(used[1][key])
    assert used[0]["cracking.debonded"] > used[2]["cracking.debonded"]
    assert used[0]["anchorage.debonded"] > 1.15 * used[0]["bending.sagging"]


@pytest.mark.parametrize(
    ("key", "pattern", "used"),
    [
        ("share", ((4, 0.06, 0), (2, 0.06, 1)), 2 / 1.5),
        ("row", ((2, 0.06, 0), (2, 0.06, 1), (7, 0.12, 0)), 2 / 1.6),
        ("stagger", ((4, 0.06, 0), (2, 0.06, 1), (3, 0.12, 0), (4, 0.12, 1.7)), 6 / 4),
        ("stagger", ((4, 0.06, 0), (2, 0.06, 1), (3, 0.12, 0), (4, 0.12, 1.8)), 4 / 4),
        ("length", ((4, 0.06, 0), (2, 0.06, 3), (7, 0.12, 0)), 3 / 2.4),
    ],
)
def test_limits(key, pattern, used):
    found = Stations("aci318", 12, 1e3, 1e3, pattern=pattern).used
    assert found[f"debonding.{key}"] == pytest.approx(used)


def small(code, debonding):
    rows = [{"height": y, "x": [0, 55, 110]} for y in (60, 115, 170)]
    shape = {"name": "P", "shape": "rectangle", "width": 340, "depth": 700, "positions": rows}
    strand = {"name": "Y1860S7-12.5" if code == "en1992" else "1/2 in", "price": 2}
    sizes = ([10], [20]) if code == "en1992" else (["#3"], ["#7"])
    return designer_of(
        {
            "code": code,
            "member": {"kind": "beam", "profiles": [shape], "bearing": 300},
            "concrete": {"strength": 45, "price": 160},
            "steel": {"strength": 420, "price": 1},
            "prestress": {"strand": strand, "debonding": debonding, "release_strength": 24},
            "detailing": {"links": sizes[0], "bars": sizes[1], "link_step": 100, "practice": False},
        }
    )


@pytest.mark.parametrize("code", CODES)
def test_brute_force(code):
    """Each pattern that is offered, with sleeves as the manual describes them, and each cage."""
    d, plain = small(code, True), small(code, False)
    spec, patterns = d.table.spec, []
    for k in range(len(plain.table)):
        heights, counts = np.unique(plain.table.points(k)[:, 1], return_counts=True)
        rows = list(zip(counts.tolist(), heights.tolist(), strict=True))
        full = [y for n, y in rows if n == 5]
        sleeves = [((), 0)] + [
            (full[:pairs], step * (3 * FT if code == "aci318" else 1))
            for pairs, step in product((1, 2), (1, 2, 3, 4))
            if pairs <= len(full) and 8 * pairs <= counts.sum()
        ]
        for chosen, length in sleeves:
            groups = [Group(n - 2 * (y in chosen), y, 0) for n, y in rows]
            groups += [Group(2, y, 0, length) for y in chosen]
            patterns.append(d.table.stated(0, 0, tuple(groups)))
    assert len(patterns) == d.every_section().pattern.size > 2 * len(plain.table)
    (link,), (bar,) = spec.links, spec.bars
    cages = [
        (
            link.diameter,
            link.area,
            spacing,
            d.table.columns["legs"][0],
            count,
            bar.diameter,
            bar.area,
        )
        for spacing, count in product((0.1, 0.2, 0.3, 0.4, 0.5), (2, 4))
    ]
    rows = np.array([(p, *own) for p, own in product(patterns, cages)]).T
    s = Sections(d.table, rows[0].astype(int), *np.zeros((2, rows.shape[1]), dtype=int))
    every = d.priced(s, dict(zip(cage.NAMES, rows[1:], strict=True)))
    span = np.random.default_rng(5).uniform(11, 16, 8)
    load = np.linspace(2.2e6, 3.6e6, 8) / span**2
    demand = Demand.of(span, load=0.6 * load, dead=0.4 * load)
    found, without = d.design(demand), plain.design(demand)
    for k in range(span.size):
        least = passing_prices(d, every, demand, k, found.price[k]).min()
        assert found.price[k] == pytest.approx(least)
    sleeved = (d._sections(found)["sleeved"] > 0) & found.feasible
    assert sleeved.any()
    assert (found.price[sleeved] < without.price[sleeved]).all()
    assert found.price[~sleeved] == pytest.approx(without.price[~sleeved], rel=1e-12)


def pci_cells(length, points=0.05):
    """What governs each bold cell of the 10DT24 88-S, with its second pair sleeved so many ft."""
    d = designer_of(
        {
            "code": "aci318",
            "member": {"kind": "slab", "profiles": ["10DT24"]},
            "concrete": {"name": "5000 psi", "price": 160, "unit_weight": "150 pcf"},
            "steel": {"name": "Grade 60", "price": 1},
            "prestress": {"strand": {"name": "1/2 in", "price": 2}, "class": "T"},
            "lifting": {"points": points},
        }
    )
    feet, loads = bold("88-S")
    design = made(d, [(2, y * IN, length * FT * (y == 4)) for y in (2, 4, 6, 8)])
    cells = Demand.of(feet * FT, load=(loads - 10) * PSF * 10 * FT, dead=100 * PSF * FT)
    checks = d.checks(design.take(0 * feet), cells)
    used, which = governing(checks)
    return feet, used, [checks[k].id for k in which]


@pytest.mark.parametrize(("length", "points", "first"), [(10, 0.05, 56), (8.5, 0.02, 50)])
def test_sleeves_reach_pcis_longer_cells(length, points, first):
    """Within the 1.5 % to which our bending strength matches the table."""
    assert (pci_cells(0, points)[1] > 1.1).all()
    feet, used, why = pci_cells(length, points)
    assert ((used < 1.015) == (feet >= first)).all()
    assert {*why} <= {
        "lifting.compression",
        "debonding.length",
        "anchorage.debonded",
        "bending.sagging",
    }
