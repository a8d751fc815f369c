"""Positions that are too coarse to tell which sleepers the rows of the inspection list mean."""

import math
import re
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from operator import attrgetter

from trackgen.design.model.case import Case
from trackgen.errors import Notice
from trackgen.inputs.unit_names import FOOT
from trackgen.maintenance.lists.records import (
    A_CHAIN,
    BOTH_RAILS,
    COARSER_THAN_A_METRE,
    IN_THE_RAIL,
    RAIL_NAMES,
    RAILS,
    ListedDefect,
    TrackId,
)
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import OtherColumn
from trackgen.maintenance.lists.unread.touching import near_pairs, next_sleeper

_A_FEW_SLEEPERS = 5.0  # m
_EACH_RAIL = [(*names, BOTH_RAILS) for names in RAIL_NAMES]
_is_whole = re.compile("[0-9]{1,9}").fullmatch
_damage = attrgetter("kind", "gap", "stiffness")

_MayBeTwo = Callable[[Sequence[ListedDefect], Sequence[Collection[str]]], bool]


def shared_positions(
    inspection: ReadList, columns: Sequence[OtherColumn], case: Case
) -> Iterator[Notice]:
    """Find the rows that were taken for the same damage, and may be neighbours."""
    with_ids = _rows_with_own_ids(inspection.defects, columns)
    may_be_two = partial(_may_be_neighbours, columns=columns, with_ids=with_ids)
    doubted = [
        *_sleepers_at_one_position(inspection, columns, case, may_be_two),
        *_in_the_rail_at_one_position(inspection, may_be_two),
    ]
    rows = sorted({defect.row.number for defect in doubted})
    if rows:
        yield Notice("shared_position", source=inspection.reader.rows_named(rows))


def _sleepers_at_one_position(
    inspection: ReadList, columns: Sequence[OtherColumn], case: Case, may_be_two: _MayBeTwo
) -> Iterator[ListedDefect]:
    # A ceiling counts the sleepers in a row that are damaged under either rail.
    joins_rails = any((ceiling.count or 1) > 1 for ceiling in case.speed_rules.ceilings)
    rails = [RAILS] if joins_rails else _EACH_RAIL
    numbering = [column for column in columns if "sleeper number" in column.clues]
    in_whole_metres = set(inspection.rounded)
    for defects in _at_one_position(inspection.sleeper_defects):
        is_coarse = max(map(inspection.precision_of, defects)) > COARSER_THAN_A_METRE
        are_distinct = is_coarse or _differ_in(numbering, defects)
        rounded = [defect for defect in defects if defect in in_whole_metres]
        # Decimals may come from converting a coarser unit, and one kind twice is a sign of that.
        is_reported_twice = any(may_be_two(same, _EACH_RAIL) for same in _by_kind(defects))
        if are_distinct or is_reported_twice or may_be_two(rounded, rails):
            yield from defects


def _in_the_rail_at_one_position(
    inspection: ReadList, may_be_two: _MayBeTwo
) -> Iterator[ListedDefect]:
    in_the_rail = [each for each in inspection.rounded if each.kind in IN_THE_RAIL]
    for defects in _at_one_position(in_the_rail):
        for same in _by_kind(defects):
            if may_be_two(same, _EACH_RAIL):
                yield from same


def numbered_as_neighbours(
    inspection: ReadList, columns: Sequence[OtherColumn], spacing: float
) -> Iterator[Notice]:
    """Find the rows that were checked apart, though their sleepers' numbers follow each other."""
    rows: set[int] = set()
    for column in columns:
        if "sleeper number" not in column.clues:
            continue
        numbers = {
            row: int(cell.text) for row, cell in column.cells.items() if _is_whole(cell.text)
        }
        numbered = [each for each in inspection.sleeper_defects if each.row.number in numbers]
        for one, other in near_pairs(numbered, spacing, A_CHAIN):
            step = abs(numbers[other.row.number] - numbers[one.row.number])
            are_apart = other.start - next_sleeper(one, spacing) > spacing
            if are_apart and 0 < step <= (one.sleepers(spacing) or 1):
                rows |= {one.row.number, other.row.number}
    if rows:
        yield Notice("numbered_together", source=inspection.reader.rows_named(sorted(rows)))


