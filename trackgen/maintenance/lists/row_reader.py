"""The reader that the rows of all three lists pass through. It loses none of them."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from statistics import median_low
from typing import TypeVar

from trackgen.design.model.parameters import Parameter
from trackgen.errors import InputError, Message, Notice
from trackgen.inputs.headings import key, understand
from trackgen.inputs.numerals import is_number
from trackgen.inputs.rough_values import bounds_in
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.sheets import InputCell, Row
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.position_columns import (
    POSITION,
    START,
    PositionColumn,
    refuse_short_end,
)
from trackgen.maintenance.lists.positions import AmbiguousPositionError
from trackgen.maintenance.lists.records import (
    IN_THE_RAIL,
    Extent,
    LineSection,
    ListedDefect,
    ListRecord,
    ListRow,
    TrackId,
    UncheckedRow,
)
from trackgen.quoting import as_ranges, first_few, quoted

Value = TypeVar("Value")

_ABOVE_HEADINGS = Message("above_headings")


@dataclass
class Remarks:
    """What reading the lists finds besides their records. `LineLists` explains each."""

    unchecked: list[UncheckedRow] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


class ListReader:
    """Reads the cells of one list, and sets aside each row that cannot be read.

    Args:
        name: the list's key in `[line]`.
    """

    def __init__(self, name: str, table: InputTable, keys: LineKeys, remarks: Remarks) -> None:
        self.name = name
        self.keys = keys
        self.remarks = remarks
        self._columns = {column.field.name: column for column in table.columns}
        self._positions = {}
        remainders = []
        for end in ("position", "to"):
            if end in self._columns:
                reader = PositionColumn(table, self._columns[end], keys.positions)
                self._positions[end] = reader
                if reader.remainder:
                    remainders.append(reader.remainder)
        self.table = replace(table, columns=[*table.columns, *remainders])
        self._has_read_position = False
        self._quantities: dict[tuple[FoundColumn, InputCell, int], float | None] = {}

    @property
    def positions(self) -> PositionColumn:
        """The column that gives each row's position, or its start."""
        return self._positions["position"]

    def read_rows(self, rows: Iterable[Row], read_row: Callable[[Row], Value]) -> list[Value]:
        """Read each row that can be read. If no position can be, the whole list is refused."""
        for row in self.table.rows_above:
            if self.is_like_a_row(row):
                self.set_aside(row, _ABOVE_HEADINGS)

        values = []
        ambiguity = None
        other_headings = self._row_of_other_headings()
        for row in rows:
            try:
                if row.number >= other_headings:
                    raise InputError(Message("other_headings", row=other_headings))
                self.table.check_alignment(row)
                values.append(read_row(row))
            except InputError as error:
                if isinstance(error, AmbiguousPositionError) and ambiguity is None:
                    ambiguity = f"{self.table.where(row)}, {error}"
                self.set_aside(row, error.reason)
        if ambiguity and not self._has_read_position:
            raise InputError(ambiguity)
        return values

    def is_like_a_row(self, row: Row) -> bool:
        """Whether a row from outside the table has a position and a value where its own have."""
        values = [row.at(column.place).text for column in self.table.numeric_columns]
        has_position = self.positions.find_in(row.at(self.positions.column.place)) is not None
        return has_position and any(map(free_text.has_digit, [*values, self.text(row, "rail")]))

    def set_aside(self, row: Row, reason: str) -> None:
        """List a row as unchecked."""
        self.remarks.unchecked.append(self.unchecked(row, reason))

    def unchecked(self, row: Row, reason: str) -> UncheckedRow:
        """Describe a row that cannot be read, with as much of its place as can be."""
        on = TrackId()
        with suppress(InputError):
            on = self.track_id(row)
        extent = None
        with suppress(InputError):
            start, _ = self.positions.read_range(row)
            extent = Extent(on, start, math.inf if self.name == "sections" else start)
            _, end = self.extent(row)
            if end is not None:
                extent = Extent(on, min(start, end), max(start, end))
        position = self.positions.as_typed(row)
        return UncheckedRow(self.origin(row), reason, position, self.typed_id(row), extent=extent)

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
        return self.word(row, name, vocabulary.is_blank)

    def word(self, row: Row, name: str, read: Callable[[str], Value]) -> Value:
        """Read a field's text with a function, and name the column if that fails."""
        column = self._columns.get(name)
        if column is None:
            return read("")
        try:
            return read(self._checked_text(row, column))
        except InputError as error:
            raise _in_column(column, error) from None

    def track_id(self, row: Row) -> TrackId:
        """Read a row's route and track, under the names by which the lists are matched."""
        route = self.word(row, "route", vocabulary.read_route)
        track = self.word(row, "track", vocabulary.read_track)
        stated = {"route": (route, self.keys.routes), "track": (track, self.keys.tracks)}
        for field_name, (name, names) in stated.items():
            if name and names is not None and name not in names:
                listed = first_few([quoted(each) for each in names.values()])
                typed = quoted(self.text(row, field_name))
                raise InputError(Message(f"unlisted_{field_name}", name=typed, names=listed))
        return TrackId(route, track)

    def typed_id(self, row: Row) -> TrackId:
        """Get a row's route and track as the sheet shows them."""
        return TrackId(self.text(row, "route"), self.text(row, "track"))

    def quantity(
        self,
        row: Row,
        column: FoundColumn | None,
        *,
        sign: int = 1,
        more_is_worse: bool | None = None,
    ) -> float | None:
        """Read a cell's value in SI units. It is None for a blank, or without the column.

        Args:
            more_is_worse: which end of a range to take. With None, a range is refused.
        """
        if column is None:
            return None
        try:
            text = self._checked_text(row, column)
            # An accountant's format shows 0 as a dash.
            if vocabulary.is_blank(text) and row.at(column.place).value != 0:
                return None
            try:
                return self._converted(row, column, sign)
            except InputError:
                if bounds_in(text) is None:
                    raise
            return self._worse_end(row, column, more_is_worse)
        except InputError as error:
            raise _in_column(column, error) from None

    def quantity_in(self, text: str, row: Row, column: FoundColumn) -> float:
        """Read a part of a cell's text in SI units, as if the cell held nothing else."""
        cells = list(row.cells)
        cells[column.place] = InputCell(text, text)
        return self._converted(row._replace(cells=cells), column, 1) or 0.0

    def extent(self, row: Row) -> tuple[float, float | None]:
        """Read a row's position in m, or the lower and the upper end of its range."""
        has_end = not self.is_blank(row, "to")
        reader = self.positions
        try:
            start, end = reader.read_range(row)
            self._has_read_position = True
            if has_end:
                reader = self._positions["to"]
                if end is not None:
                    raise InputError(Message("two_ends"))
                if not reader.states_large_unit:
                    refuse_short_end(self.positions.as_typed(row), reader.as_typed(row))
                end = reader.read(row)
        except InputError as error:
            self.table.check_row(row)  # a row of totals has a better reason
            raise _in_column(reader.column, error) from None
        if end is None:
            return start, None
        return min(start, end), max(start, end)

    def notice_rows(self, name: str, numbers: Sequence[int], /, **values: object) -> None:
        """Give one notice about some rows, if there are any."""
        if numbers:
            source = self.rows_named(numbers)
            self.remarks.notices.append(Notice(name, source=source, **values))

    def rows_named(self, numbers: Sequence[int]) -> Notice:
        """Name the file and some of its rows, for the start of a notice."""
        notice = "row_of" if len(numbers) == 1 else "rows_of"
        return Notice(notice, source=self.table.source, rows=as_ranges(numbers))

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

    def _row_of_other_headings(self) -> float:
        """The number of a row that heads the columns differently, as in two merged files."""
        own_headings = [key(column.heading) for column in self.table.columns]
        known = set(own_headings) - {""}
        for row in self.table.rows:
            texts = [row.at(column.place).text for column in self.table.columns]
            if any(map(free_text.has_digit, texts)):
                continue
            keys = [key(text) for text in texts]
            is_headings = sum(each in known for each in keys) > 1
            is_headings |= any(understand(text, [POSITION, START]) for text in texts)
            if is_headings and keys != own_headings:
                return row.number
        return math.inf

    def _checked_text(self, row: Row, column: FoundColumn) -> str:
        text = self.table.read_text(row, column)
        if vocabulary.is_ditto(text):
            raise InputError(Message("no_cell_above", text=quoted(text)))
        return text

    def _converted(self, row: Row, column: FoundColumn, sign: int) -> float | None:
        # A long list repeats a few values, and each is converted only once.
        known = (column, row.at(column.place), sign)
        if known not in self._quantities:
            value = self.table.read_cell(row, column, sign=sign)
            self._quantities[known] = value if isinstance(value, float) else None
        return self._quantities[known]

    def _worse_end(self, row: Row, column: FoundColumn, more_is_worse: bool | None) -> float:
        text = row.at(column.place).text
        bounds = bounds_in(text)
        ends = []
        if bounds and more_is_worse is not None:
            ends = bounds.worse_ends(more_is_worse=more_is_worse)
        if not ends:
            what = column.field.name.replace("_", " ")
            raise InputError(Message("no_worse_end", text=quoted(text), what=what))
        values = [self.quantity_in(end, row, column) for end in ends]
        return max(values) if more_is_worse else min(values)


