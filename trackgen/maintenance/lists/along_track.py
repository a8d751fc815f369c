"""What the sections say of the places along one track."""

import math
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from trackgen.design.model.rails import Rail
from trackgen.design.model.track import Track
from trackgen.maintenance.lists.records import LineSection, ListRow, TrackId

SAME_PLACE = 1e-6  # m


class SectionValues(NamedTuple):
    """What holds at a place, in SI units. A value that is None is as in the case."""

    speed: float | None = None
    radius: float | None = None
    unbalanced_cant: float | None = None
    rail: Rail | None = None
    spacing: float | None = None
    form: str | None = None


class TrackSections:
    """The sections of one track, each with both of its ends."""

    def __init__(self, sections: Sequence[LineSection], on: TrackId) -> None:
        self.sections = _with_ends([each for each in sections if each.on.matches(on)])
        self._starts = np.array([section.start for section in self.sections])
        self._ends = np.array([section.end for section in self.sections])

    def touch(self, start: float, end: float) -> bool:
        """Whether any section touches a length of the track, in m."""
        return bool(self._touching(start, end).size)

    def gap_at(self, position: float) -> tuple[float, float] | None:
        """The ends, in m, of any length round a position that no section covers."""
        if self.touch(position, position):
            return None
        before = self._ends[self._ends < position].max(initial=-math.inf)
        return float(before), float(self._starts[self._starts > position].min(initial=math.inf))

    def at(self, position: float) -> list[LineSection]:
        """The sections at a position in m. Where two meet, only the one that starts there."""
        touching = [self.sections[number] for number in self._touching(position, position)]
        going_on = [each for each in touching if each.extent.end > position + SAME_PLACE]
        return going_on or touching

    def values_along(self, start: float, end: float) -> list[SectionValues]:
        """Each set of values that must be tried from one position to another, in m."""
        touching = self._touching(start, end) if self.sections else None
        if touching is None or not touching.size:
            return [SectionValues()]
        starts, ends = self._starts[touching], self._ends[touching]
        edges = [edge for edge in (*starts, *ends) if start < edge < end]

        found: dict[SectionValues, None] = {}
        for place in sorted({start, end, *edges}):
            # A defect where two sections meet is in both.
            before = touching[(starts < place - SAME_PLACE) & (place - SAME_PLACE <= ends)].tolist()
            after = touching[(starts <= place + SAME_PLACE) & (place + SAME_PLACE < ends)].tolist()
            for covering in (before or after, after or before):
                found |= dict.fromkeys(_together([self.sections[number] for number in covering]))
        return list(found)

    def _touching(self, start: float, end: float) -> np.ndarray:
        touch = (self._starts <= end + SAME_PLACE) & (self._ends >= start - SAME_PLACE)
        return np.flatnonzero(touch)


def changed_track(track: Track, rail: Rail | None, spacing: float | None) -> Track:
    """A track with a section's rail and spacing in m, as far as it gives them.

    The track's own rail keeps any properties that were given for it. The shear stiffness goes with
    the rail's area, if both areas are known.
    """
    if rail is None or rail.name == track.rail.name:
        rail = track.rail
    shear_stiffness = track.shear_stiffness
    if shear_stiffness and rail.area and track.rail.area:
        shear_stiffness *= rail.area / track.rail.area
    spacing = spacing or track.spacing
    return replace(track, rail=rail, spacing=spacing, shear_stiffness=shear_stiffness)


def _together(sections: Sequence[LineSection]) -> list[SectionValues]:
    """What some overlapping sections say together.

    The highest speed and the sharpest curve load the track most. No rail, spacing or form is
    always the worst, so each is tried. The lowest speed is tried once, since no more may be posted.
    """
    speeds = _given("speed", sections)
    speed = max(speeds, default=None)
    radius = min(_given("radius", sections), default=None)
    choices = product(
        _cants_to_try(sections),
        _to_try_on_each_form("rail", sections),
        _to_try_on_each_form("spacing", sections),
        _given("form", sections) or [None],
    )
    found = [SectionValues(speed, radius, *choice) for choice in choices]
    if len(speeds) > 1:
        found.append(found[0]._replace(speed=min(speeds)))
    return found


def _given(name: str, sections: Sequence[LineSection]) -> list[Any]:
    """The different values that some sections give for a field."""
    values = [getattr(section, name) for section in sections]
    return list(dict.fromkeys(value for value in values if value is not None))


def _rows_giving(name: str, sections: Sequence[LineSection]) -> set[ListRow]:
    return {section.row for section in sections if getattr(section, name) is not None}


def _to_try_on_each_form(name: str, sections: Sequence[LineSection]) -> list[Any]:
    """A rail or a spacing from another row may not be meant for a form, so its own is tried too."""
    values = _given(name, sections)
    if not values or _rows_giving("form", sections) - _rows_giving(name, sections):
        values.append(None)
    return values


def _cants_to_try(sections: Sequence[LineSection]) -> list[float | None]:
    """The largest cant. A curve for which no row's is meant is also tried without one."""
    with_cants = [each for each in sections if each.unbalanced_cant is not None]
    cants: list[float | None] = [max(_given("unbalanced_cant", sections), default=None)]
    for curve in filter(attrgetter("radius"), sections):
        if with_cants and not any(_is_cant_of(curve, each) for each in with_cants):
            return [*cants, None]
    return cants


def _is_cant_of(curve: LineSection, section: LineSection) -> bool:
    """Whether a section's cant is in a curve's own row, or in one for that curve alone."""
    if section.row == curve.row:
        return True
    is_within = curve.start <= section.start and section.extent.end <= curve.extent.end
    return is_within and not section.is_straight and section.radius in (None, curve.radius)


def _with_ends(sections: Sequence[LineSection]) -> list[LineSection]:
    """A row with no end becomes a section for each value, up to the next row that gives another."""
    complete = [section for section in sections if section.end is not None]
    open_ended = [section for section in sections if section.end is None]
    curve_ends = _where_curves_end(open_ended)
    for name in SectionValues._fields:
        giving = [section for section in open_ended if _gives(section, name, curve_ends)]
        starts = sorted({section.start for section in giving})
        ends = dict(zip(starts, [*starts[1:], math.inf], strict=False))
        for section in giving:
            alone: dict[str, Any] = dict.fromkeys(SectionValues._fields)
            alone[name] = getattr(section, name)
            complete.append(replace(section, end=ends[section.start], **alone))
    return complete + _on_own_track(open_ended)


def _on_own_track(open_ended: Sequence[LineSection]) -> list[LineSection]:
    """After a form, a blank may mean that it goes on or that it ends. So both are tried."""
    changes = sorted(section.start for section in open_ended if section.form)
    doubtful = []
    for section in open_ended:
        passed = bisect_right(changes, section.start)
        if passed and changes[passed - 1] != section.start:
            end = changes[passed] if passed < len(changes) else math.inf
            doubtful.append(LineSection(row=section.row, start=section.start, end=end, form=""))
    return doubtful


def _where_curves_end(sections: Sequence[LineSection]) -> set[float]:
    """A curve ends, with its cant, where straight track or another radius begins."""
    ends = set()
    radius = None
    for section in sorted(sections, key=attrgetter("start")):
        if section.is_straight or section.radius not in (None, radius):
            ends.add(section.start)
            radius = section.radius
    return ends


def _gives(section: LineSection, name: str, curve_ends: set[float]) -> bool:
    is_about_a_curve = section.is_straight or section.radius is not None
    if name in ("radius", "unbalanced_cant") and is_about_a_curve and section.start in curve_ends:
        return True
    return getattr(section, name) is not None
