"""A whole table as values in SI units. Every row and column is read, named in a notice, or refused.

The first cell that cannot be read stops the reading, with its row, its column and the cause.
"""

import math
from operator import attrgetter
from typing import Any, NamedTuple

from trackgen.errors import InputError, Notice
from trackgen.inputs import numerals, summaries
from trackgen.inputs.schemas import FoundColumn, for_side, numeric, sides_of
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.inputs.titles import check_rows_above
from trackgen.quoting import as_ranges, quoted


class Record(NamedTuple):
    """The values of one row, or of one side of a row.

    Attributes:
        where: its file and row, for a message.
        values: in SI units or as text, by the name of their field.
        number: the row's count among the rows of data, skipped ones included.
        side: empty, unless the table has columns for several sides.
    """

    where: str
    values: dict[str, Any]
    number: int = 1
    side: str = ""


def read_records(table: InputTable, notices: list[Notice]) -> list[Record]:
    """Convert every row of a table. A row with columns for two sides gives two records."""
    check_rows_above(table, notices)
    rows = [row for row in table.rows if not _continues_row_above(row, table.columns)]
    for row in rows:
        _check_row(table, row, notices)
    notices += unread_columns(table)
    notices += merged_values(table, rows)
    signs = column_signs(table, notices)
    sides = sides_of(table.columns)
    records: list[Record] = []
    for side in sides:
        columns = for_side(table.columns, side)
        named_side = side if len(sides) > 1 else ""
        skipped = _rows_to_skip(table, rows, columns, named_side, notices)
        of_side = []
        for number, row in enumerate(rows, 1):
            if row.number not in skipped:
                values = _read_row(table, row, columns, signs)
                of_side.append(Record(table.where(row), values, number, named_side))
        # Both sides share their last row, so one look at it is enough.
        if not records:
            _check_last_row(of_side, columns, notices)
        records += of_side
    if not records:
        raise InputError(f"{table.source}: every row has a missing value")
    return sorted(records, key=attrgetter("number"))


def _continues_row_above(row: Row, columns: list[FoundColumn]) -> bool:
    """Whether a row is only the second line of merged cells, beside some remark."""
    is_merged = any(row.at(column.place).is_copy for column in columns)
    return is_merged and not any(row.own_text(column.place) for column in columns)


def _check_row(table: InputTable, row: Row, notices: list[Notice]) -> None:
    if table.is_struck(row):
        raise InputError(
            f"{table.where(row)} is struck out; delete the row if it no longer counts,"
            " or else take the line off it"
        )
    try:
        table.check_row(row)
    except InputError as error:
        raise InputError(f"{table.where(row)}: {error}") from None
    for cell in row.cells:
        if isinstance(cell.value, str) and summaries.mentions_summary(cell.text):
            notices.append(Notice("doubtful_row", source=table.where(row), label=quoted(cell.text)))


def unread_columns(table: InputTable) -> list[Notice]:
    """Name the columns that are left out, if they hold numbers or are hidden."""
    notices = []
    with_numbers = []
    for place, heading in table.other_columns().items():
        name = quoted(heading)
        if place in table.sheet.hidden_columns:
            notices.append(Notice("ignored_hidden_column", source=table.source, column=name))
        elif holds_numbers(table, place):
            with_numbers.append(name)
    if with_numbers:
        key = "ignored_column" if len(with_numbers) == 1 else "ignored_columns"
        notices.append(Notice(key, source=table.source, columns=", ".join(with_numbers)))
    return notices


def holds_numbers(table: InputTable, place: int) -> bool:
    """Whether any cell of a column is a number, a number with a unit, or a fraction."""
    for row in table.rows:
        cell = row.at(place)
        if numerals.is_quantity(cell.value) or numerals.is_fraction(cell.text):
            return True
    return False


def merged_values(table: InputTable, rows: list[Row]) -> list[Notice]:
    """Say where one number was taken for several rows, since it might be their total."""
    notices = []
    for column in table.numeric_columns:
        if any(row.at(column.place).is_copy for row in rows):
            notices.append(Notice("merged", source=table.source, column=quoted(column.heading)))
    return notices


