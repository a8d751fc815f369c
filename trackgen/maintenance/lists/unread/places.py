"""Positions that are too coarse for what depends on them, or that fit no defect."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from operator import attrgetter

from trackgen.errors import Notice
from trackgen.maintenance.lists.records import BOTH_RAILS, ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import OtherColumn

_COARSER_THAN_A_METRE = 1.5  # m
_damage = attrgetter("kind", "gap", "stiffness")


def shared_positions(inspection: ReadList, columns: Sequence[OtherColumn]) -> Iterator[Notice]:
    """Find the rows that were taken for the same sleepers, and may well be neighbours."""
    by_place: dict[object, list[ListedDefect]] = {}
    for defect in inspection.sleeper_defects:
        if defect.is_rounded:
            by_place.setdefault((defect.on, defect.start), []).append(defect)
    numbering = [column for column in columns if "sleeper number" in column.clues]

    rows = []
    for defects in by_place.values():
        is_coarse = inspection.precision > _COARSER_THAN_A_METRE
        if len(defects) > 1 and (is_coarse or _may_be_neighbours(defects, numbering)):
            rows += [defect.row.number for defect in defects]
    if rows:
        source = inspection.reader.rows_named(sorted(rows))
        yield Notice("shared_position", source=source)


def _may_be_neighbours(defects: Sequence[ListedDefect], numbering: Sequence[OtherColumn]) -> bool:
    """A metre holds two sleepers. Two reports of one agree in its damage and in its number."""
    for column in numbering:
        cells = [column.cells.get(defect.row.number) for defect in defects]
        if len({cell.text for cell in cells if cell}) > 1:
            return True
    single = [each for each in defects if each.count == 1 or not each.has_extent]
    for rail in {each.rail for each in single}:
        on_rail = [each for each in single if each.rail in (rail, BOTH_RAILS)]
        if len(set(map(_damage, on_rail))) > 1:
            return True
    return False


def near_section_ends(inspection: ReadList, sections: ReadList) -> Iterator[Notice]:
    """Find the defects whose rounded positions may lie on either side of a section's end."""
    if inspection.precision <= _COARSER_THAN_A_METRE:
        return
    ends = sorted({end for each in sections.records for end in each.extent[1:]})
    doubt = inspection.precision / 2
    rows = []
    for defect in inspection.defects:
        first = bisect_right(ends, defect.start - doubt)
        near = ends[first : bisect_left(ends, defect.start + doubt)]
        if any(end != defect.start for end in near):  # one exactly there is checked in both
            rows.append(defect.row.number)
    if rows:
        source = inspection.reader.rows_named(rows)
        yield Notice("near_section_end", source=source, precision=f"{inspection.precision:.4g}")


def out_of_range(read: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a survey or a list of sections whose whole range of positions holds no defect."""
    if not read.records or not inspection.records:
        return
    reader = read.reader
    reach = reader.keys.reach if reader.name == "survey" else 0.0
    _, starts, ends = zip(*map(attrgetter("extent"), read.records), strict=True)
    start, end = min(starts), max(ends)
    for defect in inspection.defects:
        if start - reach <= defect.extent.end and defect.start <= end + reach:
            return
    yield Notice(
        "out_of_range", source=reader.table.source, start=f"{start:,.10g}", list=reader.name
    )
