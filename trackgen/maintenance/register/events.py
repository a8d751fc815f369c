"""The events that bring a register up to date. The program imposes, and only a person lifts."""

from collections.abc import Sequence
from dataclasses import replace

from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.register.entries import (
    IMPOSED,
    LIFTED,
    REPLACED,
    Entry,
    Event,
    Register,
)


def imposing(needs: Sequence[Entry], register: Register, trains: Sequence[str]) -> list[Event]:
    """Impose each need that no one entry covers, and replace each entry that a new one covers.

    Args:
        needs: the restrictions that the lists call for.
        trains: the names of the line's trains.
    """
    in_force = Overlaps(register.in_force)
    replaced: set[Entry] = set()
    events = []
    number = register.last_number
    for need in _without_covered(needs, trains):
        there = in_force.at(need.extent)
        if any(entry.covers(need, trains) for entry in there):
            continue
        number += 1
        events.append(Event(IMPOSED, replace(need, id=f"R{number}")))
        for entry in there:
            # A train that has left the line's file may come back, so its speed counts too.
            if entry not in replaced and need.covers(entry, [*trains, *entry.speeds_kmh]):
                replaced.add(entry)
                events.append(Event(REPLACED, entry))
    return events


def lifting(
    entries: Sequence[Entry], needs: Sequence[Entry], register: Register, trains: Sequence[str]
) -> list[Event]:
    """Lift some entries, and then impose whatever the lists still need in their places."""
    lifted = Overlaps(entries)
    still_needed = [need for need in needs if lifted.at(need.extent)]
    ids = {entry.id for entry in entries}
    rest = replace(register, in_force=[each for each in register.in_force if each.id not in ids])
    return [*(Event(LIFTED, entry) for entry in entries), *imposing(still_needed, rest, trains)]


def _without_covered(needs: Sequence[Entry], trains: Sequence[str]) -> list[Entry]:
    """A site that cannot be solved has its pieces listed too, and one entry serves them all."""
    overlaps = Overlaps(needs)
    dropped: set[Entry] = set()
    for need in reversed(needs):
        others = set(overlaps.at(need.extent)) - dropped - {need}
        if any(other.covers(need, trains) for other in others):
            dropped.add(need)
    return [need for need in needs if need not in dropped]
