"""The name that a user means, however it is spelled, and the error if it means none."""

import unicodedata
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import TypeVar

from trackgen.errors import InputError, Message
from trackgen.quoting import quoted

_MOST_NAMES_LISTED = 16
Item = TypeVar("Item")


def caseless(name: object) -> str:
    """Reduce a key or a keyword to lower case and ordinary letters, for comparison.

    >>> caseless(" Ｈａｎｇｉｎｇ ")
    'hanging'
    """
    return unicodedata.normalize("NFKC", str(name)).strip().casefold()


def folded(name: object) -> str:
    """Reduce a rail's or a vehicle's name for comparison. Its spaces do not count either."""
    return caseless(name).replace(" ", "")


def spelled(kind: str, name: object, valid: Iterable[str]) -> str:
    """Find the one of `valid` that a user means by `name`, in any letter case or width."""
    choices = list(valid)
    if isinstance(name, str):
        if name in choices:
            return name
        for choice in choices:
            if caseless(choice) == caseless(name):
                return choice
    raise unknown(kind, name, choices)


def unknown(kind: str, name: object, valid: Iterable[str]) -> InputError:
    """Make the error for a name that is not among `valid`, with the nearest right spelling."""
    spellings = {caseless(choice): choice for choice in valid}
    nearest = get_close_matches(caseless(name), spellings, n=1, cutoff=0.6)
    message = f"unknown {kind} {quoted(name)}"
    if nearest:
        message += f"; did you mean {spellings[nearest[0]]!r}?"
    if not nearest or len(spellings) <= _MOST_NAMES_LISTED:
        message += f" (choose from {', '.join(spellings.values())})"
    return InputError(message)


def built_in(kind: str, name: object, items: Mapping[str, Item], otherwise: str) -> Item:
    """Find a built-in rail, vehicle or sleeper by name, in any letter case and with any spaces.

    The error for any other name gives the nearest names, but never as a substitute: a rail with
    nearly the same name may be a stronger one.

    Args:
        otherwise: what to give for an item that is not built in, such as "its EI".
    """
    names = {folded(known): known for known in items}
    if folded(name) in names:
        return items[names[folded(name)]]
    message = Message(
        "not_built_in", kind=kind, name=quoted(name), names=", ".join(items), otherwise=otherwise
    )
    nearest = get_close_matches(folded(name), names, n=3, cutoff=0.5)
    if nearest:
        listed = ", ".join(names[each] for each in nearest)
        message = Message("with_nearest", reason=message, names=listed, kind=kind)
    raise InputError(message)
