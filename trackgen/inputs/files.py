"""Users' files: as bytes within a limit, as text, and as TOML."""

import re
import tomllib
from pathlib import Path
from typing import Any

from trackgen import limits
from trackgen.errors import InputError, Notice, quoted
from trackgen.inputs.encodings import decode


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


def read_text(path: Path, notices: list[Notice]) -> str:
    """A file's text. A guess at its encoding is added to the notices."""
    text, guess = decode(path, read_bytes(path))
    if guess:
        notices.append(Notice("guessed_encoding", source=path, encoding=guess))
    return text


def read_toml(path: Path, notices: list[Notice]) -> dict[str, Any]:
    """A TOML file's content."""
    text = read_text(path, notices)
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
