"""A user's table: where it lies in its file, its rows as they are shown, and each cell's value.

Reading takes three steps, which a caller may take one at a time:

1. `find_table` finds the headings and the rows. It raises only if the whole file cannot be read.
2. `InputTable.rows` holds every row of data. Each cell has its shown `text` and its stored `value`.
3. Its `check_row` and `read_cell` raise an `InputError` with the bare reason, so that the
   caller can stop, as `records.read_records` does, or report the row and go on.
"""

import datetime
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from operator import attrgetter
from pathlib import Path

from trackgen.errors import InputError, Notice
from trackgen.inputs import files, numerals, summaries
from trackgen.inputs.columns import choose_columns, missing_columns
from trackgen.inputs.inches import in_inches
from trackgen.inputs.matching import Matcher
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, Schema, numeric, places_of
from trackgen.inputs.search import Header, HeaderSearch, gives_units, unit_below
from trackgen.inputs.sheets import SPACES, InputCell, InputSheet, Row, Uncomputed, width_of
from trackgen.inputs.text_tables import text_sheets
from trackgen.inputs.units import NOT_A_FRACTION
from trackgen.quoting import as_ranges, first_few, quoted

_MOST_SHEETS_NAMED = 12
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"  # an .xls workbook, or any workbook with a password
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_MEANT_AS_BLANK = ("", "-", "–", "—", "/")


@dataclass(frozen=True)
class InputTable:
    """The one table of a file.

    Attributes:
        headings: each column's heading as it is shown. A file without headings has none.
        columns: those that hold the schema's fields.
        rows: the rows of data. Blank rows and repeated headings are left out.
    """

    sheet: InputSheet
    headings: list[str]
    columns: list[FoundColumn]
    rows: list[Row]
    options: Options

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
        return f"{self.source}, row {row.number}"

    def check_row(self, row: Row) -> None:
        """Refuse a row that sums up the others, or whose cells may not be under their headings."""
        for cell in row.cells:
            if isinstance(cell.value, str) and summaries.is_summary(cell.text):
                raise InputError(
                    f"{quoted(cell.text)} seems to sum up the other rows."
                    " If it does, delete the row; if the row is a real one, reword that cell"
                )
        self.check_alignment(row)

    def check_alignment(self, row: Row) -> None:
        """Refuse a row whose cells may not be under their headings."""
        width = len(self._model_row)
        if self.sheet.delimiter == SPACES and len(row.cells) != width:
            cells = "1 cell" if len(row.cells) == 1 else f"{len(row.cells)} cells"
            raise InputError(
                f"spaces part it into {cells}, and the first row into {width};"
                " part the columns with semicolons or tabs"
            )
        if self.sheet.delimiter == "," and self._has_split_number(row):
            raise InputError("there are more cells than headings; is a decimal comma unquoted?")

    def read_cell(self, row: Row, column: FoundColumn, *, sign: int = 1) -> float | str | None:
        """Convert a cell to its value in SI units, or to its shown text if its field is text.

        A blank gives None if the field `may_be_blank`.

        Args:
            sign: -1 to reverse the number, for a file in which down is negative.
        """
        field = column.field
        cell = row.at(column.place)
        text = self.read_text(row, column)
        if field.measure is None:
            return text
        # An accountant's format shows 0 as a dash, so look at the value and not at the text.
        if field.may_be_blank and _stored_text(cell) in _MEANT_AS_BLANK:
            return None
        number, unit = self.read_number(row, column)
        if not unit:
            raise self._no_unit(column)
        return field.measure.convert(sign * number, unit) * column.factor

    def read_text(self, row: Row, column: FoundColumn) -> str:
        """Get what a cell shows. A formula that has no stored result is refused."""
        cell = row.at(column.place)
        if isinstance(cell.value, Uncomputed):
            raise InputError(
                f"the formula in cell {cell.value.address} has no stored result;"
                " open the workbook in a spreadsheet program, and save it"
            )
        return cell.text

    def read_number(self, row: Row, column: FoundColumn) -> tuple[float, str]:
        """Read a cell's number, with its own unit or else its column's, which may be empty."""
        cell = row.at(column.place)
        if not cell.text:
            raise InputError("the cell is empty")
        if isinstance(cell.value, datetime.date):
            raise InputError(
                f"the cell holds the date {cell.text}. A spreadsheet may turn 1/8 or 1.8 into a"
                " date, so format the cell as a number, and type its value again"
            )
        if isinstance(cell.value, str) and not numerals.is_quantity(cell.value):
            inches = _in_inches(cell.text.lstrip("'"), column)
            if inches is not None:
                return inches, "in"
        number, unit = numerals.read(cell.value, self.decimal_mark_in(cell))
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
        name = column.field.with_usual_unit(f"{column.side} {column.spelling}".strip())
        if [row.at(column.place).text for row in self.rows[:2]] == ["1", "2"]:
            return InputError(
                "it seems to number the rows. If it does, add a column with the values;"
                " if not, put its unit in the heading"
            )
        example = self.options.written("columns", {name: column.place + 1})
        return InputError(
            "there is no unit; put the file's own unit in the heading, or in the column's name,"
            f" in place of the one in {example}"
        )