def column_signs(table: InputTable, notices: list[Notice]) -> dict[int, int]:
    """Find each column's sign, by its place. It is -1 if it may be, and is, negative throughout."""
    signs = {}
    for column in table.columns:
        signs[column.place] = 1
        if column.field.either_sign and _is_negative_throughout(table, column):
            signs[column.place] = -1
            notices.append(Notice("negative", source=table.source, column=quoted(column.heading)))
    return signs


def _is_negative_throughout(table: InputTable, column: FoundColumn) -> bool:
    has_negative = False
    for row in table.rows:
        number = _number_or_nan(table, row, column)
        if number > 0:
            return False
        if number < 0:
            has_negative = True
    return has_negative


def _number_or_nan(table: InputTable, row: Row, column: FoundColumn) -> float:
    try:
        return table.read_number(row, column)[0]
    except InputError:
        return math.nan


def _is_drop_out(table: InputTable, row: Row, column: FoundColumn) -> bool:
    """Whether a cell has no value, which instruments write as a blank, a word or a zero."""
    return numerals.is_missing(row.at(column.place).text) or _number_or_nan(table, row, column) == 0


def _rows_to_skip(
    table: InputTable, rows: list[Row], columns: list[FoundColumn], side: str, notices: list[Notice]
) -> set[int]:
    """Find the rows with a drop-out on one side, if the user asked to leave them out."""
    if not table.options.skip_missing:
        return set()
    skipped = []
    for row in rows:
        if any(_is_drop_out(table, row, column) for column in numeric(columns)):
            skipped.append(row.number)
    if skipped:
        key = "skipped_row" if len(skipped) == 1 else "skipped_rows"
        source: str | Notice = table.source
        if side:
            source = Notice(f"{side}_rail_of", source=table.source)
        notices.append(Notice(key, source=source, count=len(skipped), rows=as_ranges(skipped)))
    return set(skipped)


def _read_row(
    table: InputTable, row: Row, columns: list[FoundColumn], signs: dict[int, int]
) -> dict[str, Any]:
    values = {}
    for column in columns:
        try:
            values[column.field.name] = table.read_cell(row, column, sign=signs[column.place])
        except InputError as error:
            where = f"{table.where(row)}, column {quoted(column.heading)}"
            raise InputError(f"{where}: {error}{_advice(table, row, column)}") from None
    return values


def _advice(table: InputTable, row: Row, column: FoundColumn) -> str:
    """Say what to do about a missing value, in a way that loses no measurement."""
    if column.field.measure is None or not _is_drop_out(table, row, column):
        return ""
    if not any(row.at(each.place).text for each in table.numeric_columns):
        advice = "; if the row is only a note, move it above the headings"
        if any(each.field.may_drop_out for each in table.columns):
            option = table.options.written("skip_missing", True)
            advice += f", and if nothing was measured there, {option} leaves such rows out"
        return advice
    if column.field.may_drop_out:
        option = table.options.written("skip_missing", True)
        return f"; {option} leaves such rows out, so use it only if nothing was measured there"
    return "; each row needs a value of its own in this column"


def _check_last_row(
    records: list[Record], columns: list[FoundColumn], notices: list[Notice]
) -> None:
    """Look at the last row's numbers, since a row of totals may have no label at all."""
    if len(records) < 3:
        return
    *above, last = records
    is_doubtful = False
    is_numbered = False
    for column in columns:
        if column.field.measure is None:
            label = last.values[column.field.name]
            is_doubtful |= not label and bool(above[-1].values[column.field.name])
            is_numbered |= any(map(str.isdigit, label))
    for column in columns:
        if not column.field.adds_up:
            continue
        total = sum(record.values[column.field.name] for record in above)
        if not math.isclose(last.values[column.field.name], total, rel_tol=1e-3):
            continue
        is_doubtful = True
        # One axle may well weigh as much as two others.
        if len(above) > 2 and not is_numbered:
            raise InputError(
                f"{last.where}: {quoted(column.heading)} is the sum of the rows above. If the row"
                " is their total, delete it; if it is a real one, give it a number in a column of"
                " locations or of axle numbers"
            )
    if is_doubtful:
        notices.append(Notice("doubtful_last_row", source=last.where))
