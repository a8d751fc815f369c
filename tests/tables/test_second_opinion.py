"""Every table, at the ends of its ranges, against a method that shares no formula with it."""

from itertools import product

import numpy as np
import pytest

import trackgen
from trackgen.reference.compare import METHODS, worst_difference
from trackgen.tables.axes import library_items
from trackgen.tables.catalogue import GROUPS, TABLES
from trackgen.tables.grid import read_axes

K = "1e-4, 0.05, 5.9999999, 6, 40, 1e6"
X = "-3.3, -1, 0, 0.25, 0.5, 1.8"
LOADS = "point, pair, antipair, uniform, antiuniform, triangular, thermal, end-moment"
BEAMS = {
    "spans": "1, 4",
    "ends": "simple, fixed, elastic, infinite, elastic-infinite, fixed-elastic, infinite-simple",
    "load": LOADS,
    "loaded": "1, 2+4, all",
    "eta": "0, 0.3, 1",
}
BEAM_LINES = {"spans": "1, 4", "ends": BEAMS["ends"], "x": "0, 0.3, 1, 2.5, 4"}
GIRDERS = {"mu": "0.001, 0.4, 1", "spans": "1, 4, inf", "loaded": "1, 2"}
SPRINGS = {"k1": "0, 1e-6, 1.5, 1e6, inf", "k2": "0, 3, inf"}
EACH_K = {
    "midspan": {"x": X},
    "sleeper": {"x": X},
    "failed-sleeper": {"count": "1, 2, 9", "x": X},
    "soft-sleeper": {"mu": "0, 0.3, 1e6", "x": X},
    "odd-span": {"span": "0.001, 1.3, 50", "x": X},
    "hanging-sleeper": {"count": "1, 3, 6", "gap": "0, 0.2, 2", "x": X},
    "joint": {"span": "0.4, 1", "zeta": "0.01, 2, inf", "x": X},
    "broken-rail": {"overhang": "0, 1e-6, 0.5, 3", "x": "0, 0.25, 0.5, 4.2"},
    "rail-end": {"overhang": "0, 0.5, 50"},
}
DESIGN = [table.name for table in GROUPS["design"]]
PEAKS = [name for name in TABLES if name.endswith("peaks")]
LIFTING = {"vehicle": "E80", "rail": "136RE", "spacing_mm": 495, "factor": 1.4, "weight_kN": 0.8}


def cases_over(names, axis, values, other_axes, rows):
    """A case for each table and each value of one axis, so that each has peaks of its own."""
    cases = []
    for name, value in product(names, values):
        cases.append((name, {axis: value, **other_axes}, rows))
    return cases


# Each case is a table, its axes, and the number of rows to sample.
CASES = [
    ("train-hanging", {"D_kN_per_mm": "40", "count": 3, "gap_mm": 2, **LIFTING}, 1),
    ("summary", {"K": K}, 6),
    ("rail-shear", {"K": K, "epsilon": "0, 0.07, 0.4, 10"}, 24),
    ("beam-worst-supports", {"spans": "2, 5", "load": "uniform, point"}, 20),
    ("beam-worst-spans", {"spans": "2, 5", "load": "uniform, point"}, 20),
    ("failed-support", {}, 20),
    ("end-stiffness", {}, 11),
    ("root-powers", {}, 20),
    ("spring-beam", {**SPRINGS, "eta": "0, 0.3"}, 40),
    ("spring-beam-modes", SPRINGS, 40),
    ("spring-beam-shapes", SPRINGS, 40),
    ("link-slab", {"L2": "0, 0.3, 0.74", "I2": "1e-6, 6.39e-2", "bearings": "held, free"}, 12),
    ("link-slab-paper", {"source": "ours"}, 7),
    ("hinged-slabs", {"slabs": "2, 30", "gamma": "0, 0.02, 1000"}, 40),
]
CASES += cases_over(DESIGN, "D_kN_per_mm", ["15, 900"], {}, 2)
CASES += cases_over(["train-joint", "train-break"], "D_kN_per_mm", ["40"], LIFTING, 1)
CASES += cases_over(["beam-supports", "beam-spans"], "K", ["1e-4", "0.3", "1e6", "inf"], BEAMS, 40)
CASES += cases_over(["beam-lines"], "K", ["1e-4", "0.3", "1e6", "inf"], BEAM_LINES, 25)
CASES += cases_over(PEAKS, "K", ["0.02", "1000"], {}, 2)
CASES += cases_over(["torsion", "torsion-summary"], "lambda_l", ["0.01", "3", "1000"], GIRDERS, 10)
for table_name, table_axes in EACH_K.items():
    CASES += cases_over([table_name], "K", K.split(", "), table_axes, 6)


def test_no_table_is_left_out():
    assert {name for name, _, _ in CASES} == set(TABLES) == set(METHODS)


@pytest.mark.parametrize(("name", "axes", "rows"), CASES, ids=[case[0] for case in CASES])
def test_table_agrees_with_its_second_opinion(name, axes, rows):
    frame = trackgen.table(name, **axes)
    sample = np.random.default_rng(len(frame)).permutation(len(frame))[:rows]
    if name == "summary":  # these are differences of the columns that are held to 1e-12
        assert worst_difference(name, frame, sample).size < 1e-9
        frame = frame.drop(columns=["R_error", "M_error", "beta", "beta_h"])
    if name in DESIGN:  # both sides search for a peak
        named = library_items(read_axes(TABLES[name], axes))
        assert worst_difference(name, frame, sample, named).size < 1e-4
        return
    closed_form = name in ("midspan", "sleeper", "summary")
    assert worst_difference(name, frame, sample).size < (1e-12 if closed_form else 1e-9)


@pytest.mark.parametrize("name", [name for name in TABLES if name not in DESIGN])
def test_the_second_opinion_notices_a_small_error(name):
    axes = {"K": 0.2} if name in PEAKS else {}
    frame = trackgen.table(name, **axes)
    value = TABLES[name].values[0].name
    frame.loc[0, value] += 1e-7 * (frame[value].abs().max() or 1)
    assert worst_difference(name, frame, [0]).size > 1e-8
