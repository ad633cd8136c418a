"""Runs in progress: each is a process that the page can follow and cancel."""

import shutil
import threading
from collections.abc import Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from dataclasses import asdict, dataclass
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

from studies.web import worker
from studies.web.folder import Folder, refused
from studies.web.history import new_run_folder
from studies.workers import local

_ENDS_WITHIN, _POLL = 10, 0.05  # s


@dataclass(frozen=True)
class Status:
    """``state`` is none, running, done, failed or cancelled."""

    state: str = "none"
    task: str = ""
    done: int = 0
    total: int = 1
    error: str = ""
    advice: Sequence[str] = ()  # the sentences of a run that is done which name a key


class _Run:
    """A worker, and the thread that listens to it and clears up if it leaves no results."""

    def __init__(self, root: Path, name: str, raw: bytes, out: Path) -> None:
        self.status, self._cancelled = Status("running", "Reading"), threading.Event()
        self._listener = threading.Thread(
            target=self._follow, args=[root, name, raw, out], daemon=True
        )
        self._listener.start()

    def cancel(self) -> None:
        """End the process, and wait until that is done."""
        self._cancelled.set()
        self._listener.join(_ENDS_WITHIN)

    def _follow(self, root: Path, name: str, raw: bytes, out: Path) -> None:
        try:
            with local.tidily():
                end = self._work(root, name, raw, out.relative_to(root))
        except OSError as failure:
            end = f"The run could not be started ({failure})."
        if isinstance(end, list):
            self.status = Status("done", advice=end)
            return
        shutil.rmtree(out, ignore_errors=True)
        for emptied in out.parents[:2]:
            with suppress(OSError):
                emptied.rmdir()
        self.status = Status("cancelled") if end is None else Status("failed", error=end)

    def _work(self, *study: Any) -> str | list[str] | None:
        """The run's error or its advice; None if it was cancelled."""
        ours, theirs = Pipe(duplex=False)
        with ours, theirs:
            executor = local.start(1, worker.connect, theirs)
            try:
                future = executor.submit(worker.run, *study)
                while not (future.done() or self._cancelled.is_set()):
                    if ours.poll(_POLL):
                        self.status = Status("running", *ours.recv())
                return future.result() if future.done() else None
            except BrokenExecutor:
                return "The run's process was killed; it may have lacked memory."
            finally:
                local.kill(executor)


class Runs:
    """The latest run of each study."""

    def __init__(self, folder: Folder) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._runs: dict[str, _Run] = {}

    def start(self, name: str, raw: bytes) -> None:
        """Run these bytes as the study of that name, into a new folder."""
        with self._lock:
            if self.status(name)["state"] == "running":
                raise refused(name, "is being run already; wait, or cancel that run")
            out = new_run_folder(self._folder, name)
            self._runs[name] = _Run(self._folder.root, name, raw, out)

    def status(self, name: str) -> dict[str, Any]:
        """How the study's latest run stands."""
        return asdict(self._runs[name].status if name in self._runs else Status())

    def cancel(self, name: str) -> None:
        """End the study's run, if it has one. Earlier results are not touched."""
        if name in self._runs:
            self._runs[name].cancel()

    def end_all(self) -> None:
        """End every run."""
        with self._lock:
            for run in self._runs.values():
                run.cancel()
