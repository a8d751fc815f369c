"""What a build that publishes must say of its cases, rules and lines, even when it is quiet."""

from collections.abc import Sequence

from trackgen.design.check.assessment import Assessment
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.quoting import printable
from trackgen.reports.documents.line_report import verdict_on_line
from trackgen.reports.documents.rule_page import verdict_on_rule
from trackgen.reports.documents.verdict_box import verdict_box
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

_MOST_ROWS_NAMED = 20


def of_case(id: str, assessment: Assessment) -> list[str]:
    """The verdict, unless it is a plain "holds", and the notices about the results."""
    printer = Printer(words.load("en")).for_case(assessment.case)
    sentences = []
    notices = assessment.notices
    if assessment.decision.outcome == "holds":
        # The verdict has tried lift-off, and found that it changes nothing.
        notices = [notice for notice in notices if notice.key != "uplift"]
    else:
        box = verdict_box(assessment, printer)
        sentences.append(" ".join([*box.headline, *box.lines, *box.cautions]))
    sentences += map(printer.notice, notices)
    return [f"case {id}: {sentence}" for sentence in sentences]


def of_rule(id: str, rules: Sequence[Rule]) -> list[str]:
    """A warning for each form on which even sound track must be restricted."""
    printer = Printer(words.load("en")).for_case(rules[0].case)
    lines = []
    for of_form in by_form(rules):
        box = verdict_on_rule(of_form, printer)
        name = ", ".join(filter(None, [id, of_form[0].case.track.form]))
        if box.outcome == "exceeded":
            lines.append(" ".join([f"rule {name}:", *box.headline]))
    return lines


def of_line(id: str, checked: LineCheck) -> list[str]:
    """The verdict, unless it is a plain "holds"; each broken rail; and the unchecked rows."""
    printer = Printer(words.load("en"))
    sentences = []
    if checked.outcome != "holds":
        sentences.append(" ".join(verdict_on_line(checked, printer).headline))
    sentences += [f"the rail is broken at {place}" for place in checked.breaks]
    for row in checked.unchecked[:_MOST_ROWS_NAMED]:
        sentences.append(f"{row.row.list}, row {row.row.number}, is unchecked: {row.reason}")
    if len(checked.unchecked) > _MOST_ROWS_NAMED:
        sentences.append("the report lists the other unchecked rows")
    # Those about its files are said with the edition's own.
    sentences += map(printer.notice, checked.notices[len(checked.loaded.notices) :])
    return [printable(f"line {id}: {sentence}") for sentence in sentences]
