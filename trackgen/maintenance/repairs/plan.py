"""A plan of work: one repair for each site, within a budget of sleepers and tamps."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from trackgen.design.check.decision import Decision
from trackgen.design.check.worst_of import Mapper
from trackgen.errors import InputError
from trackgen.maintenance.line.jobs import Job, Repair, Spot, spots_of
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.restrictions import board_kmh
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.lists.records import EVERY_TRACK, TrackId
from trackgen.maintenance.register.entries import Entry
from trackgen.maintenance.repairs.choices import ChoiceSearch
from trackgen.maintenance.repairs.selection import Offer, select
from trackgen.maintenance.repairs.trials import NOTHING, AfterRepair, SiteWork, Workshop
from trackgen.progress import Progress, no_progress

Closure = tuple[TrackId, str]  # a track, and a train that cannot pass along it


class Budget(NamedTuple):
    """The most sleepers to replace, and voids or joints to see to. None is no limit."""

    sleepers: int | None = None
    tamps: int | None = None


class PlannedSite(NamedTuple):
    """A site, the jobs to do there, and the decision on what they leave."""

    before: DecidedSite
    repair: Repair
    after: Decision


@dataclass(frozen=True, eq=False)
class Plan:
    """What to do on a line, and what that gains.

    Attributes:
        sites: those at which something is done or changes, in order along each track.
        closed_before: the pairs of a track and a train that some site closes.
        minutes_before: what all the restricted sites cost in a day.
        still_restricted: the number of sites that are restricted afterwards.
    """

    checked: LineCheck
    budget: Budget
    sites: Sequence[PlannedSite]
    closed_before: frozenset[Closure]
    closed_after: frozenset[Closure]
    minutes_before: float
    minutes_after: float
    still_restricted: int

    @property
    def whole(self) -> Repair:
        """All its jobs."""
        return Repair(tuple(job for each in self.sites for job in each.repair.jobs))

    @cached_property
    def done(self) -> frozenset[Spot]:
        """All that its jobs repair."""
        return spots_of(self.whole.jobs)

    @property
    def reopened(self) -> frozenset[Closure]:
        """The closures that no checked site calls for afterwards."""
        return self.closed_before - self.closed_after

    @property
    def recorded_closures(self) -> list[Entry]:
        """The register's closures that the lists do not call for, and that no job can end."""
        return [entry for entry, trains, _ in self.checked.may_lift if board_kmh(trains) == 0]

    @property
    def perhaps_reopened(self) -> frozenset[Closure]:
        """Those of `reopened` whose track the register, or an unchecked row, may keep closed."""
        tracks = {entry.extent.on for entry in self.recorded_closures}
        tracks |= {row.extent.on if row.extent else EVERY_TRACK for row in self.checked.unchecked}
        return frozenset(each for each in self.reopened if any(map(each[0].matches, tracks)))


def refuse_without_speeds(loaded: LoadedLine) -> None:
    """A plan weighs speeds against each other, so it needs some."""
    if loaded.case.speed is None or not loaded.case.limits:
        raise InputError(
            "a plan needs the line's speeds; give dynamic_factor a method and a speed, and give"
            " at least one limit under [limits]"
        )


def make_plan(
    checked: LineCheck, budget: Budget, progress: Progress = no_progress, mapper: Mapper = map
) -> Plan:
    """Leave the fewest closures, then lose the least time, and then do the fewest jobs."""
    workshop = Workshop(checked.loaded, progress, mapper)
    works = workshop.at_restricted_sites(checked)
    fixed = _as_they_are(list(map(workshop.work_at, _pieces_of_large_sites(checked))))
    chosen = _chosen(works, _all_closures(fixed, workshop), budget, workshop)

    # A row that names no track lies in several sites, so each is checked after all the jobs.
    done = spots_of(job for repair in chosen.values() for job in repair.jobs)
    works += map(workshop.work_at, _unrestricted_sites_with(done, checked))
    before = fixed | _as_they_are(works)
    after = fixed | _checked_after(done, works, workshop)
    return Plan(
        checked=checked,
        budget=budget,
        sites=_planned_sites(chosen, before, after),
        closed_before=_all_closures(before, workshop),
        closed_after=_all_closures(after, workshop),
        minutes_before=_all_minutes(before),
        minutes_after=_all_minutes(after),
        still_restricted=sum(not each.holds for each in after.values()),
    )


