"""Writes `book.pdf`: the handbook, typeset by Typst."""

from typing import Any, NamedTuple

import typst

from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.reports.documents import older_templates
from trackgen.reports.guide import closed_forms, theory
from trackgen.reports.guide.dynamic_factors import factor_table
from trackgen.reports.guide.estimates import estimate_table
from trackgen.reports.guide.front_matter import CaseSummary, Cite, Example, FrontMatter
from trackgen.reports.guide.handbook import Handbook, Listed
from trackgen.reports.guide.questions import questions
from trackgen.reports.guide.rails import rail_table
from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.design_spread import DesignSpread, design_notes
from trackgen.reports.layout.document import Document
from trackgen.reports.layout.table import Layout
from trackgen.reports.pdf import panels
from trackgen.reports.pdf.document import for_typst
from trackgen.reports.pdf.panels import Line
from trackgen.reports.text import typeset
from trackgen.reports.text.fonts import CJK_FAMILY
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render
from trackgen.reports.text.words import Words

TypstDict = dict[str, Any]


class _Arranged(NamedTuple):
    """A table fitted to the page: its lines of panels, and the same lines as Typst takes them."""

    lines: list[Line]
    for_typst: list[TypstDict]


def book(handbook: Handbook, front: FrontMatter, imprint: Imprint) -> bytes:
    """Typeset one language's book, and return the PDF file."""
    source = _source(handbook, front, imprint)
    try:
        return typeset.pdf(source)
    except typst.TypstError as error:
        users_files = imprint.templates or imprint.logo
        if not users_files:
            raise
        message = f"the book cannot be typeset with {users_files}: {error.message}"
        raise InputError(message) from None


def _source(handbook: Handbook, front: FrontMatter, imprint: Imprint) -> str:
    """Write the book in Typst's language."""
    words = imprint.words
    arranged = {}
    for listed in handbook.tables:
        if isinstance(listed.content, Layout):
            arranged[listed.id] = _arrange(listed.content, imprint.paper)
    stacked_tables = []
    if imprint.templates:
        stacked_tables = _stacked_tables(handbook, arranged, imprint.paper)

    return render(
        "book.typ.j2",
        imprint.templates,
        imprint=imprint,
        words=words,
        chinese_font=CJK_FAMILY,
        logo=imprint.logo and files.read_bytes(imprint.logo),
        front=front,
        handbook=handbook,
        questions=_questions(handbook, words),
        dynamic_factors=factor_table(words),
        rails=rail_table(imprint.library.every_rail, words),
        estimates=estimate_table(words),
        examples=[_example(example, arranged) for example in front.examples],
        content={listed.id: _numbered_table(listed, arranged, words) for listed in handbook.tables},
        closed_forms=[section._asdict() for section in closed_forms.printed(handbook, words)],
        **_summary_of_cases(front.summary),
        sheets=[_sheet(sheet, imprint) for sheet in front.sheets],
        rules=[for_typst(rule.page) for rule in front.rules],
        sheet_formulas=theory.CHECK,
        formulas=theory.INTRODUCTION,
        tables=stacked_tables,
    )


def _arrange(layout: Layout, paper: str) -> _Arranged:
    lines = panels.lines(layout, paper)
    return _Arranged(lines, [panels.for_typst(layout, line) for line in lines])


def _questions(handbook: Handbook, words: Words) -> list[tuple[str, list[tuple[str, str, str]]]]:
    """List each question with the number, the title and the id of each table that answers it."""
    rows = []
    for question in questions(handbook, words):
        answers = [(table.number, table.title, table.id) for table in question.tables]
        rows.append((question.text, answers))
    return rows


