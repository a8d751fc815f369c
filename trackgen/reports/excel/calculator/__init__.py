"""`calculator.xlsx`: inputs, which guards check, the working sheet uses and the results show."""

import formualizer
from openpyxl import Workbook

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import guards, inputs, lists, results
from trackgen.reports.excel.calculator.page import LAST_ROW, Page
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.text.imprint import Imprint

_WIDTHS = dict(zip("ABCDEFGH", (37, 20, 15, 13, 14, 15, 14, 13), strict=True))


def calculator(imprint: Imprint) -> bytes:
    """The file, with every formula's result stored so that a preview shows numbers."""
    book, words = Workbook(), imprint.words["calculator"]
    book.worksheets[0].title = words["sheet"]
    front = Page(book, book.worksheets[0], words)
    back = Page(book, book.create_sheet(words["lists_sheet"]), words)
    _frame(front, imprint.paper)
    xlsx.set_up_page(back.sheet, imprint.paper, landscape=True, tall=1)
    lists.fill(back)
    inputs.fill(front)
    guards.fill(front, back)
    work = Work(book, imprint.words)
    work.fill()
    results.fill(front, work)

    book.calculation.fullCalcOnLoad = True
    result = formualizer.recalculate_xlsx_bytes(xlsx.saved(book))
    if result["summary"]["total_errors"]:
        raise ArithmeticError(f"the calculator's formulas fail: {result['summary']}")
    return xlsx.repacked(result["bytes"])


def _frame(front: Page, paper: str) -> None:
    xlsx.set_up_page(front.sheet, paper, landscape=False, tall=1)
    for column, width in _WIDTHS.items():
        front.sheet.column_dimensions[column].width = width
    front.sheet.print_area = f"A1:H{LAST_ROW}"
    front.put("A1", front.words["title"], **xlsx.TITLE)
    front.put("A2", front.words["hint"], **xlsx.NOTE)
    notes = front.words["notes"]
    for row, note in enumerate(notes, LAST_ROW - len(notes)):
        front.put(f"A{row}", note, **xlsx.NOTE)
