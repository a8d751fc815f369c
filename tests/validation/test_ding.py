"""Ding, Huang and Huang (2015).

The paper does not print the shear factor, H1, H2 or the mass. We INFERRED them from its results,
so agreement with those results validates nothing. The frequency ratios need no mass.
"""

import math

import numpy as np
import pytest
from support import assert_close, assert_printed, column

import trackgen

INF = math.inf
K_PAPER = 1.5233  # its K1 = 1.74e8 N·m/rad, times L/EI


@pytest.mark.parametrize(
    ("k1", "k2", "M", "y"),
    [
        (0, 0, [0, 1 / 4, 0], 1 / 48),
        (INF, INF, [-1 / 8, 1 / 8, -1 / 8], 1 / 192),
        (INF, 0, [-3 / 16, 5 / 32, 0], 7 / 768),
    ],
    ids=["pinned", "clamped", "propped"],
)
def test_static_limits_eqs_16_to_18(k1, k2, M, y):
    table = trackgen.table("spring-beam", k1=k1, k2=k2, eta=0.5, x=[0, 0.5, 1])
    assert_close(table.M, M, 1e-14)
    assert_close(table.y, [0, y, 0], 1e-14)


@pytest.mark.parametrize(
    ("k1", "k2", "offset", "equation"),
    [
        (0, 0, 0, np.sin),
        (INF, INF, 0.5, lambda z: np.cos(z) - 1 / np.cosh(z)),
        (INF, 0, 0.25, lambda z: np.tan(z) - np.tanh(z)),
    ],
    ids=["pinned", "clamped", "propped"],
)
def test_frequency_limits_eq_33(k1, k2, offset, equation):
    roots = column("spring-beam-modes", "lambda_L", k1=k1, k2=k2, mode="1:100:1")
    assert_close(equation(roots), 0 * roots, 1e-12, 1)
    assert_close(roots / math.pi, np.arange(1, 101) + offset, 0.01, 1)


def test_frequency_ratios_of_table_4():
    inner, end = column("spring-beam-modes", "frequency_ratio", k1=K_PAPER, k2=[K_PAPER, 0], mode=1)
    assert_printed(4.75 * end, "5.32")
    assert_printed(4.75 * inner, "5.89")  # the paper prints 5.88


def test_tables_2_and_4_with_the_inferred_inputs():
    (bridge,) = trackgen.table("link-slab", bearings="held").itertuples()
    assert bridge.K11 == pytest.approx(5.37e8, rel=0.01)
    assert_printed(bridge.K12 / 1e8, "1.759")  # the paper prints 1.74
    assert_printed(bridge.f_simple, "4.75")


def test_the_papers_impact_factors_and_the_ends_of_the_rule():
    (bridge,) = trackgen.table("link-slab").itertuples()
    assert_printed(bridge.impact_simple, "0.26")  # at 4.75 Hz
    assert_printed(bridge.impact_inner, "0.30")  # at 5.88 Hz
    assert bridge.impact_simple < bridge.impact_end < bridge.impact_inner
    table = trackgen.table("link-slab", mass=[1e5, 1738, 10])
    expected = [0.05, 0.1767 * math.log(table.f_simple[1]) - 0.0157, 0.45]  # JTG D60-2004
    assert_close(table.impact_simple, expected, 1e-15)


@pytest.mark.parametrize("gamma", [0, 0.02, 5])
@pytest.mark.parametrize("slabs", [2, 12, 30])
def test_shares_sum_to_one_and_are_reciprocal(slabs, gamma):
    shares = column("hinged-slabs", "share", slabs=slabs, gamma=gamma).reshape(slabs, slabs)
    assert_close(shares.sum(axis=1), np.ones(slabs), 1e-12)
    assert_close(shares, shares.T, 1e-12)


def test_slabs_together_act_as_one_clamped_beam_eqs_36_and_37():
    deck = {"slabs": 9, "width": 1, "gamma": 0.02, "span": 20, "EI": 2e9, "soffit": 0.5}
    found = trackgen.slab_response([(10, 1.5, 1e5), (10, 3.3, 1e5)], springs=(INF, INF), **deck)
    assert_close(found.moment.sum(), 2e5 * 20 / 8, 1e-12)
    assert_close(found.deflection.sum(), 2e5 * 20**3 / (192 * 2e9), 1e-12)
    assert_close(found.strain, found.moment * 0.5 / 2e9, 1e-12)
    alone = trackgen.slab_response([(10, 1.5, 1e5)], **deck).moment / (1e5 * 20 / 4)
    assert_close(alone, column("hinged-slabs", "share", slabs=9, gamma=0.02, loaded=2), 1e-12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"x": [5, 10]}, "x: give one number, not 2"),
        ({"gamma": [0.02, 0.05]}, "gamma: give one number"),
        ({"span": None}, "span: None is not a number"),
        ({"springs": 1e8}, "springs: give two stiffnesses"),
        ({"wheels": (10, 1.5, 1e5)}, "each as (along, across, load)"),
        ({"wheels": None}, "each as (along, across, load)"),
        ({"wheels": [([5, 6], 1.5, 1e5)]}, "wheels, along: give one number"),
    ],
)
def test_a_deck_refuses_a_list_for_a_number_and_the_reverse(change, message):
    deck = {"slabs": 9, "width": 1, "gamma": 0.02, "span": 20, "EI": 2e9, "soffit": 0.5}
    with pytest.raises(trackgen.InputError) as refusal:
        trackgen.slab_response(**deck | {"wheels": [(5, 1.5, 1e5), (10, 3.3, 1e5)]} | change)
    assert message in str(refusal.value)
