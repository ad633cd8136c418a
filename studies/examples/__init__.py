"""``antonov init``: the examples that ship in the package."""

import os
import re
from contextlib import suppress
from importlib.resources import files
from pathlib import Path

from studies.reading.errors import InputError, Problem, suggest
from studies.results.journal import move_in, stage, staged

FIRST = "floor-1957"
_FOLDER = files("studies") / "examples"


def examples() -> dict[str, str]:
    """Each example's text, by name; the first one first."""
    texts = {
        file.name: file.read_text("utf-8")
        for file in _FOLDER.iterdir()
        if file.name.endswith(".yaml")
    }
    studies = {name.removesuffix(".yaml"): text for name, text in texts.items() if title_of(text)}
    return dict(sorted(studies.items(), key=lambda item: (item[0] != FIRST, item[0])))


def title_of(text: str) -> str:
    """An example's title; empty for a price list."""
    found = re.search(r"^title: *(.*)", text, re.MULTILINE)
    return found[1].strip("\"'") if found else ""


def write_example(name: str | None, folder: Path) -> list[str]:
    """Write an example and the files that it names; return what to tell the user."""
    known = examples()
    name = (name or FIRST).removesuffix(".yaml")
    if name not in known:
        raise InputError(
            Problem("antonov init", None, "", f"no example {name!r}; {suggest(name, known)}")
        )
    named = re.findall(
        r"^(?:[^#\n]*[ {])?(?:file|prices): *([\w-]+\.[a-z]+)", known[name], re.MULTILINE
    )
    contents = {file: (_FOLDER / file).read_bytes() for file in (f"{name}.yaml", *named)}
    # Examples share price lists, so one that is already here unchanged is no obstacle.
    shared = [
        f for f in named if (folder / f).is_file() and (folder / f).read_bytes() == contents[f]
    ]
    write_new(folder, {file: data for file, data in contents.items() if file not in shared})
    command = "run" if re.search("^(demand|parts):", known[name], re.MULTILINE) else "section"
    command = "search" if re.search("^search:", known[name], re.MULTILINE) else command
    return [
        f"Wrote {', '.join(contents)}. Next: antonov {command} {name}.yaml --out results",
        "Other examples, for `antonov init NAME`:",
        *(f"  {other:<18} {title_of(text)}" for other, text in known.items() if other != name),
    ]


def write_new(folder: Path, contents: dict[str, bytes]) -> None:
    """Each file appears whole, and the study last, so that an interrupted start can be repeated."""
    paths = [folder / name for name in contents]
    for path in filter(os.path.lexists, paths):
        message = "is already here and is left alone; use another folder"
        raise InputError(Problem(path, None, "", message))
    written = []
    try:
        for path in paths:
            stage(path, contents[path.name])
        for path in reversed(paths):
            move_in(path)
            written.append(path)
    except OSError as error:
        for left in (*written, *map(staged, paths)):
            with suppress(OSError):
                left.unlink()
        message = f"cannot be written ({error.strerror}); use another folder"
        raise InputError(Problem(path, None, "", message)) from error
