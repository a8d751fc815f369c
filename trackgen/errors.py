"""What a user is told: the two failures that they can mend, and notices that stop nothing."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import TypeVar

_MOST_NAMES_LISTED = 16
Item = TypeVar("Item")


class InputError(ValueError):
    """A value, name or file is wrong. The command line exits with status 2."""


class OutputError(Exception):
    """The output is busy or cannot be written. The command line exits with status 3."""


class Notice:
    """Something to know about a result. `key` names its words, which `values` fill in."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key, self.values = key, values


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


def first_few(items: Sequence[object], most: int) -> str:
    """The start of a list, short enough for a one-line message.

    >>> first_few([3, 4, 5], most=2), first_few([3, 4], most=2)
    ('3, 4, …', '3, 4')
    """
    listed = ", ".join(map(str, items[:most]))
    return f"{listed}, …" if len(items) > most else listed


def spelled(kind: str, name: object, valid: Iterable[str]) -> str:
    """The one of `valid` that a user means by `name`, in whatever letter case."""
    spellings = {choice.casefold(): choice for choice in valid}
    if isinstance(name, str) and (key := name.strip().casefold()) in spellings:
        return spellings[key]
    raise unknown(kind, name, spellings.values())


def folded(name: object) -> str:
    """What is compared of a rail's or a vehicle's name."""
    return str(name).replace(" ", "").casefold()


def built_in(kind: str, name: object, stock: Mapping[str, Item], otherwise: str) -> Item:
    """The item of that name, in any letter case and with any spaces.

    No near name is suggested: a rail with nearly the same name may be a stronger one.
    """
    for known, item in stock.items():
        if folded(known) == folded(name):
            return item
    raise InputError(
        f"unknown {kind} {quoted(name)}; the built-in ones are {', '.join(stock)}."
        f" For any other, give {otherwise}"
    )
