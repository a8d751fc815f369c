"""A table evaluated at every combination of its axes."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from trackgen import limits
from trackgen.csv_text import as_text
from trackgen.design.schema.library import UserLibrary
from trackgen.errors import FailedCheck, InputError, Notice
from trackgen.numerics.arrays import Array
from trackgen.spelling import unknown
from trackgen.tables.axes import LibraryAxis, Role
from trackgen.tables.own_items import read_with_own_items
from trackgen.tables.table import EXISTS, Table

if TYPE_CHECKING:
    import pandas as pd

# Long axes are cut into batches, so that working memory does not grow with the table.
_BATCH_SIZES = {Role.PARAMETER: 128, Role.STIFFNESS: 24, Role.POSITION: 512}
_CSV_ROWS_AT_A_TIME = 100_000

Index = int | slice  # of one axis


@dataclass(frozen=True, eq=False)
class Grid:
    """A table's results at every combination of its axes' values.

    Attributes:
        table: the table's declaration.
        axes: each axis's values.
        values: each result, as an array with one dimension for each axis.
        exists: an array of the same shape, which is False for a combination that has no row, such
            as the fifth span of a beam of three.
    """

    table: Table
    axes: Mapping[str, Array]
    values: Mapping[str, Array]
    exists: Array

    def frame(self) -> "pd.DataFrame":
        """The axes and then the values, with a row for each combination that exists."""
        import pandas as pd

        shape = self.exists.shape
        columns = dict(zip(self.axes, np.ix_(*self.axes.values()), strict=True))
        columns.update(self.values)

        all_floats = all(column.dtype == float for column in columns.values())
        if all_floats and self.exists.all():
            # pandas takes longer over a dict of columns than a small table takes to compute.
            block = np.empty((len(columns), *shape))
            for target, column in zip(block, columns.values(), strict=True):
                target[...] = column
            headings = _headings(tuple(columns)).copy()
            return pd.DataFrame(block.reshape(len(columns), -1).T, columns=headings, copy=False)

        for name, column in columns.items():
            columns[name] = np.broadcast_to(column, shape)[self.exists]
        return pd.DataFrame(columns, copy=False)

    def at(self, picks: Sequence[Array]) -> "Grid":
        """A part of the grid. `picks` has, for each axis, the indices of the values to keep."""
        axes = {}
        for name, indices in zip(self.axes, picks, strict=True):
            axes[name] = self.axes[name][indices]
        where = np.ix_(*picks)
        values = {name: array[where] for name, array in self.values.items()}
        return Grid(self.table, axes, values, self.exists[where])

    def only(self, wanted: Mapping[str, Array]) -> "Grid":
        """A part of the grid. An axis that is in `wanted` keeps only the values listed there."""
        picks = []
        for name, values in self.axes.items():
            is_kept = np.isin(values, wanted.get(name, values))
            picks.append(np.flatnonzero(is_kept))
        return self.at(picks)

    def csv(self) -> Iterator[str]:
        """The frame as CSV text at full precision, a piece at a time."""
        frame = self.frame()
        for axis in self.table.axes:
            if isinstance(axis, LibraryAxis):  # its names may be a user's
                frame[axis.name] = frame[axis.name].map(as_text)
        for start in range(0, len(frame), _CSV_ROWS_AT_A_TIME):
            piece = frame.iloc[start : start + _CSV_ROWS_AT_A_TIME]
            yield piece.to_csv(index=False, header=start == 0, lineterminator="\n")


def read_axes(
    table: Table,
    given: Mapping[str, object],
    own: UserLibrary | None = None,
    notices: list[Notice] | None = None,
) -> dict[str, Array]:
    """Check the values of each axis, and take its default where none are given.

    Args:
        table: the table whose axes these are.
        given: the user's values, by the name of the axis.
        own: an edition's rails and vehicles, which its tables give by name. Without it, a rail
            or a vehicle may also be a mapping of its properties.
        notices: receives what is unusual about such a mapping.
    """
    if notices is None:
        notices = []
    names = [axis.name for axis in table.axes]
    for name in given:
        if name not in names:
            raise unknown(f"axis of {table.name}", name, names)

    axes: dict[str, Array] = {}
    for axis in table.axes:
        values = given.get(axis.name, axis.default_for(axes))
        if not isinstance(axis, LibraryAxis):
            axes[axis.name] = axis.read(values)
        elif own is None:
            axes[axis.name] = read_with_own_items(axis, values, notices)
        else:
            axes[axis.name] = replace(axis, own=getattr(own, axis.name)).read(values)

    rows = math.prod(map(len, axes.values()))
    if rows > limits.ROWS:
        sizes = " × ".join(f"{len(values):,} {name}" for name, values in axes.items())
        raise InputError(f"{sizes} make {rows:,} rows; the limit is {limits.ROWS:,}")
    if table.check:
        table.check(axes)
    return axes


def evaluate(table: Table, axes: Mapping[str, Array]) -> Grid:
    """Compute the table for a user's axes. Raises `InputError` if it would have no row."""
    grid = compute(table, axes)
    if not grid.exists.any():
        asked = ", ".join(f"{name}={_listed(values)}" for name, values in axes.items())
        raise InputError(f"{table.name} has no row for {asked}: no such combination exists")
    return grid


