"""A line's sites and unchecked rows as plain values, for JSON, CSV and DataFrames."""

from collections.abc import Sequence
from typing import Any

from trackgen.design.check.assessment import results_by_key
from trackgen.design.check.results import RESULTS
from trackgen.design.check.verdict import in_kmh
from trackgen.design.model.quantities import POSITION, STIFFNESS, in_si_unit
from trackgen.maintenance.line.line_check import LineCheck, SiteVerdict
from trackgen.maintenance.line.sites import Site, as_group
from trackgen.maintenance.lists.records import BOTH_RAILS
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents.groups import describe_group
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

_COLUMNS = (
    *("rank", "track", "position", "from_m", "to_m", "rows", "defects"),
    *("D_kN_per_mm", "D_source", "line_speed_kmh", "verdict", "utilisation", "governing"),
    *("speed_allowed_kmh", "speed_allowed_by", "cautions", "K", "dynamic_factor"),
    *(term.key for term in RESULTS.values()),
)


def site_columns(checked: LineCheck) -> list[str]:
    """The keys of a site's record: ours, and then the list's own."""
    return [*_COLUMNS, *_own_columns(checked).values()]


def site_records(checked: LineCheck) -> list[dict[str, Any]]:
    """A record for each site, in order of rank."""
    printer = Printer(words.load("en"))
    own_columns = _own_columns(checked)
    records = []
    for rank, each in enumerate(checked.sites, 1):
        values = {"rank": rank, **_site_values(each, printer)}
        record = {column: values[column] for column in _COLUMNS}
        for heading, column in own_columns.items():
            record[column] = own_values(each.site, heading)
        records.append(record)
    return records


def unchecked_records(checked: LineCheck) -> list[dict[str, Any]]:
    """A record for each row that could not be read or checked."""
    records = []
    for each in checked.unchecked:
        row = each.row
        records.append(
            {"row": row.number, "list": row.list, "position": each.position, "reason": each.reason}
        )
    return records


def line_csv(checked: LineCheck) -> bytes:
    """The sites as a CSV file. The unchecked rows come first, with no rank and with a reason."""
    records: list[dict[str, Any]] = []
    for each in checked.unchecked:
        reason = f"{each.row.list}, row {each.row.number}: {each.reason}"
        rows = [each.row.number] if each.row.list == "defects" else []
        records.append(
            {"position": each.position, "rows": rows, "verdict": "unchecked", "reason": reason}
        )
    return as_csv(records + site_records(checked), [*site_columns(checked), "reason"])


def describe_defects(site: Site, printer: Printer) -> str:
    """A site's defects in one line, such as "2 hanging by 3 mm, left rail"."""
    phrases = printer.words["line"]
    described = []
    for defect in site.defects:
        text = describe_group(as_group(defect, site.spacing), printer)
        if defect.rail != BOTH_RAILS:
            text = phrases["on_rail"].format(
                defect=text, rail=printer.words["rail_sides"][defect.rail]
            )
        if defect.start != site.start:
            text = phrases["at"].format(defect=text, position=defect.position)
        described.append(text)
    return joined(described)


def own_values(site: Site, heading: str) -> str:
    """What a site's rows say under one of the list's own headings."""
    return joined([defect.others[heading] for defect in site.defects])


def joined(texts: Sequence[str]) -> str:
    """Some texts in one, without blanks or repeats."""
    return "; ".join(dict.fromkeys(filter(None, texts)))


def _site_values(each: SiteVerdict, printer: Printer) -> dict[str, Any]:
    site, verdict = each.site, each.verdict
    governing = verdict.results.governing
    return {
        "track": site.track_as_typed,
        "position": site.position,
        "from_m": in_si_unit(site.start, POSITION),
        "to_m": in_si_unit(site.end, POSITION),
        "rows": site.rows,
        "defects": describe_defects(site, printer),
        "D_kN_per_mm": in_si_unit(verdict.case.track.stiffness, STIFFNESS),
        "D_source": "survey" if each.is_surveyed else "case",
        "line_speed_kmh": in_kmh(verdict.case.speed),
        "utilisation": governing and governing.ratio,
        "K": verdict.case.track.K,
        "dynamic_factor": verdict.case.load_factor,
        **verdict.as_dict(),
        **results_by_key(verdict.results),
    }


def _own_columns(checked: LineCheck) -> dict[str, str]:
    """For each of the list's own headings, its column's name. None may hide one of ours."""
    taken = {*_COLUMNS, "reason"}
    columns = {}
    for heading in checked.loaded.lists.other_headings:
        name = heading
        while name in taken:
            name += " (list)"
        taken.add(name)
        columns[heading] = name
    return columns
