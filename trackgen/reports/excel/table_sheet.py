"""A table's own sheet in `tables.xlsx`."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Sequence
from operator import attrgetter
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.drawing.image import Image
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel import cells, xlsx
from trackgen.reports.excel.page import WRAPPED
from trackgen.reports.layout import digits, sketches
from trackgen.reports.layout.blocks import EXCEEDS, Block, Column, Place, RowPart, axis_text, symbol
from trackgen.reports.layout.captions import captions
from trackgen.reports.layout.table import Layout
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.width import width
from trackgen.reports.text.words import Words

HEADING_ROW = 5
_SKETCH_ROW = 3
_SKETCH_HEIGHT = 94  # pixels, which fit a row of 72 points
_RIGHT = Alignment(horizontal="right")
_COLUMNS_PER_PAGE = 16
_BASIS_ROW = 2
_BASIS_WIDTH = 110  # characters
_BASIS_LINE_HEIGHT = 13.5  # points
_MOST_NAMED_BLOCKS = 2_000  # beyond this, the names and the ruled lines are left out


class Placed(NamedTuple):
    """A block, and where it lies on its table's sheet."""

    layout: Layout
    block: Block
    top: int  # its first row
    numbers: dict[Place, int]  # of the sheet's columns
    across: dict[Place, float]  # the headings that are numbers

    @property
    def foot_row(self) -> int:
        """The row below the block, which has each column's error of interpolation."""
        return self.top + self.block.height


