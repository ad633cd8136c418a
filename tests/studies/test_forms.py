"""Every form of catalogue, from the study file, against plain enumeration."""

import itertools
from collections import Counter
from functools import cache

import numpy as np
import pytest

import studies
from optim.catalogue import candidates
from optim.catalogue.forms import grades, grid_search
from studies.inputs.scenarios import read_study
from studies.results.summary import summarise
from studies.solving.selection import select_catalogue
from tests.studies.scenes import write_schedule, write_study

DEPTHS = (0.3, 0.4, 0.5, 0.65, 0.8)
CONCRETES = {"A": (8e6, 290), "B": (12e6, 325), "C": (22e6, 385)}
FACTORIES = [
    {},
    {"per_type": 150},
    {"per_type": 40, "per_mould": 200},
    {"per_type": 30, "labour": 60, "learning": 0.8, "erection": 20},
]


@cache
def per_metre(span, load, depth, concrete):
    strength, price = CONCRETES[concrete]
    h0, f = depth / 1.1, 1.1 * strength
    moment = span**2 / 8 * (1.3 * load * 1e3 + 1.1 * 24e3 * 0.2 * depth)
    zone = 1 - max(1 - 2 * moment / (f * 0.2 * h0**2), 0) ** 0.5
    steel = 1.5 * 7850 * 1.1 * zone * 0.2 * h0 * f / 240e6
    return price * 0.2 * depth + steel if zone <= 0.55 else np.inf


def rows_of(seed, count=6, caps=False):
    random = np.random.default_rng(seed)
    pairs = random.permutation(list(itertools.product(range(30, 75, 7), range(4, 24, 4))))[:count]
    return [
        (f"R{k}", s / 10, float(p), int(random.integers(1, 12)), 500 if caps and k == 0 else "")
        for k, (s, p) in enumerate(pairs.tolist())
    ]


def study_of(folder, rows, catalogue, factory):
    return write_study(
        folder,
        member={"depth": [depth * 1e3 for depth in DEPTHS]},
        concrete=[
            {"name": name, "strength": f / 1e6, "unit_weight": 24, "price": price}
            for name, (f, price) in CONCRETES.items()
        ],
        steel=[{"name": "S", "strength": 240, "price": 1.1}],
        demand=write_schedule(folder, rows, "id,span,load,quantity,max depth"),
        catalogue=catalogue,
        factory=factory,
    )


def solved(folder, *arguments):
    inputs = read_study(study_of(folder, *arguments))
    return summarise(inputs, select_catalogue(inputs.problem))


def group_cost(group, depth, concretes, cut, factory, at=None):
    """Materials, erection, labour and the type's own cost of rows made as one type."""
    if any(row[4] and depth > row[4] / 1e3 for row in group):
        return np.inf
    corner = at or (max(row[1] for row in group), max(row[2] for row in group))
    cases = [row[1:3] for row in group] if cut and not at else [corner]
    rate = min(max(per_metre(*case, depth, c) for case in cases) for c in concretes)
    rate += factory.get("erection", 0) / 1e3 * 24e3 / 9.80665 * 0.2 * depth
    pieces = np.arange(1.0, sum(row[3] for row in group) + 1)
    labour = factory.get("labour", 0) * (pieces ** np.log2(factory.get("learning", 1))).sum()
    metres = sum(row[3] * (row[1] if cut else corner[0]) for row in group)
    return rate * metres + labour + factory.get("per_type", 0)


_SETS = np.array(list(itertools.product([False, True], repeat=len(DEPTHS))))[1:]


def with_moulds(groups, concretes, cut, factory, most=5, corners=None):
    pairs = zip(groups, corners or itertools.repeat(None), strict=False)
    costs = np.array(
        [[group_cost(g, h, concretes, cut, factory, at) for h in DEPTHS] for g, at in pairs]
    )
    sets = _SETS[_SETS.sum(axis=1) <= most]
    direct = np.where(sets[:, None], costs, np.inf).min(axis=2).sum(axis=1)
    return (direct + sets.sum(axis=1) * factory.get("per_mould", 0)).min()


def partitions(rows):
    if not rows:
        yield []
        return
    for rest in partitions(rows[1:]):
        yield [[rows[0]], *rest]
        for k in range(len(rest)):
            yield [*rest[:k], [rows[0], *rest[k]], *rest[k + 1 :]]


def subsets(limit):
    return list(itertools.combinations(CONCRETES, limit or 3))


