"""What has happened in a line's register between two editions."""

from collections.abc import Iterator, Sequence

from trackgen.errors import InputError
from trackgen.maintenance.line.restrictions import board_kmh
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.night.causes import Cause, MayBeLifted
from trackgen.maintenance.night.change import Change
from trackgen.maintenance.night.records import StoredEntry, StoredRegister
from trackgen.maintenance.night.site_changes import SiteChanges
from trackgen.maintenance.register.entries import SAME_KMH, Register
from trackgen.quoting import first_few

_SAME_PLACE = 0.1  # m


def refuse_lost_rows(register: Register | None, remembered: StoredRegister) -> None:
    """Refuse a register that has less in it than an edition remembers, or a milder entry."""
    if register is None:
        if remembered.in_force:
            ids = first_few([each.id for each in remembered.in_force])
            raise InputError(
                f"[line] no longer names the register {remembered.file}, in which these are in"
                f" force: {ids}. Name it again; to do without it, first lift them and build"
            )
        return
    # An older copy gives a lost entry's id out again, so those that have ended are compared too.
    entries = {**register.ended, **{entry.id: entry for entry in register.in_force}}
    lost = []
    for stored in remembered.in_force:
        entry = entries.get(stored.id)
        if entry is None:
            is_kept = stored.id in register.ended
        else:
            is_kept = entry.extent.on == stored.extent.on and _spans(entry.extent[1:], stored)
            for train, own in stored.trains.items():
                is_kept &= entry.speed_for(train) <= own.speed_allowed_kmh + SAME_KMH
        if not is_kept:
            lost.append(f"{stored.id} at {stored.name}")

    faults = []
    if register.rows < remembered.rows:
        faults.append(
            f"has {register.rows} rows, but the published edition remembers {remembered.rows}"
        )
    if lost:
        faults.append(f"has lost or eased {first_few(lost)}")
    if faults:
        raise InputError(
            f"the register {register.path} {', and '.join(faults)}. Restore its newest copy. If"
            " there is none, type the lost restrictions into it from the published notice, and only"
            " then move the edition's folder away and build again"
        )


def register_changes(
    before: Sequence[StoredEntry], now: Sequence[StoredEntry], sites: SiteChanges
) -> list[Change]:
    """What was imposed, what may newly be lifted, and what a person has lifted.

    Args:
        before: the entries that were in force, and `now` those that are.
        sites: knows how the line's inputs differ.
    """
    old_reliefs = {entry.id: entry.relief for entry in before}
    earlier, later = Overlaps(before), Overlaps(now)
    changes: list[Change] = []
    for entry in now:
        if entry.id not in old_reliefs:
            changes += _imposed(entry, earlier.at(entry.extent), sites)
        # Later damage under an entry gets none of its own, so the loss of its row must be said.
        if entry.relief and (not old_reliefs.get(entry.id) or sites.gone_at(entry.extent)):
            changes.append(_may_be_lifted(entry, sites))

    in_force = {entry.id for entry in now}
    for entry in before:
        if entry.id not in in_force:
            changes += _ended(entry, later.at(entry.extent), sites)
    return changes


def _may_be_lifted(entry: StoredEntry, sites: SiteChanges) -> Change:
    found: list[Cause] = [MayBeLifted(entry.id, entry.relief), *sites.causes_at(entry.extent)]
    found += [each for each in sites.gone_at(entry.extent) if each not in found]
    speed = board_kmh({name: own.within_line_speed() for name, own in entry.trains.items()})
    return Change(sites.subject, sites.what(entry.name), speed, speed, found)


def _imposed(
    entry: StoredEntry, earlier: Sequence[StoredEntry], sites: SiteChanges
) -> Iterator[Change]:
    found: list[Cause] = [f"imposed as {entry.id}", *sites.causes_at(entry.extent)]
    if earlier:
        found.insert(1, f"where {', '.join(each.id for each in earlier)} was in force")
    slowed = [train for train, own in entry.trains.items() if own.is_restricted]
    for train in slowed or entry.trains:
        own = entry.trains[train]
        before = min(_speeds_of(train, earlier), default=own.line_speed_kmh)
        what = sites.what(entry.name, train)
        yield Change(sites.subject, what, before, own.speed_allowed_kmh, found)


def _ended(
    entry: StoredEntry, later: Sequence[StoredEntry], sites: SiteChanges
) -> Iterator[Change]:
    """A change for each train that may now run faster somewhere. A replaced entry has none."""
    over_all_of_it = [each for each in later if _spans((each.from_m, each.to_m), entry)]
    for train, own in entry.trains.items():
        after = min(_speeds_of(train, over_all_of_it), default=own.line_speed_kmh)
        if own.is_restricted and (after is None or after > own.speed_allowed_kmh + SAME_KMH):
            cause = f"{entry.id} has been lifted"
            if later:
                cause += f", but {', '.join(each.id for each in later)} is in force there"
            after = min(_speeds_of(train, later), default=after)
            what = sites.what(entry.name, train)
            yield Change(sites.subject, what, own.speed_allowed_kmh, after, [cause])


def _speeds_of(train: str, entries: Sequence[StoredEntry]) -> list[float]:
    """A train's speed in each entry. One that an entry does not name takes its lowest."""
    speeds = []
    for entry in entries:
        named = [entry.trains[train]] if train in entry.trains else entry.trains.values()
        speeds.append(min(own.speed_allowed_kmh for own in named))
    return speeds


def _spans(ends: Sequence[float], entry: StoredEntry) -> bool:
    start, end = ends
    return start <= entry.from_m + _SAME_PLACE and end >= entry.to_m - _SAME_PLACE
