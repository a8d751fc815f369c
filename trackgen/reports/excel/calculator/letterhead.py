"""The top of the first sheet, which each printed page repeats: whose it is, and what it checks."""

import io
from math import ceil
from typing import Any

import typst
from openpyxl import Workbook
from openpyxl.drawing.image import Image
from openpyxl.styles import Alignment

from trackgen.errors import Notice
from trackgen.inputs import files
from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import entries
from trackgen.reports.excel.page import FILED_NOTE, WRAPPED, Page
from trackgen.reports.fingerprint import fingerprint
from trackgen.reports.text import typeset
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.width import width

_LOGO_WIDTH = 104  # pixels; that of the columns I and J
_LOGO_HEIGHT = 52  # pixels; that of the first two rows
_TITLE_ROW = 24  # points
_ASIDE = Alignment("right", "center", indent=1)


def write(page: Page, imprint: Imprint, notices: list[Notice]) -> int:
    """Write the title, the logo and the fields that name the check. Return the row after them."""
    own = imprint.words["calculator"]
    page.put("A1", own["title"], **xlsx.TITLE)
    page.sheet.row_dimensions[1].height = _TITLE_ROW
    _add_logo(page, imprint, notices)

    labels = own["inputs"]
    page.label("A3", labels["site"])
    entries.text(page, "B3:G3", "site")
    page.put("H3", labels["checked_on"], alignment=_ASIDE)
    entries.text(page, "I3:J3", "checked_on", number_format="yyyy-mm-dd")
    page.sheet.print_title_rows = "1:3"

    page.label("A4", labels["rail_name"])
    entries.text(page, "B4:D4", "rail_name")
    page.put("F4", labels["vehicle_name"], alignment=_ASIDE)
    page.sheet.merge_cells("F4:G4")
    entries.text(page, "H4:J4", "vehicle_name")
    page.paragraph("A5:J5", own["hint"], font=FILED_NOTE)
    return 6


def write_details(page: Page, imprint: Imprint) -> None:
    """Write the edition's details and the fingerprint, for which the workbook must be complete."""
    ui = imprint.words["ui"]
    details = [*imprint.details, (ui["fingerprint"], _fingerprint_of(page.book))]
    text = "  ·  ".join(ui["named"].format(name=name, value=value) for name, value in details)
    page.put("A2", text, alignment=WRAPPED, font=FILED_NOTE)
    page.spread("A2:H2", width(text))


def _fingerprint_of(book: Workbook) -> str:
    """The fingerprint of the numbers and the formulas that the file comes with."""
    sheets: list[Any] = book.worksheets
    contents = []
    for sheet in sheets:
        # `iter_rows` would create every empty cell among them, and the file would hold those too.
        cells = sheet._cells.values()
        values = [cell.value for cell in cells if cell.data_type in ("n", "f")]
        contents.append(repr([value for value in values if value is not None]).encode())
    return fingerprint(contents)


def _add_logo(page: Page, imprint: Imprint, notices: list[Notice]) -> None:
    if imprint.logo is None:
        return
    try:
        png = typeset.logo(files.read_bytes(imprint.logo))
    except typst.TypstError as error:
        notices.append(Notice("logo_left_out", file=str(imprint.logo), cause=error.message))
        return
    logo = Image(io.BytesIO(png))
    scale = min(_LOGO_WIDTH / logo.width, _LOGO_HEIGHT / logo.height)
    logo.width, logo.height = ceil(logo.width * scale), ceil(logo.height * scale)
    page.sheet.add_image(logo, "I1")