def assert_optimal(summary, best):
    assert summary["total_cost"] == pytest.approx(best, rel=1e-8)
    assert summary["bound"] <= best * (1 + 1e-8)
    assert summary["gap"] < 1e-6


@pytest.mark.parametrize("factory", FACTORIES)
@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize(
    ("seed", "types", "concretes"), [(0, 2, 0), (1, 3, 1), (2, "auto", 0), (3, 4, 2)]
)
def test_types(tmp_path, seed, types, concretes, lengths, factory):
    rows = rows_of(seed, caps=seed % 2)
    form = {"types": types, "lengths": lengths} | ({"concretes": concretes} if concretes else {})
    best = min(
        with_moulds(groups, subset, lengths == "cut", factory)
        for groups in partitions(rows)
        if types == "auto" or len(groups) <= types
        for subset in subsets(concretes)
    )
    assert_optimal(solved(tmp_path, rows, form, factory), best)


@pytest.mark.parametrize("factory", FACTORIES)
@pytest.mark.parametrize(("moulds", "concretes"), [(1, 0), (2, 1), (3, 2)])
def test_moulds(tmp_path, moulds, concretes, factory):
    rows = rows_of(moulds, 12)
    form = {"moulds": moulds} | ({"concretes": concretes} if concretes else {})
    best = min(
        with_moulds([[r] for r in rows], s, False, factory, moulds) for s in subsets(concretes)
    )
    assert_optimal(solved(tmp_path, rows, form, factory), best)


def test_concretes_alone(tmp_path):
    rows = rows_of(5, 12)
    best = min(with_moulds([[row] for row in rows], s, False, {}) for s in subsets(1))
    assert_optimal(solved(tmp_path, rows, {"concretes": 1}, {}), best)


def grid_cost(rows, spans, loads, concretes, cut, factory):
    cells = {}
    for row in rows:
        at = (
            min(s for s in spans if s >= row[1] - 1e-9),
            min(p for p in loads if p >= row[2] - 1e-9),
        )
        cells.setdefault(at, []).append(row)
    return with_moulds(cells.values(), concretes, cut, factory, corners=cells)


def best_grid(rows, counts, concretes, cut, factory):
    def placings(column, count):
        *inner, top = sorted({row[column] for row in rows})
        if not count:
            return [(*inner, top)]
        return [(*c, top) for n in range(count) for c in itertools.combinations(inner, n)]

    grids = itertools.product(placings(1, counts[0]), placings(2, counts[1]), subsets(concretes))
    return min(grid_cost(rows, *grid, cut, factory) for grid in grids)


@pytest.mark.parametrize("factory", FACTORIES)
@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize(
    ("counts", "concretes"), [((3, 2), 0), ((2, 3), 1), ((3, 0), 0), ((0, 2), 0)]
)
def test_counted_grades(tmp_path, counts, concretes, lengths, factory):
    rows = rows_of(sum(counts), 14)
    axes = {axis: {"count": n} for axis, n in zip(("span", "load"), counts, strict=True) if n}
    form = {"grades": axes, "lengths": lengths} | ({"concretes": concretes} if concretes else {})
    best = best_grid(rows, counts, concretes, lengths == "cut", factory)
    assert_optimal(solved(tmp_path, rows, form, factory), best)


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize(
    ("axes", "spans", "loads"),
    [
        (
            {"span": {"step": "600 mm"}, "load": {"step": 5}},
            np.arange(1, 14) * 0.6,
            [5, 10, 15, 20],
        ),
        ({"span": {"ratio": 1.25}, "load": {"ratio": 2}}, 7.2 / 1.25 ** np.arange(6), [5, 10, 20]),
        (
            {"span": {"series": "R10"}, "load": {"series": "R5"}},
            [3.15, 4, 5, 6.3, 8],
            [4, 6.3, 10, 16, 25],
        ),
        ({"span": {"values": [5, 7.5]}, "load": {"values": [12, 22]}}, [5, 7.5], [12, 22]),
    ],
)
def test_stated_grades(tmp_path, axes, spans, loads, lengths):
    rows = rows_of(1, 35)
    best = grid_cost(rows, spans, loads, CONCRETES, lengths == "cut", {})
    assert_optimal(solved(tmp_path, rows, {"grades": axes, "lengths": lengths}, {}), best)


