"""Sites: the defects of one track that lie so close that they must be checked together."""

from collections.abc import Sequence
from dataclasses import dataclass
from operator import attrgetter

from trackgen.design.model.groups import Group
from trackgen.maintenance.line.surroundings import SAME_PLACE, LineSections
from trackgen.maintenance.lists.records import ListedDefect

_NEAR = 20  # spacings; defects that follow each other within this are one site


@dataclass(frozen=True, eq=False)
class Site:
    """Some rows of the inspection list, in order of position.

    Attributes:
        end: the position of the last damaged sleeper, or of the last joint or break, in m.
        spacing: that of the sleepers at the first defect, in m.
    """

    defects: Sequence[ListedDefect]
    track: str
    end: float
    spacing: float

    @property
    def start(self) -> float:
        """The position of the first defect, in m. It is sleeper 0 of the site's check."""
        return self.defects[0].start

    @property
    def position(self) -> str:
        """That position as it was typed."""
        return self.defects[0].position

    @property
    def track_as_typed(self) -> str:
        """The office's own name for the track."""
        return next(each.track_as_typed for each in self.defects if each.track == self.track)

    @property
    def name(self) -> str:
        """What a report calls it, such as "K10+210 down"."""
        return f"{self.position} {self.track_as_typed}".strip()

    @property
    def rows(self) -> list[int]:
        """The numbers of its rows in the list."""
        return sorted(defect.row.number for defect in self.defects)


def find_sites(defects: Sequence[ListedDefect], sections: LineSections) -> list[Site]:
    """Group a list's defects into sites.

    A row that names no track may be on any. So besides making a site of its own, it joins any site
    of a named track that lies near it.
    """
    by_track: dict[str, list[ListedDefect]] = {}
    for defect in defects:
        by_track.setdefault(defect.track, []).append(defect)

    sites = []
    for track, on_track in sorted(by_track.items()):
        on_any_track = by_track.get("", []) if track else []
        for site in _sites_of_track(track, on_track + on_any_track, sections):
            if any(defect.track == track for defect in site.defects):
                sites.append(site)
    return sites


def as_group(defect: ListedDefect, spacing: float) -> Group:
    """What a row describes, with its range turned into sleepers at a spacing in m."""
    count = defect.count
    if count is None and defect.end is not None:
        count = round((defect.end - defect.start) / spacing) + 1
    if count is None and defect.kind not in ("joint", "break"):
        count = 1
    return Group(defect.kind, count, defect.gap, defect.stiffness, defect.dip)


def _sites_of_track(
    track: str, defects: Sequence[ListedDefect], sections: LineSections
) -> list[Site]:
    chains: list[list[ListedDefect]] = []
    ends: list[float] = []
    for defect in sorted(defects, key=attrgetter("start", "row")):
        spacing = sections.spacing_at(track, defect.start)
        count = as_group(defect, spacing).count or 1
        end = defect.start + (count - 1) * spacing
        if chains and defect.start - ends[-1] <= _NEAR * spacing + SAME_PLACE:
            chains[-1].append(defect)
            ends[-1] = max(ends[-1], end)
        else:
            chains.append([defect])
            ends.append(end)

    sites = []
    for chain, end in zip(chains, ends, strict=True):
        sites.append(Site(chain, track, end, sections.spacing_at(track, chain[0].start)))
    return sites
