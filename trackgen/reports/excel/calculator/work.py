"""A working sheet: lists of formulas side by side, each under its title and its source."""

import re
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel import xlsx

# A column's formula, or a function that gives it for each row. None leaves the cell empty.
ColumnFormula = str | Callable[[int], str | float | None]
_TOP = 4  # the first row of every list
_LEAST_COLUMNS = 6  # that a list's explanation spreads over
_REFERENCE = re.compile(r"\[(\w+)([-+]\d+)?(?::(\w+)([-+]\d+)?)?\]")


class Work:
    """In a formula, [M] is that column's cell in the same row, and [M-1] the one above it.

    [M-2:R+3] is a range between two such cells, and {n} the row's number. Other lists reach a
    column by its defined name, which is the list's name and its own: `sweep_M`.
    """

    def __init__(self, book: Workbook, title: str, words: Mapping[str, list[str]]) -> None:
        self._book, self._words = book, words
        self.sheet: Any = book.create_sheet(title)
        xlsx.set_up_page(self.sheet, "A4", landscape=True, tall=1)
        self.sheet.freeze_panes = f"A{_TOP}"
        self.sheet.sheet_view.showGridLines = True
        self.sheet.row_dimensions[2].height = 96
        self._places: dict[str, tuple[int, int]] = {}  # a column's number, and its last row
        self._next = 1

    def add(
        self, name: str, rows: range, columns: Mapping[str, ColumnFormula], about: str = ""
    ) -> None:
        """Write a list. `about` is the key of its words, if that is not its name."""
        first, last_row = self._next, _TOP + len(rows) - 1
        numbers = {column: number for number, column in enumerate(columns, first)}
        self._next += max(len(columns), _LEAST_COLUMNS) + 1
        self._explain(first, *self._words[about or name])

        @cache
        def resolver(formula: str) -> Callable[[int, int], str]:
            return _resolver(formula, numbers)

        for column, formula in columns.items():
            number = numbers[column]
            self._places[f"{name}_{column}"] = number, last_row
            self.name(f"{name}_{column}", f"{name}_{column}")
            xlsx.fill(self.sheet.cell(_TOP - 1, number), f"{name}_{column}", **xlsx.HEADING)
            self.sheet.column_dimensions[letter(number)].width = max(len(name + column) + 4, 14)
            for row, n in enumerate(rows, _TOP):
                content = formula(n) if callable(formula) else formula
                if content is not None:
                    value = resolver(content)(row, n) if isinstance(content, str) else content
                    self.sheet.cell(row, number, value)

    def add_names(self, about: str, formulas: Mapping[str, str]) -> None:
        """Write single formulas one below another, each beside its defined name."""
        first = self._next
        self._next += _LEAST_COLUMNS + 1
        self._explain(first, *self._words[about])
        for number, size in enumerate((26, 16), first):
            self.sheet.column_dimensions[letter(number)].width = size
        for row, (name, formula) in enumerate(formulas.items(), _TOP):
            self.sheet.cell(row, first, name)
            self.sheet.cell(row, first + 1, f"={formula}")
            xlsx.define(self._book, name, self.sheet.title, f"${letter(first + 1)}${row}")

    def name(self, name: str, first: str, last: str = "") -> None:
        """Give a run of columns a defined name."""
        (left, last_row), (right, _) = self._places[first], self._places[last or first]
        corners = dict.fromkeys([f"${letter(left)}${_TOP}", f"${letter(right)}${last_row}"])
        xlsx.define(self._book, name, self.sheet.title, ":".join(corners))

    def cells(self, column: str, start: int, count: int) -> str:
        """The address of some of a column's cells, counted from 0."""
        name = letter(self._places[column][0])
        return f"{name}{_TOP + start}:{name}{_TOP + start + count - 1}"

    def bounds(self, column: str) -> tuple[int, int, int, int]:
        """A column's left, top, right and bottom, for a chart."""
        number, last_row = self._places[column]
        return number, _TOP, number, last_row

    def _explain(self, first: int, title: str, source: str) -> None:
        xlsx.fill(self.sheet.cell(1, first), title, font=xlsx.font(bold=True))
        wrapped = Alignment(wrap_text=True, vertical="top")
        xlsx.fill(self.sheet.cell(2, first), source, alignment=wrapped, **xlsx.NOTE)
        self.sheet.merge_cells(f"{letter(first)}2:{letter(first + _LEAST_COLUMNS - 1)}2")


def at_first(*formulas: str | float) -> ColumnFormula:
    """Formulas for rows 0, 1 and so on, of which the last serves all the rest."""
    return lambda n: formulas[min(max(n, 0), len(formulas) - 1)]


def _resolver(formula: str, numbers: Mapping[str, int]) -> Callable[[int, int], str]:
    """The formula for any row of the sheet, and that row's number in its list."""
    offsets: list[int] = []

    def cell(column: str, offset: str | None) -> str:
        offsets.append(int(offset or 0))
        return f"{letter(numbers[column])}{{}}"

    def reference(match: re.Match[str]) -> str:
        start = cell(match[1], match[2])
        return f"{start}:{cell(match[3], match[4])}" if match[3] else start

    pattern = "=" + _REFERENCE.sub(reference, formula)
    return lambda row, n: pattern.format(*(row + offset for offset in offsets), n=n)
