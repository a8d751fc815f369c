"""Any document as a workbook. Its tables hold real numbers, and its text stays text."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.utils import get_column_letter as letter
from openpyxl.worksheet.pagebreak import Break

from trackgen.quoting import printable
from trackgen.reports.excel import cells, xlsx
from trackgen.reports.excel.page import lower_subscripts
from trackgen.reports.layout.document import (
    Alert,
    Bullets,
    Cell,
    DataTable,
    Document,
    Element,
    Facts,
    Heading,
    Note,
    Picture,
    Signatures,
    Steps,
    Symbols,
    VerdictBox,
)
from trackgen.reports.text import typeset
from trackgen.reports.text.fonts import CJK
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.width import width

# Widths are in characters, and heights in points.
_WIDE_COLUMN, _COLUMN, _WIDEST_COLUMN = 36, 14, 50
_LEAST_COLUMNS = 7
_LINE_HEIGHT = 15
_LOST_AT_LINE_END = 2  # characters, since a line breaks only between words
_LONGEST_HEADER = 100
_PICTURE_WIDTH = 720  # pixels, at 4/3 to a point

_WRAPPED = Alignment(wrap_text=True, vertical="top")
_BOLD = xlsx.font(bold=True)
_SHADED = PatternFill("solid", fgColor="D7D7D7")
_VERDICT_COLOURS = {"holds": "E1F0DD", "exceeded": "FBE3E0"}
_UNDECIDED_COLOUR = "FFF3CD"
_THIN = Side("thin", color="A0A8B0")
_PLAIN_NUMBER = re.compile(r"[−-]?\d+(\.\d+)?")


def as_xlsx(document: Document, imprint: Imprint) -> bytes:
    """The document as a workbook of its own."""
    book = Workbook()
    book.remove(book.worksheets[0])
    add_document(book, document.label, document, imprint)
    # In a header, "&" starts a code, and Excel allows 255 characters.
    name = printable(document.title or document.label)[:_LONGEST_HEADER].replace("&", "&&")
    sheets: list[Any] = book.worksheets
    for sheet in sheets:
        sheet.oddHeader.left.text = name
    return xlsx.saved(book)


def add_document(book: Workbook, title: str, document: Document, imprint: Imprint) -> None:
    """Add a worksheet with the document, and then its further worksheets."""
    replaced = {table.name for table in document.worksheets if table.name}
    printed_columns = {}
    blocks: list[Element] = []
    for block in document.in_order():
        if isinstance(block, DataTable) and block.name in replaced:
            printed_columns[block.name] = len(block.headings)
            blocks.append(Heading(imprint.words["ui"]["see_worksheet"].format(name=block.caption)))
        else:
            blocks.append(block)

    if len(printed_columns) < len(blocks):  # else the first worksheet would only point to others
        _add_page(book, title, replace(document, blocks=blocks), imprint)
    for table in document.worksheets:
        add_list(book, table, imprint, printed_columns.get(table.name, len(table.headings)))


def _add_page(book: Workbook, title: str, document: Document, imprint: Imprint) -> None:
    blocks = document.blocks
    page = _Worksheet(book, title, _page_widths(blocks))
    further_pages = sum(isinstance(block, Heading) and block.starts_page for block in blocks)
    tall = 1 + further_pages if document.compact else 0
    xlsx.set_up_page(page.sheet, imprint.paper, landscape=document.landscape, tall=tall)
    page.sentence(document.title or document.label, height=1.4, **xlsx.TITLE)
    details = [document.label, document.reference, *(fact for _, fact in imprint.details)]
    page.sentence(" · ".join(filter(None, details)), **xlsx.NOTE)
    for block in blocks:
        page.block(block)
    page.finish()


def _page_widths(blocks: Sequence[Element]) -> list[float]:
    """All of a page's tables share its columns. The first is wide unless they are all lists."""
    tables = [block for block in blocks if isinstance(block, DataTable)]
    count = max([_LEAST_COLUMNS, *(len(table.headings) for table in tables)])
    widths: list[float] = [_COLUMN] * count
    has_labels = any(isinstance(block, Facts | Steps) for block in blocks)
    if has_labels or not all(table.ruled for table in tables):
        widths[0] = _WIDE_COLUMN
    for table in tables:
        for column, share in enumerate(table.shares):
            if share:
                widths[column] = _WIDE_COLUMN
    return widths


