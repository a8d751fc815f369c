"""Whether it is clear which sections and which readings cover a defect."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from operator import attrgetter

from trackgen.errors import Notice
from trackgen.inputs.headings import understand
from trackgen.maintenance.lists.along_track import SAME_PLACE, SectionValues
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.position_columns import START
from trackgen.maintenance.lists.records import (
    A_CHAIN,
    A_CHANGE_OF_D,
    BOTH_RAILS,
    COARSER_THAN_A_METRE,
    Extent,
    LineSection,
    ListedDefect,
    SurveyPoint,
    TrackId,
)
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.places import too_coarse
from trackgen.quoting import quoted

_AT_A_SECTION = 20.0  # m; a defect so near shows that both lists are in the same unit
_values = attrgetter(*SectionValues._fields, "train_speeds")


def listed_downwards(sections: ReadList) -> Iterator[Notice]:
    """Find the tracks whose rows have no ends and fall, so that each value may run downwards."""
    rows = []
    for of_track in _without_ends(sections):
        starts = [start for start, _ in groupby(section.start for section in of_track)]
        falls = [later < earlier for earlier, later in pairwise(starts)]
        # One fall among rises is a row that was added later.
        if falls == [True] or any(map(all, pairwise(falls))) or 2 * sum(falls) > len(falls) + 1:
            rows += [section.row.number for section in of_track]
    if rows:
        yield Notice("listed_downwards", source=sections.reader.rows_named(sorted(rows)))


def listed_twice(sections: ReadList) -> Iterator[Notice]:
    """Find the tracks whose rows have no ends and start again, as a second track's would.

    Each speed of the one would then end a speed of the other.
    """
    rows = []
    for of_track in _without_ends(sections):
        with_speeds = [each for each in of_track if each.speed or each.train_speeds]
        starts = [section.start for section in with_speeds]
        speeds = {(each.start, each.speed) for each in with_speeds if each.speed}
        has_two_at_one_place = len(speeds) > len({start for start, _ in speeds})
        if _starts_again(starts) or (has_two_at_one_place and len(set(starts)) > 1):
            rows += [section.row.number for section in with_speeds]
    if rows:
        yield Notice("listed_twice", source=sections.reader.rows_named(sorted(rows)))


def _starts_again(starts: Sequence[float]) -> bool:
    """Whether some positions go back to before their second, and then rise again."""
    for before, start, after in zip(starts[1:], starts[2:], starts[3:], strict=False):
        if start < min(starts[1], before, after):
            return True
    return False


def named_by_block(read: ReadList) -> Iterator[Notice]:
    """Find a column whose names may stand once for each block of rows, as merged cells leave them.

    A blank was taken for every track, route or rail, where its value can displace a worse one.
    """
    for field in ("route", "track", "rail"):
        column = read.reader.column(field)
        if column is None or (field, read.reader.name) == ("rail", "sections"):
            continue
        texts = {number: row.at(column.place).text for number, row in read.rows.items()}
        blanks = [number for number, text in texts.items() if not text]
        starts_with_a_name = bool(next(iter(texts.values()), ""))
        is_repeated = any(text and text == below for text, below in pairwise(texts.values()))
        # A last row alone with no name is more likely one for every track.
        has_blocks = bool(blanks) and blanks[0] != max(texts)
        if starts_with_a_name and has_blocks and not is_repeated:
            source = read.reader.rows_named(blanks)
            every = quoted(BOTH_RAILS if field == "rail" else "all")
            yield Notice("named_by_block", source=source, column=quoted(column.heading), word=every)


def ends_as_rows(sections: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a row with no end that only repeats the one before it, and has a defect beyond it.

    A list of boards gives each speed twice, at its start and at its end, in whatever words.
    """
    defects = Overlaps(inspection.defects)
    rows = []
    for of_track in _without_ends(sections):
        in_order = sorted(of_track, key=attrgetter("start"))
        ends = [*(section.start for section in in_order[2:]), math.inf]
        for (before, section), end in zip(pairwise(in_order), ends, strict=False):
            is_repeat = before.start < section.start and _values(before) == _values(section)
            if is_repeat and defects.at(Extent(section.on, section.start, end)):
                rows.append(section.row.number)
    if rows:
        yield Notice("ends_as_rows", source=sections.reader.rows_named(sorted(rows)))


