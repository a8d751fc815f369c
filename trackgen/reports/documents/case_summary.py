"""The summary of an edition's cases, with a row for each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from trackgen.design.check.assessment import Assessment, results_by_key
from trackgen.design.check.check_results import CheckResults
from trackgen.design.check.results import RESULTS
from trackgen.design.model.quantities import SPEED, in_kmh
from trackgen.reports.documents import trains, verdict_box
from trackgen.reports.guide.front_matter import CaseSummary
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.document import (
    Alert,
    Cell,
    DataTable,
    Document,
    Element,
    Note,
    Symbols,
)
from trackgen.reports.text.words import Words

_PEAKS = ("moment_max", "moment_min", "reaction_max", "deflection_max")
_STRESSES = ("stress_foot", "stress_head")


def case_summary(assessments: Mapping[str, Assessment], words: Words) -> CaseSummary:
    """The summary of the cases, which are given by their ids."""
    names = words["check"]
    printer = Printer(words)
    assessed = list(assessments.values())
    ids = Column(names["case"], "", list(assessments))
    titles = Column(names["title"], "", [each.case.title_block.title for each in assessed])
    verdicts = _verdict_columns(assessed, printer)
    results = _result_columns([each.actual for each in assessed], words)
    remarks = [_remarks(each, printer.for_case(each.case)) for each in assessed]

    # A page is too narrow for one table, so the verdicts and the results get one each.
    blocks: list[Element] = [_printed([ids, titles, *verdicts])]
    for id, sentences in zip(assessments, remarks, strict=True):
        blocks += [Alert(words["ui"]["named"].format(name=id, value=each)) for each in sentences]
    blocks += [Note(words["verdict"]["scope_of_void"]), _printed([ids, *results])]

    cautions = Column(words["verdict"]["cautions"], "", list(map(" ".join, remarks)))
    label = words["ui"]["cases"]
    worksheet = replace(_table([ids, titles, *verdicts, *results, cautions]), caption=label)
    document = Document(label, "", blocks, worksheets=[worksheet])
    return CaseSummary(document, [ids, titles], verdicts, results, remarks)


def _printed(columns: Sequence[Column]) -> DataTable:
    """A page sets the headings' subscripts. A worksheet keeps them as scripts look for them."""
    table = _table(columns)
    return replace(table, headings=list(map(Symbols, table.headings)))


def _table(columns: Sequence[Column]) -> DataTable:
    """The first column holds the ids, each of which leads to its calculation sheet."""
    ids, *others = columns
    cells = [[Cell(id, link=f"cases/{id}.html") for id in ids.values]]
    for column in others:
        numbers = column.values if column.style else [None] * len(column.values)
        cells.append(list(map(Cell, column.cells, numbers)))
    rows = list(zip(*cells, strict=True))
    return DataTable(list(map(_heading, columns)), rows, ruled=True)


def _heading(column: Column) -> str:
    return f"{column.heading}\n({column.unit})" if column.unit else column.heading


def _remarks(assessment: Assessment, printer: Printer) -> list[str]:
    """The sentences on why a case has no speed, on its ceilings and on its cautions."""
    sentences = verdict_box.speeds_of_trains(assessment.decision, printer)
    sentences += verdict_box.why_no_speed_holds(assessment, printer)
    if assessment.decision.speed is None:
        sentences.append(verdict_box.speed_sentence(assessment, printer))
    sentences += verdict_box.ceiling_sentences(assessment.verdict, printer)
    sentences += verdict_box.caution_sentences(assessment, printer)
    return sentences


def case_record(id: str, assessment: Assessment) -> dict[str, Any]:
    """What a build reports of a case, in its JSON and in its manifest."""
    return {
        "case": id,
        "title": assessment.case.title_block.title,
        **assessment.decision.record.as_dict(),
        "speed_kmh": in_kmh(assessment.case.speed),
        **assessment.decision.about_trains(),
    }


def case_row(id: str, assessment: Assessment) -> dict[str, Any]:
    """A case's row in `csv/cases.csv`: its record, and then its results."""
    results = {"K": assessment.case.track.K} | results_by_key(assessment.actual)
    record = case_record(id, assessment)
    train = {"train": record.pop("train")}
    del record["trains"]
    return record | results | train | trains.csv_columns(assessment.decision.train_records)


def _verdict_columns(assessments: Sequence[Assessment], printer: Printer) -> list[Column]:
    words = printer.words
    outcomes = []
    limits = []
    ratios = []
    for assessment in assessments:
        governing = assessment.actual.governing
        outcomes.append(words["outcomes"][assessment.decision.outcome])
        limits.append(words["limits"][governing.limit] if governing else None)
        ratios.append(governing.ratio if governing else None)

    headings = words["verdict"]
    printers = [printer.for_case(each.case) for each in assessments]
    allowed = [each.decision.speed for each in assessments]
    return [
        Column(headings["verdict"], "", outcomes),
        _speed_column(headings["allowed"], allowed, printers),
        Column(headings["governing"], "", limits),
        Column(words["check"]["utilisation"], "", ratios, Style(3)),
        _speed_column(headings["at_speed"], [each.case.speed for each in assessments], printers),
    ]


def _speed_column(
    heading: str, speeds: Sequence[float | None], printers: Sequence[Printer]
) -> Column:
    """Each case's speed in its own unit. If their units differ, each cell gives its own."""
    pairs = list(zip(speeds, printers, strict=True))
    units = {printer.unit(SPEED) for speed, printer in pairs if speed is not None}
    if len(units) > 1:
        texts = [None if speed is None else printer.speed(speed) for speed, printer in pairs]
        return Column(heading, "", texts)
    numbers = [printer.speed_cell(speed).number for speed, printer in pairs]
    return Column(heading, units.pop() if units else SPEED.si.text, numbers, _speed_style(numbers))


def _speed_style(speeds: Sequence[float | None]) -> Style:
    """Whole numbers print as such, and no speed is ever rounded up."""
    has_tenths = any(speed % 1 for speed in speeds if speed)
    return Style(1 if has_tenths else 0)


def _result_columns(found: Sequence[CheckResults], words: Words) -> list[Column]:
    columns = [Column("K", "", [results.case.track.K for results in found], Style(4))]
    for name in (*_PEAKS, *_STRESSES):
        unit = RESULTS[name].quantity.si
        values = [_summarised(results, name) for results in found]
        columns.append(Column(words["symbols"][name], unit.text, values, Style(unit.decimals)))

    names = words["check"]
    outcomes: list[str | None] = []
    for results in found:
        if not results.governing:  # no limit applies
            outcomes.append(None)
        elif results.passed:
            outcomes.append(names["holds"])
        else:
            outcomes.append(names["exceeded"])
    return [*columns, Column(names["limits"], "", outcomes)]


def _summarised(results: CheckResults, name: str) -> float | None:
    """A result in its printed unit. A stress is the larger of those in sagging and in hogging."""
    if name not in results.values:
        return None
    value = results.largest(name)[1] if name in _STRESSES else results.values[name]
    return value / RESULTS[name].quantity.si.size
