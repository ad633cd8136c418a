import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv

import pandas as pd
import pytest

import studies
from tests.studies.scenes import (
    COMMAND,
    LIMIT,
    ROOT,
    antonov,
    called,
    on_a_terminal,
    write_schedule,
    write_study,
)

COLUMNS = {
    "members": "id span_m load_kN_m quantity type cost ideal_cost ideal_depth_mm ideal_steel_mm2 "
    "ideal_concrete utilisation",
    "catalogue": "type span_m load_kN_m width_mm depth_mm effective_depth_mm steel_mm2 concrete "
    "steel quantity cost utilisation governed_by",
    "curve": "types catalogue_cost penalty factory_cost total_cost bound",
    "spacing": "axis step grades penalty",
}
SUMMARY = (
    "version ideal_cost catalogue_cost penalty factory_cost total_cost types bound gap extra_cost "
    "savings worthwhile"
)


def imported(*arguments):
    listing = antonov(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    return {line.split("|")[-1].strip() for line in listing.stderr.splitlines()}


def test_checking_a_study_loads_no_solver(tmp_path):
    loaded = imported("check", write_study(tmp_path))
    assert "studies.results.input_summary" in loaded
    assert not any(name.startswith(("scipy.optimize", "scipy.sparse")) for name in loaded)


def test_help_loads_no_heavy_library():
    loaded = {name.split(".")[0] for name in imported("--help")}
    assert "typer" in loaded
    assert not loaded & {"numpy", "scipy", "pandas", "plotly", "optuna", "pydantic"}


def test_init_then_run_twice_gives_the_same_released_files(tmp_path):
    assert "beams" in called("init", cwd=tmp_path).stdout
    assert called("init", cwd=tmp_path).returncode == 2
    assert "325 RUB/m³" in called("check", "floor-1957.yaml", cwd=tmp_path).stdout
    for command, out in ((called, "one"), (antonov, "two")):
        done = command("run", "floor-1957.yaml", "--out", out, cwd=tmp_path)
        assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("12 types replace 285 members for ")
    for file in (tmp_path / "one").iterdir():
        assert file.read_bytes() == (tmp_path / "two" / file.name).read_bytes(), file.name
    assert set(SUMMARY.split()) <= set(json.loads((tmp_path / "one/summary.json").read_bytes()))
    for name, columns in COLUMNS.items():
        header = list(pd.read_csv(tmp_path / "one" / f"{name}.csv"))
        assert header[: len(columns.split())] == columns.split()


def test_bad_input_exits_2_without_a_traceback(tmp_path):
    done = antonov("run", write_study(tmp_path, member={"widht": 2}), cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert called("check", tmp_path / "absent.yaml").returncode == 2
    assert not (tmp_path / "results").exists()


def test_a_member_that_nothing_carries_is_named(tmp_path):
    demand = write_schedule(tmp_path, [("fine", 3, 5, 1), ("huge", 12, 90, 1)])
    study = write_study(tmp_path, member={"depth": {"from": 200, "to": 500}}, demand=demand)
    done = called("run", study, cwd=tmp_path)
    assert done.returncode == 1
    assert "huge" in done.stderr
    assert "fine" not in done.stderr
    assert "compression zone" in done.stderr
    assert "allow more depth" in done.stderr


@pytest.mark.parametrize(
    ("catalogue", "cause"),
    [
        ({"grades": {"span": {"values": [5]}}}, "add a higher grade"),
        ({"grades": {"span": {"step": 10}}}, "rounds up to 10 m"),
        ({"types": 1}, "Allow more types"),
    ],
)
def test_a_catalogue_that_cannot_be_made(tmp_path, catalogue, cause):
    demand = write_schedule(tmp_path, [("long", 8, 3, 1), ("heavy", 3, 60, 1)])
    study = write_study(
        tmp_path, member={"depth": {"from": 200, "to": 450}}, demand=demand, catalogue=catalogue
    )
    with pytest.raises(studies.InfeasibleError, match=cause):
        studies.run(study)


def test_equal_rows_are_merged_and_reported_apart(tmp_path):
    rows = [("b", 6, 5, 2), ("a", "6000 mm", 5, 3), ("c", 4, 5, 1)]
    rows = [(i, s if isinstance(s, str) else f"{s} m", p, q) for i, s, p, q in rows]
    result = studies.run(write_study(tmp_path, demand=write_schedule(tmp_path, rows)))
    assert result.members[["id", "type"]].to_numpy().tolist() == [
        ["b", "T2"],
        ["a", "T2"],
        ["c", "T1"],
    ]
    assert result.catalogue["quantity"].tolist() == [1, 5]
    assert (result.summary["penalty"], result.summary["gap"]) == (0, 0)


def test_a_time_limit_is_reported(tmp_path):
    demand = {"span": {"from": 3, "to": 9, "step": 0.2}, "load": {"from": 3, "to": 16, "step": 1}}
    study = write_study(
        tmp_path, demand=demand, catalogue={"types": 12}, solver={"time_limit": 1e-6}
    )
    result = studies.run(study, tmp_path / "out")
    assert result.summary["status"] == "time limit"
    assert "time limit" in result.answer[1]
    assert result.members["utilisation"].max() <= 1


def test_users_text_stays_text(tmp_path):
    demand = write_schedule(tmp_path, [("=1+1", 6, 5, 1), ("<i>x</i>", 4, 5, 1)])
    concrete = [{"name": "@[bold]\x1b[31m", "strength": 10, "price": 300}]
    study = write_study(
        tmp_path, title="</title><script>x()</script>", demand=demand, concrete=concrete
    )
    assert "@[bold]\\x1b[31m" in called("check", study).stdout
    assert studies.run(study, tmp_path / "out").members["id"][0] == "=1+1"
    assert "\n'=1+1," in (tmp_path / "out/members.csv").read_text("utf-8")
    page = (tmp_path / "out/report.html").read_text("utf-8")
    assert "<script>x()" not in page
    assert "<i>x</i>" not in page


def test_a_progress_bar_shows_on_a_terminal(tmp_path):
    command = [COMMAND, "run", str(write_study(tmp_path))]
    with on_a_terminal(command, cwd=tmp_path, stdout=subprocess.PIPE) as (run, shown):
        assert b"Writing" in shown()
        assert b"6 members" in run.communicate(timeout=LIMIT)[0]


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout_beside_the_users_own_folders(tmp_path, source, monkeypatch):
    monkeypatch.delenv("PYTHONPATH", raising=False)
    if not shutil.which("git") or not (ROOT / ".git").exists():
        pytest.skip("needs git and a checkout")
    pip = [sys.executable, "-m", "pip", "--quiet"]
    options = ["--no-deps", "--no-index", "--no-build-isolation"]
    target = f"git+{ROOT.as_uri()}"
    if source == "wheel":
        subprocess.run(
            [*pip, "wheel", *options, "--wheel-dir", tmp_path, ROOT], check=True, timeout=LIMIT
        )
        target = next(tmp_path.glob("antonov-*.whl"))
    # A new environment that borrows this one's libraries, but not its link to the checkout.
    venv.create(tmp_path / "env", symlinks=os.name != "nt")
    scripts = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin")
    python = shutil.which("python", path=scripts)
    site = next((tmp_path / "env").rglob("site-packages"))
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"), "utf-8")
    subprocess.run(
        [python, *pip[1:], "install", "--ignore-installed", *options, target],
        check=True,
        cwd=tmp_path,
        timeout=LIMIT,
    )
    work = tmp_path / "work"
    for own in ("studies", "reports"):
        (work / own).mkdir(parents=True)
        (work / own / "cli.py").write_text("raise SystemExit('the wrong package')", "utf-8")
    for arguments in (["init"], ["run", "floor-1957.yaml", "--out", "reports"]):
        subprocess.run(
            [shutil.which("antonov", path=scripts), *arguments], cwd=work, check=True, timeout=LIMIT
        )
    assert (work / "reports/report.html").stat().st_size > 1e6
    where = subprocess.check_output(
        [python, "-c", "import studies; print(studies.__file__)"],
        cwd=work,
        encoding="utf-8",
        timeout=LIMIT,
    )
    assert where.startswith(str(site))
