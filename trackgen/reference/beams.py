"""The beam tables, by the stiffness method."""

import math
from decimal import Decimal, localcontext

from trackgen.reference.stiffness_method import DIGITS, Model, Solution, solve
from trackgen.reference.track import Row, sleepers

_HANDBOOK = {"K": math.inf, "ends": "simple", "eta": 0.5}


def _beam(row: Row) -> Solution:
    spans, D = int(row["spans"]), 24 * row["K"]
    model = Model(springs=dict.fromkeys(range(spans + 1), D))
    ends = row["ends"].split("-")
    for end, at, outward in ((ends[0], 0, -1), (ends[-1], spans, 1)):
        if end == "infinite":
            model.springs |= {at + outward * step: D for step in sleepers(row["K"], 1)}
        elif end != "elastic":
            model.springs[at] = math.inf
            model.turning_springs[at] = math.inf if end == "fixed" else 0
    everywhere = row["loaded"] == "all"
    for span in range(1, spans + 1) if everywhere else map(int, str(row["loaded"]).split("+")):
        _add_load(model, row, span - 1, span, spans if everywhere else None)
    return solve(model)


def _add_load(model: Model, row: Row, a: int, b: int, whole: int | None) -> None:
    near, far, middle = a + row["eta"], b - row["eta"], a + 0.5
    match row["load"]:
        case "point":
            model.forces += [(near, 1)]
        case "pair" | "antipair":
            model.forces += [(near, 0.5), (far, 0.5 if row["load"] == "pair" else -0.5)]
        case "uniform":
            model.spreads += [(a, b, 1, 1)]
        case "antiuniform":
            model.spreads += [(a, middle, 1, 1), (middle, b, -1, -1)]
        case "triangular":
            model.spreads += [(a, b, a / whole, b / whole) if whole else (a, b, 0, 1)]
        case "thermal":
            model.heated += [(a, b)]
        case "end-moment":
            model.couples = [(0, 1)]


def supports(row: Row) -> dict[str, float]:
    """`beam-supports`."""
    beam, at = _beam(row), row["support"]
    return {"M": beam.at(at, "M"), "R": beam.reactions[at], "slope": beam.at(at, "y", 1)}


def spans(row: Row) -> dict[str, float]:
    """`beam-spans`. Equal peaks are common, so x_max passes if the moment there is the peak."""
    beam, a, b = _beam(row), row["span"] - 1, row["span"]
    M_max = beam.peak("M", 1, a, b)
    shortfall = M_max - beam.at(a + row["x_max"], "M", before=row["x_max"] == 1)
    return {
        "M_mid": beam.at(a + 0.5, "M"),
        "y_mid": beam.at(a + 0.5, "y"),
        "M_max": M_max,
        "x_max": row["x_max"] + shortfall,
        "y_max": beam.peak("y", 1, a, b),
        "Q_left": beam.at(a, "M", 1),
        "Q_right": beam.at(b, "M", 1, before=True),
    }


def worst_supports(row: Row) -> dict[str, float]:
    """Load each span alone, and add up the effects of one sign."""
    alone = [supports({**row, **_HANDBOOK, "loaded": n + 1}) for n in range(row["spans"])]
    return {
        "M_min": sum(min(effect["M"], 0) for effect in alone),
        "R_max": sum(max(effect["R"], 0) for effect in alone),
    }


def worst_spans(row: Row) -> dict[str, float]:
    """Load every span that, alone, makes this one sag."""
    numbers = range(1, row["spans"] + 1)
    sagging = [n for n in numbers if spans({**row, **_HANDBOOK, "loaded": n})["M_mid"] > 0]
    return spans({**row, **_HANDBOOK, "loaded": "+".join(map(str, sagging))})


def failed_support(row: Row) -> dict[str, float]:
    """`failed-support`."""
    right = sleepers(math.inf, (row["count"] + 1) / 2, row["support"])
    rigid = dict.fromkeys([*right, *(-x for x in right)], math.inf)
    beam, at = solve(Model(springs=rigid, forces=[(0, 1)])), right[row["support"]]
    return {"M": beam.at(at, "M"), "R": beam.reactions[at], "M_wheel": beam.at(0, "M")}


def end_stiffness(row: Row) -> dict[str, float]:
    """The far end of 40 spans is felt as 10⁻⁴⁵, so they stand for any more."""
    case = {**_HANDBOOK, "spans": min(row["spans"], 40), "load": "end-moment", "loaded": 1}
    return {"S": 1 / _beam(case).at(0, "y", 1)}


def root_powers(row: Row) -> dict[str, float]:
    """(−2 − √3)ⁿ = a + b√3 in whole numbers, and q₁q₂ = 1."""
    a, b = 1, 0
    for _ in range(row["n"]):
        a, b = -2 * a - 3 * b, -a - 2 * b
    with localcontext(prec=DIGITS):
        q2 = a + b * Decimal(3).sqrt()
        return {"q1": float(1 / q2), "q2": float(q2)}
