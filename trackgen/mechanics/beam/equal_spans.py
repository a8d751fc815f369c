"""Continuous beams of equal spans, posed for the beam solver (Xie 1979, chapters 1 and 2)."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from trackgen.mechanics.beam.model import Beam, Bracket, End, Kind, Loads, wheels
from trackgen.mechanics.beam.response import Response
from trackgen.mechanics.beam.roots import Q1
from trackgen.mechanics.beam.solver import Solver
from trackgen.numerics.arrays import Array

NumberType = Callable[..., Fraction | float]  # Fraction or float
PointLoads = list[tuple[Fraction, Fraction]]  # each with its position in the span, and its size

# For each kind of end: what lies beyond the last support, and whether that support is rigid.
ENDS = {
    "simple": (End.FREE, True),
    "fixed": (End.CLAMPED, True),
    "elastic": (End.FREE, False),
    "infinite": (End.TAIL, False),
}
_HALF = Fraction(1, 2)


def _point(eta: Fraction) -> PointLoads:
    return [(eta, Fraction(1))]


def _symmetric_pair(eta: Fraction) -> PointLoads:
    return [(eta, _HALF), (1 - eta, _HALF)]


def _antisymmetric_pair(eta: Fraction) -> PointLoads:
    return [(eta, _HALF), (1 - eta, -_HALF)]


POINT_LOADS: dict[str, Callable[[Fraction], PointLoads]] = {
    "point": _point,
    "pair": _symmetric_pair,
    "antipair": _antisymmetric_pair,
}
# The distributed loads in a span, each as (kind, start, size).
_DISTRIBUTED_LOADS = {
    "uniform": [(Kind.UNIFORM, Fraction(0), 1)],
    "antiuniform": [(Kind.UNIFORM, Fraction(0), 1), (Kind.UNIFORM, _HALF, -2)],
    "triangular": [(Kind.RAMP, Fraction(0), 1)],
}
LOADS = (*POINT_LOADS, *_DISTRIBUTED_LOADS, "thermal", "end-moment")


def solve(
    K: Array,
    spans: int,
    ends: Sequence[str],
    load: str,
    loaded: Sequence[int] | None,
    eta: float,
    *,
    exact: bool = False,
) -> Response:
    """Solve a continuous beam under one load case of unit size.

    Args:
        K: the relative stiffness of the supports; inf for rigid ones.
        spans: the number of spans.
        ends: the kinds of the left and the right end, from `ENDS`.
        load: the kind of load, from `LOADS`.
        loaded: the loaded spans, counted from 1. None means all of them.
        eta: a point load's distance from its span's left support, in L.
        exact: whether to solve in fractions. That needs K = inf and no infinite end, and reads
            eta as the decimal that it prints as.
    """
    number: NumberType = Fraction if exact else float
    beam = _beam(K, spans, ends, number)
    loads = _loads(beam, load, loaded, Fraction(str(eta)), number)
    return Solver(beam).solve(loads)


def under_unit_loads(K: Array, spans: int, ends: Sequence[str], x: Array) -> Response:
    """Solve a continuous beam under a unit point load, with a load case for each of its positions.

    Args:
        K: the relative stiffness of the supports; inf for rigid ones.
        spans: the number of spans.
        ends: the kinds of the left and the right end, from `ENDS`.
        x: the load's distances from support 0, in L, from 0 to `spans`.
    """
    beam = _beam(K, spans, ends, float)
    return Solver(beam).solve(wheels(beam, x[:, None, None]))


def end_stiffness(spans: Array) -> Array:
    """The moment per unit rotation, in EI/L, at a simple end on rigid supports (Zhou, eq. 17).

    Args:
        spans: the number of spans, from 1 to inf. The far end is simply supported.
    """
    far_end = (Q1 * Q1) ** spans
    return 2 * math.sqrt(3) * (1 - far_end) / (1 + far_end)


def _beam(K: Array, spans: int, ends: Sequence[str], number: NumberType) -> Beam:
    nodes = np.array([number(support) for support in range(spans + 1)])
    springs = np.repeat(24 * K[:, None], spans + 1, axis=1)
    left_end, left_is_rigid = ENDS[ends[0]]
    right_end, right_is_rigid = ENDS[ends[1]]
    if left_is_rigid:
        springs[:, 0] = math.inf
    if right_is_rigid:
        springs[:, -1] = math.inf
    return Beam(
        K=K,
        nodes=nodes,
        springs=springs,
        gaps=np.zeros(springs.shape, nodes.dtype),
        max_pulls=np.full(spans + 1, math.inf),
        hinges=np.zeros_like(nodes),
        breaks=np.zeros(spans + 1, bool),
        ends=(left_end, right_end),
    )


def _loads(
    beam: Beam, load: str, loaded: Sequence[int] | None, eta: Fraction, number: NumberType
) -> Loads:
    spans = len(beam.nodes) - 1
    # Span n is region n of the beam.
    regions = np.arange(1, spans + 1) if loaded is None else np.array(loaded)
    if load in POINT_LOADS:
        return _point_loads(beam, regions, POINT_LOADS[load](eta), number)

    zero = np.zeros((1, 1, spans + 2), beam.nodes.dtype)
    unit = zero.copy()
    if load == "end-moment":
        unit[..., 0] = 1
        return Loads([Bracket(Kind.COUPLE, zero, -unit)])
    unit[..., regions] = 1
    if load == "thermal":
        return Loads(curvature=unit)
    if load == "triangular" and loaded is None:
        # One triangle rises along the whole beam.
        slope = unit / number(spans)
        at_span_start = Bracket(Kind.UNIFORM, zero, slope * beam.starts)
        return Loads([at_span_start, Bracket(Kind.RAMP, zero, slope)])
    brackets = []
    for kind, start, size in _DISTRIBUTED_LOADS[load]:
        brackets.append(Bracket(kind, zero + number(start), size * unit))
    return Loads(brackets)


def _point_loads(beam: Beam, regions: Array, in_span: PointLoads, number: NumberType) -> Loads:
    """The same point loads in each of these regions."""
    offsets, sizes = np.vectorize(number)(sorted(in_span)).T
    positions = np.add.outer(beam.starts[regions], offsets).ravel()
    sizes = np.tile(sizes, len(regions))
    ascending = np.argsort(positions)
    return wheels(beam, positions[None, None, ascending], sizes[ascending])
