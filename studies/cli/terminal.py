"""What the command prints. Users' text is never read as markup or control codes."""

import io
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from reports.concerns import gravest_first
from studies.progress import Progress, silent
from studies.reading.errors import Problem, gathered

_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def use_utf8_when_redirected() -> None:
    """Files and pipes get UTF-8. Windows would give them a code page that lacks α, ξ or ≤."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and not stream.isatty():
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def say(*lines: str, error: bool = False) -> None:
    """Print lines, on standard error if ``error``. A symbol that a terminal lacks is escaped."""
    stream = sys.stderr if error else sys.stdout
    encoding = stream.encoding or "utf-8"
    for line in lines:
        text = _CONTROL.sub(lambda found: ascii(found[0])[1:-1], line)
        print(text.encode(encoding, "backslashreplace").decode(encoding), file=stream)
    stream.flush()


def warn(warnings: Iterable[Problem]) -> None:
    """Print warnings on standard error, the gravest first."""
    say(*(f"warning: {text}" for text in gravest_first(gathered(warnings))), error=True)


@contextmanager
def progress_bar() -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield silent
        return
    from rich.console import Console
    from rich.progress import Progress as Bar

    # Lines for a terminal go above the bar; those for a file must not be drawn into it.
    shared = sys.stdout.isatty()
    with Bar(console=Console(stderr=True), transient=True, redirect_stdout=shared) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda name, done, all_: bar.update(
            task, description=name, completed=done, total=all_
        )
