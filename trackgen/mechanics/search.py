"""The true maximum of a function of one position, by branch and bound."""

from collections.abc import Callable

import numpy as np

from trackgen.numerics.arrays import Array

_SHORTEST = 1e-8  # a shorter interval holds a jump, and is not split
_SPLIT = np.array([0.25, 0.5, 0.75])[:, None, None]


def maximise(
    function: Callable[[Array], Array],
    grid: Array,
    tolerance: float,
    *,
    curvature: float = 0.0,
    widest: float = np.inf,
    floor: Array | float = 0.0,
    ceiling: Array | float = np.inf,
) -> Array:
    """Where each of several quantities is largest, as (tracks, quantities).

    Intervals of the grid are split until none could exceed the best value by the relative
    `tolerance`, judging by the slopes in and beside it.

    Args:
        function: maps positions (points, tracks) to values (points, tracks, quantities).
        grid: ascending positions, (points, tracks).
        curvature: if the function is an envelope, one of its branches can peak unseen between
            two points. This bounds |f″/f| for a branch.
        widest: a wider interval of the grid is no part of the function's domain.
        floor: values below it are of no interest.
        ceiling: no value exceeds it, so a quantity that reaches it is not searched further.
    """
    x, values = grid, function(grid)
    while True:
        best = np.maximum(values.max(axis=0), floor)
        best[best >= ceiling * (1 - tolerance)] = np.inf
        width = np.diff(x, axis=0)
        divisible = (width > _SHORTEST) & (width < 1.5 * widest)
        hope = _excess(values, np.where(divisible, width, np.inf), best) + curvature * width**2 / 8
        hope[~divisible] = -np.inf
        count = (hope > tolerance).sum(axis=0).max()
        if not count:
            return _first_of_the_best(x, values)
        # Every track splits as many intervals as the neediest one, to keep the arrays square.
        chosen = np.argpartition(-hope, count - 1, axis=0)[:count]
        start = np.take_along_axis(x, chosen, axis=0)
        length = np.take_along_axis(width * divisible, chosen, axis=0)
        fresh = (start + _SPLIT * length).reshape(-1, x.shape[1])
        x, values = np.concatenate([x, fresh]), np.concatenate([values, function(fresh)])
        order = (np.argsort(x, axis=0, kind="stable"), np.arange(x.shape[1]))
        x, values = x[order], values[order]


def _excess(values: Array, width: Array, best: Array) -> Array:
    """By what share each interval might beat the best of any quantity, as (intervals, tracks)."""
    width = width[..., None]
    slope = np.abs(np.diff(values, axis=0)) / width
    steepest = slope.copy()
    np.maximum(steepest[1:], slope[:-1], out=steepest[1:])
    np.maximum(steepest[:-1], slope[1:], out=steepest[:-1])
    rise = steepest * np.where(np.isfinite(width), width / 2, 0)
    bound = np.maximum(values[1:], values[:-1]) + rise
    return (bound / np.where(best > 0, best, np.inf)).max(axis=-1) - 1


def _first_of_the_best(x: Array, values: Array) -> Array:
    """Of peaks that are equal but for rounding, the first."""
    best = values.max(axis=0)
    first = (values >= best - 1e-14 * np.abs(best)).argmax(axis=0)
    return np.take_along_axis(x.T, first, axis=1)
