"""A hidden working sheet: lists of formulas side by side, each with a title and an explanation."""

import re
from collections.abc import Callable, Mapping
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel import xlsx

# A column's formula, or a function of the row's number n that gives a formula or a number.
# None leaves the cell empty.
ColumnFormula = str | Callable[[int], str | float | None]
_TOP = 4  # the first row of every list
_LEAST_COLUMNS = 6  # that a list's explanation spreads over
_EXPLANATION_HEIGHT = 96  # points
_REFERENCE = re.compile(r"\[(\w+)([-+]\d+)?(?::(\w+)([-+]\d+)?)?\]")


class Work:
    """Writes lists whose formulas refer to their columns by name.

    In a formula, [M] is that column's cell in the same row, and [M-1] the one above it.
    [M-2:R+3] is a range between two such cells, and {n} is the row's number in its list. Other
    lists reach a column by its defined name, which is the list's name and its own: `sweep_M`.
    """

    def __init__(self, book: Workbook, title: str, words: Mapping[str, list[str]]) -> None:
        """`words` has a title and an explanation for each kind of list."""
        self._book = book
        self._words = words
        self.sheet: Any = book.create_sheet(title)
        self.sheet.sheet_state = "hidden"  # so that it is not printed with the workbook either
        self.sheet.freeze_panes = f"A{_TOP}"
        self.sheet.row_dimensions[2].height = _EXPLANATION_HEIGHT
        self._places: dict[str, tuple[int, int]] = {}  # a column's number, and its last row
        self._next_column = 1

    def add(
        self, name: str, rows: range, columns: Mapping[str, ColumnFormula], about: str = ""
    ) -> None:
        """Write a list to the right of the others.

        Args:
            rows: the numbers n of its rows.
            about: the key of its words, if that is not its name.
        """
        first_column = self._start_list(about or name, len(columns))
        numbers = {column: number for number, column in enumerate(columns, first_column)}
        for column, formula in columns.items():
            number = numbers[column]
            full_name = f"{name}_{column}"
            self._places[full_name] = (number, _TOP + len(rows) - 1)
            self.name(full_name, full_name)
            xlsx.fill(self.sheet.cell(_TOP - 1, number), full_name, **xlsx.HEADING)
            self.sheet.column_dimensions[letter(number)].width = max(len(full_name) + 3, 14)
            self._fill_column(number, rows, formula, numbers)

    def add_names(self, about: str, formulas: Mapping[str, str]) -> None:
        """Write single formulas one below another, each beside its defined name."""
        name_column = self._start_list(about, 2)
        formula_column = name_column + 1
        self.sheet.column_dimensions[letter(name_column)].width = 26
        self.sheet.column_dimensions[letter(formula_column)].width = 16
        for row, (name, formula) in enumerate(formulas.items(), _TOP):
            self.sheet.cell(row, name_column, name)
            self.sheet.cell(row, formula_column, f"={formula}")
            xlsx.define(self._book, name, self.sheet.title, f"${letter(formula_column)}${row}")

    def name(self, name: str, first: str, last: str = "") -> None:
        """Give a defined name to the columns from `first` to `last`."""
        left, last_row = self._places[first]
        right, _ = self._places[last or first]
        top_left = f"${letter(left)}${_TOP}"
        bottom_right = f"${letter(right)}${last_row}"
        if top_left == bottom_right:
            xlsx.define(self._book, name, self.sheet.title, top_left)
        else:
            xlsx.define(self._book, name, self.sheet.title, f"{top_left}:{bottom_right}")

    def cells(self, column: str, start: int, count: int) -> str:
        """Return the address of some of a column's cells, counted from 0."""
        number, _ = self._places[column]
        first_row = _TOP + start
        return f"{letter(number)}{first_row}:{letter(number)}{first_row + count - 1}"

    def bounds(self, column: str) -> tuple[int, int, int, int]:
        """Return a column's left, top, right and bottom, for a chart."""
        number, last_row = self._places[column]
        return number, _TOP, number, last_row

    def _start_list(self, about: str, column_count: int) -> int:
        """Make room for a list, and write its title and explanation. Return its first column."""
        first = self._next_column
        self._next_column += max(column_count, _LEAST_COLUMNS) + 1
        title, explanation = self._words[about]
        wrapped = Alignment(wrap_text=True, vertical="top")
        xlsx.fill(self.sheet.cell(1, first), title, font=xlsx.font(bold=True))
        xlsx.fill(self.sheet.cell(2, first), explanation, alignment=wrapped, **xlsx.NOTE)
        self.sheet.merge_cells(f"{letter(first)}2:{letter(first + _LEAST_COLUMNS - 1)}2")
        return first

    def _fill_column(
        self, number: int, rows: range, formula: ColumnFormula, numbers: Mapping[str, int]
    ) -> None:
        templates: dict[str, _Template] = {}  # most rows share a formula, which is parsed once
        for row, n in enumerate(rows, _TOP):
            content = formula(n) if callable(formula) else formula
            if isinstance(content, str):
                if content not in templates:
                    templates[content] = _Template(content, numbers)
                self.sheet.cell(row, number, templates[content].in_row(row, n))
            elif content is not None:
                self.sheet.cell(row, number, content)


def at_first(*formulas: str | float) -> ColumnFormula:
    """Make a column from formulas for rows 0, 1 and so on. The last serves all the rest."""

    def in_row(n: int) -> str | float:
        return formulas[min(max(n, 0), len(formulas) - 1)]

    return in_row


def row_number(n: int) -> int:
    """Give a column that holds each row's own number."""
    return n


class _Template:
    """A formula whose references such as [M-1] are ready to become addresses in any row."""

    def __init__(self, formula: str, column_numbers: Mapping[str, int]) -> None:
        self._column_numbers = column_numbers
        self._offsets: list[int] = []  # of each reference's row, in order
        self._pattern = "=" + _REFERENCE.sub(self._replace, formula)

    def in_row(self, row: int, n: int) -> str:
        """Return the formula for a row of the sheet, whose number in its list is n."""
        rows = [row + offset for offset in self._offsets]
        return self._pattern.format(*rows, n=n)

    def _replace(self, reference: re.Match[str]) -> str:
        first_column, first_offset, last_column, last_offset = reference.groups()
        address = self._address(first_column, first_offset)
        if last_column:
            address += ":" + self._address(last_column, last_offset)
        return address

    def _address(self, column: str, offset: str | None) -> str:
        """Return the column's letter, with a blank for the row."""
        self._offsets.append(int(offset or 0))
        return letter(self._column_numbers[column]) + "{}"
