"""What a user is told: the two failures that they can mend, and notices that stop nothing."""

from collections.abc import Iterable


class InputError(ValueError):
    """A value, name or file is wrong. The command line exits with status 2."""


class OutputError(Exception):
    """The output is busy or cannot be written. The command line exits with status 3."""


class Notice:
    """Something to know about a result. `key` names its words, which `values` fill in."""

    def __init__(self, key: str, /, **values: object) -> None:
        self.key = key
        self.values = values

    def __repr__(self) -> str:
        return f"Notice({self.key!r}, {self.values!r})"


def distinct(notices: Iterable[Notice]) -> list[Notice]:
    """Some notices, with each one that says the same as an earlier one left out."""
    return list({repr(notice): notice for notice in notices}.values())