@pytest.mark.parametrize(
    ("module", "limit", "value"), [(grid_search, "_LISTED_WORK", 0), (grades, "_CELL_WORK", 150)]
)
@pytest.mark.parametrize("factory", FACTORIES[:2])
def test_the_bound_on_grades_is_true_beyond_enumeration(
    tmp_path, monkeypatch, module, limit, value, factory
):
    monkeypatch.setattr(module, limit, value)
    rows = rows_of(4, 20)
    summary = solved(
        tmp_path, rows, {"grades": {"span": {"count": 3}, "load": {"count": 2}}}, factory
    )
    best = best_grid(rows, (3, 2), 0, False, factory)
    assert summary["bound"] <= best * (1 + 1e-9) <= summary["total_cost"] * (1 + 2e-9)
    assert summary["total_cost"] < best * 1.03


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
def test_the_bound_on_types_is_true_with_merged_candidates(tmp_path, monkeypatch, lengths):
    rows, form = rows_of(4, 30), {"types": 4, "lengths": lengths}
    exact = solved(tmp_path, rows, form, {})
    make = candidates.CandidateGenerator.make
    monkeypatch.setattr(
        candidates.CandidateGenerator, "make", lambda self, _, **more: make(self, 160, **more)
    )
    monkeypatch.setattr("optim.catalogue.lengths._PAIRS", 0)
    rough = solved(tmp_path, rows, form, {})
    assert exact["gap"] < 1e-6
    assert rough["gap"] > 1e-6 or lengths == "cut"  # few sections are left once pruned
    assert rough["bound"] <= exact["total_cost"] <= rough["total_cost"] * (1 + 1e-9)


def test_shared_moulds_with_continuous_depths(tmp_path):
    def summary(depth):
        path = write_study(
            tmp_path, member={"depth": depth}, catalogue={"types": 4}, factory={"per_mould": 900}
        )
        return studies.run(path).summary

    free, stepped = summary(None), summary({"from": 200, "to": 700, "step": 5})
    assert free["moulds"] < free["types"]
    assert free["bound"] <= free["total_cost"] <= stepped["total_cost"] * (1 + 1e-5)
    assert free["gap"] < 0.01


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
def test_the_curve_and_the_verdict(tmp_path, lengths):
    rows, factory = rows_of(2), {"per_type": 150, "labour": 10}
    result = studies.run(study_of(tmp_path, rows, {"types": 2, "lengths": lengths}, factory))
    best = {}
    for groups in partitions(rows):
        total = with_moulds(groups, CONCRETES, lengths == "cut", factory)
        best[len(groups)] = min(total, best.get(len(groups), np.inf))
    curve, summary = result.curve.set_index("types"), result.summary
    assert curve["total_cost"].to_dict() == pytest.approx(best)
    assert (curve["bound"] <= curve["total_cost"]).all()
    near = [k for k in best if best[k] <= 1.01 * min(best.values())]
    assert summary["best_types"] == min(best, key=best.get)
    assert summary["near_best_types"] == [min(near), max(near)]
    assert summary["savings"] == pytest.approx(150 * 4)
    assert summary["worthwhile"] == (best[2] <= best[6])
    members, types = result.members, result.catalogue.set_index("type")
    assert members["cost"] @ members["quantity"] == pytest.approx(summary["catalogue_cost"])
    assert types["cost"] @ types["quantity"] == pytest.approx(summary["catalogue_cost"])
    assert members.groupby("type")["quantity"].sum().to_dict() == types["quantity"].to_dict()


@pytest.mark.parametrize(
    ("load", "units", "shown", "grade"),
    [
        (9, None, "kN/m", 10),
        ("9 kN/m", "us", "kip/ft", 10),
        ("900 kg/m", None, "kgf/m", 9.80665),
        ("900 plf", None, "kip/ft", 14.5939),
    ],
)
def test_a_series_and_the_report_follow_the_loads_units(tmp_path, load, units, shown, grade):
    form, demand = {"grades": {"load": {"series": "R10"}}}, {"span": 6, "load": load}
    result = studies.run(write_study(tmp_path, catalogue=form, demand=demand, units=units))
    assert list(result.catalogue["load_kN_m"]) == pytest.approx([grade], rel=1e-5)
    assert dict(result._outcome.inputs)["Loads"].endswith(shown)


@pytest.mark.parametrize(("limit", "types"), [(900, 1), (330, 2)])
def test_a_cell_splits_only_where_a_depth_limit_binds(tmp_path, limit, types):
    rows = [("A", 6, 10, 1, ""), ("B", 6, 10, 1, limit)]
    keys = {"demand": write_schedule(tmp_path, rows, "id,span,load,quantity,max_depth")}
    keys |= {"factory": {"per_type": 1000}, "member": {"width": 250}}
    keys["steel"] = [{"strength": 240, "price": 2}]
    grid = {"grades": {"span": {"count": 1}, "load": {"count": 1}}}
    found = studies.run(write_study(tmp_path, catalogue=grid, **keys)).summary
    free = studies.run(write_study(tmp_path, catalogue={"types": 1}, **keys)).summary
    assert found["types"] == types
    assert found["bound"] <= free["total_cost"] * (1 + 1e-9)
    assert (found["status"] == "optimal") == (types == 1)


