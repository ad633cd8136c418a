"""YAML as plain lists, mappings and text, with the line of every key.

No scalar is given a type here: ``010``, ``No`` and ``1e3`` stay as typed, and the schema, which
knows what each key means, reads them.
"""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import yaml

from costdata.numbers import tidy
from studies.reading import limits
from studies.reading.errors import InputError, Problem
from studies.reading.once import once
from studies.reading.text import decode, lies_within, read_bytes

if TYPE_CHECKING:
    from pandas import DataFrame

Key = tuple[str | int, ...]
SCHEDULE_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".ifc", ".ifczip")
_NULL = "tag:yaml.org,2002:null"
_FULL_WIDTH = str.maketrans({"：": ": ", "，": ", ", "｛": "{", "｝": "}", "［": "[", "］": "]"})


@dataclass(frozen=True)
class Document:
    """A YAML file's content, and where each part of it stands."""

    path: Path
    data: dict[str, Any]
    lines: dict[Key, int] = field(default_factory=dict)
    text: str = ""
    encoding: str = "UTF-8"
    on_disk: bool = True  # False for a mapping, which has no lines
    frames: Mapping[Path, DataFrame] = field(default_factory=dict)  # that stand in for files
    raw: bytes | None = None  # as they were read
    within: Path | None = None  # if set, it may name no file outside this resolved folder
    kept: Mapping[Path, bytes] = field(default_factory=dict)  # named files, as first read

    def named_file(self, key: Key, name: str) -> Path:
        """The path of a file that it names at this key, relative to its own."""
        path = self.path.parent / name
        if self.within and not lies_within(path, self.within):
            raise self.error(key, "lies outside the workbench's folder; copy the file into it")
        return path

    def named_yaml(self, path: Path) -> Document:
        """A YAML file that it names."""
        if path in self.kept:
            return parse_yaml(self.kept[path], path)
        return once(path, "yaml", lambda: read_yaml(path))

    def content(self, file: Path) -> bytes:
        """The bytes of one of the study's inputs, whether it is a file or was given in Python."""
        if file in self.frames:
            return self.frames[file].to_csv().encode()
        if file in self.kept:
            return self.kept[file]
        if self.raw is not None and file == self.path:
            return self.raw
        if self.on_disk or file != self.path:
            return once(file, "bytes", file.read_bytes)
        return self.text.encode()

    def digest(self, file: Path) -> str:
        """The SHA-256 of that content."""
        what = ("hash", self.text) if file == self.path else "hash"  # drafts may share a path
        return once(file, what, lambda: hashlib.sha256(self.content(file)).hexdigest())

    def problem(self, key: Key, message: str) -> Problem:
        """A problem at this key, or at the nearest one above it that the file has."""
        above = (key[:length] for length in range(len(key), 0, -1))
        line = next((self.lines[k] for k in above if k in self.lines), 1)
        return Problem(self.path, line if self.on_disk else None, key_name(key), message)

    def error(self, key: Key, message: str) -> InputError:
        """An error at this key, with the line on which it stands."""
        return InputError(self.problem(key, message))


def key_name(key: Key) -> str:
    """The key as errors name it: ``concrete[2].price``."""
    return "".join(f"[{p + 1}]" if isinstance(p, int) else f".{p}" for p in key).lstrip(".")


def read_yaml(path: Path) -> Document:
    """Read a file that holds one mapping."""
    if path.suffix.lower() in SCHEDULE_SUFFIXES and path.is_file():
        message = f'is a schedule, not a study; write one for it: antonov init --from "{path}"'
        raise InputError(Problem(path, None, "", message))
    return parse_yaml(read_bytes(path, limits.YAML_BYTES), path)


def parse_yaml(raw: bytes, path: Path) -> Document:
    """Parse the bytes of a YAML file that holds one mapping, keeping each key's line."""
    text, encoding = decode(raw, path)
    plain = plain_punctuation(text, path)
    try:
        _check_size(plain, path)
        root = yaml.compose(plain, Loader=yaml.SafeLoader)
    except yaml.YAMLError as error:
        raise InputError(_syntax_problem(error, plain, path)) from error
    if not isinstance(root, yaml.MappingNode):
        what = "is empty" if root is None else "holds no keys"
        raise InputError(Problem(path, 1, "", f"{what}; write `key: value` lines"))
    reader = _Reader(Document(path, {}, text=text, encoding=encoding, raw=raw))
    reader.document.data.update(reader.value(root, ()))
    if reader.problems:
        raise InputError(*reader.problems)
    return reader.document