class TableSheet:
    """Writes a table's blocks one below another, under one frozen row of headings.

    Each row names its case and its quantity, so that it can be read or filtered on its own.
    """

    def __init__(self, book: Workbook, layout: Layout, imprint: Imprint) -> None:
        self.book = book
        self.layout = layout
        self.imprint = imprint
        self.words = imprint.words
        self.sheet: Any = book.create_sheet(layout.id)
        self.row = HEADING_ROW  # the last row written
        self.taken_names = {name.lower() for name in book.defined_names}

        self.blocks: list[tuple[Block, list[Column]]] = []
        every_column = []
        for part in layout.parts:
            block = part.block
            columns = [*self._label_columns(block), *block.stubs, *block.columns]
            self.blocks.append((block, columns))
            every_column += columns

        # Columns of different blocks that have the same place share a column of the sheet.
        self.columns_at: dict[Place, list[Column]] = {}
        for column in sorted(every_column, key=attrgetter("place")):
            self.columns_at.setdefault(column.place, []).append(column)
        self.numbers = {place: number for number, place in enumerate(self.columns_at, 1)}
        self.value_places = [place for place in self.numbers if place.part is RowPart.VALUES]
        self.frozen_count = len(self.numbers) - len(self.value_places)

        self.across: dict[Place, float] = {}
        for place, columns in self.columns_at.items():
            if isinstance(columns[0].across, int | float):
                self.across[place] = columns[0].across

    def write(self, sketch: bytes) -> list[Placed]:
        """Write the sheet, with the sketch (PNG) above its headings. Return where blocks lie."""
        self._set_up()
        self._write_title(sketch)
        self._write_headings()
        placed = []
        for block, columns in self.blocks:
            placed.append(Placed(self.layout, block, self.row + 1, self.numbers, self.across))
            self._write_block(block, columns)
        self._write_notes()
        return placed

    def _label_columns(self, block: Block) -> list[Column]:
        """Make the columns that repeat the block's case and quantity in each of its rows."""
        labels: list[tuple[str, Any, digits.Style | None]] = []
        for name in self.layout.varying:
            heading = symbol(self.layout.table.axis(name), self.words)
            value = block.case[name]
            if isinstance(value, str):
                labels.append((heading, axis_text(value, self.words), None))
            else:
                labels.append((heading, value, digits.axis_style([value])))
        if block.quantity:
            quantity = symbol(block.quantity, self.words)
            if block.quantity.unit:
                quantity += f" ({block.quantity.unit})"
            labels.append((self.words["ui"]["quantity"], quantity, None))

        columns = []
        for number, (heading, label, style) in enumerate(labels):
            place = Place(RowPart.LABELS, number)
            columns.append(Column(heading, "", [label] * block.height, style, place=place))
        return columns

    def _set_up(self) -> None:
        sheet = self.sheet
        pages_wide = math.ceil(len(self.numbers) / _COLUMNS_PER_PAGE)
        xlsx.set_up_page(sheet, self.imprint.paper, landscape=True, wide=pages_wide)
        sheet.freeze_panes = f"{letter(self.frozen_count + 1)}{HEADING_ROW + 1}"
        sheet.print_title_rows = f"{HEADING_ROW - 1}:{HEADING_ROW}"
        sheet.print_title_cols = f"A:{letter(self.frozen_count)}"
        for place, columns in self.columns_at.items():
            longest_cells = [max(column.cells, key=len) for column in columns]
            cells.fit(sheet, self.numbers[place], cells.heading(columns[0]), longest_cells)
        sheet.row_dimensions[_SKETCH_ROW].height = 72
        sheet.row_dimensions[HEADING_ROW].height = 32

    def _write_title(self, sketch: bytes) -> None:
        """Write the title, the table's basis, how to scale its values, and the sketch."""
        sheet = self.sheet
        layout = self.layout
        ui = self.words["ui"]
        summary = []
        # A coefficient's scaling has a word before its "×", and an axis's has none.
        coefficients = [line for line in layout.key if line.scaling.find("×") > 0]
        for line in coefficients[:3]:
            summary.append(f"{line.symbol} = {line.scaling}")
        for line in layout.key:
            if line.name == "x":
                summary.append(ui["named"].format(name=line.symbol, value=line.scaling))
        summary.append(ui["notes_below"])
        paragraphs = list(filter(None, [_basis(layout, self.words), ui["stop"].join(summary)]))
        self._make_room_for(paragraphs)
        sheet.append([cells.cell(sheet, f"{layout.id}: {layout.title}", **xlsx.TITLE)])
        sheet.append([cells.cell(sheet, "\n".join(paragraphs), alignment=WRAPPED, **xlsx.NOTE)])

        picture = Image(io.BytesIO(sketch))
        picture.width = _SKETCH_HEIGHT * sketches.WIDTH // sketches.HEIGHT
        picture.height = _SKETCH_HEIGHT
        sheet.add_image(picture, f"A{_SKETCH_ROW}")
        sheet.append([])

    def _make_room_for(self, paragraphs: list[str]) -> None:
        """Let the basis wrap within its one row, so that the numbers keep their addresses."""
        room = 0.0
        last_column = 0
        while room < _BASIS_WIDTH:
            last_column += 1
            room += self.sheet.column_dimensions[letter(last_column)].width
        self.sheet.merged_cells.add(f"A{_BASIS_ROW}:{letter(last_column)}{_BASIS_ROW}")
        lines = sum(math.ceil(width(paragraph) / room) for paragraph in paragraphs)
        height = min(2 + _BASIS_LINE_HEIGHT * lines, xlsx.HIGHEST_ROW)
        self.sheet.row_dimensions[_BASIS_ROW].height = height

    def _write_headings(self) -> None:
        """Write a link to the contents and the name of the axis across, then the headings."""
        sheet = self.sheet
        contents = self.words["ui"]["contents"]
        arrow = None
        if self.layout.across:
            arrow = f"{self.layout.across_symbol} →"
            self._define([self.layout.across], HEADING_ROW, HEADING_ROW, self.value_places)
        above: list[Cell | None] = [None] * self.frozen_count
        above[0] = cells.link(sheet, contents, contents, HEADING_ROW - 1)
        above.append(cells.cell(sheet, arrow, font=xlsx.font(bold=True), alignment=_RIGHT))
        sheet.append(above)

        headings = []
        for place, columns in self.columns_at.items():
            heading = self.across.get(place, cells.heading(columns[0]))
            headings.append(cells.cell(sheet, heading, **xlsx.HEADING))
        sheet.append(headings)

    def _write_block(self, block: Block, columns: list[Column]) -> None:
        first_row = self.row + 1
        last_row = self.row + block.height
        self._write_values(columns)
        self.row = last_row
        if any(column.foot for column in columns):
            self._write_foot(columns)
            self.row += 1
        self.sheet.append([])
        self.row += 1
        if len(self.blocks) <= _MOST_NAMED_BLOCKS:
            self._rule_every_fifth_row(first_row, last_row)
            self._name_block(block, first_row, last_row)

    def _write_values(self, columns: list[Column]) -> None:
        # Styling a cell costs more than writing it, so each styled cell is used again.
        styled: dict[tuple[Place, str], Cell] = {}
        for values in zip(*(column.values for column in columns), strict=True):
            row: list[Cell | None] = [None] * len(self.numbers)
            for column, value in zip(columns, values, strict=True):
                if value is None:
                    continue
                number_format = _number_format(column, value)
                cell = styled.get((column.place, number_format))
                if cell is None:
                    bold = column.exceeds(value) or column.place.part < RowPart.VALUES
                    cell = cells.cell(self.sheet, None, alignment=_RIGHT, font=xlsx.font(bold=bold))
                    cell.number_format = number_format
                    styled[column.place, number_format] = cell
                cell.value = cells.storable(value)
                row[self.numbers[column.place] - 1] = cell
            self.sheet.append(row)

    def _write_foot(self, columns: list[Column]) -> None:
        """Write each column's error of interpolation."""
        row: list[Cell | None] = [None] * len(self.numbers)
        label = self.words["ui"]["error"]
        row[self.frozen_count - 1] = cells.cell(self.sheet, label, alignment=_RIGHT, **xlsx.NOTE)
        for column in columns:
            if column.foot:
                row[self.numbers[column.place] - 1] = self._error_cell(column)
        self.sheet.append(row)

    def _error_cell(self, column: Column) -> Cell:
        if column.error is None or column.style is None:
            return cells.cell(self.sheet, column.foot, alignment=_RIGHT, **xlsx.NOTE)
        if column.relative:
            return cells.cell(self.sheet, column.error / 100, number_format="0.0 %", **xlsx.NOTE)
        number_format = column.style.excel(0)
        return cells.cell(self.sheet, column.error, number_format=number_format, **xlsx.NOTE)

    def _rule_every_fifth_row(self, first_row: int, last_row: int) -> None:
        condition = f"OR(MOD(ROW()-{first_row},5)=4,ROW()={last_row})"
        rule = Rule("expression", formula=[condition], dxf=DifferentialStyle(border=xlsx.RULE))
        area = f"A{first_row}:{letter(len(self.numbers))}{last_row}"
        self.sheet.conditional_formatting.add(area, rule)

    def _write_notes(self) -> None:
        """Write what the table is with its key, then its notes, then the remarks on its blocks."""
        layout = self.layout
        ui = self.words["ui"]
        description = [layout.about, layout.constants]
        without_column = [line for line in layout.symbols if not line.name]
        for line in (*layout.key, *without_column):
            meaning = ui["named"].format(name=line.symbol, value=line.meaning)
            description.append(ui["full_stop"].join([meaning, line.scaling]))
        remarks = []
        for part in layout.parts:
            if part.remark:
                sentences = filter(None, [part.caption, part.remark])
                remarks.append(self.words["ui"]["full_stop"].join(sentences))
        for paragraphs in (description, layout.notes, remarks):
            self.sheet.append([])
            for row in cells.paragraphs(self.sheet, paragraphs):
                self.sheet.append(row)

    def _name_block(self, block: Block, first_row: int, last_row: int) -> None:
        """Give defined names to the block's axis down and to each of its quantities."""
        quantities = self.layout.table.values
        case = [f"{name}_{block.case[name]}".removesuffix(".0") for name in self.layout.varying]
        # The blocks of one case have the same axis down, so only the first names it.
        if block.quantity in (None, quantities[0]):
            self._define([self.layout.down, *case], first_row, last_row, [block.stubs[-1].place])
        if block.quantity:
            self._define([block.quantity.name, *case], first_row, last_row, self.value_places)
            return
        for column in block.columns:
            if not column.place.exact:
                quantity = quantities[column.place.number]
                self._define([quantity.name, *case], first_row, last_row, [column.place])

    def _define(self, parts: list[str], first_row: int, last_row: int, places: list[Place]) -> None:
        """Name a range by the table's id and the `parts`, such as `sleeper_R`."""
        prefix = re.sub(r"\W", "_", self.layout.id)
        name = xlsx.valid_name("_".join([prefix, *parts]))
        while name.lower() in self.taken_names:  # Excel's names ignore case
            name += "_"
        self.taken_names.add(name.lower())
        left = letter(self.numbers[places[0]])
        right = letter(self.numbers[places[-1]])
        xlsx.define(self.book, name, self.layout.id, f"${left}${first_row}:${right}${last_row}")


