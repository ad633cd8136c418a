"""A file's bytes, and the text that they hold."""

import codecs
import os
import re
import stat
from pathlib import Path

from studies.reading.errors import InputError, Problem
from studies.reading.once import once

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# What real text in each legacy encoding looks like, outside ASCII.
_SIGNS = "[\u00a0°²³·×«»–—’‘“”′″…€£§Øø№½¼¾±]"
_LIKELY = {
    "windows-1251": re.compile(
        rf"(?<![^\W\d_])(?:[А-ЯЁ]{{0,2}}[а-яё]+|[А-ЯЁ]+|к[НП][а-я]?)(?![^\W\d_²³])|{_SIGNS}"
    ),
    "windows-1252": re.compile(rf"(?<=[A-Za-z])[À-ÿ]{{1,2}}|[À-ÿ]{{1,2}}(?=[A-Za-z])|{_SIGNS}"),
    "gb18030": re.compile(r"[\u4e00-\u9fff\u3000-\u303f\uff01-\uff5eⅠ-Ⅻ㎡]|" + _SIGNS),
}
# Western and central European code pages share their bytes, and differ in the languages they spell.
_ALPHABETS = {
    "windows-1252": "äöüßé àâæçéèêëîïôœùûü áéíñóúü áâãàçéêíóôõú àèéìòù æøåé åäöéšž áðéíóúýþæö",
    "windows-1250": "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ",
}


def read_bytes(path: Path, limit: int) -> bytes:
    """The content of a plain file of at most ``limit`` bytes."""
    try:
        found = path.stat()
        if not stat.S_ISREG(found.st_mode):
            message = "is a folder or a device, not a file; name the file itself"
        elif found.st_size > limit:
            message = f"is larger than the limit of {limit / 1e6:g} MB; split it"
        else:
            return once(path, "bytes", path.read_bytes)
    except FileNotFoundError:
        message = "no such file; check the name and the folder"
    except (OSError, ValueError) as error:
        message = f"cannot be read: {getattr(error, 'strerror', None) or error}"
    raise InputError(Problem(path, None, "", message))


def lies_within(path: Path, folder: Path) -> bool:
    """Whether a path stays in a resolved folder, both as it is written and through its links.

    The first test comes first because following a path to another machine would contact it.
    """
    try:
        as_written = Path(os.path.abspath(path))
        return as_written.is_relative_to(folder) and path.resolve().is_relative_to(folder)
    except (OSError, RuntimeError, ValueError):  # a loop of links, or no name of a file at all
        return False


def decode(data: bytes, path: Path, encoding: str | None = None) -> tuple[str, str]:
    """The text, with plain line ends, and the name of the encoding that it was read in."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or encoding or _guess(data, path)
    try:
        text = data.decode(encoding)
    except (UnicodeError, LookupError):
        text = "\0"
    if "\0" in text:
        raise InputError(Problem(path, None, "", f"is not text in {encoding}; save it as UTF-8"))
    text = text.lstrip("\ufeff").rstrip("\x1a")
    text = re.sub("\r+\n|\r", "\n", text) if "\r\r" in text else text
    return text.replace("\r\n", "\n").replace("\r", "\n"), encoding.removesuffix("-sig").upper()


def _guess(data: bytes, path: Path) -> str:
    start = data[:4000]
    if start.count(0) > len(start) // 8:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        sample = b"\n".join([line for line in data.splitlines() if not line.isascii()][:300])
        odd = re.findall(r"[^\0-\x7f]", sample.decode("utf-8", "replace"))
        if 5 * odd.count("\ufffd") <= len(odd):  # legacy text is seldom valid UTF-8 by chance
            line = len(data[: error.start + 1].splitlines())
            message = "is UTF-8 but for a stray byte on this line; retype the line"
            raise InputError(Problem(path, line, "", message)) from error
        best = max(_LIKELY, key=lambda encoding: _likeness(sample, encoding))
        latin = (name for name in _ALPHABETS if _is_one_language(sample, name))
        within_a_word = re.search(rb"[A-Za-z][\x80-\xff][a-z]", sample)
        return next(latin, best) if best in _ALPHABETS or within_a_word else best
    return "utf-8"


def _is_one_language(sample: bytes, encoding: str) -> bool:
    text = re.sub(r"[Øø](?= ?[0-9])", "", sample.decode(encoding, "replace"))  # a bar's diameter
    if re.search("[ùì][a-z]", text):  # French and Italian have these only at a word's end
        return False
    odd = re.findall(r"[^\W\d\0-\x7f²³¹¼½¾ºªµ]|\ufffd|[^\0-\x7f\u00a0–—’‘“«·×°](?=[a-z])", text)
    return any(set("".join(odd).lower()) <= set(a) for a in _ALPHABETS[encoding].split())


def _likeness(sample: bytes, encoding: str) -> float:
    """The share of the characters outside ASCII that look like text in this encoding."""
    try:
        text = sample.decode(encoding)
    except UnicodeError:
        return -1.0
    odd = len(re.findall(r"[^\0-\x7f]", text))
    if encoding == "gb18030":
        # Any two high bytes are some character; real text keeps to the common ones.
        text = "".join(c for c in text if len(c.encode("gb2312", "ignore")) or c in "²³㎡\u00a0")
    return sum(map(len, _LIKELY[encoding].findall(text))) / max(odd, 1)
