"""The two failures that a user can mend. Each carries a one-line message."""

from collections.abc import Iterable
from difflib import get_close_matches

_MOST_NAMES_LISTED = 16


class InputError(ValueError):
    """A value, name or file is wrong. The command line exits with status 2."""


class OutputError(Exception):
    """The output is busy or cannot be written. The command line exits with status 3."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """The error for a name that is not among `valid`, with the nearest right spelling."""
    spellings = {choice.casefold(): choice for choice in valid}
    message = f"unknown {kind} {quoted(name)}"
    if nearest := get_close_matches(str(name).casefold(), spellings, n=1, cutoff=0.6):
        message += f"; did you mean {spellings[nearest[0]]!r}?"
    if not nearest or len(spellings) <= _MOST_NAMES_LISTED:
        message += f" (choose from {', '.join(spellings.values())})"
    return InputError(message)


def quoted(value: object) -> str:
    """A user's value, short enough for a one-line message."""
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."