def _basis(layout: Layout, words: Words) -> str:
    """State every axis that has one value for the whole table.

    The table's constants leave out an axis that captions give only within a varying one, as they
    give a load's position with the kind of load.
    """
    table = layout.table
    case = layout.parts[0].block.case
    statements = [layout.constants]
    for name, value in case.items():
        if name in layout.varying:
            continue
        its_phrase, _ = captions(table, case, words, varying=[name])
        if its_phrase.casefold() not in layout.constants.casefold():
            amount = f"{axis_text(value, words)} {table.axis(name).unit}".strip()
            meaning = words.term(table.name, name)
            statements.append(words["ui"]["named"].format(name=meaning, value=amount))
    if words["notes"]["rigid_supports"] in layout.notes:
        statements.append(words["notes"]["rigid_supports"])
    return str(words["ui"]["full_stop"].join(filter(None, statements)))


def _number_format(column: Column, value: Any) -> str:
    """Return Excel's format for a cell. A value above its limit is shown with a star."""
    if column.style is None:
        return "@"
    number_format = column.style.excel(value)
    if column.exceeds(value):
        return ";".join(f'"{EXCEEDS}"{section}' for section in number_format.split(";"))
    return number_format


def write_bare_numbers(sheet: Any, blocks: Sequence[Placed]) -> None:
    """Write some blocks of one table where its own sheet has them, without styles or words."""
    rows: dict[int, dict[int, Any]] = defaultdict(dict)
    for placed in blocks:
        for place, heading in placed.across.items():
            rows[HEADING_ROW][placed.numbers[place]] = cells.storable(heading)
        for column in (*placed.block.stubs, *placed.block.columns):
            if column.style is None:
                continue
            number = placed.numbers[column.place]
            for row, value in enumerate(column.values, placed.top):
                rows[row][number] = cells.storable(value)
            rows[placed.foot_row][number] = column.error
    cells.append_sparse(sheet, rows)
