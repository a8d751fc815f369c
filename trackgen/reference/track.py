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

    They go on until e⁻³² is left of a load that stands within `reach` of the first.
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
        left = [] if self.ends_at_origin else [-position for position in right]
        model = Model(springs=dict.fromkeys([*left, *right], D), hinges={0.0: self.zeta})
        for number in range(1, self.inner + 1):
            position = number - self.first
            model.springs[position] = D * self.mu
            if self.gap is not None:
                model.gaps[position] = self.gap / D
        return model

    def under_wheel(self, x: float) -> Solution:
        """The rail with a unit load at x."""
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


# The track that a row of each table describes.
SOUND: dict[str, Callable[[Row], ReferenceTrack]] = {
    "midspan": lambda row: ReferenceTrack(row["K"]),
    "sleeper": lambda row: _run(row["K"], 1, mu=1),
}
DAMAGED: dict[str, Callable[[Row], ReferenceTrack]] = {
    "failed-sleeper": lambda row: _run(row["K"], row["count"]),
    "soft-sleeper": lambda row: _run(row["K"], 1, mu=row["mu"]),
    "odd-span": lambda row: ReferenceTrack(row["K"], row["span"] / 2),
    "hanging-sleeper": lambda row: _run(row["K"], row["count"], mu=1, gap=row["gap"]),
    "joint": lambda row: ReferenceTrack(row["K"], row["span"] / 2, zeta=row["zeta"]),
    "broken-rail": lambda row: ReferenceTrack(row["K"], row["overhang"], ends_at_origin=True),
}


def influence(describe: Callable[[Row], ReferenceTrack], row: Row) -> dict[str, float]:
    """A row of influence lines: the effects at the origin, and at the next regular sleeper."""
    track = describe(row)
    rail, first = track.under_wheel(row["x"]), round(track.first, 12)
    slope_before, slope_after = rail.at(0, "y", 1, before=True), rail.at(0, "y", 1)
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
    """`rail-shear`: Timoshenko's elements over Bernoulli's, under the wheel."""

    def peaks(shear: float) -> list[float]:
        # Shear slows the decay, at most to that of a beam that only shears.
        reach = 32 * math.sqrt(1 + 1 / (24 * row["K"] * shear)) if shear > 0.1 else 0
        models = (SOUND[name](row).model(reach) for name in ("midspan", "sleeper"))
        between, over = (solve(replace(each, forces=[(0, 1)], shear=shear)) for each in models)
        return [between.at(0, "M"), over.reactions[0], between.at(0, "y")]

    M, R, y = np.divide(peaks(row["epsilon"]), peaks(0)).tolist()
    return {"M_ratio": M, "R_ratio": R, "y_ratio": y}


def summary(row: Row) -> dict[str, float]:
    """`summary`: the values under a wheel, the foundation's, and Xie's roots."""
    K = row["K"]
    over, between = (influence(SOUND[name], {"K": K, "x": 0.0}) for name in ("sleeper", "midspan"))
    R, M = _foundation(K)
    # In z = δ², Xie's equation is z² + 4Kz + 24K = 0, and a root of it has cosh(α + iβ) = 1 + z/2.
    larger = -2 * K - cmath.sqrt(4 * K * (K - 6))
    smaller = 24 * K / larger
    one, other = cmath.acosh(1 + larger / 2), cmath.acosh(1 + smaller / 2)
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
    }


def _foundation(K: float) -> tuple[float, float]:
    """R and M under a wheel on the continuous foundation, by their Fourier integrals."""
    from scipy.integrate import quad

    def integral(power: int) -> float:
        return quad(lambda w: w**power / (w**4 + 1), 0, math.inf, epsrel=1e-13)[0] / math.pi

    scale = (24 * K) ** 0.25
    return integral(0) * scale, integral(2) / scale


def rail_end(row: Row) -> dict[str, float]:
    """`rail-end`."""
    track = DAMAGED["broken-rail"](row)
    forced = track.under_wheel(0.0)
    bent = solve(Model(springs=track.model().springs, couples=[(0.0, -1)]))
    return {"y_W": forced.at(0, "y"), "dip_W": -forced.at(0, "y", 1), "dip_M": -bent.at(0, "y", 1)}


def peaks(describe: Callable[[Row], ReferenceTrack], row: Row) -> dict[str, float]:
    """A row of peaks.

    Each is the worst of the wheel where the row says, a little to each side, and on sound track.
    """
    track, sound = describe(row), _sound_peaks(row["K"])
    found = {}
    for name, sign in _SIGNS.items():
        positions = {abs(row[f"x_{name}"] + shift) for shift in (-0.01, 0, 0.01)}
        candidates = [sound[name], *(track.extreme(x, name) for x in positions)]
        found[name] = max(candidates) if sign > 0 else min(candidates)
    found["M_ratio"] = max(found["M_max"], -found["M_min"]) / sound["M_max"]
    found["R_ratio"] = found["R_max"] / sound["R_max"]
    found["y_ratio"] = found["y_max"] / sound["y_max"]
    if track.ends_at_origin:
        found["step"] = _largest_step(track)
    if track.gap is not None:
        found["gap_closing"] = _closing_gap(track)
    return found


def _largest_step(track: ReferenceTrack) -> float:
    """The most that the broken end moves, in W/D.

    It sinks under a wheel on the overhang, and rises under one in the first span. On stiff track
    with a short overhang, the rise is the larger.
    """

    def sinking(x: float) -> float:
        return track.under_wheel(x).at(0, "y") * 24 * track.K

    return max(sinking(0.0), _best(lambda x: -sinking(x), track.first, track.first + 1))


def _closing_gap(track: ReferenceTrack) -> float:
    """The most that the middle sleeper of the run sinks if none of them bears, in W/D."""
    failed = _run(track.K, track.inner)
    middle = 0.0 if track.inner % 2 else 0.5
    return 24 * track.K * _best(lambda x: failed.under_wheel(x).at(middle, "y"), 0, 1)


@cache
def _sound_peaks(K: float) -> dict[str, float]:
    """The peaks of sound track. x is measured from mid-span, so sleepers lie at ±½."""
    sound = ReferenceTrack(K)
    return {
        "M_max": sound.extreme(0.0, "M_max"),
        "M_min": -_best(lambda x: -sound.extreme(x, "M_min"), 0, 0.5),
        "R_max": sound.extreme(0.5, "R_max"),
        "y_max": sound.extreme(0.0, "y_max"),
    }


def _best(function: Callable[[float], float], low: float, high: float) -> float:
    """The maximum of a function with one hump: sampled, then refined round the best sample."""
    from scipy.optimize import minimize_scalar

    samples = {float(x): function(float(x)) for x in np.linspace(low, high, 6)}
    middle, step = max(samples, key=samples.__getitem__), (high - low) / 5
    bounds = (max(low, middle - step), min(high, middle + step))
    refined = minimize_scalar(lambda x: -function(float(x)), bounds=bounds, options={"xatol": 1e-6})
    return max(samples[middle], -float(refined.fun))
