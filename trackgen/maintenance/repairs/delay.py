"""The time that a restriction costs."""

from trackgen.design.model.family import Timetable
from trackgen.design.model.quantities import KMH
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.site_check import DecidedSite

_WALKING_PACE = 5 * KMH  # a closure is counted as this, so that it has a cost


def time_lost(*, line_speed: float, speed: float, length: float, train: Timetable) -> float:
    """The time, in s, that one train loses at a restriction.

    It brakes evenly from V to v, keeps v until its tail has passed, and speeds up evenly again:
    (V − v)²/2V · (1/a + 1/b) + (ℓ + the train's length) · (1/v − 1/V).

    Args:
        line_speed: V, in m/s.
        speed: v, in m/s. It is above 0, and at most V.
        length: ℓ, that of the restriction, in m.

    >>> round(time_lost(line_speed=30, speed=10, length=100, train=Timetable()), 2)
    53.33
    """
    changing_speed = (line_speed - speed) ** 2 / (2 * line_speed)
    changing_speed *= 1 / train.acceleration + 1 / train.braking
    return changing_speed + (length + train.length) * (1 / speed - 1 / line_speed)


def minutes_per_day(each: DecidedSite, loaded: LoadedLine) -> float | None:
    """An estimate of what a site costs all its trains, as if it were alone. None without speeds."""
    length = each.site.end - each.site.start + 2 * loaded.keys.margin
    seconds = 0.0
    for name, decision in each.decision.trains.items():
        line_speed = decision.listed.case.speed
        if line_speed is None or decision.speed is None:
            return None
        speed = decision.speed or _WALKING_PACE
        if decision.is_restricted and speed < line_speed:
            train = loaded.family.timetables.get(name, Timetable())
            lost = time_lost(line_speed=line_speed, speed=speed, length=length, train=train)
            seconds += train.per_day * lost
    return seconds / 60
