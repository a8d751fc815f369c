"""Where a sheet's headings are: below any titles, and in one row or in two."""

from contextlib import suppress
from itertools import islice, takewhile, zip_longest
from typing import NamedTuple

from trackgen.errors import InputError
from trackgen.inputs import numerals
from trackgen.inputs.headings import ColumnHeading, headings_in, headings_in_two, unit_in
from trackgen.inputs.matching import Matcher
from trackgen.inputs.schemas import FoundColumn, numeric, places_of
from trackgen.inputs.sheets import SPACES, InputSheet, Row

MOST_TITLE_ROWS = 100


class Header(NamedTuple):
    """The head of a table.

    Attributes:
        rows: the rows that hold the headings. A file without headings has none.
        last_row: the number of the row below which the data lie.
        columns: every column that is named or understood.
        is_uncertain: whether the second row was taken as headings without being understood.
    """

    sheet: InputSheet
    rows: list[Row]
    last_row: int
    headings: list[ColumnHeading]
    columns: list[FoundColumn]
    is_uncertain: bool = False

    @property
    def texts(self) -> list[str]:
        """Each column's whole heading."""
        return [heading.text for heading in self.headings]

    @property
    def rows_above(self) -> list[Row]:
        """The rows that are not blank above the headings, or above the data if there are none."""
        first = self.rows[0].number if self.rows else self.last_row + 1
        return list(takewhile(lambda row: row.number < first, self.sheet.rows()))


class HeaderSearch:
    """Looks for the headings in each sheet, and keeps the nearest miss for a refusal."""

    def __init__(self, matcher: Matcher) -> None:
        self.matcher = matcher
        self.nearest: Header | None = None

    def in_sheet(self, sheet: InputSheet) -> Header | None:
        """Find the first row, or pair of rows, that names all that is needed."""
        top = list(islice(sheet.rows(), MOST_TITLE_ROWS))
        for index, (row, below) in enumerate(zip_longest(top, top[1:])):
            if self.matcher.starts_the_data(row):
                header = self._above_data(sheet, top[:index], row)
                return header if self.matcher.suffice(header.columns) else None
            alone = self._header(sheet, [row])
            self._remember(alone)
            found = self._with_row_below(alone, below)
            if found and self._score(found):
                return found
        return None

    def across_sheet(self, sheet: InputSheet) -> Header | None:
        """Find a table whose headings run down a column, with an item in each further column."""
        count = len(list(islice(sheet.rows(), MOST_TITLE_ROWS)))
        # Spaces cannot show an empty cell, and the user's column numbers would mean rows.
        if sheet.delimiter == SPACES or self.matcher.numbered or count in (0, MOST_TITLE_ROWS):
            return None
        header = HeaderSearch(self.matcher).in_sheet(sheet.transposed())
        # One value beside each label is more likely a block of notes than a table.
        if header is None or _count_rows_of_numbers(header) < 2:
            return None
        return header

    def row_too_low(self, sheet: InputSheet) -> Row | None:
        """Find a row that would do as the headings, below the rows that are searched."""
        # A text file that is cut at the wrong delimiter may not be readable to its end.
        with suppress(InputError):
            for row in islice(sheet.rows(), MOST_TITLE_ROWS, None):
                if not _has_numbers(row) and self._score(self._header(sheet, [row])):
                    return row
        return None

    def _header(self, sheet: InputSheet, rows: list[Row], *, by_upper: bool = False) -> Header:
        headings = headings_in(rows[0]) if len(rows) == 1 else headings_in_two(*rows)
        columns = self.matcher.columns_in(headings, by_upper=by_upper)
        return Header(sheet, rows, rows[-1].number, headings, columns, is_uncertain=by_upper)

    def _score(self, header: Header) -> int:
        """Count the different things that a header names. It is 0 if they are not enough."""
        names_any = len(header.columns) > len(self.matcher.numbered)
        names_any = names_any or self.matcher.bear_out_numbers(header.headings)
        if not names_any or not self.matcher.suffice(header.columns):
            return 0
        if _is_label_of_row(header):
            return 0
        return len({(column.field, column.side) for column in header.columns})

    def _with_row_below(self, alone: Header, below: Row | None) -> Header | None:
        """Choose between a row alone and the same with the next. None leaves it to the next."""
        sheet = alone.sheet
        row = alone.rows[0]
        if below is None or _has_numbers(row):
            return alone
        is_merged = any(cell.is_copy for cell in below.cells)
        if _has_numbers(below) and not is_merged:
            return alone
        if self._score(alone) and gives_units(below, alone.columns):
            return alone
        joined = self._header(sheet, [row, below])
        lower = self._header(sheet, [below])
        if self._score(joined) > max(self._score(alone), self._score(lower)):
            return joined
        if not self._score(alone):
            if is_merged:
                return joined
            return None
        if is_merged or _subdivides(below, alone):
            return self._header(sheet, [row, below], by_upper=True)
        if self._score(lower) >= self._score(alone):
            return None
        return alone

    def _above_data(self, sheet: InputSheet, above: list[Row], first: Row) -> Header:
        """Take what stands above the first row of data as its headings, if it is as wide."""
        # The first rows of data may have no number yet, as when their defects have no gap.
        while above and self.matcher.has_labels_of_data(above[-1]):
            *above, first = above
        if len(above) > 1 and _are_two_rows_of_headings(above[-2], above[-1]):
            return self._header(sheet, above[-2:])
        if above and len(above[-1].cells) == len(first.cells):
            return self._header(sheet, above[-1:])
        return Header(sheet, [], first.number - 1, [], self.matcher.columns_in([]))

    def _remember(self, header: Header) -> None:
        if self.nearest is None or self._nearness(header) > self._nearness(self.nearest):
            self.nearest = header

    def _nearness(self, header: Header) -> tuple[int, int, bool]:
        """Rank a row by the fields that it names, then by those whose unit it has."""
        with_unit = 0
        for field in self.matcher.missing_fields(header.columns):
            measure = field.measure
            for heading in header.headings:
                if measure and measure.accepts(unit_in(heading.text, measure)):
                    with_unit += 1
                    break
        return len(header.columns), with_unit, len(header.rows[0].filled) > 1


