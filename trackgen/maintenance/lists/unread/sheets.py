"""Whether another sheet of a workbook has rows that should have been read."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from trackgen.errors import Notice
from trackgen.inputs.headings import understand
from trackgen.inputs.sheets import Row
from trackgen.inputs.unit_names import MILE
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.defect_reader import DefectReader
from trackgen.maintenance.lists.position_columns import PLACE, POSITION, START
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.spelling import caseless

_MOST_ROWS_SEARCHED = 1000  # of another sheet
_BEYOND_THE_LISTS = 10_000.0  # m; how far the line may run on past the last row
_UNITS_OF_POSTS = (1000.0, MILE)  # m
_OF_ASSETS = re.compile(r"(bridge|culvert|station|signal|(level )?crossing)s?|桥梁|涵洞|车站|道口")


def with_rows(read: ReadList, lists: Sequence[ReadList]) -> Iterator[Notice]:
    """Find the sheets of a list's workbook that no list reads, and that may belong to it."""
    reader = read.reader
    in_use = {each.reader.table.source for each in lists}
    starts = [record.extent.start for each in lists for record in each.records] or [0.0]
    extent = (min(starts) - _BEYOND_THE_LISTS, max(starts) + _BEYOND_THE_LISTS)
    for sheet in reader.table.other_sheets:
        if sheet.source in in_use:
            continue
        rows = list(islice(sheet.rows(), _MOST_ROWS_SEARCHED))
        has_like_rows = any(_could_belong(read, row, extent) for row in rows)
        if has_like_rows or _has_positions(read, sheet.name, rows):
            option = reader.keys.written_with(reader.name, sheet=reader.table.sheet.name)
            yield Notice("unread_sheet", source=sheet.source, option=option)


def _has_positions(read: ReadList, name: str, rows: Sequence[Row]) -> bool:
    """Whether a sheet has figures under a heading of positions, or under a kind's name."""
    reader = read.reader
    if vocabulary.names_a_kind(name, reader.keys.kinds):
        return any(free_text.has_digit(text) for row in rows for text in row.texts)
    if _OF_ASSETS.fullmatch(caseless(name)):
        return False
    own_heading = reader.positions.column.heading
    headed: set[int] = set()  # the places of the columns of positions
    for row in rows:
        if any(free_text.has_digit(row.at(place).text) for place in headed):
            return True
        for place, cell in enumerate(row.cells):
            if cell.text == own_heading or understand(cell.text, [POSITION, START, PLACE]):
                headed.add(place)
    return False


def _could_belong(read: ReadList, row: Row, extent: tuple[float, float]) -> bool:
    """Whether a row of another sheet is like the list's own. Its columns may be in any order."""
    reader = read.reader
    if reader.is_like_a_row(row) or _may_lie_on_the_line(row, extent):
        return True
    if isinstance(reader, DefectReader):
        has_value = any(reader.kind_in(cell.text) for cell in row.filled)
        has_position = any(reader.positions.find_in(cell) is not None for cell in row.filled)
        may_have_two_part_position = sum(map(free_text.has_digit, row.texts)) > 2
        return has_value and (has_position or may_have_two_part_position)
    chainages = [text for text in row.texts if free_text.chainages_in(text)]
    return bool(chainages) and sum(map(free_text.has_digit, row.texts)) > len(chainages)


def _may_lie_on_the_line(row: Row, extent: tuple[float, float]) -> bool:
    """Whether a row has several numbers, and starts with what could be a km or a milepost."""
    numbers = [cell.value for cell in row.filled if isinstance(cell.value, int | float)]
    if len(numbers) < 2 or numbers[0] != row.filled[0].value or numbers[0] % 1 == 0:
        return False
    start, end = extent
    return any(start <= numbers[0] * unit <= end for unit in _UNITS_OF_POSTS)
