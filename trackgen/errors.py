"""What a user is told: the failures that stop a command, and notices that stop nothing."""

import tomllib
from collections.abc import Iterable
from functools import cache
from importlib import resources
from typing import Any, Self


class Message(str):
    """An English text that a report can give in its own language, with `Words.message`.

    `key` names its words under [messages], which `values` fill in. A value may be a message too.
    Anything that is made from it as from a string, by an f-string say, is English only.

    >>> Message("in_column", column="'gap'", reason=Message("empty"))
    "column 'gap': the cell is empty"
    """

    key: str
    values: dict[str, object]

    def __new__(cls, key: str, /, **values: object) -> Self:
        message = super().__new__(cls, _english()[key].format(**values))
        message.key = key
        message.values = values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        """A copy, such as a worker's, is made from the key and not from the text."""
        return (self.key,), self.values


@cache
def _english() -> dict[str, Any]:
    file = resources.files("trackgen.templates") / "words" / "en" / "messages.toml"
    return dict(tomllib.loads(file.read_text(encoding="utf-8"))["messages"])


class InputError(ValueError):
    """A value, name or file is wrong. The command line exits with status 2."""

    @property
    def reason(self) -> str:
        """Its text. Unlike `str(error)`, this is still a `Message` if it was raised with one."""
        if self.args and isinstance(self.args[0], Message):
            return self.args[0]
        return str(self)


class OutputError(Exception):
    """The output is busy or cannot be written. The command line exits with status 3."""


class FailedCheck(ArithmeticError):
    """A table or a workbook fails its own checks. The command line exits with status 1."""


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
