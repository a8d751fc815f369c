"""The one reader of users' tables. Every row and column is read, named in a notice, or refused."""

import math
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from trackgen.errors import InputError, Notice, first_few, quoted
from trackgen.inputs import numerals, summaries
from trackgen.inputs.columns import FoundColumn, FoundTable, Schema, find_table
from trackgen.inputs.options import Options
from trackgen.inputs.sheets import SPACES, Row, Uncomputed, text_of

_MISSING = {
    "",
    "-",
    "--",
    "–",
    "—",
    "/",
    "?",
    "nan",
    "na",
    "n/a",
    "#n/a",
    "null",
    "none",
    "无",
    "缺",
}
_MOST_ROWS_NAMED = 5


class Record(NamedTuple):
    """A row's values in SI units, by field."""

    where: str  # for a message
    values: dict[str, Any]
    number: int = 1  # among the rows of data, skipped ones included


class Records(NamedTuple):
    """A file's rows, and the columns that they came from, by field."""

    source: str
    rows: list[Record]
    columns: dict[str, FoundColumn]


def read_records(path: Path, schema: Schema, options: Options, notices: list[Notice]) -> Records:
    """Every row below the headings that is not blank."""
    return _Reader(find_table(path, schema, options, notices), options, notices).read()


class _Reader:
    def __init__(self, table: FoundTable, options: Options, notices: list[Notice]) -> None:
        self.sheet, self.headings, self.columns = table
        self.options, self.notices = options, notices

    @property
    def numeric(self) -> list[FoundColumn]:
        return [column for column in self.columns if column.field.measure]

    def read(self) -> Records:
        rows = self._data_rows()
        for row in rows:
            self._refuse_summary(row)
        self._notice_ignored_columns(rows)
        self._notice_encoding()
        numbers = {row.number: number for number, row in enumerate(rows, 1)}
        rows = self._without_missing(rows)
        mark = numerals.decimal_mark(row.cells[c.place] for row in rows for c in self.numeric)
        by_field = {c.field.name: self._values(c, rows, mark) for c in self.columns}
        records = [
            Record(self._where(row), dict(zip(by_field, values, strict=True)), numbers[row.number])
            for row, *values in zip(rows, *by_field.values(), strict=True)
        ]
        self._refuse_unlabelled_summary(records)
        return Records(self.sheet.source, records, {c.field.name: c for c in self.columns})

    def _where(self, row: Row) -> str:
        return f"{self.sheet.source}, row {row.number}"

    def _data_rows(self) -> list[Row]:
        """The rows below the headings, each with a cell in every column that is read."""
        rows = []
        for row in self.sheet.rows():
            if row.number > self.headings.number:
                rows += [row] if row.cells != self.headings.cells else []  # as on each page
            elif sum(map(numerals.is_number, row.cells)) >= max(len(self.numeric), 2):
                self.notices.append(Notice("ignored_row", source=self._where(row)))
        if rows and self._take_units(rows[0]):
            del rows[0]
        if not rows:
            raise InputError(f"{self.sheet.source} has no rows below its headings")
        width = max(column.place for column in self.columns) + 1
        model = self.headings.cells or rows[0].cells
        for row in rows:
            self._refuse_shifted(row, model)
        return [Row(number, cells + [None] * (width - len(cells))) for number, cells in rows]

    def _take_units(self, row: Row) -> bool:
        """Give the columns their units from a row below the headings, if it is such a row."""
        units = dict(enumerate(text_of(cell).strip("()[]（）") for cell in row.cells))
        with_units = []
        for column in self.columns:
            unit, measure = units.get(column.place, ""), column.field.measure
            if measure and not (measure.accepts(unit) and column.unit in ("", unit)):
                return False
            with_units.append(column._replace(unit=unit))
        self.columns = with_units
        return True

    def _refuse_shifted(self, row: Row, model: list[object]) -> None:
        """Refuse a row whose cells may not stand under their headings."""
        if self.sheet.delimiter == SPACES and len(row.cells) != len(model):
            self._refuse_summary(row)
            raise InputError(
                f"{self._where(row)}: spaces part it into {len(row.cells)} cells, and the first row"
                f" into {len(model)}; fill every cell, or part them with commas or tabs"
            )
        if self.sheet.delimiter == "," and self._has_split_number(row.cells, model):
            raise InputError(
                f"{self._where(row)}: there are more cells than headings;"
                " is a decimal comma unquoted?"
            )

    def _has_split_number(self, cells: list[object], model: list[object]) -> bool:
        """Whether a decimal comma has pushed a row's cells on, if only an empty last one."""
        headed = max(place for place, heading in enumerate(model, 1) if text_of(heading))
        if any(map(text_of, cells[headed:])):
            return True
        if len(cells) <= len(model):
            return False
        places = {column.place for column in self.numeric}
        pairs = (cells[place : place + 2] for place in places if place + 1 not in places)
        return any(all(text_of(cell).isdigit() for cell in pair) for pair in pairs)

    def _refuse_summary(self, row: Row) -> None:
        for cell in row.cells:
            if not isinstance(cell, str) or not summaries.mentions_summary(cell):
                continue
            label = quoted(cell.strip())
            if summaries.is_summary(cell):
                raise InputError(
                    f"{self._where(row)}: {label} seems to sum up the other rows;"
                    " delete the row, or if it is a real one, reword that cell"
                )
            self.notices.append(Notice("doubtful_row", source=self._where(row), label=label))

    def _notice_ignored_columns(self, rows: list[Row]) -> None:
        read = {column.place for column in self.columns}
        headings = dict(enumerate(map(text_of, self.headings.cells)))
        names = []
        for place in range(max(len(row.cells) for row in rows)):
            cells = (row.cells[place] for row in rows if place < len(row.cells))
            if place not in read and any(map(numerals.is_quantity, cells)):
                names.append(quoted(headings.get(place) or place + 1))
        if names:
            source = self.sheet.source
            self.notices.append(Notice("ignored_columns", source=source, columns=", ".join(names)))

    def _notice_encoding(self) -> None:
        """A heading of ours that is not ASCII would not have been found under a wrong guess."""
        confirmed = any(not column.spelling.isascii() for column in self.columns)
        if (guess := self.sheet.guessed_encoding) and not confirmed:
            option = self.options.written("encoding", "cp1251")
            self.notices.append(
                Notice("guessed_rows", source=self.sheet.source, encoding=guess, option=option)
            )

    def _without_missing(self, rows: list[Row]) -> list[Row]:
        if not self.options.skip_missing:
            return rows
        skipped = {
            row.number: None for row in rows if any(_is_missing(c, row) for c in self.numeric)
        }
        if len(skipped) == len(rows):
            raise InputError(f"{self.sheet.source}: every row has a missing value")
        if skipped:
            listed = first_few(list(skipped), _MOST_ROWS_NAMED)
            self.notices.append(
                Notice("skipped_rows", source=self.sheet.source, count=len(skipped), rows=listed)
            )
        return [row for row in rows if row.number not in skipped]

    def _values(self, column: FoundColumn, rows: list[Row], mark: str | None) -> list[Any]:
        sign = -1 if column.field.either_sign and _all_negative(column, rows) else 1
        if sign < 0:
            heading = quoted(column.heading)
            self.notices.append(Notice("negative", source=self.sheet.source, column=heading))
        values = []
        for row in rows:
            try:
                values.append(self._value(column, row.cells[column.place], mark, sign))
            except InputError as error:
                advice = ""
                if column.field.either_sign and _is_missing(column, row):
                    advice = f"; {self.options.written('skip_missing', True)} leaves such rows out"
                where = f"{self._where(row)}, column {quoted(column.heading)}"
                raise InputError(f"{where}: {error}{advice}") from None
        return values

    def _value(self, column: FoundColumn, cell: object, mark: str | None, sign: int) -> Any:
        field = column.field
        if isinstance(cell, Uncomputed):
            raise InputError(
                f"the formula in cell {cell.cell} has no stored result;"
                " open the workbook in a spreadsheet program, and save it"
            )
        if field.measure is None:
            return text_of(cell)
        if field.may_be_blank and text_of(cell) in ("", "-", "–", "—", "/"):
            return None
        if not text_of(cell):
            raise InputError("the cell is empty; fill it in, or delete the row")
        # Between commas, a point is the decimal mark. A quoted comma could still be either.
        if mark is None and self.sheet.delimiter == "," and "," not in text_of(cell):
            mark = "."
        number, unit = numerals.read(cell, mark)
        if not (unit := unit or column.unit):
            if self._numbers_the_rows(column):
                raise InputError(f'it seems to number the rows; add a column "{field.example}"')
            named = {f"{column.spelling} ({field.measure.unit})": column.place + 1}
            raise InputError(
                "there is no unit; put it in the heading, or name the column as in"
                f" {self.options.written('columns', named)}"
            )
        return field.measure.convert(sign * number, unit) * field.headings[column.spelling]

    def _numbers_the_rows(self, column: FoundColumn) -> bool:
        below = (row for row in self.sheet.rows() if row.number > self.headings.number)
        first = [row.cells[column.place :][:1] for row in islice(below, 2)]
        return first in ([[1], [2]], [["1"], ["2"]])

    def _refuse_unlabelled_summary(self, records: list[Record]) -> None:
        """Look at the last row's numbers, since a row of totals may have no label at all."""
        *above, last = records
        if len(above) < 2:
            return
        labels = [column.field.name for column in self.columns if not column.field.measure]
        doubtful = any(above[-1].values[name] and not last.values[name] for name in labels)
        for column in (column for column in self.numeric if column.field.adds_up):
            total = sum(record.values[column.field.name] for record in above)
            if math.isclose(last.values[column.field.name], total, rel_tol=1e-3):
                doubtful = True
                if len(above) > 2:  # one axle may well weigh as much as two others
                    cause = f"{quoted(column.heading)} is the sum of the rows above"
                    raise InputError(f"{last.where}: {cause}; delete the row")
        if doubtful:
            self.notices.append(Notice("doubtful_last_row", source=last.where))


def _any_value(cell: object) -> float:
    """A cell's number under either decimal mark, which is enough for its sign. NaN if none."""
    try:
        return numerals.read(cell, ".")[0]
    except InputError:
        return math.nan


def _is_missing(column: FoundColumn, row: Row) -> bool:
    """Whether a cell is a drop-out, which instruments write as a blank, a word or a zero."""
    cell = row.cells[column.place]
    return text_of(cell).casefold() in _MISSING or _any_value(cell) == 0


def _all_negative(column: FoundColumn, rows: list[Row]) -> bool:
    """Whether the values are negative throughout, drop-outs apart."""
    values = (_any_value(row.cells[column.place]) for row in rows)
    negative = False
    for value in values:
        if value > 0:
            return False
        negative |= value < 0
    return negative
