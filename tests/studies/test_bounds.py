"""No catalogue costs less than a bound says: by brute force, and by properties of any study.

The brute force lists every partition of a schedule and prices each part with the member designer,
whose own exactness other tests show. It shares no code with the catalogue solvers.
"""

import itertools
from dataclasses import replace
from functools import reduce

import numpy as np
import pytest

import studies
from optim.catalogue import task as tasks
from optim.catalogue.bounds import FalseBoundError, checked_bound
from optim.model import Demand
from studies.inputs.scenarios import read_study
from studies.results.summary import summarise
from studies.solving.selection import select_catalogue
from tests.studies.scenes import called, shared, write_schedule, write_study
from tests.studies.test_forms import partitions

MATERIALS = {
    "antonov": ([(10, 290), (14, 310), (20, 345)], 240),
    "en1992": ([(25, 110), (35, 125), (45, 150)], 500),
    "aci318": ([(28, 110), (35, 125), (42, 150)], 420),
    "gb50010": ([(30, 110), (40, 125), (50, 150)], 400),
}
CODES = ("en1992", "aci318", "gb50010")
DEPTHS = [400, 500, 600, 750]
DUTIES = {
    "en1992": {"bearing": 260, "exposure": ["XC3", "XF1"], "fire": "R60"},
    "aci318": {"bearing": 100, "exposure": "F1", "fire": "2 h"},
    "gb50010": {"exposure": "2a"},
}
HEADERS = {
    "loads": "id,span,load,quantity,max_depth",
    "dead": "id,span,dead,live,quantity,max_depth",
    "stated": "id,span,sagging,hogging,shear,quantity,max_depth",
    "columns": "id,length,N,Mx,My,quantity",
}


def random_rows(kind, seed, count=5, spans=(4.2, 4.8, 5.4, 6.0)):
    random, rows = np.random.default_rng(seed), []

    def draw(low, high):
        return int(random.integers(low, high))

    for k in range(count):
        span, pieces = float(random.choice(spans)), draw(5, 60)
        limit = 600 if k == 0 and seed % 2 else ""
        if kind == "columns":
            length = 3 + draw(0, 2) / 2
            for _ in range(draw(1, 3)):
                rows.append((f"R{k}", length, draw(400, 1800), draw(5, 150), draw(5, 150), pieces))
        elif kind == "stated":
            rows.append((f"R{k}", span, draw(30, 200), draw(0, 160), draw(40, 150), pieces, limit))
        else:
            loads = (draw(2, 22), draw(2, 22)) if kind == "dead" else (draw(4, 22),)
            rows.append((f"R{k}", span, *loads, pieces, limit))
    return rows


def study(folder, code, kind, rows, catalogue, factory=None, depths=DEPTHS, concretes=2, **more):
    grades, steel = MATERIALS[code]
    member = {"width": 250, "depth": depths, "depth_ratio": None, "steel_factor": None}
    if kind == "columns":
        member |= {"kind": "column", "width": [300, 400, 500], "depth": [300, 400, 500]}
        more = {"column": {"bars_per_face": 4} | more.pop("column", {})} | more
    return write_study(
        folder,
        code=code,
        member=member,
        factors=None,
        concrete=[{"name": f"c{f}", "strength": f, "price": p} for f, p in grades[:concretes]],
        steel=[{"name": "s", "strength": steel, "price": 1.3}],
        demand=write_schedule(folder, rows, HEADERS[kind]),
        catalogue=catalogue,
        factory=factory or {},
        **more,
    )


def solved(path):
    inputs = read_study(path)
    return summarise(inputs, select_catalogue(inputs.problem))


def group_prices(inputs, cut):
    """What each group costs as one type in each outline, from its members' own load cases."""
    schedule, types, metres = inputs.problem.schedule, [], []
    every = range(len(schedule.members))
    groups = [group for size in every for group in itertools.combinations(every, size + 1)]
    for group in map(np.array, groups):
        cases = members = schedule.members.take(group)
        spans = members.worst(members.span)
        if not cut:
            spans = np.full(spans.size, spans.max())
            if members.load.any():
                cases = members.joined(replace(members, span=spans))
        types.append(replace(cases, member=0 * cases.member))
        metres.append(schedule.pieces[group] @ spans)
    prices = inputs.problem.designer.prices(reduce(Demand.joined, types)).min(axis=1)
    return dict(zip(groups, prices * np.c_[metres], strict=True)).__getitem__


