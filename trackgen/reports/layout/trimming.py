"""What the book and the site leave out of a table: mirrored halves, zeros and repeats."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from trackgen.reports.layout.blocks import Block, Column
from trackgen.reports.layout.table import Layout, Part
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Role

_NONZERO = re.compile("[1-9]")


def trimmed(layout: Layout, words: Words) -> Layout:
    """A layout with only what a reader can use."""
    axis = layout.table.axis(layout.down)
    along_beam = axis.role in (Role.POSITION, Role.STATION)
    parts: dict[object, Part] = {}
    for part in layout.parts:
        if along_beam:
            part = _without_zeros(_halved(part, words), words)
        # Cases that differ only in what does not apply have one caption, and the same numbers.
        parts.setdefault((part.caption, *(tuple(c.cells) for c in part.block.columns)), part)
    return replace(layout, parts=list(parts.values()))


def rows_with_numbers(columns: Sequence[Column]) -> list[int]:
    """The rows that print as something other than zeros."""
    rows = zip(*(column.cells for column in columns if column.style), strict=True)
    return [number for number, cells in enumerate(rows) if _NONZERO.search("".join(cells))]


def _remarked(part: Part, remark: str) -> Part:
    return part._replace(remark=f"{remark} {part.remark}".strip())


def _without_zeros(part: Part, words: Words) -> Part:
    """A block of nothing but zeros keeps no row, and says so."""
    rows = rows_with_numbers(part.block.columns)
    if not rows:
        return part._replace(block=part.block.only([]), remark=words["ui"]["all_zero"])
    return part._replace(block=part.block.only(rows))


def _halved(part: Part, words: Words) -> Part:
    """Half the rows, if the other half is their mirror image."""
    block, ui = part.block, words["ui"]
    kept, pairs, centre = _mirrored_rows(block)
    dropped = block.height - len(kept)
    if not dropped or len(pairs) < dropped / 2:
        return part
    images = _images([column for column in block.columns if column.smooth], np.array(pairs).T)
    if images is None:
        return part
    remarks = [ui["mirror"]]
    reversed_ = [column.heading for column, _, sign in images if sign < 0]
    if len(reversed_) == len(images):
        remarks = [ui["mirror_reversed"]]
    elif reversed_:
        remarks.append(ui["reversed"].format(columns=ui["separator"].join(reversed_)))
    if swapped := [column.heading for column, image, _ in images if image is not column]:
        remarks.append(ui["swapped"].format(columns=ui["separator"].join(swapped)))
    mirror = (centre, images[0][2]) if len(reversed_) in (0, len(images)) else None
    return _remarked(part._replace(block=block.only(kept), mirror=mirror), " ".join(remarks))


def _mirrored_rows(block: Block) -> tuple[list[int], list[tuple[int, int]], float]:
    """The rows of one half of each series, each row with its mirror image, and the last centre."""
    kept, pairs, centre = [], [], 0.0
    for series in block.series:
        rows = {round(block.stubs[-1].values[row], 9): row for row in series}
        centre = (min(rows) + max(rows)) / 2
        # About 0 the positive half is the natural one, and otherwise the first.
        kept += [row for at, row in rows.items() if (at >= 0 if centre == 0 else at <= centre)]
        opposite = {row: rows.get(round(2 * centre - at, 9)) for at, row in rows.items()}
        pairs += [(row, image) for row, image in opposite.items() if image is not None]
    return kept, pairs, centre


def _images(columns: list[Column], pairs: np.ndarray) -> list[tuple[Column, Column, int]] | None:
    """Each column with the one that is its mirror image, and the sign. None if one has none."""
    numbers = {column: np.array(column.values, float) for column in columns}
    images = []
    for column, values in numbers.items():
        rounding = 1e-9 * np.nanmax(np.abs(values)) + 1e-14
        matches = (
            (column, other, sign)
            for other in (column, *columns)
            for sign in (1, -1)
            if np.allclose(values[pairs[0]], sign * numbers[other][pairs[1]], 0, rounding)
        )
        if (match := next(matches, None)) is None:
            return None
        images.append(match)
    return images or None
