"""What the sections and the survey say of the track at a place on the line."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import filterfalse
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from trackgen.design.check import layers
from trackgen.design.model.case import Case, Traffic
from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.family import CaseFamily
from trackgen.maintenance.lists.along_track import (
    SAME_PLACE,
    SectionValues,
    TrackSections,
    changed_track,
)
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import (
    BOTH_RAILS,
    LONGEST_ROW,
    Extent,
    LineRecords,
    ListedDefect,
    SurveyPoint,
    TrackId,
)

# A reading within this distance of a defect speaks for it alone. It is our choice.
_BESIDE_DEFECT = 5.0  # m
_PAST_THE_END = 1e-3  # m; enough to reach the track beyond a section
# The sleepers next to a defect take its load, so no nearer reading may hide theirs.
NEXT_SLEEPERS = 1.0  # m


class BeyondDamage(NamedTuple):
    """The highest D, in N/m, on the way past some damage, and whether a clear reading ended it."""

    stiffest: float
    is_clear: bool


class RailReadings:
    """The readings of D along one rail, each of which counts as far as `reach`, in m.

    Args:
        certain: for each of the route, the track and the rail that only some of the points name,
            the readings that do. The others may belong elsewhere, so they must not hide these.
        on_form: those that surely lie on the form of track in question, if some may not.
    """

    def __init__(
        self,
        points: Sequence[SurveyPoint],
        reach: float,
        certain: Sequence["RailReadings"] = (),
        on_form: "RailReadings | None" = None,
    ) -> None:
        self._on_form = on_form
        self._certain = [*certain, on_form] if on_form else certain
        in_order = sorted(points, key=attrgetter("at"))
        self._places = [point.at for point in in_order]
        self._stiffnesses = [point.stiffness for point in in_order]
        self._reach = reach

    def within(self, start: float, end: float) -> list[float]:
        """Each D that was measured from one position to another, in m."""
        first, stop = self._numbers_within(start, end)
        return self._stiffnesses[first:stop]

    def of_sound_track(
        self, start: float, end: float, is_on_damage: Callable[[float], bool]
    ) -> list[float]:
        """The values `within` a length, but for a dip on damage between two clear readings."""
        numbers = range(*self._numbers_within(start, end))
        every = self.within(start, end)
        clear = [each for each in numbers if not is_on_damage(self._places[each])]
        if not clear or (clear[0], clear[-1]) != (numbers[0], numbers[-1]):
            return every
        softest = min(self._stiffnesses[each] for each in clear)
        return [stiffness for stiffness in every if stiffness >= softest]

    def cover(self, start: float, end: float) -> bool:
        """Whether every place from one position to another, in m, has a reading within reach."""
        if self._on_form:
            return self._on_form.cover(start, end)
        first, stop = self._numbers_within(start - self._reach, end + self._reach)
        places = [start - self._reach, *self._places[first:stop], end + self._reach]
        return first < stop and float(np.diff(places).max()) <= 2 * self._reach

    def of_defect(self, start: float, end: float) -> list[float]:
        """The values of D that count for a defect, which runs from one position to another.

        They are those at it and at the next sleepers. Without any, they are the nearest within
        reach and, unless that is beside the defect, the nearest on its other side. The track may
        change anywhere between two readings, as it does at a bridge.
        """
        stiffnesses = [self._stiffnesses[number] for number in self._nearest(start, end)]
        for readings in self._certain:
            stiffnesses += readings.of_defect(start, end)
        return stiffnesses

    def speak_for(self, start: float, end: float) -> bool:
        """Whether a defect's readings may take the place of its form's own D."""
        return bool((self._on_form or self).of_defect(start, end))

    def beyond_damage(
        self, start: float, end: float, is_on_damage: Callable[[float], bool]
    ) -> Iterator[BeyondDamage]:
        """Look past a defect's readings, if any is on damage, to the first clear one on each side.

        Args:
            is_on_damage: whether some damage softens a reading at a position, in m.
        """
        for readings in self._certain:
            yield from readings.beyond_damage(start, end, is_on_damage)
        nearest = [self._places[number] for number in self._nearest(start, end)]
        if not any(map(is_on_damage, nearest)):
            return

        first, stop = self._numbers_within(start - self._reach, end + self._reach)
        places = self._places[first:stop]
        below = places[: bisect_right(places, nearest[0])]
        above = places[bisect_left(places, nearest[-1]) :]
        lowest = next(filterfalse(is_on_damage, reversed(below)), places[0])
        highest = next(filterfalse(is_on_damage, above), places[-1])
        is_clear = not (is_on_damage(lowest) and is_on_damage(highest))
        yield BeyondDamage(max(self.within(lowest, highest)), is_clear)

    def _nearest(self, start: float, end: float) -> list[int]:
        """The numbers of a defect's readings, in order."""
        margin = min(NEXT_SLEEPERS, self._reach)
        first, stop = self._numbers_within(start - margin, end + margin)
        if first < stop:
            return list(range(first, stop))
        distances = {}
        if first > 0:
            distances[self._places[first - 1]] = start - self._places[first - 1]
        if stop < len(self._places):
            distances[self._places[stop]] = self._places[stop] - end

        farthest = self._reach
        nearest = min(distances.values(), default=0.0)
        if nearest <= _BESIDE_DEFECT + SAME_PLACE:
            farthest = min(nearest, self._reach)
        numbers: list[int] = []
        for place, distance in distances.items():
            if distance <= farthest + SAME_PLACE:
                numbers += range(*self._numbers_within(place, place))
        return numbers

    def _numbers_within(self, start: float, end: float) -> tuple[int, int]:
        first = bisect_left(self._places, start - SAME_PLACE)
        return first, bisect_right(self._places, end + SAME_PLACE)


