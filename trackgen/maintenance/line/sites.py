"""Sites: the defects of one track that lie so close that they must be checked together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from operator import attrgetter

from trackgen.design.model.groups import Group
from trackgen.design.model.parts import LONGEST_PART
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.along_track import SAME_PLACE
from trackgen.maintenance.lists.records import Extent, ListedDefect, TrackId

_NEAR = 20  # spacings; defects that follow each other within this are one site


@dataclass(frozen=True, eq=False)
class Site:
    """Some rows of the inspection list, in order of position.

    Attributes:
        end: the position of the last damaged sleeper, or of the last joint or break, in m.
        spacing: that of the sleepers at the first defect, in m.
        is_among_routes: whether the list has several routes, so that its name needs its own.
    """

    defects: Sequence[ListedDefect]
    on: TrackId
    end: float
    spacing: float
    is_among_routes: bool = False

    @property
    def start(self) -> float:
        """The position of the first defect, in m. It is sleeper 0 of the site's check."""
        return self.defects[0].start

    @property
    def extent(self) -> Extent:
        """Where it lies."""
        return Extent(self.on, self.start, self.end)

    @property
    def position(self) -> str:
        """That position as it was typed."""
        return self.defects[0].position

    @property
    def as_typed(self) -> TrackId:
        """The office's own names for the route and the track."""
        return next(each.as_typed for each in self.defects if each.on == self.on)

    @property
    def track_name(self) -> str:
        """What a report calls its track, such as "down" or "Quarry branch down"."""
        route, track = self.as_typed
        return f"{route} {track}".strip() if self.is_among_routes else track

    @property
    def name(self) -> str:
        """What a report calls it, such as "K10+210 down"."""
        return f"{self.position} {self.track_name}".strip()

    @property
    def breaks(self) -> list[str]:
        """Where its rail is broken, each at its own position, such as "K10+215 down"."""
        positions = [each.position for each in self.defects if each.kind == "break"]
        return [f"{position} {self.track_name}".strip() for position in dict.fromkeys(positions)]

    @property
    def rows(self) -> list[int]:
        """The numbers of its rows in the list."""
        return sorted(defect.row.number for defect in self.defects)

    @property
    def reach(self) -> float:
        """How far from it, in m, a further defect would still be a part of it."""
        return _NEAR * self.spacing + SAME_PLACE

    def with_only(self, defects: Sequence[ListedDefect]) -> "Site":
        """A site of some of its rows."""
        on = self.on if any(each.on == self.on for each in defects) else defects[0].on
        end = max(end_of(each, self.spacing) for each in defects)
        return replace(self, defects=defects, on=on, end=end)


def find_sites(defects: Sequence[ListedDefect], surroundings: Surroundings) -> list[Site]:
    """Group a list's defects into sites.

    A row that names no track may be on any. So besides making a site of its own, it joins any site
    of a named track that lies near it. The same goes for a row that names no route.
    """
    by_track: dict[TrackId, list[ListedDefect]] = {}
    for defect in defects:
        by_track.setdefault(defect.on, []).append(defect)
    is_among_routes = len({on.route for on in by_track}) > 1
    partly_named = [on for on in by_track if not all(on)]

    sites = []
    for on, own_rows in sorted(by_track.items()):
        rows = list(own_rows)
        for other in partly_named:
            if other.is_vaguer_than(on):
                rows += by_track[other]
        for site in _sites_on(on, rows, surroundings):
            if any(defect.on == on for defect in site.defects):
                sites.append(replace(site, is_among_routes=is_among_routes))
    return sites


def split(site: Site, rows: Sequence[ListedDefect], surroundings: Surroundings) -> list[Site]:
    """The sites on a site's track that some rows make, which are what a repair leaves of it."""
    sites = []
    for piece in _sites_on(site.on, rows, surroundings):
        is_on_its_track = any(defect.on == site.on for defect in piece.defects)
        sites.append(piece if is_on_its_track else replace(piece, on=piece.defects[0].on))
    return sites


def _sites_on(on: TrackId, rows: Sequence[ListedDefect], surroundings: Surroundings) -> list[Site]:
    spacings = {row: surroundings.spacing_at(on, row.start) for row in rows}
    sites = []
    for chain in _chains(spacings, _NEAR):
        end = max(end_of(each, spacings[each]) for each in chain)
        sites.append(Site(chain, on, end, spacings[chain[0]]))
    return sites


def pieces_of(site: Site) -> list[Site]:
    """Smaller sites in place of one that cannot be checked: its clusters, or else its rows."""
    if len(site.defects) == 1:
        return []
    chains = _chains(dict.fromkeys(site.defects, site.spacing), LONGEST_PART)
    if len(chains) == 1:
        chains = [[defect] for defect in site.defects]
    return [site.with_only(chain) for chain in chains]


def as_group(defect: ListedDefect, spacing: float) -> Group:
    """What a row describes, with its range or its length turned into sleepers at a spacing in m."""
    count = defect.sleepers(spacing)
    return Group(defect.kind, count, defect.gap, defect.stiffness, defect.dip)


def end_of(defect: ListedDefect, spacing: float) -> float:
    """The position of a row's last sleeper, in m."""
    count = defect.sleepers(spacing) or 1
    return defect.start + (count - 1) * spacing


def _chains(spacings: dict[ListedDefect, float], near: int) -> list[list[ListedDefect]]:
    """Rows that follow each other within some spacings. Each row comes with its spacing, in m."""
    chains: list[list[ListedDefect]] = []
    end = -math.inf
    for defect in sorted(spacings, key=attrgetter("start", "row")):
        if defect.start - end > near * spacings[defect] + SAME_PLACE:
            chains.append([])
        chains[-1].append(defect)
        end = max(end, end_of(defect, spacings[defect]))
    return chains
