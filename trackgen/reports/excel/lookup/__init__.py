"""The look-up sheet and the wheel sum of `tables.xlsx`, and the two sheets behind them.

The reader picks a series from lists, and types where to read it. `series` indexes the tables,
`finder` has the formulas that find a series and interpolate in it, and `panels` lays them out.
`wheel_sum` uses the same formulas for each of several wheels, on the tables that `lines` admits.
"""

from collections.abc import Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel import cells, xlsx
from trackgen.reports.excel.lookup import lines, panels, wheel_sum
from trackgen.reports.excel.lookup.finder import SEPARATOR
from trackgen.reports.excel.lookup.panels import DESIGN, FIND, LookupPanel
from trackgen.reports.excel.lookup.series import ONLY_CASE, Indexed, Path, Series
from trackgen.reports.excel.page import StreamedPage, lock
from trackgen.reports.excel.table_sheet import Placed, write_bare_numbers
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.layout.table import Layout
from trackgen.reports.text.imprint import Imprint

_LONGEST_TITLE = 120  # characters; Excel cannot match a text of more than 255


class Titles(NamedTuple):
    """The titles of the look-up's sheets."""

    front: str
    working: str
    lists: str
    wheel_sum: str | None  # None if the edition has no line to add up

    @property
    def fronts(self) -> list[str]:
        """The sheets that a reader fills in."""
        return list(filter(None, [self.front, self.wheel_sum]))


def sheet_titles(handbook: Handbook, rule_ids: Sequence[str], imprint: Imprint) -> Titles:
    """Choose titles that no table and no rule of the edition has."""
    words = imprint.words["lookup"]
    front, working, lists = map(handbook.page, words["sheets"])
    if not any(map(lines.can_be_added, handbook.layouts)):
        return Titles(front, working, lists, None)
    taken = {id.casefold() for id in rule_ids}
    title = handbook.page(words["sum"]["sheet"])
    while title.casefold() in taken:
        title = handbook.page(f"{title}_")
    return Titles(front, working, lists, title)


def fill(
    book: Workbook, titles: Titles, index: list[Indexed], handbook: Handbook, imprint: Imprint
) -> None:
    """Fill in the book's front sheets, and add the sheets of their working and their lists."""
    words = imprint.words["lookup"]
    working = book.create_sheet(titles.working)
    lists = book.create_sheet(titles.lists)
    for title in (*titles.fronts, titles.working, titles.lists):
        xlsx.set_up_page(book[title], imprint.paper, landscape=title == titles.lists)
        lock(book[title])
    table_titles = _table_titles(index, handbook)

    def first_picks(example: Indexed) -> Path:
        return (table_titles[example.placed.layout], *example.path[1:])

    page = _front_page(book, titles.front, panels.WIDTHS, words["hint"], imprint)
    table_panel = LookupPanel(page, FIND, 4, words["find"], imprint)
    panels.any_table(table_panel, first_picks(_first_example(index)))
    all_panels = [table_panel]
    design_example = _first_design_example(index)
    if design_example and design_example.design_path:
        design_panel = LookupPanel(page, DESIGN, table_panel.row + 1, words["design"], imprint)
        panels.design_tables(design_panel, design_example.design_path)
        all_panels.append(design_panel)
    page.write()

    sum_example = _first_sum_example(index)
    if titles.wheel_sum and sum_example:
        page = _front_page(book, titles.wheel_sum, wheel_sum.WIDTHS, words["sum"]["hint"], imprint)
        prefix = handbook.page(wheel_sum.PREFIX)  # a table called "sum" keeps its sum_K and sum_x
        sum_panel = LookupPanel(page, prefix, 4, words["sum"]["heading"], imprint)
        wheel_sum.lay_out(sum_panel, first_picks(sum_example))
        all_panels.append(sum_panel)
        page.write()

    _write_working(StreamedPage(book, working, (32, 40)), all_panels, words["working"])
    _write_lists(book, lists, _rails_and_tables(table_titles, imprint) | _lists(index))


def excerpt(titles: Titles, index: list[Indexed], handbook: Handbook, imprint: Imprint) -> Workbook:
    """Make a small workbook with the look-up's formulas, and what they read as the file opens.

    That is every list of picks, and the index row and the block of each panel's first example.
    """
    examples = [_first_example(index)]
    examples += filter(None, [_first_design_example(index), _first_sum_example(index)])

    example_paths = {example.path for example in examples}
    blank = Series._make([None] * len(Series._fields))
    thinned_index = []
    for each in index:
        if each.path in example_paths:
            thinned_index.append(each)
        else:
            thinned_index.append(each._replace(series=blank))

    book = Workbook(write_only=True)
    for title in titles.fronts:
        book.create_sheet(title)
    fill(book, titles, thinned_index, handbook, imprint)
    blocks_by_table: dict[str, list[Placed]] = {}
    for example in examples:
        blocks_by_table.setdefault(example.placed.layout.id, []).append(example.placed)
    for title, blocks in blocks_by_table.items():
        write_bare_numbers(book.create_sheet(title), blocks)
    return book


