"""Fewer rows of an influence line, so that it fits its page."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from trackgen.numerics.arrays import Array
from trackgen.reports.layout.blocks import Block

_HARMLESS = 0.003  # of a line's peak


def thinned(block: Block, most: int) -> Block:
    """The block with every second row left out wherever that costs least, until it is short enough.

    The error of interpolation stays within 0.3 % of the peak, or as large as it was. If that
    leaves too many rows, they stay. The columns' errors are those of the rows that are left.
    """
    if block.height <= most or any(c.steps is None or None in c.values for c in block.columns):
        return block
    x = np.array(block.stubs[-1].values)
    lines = np.array([column.values for column in block.columns])
    steps = np.array([column.steps for column in block.columns])[:, :-1]
    peaks = np.maximum(np.abs(lines).max(axis=1, keepdims=True), 1e-300)

    def errors(rows: Array) -> Array:
        """In each of the original steps: its own, and what leaving rows out adds at its ends."""
        off = np.abs([np.interp(x, x[rows], line[rows]) - line for line in lines])
        return steps + np.maximum(off[:, :-1], off[:, 1:])

    rows = np.arange(block.height)
    allowed = max(_HARMLESS, (steps / peaks).max())
    while len(rows) > most:
        now = errors(rows)
        costs = []
        for fewer in _halvings(x, rows):
            then = errors(fewer)
            costs.append((np.max(then / peaks, initial=0, where=then > now), fewer))
        cost, fewer = min(costs, key=lambda each: each[0], default=(np.inf, rows))
        if cost > allowed:
            break
        rows = fewer
    merged = np.maximum.reduceat(np.pad(errors(rows), ((0, 0), (0, 1))), rows, axis=1)
    kept = block.only(rows.tolist())
    columns = [replace(c, steps=own) for c, own in zip(kept.columns, merged, strict=True)]
    return replace(kept, columns=columns)


def _halvings(x: Array, rows: Array) -> Iterator[Array]:
    """The rows without every second one of a run of equal steps. Whole numbers stay."""
    steps = np.diff(x[rows]).round(9)
    changes = np.flatnonzero(np.diff(steps)) + 1
    for start, stop in pairwise([0, *changes, len(steps)]):
        dropped = rows[start + 1 : stop : 2]
        if dropped.size and (x[dropped] % 1).all():
            yield np.setdiff1d(rows, dropped)
