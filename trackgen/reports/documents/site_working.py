"""The working of a restricted site in brief, on which its row opens in a web page."""

import re
import shlex

from trackgen.design.model.quantities import STIFFNESS, Amount
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.reports.documents import repair_texts, result_tables, trains
from trackgen.reports.documents.site_texts import describe_part
from trackgen.reports.documents.verdict_box import speeds_of_trains
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell, DataTable, Element, Fold, Note

_SAFE_IN_QUOTES = re.compile(r"[\w +.,/-]*")  # in the shells of every system


def working(each: DecidedSite, checked: LineCheck, printer: Printer) -> Fold:
    """Its results against the limits, what governs, its repair, and how to get its full sheet."""
    decision, sentences = each.decision, printer.words["line"]
    blocks: list[Element] = [Note(sentence) for sentence in speeds_of_trains(decision, printer)]
    if decision.of_trains:
        blocks.append(trains.trains_table(decision, printer))
    part = describe_part(decision.slowest, printer)
    blocks.append(Note(sentences["part_governs" if part else "whole_governs"].format(part=part)))

    case = decision.listed.case
    if decision.results and decision.results.utilisations:
        speed = "–" if case.speed is None else printer.speed(case.speed)
        stiffness = printer.result(Amount(case.track.stiffness, STIFFNESS))
        blocks.append(Note(sentences["as_listed"].format(speed=speed, stiffness=stiffness)))
        blocks.append(result_tables.limits_table(decision.results, printer))

    repair = checked.repairs.get(each.site)
    drawing = repair_texts.sketch(repair, each.site) if repair else ""
    work = Cell(repair_texts.describe_repair(each, checked, printer), svg=drawing)
    blocks.append(DataTable([printer.words["repairs"]["repair"]], [[work]], name="repair"))
    if drawing:
        blocks.append(Note(printer.words["repairs"]["sketch"]))

    file = _argument(checked.loaded.case.title_block.file_name or "line.toml")
    command = f"trackgen line {file} --site {_argument(each.site.name)} -o sheet.pdf"
    blocks.append(Note(sentences["full_sheet"].format(command=command)))
    return Fold(sentences["working"].format(site=each.site.name), blocks)


def _argument(text: str) -> str:
    """A user's text as one argument of a command, which a shell must not run."""
    if text == shlex.quote(text) or not _SAFE_IN_QUOTES.fullmatch(text):
        return shlex.quote(text)
    return f'"{text}"'
