"""Chen and Cai (1992), with l = 1 and λ²/k² = 1 − μ."""

import math

import numpy as np
import pytest
from support import assert_close, assert_printed, column

import trackgen

X = np.linspace(-0.5, 0.5, 11)  # from the middle of the loaded span


def _constants(lam, mu):
    """c, d, e and f of eq. 21."""
    ch, sh = math.cosh(lam / 2), math.sinh(lam / 2)
    bracket = lam / mu * ch - 2 * sh
    first, second = lam**2 * ch * bracket, lam**3 / mu * sh**2
    return 2 * mu * bracket, lam**2 * sh, first + second, first - second


@pytest.mark.parametrize("spans", [1, 3, 9, math.inf])
@pytest.mark.parametrize(("lam", "mu"), [(0.5, 1), (3, 0.4), (10, 0.1)])
def test_uniform_torque_eqs_23_to_30(lam, mu, spans):
    c, d, e, f = _constants(lam, mu)
    if spans == math.inf:
        A, B, root = c + d, c - d, (e + f) * math.sqrt((e - f) / (e + f))
        C3, middle = (A * f - B * e + B * root) / (f * root), 1
    else:
        cosines = np.cos(np.arange(1, 2 * spans, 2) * math.pi / spans)
        C3, middle = np.mean((c + d - (c - d) * cosines) / (e - f * cosines)), (spans + 1) // 2
    case = {"lambda_l": lam, "mu": mu, "spans": spans, "loaded": middle, "load": "uniform"}
    table = trackgen.table("torsion", x=X + 0.5, **case)
    ch = math.cosh(lam / 2)
    assert_close(table.twist, (0.25 + (np.cosh(lam * X) - ch) * C3 - X**2) / 2, 1e-10)
    at_support = (2 / lam**2 - ch * C3) / 2 - (1 - mu) / lam**2
    assert_close(table.B.iloc[[0, -1]], [at_support] * 2, 1e-10, table.B.abs().max())


def test_point_torque_obeys_what_section_3_breaks():
    table = trackgen.table("torsion", lambda_l=3, mu=0.4, spans=1, load="point", x=[0, 0.5, 1])
    assert_printed(table.twist[1], "0.189657")  # below Saint-Venant's 0.25
    assert_close(table.B[[0, 2]], [0, 0], 1e-15, 1)  # none at a free end


def test_mid_span_often_governs():
    case = {"lambda_l": 3, "mu": 0.4, "spans": 3}
    assert list(column("torsion-summary", "governs", **case)) == ["midspan", "midspan"]
    case = {"lambda_l": 20, "mu": 1, "spans": 3, "load": "uniform"}
    assert list(column("torsion-summary", "governs", **case)) == ["support"]


def test_a_short_girder_is_a_continuous_beam_and_a_long_one_twists_freely():
    B = column("torsion", "B", lambda_l=0.01, mu=1, spans=3, loaded=2, load="uniform", x=0)
    assert_close(B, -1 / 20, 1e-4)
    twist = column("torsion", "twist", lambda_l=1000, spans=3, load="point,uniform", x=0.5)
    assert_close(twist, [1 / 4, 1 / 8], 2e-3)
