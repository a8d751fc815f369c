"""Xie Tianfu (1979), chapter 1. Its supports count outwards from the loaded span."""

import math

import numpy as np
import pytest
from support import assert_close, assert_printed, column

Q1, Q2 = -2 + math.sqrt(3), -2 - math.sqrt(3)  # eq. 1-2
ETA, N = 0.3, 4
R = np.arange(N + 1)
# The load, eta, Xie's 5 (symmetric) or 3 (antisymmetric), and the right side of his equation.
CENTRE_LOADS = [
    ("point", 0.5, 5, -3 / 8),
    ("pair", ETA, 5, -1.5 * ETA * (1 - ETA)),
    ("uniform", 0.5, 5, -1 / 4),
    ("antipair", ETA, 3, -0.5 * ETA * (1 - ETA) * (1 - 2 * ETA)),
    ("antiuniform", 0.5, 3, -1 / 32),
]


def _outwards(ends, load, eta):
    """The moments to the left and to the right of the middle one of 2N + 1 spans."""
    M = column("beam-supports", "M", spans=2 * N + 1, ends=ends, load=load, eta=eta, loaded=N + 1)
    return M[N::-1], M[N + 1 :]


def _both_roots(constant):
    return sum(constant(q) * q**R for q in (Q1, Q2))  # eq. 1-3


@pytest.mark.parametrize(("load", "eta", "a", "side"), CENTRE_LOADS)
@pytest.mark.parametrize("ends", ["infinite", "simple", "fixed"])
def test_middle_span_loaded_sections_1_1_1_to_1_2_2(ends, load, eta, a, side):
    def fixed(q):
        far = (2 * a * q**2 + (a + 2) * q + 1) * q ** (2 * (N - 1))
        return side * (2 + q) / (2 * a + (a + 2) * q + q**2 - far)

    expected = {
        "infinite": side / (a + Q1) * Q1**R,
        "simple": _both_roots(lambda q: side / (a + q - (a * q + 1) * q ** (2 * N - 1))),
        "fixed": _both_roots(fixed),
    }[ends]
    left, right = _outwards(ends, load, eta)
    assert_close(left, expected, 1e-12)
    assert_close(right, expected if a == 5 else -expected, 1e-12)


def test_eccentric_load_section_1_1_3():
    scale = -ETA * (1 - ETA) / (1 - (4 + Q1) ** 2)
    near, far = _outwards("infinite", "point", ETA)
    assert_close(near, scale * ((1 + ETA) - (4 + Q1) * (2 - ETA)) * Q1**R, 1e-12)
    assert_close(far, scale * ((2 - ETA) - (4 + Q1) * (1 + ETA)) * Q1**R, 1e-12)


@pytest.mark.parametrize(("load", "fixed_end"), [("point", 1 / 8), ("uniform", 1 / 12)])
def test_all_spans_loaded_sections_1_2_1_and_1_2_2(load, fixed_end):
    simple, fixed = (
        column("beam-supports", "M", spans=N, ends=ends, load=load) for ends in ("simple", "fixed")
    )
    assert_close(simple, _both_roots(lambda q: fixed_end / (q**N + 1)) - fixed_end, 1e-12)
    assert_close(fixed, np.full(N + 1, -fixed_end), 1e-12)


def test_triangular_load_sections_1_2_1_and_1_2_2():
    def fixed(q):
        below = (2 + q) ** 2 - (2 * q + 1) ** 2 * q ** (2 * (N - 1))
        return (2 + q + (2 * q + 1) * q ** (N - 1)) / below * (-1 / (30 * N))

    for ends, constant in (("simple", lambda q: q**N / (q ** (2 * N) - 1) / 12), ("fixed", fixed)):
        M = column("beam-supports", "M", spans=N, ends=ends, load="triangular")
        assert_close(M, _both_roots(constant) - R / (12 * N), 1e-12)


def test_failed_support_section_1_1_2():
    M, under_wheel = (
        column("failed-support", value, count=[0, 1], support=0) for value in ("M", "M_wheel")
    )
    assert_close(M, [-3 / 8 / (5 + Q1), -1.5 / (8 + Q1)], 1e-12)
    assert_printed(M[1], "-0.194")
    assert_printed(under_wheel[1], "0.306")
    assert_printed(under_wheel[1] / under_wheel[0], "1.79")
    # Xie prints −0.0793 and 0.1707, one off in the last place from his own formula.
    assert (M[0].round(4), under_wheel[0].round(4)) == (-0.0792, 0.1708)


def test_stiff_track_reaches_the_rigid_figures():
    assert_printed(column("failed-sleeper", "M_next", K=1e6, count=1, x=0)[0], "-0.194")
    assert_printed(column("failed-sleeper", "M", K=1e6, count=1, x=0)[0], "0.306")
    assert_close(column("midspan", "M", K=1e6, x=0), 0.25 - 3 / 8 / (5 + Q1), 1e-6)
    ratios = column("failed-sleeper-peaks", "M_ratio", K="0.005:1e6:R5", count=1)
    assert (np.diff(ratios) > 0).all()
    assert_printed(ratios[-1], "1.79")


def test_root_powers_table_1_2():
    q1, q2 = (column("root-powers", root, n="0:20:1") for root in ("q1", "q2"))
    whole = [2, -4]  # q1ⁿ + q2ⁿ obeys eq. 1-1 in whole numbers
    while len(whole) < 21:
        whole.append(-4 * whole[-1] - whole[-2])
    np.testing.assert_allclose(q1 + q2, whole, rtol=1e-14)
    np.testing.assert_allclose(q1 * q2, 1, rtol=1e-14)
