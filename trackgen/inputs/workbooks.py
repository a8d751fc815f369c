"""An xlsx workbook as sheets of cells, with what is hidden, merged, struck out or uncomputed."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from pathlib import Path
from typing import IO, Any

from lxml import etree
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import coordinate_to_tuple
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.xml.constants import SHARED_STRINGS

from trackgen import limits
from trackgen.errors import InputError, Message
from trackgen.inputs.number_formats import bound_shown, shown
from trackgen.inputs.rich_text import TextRun, as_typed, kept_and_struck, runs_in, shared_strings
from trackgen.inputs.sheets import BLANK, InputCell, InputSheet, Row, Uncomputed, without_blank_rows
from trackgen.inputs.xlsx_repair import parsed, repaired
from trackgen.quoting import quoted
from trackgen.spelling import caseless

_MOST_UNPACKED = 10 * limits.FILE_BYTES
_TOP_ROWS = 200  # room for any titles, the headings and some rows below them
_XLSXWRITER_CALC_ID = "124519"
# Other kinds of file that are zip archives too, each known by a part that it holds.
_OTHER_PACKAGES = {
    "content.xml": "an OpenDocument file (.ods)",
    "xl/workbook.bin": "a binary Excel workbook (.xlsb)",
    "Index/Document.iwa": "a Numbers file",
}


@dataclass
class _SheetLayout:
    """What openpyxl leaves out when it streams a sheet's values."""

    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)  # counted from 0
    merged: list[CellRange] = field(default_factory=list)
    uncomputed: set[tuple[int, int]] = field(default_factory=set)  # row and column, from 1
    # The uncomputed array formulas that reach the next row. Only their first cells hold a formula.
    arrays: list[CellRange] = field(default_factory=list)
    runs: dict[tuple[int, int], list[TextRun]] = field(default_factory=dict)  # of inline text
    filled_rows: int = 0


class _Reader(ExcelReader):
    """openpyxl's reader, with our shared strings. Its own lose their fonts and garble escapes."""

    def read_strings(self) -> None:
        manifest: Any = self.package
        part = manifest.find(SHARED_STRINGS)
        if part is not None:
            with self.archive.open(part.PartName[1:]) as xml:
                strings: list[Any] = shared_strings(xml)
            self.shared_strings = strings


