"""What is left of a site after some jobs, checked as any site is."""

import math
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar

from trackgen.design.check.decision import Decision, decide, decide_for_trains
from trackgen.design.check.worst_of import Mapper, RoughDecider, Variants
from trackgen.errors import InputError
from trackgen.maintenance.line.jobs import Job, Spot, jobs_at, rows_of, spots_of
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.site_check import DecidedSite, decide_sites
from trackgen.maintenance.line.site_variants import site_variants
from trackgen.maintenance.line.sites import Site, split
from trackgen.maintenance.line.sound_track import sound_variants
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.repairs.delay import minutes_per_day
from trackgen.maintenance.repairs.other_voids import OtherVoids
from trackgen.progress import Progress

Left = frozenset[Spot]  # the damage that some jobs leave
NOTHING: Left = frozenset()
Found = TypeVar("Found")
# A search hands over each list of what it needs to have checked, and goes on once that is done.
Search = Generator[list[Left], None, Found]


class AfterRepair(NamedTuple):
    """The decision on what is left of a site, and the minutes a day that it still costs."""

    decision: Decision
    minutes: float

    @property
    def holds(self) -> bool:
        """Whether every train may pass at its line speed."""
        return not self.decision.is_restricted

    @property
    def speeds(self) -> tuple[float, ...]:
        """Each train's speed in m/s. It is infinite for one that is not restricted."""
        trains = self.decision.trains.values()
        return tuple((each.speed or 0.0) if each.is_restricted else math.inf for each in trains)


@dataclass(eq=False)
class SiteWork:
    """A site's jobs, and what has been found of the damage that they may leave.

    Attributes:
        barred: those of its jobs that it may not order, since they lie in another site's void.
    """

    decided: DecidedSite
    jobs: Sequence[Job]
    known: dict[Left, AfterRepair] = field(default_factory=dict)
    barred: Sequence[Job] = ()

    @property
    def trials(self) -> int:
        """How many choices have been checked, beyond one for each job."""
        return len(self.known) - len(self.jobs)

    def left_after(self, done: frozenset[Spot]) -> Left:
        """The damage that is left once some spots are repaired."""
        return spots_of(self.jobs) - done

    def after(self, done: frozenset[Spot]) -> AfterRepair:
        """What has been found of the site with some spots repaired."""
        return self.known[self.left_after(done)]


class Workshop:
    """Runs the searches of many sites side by side, so that like cases are solved together."""

    def __init__(self, loaded: LoadedLine, progress: Progress, mapper: Mapper) -> None:
        self._loaded = loaded
        family = loaded.family
        self._trains = [Surroundings(family, train, loaded.lists) for train in family.trains]
        self._decide = RoughDecider(progress, mapper)
        self.surroundings = self._trains[0]
        self._other_voids = OtherVoids(loaded.lists.defects, self.surroundings)

    def work_at(self, decided: DecidedSite) -> SiteWork:
        """A site's jobs. With none of them done, it is as it has been decided."""
        jobs = jobs_at(decided.site, self.surroundings)
        as_it_is = AfterRepair(decided.decision, minutes_per_day(decided, self._loaded) or 0.0)
        barred = [job for job in jobs if self._other_voids.are_met_by(job, decided.site)]
        return SiteWork(decided, jobs, {spots_of(jobs): as_it_is}, barred)

    def at_restricted_sites(self, checked: LineCheck) -> list[SiteWork]:
        """The work at each site of a line that needs a restriction, and can be repaired whole."""
        return [self.work_at(each) for each in checked.whole_sites if each.needs_restriction]

    def run(self, searches: Mapping[SiteWork, Search[Found]]) -> dict[SiteWork, Found]:
        """Run each search to its end, and give what it has found."""
        found: dict[SiteWork, Found] = {}
        while len(found) < len(searches):
            wanted = []
            for work in [each for each in searches if each not in found]:
                try:
                    wanted += [(work, left) for left in next(searches[work])]
                except StopIteration as ended:
                    found[work] = ended.value
            self.check(wanted)
        return found

    def check(self, wanted: Iterable[tuple[SiteWork, Left]]) -> None:
        """Add to what is known of each site. That must begin with its sound track, `NOTHING`."""
        places = {}
        for work, left in wanted:
            if left not in work.known and (work, left) not in places:
                places[work, left] = self._places(work.decided.site, left)
        every_site = [of_trains for some in places.values() for of_trains in some.values()]
        decisions = iter(decide_sites(every_site, self._decide))
        for (work, left), sites in places.items():
            decided = [DecidedSite(site, next(decisions)) for site in sites]
            work.known[left] = self._remainder(work, decided)

    def _places(self, site: Site, left: Left) -> dict[Site, list[Variants]]:
        """Each train's variants of each site that is left. There is none if one is too large."""
        if not left:
            return {site: [sound_variants(site, train) for train in self._trains]}
        try:
            pieces = split(site, rows_of(left), self.surroundings)
            return {each: [site_variants(each, train) for train in self._trains] for each in pieces}
        except InputError:
            return {}

    def _remainder(self, work: SiteWork, decided: Sequence[DecidedSite]) -> AfterRepair:
        if not decided:  # what cannot be checked gains nothing
            return work.after(frozenset())
        minutes = sum(minutes_per_day(each, self._loaded) or 0.0 for each in decided)
        decisions = [each.decision for each in decided]
        sound = work.known.get(NOTHING)
        if sound and not sound.holds:
            decisions.append(sound.decision)
            minutes = max(minutes, sound.minutes)
        names = decisions[0].trains
        of_trains = [decide([each.trains[name] for each in decisions]) for name in names]
        return AfterRepair(decide_for_trains(of_trains), minutes)
