"""The jobs that a gang can do at a site, and what is left of the site after some of them."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from operator import attrgetter
from typing import NamedTuple

from trackgen.design.model.parts import LONGEST_PART
from trackgen.maintenance.line.sites import Site, end_of
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.records import BOTH_RAILS, BOTH_ROUNDED, IN_THE_RAIL, ListedDefect
from trackgen.numerics.runs import consecutive_runs

REPLACE, TAMP, MEND = "replace", "tamp", "mend"
_WORK = {"failed": REPLACE, "soft": REPLACE, "hanging": TAMP, "joint": MEND, "break": MEND}
SHORTEST_RUN = 3  # sleepers; a shorter row has none inside it
_OFF_A_SLEEPER = 0.2  # of a spacing; positions to 0.1 m are out by less
_in_order = attrgetter("at", "row.row")
_place = attrgetter("start", "rail", "on")


class Spot(NamedTuple):
    """One sleeper of a row of the inspection list, or its joint or break.

    Attributes:
        number: that of the sleeper in its row, from 0.
        of: the number of the row's sleepers.
        spacing: that of the row's sleepers, in m. If it is in doubt, the closest.
        may_be_fewer: whether the row has no count, and its sleepers are counted at their most.
    """

    row: ListedDefect
    number: int
    of: int
    spacing: float
    may_be_fewer: bool = False

    @property
    def at(self) -> float:
        """Its position, in m."""
        return round(self.row.start + self.number * self.spacing, 6)

    @property
    def whole_row(self) -> list["Spot"]:
        """Every spot of its row."""
        return [self._replace(number=number) for number in range(self.of)]


@dataclass(frozen=True, eq=False)
class Job:
    """To replace one sleeper, to tamp one whole void, or to mend one joint or break.

    A row whose length, or distance from a close one, is in doubt is replaced whole, as one job.

    Attributes:
        spots: what it repairs, in order. Several rows may name one sleeper, as for its two rails.
    """

    work: str
    spots: tuple[Spot, ...]

    @property
    def start(self) -> float:
        """Its first position, in m."""
        return self.spots[0].at

    @property
    def end(self) -> float:
        """Its last position, in m."""
        return self.spots[-1].at

    @property
    def new_sleepers(self) -> list[Spot]:
        """A spot for each sleeper that it replaces. Its rows all name the same sleepers."""
        if self.work != REPLACE:
            return []
        by_row: dict[ListedDefect, list[Spot]] = {}
        for spot in self.spots:
            by_row.setdefault(spot.row, []).append(spot)
        return max(by_row.values(), key=len)

    @property
    def is_a_run(self) -> bool:
        """Whether it is a void, or a row so long that a new sleeper could bear alone inside it."""
        return self.work == TAMP or len(self.new_sleepers) >= SHORTEST_RUN

    def may_lie_in(self, run: "Job") -> bool:
        """Whether one of its new sleepers may be among those of another job."""
        for ours, theirs in product(self.new_sleepers, run.spots):
            doubt = ours.row.rounding_to(theirs.row, theirs.spacing)
            if abs(ours.at - theirs.at) <= (0.5 + _OFF_A_SLEEPER) * theirs.spacing + doubt:
                return True
        return False

    @property
    def is_break(self) -> bool:
        """Whether it mends a broken rail, which is always done."""
        return self.spots[0].row.kind == "break"


class Repair(NamedTuple):
    """Some jobs at a site.

    Attributes:
        is_fewest: whether every other choice was ruled out.
    """

    jobs: tuple[Job, ...]
    is_fewest: bool = True

    @property
    def sleepers(self) -> int:
        """The number of new sleepers that it takes."""
        return sum(len(job.new_sleepers) for job in self.jobs)

    @property
    def tamps(self) -> int:
        """The number of voids and joints that it sees to. A break is outside any budget."""
        return sum(job.work != REPLACE and not job.is_break for job in self.jobs)


def jobs_at(site: Site, surroundings: Surroundings) -> list[Job]:
    """Every job that a site has, in order of position."""
    by_work: dict[tuple[str, bool], list[Spot]] = {}
    whole_rows: dict[object, list[Spot]] = {}  # a repeated row shares its job
    spacings = surroundings.spacings_along(site.extent)
    in_doubt = _starts_in_doubt(site, spacings)
    for row in site.defects:
        spots = _spots_of_row(row, spacings)
        if _WORK[row.kind] == REPLACE and (row.start in in_doubt or spots[0].may_be_fewer):
            whole_rows.setdefault(_place(row), []).extend(spots)
        else:
            by_work.setdefault((_WORK[row.kind], row.kind == "break"), []).extend(spots)

    jobs = [Job(REPLACE, tuple(sorted(spots, key=_in_order))) for spots in whole_rows.values()]
    for (work, _), spots in by_work.items():
        groups: list[list[Spot]] = []
        for spot in sorted(spots, key=_in_order):
            if not groups or not _is_one_job(groups[-1], spot, site.spacing):
                groups.append([])
            groups[-1].append(spot)
        jobs += [Job(work, tuple(group)) for group in groups]
    return sorted(jobs, key=attrgetter("start", "work"))


def spots_of(jobs: Iterable[Job]) -> frozenset[Spot]:
    """All that some jobs repair."""
    return frozenset(spot for job in jobs for spot in job.spots)


def rows_of(spots: Collection[Spot]) -> list[ListedDefect]:
    """The inspection list that would have just these spots. A row that is whole stays as it is."""
    by_row: dict[ListedDefect, list[Spot]] = {}
    for spot in sorted(spots, key=attrgetter("row.row", "number")):
        by_row.setdefault(spot.row, []).append(spot)
    return [piece for row, of_row in by_row.items() for piece in _pieces(row, of_row)]


def _spots_of_row(row: ListedDefect, spacings: Collection[float]) -> list[Spot]:
    closest = min(spacings)
    most = row.at_its_longest(closest).sleepers(closest) or 1
    fewest = row.sleepers(max(spacings)) or 1
    return Spot(row, 0, most, closest, may_be_fewer=fewest < most).whole_row


def _starts_in_doubt(site: Site, spacings: Collection[float]) -> set[float]:
    """The positions of the rows that can share a part with another, at a distance in doubt.

    It is then not known which of their sleepers are the same, nor which would stay side by side.
    Where the spacing changes, that is so for every row.
    """
    if len(spacings) > 1:
        return {row.start for row in site.defects}
    starts = set()
    for number, row in enumerate(site.defects):
        reach = end_of(row, site.spacing) + LONGEST_PART * site.spacing + BOTH_ROUNDED
        for later in site.defects[number + 1 :]:
            if later.start > reach:
                break
            are_sleepers = row.kind not in IN_THE_RAIL and later.kind not in IN_THE_RAIL
            is_repeat = are_sleepers and _place(later) == _place(row)
            if not is_repeat and _is_distance_in_doubt(row, later, site.spacing):
                starts |= {row.start, later.start}
    return starts


def _is_distance_in_doubt(one: ListedDefect, other: ListedDefect, spacing: float) -> bool:
    """Whether either row is rounded, or their sleepers are not whole spacings apart.

    Rows that overlap are in doubt too if one names no track, since it may be on another.
    """
    if one.rounding_to(other, spacing):
        return True
    if one.kind in IN_THE_RAIL or other.kind in IN_THE_RAIL:
        return False
    if one.on != other.on and other.start < end_of(one, spacing) + spacing / 2:
        return True
    return abs(math.remainder(other.start - one.start, spacing)) > _OFF_A_SLEEPER * spacing


def _pieces(row: ListedDefect, spots: Sequence[Spot]) -> Iterator[ListedDefect]:
    if len(spots) == spots[0].of:
        yield row
        return
    places = {spot.number: spot.at for spot in spots}
    for run in consecutive_runs(list(places)):
        start = places[run[0]]
        # Whoever corrects the list may write a whole metre without a decimal.
        is_whole = run[0] == 0 or start.is_integer()
        yield replace(
            row,
            start=start,
            count=len(run),
            end=None,
            length=None,
            is_rounded=row.is_rounded and is_whole,
            may_be_padded=row.may_be_padded and is_whole,
        )


def _is_one_job(group: Sequence[Spot], spot: Spot, spacing: float) -> bool:
    """Whether a spot is the same sleeper or joint as some earlier ones, or goes on their void."""
    if spot.row.kind in IN_THE_RAIL:
        rails = {spot.row.rail, group[0].row.rail}
        is_one_rail = len(rails) == 1 or BOTH_RAILS in rails
        return is_one_rail and spot.at - group[0].at < spacing / 2
    if spot.row.kind != "hanging":
        return spot.at - group[0].at < spacing / 2
    # Two rows in whole metres may touch though a sound sleeper seems to lie between them.
    may_be_rounded = spot.row.rounding_to(group[-1].row, spacing) == BOTH_ROUNDED
    return spot.at - group[-1].at <= (2.5 if may_be_rounded else 1.5) * spacing