def workbook_sheets(
    path: Path, content: bytes, wanted: str | None, most_rows: int | None = None
) -> list[InputSheet]:
    """Read each sheet of a workbook, or only the one that is `wanted`.

    Args:
        most_rows: the limit on a table's rows. Of a sheet that is surely over it, only the top is
            read, which shows whether it holds the table.
    """
    try:
        package = zipfile.ZipFile(io.BytesIO(content))
        _refuse_other_package(path, package)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            reader = _Reader(repaired(package), read_only=True, data_only=True, keep_links=False)
            reader.read()
            sheets = reader.wb.worksheets
            if wanted is not None:
                sheets = [_named_sheet(path, sheets, wanted)]
            doubts_zeros = _awaits_calculation(package.read(reader.parser.workbook_part_name))
            return [_read_sheet(path, package, sheet, most_rows, doubts_zeros) for sheet in sheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl has no one error for a damaged file
        raise InputError(
            f"{path} is damaged, or is not an xlsx workbook;"
            " if a spreadsheet program opens it, save a copy from there as xlsx"
        ) from error


def _refuse_other_package(path: Path, package: zipfile.ZipFile) -> None:
    for part, kind in _OTHER_PACKAGES.items():
        if part in package.namelist():
            raise InputError(f"{path} is {kind}, which trackgen cannot read; save a copy as xlsx")
    if sum(part.file_size for part in package.infolist()) > _MOST_UNPACKED:
        raise InputError(f"{path} unpacks to more than the limit of {_MOST_UNPACKED // 10**6} MB")


def _awaits_calculation(workbook: bytes) -> bool:
    """Whether a workbook's writer left its formulas to be computed by whoever opens it.

    Such a writer may store 0 for each result. A spreadsheet program drops the request on saving.
    """
    settings = parsed(workbook).find("{*}calcPr")
    if settings is None:
        return False
    if settings.get("fullCalcOnLoad") in ("1", "true"):
        return True
    # XlsxWriter makes no such request for a workbook that is to be calculated by hand.
    return settings.get("calcOnSave") == "0" and settings.get("calcId") == _XLSXWRITER_CALC_ID


def _named_sheet(path: Path, sheets: list[Any], wanted: str) -> Any:
    """Find a sheet by name. No near name is offered, since that sheet would hold other data."""
    for compared in (str, caseless):
        for sheet in sheets:
            if compared(sheet.title) == compared(wanted):
                return sheet
    names = ", ".join(quoted(sheet.title) for sheet in sheets)
    raise InputError(f"{path}: unknown sheet {quoted(wanted)}; the workbook has {names}")


def _read_sheet(
    path: Path, package: zipfile.ZipFile, sheet: Any, most_rows: int | None, doubts_zeros: bool
) -> InputSheet:
    # openpyxl has no public name for the part that holds a sheet.
    with package.open(sheet._worksheet_path) as xml:
        layout = _read_layout(xml, doubts_zeros)
    sheet.reset_dimensions()  # some programs store a wrong size
    is_too_long = most_rows is not None and layout.filled_rows > most_rows + _TOP_ROWS
    to_read = islice(sheet.iter_rows(), _TOP_ROWS if is_too_long else None)
    rows = []
    for number, cells in enumerate(to_read, 1):
        rows.append(Row(number, [_read_cell(cell, layout) for cell in cells]))
    _repeat_merged_cells(rows, layout.merged)
    return InputSheet(
        source=Message("sheet_of", path=path, sheet=sheet.title),
        rows=partial(without_blank_rows, rows),
        name=sheet.title,
        is_hidden=sheet.sheet_state != "visible",
        hidden_rows=frozenset(layout.hidden_rows),
        hidden_columns=frozenset(layout.hidden_columns),
        is_too_long=is_too_long,
    )


def _read_cell(cell: Any, layout: _SheetLayout) -> InputCell:
    position = (getattr(cell, "row", 0), getattr(cell, "column", 0))  # a filler has none
    is_uncomputed = position in layout.uncomputed
    if cell.value is None and not is_uncomputed:
        return BLANK
    number_format, is_struck = _style_of(cell)
    value = layout.runs.get(position, cell.value)
    struck = ""
    if isinstance(value, list):
        kept, struck = kept_and_struck(value, in_struck_cell=is_struck)
        value = kept or struck
        is_struck = not kept
    elif isinstance(value, str):
        value = as_typed(value)
    if is_uncomputed:
        value = Uncomputed(cell.coordinate)
        text, is_as_shown = "=?", False
    elif bound := bound_shown(value, number_format):
        # A 10 that shows as ">10" is read as if that had been typed.
        value, text, is_as_shown = bound, bound, True
    else:
        text, is_as_shown = shown(value, number_format)
    if not text:
        return BLANK
    if is_struck:
        struck = text
    return InputCell(
        value,
        text,
        is_as_shown=is_as_shown,
        struck=struck,
        is_struck=is_struck,
        number_format=number_format,
    )


def _style_of(cell: Any) -> tuple[str, bool]:
    """Get a cell's number format, and whether its font is struck out."""
    try:
        return cell.number_format or "General", bool(cell.font.strike)
    except IndexError:  # the cell names a style that the workbook lacks
        return "General", False


def _read_layout(xml: IO[bytes], doubts_zeros: bool) -> _SheetLayout:
    layout = _SheetLayout()
    row_number = 0
    tags = ("{*}row", "{*}col", "{*}mergeCell")
    for _, element in etree.iterparse(xml, tag=tags, resolve_entities=False):
        match etree.QName(element).localname:
            case "row":
                row_number = int(float(element.get("r", row_number + 1)))
                if any(element.itertext("{*}v", "{*}t")):
                    layout.filled_rows += 1
                if _is_hidden(element, size="ht"):
                    layout.hidden_rows.add(row_number)
                _note_uncomputed(element, row_number, layout, doubts_zeros)
                for column, runs in _inline_runs(element):
                    layout.runs[row_number, column] = runs
            case "col" if _is_hidden(element, size="width"):
                last = min(int(element.get("max")), limits.SHEET_COLUMNS)
                layout.hidden_columns.update(range(int(element.get("min")) - 1, last))
            case "mergeCell":
                layout.merged.append(CellRange(element.get("ref")))
        element.clear()
    return layout


def _is_hidden(element: Any, size: str) -> bool:
    """Whether a row or a column is hidden, filtered out, or dragged to no size."""
    return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0


def _note_uncomputed(row: Any, number: int, layout: _SheetLayout, doubts_zeros: bool) -> None:
    """Note a row's formulas that have no stored result. They would pass for blanks or zeros."""
    if row.find("{*}c/{*}f") is None and not layout.arrays:
        return
    for column, cell in _numbered_cells(row):
        formula = cell.find("{*}f")
        result = cell.findtext("{*}v")
        has_result = bool(result) or cell.get("t") == "str"  # "str" may store ""
        if has_result and not (doubts_zeros and result == "0"):
            continue
        if formula is not None and formula.get("t") == "array" and ":" in formula.get("ref", ""):
            layout.arrays.append(CellRange(formula.get("ref")))
        if formula is not None or any(_holds(area, number, column) for area in layout.arrays):
            layout.uncomputed.add((number, column))
    layout.arrays = [area for area in layout.arrays if area.max_row > number]


def _holds(area: CellRange, row: int, column: int) -> bool:
    return area.min_row <= row <= area.max_row and area.min_col <= column <= area.max_col


def _inline_runs(row: Any) -> Iterator[tuple[int, list[TextRun]]]:
    """Give the runs of each cell that holds its own text in several fonts, with its column."""
    if next(row.iter("{*}r"), None) is None:
        return
    for column, cell in _numbered_cells(row):
        if cell.find("{*}is/{*}r") is not None:
            yield column, runs_in(cell.find("{*}is"))


def _numbered_cells(row: Any) -> Iterator[tuple[int, Any]]:
    """Give each cell's element with its column, from 1. A cell need not state its address."""
    column = 0
    for cell in row.iterchildren("{*}c"):
        address = cell.get("r")
        column = coordinate_to_tuple(address)[1] if address else column + 1
        yield column, cell


def _repeat_merged_cells(rows: list[Row], merged: list[CellRange]) -> None:
    """Repeat each merged cell in the rows that it spans, if they hold anything else.

    It is not repeated sideways, where it would pass for a value of another quantity.
    """
    filled = {row.number for row in without_blank_rows(rows)}
    for area in merged:
        if area.min_row not in filled:
            continue
        place = area.min_col - 1
        copy = rows[area.min_row - 1].at(place)._replace(is_copy=True)
        for row in rows[area.min_row : area.max_row]:
            if row.number in filled:
                row.cells.extend([BLANK] * (place + 1 - len(row.cells)))
                row.cells[place] = copy