def gives_units(row: Row, columns: list[FoundColumn]) -> bool:
    """Whether a row holds the units of the columns of numbers, and nothing else in them."""
    has_unit = False
    for column in columns:
        unit = unit_below(row, column.place)
        if column.field.measure and unit:
            if not column.field.measure.accepts(unit):
                return False
            has_unit = True
    return has_unit


def unit_below(row: Row, place: int) -> str:
    """Get a column's unit from a row of units, without any brackets. A dash is no unit."""
    return row.own_text(place).strip("()[]（）【】-–—")


def count_numbers(row: Row) -> int:
    """Count the cells that hold a number and nothing else."""
    return sum(map(numerals.is_number, row.values))


def _has_numbers(row: Row) -> bool:
    return any(map(numerals.is_quantity, row.values))


def _is_label_of_row(header: Header) -> bool:
    """Whether a heading has only numbers beside it, and so heads its row and not a column."""
    cells = header.rows[0].filled
    return len(cells) > 2 and all(numerals.is_number(cell.value) for cell in cells[1:])


def _subdivides(row: Row, header: Header) -> bool:
    """Whether a row of words splits a heading into several columns, as "dial A" and "dial B" do.

    Any other row of words is a row of data that cannot be read, and must not be dropped.
    """
    splits = False
    for column in header.columns:
        text = row.own_text(column.place)
        if column.field.measure is None:
            if text:  # a location or an axle's name
                return False
        elif not numerals.is_missing(text) and not numerals.starts_with_number(text):
            # The heading is split if this column, or the next, has words only in the lower row.
            for place in (column.place, column.place + 1):
                if row.at(place).text and not header.rows[0].at(place).text:
                    splits = True
    return splits


def _are_two_rows_of_headings(upper: Row, lower: Row) -> bool:
    """Whether one row of words has gaps that the row of words above it fills."""
    if _has_numbers(upper) or _has_numbers(lower) or min(len(upper.filled), len(lower.filled)) < 2:
        return False
    return any(cell.text and not lower.own_text(place) for place, cell in enumerate(upper.cells))


def _count_rows_of_numbers(header: Header) -> int:
    places = places_of(numeric(header.columns))
    count = 0
    for row in header.sheet.rows_below(header.last_row):
        if any(numerals.is_quantity(row.at(place).value) for place in places):
            count += 1
    return count