class Surroundings:
    """A line's sections and survey as one train meets them, and its case where they say nothing."""

    def __init__(self, family: CaseFamily, train: Traffic, records: LineRecords) -> None:
        self._family = family
        self._train = train
        self._records = records
        self._sections = [section.for_train(train.name) for section in records.sections]
        self._defects = Overlaps(records.defects if records.survey else ())
        self._has_forms = any(section.form for section in records.sections)
        self._surveyed_rails = {point.rail for point in records.survey}
        # Many sites ask the same of one line, and the answers must go when the line does.
        self.sections_on = cache(self._sections_on)
        self._readings_of = cache(self._find_readings)
        self.possible_tracks = cache(self._possible_tracks)
        self._case_with = cache(self._changed_case)

    def spacing_at(self, on: TrackId, position: float) -> float:
        """The sleeper spacing at a position, both in m. If it is in doubt, the widest."""
        return max(self.spacings_along(Extent(on, position, position)))

    def spacings_along(self, extent: Extent) -> set[float]:
        """Each sleeper spacing, in m, that a length of track may have."""
        on, start, end = extent
        spacings = set()
        for track in self.possible_tracks(on):
            spacings |= {case.track.spacing for case in self.sound_cases(track, start, end)}
        return spacings

    def defects_among_readings(self, extent: Extent) -> list[ListedDefect]:
        """The listed rows on which a reading that counts for a length of track could lie."""
        return self._defects.at(extent, self._records.reach + LONGEST_ROW)

    def sound_cases(self, track: TrackId, start: float, end: float) -> list[Case]:
        """The case as each part of a length of one track has it. Positions are in m."""
        along = self.sections_on(track).values_along(start, end)
        return [self._case_with(values) for values in along]

    def borrows_cant(self, track: TrackId, start: float, end: float) -> bool:
        """Whether a length has a sharper curve than the case's, and no cant of its own."""
        method = self._train.dynamic_factor
        if not isinstance(method, Chinese):
            return False
        along = self.sections_on(track).values_along(start, end)
        radii = [each.radius for each in along if each.radius and each.unbalanced_cant is None]
        return min(radii, default=math.inf) < (method.radius or math.inf)

    def line_speeds(self, on: TrackId, start: float, end: float) -> list[float]:
        """Each speed in m/s that the train has between two positions, on any track of a name."""
        speeds = []
        for track in self.possible_tracks(on):
            cases = self.sound_cases(track, *just_inside(start, end))
            speeds += [case.speed for case in cases if case.speed is not None]
        return speeds

    def readings_on(self, track: TrackId, rail_names: Sequence[str], form: str) -> RailReadings:
        """The readings on one form, of the rail that has some names. Like rails get one object."""
        names = frozenset(self._surveyed_rails.intersection(rail_names))
        return self._readings_of(track, names, self._family.kinds_of_track[form])

    def _possible_tracks(self, on: TrackId) -> list[TrackId]:
        """Each track that a row may be on. One that names none is tried on them all."""
        if all(on):
            return [on]
        possible = []
        for known in self._records.tracks:
            if known.matches(on):
                possible.append(TrackId(on.route or known.route, on.track or known.track))
        return list(dict.fromkeys(possible)) or [on]

    def _sections_on(self, track: TrackId) -> TrackSections:
        return TrackSections(self._sections, track)

    def _find_readings(self, track: TrackId, rail_names: frozenset[str], form: str) -> RailReadings:
        points = []
        for point in self._records.survey:
            if point.rail in (*rail_names, BOTH_RAILS) and point.on.matches(track):
                points.append(point)
        reach = self._records.reach
        on_form = None
        if self._has_forms:
            points = [point for point in points if form in self._forms_at(track, point.at)]
            sure = [point for point in points if self._forms_at(point.on, point.at) == {form}]
            on_form = RailReadings(sure, reach) if len(sure) < len(points) else None
        certain = []
        for names_it in (attrgetter("on.route"), attrgetter("on.track"), _names_its_rail):
            naming = list(filter(names_it, points))
            if 0 < len(naming) < len(points):
                certain.append(RailReadings(naming, reach))
        return RailReadings(points, reach, certain, on_form)

    def _forms_at(self, on: TrackId, position: float) -> set[str]:
        """Each form that a place may be on. There are two where they meet, or on two tracks."""
        forms = set()
        for track in self.possible_tracks(on):
            along = self.sections_on(track).values_along(
                position - _PAST_THE_END, position + _PAST_THE_END
            )
            forms |= {self._family.kinds_of_track[values.form or ""] for values in along}
        return forms

    def _changed_case(self, values: SectionValues) -> Case:
        family = self._family
        case = replace(
            family.forms[values.form] if values.form else family.first, traffic=self._train
        )
        if values.speed is not None:
            # A single [train] stands for the line's traffic, so a section may raise its speed.
            highest = case.speed if family.listed and case.speed is not None else values.speed
            case = case.at_speed(min(values.speed, highest))

        method = case.traffic.dynamic_factor
        if isinstance(method, Chinese):
            if values.radius is not None:
                method = replace(method, radius=values.radius)
            if values.unbalanced_cant is not None:
                method = replace(method, unbalanced_cant=values.unbalanced_cant)
            case = replace(case, traffic=replace(case.traffic, dynamic_factor=method))

        case = replace(case, track=changed_track(case.track, values.rail, values.spacing))
        if values.spacing and case.track.pad:  # the cone of ballast, and so D, depends on it
            stiffness = layers.evaluate(case.parameters)["stiffness"]
            case = replace(case, track=replace(case.track, stiffness=stiffness))
        return case


def _names_its_rail(point: SurveyPoint) -> bool:
    return point.rail != BOTH_RAILS


def just_inside(start: float, end: float) -> tuple[float, float]:
    """A length, in m, without its very ends, so that it does not touch the sections beyond."""
    inset = min(1000 * SAME_PLACE, (end - start) / 2)
    return start + inset, end - inset
