"""Fits a table's blocks to the book's page.

A panel is a piece of a block that prints as one ruled table. A line is the panels that stand side
by side. All widths are in points.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Any

from trackgen.errors import InputError
from trackgen.reports.layout.blocks import Block, Column
from trackgen.reports.layout.table import Layout
from trackgen.reports.layout.trimming import rows_with_numbers
from trackgen.reports.pdf import breaks, heads
from trackgen.reports.pdf.measure import TEXT_WIDTH, column_width, total_width
from trackgen.reports.pdf.thinning import thinned
from trackgen.reports.text.words import Words

_GAP = 14  # between the panels of a line, as in `book-parts.typ.j2`
_SKETCH_WIDTH = 215
_MOST_STRETCH = 1.7  # with columns further apart, the eye loses its row
_ROWS_ON_A_PAGE = {"A4": 60, "Letter": 55}
_MOST_UNBROKEN_ROWS = 21  # a taller panel may run on to the next page
_MOST_UNBROKEN_ROWS_SIDE_BY_SIDE = 40  # a break would muddle the order of such panels
_FEWEST_FOLDED_ROWS = 6


@dataclass(frozen=True, eq=False)
class Panel:
    """Some rows and columns of one of a layout's blocks."""

    part: int  # the block's place among the layout's parts
    block: Block
    caption: str = ""
    remark: str = ""

    @cached_property
    def width(self) -> float:
        """The least width that it needs."""
        return total_width((*self.block.stubs, *self.block.columns))

    @property
    def breakable(self) -> bool:
        """Whether it may run on to the next page."""
        return self.block.height > _MOST_UNBROKEN_ROWS


@dataclass(eq=False)
class Line:
    """Panels side by side, after a sketch if there is one."""

    panels: list[Panel]
    caption: str = ""
    remark: str = ""
    sketch: str = ""
    on_own_page: bool = False
    fits_its_page: bool = False  # it starts a page, and ends on it
    continued: bool = False  # the next line belongs to the same case

    @property
    def room(self) -> float:
        """The width that its panels share."""
        room = TEXT_WIDTH - _GAP * (len(self.panels) - 1)
        if self.sketch:
            room -= _SKETCH_WIDTH + _GAP
        return room

    @property
    def used(self) -> float:
        """The least width that its panels need."""
        return sum(panel.width for panel in self.panels)

    @property
    def breakable(self) -> bool:
        """Whether it may run on to the next page."""
        if len(self.panels) > 1:
            tallest = max(panel.block.height for panel in self.panels)
            return tallest > _MOST_UNBROKEN_ROWS_SIDE_BY_SIDE
        return any(panel.breakable for panel in self.panels)

    def has_room_for(self, panel: Panel) -> bool:
        """Tell whether one more panel fits."""
        return self.used + panel.width <= self.room - _GAP


def lines(layout: Layout, paper: str) -> list[Line]:
    """Arrange a table's numbers in lines, from the top of the page down."""
    if layout.table.sketch_each_block:
        return _lines_with_sketches(layout)

    page_rows = _ROWS_ON_A_PAGE[paper]
    arranged: list[Line] = []
    open_line = None  # a line of whole narrow blocks, which may take another
    for number, part in enumerate(layout.parts):
        panel = Panel(number, part.block, part.caption, part.remark)
        if part.block.height == 0:
            arranged.append(Line([], part.caption, part.remark))
            open_line = None
        elif layout.has_lines and part.block.height > page_rows:
            arranged += _whole_pages(layout, panel, page_rows)
            open_line = None
        elif len(layout.parts) > 1 and 2 * panel.width + _GAP <= TEXT_WIDTH:
            if open_line is None or not open_line.has_room_for(panel):
                open_line = Line([])
                arranged.append(open_line)
            open_line.panels.append(panel)
        else:
            for column_set in _column_sets(panel, TEXT_WIDTH):
                arranged.append(_folded(_without_zero_rows(layout, column_set)))
            open_line = None
    return arranged


def _lines_with_sketches(layout: Layout) -> list[Line]:
    """Give each case its sketch once, with its quantities beside and below it."""

    def case_and_sketch(number: int) -> tuple[str, str]:
        return layout.parts[number].case, layout.parts[number].sketch

    arranged = []
    for (case, sketch), numbers in groupby(range(len(layout.parts)), key=case_and_sketch):
        line = Line([], case, sketch=sketch)
        arranged.append(line)
        for number in numbers:
            part = layout.parts[number]
            if part.block.height == 0:
                line.remark += f"{part.quantity} {part.remark} ".lstrip()
                continue
            panel = Panel(number, part.block, part.quantity, part.remark)
            for column_set in _column_sets(panel, TEXT_WIDTH):
                if not line.has_room_for(column_set):
                    line.continued = True
                    line = Line([])
                    arranged.append(line)
                line.panels.append(column_set)
    return arranged


def _whole_pages(layout: Layout, panel: Panel, page_rows: int) -> Iterator[Line]:
    """Give each set of long influence lines a page, on which it is folded in two."""
    for column_set in _column_sets(panel, (TEXT_WIDTH - _GAP) / 2):
        block = thinned(_without_zero_rows(layout, column_set).block, 2 * page_rows)
        line = _folded(replace(column_set, block=block), most_pieces=2)
        line.on_own_page = block.height > 1.2 * page_rows  # folded, it fills over half a page
        tallest = max(piece.block.height for piece in line.panels)
        line.fits_its_page = line.on_own_page and tallest <= page_rows
        yield line


