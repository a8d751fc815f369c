"""A table evaluated at every combination of its axes."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any

import numpy as np

from trackgen import limits
from trackgen.errors import InputError, unknown
from trackgen.numerics.arrays import Array
from trackgen.tables.table import EXISTS, Results, Table

if TYPE_CHECKING:
    import pandas as pd

# Long axes are cut into batches, so that working memory does not grow with the table.
_BATCH = {"K": 128, "x": 512}


@dataclass(frozen=True, eq=False)
class Grid:
    """Each value, and `exists`, has one dimension per axis."""

    table: Table
    axes: Mapping[str, Array]
    values: Mapping[str, Array]
    exists: Array

    def frame(self) -> "pd.DataFrame":
        """The axes and then the values, with a row for each combination that exists."""
        import pandas as pd

        shape = self.exists.shape
        cubes = {**dict(zip(self.axes, np.ix_(*self.axes.values()), strict=True)), **self.values}
        if not self.exists.all() or any(cube.dtype != float for cube in cubes.values()):
            rows = {name: np.broadcast_to(cube, shape)[self.exists] for name, cube in cubes.items()}
            return pd.DataFrame(rows, copy=False)
        # pandas takes longer over a dict of columns than a small table takes to compute.
        block = np.empty((len(cubes), *shape))
        for column, cube in zip(block, cubes.values(), strict=True):
            column[...] = cube
        headings = _headings(tuple(cubes)).copy()
        return pd.DataFrame(block.reshape(len(cubes), -1).T, columns=headings, copy=False)

    def csv(self) -> Iterator[str]:
        """The frame as CSV text at full precision, a piece at a time."""
        frame, rows = self.frame(), 100_000
        for start in range(0, len(frame), rows):
            piece = frame.iloc[start : start + rows]
            yield piece.to_csv(index=False, header=not start, lineterminator="\n")


def read_axes(table: Table, given: Mapping[str, object]) -> dict[str, Array]:
    """Every axis's checked values, with defaults for those left out."""
    names = [axis.name for axis in table.axes]
    for name in given:
        if name not in names:
            raise unknown(f"axis of {table.name}", name, names)
    axes: dict[str, Array] = {}
    for axis in table.axes:
        axes[axis.name] = axis.read(given.get(axis.name, axis.default_for(axes)))
    if (rows := math.prod(len(values) for values in axes.values())) > limits.ROWS:
        sizes = " × ".join(f"{len(values):,} {name}" for name, values in axes.items())
        raise InputError(f"{sizes} make {rows:,} rows; the limit is {limits.ROWS:,}")
    if table.check:
        table.check(axes)
    return axes


def evaluate(table: Table, axes: Mapping[str, Array]) -> Grid:
    """The table for a user's axes, of which at least one combination must exist."""
    grid = compute(table, axes)
    if not grid.exists.any():
        asked = ", ".join(f"{name}={_listed(values)}" for name, values in axes.items())
        raise InputError(f"{table.name} has no row for {asked}: no such combination exists")
    return grid


def compute(table: Table, axes: Mapping[str, Array]) -> Grid:
    """Call the table's function over the whole grid. No NaN or infinity gets past this."""
    shape = [len(values) for values in axes.values()]
    values = {
        value.name: np.zeros(shape, object if value.form == "word" else float)
        for value in table.values
    }
    exists = np.ones(shape, bool)
    _fill({**values, EXISTS: exists}, table.compute, table, axes)
    for name, cube in values.items():
        if cube.dtype != object:
            cube += 0.0  # no −0
            if not np.isfinite(cube).all():
                raise ArithmeticError(f"{table.name}: {name} is not finite")
    return Grid(table, axes, values, exists)


def fractions(grid: Grid) -> dict[str, Array]:
    """Each value as fractions, with None wherever the table has no exact arithmetic."""
    exact = {name: np.full(grid.exists.shape, None) for name in grid.values}
    if grid.table.exact:
        _fill(exact, grid.table.exact, grid.table, grid.axes)
    return exact


def worst_imbalance(grid: Grid) -> float:
    """The largest force or moment that the reactions of any of the grid's cases leave over."""
    table, axes = grid.table, {name: values for name, values in grid.axes.items() if name != "x"}
    if table.imbalance is None:
        return 0.0
    cases = product(*(_batches(table, name, values) for name, values in axes.items()))
    left_over = (
        table.imbalance(**dict(zip(axes, (a for _, a in case), strict=True))) for case in cases
    )
    return float(np.max([np.abs(each).max() for each in left_over]))


def _fill(
    cubes: Mapping[str, Array],
    function: Callable[..., Results],
    table: Table,
    axes: Mapping[str, Array],
) -> None:
    for batch in product(*(_batches(table, name, values) for name, values in axes.items())):
        where, arguments = zip(*batch, strict=True)
        for name, result in function(**dict(zip(axes, arguments, strict=True))).items():
            if name in cubes:
                cubes[name][where] = result


def _batches(table: Table, name: str, values: Array) -> list[tuple[int | slice, Any]]:
    if name not in table.vectors:
        return list(enumerate(values.tolist()))
    size = _BATCH.get(name, len(values))
    cuts = (slice(start, start + size) for start in range(0, len(values), size))
    return [(cut, values[cut]) for cut in cuts]


@cache
def _headings(names: tuple[str, ...]) -> "pd.Index[str]":
    import pandas as pd

    return pd.Index(names)


def _listed(values: Array) -> str:
    return ",".join(map(str, values[:3])) + (",…" if len(values) > 3 else "")
