"""The track tables, from a long rail by the stiffness method. L = EI = W = 1, so D = 24K."""

import cmath
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from trackgen.reference.stiffness_method import Model, Solution, solve

Row = Mapping[str, Any]
_SIGNS = {"M_max": 1, "M_min": -1, "R_max": 1, "y_max": 1}


def sleepers(K: float, first: float, reach: float = 0) -> list[float]:
    """The positions of sleepers from `first` on, for a rail that is as good as endless.

    They go on until e⁻³² is left of the effect of a load.

    Args:
        K: the sleepers' relative stiffness DL³/24EI.
        first: the first one's position, in sleeper spacings.
        reach: how far beyond it the load may stand, likewise.
    """
    decay_per_span = min((6 * K) ** 0.25, 1)
    count = math.ceil(abs(reach) + 32 / decay_per_span)
    return [round(first + number, 12) for number in range(count)]


@dataclass(frozen=True)
class ReferenceTrack:
    """Regular sleepers from ±`first` outwards, and whatever damage lies between them."""

    K: float
    first: float = 0.5
    inner: int = 0  # the number of damaged sleepers
    mu: float = 0.0  # their stiffness, over D
    gap: float | None = None  # the gap under them, in W/D
    zeta: float = 0.0  # the flexibility of a joint at x = 0
    ends_at_origin: bool = False

    def model(self, reach: float = 0) -> Model:
        """The unloaded rail, long enough for a load within `reach` of the origin."""
        D = 24 * self.K
        right = sleepers(self.K, self.first, reach)
        left = []
        if not self.ends_at_origin:
            left = [-position for position in right]
        model = Model(springs=dict.fromkeys([*left, *right], D), hinges={0.0: self.zeta})
        for number in range(1, self.inner + 1):
            position = number - self.first
            model.springs[position] = D * self.mu
            if self.gap is not None:
                model.gaps[position] = self.gap / D
        return model

    def under_wheel(self, x: float) -> Solution:
        """The rail with a unit load at x, in sleeper spacings from the origin."""
        model = self.model(x)
        model.forces.append((x, 1))
        return solve(model)

    def extreme(self, x: float, name: str) -> float:
        """One of M_max, M_min, R_max and y_max over the whole rail, for a wheel at x."""
        rail = self.under_wheel(x)
        if name == "R_max":
            return max(rail.reactions.values())
        if name == "y_max":
            return rail.peak("y") * 24 * self.K
        return rail.peak("M", _SIGNS[name])


def _run(K: float, count: int, mu: float = 0.0, gap: float | None = None) -> ReferenceTrack:
    """Track with `count` like sleepers side by side, centred on the origin."""
    return ReferenceTrack(K, (count + 1) / 2, int(count), mu, gap)


def _about_midspan(row: Row) -> ReferenceTrack:
    return ReferenceTrack(row["K"])


def _about_a_sleeper(row: Row) -> ReferenceTrack:
    return _run(row["K"], 1, mu=1)


def _failed(row: Row) -> ReferenceTrack:
    return _run(row["K"], row["count"])


def _soft(row: Row) -> ReferenceTrack:
    return _run(row["K"], 1, mu=row["mu"])


def _odd_span(row: Row) -> ReferenceTrack:
    return ReferenceTrack(row["K"], row["span"] / 2)


def _hanging(row: Row) -> ReferenceTrack:
    return _run(row["K"], row["count"], mu=1, gap=row["gap"])


def _joint(row: Row) -> ReferenceTrack:
    return ReferenceTrack(row["K"], row["span"] / 2, zeta=row["zeta"])


def _broken(row: Row) -> ReferenceTrack:
    return ReferenceTrack(row["K"], row["overhang"], ends_at_origin=True)


# For each table, the function that gives the track which one of its rows describes.
SOUND: dict[str, Callable[[Row], ReferenceTrack]] = {
    "midspan": _about_midspan,
    "sleeper": _about_a_sleeper,
}
DAMAGED: dict[str, Callable[[Row], ReferenceTrack]] = {
    "failed-sleeper": _failed,
    "soft-sleeper": _soft,
    "odd-span": _odd_span,
    "hanging-sleeper": _hanging,
    "joint": _joint,
    "broken-rail": _broken,
}


def influence(describe: Callable[[Row], ReferenceTrack], row: Row) -> dict[str, float]:
    """A row of influence lines: the effects at the origin, and at the next regular sleeper."""
    track = describe(row)
    rail = track.under_wheel(row["x"])
    first = round(track.first, 12)
    slope_before = rail.at(0, "y", 1, before=True)
    slope_after = rail.at(0, "y", 1)
    return {
        "M": rail.at(0, "M"),
        "y": rail.at(0, "y") * 24 * track.K,
        "dip": -slope_after,
        "kink": slope_before - slope_after,
        "R": sum(reaction for x, reaction in rail.reactions.items() if abs(x) < first),
        "R_next": rail.reactions[first],
        "M_next": rail.at(first, "M"),
    }


def rail_shear(row: Row) -> dict[str, float]:
    """A row of `rail-shear`: the values with Timoshenko's elements, over those with Bernoulli's."""
    M, R, y = np.divide(_under_wheel(row, row["epsilon"]), _under_wheel(row, 0)).tolist()
    return {"M_ratio": M, "R_ratio": R, "y_ratio": y}


