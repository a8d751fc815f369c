"""Positions that are too coarse for what depends on them, or that fit no defect."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from operator import attrgetter

from trackgen.errors import Notice
from trackgen.maintenance.lists.records import BOTH_RAILS, ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import OtherColumn

_COARSER_THAN_A_METRE = 1.5  # m
_HALF_THE_WIDEST_SPACING = 0.4  # m
_damage = attrgetter("kind", "gap", "stiffness")


def shared_positions(inspection: ReadList, columns: Sequence[OtherColumn]) -> Iterator[Notice]:
    """Find the rows that were taken for the same sleepers, and may well be neighbours."""
    by_place: dict[object, list[ListedDefect]] = {}
    for defect in inspection.sleeper_defects:
        by_place.setdefault((defect.on, defect.start), []).append(defect)

    rows = []
    for defects in by_place.values():
        if len(defects) > 1 and _may_be_neighbours(defects, columns, inspection.precision):
            rows += [defect.row.number for defect in defects]
    rows += _numbered_apart(inspection, columns)
    if rows:
        yield Notice("shared_position", source=inspection.reader.rows_named(sorted({*rows})))


def _numbered_apart(inspection: ReadList, columns: Sequence[OtherColumn]) -> Iterator[int]:
    """The rows that are close enough to be taken for one sleeper, but have different numbers."""
    numbering = [column for column in columns if "sleeper number" in column.clues]
    in_order = sorted(inspection.sleeper_defects, key=attrgetter("on", "start"))
    for one, other in pairwise(in_order):
        are_close = one.on == other.on and other.start - one.start < _HALF_THE_WIDEST_SPACING
        if are_close and _differ_in(numbering, [one, other]):
            yield from (one.row.number, other.row.number)


def _may_be_neighbours(
    defects: Sequence[ListedDefect], columns: Sequence[OtherColumn], precision: float
) -> bool:
    """A metre holds two sleepers, so only rows that agree in everything are surely one."""
    if precision > _COARSER_THAN_A_METRE:
        return True
    single = [each for each in defects if each.is_rounded and _is_one_sleeper(each)]
    for rail in set(map(attrgetter("rail"), single)):
        on_rail = [each for each in single if each.rail in (rail, BOTH_RAILS)]
        if len(set(map(_damage, on_rail))) > 1 or _differ_in(columns, on_rail):
            return True
    return False


def _is_one_sleeper(defect: ListedDefect) -> bool:
    return defect.count == 1 or not defect.has_extent


def _differ_in(columns: Sequence[OtherColumn], defects: Sequence[ListedDefect]) -> bool:
    for column in columns:
        cells = filter(None, [column.cells.get(defect.row.number) for defect in defects])
        if len({cell.text for cell in cells}) > 1:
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
