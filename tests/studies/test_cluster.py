"""Runs and searches on other executors, and on a real Dask cluster on this machine's loopback."""

import os
import shutil
import signal
import socket
import subprocess
import sys
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager

import pytest

import antonov
from optim.catalogue.effort import Clock
from studies.workers.pool import Pool
from tests.studies import scenes
from tests.studies.scenes import COMMAND, ROOT, posix_only, started, wait_until, write_study

distributed = pytest.importorskip("distributed", reason="the extra `dask` is not installed")

PRICES = "concrete: [{name: M200, price: 340}]\n"
# A worker whose monotonic clock is a week ahead, in a folder that holds none of the study's files.
WORKER = """
import sys, time, types
from optim.catalogue import effort
effort.time = types.SimpleNamespace(monotonic=lambda: time.monotonic() + 6e5)
from distributed.cli.dask_worker import main
where = ["--no-dashboard", "--dashboard-address=127.0.0.1:0", "--host=127.0.0.1"]
main([sys.argv[1], "--nthreads=1", "--no-nanny", *where])
"""
IMPATIENT = """
from studies import cli
from studies.workers import cluster
cluster._WAIT = 0.5
cli.main()
"""


@contextmanager
def cluster(folder, *environments):
    """A scheduler's client, and a worker's process for each of these environments."""
    with ExitStack() as stack:
        where = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
        own = stack.enter_context(distributed.LocalCluster(n_workers=0, **where))
        client = stack.enter_context(distributed.Client(own, set_as_default=False))
        command = [sys.executable, "-c", WORKER, own.scheduler_address]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "cwd": folder}
        workers = [
            stack.enter_context(started(command, env=os.environ | more, **quiet))
            for more in environments
        ]
        if workers:
            client.wait_for_workers(len(workers), timeout=scenes.LIMIT)
        yield client, workers


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with cluster(tmp_path_factory.mktemp("workers"), {}, {}) as (own, _):
        yield own


def study(folder, samples=6):
    (folder / "prices.yaml").write_text(PRICES)
    rows = [(f"B{k}", 3 + k * 0.37, 4 + k * 7 % 11, 1 + k) for k in range(9)]
    write_study(
        folder,
        concrete=[{"name": "M200", "strength": "100 kgf/cm2"}],
        prices="prices.yaml",
        demand=scenes.write_schedule(folder, rows),
        catalogue={"types": 3},
        scenarios={f"{k} types": {"catalogue": {"types": k}} for k in (1, 2, 4, 5)},
        sensitivity={"samples": samples},
        search={"space": {"types": [1, 2, 3, 4, 5], "depth_step": [40, 50, 100]}},
    )
    return "study.yaml"


def files(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir() if ".db" not in file.name}


def tasks_done(client):
    return client.run_on_scheduler(lambda dask_scheduler: dask_scheduler.n_tasks)


class Recording(ThreadPoolExecutor):
    """Keeps its futures, to show that the work did not fall back to the caller."""

    def __init__(self):
        super().__init__(2)
        self.futures = []

    def submit(self, *call):
        self.futures.append(super().submit(*call))
        return self.futures[-1]


def test_a_cluster_gives_the_same_bytes(tmp_path, client):
    name, before = study(tmp_path), tasks_done(client)
    here = scenes.called("run", name, "--out", "1", "--jobs", 1, cwd=tmp_path)
    far = scenes.antonov(
        "run", name, "--out", "2", "--scheduler", client.scheduler.address, cwd=tmp_path
    )
    assert (far.returncode, far.stderr) == (0, here.stderr)
    assert files(tmp_path / "1") == files(tmp_path / "2")
    assert tasks_done(client) - before > 4 + 6


def test_any_executor_gives_the_same_bytes_and_is_left_open(tmp_path, client):
    path = tmp_path / study(tmp_path)
    antonov.run(path, tmp_path / "here")
    with Recording() as threads:
        for name, executor in (("threads", threads), ("dask", client.get_executor())):
            antonov.run(path, tmp_path / name, executor=executor)
            assert files(tmp_path / name) == files(tmp_path / "here")
            assert executor.submit(abs, -1).result() == 1
    assert len(threads.futures) > 4 + 6
    assert all(future.result() for future in threads.futures)


