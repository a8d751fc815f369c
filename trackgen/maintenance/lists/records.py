"""The rows of a line's three lists, as they are after reading. Values are in SI units."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from pathlib import Path
from typing import NamedTuple

from trackgen.design.model.rails import Rail
from trackgen.errors import Message, Notice
from trackgen.maintenance.lists.notation import PositionStyle

_SAY_BROKEN = ("unread_break", "break_in_site")  # the messages for a row at a broken rail
BOTH_RAILS = "both"
BOTH_ROUNDED = 1.0  # m; how far the distance between two positions in whole metres may be out
COARSER_THAN_A_METRE = 1.5  # m; the step of positions that cannot tell sleepers apart
A_CHANGE_OF_D = 1.25  # our choice; the ratio of two readings that is more than scatter
A_CHAIN = 20.2  # m; rounded up
LONGEST_ROW = 300.0  # m; about as long as the most sleepers that a row may have
_ON_A_SLEEPER = 0.05  # m
IN_THE_RAIL = ("joint", "break")  # the kinds that lie at one place, and have no count
RAILS = ("left", "right", "high", "low", BOTH_RAILS)
# The two names that one rail can have. No list says whether the high rail is the left one.
RAIL_NAMES = tuple(product(("left", "right"), ("high", "low")))


class ListRow(NamedTuple):
    """Where a record came from: its list's key in `[line]`, and its row as Excel numbers it."""

    list: str
    number: int


class TrackId(NamedTuple):
    """A route and one of its tracks. A name that is empty stands for every one.

    Each name is the same text for every way of writing it, such as "Down" and "下行".
    """

    route: str = ""
    track: str = ""

    def matches(self, other: "TrackId") -> bool:
        """Whether the two can be the same track."""
        pairs = zip(self, other, strict=True)
        return all(not ours or not theirs or ours == theirs for ours, theirs in pairs)

    def includes(self, other: "TrackId") -> bool:
        """Whether this stands for every track that the other does."""
        return all(not ours or ours == theirs for ours, theirs in zip(self, other, strict=True))

    def is_vaguer_than(self, other: "TrackId") -> bool:
        """Whether this can be the other track, and leaves blank a name that the other gives."""
        return self.matches(other) and not other.includes(self)


EVERY_TRACK = TrackId()


class Extent(NamedTuple):
    """A length of a track, in m."""

    on: TrackId
    start: float
    end: float


@dataclass(frozen=True, kw_only=True)
class ListedDefect:
    """One row of the inspection list.

    Attributes:
        position: as it was typed.
        start: the position of the group's first sleeper, or of the joint or the break, in m.
        end: that of its last sleeper, if the row gives a range. It is never below `start`.
        is_rounded: whether the position was typed in whole metres, or more coarsely still.
        is_end_rounded: likewise, for the other end of a range.
        may_be_padded: whether it is a whole metre, to which an export may have added ".0".
        as_typed: the office's own names for the route and the track.
        rail: one of `RAILS`.
        kind: "failed", "hanging", "soft", "joint" or "break".
        count: the number of sleepers. If it has no `end` or `length` either, there is one.
        stiffness: a soft sleeper's in N/m, or a joint's in N·m/rad.
        cautions: the codes of those that its values raise on its site.
        text: what the row says of the defect, as it was typed.
        others: the list's other columns as text, by their headings.
    """

    row: ListRow
    position: str
    start: float
    end: float | None = None
    is_rounded: bool = False
    is_end_rounded: bool = False
    may_be_padded: bool = False
    on: TrackId = EVERY_TRACK
    as_typed: TrackId = EVERY_TRACK
    rail: str = BOTH_RAILS
    kind: str
    count: int | None = None
    length: float | None = None
    gap: float | None = None
    stiffness: float | None = None
    dip: float | None = None
    cautions: tuple[str, ...] = ()
    text: str = ""
    others: Mapping[str, str] = field(default_factory=dict, hash=False)

    @property
    def extent(self) -> Extent:
        """Where it lies, as far as its positions say."""
        return Extent(self.on, self.start, self.start if self.end is None else self.end)

    @property
    def has_extent(self) -> bool:
        """Whether the row says how many sleepers it has, by a count, a range or a length."""
        return (self.count, self.end, self.length) != (None, None, None)

    def sleepers(self, spacing: float) -> int | None:
        """The number of its sleepers, at a spacing in m. A joint or a break has none."""
        if self.count is not None or self.kind in IN_THE_RAIL:
            return self.count
        in_range = 1 if self.end is None else round((self.end - self.start) / spacing) + 1
        in_length = math.ceil(round((self.length or 0) / spacing, 6))
        return max(in_range, in_length)

    def at_its_longest(self, spacing: float) -> "ListedDefect":
        """The row with the most sleepers that its range allows."""
        if self.count is not None or self.end is None or self.end == self.start:
            return self
        is_whole = self.may_be_padded and self.end.is_integer() == self.start.is_integer()
        other_end = replace(
            self, start=self.end, is_rounded=self.is_end_rounded, may_be_padded=is_whole
        )
        # Even to a decimal, an end half-way between two sleepers may be either.
        doubt = max(self.rounding_to(other_end, spacing), spacing / 2 + _ON_A_SLEEPER)
        most = math.ceil(round((self.end - self.start + doubt) / spacing, 6))
        return replace(self, count=most) if most > (self.sleepers(spacing) or 1) else self

    def rounding_to(self, other: "ListedDefect", spacing: float) -> float:
        """How far its distance to another row may be out, in m, at a spacing in m.

        An export may write 211 as 211.0. So two such positions are taken as exact
        only if they are a whole number of spacings apart.
        """
        fits = abs(math.remainder(other.start - self.start, spacing)) <= _ON_A_SLEEPER
        if self.may_be_padded and other.may_be_padded and not fits:
            return BOTH_ROUNDED
        return BOTH_ROUNDED * (self.is_rounded + other.is_rounded) / 2


