"""One run of the workbench, in a process of its own, so that it can be ended at any moment."""

import os
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path

_server: list[Connection] = []


def connect(news: Connection) -> None:
    """Keep the pipe that takes the run's progress."""
    _server.append(news)


def run(folder: Path, name: str, raw: bytes, out: Path) -> str | list[str]:
    """Run the study as ``antonov run NAME --out OUT`` would; return its error, or its advice."""
    os.chdir(folder)
    from optim.model import InfeasibleError
    from studies.reading.errors import InputError

    try:
        return _run(raw, name, out)
    except (InputError, InfeasibleError) as error:
        return str(error)
    except Exception as error:
        hint = f"`antonov --debug run {name}` shows where; please report it"
        return f"Antonov failed ({type(error).__name__}: {error}). {hint}."


def _run(raw: bytes, name: str, out: Path) -> list[str]:
    from studies.inputs.building import read_inputs
    from studies.reading.yaml_file import parse_yaml
    from studies.running import solve
    from studies.web.history import STUDY_COPY, relocated
    from studies.workers.pool import Pool

    last = None

    def progress(task: str, done: int, total: int) -> None:
        nonlocal last
        if last != (last := (task, done, total)):
            _server[0].send(last)

    document = replace(parse_yaml(raw, Path(name)), within=Path.cwd().resolve())
    with Pool(_jobs()) as pool:
        result = solve(inputs := read_inputs(document), progress, pool)
        progress("Writing", 0, 1)
        (out / STUDY_COPY).write_bytes(relocated(document).encode())
        result.write(out)
    in_form, answer = [warning.message[:200] for warning in inputs.warnings], result.answer
    more = (w for w in result.warnings if not any(said in w for said in in_form))
    lines = [*answer, *(warning for warning in more if warning not in "".join(answer))]
    return [line for line in lines if "`" in line]


def _jobs() -> int:
    """As the command takes it."""
    from studies.reading.errors import InputError, Problem
    from studies.workers.local import usable_cores

    asked = os.environ.get("ANTONOV_JOBS", "").strip() or str(usable_cores())
    if not (asked.isascii() and asked.isdigit() and int(asked)):
        message = f"{asked!r} should be a whole number, 1 or more; mend it, and serve again"
        raise InputError(Problem("ANTONOV_JOBS", None, "", message))
    return int(asked)
