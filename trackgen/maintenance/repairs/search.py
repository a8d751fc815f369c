"""The search for the fewest jobs that lift a site's restriction.

Fewer defects can be worse than more, so no job is chosen for what it gains alone.
"""

from dataclasses import replace
from functools import partial

from trackgen.design.check.worst_of import Mapper
from trackgen.maintenance.line.jobs import Repair, spots_of
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.repairs import candidates
from trackgen.maintenance.repairs.candidates import AT_ONCE, MOST_TRIALS, Undone, repair_leaving
from trackgen.maintenance.repairs.trials import NOTHING, Search, SiteWork, Workshop
from trackgen.progress import Progress, no_progress


def with_repairs(
    checked: LineCheck, progress: Progress = no_progress, mapper: Mapper = map
) -> LineCheck:
    """The same check, with the repair of each restricted site that has one."""
    workshop = Workshop(checked.loaded, progress, mapper)
    works = workshop.at_restricted_sites(checked)
    found = workshop.run({work: fewest_jobs(work) for work in works})
    repairs = {work.decided.site: repair for work, repair in found.items() if repair}
    barred = [work for work in works if work.barred and work.known[NOTHING].holds]
    return replace(checked, repairs=repairs, barred={work.decided.site for work in barred})


def fewest_jobs(work: SiteWork) -> Search[Repair | None]:
    """The fewest jobs after which every train holds.

    There is none if even sound track would not, or if it would take a job that is barred.
    """
    yield [NOTHING]
    if not work.known[NOTHING].holds:
        return None
    is_complete = candidates.are_all_considered(work)
    for with_as_many in (yield from candidates.by_number_of_jobs(work)):
        promising = yield from candidates.without_restricted_parts(work, with_as_many)
        for start in range(0, len(promising), AT_ONCE):
            if work.trials > MOST_TRIALS and promising != [()]:
                is_complete = False
                break
            batch = promising[start : start + AT_ONCE]
            yield list(map(spots_of, batch))
            holding = [undone for undone in batch if work.known[spots_of(undone)].holds]
            if holding:
                mildest = min(holding, key=partial(_use_of_limits, work))
                return repair_leaving(work, mildest, is_fewest=is_complete)
    assert work.barred, "the last choice leaves nothing, and that holds"
    return None


def _use_of_limits(work: SiteWork, undone: Undone) -> float:
    """It is rounded, so that of two mirrored choices the first is taken on every machine."""
    return round(work.known[spots_of(undone)].decision.record.utilisation or 0.0, 2)
