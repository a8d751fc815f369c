"""What the sections and the survey say of the track at a place on the line."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import Any, Generic, TypeVar

import numpy as np

from trackgen.design.check import layers
from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import Chinese
from trackgen.maintenance.lists.records import BOTH_RAILS, LineSection, SurveyPoint, is_on_track
from trackgen.maintenance.lists.survey import shear_stiffness_with

Record = TypeVar("Record", LineSection, SurveyPoint)

SAME_PLACE = 1e-6  # m
_SECTION_KEYS = ("speed", "radius", "unbalanced_cant", "rail", "spacing")


class _AlongTheLine(Generic[Record]):
    """Records that each run from one position to another, for finding those near a place."""

    def __init__(self, records: Sequence[Record], starts: list[float], ends: list[float]) -> None:
        self._records: Sequence[Record] = records
        self._starts = np.array(starts)
        self._ends = np.array(ends)

    def touching(self, track: str, start: float, end: float) -> list[Record]:
        """Those that touch a length of a track, in m."""
        touch = (self._starts <= end + SAME_PLACE) & (self._ends >= start - SAME_PLACE)
        records = [self._records[number] for number in np.flatnonzero(touch).tolist()]
        return [record for record in records if is_on_track(record, track)]


class LineSections:
    """A line's sections, and the sound case that holds where they say nothing."""

    def __init__(self, sections: Sequence[LineSection], case: Case) -> None:
        starts = [section.start for section in sections]
        ends = [section.end for section in sections]
        self._along = _AlongTheLine(sections, starts, ends)
        self._case = case

    def touching(self, track: str, start: float, end: float) -> list[LineSection]:
        """The sections that touch a length of a track, in m."""
        return self._along.touching(track, start, end)

    def spacing_at(self, track: str, position: float) -> float:
        """The sleeper spacing at a position, both in m. Where two sections meet, the wider."""
        spacings = []
        for values in self._values_along(track, position, position):
            spacings.append(values.get("spacing", self._case.track.spacing))
        return max(spacings)

    def sound_cases(self, track: str, start: float, end: float) -> list[Case]:
        """The case as each part of a length of track has it. Positions are in m."""
        return [_changed(self._case, values) for values in self._values_along(track, start, end)]

    def _values_along(self, track: str, start: float, end: float) -> list[dict[str, Any]]:
        """Each set of values that holds somewhere from one position to another."""
        sections = self.touching(track, start, end)
        places = {start, end}
        for section in sections:
            places.update(place for place in (section.start, section.end) if start < place < end)

        found: list[dict[str, Any]] = []
        for place in sorted(places):
            # A defect where two sections meet is in both.
            before = [each for each in sections if each.start < place - SAME_PLACE <= each.end]
            after = [each for each in sections if each.start <= place + SAME_PLACE < each.end]
            for covering in (before or after, after or before):
                found += [values for values in _combinations(covering) if values not in found]
        return found


class LineSurvey:
    """A line's readings of D, each of which counts as far as `reach`, in m."""

    def __init__(self, points: Sequence[SurveyPoint], reach: float) -> None:
        starts = [point.at - reach for point in points]
        ends = [point.at + reach for point in points]
        self._along = _AlongTheLine(points, starts, ends)

    def within_reach(self, track: str, start: float, end: float) -> list[SurveyPoint]:
        """The readings that count for a length of a track, in m."""
        return self._along.touching(track, start, end)


def nearest(
    points: Sequence[SurveyPoint], rail_names: Sequence[str], start: float, end: float
) -> list[SurveyPoint]:
    """The reading of a rail that is nearest to a length of it. Several may be equally near."""
    distances = {}
    for point in points:
        if point.rail in (*rail_names, BOTH_RAILS):
            distances[point] = max(start - point.at, point.at - end, 0)
    least = min(distances.values(), default=0)
    return [point for point, distance in distances.items() if distance <= least + SAME_PLACE]


def _combinations(sections: Sequence[LineSection]) -> list[dict[str, Any]]:
    """What some overlapping sections say together. Where they disagree, each value is tried."""
    choices = {}
    for key in _SECTION_KEYS:
        given = [getattr(section, key) for section in sections]
        if any(value is not None for value in given):
            choices[key] = dict.fromkeys(value for value in given if value is not None)
    return [dict(zip(choices, values, strict=True)) for values in product(*choices.values())]


def _changed(case: Case, values: dict[str, Any]) -> Case:
    """The case with a section's values."""
    if "speed" in values:
        case = case.at_speed(values["speed"])

    method = case.traffic.dynamic_factor
    curve = {key: values[key] for key in ("radius", "unbalanced_cant") if key in values}
    if curve and isinstance(method, Chinese):
        case = replace(case, traffic=replace(case.traffic, dynamic_factor=replace(method, **curve)))

    if "rail" in values:
        rail = values["rail"]
        track = replace(
            case.track, rail=rail, shear_stiffness=shear_stiffness_with(rail, case.track)
        )
        case = replace(case, track=track)
    if "spacing" in values:
        case = replace(case, track=replace(case.track, spacing=values["spacing"]))
        if case.track.pad is not None:  # the cone of ballast, and so D, depends on the spacing
            stiffness = layers.evaluate(case.parameters)["stiffness"]
            case = replace(case, track=replace(case.track, stiffness=stiffness))
    return case
