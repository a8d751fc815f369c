"""A sheet that a reader fills in: labels, yellow input cells and locked formulas."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle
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
from trackgen.reports.excel.cells import append_sparse
from trackgen.reports.text.rendering import SUBSCRIPT
from trackgen.reports.text.width import width

RIGHT = Alignment(horizontal="right", vertical="center")
WRAPPED = Alignment(wrap_text=True, vertical="top")
ALARM = "B3261E"
ALARMING = xlsx.font(bold=True, color=ALARM)
FILED_NOTE = xlsx.font(color="444444")  # as large as the rest, on a sheet that is shrunk to print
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
        self.book = book
        self.sheet = sheet
        for column, size in zip("ABCDEFGHIJKL", widths, strict=False):
            sheet.column_dimensions[column].width = size

    def cell(self, address: str) -> Any:
        """Return the cell at an address such as B4."""
        return self.sheet[address]

    def put(self, cell: str, value: object, **style: Any) -> None:
        """Write a number or a text."""
        xlsx.fill(self.cell(cell), value, **style)

    def label(self, cell: str, text: str, **style: Any) -> None:
        """Write text of our own, in which an underscore starts a subscript."""
        self.put(cell, text, **{"alignment": Alignment(vertical="center"), **style})
        lower_subscripts(self.cell(cell))

    def paragraph(self, cells: str, text: str, font: Font = xlsx.NOTE["font"]) -> None:
        """Write a note that wraps across some cells of one row."""
        first_cell = cells.partition(":")[0]
        self.label(first_cell, text, alignment=WRAPPED, font=font)
        self.spread(cells, width(text))

    def spread(self, cells: str, characters: int) -> None:
        """Merge some cells of one row, and make it tall enough for so much text."""
        self.sheet.merged_cells.add(CellRange(cells))
        self.make_room(cells, characters)

    def make_room(self, cells: str, characters: int) -> None:
        """Make a row at least tall enough for so much text in some of its cells."""
        span = CellRange(cells)
        columns = map(get_column_letter, range(span.min_col, span.max_col + 1))
        room = sum(self.sheet.column_dimensions[column].width for column in columns)
        lines = math.ceil(characters / room)
        row = self.sheet.row_dimensions[span.min_row]
        row.height = min(max(row.height or 0, 2 + _LINE_HEIGHT * lines), xlsx.HIGHEST_ROW)

    def formula(
        self, cell: str, formula: str, name: str = "", shown: str = "General", **style: Any
    ) -> None:
        """Write a formula, with its defined `name` if it has one. `shown` is its number format."""
        self.put(cell, None, **{"number_format": shown, "alignment": RIGHT, **style})
        self.cell(cell).value = f"={formula}"
        if name:
            self.name(cell, name)

    def name(self, cells: str, name: str) -> None:
        """Give a cell or a range a defined name."""
        xlsx.define(self.book, name, self.sheet.title, absolute_coordinate(cells))

    def headings(self, row: int, columns: str, texts: Sequence[str | None]) -> None:
        """Write a heading in each of the lettered columns. Those beyond the texts are empty."""
        text_in = dict(zip(columns, texts, strict=False))
        self.put(f"{columns[0]}{row}", text_in.get(columns[0]), **xlsx.LEFT_HEADING)
        for column in columns[1:]:
            self.put(f"{column}{row}", text_in.get(column), **xlsx.HEADING)

    def entry(self, cell: str, value: object) -> None:
        """Make a yellow cell for the reader to fill in."""
        self.put(cell, value, **_INPUT)

    def pick(self, cell: str, name: str, value: str, choices: str) -> None:
        """Make a cell that takes one of the `choices`, which is a formula for a range."""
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
        self._rows: dict[int, dict[int, Any]] = defaultdict(dict)

    def cell(self, address: str) -> Any:
        row, column = coordinate_to_tuple(address)
        return self._rows[row].setdefault(column, WriteOnlyCell(self.sheet))

    def write(self) -> None:
        """Append the rows to the sheet."""
        append_sparse(self.sheet, self._rows)


def lock(sheet: Any) -> None:
    """Guard a sheet's formulas against slips. There is no password."""
    sheet.protection.sheet = True
    # These two stay unprotected, so that a reader may widen a column or a row.
    sheet.protection.formatColumns = False
    sheet.protection.formatRows = False


def quoted(text: str) -> str:
    """Put text in quotes, as it stands in a formula."""
    return '"' + text.replace('"', '""') + '"'


def filled(pattern: str, **formulas: str) -> str:
    """Return a formula for a text whose {blanks} are filled by other formulas.

    >>> filled("K is {K}.", K="A1")
    '"K is "&A1&"."'
    """
    spliced = {name: f'"&{formula}&"' for name, formula in formulas.items()}
    text = quoted(pattern).format(**spliced)
    return text.removeprefix('""&').removesuffix('&""')


def row_of(key: str, column: str) -> str:
    """Return a formula for the row of a key in a column, or 0."""
    for wildcard in "~*?":  # a rail's own name may hold what MATCH takes for a wildcard
        key = f'SUBSTITUTE({key},"{wildcard}","~{wildcard}")'
    return f"IFERROR(MATCH({key},{column},0),0)"


def first_complaint(checks: Sequence[tuple[str, str]], otherwise: str = '""') -> str:
    """Return a formula for the message of the first check that fails.

    Args:
        checks: pairs of formulas: what must hold, and the message if it does not.
        otherwise: a formula for the result if every check holds.
    """
    formula = otherwise
    for condition, message in reversed(checks):
        formula = f"IF({condition},{formula},{message})"
    return formula


def lower_subscripts(cell: Any) -> None:
    """Print what follows each underscore in a cell's text as a subscript."""
    pieces = SUBSCRIPT.split(cell.value)  # plain text and subscripts, in turn
    if len(pieces) == 1:
        return
    font = cell.font
    plain = InlineFont(rFont=font.name, sz=font.sz, b=font.b, color=font.color)
    subscript = InlineFont(rFont=font.name, sz=font.sz, color=font.color, vertAlign="subscript")
    runs = []
    for piece, piece_font in zip(pieces, cycle([plain, subscript])):
        if piece:
            runs.append(TextBlock(piece_font, piece))
    cell.value = CellRichText(*runs)
