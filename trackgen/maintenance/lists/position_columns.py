"""A list's column of positions: the unit that its heading gives, and any second column."""

import datetime
import math
import re
from collections.abc import Sequence
from functools import cached_property

from trackgen.design.stiffness.locations import (
    DISTANCES,
    LARGE_UNITS,
    PLACES,
    joined,
    remainder_column,
)
from trackgen.errors import InputError, Message
from trackgen.inputs import numerals
from trackgen.inputs.headings import Field, key, understand
from trackgen.inputs.number_formats import quantity_shown
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.sheets import InputCell, Row
from trackgen.inputs.tables import InputTable
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists import positions
from trackgen.maintenance.lists.positions import Notation, position_in
from trackgen.quoting import quoted

_STARTS = ("from", "start", "begin", "起点", "起始", "起", "开始")
_ENDS = ("to", "end", "终点", "终止", "止", "结束")
# The words that give a column's unit, alone or at the end of its heading.
_UNITS = LARGE_UNITS | {"mi": "miles"} | dict.fromkeys(("m", "metres", "meters", "米"), "m")
_UNIT_IN_BRACKETS = re.compile(r"[(\[【](.*?)[)\]】]")
_LAST_DIGIT = re.compile(r"\d(?=\D*$)")
_SHORT_NUMBER = re.compile(r"\.\d+|\+?\d{1,3}([.,]\d+)?")
_MAY_HAVE_THOUSANDS = re.compile(r"[.,]\d{3}(?!\d)")
# A hyphen parts a range only between spaces or after a plus, since 000-111 is one position.
_RANGE = re.compile(r"(.+?)(?:\s*[~～–—至]\s*|\s+(?:to|-)\s+)(.+)|(.+\+.+?)-(.+\+.+)")


def _field(name: str, words: Sequence[str], alone: Sequence[str] = ()) -> Field:
    """Describe a column that is headed by one of some words, with or without a unit after it."""
    headings = [*words, *alone]
    for word in words:
        headings += [f"{word} {unit}" for unit in _UNITS]
    return Field(name, dict.fromkeys(headings, 1))


def _ends_of_range(words: Sequence[str]) -> list[str]:
    """List headings such as "from", "from chainage" and "chainage from"."""
    headings = list(words)
    for word in words:
        for position in (*DISTANCES, *LARGE_UNITS):
            headings += [f"{word} {position}", f"{position} {word}"]
    return headings


POSITION = _field("position", DISTANCES, alone=list(LARGE_UNITS))
START = _field("position", _ends_of_range(_STARTS))
END = _field("to", _ends_of_range(_ENDS))
# These may head a column of place names, so they serve only where there is no other.
PLACE = _field("position", PLACES)
_A_TENTH_OF_A_YARD = 0.09144  # m
# The distance past a post, for the start of a row and for its end.
_OFFSET = Measure(Message("an_offset"), "345 m", -1e4, 1e4)
OFFSETS = (
    Field("position offset", {"offset": 1, "from offset": 1}, _OFFSET),
    Field("to offset", {"to offset": 1}, _OFFSET),
)


