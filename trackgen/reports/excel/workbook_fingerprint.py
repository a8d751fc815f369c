"""The fingerprint of the numbers in `tables.xlsx`. No word, title or language changes it."""

from collections.abc import Iterable, Iterator, Sequence
from numbers import Real
from typing import Any

import numpy as np

from trackgen.design.model.rails import Rail
from trackgen.reports.fingerprint import fingerprint
from trackgen.reports.layout.document import DataTable, Document, Element
from trackgen.reports.layout.table import Layout

_BITS_KEPT = 30  # about 9 significant digits, so that the last bits of a solver do not count
Numbers = Sequence[Any]  # None stands for a cell without a number


def of_workbook(
    layouts: Sequence[Layout],
    rules: Sequence[Document],
    cases: Sequence[DataTable],
    rails: Iterable[Rail],
) -> str:
    """Return eight hex digits for the tables, the rules, the cases and the look-up's rails."""
    runs: list[Numbers] = []
    for layout in layouts:
        runs += _of_table(layout)
    for rule in rules:
        runs += _of_blocks([*rule.in_order(), *rule.worksheets])
    runs += _of_blocks(cases)
    runs.append([rail.EI for rail in rails])
    return fingerprint(map(_rounded, runs))


def _of_table(layout: Layout) -> Iterator[Numbers]:
    """Yield each block's case, and each column's heading, limit and cells."""
    for part in layout.parts:
        block = part.block
        yield [value for value in block.case.values() if isinstance(value, Real)]
        for column in (*block.stubs, *block.columns):
            if column.style:
                heading = column.across if isinstance(column.across, Real) else None
                yield [heading, column.limit, *column.values]


def _of_blocks(blocks: Iterable[Element]) -> Iterator[Numbers]:
    for table in blocks:
        if isinstance(table, DataTable):
            for row in table.rows:
                yield [cell.number for cell in row]


def _rounded(numbers: Numbers) -> bytes:
    mantissas, exponents = np.frexp(np.array(numbers, dtype=float))
    whole_mantissas = np.rint(np.ldexp(mantissas, _BITS_KEPT))
    rounded = np.ldexp(whole_mantissas, exponents - _BITS_KEPT) + 0.0  # which turns −0 into 0
    return bytes(rounded.astype("<f8").tobytes())