def _without_zero_rows(layout: Layout, panel: Panel) -> Panel:
    """Drop the rows in which this panel's influence lines, unlike the block's others, are zero."""
    if not layout.has_lines:
        return panel
    rows = rows_with_numbers(panel.block.columns) or [0]
    return replace(panel, block=panel.block.only(rows))


def _column_sets(panel: Panel, width: float) -> list[Panel]:
    """Split a panel into as few sets of columns as fit a width, with about as many in each.

    Where the reader interpolates across, each set starts with the last column of the one before.
    """
    block = panel.block
    room = width - total_width(block.stubs)
    widths = list(map(column_width, block.columns))
    has_fractions = any(column.place.exact for column in block.columns)
    overlap = 0
    if block.error_across is not None and not has_fractions:
        overlap = 1

    to_share = len(block.columns) - overlap
    for count in range(1, max(to_share, 1) + 1):
        cuts = [math.ceil(number * to_share / count) for number in range(count + 1)]
        sets = []
        widest = 0.0
        for start, stop in pairwise(cuts):
            columns = block.columns[start : stop + overlap]
            sets.append(replace(panel, block=replace(block, columns=columns)))
            widest = max(widest, sum(widths[start : stop + overlap]))
        if widest <= room:
            return sets
    if width < TEXT_WIDTH:
        return _column_sets(panel, TEXT_WIDTH)
    raise InputError("a table's axes are too wide for the book's page; vary fewer of them at once")


def _folded(panel: Panel, most_pieces: int = 3) -> Line:
    """Cut a narrow panel, between its groups of rows, into pieces that stand side by side."""
    block = panel.block
    pieces_that_fit = int((TEXT_WIDTH + _GAP) // (panel.width + _GAP))
    count = max(min(pieces_that_fit, most_pieces, block.height // _FEWEST_FOLDED_ROWS), 1)
    pieces = [Panel(panel.part, block.only(rows)) for rows in breaks.even_pieces(block, count)]
    return Line(pieces, panel.caption, panel.remark)


def runs(layout: Layout, line: Line, panel: Panel) -> list[range]:
    """List the runs of a panel: the rows that stay together on one page."""
    if line.fits_its_page or not (line.breakable and panel.breakable):
        return [range(panel.block.height)]
    return breaks.runs(panel.block, layout.has_lines)


def run_label(layout: Layout, line: int, panel: int, run: int) -> str:
    """Name the Typst label of a run, from its number and those of its line and its panel."""
    return f"{layout.id}/{line}/{panel}/{run}"


def for_typst(layout: Layout, line: Line, number: int, words: Words) -> dict[str, Any]:
    """Describe a table's line of this number as `book-parts.typ.j2` takes it."""
    stretch = min(line.room / (line.used or 1), _MOST_STRETCH)
    widths = [round(stretch * panel.width, 2) for panel in line.panels]
    if line.sketch:
        widths.insert(0, _SKETCH_WIDTH)
    panels = []
    for place, panel in enumerate(line.panels):
        described_runs = []
        for run, rows in enumerate(runs(layout, line, panel)):
            label = run_label(layout, number, place, run)
            described_runs.append(_run_for_typst(layout, panel, rows, label, words))
        panels.append(_panel_for_typst(layout, panel, stretch) | {"runs": described_runs})
    return {
        "caption": line.caption,
        "remark": line.remark,
        "sketch": line.sketch,
        "own-page": line.on_own_page,
        "continued": line.continued,
        "breakable": line.breakable,
        "widths": widths,
        "panels": panels,
    }


def _run_for_typst(
    layout: Layout, panel: Panel, rows: range, label: str, words: Words
) -> dict[str, Any]:
    subject = heads.subject(layout, layout.parts[panel.part], panel.block, rows, words)
    return {
        "label": label,
        "groups": sum(start in rows for start in panel.block.group_starts),
        "subject": subject | {"continues": rows.start > 0},
    }


def _panel_for_typst(layout: Layout, panel: Panel, stretch: float) -> dict[str, Any]:
    block = panel.block
    groups = [slice(start, stop) for start, stop in pairwise([*block.group_starts, block.height])]
    return {
        "zero": False,  # an office's copy of an earlier template reads this, and "sketch"
        "caption": panel.caption,
        "remark": panel.remark,
        "across": layout.across_symbol,
        "sketch": "",
        "breakable": panel.breakable,
        "stubs": len(block.stubs),
        "K": heads.range_of_K(layout, block, range(block.height)),
        "columns": [column(shown, groups, stretch) for shown in (*block.stubs, *block.columns)],
    }


def column(shown: Column, groups: list[slice], stretch: float | None) -> dict[str, Any]:
    """Describe a column as `numbers` in `book-style.typ.j2` takes it.

    Args:
        groups: the rows that share one Typst cell, which makes typesetting several times faster.
        stretch: the factor on its least width, or None to give it a share of the room left over.
    """
    width = None
    if stretch is not None:
        width = round(stretch * column_width(shown), 2)
    cells = [cell or "\u00a0" for cell in shown.cells]  # an empty cell must keep its line
    return {
        "heading": shown.heading,
        "unit": shown.unit,
        "foot": shown.foot,
        "width": width,
        "numeric": bool(shown.style) or shown.place.exact,
        "groups": ["\n".join(cells[rows]) for rows in groups],
    }
