"""The search for a site's repairs.

Fewer defects can be worse than more, so no job is chosen for what it gains alone: every choice is
considered. Most are ruled out without being solved, since a site is as slow as its slowest part.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

from trackgen.design.check.worst_of import Mapper
from trackgen.design.model.parts import LONGEST_PART
from trackgen.maintenance.line.jobs import Job, Repair, spots_of
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.repairs.trials import NOTHING, AfterRepair, Search, SiteWork, Workshop
from trackgen.progress import Progress, no_progress

Undone = tuple[Job, ...]  # the jobs that a repair leaves

_MOST_JOBS = 10  # at a site for which every choice is considered
_MOST_TRIALS = 250  # for one site, so that none holds up a line
_AT_ONCE = 4  # choices that are checked in one round
_LONGEST_RUN = 3  # of the jobs left, which are first checked on their own
# At a larger site, the damage that is left lies at least so many spacings apart. The last is more
# than any site spans, so that each piece is a site of its own.
_DISTANCES = (2, 4, 9, 22)


class Choice(NamedTuple):
    """A repair, which may be a partial one or none, and what it leaves."""

    repair: Repair
    remainder: AfterRepair


def with_repairs(
    checked: LineCheck, progress: Progress = no_progress, mapper: Mapper = map
) -> LineCheck:
    """The same check, with the repair of each restricted site that has one."""
    workshop = Workshop(checked.loaded, progress, mapper)
    whole_sites = set(checked.all_sites)  # the piece of a site cannot be repaired on its own
    restricted = [each for each in checked.sites if each.needs_restriction]
    works = [workshop.work_at(each) for each in restricted if each.site in whole_sites]
    found = workshop.run({work: fewest_jobs(work) for work in works})
    repairs = {work.decided.site: repair for work, repair in found.items() if repair}
    return replace(checked, repairs=repairs)


def fewest_jobs(work: SiteWork) -> Search[Repair | None]:
    """The fewest jobs after which every train holds. None if even sound track would not."""
    yield [NOTHING]
    if not work.known[NOTHING].holds:
        return None
    is_complete = len(_optional(work)) <= _MOST_JOBS
    for candidates in (yield from _candidates(work)):
        promising = yield from _without_restricted_parts(work, candidates)
        for start in range(0, len(promising), _AT_ONCE):
            if len(work.known) > _MOST_TRIALS + len(work.jobs):
                is_complete = False
                break
            batch = promising[start : start + _AT_ONCE]
            yield [spots_of(undone) for undone in batch]
            holding = [undone for undone in batch if work.known[spots_of(undone)].holds]
            if holding:
                mildest = min(holding, key=lambda undone: _use_of_limits(work, undone))
                return _repair(work, mildest, is_fewest=is_complete)
    return _repair(work, (), is_fewest=is_complete)


def choices(work: SiteWork, sleepers: float, tamps: float) -> Search[list[Choice]]:
    """Each repair within a budget that gives some train more than every cheaper one does."""
    fewest = yield from fewest_jobs(work)
    whole = []
    if fewest and _is_within(fewest, sleepers, tamps):
        whole.append(Choice(fewest, work.known[spots_of(work.jobs) - spots_of(fewest.jobs)]))
    if whole and sleepers == tamps == math.inf:
        return whole

    is_complete = len(_optional(work)) <= _MOST_JOBS
    levels = yield from _candidates(work)
    kept: list[Choice] = []
    for candidates in levels:
        repairs = {undone: _repair(work, undone) for undone in candidates}
        waiting = [each for each in candidates if _is_within(repairs[each], sleepers, tamps)]
        waiting = [each for each in waiting if not _is_outdone(repairs[each], None, kept)]
        if len(work.known) <= _MOST_TRIALS + len(work.jobs):
            yield [spots_of(run) for undone in waiting for run in _runs(work, undone, longest=2)]
        hopes = {undone: _best_hope(work, undone) for undone in waiting}
        waiting.sort(key=lambda undone: sorted(hopes[undone]), reverse=True)
        while waiting := [
            each for each in waiting if not _is_outdone(repairs[each], hopes[each], kept)
        ]:
            if kept and len(work.known) > 2 * _MOST_TRIALS + len(work.jobs):
                is_complete = False
                break
            batch, waiting = waiting[:_AT_ONCE], waiting[_AT_ONCE:]
            yield [spots_of(undone) for undone in batch]
            for undone in batch:
                _keep(Choice(repairs[undone], work.known[spots_of(undone)]), kept)

    for choice in whole:
        _keep(choice, kept)
    return [Choice(Repair(repair.jobs, is_complete), left) for repair, left in kept]


def _optional(work: SiteWork) -> Undone:
    return tuple(job for job in work.jobs if not job.is_break)


def _repair(work: SiteWork, undone: Undone, *, is_fewest: bool = True) -> Repair:
    left = set(undone)
    return Repair(tuple(job for job in work.jobs if job not in left), is_fewest)


def _candidates(work: SiteWork) -> Search[list[list[Undone]]]:
    """The choices of jobs to leave undone, in lists by their number, from the most."""
    jobs = _optional(work)
    if len(jobs) <= _MOST_JOBS:
        return [list(combinations(jobs, count)) for count in range(len(jobs), -1, -1)]

    yield [spots_of([job]) for job in jobs]
    harmless = [job for job in jobs if work.known[spots_of([job])].holds]
    spacing = work.decided.site.spacing
    thinned = [_thinned(harmless, (distance - 0.5) * spacing) for distance in _DISTANCES]
    return [[undone] for undone in dict.fromkeys([jobs, *thinned, ()])]


def _thinned(jobs: Sequence[Job], distance: float) -> Undone:
    """Those of some jobs that follow each other at a least distance, in m."""
    kept: list[Job] = []
    for job in jobs:
        if not kept or job.start - kept[-1].end >= distance:
            kept.append(job)
    return tuple(kept)


def _without_restricted_parts(work: SiteWork, candidates: list[Undone]) -> Search[list[Undone]]:
    """Rule out the choices that leave a part which is restricted on its own."""
    if len(work.jobs) <= 2:  # so few are their own parts
        return candidates
    for longest in range(1, _LONGEST_RUN + 1):
        parts = {undone: [*map(spots_of, _runs(work, undone, longest))] for undone in candidates}
        if len(work.known) <= _MOST_TRIALS + len(work.jobs):
            yield [part for of_undone in parts.values() for part in of_undone]
        restricted = {part for part, remainder in work.known.items() if not remainder.holds}
        candidates = [undone for undone in candidates if restricted.isdisjoint(parts[undone])]
    return candidates


def _runs(work: SiteWork, undone: Undone, longest: int) -> Iterator[Undone]:
    """Each job that is left, and each run of up to so many that lies within one part's length."""
    reach = (LONGEST_PART - 0.5) * work.decided.site.spacing
    for first, job in enumerate(undone):
        yield (job,)
        for stop in range(first + 2, min(first + longest, len(undone)) + 1):
            if max(each.end for each in undone[first:stop]) - job.start < reach:
                yield undone[first:stop]


