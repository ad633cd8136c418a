"""Processes on this machine, for runs, searches and the workbench: loky's, with a watchdog.

Each is a new interpreter on every system, and imports nothing of its caller's script. This module
loads no heavy library, so that a command can start one before its own imports.
"""

import gc
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from importlib import import_module
from multiprocessing import resource_tracker
from typing import Any

from loky import ProcessPoolExecutor
from loky.backend import resource_tracker as lokys_tracker

_ENVIRONMENT = {
    "PYTHONSAFEPATH": "1",  # no module in the working folder is imported
    "PYTHONWARNINGS": "ignore",  # such as that of semaphores, which a killed process leaves
    "LOKY_MAX_MEMORY_LEAK_SIZE": str(2**50),  # a large study's tables are no leak
}
_starting, _blocks = threading.Lock(), list[None]()


def usable_cores() -> int:
    """Those that this process may run on."""
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def load_solvers() -> None:
    """Import what most jobs need, so that the first of them does not wait for it."""
    for module in ("studies.analyses.plan", "studies.results.sheets", "scipy.optimize"):
        import_module(module)


def start(count: int = 1, prepare: Callable[..., None] = load_solvers, *arguments: Any) -> Executor:
    """So many processes, started now. Each first calls ``prepare``, and ends with this one."""
    with _starting, _inherited():
        executor: Executor = ProcessPoolExecutor(
            count,
            initializer=_begin,
            initargs=(os.getpid(), prepare, arguments),
            env={"OPENBLAS_NUM_THREADS": os.environ.get("OPENBLAS_NUM_THREADS", "1")},
        )
        executor.submit(int)
    return executor


def kill(executor: Executor) -> None:
    """End processes that ``start`` gave, and any of their own, whatever they are doing."""
    assert isinstance(executor, ProcessPoolExecutor)
    calls = executor._call_queue
    executor.shutdown(kill_workers=True)
    if calls and calls._thread:  # loky leaves this thread, which may be stuck in a long write
        calls._reader.close()
        calls._thread.join(1)


@contextmanager
def tidily() -> Iterator[None]:
    """For a server whose every pool is in such a block. After the last, no process is left.

    The trackers of semaphores then end too, and remove those that killed processes left behind.
    """
    with _starting:
        _blocks.append(None)
    try:
        yield
    finally:
        gc.collect()
        with _starting:
            _blocks.pop()
            last = not _blocks and os.name == "posix"
            for module in (lokys_tracker, resource_tracker) if last else ():
                vars(module)["_resource_tracker"]._stop()


@contextmanager
def _inherited() -> Iterator[None]:
    """What a new process takes over: its environment, and that Ctrl-C is for its caller."""
    before = {name: os.environ.get(name) for name in _ENVIRONMENT}
    os.environ.update(_ENVIRONMENT)
    mask = None
    try:
        if sys.platform != "win32":
            resource_tracker.ensure_running()  # or else its start would lift the mask
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        yield
    finally:
        for name, value in before.items():
            os.environ.pop(name) if value is None else os.environ.update({name: value})
        if sys.platform != "win32" and mask is not None:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _begin(parent: int, prepare: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with, args=[parent], daemon=True).start()
    silence = os.open(os.devnull, os.O_WRONLY)  # errors reach the caller, which shows them
    for stream in (1, 2):
        os.dup2(silence, stream)
    gc.set_threshold(100_000)
    prepare(*arguments)


def _end_with(parent: int) -> None:
    """loky's processes outlive a parent that is killed. An orphan gets another parent."""
    try:
        if sys.platform == "win32":
            import_module("psutil").Process(parent).wait()
        while sys.platform != "win32" and os.getppid() == parent:
            time.sleep(0.2)
    finally:
        os._exit(1)
