"""How wide a column prints, in points, in the type of `book-style.typ.j2`."""

import math
from collections.abc import Iterable

from trackgen.reports.layout.blocks import Column
from trackgen.reports.text.rendering import SUBSCRIPT
from trackgen.reports.text.width import width

MEASURE = 490  # of a line
_DIGIT, _GUTTER = 4.0, 5.5


def wide(column: Column) -> float:
    """One column."""
    heads = (
        SUBSCRIPT.sub(lambda low: "0" * math.ceil(0.7 * len(low[1])), text)
        for text in (column.heading, column.unit)
    )
    cells = [max(column.cells, key=len)] if column.style else set(column.cells)
    digits = max(map(_digits_wide, (*heads, *cells, column.foot, "00000")))
    return round(digits * _DIGIT + _GUTTER + 4 * (column.style is None), 1)


def together(columns: Iterable[Column]) -> float:
    """Several, side by side."""
    return sum(map(wide, columns))


def _digits_wide(text: str) -> float:
    chinese = width(text) - len(text)
    return len(text) + 1.2 * chinese + 0.4 * sum(c.isupper() or c in "−×%" for c in text)
