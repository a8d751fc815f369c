"""A sheet of the calculator, and where each part lies on the front one."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from openpyxl import Workbook
from openpyxl.styles import Alignment
from openpyxl.utils import absolute_coordinate

from trackgen.reports.excel import xlsx

WHEELS = 20
# The rows of the headings.
INPUTS_ROW, RESULTS_ROW, SOFT_ROW, WHEELS_ROW = 5, 16, 25, 34
WHEEL_ROWS = range(WHEELS_ROW + 1, WHEELS_ROW + 1 + WHEELS)
LAST_ROW = WHEEL_ROWS[-1] + 21  # below the chart and the notes
RIGHT = Alignment(horizontal="right")


@dataclass(frozen=True)
class Page:
    """`words` are the calculator's own."""

    book: Workbook
    sheet: Any
    words: dict[str, Any]

    def put(self, cell: str, value: object, **style: Any) -> None:
        """A number or a text."""
        xlsx.fill(self.sheet[cell], value, **style)

    def formula(self, cell: str, formula: str, name: str = "", shown: str = "General") -> None:
        """A formula, with its defined name if it has one, and its number format."""
        self.sheet[cell] = f"={formula}"
        self.sheet[cell].number_format, self.sheet[cell].alignment = shown, RIGHT
        if name:
            self.name(cell, name)

    def name(self, cells: str, name: str) -> None:
        """Give a cell or a range a defined name."""
        xlsx.define(self.book, name, self.sheet.title, absolute_coordinate(cells))

    def headings(self, row: int, columns: str, keys: Sequence[str]) -> None:
        """A heading in each of the lettered columns."""
        for column, key in zip(columns, keys, strict=True):
            style = xlsx.LEFT_HEADING if column == columns[0] else xlsx.HEADING
            self.put(f"{column}{row}", self.words.get(key), **style)
