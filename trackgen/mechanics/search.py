"""The true maximum of a function of one position, by branch and bound."""

from collections.abc import Callable

import numpy as np

from trackgen.numerics.arrays import Array

_SHORTEST = 1e-11  # relative to the position; this ends the search at a jump
_SPLIT = np.array([0.25, 0.5, 0.75])[:, None, None]


def maximise(
    function: Callable[[Array], Array], grid: Array, tolerance: float, curvature: float = 0.0
) -> Array:
    """Where each of several quantities is largest, as (tracks, quantities).

    `function` maps positions (points, tracks) to values (points, tracks, quantities). Intervals
    of the ascending `grid`, shaped likewise, are split until none could exceed the best value by
    the relative `tolerance`, judging by the slopes in and beside it. If the function is an
    envelope, one of its branches can peak unseen between two points: `curvature` bounds |f″/f|
    for a branch.
    """
    x, values = grid, function(grid)
    while True:
        best = values.max(axis=0)
        scale = np.maximum(np.abs(best), np.finfo(float).tiny ** 0.5)
        width = np.diff(x, axis=0)
        shortest = _SHORTEST * np.maximum(np.abs(x[1:]), 1)
        slope = np.abs(np.diff(values, axis=0)) / np.maximum(width, shortest)[..., None]
        beside = np.concatenate([slope[:1], slope, slope[-1:]])
        rise = np.maximum(slope, np.maximum(beside[2:], beside[:-2])) * width[..., None] / 2
        bound = np.maximum(values[1:], values[:-1]) + rise
        hope = ((bound - best) / scale).max(axis=-1, where=best != 0, initial=-np.inf)
        hope = np.where(width > shortest, hope + curvature * width**2 / 8, -np.inf)
        count = (hope > tolerance).sum(axis=0).max()
        if not count:
            # Of peaks that are equal but for rounding, take the first.
            first = (values >= best - 1e-14 * scale).argmax(axis=0)
            return np.take_along_axis(x.T, first, axis=1)
        chosen = np.argpartition(-hope, count - 1, axis=0)[:count]
        start, length = (np.take_along_axis(part, chosen, axis=0) for part in (x, width))
        fresh = (start + _SPLIT * length).reshape(-1, x.shape[1])
        x, values = np.concatenate([x, fresh]), np.concatenate([values, function(fresh)])
        order = (np.argsort(x, axis=0, kind="stable"), np.arange(x.shape[1]))
        x, values = x[order], values[order]