def _checked_after(
    done: frozenset[Spot], works: Sequence[SiteWork], workshop: Workshop
) -> dict[SiteWork, AfterRepair]:
    workshop.check((work, NOTHING) for work in works)
    workshop.check((work, work.left_after(done)) for work in works)
    return {work: work.after(done) for work in works}


def _all_minutes(states: Mapping[SiteWork, AfterRepair]) -> float:
    return math.fsum(each.minutes for each in states.values())


def _pieces_of_large_sites(checked: LineCheck) -> list[DecidedSite]:
    """They cannot be repaired on their own, so they stay as they are."""
    in_whole_sites = {row for each in checked.whole_sites for row in each.site.defects}
    return [each for each in checked.sites if each.site.defects[0] not in in_whole_sites]


def _unrestricted_sites_with(spots: frozenset[Spot], checked: LineCheck) -> list[DecidedSite]:
    rows = {spot.row for spot in spots}
    unrestricted = [each for each in checked.whole_sites if not each.needs_restriction]
    return [each for each in unrestricted if not rows.isdisjoint(each.site.defects)]


def _as_they_are(works: Sequence[SiteWork]) -> dict[SiteWork, AfterRepair]:
    return {work: work.after(frozenset()) for work in works}


def _chosen(
    works: Sequence[SiteWork], closed_anyway: frozenset[Closure], budget: Budget, workshop: Workshop
) -> dict[SiteWork, Repair]:
    sleepers, tamps = (math.inf if most is None else most for most in budget)
    found = workshop.run({work: ChoiceSearch(work, sleepers, tamps).run() for work in works})
    offers = []
    for work in works:
        of_site = []
        for repair, after in found[work]:
            closures = _closures(work, after, workshop)
            of_site.append(Offer(repair.sleepers, repair.tamps, after.minutes, closures))
        offers.append(of_site)
    *numbers, _ = select([*offers, [Offer(0, 0, 0.0, closed_anyway)]], sleepers, tamps)
    return {work: found[work][number].repair for work, number in zip(works, numbers, strict=True)}


def _closures(work: SiteWork, remainder: AfterRepair, workshop: Workshop) -> frozenset[Closure]:
    trains = [name for name, each in remainder.decision.trains.items() if each.speed == 0]
    tracks = workshop.surroundings.possible_tracks(work.decided.site.on)
    return frozenset((track, train) for track in tracks for train in trains)


def _all_closures(states: Mapping[SiteWork, AfterRepair], workshop: Workshop) -> frozenset[Closure]:
    return frozenset().union(*(_closures(*state, workshop) for state in states.items()))


def _planned_sites(
    chosen: Mapping[SiteWork, Repair],
    before: Mapping[SiteWork, AfterRepair],
    after: Mapping[SiteWork, AfterRepair],
) -> list[PlannedSite]:
    """A job that several sites share is listed at the first of them."""
    listed: set[Spot] = set()
    sites = []
    for work in sorted(after, key=lambda work: work.decided.site.extent):
        repair = chosen.get(work, Repair(()))
        jobs: tuple[Job, ...] = tuple(
            job for job in repair.jobs if not listed.issuperset(job.spots)
        )
        listed |= spots_of(jobs)
        if jobs or after[work].speeds != before[work].speeds:
            sites.append(
                PlannedSite(work.decided, repair._replace(jobs=jobs), after[work].decision)
            )
    return sites
