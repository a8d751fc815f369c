"""`tables.xlsx`: a look-up sheet, the wheel sum, the contents, and a sheet for each table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from openpyxl import Workbook

from trackgen.errors import Notice
from trackgen.reports.excel import cells, lookup, stored_results, workbook_fingerprint, xlsx
from trackgen.reports.excel.document import add_document, add_list
from trackgen.reports.excel.lookup import series
from trackgen.reports.excel.table_sheet import TableSheet
from trackgen.reports.guide.front_matter import ListedRule
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.layout.document import DataTable
from trackgen.reports.text import typeset
from trackgen.reports.text.imprint import Imprint


def workbook(
    handbook: Handbook,
    cases: Sequence[DataTable],
    imprint: Imprint,
    *,
    rules: Sequence[ListedRule] = (),
    notices: list[Notice] | None = None,
) -> bytes:
    """Write the workbook of an edition's tables in one language, and return the file.

    Args:
        cases: the worksheets of the summary of cases, if there is one.
        notices: gains a notice if the look-up's results could not be stored.
    """
    book = Workbook(write_only=True)
    words = imprint.words
    fingerprint = workbook_fingerprint.of_workbook(
        handbook.layouts, [rule.page for rule in rules], cases, imprint.library.every_rail.values()
    )
    titles = lookup.sheet_titles(handbook, [rule.id for rule in rules], imprint)
    for title in titles.fronts:
        book.create_sheet(title)  # these come first, but are filled in last
    _write_contents(book, handbook, rules, fingerprint, imprint)
    for rule in rules:
        add_document(book, rule.id, replace(rule.page, worksheets=()), imprint)

    sketches = typeset.bitmaps([layout.sketch for layout in handbook.layouts])
    tables = []
    for layout, sketch in zip(handbook.layouts, sketches, strict=True):
        tables.append(TableSheet(book, layout, imprint).write(sketch))
    for worksheet in cases:
        add_list(book, worksheet, imprint, len(worksheet.headings))

    index = series.index(tables, words)
    if index:
        lookup.fill(book, titles, index, handbook, imprint)
    else:
        for title in titles.fronts:
            book.remove(book[title])
    _write_footers(book, fingerprint, imprint)
    if not index:
        return xlsx.saved(book)
    return stored_results.calculated_from_excerpt(
        book,
        excerpt=lookup.excerpt(titles, index, handbook, imprint),
        titles=[*titles.fronts, titles.working],
        name=f"{words.language}/tables.xlsx",
        notices=notices,
    )


def _write_footers(book: Workbook, fingerprint: str, imprint: Imprint) -> None:
    ui = imprint.words["ui"]
    sheets: list[Any] = book.worksheets
    for sheet in sheets:
        sheet.oddFooter.center.text = ui["named"].format(name=ui["fingerprint"], value=fingerprint)


def _write_contents(
    book: Workbook,
    handbook: Handbook,
    rules: Sequence[ListedRule],
    fingerprint: str,
    imprint: Imprint,
) -> None:
    """List the tables by group, each with a link to its sheet and its numbers in the book."""
    ui = imprint.words["ui"]
    sheet = book.create_sheet(ui["contents"])
    xlsx.set_up_page(sheet, imprint.paper, landscape=False)
    for column, width in zip("ABC", (30, 80, 12), strict=True):
        sheet.column_dimensions[column].width = width

    book_numbers: dict[str, list[str]] = {}
    for listed in handbook.tables:
        for layout in listed.layouts:
            book_numbers.setdefault(layout.id, []).append(listed.number)

    rows = [[cells.cell(sheet, imprint.title, **xlsx.TITLE)]]
    for detail in (*imprint.details, (ui["fingerprint"], fingerprint)):
        rows.append(cells.row(sheet, detail, **xlsx.NOTE))
    if rules:
        heading = imprint.words["rule"]["heading"]
        rows += [[], cells.row(sheet, [heading, None, None], **xlsx.LEFT_HEADING)]
    for rule in rules:
        link = cells.link(sheet, rule.id, rule.id, len(rows) + 1)
        rows.append([link, cells.cell(sheet, rule.page.title)])
    group = None
    for layout in handbook.layouts:
        if layout.group != group:
            group = layout.group
            heading = imprint.words["groups"][group]
            rows.append([])
            rows.append(cells.row(sheet, [heading, None, None], **xlsx.LEFT_HEADING))
        row = [cells.link(sheet, layout.id, layout.id, len(rows) + 1)]
        row.append(cells.cell(sheet, layout.title))
        if layout.id in book_numbers:
            numbers = ", ".join(book_numbers[layout.id])
            row.append(cells.cell(sheet, ui["table"].format(number=numbers)))
        rows.append(row)
    rows.append([])
    rows += cells.paragraphs(sheet, ui["workbook_help"])
    for row in rows:
        sheet.append(row)
