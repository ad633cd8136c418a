"""The one folder that the workbench reads and writes."""

import codecs
import filecmp
import os
import re
import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from itertools import count
from pathlib import Path

from studies.examples import write_new
from studies.reading import limits
from studies.reading.errors import InputError, Problem
from studies.reading.text import decode, lies_within, read_bytes
from studies.reading.yaml_file import SCHEDULE_SUFFIXES, Document, parse_yaml
from studies.results.journal import digest, move_in, stage, staged

STUDY_SUFFIXES = (".yaml", ".yml")
TABLE_SUFFIXES = (*SCHEDULE_SUFFIXES, ".txt")
_NOT_IN_A_NAME = r'[\x00-\x1f\x7f\ud800-\udfff/\\:*?"<>|]'  # on some system
_DEVICE = r"(?i)(con|prn|aux|nul|com\d|lpt\d) *(\..*)?"  # on Windows


class ChangedError(Exception):
    """The file is no longer as it was when it was opened."""


@dataclass(frozen=True)
class Folder:
    """Every path that the workbench uses comes from ``path``, which keeps it within ``root``."""

    root: Path
    _writing: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def at(cls, path: Path) -> "Folder":
        """The folder, made if it is not there."""
        with explained(path):
            if not path.is_file():
                path.mkdir(parents=True, exist_ok=True)
        if not path.is_dir():
            raise InputError(Problem(path, None, "", "is a file; name the folder that holds it"))
        return cls(path.resolve())

    def path(self, *names: str) -> Path:
        """The path of these plain names, each inside the one before."""
        path = self.root.joinpath(*names)
        plain = all(name and name[0] != "." and Path(name).name == name for name in names)
        if not (plain and lies_within(path, self.root)):
            raise refused("/".join(names), "lies outside the workbench's folder; copy it in")
        return path

    def names(self, suffixes: tuple[str, ...]) -> list[str]:
        """Its own files of these kinds, without hidden ones and Excel's lock files."""
        return sorted(
            path.name
            for path in self.root.iterdir()
            if path.suffix.lower() in suffixes
            and not re.search(r"^[.~]|[\ud800-\udfff]", path.name)
            and lies_within(path, self.root)
            and path.is_file()
        )

    def studies(self) -> dict[str, str]:
        """Each study's title, by its file's name. Price lists and section files are none."""
        found = {}
        for name in self.names(STUDY_SUFFIXES):
            try:
                data = parse_yaml(self.content(name), Path(name)).data
            except InputError:
                data = {"member": ""}  # it may be a study that needs mending
            if "member" in data or "parts" in data:
                found[name] = title if isinstance(title := data.get("title"), str) else ""
        return found

    def study_path(self, name: str) -> Path:
        """The path of a study, which need not exist."""
        if Path(name).suffix.lower() not in STUDY_SUFFIXES:
            raise refused(name, "is not a study; choose a .yaml file")
        return self.path(name)

    def content(self, name: str) -> bytes:
        """A study's bytes."""
        return read_bytes(self.study_path(name), limits.YAML_BYTES)

    def opened(self, name: str) -> tuple[str, str]:
        """A study's text, and the hash by which a later save sees whether it has changed."""
        raw = self.content(name)
        return decode(raw, Path(name))[0], digest(raw)

    def document(self, name: str, text: str) -> Document:
        """This text as the study of that name, which can name no file outside the folder."""
        return replace(parse_yaml(_encoded(name, text), self.study_path(name)), within=self.root)

    def save(self, name: str, text: str, opened: str) -> bytes:
        """Write a study, unless its hash is no longer ``opened``. Return the file's bytes."""
        with self._writing, explained(name):
            path = self.study_path(name).resolve()
            if not path.is_file() or digest(before := self.content(name)) != opened:
                raise ChangedError(name)
            if text == decode(before, path)[0]:
                return before
            raw = _encoded(name, text.replace("\n", "\r\n") if b"\r\n" in before else text)
            raw = codecs.BOM_UTF8 * before.startswith(codecs.BOM_UTF8) + raw
            if not os.access(path, os.W_OK):
                raise refused(name, "is read-only; make it writable, or work on a copy")
            try:
                stage(path, raw)
                shutil.copymode(path, staged(path))
                move_in(path)
            finally:
                staged(path).unlink(missing_ok=True)
            return raw

    def add_study(self, name: str, text: str) -> str:
        """Write a new study under this name, or the next that is free."""
        with self._writing:
            paths = self._numbered(self.study_path(name))
            name = next(path.name for path in paths if not os.path.lexists(path))
            write_new(self.root, {name: _encoded(name, text)})
        return name

    def add_upload(self, name: str, received: Path) -> tuple[str, bool]:
        """Give a received file a name of its own. Return that, and False if it was here before."""
        with self._writing, explained(name):
            for path in self._numbered(self.root / name):
                if not os.path.lexists(path):
                    received.rename(path)
                    return path.name, True
                here = lies_within(path, self.root) and path.is_file()
                if here and filecmp.cmp(path, received, shallow=False):
                    break
        return path.name, False

    def shortened(self, text: str) -> str:
        """A message in which paths start at the folder."""
        return text.replace(f"{self.root}{os.sep}", "")

    def _numbered(self, path: Path) -> Iterator[Path]:
        yield path
        yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))


def upload_name(given: str) -> tuple[str, int]:
    """A name for a dropped file that every system takes as a plain one, and its limit in bytes."""
    name = Path(re.sub(_NOT_IN_A_NAME, "_", re.split(r"[/\\]", given)[-1]).strip(". ~"))
    suffix = name.suffix.lower()
    if suffix not in (*TABLE_SUFFIXES, *STUDY_SUFFIXES):
        kinds = ", ".join(TABLE_SUFFIXES)
        raise refused(given, f"is of no kind that Antonov reads; save it as one of {kinds}")
    stem = name.stem.encode()[:150].decode(errors="ignore")
    stem = f"_{stem}" if re.fullmatch(_DEVICE, stem) else stem
    limit = limits.IFC_BYTES if suffix.startswith(".ifc") else limits.SCHEDULE_BYTES
    return stem + name.suffix, limits.YAML_BYTES if suffix in STUDY_SUFFIXES else limit


def refused(name: str | Path, message: str) -> InputError:
    """An error about a whole file."""
    return InputError(Problem(name, None, "", message))


@contextmanager
def explained(name: str | Path) -> Iterator[None]:
    """Turns the system's failure to write into an error for the user."""
    try:
        yield
    except OSError as error:
        message = f"cannot be written ({error.strerror}); mend that, or use another folder"
        raise refused(name, message) from error


def _encoded(name: str, text: str) -> bytes:
    with suppress(UnicodeError):
        if len(raw := text.encode()) <= limits.YAML_BYTES:
            return raw
    limit = f"{limits.YAML_BYTES / 1e6:g} MB"
    raise refused(name, f"is not plain text of at most {limit}; put long lists in a schedule")
