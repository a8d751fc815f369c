"""Identities between the kinds of damage, and their peaks."""

import math
from functools import partial

import numpy as np
import pytest
from support import assert_close, assert_printed, column

import trackgen
from trackgen.reference import track
from trackgen.reference.compare import worst_difference
from trackgen.tables.catalogue import find
from trackgen.tables.grid import evaluate, read_axes, worst_imbalance

X = np.linspace(-4, 4, 41)
KINDS = ["failed-sleeper", "soft-sleeper", "odd-span", "hanging-sleeper", "joint", "broken-rail"]


@pytest.fixture(params=[1e-4, 0.05, 6, 1e6])
def table(request):
    return partial(trackgen.table, K=request.param, x=X)


def assert_same(one, other, values):
    for value in values.split():
        assert_close(one[value], other[value], 1e-9)


def test_no_damage_is_sound_track(table):
    assert_same(table("soft-sleeper", mu=1), table("sleeper"), "R M")
    assert_same(table("odd-span", span=1), table("midspan"), "M y")
    assert_same(table("joint", span=1, zeta=0), table("midspan"), "M y")
    pressing = table("sleeper").R > 0
    hanging = table("hanging-sleeper", count=1, gap=0)
    assert_same(hanging[pressing], table("sleeper")[pressing], "R M")
    assert (hanging.R[~pressing] == 0).all()


def test_three_ways_to_fail_one_sleeper(table):
    failed = table("failed-sleeper", count=1)
    assert_same(table("soft-sleeper", mu=0), failed, "M y R_next M_next")
    assert_same(table("odd-span", span=2), failed, "M y R_next M_next")
    assert_same(table("hanging-sleeper", count=1, gap=1e12), failed, "M y R_next M_next")


def test_a_soft_sleeper_is_xies_compensating_load(table):
    sound, mu = table("sleeper", x=0), 0.3
    assert_close(table("soft-sleeper", mu=mu, x=0).M, sound.M / (1 - (1 - mu) * sound.R), 1e-9)


def test_a_pin_under_the_wheel_is_two_ends_that_share_it(table):
    pin, end = table("joint", span=0.8, zeta=math.inf, x=0), table("broken-rail", overhang=0.4, x=0)
    assert_same(pin, end / 2, "y R_next M_next")
    assert_close(pin.kink, end.dip, 1e-9)


def test_a_hinge_keeps_the_symmetry(table):
    joint = table("joint", span=0.8, zeta=2)
    assert_same(joint, joint[::-1], "M y kink")


def test_a_gap_that_is_just_closing(table):
    failed = table("failed-sleeper", count=3, x=0)
    gaps = failed.y[0] * (1 + np.array([-1e-13, -2e-16, 0, 2e-16, 1e-13]))
    hanging = table("hanging-sleeper", count=3, gap=gaps, x=0)
    assert_close(hanging.M, [failed.M[0]] * 5, 1e-9)
    assert hanging.R.between(0, 1e-11).all()


@pytest.mark.parametrize("name", KINDS)
def test_the_sleepers_balance_the_wheel(name):
    axes = read_axes(find(name), {"K": [1e-4, 0.05, 6, 1e6], "x": 0})
    assert worst_imbalance(evaluate(find(name), axes)) < 1e-9


def test_failed_sleeper_ratios_from_a_separate_program():
    ratios = column("failed-sleeper-peaks", "M_ratio", K=[0.005, 0.05, 1], count=1)
    for ratio, printed in zip(ratios, ["1.2073", "1.362", "1.6479"], strict=True):
        assert_printed(ratio, printed)


@pytest.mark.parametrize("name", KINDS)
def test_no_wheel_position_beats_a_peak(name):
    peaks = trackgen.table(f"{name}-peaks", K=0.2).iloc[-1].to_dict()
    rail = track.DAMAGED[name](peaks)
    for value, sign in (("M_max", 1), ("M_min", -1), ("R_max", 1), ("y_max", 1)):
        swept = [sign * rail.extreme(x, value) for x in np.linspace(0, 4, 24).tolist()]
        assert 0.9 * sign * peaks[value] < max(swept) <= sign * peaks[value] + 1e-12


def test_the_closing_gap_is_the_largest_that_bears():
    (gap,) = column("hanging-sleeper-peaks", "gap_closing", K=0.1, count=2, gap=1)
    R = column("hanging-sleeper", "R", K=0.1, count=2, gap=[gap * 0.9999, gap], x="0:1:0.001")
    assert list(R.reshape(2, -1).max(axis=1) > 1e-12) == [True, False]


def test_the_step_at_a_break_is_the_ends_largest_movement_up_or_down():
    """With a short overhang on stiff track, a wheel in the first span lifts the end most."""
    peaks = trackgen.table("broken-rail-peaks", K=100, overhang=0.1)
    end = column("broken-rail", "y", K=100, overhang=0.1, x="0:2:0.001")
    assert -end.min() > end.max()
    assert_close(peaks.step, -end.min(), 1e-5)
    assert worst_difference("broken-rail-peaks", peaks, [0]).size < 1e-9
