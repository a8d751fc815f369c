"""Zhou, Yue, Pan and Lan. Their supports count from 1."""

import math
from functools import partial

import numpy as np
import pytest
from support import assert_close, column

ROOT3 = math.sqrt(3)
PHI1, PHI2 = 2 + ROOT3, 2 - ROOT3
FIXED_END = {"point": -1 / 8, "uniform": -1 / 12, "thermal": 1}  # their table 1
SPANS = pytest.mark.parametrize("n", [1, 2, 5, 8])
supports = partial(column, "beam-supports")


def plus(j):
    return PHI1**j + PHI2**j


def minus(j):
    return PHI1**j - PHI2**j


@SPANS
def test_end_moment_eqs_15_and_16(n):
    k = np.arange(1, n + 2)
    slopes = supports("slope", spans=n, load="end-moment", loaded=1)
    assert_close(slopes, (-1.0) ** (k - 1) * plus(n + 1 - k) / (2 * ROOT3 * minus(n)), 1e-12)
    assert_close(-slopes[::-1], (-1.0) ** (n - k) * plus(k - 1) / (2 * ROOT3 * minus(n)), 1e-12)


def test_end_stiffness_eqs_17_and_29():
    n = np.arange(1, 30)
    assert_close(column("end-stiffness", "S", spans=n), 2 * ROOT3 * minus(n) / plus(n), 1e-14)
    assert_close(column("end-stiffness", "S", spans="10000,inf"), [2 * ROOT3] * 2, 1e-15)


@SPANS
def test_any_load_on_one_span_eq_22(n):
    k, eta = np.arange(1, n + 2), 0.3
    M1, M2 = -eta * (1 - eta) ** 2, -(eta**2) * (1 - eta)
    for u in range(1, n + 1):
        left = (-1.0) ** (u - k + 1) * plus(k - 1) * (plus(n - u + 1) * M1 + plus(n - u) * M2)
        right = (-1.0) ** (k - u - 1) * plus(n + 1 - k) * (plus(u - 1) * M1 + plus(u) * M2)
        expected = np.where(k <= u, left, right) / (4 * ROOT3 * minus(n))
        assert_close(supports("slope", spans=n, load="point", eta=eta, loaded=u), expected, 1e-12)


@SPANS
@pytest.mark.parametrize("load", FIXED_END)
def test_symmetric_load_on_one_span_eqs_23_and_24(n, load):
    k, fixed = np.arange(1, n + 2), FIXED_END[load]
    for u in range(1, n + 1):
        j, side = np.where(k <= u, k - 1, n + 1 - k), np.where(k <= u, n - u, u - 1)
        shared = (-1.0) ** (u - k + 1) * (ROOT3 * plus(side) + minus(side)) * fixed / minus(n)
        M = shared * ROOT3 * minus(j) / 2 * np.where(k <= u, -1, 1)
        case = {"spans": n, "load": load, "loaded": u}
        assert_close(supports("slope", **case), shared * plus(j) / 4, 1e-12)
        assert_close(supports("M", **case), M, 1e-12, abs(fixed))


@SPANS
@pytest.mark.parametrize("load", FIXED_END)
def test_all_spans_loaded_eqs_25_to_28(n, load):
    k, fixed = np.arange(1, n + 2), FIXED_END[load]
    sign, far_sign = (-1.0) ** k, (-1.0) ** (n - k)
    slope = (sign * plus(n + 1 - k) - far_sign * plus(k - 1)) / (2 * ROOT3 * minus(n))
    assert_close(supports("slope", spans=n, load=load), slope * fixed, 1e-12)
    c = supports("M", spans=n, load=load) / fixed
    assert_close(c, 1 + (sign * minus(n + 1 - k) + far_sign * minus(k - 1)) / minus(n), 1e-12, 1)
    m = (n + 1) // 2
    odd = (PHI1 ** (m - k + 1) - PHI2 ** (m - k)) / (PHI1**m - PHI2 ** (m - 1))
    assert_close(c, 1 + sign * (odd if n % 2 else plus(m - k + 1) / plus(m)), 1e-12, 1)
