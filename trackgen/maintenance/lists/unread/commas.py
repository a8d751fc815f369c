"""Whether a comma that was read as a decimal mark could part two values."""

import re
from collections.abc import Iterator

from trackgen.errors import Notice
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import quoted

_CHINESE_COMMA = re.compile(r"\d，\d")  # which is never a decimal mark
_COMMA = re.compile(r"\d,\d\d?(?!\d)|\+\d+,\d")  # but not one that groups thousands
_TWO_METRES = re.compile(r"\+\d{3},\d{3}")  # as in K1+100,101; nobody gives a millimetre
_POINT = re.compile(r"\d\.\d")


def between_values(read: ReadList) -> Iterator[Notice]:
    """Find "2,4" in a list that also has a decimal point, or with a Chinese comma."""
    reader = read.reader
    columns = [reader.positions.column, *reader.table.numeric_columns]
    rows_read = [read.rows[each.row.number] for each in read.records]
    headings = {column.place: column.heading for column in columns}
    with_points: set[int] = set()
    for row in rows_read:
        with_points.update(place for place in headings if _POINT.search(row.at(place).text))

    # A program that writes semicolons writes decimal commas, but leaves a text like K1+200.5 alone.
    has_semicolons = reader.table.sheet.delimiter == ";"
    for place, heading in headings.items():
        has_points = place in with_points if has_semicolons else bool(with_points)
        # A spreadsheet stores a decimal as a number, so among those a text is something else.
        has_points |= any(isinstance(row.at(place).value, int | float) for row in rows_read)
        rows = []
        for row in rows_read:
            text = row.at(place).text
            is_never_a_mark = _CHINESE_COMMA.search(text) or _TWO_METRES.search(text)
            if is_never_a_mark or (has_points and _COMMA.search(text)):
                rows.append(row.number)
        if rows:
            yield Notice("comma", source=reader.rows_named(sorted(rows)), column=quoted(heading))
