"""The cases that stand for a site: one for each rail, section and reading that can differ."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from trackgen import limits
from trackgen.design.model.case import Case
from trackgen.design.model.groups import Group, PlacedGroup, cases_with
from trackgen.errors import InputError
from trackgen.maintenance.line.sites import Site, as_group
from trackgen.maintenance.line.surroundings import LineSections, LineSurvey, nearest
from trackgen.maintenance.lists.records import BOTH_RAILS, ListedDefect
from trackgen.numerics.runs import consecutive_runs

# The two names that one rail can have. No list says whether the high rail is the left one.
_RAILS = tuple(product(("left", "right"), ("high", "low")))


class SiteCase(NamedTuple):
    """A case, and whether its D is a survey's."""

    case: Case
    is_surveyed: bool


def site_cases(site: Site, sections: LineSections, survey: LineSurvey) -> list[SiteCase]:
    """The cases of a site, of which the worst counts."""
    readings = survey.within_reach(site.track, site.start, site.end)
    rails: dict[tuple[tuple[int, ...], float | None], list[ListedDefect]] = {}
    for names in _RAILS:
        on_rail = [defect for defect in site.defects if defect.rail in (*names, BOTH_RAILS)]
        if not on_rail:
            continue
        rows = tuple(defect.row.number for defect in on_rail)
        points = nearest(readings, names, site.start, site.end)
        measured: list[float | None] = [point.stiffness for point in points]
        for stiffness in measured or [None]:
            rails[rows, stiffness] = on_rail

    found = []
    for sound in sections.sound_cases(site.track, site.start, site.end):
        for (_, stiffness), on_rail in rails.items():
            groups = _placed(on_rail, site.start, sound.track.spacing)
            on_ground = sound if stiffness is None else sound.with_stiffness(stiffness)
            for case in cases_with(on_ground, groups):
                case.layout.damages()  # which refuses defects that exclude each other
                found.append(SiteCase(case, is_surveyed=stiffness is not None))
    return found


def _placed(defects: Sequence[ListedDefect], origin: float, spacing: float) -> list[PlacedGroup]:
    """The defects of one rail, each at its nearest sleeper. Sleeper 0 is at `origin`, in m."""
    in_rail: dict[PlacedGroup, None] = {}
    sleepers: dict[tuple[str, int], Group] = {}
    for defect in defects:
        first = math.floor((defect.start - origin) / spacing + 0.5)
        group = as_group(defect, spacing)
        if group.count is None:
            in_rail[first, group] = None
            continue
        for number in range(first, first + group.count):
            listed = sleepers.get((group.kind, number), group)
            sleepers[group.kind, number] = max(listed, group, key=_severity)
        _refuse_too_many(len(sleepers) + len(in_rail))

    placed = sorted([*_runs(sleepers), *in_rail], key=lambda pair: pair[0])
    _refuse_too_many(len(sleepers) + len(in_rail))
    if placed[-1][0] > limits.DISTANCE:
        raise InputError(
            f"its defects follow each other for more than {limits.DISTANCE:,} sleepers, the limit"
            " for one site; check that length in overlapping parts, each in a list of its own"
        )
    return placed


def _severity(group: Group) -> tuple[float, float]:
    """A sleeper that two rows name takes the larger gap, or the lower stiffness."""
    return group.gap or 0, -(group.stiffness or 0)


def _runs(sleepers: dict[tuple[str, int], Group]) -> list[PlacedGroup]:
    """Single sleepers, joined again into groups of like ones."""
    alike: dict[Group, list[int]] = {}
    for kind, number in sorted(sleepers):
        alike.setdefault(replace(sleepers[kind, number], count=1), []).append(number)

    runs = []
    for group, numbers in alike.items():
        for run in consecutive_runs(numbers):
            runs.append((run[0], replace(group, count=len(run))))
    return runs


def _refuse_too_many(count: int) -> None:
    if count > limits.DEFECTS:
        raise InputError(
            f"it has more than {limits.DEFECTS} damaged sleepers on one rail, the limit for one"
            " site; check that length in overlapping parts, each in a list of its own"
        )
