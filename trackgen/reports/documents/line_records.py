"""A line's sites and unchecked rows as plain values, for JSON, CSV and DataFrames."""

import math
from collections.abc import Collection, Mapping
from typing import Any

from trackgen.design.check.assessment import results_by_key
from trackgen.design.check.results import RESULTS
from trackgen.design.model.quantities import POSITION, STIFFNESS, in_kmh, in_si_unit
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.restrictions import Restriction, Standing, TrainSpeed, board_kmh
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.line.sound_track import SoundLength
from trackgen.maintenance.lists.records import Extent, TrackId, UncheckedRow
from trackgen.maintenance.repairs.delay import minutes_per_day
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents import trains
from trackgen.reports.documents.repair_texts import describe_repair, repair_values
from trackgen.reports.documents.site_texts import describe_defects, describe_part, own_values
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

_KEYS = (
    *("rank", "track", "position", "from_m", "to_m", "rows", "defects"),
    *("D_kN_per_mm", "D_source", "line_speed_kmh", "verdict", "utilisation", "governing"),
    *("speed_allowed_kmh", "speed_allowed_by", "cautions", "K", "dynamic_factor"),
    *(term.key for term in RESULTS.values()),
)
# Scripts may read a list's own column under one of these names, so there the key gives way.
_LATER_KEYS = ("route", "part", "train", "trains", "repair", "minutes_per_day")
_KEYS_OF_UNCHECKED = ("row", "list", "position", "reason", "route", "track", "defects")


class LineTable:
    """A checked line as records, whose keys are ours and then the inspection list's own."""

    def __init__(self, checked: LineCheck) -> None:
        self._checked = checked
        self._printer = Printer(words.load("en"))
        lists = checked.loaded.lists
        self._own_columns = _own_columns(lists.other_headings, taken=(*_KEYS, "reason"))
        self._later_keys = {}
        for key in _LATER_KEYS:
            if key not in lists.other_headings:
                self._later_keys[key] = key
            elif not self._is_our_route(key):
                self._later_keys[key] = f"{key} (trackgen)"

    @property
    def columns(self) -> list[str]:
        """The keys of a site's record."""
        return [*_KEYS, *self._own_columns.values(), *self._later_keys.values()]

    def sites(self) -> list[dict[str, Any]]:
        """A record for each site, in order of rank."""
        records = []
        for rank, each in enumerate(self._checked.sites, 1):
            values = {
                "rank": rank,
                **_site_values(each, self._printer),
                **repair_keys(each, self._checked),
            }
            record = {key: values.get(key) for key in _KEYS}
            for heading, column in self._own_columns.items():
                record[column] = own_values(each.site, heading)
            record |= {column: values[key] for key, column in self._later_keys.items()}
            records.append(record)
        return records

    def unchecked(self) -> list[dict[str, Any]]:
        """A record for each row that could not be read or checked."""
        lists = self._checked.loaded.lists
        headings = [each for each in lists.other_headings if not self._is_our_route(each)]
        own_columns = _own_columns(headings, taken=_KEYS_OF_UNCHECKED)
        records = []
        for each in self._checked.unchecked:
            record = _unchecked_values(each)
            for heading, column in own_columns.items():
                record[column] = each.others.get(heading, "")
            records.append(record)
        return records

    def about_the_line(self, notices: list[str]) -> dict[str, Any]:
        """All that JSON has besides the sites, and that a DataFrame has as its `attrs`."""
        return {
            "unchecked": self.unchecked(),
            "notices": notices,
            "verdict": self._checked.outcome,
            "cautions": self._checked.cautions,
            "sound_track": [self._sound_values(each) for each in self._checked.sound],
            "register": list(map(self._entry_values, self._checked.restrictions.in_force)),
            "restrictions": list(map(self._restriction_values, self._checked.to_post)),
        }

    def as_csv(self) -> bytes:
        """The sites as a CSV file. The unchecked rows come first, with no rank and a reason."""
        records = []
        for each in self._checked.unchecked:
            record = {
                "track": each.as_typed.track,
                "position": each.position,
                "rows": [each.row.number] if each.row.list == "defects" else [],
                "defects": each.defect,
                "verdict": "unchecked",
                self._later_keys.get("route", "route"): each.as_typed.route,
                "reason": f"{each.row.list}, row {each.row.number}: {each.reason}",
            }
            record |= {self._own_columns[heading]: text for heading, text in each.others.items()}
            records.append(record)

        columns = [each for each in self.columns if each != self._later_keys["trains"]]
        for record, site in zip(self.sites(), self._checked.sites, strict=True):
            record[self._later_keys["repair"]] = describe_repair(site, self._checked, self._printer)
            records.append(trains.csv_columns(site.decision.train_records) | record)
        of_trains = trains.csv_columns(dict.fromkeys(self._checked.loaded.family.train_names))
        return as_csv(records, [*columns, *of_trains, "reason"])

    def _is_our_route(self, heading: str) -> bool:
        """Whether a list's own column has the name and the content of our key `route`."""
        return heading == "route" and heading == self._checked.loaded.lists.route_heading

    def _entry_values(self, standing: Standing) -> dict[str, Any]:
        entry = standing.entry
        return {
            "id": entry.id,
            "since": entry.since,
            "state": standing.state,
            "reason": self._printer.words["reliefs"][standing.relief] if standing.relief else None,
            "position": entry.position,
            "cause": entry.cause,
            **_length_values(entry.as_typed, entry.extent, standing.trains),
        }

    def _restriction_values(self, each: Restriction) -> dict[str, Any]:
        return {
            **_length_values(each.as_typed, each.extent, each.trains),
            "sites": [self._checked.ranks[site] for site in each.sites],
            "entries": [standing.entry.id for standing in each.entries],
        }

    def _sound_values(self, each: SoundLength) -> dict[str, Any]:
        on, start, end = each.extent
        route, track = self._checked.loaded.lists.as_typed(on)
        return {
            "route": route,
            "track": track,
            "from_m": start if math.isfinite(start) else None,
            "to_m": end if math.isfinite(end) else None,
            "train": each.case.traffic.name,
            "D_kN_per_mm": in_si_unit(each.case.track.stiffness, STIFFNESS),
            "utilisation": each.utilisation if each.results else None,
            "governing": each.governing,
        }


