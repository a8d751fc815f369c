"""A file's bytes as text, in whatever encoding it was saved."""

import codecs
import re
import unicodedata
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
_FOREIGN_RUN = re.compile(r"(?P<before>[a-z])?(?P<run>[^\x00-\x7f]+)(?=(?P<after>[a-z])?)")
# Phonetic signs (but not the primes and apostrophes), accents with no letter, and archaic Greek.
_RARE_SIGN = re.compile("[\u01b1-\u02b8\u02bd-\u037f\u03d8-\u03ef]")
_LAST_COMMON_LETTER = "\u045f"  # of Latin, Greek and Cyrillic
_LAST_IN_TWO_BYTES = "\u07ff"


class Decoded(NamedTuple):
    """A file's text, with plain newlines.

    Attributes:
        encoding: the one that it was read in.
        guess: the name of the code page that was guessed, if any. Nothing in a file marks one.
    """

    text: str
    encoding: str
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
        return Decoded(text, used)
    return Decoded(text, used, guess=_CODE_PAGES.get(used, ""))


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
        return "gb18030" if _is_misread_chinese(salvaged) else "utf-8"
    if _looks_chinese(content):
        return "gb18030"
    # Western text seldom holds a valid UTF-8 sequence, so such a file is UTF-8 with a bad byte.
    return "cp1252" if salvaged.isascii() else "utf-8"


def _is_misread_chinese(text: str) -> bool:
    """Whether text that passed as UTF-8 is GBK. A few Chinese words do, as 失效 does for "ʧЧ".

    It is if its bytes are all everyday Chinese, and as UTF-8 give nonsense and no likely word.
    """
    if text.isascii() or max(text) > _LAST_IN_TWO_BYTES:
        return False
    try:
        text.encode().decode("gb2312")
    except UnicodeDecodeError:
        return False
    has_nonsense = False
    for found in _FOREIGN_RUN.finditer(text):
        if found["before"] or found["after"]:  # an accent in a Western word
            return False
        if _is_nonsense(found["run"]):
            has_nonsense = True
        elif len(found["run"]) > 2:
            return False
    return has_nonsense


def _is_nonsense(run: str) -> bool:
    """Whether some signs are in no language: rare, of several alphabets, or one odd letter."""
    if _RARE_SIGN.search(run):
        return True
    if len(run) == 1:
        return run > _LAST_COMMON_LETTER
    alphabets = set()
    for sign in run:
        if sign >= "À" and unicodedata.category(sign) not in ("Sm", "Lm"):  # not °, µ, × or ʼ
            alphabets.add(unicodedata.name(sign, "").partition(" ")[0])
    return len(alphabets) > 1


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
