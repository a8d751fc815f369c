"""What a user can say about a file of rows, and how they would write it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum, auto

from trackgen.errors import InputError


class Dialect(Enum):
    """Where the options were given, so that a refusal can show them as they are written there."""

    COMMAND = auto()
    TOML = auto()
    PYTHON = auto()


@dataclass(frozen=True)
class Options:
    """How to read one file.

    `columns` maps one of our headings, with or without a unit, to the file's own heading or to a
    column's number from 1.
    """

    columns: Mapping[str, str | int] = field(default_factory=dict)
    sheet: str | None = None
    encoding: str | None = None
    skip_missing: bool = False
    dialect: Dialect = Dialect.PYTHON
    prefix: str = ""  # of the options' names, where a command reads two files

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping):
            raise InputError(
                f"name the columns as in {self.written('columns', {'position (m)': 1})}"
            )

    def refuse_without(self, file: str) -> None:
        """Refuse options for a file that there is not, since they would do nothing."""
        if self.columns or self.sheet is not None:
            raise InputError(f"columns and a sheet can only be named for {file}")

    def written(self, option: str, value: str | bool | Mapping[str, str | int]) -> str:
        """An option as this user would write it.

        >>> Options(dialect=Dialect.COMMAND).written("columns", {"position (m)": 1})
        '--column "position (m)=1"'
        """
        name = self.prefix + option
        if self.dialect is Dialect.COMMAND:
            flag = "--" + name.replace("_", "-").replace("columns", "column")
            if isinstance(value, Mapping):
                return " ".join(f'{flag} "{ours}={theirs}"' for ours, theirs in value.items())
            return flag if value is True else f"{flag} {_literal(value)}"
        if self.dialect is Dialect.PYTHON:
            return f"{name}={True if value is True else _literal(value)}"
        if isinstance(value, Mapping):
            pairs = (f"{_literal(ours)} = {_literal(theirs)}" for ours, theirs in value.items())
            return f"{name} = {{ {', '.join(pairs)} }}"
        return f"{name} = {_literal(value)}"


def _literal(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)
