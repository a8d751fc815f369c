"""The rows of a line's three lists, as they are after reading. Values are in SI units.

A row's `track` is the same text for every way of writing one track, such as "Down" and "下行".
It is empty if the row names none.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from trackgen.design.model.rails import Rail
from trackgen.errors import Notice

BROKEN_RAIL = "THE RAIL IS BROKEN"  # leads the reason for an unchecked row that lists a break
BOTH_RAILS = "both"
RAILS = ("left", "right", "high", "low", BOTH_RAILS)


class ListRow(NamedTuple):
    """Where a record came from: its list's key in `[line]`, and its row as Excel numbers it."""

    list: str
    number: int


@dataclass(frozen=True, kw_only=True)
class ListedDefect:
    """One row of the inspection list.

    Attributes:
        position: as it was typed.
        start: the position of the group's first sleeper, or of the joint or the break, in m.
        end: that of its last sleeper, if the row gives a range. It is never below `start`.
        track_as_typed: the office's own name for the track.
        rail: one of `RAILS`.
        kind: "failed", "hanging", "soft", "joint" or "break".
        count: the number of sleepers. If neither it nor `end` is given, there is one.
        stiffness: a soft sleeper's in N/m, or a joint's in N·m/rad.
        others: the list's other columns as text, by their headings.
    """

    row: ListRow
    position: str
    start: float
    end: float | None = None
    track: str = ""
    track_as_typed: str = ""
    rail: str = BOTH_RAILS
    kind: str
    count: int | None = None
    gap: float | None = None
    stiffness: float | None = None
    dip: float | None = None
    others: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, kw_only=True)
class SurveyPoint:
    """The stiffness D, in N/m, that was measured at a position in m."""

    row: ListRow
    at: float
    track: str = ""
    rail: str = BOTH_RAILS
    stiffness: float


@dataclass(frozen=True, kw_only=True)
class LineSection:
    """A length of the line, from `start` up to `end` in m. What is None is as in the case."""

    row: ListRow
    start: float
    end: float
    track: str = ""
    speed: float | None = None
    radius: float | None = None
    unbalanced_cant: float | None = None
    rail: Rail | None = None
    spacing: float | None = None


def is_on_track(record: SurveyPoint | LineSection, track: str) -> bool:
    """Whether a reading or a section counts for a track. No name stands for every track."""
    return not track or record.track in (track, "")


@dataclass(frozen=True)
class UncheckedRow:
    """A row that could not be read or checked. Its position is as it was typed, if it has one."""

    row: ListRow
    reason: str
    position: str = ""

    @property
    def is_break(self) -> bool:
        """Whether it says that a rail is broken."""
        return self.reason.startswith(BROKEN_RAIL)


@dataclass(frozen=True, kw_only=True)
class LineLists:
    """All that a line's lists say.

    Attributes:
        other_headings: those of the inspection list's other columns, in their order.
        skipped: the number of rows that `skip` left out.
    """

    defects: Sequence[ListedDefect]
    survey: Sequence[SurveyPoint] = ()
    sections: Sequence[LineSection] = ()
    unchecked: Sequence[UncheckedRow] = ()
    other_headings: Sequence[str] = ()
    skipped: int = 0
    files: Sequence[Path] = ()
    notices: Sequence[Notice] = ()
