"""The restrictions on a line: what its sites need, what its register holds, and what is posted."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import NamedTuple

from trackgen.design.check.decision import one_board
from trackgen.design.model.quantities import KMH, in_kmh
from trackgen.maintenance.line.line_file import LoadedLine
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import Extent, TrackId, UncheckedRow
from trackgen.maintenance.register.entries import BREAK, SAME_KMH, Entry

BY_REGISTER = "register"  # what sets a speed that no site calls for


@dataclass(frozen=True)
class TrainSpeed:
    """One train's speeds along a restriction. The fields are keys of JSON."""

    line_speed_kmh: float | None
    speed_allowed_kmh: float
    speed_allowed_by: str | None

    @property
    def speed(self) -> float:
        """The speed to post, in m/s."""
        return self.speed_allowed_kmh * KMH

    @property
    def is_restricted(self) -> bool:
        """Whether the train is slowed."""
        return self.speed_allowed_by is not None

    def within_line_speed(self) -> "TrainSpeed":
        """The same as a notice shows it. A line's speed may have fallen below an old entry's."""
        if self.line_speed_kmh is None or self.speed_allowed_kmh <= self.line_speed_kmh:
            return self
        return replace(self, speed_allowed_kmh=self.line_speed_kmh)


def board_kmh(trains: Mapping[str, TrainSpeed]) -> float:
    """The one speed that is safe for all of some trains."""
    return (
        one_board((each.speed_allowed_kmh, each.is_restricted) for each in trains.values()) or 0.0
    )


class Standing(NamedTuple):
    """An entry that is in force, beside what the lists say now.

    Attributes:
        relief: why the lists would allow more, as a key of the words. It is empty if they need it.
    """

    entry: Entry
    trains: Mapping[str, TrainSpeed]
    relief: str

    @property
    def extent(self) -> Extent:
        """Where it lies."""
        return self.entry.extent

    @property
    def state(self) -> str:
        """What JSON calls it: "needed" or "may-lift"."""
        return "may-lift" if self.relief else "needed"


@dataclass(frozen=True, eq=False)
class Restriction:
    """One line of the notice: a length of track, and the sites and the entries that lie in it."""

    extent: Extent
    as_typed: TrackId
    trains: Mapping[str, TrainSpeed]
    sites: Sequence[DecidedSite] = ()
    entries: Sequence[Standing] = ()

    @property
    def closed_to(self) -> list[str]:
        """The names of the trains that may not pass."""
        return [name for name, each in self.trains.items() if each.speed_allowed_kmh == 0]


def _is_in_doubt(each: DecidedSite) -> bool:
    """Whether a site has no limit to be checked against, or a caution about its own check."""
    own_cautions = set(each.record.cautions) - {"break", "to-lift", "unread", "unchecked-nearby"}
    return each.decision.is_unchecked or bool(own_cautions)


def need_of(each: DecidedSite, margin: float) -> Entry:
    """The entry that a restricted site calls for. A train with no speed to give must stop.

    Its cause says only whether the rail is broken, since a description needs words.
    """
    site = each.site
    start = math.floor(round(100 * (site.start - margin), 3)) / 100
    end = math.ceil(round(100 * (site.end + margin), 3)) / 100
    records = each.decision.train_records
    return Entry(
        extent=Extent(site.on, start, end),
        as_typed=site.as_typed,
        position=site.position,
        speeds_kmh={name: record.speed_allowed_kmh or 0.0 for name, record in records.items()},
        cause=BREAK if site.breaks else "",
    )


class _Reliefs:
    """Finds why the lists would allow more than an entry of the register does."""

    def __init__(
        self,
        loaded: LoadedLine,
        sites: Sequence[DecidedSite],
        unchecked: Sequence[UncheckedRow],
        needs: Iterable[Entry],
    ) -> None:
        self._loaded = loaded
        self._needed = Overlaps(needs)
        self._unchecked = Overlaps(unchecked)
        self._unchecked_readings = Overlaps(each for each in unchecked if each.row.list == "survey")
        # A reading or a section whose position cannot be read may be the one that set any speed.
        self._is_track_unknown = any(
            each.extent is None and each.row.list != "defects" for each in unchecked
        )
        self._sites = Overlaps(each.site for each in sites)
        self._doubtful_sites = Overlaps(each.site for each in sites if _is_in_doubt(each))

    def of(self, entry: Entry) -> str:
        """The reason as a key of the words. It is empty if the lists still need the entry."""
        names = [*self._loaded.family.train_names, *entry.speeds_kmh]
        needs = self._needed.at(entry.extent)
        if any(need.covers(entry, names) for need in needs):
            return ""
        if self._unchecked.at(entry.extent):
            return "unchecked"
        if not self._sites.at(entry.extent):
            return "not_listed"
        reach = self._loaded.keys.reach
        if self._is_track_unknown or self._unchecked_readings.at(entry.extent, reach):
            return "unchecked"
        if entry.is_break and not any(need.is_break for need in needs):
            return "no_break"
        if self._doubtful_sites.at(entry.extent):
            return "in_doubt"
        if not needs:
            return "holds"
        return "shorter" if any(need.is_as_slow_as(entry, names) for need in needs) else "faster"