def test_the_curve_shares_moulds(tmp_path):
    rows, factory = rows_of(4), {"per_type": 20, "per_mould": 900}
    curve = studies.run(study_of(tmp_path, rows, {}, factory)).curve.set_index("types")
    for types in (2, 3, 4):
        splits = (groups for groups in partitions(rows) if len(groups) == types)
        best = min(with_moulds(groups, CONCRETES, False, factory) for groups in splits)
        assert curve.loc[types, "bound"] <= best
        assert curve.loc[types, "total_cost"] == pytest.approx(best, rel=2e-3)


def test_spacing_rows_equal_studies_of_those_steps(tmp_path):
    rows = rows_of(1, 35)
    spacing = studies.run(study_of(tmp_path, rows, {}, {})).spacing.set_index(["axis", "step"])
    for axis, step in (("span", 0.6), ("load", 5)):
        summary = solved(tmp_path, rows, {"grades": {axis: {"step": step}}}, {})
        assert spacing.loc[(axis, step), "penalty"] == pytest.approx(summary["penalty"])
        assert spacing.loc[(axis, step), "estimate"] == pytest.approx(summary["penalty"], rel=0.25)
    alone = with_moulds([[row] for row in rows], ("C",), False, {})
    assert spacing.loc[("concrete", 3), "penalty"] == pytest.approx(
        alone / summary["ideal_cost"] - 1
    )


def test_audit(tmp_path):
    rows = [*rows_of(0), ("long", 8.0, 4.0, 2, "")]
    present = [("P1", 7.2, 20), ("P2", 6.5, 20), ("P3", 3.0, 20), ("P4", 7.2, 24)]
    existing = [{"name": name, "span": span, "load": load} for name, span, load in present]
    factory = {"per_type": 100}
    result = studies.run(study_of(tmp_path, rows, {"existing": existing}, factory))

    def total(types):
        rate = {
            t: min(per_metre(*t, h, c) for h in DEPTHS for c in CONCRETES) * t[0] for t in types
        }
        given = [
            min((rate[t], t) for t in types if t[0] >= r[1] and t[1] >= r[2]) for r in rows[:6]
        ]
        materials = sum(cost * row[3] for (cost, _), row in zip(given, rows, strict=False))
        return materials + 100 * len(Counter(t for _, t in given))

    today, audit = [t[1:] for t in present], result.summary["audit"]
    best = min(
        with_moulds(g, CONCRETES, False, factory) for g in partitions(rows[:6]) if len(g) <= 4
    )
    assert result.summary["unserved"] == ["long"]
    assert result.summary["total_cost"] == pytest.approx(total(today))
    assert audit["saving"] == pytest.approx(total(today) - best)
    assert audit["drop"]["saving"] == pytest.approx(
        max(total(today) - total(today[:k] + today[k + 1 :]) for k in range(4))
    )
    assert (audit["add"]["span_m"], audit["add"]["unserved_carried"]) == (8.0, 1)
    assert "P4" in audit["unused_types"]

    audit = studies.run(study_of(tmp_path, rows[:6], {"existing": existing[:1]}, factory)).summary[
        "audit"
    ]
    corners = itertools.product({row[1] for row in rows[:6]}, {row[2] for row in rows[:6]})
    assert audit["add"]["saving"] == pytest.approx(
        total(today[:1]) - min(total([today[0], c]) for c in corners)
    )


def test_audit_of_stated_sections_cut_to_length(tmp_path):
    section = {"name": "S1", "depth": 400, "concrete": "B", "steel_area": 900}
    rows = [("light", 4.0, 8.0, 1, ""), ("heavy", 7.0, 20.0, 1, "")]
    result = studies.run(study_of(tmp_path, rows, {"existing": [section], "lengths": "cut"}, {}))
    force = 900 * 240.0
    resistance = force * (0.4 / 1.1 - force / (13.2e6 * 0.2) / 2)
    assert result.members["utilisation"][0] == pytest.approx(
        2 * (10.4e3 + 1.1 * 24e3 * 0.08) / resistance
    )
    assert result.summary["unserved"] == ["heavy"]
