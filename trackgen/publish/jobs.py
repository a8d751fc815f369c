"""The pieces of a build. Each runs in a worker, and returns files for the build to stage.

The writers are imported here on use, so that a CSV edition never loads matplotlib.
"""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, NamedTuple

from trackgen.errors import InputError
from trackgen.publish.edition import Entry
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.layout.study import study
from trackgen.reports.layout.table import Layout, lay_out
from trackgen.reports.text.imprint import Imprint
from trackgen.tables.catalogue import find
from trackgen.tables.grid import evaluate, worst_imbalance

if TYPE_CHECKING:
    from trackgen.design.check.assessment import Assessment
    from trackgen.design.check.case import Case
    from trackgen.reports.layout.sheet import Sheet

Files = dict[str, bytes]
_MOST_IMBALANCE = 1e-8


def table(entry: Entry, imprints: Sequence[Imprint], decimals: int) -> tuple[Files, list[Layout]]:
    """Compute and check a table once. Return its CSV and pages, and its layout in each language."""
    formats = set(imprints[0].formats)
    try:
        grid = evaluate(find(entry.name), entry.axes)
    except InputError as error:
        raise InputError(f"table {entry.id}: {error}") from None
    if not (imbalance := worst_imbalance(grid)) <= _MOST_IMBALANCE:
        raise ArithmeticError(f"{entry.id} is out of equilibrium by {imbalance:.1e}")
    written = {f"csv/{entry.id}.csv": "".join(grid.csv()).encode()} if "csv" in formats else {}
    if formats == {"csv"}:
        return written, []

    from trackgen.reports.figures import table_figure
    from trackgen.reports.html import site

    studied, layouts = study(grid), []
    for imprint in imprints:
        words = imprint.words
        figure = table_figure.draw(studied, words) if formats & {"html", "pdf"} else ""
        layouts.append(
            lay_out(studied, entry.id, entry.title[words.language], words, decimals, figure)
        )
        if "html" in formats:
            written |= _under(imprint, site.table_page(layouts[-1], imprint))
    return written, layouts


class Checked(NamedTuple):
    """A case's results, and its sheet by language."""

    assessment: "Assessment"
    sheets: Mapping[str, "Sheet"]


def case(id: str, case: "Case", imprints: Sequence[Imprint]) -> tuple[Files, Checked]:
    """Check a case once, and return its calculation sheet in each language."""
    from trackgen.design.check.assessment import assess
    from trackgen.reports.figures.envelopes import sheets
    from trackgen.reports.html.calculation_sheet import calculation_sheet
    from trackgen.reports.layout.amounts import Printer

    try:
        assessment = assess(case)
    except InputError as error:
        raise InputError(f"case {id}: {error}") from None
    made = sheets(assessment, [Printer(imprint.words) for imprint in imprints])
    written: Files = {}
    by_language = {}
    for imprint, sheet in zip(imprints, made, strict=True):
        page = calculation_sheet(assessment, sheet, imprint)
        written |= _under(imprint, {f"cases/{id}.html": page})
        by_language[imprint.words.language] = sheet
    return written, Checked(assessment, by_language)


def front_matter(cases: Mapping[str, Checked], imprint: Imprint) -> tuple[Files, FrontMatter]:
    """The worked examples, the nomogram and the cases."""
    from trackgen.reports.figures import nomogram
    from trackgen.reports.guide import examples
    from trackgen.reports.layout import calculation

    words = imprint.words
    assessments = {id: each.assessment for id, each in cases.items()}
    summary = calculation.summary(assessments, words) if cases else []
    sheets = [each.sheets[words.language] for each in cases.values()]
    return {}, FrontMatter(examples.worked(words), nomogram.draw(words), summary, sheets)


def calculator(imprint: Imprint) -> tuple[Files, None]:
    """`calculator.xlsx`."""
    from trackgen.reports.excel.calculator import calculator

    return _under(imprint, {"calculator.xlsx": calculator(imprint)}), None


def collected(
    kind: str, layouts: Sequence[Layout], front: FrontMatter, imprint: Imprint
) -> tuple[Files, None]:
    """The file that holds all the tables: the book, the workbook or the site's index."""
    if kind == "pdf":
        from trackgen.reports.pdf.book import book

        written = {"book.pdf": book(layouts, front, imprint)}
    elif kind == "xlsx":
        from trackgen.reports.excel.workbook import workbook

        written = {"tables.xlsx": workbook(layouts, front.cases, imprint)}
    else:
        from trackgen.reports.html.site import index

        written = index(layouts, front, imprint)
    return _under(imprint, written), None


def _under(imprint: Imprint, written: Files) -> Files:
    return {f"{imprint.words.language}/{name}": content for name, content in written.items()}
