"""The short report of a check, which the terminal shows."""

from trackgen.design.check.assessment import Assessment
from trackgen.reports.documents import case_facts, result_tables, trains
from trackgen.reports.documents.verdict_box import highest_speed_sentences, verdict_box
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Document, Element, Note


def check_summary(assessment: Assessment, printer: Printer) -> Document:
    """The verdict, the limits and the results, without the working."""
    case = assessment.case
    actual = assessment.actual  # the results with the defects
    names = printer.words["check"]
    printer = printer.for_case(case)
    blocks: list[Element] = [verdict_box(assessment, printer)]
    blocks += trains.comparison(assessment.decision, printer)
    if actual.utilisations:
        blocks.append(result_tables.limits_table(actual, printer))

    terms = result_tables.shown_terms(actual)
    blocks.append(result_tables.results_table(assessment, terms, printer))
    blocks += result_tables.impact_notes(assessment, printer)
    blocks += result_tables.turned_notes(actual, printer.words)

    for sentence in highest_speed_sentences(assessment, printer):
        blocks.append(Note(sentence))

    vehicle = case.traffic.vehicle
    wheels = case_facts.describe_wheels(vehicle, printer)
    factor = f"{names['dynamic_factor']} = {case.load_factor:.4g}"
    blocks.append(Note(f"K = {case.track.K:.6g}, {factor}"))
    blocks.append(Note(names["train"].format(count=len(vehicle.wheels), wheels=wheels)))
    return Document(names["sheet"], case.title_block.title, blocks)
