"""`tables.xlsx`: a contents sheet, and a sheet for each table."""

from collections.abc import Sequence
from typing import Any

from openpyxl import Workbook

from trackgen.reports import cells, typeset, xlsx
from trackgen.reports.blocks import Column
from trackgen.reports.imprint import Imprint
from trackgen.reports.layout import Layout
from trackgen.reports.table_sheet import TableSheet


def workbook(layouts: Sequence[Layout], cases: Sequence[Column], imprint: Imprint) -> bytes:
    """The whole file."""
    book = Workbook(write_only=True)
    _contents(book, layouts, imprint)
    pictures = typeset.bitmaps([layout.sketch for layout in layouts])
    for layout, picture in zip(layouts, pictures, strict=True):
        TableSheet(book, layout, imprint).write(picture)
    if cases:
        _cases(book, cases, imprint)
    return xlsx.saved(book)


def _contents(book: Workbook, layouts: Sequence[Layout], imprint: Imprint) -> None:
    ui = imprint.words["ui"]
    sheet = book.create_sheet(ui["contents"])
    xlsx.set_up_page(sheet, imprint.paper, landscape=False)
    sheet.column_dimensions["A"].width, sheet.column_dimensions["B"].width = 30, 90
    rows: list[list[Any]] = [[cells.cell(sheet, imprint.title, **xlsx.TITLE)]]
    rows += [
        [cells.cell(sheet, text, **xlsx.NOTE) for text in detail] for detail in imprint.details
    ]
    group = None
    for layout in layouts:
        if layout.group != group:
            group = layout.group
            rows += [
                [],
                [
                    cells.cell(sheet, text, **xlsx.LEFT_HEADING)
                    for text in (imprint.words["groups"][group], None)
                ],
            ]
        rows.append(
            [
                cells.link(sheet, layout.id, layout.id, len(rows) + 1),
                cells.cell(sheet, layout.title),
            ]
        )
    for row in (*rows, [], *cells.paragraphs(sheet, ui["workbook_help"])):
        sheet.append(row)


def _cases(book: Workbook, columns: Sequence[Column], imprint: Imprint) -> None:
    sheet = book.create_sheet(imprint.words["ui"]["cases"])
    xlsx.set_up_page(sheet, imprint.paper, landscape=True)
    sheet.row_dimensions[1].height = 32
    for number, column in enumerate(columns, 1):
        cells.fit(sheet, number, cells.heading(column), column.cells)
    sheet.append(
        [
            cells.cell(sheet, cells.heading(c), **(xlsx.HEADING if c.style else xlsx.LEFT_HEADING))
            for c in columns
        ]
    )
    for row in zip(*(column.values for column in columns), strict=True):
        formats = (column.style.excel(0) if column.style else "General" for column in columns)
        sheet.append(
            [
                cells.cell(sheet, value, number_format=shown)
                for value, shown in zip(row, formats, strict=True)
            ]
        )