def _best_hope(work: SiteWork, undone: Undone) -> tuple[float, ...]:
    """For each train, a speed that what is left cannot beat, by what is known of its parts."""
    parts = [NOTHING, *map(spots_of, _runs(work, undone, _LONGEST_RUN))]
    speeds = [work.known[part].speeds for part in parts if part in work.known]
    return tuple(map(min, zip(*speeds, strict=True)))


def _is_within(repair: Repair, sleepers: float, tamps: float) -> bool:
    return repair.sleepers <= sleepers and repair.tamps <= tamps


def _is_outdone(repair: Repair, speeds: Sequence[float] | None, kept: Sequence[Choice]) -> bool:
    """Whether a choice that costs no more gives every train at least some speeds, or else all."""
    for other, remainder in kept:
        wanted = speeds or [math.inf] * len(remainder.speeds)
        is_as_fast = all(has >= hope for has, hope in zip(remainder.speeds, wanted, strict=True))
        if is_as_fast and _is_within(other, repair.sleepers, repair.tamps):
            return True
    return False


def _keep(choice: Choice, kept: list[Choice]) -> None:
    if not _is_outdone(choice.repair, choice.remainder.speeds, kept):
        kept.append(choice)


def _use_of_limits(work: SiteWork, undone: Undone) -> float:
    """It is rounded, so that of two mirrored choices the first is taken on every machine."""
    return round(work.known[spots_of(undone)].decision.record.utilisation or 0.0, 2)
