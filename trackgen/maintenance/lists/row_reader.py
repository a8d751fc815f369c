"""What a line's three lists share: finding the table, and reading it without losing a row."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

from trackgen import limits
from trackgen.design.model.parameters import Parameter
from trackgen.errors import InputError, Notice
from trackgen.inputs import records
from trackgen.inputs.headings import Field, understand
from trackgen.inputs.schemas import FoundColumn, Schema
from trackgen.inputs.sheets import InputCell, Row
from trackgen.inputs.tables import InputTable, find_table
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.keys import ListKeys
from trackgen.maintenance.lists.position_columns import PositionColumn
from trackgen.maintenance.lists.positions import AmbiguousPositionError
from trackgen.maintenance.lists.records import ListRow, UncheckedRow
from trackgen.quoting import as_ranges, quoted

Value = TypeVar("Value")


def text_field(name: str, *headings: str) -> Field:
    """Describe a column of text by its headings."""
    return Field(name, dict.fromkeys(headings, 1))


def measure_of(parameter: Parameter) -> Measure:
    """Get the measure that reads one of a case's physical inputs."""
    if not isinstance(parameter.valid, Measure):
        raise TypeError(f"{parameter.name} is a plain number")
    return parameter.valid


# Of two fields with one name, the first serves if a list has both. Beside "track", a column "line"
# names the route; beside "side", a column "rail" gives the rail's type.
TRACK_FIELDS = (
    text_field("track", "track", "track id", "track no", "track name", "road", "行别", "股道"),
    text_field("track", "line", "线别"),
)
RAIL_FIELDS = (
    text_field("rail", "side", "rail side", "股别", "左右股", "左右"),
    text_field("rail", "rail"),
)


@dataclass
class Remarks:
    """What reading the lists finds besides their records."""

    unchecked: list[UncheckedRow] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


