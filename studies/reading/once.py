"""Opening and parsing a file once, however many parts of a study read it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")
_KEPT: ContextVar[dict[Hashable, Any] | None] = ContextVar("kept", default=None)


@contextmanager
def reading_once() -> Iterator[None]:
    """Keep what ``once`` makes until the outermost of these ends, and no longer."""
    kept = _KEPT.get()
    token = _KEPT.set({} if kept is None else kept)
    try:
        yield
    finally:
        _KEPT.reset(token)


def is_shared() -> bool:
    """Whether what is read now may be asked for again."""
    return _KEPT.get() is not None


def once(path: Path, what: Hashable, make: Callable[[], T]) -> T:
    """What ``make`` gives for this file, or gave earlier within ``reading_once``."""
    if (kept := _KEPT.get()) is None:
        return make()
    if (key := (path.resolve(), what)) not in kept:
        kept[key] = make()
    made: T = kept[key]
    return made
