"""Changing a study's values in its own text, so that its comments and layout stay.

PyYAML says where each value stands. The first value that differs is replaced in the text, which is
then read again, until it gives the data that is wanted. So no edit is kept unless the reader of
``antonov run`` agrees with it. A round-trip library would restyle the whole file, and drop the
comments of a key that is removed; here they stay, on lines of their own.
"""

import json
import re
from pathlib import Path
from typing import Any

import yaml

from studies.reading.errors import InputError, Problem
from studies.reading.validation import OPEN
from studies.reading.yaml_file import parse_yaml, plain_punctuation

_MOST_STEPS = 200
_PLAIN = r"(?!(?:null|Null|NULL)$)(?:[\w(+.]|-\d)(?:[\w ./%()+*·×-]*[\w./%()+*])?"


def rewritten(text: str, path: Path, data: dict[str, Any]) -> str:
    """The text, changed as little as possible so that it holds ``data``."""
    seen: set[str] = set()
    now = parse_yaml(text.encode(), path).data
    while now != data:
        if text in seen or len(seen) > _MOST_STEPS:
            raise _by_hand(path)
        seen.add(text)
        try:
            text = _Text(plain_punctuation(text, path)).nearer(now, data)
            now = parse_yaml(text.encode(), path).data
        except (InputError, LookupError) as error:
            raise _by_hand(path) from error
    return text


def flow(value: Any) -> str:
    """Text, lists and mappings as one line of YAML."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{flow(key)}: {flow(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(flow, value))}]"
    if value is None or re.fullmatch(_PLAIN, value):
        return "null" if value is None else str(value)
    escaped = not value.isprintable() or bool(re.search("[：，｛｝［］]", value))
    return re.sub(
        r"[^\0-~]",
        lambda found: f"\\U{ord(found[0]):08x}" if escaped else found[0],
        json.dumps(value, ensure_ascii=False),
    )


def _by_hand(path: Path) -> InputError:
    message = "shares that value through an anchor, or has an unusual layout; change it in the YAML"
    return InputError(Problem(path, None, "", message))


def _block(value: Any) -> str:
    return OPEN if value == OPEN else flow(value)


def _is_block(node: yaml.Node) -> bool:
    return isinstance(node, yaml.CollectionNode) and not node.flow_style


class _Text:
    """A YAML text with the places of its values and comments."""

    def __init__(self, text: str) -> None:
        self.text = text = text if text.endswith("\n") else f"{text}\n"
        self.root = yaml.compose(text, Loader=yaml.SafeLoader)
        masked, self.aliases = list(text), []
        for token in yaml.scan(text, Loader=yaml.SafeLoader):
            start, end = token.start_mark.index, token.end_mark.index
            if isinstance(token, yaml.ScalarToken):
                start = text.index("\n", start) if token.style in ("|", ">") else start
                masked[start:end] = "x" * (end - start)
            elif isinstance(token, yaml.AliasToken):
                self.aliases.append(start)
        blanked = "".join(masked)
        self.comments = [found.start() for found in re.finditer(r"(?<!\S)#.*?(?=\n|$)", blanked)]

    def nearer(self, old: Any, new: Any) -> str:
        """The text with the first difference mended."""
        assert self.root
        return self._changed(self.root, None, old, new)

    def _changed(self, node: yaml.Node, key: yaml.Node | None, old: Any, new: Any) -> str:
        if isinstance(old, dict) and isinstance(new, dict) and len(old) == len(node.value):
            pairs = dict(zip(old, node.value, strict=True))
            for name in (name for name in old if name in new and old[name] != new[name]):
                return self._changed(pairs[name][1], pairs[name][0], old[name], new[name])
            renamed = [(a, b) for a, b in zip(old, new, strict=False) if a != b]
            if len(renamed) == 1 and [*old.values()] == [*new.values()]:
                return self._replaced(pairs[renamed[0][0]][0], None, renamed[0][1])
            if _is_block(node) and new:
                for name in (name for name in new if name not in old):
                    return self._added(node, f"{flow(name)}: {_block(new[name])}")
                left, right = next(pairs[name] for name in old if name not in new)
                if self._starts_line(left.start_mark.index):
                    return self._removed(left.start_mark.index, self._end(right, left))
        elif isinstance(old, dict) and isinstance(new, dict):
            raise LookupError("its keys are merged in from an anchor")
        elif isinstance(old, list) and isinstance(new, list):
            at = next((k for k, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), None)
            if at is not None and len(old) == len(new):
                return self._changed(node.value[at], None, old[at], new[at])
            if _is_block(node) and at is None and len(new) > len(old):
                return self._added(node, f"- {_block(new[len(old)])}")
            if _is_block(node) and 0 < len(new) < len(old):
                item = node.value[len(new) if at is None else at]
                return self._removed(self._dash(item), self._end(item))
        return self._replaced(node, key, new)

    def _replaced(self, node: yaml.Node, key: yaml.Node | None, new: Any) -> str:
        start, end, written = node.start_mark.index, self._end(node, key), flow(new)
        if self.text[start] == "&" and self.aliases:
            raise LookupError("others share it")
        if key and (_is_block(node) or start == end):
            start, written = key.end_mark.index, f": {written}"
        line = self._line_start(start)
        kept = self._comments(start, end, len(self.text[line:]) - len(self.text[line:].lstrip(" ")))
        return self.text[:line] + kept + self.text[line:start] + written + self.text[end:]

    def _added(self, node: yaml.Node, entry: str) -> str:
        first = node.value[0]
        start = first[0].start_mark.index if isinstance(first, tuple) else self._dash(first)
        after = self.text.index("\n", self._end(node)) + 1
        indent = " " * (start - self._line_start(start))
        return f"{self.text[:after]}{indent}{entry}\n{self.text[after:]}"

    def _removed(self, start: int, end: int) -> str:
        line, after = self._line_start(start), self.text.index("\n", end) + 1
        return self.text[:line] + self._comments(start, after, start - line) + self.text[after:]

    def _end(self, node: yaml.Node, key: yaml.Node | None = None) -> int:
        """Just past its last character. PyYAML's own mark of a block lies past any comments."""
        if key and node.start_mark.index < key.start_mark.index:
            raise LookupError("it is an alias")
        if _is_block(node):
            last = node.value[-1]
            return self._end(last[1], last[0]) if isinstance(last, tuple) else self._end(last)
        return len(self.text[: node.end_mark.index].rstrip())

    def _dash(self, item: yaml.Node) -> int:
        before = self.text[: item.start_mark.index]
        return [found.end() - 1 for found in re.finditer(r"(?m)^ *-", before)][-1]

    def _line_start(self, index: int) -> int:
        return self.text.rfind("\n", 0, index) + 1

    def _starts_line(self, index: int) -> bool:
        return not self.text[self._line_start(index) : index].strip()

    def _comments(self, start: int, end: int, indent: int) -> str:
        """Those between two places, each on a line."""
        within = (at for at in self.comments if start <= at < end)
        return "".join(
            " " * indent + self.text[at : self.text.index("\n", at) + 1] for at in within
        )
