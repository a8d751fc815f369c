"""Finds how far linear interpolation between a table's points is from the true value.

Most tables are cheap, and are simply computed again between their points. In a table of peaks
each point costs a search. There the error is estimated from the listed points, and only the steps
whose estimate is large are sampled. With too few points for an estimate, all are.
"""

from collections.abc import Iterator

import numpy as np

from trackgen.numerics.arrays import Array
from trackgen.tables.axes import Axis, Role
from trackgen.tables.grid import Grid, compute

# Up to this ratio from one point to the next, a peak's neighbours show how it bends.
_LARGEST_RATIO_TO_ESTIMATE = 1.35
# Opposite bends can hide a kink, so no smaller share of a value is quoted without sampling. Dense
# samples of the standard edition's tables found no estimated step that erred by more.
_LEAST_ESTIMATE = 0.015
_EVEN_SHARES = np.arange(1, 12) / 12  # of a step, at which a peak is sampled
# Up to this ratio from one K to the next, one sample finds the error to about 1 %.
_LARGEST_RATIO_FOR_ONE_SAMPLE = 2.6
_TINY = 1e-300  # keeps a divisor from being zero


def errors_along(grid: Grid, axis: str) -> dict[str, Array]:
    """Find each value's error of linear interpolation from each point of an axis to the next.

    Each array has the grid's shape, and the value's unit. The last point's error is 0.
    """
    points = grid.axes[axis][np.isfinite(grid.axes[axis])]
    names = [value.name for value in grid.table.values if value.form not in ("word", "position")]
    if not grid.table.costly:
        return _sampled_errors(grid, axis, points, names)
    if _can_estimate(grid, points, names):
        return _estimated_errors(grid, axis, points, names)
    return _errors_of_peaks(grid, axis, points, names)


def _step_ends(grid: Grid, axis: str, points: Array) -> tuple[tuple[slice, ...], tuple[slice, ...]]:
    """Return the indices into the grid's arrays of the start of each step, and of its end."""
    earlier_axes = (slice(None),) * list(grid.axes).index(axis)
    return (*earlier_axes, slice(len(points) - 1)), (*earlier_axes, slice(1, len(points)))


def _errors_at(
    share: float, grid: Grid, axis: str, points: Array, names: list[str]
) -> Iterator[tuple[str, Array, Array]]:
    """Give each value's name, its error at one share of every step, and its true value there."""
    starts, ends = _step_ends(grid, axis, points)
    both_exist = grid.exists[starts] & grid.exists[ends]
    between = points[:-1] + share * np.diff(points)
    exact = compute(grid.table, {**grid.axes, axis: between}).values
    for name in names:
        listed = grid.values[name]
        interpolated = (1 - share) * listed[starts] + share * listed[ends]
        yield name, np.abs(interpolated - exact[name]) * both_exist, exact[name]


def _sampled_errors(grid: Grid, axis: str, points: Array, names: list[str]) -> dict[str, Array]:
    starts, _ = _step_ends(grid, axis, points)
    errors = {name: np.zeros(grid.exists.shape) for name in names}
    for share in _shares_to_sample(grid.table.axis(axis), points, grid.exists.size):
        for name, error, _ in _errors_at(share, grid, axis, points, names):
            errors[name][starts] = np.maximum(errors[name][starts], error)
    return errors


def _errors_of_peaks(grid: Grid, axis: str, points: Array, names: list[str]) -> dict[str, Array]:
    """Sample every step closely, since a peak has a kink where a gap closes or its wheel changes.

    A peak's error is quoted as a share of the step's first value. So it is scaled up wherever the
    true value is smaller than that.
    """
    starts, ends = _step_ends(grid, axis, points)
    samples: dict[str, list[Array]] = {name: [] for name in names}
    for share in _EVEN_SHARES:
        for name, error, exact in _errors_at(share, grid, axis, points, names):
            first, last = grid.values[name][starts], grid.values[name][ends]
            keeps_its_sign = (first * last > 0) & (first * exact > 0)
            scale = np.divide(first, exact, out=np.ones_like(error), where=keeps_its_sign)
            samples[name].append((error * np.maximum(scale, 1)).ravel())

    errors = {name: np.zeros(grid.exists.shape) for name in names}
    for name, worst in errors.items():
        worst[starts] = _top_of_hump(np.array(samples[name])).reshape(worst[starts].shape)
    return errors


