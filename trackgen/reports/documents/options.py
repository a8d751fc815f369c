"""Several checks side by side, with a column for each option."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from trackgen.design.check.assessment import Assessment
from trackgen.errors import Notice
from trackgen.reports.documents import option_rows
from trackgen.reports.documents.option_rows import LOWEST, OptionRow, with_lowest_marked
from trackgen.reports.documents.result_tables import alerts
from trackgen.reports.documents.verdict_box import verdict_box
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.document import (
    Cell,
    DataTable,
    Document,
    Element,
    Facts,
    Heading,
    Note,
    Symbols,
)
from trackgen.reports.text.width import width

# With these sizes, in characters, a table fits across an upright page.
_MOST_COLUMNS = 5
_WIDEST_NAME = 16
_WIDEST_CELL = 22


class Option(NamedTuple):
    """One of the cases that are compared, with its file and the notices about that file."""

    file: str
    assessment: Assessment
    notices: Sequence[Notice] = ()


def options_summary(options: Sequence[Option], printer: Printer) -> Document:
    """The comparison as the terminal shows it."""
    return _document(options, printer, for_filing=False)


def options_report(options: Sequence[Option], printer: Printer) -> Document:
    """The comparison for filing, which also has the notices and the inputs that are shared."""
    return _document(options, printer, for_filing=True)


def _document(options: Sequence[Option], printer: Printer, *, for_filing: bool) -> Document:
    if all(option.assessment.case.speed_rules.in_mph for option in options):
        printer = printer.for_case(options[0].assessment.case)
    phrases = printer.words["options"]
    assessments = [option.assessment for option in options]
    names = _column_names(options, printer)
    inputs = option_rows.input_rows([each.case for each in assessments], printer)
    differing = [row for row in inputs if row.differs]
    results = option_rows.result_rows(assessments, printer)
    utilisations = option_rows.utilisation_rows(assessments, printer)
    sections = {
        phrases["differing"]: differing,
        printer.words["check"]["results"]: list(map(with_lowest_marked, results)),
        phrases["utilisations"]: list(map(with_lowest_marked, utilisations)),
        phrases["verdicts"]: option_rows.verdict_rows(assessments, printer),
    }

    blocks: list[Element] = [_key(names, options)]
    blocks += _tables(names, sections, printer)
    if any(row.differs for row in [*results, *utilisations]):
        blocks.append(Note(phrases["marks"].format(mark=LOWEST)))
    if not differing:
        blocks.append(Note(phrases["nothing_differs"]))
    blocks += _limitations(assessments, printer)
    for name, option in zip(names, options, strict=True):
        verdict = replace(verdict_box(option.assessment, printer), scope="")
        is_qualified = verdict.cautions or option.assessment.decision.accepted
        if for_filing or is_qualified or verdict.outcome != "holds":
            blocks += [Heading(name), verdict]
        if for_filing:
            blocks += alerts(verdict, [*option.notices, *option.assessment.notices], printer)
    if for_filing:
        blocks += _shared_inputs(inputs, printer)
    return Document(phrases["report"], phrases["title"].format(count=len(options)), blocks)


def _column_names(options: Sequence[Option], printer: Printer) -> list[str]:
    """The files' names if they are short and all differ. Otherwise the options are numbered."""
    stems = [PurePath(option.file).stem for option in options]
    if len(set(stems)) == len(stems) and max(map(width, stems)) <= _WIDEST_NAME:
        return stems
    numbered = printer.words["options"]["numbered"]
    return [numbered.format(number=number) for number in range(1, len(options) + 1)]


def _key(names: Sequence[str], options: Sequence[Option]) -> Facts:
    """What each column stands for: its title block, and its file."""
    pairs = []
    for name, option in zip(names, options, strict=True):
        block = option.assessment.case.title_block
        parts = [block.site, block.document, block.revision, option.file]
        if block.title != PurePath(option.file).stem:
            parts.insert(0, block.title)
        pairs.append((name, " · ".join(filter(None, parts))))
    return Facts(pairs)


def _tables(
    names: Sequence[str], sections: dict[str, list[OptionRow]], printer: Printer
) -> list[Element]:
    """One table, or for many options several that have the same rows. Footnotes follow."""
    footnotes: list[Cell] = []
    rows = []
    for heading, section in sections.items():
        if section:
            blanks = [Cell(shaded=True)] * (1 + len(names))
            rows.append([Cell(heading, strong=True, shaded=True), *blanks])
        for row in section:
            cells = [_shortened(cell, footnotes) for cell in row.cells]
            is_result = heading != printer.words["options"]["differing"]
            label = Cell(row.label, strong=is_result and row.differs)
            rows.append([label, Cell(row.unit), *cells])

    blocks: list[Element] = []
    table_count = math.ceil(len(names) / _MOST_COLUMNS)
    columns_each = math.ceil(len(names) / table_count)
    for first in range(0, len(names), columns_each):
        part = slice(first, first + columns_each)
        headings = ["", printer.words["check"]["unit"], *names[part]]
        part_rows = [[label, unit, *cells[part]] for label, unit, *cells in rows]
        blocks.append(
            DataTable(headings, part_rows, label_columns=(0, 1), stacks=True, name="options")
        )
    for number, footnote in enumerate(footnotes, 1):
        blocks.append(Note(f"[{number}] {footnote.text}"))
    return blocks


def _shortened(cell: Cell, footnotes: list[Cell]) -> Cell:
    """The cell, or the number of its footnote if it is long. A new footnote joins the list."""
    if width(cell.text) <= _WIDEST_CELL:
        return cell
    if cell not in footnotes:
        footnotes.append(cell)
    return Cell(f"[{footnotes.index(cell) + 1}]")


def _limitations(assessments: Sequence[Assessment], printer: Printer) -> list[Note]:
    """What the table's figures leave out, and what the model cannot see."""
    words = printer.words
    has_layers = has_second_D = has_highest_speed = has_void = False
    for assessment in assessments:
        case = assessment.case
        has_layers |= case.track.pad is not None
        has_second_D |= case.track.stiffness_below is not None
        has_highest_speed |= assessment.speed_max is not None
        has_void |= bool(case.layout.gaps)

    notes = []
    if has_layers:
        notes.append(Note(words["assumptions"]["layers"]))
    if has_second_D:
        notes.append(Note(Symbols(words["options"]["below"])))
    if has_highest_speed:
        notes.append(Note(words["options"]["highest_is_arithmetic"]))
    scope = "scope_of_void" if has_void else "scope"
    return [*notes, Note(words["verdict"][scope])]


def _shared_inputs(inputs: Sequence[OptionRow], printer: Printer) -> list[Element]:
    pairs = []
    for row in inputs:
        if not row.differs:
            pairs.append((row.label, f"{row.cells[0].text} {row.unit}".strip()))
    if not pairs:
        return []
    return [Heading(printer.words["options"]["shared"]), Facts(pairs, name="inputs")]
