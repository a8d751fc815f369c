"""A rule turned round for a patroller: at each speed, how much damage may stay in the track.

A patroller does not know D, so each entry holds from the rule's lowest D to its highest.
"""

from itertools import groupby
from typing import NamedTuple

from trackgen.design.model.groups import SOUND, Group
from trackgen.design.model.speed_rules import SAME_SPEED
from trackgen.maintenance.rules.rule import Rule

_MOST_STEPS_LISTED = 8


class VoidColumn(NamedTuple):
    """For voids from one length to another: the largest that may stay at each speed, or None."""

    shortest: int
    longest: int
    largest: list[Group | None]


def patrol_speeds(rule: Rule) -> list[float]:
    """The speeds to list, in m/s, from the highest at which sound track may be run.

    They are all the railway's steps. If it has many, they are those that allow more damage than
    the step above.
    """
    top = rule.least_speed(SOUND)
    if top == 0:
        return []
    steps = rule.case.speed_rules.steps_below(top)
    if not rule.case.speed_rules.steps or len(steps) >= _MOST_STEPS_LISTED:
        needed = {rule.least_speed(group) for group in rule.rows if group.count}
        steps = [step for step in steps if step in needed]
    return [top, *reversed(steps)]


def most_failed(rule: Rule, speed: float) -> Group | None:
    """The longest run of failed sleepers that may stay at a speed in m/s."""
    runs = [Group("failed", count) for count in range(1, rule.scope.failed + 1)]
    return _largest_that_may_stay(rule, runs, speed)


def void_columns(rule: Rule, speeds: list[float]) -> list[VoidColumn]:
    """The deepest void that may stay at each speed. Lengths that fare alike share a column."""

    def deepest_gaps(count: int) -> list[float | None]:
        return [void.gap if void else None for void in deepest[count]]

    deepest = {}
    for count in range(1, rule.scope.hanging + 1):
        voids = [Group("hanging", count, gap) for gap in rule.scope.gaps]
        deepest[count] = [_largest_that_may_stay(rule, voids, speed) for speed in speeds]

    columns = []
    for _, alike in groupby(deepest, deepest_gaps):
        counts = list(alike)
        columns.append(VoidColumn(counts[0], counts[-1], deepest[counts[-1]]))
    return columns


def _largest_that_may_stay(rule: Rule, ascending: list[Group], speed: float) -> Group | None:
    may_stay = [group for group in ascending if rule.least_speed(group) >= speed - SAME_SPEED]
    return may_stay[-1] if may_stay else None
