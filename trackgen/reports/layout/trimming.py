"""What the book and the site leave out of a table: mirrored halves, zeros and repeats."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from trackgen.reports.layout.blocks import Block, Column, cells_by_row
from trackgen.reports.layout.table import Layout, Part
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Role

_NONZERO_DIGIT = re.compile("[1-9]")


class _Halves(NamedTuple):
    """A block's rows, folded about the middle of each series."""

    kept: list[int]  # the rows of one half
    pairs: list[tuple[int, int]]  # each row that has a mirror image, with the row of that image
    centre: float  # the middle of the last series


class _Reflection(NamedTuple):
    """A column that, read backwards, is `sign` times the column `image`."""

    column: Column
    image: Column
    sign: int


def trimmed(layout: Layout, words: Words) -> Layout:
    """Return a layout with only what a reader can use."""
    runs_along_beam = layout.table.axis(layout.down).role in (Role.POSITION, Role.ORDINAL)
    distinct: dict[object, Part] = {}
    for part in layout.parts:
        if runs_along_beam:
            part = _without_zeros(_halved(part, words), words)
        elif layout.down == layout.parameter:
            part = _without_repeated_rows(part, words)
        # Cases that differ only in what does not apply have one caption, and the same numbers.
        printed = (part.caption, *cells_by_row(part.block.columns))
        distinct.setdefault(printed, part)
    return replace(layout, parts=list(distinct.values()))


def rows_with_numbers(columns: Sequence[Column]) -> list[int]:
    """List the rows that print as something other than zeros."""
    numeric = [column for column in columns if column.style]
    rows = []
    for row, cells in enumerate(cells_by_row(numeric)):
        if _NONZERO_DIGIT.search("".join(cells)):
            rows.append(row)
    return rows


def _without_zeros(part: Part, words: Words) -> Part:
    """Drop the rows of zeros. A block that has nothing else keeps no row, and says so."""
    rows = rows_with_numbers(part.block.columns)
    part = part._replace(block=part.block.only(rows))
    if not rows:
        return part._replace(remark=words["ui"]["all_zero"])
    return part


def _without_repeated_rows(part: Part, words: Words) -> Part:
    """Drop the first rows of a series if they are exactly those of the series before it.

    So it is with a gap that is too large to close on soft track. The last of those rows stays if
    the series goes on, so that the reader can interpolate from it.
    """
    block = part.block
    if len(block.series) < 2:
        return part
    kept = list(block.series[0])
    for earlier, series in pairwise(block.series):
        repeats = _leading_repeats(block, earlier, series)
        if repeats < len(series):
            kept += series[max(repeats - 1, 0) :]
    if len(kept) == block.height:
        return part
    axis = block.stubs[-2].heading
    remark = f"{words['notes']['repeated_rows'].format(axis=axis)} {part.remark}".strip()
    return part._replace(block=block.only(kept), remark=remark)


def _leading_repeats(block: Block, earlier: range, series: range) -> int:
    """Count a series's first rows that differ from an earlier one's only in the series's axis."""
    compared = [*block.stubs[:-2], block.stubs[-1], *block.columns]
    count = 0
    for earlier_row, row in zip(earlier, series, strict=False):
        if any(column.values[earlier_row] != column.values[row] for column in compared):
            break
        count += 1
    return count


def _halved(part: Part, words: Words) -> Part:
    """Keep half the rows, if the other half is their mirror image."""
    block = part.block
    halves = _halves(block)
    dropped = block.height - len(halves.kept)
    if dropped == 0 or len(halves.pairs) < dropped / 2:
        return part
    reflections = _reflections(block, halves.pairs)
    if not reflections:
        return part

    signs = {reflection.sign for reflection in reflections}
    mirror = None
    if len(signs) == 1:
        mirror = (halves.centre, reflections[0].sign)
    remark = f"{_mirror_remark(reflections, words)} {part.remark}".strip()
    return part._replace(block=block.only(halves.kept), mirror=mirror, remark=remark)


def _mirror_remark(reflections: list[_Reflection], words: Words) -> str:
    """Tell the reader how to get the half that is left out."""
    ui = words["ui"]
    sign_reversed = []
    swapped = []
    for column, image, sign in reflections:
        if sign < 0:
            sign_reversed.append(column.heading)
        if image is not column:
            swapped.append(column.heading)

    if len(sign_reversed) == len(reflections):
        sentences = [ui["mirror_reversed"]]
    elif sign_reversed:
        names = ui["separator"].join(sign_reversed)
        sentences = [ui["mirror"], ui["reversed"].format(columns=names)]
    else:
        sentences = [ui["mirror"]]
    if swapped:
        sentences.append(ui["swapped"].format(columns=ui["separator"].join(swapped)))
    return " ".join(sentences)


def _halves(block: Block) -> _Halves:
    kept = []
    pairs = []
    centre = 0.0
    positions = block.stubs[-1].values
    for series in block.series:
        row_at = {round(positions[row], 9): row for row in series}
        centre = (min(row_at) + max(row_at)) / 2
        for position, row in row_at.items():
            # About 0 the positive half is the natural one to keep, and otherwise the first.
            is_kept = position >= 0 if centre == 0 else position <= centre
            if is_kept:
                kept.append(row)
            opposite = round(2 * centre - position, 9)
            if opposite in row_at:
                pairs.append((row, row_at[opposite]))
    return _Halves(kept, pairs, centre)


def _reflections(block: Block, pairs: list[tuple[int, int]]) -> list[_Reflection]:
    """Find the mirror image of every smooth column. If any has none, return an empty list."""
    columns = [column for column in block.columns if column.smooth]
    reflections = []
    for column in columns:
        reflection = _reflection(column, columns, pairs)
        if reflection is None:
            return []
        reflections.append(reflection)
    return reflections


def _reflection(
    column: Column, candidates: list[Column], pairs: list[tuple[int, int]]
) -> _Reflection | None:
    """Find a column's mirror image, trying the column itself first."""
    rows, opposite_rows = np.array(pairs).T
    values = np.array(column.values, float)
    rounding = 1e-9 * np.nanmax(np.abs(values)) + 1e-14
    for image in (column, *candidates):
        opposite = np.array(image.values, float)[opposite_rows]
        for sign in (1, -1):
            if np.allclose(values[rows], sign * opposite, rtol=0, atol=rounding):
                return _Reflection(column, image, sign)
    return None
