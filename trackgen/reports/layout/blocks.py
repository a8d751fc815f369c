"""A table cut into blocks of rows and columns, as every format prints it."""

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from enum import IntEnum, auto
from functools import cached_property
from itertools import pairwise, product
from typing import Any, NamedTuple

import numpy as np

from trackgen.numerics.arrays import Array
from trackgen.reports.layout import digits
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.study import Study
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Axis
from trackgen.tables.table import Case, Value

_SHORT_SERIES = 11


class Zone(IntEnum):
    """The parts of a row, from left to right."""

    LABELS = auto()  # the block's case, where blocks share one sheet
    STUBS = auto()  # the axes that run down
    VALUES = auto()


class Place(NamedTuple):
    """Columns in the same place line up from block to block. Places sort from left to right."""

    zone: Zone = Zone.VALUES
    number: int = 0
    exact: bool = False  # the fractions beside the column of that number


@dataclass(frozen=True, eq=False)
class Column:
    """Numbers with a style, or text without one. A cell that does not exist is None."""

    heading: str
    unit: str
    values: list[Any]
    style: Style | None = None
    _: KW_ONLY
    place: Place = Place()
    error: float | None = None  # the worst of linear interpolation down the column, rounded up
    across: Any = None  # its value of the axis that runs across
    smooth: bool = False  # whether it may be interpolated

    @cached_property
    def cells(self) -> list[str]:
        """The printed cells."""
        text = self.style.text if self.style else str
        return ["" if value is None else text(value) for value in self.values]

    @property
    def foot(self) -> str:
        """The printed error."""
        return self.style.text(self.error) if self.style and self.error is not None else ""


@dataclass(frozen=True, eq=False)
class Block:
    """One case. If an axis runs across, the block holds one quantity."""

    case: Case
    quantity: Value | None
    stubs: list[Column]  # the axes that run down
    columns: list[Column]
    error_across: float | None  # the worst of interpolating between columns, in % of the peak

    @cached_property
    def group_starts(self) -> dict[int, None]:
        """Rows go in fives, afresh wherever an outer axis changes. A short series stays whole."""
        height = len(self.stubs[0].values)
        outer = list(zip(*(stub.values for stub in self.stubs[:-1]), strict=True)) or [()] * height
        series = [row for row in range(height) if not row or outer[row] != outer[row - 1]]
        return {
            row: None
            for start, stop in pairwise([*series, height])
            for row in range(start, stop, _SHORT_SERIES if stop - start <= _SHORT_SERIES else 5)
        }

    def printed_rows(self) -> Iterator[tuple[tuple[str, ...], tuple[str, ...]]]:
        """Each row's stubs and cells."""
        stubs, cells = (
            zip(*(c.cells for c in part), strict=True) for part in (self.stubs, self.columns)
        )
        return zip(stubs, cells, strict=True)


def symbol(item: Axis | Value, words: Words) -> str:
    """The word or sign for an axis or a value. What follows an underscore is a subscript."""
    return str(item.symbol or words["headings"].get(item.name, item.name))


def axis_text(value: Any, words: Words) -> str:
    """One value of an axis."""
    return words.choice(value) if isinstance(value, str) else digits.short(value)


def cut(study: Study, words: Words, decimals: int) -> Iterator[Block]:
    """A block for each combination of the axes that run neither down nor across."""
    grid, across = study.grid, study.across
    inner = [*study.rows, *filter(None, [across])]
    outer = [name for name in grid.axes if name not in inner]
    order = [list(grid.axes).index(name) for name in (*outer, *inner)]
    points = list(product(*(grid.axes[name].tolist() for name in study.rows)))
    for index in np.ndindex(*(len(grid.axes[name]) for name in outer)):
        cutter = _Cutter(study, words, decimals, order, index, len(points))
        if not cutter.kept.any():
            continue
        case = {name: grid.axes[name].tolist()[i] for name, i in zip(outer, index, strict=True)}
        kept = [point for point, keep in zip(points, cutter.kept, strict=True) if keep]
        stubs = [
            _stub(
                Place(Zone.STUBS, place),
                grid.table.axis(name),
                [point[place] for point in kept],
                words,
            )
            for place, name in enumerate(study.rows)
        ]
        if across:
            for value in grid.table.values:
                yield Block(
                    case,
                    value,
                    stubs,
                    cutter.series(value, across),
                    cutter.error_across(value, across),
                )
        else:
            yield Block(case, None, stubs, cutter.listing(), None)


