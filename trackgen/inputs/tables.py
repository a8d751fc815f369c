"""A user's table: where it lies in its file, its rows as they are shown, and each cell's value.

Reading takes three steps, which a caller may take one at a time:

1. `find_table` finds the headings and the rows. It raises only if the whole file cannot be read.
2. `InputTable.rows` holds every row of data. Each cell has its shown `text` and its stored `value`.
3. Its `check_row` and `read_cell` raise an `InputError` with the bare reason, so that the
   caller can stop, as `records.read_records` does, or report the row and go on.
"""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice, product
from pathlib import Path

from trackgen.errors import InputError, Message, Notice
from trackgen.inputs import cells, numerals, subheadings, summaries
from trackgen.inputs.columns import choose_columns
from trackgen.inputs.notices import guessed_encoding, hidden_parts, unread_rows, unread_sheets
from trackgen.inputs.opening import find_header, open_sheets
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, Schema, numeric, places_of
from trackgen.inputs.search import Header
from trackgen.inputs.sheets import SPACES, InputCell, InputSheet, Row, width_of
from trackgen.quoting import quoted


@dataclass(frozen=True)
class InputTable:
    """The one table of a file.

    Attributes:
        headings: each column's heading as it is shown. A file without headings has none.
        columns: those that hold the schema's fields.
        rows: the rows of data. Blank rows and repeated headings are left out.
        rows_above: the rows above the headings that are not blank. They are not read.
        other_sheets: a workbook's other sheets that are not empty, unless a sheet was named.
    """

    sheet: InputSheet
    headings: list[str]
    columns: list[FoundColumn]
    rows: list[Row]
    options: Options
    rows_above: list[Row] = field(default_factory=list)
    other_sheets: list[InputSheet] = field(default_factory=list)

    @property
    def source(self) -> str:
        """The file's name, with that of the sheet, for messages."""
        return self.sheet.source

    @property
    def numeric_columns(self) -> list[FoundColumn]:
        """The columns that hold a physical quantity."""
        return numeric(self.columns)

    def column(self, name: str) -> FoundColumn | None:
        """Get the column of a field, by the field's name, if the table has one."""
        for column in self.columns:
            if column.field.name == name:
                return column
        return None

    def other_columns(self) -> dict[int, str]:
        """Get the heading, or else the number, of each other column that is not empty, by place."""
        taken = places_of(self.columns)
        headings = dict(enumerate(self.headings))
        others = {}
        for place in range(width_of(self.rows)):
            if place not in taken and any(self.texts_in(place)):
                others[place] = headings.get(place) or str(place + 1)
        return others

    def texts_in(self, place: int) -> list[str]:
        """Get what each row shows in one column, counted from 0."""
        return [row.at(place).text for row in self.rows]

    def where(self, row: Row) -> str:
        """Name a row for a message."""
        return self.sheet.where(row)

    def is_struck(self, row: Row) -> bool:
        """Whether a row is struck out: all of every filled cell in the table's own columns."""
        own = [row.at(column.place) for column in self.columns]
        filled = [cell for cell in own if cell.text]
        return bool(filled) and all(cell.is_struck for cell in filled)

    def check_row(self, row: Row) -> None:
        """Refuse a row that sums up the others, or whose cells may not be under their headings."""
        for cell in row.cells:
            if isinstance(cell.value, str) and summaries.is_summary(cell.text):
                raise InputError(Message("summary_row", text=quoted(cell.text)))
        self.check_alignment(row)

    def check_alignment(self, row: Row) -> None:
        """Refuse a row whose cells may be cut off, or may not be under their headings."""
        if row.has_open_quote:
            raise InputError(Message("open_quote"))
        if row.lacks_line_end and self._is_cut_short(row):
            raise InputError(Message("cut_off"))
        width = len(self._model_row)
        if self.sheet.delimiter == SPACES and len(row.cells) != width:
            parts = (
                Message("one_cell")
                if len(row.cells) == 1
                else Message("cells", count=len(row.cells))
            )
            raise InputError(Message("parted_by_spaces", parts=parts, width=width))
        if self.sheet.delimiter == "," and self._has_split_number(row):
            raise InputError(Message("extra_cells"))

    def read_cell(self, row: Row, column: FoundColumn, *, sign: int = 1) -> float | str | None:
        """Convert a cell to its value in SI units, or to its shown text if its field is text.

        A blank gives None if the field `may_be_blank`.

        Args:
            sign: -1 to reverse the number, for a file in which down is negative.
        """
        measure = column.field.measure
        cell = row.at(column.place)
        text = self.read_text(row, column)
        if measure is None:
            return text
        if column.field.may_be_blank and cells.is_blank(cell):
            return None
        number, unit = self.read_number(row, column)
        if not unit:
            raise self._no_unit(column)
        return measure.convert(sign * number, unit) * column.factor

    def read_text(self, row: Row, column: FoundColumn) -> str:
        """Get what a cell shows. It is refused if it has no value, or has struck-out text.

        A row that `is_struck` as a whole is read as if it were not, and is the caller's to judge.
        """
        cell = row.at(column.place)
        if cell.struck and not self.is_struck(row):
            raise InputError(Message("struck_out", text=quoted(cell.struck)))
        cells.check_has_value(cell)
        return cell.text

    def read_number(self, row: Row, column: FoundColumn) -> tuple[float, str]:
        """Read a cell's number, with its own unit or else its column's, which may be empty."""
        cell = row.at(column.place)
        number, unit = cells.number_in(cell, column, self.decimal_mark_in(cell))
        return number, unit or column.unit

    def decimal_mark_in(self, cell: InputCell) -> str | None:
        """Get the decimal mark that a cell is read with, if the file shows one."""
        # Between commas, a point is the decimal mark. A quoted comma could still be either.
        if self._decimal_mark is None and self.sheet.delimiter == "," and "," not in cell.text:
            return "."
        return self._decimal_mark

    @cached_property
    def _decimal_mark(self) -> str | None:
        values: set[object] = set()
        for column in self.numeric_columns:
            values |= {row.at(column.place).value for row in self.rows}
        return numerals.decimal_mark(values)

    @cached_property
    def _model_row(self) -> list[str]:
        """The headings, or else the first row, which show how many cells a row should have."""
        return self.headings or self.rows[0].texts

    @cached_property
    def _headed_width(self) -> int:
        """The number of columns up to the last that has a heading."""
        return max(number for number, heading in enumerate(self._model_row, 1) if heading)

    def _is_cut_short(self, last: Row) -> bool:
        """Whether the last row lacks cells, other than unread ones that other rows omit too."""
        count = len(last.cells)
        if count >= self._headed_width:
            return False
        if any(column.place >= count for column in self.columns):
            return True
        return all(len(row.cells) > count for row in self.rows[:-1])

    def _has_split_number(self, row: Row) -> bool:
        """Whether a decimal comma has pushed a row's cells on, if only an empty last one."""
        if any(cell.text for cell in row.cells[self._headed_width :]):
            return True
        if len(row.cells) <= len(self._model_row):
            return False
        places = places_of(self.numeric_columns)
        for place in places:
            are_digits = row.at(place).text.isdigit() and row.at(place + 1).text.isdigit()
            if are_digits and place + 1 not in places:
                return True
        return False

    def _no_unit(self, column: FoundColumn) -> InputError:
        name = column.field.with_usual_unit(column.name)
        if [row.at(column.place).text for row in self.rows[:2]] == ["1", "2"]:
            return InputError(Message("row_numbers"))
        example = self.options.written("columns", {name: column.place + 1})
        return InputError(Message("no_unit", example=example))