def least_total(inputs, groupings, prices):
    factory, outlines = inputs.problem.factory, range(len(inputs.problem.designer.choices.outlines))
    best = np.inf
    for groups in groupings:
        costs = np.array([prices(tuple(group)) for group in groups])
        sets = (s for n in range(1, len(groups) + 1) for s in itertools.combinations(outlines, n))
        least = min(costs[:, s].min(axis=1).sum() + len(s) * factory.per_mould for s in sets)
        best = min(best, least + len(groups) * factory.per_type)
    return best


def best_of_types(path, types, cut, prices=None):
    inputs = read_study(path)
    prices = prices or group_prices(inputs, cut)
    every = partitions(list(range(len(inputs.problem.schedule.members))))
    return least_total(inputs, (groups for groups in every if len(groups) <= types), prices)


def assert_true_bound(summary, best, near=0.03):
    assert summary["bound"] <= best * (1 + 1e-8), "the bound is false"
    assert best * (1 - 1e-8) <= summary["total_cost"] <= best * (1 + near)
    assert summary["gap"] == pytest.approx(summary["total_cost"] / summary["bound"] - 1, abs=1e-7)


def check_types(folder, code, kind, lengths, seed):
    factory = [{}, {"per_type": 300}, {"per_type": 100, "per_mould": 900}][seed % 3]
    types, more = 2 + seed % 2, {"column": {"turn": False}} if kind == "columns" else {}
    form = {"types": types, "lengths": lengths}
    path = study(folder, code, kind, random_rows(kind, seed), form, factory, **more)
    assert_true_bound(solved(path), best_of_types(path, types, lengths == "cut"))


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize("kind", HEADERS)
@pytest.mark.parametrize("code", CODES)
def test_types_against_every_partition(tmp_path, code, kind, lengths):
    check_types(tmp_path, code, kind, lengths, CODES.index(code) + list(HEADERS).index(kind))


@pytest.mark.parametrize("code", CODES)
def test_the_bound_is_true_where_outlines_are_too_many_to_price(tmp_path, monkeypatch, code):
    monkeypatch.setattr("optim.catalogue.in_parts.PRICES_IN_A_DESIGN", 1e-9)
    check_types(tmp_path, code, "dead", "fixed", 3 + CODES.index(code))


@pytest.mark.parametrize("seed", range(2))
def test_turned_columns_against_every_position(tmp_path, seed):
    rows, form = random_rows("columns", seed, 4), {"types": 2, "lengths": "cut"}
    summary = solved(study(tmp_path, "en1992", "columns", rows, form, {"per_mould": 400}))
    path = study(
        tmp_path, "en1992", "columns", rows, form, {"per_mould": 400}, column={"turn": False}
    )
    inputs = read_study(path)
    members, best = inputs.problem.schedule.members, np.inf
    for turned in itertools.product([False, True], repeat=len(members)):
        swap = np.array(turned)[members.member]
        mx, my = np.where(swap, members.my, members.mx), np.where(swap, members.mx, members.my)
        schedule = replace(inputs.problem.schedule)
        vars(schedule).update(
            members=replace(members, mx=mx, my=my), pieces=inputs.problem.schedule.pieces
        )
        one = replace(inputs, problem=replace(inputs.problem, schedule=schedule))
        groupings = (g for g in partitions(list(range(len(members)))) if len(g) <= 2)
        best = min(best, least_total(one, groupings, group_prices(one, True)))
    assert_true_bound(summary, best)


def check_grades(folder, code, seed):
    kind, factory = "loads" if code == "antonov" else "dead", {"per_type": 50, "per_mould": 700}
    rows = [(*row[:-1], "") for row in random_rows(kind, seed, 6)]
    rows = [(r[0], r[1], 5, *r[3:]) for r in rows] if kind == "dead" else rows
    form = {"grades": {"span": {"count": 2}, "load": {"count": 2}}}
    path = study(folder, code, kind, rows, form, factory)
    inputs = read_study(path)
    members, pieces, best = inputs.problem.schedule.members, inputs.problem.schedule.pieces, np.inf
    for cuts in itertools.product(np.unique(members.span), np.unique(members.load)):
        span, load = (
            np.where(values <= cut, cut, values.max())
            for values, cut in zip((members.span, members.load), cuts, strict=True)
        )
        cells = Demand.of(span, load=load, dead=members.dead)
        costs = inputs.problem.designer.prices(cells).min(axis=1) * (span * pieces)[:, None]
        corners = list(zip(span, load, strict=True))
        groups = [[k for k, at in enumerate(corners) if at == cell] for cell in set(corners)]
        best = min(best, least_total(inputs, [groups], lambda g, c=costs: c[list(g)].sum(axis=0)))
    assert_true_bound(solved(path), best, near=1e-8)


@pytest.mark.parametrize("code", MATERIALS)
def test_grades_share_moulds(tmp_path, code):
    check_grades(tmp_path, code, list(MATERIALS).index(code))


