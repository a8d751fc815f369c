"""How the speeds at a line's sites differ between two editions, and why."""

from collections.abc import Sequence
from dataclasses import replace

from trackgen.design.check.decision import TrainRecord
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import Extent
from trackgen.maintenance.night import causes
from trackgen.maintenance.night.causes import Cause, InputDifference
from trackgen.maintenance.night.change import NEW_RELEASE, Change, Subject
from trackgen.maintenance.night.records import StoredLine, StoredSite

# Two inspections may put one defect a sleeper or two apart. Two sites are always farther apart.
_SAME_SITE = 2.0  # m
_LISTS = {"defects": "inspection list", "survey": "survey", "sections": "list of sections"}
# A list that is cut off, or a row that is mistyped, looks just like a repair.
_TO_CONFIRM = "confirm this on the track before you raise the speed"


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
        self.subject = subject
        self._old = old
        self._new = new
        self._prefix = prefix
        self._old_sites = Overlaps(old.record.sites)
        self._new_sites = Overlaps(new.record.sites)
        self._trains = new.family.train_names
        self._in_the_file = causes.between_families(old.family, new.family)
        self._unchecked_positions = {row.position for row in new.record.unchecked}

    def find(self) -> list[Change]:
        """A change for each site and train whose restriction differs."""
        changes = []
        for site in self._new.record.sites:
            changes += self._at_site(self.old_sites_at(site.extent), site)
        for site in self._old.record.sites:
            if site.is_restricted and not self._new_sites_at(site.extent):
                changes += self._at_vanished_site(site)
        return changes

    def what(self, name: str, train: str = "") -> str:
        """What a change calls a place. It names the train only if there are several."""
        return ", ".join(
            [self._prefix + name, *([train] if train and len(self._trains) > 1 else [])]
        )

    def old_sites_at(self, extent: Extent) -> list[StoredSite]:
        """The old sites on a length of track, most urgent first. Sites can merge and part."""
        return _sites_at(extent, self._old_sites)

    def causes_at(self, extent: Extent) -> list[Cause]:
        """How the inputs differ for the most urgent new site on a length of track, or for none."""
        now = self._new_sites_at(extent)
        if now:
            return self._causes(self.old_sites_at(now[0].extent), now[0])
        return self.gone_at(extent)

    def gone_at(self, extent: Extent) -> list[Cause]:
        """The defects on a length of track that were listed before, and no longer are."""
        old = [row for site in self.old_sites_at(extent) for row in site.listed]
        new = [row for site in self._new_sites_at(extent) for row in site.listed]
        differences = causes.between_listed(old, new)
        return [each for each in differences if isinstance(each, causes.GoneDefect)]

    def _new_sites_at(self, extent: Extent) -> list[StoredSite]:
        return _sites_at(extent, self._new_sites)

    def _at_site(self, before: Sequence[StoredSite], site: StoredSite) -> list[Change]:
        changes = []
        for train in self._trains:
            now = site.of_train(train)
            earlier = min((each.of_train(train) for each in before), key=_urgency, default=None)
            was_restricted = earlier is not None and earlier.is_restricted
            speed = now.speed_allowed_kmh
            old_speed = earlier.speed_allowed_kmh if earlier else now.line_speed_kmh
            news: list[Cause] = []
            if now.is_restricted and was_restricted:
                news = _shift(before, site)
            elif now.is_restricted != was_restricted and old_speed == speed:
                news = [causes.NeedsBoard(speed, is_needed=now.is_restricted)]
            if news or (old_speed != speed and (now.is_restricted or was_restricted)):
                found = [*news, *self._causes(before, site)]
                changes.append(self._change(self.what(site.name, train), old_speed, speed, found))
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
        return list(map(_for_a_line, found))

    def _at_vanished_site(self, site: StoredSite) -> list[Change]:
        is_unchecked = any(row.position in self._unchecked_positions for row in site.listed)
        found = [*causes.between_listed(site.listed, []), *self._in_the_file]
        if is_unchecked:
            found = ["its row is now unchecked, so the restriction is NOT lifted"]
        changes = []
        for train in site.trains or [""]:
            old = site.of_train(train)
            if old.is_restricted:
                after = None if is_unchecked else old.line_speed_kmh
                what = self.what(site.name, train)
                changes.append(self._change(what, old.speed_allowed_kmh, after, found))
        return changes

    def _change(
        self, what: str, before: float | None, after: float | None, found: list[Cause]
    ) -> Change:
        # Another release describes the same lists differently.
        if not found and self._old.record.lists is not None:
            found = differing_lists(self._old, self._new)
        change = Change(self.subject, what, before, after, found or [NEW_RELEASE])
        return replace(change, causes=[*change.causes, _TO_CONFIRM]) if change.is_relief else change


def _sites_at(extent: Extent, sites: Overlaps[StoredSite]) -> list[StoredSite]:
    return [site for site in sites.at(extent, _SAME_SITE) if site.track == extent.on.track]


def _shift(before: Sequence[StoredSite], site: StoredSite) -> list[Cause]:
    """Whether a site reaches past the restrictions that were there, so that boards must move."""
    restricted = [each for each in before if each.is_restricted]
    earlier = min(each.from_m for each in restricted) - site.from_m
    later = site.to_m - max(each.to_m for each in restricted)
    shifts = {"starts": (earlier, "earlier"), "ends": (later, "later")}
    found: list[Cause] = []
    for verb, (length, direction) in shifts.items():
        if length > _SAME_SITE:
            found.append(f"the site now {verb} {length:.0f} m {direction}")
    return found


def _for_a_line(cause: Cause) -> Cause:
    """Beside a speed to post, a bare "speed" would be taken for that."""
    if isinstance(cause, InputDifference) and cause.name == "speed":
        return cause._replace(name="line speed")
    return cause


def _urgency(record: TrainRecord) -> tuple[bool, float]:
    return not record.is_restricted, record.speed_allowed_kmh or 0.0
