"""What a build that publishes must say of its cases, rules and lines, even when it is quiet."""

from collections.abc import Sequence

from trackgen.design.check.assessment import Assessment
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.rules.rule import Rule, by_form
from trackgen.quoting import printable
from trackgen.reports.documents.line_report import verdict_on_line
from trackgen.reports.documents.register_texts import unchecked_lines
from trackgen.reports.documents.rule_page import verdict_on_rule
from trackgen.reports.documents.verdict_box import verdict_box
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words


def of_case(id: str, assessment: Assessment) -> list[str]:
    """The verdict, unless it is a plain "holds"."""
    if assessment.decision.outcome == "holds":
        return []
    box = verdict_box(assessment, Printer(words.load("en")).for_case(assessment.case))
    return [" ".join([f"case {id}:", *box.headline, *box.lines, *box.cautions])]


def notices_on_case(id: str, assessment: Assessment) -> list[str]:
    """The notices about the results."""
    printer = Printer(words.load("en")).for_case(assessment.case)
    notices = assessment.notices
    if assessment.decision.outcome == "holds":
        # The verdict has tried lift-off, and found that it changes nothing.
        notices = [notice for notice in notices if notice.key != "uplift"]
    return [f"case {id}: {printer.notice(notice)}" for notice in notices]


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
    """The verdict, unless it is a plain "holds", and each broken rail."""
    printer = Printer(words.load("en")).for_case(checked.loaded.case)
    sentences = []
    if checked.outcome != "holds":
        sentences.append(" ".join(verdict_on_line(checked, printer).headline))
    sentences += [f"the rail is broken at {place}" for place in checked.breaks]
    return [printable(f"line {id}: {sentence}") for sentence in sentences]


def notices_on_line(id: str, checked: LineCheck) -> list[str]:
    """The unchecked rows, and the notices that checking the line has added."""
    sentences = unchecked_lines(checked)
    # Those about its files are said with the edition's own.
    sentences += map(
        Printer(words.load("en")).notice, checked.notices[len(checked.loaded.notices) :]
    )
    return [printable(f"line {id}: {sentence}") for sentence in sentences]