def _under_wheel(row: Row, shear: float) -> list[float]:
    """M, R and y under a wheel, on a rail whose shear flexibility EI/(κGA·L²) is `shear`."""
    reach = 0.0
    if shear > 0.1:  # shear slows the decay, at most to that of a beam that only shears
        reach = 32 * math.sqrt(1 + 1 / (24 * row["K"] * shear))
    midspan = solve(replace(_about_midspan(row).model(reach), forces=[(0, 1)], shear=shear))
    sleeper = solve(replace(_about_a_sleeper(row).model(reach), forces=[(0, 1)], shear=shear))
    return [midspan.at(0, "M"), sleeper.reactions[0], midspan.at(0, "y")]


def summary(row: Row) -> dict[str, float]:
    """A row of `summary`: the values under a wheel, the foundation's, and Xie's roots."""
    K = row["K"]
    over = influence(_about_a_sleeper, {"K": K, "x": 0.0})
    between = influence(_about_midspan, {"K": K, "x": 0.0})
    R, M = _foundation(K)
    # In z = δ², Xie's equation is z² + 4Kz + 24K = 0, and a root of it has cosh(α + iβ) = 1 + z/2.
    larger = -2 * K - cmath.sqrt(4 * K * (K - 6))
    smaller = 24 * K / larger
    one = cmath.acosh(1 + larger / 2)
    other = cmath.acosh(1 + smaller / 2)
    return {
        "R0": over["R"],
        "M_sleeper": over["M"],
        "M_midspan": between["M"],
        "R_winkler": R,
        "M_winkler": M,
        "R_error": 100 * (R - over["R"]) / over["R"],
        "M_error": 100 * (M - between["M"]) / between["M"],
        "alpha": (one.real + other.real) / 2,
        "beta": abs(one.imag),
        "beta_h": abs(one.real - other.real) / 2,
        "K_over_R0": 1 / (24 * _about_a_sleeper(row).under_wheel(0.0).at(0, "y")),  # WL³/24EIy
    }


def _foundation(K: float) -> tuple[float, float]:
    """R and M under a wheel on the continuous foundation, by their Fourier integrals."""
    from scipy.integrate import quad

    def integrand(wavenumber: float, power: int) -> float:
        return wavenumber**power / (wavenumber**4 + 1)

    def integral(power: int) -> float:
        return quad(integrand, 0, math.inf, args=(power,), epsrel=1e-13)[0] / math.pi

    scale = (24 * K) ** 0.25
    return integral(0) * scale, integral(2) / scale


def rail_end(row: Row) -> dict[str, float]:
    """A row of `rail-end`: a free end under a unit force, and under a unit moment."""
    track = _broken(row)
    under_force = track.under_wheel(0.0)
    under_moment = solve(Model(springs=track.model().springs, couples=[(0.0, -1)]))
    return {
        "y_W": under_force.at(0, "y"),
        "dip_W": -under_force.at(0, "y", 1),
        "dip_M": -under_moment.at(0, "y", 1),
    }


def peaks(describe: Callable[[Row], ReferenceTrack], row: Row) -> dict[str, float]:
    """A row of a table of peaks.

    Each is the worst of the wheel where the row says, a little to each side, and on sound track.
    """
    track = describe(row)
    sound = _sound_peaks(row["K"])
    results = {}
    for name, sign in _SIGNS.items():
        positions = {abs(row[f"x_{name}"] + shift) for shift in (-0.01, 0, 0.01)}
        worst = sign * sound[name]
        for x in positions:
            worst = max(worst, sign * track.extreme(x, name))
        results[name] = sign * worst
    results["M_ratio"] = max(results["M_max"], -results["M_min"]) / sound["M_max"]
    results["R_ratio"] = results["R_max"] / sound["R_max"]
    results["y_ratio"] = results["y_max"] / sound["y_max"]
    if track.ends_at_origin:
        results["step"] = _largest_step(track)
    if track.gap is not None:
        results["gap_closing"] = _closing_gap(track)
    return results


def _largest_step(track: ReferenceTrack) -> float:
    """The most that the broken end moves, in W/D.

    It goes down under a wheel on the overhang, and up under one in the first span. On stiff track
    with a short overhang, the rise is the larger.
    """

    def rise(x: float) -> float:
        return -track.under_wheel(x).at(0, "y") * 24 * track.K

    return max(-rise(0.0), _maximum(rise, track.first, track.first + 1))


def _closing_gap(track: ReferenceTrack) -> float:
    """The largest deflection of the middle hanging sleeper if none of them bears, in W/D."""
    failed = _run(track.K, track.inner)
    middle = 0.0 if track.inner % 2 else 0.5

    def deflection(x: float) -> float:
        return failed.under_wheel(x).at(middle, "y")

    return 24 * track.K * _maximum(deflection, 0, 1)


@cache
def _sound_peaks(K: float) -> dict[str, float]:
    """The peaks of sound track. x is measured from mid-span, so sleepers lie at ±½."""
    sound = ReferenceTrack(K)

    def hogging(x: float) -> float:
        return -sound.extreme(x, "M_min")

    return {
        "M_max": sound.extreme(0.0, "M_max"),
        "M_min": -_maximum(hogging, 0, 0.5),
        "R_max": sound.extreme(0.5, "R_max"),
        "y_max": sound.extreme(0.0, "y_max"),
    }


def _maximum(function: Callable[[float], float], low: float, high: float) -> float:
    """The maximum of a function with one hump: sampled, then refined round the best sample."""
    from scipy.optimize import minimize_scalar

    def negated(x: float) -> float:
        return -function(float(x))

    positions, step = np.linspace(low, high, 6, retstep=True)
    samples = [function(x) for x in positions.tolist()]
    best = positions[np.argmax(samples)]
    bounds = (max(low, best - step), min(high, best + step))
    refined = minimize_scalar(negated, bounds=bounds, options={"xatol": 1e-6})
    return max(*samples, -float(refined.fun))
