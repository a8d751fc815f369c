"""A checked line as the record that a manifest keeps."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace
from operator import attrgetter

from trackgen.design.model.case import Case
from trackgen.design.model.description import described
from trackgen.design.model.quantities import in_kmh
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.line.sites import Site, as_group
from trackgen.maintenance.line.surroundings import NEXT_SLEEPERS
from trackgen.maintenance.lists.records import LineRecords, SurveyPoint, TrackId
from trackgen.maintenance.night.records import (
    LineRecord,
    StoredEntry,
    StoredRegister,
    StoredRow,
    StoredSite,
    StoredUnchecked,
    as_json,
)


def line_record(id: str, checked: LineCheck) -> LineRecord:
    """What a build keeps of a line."""
    unchecked = []
    for each in checked.unchecked:
        unchecked.append(
            StoredUnchecked(
                row=each.row.number, list=each.row.list, position=each.position, reason=each.reason
            )
        )
    return LineRecord(
        line=id,
        verdict=checked.outcome,
        cautions=checked.cautions,
        notices=sorted({notice.key for notice in checked.notices}),
        unchecked=unchecked,
        sites=stored_sites(checked.sites, checked.loaded.case),
        lists=as_json(_needed_records(checked), without_defaults=True),
        register=_stored_register(checked),
    )


def _stored_register(checked: LineCheck) -> StoredRegister | None:
    if checked.loaded.register is None:
        return None
    entries = []
    for entry, trains, relief in checked.restrictions.in_force:
        on, start, end = entry.extent
        stored = StoredEntry(
            id=entry.id,
            name=entry.name,
            route=on.route,
            track=on.track,
            from_m=start,
            to_m=end,
            trains=dict(trains),
            relief=relief,
        )
        entries.append(stored)
    register = checked.loaded.register
    return StoredRegister(file=register.path.name, rows=register.rows, in_force=entries)


def stored_sites(sites: Sequence[DecidedSite], sound: Case) -> list[StoredSite]:
    """The records of some sites on a line, whose own case is `sound`."""
    of_line = described(sound)
    records = []
    for each in sites:
        site, decision = each.site, each.decision
        slowest = described(decision.slowest.case)
        record = StoredSite(
            **each.record.as_dict(),
            name=site.name,
            route=site.on.route,
            track=site.on.track,
            from_m=site.start,
            to_m=site.end,
            line_speed_kmh=in_kmh(decision.listed.case.speed),
            listed=_stored_rows(site),
            case={key: table for key, table in slowest.items() if table != of_line.get(key)},
            trains=decision.train_records if decision.of_trains else {},
        )
        records.append(record)
    return records


def _stored_rows(site: Site) -> list[StoredRow]:
    rows = []
    for defect in site.defects:
        group = as_group(defect, site.spacing)
        rows.append(StoredRow(**vars(group), position=defect.position, rail=defect.rail))
    return rows


def _needed_records(checked: LineCheck) -> LineRecords:
    """A line's records, without its remarks and without the readings that no site can use."""
    lists = checked.loaded.lists
    # The nearest reading may lie on another form of track, and then a farther one counts.
    within = lists.reach if checked.loaded.family.forms else NEXT_SLEEPERS
    return LineRecords(
        defects=[replace(defect, text="", others={}) for defect in lists.defects],
        survey=_readings_at(checked.all_sites, lists.survey, within),
        sections=lists.sections,
        tracks=lists.tracks,
        reach=lists.reach,
    )


def _readings_at(
    sites: Sequence[Site], survey: Sequence[SurveyPoint], within: float
) -> list[SurveyPoint]:
    """Of each rail's readings, those within a distance of some site, and the next on each side."""
    by_rail: dict[tuple[TrackId, str], list[SurveyPoint]] = {}
    for point in sorted(survey, key=attrgetter("at")):
        by_rail.setdefault((point.on, point.rail), []).append(point)

    needed: set[SurveyPoint] = set()
    for (on, _), points in by_rail.items():
        places = [point.at for point in points]
        for site in sites:
            if on.matches(site.on):
                before = places[max(bisect_left(places, site.start - within) - 1, 0)]
                after = places[min(bisect_right(places, site.end + within), len(places) - 1)]
                needed.update(points[bisect_left(places, before) : bisect_right(places, after)])
    return [point for point in survey if point in needed]