def _stub(place: Place, axis: Axis, values: list[Any], words: Words) -> Column:
    heading = symbol(axis, words)
    if isinstance(values[0], str):
        return Column(heading, "", [words.choice(value) for value in values], place=place)
    return Column(heading, axis.unit, values, digits.axis_style(list(set(values))), place=place)


@dataclass(frozen=True, eq=False)
class _Cutter:
    """Takes one block's matrices, rows by columns, out of the study's arrays."""

    study: Study
    words: Words
    decimals: int
    order: list[int]
    index: tuple[int, ...]
    height: int

    @cached_property
    def kept(self) -> Array:
        return np.any(self._whole(self.study.grid.exists), axis=1)

    def listing(self) -> list[Column]:
        return [
            column
            for n, value in enumerate(self.study.grid.table.values)
            for column in self._columns(
                value, 0, Place(number=n), symbol(value, self.words), value.unit
            )
        ]

    def series(self, value: Value, across: str) -> list[Column]:
        return [
            column
            for n, at in enumerate(self.study.grid.axes[across].tolist())
            for column in self._columns(
                value, n, Place(number=n), axis_text(at, self.words), "", at
            )
        ]

    def error_across(self, value: Value, across: str) -> float | None:
        errors = self.study.errors.get(across, {}).get(value.name)
        if errors is None:
            return None
        peaks = np.abs(self._matrix(self.study.grid.values[value.name])).max(axis=0)
        peaks = np.maximum(peaks[:-1], peaks[1:])
        worst = self._matrix(errors).max(axis=0)[:-1]
        printed = peaks > 10.0**-self.decimals
        return math.ceil(1000 * np.max(worst[printed] / peaks[printed], initial=0)) / 10

    def _columns(
        self, value: Value, number: int, place: Place, heading: str, unit: str, across: Any = None
    ) -> Iterator[Column]:
        """The column, if it has a cell, and beside it the exact fractions, if it has any."""
        exists = self._matrix(self.study.grid.exists)[:, number]
        if not exists.any():
            return
        values = self._matrix(self.study.grid.values[value.name])[:, number]
        cells = np.where(exists, values, np.array(None)).tolist()
        if value.form == "word":
            texts = [cell and self.words.choice(cell) for cell in cells]
            yield Column(heading, unit, texts, place=place)
            return
        style, error = digits.value_style(value, self.decimals), None
        if (errors := self.study.errors.get(self.study.rows[-1], {}).get(value.name)) is not None:
            error = float(self._matrix(errors)[:, number].max())
            scale = 10**style.decimals
            error = error if style.scientific else math.ceil(error * scale - 1e-6) / scale
        yield Column(
            heading,
            unit,
            cells,
            style,
            place=place,
            error=error,
            across=across,
            smooth=value.form != "position",
        )
        if self.study.grid.table.exact:
            exact = self._matrix(self.study.exact[value.name])[:, number]
            texts = [
                digits.fraction(cell) if there else ""
                for cell, there in zip(exact, exists, strict=True)
            ]
            if any("/" in text for text in texts):
                yield Column(self.words["ui"]["exact"], "", texts, place=place._replace(exact=True))

    def _whole(self, cube: Array) -> Array:
        return cube.transpose(self.order)[self.index].reshape(self.height, -1)

    def _matrix(self, cube: Array) -> Array:
        return self._whole(cube)[self.kept]
