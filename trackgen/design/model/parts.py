"""The parts of some damage: its short stretches, each of which is checked as if it were alone.

A longer void can be milder than a short one, since the rail comes down in its middle. An inspector
gives only a count and the largest gap, so any stretch of the void may be all that truly hangs.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from operator import itemgetter

from trackgen.design.model.groups import Group, PlacedGroup
from trackgen.numerics.runs import consecutive_runs

# In 130 random trials with a separate stiffness model, longer parts changed nothing.
# Under deep voids they can, so those round a lone sound sleeper or of one long void are added.
LONGEST_PART = 8  # sleepers
_LONGEST_SPAN = 24  # sleepers; even a light wheel brings the rail down in a longer void
_CAN_RELIEVE = ("joint", "break", "soft")

Pattern = tuple[PlacedGroup, ...]  # some damage on one rail, in order of position


def merged(groups: Iterable[PlacedGroup]) -> Pattern:
    """The same damage with each sleeper named once for each kind, by the worse of its reports.

    >>> deep, shallow = Group("hanging", 2, gap=3e-3), Group("hanging", 3, gap=1e-3)
    >>> [(first, each.count, each.gap) for first, each in merged([(0, deep), (0, shallow)])]
    [(0, 2, 0.003), (2, 1, 0.001)]
    """
    worst: dict[tuple[int, str], Group] = {}
    for first, group in groups:
        single = replace(group, count=1) if group.count else group
        for number in range(first, last_sleeper(first, group) + 1):
            earlier = worst.get((number, group.kind))
            worst[number, group.kind] = _worse(earlier, single) if earlier else single

    numbers_by_group: dict[Group, list[int]] = {}
    for number, kind in sorted(worst):
        numbers_by_group.setdefault(worst[number, kind], []).append(number)
    pattern = []
    for group, numbers in numbers_by_group.items():
        if group.count is None:
            pattern += [(number, group) for number in numbers]
        else:
            for run in consecutive_runs(numbers):
                pattern.append((run[0], replace(group, count=len(run))))
    return tuple(sorted(pattern, key=itemgetter(0)))


def stretches(pattern: Pattern) -> Iterator[Pattern]:
    """Each part: all the damage from one damaged sleeper or defect to another close by.

    A part may come more than once.

    >>> [(first, each.count) for ((first, each),) in stretches(((0, Group("failed", 2)),))]
    [(0, 1), (0, 2), (1, 1)]
    """
    damaged: set[int] = set()
    for first, group in pattern:
        damaged.update(range(first, last_sleeper(first, group) + 1))
    for first in sorted(damaged):
        longest = _clipped(pattern, first, first + LONGEST_PART - 1)
        for last in range(first, first + LONGEST_PART):
            if last in damaged:
                yield from _with_and_without_relief(_clipped(longest, first, last))
    yield from _round_lone_sleepers(pattern, damaged)
    yield from _of_long_voids(pattern, damaged)


def from_sleeper_zero(pattern: Pattern) -> Pattern:
    """The same damage, moved so that it begins at sleeper 0. Like parts are then equal."""
    origin = pattern[0][0]
    return tuple((first - origin, group) for first, group in pattern)


def last_sleeper(first: int, group: Group) -> int:
    """The number of a group's last sleeper. A joint or a break goes by the sleeper before it."""
    return first + (group.count or 1) - 1


def _round_lone_sleepers(pattern: Pattern, damaged: set[int]) -> Iterator[Pattern]:
    """The longer parts that reach as far to each side of one sound sleeper between two voids.

    That sleeper bears for both, and most when each is just too short for the rail to come down.
    """
    if all(group.kind != "hanging" for _, group in pattern):
        return
    for before in sorted(damaged):
        if before + 1 not in damaged and before + 2 in damaged:
            for reach in range(LONGEST_PART // 2, LONGEST_PART + 1):
                part = _clipped(pattern, before + 1 - reach, before + 1 + reach)
                yield from _with_and_without_relief(part)


def _of_long_voids(pattern: Pattern, damaged: set[int]) -> Iterator[Pattern]:
    """The longer parts that start at an end of one void, or of one gap's sleepers within it.

    Under a light wheel, the rail spans more than a usual part before it comes down in a deep void.
    """
    voids = [(first, last_sleeper(first, each)) for first, each in pattern if each.gap is not None]
    for run in consecutive_runs(sorted(damaged)):
        if any(first in run for first, _ in voids):
            voids.append((run[0], run[-1]))
    for first, last in dict.fromkeys(voids):
        for beyond in range(LONGEST_PART, min(last - first + 1, _LONGEST_SPAN)):
            yield _clipped(pattern, first, first + beyond)
            yield _clipped(pattern, last - beyond, last)


def _with_and_without_relief(stretch: Pattern) -> Iterator[Pattern]:
    """A stretch, and what is left of it without the defects that can relieve the rest.

    A joint takes the moment out of the rail over a void, and a soft sleeper sheds its load. Neither
    may be relied on for that.
    """
    yield stretch
    kinds = {group.kind for _, group in stretch}
    for count in range(1, len(kinds)):
        for left_out in combinations(sorted(kinds.intersection(_CAN_RELIEVE)), count):
            yield tuple(placed for placed in stretch if placed[1].kind not in left_out)

    # A joint lies past its sleeper, so a stretch that begins at it does not hold that sleeper.
    first = stretch[0][0]
    in_the_rail = tuple(placed for placed in stretch if placed[0] == first and not placed[1].count)
    if in_the_rail and len(kinds) > 1:
        yield in_the_rail + _clipped(stretch, first + 1, first + LONGEST_PART)


def _clipped(pattern: Pattern, low: int, high: int) -> Pattern:
    """What lies from one sleeper to another."""
    clipped = []
    for first, group in pattern:
        start, end = max(first, low), min(last_sleeper(first, group), high)
        if start <= end:
            clipped.append((start, _with_count(group, end - start + 1)))
    return tuple(clipped)


@lru_cache(maxsize=1024)
def _with_count(group: Group, count: int) -> Group:
    return replace(group, count=count) if group.count else group


def _worse(one: Group, other: Group) -> Group:
    """Two reports of one defect give the larger gap and dip, and the lower stiffness."""
    return replace(
        one,
        gap=max(_given(one.gap, other.gap), default=None),
        stiffness=min(_given(one.stiffness, other.stiffness), default=None),
        dip=max(_given(one.dip, other.dip), default=None),
    )


def _given(*values: float | None) -> list[float]:
    return [value for value in values if value is not None]
