"""The rows of the table that compares options. Each row has a cell for each option."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trackgen.design.check.assessment import Assessment
from trackgen.design.check.results import LIMITS, RESULTS
from trackgen.design.model.case import PARAMETERS, Case
from trackgen.design.model.quantities import NUMBER, SPEED, STIFFNESS, Amount, Quantity
from trackgen.reports.documents import case_facts
from trackgen.reports.documents.result_tables import shown_terms
from trackgen.reports.documents.verdict_box import describe_ceiling
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import Cell

LOWEST = "↓"
_ABSENT = Cell("–")


class OptionRow(NamedTuple):
    """One input or result of all the options."""

    label: str
    unit: str
    cells: list[Cell]

    @property
    def differs(self) -> bool:
        """Whether it is not the same for all the options."""
        return len({cell.text for cell in self.cells}) > 1


def with_lowest_marked(row: OptionRow) -> OptionRow:
    """A result's row, with a mark on its least size. Values that print alike share the mark."""
    sizes = {cell.text: abs(cell.number) for cell in row.cells if cell.number is not None}
    if len(sizes) < 2:
        return row
    lowest = min(sizes, key=sizes.__getitem__)
    cells = []
    for cell in row.cells:
        marked = replace(cell, text=f"{LOWEST}{cell.text}", strong=True)
        cells.append(marked if cell.text == lowest else cell)
    return row._replace(cells=cells)


def input_rows(cases: Sequence[Case], printer: Printer) -> list[OptionRow]:
    """A row for every input that any of the cases has."""
    words = printer.words
    named_facts = [dict(case_facts.named_facts(case, words)) for case in cases]
    rules = [_rules(case, printer) for case in cases]
    rows = _text_rows(named_facts)
    rows.append(_wheels_row(cases, printer))
    rows += _parameter_rows(cases, printer)
    rows += _defect_rows(cases, printer)
    rows += _limit_rows(cases, printer)
    rows += _text_rows(rules)
    return rows


def _parameter_rows(cases: Sequence[Case], printer: Printer) -> list[OptionRow]:
    rows = []
    for name, parameter in PARAMETERS.items():
        values = [case.parameters.get(name) for case in cases]
        if _is_shown(name, cases) and any(values):
            label = case_facts.parameter_label(name, parameter.symbol, printer.words)
            rows.append(_given_row(label, values, parameter.quantity, printer))
    return rows


def _limit_rows(cases: Sequence[Case], printer: Printer) -> list[OptionRow]:
    words = printer.words
    rows = []
    for limit, quantity in LIMITS.items():
        values = [case.limits.get(limit) for case in cases]
        if any(values):
            label = words["options"]["limit"].format(limit=words["limits"][limit])
            rows.append(_given_row(label, values, quantity, printer))
    return rows


def result_rows(assessments: Sequence[Assessment], printer: Printer) -> list[OptionRow]:
    """D if it is found from layers, the dynamic factor, and each result that any option shows."""
    labels = printer.words["results"]
    cases = []
    stiffnesses = []
    factors = []
    shown: set[str] = set()
    for assessment in assessments:
        cases.append(assessment.case)
        stiffnesses.append(assessment.case.track.stiffness)
        factors.append(assessment.case.load_factor)
        for term in shown_terms(assessment.actual):
            shown.add(term.name)

    rows = []
    if _any_layers(cases):
        label = case_facts.parameter_label("stiffness", "D", printer.words)
        rows.append(_result_row(label, stiffnesses, STIFFNESS, printer))
    rows.append(_result_row(printer.words["check"]["dynamic_factor"], factors, NUMBER, printer))
    for name, term in RESULTS.items():
        if name in shown:
            values = [assessment.actual.values.get(name) for assessment in assessments]
            rows.append(_result_row(labels[name], values, term.quantity, printer))
    return rows


def utilisation_rows(assessments: Sequence[Assessment], printer: Printer) -> list[OptionRow]:
    """A row for each limit that any option has."""
    cells_by_limit: dict[str, list[Cell]] = {}
    for column, assessment in enumerate(assessments):
        for each in assessment.actual.utilisations:
            cells = cells_by_limit.setdefault(each.limit, [_ABSENT] * len(assessments))
            if each.result in assessment.actual.values:
                cells[column] = printer.ratio_cell(each.ratio)
    labels = printer.words["limits"]
    return [OptionRow(labels[limit], "", cells) for limit, cells in cells_by_limit.items()]


