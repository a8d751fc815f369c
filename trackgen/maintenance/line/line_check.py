"""The check of a whole line: the decision on each site, and the rows that could not be checked."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

import numpy as np

from trackgen.design.check import cautions
from trackgen.design.check.decision import OUTCOMES
from trackgen.design.check.vehicle_run import direction_matters
from trackgen.design.check.worst_of import Mapper
from trackgen.errors import Message, Notice
from trackgen.maintenance.line.jobs import Repair
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.restrictions import Restriction, Restrictions, Standing
from trackgen.maintenance.line.site_check import DecidedSite, SiteChecker, SiteFindings
from trackgen.maintenance.line.sites import Site
from trackgen.maintenance.line.sound_track import SoundLength, check_sound_track
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import BOTH_ROUNDED, UncheckedRow
from trackgen.maintenance.register.entries import Register
from trackgen.progress import Progress, no_progress
from trackgen.quoting import as_ranges

SHORT_MARGIN = "short_margin"  # the key of a notice that the notice of restrictions repeats


@dataclass(frozen=True, eq=False)
class LineCheck:
    """All that the check of a line finds.

    Attributes:
        sites: those that have a decision, with the most urgent first.
        all_sites: every site of the list, even one that is too large to be checked.
        sound: the undamaged track, for each section and train.
        repairs: that of each restricted site which has one, once they have been looked for.
        barred: the sites that may not order some job, since it lies in another site's void.
    """

    loaded: LoadedLine
    sites: Sequence[DecidedSite]
    all_sites: Sequence[Site]
    unchecked: Sequence[UncheckedRow]
    notices: Sequence[Notice]
    sound: Sequence[SoundLength]
    repairs: Mapping[Site, Repair] = field(default_factory=dict)
    barred: Collection[Site] = ()

    def __getstate__(self) -> dict[str, Any]:
        """A worker gets the fields alone, since what is cached cannot be sent."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @cached_property
    def restrictions(self) -> Restrictions:
        """What its sites need, and what its register holds."""
        return Restrictions(self.loaded, self.sites, self.unchecked)

    @cached_property
    def to_post(self) -> list[Restriction]:
        """The lines of its notice."""
        return self.restrictions.to_post()

    @cached_property
    def ranks(self) -> dict[DecidedSite, int]:
        """Each site's place in the work list, from 1."""
        return {each: rank for rank, each in enumerate(self.sites, 1)}

    @property
    def whole_sites(self) -> list[DecidedSite]:
        """Its sites without the pieces of those that could not be checked whole."""
        whole = set(self.all_sites)
        return [each for each in self.sites if each.site in whole]

    @property
    def may_lift(self) -> list[Standing]:
        """The entries in force that the lists no longer call for."""
        return [each for each in self.restrictions.in_force if each.relief]

    @property
    def cautions(self) -> list[str]:
        """The codes of the cautions on the line as a whole, and on any of its sites."""
        on_line = ["unread"] if self.loaded.unread else []
        if self.may_lift:
            on_line.append("to-lift")
        is_accepted = "sound-track" in self.loaded.case.accepted
        if any(each.is_exceeded for each in self.sound) and not is_accepted:
            on_line.append("sound-track")
        return cautions.any_of([on_line, *(each.record.cautions for each in self.sites)])

    @property
    def breaks(self) -> list[str]:
        """Where the rail is broken, each break at its own position."""
        return list(dict.fromkeys(place for site in self.all_sites for place in site.breaks))

    @property
    def outcome(self) -> str:
        """The verdict on the whole line: the most severe on any of it. A break is "exceeded"."""
        outcomes = {"holds", *(each.record.verdict for each in self.sites)}
        if self.breaks:
            outcomes.add("exceeded")
        if self.unchecked:
            outcomes.add("unchecked")
        if self.cautions:
            outcomes.add("review")
        return min(outcomes, key=OUTCOMES.index)

    @property
    def needs_action(self) -> bool:
        """Whether a row is unchecked, a site is exceeded or broken, or an entry is in force."""
        return bool(self.unchecked or self.restrictions.in_force) or self.outcome == "exceeded"

    def with_register(self, register: Register) -> "LineCheck":
        """The same check, after its register has been added to."""
        return replace(self, loaded=replace(self.loaded, register=register))