def _without_ends(sections: ReadList) -> Iterable[list[LineSection]]:
    """The sections that have no ends, for each track, in the list's order."""
    by_track: dict[TrackId, list[LineSection]] = {}
    for section in sections.sections:
        if section.end is None:
            by_track.setdefault(section.on, []).append(section)
    return by_track.values()


def near_section_ends(inspection: ReadList, sections: ReadList, spacing: float) -> Iterator[Notice]:
    """Find the defects whose rounding lets them reach a section that they were not checked in."""
    ends = sorted({end for each in sections.records for end in each.extent[1:]})
    doubted = []
    for defect in inspection.defects:
        doubt = inspection.precision_of(defect) / 2
        last = defect.start + ((defect.sleepers(spacing) or 1) - 1) * spacing
        near = ends[bisect_right(ends, defect.start - doubt) : bisect_left(ends, last + doubt)]
        if any(not defect.start <= end <= last for end in near):  # else it is checked in both
            doubted.append(defect)
    yield from too_coarse("near_section_end", inspection, doubted)


def between_sections(inspection: ReadList, sections: ReadList) -> Iterator[Notice]:
    """Find a defect in the short gap that is left where one section ends a unit before the next."""
    along_the_line = Overlaps(each for each in sections.sections if each.end is not None)
    rows = []
    for defect in inspection.defects:
        near = [each.extent for each in along_the_line.at(defect.extent, A_CHAIN)]
        ends = [each.end for each in near if each.end < defect.start]
        starts = [each.start for each in near if each.start > defect.start]
        is_covered = len(ends) + len(starts) < len(near)
        if ends and starts and not is_covered and min(starts) - max(ends) <= A_CHAIN:
            rows.append(defect.row.number)
    if rows:
        yield Notice("between_sections", source=inspection.reader.rows_named(rows))


def starts_of_lengths(survey: ReadList) -> Iterator[Notice]:
    """Find a survey whose positions are headed "from", so that each value may hold to the next."""
    heading = survey.reader.positions.column.heading
    if understand(heading, [START]):
        yield Notice("starts_of_lengths", source=survey.reader.table.source, column=quoted(heading))


def among_readings(inspection: ReadList, survey: ReadList) -> Iterator[Notice]:
    """Find the defects whose rounded positions may lie at any of several different readings."""
    points = [each for each in survey.records if isinstance(each, SurveyPoint)]
    points.sort(key=attrgetter("at"))
    places = [point.at for point in points]

    def differ(defect: ListedDefect, doubt: float, ratio: float) -> bool:
        first = bisect_left(places, defect.start - doubt - SAME_PLACE)
        near = points[first : bisect_right(places, defect.start + doubt + SAME_PLACE)]
        on_its_track = [point for point in near if point.on.matches(defect.on)]
        values = [point.stiffness for point in on_its_track]
        return len({point.at for point in on_its_track}) > 1 and max(values) > ratio * min(values)

    doubted = []
    for defect in inspection.defects:
        step = inspection.precision_of(defect)
        if step <= COARSER_THAN_A_METRE:
            continue
        with_theirs = step + min(survey.precision, step)  # the readings are rounded too
        if differ(defect, step / 2, 1.0) or differ(defect, with_theirs / 2, A_CHANGE_OF_D):
            doubted.append(defect)
    yield from too_coarse("among_readings", inspection, doubted)


def out_of_range(read: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a survey or a list of sections whose whole range of positions holds no defect."""
    if not read.records or not inspection.records:
        return
    reader = read.reader
    reach = reader.keys.reach if reader.name == "survey" else _AT_A_SECTION
    _, starts, ends = zip(*map(attrgetter("extent"), read.records), strict=True)
    start, end = min(starts), max(ends)
    for defect in inspection.defects:
        if start - reach <= defect.extent.end and defect.start <= end + reach:
            return
    yield Notice(
        "out_of_range", source=reader.table.source, start=f"{start:,.10g}", list=reader.name
    )
