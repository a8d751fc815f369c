"""A user's values and row numbers, as a one-line message shows them."""

import re
import unicodedata
from collections.abc import Sequence

from trackgen.numerics.runs import consecutive_runs

MOST_NAMED = 12  # items in one message
MOST_PLACES = 20  # places or restrictions in one sentence; a report's tables have them all
_MOST_ROWS_LISTED = 40
_LONGEST_QUOTE = 60  # characters
# Unicode's codes that change the direction of the text after them, numbers included.
_REORDERING = ("LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI")
# What XML cannot hold. The halves of surrogate pairs among them do not fit in UTF-8 either.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def quoted(value: object) -> str:
    """Quote a user's value for a one-line message. Control codes are shown as escapes."""
    text = repr(value)
    if len(text) > _LONGEST_QUOTE:
        return text[: _LONGEST_QUOTE - 3] + "..."
    return text


def first_few(items: Sequence[object], most: int = MOST_NAMED) -> str:
    """List the first items only, so that they fit in a one-line message.

    >>> first_few([3, 4, 5], most=2), first_few([3, 4], most=2)
    ('3, 4, …', '3, 4')
    """
    listed = ", ".join(map(str, items[:most]))
    if len(items) > most:
        return f"{listed}, …"
    return listed


def as_ranges(numbers: Sequence[int]) -> str:
    """List rising row numbers briefly, with each long run as a range.

    >>> as_ranges([3, 4, 5, 8, 9, 10, 11, 20])
    '3, 4, 5, 8–11, 20'
    """
    items = []
    for run in consecutive_runs(numbers):
        if len(run) > 3:
            items.append(f"{run[0]}–{run[-1]}")
        else:
            items += map(str, run)
    return first_few(items, _MOST_ROWS_LISTED)


def writable(text: str) -> str:
    r"""Put the replacement character in place of each one that some format cannot hold.

    >>> writable("wet\ufffe bed\udcff") == "wet\ufffd bed\ufffd"
    True
    """
    return _UNWRITABLE.sub("\ufffd", text)


def printable(text: str) -> str:
    r"""Put a user's text on one line, with any control code as an escape that a terminal shows.

    >>> print(printable("K12\n+300\x1b[2J"))
    K12 +300\x1b[2J
    """
    shown = ""
    for sign in " ".join(text.split()):
        if unicodedata.category(sign) == "Cc" or unicodedata.bidirectional(sign) in _REORDERING:
            shown += ascii(sign)[1:-1]
        else:
            shown += sign
    return writable(shown)
