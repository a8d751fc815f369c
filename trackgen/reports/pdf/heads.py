"""Says what some rows of a table hold, for the running head of the page that they fall on."""

import sys
from typing import Any

from trackgen.reports.layout import digits
from trackgen.reports.layout.blocks import Block, symbol
from trackgen.reports.layout.captions import caption, describe
from trackgen.reports.layout.table import Layout, Part
from trackgen.reports.text.words import Words


def subject(layout: Layout, part: Part, block: Block, rows: range, words: Words) -> dict[str, Any]:
    """Describe some rows of `block`, which is a piece of `part`, as `running-head` takes them.

    A case is a list of phrases, so that a head can give those that its cases share only once.
    """
    symbols = _symbols(layout, block, words)
    return {
        "K": range_of_K(layout, block, rows),
        "cases": _cases(layout, block, rows, words),
        "quantity": part.quantity or words["ui"]["separator"].join(symbols),
        "symbols": symbols,
    }


def range_of_K(layout: Layout, block: Block, rows: range) -> list[tuple[float, str]]:
    """Give the first and last K of some rows, each as a sort key and as text."""
    if layout.parameter is None or layout.table.sketch_each_block:
        return []
    if layout.across == layout.parameter:
        values = [shown.across for shown in block.columns if shown.across]
    elif layout.down == layout.parameter:
        values = block.stubs[-1].values[rows.start : rows.stop]
    elif layout.parameter in block.case:
        values = [block.case[layout.parameter]]
    else:
        return []
    if not values:
        return []
    # Typst has no literal for infinity.
    return [(min(K, sys.float_info.max), digits.short(K)) for K in (min(values), max(values))]


def _symbols(layout: Layout, block: Block, words: Words) -> list[str]:
    """List the symbols of a block's quantities, without the positions at which they occur."""
    if block.quantity:
        return [symbol(block.quantity, words)]
    symbols = []
    for column in block.columns:
        value = layout.table.values[column.place.number]
        if value.form not in ("position", "word"):
            symbols.append(symbol(value, words))
    return list(dict.fromkeys(symbols))


def _cases(layout: Layout, block: Block, rows: range, words: Words) -> list[list[str]]:
    """List the case of each series among some rows: the block's, and its outer axes' values."""
    of_block = caption(layout.table, block.case, words).split(words["ui"]["separator"])
    cases = []
    for series in block.series:
        if series.stop <= rows.start or series.start >= rows.stop:
            continue
        of_series = []
        for name, stub in zip(layout.rows[:-1], block.stubs, strict=False):
            value = (stub.keys or stub.values)[series.start]
            of_series.append(describe(layout.table, {name: value}, words))
        cases.append([phrase for phrase in (*of_block, *of_series) if phrase])
    return cases