def too_close_to_be_two(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find single sleepers whose positions differ, but so little that they are taken for one."""
    single = list(filter(_is_one_sleeper, inspection.sleeper_defects))
    rows: set[int] = set()
    for one, other in near_pairs(single, spacing, 0.0):
        if 0 < round(other.start - one.start, 6) < spacing / 2:
            rows |= {one.row.number, other.row.number}
    if rows:
        yield Notice("shared_position", source=inspection.reader.rows_named(sorted(rows)))


def joints_in_one_span(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find joints whose positions differ, but so little that they may be taken for one."""
    joints = [defect for defect in inspection.defects if defect.kind == "joint"]
    rows: set[int] = set()
    for one, other in near_pairs(joints, spacing, 0.0):
        if 0 < round(other.start - one.start, 6) < spacing:
            rows |= {one.row.number, other.row.number}
    if rows:
        yield Notice("joints_in_one_span", source=inspection.reader.rows_named(sorted(rows)))


def rows_that_may_touch(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find the rows that were checked apart, though their rounding lets them touch.

    That is so in steps of a few sleepers, such as thousandths of a mile, and where a list mixes
    yards and chains, say. Rows in whole metres are tried touching anyway.
    """
    doubted: list[ListedDefect] = []
    coarsest = max(map(inspection.precision_of, inspection.sleeper_defects), default=0.0)
    for pair in near_pairs(inspection.sleeper_defects, spacing, max(A_CHAIN, coarsest / 2)):
        one, other = pair
        between = other.start - next_sleeper(one, spacing)
        step = min(inspection.steps[each.row.number] for each in pair)
        fine, coarse = sorted(map(inspection.precision_of, pair))
        are_neighbours = COARSER_THAN_A_METRE < step < _A_FEW_SLEEPERS and spacing < between < step
        is_mixed = fine <= COARSER_THAN_A_METRE or 2 * fine < coarse
        is_within = is_mixed and coarse > COARSER_THAN_A_METRE and between < coarse
        if are_neighbours or is_within:
            doubted += pair
    yield from too_coarse("may_touch", inspection, doubted)


def rows_in_whole_feet(inspection: ReadList, spacing: float) -> Iterator[Notice]:
    """Find near rows whose rounding to a foot leaves their number of spacings in doubt."""
    rows: set[int] = set()
    for one, other in near_pairs(inspection.sleeper_defects, spacing, 2 * spacing):
        steps = [inspection.precision_of(one), inspection.precision_of(other)]
        if not any(math.isclose(step, FOOT, rel_tol=0.01) for step in steps):
            continue
        to_second_nearest = spacing - abs(math.remainder(other.start - one.start, spacing))
        if to_second_nearest < sum(steps) / 2:
            rows |= {one.row.number, other.row.number}
    if rows:
        yield Notice("in_whole_feet", source=inspection.reader.rows_named(sorted(rows)))


def too_coarse(key: str, inspection: ReadList, defects: Sequence[ListedDefect]) -> Iterator[Notice]:
    """One notice about some rows, if there are any, with the coarsest step of their positions."""
    if defects:
        source = inspection.reader.rows_named(sorted({each.row.number for each in defects}))
        step = max(inspection.steps[each.row.number] for each in defects)
        yield Notice(key, source=source, precision=f"{max(step, 1):.3g}")


def joints_among_sleepers(inspection: ReadList) -> Iterator[Notice]:
    """Find a joint that shares a rounded position with damaged sleepers, so its span is unknown."""
    rows: set[int] = set()
    rounded = [each for each in inspection.rounded if each.kind != "break"]
    for defects in _at_one_position(rounded):
        for names in RAIL_NAMES:
            on_rail = [each for each in defects if each.rail in (*names, BOTH_RAILS)]
            kinds = {each.kind for each in on_rail}
            if "joint" in kinds and len(kinds) > 1:
                rows.update(each.row.number for each in on_rail)
    if rows:
        yield Notice("joint_in_doubt", source=inspection.reader.rows_named(sorted(rows)))


def _rows_with_own_ids(defects: Sequence[ListedDefect], columns: Sequence[OtherColumn]) -> set[int]:
    """The rows with a defect's id. One that stands at several positions is that of a report."""
    starts = {defect.row.number: defect.start for defect in defects}
    rows: set[int] = set()
    for column in columns:
        if "defect id" in column.clues:
            pairs = {(cell.text, starts[number]) for number, cell in column.cells.items()}
            if len(pairs) == len(column.texts):
                # A merged cell or a ditto mark shows one entry with several rows, and no repeat.
                rows.update(number for number, cell in column.cells.items() if not cell.is_copy)
    return rows


def _at_one_position(defects: Sequence[ListedDefect]) -> Iterator[list[ListedDefect]]:
    """Each set of several rows that have the same position, and may be on the same track."""
    by_position: dict[float, dict[TrackId, list[ListedDefect]]] = {}
    for defect in defects:
        by_position.setdefault(defect.start, {}).setdefault(defect.on, []).append(defect)
    for by_track in by_position.values():
        for on, own in by_track.items():
            together = list(own)
            for other, of_other in by_track.items():
                if other.is_vaguer_than(on):
                    together += of_other
            if len(together) > 1:
                yield together


def _by_kind(defects: Sequence[ListedDefect]) -> Iterator[list[ListedDefect]]:
    for kind in {defect.kind for defect in defects}:
        yield [defect for defect in defects if defect.kind == kind]


def _may_be_neighbours(
    defects: Sequence[ListedDefect],
    rails: Sequence[Collection[str]],
    *,
    columns: Sequence[OtherColumn],
    with_ids: Collection[int],
) -> bool:
    """A metre holds two sleepers, so only rows that agree in everything, an id too, are one.

    Args:
        rails: the names of each rail whose rows count together.
        with_ids: the numbers of the rows that have a defect's id.
    """
    for names in rails:
        on_rail = [each for each in defects if each.rail in names]
        reports = {(_damage(each), each.count or 1, each.end, each.length) for each in on_rail}
        if len(reports) > 1 or _differ_in(columns, on_rail):
            return True
        if len(on_rail) > 1 and any(each.row.number not in with_ids for each in on_rail):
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
