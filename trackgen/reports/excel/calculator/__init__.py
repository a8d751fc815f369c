"""`calculator.xlsx`: a strength check of one vehicle on one track, in plain Excel formulas.

The reader's sheets are `front`, `chart_sheet`, `layers_sheet`, `measured_sheet`, `section_sheet`
and `lists`. The hidden sheets behind them are, in the order of the calculation:

- `guards` checks the `inputs`, and `warnings` finds the unusual ones;
- `closed_form` and `static` solve sound track, `releases` adds the damage, and `moving_load`
  searches for the peaks;
- `strength` turns the peaks into results, and `trials` repeats that with scaled peaks;
- `speed`, `cautions` and `verdict` say what the results mean.
"""

from collections.abc import Sequence

from openpyxl import Workbook

from trackgen.errors import Notice
from trackgen.reports.excel import stored_results, xlsx
from trackgen.reports.excel.calculator import (
    cautions,
    chart,
    chart_sheet,
    closed_form,
    front,
    guards,
    layers_sheet,
    letterhead,
    lists,
    measured_sheet,
    moving_load,
    rail,
    releases,
    section_sheet,
    speed,
    static,
    strength,
    verdict,
    warnings,
)
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import Page, lock
from trackgen.reports.text.imprint import Imprint


def calculator(imprint: Imprint, *, notices: list[Notice] | None = None) -> bytes:
    """Write the calculator in one language, and return the file.

    Args:
        notices: gains one for each thing of the edition's that is left out, and one if the
            formulas' results could not be stored.
    """
    notices = [] if notices is None else notices
    words = imprint.words
    titles = words["calculator"]["sheets"]
    book = Workbook()
    book.remove(book.worksheets[0])

    def add_page(key: str, widths: Sequence[float]) -> Page:
        sheet = book.create_sheet(titles[key])
        xlsx.set_up_page(sheet, imprint.paper, landscape=key == "lists")
        return Page(book, sheet, widths)

    def add_working(key: str) -> Work:
        return Work(book, titles[key], words["calculator"]["work"])

    first = add_page("front", front.WIDTHS)
    front.fill(first, imprint, notices)
    charts = add_page("charts", chart_sheet.WIDTHS)  # it is filled in once its points exist
    layers_sheet.fill(add_page("layers", layers_sheet.WIDTHS), words)
    measured_sheet.fill(add_page("measured", measured_sheet.WIDTHS), words)
    section_sheet.fill(add_page("section", section_sheet.WIDTHS), words)
    lists.fill(add_page("lists", lists.WIDTHS), imprint, notices)

    checks = add_working("checks")
    guards.fill(checks, words)
    strength.fill(checks)
    warnings.fill(checks, words)
    cautions.fill(checks, words)
    verdict.add_code(checks)
    layers_sheet.add_working(checks, words)
    speed.fill(add_working("speed"))

    sound = add_working("sound")
    closed_form.add_kernel(sound, "track", "K_used")
    rail.add_influence(sound)
    closed_form.add_kernel(sound, "lookup", "K_lookup")
    static.fill(sound)
    measured_sheet.add_working(sound)

    releases.fill(add_working("damage"))
    sweep = add_working("sweep")
    moving_load.add_train(sweep)
    moving_load.add_sweep(sweep)
    moving_load.add_refinement(add_working("refinement"))

    plot = add_working("chart")
    chart.fill(plot)
    chart_sheet.fill(charts, plot, words)
    letterhead.write_details(first, imprint)
    for sheet in book:
        lock(sheet)
    return stored_results.calculated(book, f"{words.language}/calculator.xlsx", notices)
