"""The highest speed at which every limit of a case holds."""

import math
from collections.abc import Callable, Sequence
from functools import cache

from trackgen.design.check.check_results import CheckResults, limited_peaks
from trackgen.design.check.solve import solve_each, solve_for_limits
from trackgen.design.model.case import Case
from trackgen.design.model.dynamic import BySpeed
from trackgen.design.model.quantities import KMH
from trackgen.errors import InputError

TENTH = KMH / 10  # m/s: the highest speed is rounded down to this
# A trial must stay just below its limit, so that a check at that speed passes despite rounding.
FULLY_USED = 1 - 1e-6
_UNSOLVED = 1e3  # stands for the utilisation at a speed at which the rail would lift without end


def at_speeds(
    trials: Sequence[tuple[CheckResults, float]], *, exact: bool = True
) -> list[CheckResults | InputError]:
    """For each pair of known results and a speed in m/s, the results at that speed.

    On linear track they follow by scaling. Elsewhere the train is moved over the track again.

    Args:
        exact: whether the figures are wanted, and not only which limits hold.
    """
    outcomes: list[CheckResults | InputError] = []
    to_solve = {}
    for number, (known, speed) in enumerate(trials):
        estimate = known.scaled_to(known.case.at_speed(speed))
        outcomes.append(estimate)
        if not _scales_exactly(known.case, estimate.case):
            to_solve[number] = estimate.case

    cases = list(to_solve.values())
    solved = solve_each(cases, limited_peaks(cases)) if exact else solve_for_limits(cases)
    for number, outcome in zip(to_solve, solved, strict=True):
        outcomes[number] = outcome
    return outcomes


def _scales_exactly(known: Case, other: Case) -> bool:
    if other.dynamic_vehicle == known.dynamic_vehicle:
        return True
    return known.layout.linear and other.dynamic_vehicle.is_in_proportion_to(known.dynamic_vehicle)


def highest_speed(known: CheckResults) -> float | None:
    """The highest speed at which every limit holds, in m/s, rounded down to 0.1 km/h.

    It is 0 if no speed holds, and None without a limit or a speed. It goes no higher than the
    dynamic factor's method does. The utilisation is taken to rise with the speed.
    """
    method = known.case.traffic.dynamic_factor
    if not isinstance(method, BySpeed) or known.governing is None:
        return None

    @cache
    def excess(speed: float) -> float:
        (trial,) = at_speeds([(known, speed)])
        ratio = _UNSOLVED if isinstance(trial, InputError) else trial.worst_ratio
        return ratio - FULLY_USED

    # Look for the root on the side of the case's own speed where it must lie.
    top = method.top_speed_kmh * KMH
    low, high = (method.speed, top) if known.passed else (0.0, method.speed)
    if excess(high) <= 0:
        return high
    if excess(low) > 0:
        return low
    return max(_last_tenth_that_holds(excess, low, high), low)


def _last_tenth_that_holds(excess: Callable[[float], float], low: float, high: float) -> float:
    """The root of `excess` between two speeds in m/s, rounded down to 0.1 km/h."""
    from scipy.optimize import brentq

    root = brentq(excess, low, high, xtol=TENTH / 100)
    # The root is known only so well. If a tenth lies as close to it, a trial there decides.
    nearest = round(root / TENTH) * TENTH
    if abs(nearest - root) < TENTH / 50:
        return nearest if excess(nearest) <= 0 else nearest - TENTH
    return math.floor(root / TENTH) * TENTH
