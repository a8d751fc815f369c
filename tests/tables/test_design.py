"""The design tables, against a separate program's figures and against `check`."""

from dataclasses import replace

import numpy as np
import pytest
from support import PEAKS, assert_peaks, check

import trackgen
from trackgen import InputError
from trackgen.design.model.rails import RAILS


def row(name, **axes):
    (found,) = trackgen.table(name, **{"D_kN_per_mm": 60, **axes}).to_dict("records")
    return found


@pytest.mark.parametrize(
    ("name", "axes", "printed"),
    [
        ("train", {}, "20.637 -9.946 53.505 0.9030"),
        ("train-failed", {"count": 2}, "40.598 -18.819 99.633 2.7684"),
        ("train-hanging", {"count": 2, "gap_mm": 1.5}, "32.903 -15.219 82.663 2.0030"),
        ("train-joint", {"joint_kNm_per_rad": 3000}, "22.425 -13.776 62.757 1.4504"),
        ("train-break", {"overhang_mm": 300, "weight_kN": 1.7}, "25.001 -37.500 139.497 4.7960"),
    ],
)
def test_LM71_on_60E1_against_a_stiffness_method_program(name, axes, printed):
    assert_peaks(row(name, **axes), printed)


@pytest.mark.parametrize(
    ("name", "axes", "defect"),
    [
        (
            "train-hanging",
            {"count": 3, "gap_mm": 2},
            {"kind": "hanging", "sleeper": "0:2", "gap": "2 mm"},
        ),
        (
            "train-joint",
            {"joint_kNm_per_rad": 0},
            {"kind": "joint", "at": "250 mm", "stiffness": "0 kNm/rad"},
        ),
        ("train-break", {"overhang_mm": 100}, {"kind": "break", "at": "100 mm"}),
    ],
)
def test_a_row_among_others_equals_check_both_ways_round(name, axes, defect):
    case = {"rail": "136re", "vehicle": "e80", "spacing_mm": 500, "factor": 1.3, "weight_kN": 2}
    frame = trackgen.table(name, D_kN_per_mm=[15, 45, 200], **case, **axes)
    track = {"rail": "136RE", "spacing": "500 mm", "stiffness": "45 kN/mm", "weight": "2 kN"}
    train = {"vehicle": "E80", "dynamic_factor": 1.3, "both_ways": True}
    checked, found = check(defect, track=track, train=train), frame.iloc[1]
    for key in (*PEAKS, "K", "stress_foot_MPa", "stress_head_MPa"):
        assert found[key] == pytest.approx(checked[key], rel=2e-4), key
    assert (found.rail, found.vehicle) == ("136RE", "E80")


def test_at_a_break_hogging_gives_the_largest_stress():
    found = row("train-break", overhang_mm=500)
    assert found["stress_max_MPa"] == pytest.approx(125e3 * 0.5 / 333.6)  # W·a over the head's Z
    assert found["stress_max_MPa"] > 2 * found["stress_head_MPa"]


def test_the_largest_stress_may_be_the_foots_in_hogging(monkeypatch):
    """Every built-in rail has the weaker head, but a user's rail need not."""
    monkeypatch.setitem(RAILS, "60E1", replace(RAILS["60E1"], Z_foot=250e-6))
    found = row("train-break", overhang_mm=500)
    assert found["stress_max_MPa"] == pytest.approx(125e3 * 0.5 / 250)  # W·a over the foot's Z


def test_the_notes_rule_for_a_dynamic_factor_over_a_void():
    """With the sleepers held down, φ on the wheels is φ on the results at the gap δ/φ."""
    dynamic = row("train-hanging", count=2, gap_mm=3, factor=1.5)
    static = row("train-hanging", count=2, gap_mm=2)
    np.testing.assert_allclose([dynamic[k] for k in PEAKS], [1.5 * static[k] for k in PEAKS], 2e-4)


def test_lift_off_adds_under_four_per_cent_to_that_rule_where_it_is_worst_in_the_book():
    site = {"rail": "CN60", "vehicle": "DF4", "spacing_mm": 568, "weight_kN": 1.7, "count": 3}
    dynamic = row("train-hanging", **site, D_kN_per_mm=200, gap_mm=6, factor=2)
    static = row("train-hanging", **site, D_kN_per_mm=200, gap_mm=3)
    assert 1.01 < max(dynamic[key] / (2 * static[key]) for key in PEAKS) < 1.04


@pytest.mark.parametrize(
    ("name", "axes", "message"),
    [
        ("train", {"rail": "50N"}, r"unknown rail '50N'.*49E1.*\[\[rail\]\]"),
        ("train", {"D_kN_per_mm": 0.02}, "K = .* is out of range"),
        ("train", {"weight_kN": 0}, "weight_kN: 0 is out of range"),
        ("train-break", {"overhang_mm": 0}, "overhang_mm: 0 is out of range"),
        ("train-break", {"overhang_mm": 600}, "give less than the spacing, 600 mm"),
        ("train-break", {"weight_kN": 1e-4, "D_kN_per_mm": 60}, "overhang_mm=300.*without end"),
        ("train-hanging", {"gap_mm": "0:1:0.0001"}, "vehicle runs are more than the limit"),
    ],
)
def test_refusals(name, axes, message):
    with pytest.raises(InputError, match=message):
        trackgen.table(name, **axes)
