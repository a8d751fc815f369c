"""The jobs of a build that make its tables and collect them. Each runs in a worker.

The writers are imported where they are used, so that a CSV edition never loads matplotlib.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from trackgen.design.model.quantities import System
from trackgen.errors import FailedCheck, InputError, Notice
from trackgen.publish.build.job_result import JobResult, in_language
from trackgen.publish.edition.table_entries import TableEntry
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.layout.converted_table import converted
from trackgen.reports.layout.design_spread import design_spreads
from trackgen.reports.layout.prepared_grid import PreparedGrid, prepare
from trackgen.reports.layout.table import Layout, lay_out
from trackgen.reports.layout.trimming import trimmed
from trackgen.reports.text.imprint import Imprint
from trackgen.tables.catalogue import find
from trackgen.tables.grid import evaluate, worst_imbalance

_MOST_IMBALANCE = 1e-8  # of a unit load


class Tabulated(NamedTuple):
    """A table in one language: whole, for the workbook, and as the book and the site show it."""

    whole: Layout
    shown: Layout


def table(
    entry: TableEntry, imprints: Sequence[Imprint], decimals: int
) -> JobResult[list[Tabulated]]:
    """Compute and check a table once. Give its CSV file, and its layouts in each language."""
    try:
        grid = evaluate(find(entry.name), entry.axes)
    except InputError as error:
        raise InputError(f"table {entry.id}: {error}") from None
    imbalance = worst_imbalance(grid)
    if not imbalance <= _MOST_IMBALANCE:
        raise FailedCheck(f"{entry.id} is out of equilibrium by {imbalance:.1e}")

    formats = set(imprints[0].formats)
    files = {}
    if "csv" in formats:
        files[f"csv/{entry.id}.csv"] = "".join(grid.csv()).encode()
    if formats == {"csv"}:
        return JobResult(files, [])

    whole = prepare(grid)
    shown = prepare(grid.only(entry.printed)) if entry.printed else whole
    return JobResult(files, [_laid_out(entry, whole, shown, each, decimals) for each in imprints])


def _laid_out(
    entry: TableEntry, whole: PreparedGrid, shown: PreparedGrid, imprint: Imprint, decimals: int
) -> Tabulated:
    words = imprint.words
    figure = ""
    if {"html", "pdf"} & set(imprint.formats) and whole.grid.table.plot:
        from trackgen.reports.figures import table_figure

        figure = table_figure.draw(shown, words)

    def layout_of(grid: PreparedGrid) -> Layout:
        title = entry.title[words.language]
        layout = lay_out(grid, entry.id, title, words, decimals, figure, entry.limits)
        return replace(layout, in_book=entry.in_book)

    whole_layout = layout_of(whole)
    shown_layout = whole_layout if shown is whole else layout_of(shown)
    shown_layout = replace(shown_layout, system=System(entry.units))
    return Tabulated(whole_layout, trimmed(shown_layout, words))


def front_matter(
    design_tables: Sequence[Layout], checks: FrontMatter, imprint: Imprint
) -> JobResult[FrontMatter]:
    """Add the nomogram, and the design spreads with their charts, to the cases, rules and lines."""
    from trackgen.reports.figures import design_chart, nomogram

    words = imprint.words
    spreads = []
    for spread in design_spreads([layout for layout in design_tables if layout.in_book], words):
        spreads.append(replace(spread, figure=design_chart.draw(spread, words)))
    return JobResult({}, checks._replace(nomogram=nomogram.draw(words), openings=spreads))


def calculator(imprint: Imprint) -> JobResult[None]:
    """Write `calculator.xlsx`."""
    from trackgen.reports.excel.calculator import calculator

    notices: list[Notice] = []
    files = {"calculator.xlsx": calculator(imprint, notices=notices)}
    return JobResult(in_language(imprint, files), None, notices)


def collected(
    format: str, layouts: Sequence[Layout], front: FrontMatter, imprint: Imprint
) -> JobResult[None]:
    """Write one of the formats that hold all the tables: the book, the workbook or the site."""
    layouts = [converted(layout, imprint.words) for layout in layouts]
    contents = handbook(layouts, front.openings, imprint.words)
    notices: list[Notice] = []
    if format == "xlsx":
        from trackgen.reports.excel.workbook import workbook

        cases = front.summary.document.worksheets if front.summary else []
        content = workbook(contents, cases, imprint, rules=front.rules, notices=notices)
        files = {"tables.xlsx": content}
        return JobResult(in_language(imprint, files), None, notices)

    from trackgen.reports.guide.assembly import with_guide
    from trackgen.reports.html.site import site
    from trackgen.reports.pdf.book import book

    front = with_guide(front, contents, imprint.words)
    if format == "pdf":
        files = {"book.pdf": book(contents, front, imprint)}
    else:
        files = site(contents, front, imprint)
    return JobResult(in_language(imprint, files), None)
