"""Notices of what a user might not know was read or left out, such as hidden rows."""

from trackgen.errors import Notice
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, numeric
from trackgen.inputs.search import count_numbers
from trackgen.inputs.sheets import InputSheet, Row
from trackgen.quoting import as_ranges, quoted


def unread_sheets(others: list[InputSheet]) -> list[Notice]:
    """Name each of a workbook's other sheets that is hidden or holds numbers."""
    notices = []
    for sheet in others:
        if sheet.is_hidden:
            notices.append(Notice("ignored_hidden_sheet", source=sheet.source))
        elif any(map(count_numbers, sheet.rows())):
            notices.append(Notice("ignored_sheet", source=sheet.source))
    return notices


def unread_rows(sheet: InputSheet, top: list[Row], columns: list[FoundColumn]) -> list[Notice]:
    """Name each row above the data that has as many numbers as a row of data."""
    fewest = max(len(numeric(columns)), 2)
    notices = []
    for row in top:
        if count_numbers(row) >= fewest:
            notices.append(Notice("ignored_row", source=sheet.where(row)))
    return notices


def hidden_parts(sheet: InputSheet, rows: list[Row], columns: list[FoundColumn]) -> list[Notice]:
    """Name what is hidden. It is read like the rest, since a filter may only have been left on."""
    notices = []
    if sheet.is_hidden:
        notices.append(Notice("hidden_sheet", source=sheet.source))
    hidden = [row.number for row in rows if row.number in sheet.hidden_rows]
    if hidden:
        key = "hidden_row" if len(hidden) == 1 else "hidden_rows"
        notices.append(Notice(key, source=sheet.source, count=len(hidden), rows=as_ranges(hidden)))
    for column in columns:
        if column.place in sheet.hidden_columns:
            heading = quoted(column.heading)
            notices.append(Notice("hidden_column", source=sheet.source, column=heading))
    return notices


def guessed_encoding(
    sheet: InputSheet, columns: list[FoundColumn], options: Options
) -> list[Notice]:
    """Name the encoding that was guessed, unless the headings bear it out."""
    guess = sheet.guessed_encoding
    # A heading of ours that is not ASCII would not have been found under a wrong guess.
    is_confirmed = any(not column.spelling.isascii() for column in columns)
    if not guess or is_confirmed:
        return []
    option = options.written("encoding", "cp1251")
    return [Notice("guessed_rows", source=sheet.source, encoding=guess, option=option)]