def compute(table: Table, axes: Mapping[str, Array]) -> Grid:
    """Call the table's function over the whole grid. No NaN or infinity gets past this."""
    shape = tuple(map(len, axes.values()))
    exists = np.ones(shape, bool)
    values = {}
    for value in table.values:
        dtype = object if value.form == "word" else float
        values[value.name] = np.zeros(shape, dtype)

    for where, results in _call_in_batches(table.compute, table, axes):
        exists[where] = results.get(EXISTS, True)
        if not exists[where].any():
            continue
        for name, array in values.items():
            if name not in results:
                raise LookupError(
                    f"{table.name} declares {name}, but computes {', '.join(results)}"
                )
            array[where] = results[name]

    for name, array in values.items():
        if array.dtype == object:
            continue
        array += 0.0  # adding zero turns −0 into 0
        if not np.isfinite(array).all():
            raise FailedCheck(f"{table.name}: {name} is not finite")
    return Grid(table, axes, values, exists)


def fractions(grid: Grid) -> dict[str, Array]:
    """Each value as exact fractions, with None wherever the table has no exact arithmetic."""
    exact = {name: np.full(grid.exists.shape, None) for name in grid.values}
    if grid.table.exact:
        for where, results in _call_in_batches(grid.table.exact, grid.table, grid.axes):
            for name in exact.keys() & results.keys():
                exact[name][where] = results[name]
    return exact


def worst_imbalance(grid: Grid) -> float:
    """The largest out-of-balance force or moment under a unit load, over the grid's cases."""
    table = grid.table
    if table.imbalance is None:
        return 0.0
    cases = {axis.name: grid.axes[axis.name] for axis in table.axes if axis.role != Role.POSITION}
    largest = []
    for _, residuals in _call_in_batches(table.imbalance, table, cases):
        largest.append(np.abs(residuals).max())
    return float(np.max(largest))  # which, unlike max, passes a NaN on


def _call_in_batches(
    function: Callable[..., Any], table: Table, axes: Mapping[str, Array]
) -> Iterator[tuple[tuple[Index, ...], Any]]:
    """Call a function over the grid. Yield each call's place in the grid, and its result."""
    batches = [_batches(table, name, values) for name, values in axes.items()]
    for combination in product(*batches):
        where, arguments = zip(*combination, strict=True)
        yield where, function(**dict(zip(axes, arguments, strict=True)))


def _batches(table: Table, name: str, values: Array) -> list[tuple[Index, Any]]:
    """An axis in the pieces that the table's function takes, each with its index in the axis."""
    if name not in table.vectors:
        return list(enumerate(values.tolist()))
    size = _BATCH_SIZES.get(table.axis(name).role, len(values))
    batches: list[tuple[Index, Any]] = []
    for start in range(0, len(values), size):
        index = slice(start, start + size)
        batches.append((index, values[index]))
    return batches


@cache
def _headings(names: tuple[str, ...]) -> "pd.Index[str]":
    import pandas as pd

    return pd.Index(names)


def _listed(values: Array) -> str:
    """The first three values, as on the command line."""
    text = ",".join(map(str, values[:3]))
    if len(values) > 3:
        text += ",…"
    return text