@dataclass(frozen=True, kw_only=True)
class SurveyPoint:
    """The stiffness D, in N/m, that was measured at a position in m, with any slack in m."""

    row: ListRow
    at: float
    on: TrackId = EVERY_TRACK
    rail: str = BOTH_RAILS
    stiffness: float
    slack: float = 0.0

    @property
    def extent(self) -> Extent:
        """Where it lies."""
        return Extent(self.on, self.at, self.at)


@dataclass(frozen=True, kw_only=True)
class LineSection:
    """A length of the line, from `start` up to `end` in m. A value that is None is as in the case.

    Attributes:
        end: None if each value holds until a later row gives another.
        is_straight: whether the row says that there is no curve, which ends an earlier radius.
        train_speeds: the names of the trains that have a speed of their own here, each with it.
        form: the name of one of `[forms]`.
    """

    row: ListRow
    start: float
    end: float | None
    on: TrackId = EVERY_TRACK
    speed: float | None = None
    radius: float | None = None
    is_straight: bool = False
    unbalanced_cant: float | None = None
    rail: Rail | None = None
    spacing: float | None = None
    train_speeds: tuple[tuple[str, float], ...] = ()
    form: str | None = None

    def for_train(self, name: str) -> "LineSection":
        """The section with one train's speed as its only one."""
        if not self.train_speeds:
            return self
        return replace(self, speed=dict(self.train_speeds).get(name, self.speed), train_speeds=())

    @property
    def extent(self) -> Extent:
        """Where it lies, or may lie if it has no end."""
        return Extent(self.on, self.start, math.inf if self.end is None else self.end)


ListRecord = ListedDefect | SurveyPoint | LineSection


@dataclass(frozen=True)
class UncheckedRow:
    """A row that could not be read or checked. Its texts are as they were typed.

    Attributes:
        reason: a `Message`, so that a report can give it in its own language.
        defect: what a row of the inspection list says of the defect.
        others: its cells in the inspection list's other columns, by their headings.
        extent: where it lies, if that much could be read.
    """

    row: ListRow
    reason: str
    position: str = ""
    as_typed: TrackId = EVERY_TRACK
    defect: str = ""
    others: Mapping[str, str] = field(default_factory=dict, hash=False)
    extent: Extent | None = None

    @property
    def is_break(self) -> bool:
        """Whether it says that a rail is broken."""
        return isinstance(self.reason, Message) and self.reason.key in _SAY_BROKEN


@dataclass(frozen=True, kw_only=True)
class LineRecords:
    """All of a line's lists that its sites are checked from.

    Attributes:
        tracks: those that the line has, as far as its lists and its keys name them.
        reach: how far from its position a survey's reading counts, in m.
    """

    defects: Sequence[ListedDefect]
    survey: Sequence[SurveyPoint] = ()
    sections: Sequence[LineSection] = ()
    tracks: Sequence[TrackId] = ()
    reach: float


@dataclass(frozen=True, kw_only=True)
class LineLists(LineRecords):
    """A line's records, with all else that reading its lists has found.

    Attributes:
        unread: what was not understood and could change a speed, with how to settle it.
        other_headings: those of the inspection list's other columns, in their order.
        route_heading: the one among them that gives the route, if any.
        inspected: the newest date in the inspection list.
        skipped: the number of rows that `skip` left out.
        precision: the length in m to which the inspection list gives its coarsest position.
        style: the way in which the lists write their positions. None if they have none.
        first_positions: for each route and track, its first position as it was typed.
        track_names: for each route and track, its name as it was first typed.
    """

    unchecked: Sequence[UncheckedRow] = ()
    unread: Sequence[Notice] = ()
    other_headings: Sequence[str] = ()
    route_heading: str = ""
    inspected: datetime.date | None = None
    skipped: int = 0
    precision: float = 0.0
    style: PositionStyle | None = None
    first_positions: Mapping[TrackId, str] = field(default_factory=dict)
    track_names: Mapping[TrackId, TrackId] = field(default_factory=dict)
    files: Sequence[Path] = ()
    notices: Sequence[Notice] = ()

    def as_typed(self, on: TrackId) -> TrackId:
        """The office's own names for a route and a track."""
        return self.track_names.get(on, on)
