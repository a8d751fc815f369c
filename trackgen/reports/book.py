"""`book.pdf`: the layouts cut to the page, and typeset by Typst."""

import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import typst

from trackgen import files
from trackgen.errors import InputError
from trackgen.reports import digits, theory, typeset
from trackgen.reports.blocks import Column
from trackgen.reports.fonts import CJK_FAMILY
from trackgen.reports.front_matter import FrontMatter
from trackgen.reports.imprint import Imprint
from trackgen.reports.layout import Layout, Part
from trackgen.reports.rendering import SUBSCRIPT, render

# In points, for the type of book.typ.j2.
_MEASURE, _SKETCH, _DIGIT, _GUTTER = 490, 255, 4.15, 7
_MOST_UNBROKEN_ROWS = 56


def book(layouts: Sequence[Layout], front: FrontMatter, imprint: Imprint) -> bytes:
    """The whole file."""
    logo = f"logo{imprint.logo.suffix.lower()}" if imprint.logo else None
    source = render(
        "book.typ.j2",
        imprint.templates,
        imprint=imprint,
        words=imprint.words,
        chinese_font=CJK_FAMILY,
        logo=logo,
        front=front,
        cases=[
            _column(c) | {"groups": c.cells} | ({} if c.style else {"width": None})
            for c in front.cases
        ],
        formulas=theory.INTRODUCTION,
        tables=[
            (layout, [p for part in layout.parts for p in _panels(layout, part)])
            for layout in layouts
        ],
    )
    try:
        return typeset.pdf(
            source, {logo: files.read_bytes(imprint.logo)} if logo and imprint.logo else {}
        )
    except typst.TypstError as error:
        if not (cause := imprint.templates or imprint.logo):
            raise
        raise InputError(f"the book cannot be typeset with {cause}: {error.message}") from None


def _panels(layout: Layout, part: Part) -> Iterator[dict[str, Any]]:
    """A block, split into as few sets of columns as fit the page, of about equal width."""
    stubs, columns = part.block.stubs, part.block.columns
    fixed, widths = sum(map(_width, stubs)), [_width(column) for column in columns]
    for count in range(1, len(columns) + 1):
        size = math.ceil(len(columns) / count)
        cuts = [slice(start, start + size) for start in range(0, len(columns), size)]
        if all(fixed + sum(widths[cut]) <= _MEASURE for cut in cuts):
            break
    for cut in cuts:
        shown = columns[cut]
        height = (
            _rows_worth_printing(shown)
            if layout.down == "x" and len(stubs[0].values) > _MOST_UNBROKEN_ROWS
            else len(stubs[0].values)
        )
        starts = [row for row in part.block.group_starts if row < height]
        breaks = [slice(*ends) for ends in pairwise([*starts, height])]
        K = (
            [c.across for c in shown if c.across]
            if layout.across == "K"
            else stubs[-1].values
            if layout.down == "K"
            else [part.block.case.get("K")]
        )
        yield {
            "caption": part.caption,
            "remark": part.remark,
            "across": layout.across_symbol,
            "sketch": part.sketch,
            "beside": fixed + sum(widths[cut]) <= _MEASURE - _SKETCH,
            "breakable": height > _MOST_UNBROKEN_ROWS,
            "stubs": len(stubs),
            "K": [(min(k, 1e300), digits.short(k)) for k in (min(K), max(K))] if K and K[0] else [],
            "columns": [
                # One cell holds a whole group of rows, which makes typesetting several times faster.
                _column(column)
                | {
                    "groups": [
                        "\n".join(cell or "\u00a0" for cell in column.cells[rows])
                        for rows in breaks
                    ]
                }
                for column in (*stubs, *shown)
            ],
        }


def _column(column: Column) -> dict[str, Any]:
    return {
        "heading": column.heading,
        "unit": column.unit,
        "foot": column.foot,
        "width": _width(column),
        "numeric": bool(column.style) or column.place % 1 > 0,
    }


def _width(column: Column) -> float:
    def digits_wide(text: str) -> float:
        return sum(
            2.1
            if unicodedata.east_asian_width(c) in "WF"
            else 1.4
            if c.isupper() or c in "−×"
            else 1
            for c in text
        )

    heads = (
        SUBSCRIPT.sub(lambda low: "0" * math.ceil(0.7 * len(low[1])), text)
        for text in (column.heading, column.unit)
    )
    cells = [max(column.cells, key=len)] if column.style else set(column.cells)
    return round(
        max(map(digits_wide, (*heads, *cells, column.foot, "00000"))) * _DIGIT + _GUTTER, 1
    )


def _rows_worth_printing(columns: Sequence[Column]) -> int:
    """Up to the first of the rows at the end that print as nothing but zeros."""
    rows = list(zip(*(column.cells for column in columns), strict=True))
    last = next(
        (n for n in reversed(range(len(rows))) if re.search("[1-9]", "".join(rows[n]))), len(rows)
    )
    return min(last + 2, len(rows))