def find_table(path: Path, schema: Schema, options: Options, notices: list[Notice]) -> InputTable:
    """Find the one table of a schema's kind in a file.

    The notices gain what a user might not know was read or left out, such as hidden rows.
    """
    header = _find_header(path, schema, options, notices)
    sheet = header.sheet
    columns = choose_columns(header, schema, options, notices)
    headings = header.texts
    heading_rows = list(header.rows)
    rows = _rows_within_limit(header, schema.most_rows)
    if _starts_with_units(rows, columns):
        units = rows.pop(0)
        heading_rows.append(units)
        columns = [_with_unit_from(units, column, sheet) for column in columns]
        headings = _with_units(headings, units)
    rows = _without_repeated_headings(rows, heading_rows)
    if not rows and not schema.may_be_empty:
        raise InputError(f"{sheet.source} has no rows below its headings")
    table = InputTable(sheet, headings, columns, rows, options)
    if header.is_uncertain:
        notices.append(Notice("second_heading_row", source=table.where(header.rows[-1])))
    notices += _rows_above(table, header)
    notices += _hidden_parts(table)
    notices += _guessed_encoding(table)
    return table


def _sheets_of(path: Path, options: Options, most_rows: int | None) -> list[InputSheet]:
    """Open a file by its content, since its name may say anything."""
    content = files.read_bytes(path)
    if content.startswith(_COMPOUND_FILE):
        if _ENCRYPTED in content:
            raise InputError(f"{path} is locked with a password; save a copy without one")
        raise InputError(
            f"{path} is in the format of Excel 97 to 2003 (.xls), which trackgen cannot read;"
            " save a copy as xlsx"
        )
    if content.startswith(_ZIP):
        from trackgen.inputs.workbooks import workbook_sheets

        return workbook_sheets(path, content, options.sheet, most_rows)
    if options.sheet is not None:
        raise InputError(f"{path} is not a workbook, so it has no sheet {options.sheet!r}")
    return text_sheets(path, content, options.encoding)


def _find_header(path: Path, schema: Schema, options: Options, notices: list[Notice]) -> Header:
    search = HeaderSearch(Matcher(schema, options))
    sheets = _sheets_of(path, options, schema.most_rows)
    found = list(filter(None, map(search.in_sheet, sheets)))
    if not found:
        found = list(filter(None, map(search.across_sheet, sheets)))
        if found:
            notices.append(Notice("transposed", source=path))
    if not found:
        raise _no_table(path, sheets, search, options)
    # Of the ways to cut a text file, one that shows headings is the surer.
    with_headings = [header for header in found if header.rows]
    header = (with_headings or found)[0]
    if header.sheet.name:
        _refuse_several_sheets(path, found, options)
        notices += _unread_sheets(sheets, header.sheet.name)
    elif header.sheet.delimiter == "," and not header.rows:
        _refuse_comma_or_space(path, found)
    return header


def _rows_within_limit(header: Header, most: int | None) -> list[Row]:
    """Take the rows below the headings, and stop at the first that is over the limit."""
    below = header.sheet.rows_below(header.last_row)
    rows = list(islice(below, most))
    if header.sheet.is_too_long or next(below, None):
        raise InputError(
            f"{header.sheet.source} has more than the limit of {most:,} rows; split it into parts"
        )
    return rows


def _no_table(
    path: Path, sheets: list[InputSheet], search: HeaderSearch, options: Options
) -> InputError:
    if search.nearest:
        return missing_columns(path, search.nearest, search.matcher, options)
    if any(next(sheet.rows(), None) for sheet in sheets):
        return InputError(f"{path} has no headings, so name each column that is needed")
    if options.sheet is not None:
        return InputError(f"{sheets[0].source} is empty")
    return InputError(f"{path} is empty")


def _refuse_several_sheets(path: Path, found: list[Header], options: Options) -> None:
    if len(found) == 1:
        return
    visible_first = sorted(found, key=attrgetter("sheet.is_hidden"))
    names = []
    for header in visible_first:
        name = quoted(header.sheet.name)
        if header.sheet.is_hidden:
            name += " (hidden)"
        names.append(name)
    example = options.written("sheet", visible_first[0].sheet.name)
    raise InputError(
        f"{path}: the sheets {first_few(names, _MOST_SHEETS_NAMED)} all hold such a table, and a"
        f" run reads only one; choose one, as in {example}, and run again for any other"
    )


