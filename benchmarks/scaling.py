"""Whole runs on generated schedules, at one size and at ten times it."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from benchmarks import large_studies
from benchmarks.commands import COMMAND, IMPORTS
from benchmarks.schedules import write_study
from benchmarks.table import timed


def peaks(pid):
    """Each process's greatest memory so far in kB, for this one and its descendants. Linux only."""
    found = {}
    with suppress(OSError, IndexError):
        status = Path(f"/proc/{pid}/status").read_text("utf-8")
        found[pid] = int(status.split("VmHWM:")[1].split()[0])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text("utf-8").split():
                found |= peaks(int(child))
    return found


def run(folder, study):
    def work():
        most, command = {}, [COMMAND, "run", study]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
            while process.poll() is None:
                most |= peaks(process.pid)
                time.sleep(0.05)
        assert process.returncode == 0
        return sum(most.values())

    def imports():
        command = [sys.executable, "-c", IMPORTS]
        return [timed(lambda: subprocess.run(command, check=True))[0] for _ in range(2)]

    before, (seconds, peak) = imports(), timed(work)
    summary = json.loads(Path(folder, "results", "summary.json").read_bytes())
    return {
        "code": summary["code"],
        "rows": summary["rows"],
        "distinct": summary["members"],
        "lengths": summary["lengths"],
        "seconds": seconds,
        "ratio": seconds / statistics.median(before + imports()),
        "peak MB, all processes": round(peak / 1024),
        "proven gap, %": 100 * summary["gap"],
    }


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for lengths in ("fixed", "cut"):
            form = f"{{types: 20, lengths: {lengths}}}"
            for count in (10_000, 100_000):
                rows.append(run(folder, write_study(folder, count, count // 5, form)))
            for count in (10_000, 100_000):
                rows.append(run(folder, large_studies.beams(folder, count, lengths)))
    rows[-1]["target"] = "ratio 50 or less; gap 1 %; 2 GB"
    return rows
