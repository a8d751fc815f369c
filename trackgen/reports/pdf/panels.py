"""A table's blocks cut to the page: panels of columns, in lines across it."""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import Any

from trackgen.errors import InputError
from trackgen.reports.layout import digits
from trackgen.reports.layout.blocks import Block, Column
from trackgen.reports.layout.table import Layout, Part
from trackgen.reports.layout.trimming import rows_with_numbers
from trackgen.reports.pdf.measure import MEASURE, together, wide
from trackgen.reports.pdf.thinning import thinned

_GAP = 14  # between the panels of a line
_SKETCH = 215
_MOST_STRETCH = 1.7
_PAGE_ROWS = {"A4": 60, "Letter": 55}
_MOST_UNBROKEN_ROWS = 21
_LEAST_FOLDED_ROWS = 6


@dataclass(frozen=True, eq=False)
class Panel:
    """Some columns and rows of the block of the layout's part number `part`."""

    part: int
    block: Block
    caption: str = ""
    remark: str = ""

    @property
    def width(self) -> float:
        """At the least, in points."""
        return together((*self.block.stubs, *self.block.columns))


@dataclass(eq=False)
class Line:
    """Panels side by side, after a sketch if there is one."""

    panels: list[Panel]
    caption: str = ""
    remark: str = ""
    sketch: str = ""
    on_own_page: bool = False
    continued: bool = False  # the next line belongs to the same case

    @property
    def room(self) -> float:
        """The width that its panels share."""
        return MEASURE - (_SKETCH + _GAP) * bool(self.sketch) - _GAP * (len(self.panels) - 1)

    def takes(self, panel: Panel) -> bool:
        """Whether there is room for one more."""
        return sum(each.width for each in (*self.panels, panel)) <= self.room - _GAP


def lines(layout: Layout, paper: str) -> list[Line]:
    """A table's numbers, from the top of the page down."""
    parts = list(enumerate(layout.parts))
    if layout.table.sketch_each_block:
        cases = groupby(parts, lambda pair: (pair[1].case, pair[1].sketch))
        return [line for _, alike in cases for line in _card(layout, list(alike))]
    found: list[Line] = []
    open_line = None  # one that holds whole narrow blocks, and may take another
    for number, part in parts:
        panel = Panel(number, part.block, part.caption, part.remark)
        if not part.block.height:
            found.append(Line([], part.caption, part.remark))
            open_line = None
        elif layout.has_lines and part.block.height > _PAGE_ROWS[paper]:
            found += _pages(layout, panel, _PAGE_ROWS[paper])
            open_line = None
        elif len(parts) > 1 and 2 * panel.width + _GAP <= MEASURE:
            if open_line and open_line.takes(panel):
                open_line.panels.append(panel)
            else:
                found.append(open_line := Line([panel]))
        else:
            found += [_folded(_alive(layout, each)) for each in _sets(layout, panel, MEASURE)]
            open_line = None
    return found


def _card(layout: Layout, parts: list[tuple[int, Part]]) -> list[Line]:
    """One case: its sketch once, and its quantities beside and below it."""
    first = parts[0][1]
    card = [Line([], first.case, sketch=first.sketch)]
    for number, part in parts:
        panel = Panel(number, part.block, part.quantity, part.remark)
        if not part.block.height:
            card[-1].remark += f"{part.quantity} {part.remark} ".lstrip()
            continue
        for each in _sets(layout, panel, MEASURE):
            if not card[-1].takes(each):
                card[-1].continued = True
                card.append(Line([]))
            card[-1].panels.append(each)
    return card


def _pages(layout: Layout, panel: Panel, rows: int) -> Iterator[Line]:
    """A long line, folded in two: a page for each set of columns, without its rows of zeros."""
    for each in _sets(layout, panel, (MEASURE - _GAP) / 2):
        block = thinned(_alive(layout, each).block, 2 * rows)
        line = _folded(replace(each, block=block), most=2)
        line.on_own_page = block.height > 1.2 * rows
        yield line


def _alive(layout: Layout, panel: Panel) -> Panel:
    """Some of a block's lines may have died away where others have not."""
    if not layout.has_lines:
        return panel
    return replace(panel, block=panel.block.only(rows_with_numbers(panel.block.columns) or [0]))


