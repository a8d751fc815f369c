"""`book.pdf`: the layouts cut to the page, and typeset by Typst."""

import math
import re
import sys
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import typst

from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.reports.guide import theory
from trackgen.reports.guide.front_matter import FrontMatter
from trackgen.reports.layout import digits
from trackgen.reports.layout.blocks import Block, Column
from trackgen.reports.layout.table import Layout, Part
from trackgen.reports.text import typeset
from trackgen.reports.text.fonts import CJK_FAMILY
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.rendering import SUBSCRIPT, render
from trackgen.reports.text.width import width

# In points, for the type of book.typ.j2.
_MEASURE, _DIGIT, _GUTTER = 490, 4.15, 7
_MOST_STRETCH = 1.4
_MOST_UNBROKEN_ROWS = 56


def book(layouts: Sequence[Layout], front: FrontMatter, imprint: Imprint) -> bytes:
    """The whole file."""
    source = render(
        "book.typ.j2",
        imprint.templates,
        imprint=imprint,
        words=imprint.words,
        chinese_font=CJK_FAMILY,
        logo=imprint.logo and files.read_bytes(imprint.logo),
        front=front,
        cases=_cases(front.cases),
        sheets=[sheet._asdict() for sheet in front.sheets],
        sheet_formulas=theory.CHECK,
        formulas=theory.INTRODUCTION,
        tables=[
            (layout, [p for part in layout.parts for p in _panels(layout, part)])
            for layout in layouts
        ],
    )
    try:
        return typeset.pdf(source)
    except typst.TypstError as error:
        if not (cause := imprint.templates or imprint.logo):
            raise
        raise InputError(f"the book cannot be typeset with {cause}: {error.message}") from None


def _panels(layout: Layout, part: Part) -> Iterator[dict[str, Any]]:
    """A block, as sets of columns that fit the page."""
    stubs = part.block.stubs
    # A pin's moment, say, would otherwise be a page of zeros.
    zero = layout.has_lines and all(_only_zeros(c.cells) for c in part.block.columns)
    for shown in [part.block.columns] if zero else _column_sets(stubs, part.block.columns):
        height = len(stubs[0].values)
        if layout.has_lines and height > _MOST_UNBROKEN_ROWS:
            height = _rows_worth_printing(shown)
        starts = [row for row in part.block.group_starts if row < height]
        groups = [slice(*ends) for ends in pairwise([*starts, height])]
        stretch = min(_MEASURE / sum(map(_width, (*stubs, *shown))), _MOST_STRETCH)
        yield {
            "zero": zero,
            "caption": part.caption,
            "remark": part.remark,
            "across": layout.across_symbol,
            "sketch": part.sketch,
            "breakable": height > _MOST_UNBROKEN_ROWS,
            "stubs": len(stubs),
            "K": _parameter_range(layout, part.block, shown),
            "columns": [_column(column, groups, stretch) for column in (*stubs, *shown)],
        }


def _only_zeros(cells: Sequence[str]) -> bool:
    return not re.search("[1-9]", "".join(cells))


def _column_sets(stubs: list[Column], columns: list[Column]) -> list[list[Column]]:
    """As few sets as fit beside the stubs, with about as many columns in each."""
    room, widths = _MEASURE - sum(map(_width, stubs)), [_width(column) for column in columns]
    for count in range(math.ceil(sum(widths) / _MEASURE), len(columns) + 1):
        cuts = list(pairwise(math.ceil(n * len(columns) / count) for n in range(count + 1)))
        if all(sum(widths[start:stop]) <= room for start, stop in cuts):
            return [columns[start:stop] for start, stop in cuts]
    raise InputError("a table's axes are too wide for the book's page; vary fewer of them at once")


def _parameter_range(layout: Layout, block: Block, shown: list[Column]) -> list[tuple[float, str]]:
    """The parameter's first and last value, for the running head: to sort by, and as text."""
    if layout.parameter is None:
        return []
    if layout.across == layout.parameter:
        values = [column.across for column in shown if column.across]
    elif layout.down == layout.parameter:
        values = block.stubs[-1].values
    else:
        values = [block.case[layout.parameter]] if layout.parameter in block.case else []
    return [(min(K, sys.float_info.max), digits.short(K)) for K in values[:1] + values[-1:]]


def _column(column: Column, groups: list[slice], stretch: float | None) -> dict[str, Any]:
    """One cell holds a whole group of rows, which makes typesetting several times faster."""
    return {
        "heading": column.heading,
        "unit": column.unit,
        "foot": column.foot,
        "width": stretch and round(stretch * _width(column), 2),
        "numeric": bool(column.style) or column.place.exact,
        "groups": ["\n".join(cell or "\u00a0" for cell in column.cells[rows]) for rows in groups],
    }


def _cases(columns: list[Column]) -> list[dict[str, Any]]:
    """Users' titles may be long, so the columns of text share the room that is left, and wrap."""
    rows = [slice(row, row + 1) for row in range(len(columns[0].values))] if columns else []
    return [_column(column, rows, 1 if column.style else None) for column in columns]


def _width(column: Column) -> float:
    heads = (
        SUBSCRIPT.sub(lambda low: "0" * math.ceil(0.7 * len(low[1])), text)
        for text in (column.heading, column.unit)
    )
    cells = [max(column.cells, key=len)] if column.style else set(column.cells)
    return round(
        max(map(_digits_wide, (*heads, *cells, column.foot, "00000"))) * _DIGIT + _GUTTER, 1
    )


def _digits_wide(text: str) -> float:
    chinese = width(text) - len(text)
    return len(text) + 1.1 * chinese + 0.4 * sum(c.isupper() or c in "−×" for c in text)


def _rows_worth_printing(columns: Sequence[Column]) -> int:
    """Up to the first of the rows at the end that print as nothing but zeros."""
    rows = list(zip(*(column.cells for column in columns), strict=True))
    last = next((n for n in reversed(range(len(rows))) if not _only_zeros(rows[n])), len(rows))
    return min(last + 2, len(rows))