def _numbered_table(listed: Listed, arranged: dict[str, _Arranged], words: Words) -> TypstDict:
    """Describe a design spread or a table as `book-parts.typ.j2` takes it."""
    content = listed.content
    head = {"number": listed.number, "id": listed.id, "title": listed.title}
    if isinstance(content, DesignSpread):
        return {
            **head,
            "facts": content.facts,
            "heads": content.heads(),
            "grids": content.grids(),
            "figure": content.figure,
            "notes": design_notes(content.layouts, words),
        }

    sketch = content.sketch
    constants = content.constants
    if content.table.sketch_each_block:  # each block then has its own, and a complete caption
        sketch = ""
        constants = ""
    return {
        **head,
        "about": content.about,
        "sketch": sketch,
        "constants": constants,
        "formulas": content.formulas,
        "key": [line._replace(name=line.symbol) for line in content.symbols],  # no CSV names
        "figure": content.figure,
        "notes": listed.notes,
        "lines": arranged[listed.id].for_typst,
    }


def _example(example: Example, arranged: dict[str, _Arranged]) -> tuple[str, list[list[object]]]:
    """Return an example's title and paragraphs. A citation becomes its text and a Typst label."""
    paragraphs = []
    for pieces in example.paragraphs:
        paragraph: list[object] = []
        for piece in pieces:
            if isinstance(piece, Cite):
                paragraph.append((piece.text, _label(piece, arranged)))
            else:
                paragraph.append(piece)
        paragraphs.append(paragraph)
    return example.title, paragraphs


def _label(cite: Cite, arranged: dict[str, _Arranged]) -> str:
    """Name the line of panels, or the grid of a design spread, that holds a cited number."""
    if cite.id not in arranged:
        return f"{cite.id}/{cite.across}"
    last_line = 0
    for number, line in enumerate(arranged[cite.id].lines):
        for panel in line.panels:
            if panel.part != cite.part:
                continue
            last_line = number
            # A panel's last column is also the next one's first, where it has its neighbour.
            if cite.across in [column.across for column in panel.block.columns[:-1]]:
                return f"{cite.id}/{number}"
    return f"{cite.id}/{last_line}"


def _stacked_tables(
    handbook: Handbook, arranged: dict[str, _Arranged], paper: str
) -> list[tuple[Layout, list[TypstDict]]]:
    """List each table with its panels one below another, for an office's own `book.typ.j2`."""
    tables = []
    for layout in handbook.layouts:
        if not layout.in_book:
            continue
        # A design table is not arranged yet, since our own book shows it only in its spread.
        lines, for_typst = arranged.get(layout.id) or _arrange(layout, paper)
        stacked = []
        for line, typst_line in zip(lines, for_typst, strict=True):
            for panel, typst_panel in zip(line.panels, typst_line["panels"], strict=True):
                part = layout.parts[panel.part]
                words = {"caption": part.caption, "remark": part.remark, "sketch": part.sketch}
                stacked.append(typst_panel | words)
        tables.append((layout, stacked))
    return tables


def _summary_of_cases(summary: CaseSummary | None) -> dict[str, Any]:
    """The page is too narrow for one table, so the verdicts and the results get one each."""
    if summary is None:
        return {"verdicts": [], "remarks": [], "cases": []}
    return {
        "verdicts": _wrapping_columns([summary.names[0], *summary.verdicts]),
        "remarks": summary.remarks_by_id,
        "cases": _wrapping_columns([*summary.names, *summary.results]),
    }


def _wrapping_columns(columns: list[Column]) -> list[TypstDict]:
    """Users' titles may be long, so the columns of text share the room that is left, and wrap."""
    described = []
    for column in columns:
        single_rows = [slice(row, row + 1) for row in range(len(column.values))]
        stretch = 1.1 if column.style else None
        described.append(panels.column(column, single_rows, stretch))
    return described


def _sheet(sheet: Document, imprint: Imprint) -> dict[str, Any]:
    """A calculation sheet for Typst. An office's own template may read its older fields."""
    if imprint.templates:
        return older_templates.sheet_variables(sheet) | for_typst(sheet)
    return for_typst(sheet)