class PositionColumn:
    """Reads the positions in one column, or in two that hold kilometres and metres, say.

    Args:
        system: `positions` under `[line]`. It is for all three lists, so a heading goes before it.
    """

    def __init__(self, table: InputTable, column: FoundColumn, system: str | None) -> None:
        self.table = table
        self.column = column
        stated = _stated_system(table, column)
        self.states_large_unit = stated == "km" or positions.is_in_miles(stated)
        self.system = stated or system
        # "Miles" does not say what follows the point, so the key may.
        if self.system == "miles" and positions.is_in_miles(system):
            self.system = system
        with_unit = column._replace(unit=self.system or "")
        self._offset = table.column(f"{column.field.name} offset")
        self.remainder = None
        if self._offset is None:
            self.remainder = remainder_column(table, with_unit, column.field.headings)
        has_miles = any(map(positions.has_chains_or_yards, table.texts_in(column.place)))
        self._among_miles = has_miles or positions.is_in_miles(system)

    def as_typed(self, row: Row) -> str:
        """Get a row's position as the sheet shows it, with its two cells joined."""
        large = row.at(self.column.place).text
        if self._offset:
            return f"{large} + {row.at(self._offset.place).text} {self._offset.unit}".strip()
        if self.remainder is None or not large.isdecimal():
            return large
        small = row.at(self.remainder.place).text
        return joined(large, small, self.remainder) or f"{large} {small}".strip()

    def read(self, row: Row) -> float:
        """Read a row's position, in m."""
        cell = row.at(self.column.place)
        if not self.table.read_text(row, self.column):
            raise InputError(Message("no_position"))
        if isinstance(cell.value, datetime.date):
            raise InputError(Message("date_for_position", text=cell.text))
        if self.remainder:
            return self._from_two_cells(row, self.remainder)
        if self._offset:
            return round(self._from_cell(cell) + self._read_offset(row, self._offset), 6)
        return self._from_cell(cell)

    def find_in(self, cell: InputCell) -> float | None:
        """Read any cell as a position of this column, in m. None if it cannot be one."""
        ends = _RANGE.fullmatch(cell.text)
        try:
            if ends:
                return position_in(ends[1] or ends[3], self._notation(cell))
            return self._from_cell(cell)
        except InputError:
            return None

    def may_be_padded(self, row: Row, metres: float) -> bool:
        """Whether a row's position is a whole metre or yard, so that its ".0" may mean nothing."""
        cell = row.at((self._offset or self.remainder or self.column).place)
        is_whole_yard = cell.text.endswith(".0") and math.isclose(
            self.precision(row), _A_TENTH_OF_A_YARD, abs_tol=1e-4
        )
        return is_whole_yard or metres % 1 == 0

    def precision(self, row: Row) -> float:
        """Find the length, in m, for which the last digit of a row's readable position stands."""
        place = (self._offset or self.remainder or self.column).place
        if not row.at(place).text:
            place = self.column.place
        cell = row.at(place)
        short = numerals.before_single_precision(str(cell.value))
        if short:
            cell = InputCell(short, short)
            row = _with_cell(row, place, cell)
        digit = _LAST_DIGIT.search(cell.text)
        if digit is None:
            return 0.0
        beside = str(abs(int(digit[0]) - 1))
        text = cell.text[: digit.start()] + beside + cell.text[digit.end() :]
        try:
            ends = self.read_range(row)
            moved = self.read_range(_with_cell(row, place, InputCell(text, text)))
        except InputError:
            return 0.0
        # A workbook may store more digits than it shows.
        if isinstance(cell.value, float) and len(repr(cell.value).rstrip("0.")) > len(cell.text):
            return 0.0
        return max(
            abs(one - other)
            for one, other in zip(ends, moved, strict=True)
            if one is not None and other is not None
        )

    def read_range(self, row: Row) -> tuple[float, float | None]:
        """Read a position in m, or both ends of a range such as K10+210~K10+212."""
        cell = row.at(self.column.place)
        ends = _RANGE.fullmatch(self.table.read_text(row, self.column))
        if ends is None or self.remainder or self._offset:
            return self.read(row), None
        first, last = filter(None, ends.groups())
        refuse_short_end(first, last)
        notation = self._notation(cell)
        return position_in(first, notation), position_in(last, notation)

    def _notation(self, cell: InputCell) -> Notation:
        decimal_mark = None
        if _MAY_HAVE_THOUSANDS.search(cell.text):
            decimal_mark = self._decimal_mark or self.table.decimal_mark_in(cell)
        return Notation(self.system, decimal_mark, self._among_miles)

    @cached_property
    def _decimal_mark(self) -> str | None:
        return numerals.decimal_mark(row.at(self.column.place).value for row in self.table.rows)

    def _from_cell(self, cell: InputCell) -> float:
        notation = self._notation(cell)
        stored = cell.value
        if not isinstance(stored, int | float) or isinstance(stored, bool):
            return position_in(cell.text, notation)
        if not cell.is_as_shown and quantity_shown(stored, cell.number_format) != (stored, ""):
            raise InputError(Message("misleading_position", stored=stored))
        # A number's format may round it, and may add a unit or turn 8150 into K8+150.
        written = numerals.take_apart(cell.text)
        if written and numerals.is_quantity(cell.text):
            text = f"{stored:.12g} {written.unit}".strip()
            return position_in(text, notation._replace(decimal_mark="."))
        shown = position_in(cell.text, notation)
        return float(stored) if abs(stored - shown) <= 0.5 else shown

    def _read_offset(self, row: Row, offset: FoundColumn) -> float:
        try:
            metres = self.table.read_cell(row, offset)
        except InputError as error:
            raise InputError(
                Message("in_offset", column=quoted(offset.heading), reason=error.reason)
            ) from None
        assert isinstance(metres, float)
        return metres

    def _from_two_cells(self, row: Row, remainder: FoundColumn) -> float:
        large = row.at(self.column.place)
        small = self.table.read_text(row, remainder)
        text = joined(large.text, small, remainder)
        is_hectometre_post = remainder.unit == "m" and re.fullmatch(r"\d+[.,]\d", large.text)
        if text and (is_hectometre_post or re.fullmatch(r"[A-Za-z]* ?\d+", large.text)):
            return position_in(text, Notation(None))
        # The first cell may be the whole position, which the second then omits or repeats.
        metres = self._from_cell(large)
        if not small and not large.text.isdecimal():
            return metres
        if remainder.unit == "m" and numerals.is_number(small):
            repeated = position_in(small, Notation("m", self._notation(large).decimal_mark))
            if math.isclose(repeated, metres, abs_tol=1):
                return repeated
        raise InputError(
            Message(
                "two_cells",
                large=quoted(large.text),
                small=quoted(small),
                column=quoted(remainder.heading),
            )
        )