def _front_page(
    book: Workbook, title: str, widths: Sequence[float], hint: str, imprint: Imprint
) -> StreamedPage:
    page = StreamedPage(book, book[title], widths)
    page.put("A1", imprint.title, **xlsx.TITLE)
    page.paragraph("A2:F2", hint)
    return page


def _table_titles(index: list[Indexed], handbook: Handbook) -> dict[Layout, str]:
    """Name each table as the lists offer it: by its number in the book, its title and its id.

    The id is the name of the table's worksheet, and tells like titles apart.
    """
    numbers: dict[str, str] = {}
    for listed in handbook.tables:
        for layout in listed.layouts:
            numbers.setdefault(layout.id, listed.number)
    titles = {}
    for layout in dict.fromkeys(each.placed.layout for each in index):
        title = f"{numbers.get(layout.id, '')} {layout.title[:_LONGEST_TITLE]} ({layout.id})"
        titles[layout] = " ".join(title.split())
    return titles


def _first_example(index: list[Indexed]) -> Indexed:
    """Choose the series on which the first panel opens: one that depends on K, if any does."""
    for each in index:
        if each.series.takes_K:
            return each
    return index[0]


def _first_design_example(index: list[Indexed]) -> Indexed | None:
    for each in index:
        if each.design_path:
            return each
    return None


def _first_sum_example(index: list[Indexed]) -> Indexed | None:
    for each in index:
        if lines.can_be_added(each.placed.layout):
            return each
    return None


def _write_working(page: StreamedPage, all_panels: Sequence[LookupPanel], about: str) -> None:
    """Write each step of the panels' working in a row, beside its defined name."""
    page.paragraph("A1:B1", about)
    row = 3
    for panel in all_panels:
        for name, formula in panel.working.items():
            full_name = f"{panel.prefix}_{name}"
            page.put(f"A{row}", full_name)
            page.formula(f"B{row}", panel.resolve(formula), full_name)
            row += 1
    page.write()


def _write_lists(book: Workbook, sheet: Any, columns: dict[str, Sequence[Any]]) -> None:
    """Write the lists side by side, each under its defined name."""
    for number, (name, values) in enumerate(columns.items(), 1):
        column = letter(number)
        sheet.column_dimensions[column].width = 24
        xlsx.define(book, name, sheet.title, f"${column}$2:${column}${len(values) + 1}")
    sheet.append(cells.row(sheet, columns, **xlsx.LEFT_HEADING))
    for values in zip_longest(*columns.values()):
        sheet.append([_kept_as_text(sheet, value) for value in values])


def _rails_and_tables(titles: dict[Layout, str], imprint: Imprint) -> dict[str, Sequence[Any]]:
    """Return the lists of rails and of tables, as columns by defined name."""
    rails = imprint.library.every_rail
    sum_words = imprint.words["lookup"]["sum"]
    summed = [title for layout, title in titles.items() if lines.can_be_added(layout)]
    return {
        "lookup_rails": list(rails),
        "lookup_EI": [rail.EI / 1e3 for rail in rails.values()],  # kN·m²
        "lookup_title": list(titles.values()),
        "lookup_id": [layout.id for layout in titles],
        "lookup_refusal": [wheel_sum.refusal(layout, sum_words) for layout in titles],
        "lookup_summed": summed or [ONLY_CASE],
    }


def _lists(index: list[Indexed]) -> dict[str, Sequence[Any]]:
    """Return the choices of the picks and the index, as columns by defined name."""
    table_paths = [(FIND, *each.path) for each in index]
    design_paths = []
    design_keys: list[str | None] = []
    for each in index:
        if each.design_path:
            design_paths.append((DESIGN, *each.design_path))
            design_keys.append(SEPARATOR.join(design_paths[-1]))
        else:
            design_keys.append(None)

    columns: dict[str, Sequence[Any]] = {
        **_choices([*table_paths, *design_paths]),
        f"{FIND}_paths": list(map(SEPARATOR.join, table_paths)),
        f"{DESIGN}_paths": design_keys,
    }
    for field in Series._fields:
        columns[f"lookup_{field}"] = [getattr(each.series, field) for each in index]
    return columns


def _choices(paths: Sequence[Path]) -> dict[str, Sequence[Any]]:
    """List what may be picked next after each run of picks, which is the choice's parent."""
    choices_after: dict[Path, dict[str, None]] = {}  # the inner dict is an ordered set
    for path in paths:
        for length in range(1, len(path)):
            choices_after.setdefault(path[:length], {})[path[length]] = None

    # The first row serves a run of picks that leads nowhere.
    parents: list[str | None] = [None]
    counts = [1]
    choices = [ONLY_CASE]
    for parent, following in choices_after.items():
        for choice in following:
            parents.append(SEPARATOR.join(parent))
            counts.append(len(following))
            choices.append(choice)
    return {"lookup_parent": parents, "lookup_count": counts, "lookup_choice": choices}


def _kept_as_text(sheet: Any, value: Any) -> Any:
    """Protect text that would be taken for a formula or an error.

    Other values stay bare, since a cell object is slow.
    """
    if value == "":
        return None
    if isinstance(value, str) and value.startswith(("=", "#")):
        return cells.cell(sheet, value)
    return value
