"""What the public functions share: reading their arguments, and warning their callers."""

import warnings
from collections.abc import Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from trackgen.errors import InputError, Notice
from trackgen.quoting import quoted
from trackgen.reports.text.words import Words


def as_path(given: object) -> Path:
    """A caller's path, or an error if it is something else."""
    if not isinstance(given, str | PathLike):
        raise InputError(f"{quoted(given)} is neither a file's path nor a mapping")
    return Path(given)


def as_source(given: object) -> Path | Mapping[str, Any]:
    """A caller's case, which is a file's path or a mapping with the same keys."""
    return given if isinstance(given, Mapping) else as_path(given)


def warn_of(notices: Iterable[Notice], words: Words) -> list[str]:
    """Raise a warning for each notice, since a script may never look at a list. Return the texts.

    The warnings point at the line that called the public function.
    """
    texts = [words.notice(notice) for notice in notices]
    for text in texts:
        warnings.warn(text, stacklevel=3)
    return texts