def refuse_short_end(start: str, end: str) -> None:
    """In "K10+900 to 950" the end has left out its kilometre, which no unit would put right."""
    has_two_parts = "+" in start or positions.has_chains_or_yards(start)
    if has_two_parts and _SHORT_NUMBER.fullmatch(end.strip()):
        raise InputError(Message("short_end", end=quoted(end), start=quoted(start)))


def _with_cell(row: Row, place: int, cell: InputCell) -> Row:
    return row._replace(cells=[*row.cells[:place], cell, *row.cells[place + 1 :]])


def _stated_system(table: InputTable, column: FoundColumn) -> str | None:
    """Find the unit that a column's heading gives, or the name that the user gave the column."""
    in_brackets = _UNIT_IN_BRACKETS.search(numerals.plain(column.heading))
    # Under "milepost (m.ch)" the name alone would mislead, so any brackets decide.
    own = _unit_in(in_brackets[1]) if in_brackets else _unit_among(column.heading)
    if not any(understand(str(name), [column.field]) for name in table.options.columns):
        return own if in_brackets else _unit_among(column.spelling)
    named = _unit_in(column.unit) or _unit_among(column.spelling)
    are_miles = positions.is_in_miles(own) and positions.is_in_miles(named)
    if own and named and own != named and not are_miles:
        raise InputError(
            f"{table.source}, column {quoted(column.heading)} is in {own}, but is named as in"
            f" {named}; correct whichever of the two is wrong"
        )
    return named or own


def _unit_in(text: str) -> str | None:
    """Read a heading's unit, which may be any unit of length or any of the systems."""
    for system in positions.SYSTEMS:
        if key(text) == key(system):
            return system
    if key(text) in _UNITS:
        return _UNITS[key(text)]
    return text if positions.length_of(text) else None


def _unit_among(heading: str) -> str | None:
    """Find the unit that a heading's words name, as in "from km" or "Start_MP"."""
    name = _UNIT_IN_BRACKETS.sub(" ", numerals.plain(heading))
    for word in reversed(re.split(r"[\s_/]+", name.casefold())):
        if word in _UNITS:
            return _UNITS[word]
    return None
