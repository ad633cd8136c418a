"""Writing small studies, and running the command on them."""

import io
import os
import shutil
import signal
import subprocess
import sys
import sysconfig
import time
import warnings
from contextlib import contextmanager, redirect_stderr, redirect_stdout
from pathlib import Path

import pytest
import yaml

from studies.cli import main

ROOT = Path(__file__).parents[2]
COMMAND = shutil.which("antonov", path=sysconfig.get_path("scripts")) or "antonov"
LIMIT = 240
"""Seconds that any process may take, within the limit that pyproject.toml sets for a test."""
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals or limits")
BASE = {
    "title": "Test beams",
    "currency": "RUB",
    "member": {"width": "200 mm", "depth_ratio": 1.1, "steel_factor": 1.5},
    "concrete": [{"name": "M200", "strength": "100 kgf/cm2", "price": 325}],
    "steel": [{"name": "St5", "strength": "2400 kgf/cm2", "price": 1.1}],
    "factors": {"self_weight": 1.1, "load": 1.3, "working": 1.1},
    "demand": {"span": [3, 4.5, 6], "load": [5, 10], "quantity": 10},
}


def write_study(folder, name="study.yaml", **changes):
    """The base study with some top-level keys replaced; ``member`` is merged, ``None`` removes."""
    data = BASE | changes | {"member": BASE["member"] | changes.get("member", {})}
    data["member"] = {key: value for key, value in data["member"].items() if value is not None}
    data = {key: value for key, value in data.items() if value is not None}
    path = folder / name
    path.write_text(yaml.safe_dump(data, sort_keys=False, allow_unicode=True), encoding="utf-8")
    return path


def write_schedule(folder, rows, header="id,span,load,quantity"):
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    (folder / "schedule.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")
    return {"file": "schedule.csv"}


def antonov(*arguments, cwd=None, **options):
    command = [COMMAND, *map(str, arguments)]
    options = {"encoding": "utf-8", "timeout": LIMIT} | options
    return subprocess.run(command, cwd=cwd, capture_output=True, check=False, **options)


def called(*arguments, cwd=None):
    """As ``antonov``, but in this process, which spares the command's imports."""
    out, err = io.StringIO(), io.StringIO()
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(record=True) as warned:
        warnings.simplefilter("ignore", ResourceWarning)  # of other tests' garbage
        patch.setattr(sys, "argv", ["antonov", *map(str, arguments)])
        patch.chdir(cwd or ".")
        with redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
            main()
    err.writelines(f"{warning.message}\n" for warning in warned)
    return subprocess.CompletedProcess(arguments, ended.value.code, out.getvalue(), err.getvalue())


@contextmanager
def started(command, **options):
    """A process that is killed when the block ends, and that heeds Ctrl-C.

    A shell starts a background job with SIGINT ignored, and its children would inherit that.
    """
    if sys.platform != "win32":
        options["preexec_fn"] = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition):
    end = time.monotonic() + LIMIT
    while not condition():
        assert time.monotonic() < end, f"still waiting after {LIMIT} s"
        time.sleep(0.01)


@contextmanager
def on_a_terminal(command, **options):
    """A process whose standard error is a terminal, and a function that reads what it shows.

    That reads until some text appears or, given none, until the process closes the terminal.
    """
    pty = pytest.importorskip("pty", reason="needs a POSIX terminal", exc_type=ImportError)
    from select import select

    ours, theirs = pty.openpty()

    def shown(until=None):
        text, end = b"", time.monotonic() + LIMIT
        while not (until and until in text):
            assert select([ours], [], [], max(end - time.monotonic(), 0))[0], text
            try:
                chunk = os.read(ours, 4096)
            except OSError:  # Linux's way to say that it is closed
                chunk = b""
            if not chunk:
                break
            text += chunk
        return text

    try:
        with started(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}, **options) as run:
            os.close(theirs)
            yield run, shown
    finally:
        os.close(ours)


def shared(*parts):
    """A path in the folder of outside test files beside the checkout."""
    path = ROOT.parent.joinpath("shared", *parts)
    if not path.exists():
        pytest.skip(f"the outside test files are absent: ../shared/{'/'.join(parts)}")
    return path


def descendants(pid):
    if not Path(f"/proc/{pid}/task").exists():
        pytest.skip("needs /proc to list processes")
    lists = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for own in lists for child in own.read_text().split()]
    return [*children, *(more for child in children for more in descendants(child))]


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False
