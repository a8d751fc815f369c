"""The beam tables, by the stiffness method."""

import math
from decimal import Decimal, localcontext

from trackgen.reference.stiffness_method import DIGITS, Model, Solution, solve
from trackgen.reference.track import Row, sleepers

_HANDBOOK_CASE = {"K": math.inf, "ends": "simple", "eta": 0.5}
_ENDLESS_SPANS = 40  # the far end of so many is felt as 10⁻⁴⁵, so they stand for any more


def _solve_beam(row: Row) -> Solution:
    """The beam that a row describes, with L = EI = W = 1."""
    span_count = int(row["spans"])
    D = 24 * row["K"]
    model = Model(springs=dict.fromkeys(range(span_count + 1), D))
    ends = row["ends"].split("-")
    _hold_end(model, ends[0], row["K"], at=0, outward=-1)
    _hold_end(model, ends[-1], row["K"], at=span_count, outward=1)

    if row["loaded"] == "all":
        loaded = list(range(1, span_count + 1))
    else:
        loaded = [int(span) for span in str(row["loaded"]).split("+")]
    for span in loaded:
        _load_span(model, row, span)
    return solve(model)


def _hold_end(model: Model, end: str, K: float, at: int, outward: int) -> None:
    """Add the supports of the end at position `at`. An elastic end keeps its spring."""
    if end == "infinite":
        for distance in sleepers(K, 1):
            model.springs[at + outward * distance] = 24 * K
    elif end == "simple":
        model.springs[at] = math.inf
    elif end == "fixed":
        model.springs[at] = math.inf
        model.turning_springs[at] = math.inf


def _load_span(model: Model, row: Row, span: int) -> None:
    """Add the row's load on one span, which is numbered from 1."""
    start = span - 1
    end = span
    middle = start + 0.5
    first_point = start + row["eta"]
    second_point = end - row["eta"]
    match row["load"]:
        case "point":
            model.forces += [(first_point, 1)]
        case "pair":
            model.forces += [(first_point, 0.5), (second_point, 0.5)]
        case "antipair":
            model.forces += [(first_point, 0.5), (second_point, -0.5)]
        case "uniform":
            model.spreads += [(start, end, 1, 1)]
        case "antiuniform":
            model.spreads += [(start, middle, 1, 1), (middle, end, -1, -1)]
        case "triangular" if row["loaded"] == "all":  # one triangle over the whole beam
            model.spreads += [(start, end, start / row["spans"], end / row["spans"])]
        case "triangular":
            model.spreads += [(start, end, 0, 1)]
        case "thermal":
            model.heated += [(start, end)]
        case "end-moment":
            model.couples = [(0, 1)]


def supports(row: Row) -> dict[str, float]:
    """A row of `beam-supports`: the moment, the reaction and the slope at one support."""
    beam = _solve_beam(row)
    at = row["support"]
    return {"M": beam.at(at, "M"), "R": beam.reactions[at], "slope": beam.at(at, "y", 1)}


def lines(row: Row) -> dict[str, float]:
    """A row of `beam-lines`: one support's reaction and moment, under a point load at x."""
    span = max(math.ceil(row["x"]), 1)
    return supports({**row, "load": "point", "loaded": span, "eta": row["x"] - (span - 1)})


def spans(row: Row) -> dict[str, float]:
    """A row of `beam-spans`: one span's mid-span values, peaks and end shears.

    Equal peaks are common, so the row's x_max passes if the moment there is the peak.
    """
    beam = _solve_beam(row)
    start = row["span"] - 1
    end = row["span"]
    M_max = beam.peak("M", 1, start, end)
    shortfall = M_max - beam.at(start + row["x_max"], "M", before=row["x_max"] == 1)
    return {
        "M_mid": beam.at(start + 0.5, "M"),
        "y_mid": beam.at(start + 0.5, "y"),
        "M_max": M_max,
        "x_max": row["x_max"] + shortfall,
        "y_max": beam.peak("y", 1, start, end),
        "Q_left": beam.at(start, "M", 1),
        "Q_right": beam.at(end, "M", 1, before=True),
    }


def worst_supports(row: Row) -> dict[str, float]:
    """A row of `beam-worst-supports`: load each span alone, and add the effects of one sign."""
    M_min = 0.0
    R_max = 0.0
    for span in range(1, row["spans"] + 1):
        alone = supports({**row, **_HANDBOOK_CASE, "loaded": span})
        M_min += min(alone["M"], 0)
        R_max += max(alone["R"], 0)
    return {"M_min": M_min, "R_max": R_max}


def worst_spans(row: Row) -> dict[str, float]:
    """A row of `beam-worst-spans`: load every span that, alone, makes this one sag."""
    case = {**row, **_HANDBOOK_CASE}
    loaded = []
    for span in range(1, row["spans"] + 1):
        if spans({**case, "loaded": span})["M_mid"] > 0:
            loaded.append(str(span))
    return spans({**case, "loaded": "+".join(loaded)})


def failed_support(row: Row) -> dict[str, float]:
    """A row of `failed-support`: a load in the middle of a gap among rigid supports."""
    right = sleepers(math.inf, (row["count"] + 1) / 2, row["support"])
    left = [-x for x in right]
    beam = solve(Model(springs=dict.fromkeys(right + left, math.inf), forces=[(0, 1)]))
    at = right[row["support"]]
    return {"M": beam.at(at, "M"), "R": beam.reactions[at], "M_wheel": beam.at(0, "M")}


def end_stiffness(row: Row) -> dict[str, float]:
    """A row of `end-stiffness`, from the rotation of the end under a unit moment."""
    span_count = min(row["spans"], _ENDLESS_SPANS)
    beam = _solve_beam({**_HANDBOOK_CASE, "spans": span_count, "load": "end-moment", "loaded": 1})
    return {"S": 1 / beam.at(0, "y", 1)}


def root_powers(row: Row) -> dict[str, float]:
    """A row of `root-powers`. q₂ⁿ = (−2 − √3)ⁿ = a + b√3 in whole numbers, and q₁q₂ = 1."""
    a = 1
    b = 0
    for _ in range(row["n"]):
        a, b = -2 * a - 3 * b, -a - 2 * b
    with localcontext(prec=DIGITS):
        q2 = a + b * Decimal(3).sqrt()
        return {"q1": float(1 / q2), "q2": float(q2)}
