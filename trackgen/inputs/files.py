"""Users' files: as bytes within a limit, as text, and as TOML."""

import re
import tomllib
import unicodedata
from pathlib import Path
from typing import Any

from trackgen import limits
from trackgen.errors import InputError, Notice
from trackgen.inputs.encodings import decode
from trackgen.quoting import quoted

# A string or a comment of TOML, or else one character outside them that is not ASCII.
_TOML_TEXT_OR_WIDE_SIGN = re.compile(
    r'"""(?:\\.|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'
    r"'''.*?'''|'[^'\n]*'|#[^\n]*|(?P<sign>[^\x00-\x7f])",
    re.DOTALL,
)
_WIDE_SIGN = re.compile("[\u00a0\u3000\uff01-\uff5e]")


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """Read a file, unless it has more than `limit` bytes."""
    try:
        with path.open("rb") as file:
            content = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {path}: {getattr(error, 'strerror', error)}") from None
    if len(content) > limit:
        raise InputError(f"{path} is larger than the limit of {limit // 10**6} MB")
    return content


def read_text(path: Path, notices: list[Notice]) -> str:
    """Read a file as text. A guess at its encoding is added to the notices."""
    text, _, guess = decode(path, read_bytes(path))
    if guess:
        notices.append(Notice("guessed_encoding", source=path, encoding=guess))
    return text


def read_toml(path: Path, notices: list[Notice]) -> dict[str, Any]:
    """Read a TOML file. An error quotes the line that is wrong."""
    text = read_text(path, notices)
    if not text.strip():
        raise InputError(f"{path} is empty; `trackgen init` writes files to start from")
    try:
        return tomllib.loads(_TOML_TEXT_OR_WIDE_SIGN.sub(_narrowed, text))
    except (ValueError, RecursionError) as error:
        cause = str(error)
    place = re.search(r"line (\d+)", cause)
    if place:
        line = text.split("\n")[int(place[1]) - 1]
        cause += f": {quoted(line.strip())}"
        if re.search("[“”‘’]", line):
            cause += '; TOML needs straight quotation marks, as in "600 mm"'
    raise InputError(f"{path} is not valid TOML: {cause}")


def _narrowed(match: re.Match[str]) -> str:
    """Replace a sign that looks plain but that TOML refuses, and keep users' text as it is.

    A Chinese keyboard types full-width letters, and text from a web page has no-break spaces.
    """
    if match["sign"] and _WIDE_SIGN.match(match["sign"]):
        return unicodedata.normalize("NFKC", match["sign"])
    return match[0]