def _unread_sheets(sheets: list[InputSheet], read: str) -> list[Notice]:
    notices = []
    for sheet in sheets:
        if sheet.name == read:
            continue
        if sheet.is_hidden and next(sheet.rows(), None):
            notices.append(Notice("ignored_hidden_sheet", source=sheet.source))
        elif any(map(_count_numbers, sheet.rows())):
            notices.append(Notice("ignored_sheet", source=sheet.source))
    return notices


def _refuse_comma_or_space(path: Path, found: list[Header]) -> None:
    """Without headings, "1,5 180,5" could be cut at its commas or at its spaces."""
    for header in found:
        if header.sheet.delimiter != SPACES:
            continue
        first = next(header.sheet.rows_below(header.last_row))
        ends_in_comma = any(cell.text.endswith(",") for cell in first.cells)
        if _count_numbers(first) == len(first.cells) and not ends_in_comma:
            raise InputError(
                f"{path}, row {first.number}: either commas or spaces could part the columns;"
                " add a row of headings, parted in the same way"
            )


def _starts_with_units(rows: list[Row], columns: list[FoundColumn]) -> bool:
    """Whether the first row gives the units. "0.01 mm" is a unit only above bare numbers."""
    if not rows or not gives_units(rows[0], columns):
        return False
    for column in numeric(columns):
        if numerals.is_quantity(rows[0].at(column.place).value):
            below = [row.at(column.place).value for row in rows[1:]]
            if not any(map(numerals.is_number, below)):
                return False
    return True


def _with_unit_from(units: Row, column: FoundColumn, sheet: InputSheet) -> FoundColumn:
    unit = unit_below(units, column.place)
    measure = column.field.measure
    if measure and measure.differ(unit, column.unit):
        raise InputError(
            f"{sheet.source}, row {units.number}: column {quoted(column.heading)} is given both in"
            f" {column.unit} and in {unit}; correct whichever of the two is wrong"
        )
    return column._replace(unit=unit or column.unit)


def _with_units(headings: list[str], units: Row) -> list[str]:
    """Add a row of units to the headings above it."""
    if not headings:
        return []
    completed = headings + [""] * (len(units.cells) - len(headings))
    for place, heading in enumerate(completed):
        unit = unit_below(units, place)
        if unit and f"({unit})" not in heading:
            completed[place] = f"{heading} ({unit})".strip()
    return completed


def _without_repeated_headings(rows: list[Row], heading_rows: list[Row]) -> list[Row]:
    """Leave out the headings that a printout repeats on each page."""
    repeated = list(map(_filled_texts, heading_rows))
    return [row for row in rows if _filled_texts(row) not in repeated]


def _rows_above(table: InputTable, header: Header) -> list[Notice]:
    """Name each row above the headings that has as many numbers as a row of data."""
    notices = []
    for row in table.sheet.rows():
        if row.number > header.last_row:
            break
        if _count_numbers(row) >= max(len(table.numeric_columns), 2):
            notices.append(Notice("ignored_row", source=table.where(row)))
    return notices


def _hidden_parts(table: InputTable) -> list[Notice]:
    """Name what is hidden. It is read like the rest, since a filter may only have been left on."""
    sheet = table.sheet
    notices = []
    if sheet.is_hidden:
        notices.append(Notice("hidden_sheet", source=sheet.source))
    rows = [row.number for row in table.rows if row.number in sheet.hidden_rows]
    if rows:
        key = "hidden_row" if len(rows) == 1 else "hidden_rows"
        notices.append(Notice(key, source=sheet.source, count=len(rows), rows=as_ranges(rows)))
    for column in table.columns:
        if column.place in sheet.hidden_columns:
            heading = quoted(column.heading)
            notices.append(Notice("hidden_column", source=sheet.source, column=heading))
    return notices


def _guessed_encoding(table: InputTable) -> list[Notice]:
    guess = table.sheet.guessed_encoding
    # A heading of ours that is not ASCII would not have been found under a wrong guess.
    is_confirmed = any(not column.spelling.isascii() for column in table.columns)
    if not guess or is_confirmed:
        return []
    option = table.options.written("encoding", "cp1251")
    return [Notice("guessed_rows", source=table.source, encoding=guess, option=option)]


def _in_inches(text: str, column: FoundColumn) -> float | None:
    """Read "5 ft 10 in", or "3/16" under a heading in inches. None if it is neither."""
    measure = column.field.measure
    if measure is None or not measure.accepts("in"):
        return None
    inches = in_inches(text)
    if inches is None and numerals.is_fraction(text):
        inches = in_inches(f"{text} {column.unit}")
        if inches is None:
            raise InputError(f"{quoted(f'{text} {column.unit}'.strip())} {NOT_A_FRACTION}")
    return inches


def _stored_text(cell: InputCell) -> str:
    return "" if cell.value is None else str(cell.value).strip()


def _filled_texts(row: Row) -> list[str]:
    return list(filter(None, row.texts))


def _count_numbers(row: Row) -> int:
    return sum(map(numerals.is_number, row.values))
