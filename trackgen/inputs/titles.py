"""What stands above a table's headings: titles and notes, or rows that a sort has put there."""

import re

from trackgen.errors import InputError, Notice
from trackgen.inputs import numerals
from trackgen.inputs.inches import in_inches
from trackgen.inputs.schemas import FoundColumn, for_side, numeric, sides_of
from trackgen.inputs.sheets import InputCell, Row
from trackgen.inputs.tables import InputTable
from trackgen.inputs.unit_names import size_of

_LABEL = re.compile(r".*[:=]|\D+[(\[](?P<unit>.+)[)\]]")
_DIGIT = re.compile(r"\d")


def check_rows_above(table: InputTable, notices: list[Notice]) -> None:
    """Refuse a row above the headings that reads like a row of data."""
    for row in table.rows_above:
        count = _count_values(table, row)
        if count == 0 or _numbers_the_columns(row):
            continue
        # A note such as "Speed, 80" has one number too, so then the words beside it decide.
        if count == 1 and _is_label(row.filled[0].text):
            continue
        if count == 1 and _has_words_for_a_number(table, row):
            notice = Notice("ignored_row", source=table.where(row))
            if vars(notice) not in map(vars, notices):
                notices.append(notice)
            continue
        raise InputError(
            f"{table.where(row)} reads like a row of data, but stands above the headings, as it"
            " may after sorting. If it is one, move the headings above it, and check the order of"
            " the rows; if it is only a note, delete it from a copy of the file"
        )


def _count_values(table: InputTable, row: Row) -> int:
    """Count a row's numbers for the side with the most. A side that lacks one has none."""
    most = 0
    for side in sides_of(table.columns):
        columns = numeric(for_side(table.columns, side))
        needed = [column for column in columns if not _is_rightly_blank(row, column)]
        if all(_is_value(row.at(column.place), column) for column in needed):
            most = max(most, len(needed))
    return most


def _is_rightly_blank(row: Row, column: FoundColumn) -> bool:
    return column.field.may_be_blank and numerals.is_missing(row.at(column.place).text)


def _is_value(cell: InputCell, column: FoundColumn) -> bool:
    """Whether a cell holds a number, with no unit or with one that suits the column."""
    if numerals.is_number(cell.value) or numerals.is_fraction(cell.text):
        return True
    written = numerals.take_apart(cell.text)
    measure = column.field.measure
    if written is None or measure is None:
        return False
    return measure.accepts(written.unit) or in_inches(cell.text) is not None


def _numbers_the_columns(row: Row) -> bool:
    """Whether a row is 1, 2, 3 and so on, as on a printed form."""
    texts = [cell.text for cell in row.filled]
    counted = [str(number) for number in range(1, len(texts) + 1)]
    return len(texts) > 2 and texts == counted


def _is_label(text: str) -> bool:
    """Whether a text labels a value, as "Speed:" and "Wheel load (kN)" do."""
    parts = _LABEL.fullmatch(numerals.plain(text))
    if parts is None:
        return False
    return parts["unit"] is None or size_of(parts["unit"]) is not None


def _has_words_for_a_number(table: InputTable, row: Row) -> bool:
    """Whether a row has only words in a column where every row of data has a digit."""
    for place, text in enumerate(row.texts):
        is_words = any(map(str.isalpha, text)) and not _DIGIT.search(text)
        if is_words and all(map(_DIGIT.search, table.texts_in(place))):
            return True
    return False
