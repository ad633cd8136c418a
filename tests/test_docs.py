"""Every command and example in the manual runs, in its page's order and one folder a page.

A fence such as ```yaml study.yaml saves that file, and ```text output quotes what was last printed.
"""

import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
import yaml

from studies.inputs.scenarios import read_study
from studies.schema.study import Study
from tests.studies.scenes import BASE, COMMAND, ROOT, called

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FENCE = re.compile(r"^```(\w+) ?(\S*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def execute(command, folder):
    path = f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(ROOT)},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, (command, done.stderr)
    return done.stdout


def check_part(text, folder):
    """Some keys of a study or of a section file, set into a whole one."""
    part, file = yaml.safe_load(text), folder / "part.yaml"
    if part.keys() <= Study.model_fields.keys():
        whole = {key: BASE[key] for key in ("member", "concrete", "steel", "demand")}
        file.write_text(yaml.safe_dump(whole | part, sort_keys=False))
        assert len(read_study(file).problem.schedule.ids)
    else:
        whole = yaml.safe_load((ROOT / "studies/examples/section.yaml").read_text("utf-8"))
        file.write_text(yaml.safe_dump(whole | part))
        assert called("section", file).returncode == 0


def run_page(page, folder):
    printed = ""
    for language, name, text in FENCE.findall(page.read_text("utf-8")):
        if name == "output":
            assert text in printed
        elif name:
            (folder / name).write_text(text, "utf-8")
        elif language == "sh":
            printed = execute(["bash", "-ec", text], folder)
        elif language == "python":
            printed = execute([sys.executable, "-c", text], folder)
        elif language == "yaml":
            check_part(text, folder)


@pytest.mark.parametrize(
    "page", [p for p in PAGES[1:] if p.stem != "floor-spacing"], ids=lambda page: page.stem
)
def test_a_page_runs(page, tmp_path):
    run_page(page, tmp_path)


def test_the_readme_prints_what_it_quotes(tmp_path):
    """Its install is tested in test_command.py, and its test command is the one in .ci/run."""
    blocks = FENCE.findall(PAGES[0].read_text("utf-8"))
    commands = "".join(text for language, _, text in blocks if language == "sh")
    (tmp_path / "studies").symlink_to(ROOT / "studies")
    printed = execute(
        ["bash", "-ec", "; ".join(re.findall("antonov run studies/.*", commands))], tmp_path
    )
    assert [text in printed for _, name, text in blocks if name == "output"] == [True, True]
    assert re.search("pytest .*", commands)[0] in (ROOT / ".ci/run").read_text()


def test_the_readme_leads_from_a_schedule_to_its_catalogue(tmp_path):
    blocks = FENCE.findall(PAGES[0].read_text("utf-8"))
    (start,) = [text for *_, text in blocks if text.startswith("antonov init --from")]
    (script,) = [text for language, _, text in blocks if language == "python"]
    init, run = start.splitlines()
    (tmp_path / "beams.csv").write_text("Mark,Span (m),Load (kN/m)\nB1,4.8,18\n")
    execute(["bash", "-ec", init], tmp_path)
    study = tmp_path / "beams.yaml"
    asked = study.read_text("utf-8")
    answered = asked.replace("price: ???", "price: 120", 1).replace("price: ???", "price: 1.4")
    study.write_text(answered, "utf-8")
    assert run.startswith(f"antonov run {study.name}")
    assert "T1" in execute([sys.executable, "-c", script], tmp_path)
    assert (tmp_path / "results/report.html").exists()


def run_floor_study(example, folder):
    """Run the floor page's commands that name this example; return the page, on one line."""
    text = (ROOT / "docs/floor-spacing.md").read_text("utf-8")
    (commands,) = [commands for *_, commands in FENCE.findall(text) if example in commands]
    execute(["bash", "-ec", commands], folder)
    return " ".join(text.split())