class Restrictions:
    """Compares a line's sites with its register, and lists what must be posted.

    Args:
        unchecked: the rows that could not be checked.
    """

    def __init__(
        self, loaded: LoadedLine, sites: Sequence[DecidedSite], unchecked: Sequence[UncheckedRow]
    ) -> None:
        self._loaded = loaded
        self._trains = {}
        for train in loaded.family.trains:
            self._trains[train.name] = Surroundings(loaded.family, train, loaded.lists)

        restricted = [each for each in sites if each.needs_restriction]
        restricted.sort(key=lambda each: each.site.extent)
        self.needs = {each: need_of(each, loaded.keys.margin) for each in restricted}
        reliefs = _Reliefs(loaded, sites, unchecked, self.needs.values())
        self.in_force = [
            Standing(each, self._of_entry(each), reliefs.of(each)) for each in loaded.in_force
        ]

    def to_post(self) -> list[Restriction]:
        """Every entry in force and every restricted site, joined, in order along each track."""
        by_track: dict[TrackId, list[Restriction]] = {}
        for single in self._singles():
            on, start, end = single.extent
            rounded = Extent(on, *self._loaded.style.rounded_outward(start, end))
            by_track.setdefault(on, []).append(replace(single, extent=rounded))

        posted = []
        for on in sorted(by_track):
            # One that names no track holds on each, so none may show a higher speed beside it.
            wider = [other for other in by_track if other.is_vaguer_than(on)]
            singles = [each for track in (on, *wider) for each in by_track[track]]
            for chain in _chains(singles, self._loaded.keys.join):
                if any(each.extent.on == on for each in chain):
                    posted.append(self._joined(on, chain))
        return posted

    def _singles(self) -> Iterator[Restriction]:
        for each, need in self.needs.items():
            trains = {}
            for name, record in each.decision.train_records.items():
                set_by = record.speed_allowed_by or (
                    record.governing if record.is_restricted else None
                )
                trains[name] = TrainSpeed(record.line_speed_kmh, need.speeds_kmh[name], set_by)
            yield Restriction(need.extent, need.as_typed, trains, sites=[each])
        for standing in self.in_force:
            entry = standing.entry
            yield Restriction(entry.extent, entry.as_typed, standing.trains, entries=[standing])

    def _of_entry(self, entry: Entry) -> dict[str, TrainSpeed]:
        trains = {}
        for name in self._trains:
            speed, line_speeds = entry.speed_for(name), self._line_speeds(name, entry.extent)
            is_slowed = speed < max(line_speeds, default=math.inf) - SAME_KMH
            lowest = min(line_speeds, default=None)
            trains[name] = TrainSpeed(lowest, speed, BY_REGISTER if is_slowed else None)

        # A train that has left the line's file may still run, so its restriction must not vanish.
        slowest = min(each.speed_allowed_kmh for each in trains.values())
        for name, speed in entry.speeds_kmh.items():
            if speed < slowest - SAME_KMH:
                trains[name] = TrainSpeed(None, speed, BY_REGISTER)
        return trains

    def _joined(self, on: TrackId, chain: Sequence[Restriction]) -> Restriction:
        """One restriction over all of some, at each train's lowest speed."""
        extent = Extent(on, chain[0].extent.start, max(each.extent.end for each in chain))
        speeds: dict[str, list[TrainSpeed]] = {}
        sites: list[DecidedSite] = []
        entries: list[Standing] = []
        for single in chain:
            sites += single.sites
            entries += single.entries
            for name, speed in single.trains.items():
                speeds.setdefault(name, []).append(speed)

        trains = {name: self._lowest(name, speeds[name], extent) for name in speeds}
        as_typed = next(each.as_typed for each in chain if each.extent.on == on)
        return Restriction(extent, as_typed, trains, sites, entries)

    def _lowest(self, train: str, speeds: Sequence[TrainSpeed], extent: Extent) -> TrainSpeed:
        """The lowest of a train's speeds along a length, and of its line speeds there."""
        slowest_first = sorted(speeds, key=_slowest_first)
        line_speeds = self._line_speeds(train, extent)
        speed = min([slowest_first[0].speed_allowed_kmh, *line_speeds])
        causes = [each.speed_allowed_by for each in slowest_first if each.is_restricted]
        return TrainSpeed(min(line_speeds, default=None), speed, next(iter(causes), None))

    def _line_speeds(self, train: str, extent: Extent) -> list[float]:
        """Each speed, in km/h, that a train has along a length where nothing restricts it."""
        if train not in self._trains:
            return []
        return [in_kmh(speed) or 0.0 for speed in self._trains[train].line_speeds(*extent)]


def _slowest_first(train: TrainSpeed) -> tuple[float, bool]:
    return train.speed_allowed_kmh, train.speed_allowed_by == BY_REGISTER


def _chains(singles: Sequence[Restriction], join: float) -> list[list[Restriction]]:
    """The restrictions that overlap or meet, or that are closer than `join`, in m."""
    chains: list[list[Restriction]] = []
    end = -math.inf
    for single in sorted(singles, key=attrgetter("extent.start")):
        gap = round(single.extent.start - end, 6)
        if gap > 0 and gap >= join:
            chains.append([])
        chains[-1].append(single)
        end = max(end, single.extent.end)
    return chains
