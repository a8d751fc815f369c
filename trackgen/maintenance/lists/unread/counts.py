"""Whether a row could stand for more sleepers than its count says."""

import re
from collections.abc import Iterator
from itertools import islice

from trackgen.errors import Notice
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.records import COARSER_THAN_A_METRE
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.places import too_coarse
from trackgen.maintenance.lists.unread.values import is_one_sleeper, may_be_a_unit
from trackgen.quoting import MOST_NAMED, quoted
from trackgen.spelling import caseless

_IN_BRACKETS = re.compile(r"\((.*?)\)|\[(.*?)\]")
_AFTER_NUMBER = re.compile(r"(?<=\d)\D+$")
_UNIT_OF_ALL = re.compile(r"(?:(?:quantit(?:y|ies)|qty)(?: are| is)? in|units?:|单位:) ?(\w+)")
_PLURAL = re.compile(r"\b(?:sleeper|slpr|(?:cross)?tie|bearer|timber|void)s\b")
_GROUP = re.compile(
    r"\b(?:group|run|row|batch|nest|patch|stretch|series|cluster|consecutive)\b|群|成段|成片|地段|连续"
)
_LENGTH = re.compile(r"\b(?:length|met(?:re|er)s?|feet|ft|yards|yds)\b|长度|延长?米|^米数?$")
_VAGUE = ("qty", "quantity", "数量")  # the headings of a count that do not say what it counts


def in_kinds(inspection: ReadList) -> Iterator[Notice]:
    """Find the words for a kind such as "3 bad ties" or "tie cluster" that bring no count."""
    reader = inspection.reader
    rows_by_word: dict[tuple[str, str], list[int]] = {}
    for defect in inspection.sleeper_defects:
        text = reader.text(inspection.rows[defect.row.number], "kind")
        word = reader.keys.kinds.get(vocabulary.comparable(text))
        if word is None or word.count is not None:
            continue
        if defect.has_extent:
            is_doubtful = free_text.sleepers_named_in(text) > (defect.count or 1)
            # Beside a word for a group, a count of 1 may count the groups.
            is_a_group = _GROUP.search(caseless(text)) or free_text.has_number_word(text)
            is_doubtful |= defect.count == 1 and bool(is_a_group)
        else:
            is_doubtful = word.gap is None and free_text.largest_number_in(text) > 1
            is_doubtful |= free_text.sleepers_named_in(text) > 1
        if is_doubtful:
            rows_by_word.setdefault((text, word.kind), []).append(defect.row.number)
    for (text, kind), rows in islice(rows_by_word.items(), MOST_NAMED):
        yield Notice("number_in_kind", source=reader.rows_named(rows), word=quoted(text), kind=kind)


def in_plurals(inspection: ReadList) -> Iterator[Notice]:
    """Find the rows that were taken as one sleeper, though their kind is "failed sleepers"."""
    reader = inspection.reader
    rows_by_word: dict[str, list[int]] = {}
    for defect in inspection.sleeper_defects:
        text = reader.text(inspection.rows[defect.row.number], "kind")
        has_number = free_text.largest_number_in(text) > 0  # which `in_kinds` doubts
        is_plural = _PLURAL.search(caseless(text)) or _GROUP.search(caseless(text))
        if is_plural and not (defect.has_extent or has_number):
            rows_by_word.setdefault(text, []).append(defect.row.number)
    for text, rows in islice(rows_by_word.items(), MOST_NAMED):
        yield Notice("plural_kind", source=reader.rows_named(rows), word=quoted(text))


def in_other_units(inspection: ReadList) -> Iterator[Notice]:
    """Find a heading, a title or a number format by which a count may be of metres or panels."""
    reader = inspection.reader
    column = reader.column("count")
    if column is None:
        return
    heading = caseless(column.heading)
    of_all = [column.unit, *map("".join, _IN_BRACKETS.findall(heading))]
    of_all += _LENGTH.findall(heading)
    if column.spelling in _VAGUE:
        in_titles = _UNIT_OF_ALL.findall(caseless(" ".join(inspection.titles)))
        of_all += filter(may_be_a_unit, in_titles)

    rows_by_unit: dict[str, list[int]] = {}
    for defect in inspection.sleeper_defects:
        text = reader.text(inspection.rows[defect.row.number], "count")
        units = [*of_all, *_AFTER_NUMBER.findall(text)] if defect.count else []
        for unit in islice(filter(_could_be_several_sleepers, units), 1):
            rows_by_unit.setdefault(unit.strip(), []).append(defect.row.number)
    for unit, rows in islice(rows_by_unit.items(), MOST_NAMED):
        source, name = reader.rows_named(rows), quoted(column.heading)
        yield Notice("count_in_unit", source=source, column=name, unit=quoted(unit))


def beside_lengths(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find a quantity of 1 beside the length of more than one sleeper. It may count places."""
    column = inspection.reader.column("count")
    if column is None or column.spelling not in _VAGUE:
        return
    rows = []
    for defect in inspection.sleeper_defects:
        if defect.count == 1 and round((defect.length or 0.0) / spacing, 6) > 1:
            rows.append(defect.row.number)
    if rows:
        source = inspection.reader.rows_named(rows)
        yield Notice("one_place", source=source, column=quoted(column.heading))


def in_rough_ranges(inspection: ReadList) -> Iterator[Notice]:
    """Find the rows whose sleepers were counted from two ends that cannot tell their number.

    That is so in chains or as coarse a unit, and for two ends in the same whole metre.
    """
    in_whole_metres = set(inspection.rounded)
    doubted = []
    for defect in inspection.sleeper_defects:
        is_only_a_range = defect.end is not None and (defect.count, defect.length) == (None, None)
        is_in_one_metre = defect.end == defect.start and defect in in_whole_metres
        is_coarse = inspection.precision_of(defect) > COARSER_THAN_A_METRE
        if is_only_a_range and (is_coarse or is_in_one_metre):
            doubted.append(defect)
    yield from too_coarse("rough_range", inspection, doubted)


def _could_be_several_sleepers(unit: str) -> bool:
    """A title's "unit: mm" is that of the gaps."""
    return not is_one_sleeper(unit) and unit.strip() not in ("", "mm", "毫米")