def plain_punctuation(text: str, path: Path) -> str:
    """Mend what word processors and input methods do to YAML's own punctuation."""
    lines = re.sub("[\u00a0\u2000-\u200a\u202f]", " ", text).replace("\u200b", "").split("\n")
    content = [line for line in lines if line.strip() and not line.strip().startswith("#")]
    spaced = any(line.startswith(" ") for line in content)
    for number, line in enumerate(lines):
        body = line.lstrip(" \t\u3000")
        indent = line[: len(line) - len(body)]
        if "\t" in indent and spaced and body and not body.startswith("#"):
            message = "is indented with a tab, and other lines with spaces; use spaces throughout"
            raise InputError(Problem(path, number + 1, "", message))
        body = re.sub(r"^((?:- +)?\w+) *：", r"\1: ", body.replace("\t", " "))
        if re.match(r"(?:- +)?(?:\w+: +)?[\[{［｛]", body):
            body = body.translate(_FULL_WIDTH)
        lines[number] = re.sub("[\t\u3000]", "  ", indent) + body.replace("\u3000", " ")
    return "\n".join(lines)


def _check_size(text: str, path: Path) -> None:
    """Refuse deep nesting and alias bombs from the event stream, before anything is built."""
    sizes: dict[str | None, int] = {}
    opened: list[tuple[str | None, int]] = []
    count = 0
    for event in yaml.parse(text, Loader=yaml.SafeLoader):
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = limits.YAML_VALUES  # an alias inside itself never ends
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        count += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
        message = ""
        if len(opened) > limits.YAML_DEPTH:
            message = f"is nested deeper than the limit of {limits.YAML_DEPTH} levels"
        elif count > limits.YAML_VALUES:
            message = f"expands past the limit of {limits.YAML_VALUES:,} values; use fewer aliases"
        if message:
            line = event.start_mark.line + 1 if event.start_mark else None
            raise InputError(Problem(path, line, "", message))


def _syntax_problem(error: yaml.YAMLError, text: str, path: Path) -> Problem:
    if isinstance(error, yaml.MarkedYAMLError) and error.problem_mark:
        opened = error.context_mark if re.search("flow|quoted|key", error.context or "") else None
        what = ", ".join(filter(None, (error.context, error.problem)))
        hint = "check the indentation, brackets and quotes, and put a space after each colon"
        line = (opened or error.problem_mark).line + 1
        return Problem(path, line, "", f"is not valid YAML ({what}); {hint}")
    line = text.count("\n", 0, getattr(error, "position", 0)) + 1
    return Problem(path, line, "", "holds a control character; remove it, or save as plain text")


def _touch(left: yaml.Node, right: yaml.Node) -> bool:
    """Whether two scalars are digits on either side of a bare comma, as in ``1,5``."""
    return (
        isinstance(left, yaml.ScalarNode)
        and isinstance(right, yaml.ScalarNode)
        and right.start_mark.index == left.end_mark.index + 1
        and not (left.style or right.style)
        and left.value[-1:].isdigit()
        and right.value[:1].isdigit()
    )


@dataclass
class _Reader:
    document: Document
    problems: list[Problem] = field(default_factory=list)

    def value(self, node: yaml.Node, key: Key) -> Any:
        if len(key) > limits.YAML_DEPTH:
            raise self.document.error(key, "is nested too deeply through its aliases")
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, key)
        if isinstance(node, yaml.SequenceNode):
            return self._sequence(node, key)
        return None if node.tag == _NULL else node.value

    def _sequence(self, node: yaml.SequenceNode, key: Key) -> list[Any]:
        pairs = list(zip(node.value, node.value[1:], strict=False))
        tight = [(a.value, b.value) for a, b in pairs if _touch(a, b)]
        # [3,4,5] is three values; [1,5, 2,5], [4,5 m] and [1,000] hide a comma inside a number.
        odd = any(not re.fullmatch(r"[1-9][\d.]*|0\.\d+", b) for _, b in tight)
        point = len(pairs) == 1 and {"points", "holes", "from", "to"} & set(key)  # always [x, y]
        if tight and not point and (odd or len(tight) < len(pairs) or tight[0][0] == "0"):
            message = (
                f"{','.join(tight[0])!r} could be one number or two; "
                "write decimals with a point, and put a space after each comma between values"
            )
            self.problems.append(self.document.problem(key, message))
        for index, item in enumerate(node.value):
            self.document.lines[(*key, index)] = item.start_mark.line + 1
        return [self.value(item, (*key, index)) for index, item in enumerate(node.value)]

    def _mapping(self, node: yaml.MappingNode, key: Key) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        found: dict[str, Any] = {}
        name, last = "", None
        for left, right in node.value:
            if last is not None and right.tag == _NULL and _touch(last, left):
                found[name], last = f"{found[name]},{left.value}", left  # {price: 1,5}
                continue
            if left.value == "<<":
                shared = self.value(right, key)
                for part in shared if isinstance(shared, list) else [shared]:
                    merged = (part if isinstance(part, dict) else {"<<": part}) | merged
                last = None
                continue
            name = tidy(left.value) if isinstance(left, yaml.ScalarNode) else "?"
            before = self.document.lines.get((*key, name))
            self.document.lines[(*key, name)] = left.start_mark.line + 1
            if name in found:
                message = f"is given twice, here and on line {before}; keep one"
                self.problems.append(self.document.problem((*key, name), message))
            found[name], last = self.value(right, (*key, name)), right
        return merged | found