FORMS = [
    {"types": 2},
    {"moulds": 2},
    {"grades": {"span": {"count": 2}, "load": {"count": 2}}},
    {"grades": {"span": {"step": 0.6}, "load": {"step": 10}}},
    {},
]


def check_allowing_more(folder, seed):
    random = np.random.default_rng(seed)
    code, form = list(MATERIALS)[seed % 4], FORMS[seed % 5]
    kind = "loads" if code == "antonov" else "dead"
    factory = {"per_type": int(random.choice([0, 200])), "per_mould": int(random.choice([0, 2000]))}
    rows = random_rows(kind, seed, 7)

    def run(form, depths=DEPTHS[1:], concretes=3):
        return solved(study(folder, code, kind, rows, form, factory, depths, concretes))

    narrow = form | {"concretes": 1}
    wider = [run(form | {"concretes": 2}), run(narrow, DEPTHS), run(narrow | {"lengths": "cut"})]
    wider += [run(narrow | {key: 3}) for key in ("types", "moulds") if key in form]
    total, bound = map(run(narrow).get, ("total_cost", "bound"))
    assert max(summary["bound"] for summary in wider) <= total * (1 + 1e-8), "the bound is false"
    assert bound <= run(narrow, concretes=1)["total_cost"] * (1 + 1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_allowing_more_never_raises_a_bound_above_the_narrower_total(tmp_path, seed):
    check_allowing_more(tmp_path, seed)


def check_audits(folder, code, lengths, seed):
    """Audit the answer's own sections, and those of other solves, as existing types."""
    rows, form = random_rows("dead", seed, 6), {"types": 2, "lengths": lengths}
    bound = solved(study(folder, code, "dead", rows, form))["bound"]
    for depths in (DEPTHS, DEPTHS[2:]):
        table = studies.run(study(folder, code, "dead", rows, form, depths=depths)).catalogue
        existing = [
            {"depth": float(t.depth_mm), "concrete": t.concrete}
            | ({"span": float(t.span_m)} if lengths == "fixed" else {})
            | {"bars": {"bottom": t.bottom_bars, "top": t.top_bars, "links": t.links}}
            for t in table.itertuples()
        ]
        audit = solved(
            study(folder, code, "dead", rows, {"existing": existing, "lengths": lengths})
        )
        assert not audit["unserved"]
        assert bound <= audit["total_cost"] * (1 + 1e-8), "the bound is false"


@pytest.mark.parametrize("lengths", ["fixed", "cut"])
@pytest.mark.parametrize("code", ["en1992", "gb50010"])
def test_no_audited_catalogue_beats_the_bound(tmp_path, code, lengths):
    check_audits(tmp_path, code, lengths, len(code + lengths))


@pytest.mark.parametrize(
    ("check", "arguments"),
    [
        (check_types, ("en1992", "dead", "fixed", 0)),
        (check_types, ("aci318", "loads", "cut", 0)),
        (check_types, ("gb50010", "columns", "cut", 0)),
        (check_grades, ("en1992", 1)),
        (check_allowing_more, (0,)),
        (check_audits, ("en1992", "cut", 1)),
    ],
)
def test_these_tests_fail_on_a_bound_raised_by_one_per_cent(
    tmp_path, monkeypatch, check, arguments
):
    def raised(path, honest=solved):
        summary = honest(path)
        return summary | {"bound": summary["bound"] * 1.01}

    monkeypatch.setitem(globals(), "solved", raised)
    with pytest.raises(AssertionError, match="the bound is false"):
        check(tmp_path, *arguments)


def test_a_bound_above_a_known_total_is_an_internal_fault(tmp_path, monkeypatch):
    assert checked_bound(100 + 1e-9, 100) == 100
    proven = tasks.Catalogue.proven
    monkeypatch.setattr(tasks.Catalogue, "proven", lambda self, bound: proven(self, 1.01 * bound))
    with pytest.raises(FalseBoundError):
        studies.run(write_study(tmp_path, catalogue={"types": 2}))


@pytest.mark.parametrize("code", MATERIALS)
@pytest.mark.parametrize("depths", [DEPTHS, None])
def test_with_one_span_fixed_and_cut_agree(tmp_path, code, depths):
    kind = "loads" if code == "antonov" else "dead"
    rows, units = random_rows(kind, 2, 6, spans=[6.0]), "us" if code == "aci318" else None
    fixed, cut = (
        solved(
            study(tmp_path, code, kind, rows, {"types": 2, "lengths": k}, None, depths, units=units)
        )
        for k in ("fixed", "cut")
    )
    assert (fixed["total_cost"], fixed["bound"]) == pytest.approx((cut["total_cost"], cut["bound"]))


def test_a_type_shows_a_load_case_that_a_member_has(tmp_path):
    rows = [("roof", 5, 20, 2, 10, ""), ("floor", 6, 3, 18, 10, "")]
    shown = studies.run(study(tmp_path, "en1992", "dead", rows, {"types": 1})).catalogue.iloc[0]
    assert (shown.span_m, shown.dead_kN_m, shown.load_kN_m) in [(6, 20, 2), (6, 3, 18)]


def test_a_fixed_existing_type_spans_its_whole_length(tmp_path):
    rows = [("short", 3.0, 40.0, 1, ""), ("long", 6.0, 5.0, 1, "")]
    section = {"span": 6, "depth": 400, "concrete": "c10", "steel_area": 1200}
    result = studies.run(study(tmp_path, "antonov", "loads", rows, {"existing": [section]}))
    assert result.summary["unserved"] == ["short"]
    assert list(result.catalogue["load_kN_m"]) == [5]


def test_existing_types_may_beat_the_studys_own_sizes(tmp_path):
    rows, form = [("A", 4.0, 5.0, 10, "")], {"existing": [{"span": 4, "load": 5, "depth": 250}]}
    result = studies.run(study(tmp_path, "antonov", "loads", rows, form, depths=[600]))
    assert result.summary["bound"] == pytest.approx(result.summary["total_cost"])
    assert result.summary["total_cost"] < result.summary["ideal_cost"]
    assert any("T1" in warning and "widen" in warning for warning in result.warnings)


def test_columns_are_turned_unless_the_study_forbids_it(tmp_path):
    rows = [("A", 3, 1200, 220, 10, 30), ("B", 3, 1200, 10, 220, 30)]
    arguments = tmp_path, "en1992", "columns", rows, {"types": 2}, {"per_type": 200}
    free = studies.run(study(*arguments))
    held = studies.run(study(*arguments, column={"turn": False}))
    assert (free.summary["types"], free.summary["moulds"], held.summary["types"]) == (1, 1, 2)
    assert free.summary["catalogue_cost"] == pytest.approx(held.summary["catalogue_cost"])
    assert list(free.members["turned"]) == [False, True]
    assert free.members["utilisation"].max() <= 1
    sizes = ["ideal_width_mm", "ideal_depth_mm"]
    assert free.members[sizes].equals(held.members[sizes])
    assert (free.catalogue["Mx_kNm"][0], free.catalogue["My_kNm"][0]) == (220, 10)
    assert any("turned" in line for line in free.answer)
    assert "turned" not in held.members


def test_the_shared_cases(tmp_path):
    def summary(case, name="study.yaml"):
        return studies.run(shared("cases", "bounds", case, name)).summary

    best, audited = summary("dead-and-live"), summary("dead-and-live", "audit.yaml")
    assert best["bound"] <= best["total_cost"] <= audited["total_cost"] * (1 + 1e-9)
    assert summary("grades-and-concretes")["total_cost"] <= 11_424
    done = called(
        "run", shared("cases", "bounds", "turned-columns", "study.yaml"), "--out", tmp_path
    )
    assert "1 type replaces 2 members" in done.stdout


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("slope", [None, "5 deg"])
@pytest.mark.parametrize("code", CODES)
def test_a_relaxed_designer_bounds_every_longer_and_heavier_member(tmp_path, code, slope, version):
    """Short spans limit the depth, and under ACI less dead load can mean more deflection."""
    random = np.random.default_rng(3)
    member = {"width": 250, "depth": [300, *DEPTHS], "depth_ratio": None, "steel_factor": None}
    path = write_study(
        tmp_path,
        code=code,
        version=version,
        member=member | {"slope": slope} | (DUTIES[code] if version == 2 else {}),
        factors=None,
        service={"deflection": "calculated"} if code == "aci318" else None,
        concrete={"strength": 30, "price": 40},
        steel={"strength": MATERIALS[code][1], "price": 3},
        demand={"span": [1.2, 7], "live": 20},
    )
    designer = read_study(path).problem.designer
    less = random.uniform([1.2, 0, 2e3], [3, 2e4, 15e4], (24 if slope else 150, 3))
    less[::2] *= [2.3, 0.3, 0.1]
    more = less * random.uniform(1, 1.15, less.shape)
    less, more = (Demand.of(v[:, 0], dead=v[:, 1], load=v[:, 2]) for v in (less, more))
    real = designer.design(more).price
    assert np.isfinite(real).mean() > 0.5
    assert (designer.relaxed().design(less).price <= real * (1 + 1e-9)).all()
