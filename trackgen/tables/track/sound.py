"""Xie's two appendix tables, and their summary beside the continuous foundation."""

import numpy as np

from trackgen import limits
from trackgen.mechanics.beam.roots import Roots, reach
from trackgen.mechanics.moving_load import winkler
from trackgen.mechanics.track import regular
from trackgen.numerics.arrays import Array
from trackgen.tables.axes import NumberAxis, Role
from trackgen.tables.common import K_FORMULA, K, M, R, Y
from trackgen.tables.sketch import Mark, fixed, track
from trackgen.tables.table import Plot, Results, Table, Value

# The steps are short where the lines curve most, to keep interpolation within 0.3 % of the peak.
X = NumberAxis(
    "x",
    "0:1:0.025, 1.05:3:0.05, 3.1:6:0.1, 6.25:22:0.25",
    -limits.DISTANCE,
    limits.DISTANCE,
    unit="L",
    role=Role.POSITION,
)
EQUATION = "delta^4 M_r + 4K (delta^2 + 6) M_r = -delta^2 P_r + 4K T_r"
TRACK_NOTES = ("signs", "track_model")


def _midspan(K: Array, x: Array) -> Results:
    """The influence lines of the rail's moment and deflection at mid-span.

    Args:
        K: the sleepers' relative stiffness DL³/24EI.
        x: the wheel's distance from mid-span, in sleeper spacings.
    """
    moment, deflection = regular.at_midspan(K, x)
    return {"M": moment, "y": deflection}


def _sleeper(K: Array, x: Array) -> Results:
    """The influence lines of a sleeper's reaction, and of the rail's moment over it.

    Args:
        K: the sleepers' relative stiffness DL³/24EI.
        x: the wheel's distance from the sleeper, in sleeper spacings.
    """
    reaction, moment = regular.over_sleeper(K, x)
    return {"R": reaction, "M": moment}


def _summary(K: Array) -> Results:
    """The values under a wheel, the continuous foundation's errors in them, and Xie's roots."""
    under_wheel = np.zeros(1)
    over_sleeper = _sleeper(K, under_wheel)
    R0 = over_sleeper["R"][:, 0]
    M_midspan = _midspan(K, under_wheel)["M"][:, 0]
    R_winkler, M_winkler = winkler.influence(K, 0.0)
    alpha, beta, beta_h = Roots(K).exponents()
    return {
        "R0": R0,
        "M_sleeper": over_sleeper["M"][:, 0],
        "M_midspan": M_midspan,
        "R_winkler": R_winkler,
        "M_winkler": M_winkler,
        "R_error": 100 * (R_winkler / R0 - 1),
        "M_error": 100 * (M_winkler / M_midspan - 1),
        "alpha": alpha,
        "beta": beta,
        "beta_h": beta_h,
        # The sleeper under a wheel sinks by y = R₀W/D, so K/R₀ = WL³/24EIy, which has no D in it.
        "K_over_R0": K / R0,
    }


def _imbalance(K: Array) -> Array:
    """The out-of-balance force and moment for each K, under a unit wheel."""
    last_sleeper = reach(K, 1e-13)
    # The wheel stands off-centre in its span, so that symmetry cannot hide an error.
    distances = np.arange(-last_sleeper, last_sleeper + 1) - 0.3
    reactions = _sleeper(K, distances)["R"]
    return np.array([reactions.sum(axis=1) - 1, reactions @ distances])


TABLES = (
    Table(
        "midspan",
        axes=(K, X),
        values=(M, Y),
        compute=_midspan,
        imbalance=_imbalance,
        vectors=("K", "x"),
        rows=("x",),
        across="K",
        sketch=fixed(track([Mark("section", 0, label="M, y")], 0.5, wheel=1.8)),
        plot=Plot(("M", "y"), "x", "K"),
        formulas=(K_FORMULA, EQUATION),
        notes=(*TRACK_NOTES, "superpose", "difference_equation"),
    ),
    Table(
        "sleeper",
        axes=(K, X),
        values=(R, M),
        compute=_sleeper,
        imbalance=_imbalance,
        vectors=("K", "x"),
        rows=("x",),
        across="K",
        sketch=fixed(track([Mark("section", 0, label="R, M")], 0, wheel=1.6)),
        plot=Plot(("R", "M"), "x", "K"),
        formulas=(K_FORMULA, EQUATION, "R_r = P_r + delta^2 M_r"),
        notes=(*TRACK_NOTES, "superpose", "difference_equation"),
    ),
    Table(
        "summary",
        axes=(K,),
        values=(
            Value("R0", "W", symbol="R_0"),
            Value("M_sleeper", "WL"),
            Value("M_midspan", "WL"),
            Value("R_winkler", "W"),
            Value("M_winkler", "WL"),
            Value("R_error", "%", absolute=True, form="rough"),
            Value("M_error", "%", absolute=True, form="rough"),
            Value("alpha", symbol="α"),
            Value("beta", symbol="β"),
            Value("beta_h", symbol="β_h"),
            Value("K_over_R0", symbol="K/R_0"),
        ),
        compute=_summary,
        imbalance=_imbalance,
        vectors=("K",),
        rows=("K",),
        sketch=fixed(track([Mark("force", 0, label="W")], 0)),
        plot=Plot(("M_midspan", "M_error"), "K", logarithmic=True),
        formulas=(
            K_FORMULA,
            'k L = root(4, 6K), quad R_"winkler" = (k L) / 2, quad M_"winkler" = 1 / (4 k L)',
            "cosh alpha = (sqrt(4 + 2K) + sqrt(6K)) / 2",
            "cos beta cosh beta_h = (sqrt(4 + 2K) - sqrt(6K)) / 2",
        ),
        notes=TRACK_NOTES,
    ),
)