class ListReader:
    """Reads the cells of one list, and sets aside each row that cannot be read.

    Args:
        name: the list's key in `[line]`.
        system: `positions` under `[line]`.
    """

    def __init__(self, name: str, table: InputTable, system: str | None, remarks: Remarks) -> None:
        self.name = name
        self.remarks = remarks
        self._columns = {column.field.name: column for column in table.columns}
        self._positions = {}
        remainders = []
        for end in ("position", "to"):
            if end in self._columns:
                reader = PositionColumn(table, self._columns[end], system)
                self._positions[end] = reader
                if reader.remainder:
                    remainders.append(reader.remainder)
        self.table = replace(table, columns=[*table.columns, *remainders])
        self._has_read_position = False
        self._quantities: dict[tuple[FoundColumn, InputCell, int], float | None] = {}

    def read_rows(
        self,
        rows: Iterable[Row],
        read_row: Callable[[Row], Value],
        warning: Callable[[Row], str] | None = None,
    ) -> list[Value]:
        """Read each row that can be read. If no position can be, the whole list is refused.

        Args:
            warning: gives the words that lead the reason for a row that cannot be read.
        """
        values = []
        ambiguity = None
        for row in rows:
            try:
                self.table.check_alignment(row)
                values.append(read_row(row))
            except InputError as error:
                if isinstance(error, AmbiguousPositionError) and ambiguity is None:
                    ambiguity = f"{self.table.where(row)}, {error}"
                lead = warning(row) if warning else ""
                self.set_aside(row, f"{lead}{error}")
        if ambiguity and not self._has_read_position:
            raise InputError(ambiguity)
        return values

    def set_aside(self, row: Row, reason: str) -> None:
        """List a row as unchecked."""
        self.remarks.unchecked.append(UncheckedRow(self.origin(row), reason, self.as_typed(row)))

    def origin(self, row: Row) -> ListRow:
        """Name a row for its record."""
        return ListRow(self.name, row.number)

    def column(self, name: str) -> FoundColumn | None:
        """Get a field's column, if the list has one."""
        return self._columns.get(name)

    def text(self, row: Row, name: str) -> str:
        """Get what a row shows for a field. It is empty if the list has no such column."""
        column = self._columns.get(name)
        return row.at(column.place).text if column else ""

    def is_blank(self, row: Row, name: str) -> bool:
        """Whether a row has nothing for a field, or only a dash or "n/a"."""
        return vocabulary.is_blank(self.text(row, name))

    def word(self, row: Row, name: str, read: Callable[[str], Value]) -> Value:
        """Read a field's text with a function, and name the column if that fails."""
        column = self._columns.get(name)
        if column is None:
            return read("")
        try:
            return read(self.table.read_text(row, column))
        except InputError as error:
            raise _in_column(column, error) from None

    def track(self, row: Row) -> str:
        """Read a row's track, under the name by which the lists are matched."""
        return self.word(row, "track", vocabulary.read_track)

    def quantity(self, row: Row, column: FoundColumn | None, *, sign: int = 1) -> float | None:
        """Read a cell's value in SI units. It is None for a blank, or without the column."""
        if column is None:
            return None
        cell = row.at(column.place)
        # An accountant's format shows 0 as a dash.
        if vocabulary.is_blank(cell.text) and cell.value != 0:
            return None
        # A long list repeats a few values, and each is converted only once.
        known = (column, cell, sign)
        if known not in self._quantities:
            try:
                value = self.table.read_cell(row, column, sign=sign)
            except InputError as error:
                raise _in_column(column, error) from None
            self._quantities[known] = value if isinstance(value, float) else None
        return self._quantities[known]

    def as_typed(self, row: Row) -> str:
        """Get a row's position as the sheet shows it."""
        return self._positions["position"].as_typed(row)

    def extent(self, row: Row) -> tuple[float, float | None]:
        """Read a row's position in m, or the lower and the upper end of its range."""
        reader = self._positions["position"]
        try:
            start, end = reader.read_range(row)
            self._has_read_position = True
            if not self.is_blank(row, "to"):
                reader = self._positions["to"]
                if end is not None:
                    raise InputError("the position is a range already; give its end only once")
                end = reader.read(row)
        except InputError as error:
            self.table.check_row(row)  # a row of totals has a better reason
            raise _in_column(reader.column, error) from None
        if end is None:
            return start, None
        return min(start, end), max(start, end)

    def notice_rows(self, key: str, numbers: Sequence[int], **values: object) -> None:
        """Give one notice about some rows, if there are any."""
        if numbers:
            source = self.rows_named(numbers)
            self.remarks.notices.append(Notice(key, source=source, **values))

    def rows_named(self, numbers: Sequence[int]) -> Notice:
        """Name the file and some of its rows, for the start of a notice."""
        key = "row_of" if len(numbers) == 1 else "rows_of"
        return Notice(key, source=self.table.source, rows=as_ranges(numbers))

    def notice_unusual(self, parameter: Parameter, values: Iterable[tuple[int, float]]) -> None:
        """Give a notice for the first unusual value, and name the other rows that have one.

        Args:
            values: each row's number, with its value in SI units.
        """
        unusual: dict[int, Notice] = {}
        for number, value in values:
            notice = parameter.unusual(value)
            if notice:
                unusual.setdefault(number, notice)
        if not unusual:
            return
        first, *others = sorted(unusual)
        self.notice_rows("about_rows", [first], notice=unusual[first])
        self.notice_rows("likewise_unusual", others, first=first)

    def notice_whole_positions(self) -> None:
        """Point out positions in whole kilometres or miles, whose second column was not found."""
        reader = self._positions["position"]
        texts = list(filter(None, self.table.texts_in(reader.column.place)))
        is_coarse = reader.system in ("km", "miles") and reader.remainder is None
        if is_coarse and texts and all(map(str.isdecimal, texts)):
            heading = quoted(reader.column.heading)
            notice = Notice("whole_positions", source=self.table.source, column=heading)
            self.remarks.notices.append(notice)


def find_list(keys: ListKeys, folder: Path, schema: Schema, notices: list[Notice]) -> InputTable:
    """Find a list's table, with one column for each field."""
    schema = schema._replace(most_rows=limits.LIST_ROWS)
    table = find_table(folder / keys.file, schema, keys.options, notices)
    table = _with_preferred_columns(table, schema.fields, notices)
    notices += records.merged_values(table, table.rows)
    return table


def _with_preferred_columns(
    table: InputTable, fields: Sequence[Field], notices: list[Notice]
) -> InputTable:
    """Of two fields with one name, keep the one that the user named, or else the first."""
    meanings = [understand(str(name), fields) for name in table.options.columns]
    by_preference = [meaning.field for meaning in meanings if meaning] + list(fields)
    found = {column.field for column in table.columns}
    serving: dict[str, Field] = {}
    for candidate in by_preference:
        if candidate in found:
            serving.setdefault(candidate.name, candidate)
    columns = []
    for column in table.columns:
        if serving[column.field.name] is column.field:
            columns.append(column)
        elif column.field in TRACK_FIELDS and len(set(table.texts_in(column.place)) - {""}) > 1:
            heading = quoted(column.heading)
            notices.append(Notice("several_lines", source=table.source, column=heading))
    return replace(table, columns=columns)


def _in_column(column: FoundColumn, error: InputError) -> InputError:
    return type(error)(f"column {quoted(column.heading)}: {error}")
