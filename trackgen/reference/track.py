"""The track tables, from a long rail by the stiffness method."""

import cmath
import math
from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np

from trackgen.reference.stiffness_method import Model, Solution, solve

Row = Mapping[str, Any]
_SIGNS = {"M_max": 1, "M_min": -1, "R_max": 1, "y_max": 1}


def sleepers(K: float, first: float, reach: float = 0) -> list[float]:
    """Positions from `first` on, until e⁻³² of whatever stands within `reach` is left."""
    count = math.ceil(abs(reach) + 32 / min((6 * K) ** 0.25, 1))
    return [round(first + number, 12) for number in range(count)]


def _track(row: Row, x: float) -> tuple[Model, float]:
    """The track that a row's axes describe, with a wheel at x; and where `next` lies."""
    D = 24 * row["K"]
    count = int(row.get("count", "mu" in row))
    first = row.get("overhang", row.get("span", count + 1) / 2)
    right = sleepers(row["K"], first, x)
    left = [] if "overhang" in row else [-position for position in right]
    model = Model(springs=dict.fromkeys([*left, *right], D), forces=[(x, 1)])
    for number in range(1, count + 1):
        model.springs[number - first] = D * row.get("mu", "gap" in row)
        if "gap" in row:
            model.gaps[number - first] = row["gap"] / D
    model.hinges = {0.0: row["zeta"]} if "zeta" in row else {}
    return model, right[0]


def influence(row: Row) -> dict[str, float]:
    """`midspan`, and every table of damaged track with an x."""
    model, first = _track(row, row["x"])
    rail = solve(model, [0.0])
    return {
        "M": rail.at(0, "M"),
        "y": rail.at(0, "y") * 24 * row["K"],
        "dip": -rail.at(0, "y", 1),
        "kink": rail.at(0, "y", 1, before=True) - rail.at(0, "y", 1),
        "R": sum(R for x, R in rail.reactions.items() if abs(x) < first),
        "R_next": rail.reactions[first],
        "M_next": rail.at(first, "M"),
    }


def sleeper(row: Row) -> dict[str, float]:
    """`sleeper`."""
    return influence({**row, "mu": 1})


def summary(row: Row) -> dict[str, float]:
    """The foundation by its Fourier integrals, and the roots by the quadratic in δ²."""
    from scipy.integrate import quad

    K = row["K"]
    over, between = sleeper({"K": K, "x": 0.0}), influence({"K": K, "x": 0.0})
    scale = (24 * K) ** 0.25
    R, M = (
        quad(lambda w, n: w**n / (w**4 + 1), 0, math.inf, (n,), epsrel=1e-13)[0] for n in (0, 2)
    )
    R, M = R * scale / math.pi, M / (scale * math.pi)
    larger = -2 * K - cmath.sqrt(4 * K * (K - 6))
    one, other = (cmath.acosh(1 + z / 2) for z in (larger, 24 * K / larger))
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


def rail_end(row: Row) -> dict[str, float]:
    """`rail-end`."""
    model, _ = _track(row, 0.0)
    forced = solve(model)
    bent = solve(Model(springs=model.springs, couples=[(0.0, -1)]))
    return {"y_W": forced.at(0, "y"), "dip_W": -forced.at(0, "y", 1), "dip_M": -bent.at(0, "y", 1)}


def peaks(row: Row) -> dict[str, float]:
    """The extremes with the wheel where the row says, a little to each side, and on sound track."""
    K = row["K"]
    sound = _sound_peaks(K)
    found = {}
    for name, sign in _SIGNS.items():
        wheels = {abs(row[f"x_{name}"] + shift) for shift in (-0.01, 0, 0.01)}
        found[name] = sign * max(
            sign * sound[name], *(sign * extreme(row, x, name) for x in wheels)
        )
    found["M_ratio"] = max(found["M_max"], -found["M_min"]) / sound["M_max"]
    found["R_ratio"] = found["R_max"] / sound["R_max"]
    found["y_ratio"] = found["y_max"] / sound["y_max"]
    if "overhang" in row:
        found["step"] = influence({**row, "x": 0.0})["y"]
    if "gap" in row:
        failed, inner = {"K": K, "count": row["count"]}, 0.5 * (row["count"] % 2 == 0)
        sinking = _best(lambda x: _under_wheel(failed, x).at(inner, "y"), 0, 1)
        found["gap_closing"] = 24 * K * sinking
    return found


def extreme(row: Row, x: float, name: str) -> float:
    """One of M_max, M_min, R_max and y_max over the whole rail, for a wheel at x."""
    rail = _under_wheel(row, x)
    if name == "R_max":
        return max(rail.reactions.values())
    return rail.peak("y") * 24 * row["K"] if name == "y_max" else rail.peak("M", _SIGNS[name])


def _under_wheel(row: Row, x: float) -> Solution:
    return solve(_track(row, x)[0], [0.0])


@cache
def _sound_peaks(K: float) -> dict[str, float]:
    """On sound track x is measured from mid-span, so sleepers lie at ±½."""
    sound = {"K": K}
    return {
        "M_max": extreme(sound, 0.0, "M_max"),
        "M_min": -_best(lambda x: -extreme(sound, x, "M_min"), 0, 0.5),
        "R_max": extreme(sound, 0.5, "R_max"),
        "y_max": extreme(sound, 0.0, "y_max"),
    }


def _best(function: Callable[[float], float], low: float, high: float) -> float:
    from scipy.optimize import minimize_scalar

    samples = {float(x): function(float(x)) for x in np.linspace(low, high, 6)}
    middle, step = max(samples, key=samples.__getitem__), (high - low) / 5
    bounds = (max(low, middle - step), min(high, middle + step))
    refined = minimize_scalar(lambda x: -function(float(x)), bounds=bounds, options={"xatol": 1e-6})
    return max(samples[middle], -float(refined.fun))
