"""Users' files, however they were saved."""

import codecs
import re
import tomllib
from pathlib import Path
from typing import Any

from trackgen import limits
from trackgen.errors import InputError, quoted

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """The file's content, if it is within the limit."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(content) > limit:
        raise InputError(f"{path} is larger than the limit of {limit // 10**6} MB")
    return content


def decode(path: Path, content: bytes, encoding: str | None = None) -> str:
    """Text with plain newlines, from Unicode, GBK or Windows-1252 unless `encoding` says."""
    try:
        text = content.decode(encoding or _encoding(content))
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}; try utf-8, gbk or cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{path}, line {line}: this is not text in a known encoding; save the file as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError(f"{path} is not a text file")
    return re.sub("\r*\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))


def read_toml(path: Path) -> dict[str, Any]:
    """A TOML file's content."""
    text = decode(path, read_bytes(path))
    if not text.strip():
        raise InputError(f"{path} is empty; `trackgen init` writes files to start from")
    # Text copied from a page brings spaces that look plain but that TOML refuses.
    for attempt in (text, re.sub("[\u00a0\u3000]", " ", text)):
        try:
            return tomllib.loads(attempt)
        except (ValueError, RecursionError) as error:
            cause = str(error)
    if place := re.search(r"line (\d+)", cause):
        cause += f": {quoted(text.split(chr(10))[int(place[1]) - 1].strip())}"
    raise InputError(f"{path} is not valid TOML: {cause}")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if (odd := content[1::2].count(0)) + (even := content[::2].count(0)) > len(content) // 8:
        return "utf-16-le" if odd > even else "utf-16-be"
    salvaged = content.decode("utf-8", "ignore")
    if len(salvaged.encode()) == len(content):
        return "utf-8"
    if _looks_chinese(content):
        return "gb18030"
    # Western text seldom holds a valid UTF-8 sequence, so such a file is UTF-8 with a bad byte.
    return "cp1252" if salvaged.isascii() else "utf-8"


def _looks_chinese(content: bytes) -> bool:
    """Western text often decodes as GBK too, but into rare characters alone among letters."""
    try:
        text = content.decode("gb18030")
    except UnicodeDecodeError:
        return False
    foreign = "".join(re.findall(r"[^\x00-\x7f]", text))
    common = len(foreign.encode("gb2312", "ignore")) // 2
    among_letters = len(re.findall(r"[a-z][^\x00-\x7f](?![^\x00-\x7f])", text))
    return common - among_letters > len(foreign) / 2
