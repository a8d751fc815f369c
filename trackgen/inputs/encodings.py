"""A file's bytes as text, in whatever encoding it was saved."""

import codecs
import re
from pathlib import Path
from typing import NamedTuple

from trackgen.errors import InputError
from trackgen.quoting import quoted

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = {"gb18030": "GBK", "cp1252": "Windows-1252"}


class Decoded(NamedTuple):
    """A file's text, with plain newlines.

    Attributes:
        guess: the name of the code page that was guessed, if any. Nothing in a file marks one.
    """

    text: str
    guess: str = ""


def decode(path: Path, content: bytes, encoding: str | None = None) -> Decoded:
    """Decode a file from Unicode, GBK or Windows-1252, unless `encoding` says otherwise."""
    used = encoding or _likeliest_encoding(content)
    try:
        text = content.decode(used)
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}; try utf-8, gbk or cp1252") from None
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"{path}, line {line}: this is not text in a known encoding; save the file as UTF-8"
        ) from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{path} is not a text file, or is damaged: line {line} has a zero byte")
    text = text.lstrip("\ufeff").rstrip("\x1a")  # a byte-order mark, and DOS's end of a file
    text = re.sub("\r*\n|\r", "\n", text)
    if encoding:
        return Decoded(text)
    return Decoded(text, guess=_CODE_PAGES.get(used, ""))


def _likeliest_encoding(content: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding
    # In UTF-16, every ASCII character has a zero byte, after it or before it.
    zeros_after = content[1::2].count(0)
    zeros_before = content[::2].count(0)
    if zeros_after + zeros_before > len(content) // 8:
        return "utf-16-le" if zeros_after > zeros_before else "utf-16-be"
    salvaged = content.decode("utf-8", "ignore")
    if len(salvaged.encode()) == len(content):
        return "utf-8"
    if _looks_chinese(content):
        return "gb18030"
    # Western text seldom holds a valid UTF-8 sequence, so such a file is UTF-8 with a bad byte.
    return "cp1252" if salvaged.isascii() else "utf-8"


def _looks_chinese(content: bytes) -> bool:
    """Whether the bytes are GBK text.

    Western text often decodes as GBK too, but into rare characters that stand alone among letters.
    """
    try:
        text = content.decode("gb18030")
    except UnicodeDecodeError:
        return False
    foreign = "".join(re.findall(r"[^\x00-\x7f]", text))
    common = len(foreign.encode("gb2312", "ignore")) // 2  # GB 2312 has the everyday characters
    among_letters = len(re.findall(r"[a-z][^\x00-\x7f](?![^\x00-\x7f])", text))
    return common - among_letters > len(foreign) / 2
