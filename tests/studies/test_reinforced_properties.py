"""What holds for every reinforced kind under every code, on seeded studies."""

import os
import re
from copy import deepcopy

import numpy as np
import pytest
import yaml

from optim.model import PASSES, governing
from studies.inputs.scenarios import read_study
from tests.studies.reinforced import EVERY, GRADES, UPRIGHT, seeded

SEEDS = range(int(os.environ.get("ANTONOV_TEST_SEEDS", "1")))
every_study = pytest.mark.parametrize(
    ("code", "kind", "seed"), [(*each, seed) for each in EVERY for seed in SEEDS]
)


def problem_of(study, folder):
    path = folder / "study.yaml"
    path.write_text(yaml.safe_dump(study, allow_unicode=True), encoding="utf-8")
    return read_study(path).problem


def designed(study, folder):
    problem = problem_of(study, folder)
    return problem, problem.designer.design(problem.schedule.members)


@every_study
def test_offering_more_never_costs_more(code, kind, seed, tmp_path):
    study = seeded(code, kind, seed, tmp_path)
    us = code == "aci318"
    study["detailing"] = {"bars": ["#4", "#6", "#8", "#14"] if us else [8, 12, 16, 25]}
    if kind not in ("solid", "voided"):
        study["detailing"]["links"] = ["#3", "#4", "#5"] if us else [6, 10, 12]
    lists = [(study, "concrete"), *((study["detailing"], key) for key in study["detailing"])]
    lists += [(study["member"], k) for k in ("width", "depth", "diameter") if k in study["member"]]
    full = designed(study, tmp_path)[1].price
    assert np.isfinite(full).any()
    for group, key in lists:
        if isinstance(offered := group[key], list):
            for group[key] in (offered[1:], offered[:-1]):
                problem, fewer = designed(study, tmp_path)
                checks = problem.designer.checks(fewer, problem.schedule.members)
                # A member beyond the scope of the rules is marked, and may be cheaper.
                if not any(c.outside is not None and c.outside.any() for c in checks):
                    assert (full <= fewer.price * PASSES).all(), (key, group[key])
            group[key] = offered


@every_study
def test_every_design_passes_its_own_audit(code, kind, seed, tmp_path):
    study = seeded(code, kind, seed, tmp_path, heavy=1.6, count=12)
    if code == "aci318" and seed % 2 == 0:
        study["detailing"] = {"link_step": "25 mm"}
    problem, designs = designed(study, tmp_path)
    kept = np.flatnonzero(designs.feasible)
    assert kept.size
    members, designs = problem.schedule.members.take(kept), designs.take(kept)
    table = problem.designer.table_fields(designs)
    names = {"bars": "main", "bars_across": "across"}
    if kind not in UPRIGHT:
        names = {"bottom_bars": "bottom", "top_bars": "top", "side_bars": "sides", "links": "links"}
    existing = [
        {
            "width": f"{designs.width[i] * 1e3:.6g} mm",
            "depth": f"{designs.depth[i] * 1e3:.6g} mm",
            "concrete": GRADES[code][0][designs.concrete[i]],
            "bars": {to: str(table[k][i]) for k, to in names.items() if k in table and table[k][i]},
        }
        for i in range(kept.size)
    ]
    audit = problem_of(study | {"catalogue": {"existing": existing}}, tmp_path)
    stated = audit.form.existing.designs
    assert (governing(audit.designer.checks(stated, members))[0] <= PASSES).all()
    assert stated.cost == pytest.approx(designs.cost)


def followed(study, remedy, schedule):
    """The study as a reader of that advice would change it."""
    study = deepcopy(study)
    member, before = study["member"], deepcopy(study)

    def entry(path):
        group, key = path.split(".")
        return study.setdefault(group, {}), key

    for key, size in re.findall(r"a `member.(depth|width|diameter)` of ([\d.]+ \w+)", remedy):
        member[key] = [*(f"{mm} mm" for mm in np.atleast_1d(member[key])), size]
    for strength in re.findall(r"`concrete` of (\d+ \w+)", remedy):
        study["concrete"].append({"name": "stronger", "strength": strength, "price": 200})
    for path, value in re.findall(r"`(\w+\.\w+)(?:: |` to )([\w.]+(?: mm| in)?)", remedy):
        group, key = entry(path)
        group[key] = yaml.safe_load(value)
    for sizes, path in re.findall(r"(?:add|name) ([Ø#].*) (?:to|in) `(.*?)`", remedy):
        group, key = entry(path)
        group[key] = [*group.get(key, []), *sizes.split(", ")]
    if "leave" in remedy:
        for group, key in map(entry, re.findall(r"`(\w+\.\w+)`", remedy.partition("leave")[2])):
            del group[key]
    if "member.braced" in remedy:
        member["braced"] = True
    if "max_depth" in remedy:
        rows = [row.rpartition(",")[0] for row in schedule.read_text().splitlines()]
        schedule.with_name("free.csv").write_text("\n".join(rows) + "\n")
        study["demand"] = {"file": str(schedule.with_name("free.csv"))}
    assert study != before, remedy
    return study


def hindered(study, kind, seed, schedule):
    """With a key that may stand in the way."""
    us, which = study["code"] == "aci318", (seed + len(kind) + len(study["code"])) % 4
    if which == 0:
        study["detailing"] = {"bars": ["#5"] if us else [12]}
    elif which == 1:
        head, *rows = schedule.read_text().splitlines()
        schedule.write_text("\n".join([f"{head},max_depth", *(f"{row},360" for row in rows)]))
    elif which == 2 and kind not in UPRIGHT:
        study["limits"] = {"span_to_depth": 9}
    return study


@every_study
def test_the_advice_of_a_refusal_works_when_followed(code, kind, seed, tmp_path):
    for heavy in (2.5, 5, 10, 20, 40, 80, 160):
        study = seeded(code, kind, seed, tmp_path, heavy, count=1)
        problem, designs = designed(
            hindered(study, kind, seed, tmp_path / "schedule.csv"), tmp_path
        )
        if not designs.feasible.any():
            break
    assert not designs.feasible.any()
    (reason,) = problem.designer.obstacles(problem.schedule.members)
    if "no section that was tried" in reason:
        pytest.skip("nothing is advised")
    for remedy in reason.split(". With")[0].rpartition("; ")[2].split(", or "):
        changed = followed(study, remedy, tmp_path / "schedule.csv")
        assert designed(changed, tmp_path)[1].feasible.all(), reason


@pytest.mark.parametrize("kind", ["beam", "column"])
def test_advice_keeps_to_the_limit_on_depth_over_width_or_lifts_it(kind, tmp_path):
    study = seeded("en1992", kind, 0, tmp_path, count=1) | {"limits": {"depth_to_width": 1.4}}
    study["member"] = {"kind": kind, "width": 300, "depth": [350, 400]}
    study["demand"] = {"span": 6, "live": 80} if kind == "beam" else {"length": 3, "Mx": 450}
    study["demand"] |= {"N": 500} if kind == "column" else {}
    problem = designed(study, tmp_path)[0]
    (reason,) = problem.designer.obstacles(problem.schedule.members)
    deeper = reason.split(". With")[0].rpartition("; ")[2].split(", or ")[0]
    assert "`limits.depth_to_width: " in deeper
    assert designed(followed(study, deeper, None), tmp_path)[1].feasible.all(), reason
