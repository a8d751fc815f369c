"""All that a build finds about its cases, rules and lines."""

from dataclasses import dataclass, field
from typing import Any

from trackgen.design.check.assessment import Assessment
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.night.records import as_json
from trackgen.maintenance.night.storing import line_record
from trackgen.maintenance.rules.rule import Rule, records_of
from trackgen.publish.build import log
from trackgen.reports.csv_rows import as_csv
from trackgen.reports.documents.case_summary import case_record, case_row


@dataclass
class Findings:
    """The cases, the rules and the lines, each by its id."""

    cases: dict[str, Assessment] = field(default_factory=dict)
    rules: dict[str, list[Rule]] = field(default_factory=dict)
    lines: dict[str, LineCheck] = field(default_factory=dict)

    def records(self) -> dict[str, list[dict[str, Any]]]:
        """The findings as a manifest keeps them."""
        return {
            "cases": [case_record(id, each) for id, each in self.cases.items()],
            "rules": [{"rule": id, "cells": records_of(each)} for id, each in self.rules.items()],
            "lines": [as_json(line_record(id, each)) for id, each in self.lines.items()],
        }

    def cases_csv(self) -> bytes:
        """The content of `csv/cases.csv`."""
        return as_csv([case_row(id, each) for id, each in self.cases.items()])

    def verdicts(self) -> list[str]:
        """The lines that the log of every build that publishes must have."""
        lines = []
        for id, checked in self.lines.items():
            lines += log.of_line(id, checked)
        for id, assessment in self.cases.items():
            lines += log.of_case(id, assessment)
        for id, rules in self.rules.items():
            lines += log.of_rule(id, rules)
        return lines

    def notices(self) -> list[str]:
        """The lines that a log needs only when they are new."""
        lines = []
        for id, checked in self.lines.items():
            lines += log.notices_on_line(id, checked)
        for id, assessment in self.cases.items():
            lines += log.notices_on_case(id, assessment)
        return lines