def _shares_to_sample(axis: Axis, points: Array, cell_count: int) -> Array:
    """Choose where each step is sampled, as shares of its length."""
    if axis.role is Role.POSITION:
        # Influence lines have kinks, and a coarse table, being small, can afford more samples.
        parts = 10 * np.clip(2_000 // cell_count, 1, 20)
        return np.arange(1, parts) / parts

    # The others are smooth in the logarithm, so a long step errs most near its start. The step is
    # measured in logarithms too, since the ratio of two valid stiffnesses can overflow.
    longest_step = np.log(1e3)  # stands for a step from 0
    if points[0] > 0:
        longest_step = np.diff(np.log(points)).max()
    if longest_step <= np.log(_LARGEST_RATIO_FOR_ONE_SAMPLE):
        return np.array([0.45])
    return 0.7 * 1.3 ** -np.arange(longest_step / np.log(1.3))


def _can_estimate(grid: Grid, points: Array, names: list[str]) -> bool:
    """Tell whether the points are close enough, and every value has a logarithm."""
    if len(points) <= 3 or points[0] <= 0:
        return False
    if (points[1:] / points[:-1]).max() > _LARGEST_RATIO_TO_ESTIMATE:
        return False
    for name in names:
        keeps_its_sign = (grid.values[name] > 0).all() or (grid.values[name] < 0).all()
        if not keeps_its_sign:
            return False
    return True


def _estimated_errors(grid: Grid, axis: str, points: Array, names: list[str]) -> dict[str, Array]:
    dimension = list(grid.axes).index(axis)
    starts, _ = _step_ends(grid, axis, points)
    errors = {}
    for name in names:
        sizes = np.abs(np.moveaxis(grid.values[name], dimension, -1))
        errors[name] = np.zeros(grid.exists.shape)
        errors[name][starts] = np.moveaxis(_estimate(points, sizes), -1, dimension)

    _sample_large_estimates(grid, axis, errors)
    for name, worst in errors.items():
        least = _LEAST_ESTIMATE * np.abs(grid.values[name])
        worst[starts] = np.maximum(worst, least)[starts]
    return errors


def _estimate(points: Array, sizes: Array) -> Array:
    """Estimate the error in each step along the last axis, from the points on each side of it.

    A peak is nearly a power of K, and the error for a pure power is known. The rest shows as the
    bends a and b of its logarithmic chords at the step's ends. It is worst if both come from one
    kink in between, and is then ab/(a + b) of the step.
    """
    steps = np.diff(np.log(points))
    rises = np.diff(np.log(sizes))
    powers = rises / steps
    chord_at_middle = (1 + np.exp(rises)) / 2
    power_at_middle = ((1 + np.exp(steps)) / 2) ** powers
    error_of_power = np.abs(chord_at_middle - power_at_middle) * sizes[..., :-1]

    bends = np.abs(np.diff(powers)) + _TINY
    at_start = np.concatenate([bends[..., :1], bends], axis=-1)
    at_end = np.concatenate([bends, bends[..., -1:]], axis=-1)
    larger_end = np.maximum(sizes[..., :-1], sizes[..., 1:])
    error_of_kink = steps * at_start * at_end / (at_start + at_end) * larger_end
    return error_of_power + error_of_kink


def _sample_large_estimates(grid: Grid, axis: str, errors: dict[str, Array]) -> None:
    """Replace each large estimate by a measurement, since it may be several times too large."""
    dimension = list(grid.axes).index(axis)
    points = grid.axes[axis]
    is_large = np.zeros(grid.exists.shape, bool)
    for name, estimates in errors.items():
        is_large |= estimates > _LEAST_ESTIMATE * np.abs(grid.values[name])
    shares = _EVEN_SHARES[:, None]

    for case in np.argwhere(is_large.any(axis=dimension, keepdims=True)):
        line = (*case[:dimension], slice(None), *case[dimension + 1 :])
        steps = np.flatnonzero(is_large[line])
        between = points[steps] + shares * np.diff(points)[steps]
        axes = {}
        for name, index in zip(grid.axes, case, strict=True):
            axes[name] = grid.axes[name][index : index + 1]
        axes[axis] = between.ravel()
        exact = compute(grid.table, axes).values
        for name, worst in errors.items():
            listed = grid.values[name][line]
            interpolated = listed[steps] + shares * np.diff(listed)[steps]
            relative_errors = np.abs(interpolated / exact[name].reshape(between.shape) - 1)
            worst[line][steps] = _top_of_hump(relative_errors) * np.abs(listed[steps])


def _top_of_hump(samples: Array) -> Array:
    """Bound the top of a hump that is 0 at both ends, even if it is a kink between two samples.

    The chords on each side of an interval meet above all that lies in it.
    """
    heights = np.pad(samples, ((1, 1), (0, 0)))
    slopes = np.diff(heights, axis=0)
    before = slopes[:-2]
    within = slopes[1:-1]
    after = slopes[2:]
    where_chords_meet = np.clip((within - after) / np.maximum(before - after, _TINY), 0, 1)
    meeting_heights = heights[1:-2] + before * where_chords_meet
    return np.maximum(samples.max(axis=0), meeting_heights.max(axis=0))
