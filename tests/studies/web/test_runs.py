"""Saving, running and stopping: nothing is lost, and nothing is left running."""

import codecs
import os
import signal
import sys
from contextlib import suppress

import pytest

from studies.running import run
from studies.web.folder import Folder
from studies.web.runs import Runs
from studies.workers import local
from tests.studies.scenes import (
    alive,
    antonov,
    descendants,
    posix_only,
    wait_until,
    write_schedule,
    write_study,
)
from tests.studies.web.serving import SLOW, workbench


@pytest.fixture(scope="module")
def bench(tmp_path_factory):
    with workbench(tmp_path_factory.mktemp("folder")) as running:
        yield running


@pytest.mark.parametrize("name", ["study", "building"])
def test_a_run_gives_the_bytes_of_the_command(bench, tmp_path, name):
    (bench.folder / "json.py").write_text("raise SystemExit('a module of the user was imported')")
    demand = write_schedule(bench.folder, [("A", 4, 5, 2), ("B", 6, 9, 3), ("A", 5, 5, 1)])
    keys = {"demand": demand, "catalogue": {"types": 2}}
    if name == "building":
        own, ranges = {"demand": demand}, {"demand": {"span": [4, 5], "load": 5}}
        keys |= {"parts": {"a": own, "b": ranges}, "demand": None}
        keys["scenarios"] = {"one": {"parts": {"a": own | {"catalogue": {"types": 1}}}}}
    study = write_study(bench.folder, f"{name}.yaml", **keys).name
    bench.post("run", **bench.opened(study))
    assert [bench.ended(study)[key] for key in ("error", "state")] == ["", "done"]
    made = bench.folder / "runs" / name / "1"
    assert antonov("run", study, "--out", tmp_path / "a", cwd=bench.folder).returncode == 0
    for file in (tmp_path / "a").iterdir():
        assert (made / file.name).read_bytes() == file.read_bytes(), file.name
    run(made / "study.yaml", tmp_path / "b")
    assert (made / "members.csv").read_bytes() == (tmp_path / "b" / "members.csv").read_bytes()
    headers = bench.ask("file", study=study, run=1, name="report.html", show=1)[2]
    assert headers["Content-Security-Policy"].startswith("sandbox allow-scripts allow-modals")


def test_a_changed_file_is_not_overwritten(bench):
    path = write_study(bench.folder, "shared.yaml")
    page = bench.opened(path.name)
    path.write_text(theirs := page["text"] + "# a colleague's note\n")
    for action in ("save", "run"):
        assert bench.ask(action, page | {"text": "title: mine\n"})[0] == 409
    assert path.read_text() == theirs
    assert "shared-2.yaml" in bench.post("copy", name=path.name, text="title: mine\n")["open"]
    assert (bench.folder / "shared-2.yaml").read_text() == "title: mine\n"


def test_a_save_keeps_the_line_ends_of_windows(bench):
    (path := bench.folder / "notepad.yaml").write_bytes(codecs.BOM_UTF8 + b"member: {}\r\n")
    page = bench.opened(path.name)
    saved = bench.post("save", **page | {"text": "member: {}\ntitle: Ø\n"})
    assert path.read_bytes() == codecs.BOM_UTF8 + "member: {}\r\ntitle: Ø\r\n".encode()
    assert saved["opened"] == bench.opened(path.name)["opened"] != page["opened"]


def test_an_infeasible_run_says_why(bench):
    write_study(bench.folder, "thin.yaml", member={"depth": "100 mm"})
    bench.post("run", **bench.opened("thin.yaml"))
    assert bench.ended("thin.yaml")["error"].startswith("Nothing can carry")


@posix_only
@pytest.mark.parametrize("how", ["cancel", "SIGINT", "SIGTERM", "SIGKILL"])
def test_running_work_ends(tmp_path, how):
    study = write_study(tmp_path, **SLOW)
    with workbench(tmp_path) as own:
        own.post("run", **own.opened(study.name))
        assert "being run already" in own.post("run", **own.opened(study.name))["error"]
        wait_until(lambda: own.status(study.name)["task"] != "Reading")
        workers = descendants(own.process.pid)
        assert any(map(alive, workers))
        if how == "cancel":
            assert own.post("cancel", name=study.name)["state"] == "cancelled"
        else:
            os.kill(own.process.pid, getattr(signal, how))
            assert "Traceback" not in own.process.stderr.read()
            assert own.process.wait() == 0 or how != "SIGINT"
        wait_until(lambda: not any(map(alive, workers)))
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [study]
    assert how == "SIGKILL" or not (tmp_path / "runs").exists()


@posix_only
@pytest.mark.parametrize(("jobs", "helpers"), [("1", 0), ("2", 1)])
def test_a_run_takes_as_many_processes_as_the_command_would(tmp_path, monkeypatch, jobs, helpers):
    monkeypatch.setenv("ANTONOV_JOBS", jobs)
    study = write_study(tmp_path, catalogue={"types": 2})
    runs, others, seen = Runs(Folder.at(tmp_path)), descendants(os.getpid()), {0}

    def ended():
        with suppress(OSError):  # a process may end while it is looked at
            own = [pid for pid in descendants(os.getpid()) if pid not in others]
            seen.add(sum(len(descendants(pid)) for pid in own))
        return runs.status(study.name)["state"] != "running"

    runs.start(study.name, study.read_bytes())
    wait_until(ended)
    assert (runs.status(study.name)["state"], max(seen)) == ("done", helpers)


def test_a_runs_process_finds_the_standard_library_first():
    executor = local.start(1, int)
    try:
        path = executor.submit(eval, "__import__('sys').path").result()
    finally:
        local.kill(executor)
    assert path == [entry or os.getcwd() for entry in sys.path]
