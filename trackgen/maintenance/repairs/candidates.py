"""The choices of jobs that a search considers, and what their parts say of them unsolved.

A site is as slow as its slowest part. So a few small trials rule out most choices.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import combinations

from trackgen.design.model.parts import LONGEST_PART
from trackgen.maintenance.line.jobs import Job, Repair, spots_of
from trackgen.maintenance.repairs.trials import NOTHING, Left, Search, SiteWork

Undone = tuple[Job, ...]  # the jobs that a repair leaves

MOST_TRIALS = 250  # of one search at one site, so that none holds up a line
AT_ONCE = 4  # choices that are checked in one round
_MOST_JOBS = 10  # at a site for which every choice is considered
_LONGEST_RUN = 3  # of the jobs left, which are first checked on their own
# At a larger site, the damage that is left lies at least so many spacings apart. The last is more
# than joins two defects, so that each piece is a site of its own.
_DISTANCES = (2, 4, 9, 22)


def are_all_considered(work: SiteWork) -> bool:
    """Whether every choice is considered, which it is not if any job is joined or barred."""
    has_whole_rows = any(len(job.new_sleepers) > 1 for job in work.jobs)
    return len(_optional(work)) <= _MOST_JOBS and not (has_whole_rows or work.barred)


def repair_leaving(work: SiteWork, undone: Undone, *, is_fewest: bool = True) -> Repair:
    """The repair that does all of a site's jobs but some."""
    left = set(undone)
    return Repair(tuple(job for job in work.jobs if job not in left), is_fewest)


def by_number_of_jobs(work: SiteWork) -> Search[list[list[Undone]]]:
    """The choices of jobs to leave undone, in lists by their number, from the most."""
    jobs = _optional(work)
    is_allowed = partial(_is_allowed, barred=work.barred, in_runs=_in_runs(jobs))
    if len(jobs) <= _MOST_JOBS:
        counts = range(len(jobs), -1, -1)
        return [list(filter(is_allowed, combinations(jobs, count))) for count in counts]

    yield [spots_of([job]) for job in jobs]
    harmless = [job for job in jobs if work.known[spots_of([job])].holds]
    spacing = work.decided.site.spacing
    thinned = [_thinned(harmless, (distance - 0.5) * spacing) for distance in _DISTANCES]
    return [[undone] for undone in dict.fromkeys([jobs, *thinned, ()]) if is_allowed(undone)]


def check_parts(work: SiteWork, candidates: Sequence[Undone], longest: int) -> Search[None]:
    """Have the parts of some choices checked, up to a number of jobs, while trials are left."""
    if work.trials <= MOST_TRIALS:
        yield [part for undone in candidates for part in _parts(work, undone, longest)]


def without_restricted_parts(work: SiteWork, candidates: list[Undone]) -> Search[list[Undone]]:
    """Rule out the choices that leave a part which is restricted on its own."""
    candidates = [each for each in candidates if _may_hold(work, spots_of(each))]
    for longest in range(1, _LONGEST_RUN + 1):
        yield from check_parts(work, candidates, longest)
        restricted = {part for part, found in work.known.items() if not found.holds}
        candidates = [
            each for each in candidates if restricted.isdisjoint(_parts(work, each, longest))
        ]
    return candidates


def best_hope(work: SiteWork, undone: Undone) -> tuple[float, ...]:
    """For each train, a speed that what is left cannot beat, by what is known of its parts."""
    parts = [NOTHING, *_parts(work, undone, _LONGEST_RUN)]
    speeds = [work.known[part].speeds for part in parts if part in work.known]
    return tuple(map(min, zip(*speeds, strict=True)))


def _is_allowed(undone: Undone, barred: Iterable[Job], in_runs: Iterable[tuple[Job, Job]]) -> bool:
    """A new sleeper is packed, so it would bear alone in a void or a run that is left."""
    if any(job not in undone for job in barred):
        return False
    return all(sleeper in undone for sleeper, run in in_runs if run in undone)


def _may_hold(work: SiteWork, left: Left) -> bool:
    return left not in work.known or work.known[left].holds


def _optional(work: SiteWork) -> Undone:
    return tuple(job for job in work.jobs if not job.is_break)


def _in_runs(jobs: Sequence[Job]) -> list[tuple[Job, Job]]:
    """Each job that may put a new sleeper into a void or a long row, with the job for that."""
    runs = [job for job in jobs if job.is_a_run]
    return [(job, run) for job in jobs for run in runs if job is not run and job.may_lie_in(run)]


def _thinned(jobs: Sequence[Job], distance: float) -> Undone:
    """Those of some jobs that follow each other at a least distance, in m."""
    kept: list[Job] = []
    for job in jobs:
        if not kept or job.start - kept[-1].end >= distance:
            kept.append(job)
    return tuple(kept)


def _parts(work: SiteWork, undone: Undone, longest: int) -> Iterator[Left]:
    """Each job that is left, and each run of up to so many that lies within one part's length."""
    reach = (LONGEST_PART - 0.5) * work.decided.site.spacing
    for first, job in enumerate(undone):
        yield spots_of([job])
        for stop in range(first + 2, min(first + longest, len(undone)) + 1):
            run = undone[first:stop]
            if max(each.end for each in run) - job.start < reach:
                yield spots_of(run)
