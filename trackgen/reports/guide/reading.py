"""Reads numbers from an edition's printed tables, as a reader would find them."""

from collections.abc import Collection, Iterator
from typing import Any, NamedTuple

import numpy as np

from trackgen.design.model.quantities import System
from trackgen.reports.guide.front_matter import Cite
from trackgen.reports.guide.handbook import Handbook
from trackgen.reports.layout.blocks import EXCEEDS, Block, Column
from trackgen.reports.layout.design_spread import DesignSpread
from trackgen.reports.layout.table import Layout
from trackgen.reports.text.words import Words
from trackgen.tables.table import AxisValues

# An example interpolates only between points this close, as those of the R10 series are.
_LARGEST_RATIO = 1.3
# The influence lines of damaged track have the R5 series. Their rows are close near the damage.
_LARGEST_RATIO_OF_LINES = 1.61
_NEAR = 5  # spacings
_LARGEST_STEP_NEAR = 0.5
_LARGEST_STEP_FAR = 1


class NotPrinted(LookupError):
    """The edition does not print that number."""


class Reading(NamedTuple):
    """A number as it is printed, and where. In a text it stands with its printed digits."""

    text: str
    cite: Cite

    @property
    def value(self) -> float:
        """The printed number, without the star that marks an excess."""
        return float(self.text.lstrip(EXCEEDS).replace("−", "-"))

    def __format__(self, spec: str) -> str:
        return self.text


class Interpolated(NamedTuple):
    """A value between two readings, which stand at the points `low` and `high` of an axis."""

    low: float
    high: float
    first: Reading
    second: Reading
    value: float


Cell = tuple[AxisValues, Reading]  # a point of a table, and what is printed there


class Reader:
    """Looks numbers up in one language of an edition.

    The `value` of a design table is a quantity of its design spread, such as "stress".
    """

    def __init__(self, handbook: Handbook, words: Words) -> None:
        self._handbook = handbook
        self._words = words

    def read(self, table: str, value: str, **at: Any) -> Reading:
        """Read a listed point, which `at` gives by its axes."""
        for _, reading in self._cells(table, value, at):
            return reading
        raise NotPrinted(table, value, at)

    def between(self, table: str, value: str, axis: str, wanted: float, **at: Any) -> Interpolated:
        """Interpolate linearly along one axis, at listed values of the others."""
        readings = {}
        for point, reading in self._cells(table, value, at):
            readings[point[axis]] = reading
        low, high = _neighbours(readings, wanted)
        if high > _LARGEST_RATIO * low:
            raise NotPrinted(table, value, at)
        return _interpolated(wanted, low, high, readings[low], readings[high])

    def inverse(self, table: str, value: str, axis: str, wanted: float) -> Interpolated:
        """Find where on an axis a rising column has the wanted value. That place is the `value`."""
        rows = {}
        for point, reading in self._cells(table, value, {}):
            rows[reading.value] = (point[axis], reading)
        below, above = _neighbours(rows, wanted)
        low, first = rows[below]
        high, second = rows[above]
        if high > _LARGEST_RATIO * low:
            raise NotPrinted(table, value)
        place = np.interp(wanted, [below, above], [low, high])
        return Interpolated(low, high, first, second, float(place))

    def on_line(self, table: str, value: str, K: float, x: float, **at: Any) -> Interpolated:
        """Interpolate an influence line down two columns to x, and then across them to K."""
        columns: dict[float, dict[float, Reading]] = {}
        for point, reading in self._cells(table, value, at):
            columns.setdefault(point["K"], {})[point["x"]] = reading
        low, high = _neighbours(columns, K)
        if high > _LARGEST_RATIO_OF_LINES * low:
            raise NotPrinted(table, value, at)
        return _interpolated(K, low, high, _down(columns[low], x), _down(columns[high], x))

    def _cells(self, table: str, value: str, at: AxisValues) -> Iterator[Cell]:
        """Yield the printed cells of a value that lie at these values of some axes."""
        for listed in self._handbook.showing([table]):
            cite = Cite(self._words["ui"]["table"].format(number=listed.number), listed.id)
            if not isinstance(listed.content, DesignSpread):
                yield from _cells_of_layout(listed.content, value, at, cite)
            elif listed.content.system is System.SI:  # as the examples are
                yield from _cells_of_spread(listed.content, table, value, at, cite)


def _neighbours(listed: Collection[float], wanted: float) -> tuple[float, float]:
    """Find the listed numbers on either side of the wanted one."""
    below = [number for number in listed if number <= wanted]
    above = [number for number in listed if number > wanted]
    if not below or not above:
        raise NotPrinted(wanted)
    return max(below), min(above)


def _interpolated(
    wanted: float, low: float, high: float, first: Reading, second: Reading
) -> Interpolated:
    value = np.interp(wanted, [low, high], [first.value, second.value])
    return Interpolated(low, high, first, second, float(value))


def _down(column: dict[float, Reading], x: float) -> Reading:
    """Read a column at x. Between two rows, keep their decimals and cite the first."""
    if x in column:
        return column[x]
    low, high = _neighbours(column, x)
    if high - low > (_LARGEST_STEP_NEAR if abs(x) < _NEAR else _LARGEST_STEP_FAR):
        raise NotPrinted(x)
    between = _interpolated(x, low, high, column[low], column[high])
    decimals = len(between.first.text.partition(".")[2])
    return Reading(f"{between.value:.{decimals}f}", between.first.cite)


def _agrees(point: AxisValues, at: AxisValues) -> bool:
    """Tell whether a point has the wanted value on each axis that both of them name."""
    return all(point[name] == at[name] for name in point.keys() & at.keys())


def _cells_of_spread(
    spread: DesignSpread, table: str, name: str, at: AxisValues, cite: Cite
) -> Iterator[Cell]:
    for row, damage in enumerate(spread.damages):
        case = {**spread.case, **damage.sizes}
        if damage.layout.table.name != table or not _agrees(case, at):
            continue
        quantity = spread.quantity(name)
        for D, value in zip(spread.D, quantity.values[row], strict=True):
            point = {**case, damage.layout.down: D}
            if _agrees(point, at):
                yield point, Reading(quantity.style.text(value), cite._replace(across=name))


def _cells_of_layout(layout: Layout, name: str, at: AxisValues, cite: Cite) -> Iterator[Cell]:
    for number, part in enumerate(layout.parts):
        block = part.block
        if not _agrees(block.case, at):
            continue
        rows = _rows_at(layout, block, at)
        for column in _columns_of(layout, block, name):
            case = dict(block.case)
            if layout.across:
                case[layout.across] = column.across
            if not _agrees(case, at):
                continue
            for row, stub_values in rows.items():
                down = tuple(stub_values.values())
                place = cite._replace(part=number, across=column.across, down=down)
                yield {**case, **stub_values}, Reading(column.cells[row], place)


def _rows_at(layout: Layout, block: Block, at: AxisValues) -> dict[int, AxisValues]:
    """Find a block's wanted rows, each with its values of the axes that run down."""
    rows: dict[int, AxisValues] = {}
    for row in range(block.height):
        stub_values = {}
        for axis, stub in zip(layout.rows, block.stubs, strict=True):
            stub_values[axis] = (stub.keys or stub.values)[row]
        if _agrees(stub_values, at):
            rows[row] = stub_values
    return rows


def _columns_of(layout: Layout, block: Block, name: str) -> Iterator[Column]:
    """Yield a block's columns that hold the decimals of a value."""
    for column in block.columns:
        value = block.quantity or layout.table.values[column.place.number]
        if value.name == name and not column.place.exact:
            yield column
