"""Whether a column that is not read could say where a row ends."""

import math
import re

from trackgen.inputs.sheets import InputCell
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.records import LONGEST_ROW, ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn

_LONGEST_SURVEYED = 10_000.0  # m; the longest length for which a survey may give one value
_SAME_DAMAGE = 10.0  # m; a range that starts this near to a row may be that of its damage
_SMALL_NUMBER = re.compile(r"\d\d?")
_PLACE = r"[A-Za-z+]{0,3}\d[\d.+]{0,14}(?:km|m)?"
_RANGE = re.compile(rf"({_PLACE}) ?(?:[~～–—至到-]{{1,2}}|to) ?({_PLACE})")


def rows_without_an_end(read: ReadList) -> set[int]:
    """The rows that were taken as one sleeper or place, or as running on, for want of an end."""
    if read.reader.name == "survey":
        return set(read.rows)
    rows = {each.row.number for each in read.sleeper_defects if not each.has_extent}
    return rows | {each.row.number for each in read.sections if each.end is None}


class EndDoubts:
    """The doubt about the positions in one list's other columns.

    Args:
        spacing: that of the sleepers, in m.
    """

    def __init__(self, read: ReadList, spacing: float) -> None:
        self._read = read
        self._reader = read.reader
        self._spacing = spacing
        self._without_an_end = rows_without_an_end(read)

    def in_column(self, column: OtherColumn) -> Doubt:
        """Doubt the rows that have no end, and those that would end past their sleepers."""
        if "identifier" in column.clues:
            return NO_DOUBT
        rows = set()
        for record in self._read.records:
            number = record.row.number
            cell = column.cells.get(number)
            if cell and number in self._without_an_end:
                is_headed_so = "end" in column.clues and free_text.has_digit(cell.text)
                if is_headed_so or self._could_end(cell, record.extent.start):
                    rows.add(number)
        for defect in self._read.sleeper_defects:
            cell = column.cells.get(defect.row.number)
            if cell and self._ends_past_its_sleepers(defect, cell, column):
                rows.add(defect.row.number)

        if self._reader.name != "survey":
            return Doubt("end", sorted(rows), {"option": "to"})
        # Some result in a survey may pass for a position by chance, but not most of them.
        is_usual = 2 * len(rows) > len(column.cells)
        return Doubt("end_of_reading", sorted(rows)) if is_usual else NO_DOUBT

    def _could_end(self, cell: InputCell, start: float) -> bool:
        # Beside a defect, a small whole number is more likely a count, which has its own doubt.
        if self._reader.name != "sections" and _SMALL_NUMBER.fullmatch(cell.text):
            return False
        longest = {"defects": 0.0, "survey": _LONGEST_SURVEYED}.get(self._reader.name, math.inf)
        for end in self._positions_in(cell):
            if 0 < abs(end - start) <= LONGEST_ROW or 0 < end - start <= longest:
                return True
        return False

    def _ends_past_its_sleepers(
        self, defect: ListedDefect, cell: InputCell, column: OtherColumn
    ) -> bool:
        """A remark may name any place nearby, so there only a range from the row's own counts."""
        counted = (defect.sleepers(self._spacing) or 1) * self._spacing
        for first, last in _RANGE.findall(cell.text):
            start, end = self._position(first), self._position(last)
            if start is None or abs(start - defect.start) > _SAME_DAMAGE:
                continue
            # An end that leaves out its kilometre is read as no position, or as a far one.
            if end is None or abs(end - start) > counted:
                return True

        is_headed_so = "end" in column.clues
        if not is_headed_so and (column.is_harmless or _SMALL_NUMBER.fullmatch(cell.text)):
            return False
        # An end may lie a whole spacing past the last sleeper. Any other position names a sleeper.
        if not is_headed_so:
            counted -= self._spacing / 2
        distances = [abs(end - defect.start) for end in self._positions_in(cell)]
        return any(counted < distance <= LONGEST_ROW for distance in distances)

    def _positions_in(self, cell: InputCell) -> list[float]:
        found = list(map(self._position, free_text.chainages_in(cell.text)))
        positions = found or [self._reader.positions.find_in(cell)]
        return [position for position in positions if position is not None]

    def _position(self, text: str) -> float | None:
        return self._reader.positions.find_in(InputCell(text, text))
