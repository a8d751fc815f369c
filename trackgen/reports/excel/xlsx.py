"""What every workbook shares: its look, text that stays text, and the same bytes each time."""

import io
import re
import zipfile
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from trackgen.quoting import writable

HIGHEST_ROW = 409  # points; Excel allows no more
_LONGEST_TEXT = 32_767  # in a cell, where an emoji counts as two characters
_CUT = " [... 32767+]"  # ends a text that was longer
_EPOCH = (1980, 1, 1, 0, 0, 0)  # the earliest date that a zip file can hold
_LONGEST_NAME = 240  # Excel allows 255 characters, and a repeated name gains some
_PAPER_CODES = {"A4": 9, "Letter": 1}
# openpyxl gives an empty cell a type, and some programs then read it as 0. Excel gives it none.
_TYPE_OF_EMPTY_CELL = re.compile(rb' t="(?:n|inlineStr)"(?=></c>| ?/>)')


def font(**features: Any) -> Font:
    """Make a font in the workbooks' typeface, with features such as `bold=True`."""
    return Font(**{"name": "Calibri", "size": 11, **features})


RULE = Border(bottom=Side("thin", color="A0A8B0"))
TITLE: dict[str, Any] = {"font": font(size=14, bold=True, color="1B4F8A")}
HEADING: dict[str, Any] = {
    "font": font(bold=True),
    "fill": PatternFill("solid", fgColor="E8EDF3"),
    "border": RULE,
    "alignment": Alignment(horizontal="right", vertical="center", wrap_text=True),
}
LEFT_HEADING = HEADING | {"alignment": Alignment(horizontal="left", vertical="center")}
NOTE: dict[str, Any] = {"font": font(size=10, color="444444")}
LINK: dict[str, Any] = {"font": font(color="1B4F8A", underline="single")}


def fill(cell: Cell, value: Any, **style: Any) -> Cell:
    """Set a cell's value and style. Text is stored as text, even if it starts with "="."""
    if isinstance(value, str):
        cell.value = _cut_to_fit(writable(value))
        cell.data_type = "s"
        if value.startswith(("=", "+", "-", "@")):
            cell.quotePrefix = True  # so that it stays text when someone edits the cell
    else:
        cell.value = value
    for name, setting in style.items():
        setattr(cell, name, setting)
    return cell


def _cut_to_fit(text: str) -> str:
    units = text.encode("utf-16-le")
    if len(units) <= 2 * _LONGEST_TEXT:
        return text
    return units[: 2 * (_LONGEST_TEXT - len(_CUT))].decode("utf-16-le", "ignore") + _CUT


def has_cut_text(content: bytes) -> bool:
    """Whether some text was too long for its cell in this workbook."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return any(f"{_CUT}</t>".encode() in archive.read(path) for path in archive.namelist())


def valid_name(text: str) -> str:
    """Turn text into a defined name that Excel accepts."""
    name = ""
    for character in text[:_LONGEST_NAME]:
        if character.isalpha() or character.isdecimal() or character == ".":
            name += character
        else:
            name += "_"
    starts_like_a_reference = re.match(r"(?i)(r|c|rc)\d", name)  # such as R1C1
    if starts_like_a_reference or not name[0].isalpha():
        return f"_{name}"
    return name


def define(book: Workbook, name: str, sheet: str, cells: str) -> None:
    """Give a defined name to some cells of a sheet, such as `$A$1:$A$9`."""
    book.defined_names[name] = DefinedName(name, attr_text=f"'{sheet}'!{cells}")


def set_up_page(sheet: Any, paper: str, *, landscape: bool, wide: int = 1, tall: int = 0) -> None:
    """Set a sheet up to print on so many pages `wide` and `tall`, where 0 is any number."""
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    setup = sheet.page_setup
    setup.paperSize = _PAPER_CODES[paper]
    setup.fitToWidth = wide
    setup.fitToHeight = tall
    setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_margins = PageMargins(left=0.6, right=0.6, top=0.8, bottom=0.8)  # inches
    sheet.oddFooter.left.text = "&A"  # the sheet's title
    sheet.oddFooter.right.text = "&P / &N"  # the page, of so many
    sheet.sheet_view.showGridLines = False


def saved(book: Workbook) -> bytes:
    """Return the workbook's file, with no trace of the time or the system."""
    return repacked(written(book))


def written(book: Workbook) -> bytes:
    """Return the workbook as openpyxl writes it, uncompressed. `repacked` finishes it."""
    book.properties.creator = "trackgen"
    book.properties.created = datetime(*_EPOCH)
    book.properties.modified = datetime(*_EPOCH)
    file = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(file, "w")).save()
    return file.getvalue()


def part(content: bytes, path: str) -> bytes:
    """Return one of the files inside a workbook, such as `xl/workbook.xml`."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return archive.read(path)


def repacked(content: bytes, changed: Mapping[str, bytes] | None = None) -> bytes:
    """Return the same workbook compressed, with fixed dates, and with the `changed` parts."""
    changed = changed or {}
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(file, "w") as target:
        for path in source.namelist():
            data = changed.get(path) or source.read(path)
            if path.startswith("xl/worksheets/sheet"):
                data = _TYPE_OF_EMPTY_CELL.sub(b"", data)
            entry = zipfile.ZipInfo(path, _EPOCH)
            entry.create_system = 0
            target.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return file.getvalue()
