"""How a line's restrictions differ between two editions: the new, the changed and the lifted."""

from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from operator import attrgetter

import numpy as np

from trackgen.design.check.decision import TrainRecord
from trackgen.maintenance.night import causes
from trackgen.maintenance.night.causes import Cause
from trackgen.maintenance.night.change import NEW_RELEASE, Change, Subject
from trackgen.maintenance.night.records import (
    LineRecord,
    StoredLine,
    StoredSite,
    StoredUnchecked,
)

# Two inspections may put one defect a sleeper or two apart. Two sites are always farther apart.
_SAME_SITE = 2.0  # m
_ONE_SLIP = 0.8  # the similarity of two positions of five or more signs that differ in one
# The notices that tell of a value which was taken for granted.
_ASSUMPTIONS = {"outside_sections", "zero_gap"}
_LISTS = {"defects": "inspection list", "survey": "survey", "sections": "list of sections"}


def differing_lists(old: StoredLine, new: StoredLine) -> list[Cause]:
    """A phrase for each of a line's lists that says something else than before."""
    differing = [name for key, name in _LISTS.items() if old.inputs[key] != new.inputs[key]]
    return [f"the {name} differs" for name in differing]


class SiteChanges:
    """Compares the sites of one line in two editions.

    Args:
        prefix: what stands before each site's name, if the edition has several lines.
    """

    def __init__(self, subject: Subject, old: StoredLine, new: StoredLine, prefix: str) -> None:
        self._subject = subject
        self._old = old
        self._new = new
        self._prefix = prefix
        names = new.family.train_names
        self._trains = names if len(names) > 1 else [""]
        self._in_the_file = causes.between_families(old.family, new.family)
        self._old_sites = old.record.sites
        self._old_starts = np.array([site.from_m for site in self._old_sites])
        self._old_ends = np.array([site.to_m for site in self._old_sites])
        self._unchecked_positions = {row.position for row in new.record.unchecked}
        self._newly_unchecked = [row.position for row in _newly_unchecked(old.record, new.record)]
        old_tracks = {site.track for site in self._old_sites} | {"up", "down"}
        self._on_new_tracks = [site for site in new.record.sites if site.track not in old_tracks]
        self._doubt = _doubt_about_relief(old.record, new.record)

    def find(self) -> list[Change]:
        """A change for each site whose restriction differs."""
        changes = []
        matched: set[int] = set()
        for site in self._new.record.sites:
            numbers = self._old_sites_at(site)
            matched.update(numbers)
            changes += self._at_site([self._old_sites[number] for number in numbers], site)
        for number, site in enumerate(self._old_sites):
            if number not in matched and site.is_restricted:
                changes += self._at_vanished_site(site)
        return changes

    def _old_sites_at(self, site: StoredSite) -> list[int]:
        """The old sites that overlap a new one, most urgent first. Sites can merge and part."""
        overlap = self._old_starts <= site.to_m + _SAME_SITE
        overlap &= self._old_ends >= site.from_m - _SAME_SITE
        numbers = []
        for number in np.flatnonzero(overlap).tolist():
            old = self._old_sites[number]
            if old.track == site.track and old.on.matches(site.on):
                numbers.append(number)
        return numbers

    def _at_site(self, before: Sequence[StoredSite], site: StoredSite) -> list[Change]:
        changes = []
        for train in self._trains:
            now = site.of_train(train)
            earlier = min((each.of_train(train) for each in before), key=_urgency, default=None)
            if not (now.is_restricted or (earlier and earlier.is_restricted)):
                continue
            speed = now.speed_allowed_kmh
            old_speed = earlier.speed_allowed_kmh if earlier else now.line_speed_kmh
            if earlier and old_speed == speed and earlier.is_restricted == now.is_restricted:
                continue
            changes.append(self._change(site, train, old_speed, speed, self._causes(before, site)))
        return changes

    def _causes(self, before: Sequence[StoredSite], site: StoredSite) -> list[Cause]:
        old_listed = [row for old_site in before for row in old_site.listed]
        found = causes.between_listed(old_listed, site.listed)
        if not before:
            return found
        old_case, new_case = self._old.case_at(before[0]), self._new.case_at(site)
        if old_case.traffic.name != new_case.traffic.name:  # another train governs now
            old_case = replace(old_case, traffic=new_case.traffic)
        found += causes.between_tracks(old_case, new_case)
        if len(self._trains) > 1:
            found += [each for each in self._in_the_file if each not in found]
        return found

    def _at_vanished_site(self, site: StoredSite) -> list[Change]:
        slip = self._slip_that_hides(site)
        found = [*causes.between_listed(site.listed, []), *self._in_the_file]
        if slip:
            found = [f"{slip}, so the restriction is NOT lifted"]
        changes = []
        for train in site.trains or [""]:
            old = site.of_train(train)
            if old.is_restricted:
                after = None if slip else old.line_speed_kmh
                changes.append(self._change(site, train, old.speed_allowed_kmh, after, found))
        return changes

    def _slip_that_hides(self, site: StoredSite) -> str:
        """A site whose row has been mistyped is gone from the list, but has not been repaired."""
        for row in site.listed:
            if row.position in self._unchecked_positions:
                return "its row is now unchecked"
            alike = get_close_matches(row.position, self._newly_unchecked, 1, _ONE_SLIP)
            if alike:
                return f"its row may be the unchecked one at {alike[0]}"
        for other in self._on_new_tracks:
            if abs(other.from_m - site.from_m) <= _SAME_SITE:
                return f"it is now listed as {other.name}, on a track that was not known"
        return ""

    def _change(
        self,
        site: StoredSite,
        train: str,
        before: float | None,
        after: float | None,
        found: list[Cause],
    ) -> Change:
        # Another release describes the same lists differently.
        if not found and self._old.record.lists is not None:
            found = differing_lists(self._old, self._new)
        what = ", ".join(filter(None, [self._prefix + site.name, train]))
        change = Change(self._subject, what, before, after, found or [NEW_RELEASE])
        if change.is_relief and self._doubt:
            return replace(change, causes=[*change.causes, self._doubt])
        return change


def _urgency(record: TrainRecord) -> tuple[bool, float]:
    return not record.is_restricted, record.speed_allowed_kmh or 0.0


def _newly_unchecked(old: LineRecord, new: LineRecord) -> list[StoredUnchecked]:
    """A row's number is left out of the comparison, since a list may be sorted anew."""
    identity = attrgetter("list", "position", "reason")
    known = set(map(identity, old.unchecked))
    return [row for row in new.unchecked if identity(row) not in known]


def _doubt_about_relief(old: LineRecord, new: LineRecord) -> str:
    """Why a speed may have risen through a fault in the lists, and not through a repair."""
    if _newly_unchecked(old, new):
        return "but see the newly unchecked rows before you raise the speed"
    if "unread" in new.cautions or _ASSUMPTIONS.intersection(new.notices).difference(old.notices):
        return "but see the new notices before you raise the speed"
    if not new.sites and len(old.sites) > 1:
        return "but the whole list is now empty, so make sure of it before you raise the speed"
    return ""