def add_list(book: Workbook, table: DataTable, imprint: Imprint, printed_columns: int) -> None:
    """A worksheet to work in: one row of headings, which stays in view and has filters.

    Only its first columns are printed, since all of them would be too small to read.
    """
    widths = []
    for heading, *texts in zip(*table.texts, strict=True):
        longest_word = max(map(width, heading.split()), default=0)
        filter_button = 3
        longest = max([longest_word + filter_button, *map(width, texts)])
        widths.append(min(longest + 2, _WIDEST_COLUMN))
    page = _Worksheet(book, table.caption, widths)
    sheet = page.sheet
    xlsx.set_up_page(sheet, imprint.paper, landscape=True)
    sheet.freeze_panes = "B2"
    sheet.print_area = f"A1:{letter(printed_columns)}{len(table.rows) + 1}"
    sheet.print_title_rows = "1:1"
    sheet.auto_filter.ref = f"A1:{letter(len(widths))}{len(table.rows) + 1}"
    page.table(table)
    page.finish()


class _Worksheet:
    """A worksheet that is filled from the top down.

    Its rows are kept until `finish`, since a workbook that is written as a stream needs their
    heights before it takes the first one.
    """

    def __init__(self, book: Workbook, title: str, widths: Sequence[float]) -> None:
        self.sheet: Any = book.create_sheet(title)
        self._widths = widths
        self._rows: list[list[Any]] = []
        for number, size in enumerate(widths, 1):
            self.sheet.column_dimensions[letter(number)].width = size

    def block(self, block: Element) -> None:
        match block:
            case Heading(starts_page=True):
                self._skip()
                self.sheet.row_breaks.append(Break(len(self._rows)))
                self.sentence(block.text, height=1.4, **xlsx.TITLE)
            case Heading():
                self._skip()
                self.sentence(block.text, font=xlsx.font(bold=True, size=12, color="1B4F8A"))
            case Note():
                self.sentence(block.text, **xlsx.NOTE)
            case Alert():
                self.sentence(block.text, font=xlsx.font(color="B3261E"))
            case Bullets():
                for item in block.items:
                    self.sentence(type(item)(f"• {item}"))
            case VerdictBox():
                self._verdict(block)
            case Facts():
                for label, fact in block.pairs:
                    self._labelled(label, fact)
            case DataTable():
                self._skip()
                if block.caption:
                    self.sentence(block.caption, font=_BOLD)
                self.table(block)
            case Steps():
                for step in block.steps:
                    self._labelled(step.label, Symbols(" = ".join(step[1:])))
            case Picture():
                self._picture(block)
            case Signatures():
                self._signatures(block)

    def sentence(self, text: str, height: float = 1, **style: Any) -> None:
        """Add a row of text that wraps across all the columns."""
        lines = _line_count(text, sum(self._widths) / height)
        top = self._add_tall([self._cell(text, alignment=_WRAPPED, **style)], lines * height)
        self._merge(1, len(self._widths), top)

    def table(self, table: DataTable) -> None:
        """Add a table's headings and rows, from the first column on."""
        alignments = []
        for column, side in enumerate(table.alignments):
            # Without an indent, text would run into the number on its left.
            indent = 1 if column and side == "left" else 0
            alignments.append(Alignment(side, "top", wrap_text=True, indent=indent))
        headings = []
        for heading, alignment in zip(table.headings, alignments, strict=True):
            headings.append(self._cell(heading, **xlsx.HEADING | {"alignment": alignment}))

        # A last column of text takes all the room that is left, since it may hold sentences.
        last = len(table.headings)
        widths = list(self._widths[:last])
        runs_on = table.alignments[-1] == "left" and last < len(self._widths)
        if runs_on:
            widths[-1] = sum(self._widths[last - 1 :])

        rows = [headings]
        for row in table.rows:
            rows.append([self._data_cell(*pair) for pair in zip(row, alignments, strict=True)])
        for filled, texts in zip(rows, table.texts, strict=True):
            self._add(filled, max(map(_line_count, texts, widths)))
            if runs_on:
                self._merge(last, len(self._widths))

    def finish(self) -> None:
        for row in self._rows:
            self.sheet.append(row)

    def _verdict(self, box: VerdictBox) -> None:
        colour = _VERDICT_COLOURS.get(box.outcome, _UNDECIDED_COLOUR)
        fill = PatternFill("solid", fgColor=colour)
        self._skip()
        for line in box.headline:
            self.sentence(line, height=1.2, font=xlsx.font(bold=True, size=12), fill=fill)
        for line in (*box.lines, *(f"! {caution}" for caution in box.cautions)):
            self.sentence(line, fill=fill)
        if box.scope:
            self.sentence(box.scope, fill=fill, **xlsx.NOTE)

    def _labelled(self, label: str, text: str) -> None:
        lines = max(_line_count(label, self._widths[0]), _line_count(text, sum(self._widths[1:])))
        row = [self._cell(each, alignment=_WRAPPED) for each in (label, text)]
        top = self._add_tall(row, lines)
        self._merge(2, len(self._widths), top)

    def _picture(self, picture: Picture) -> None:
        (png,) = typeset.bitmaps([picture.svg], width=_PICTURE_WIDTH * 3 // 4)
        image = Image(io.BytesIO(png))
        image.height = image.height * _PICTURE_WIDTH // image.width
        image.width = _PICTURE_WIDTH
        top = self._add_tall([], image.height * 3 / 4 / _LINE_HEIGHT + 0.5)
        self.sheet.add_image(image, f"A{top}")
        if picture.caption:
            self.sentence(picture.caption, **xlsx.NOTE)

    def _signatures(self, block: Signatures) -> None:
        """Each field takes two columns."""
        framed = {"border": Border(_THIN, _THIN, _THIN, _THIN), "alignment": _WRAPPED}
        rows = [("", block.fields)] + [(role, [""] * len(block.fields)) for role in block.roles]
        self._skip()
        for role, fields in rows:
            row = [self._cell(role, **framed)]
            for field in fields:
                row += [self._cell(field, **framed), self._cell("", **framed)]
            self._add(row, 2 if role else 1)
            for first in range(2, len(row), 2):
                self._merge(first, first + 1)

    def _data_cell(self, cell: Cell, alignment: Alignment) -> Any:
        style: dict[str, Any] = {"alignment": alignment, "border": xlsx.RULE}
        if cell.strong:
            style["font"] = _BOLD
        if cell.shaded:
            style["fill"] = _SHADED
        if cell.number is None:
            return self._cell(cell.text, **style)
        return self._cell(cell.number, number_format=_number_format(cell.text), **style)

    def _cell(self, value: str | float, **style: Any) -> Any:
        cell = cells.cell(self.sheet, None if value == "" else value, **style)
        if isinstance(value, Symbols) and value:
            lower_subscripts(cell)
        return cell

    def _add(self, row: list[Any], lines: float) -> None:
        self._rows.append(row)
        height = min(_LINE_HEIGHT * lines + 1, xlsx.HIGHEST_ROW)
        self.sheet.row_dimensions[len(self._rows)].height = height

    def _add_tall(self, row: list[Any], lines: float) -> int:
        """Add a row, and empty ones under it if one cannot be high enough. Return its number."""
        top = len(self._rows) + 1
        count = math.ceil(lines * _LINE_HEIGHT / (xlsx.HIGHEST_ROW - 1))
        self._add(row, lines / count)
        for _ in range(count - 1):
            self._add([], lines / count)
        return top

    def _skip(self) -> None:
        self._add([], 0.5)

    def _merge(self, first: int, last: int, top: int | None = None) -> None:
        """Merge some columns of the last row, or of all the rows from `top` down to it."""
        row = len(self._rows)
        self.sheet.merged_cells.add(f"{letter(first)}{top or row}:{letter(last)}{row}")


def _line_count(text: str, room: float) -> int:
    """How many lines a text takes in so many characters. No program fits a merged row itself."""
    if isinstance(text, Symbols):
        text = text.replace("_", "")
    if CJK.search(text):  # its lines are higher, and some signs may not start one
        room *= 0.8
    return sum(
        max(math.ceil(width(line) / (room - _LOST_AT_LINE_END)), 1) for line in text.split("\n")
    )


def _number_format(text: str) -> str:
    """The format that shows a number as its printed text does, with any sign beside it."""
    number = _PLAIN_NUMBER.search(text)
    if number is None:  # a word that stands for a number, such as "CLOSED" for 0
        return f'"{text}"' if text.isalpha() else "General"
    digits = "0" + re.sub(r"\d", "0", number[1] or "")
    before, after = text[: number.start()], text[number.end() :]
    before, after = (f'"{part}"' if part else "" for part in (before, after))
    return f'{before}{digits}{after};{before}"−"{digits}{after}'
