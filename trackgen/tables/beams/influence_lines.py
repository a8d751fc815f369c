"""Influence lines of a continuous beam on elastic supports (the cases of Xie's chapter 2)."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from trackgen import limits
from trackgen.mechanics.beam import equal_spans
from trackgen.numerics.arrays import Array
from trackgen.tables.axes import NumberAxis, Role
from trackgen.tables.beams import sketches
from trackgen.tables.beams.axes import sides
from trackgen.tables.beams.continuous import ENDS, SPAN_COUNT, STIFFNESS, SUPPORT, THREE_MOMENTS
from trackgen.tables.common import K_FORMULA, M, R
from trackgen.tables.sketch import Mark, Sketch
from trackgen.tables.table import EXISTS, AxisValues, Results, Table

# Four steps to a power of ten, so that three powers fit across a page.
_K = "0.01, 0.018, 0.032, 0.056, 0.1, 0.18, 0.32, 0.56, 1, 1.8, 3.2, 5.6, 10"
_DRAWN_X = 0.6  # where the sketch puts the load


def _whole_beam(axes: Mapping[str, Array]) -> str:
    return f"0:{axes['spans'].max()}:0.1"


def _lines(K: Array, spans: int, ends: str, support: Array, x: Array) -> Results:
    """The reactions of some supports and the moments over them, as arrays over (K, support, x).

    Args:
        K: the supports' relative stiffness DL³/24EI, which is inf for rigid ones.
        spans: the number of spans.
        ends: how the ends are held.
        support: the supports' numbers, from 0.
        x: the load's distance from support 0, in spans.
    """
    response = equal_spans.under_unit_loads(K, spans, sides(ends), np.minimum(x, spans))
    moments = response.at(response.beam.nodes).M
    on_the_beam = np.minimum(support, spans)
    return {
        "R": np.moveaxis(response.reactions[..., on_the_beam], 0, -1),
        "M": np.moveaxis(moments[..., on_the_beam], 0, -1),
        EXISTS: (support[:, None] <= spans) & (x <= spans),
    }


def _sketch(case: AxisValues) -> Sketch:
    marks = sketches.supports(case["spans"], case["ends"], case["K"])
    return [*marks, Mark("force", _DRAWN_X, label="W"), Mark("below", 0, _DRAWN_X, "xL")]


TABLES = (
    Table(
        "beam-lines",
        axes=(
            replace(STIFFNESS, default=_K),
            SPAN_COUNT,
            replace(ENDS, default="elastic"),
            replace(SUPPORT, role=Role.CASE),
            NumberAxis("x", _whole_beam, 0, limits.SPANS, unit="L", role=Role.POSITION),
        ),
        values=(R, M),
        compute=_lines,
        vectors=("K", "support", "x"),
        rows=("x",),
        across="K",
        sketch=_sketch,
        formulas=(K_FORMULA, THREE_MOMENTS),
        notes=("signs", "beam_model", "superpose"),
    ),
)