class LineChecker:
    """Checks a line from its files, and adds the cautions that reading them has raised."""

    def __init__(self, loaded: LoadedLine) -> None:
        self._loaded = loaded
        self._checker = SiteChecker(loaded.family, loaded.lists)
        self.sites = self._checker.sites
        self._unchecked = Overlaps(loaded.lists.unchecked)

    def check(self, progress: Progress = no_progress, mapper: Mapper = map) -> LineCheck:
        """Check every site."""
        decided, faults = self.decide(self.sites, progress, mapper)
        unchecked = list(self._loaded.lists.unchecked)
        for site, fault in faults.items():
            unchecked += _unchecked_rows(site, fault)

        decided.sort(key=_rank)
        unchecked.sort(key=lambda each: (not each.is_break, each.row.list != "defects", each.row))
        notices = [*self._loaded.notices, *self._loaded.unread, *self._notices()]
        if any(map(_may_be_worse_turned_round, decided)):
            notices.append(Notice("one_way"))
        if any(each.needs_restriction for each in decided):
            notices += _on_short_margin(self._loaded)
        sound = check_sound_track(self._loaded.lists, self._checker.of_trains)
        distinct_rows = list(dict.fromkeys(unchecked))
        return LineCheck(self._loaded, decided, self.sites, distinct_rows, notices, sound)

    def decide(
        self, sites: Sequence[Site], progress: Progress = no_progress, mapper: Mapper = map
    ) -> SiteFindings:
        """Decide on some sites. None holds while the lists are not understood."""
        decided, faults = self._checker.decide(sites, progress, mapper)
        cautioned = []
        for each in decided:
            codes = ["unread"] if self._loaded.unread else []
            if self._unchecked.at(each.site.extent, margin=each.site.reach):
                codes.append("unchecked-nearby")
            cautioned.append(each.with_cautions(codes))
        return SiteFindings(self._with_entries_to_lift(cautioned), faults)

    def _with_entries_to_lift(self, sites: list[DecidedSite]) -> list[DecidedSite]:
        """A site's own speed may not be posted while the register holds a lower one there."""
        if self._loaded.register is None:
            return sites
        in_force = Restrictions(self._loaded, sites, []).in_force
        to_lift = Overlaps(each for each in in_force if each.relief)
        return [
            each.with_cautions(["to-lift"] if to_lift.at(each.site.extent) else [])
            for each in sites
        ]

    def _notices(self) -> list[Notice]:
        """Point out the rows for which something had to be taken for granted."""
        lists = self._loaded.lists
        rows: dict[str, set[int]] = {"outside_sections": set(), "on_any_track": set()}
        for site in self.sites:
            if lists.sections and self._may_be_outside_sections(site):
                rows["outside_sections"].update(site.rows)
        if any(defect.on.track for defect in lists.defects):
            rows["on_any_track"] = {each.row.number for each in lists.defects if not each.on.track}
        return [Notice(key, rows=as_ranges(sorted(found))) for key, found in rows.items() if found]

    def _may_be_outside_sections(self, site: Site) -> bool:
        surroundings = self._checker.surroundings
        for track in surroundings.possible_tracks(site.on):
            if not surroundings.sections_on(track).touch(site.start, site.end):
                return True
        return False


def _may_be_worse_turned_round(decided: DecidedSite) -> bool:
    """Whether a train's direction matters at a site, though the case has not said which it has."""
    for decision in decided.decision.trains.values():
        case = decision.listed.case
        vehicle = case.traffic.vehicle
        if case.traffic.both_ways is None and not vehicle.symmetrical:
            # A part of several rows may be lopsided, though the whole is not.
            has_parts = len(decided.site.defects) > 1
            if has_parts or direction_matters(vehicle, case.layout.damages()):
                return True
    return False


def _on_short_margin(loaded: LoadedLine) -> list[Notice]:
    """A defect whose position is rounded coarsely may lie outside its restriction."""
    doubt = loaded.lists.precision / 2
    if doubt <= max(loaded.keys.margin, BOTH_ROUNDED):
        return []
    return [Notice(SHORT_MARGIN, doubt=math.ceil(doubt))]


def _rank(each: DecidedSite) -> tuple[Any, ...]:
    """Breaks come first, then restrictions from the slowest. Ties go by falling utilisation."""
    record = each.record
    speed = (record.speed_allowed_kmh or 0.0) if record.is_restricted else 0.0
    utilisation = np.inf if each.decision.fault else record.utilisation or 0.0
    urgency = (not record.is_broken, not record.is_restricted, speed, -utilisation)
    return *urgency, each.site.on, each.site.start


def _unchecked_rows(site: Site, fault: str) -> list[UncheckedRow]:
    reason = Message("unchecked_site", site=site.name, reason=fault)
    if site.breaks:
        reason = Message("break_in_site", places=", ".join(site.breaks), reason=reason)
    rows = []
    for each in site.defects:
        rows.append(
            UncheckedRow(
                each.row, reason, each.position, each.as_typed, each.text, each.others, each.extent
            )
        )
    return rows