def find_table(path: Path, schema: Schema, options: Options, notices: list[Notice]) -> InputTable:
    """Find the one table of a schema's kind in a file.

    The notices gain what a user might not know was read or left out, such as hidden rows.
    """
    sheets = open_sheets(path, options, schema.most_rows)
    header = find_header(path, sheets, schema, options, notices)
    sheet = header.sheet
    others = [each for each in sheets if each.name != sheet.name and not each.is_empty]
    notices += unread_sheets(others)
    columns = choose_columns(header, schema, options, notices)
    headings = header.texts
    heading_rows = list(header.rows)
    rows = _rows_within_limit(header, schema.most_rows)
    if rows:
        subheadings.refuse_unit_of_other_dimension(sheet, rows[0], columns)
    if subheadings.starts_with_units(rows, columns):
        units = rows.pop(0)
        heading_rows.append(units)
        columns = [subheadings.with_unit_from(units, column, sheet) for column in columns]
        headings = subheadings.with_units(headings, units)
    _refuse_struck_heading(sheet, heading_rows, columns)
    rows = subheadings.without_repeated_headings(rows, heading_rows)
    if not rows and not schema.may_be_empty:
        raise InputError(f"{sheet.source} has no rows below its headings{_if_sorted(header)}")
    above = header.rows_above
    if header.is_uncertain:
        notices.append(Notice("second_heading_row", source=sheet.where(header.rows[-1])))
    notices += unread_rows(sheet, above + header.rows, columns)
    notices += hidden_parts(sheet, rows, columns)
    notices += guessed_encoding(sheet, columns, options)
    return InputTable(sheet, headings, columns, rows, options, above, others)


def _refuse_struck_heading(sheet: InputSheet, rows: list[Row], columns: list[FoundColumn]) -> None:
    """Refuse a column whose heading or unit is struck out, since its values may be withdrawn."""
    for row, column in product(rows, columns):
        cell = row.at(column.place)
        if cell.is_struck:
            raise InputError(
                f"{sheet.where(row)}: the heading {quoted(cell.struck)} is struck out; delete its"
                " column if that no longer counts, or else take the line off the heading"
            )


def _if_sorted(header: Header) -> str:
    if not header.rows_above:
        return ""
    return "; if sorting has put the rows above them, move the headings back to the top"


def _rows_within_limit(header: Header, most: int | None) -> list[Row]:
    """Take the rows below the headings, and stop at the first that is over the limit."""
    below = header.sheet.rows_below(header.last_row)
    rows = list(islice(below, most))
    if header.sheet.is_too_long or next(below, None):
        raise InputError(
            f"{header.sheet.source} has more than the limit of {most:,} rows; split it into parts"
        )
    return rows