def repair_keys(each: DecidedSite, checked: LineCheck) -> dict[str, Any]:
    """A site's `repair` and `minutes_per_day`."""
    repair = checked.repairs.get(each.site)
    return {
        "repair": None if repair is None else repair_values(repair),
        "minutes_per_day": minutes_per_day(each, checked.loaded),
    }


def _length_values(
    as_typed: TrackId, extent: Extent, speeds: Mapping[str, TrainSpeed]
) -> dict[str, Any]:
    return {
        **as_typed._asdict(),
        "from_m": extent.start,
        "to_m": extent.end,
        "speed_allowed_kmh": board_kmh(speeds),
        "trains": {name: dict(vars(each)) for name, each in speeds.items()},
    }


def _site_values(each: DecidedSite, printer: Printer) -> dict[str, Any]:
    site, decision = each.site, each.decision
    case = decision.listed.case
    return {
        "route": site.as_typed.route,
        "track": site.as_typed.track,
        "position": site.position,
        "from_m": in_si_unit(site.start, POSITION),
        "to_m": in_si_unit(site.end, POSITION),
        "rows": site.rows,
        "defects": describe_defects(site, printer),
        "part": describe_part(decision.slowest, printer),
        "D_kN_per_mm": in_si_unit(case.track.stiffness, STIFFNESS),
        "D_source": "survey" if decision.listed.is_surveyed else "case",
        "line_speed_kmh": in_kmh(case.speed),
        "K": case.track.K,
        "dynamic_factor": case.load_factor,
        **each.record.as_dict(),
        **decision.about_trains(),
        **(results_by_key(decision.results) if decision.results else {}),
    }


def _unchecked_values(each: UncheckedRow) -> dict[str, Any]:
    values = (
        each.row.number,
        each.row.list,
        each.position,
        str(each.reason),
        *each.as_typed,
        each.defect,
    )
    return dict(zip(_KEYS_OF_UNCHECKED, values, strict=True))


def _own_columns(headings: Collection[str], taken: Collection[str]) -> dict[str, str]:
    """For each of the list's own headings, its column's name. None may hide a key that is taken."""
    columns: dict[str, str] = {}
    for heading in headings:
        name = heading
        while name in taken or name in columns.values():
            name += " (list)"
        columns[heading] = name
    return columns
