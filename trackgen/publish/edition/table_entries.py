"""The tables of an edition, each checked before any work starts."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from trackgen import limits
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import InputError
from trackgen.numerics.arrays import Array
from trackgen.publish.edition.keys import EditionFile, TableKeys
from trackgen.reports.layout.prepared_grid import arrangement
from trackgen.reports.text import words
from trackgen.tables.catalogue import find
from trackgen.tables.grid import read_axes
from trackgen.tables.table import Table
from trackgen.tables.track import design

# Rows of a worksheet that hold no numbers.
_ROWS_FOR_NOTES = 200
_ROWS_ABOVE_A_BLOCK = 4


@dataclass(frozen=True, eq=False)
class TableEntry:
    """One table of an edition.

    Attributes:
        name: its name in the catalogue.
        title: by language. An empty one stands for the table's usual title.
        typed: the axes as text, with the defaults filled in.
        limits: by the name of a column, in that column's unit.
        printed: the axes of which the book and the site show only some values.
        units: those in which the book and the site print a design table, "si" or "us".
    """

    id: str
    name: str
    title: Mapping[str, str]
    axes: Mapping[str, Array]
    typed: Mapping[str, str]
    limits: Mapping[str, float]
    in_book: bool
    printed: Mapping[str, Array]
    units: str = "si"

    @property
    def is_design(self) -> bool:
        """Whether it is a design table."""
        return find(self.name).is_design

    @property
    def cells(self) -> int:
        """How many numbers it has."""
        return _row_count(self.axes) * len(find(self.name).values)

    def described(self) -> dict[str, Any]:
        """The table as a manifest stores it."""
        printed = {name: list(map(str, values)) for name, values in self.printed.items()}
        return {
            "id": self.id,
            "name": self.name,
            "title": self.title,
            "axes": self.typed,
            "limits": self.limits,
            "print": printed if self.in_book else False,
            "units": self.units,
        }


def read_entries(
    tables: Sequence[TableKeys], form: EditionFile, library: UserLibrary, *, standard: bool
) -> list[TableEntry]:
    """Check each `[[table]]`. The `standard` ones take their titles from the words."""
    entries = []
    for number, keys in enumerate(tables, 1):
        try:
            entries.append(_entry(keys, form, library, standard=standard))
        except InputError as error:
            raise InputError(f"table {number}: {error}") from None
    return entries


def _entry(
    keys: TableKeys, form: EditionFile, library: UserLibrary, *, standard: bool
) -> TableEntry:
    table = find(keys.name)
    given = keys.model_extra or {}
    axes = read_axes(table, given, library)
    printed = _printed_axes(table, axes, keys.print, library)
    if keys.limits and not _limits_by_column(table, keys.limits):
        raise InputError(f"{table.name} is not in real units, so it can have no limits")
    if keys.units and not table.is_design:
        raise InputError(
            f"{table.name} is not a design table in real units, so it can have no units"
        )
    if "xlsx" in form.formats:
        _refuse_too_large_a_sheet(table, axes)

    id = keys.id or table.name
    titles = {}
    for language in form.languages:
        if standard:
            titles[language] = words.load(language)["titles"].get(id, "")
        else:
            titles[language] = keys.title.get(language, "")
    typed = {}
    for axis in table.axes:
        typed[axis.name] = _as_text(given.get(axis.name, axis.default_for(axes)))
    return TableEntry(
        id=id,
        name=table.name,
        title=titles,
        axes=axes,
        typed=typed,
        limits=_limits_by_column(table, form.limits | keys.limits),
        in_book=keys.print is not False,
        printed=printed,
        units=(keys.units or form.units) if table.is_design else "si",
    )


def _printed_axes(
    table: Table, axes: Mapping[str, Array], given: bool | Mapping[str, Any], library: UserLibrary
) -> dict[str, Array]:
    """The values that `print` picks, each of which must be one of the table's own."""
    if isinstance(given, bool):
        return {}
    picked = read_axes(table, {**axes, **given}, library)
    for name in given:
        for value in picked[name].tolist():
            if value not in axes[name]:
                raise InputError(f"print: {name} = {value} is not among the table's own values")
    return {name: picked[name] for name in given}


def _limits_by_column(table: Table, given: Mapping[str, float]) -> dict[str, float]:
    """The limits, which are given in SI units, for each column to which one applies."""
    by_column = {}
    for value in table.values:
        if value.limit in given:
            by_column[value.name] = given[value.limit] / design.LIMITS[value.limit].size
    return by_column


def _as_text(given: object) -> str:
    if isinstance(given, list):
        return ",".join(map(_as_text, given))
    return str(given)


def _row_count(axes: Mapping[str, Array]) -> int:
    return math.prod(len(values) for values in axes.values())


def _refuse_too_large_a_sheet(table: Table, axes: Mapping[str, Array]) -> None:
    down, across = arrangement(table, axes)
    rows, columns = _row_count(axes), 1
    if across:  # then each of the table's values has blocks of its own
        columns = len(axes[across])
        rows = rows // columns * len(table.values)
    blocks = rows // math.prod(len(axes[name]) for name in down)

    needed = {
        "rows": (rows + _ROWS_ABOVE_A_BLOCK * blocks + _ROWS_FOR_NOTES, limits.SHEET_ROWS),
        "columns": (columns + len(axes) + 1, limits.SHEET_COLUMNS),
    }
    for what, (count, limit) in needed.items():
        if count > limit:
            raise InputError(
                f"its sheet needs {count:,} {what}, and Excel allows {limit:,};"
                " split the table, or leave xlsx out of the formats"
            )