@dataclass(frozen=True, eq=False)
class ReadList:
    """One list after reading: its reader, and the records that its rows gave."""

    reader: ListReader
    records: Sequence[ListRecord]

    @cached_property
    def rows(self) -> dict[int, Row]:
        """The rows that gave a record, by their numbers."""
        numbers = {record.row.number for record in self.records}
        return {row.number: row for row in self.reader.table.rows if row.number in numbers}

    @cached_property
    def defects(self) -> list[ListedDefect]:
        """Its records, if it is the inspection list."""
        return [record for record in self.records if isinstance(record, ListedDefect)]

    @property
    def titles(self) -> list[str]:
        """Its sheet's name, and the texts above its headings."""
        table = self.reader.table
        above = [" ".join(row.texts).strip() for row in table.rows_above]
        return [table.sheet.name or "", *above]

    @cached_property
    def sections(self) -> list[LineSection]:
        """Its records, if it is the list of sections."""
        return [record for record in self.records if isinstance(record, LineSection)]

    @cached_property
    def sleeper_defects(self) -> list[ListedDefect]:
        """Those of its defects that have a count."""
        return [defect for defect in self.defects if defect.kind not in IN_THE_RAIL]

    @cached_property
    def rounded(self) -> list[ListedDefect]:
        """Its defects in whole metres. A ".0" says nothing if no position has another decimal."""
        are_padded = all(each.is_rounded or each.may_be_padded for each in self.defects)
        return [each for each in self.defects if each.is_rounded or are_padded]

    @cached_property
    def precision(self) -> float:
        """The length in m to which its finest position is given, if that is over a metre."""
        finest = math.inf
        for row in self.rows.values():
            finest = min(finest, self.reader.positions.precision(row))
            if finest <= 1:
                break
        return finest if self.rows else 0.0

    @cached_property
    def steps(self) -> dict[int, float]:
        """The length in m for which the last digit of each row's position stands."""
        return {number: self.reader.positions.precision(row) for number, row in self.rows.items()}

    def precision_of(self, record: ListRecord) -> float:
        """The length in m to which one row's position is given.

        A bare number may have lost its last zeros, so it is as fine as half of the list is.
        """
        step = self.steps[record.row.number]
        cell = self.rows[record.row.number].at(self.reader.positions.column.place)
        return min(step, self._usual_step) if is_number(cell.text) else step

    @cached_property
    def _usual_step(self) -> float:
        return median_low(self.steps.values())


def _in_column(column: FoundColumn, error: InputError) -> InputError:
    return type(error)(Message("in_column", column=quoted(column.heading), reason=error.reason))