def verdict_rows(assessments: Sequence[Assessment], printer: Printer) -> list[OptionRow]:
    """The verdicts, with the limits that govern, the cautions and the speeds."""
    words = printer.words
    outcomes = []
    governing = []
    cautions = []
    own = []
    highest = []
    allowed = []
    for assessment in assessments:
        decision = assessment.decision
        outcomes.append(Cell(words["outcomes"][decision.outcome], strong=True))
        limit = assessment.actual.governing
        governing.append(Cell(words["limits"][limit.limit]) if limit else _ABSENT)
        codes = [*decision.cautions, *decision.cautions_when_slowed]
        cautions.append(Cell(words.caution_names(codes) or words["options"]["none"]))
        own.append(_speed_cell(assessment.case.speed, printer))
        highest.append(_highest_speed_cell(assessment, printer))
        allowed.append(replace(_speed_cell(decision.speed, printer), strong=True))

    unit = printer.unit(SPEED)
    rows = [
        OptionRow(words["verdict"]["verdict"], "", outcomes),
        OptionRow(words["verdict"]["governing"], "", governing),
        OptionRow(words["verdict"]["cautions"], "", cautions),
        OptionRow(words["options"]["own_speed"], unit, own),
        OptionRow(words["options"]["highest_speed"], unit, highest),
        OptionRow(words["verdict"]["allowed"], unit, allowed),
    ]
    return [row for row in rows if row.differs or row.cells[0].text != _ABSENT.text]


def _any_layers(cases: Sequence[Case]) -> bool:
    return any(case.track.pad is not None for case in cases)


def _is_shown(parameter: str, cases: Sequence[Case]) -> bool:
    """A D from the layers is a result. The track's oscillator matters only to an impact."""
    if parameter == "stiffness":
        return not _any_layers(cases)
    if parameter.startswith("impact_"):
        return any(case.impact is not None for case in cases)
    return True


def _text_rows(facts: Sequence[dict[str, str]]) -> list[OptionRow]:
    """Rows from each option's texts, by their labels."""
    cells_by_label: dict[str, list[Cell]] = {}
    for column, texts in enumerate(facts):
        for label, text in texts.items():
            if text:
                cells_by_label.setdefault(label, [_ABSENT] * len(facts))[column] = Cell(text)
    return [OptionRow(label, "", cells) for label, cells in cells_by_label.items()]


def _wheels_row(cases: Sequence[Case], printer: Printer) -> OptionRow:
    """Two long trains may differ only in wheels that are not listed. Then they are numbered."""
    trains = list(dict.fromkeys(case.traffic.vehicle.wheels for case in cases))
    texts = [case_facts.describe_wheels(case.traffic.vehicle, printer) for case in cases]
    phrases = printer.words["options"]
    cells = []
    for case, text in zip(cases, texts, strict=True):
        if len(set(texts)) < len(trains):
            number = trains.index(case.traffic.vehicle.wheels) + 1
            cells.append(Cell(phrases["train"].format(number=number, wheels=text)))
        else:
            cells.append(Cell(text))
    return OptionRow(phrases["wheels"], "", cells)


def _defect_rows(cases: Sequence[Case], printer: Printer) -> list[OptionRow]:
    """A row for each defect that all the cases have, and one for the rest."""
    phrases = printer.words["options"]
    by_case = [case_facts.defect_facts(case, printer) for case in cases]
    shared = set(by_case[0]).intersection(*by_case)

    rows = []
    for label, text in by_case[0]:
        if (label, text) in shared:
            rows.append(OptionRow(label, "", [Cell(text)] * len(cases)))
    if shared == set().union(*by_case):
        return rows

    cells = []
    for facts in by_case:
        own = [text for label, text in facts if (label, text) not in shared]
        cells.append(Cell("; ".join(own) or phrases["none"]))
    label = phrases["defects"]
    if shared:
        label = phrases["other_defects"]
    rows.append(OptionRow(label, "", cells))
    return rows


def _rules(case: Case, printer: Printer) -> dict[str, str]:
    """The railway's own rules in a case, and the cautions that it accepts, by their labels."""
    words = printer.words
    rules = case.speed_rules
    separator = words["ui"]["separator"]
    steps = [printer.speed(step) for step in rules.steps]
    ceilings = [describe_ceiling(ceiling, printer) for ceiling in rules.ceilings]
    return {
        words["check"]["limits_source"]: case.title_block.limits_source,
        words["options"]["steps"]: separator.join(steps),
        words["options"]["ceilings"]: "; ".join(ceilings),
        words["options"]["accepted"]: words.caution_names(sorted(case.accepted)),
    }


def _given_row(
    label: str, values: Sequence[float | None], quantity: Quantity, printer: Printer
) -> OptionRow:
    cells = []
    for value in values:
        cells.append(_ABSENT if value is None else printer.given_cell(Amount(value, quantity)))
    return OptionRow(label, printer.unit(quantity), cells)


def _result_row(
    label: str, values: Sequence[float | None], quantity: Quantity, printer: Printer
) -> OptionRow:
    cells = []
    for value in values:
        cells.append(_ABSENT if value is None else printer.cell(value, quantity))
    return OptionRow(label, printer.unit(quantity), cells)


def _speed_cell(speed: float | None, printer: Printer) -> Cell:
    return _ABSENT if speed is None else printer.speed_cell(speed)


def _highest_speed_cell(assessment: Assessment, printer: Printer) -> Cell:
    """Where the dynamic factor's method ends first, the limits hold up to at least that speed."""
    if assessment.verdict.allowed.set_by == "break":
        return _ABSENT  # no figure may suggest that trains can run over a broken rail
    cell = _speed_cell(assessment.speed_max, printer)
    if assessment.at_top_speed:
        return replace(cell, text=f"≥ {cell.text}")
    return cell
