"""Any number of processes gives the same results, and none is left behind."""

import os
import signal
import subprocess
from dataclasses import replace

import pytest
from typer.testing import CliRunner

import antonov
from optim.catalogue.effort import Clock
from optim.catalogue.forms.free_types import best_types
from studies.cli import app
from studies.examples import write_example
from studies.workers.pool import Pool
from tests.studies import scenes
from tests.studies.scenes import (
    COMMAND,
    alive,
    descendants,
    posix_only,
    started,
    wait_until,
    write_study,
)


def elsewhere(pool, work, *arguments):
    """A job's result, once a helping process has been at it."""
    job = pool.submit(work, *arguments)
    wait_until(lambda: job.ended)
    return pool.result(job)


@pytest.fixture(scope="module")
def pool():
    with Pool(2) as own:
        yield own


def test_work_runs_in_another_process_and_keeps_its_order(pool):
    assert elsewhere(pool, os.getpid) != os.getpid()
    assert pool.map(divmod, [(k, 3) for k in range(50)]) == [divmod(k, 3) for k in range(50)]


def test_an_error_reaches_the_caller_as_itself(pool):
    with pytest.raises(ZeroDivisionError):
        elsewhere(pool, divmod, 1, 0)


def test_a_job_that_was_interrupted_here_can_be_asked_for_again():
    interruptions = [KeyboardInterrupt()]

    def work():
        if interruptions:
            raise interruptions.pop()
        return 7

    own = Pool()
    job = own.submit(work)
    with pytest.raises(KeyboardInterrupt):
        own.result(job)
    own.on_wait = lambda: pytest.fail("it waits for a job that nobody is doing")
    assert own.result(job) == 7


def test_what_cannot_be_pickled_is_done_here(pool):
    assert elsewhere(pool, lambda: os.getpid()) == os.getpid()


def test_a_time_limit_that_ends_elsewhere_is_known_here(pool):
    ended, running = Clock(0.0), Clock(1e6, on_check=lambda: None)
    assert [elsewhere(pool, Clock.is_up, clock) for clock in (ended, running)] == [True, False]
    assert (ended.expired, running.expired) == (True, False)


@posix_only
def test_the_work_of_a_process_that_dies_is_done_again():
    with Pool(2) as own:
        helper = elsewhere(own, os.getpid)
        os.kill(helper, signal.SIGKILL)
        assert own.map(abs, [(-k,) for k in range(9)]) == [*range(9)]
        assert own.result(own.submit(os.getpid)) == os.getpid()


@pytest.mark.parametrize("name", ["frame", "double-tees"])
def test_the_bytes_are_the_same_for_any_number_of_jobs(name, tmp_path):
    write_example(name, tmp_path)
    more = "scenarios: {two: {catalogue: {types: 2}}}\nsensitivity: {samples: 2, factors: 0}\n"
    (study := tmp_path / f"{name}.yaml").write_text(study.read_text("utf-8") + more, "utf-8")
    printed = scenes.antonov("run", study, "--out", tmp_path / "1", "--jobs", 3).stdout
    result = antonov.run(study, tmp_path / "2")
    assert printed.splitlines()[:-1] == result.answer
    files = [{file.name: file.read_bytes() for file in (tmp_path / k).iterdir()} for k in "12"]
    assert files[0] == files[1]


@posix_only
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_the_answer_comes_before_the_analyses_and_no_process_outlives_a_run(how, tmp_path):
    endless = {"sensitivity": {"samples": 1000}, "catalogue": {"types": 3}}
    study = write_study(tmp_path, **endless, demand={"span": [3, 4, 5], "load": [4, 5, 9]})
    command = [COMMAND, "run", study, "--out", tmp_path / "out", "--jobs", "2"]
    with started(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        assert run.stdout.readline().startswith("3 types replace 9 members")
        assert not (tmp_path / "out").exists()
        helpers = descendants(run.pid)
        assert any(map(alive, helpers))
        run.send_signal(getattr(signal, how))
        assert "Traceback" not in run.stderr.read()
        wait_until(lambda: not any(map(alive, helpers)))


def test_jobs_must_be_a_count(tmp_path):
    assert scenes.called("run", write_study(tmp_path), "--jobs", 0).returncode == 2
    with pytest.raises(antonov.InputError, match="jobs"):
        antonov.run(write_study(tmp_path), jobs=0)


def test_an_answer_that_the_analyses_improve_is_printed_again(tmp_path, monkeypatch):
    monkeypatch.setattr("studies.running.opening", lambda outcome: ["A dearer catalogue."])
    study = write_study(tmp_path, catalogue={"types": 2})
    printed = CliRunner().invoke(app, ["run", str(study), "--out", str(tmp_path / "out")]).stdout
    assert printed.startswith(
        "A dearer catalogue.\nThe analyses improved on that:\n2 types replace"
    )


def test_the_sheets_are_those_of_the_improved_catalogue(tmp_path, monkeypatch):
    def one_type(task, limit, *more, **named):
        return replace(best_types(task, 1, *more, **named), bound=1.0)

    study = write_study(tmp_path, catalogue={"types": 3})
    antonov.run(study, tmp_path / "direct")
    monkeypatch.setattr("studies.solving.selection.best_types", one_type)
    assert len(antonov.run(study, tmp_path / "improved").catalogue) == 3
    direct, improved = (
        (tmp_path / name / "report.html").read_text("utf-8").rpartition("Open a type for its")[2]
        for name in ("direct", "improved")
    )
    assert direct.count("<details") == improved.count("<details") >= 3
