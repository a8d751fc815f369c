"""The entries of a register, and what it means for one to cover another."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from trackgen.maintenance.lists.records import Extent, TrackId
from trackgen.spelling import caseless

HEADINGS = (
    *("date", "line", "id", "event", "route", "track", "position", "from_m", "to_m"),
    *("train", "speed_kmh", "cause", "by"),
)
IMPOSED, REPLACED, LIFTED = "imposed", "replaced", "lifted"
PROGRAM = "trackgen"  # who imposes a restriction
BREAK = "Broken rail"  # the words by which a cause says so, in any letter case
# The file has positions to a centimetre, and a spreadsheet may drop a speed's last digits.
_SAME_PLACE = 0.011  # m
SAME_KMH = 1e-3


@dataclass(frozen=True, eq=False, kw_only=True)
class Entry:
    """A restriction as the register holds it, or as a site needs it.

    Attributes:
        id: such as "R7". It is empty until the entry has been recorded, and so is `since`.
        since: the date on which it was imposed.
        extent: its ends include the margins.
        position: that of its site, as it was typed.
        speeds_kmh: each train's speed to post, by the train's name.
        cause: the damage, in English.
    """

    id: str = ""
    since: str = ""
    extent: Extent
    as_typed: TrackId
    position: str
    speeds_kmh: Mapping[str, float]
    cause: str

    @property
    def name(self) -> str:
        """What a report calls its place, such as "K10+210 down"."""
        return " ".join(filter(None, [self.position, *self.as_typed]))

    @property
    def is_break(self) -> bool:
        """Whether it is for a broken rail."""
        return caseless(BREAK) in caseless(self.cause)

    def speed_for(self, train: str) -> float:
        """A train's speed in km/h. One that the entry does not name takes its lowest."""
        own = [kmh for name, kmh in self.speeds_kmh.items() if caseless(name) == caseless(train)]
        return min(own or self.speeds_kmh.values())

    def spans(self, other: "Entry") -> bool:
        """Whether it lies over all of another's length, on every track that the other does."""
        on, start, end = self.extent
        is_as_long = start <= other.extent.start + _SAME_PLACE
        is_as_long &= end >= other.extent.end - _SAME_PLACE
        return is_as_long and on.includes(other.extent.on)

    def is_as_slow_as(self, other: "Entry", trains: Sequence[str]) -> bool:
        """Whether it is no faster than another for any of some trains."""
        return all(self.speed_for(name) <= other.speed_for(name) + SAME_KMH for name in trains)

    def covers(self, other: "Entry", trains: Sequence[str]) -> bool:
        """Whether it makes another needless. Only an entry for a broken rail covers such a one."""
        says_as_much = self.is_break or not other.is_break
        return says_as_much and self.spans(other) and self.is_as_slow_as(other, trains)


class Event(NamedTuple):
    """What is done to an entry. It takes a row for each of the entry's trains."""

    kind: str
    entry: Entry


@dataclass(frozen=True, eq=False, kw_only=True)
class Register:
    """What a register says.

    Attributes:
        line: the name by which its rows call their line.
        rows: their number, without the headings.
        last_number: that of the highest id.
        last_date: that of the newest event. It is empty if there is none.
        in_force: the entries that have been imposed, and neither replaced nor lifted.
        ended: all the others by their ids, as they were imposed. One whose rows were lost is None.
        missing: the ids that no row has, though a higher one was given out.
    """

    path: Path
    line: str
    rows: int
    last_number: int
    last_date: str
    in_force: Sequence[Entry]
    ended: Mapping[str, Entry | None]
    missing: Sequence[str]


def is_a_person(name: str) -> bool:
    """Whether a name in the column `by` may lift a restriction."""
    return caseless(name.strip()) not in ("", PROGRAM)
