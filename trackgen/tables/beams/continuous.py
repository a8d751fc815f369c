"""Continuous beams of equal spans, at their supports and in their spans."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from trackgen import limits
from trackgen.mechanics.beam import equal_spans
from trackgen.mechanics.beam.response import SPANS, Response
from trackgen.numerics.arrays import Array
from trackgen.tables import common
from trackgen.tables.axes import NumberAxis, Role, WordAxis
from trackgen.tables.beams import sketches
from trackgen.tables.beams.axes import EndsAxis, PatternAxis, loaded_spans, sides
from trackgen.tables.common import K_FORMULA, M, R
from trackgen.tables.table import EXISTS, Results, Table, Value

MOST_EXACT_SPANS = 12  # beyond this no fraction is short enough to print
THREE_MOMENTS = "M_(r-1) + 4 M_r + M_(r+1) = T_r - (6 E I) / L^2 delta^2 y_r"
# The net load on one loaded span, in W. It is stated apart from the mechanics, so that a load
# which is lost on the way there upsets the equilibrium.
_LOAD_PER_SPAN = {
    "point": 1.0,
    "pair": 1.0,
    "uniform": 1.0,
    "triangular": 0.5,
    "antipair": 0.0,
    "antiuniform": 0.0,
    "thermal": 0.0,
    "end-moment": 0.0,
}
_EQUAL_PEAKS = 1e-14  # moments that differ by less than this share are equal but for rounding
_SHEAR = 3  # its index in a state of the beam


def _every_support(axes: Mapping[str, Array]) -> str:
    return f"0:{axes['spans'].max()}:1"


def _every_span(axes: Mapping[str, Array]) -> str:
    return f"1:{axes['spans'].max()}:1"


SPAN_COUNT = NumberAxis("spans", "3", 1, limits.SPANS, whole=True)
SUPPORT = NumberAxis("support", _every_support, 0, limits.SPANS, whole=True, role=Role.ORDINAL)
SPAN = NumberAxis("span", _every_span, 1, limits.SPANS, whole=True, role=Role.ORDINAL)
STIFFNESS = replace(common.K, default="inf", infinite=True)
ENDS = EndsAxis("ends", "simple", tuple(equal_spans.ENDS))
_CASE = (
    STIFFNESS,
    SPAN_COUNT,
    ENDS,
    WordAxis("load", "uniform", equal_spans.LOADS),
    PatternAxis("loaded", "all"),
    NumberAxis("eta", "0.5", 0, 1, symbol="η", unit="L"),
)


def span_results(response: Response) -> dict[str, Array]:
    """Each span's mid-span values, end shears and exact peaks, as arrays over (K, span).

    A response in fractions has no peaks, since a peak lies at a root and is seldom rational.
    """
    lengths = response.beam.lengths[SPANS]
    middle = response.within(SPANS, lengths / 2)
    results = {
        "M_mid": middle.M,
        "y_mid": middle.y,
        "Q_left": response.within(SPANS, 0 * lengths).Q,
        "Q_right": response.within(SPANS, lengths, past=False).Q,
    }
    in_fractions = lengths.dtype == object
    if not in_fractions:
        moments = response.moment_profile()
        peak = moments.values.max(axis=0)
        rounding = _EQUAL_PEAKS * np.abs(moments.values).max(axis=0)
        leftmost_peak = (moments.values >= peak - rounding).argmax(axis=0)
        results["M_max"] = peak
        results["x_max"] = np.take_along_axis(moments.offsets, leftmost_peak[None], axis=0)[0]
        results["y_max"] = response.deflection_profile().values.max(axis=0)
    return {name: values[0] for name, values in results.items()}  # of the one load case


def pick(results: Results, wanted: Array, first: int) -> Results:
    """Select some supports or spans, and mark those that the beam does not have.

    Args:
        results: arrays whose last dimension runs over all the beam's supports or spans.
        wanted: the numbers of those to select.
        first: the number of the first one: 0 for supports, and 1 for spans.
    """
    count = next(iter(results.values())).shape[-1]
    indices = wanted - first
    valid_indices = np.minimum(indices, count - 1)
    picked = {name: values[..., valid_indices] for name, values in results.items()}
    return picked | {EXISTS: indices < count}


def _at_supports(support: Array, **case: Any) -> Results:
    response = _solve(**case)
    if response is None:
        return {EXISTS: False}
    state = response.at(response.beam.nodes)
    results = {"M": state.M[0], "R": response.reactions[0], "slope": state.slope[0]}
    return pick(results, support, first=0)


def _in_spans(span: Array, **case: Any) -> Results:
    response = _solve(**case)
    if response is None:
        return {EXISTS: False}
    return pick(span_results(response), span, first=1)


def _solve(
    K: Array, spans: int, ends: str, load: str, loaded: str, eta: float, exact: bool = False
) -> Response | None:
    """Solve one case. Return None if it loads a span that the beam does not have.

    Args:
        K: the supports' relative stiffness DL³/24EI, which is inf for rigid ones.
        spans: the number of spans.
        ends: how the ends are held.
        load: the kind of load.
        loaded: the spans that carry it, such as "1+3" or "all".
        eta: a point load's distance from its span's left support, in spans.
        exact: whether to compute in fractions.
    """
    pattern = loaded_spans(loaded)
    if pattern and max(pattern) > spans:
        return None
    return equal_spans.solve(K, spans, sides(ends), load, pattern, eta, exact=exact)


def _imbalance(support: object = None, span: object = None, **case: Any) -> Array:
    """The out-of-balance vertical force for each K, in W for each span of the beam."""
    response = _solve(**case)
    if response is None:
        return np.zeros(1)
    loaded = loaded_spans(case["loaded"]) or range(case["spans"])
    load = _LOAD_PER_SPAN[case["load"]] * len(loaded)
    # An infinite end carries a part of the load on supports beyond the beam.
    beyond_the_ends = response.states[..., -1, _SHEAR] - response.states[..., 0, _SHEAR]
    carried = response.reactions.sum(axis=-1) + beyond_the_ends
    return (carried - load) / case["spans"]


def _in_fractions(compute: Callable[..., Results], K: Array, **case: Any) -> Results:
    """The results of `compute` as fractions where K is inf, and None elsewhere.

    Zhou et al. (§2.4) show that a finite beam on rigid supports has rational coefficients.
    """
    rigid = K == math.inf
    if not rigid.any() or "infinite" in case["ends"] or case["spans"] > MOST_EXACT_SPANS:
        return {}
    results = compute(K=np.array([math.inf]), exact=True, **case)
    return {name: np.where(rigid[:, None], values, None) for name, values in results.items()}


def _table(
    name: str, row: NumberAxis, values: tuple[Value, ...], compute: Callable[..., Results]
) -> Table:
    return Table(
        name,
        axes=(*_CASE, row),
        values=values,
        compute=compute,
        imbalance=_imbalance,
        vectors=("K", row.name),
        exact=partial(_in_fractions, compute),
        rows=(row.name,),
        across="K",
        sketch=sketches.beam,
        sketch_each_block=True,
        formulas=(K_FORMULA, THREE_MOMENTS),
        notes=("signs", "beam_model", "beam_loads", "fractions"),
    )


TABLES = (
    _table("beam-supports", SUPPORT, (M, R, Value("slope", "WL²/EI", form="small")), _at_supports),
    _table(
        "beam-spans",
        SPAN,
        (
            Value("M_mid", "WL"),
            Value("y_mid", "WL³/EI", form="small"),
            Value("M_max", "WL"),
            Value("x_max", "L", form="position"),
            Value("y_max", "WL³/EI", form="small"),
            Value("Q_left", "W"),
            Value("Q_right", "W"),
        ),
        _in_spans,
    ),
)
