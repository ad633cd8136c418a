"""Nothing is lost: real signals, a real limit on file size, and real rival processes."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from studies import InputError
from studies.results.folder import locked, write_folder
from tests.studies.scenes import (
    LIMIT,
    antonov,
    called,
    posix_only,
    started,
    wait_until,
    write_schedule,
    write_study,
)

NAMES = ("a.csv", "b.csv", "c.html")
SIZE = 400_000
WRITER = f"""
import itertools, sys
from pathlib import Path
from studies.results.folder import write_folder
for n in itertools.islice(itertools.count(int(sys.argv[2])), int(sys.argv[3])):
    write_folder(Path(sys.argv[1]), dict.fromkeys({NAMES}, bytes([n % 256]) * {SIZE}), "run")
    Path(sys.argv[1], ".began" + sys.argv[2]).touch()
"""


def writer(folder, first, rounds):
    command = [sys.executable, "-c", WRITER, str(folder), str(first), str(rounds)]
    return started(command, stderr=subprocess.DEVNULL)


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def assert_whole_and_of_one_run(folder):
    found = {(folder / name).read_bytes() for name in NAMES}
    assert len(found) == 1
    assert (len(content := found.pop()), len(set(content))) == (SIZE, 1)


@pytest.mark.parametrize(
    "how", ["kill", *(pytest.param(name, marks=posix_only) for name in ("SIGINT", "SIGTERM"))]
)
def test_a_killed_writer_leaves_one_whole_set(tmp_path, how):
    (tmp_path / "mine.txt").write_bytes(b"mine")
    for attempt in range(6):
        with writer(tmp_path, attempt, 10**6) as process:
            wait_until((tmp_path / f".began{attempt}").exists)
            time.sleep(0.0013 * attempt)
            process.kill() if how == "kill" else process.send_signal(getattr(signal, how))
            assert process.wait(LIMIT) != 0
        if how != "kill":  # a signal that can be caught waits for the commit
            assert_whole_and_of_one_run(tmp_path)
        with locked(tmp_path):
            assert_whole_and_of_one_run(tmp_path)
    write_folder(tmp_path, {"a.csv": b"new"}, "run")
    assert {name for name in contents(tmp_path) if name[0] != "."} == {"a.csv", "mine.txt"}
    assert not list(tmp_path.glob(".antonov-new*"))


def test_two_writers_into_one_folder(tmp_path):
    with writer(tmp_path, 0, 15) as one, writer(tmp_path, 100, 15) as other:
        assert (one.wait(LIMIT), other.wait(LIMIT)) == (0, 0)
    assert_whole_and_of_one_run(tmp_path)


@posix_only
def test_a_full_disk_leaves_the_earlier_results(tmp_path):
    import resource

    out = tmp_path / "out"
    assert called("run", write_study(tmp_path), "--out", out).returncode == 0
    before = contents(out)
    study = write_study(tmp_path, catalogue={"types": 2})
    full = antonov(
        "run",
        study,
        "--out",
        out,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**6,) * 2),
    )
    assert full.returncode == 2
    assert "cannot be written" in full.stderr
    assert contents(out) == before


@posix_only
def test_a_read_only_folder():
    folder = Path(tempfile.mkdtemp())
    write_folder(folder, {"a.csv": b"old"}, "run")
    folder.chmod(0o555)
    user = os.geteuid()
    os.seteuid(user or 65534)  # root may write anywhere
    try:
        with pytest.raises(InputError, match="Permission denied"):
            write_folder(folder, {"a.csv": b"new"}, "run")
    finally:
        os.seteuid(user)
        folder.chmod(0o755)
    assert (folder / "a.csv").read_bytes() == b"old"
    shutil.rmtree(folder)


def test_the_users_files_are_neither_overwritten_nor_removed(tmp_path):
    write_folder(tmp_path, {"a.csv": b"old", "b.csv": b"old"}, "run")
    (tmp_path / "b.csv").write_bytes(b"edited")
    with pytest.raises(InputError, match=r"b\.csv: is your own file"):
        write_folder(tmp_path, {"a.csv": b"new", "b.csv": b"new"}, "run")
    assert (tmp_path / "a.csv").read_bytes() == b"old"
    write_folder(tmp_path, {"a.csv": b"new"}, "run")
    assert (tmp_path / "b.csv").read_bytes() == b"edited"


def test_an_input_with_a_results_name(tmp_path):
    write_schedule(tmp_path, [("B1", 6, 5, 1)])
    (tmp_path / "schedule.csv").rename(tmp_path / "members.csv")
    done = called("run", write_study(tmp_path, demand={"file": "members.csv"}), "--out", tmp_path)
    assert (done.returncode, "is an input" in done.stderr) == (2, True)
    assert (tmp_path / "members.csv").read_text("utf-8").startswith("id,span,load,quantity\nB1")
