"""Which sleepers a site's rows stand for.

A position is seldom exactly that of a sleeper, so a row is placed from another row, at the nearest
whole number of spacings. Rounding from the site's start instead would let a distant row part two
that touch. Where the distances between near rows disagree, or are only in whole metres, each way
to place them is tried.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from trackgen.design.model.groups import Group
from trackgen.design.model.parts import LONGEST_PART, Pattern, last_sleeper, merged
from trackgen.errors import InputError, Message
from trackgen.maintenance.line.sites import as_group
from trackgen.maintenance.lists.records import BOTH_ROUNDED, IN_THE_RAIL, ListedDefect

_MOST_PLACEMENTS = 500  # of the rows within one part's length; whole metres give up to about 100
_NEGLIGIBLE = 0.01  # m; a joint so near a sleeper has only been given that sleeper's position
_DECIMALS = 6  # of a spacing; the rest is the noise of subtracting two long distances


class PlacedRow(NamedTuple):
    """A row of the inspection list, with the number of its first sleeper."""

    first: int
    group: Group
    defect: ListedDefect

    @property
    def last(self) -> int:
        """The number of its last sleeper."""
        return last_sleeper(self.first, self.group)


Placement = tuple[PlacedRow, ...]


def pattern_of(placement: Placement) -> Pattern:
    """The damage that some placed rows describe."""
    return merged((row.first, row.group) for row in placement)


class Placer:
    """Places some rows, which are in order of position, on sleepers at a spacing in m."""

    def __init__(self, defects: Sequence[ListedDefect], spacing: float) -> None:
        self._spacing = spacing
        distinct = {}
        for defect in defects:
            group = as_group(defect, spacing)
            distinct[defect.start, defect.end, defect.is_rounded, group] = (group, defect)
        self._rows = list(distinct.values())

    def of_all(self, origin: float) -> list[Placement]:
        """Every row placed from its neighbour: as typed, and closed up where that is in doubt.

        Args:
            origin: the position of sleeper 0, in m.
        """
        both = [self._in_a_chain(origin, close_up=close_up) for close_up in (False, True)]
        return list(dict.fromkeys(both))

    def of_near_rows(self) -> Iterator[Placement]:
        """For each row, each way to place it among the rows before it that can share a part.

        The row itself comes last. A further row in the list only adds to these placements.
        """
        near: list[PlacedRow] = []
        for row in self._in_a_chain(self._rows[0][1].start, close_up=False):
            near = [each for each in near if each.last >= row.first - LONGEST_PART]
            near.append(row)
            if len(near) > 1:  # an earlier row may lie over it, and must not hide it
                yield (row,)
            for placement in self._every_way(near):
                yield placement
                yield from self._with_joints_as_listed(placement)

    def _with_joints_as_listed(self, placement: Placement) -> Iterator[Placement]:
        """The same rows, with each joint where its distance from some damaged sleepers puts it."""
        for sleepers in placement:
            if sleepers.defect.kind not in IN_THE_RAIL:
                moved = tuple(self._as_listed(row, sleepers) for row in placement)
                if moved != placement:
                    yield moved

    def _as_listed(self, row: PlacedRow, sleepers: PlacedRow) -> PlacedRow:
        if row.defect.kind != "joint" or row.defect.is_rounded:
            return row
        distance = row.defect.start - sleepers.defect.start
        offset = round(distance - (row.first - sleepers.first) * self._spacing, 3)
        is_off_centre = abs(offset - self._spacing / 2) > _NEGLIGIBLE
        if is_off_centre and _NEGLIGIBLE < offset < self._spacing - _NEGLIGIBLE:
            return row._replace(group=replace(row.group, offset=offset))
        return row

    def _in_a_chain(self, origin: float, *, close_up: bool) -> Placement:
        group, defect = self._rows[0]
        neighbour = PlacedRow(max(self._spacings(origin, defect.start)), group, defect)
        placed = [neighbour]
        for group, defect in self._rows[1:]:
            first = self._from(neighbour, defect)
            if close_up and self._may_touch(neighbour, defect, first):
                first -= 1
            placed.append(PlacedRow(first, group, defect))
            if placed[-1].last >= neighbour.last:
                neighbour = placed[-1]
        return tuple(placed)

    def _every_way(self, rows: Sequence[PlacedRow]) -> list[Placement]:
        placements: list[Placement] = [(rows[0],)]
        for row in rows[1:]:
            longer = []
            for earlier in placements:
                for first in sorted(self._choices(earlier, row.defect)):
                    longer.append((*earlier, row._replace(first=first)))
            placements = longer
            if len(placements) > _MOST_PLACEMENTS:
                raise InputError(Message("uneven_rows", position=row.defect.position))
        return placements

    def _choices(self, earlier: Placement, defect: ListedDefect) -> set[int]:
        """The sleepers at which a row may begin, by its distance from each earlier row.

        A row that is not its neighbour, and that it does not touch, may not push it against one
        from which it is apart. Rounding may move it either way, but may not part two that touch.
        """
        neighbour = max(reversed(earlier), key=lambda row: row.last)
        apart = [row for row in earlier if not _touches(row, self._from(row, defect))]
        choices = set()
        for row in earlier:
            for first in self._all_from(row, defect):
                is_pushed = any(_touches(other, first) for other in apart)
                if row is neighbour or _touches(row, first) or not is_pushed:
                    choices.add(first)
        touches_as_typed = _touches(neighbour, self._from(neighbour, defect))
        for first in self._within_rounding(earlier, defect):
            if _touches(neighbour, first) or not touches_as_typed:
                choices.add(first)
        return choices

    def _within_rounding(self, earlier: Placement, defect: ListedDefect) -> set[int]:
        """The sleepers at which a row may begin, where it or an earlier row is in whole metres.

        Such a position may be half a metre out, and the distance between two of them a whole one.
        """
        possible: set[int] = set()
        both_rounded = []
        for row in earlier:
            rounding = row.defect.rounding_to(defect, self._spacing)
            if rounding == BOTH_ROUNDED:
                both_rounded.append(row)
            elif rounding and row.defect.start != defect.start:
                possible |= self._within(rounding, row, defect)
        if both_rounded and both_rounded[-1].defect.start != defect.start:
            by_each = [self._within(BOTH_ROUNDED, row, defect) for row in both_rounded]
            possible |= set.intersection(*by_each)
        return possible

    def _within(self, rounding: float, row: PlacedRow, defect: ListedDefect) -> set[int]:
        """Where a defect may begin, if its distance from a placed row is out by so many m."""
        distance = defect.start - row.defect.start
        fewest = round((distance - rounding) / self._spacing, _DECIMALS)
        if _are_sleepers_and_rail(row.defect, defect):
            fewest -= 0.5  # its sleeper lies half a span before it
        most = round((distance + rounding) / self._spacing, _DECIMALS)
        return {row.first + count for count in range(math.floor(fewest) + 1, math.ceil(most))}

    def _may_touch(self, row: PlacedRow, defect: ListedDefect, first: int) -> bool:
        """Whether the one sound sleeper between two rows may come only from their rounding."""
        are_rounded = row.defect.rounding_to(defect, self._spacing) == BOTH_ROUNDED
        return first == row.last + 2 and are_rounded

    def _from(self, row: PlacedRow, defect: ListedDefect) -> int:
        """The sleeper at which a defect begins, by its distance from a placed row."""
        return row.first + max(self._spacings(row.defect.start, defect.start))

    def _all_from(self, row: PlacedRow, defect: ListedDefect) -> set[int]:
        """As `_from`, with every other sleeper that the two rows' positions allow."""
        firsts = {row.first + count for count in self._spacings(row.defect.start, defect.start)}
        if row.defect.end is not None and defect.start > row.defect.end:
            firsts |= {row.last + count for count in self._spacings(row.defect.end, defect.start)}
        closed_up = {first - 1 for first in firsts if self._may_touch(row, defect, first)}
        if row.defect.kind == defect.kind == "break" and row.defect.start != defect.start:
            firsts.add(max(*firsts, row.first + 1))  # two breaks are never one
        return firsts | closed_up | self._by_span(row, defect)

    def _by_span(self, row: PlacedRow, defect: ListedDefect) -> set[int]:
        """Where a defect begins if the position of a joint or a break is its own.

        Such a row is placed at the sleeper before it, which may not be the nearest one.
        """
        exact = round((defect.start - row.defect.start) / self._spacing, _DECIMALS)
        if _are_sleepers_and_rail(row.defect, defect):
            return {row.first + math.floor(exact)}
        if _are_sleepers_and_rail(defect, row.defect):
            return {row.first + math.ceil(exact)}
        return set()

    def _spacings(self, start: float, end: float) -> set[int]:
        """The whole number of spacings that is nearest to a distance, or both of two as near."""
        exact = round((end - start) / self._spacing, _DECIMALS)
        return {math.floor(exact + 0.5), math.ceil(exact - 0.5)}


def _are_sleepers_and_rail(one: ListedDefect, other: ListedDefect) -> bool:
    """Whether the first row is of sleepers, and the second is a joint or a break."""
    return one.kind not in IN_THE_RAIL and other.kind in IN_THE_RAIL


def _touches(row: PlacedRow, first: int) -> bool:
    """Whether no sound sleeper lies between a row and a later one that begins at a sleeper."""
    return first <= row.last + 1
