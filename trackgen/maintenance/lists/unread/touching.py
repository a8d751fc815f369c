"""Whether two rows that were checked touching could have a sound sleeper between them.

That sleeper would bear for them both, which can be far worse. So here more damage is not the safe
reading, as it is elsewhere.
"""

import math
import re
from collections.abc import Iterator, Sequence
from operator import attrgetter

from trackgen.errors import Notice
from trackgen.inputs.rough_values import bounds_in
from trackgen.maintenance.lists.records import BOTH_RAILS, ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList

_HALF_A_METRE = 0.5


def rows_that_may_be_apart(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find the rows that were checked touching, though their rounding allows a sleeper between."""
    rows: set[int] = set()
    for one, other in near_pairs(inspection.sleeper_defects, spacing, spacing / 2):
        farthest = other.start + one.rounding_to(other, spacing)
        has_room = round(farthest - next_sleeper(one, spacing), 6) > spacing
        if has_room and one.start != other.start:
            rows |= {one.row.number, other.row.number}
    if rows:
        yield Notice("may_be_apart", source=inspection.reader.rows_named(sorted(rows)))


def rows_that_may_be_shorter(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find the rows that reach the next one only at their longest, as they were checked."""
    rows = set()
    for one, other in near_pairs(inspection.sleeper_defects, spacing, spacing / 2):
        fewest = _fewest_sleepers(inspection, one, spacing)
        room = other.start + one.rounding_to(other, spacing) - (one.start + fewest * spacing)
        if fewest < (one.sleepers(spacing) or 1) and room > spacing / 2:
            rows.add(one.row.number)
    if rows:
        yield Notice("may_be_shorter", source=inspection.reader.rows_named(sorted(rows)))


def rows_that_may_be_elsewhere(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find a row that joins two others only because its blank counts as their track or rail."""
    before: dict[ListedDefect, list[ListedDefect]] = {}
    after: dict[ListedDefect, list[ListedDefect]] = {}
    for one, other in near_pairs(inspection.sleeper_defects, spacing, spacing / 2):
        before.setdefault(other, []).append(one)
        after.setdefault(one, []).append(other)

    rows = []
    for defect in before.keys() & after.keys():
        lacks_rail = inspection.reader.is_blank(inspection.rows[defect.row.number], "rail")
        for other in [*before[defect], *after[defect]]:
            if defect.on.is_vaguer_than(other.on) or (lacks_rail and other.rail != BOTH_RAILS):
                rows.append(defect.row.number)
    if rows:
        yield Notice("may_be_elsewhere", source=inspection.reader.rows_named(sorted({*rows})))


def _fewest_sleepers(inspection: ReadList, defect: ListedDefect, spacing: float) -> int:
    """The fewest sleepers that a row's own count, range or length allows."""
    reader = inspection.reader
    row = inspection.rows[defect.row.number]
    if not reader.is_blank(row, "count"):
        text = reader.text(row, "count")
        bounds = bounds_in(text)
        lower_ends = bounds.at_least if bounds else [text]
        return min(filter(None, map(_leading_number, lower_ends)), default=1)
    if defect.end is not None:
        span = defect.end - defect.start
        if defect.is_end_rounded:
            return max(math.ceil(round((span - _HALF_A_METRE) / spacing, 6)), 0) + 1
        return round(span / spacing) + 1
    if defect.length:
        if bounds_in(reader.text(row, "length")):
            return 1
        shortest = defect.length - _HALF_A_METRE * defect.length.is_integer()
        return max(math.floor(round(shortest / spacing, 6)), 1)
    return defect.count or 1


def _leading_number(text: str) -> int:
    digits = re.search(r"\d{1,9}", text)
    return int(digits[0]) if digits else 0


def near_pairs(
    defects: Sequence[ListedDefect], spacing: float, distance: float
) -> Iterator[tuple[ListedDefect, ListedDefect]]:
    """The rows that may share a rail, and of which one starts soon after the other ends.

    Args:
        distance: how soon, in m, counted from the sleeper that follows the first row.
    """
    # Repeats of one row would make the pairs grow with the square of their number.
    distinct = {(each.on, each.rail, each.start, each.sleepers(spacing)): each for each in defects}
    earlier: list[ListedDefect] = []
    for other in sorted(distinct.values(), key=attrgetter("start")):
        earlier = [one for one in earlier if other.start - next_sleeper(one, spacing) < distance]
        for one in earlier:
            rails = {one.rail, other.rail}
            if one.on.matches(other.on) and rails not in ({"left", "right"}, {"high", "low"}):
                yield one, other
        earlier.append(other)


def next_sleeper(defect: ListedDefect, spacing: float) -> float:
    """The position, in m, of the sleeper that follows a row's last."""
    return defect.start + (defect.sleepers(spacing) or 1) * spacing
