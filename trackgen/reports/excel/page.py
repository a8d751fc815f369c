"""A sheet that a reader fills in: labels, yellow input cells and locked formulas."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Protection, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import absolute_coordinate, coordinate_to_tuple, get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation

from trackgen.reports.excel import xlsx
from trackgen.reports.text.rendering import SUBSCRIPT
from trackgen.reports.text.width import width

RIGHT = Alignment(horizontal="right", vertical="center")
WRAPPED = Alignment(wrap_text=True, vertical="top")
ALARM = "B3261E"
ALARMING = xlsx.font(bold=True, color=ALARM)
_EDGE = Side("thin", color="C9B458")
_INPUT: dict[str, Any] = {
    "fill": PatternFill("solid", fgColor="FFF8D6"),
    "border": Border(_EDGE, _EDGE, _EDGE, _EDGE),
    "alignment": RIGHT,
    "protection": Protection(locked=False),
}
GREYED = DifferentialStyle(font=Font(color="999999"), fill=PatternFill(bgColor="EEEEEE"))
_LINE_HEIGHT = 14  # points


class Page:
    """A worksheet whose cells are set one by one, by their addresses."""

    def __init__(self, book: Workbook, sheet: Any, widths: Sequence[float] = ()) -> None:
        self.book, self.sheet = book, sheet
        for column, size in zip("ABCDEFGHIJKL", widths, strict=False):
            sheet.column_dimensions[column].width = size

    def cell(self, address: str) -> Any:
        """The cell at an address such as B4."""
        return self.sheet[address]

    def put(self, cell: str, value: object, **style: Any) -> None:
        """A number or a text."""
        xlsx.fill(self.cell(cell), value, **style)

    def label(self, cell: str, text: str, **style: Any) -> None:
        """Our own words, in which an underscore starts a subscript."""
        self.put(cell, text, **{"alignment": Alignment(vertical="center"), **style})
        if len(pieces := SUBSCRIPT.split(text)) > 1:
            font = self.cell(cell).font
            plain, low = (
                InlineFont(rFont=font.name, sz=font.sz, color=font.color, vertAlign=place)
                for place in (None, "subscript")
            )
            runs = (TextBlock(low if n % 2 else plain, run) for n, run in enumerate(pieces) if run)
            self.cell(cell).value = CellRichText(*runs)

    def paragraph(self, cells: str, text: str) -> None:
        """A note that wraps across some cells of one row."""
        self.label(cells.partition(":")[0], text, alignment=WRAPPED, **xlsx.NOTE)
        self.spread(cells, width(text))

    def spread(self, cells: str, characters: int) -> None:
        """Merge some cells of one row, and make it tall enough for so much text."""
        span = CellRange(cells)
        columns = map(get_column_letter, range(span.min_col, span.max_col + 1))
        room = sum(self.sheet.column_dimensions[column].width for column in columns)
        self.sheet.merged_cells.add(span)
        self.sheet.row_dimensions[span.min_row].height = 2 + _LINE_HEIGHT * -(-characters // room)

    def formula(
        self, cell: str, formula: str, name: str = "", shown: str = "General", **style: Any
    ) -> None:
        """A formula, with its defined name if it has one, and its number format."""
        self.put(cell, None, **{"number_format": shown, "alignment": RIGHT, **style})
        self.cell(cell).value = f"={formula}"
        if name:
            self.name(cell, name)

    def name(self, cells: str, name: str) -> None:
        """Give a cell or a range a defined name."""
        xlsx.define(self.book, name, self.sheet.title, absolute_coordinate(cells))

    def headings(self, row: int, columns: str, texts: Sequence[str | None]) -> None:
        """A heading in each of the lettered columns. Those beyond the texts are empty."""
        for number, column in enumerate(columns):
            text = texts[number] if number < len(texts) else None
            self.put(f"{column}{row}", text, **(xlsx.HEADING if number else xlsx.LEFT_HEADING))

    def entry(self, cell: str, value: object) -> None:
        """A cell for the reader to fill in."""
        self.put(cell, value, **_INPUT)

    def pick(self, cell: str, name: str, value: str, choices: str) -> None:
        """A cell that takes one of the `choices`, which is a formula for a range."""
        self.entry(cell, value)
        self.cell(cell).number_format = "@"  # or a pick of 60E1 would enter 600
        self.name(cell, name)
        rule = DataValidation("list", choices, showErrorMessage=True, sqref=cell)
        self.sheet.data_validations.append(rule)

    def restyle_when(self, cells: str, condition: str, style: DifferentialStyle) -> None:
        """Give cells another look while a formula holds."""
        rule = Rule("expression", formula=[condition], dxf=style)
        self.sheet.conditional_formatting.add(cells, rule)


class StreamedPage(Page):
    """A page of a workbook that is written as a stream. It keeps its cells until `write`."""

    def __init__(self, book: Workbook, sheet: Any, widths: Sequence[float] = ()) -> None:
        super().__init__(book, sheet, widths)
        self._cells: dict[tuple[int, int], Any] = {}

    def cell(self, address: str) -> Any:
        return self._cells.setdefault(coordinate_to_tuple(address), WriteOnlyCell(self.sheet))

    def write(self) -> None:
        """Append the rows to the sheet."""
        rows, columns = map(max, zip(*self._cells, strict=True))
        for row in range(1, rows + 1):
            self.sheet.append([self._cells.get((row, n)) for n in range(1, columns + 1)])


def lock(sheet: Any) -> None:
    """Guard a sheet's formulas against slips. There is no password."""
    sheet.protection.sheet = True
    sheet.protection.formatColumns = sheet.protection.formatRows = False


def quoted(text: str) -> str:
    """Text as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


def filled(pattern: str, **formulas: str) -> str:
    """A formula for a text with {blanks}."""
    text = quoted(pattern).format(**{name: f'"&{each}&"' for name, each in formulas.items()})
    return text.removeprefix('""&').removesuffix('&""')


def first_complaint(checks: Sequence[tuple[str, str]], otherwise: str = '""') -> str:
    """A formula for the complaint of the first check that fails. A check is two formulas."""
    for holds, complaint in reversed(checks):
        otherwise = f"IF({holds},{otherwise},{complaint})"
    return otherwise