def _sets(layout: Layout, panel: Panel, measure: float) -> list[Panel]:
    """As few sets of columns as fit, with about as many in each.

    Where the reader interpolates across, each set starts with the last column of the one before.
    """
    block, columns = panel.block, panel.block.columns
    room, widths = measure - together(block.stubs), list(map(wide, columns))
    overlap = int(block.error_across is not None and not any(c.place.exact for c in columns))
    steps = len(columns) - overlap
    for count in range(1, max(steps, 1) + 1):
        cuts = pairwise(math.ceil(n * steps / count) for n in range(count + 1))
        sets = [slice(start, stop + overlap) for start, stop in cuts]
        if all(sum(widths[each]) <= room for each in sets):
            return [replace(panel, block=replace(block, columns=columns[each])) for each in sets]
    if measure < MEASURE:
        return _sets(layout, panel, MEASURE)
    raise InputError("a table's axes are too wide for the book's page; vary fewer of them at once")


def _folded(panel: Panel, most: int = 3) -> Line:
    """A narrow panel, cut between its groups of rows into pieces that stand side by side."""
    block = panel.block
    fit = int((MEASURE + _GAP) // (panel.width + _GAP))
    count = max(min(fit, most, block.height // _LEAST_FOLDED_ROWS), 1)
    starts = [rows[0] for rows in block.series] if len(block.series) > 1 else [*block.group_starts]
    even = (n * block.height / count + 0.1 for n in range(count))
    cuts = sorted({min(starts, key=lambda start: abs(start - row)) for row in even})
    pieces = [block.only(range(*ends)) for ends in pairwise([*cuts, block.height])]
    return Line([Panel(panel.part, piece) for piece in pieces], panel.caption, panel.remark)


def for_typst(layout: Layout, line: Line) -> dict[str, Any]:
    """A line as `book-parts.typ.j2` takes it."""
    least = sum(panel.width for panel in line.panels) or 1
    stretch = min(line.room / least, _MOST_STRETCH)
    return {
        "caption": line.caption,
        "remark": line.remark,
        "sketch": line.sketch,
        "own-page": line.on_own_page,
        "continued": line.continued,
        "breakable": any(_breakable(panel) for panel in line.panels),
        "widths": [_SKETCH] * bool(line.sketch)
        + [round(stretch * p.width, 2) for p in line.panels],
        "panels": [_panel(layout, panel, stretch) for panel in line.panels],
    }


def _breakable(panel: Panel) -> bool:
    return panel.block.height > _MOST_UNBROKEN_ROWS


def _panel(layout: Layout, panel: Panel, stretch: float) -> dict[str, Any]:
    block = panel.block
    groups = [slice(*ends) for ends in pairwise([*block.group_starts, block.height])]
    return {
        "zero": False,
        "caption": panel.caption,
        "remark": panel.remark,
        "across": layout.across_symbol,
        "sketch": "",
        "breakable": _breakable(panel),
        "stubs": len(block.stubs),
        "K": _parameter_range(layout, block),
        "columns": [column(each, groups, stretch) for each in (*block.stubs, *block.columns)],
    }


def _parameter_range(layout: Layout, block: Block) -> list[tuple[float, str]]:
    """The parameter's first and last value, for the running head: to sort by, and as text."""
    if layout.parameter is None or layout.table.sketch_each_block:
        return []
    if layout.across == layout.parameter:
        values = [each.across for each in block.columns if each.across]
    elif layout.down == layout.parameter:
        values = block.stubs[-1].values
    else:
        values = [block.case[layout.parameter]] if layout.parameter in block.case else []
    return [(min(K, sys.float_info.max), digits.short(K)) for K in values[:1] + values[-1:]]


def column(shown: Column, groups: list[slice], stretch: float | None) -> dict[str, Any]:
    """One cell holds a whole group of rows, which makes typesetting several times faster."""
    return {
        "heading": shown.heading,
        "unit": shown.unit,
        "foot": shown.foot,
        "width": stretch and round(stretch * wide(shown), 2),
        "numeric": bool(shown.style) or shown.place.exact,
        "groups": ["\n".join(cell or "\u00a0" for cell in shown.cells[rows]) for rows in groups],
    }
