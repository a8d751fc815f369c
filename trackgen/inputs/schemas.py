"""What a kind of file holds, and the columns in which one file was found to hold it."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from trackgen.inputs.headings import Field


class Sides(NamedTuple):
    """How a file gives a column for each side, such as the left rail and the right rail.

    Attributes:
        field: the quantity whose columns decide which sides were measured. So do those that
            stand in for it.
        words: for each side, a pattern of the words that name it in a heading.
        letters: likewise for abbreviations, which count only if two sides are named so.
    """

    field: Field
    words: Mapping[str, str]
    letters: Mapping[str, str]


class Schema(NamedTuple):
    """The fields of a kind of file, such as an axle list.

    Attributes:
        required: groups of fields that stand in for each other. A file needs one of each group.
        advice: a further way out for a user whose file lacks the first field of a group.
        may_be_empty: whether headings with no rows below them are a table too.
        most_rows: the limit on the rows below the headings, if there is one.
    """

    fields: Sequence[Field]
    required: Sequence[Sequence[Field]]
    advice: Mapping[Field, str] = {}
    sides: Sides | None = None
    may_be_empty: bool = False
    most_rows: int | None = None


class FoundColumn(NamedTuple):
    """A column of a user's file that holds one of the fields.

    Attributes:
        place: its position, counted from 0.
        heading: the file's own heading, or else the column's number.
        spelling: which of the field's headings names it. It is empty if only a side does.
        side: empty, unless the column is for one side only.
        is_named: whether the user said that it holds the field.
    """

    field: Field
    place: int
    heading: str
    spelling: str
    unit: str
    side: str = ""
    is_named: bool = False

    @property
    def name(self) -> str:
        """A name under which the user could give this column, with its side but not its unit."""
        spelling = self.spelling or self.field.kinds_for("")[0]
        return f"{self.side} {spelling}".strip()

    @property
    def factor(self) -> float:
        """What its values are multiplied by, such as 0.5 to turn axle loads into wheel loads."""
        return self.field.headings.get(self.spelling, 1.0)


def fields_of(columns: Iterable[FoundColumn]) -> set[Field]:
    """Gather the fields that some columns hold."""
    return {column.field for column in columns}


def places_of(columns: Iterable[FoundColumn]) -> set[int]:
    """Gather the positions of some columns, counted from 0."""
    return {column.place for column in columns}


def numeric(columns: Iterable[FoundColumn]) -> list[FoundColumn]:
    """Keep the columns that hold a physical quantity."""
    return [column for column in columns if column.field.measure]


def for_side(columns: Iterable[FoundColumn], side: str) -> list[FoundColumn]:
    """Keep a side's own columns, and those that serve every side."""
    return [column for column in columns if column.side in ("", side)]


def sides_of(columns: Iterable[FoundColumn]) -> list[str]:
    """List the sides that the columns are for. If they name none, there is one, without a name."""
    sides = []
    for column in columns:
        if column.side and column.side not in sides:
            sides.append(column.side)
    return sides or [""]
