"""The second sheet: the charts at the governing position, and the notes on the model."""

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import chart
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import Page
from trackgen.reports.text.words import Words

WIDTHS = (56, 56)
_CHART_ROWS = 17


def fill(page: Page, points: Work, words: Words) -> None:
    """Lay out the sheet. `points` is the working sheet that has the charts' points."""
    left = Alignment("left")
    page.formula("A1", chart.caption(words), "chart_caption", alignment=left, **xlsx.TITLE)
    page.formula("A2", 'site&""', alignment=left)
    row = 3
    for drawn in chart.charts(points, words):
        page.sheet.add_chart(drawn, f"A{row}")
        row += _CHART_ROWS
    for note in words["calculator"]["notes"]:
        row += 1
        page.paragraph(f"A{row}:B{row}", note)
