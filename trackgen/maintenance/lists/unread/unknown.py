"""Whether a column that no other doubt has explained may still say something that counts.

No list of dangerous headings is ever complete. So here the burden is reversed: a figure, a tick or
a code is doubted unless its heading is known to be harmless. Only words pass, as a remark.
"""

import re
from collections.abc import Callable

from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn
from trackgen.maintenance.lists.unread.values import is_numbers, largest_number
from trackgen.spelling import caseless

# Another doubt has compared the figures under these headings with the values that were read.
_COMPARED = (
    *("count", "length", "gap", "speed", "end", "offset", "position", "sleeper number", "asset"),
    *("track", "route", "rail type", "by-product"),
)
_PLACES = ("position", "track", "route", "asset", "sleeper number", "rail type")
_LARGEST_VALUE = 2000  # above any count, gap, speed or sharp radius; a larger figure is an id
_FIGURE_AMONG_WORDS = re.compile(r"(?<![a-z\d./:+-])[1-9]\d{0,3}(?:\.\d+)?(?![\d.:年月日-]|/\d)")
_DAY_AND_MONTH = re.compile(r"\d\d? (jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)")
_NAMES = ("track", "route", "rail", "form", "unit", "validity", "curve")  # which may be one letter
_YES_OR_NO = re.compile(r"yes|no|true|false|[yn✓✔√×✗✘*●是否有]")
_CODE = re.compile(r"[a-z]")
_NOTHING_WRONG = re.compile(r"n|no|nil|false|0|ok|sound|good|fine|否|正常|[良完]?好")


class UnknownDoubts:
    """The doubts about those of a list's other columns whose headings do not clear them."""

    def __init__(self, read: ReadList) -> None:
        self._kinds = read.reader.keys.kinds
        self._is_inspection = read.reader.name == "defects"
        # Nothing that is said of a broken rail could make it worse.
        self._breaks = {defect.row.number for defect in read.defects if defect.kind == "break"}

    @property
    def checks(self) -> list[Callable[[OtherColumn], Doubt]]:
        """Each way to doubt a column, with the most telling first."""
        if self._is_inspection:
            return [self._as_neighbours, self._as_anything]
        return [self._as_anything]

    def _as_neighbours(self, column: OtherColumn) -> Doubt:
        """Whatever is said of the sleepers beside a row's own, but that they are sound."""
        if "neighbours" not in column.clues:
            return NO_DOUBT
        rows = column.rows_where(lambda text: not _NOTHING_WRONG.fullmatch(caseless(text)))
        return Doubt("count_in_words", [row for row in rows if row not in self._breaks])

    def _as_anything(self, column: OtherColumn) -> Doubt:
        if column.is_harmless or self._is_headed_by_a_kind(column):
            return NO_DOUBT
        rows = column.rows_where(lambda text: self._needs_explaining(text, column))
        return Doubt("anything", [row for row in rows if row not in self._breaks])

    def _is_headed_by_a_kind(self, column: OtherColumn) -> bool:
        """`DefectDoubts` has weighed such a column against each row's own kind."""
        return self._is_inspection and column.kind_in_heading(self._kinds) is not None

    def _needs_explaining(self, text: str, column: OtherColumn) -> bool:
        words = caseless(text)
        if _YES_OR_NO.fullmatch(words):
            return column.clues.isdisjoint(("validity", "progress", "neighbours"))
        if _CODE.fullmatch(words):
            return column.clues.isdisjoint(_NAMES)
        if vocabulary.find_kind(text, self._kinds):
            return "kind" not in column.clues
        if self._is_inspection:
            return column.clues.isdisjoint(_COMPARED) and _has_figure(words)
        # `ValueDoubts` has weighed the bare numbers of the other lists, with their units.
        return column.clues.isdisjoint(_PLACES) and not is_numbers(words) and _has_figure(words)


def _has_figure(words: str) -> bool:
    """Whether a text has a number that could be a value, and is no part of a date or an id."""
    if _DAY_AND_MONTH.match(words):
        return False
    if is_numbers(words):
        return 0 < largest_number(words) <= _LARGEST_VALUE
    return _FIGURE_AMONG_WORDS.search(words) is not None or free_text.is_number_word(words)
