"""Writes `book.pdf`: the handbook, typeset by Typst."""

import operator
from collections.abc import Iterator
from typing import Any, NamedTuple

import typst

from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.reports.documents import older_templates
from trackgen.reports.fingerprint import fingerprint
from trackgen.reports.guide import closed_forms, theory
from trackgen.reports.guide.dynamic_factors import factor_table
from trackgen.reports.guide.estimates import estimate_table
from trackgen.reports.guide.front_matter import CaseSummary, Cite, Example, FrontMatter
from trackgen.reports.guide.handbook import Handbook, Listed
from trackgen.reports.guide.questions import questions
from trackgen.reports.guide.rails import rail_table
from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.design_spread import DesignSpread, design_notes
from trackgen.reports.layout.table import Layout
from trackgen.reports.pdf import panels
from trackgen.reports.pdf.document import for_typst
from trackgen.reports.pdf.panels import Line, Panel
from trackgen.reports.text import typeset
from trackgen.reports.text.fonts import CJK_FAMILY
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import render
from trackgen.reports.text.words import Words

TypstDict = dict[str, Any]

# The keys under which a template's variables hold names and layout, and no printed result.
_WITHOUT_RESULTS = ("title", "id", "reference", "runs")


class _Arranged(NamedTuple):
    """A table fitted to the page: its lines of panels, and the same lines as Typst takes them."""

    layout: Layout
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
            arranged[listed.id] = _arrange(listed.content, imprint)
    stacked_tables = []
    if imprint.templates:
        stacked_tables = _stacked_tables(handbook, arranged, imprint)

    results = _results(handbook, front, arranged, imprint)
    of_the_numbers = fingerprint(["\0".join(_printed_texts(results)).encode()])
    if imprint.templates:  # an office's own template may read the older variables
        results |= _summary_in_columns(front.summary)
        older = map(older_templates.sheet_variables, front.sheets)
        results["sheets"] = list(map(operator.or_, older, results["sheets"]))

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
        examples=[_example(example, arranged, imprint) for example in front.examples],
        closed_forms=[section._asdict() for section in closed_forms.printed(handbook, words)],
        **results,
        fingerprint=of_the_numbers,
        sheet_formulas=theory.CHECK,
        formulas=theory.INTRODUCTION,
        tables=stacked_tables,
    )


def _results(
    handbook: Handbook, front: FrontMatter, arranged: dict[str, _Arranged], imprint: Imprint
) -> dict[str, Any]:
    """Gather the template's variables that hold computed numbers."""
    words = imprint.words
    return {
        "dynamic_factors": factor_table(words),
        "rails": rail_table(imprint.library.every_rail, words),
        "estimates": estimate_table(words),
        "content": {table.id: _numbered_table(table, arranged, words) for table in handbook.tables},
        "summary": for_typst(front.summary.document) if front.summary else None,
        "sheets": [for_typst(sheet) for sheet in front.sheets],
        "rules": [for_typst(rule.page) for rule in front.rules],
    }


def _printed_texts(variable: object) -> Iterator[str]:
    """Yield every text in a template's variable, but for titles and drawings.

    A number is printed from its text, so noise below its last digit leaves the fingerprint alone.
    """
    if isinstance(variable, str):
        if not variable.startswith(("<svg", "<?xml")):
            yield variable
    elif isinstance(variable, dict):
        for key, item in variable.items():
            # A table's id is a key too, and may be any word.
            if key not in _WITHOUT_RESULTS or isinstance(item, dict):
                yield from _printed_texts(item)
    elif isinstance(variable, (list, tuple)):
        for item in variable:
            yield from _printed_texts(item)


def _arrange(layout: Layout, imprint: Imprint) -> _Arranged:
    lines = panels.lines(layout, imprint.paper)
    described = []
    for number, line in enumerate(lines):
        described.append(panels.for_typst(layout, line, number, imprint.words))
    return _Arranged(layout, lines, described)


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
            "D_heading": content.printed_D.heading,
            "D_texts": content.printed_D.texts,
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


def _example(
    example: Example, arranged: dict[str, _Arranged], imprint: Imprint
) -> tuple[str, list[list[object]]]:
    """Return an example's title and paragraphs. A citation becomes its text and a Typst label."""
    paragraphs = []
    for pieces in example.paragraphs:
        paragraph: list[object] = []
        for piece in pieces:
            if isinstance(piece, Cite):
                paragraph.append((piece.text, _label(piece, arranged, imprint)))
            else:
                paragraph.append(piece)
        paragraphs.append(paragraph)
    return example.title, paragraphs


def _label(cite: Cite, arranged: dict[str, _Arranged], imprint: Imprint) -> str:
    """Name the run of rows, or the grid of a design spread, that holds a cited number."""
    if cite.id not in arranged:
        return f"{cite.id}/{cite.across}"
    layout, lines, _ = arranged[cite.id]
    ranks = {}
    for number, line in enumerate(lines):
        for place, panel in enumerate(line.panels):
            if panel.part == cite.part:
                ranks[number, place] = _rank(cite, panel)
    if not ranks:
        return cite.id

    number, place = max(ranks, key=ranks.__getitem__)
    if imprint.templates and (imprint.templates / "book-style.typ.j2").exists():
        return f"{cite.id}/{number}"  # an office's own style may put no labels on the runs
    panel = lines[number].panels[place]
    row = _cited_row(cite, panel) or 0
    runs = panels.runs(layout, lines[number], panel)
    run = next(run for run, rows in enumerate(runs) if row in rows)
    return panels.run_label(layout, number, place, run)


def _rank(cite: Cite, panel: Panel) -> tuple[bool, bool, bool]:
    """Rank a panel by whether it has a citation's column, and then its row.

    A panel's last column is also the next one's first, where it has its neighbour.
    """
    across = [column.across for column in panel.block.columns]
    return cite.across in across, _cited_row(cite, panel) is not None, cite.across in across[:-1]


def _cited_row(cite: Cite, panel: Panel) -> int | None:
    """Find the first row that has a citation's value down the side.

    Where several axes run down, that may be a tuple with a value for each.
    """
    wanted = cite.down if isinstance(cite.down, tuple) else (cite.down,)
    stubs = panel.block.stubs[-len(wanted) :]
    rows = list(zip(*(stub.keys or stub.values for stub in stubs), strict=True))
    return rows.index(wanted) if wanted in rows else None


def _stacked_tables(
    handbook: Handbook, arranged: dict[str, _Arranged], imprint: Imprint
) -> list[tuple[Layout, list[TypstDict]]]:
    """List each table with its panels one below another, for an office's own `book.typ.j2`."""
    tables = []
    for layout in handbook.layouts:
        if not layout.in_book:
            continue
        # A design table is not arranged yet, since our own book shows it only in its spread.
        _, lines, for_typst = arranged.get(layout.id) or _arrange(layout, imprint)
        stacked = []
        for line, typst_line in zip(lines, for_typst, strict=True):
            for panel, typst_panel in zip(line.panels, typst_line["panels"], strict=True):
                part = layout.parts[panel.part]
                words = {"caption": part.caption, "remark": part.remark, "sketch": part.sketch}
                stacked.append(typst_panel | words)
        tables.append((layout, stacked))
    return tables


def _summary_in_columns(summary: CaseSummary | None) -> dict[str, Any]:
    """The summary of cases, as `book.typ.j2` of release 1.2.0 or before reads it."""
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