def table_row(count, costs, ideals):
    """For each study, the penalty of so many depths or patterns, and what one fewer adds."""
    cells = [str(count)]
    for cost, ideal in zip(costs, ideals, strict=True):
        adds = f"{round(cost[count - 1] - cost[count], -2):,.0f} EUR" if count > 1 else "–"
        cells += [f"{100 * (cost[count] / ideal - 1):.1f} %", adds]
    return f"| {' | '.join(cells)} |"


def test_the_hollow_core_study_gives_its_pages_figures(tmp_path):
    text = run_floor_study("spacing-hollow-core", tmp_path)
    scenarios, curves, members = (
        [pd.read_csv(tmp_path / study / f"{name}.csv", index_col=0) for study in ("short", "long")]
        for name in ("scenarios", "curve", "members")
    )
    ideals = [table.loc["base", "ideal_cost"] for table in scenarios]
    by_depths = []
    for table, curve, rows, ideal in zip(scenarios, curves, members, ideals, strict=True):
        assert set(table["status"]) == {"optimal"}
        assert (curve["total_cost"] / curve["bound"]).loc[:9].max() < 1.005
        assert f"{ideal / 1e6:.2f} million EUR" in text
        enough = rows["ideal_depth_mm"].nunique()  # with so many, each member has its own best
        limited = {k: table.loc[f"Moulds {k}", "catalogue_cost"] for k in range(1, enough)}
        by_depths.append(dict.fromkeys(range(enough, 6), ideal) | limited)
    for depths in range(1, 6):
        assert table_row(depths, by_depths, ideals) in text
    for patterns in range(1, 10):
        assert table_row(patterns, [c["catalogue_cost"] for c in curves], ideals) in text
    short, long = scenarios
    assert [c.index[c["penalty"] < 0.01].min() for c in curves] == [6, 9]
    assert (short.loc["base", "moulds"], long.loc["base", "moulds"]) == (2, 5)
    assert f"use {long.loc['Moulds 3', 'types']} patterns" in text
    pieces = members[0].groupby("ideal_depth_mm")["quantity"].sum()
    assert f"Only {pieces[200]} of the {pieces.sum():,} short planks" in text
    slenderest = max((1e3 * rows["span_m"] / rows["ideal_depth_mm"]).max() for rows in members)
    assert f"up to {slenderest:.0f} times their depth" in text


def test_the_reinforced_deck_study_gives_its_pages_figures(tmp_path):
    text = run_floor_study("spacing-1957", tmp_path)
    folders = [tmp_path / "1957", tmp_path / "en1992"]
    tables = [pd.read_csv(folder / "scenarios.csv", index_col=0) for folder in folders]
    for grid in ("600 mm, R5", "600 mm, R10", "300 mm, R5", "300 mm, R10"):
        rows = [t.loc[[grid if grid in t.index else "base", f"{grid}, free"]] for t in tables]
        both = pd.concat(rows)
        assert set(both["types"][1::2]) == {both["types"].max()}
        types = ", ".join(map(str, both["types"][::2].unique()))
        cells = [*grid.split(", "), types, *(f"{100 * p:.1f} %" for p in both["penalty"])]
        assert f"| {' | '.join(cells)} |" in text
        assert both["gap"].max() < 0.001
    even = [f"{100 * t.loc['600 mm, R5, even demand', 'penalty']:.1f} %" for t in tables]
    assert " and ".join(even) in text
    for folder, table in zip(folders, tables, strict=True):
        curve = pd.read_csv(folder / "curve.csv", index_col=0)
        assert curve.loc[12, "penalty"] <= table.loc["base", "penalty"]
    widest = [yaml.safe_load((f / "summary.json").read_text())["widest_spacing"] for f in folders]
    for pair in zip(*widest, strict=True):
        cells = [
            f"{1e3 * w['span_step_m']:g} mm | {w['load_step_kN_m'] / 1.2:g} kN/m²" for w in pair
        ]
        assert f"| {100 * pair[0]['penalty']:g} % | {' | '.join(cells)} |" in text
    generated = execute([sys.executable, "-m", "benchmarks.floor_schedule"], tmp_path)
    assert generated == (tmp_path / "floors.csv").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            titles = re.findall("^#+ (.*)", file.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", t).lower().replace(" ", "-") for t in titles]
