"""A list's table as its rows are read: with one column for each field, and no ditto marks."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from trackgen import limits
from trackgen.design.model.parameters import Parameter
from trackgen.errors import Notice
from trackgen.inputs import records
from trackgen.inputs.headings import Field, understand
from trackgen.inputs.schemas import Schema
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable, find_table
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.position_columns import OFFSETS


def text_field(name: str, *headings: str) -> Field:
    """Describe a column of text by its headings."""
    return Field(name, dict.fromkeys(headings, 1))


def measure_of(parameter: Parameter) -> Measure:
    """Get the measure that reads one of a case's physical inputs."""
    if not isinstance(parameter.valid, Measure):
        raise TypeError(f"{parameter.name} is a plain number")
    return parameter.valid


ROUTE = text_field(
    "route", "route", "route name", "ELR", "subdivision", "line name", "线名", "线路名称"
)
# Of two fields with one name, the first serves if a list has both. Beside "track", a column "line"
# may name the route; beside "side", a column "rail" gives the rail's type.
TRACK_FIELDS = (
    text_field("track", "track", "track id", "track no", "track name", "road", "行别", "股道"),
    text_field("track", "line", "线别"),
)
RAIL_FIELDS = (
    text_field("rail", "side", "rail side", "股别", "左右股", "左右"),
    text_field("rail", "rail"),
)
# Offices also use these headings for remarks, so `carry` can take them out. It takes out no other
# column that is read, since a name in it holds for all three lists.
_MAY_BE_CARRIED = ("route", "length", "form")


def find_list(
    name: str, keys: LineKeys, folder: Path, schema: Schema, notices: list[Notice]
) -> InputTable:
    """Find a list's table.

    Args:
        name: the list's key in `[line]`.
        schema: the list's own fields. Those that every list may have are added.
    """
    fields = (*schema.fields, ROUTE, *TRACK_FIELDS, *OFFSETS)
    schema = schema._replace(fields=fields, most_rows=limits.LIST_ROWS)
    own_keys = keys.of_list(name)
    table = find_table(folder / own_keys.file, schema, own_keys.options, notices)
    columns = []
    for column in _with_preferred_columns(table, fields).columns:
        is_carried = column.field.name in _MAY_BE_CARRIED and keys.carries(column.heading)
        # An "offset" is as often one to the side, so it counts only if the user names it.
        if column.is_named or not (is_carried or column.field in OFFSETS):
            columns.append(column)
    table = replace(table, columns=columns)
    notices += records.merged_values(table, table.rows)
    return replace(table, rows=_without_dittos(table.rows))


def _with_preferred_columns(table: InputTable, fields: Sequence[Field]) -> InputTable:
    """Of two fields with one name, keep the one that the user named, or else the first."""
    meanings = [understand(str(name), fields) for name in table.options.columns]
    by_preference = [meaning.field for meaning in meanings if meaning] + list(fields)
    found = {column.field for column in table.columns}
    serving: dict[str, Field] = {}
    for candidate in by_preference:
        if candidate in found:
            serving.setdefault(candidate.name, candidate)
    columns = [column for column in table.columns if serving[column.field.name] is column.field]
    return replace(table, columns=columns)


def _without_dittos(rows: Sequence[Row]) -> list[Row]:
    """Put the cell above in the place of each ditto mark. One in the first row stays."""
    filled_in = list(rows[:1])
    for row in rows[1:]:
        cells = list(row.cells)
        for place, cell in enumerate(cells):
            if vocabulary.is_ditto(cell.text):
                cells[place] = filled_in[-1].at(place)._replace(is_copy=True)
        filled_in.append(row._replace(cells=cells))
    return filled_in
