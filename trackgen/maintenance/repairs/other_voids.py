"""The jobs that could pack a sleeper in a void which their own site does not hold.

A row that names no track lies in several sites, and only one of them may have the void. A sleeper
that is packed alone there makes that site worse, so the others may not order it.
"""

from collections.abc import Sequence
from typing import NamedTuple

from trackgen.maintenance.line.jobs import MEND, SHORTEST_RUN, Job
from trackgen.maintenance.line.sites import Site, end_of
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import BOTH_ROUNDED, Extent, ListedDefect

_MAY_OVERLAP = 2 * BOTH_ROUNDED  # m; both the void's start and its length may be rounded


class _Void(NamedTuple):
    row: ListedDefect
    extent: Extent


class OtherVoids:
    """All the voids of a line, by their places. A run of failed or soft sleepers counts too."""

    def __init__(self, defects: Sequence[ListedDefect], surroundings: Surroundings) -> None:
        voids = []
        for row in defects:
            spacing = surroundings.spacing_at(row.on, row.start)
            if row.kind == "hanging" or (row.sleepers(spacing) or 1) >= SHORTEST_RUN:
                voids.append(_Void(row, Extent(row.on, row.start, end_of(row, spacing))))
        self._voids = Overlaps(voids)

    def are_met_by(self, job: Job, site: Site) -> bool:
        """Whether a job may lie in a void that is no part of its site."""
        if job.work == MEND:
            return False
        for on in {spot.row.on for spot in job.spots}:
            near = self._voids.at(Extent(on, job.start, job.end), _MAY_OVERLAP)
            if any(void.row not in site.defects for void in near):
                return True
        return False
