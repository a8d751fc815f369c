"""The support stiffness D from a rail's measured deflection over a sleeper (Xie 1979, §3-1)."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from trackgen import limits
from trackgen.design.model.vehicles import Vehicle
from trackgen.design.stiffness.survey import DeflectionReading
from trackgen.errors import InputError
from trackgen.mechanics.beam.roots import reach
from trackgen.mechanics.track import regular
from trackgen.numerics.arrays import Array
from trackgen.quoting import quoted

if TYPE_CHECKING:
    import pandas as pd

ONE_WHEEL = Vehicle("", ((0.0, 1.0),))
_READINGS_AT_ONCE = 5_000  # which bounds the memory that a long survey takes
_NEGLIGIBLE_SHARE = 1e-15  # of a wheel's load; a wheel that adds less is left out


def support_stiffness(
    readings: Sequence[DeflectionReading],
    EI: float,
    spacing: float,
    vehicle: Vehicle = ONE_WHEEL,
    wheel: int = 1,
    shear_stiffness: float = math.inf,
) -> "pd.DataFrame":
    """Find D, K, R0 and the track modulus for each reading, in the units of the columns' names.

    The deflection over a sleeper is y = Σ P·R(K, x)/D, where R is the influence line of that
    sleeper's reaction, and K = D·L³/(24·EI). This is solved for K, within `limits.K_MIN` and
    `limits.K_MAX`. It holds for equal, linear supports that the rail does not lift off.

    Args:
        EI: the rail's bending stiffness, in N·m².
        spacing: the sleeper spacing L, in m.
        vehicle: the one that loads the track. Its loads are scaled to each reading's.
        wheel: which of its wheels stands over the sleeper, counted from 1.
        shear_stiffness: the rail's κGA, in N.
    """
    import pandas as pd

    K = track_parameters(readings, EI, spacing, vehicle, wheel, shear_stiffness)
    for reading, found in zip(readings, np.isfinite(K), strict=True):
        if not found:
            raise InputError(
                f"{reading.where}: {reading.deflection * 1e3:g} mm under {reading.load / 1e3:g} kN"
                f" puts K out of range, {limits.K_MIN:g} to {limits.K_MAX:g}; check the units"
            )
    D = 24 * K * EI / spacing**3
    shear = EI / (shear_stiffness * spacing**2)
    reaction, _ = regular.over_sleeper(K, np.zeros(1), shear)
    results: dict[str, Any] = {"location": [reading.location for reading in readings]}
    if readings[0].rail:
        results["rail"] = [reading.rail for reading in readings]
    results["D_kN_per_mm"] = D / 1e6
    results["K"] = K
    results["R0"] = reaction[:, 0]
    results["track_modulus_MPa"] = D / spacing / 1e6
    if readings[0].light_load:
        results["slack_mm"] = [reading.slack * 1e3 for reading in readings]
    return pd.DataFrame(results)


def track_parameters(
    readings: Sequence[DeflectionReading],
    EI: float,
    spacing: float,
    vehicle: Vehicle = ONE_WHEEL,
    wheel: int = 1,
    shear_stiffness: float = math.inf,
) -> Array:
    """Find K for each reading, as `support_stiffness` does. It is NaN where K is out of range."""
    distances, load_ratios = _relative_to_wheel(vehicle, wheel)
    flexibility = np.array([reading.flexibility for reading in readings])
    shear = EI / (shear_stiffness * spacing**2)
    return _solve_for_K(flexibility * EI / spacing**3, distances / spacing, load_ratios, shear)


def statistics(results: "pd.DataFrame") -> "pd.DataFrame":
    """Sum up each quantity along the line, and for each rail apart if there are two.

    The columns are those of the results, with `statistic` in place of `location`.
    """
    import pandas as pd

    if "rail" not in results:
        return _statistics_of(results)
    of_each_rail = []
    for rail, readings in results.groupby("rail", sort=False):
        of_rail = _statistics_of(readings)
        of_rail.insert(1, "rail", str(rail))
        of_each_rail.append(of_rail)
    return pd.concat(of_each_rail, ignore_index=True)


def _statistics_of(results: "pd.DataFrame") -> "pd.DataFrame":
    summary = results.select_dtypes("number").agg(["min", "median", "mean", "max", "std"])
    # One reading has no standard deviation.
    return summary.dropna().reset_index(names="statistic")


def _relative_to_wheel(vehicle: Vehicle, wheel: int) -> tuple[Array, Array]:
    """Find each wheel's distance in m from the measured wheel, and the ratio of their loads."""
    count = len(vehicle.wheels)
    if wheel not in range(1, count + 1):
        raise InputError(
            f"wheel {quoted(wheel)} is out of range; the vehicle has wheels 1 to {count}"
        )
    positions, loads = np.array(vehicle.wheels).T
    measured = int(wheel) - 1
    return positions - positions[measured], loads / loads[measured]


def _solve_for_K(flexibility: Array, x: Array, load_ratios: Array, shear: float) -> Array:
    """Find the K that gives each measured flexibility. It is NaN where none in range does.

    Args:
        flexibility: each reading's deflection per load, in units of L³/EI.
        x: each wheel's distance from the measured one, in sleeper spacings.
        load_ratios: each wheel's load, over that of the measured one.
        shear: the rail's shear flexibility EI/(κGA·L²).
    """
    from scipy.optimize.elementwise import find_root

    in_reach = np.abs(x) < reach(np.array([limits.K_MIN]), _NEGLIGIBLE_SHARE, shear)

    def misfit(log_K: Array, measured: Array) -> Array:
        K = np.exp(log_K)
        reactions, _ = regular.over_sleeper(K, x[in_reach], shear)
        computed = reactions @ load_ratios[in_reach] / (24 * K)
        return computed / measured - 1

    bracket = (np.log(limits.K_MIN), np.log(limits.K_MAX))
    batches = np.array_split(flexibility, len(flexibility) // _READINGS_AT_ONCE + 1)
    log_K = [find_root(misfit, bracket, args=(batch,)).x for batch in batches]
    return np.exp(np.concatenate(log_K))
