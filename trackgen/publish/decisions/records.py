"""A build's decisions as plain values, which its manifest keeps.

With them an idle night can report the verdicts, the next build can say what has changed, and
`verify` can compute each one again.
"""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from trackgen.design.check.verdict import in_kmh
from trackgen.design.model.description import described
from trackgen.maintenance.line.line_check import LineCheck, SiteVerdict
from trackgen.maintenance.line.sites import as_group
from trackgen.maintenance.rules.rule import Rule
from trackgen.reports.documents.line_records import unchecked_records

Record = dict[str, Any]


def rule_record(id: str, rule: Rule) -> Record:
    """A rule's cells, as its CSV file has them."""
    return {"rule": id, "cells": rule.records()}


def line_record(id: str, checked: LineCheck) -> Record:
    """A line's verdict, the kinds of its notices, its unchecked rows, and its sites by rank."""
    sound = described(checked.loaded.case)
    return {
        "line": id,
        "verdict": checked.outcome,
        "notices": sorted({notice.key for notice in checked.notices}),
        "unchecked": unchecked_records(checked),
        "sites": [_site_record(each, sound) for each in checked.sites],
    }


def _site_record(each: SiteVerdict, sound: Mapping[str, Any]) -> Record:
    """`case` has those tables of the site's worst case that differ from the line's `sound` one."""
    site, verdict = each.site, each.verdict
    listed = []
    for defect in site.defects:
        group = asdict(as_group(defect, site.spacing))
        listed.append({"position": defect.position, "rail": defect.rail, **group})

    own_tables = {}
    for key, table in described(verdict.case).items():
        if table != sound[key]:
            own_tables[key] = table
    governing = verdict.results.governing
    return {
        "name": site.name,
        "track": site.track,
        "from_m": site.start,
        "to_m": site.end,
        "line_speed_kmh": in_kmh(verdict.case.speed),
        "utilisation": governing and governing.ratio,
        **verdict.as_dict(),
        "listed": listed,
        "case": own_tables,
    }
