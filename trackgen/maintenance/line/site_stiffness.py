"""The values of D at which a site's damage is tried."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from trackgen.design.model.track import Track
from trackgen.maintenance.line.sites import Site, end_of
from trackgen.maintenance.line.surroundings import BeyondDamage, RailReadings
from trackgen.maintenance.lists.records import ListedDefect

SOFTENS = 1.5  # m; how far damage adds much to the deflection under a wheel

Length = tuple[float, float]  # its two ends, in m


class StiffnessRange(NamedTuple):
    """The values of D, in N/m, that count for some damage."""

    low: float
    high: float
    is_surveyed: bool  # whether each of its rows has a reading
    is_of_sound_track: bool = False  # whether it stands in for readings that lie on damage


class SiteStiffness:
    """Finds the ranges of D for the whole of a site's damage, and for its parts.

    Args:
        nearby: the listed rows near it. A reading on another site's damage is no more sound.
    """

    def __init__(self, site: Site, nearby: Sequence[ListedDefect]) -> None:
        self._is_on_damage = damage_test([*site.defects, *nearby], site.spacing)

    def of_whole(
        self, rows: Sequence[ListedDefect], track: Track, readings: RailReadings
    ) -> list[StiffnessRange]:
        """The one range of some rows' readings, which gives a site its results."""
        lengths = [(row.start, end_of(row, track.spacing)) for row in rows]
        return [_measured(lengths, track, readings)]

    def of_part(
        self, rows: Sequence[ListedDefect], track: Track, readings: RailReadings
    ) -> list[StiffnessRange]:
        """The range of a part's readings, and any higher D that the sleepers beside it may have.

        Damage makes a reading too soft, and too soft a D understates the load on its neighbours.
        So the readings count as far as the first clear ones. With none, the track's own D counts.
        """
        # A row that grows toward one reading must keep those that its sleepers had before.
        lengths = [each for row in rows for each in _each_sleeper(row, track.spacing)]
        measured = _measured(lengths, track, readings)
        beside: list[BeyondDamage] = []
        for length in lengths:
            beside += readings.beyond_damage(*length, self._is_on_damage)

        ranges = [measured]
        stiffest = max((each.stiffest for each in beside), default=0.0)
        if stiffest > measured.high:
            ranges.append(StiffnessRange(measured.high, stiffest, True, is_of_sound_track=True))
        own = track.stiffness
        if own > measured.high and not all(each.is_clear for each in beside):
            ranges.append(StiffnessRange(own, own, False, is_of_sound_track=True))
        return ranges


def damage_test(rows: Sequence[ListedDefect], spacing: float) -> Callable[[float], bool]:
    """A test of whether some rows' damage softens the reading at a position. Both are in m."""
    damaged = {(row.start, end_of(row, spacing)) for row in rows}

    @cache
    def is_on_damage(position: float) -> bool:
        return any(start - SOFTENS <= position <= end + SOFTENS for start, end in damaged)

    return is_on_damage


def _measured(lengths: Sequence[Length], track: Track, readings: RailReadings) -> StiffnessRange:
    """From the lowest to the highest of some lengths' readings, and of any that lie among them."""
    stiffnesses = readings.within(lengths[0][0], max(end for _, end in lengths))
    is_surveyed = True
    for length in lengths:
        stiffnesses += readings.of_defect(*length)
        if not readings.speak_for(*length):
            stiffnesses.append(track.stiffness)
            is_surveyed = False
    return StiffnessRange(min(stiffnesses), max(stiffnesses), is_surveyed)


def _each_sleeper(row: ListedDefect, spacing: float) -> Iterator[Length]:
    """The two ends of each sleeper of a row, which are the same position."""
    end = end_of(row, spacing)
    for number in range(round((end - row.start) / spacing)):
        position = row.start + number * spacing
        yield position, position
    yield end, end