def test_a_search_on_a_cluster_needs_none_of_the_studys_files(tmp_path, client):
    name, before = study(tmp_path), tasks_done(client)
    far = ["--scheduler", client.scheduler.address]
    for command, out, more in ((scenes.called, "1", []), (scenes.antonov, "2", far)):
        done = command("search", name, "--trials=6", "--out", out, *more, cwd=tmp_path)
        assert done.returncode == 0, done.stderr
    assert files(tmp_path / "1") == files(tmp_path / "2")
    assert tasks_done(client) - before == 6

    def remove_inputs(*_):
        for file in ("prices.yaml", "schedule.csv"):
            (tmp_path / file).unlink(missing_ok=True)

    with Recording() as threads:
        antonov.search(tmp_path / name, progress=remove_inputs, trials=6, executor=threads)
    assert [future.result()["types"] > 0 for future in threads.futures] == [True] * 6


def test_a_time_limit_holds_on_a_worker_with_another_clock(client):
    with Pool(executor=client.get_executor()) as pool:
        clocks = Clock(0.0), Clock(3600.0)
        assert [pool.result(pool.submit(Clock.is_up, own)) for own in clocks] == [True, False]
        assert pool.result(pool.submit(os.getpid)) != os.getpid()


@posix_only
def test_a_worker_killed_in_mid_run_changes_nothing(tmp_path):
    name = study(tmp_path, samples=30)
    scenes.called("run", name, "--out", "1", cwd=tmp_path)
    with cluster(tmp_path / "1", {}, {}) as (own, workers):
        command = [COMMAND, "run", name, "--out", "2", "--scheduler", own.scheduler.address]
        with started(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as run:
            wait_until(lambda: tasks_done(own) > 10 and all(own.processing().values()))
            workers[0].send_signal(signal.SIGKILL)
            assert run.wait(scenes.LIMIT) == 0
    assert files(tmp_path / "1") == files(tmp_path / "2")


class Deaf(Executor):
    """As a cluster that has lost every worker."""

    def submit(self, *call):
        return Future()


@pytest.mark.parametrize("job", [antonov.run, antonov.search])
def test_the_caller_finishes_what_no_worker_answers(tmp_path, monkeypatch, job):
    monkeypatch.setattr("studies.workers.remote.PATIENCE", 0.05)
    path, few = tmp_path / study(tmp_path, 2), {"trials": 3} if job is antonov.search else {}
    assert job(path, executor=Deaf(), **few).answer == job(path, **few).answer


@pytest.mark.parametrize("command", ["run", "search"])
def test_a_scheduler_that_is_not_there(tmp_path, command):
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"tcp://127.0.0.1:{free.getsockname()[1]}"
    address = address if command == "run" else "tcp://127.0.0.1"
    given = [sys.executable, "-c", IMPATIENT, command, study(tmp_path), "--scheduler", address]
    done = subprocess.run(given, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert done.stderr.startswith("error: --scheduler")
    assert ("no Dask scheduler answers" if command == "run" else "tcp://HOST:PORT") in done.stderr
    assert not (tmp_path / "results").exists()


def test_a_scheduler_without_workers(tmp_path, monkeypatch):
    wait = distributed.Client.wait_for_workers
    monkeypatch.setattr(
        distributed.Client, "wait_for_workers", lambda own, n, timeout: wait(own, n, timeout / 20)
    )
    with cluster(tmp_path) as (own, _):
        address = own.scheduler.address
        done = scenes.called("run", study(tmp_path), "--scheduler", address, cwd=tmp_path)
    assert done.returncode == 2
    assert "has no workers" in done.stderr


def test_a_worker_with_another_version_is_refused(tmp_path):
    other = tmp_path / "other"
    for package in ("costdata", "optim", "reports", "studies"):
        shutil.copytree(ROOT / package, other / package, ignore=shutil.ignore_patterns("*.pyc"))
    changed = other / "optim/model/checks.py"
    changed.write_text(changed.read_text("utf-8").replace("1 + 1e-9", "1.05"), "utf-8")
    name = study(tmp_path)
    with cluster(other, {"PYTHONPATH": str(other)}) as (own, _):
        done = scenes.antonov("run", name, "--scheduler", own.scheduler.address, cwd=tmp_path)
        assert done.returncode == 2
        assert "install the same on every worker" in done.stderr

        class Hidden(Executor):
            """Any executor, which cannot ask its workers beforehand."""

            submit = staticmethod(own.get_executor(pure=False).submit)

        for job in (antonov.run, antonov.search):
            with pytest.raises(antonov.InputError, match="executor: a worker has Antonov"):
                job(tmp_path / name, executor=Hidden())
    assert not (tmp_path / "results").exists()


def test_what_is_no_executor_is_refused(tmp_path):
    with pytest.raises(antonov.InputError, match=r"executor.*get_executor"):
        antonov.run(write_study(tmp_path), executor=4)
