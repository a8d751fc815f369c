"""The summary's way from a measured deflection back to D."""

import numpy as np
import pytest

import trackgen
from trackgen.reference.stiffness_method import Model, solve


@pytest.mark.parametrize("D", [4, 23, 70, 410])
def test_one_reading_gives_back_the_stiffness_that_caused_a_deflection(D):
    W, L, EI = 125, 0.6, 6380  # kN and m; D is in kN/mm
    springs = dict.fromkeys(range(-80, 81), 1000 * D * L**3 / EI)
    y = solve(Model(springs=springs, forces=[(0, 1)])).at(0, "y") * W * L**3 / EI

    summary = trackgen.table("summary")
    R0 = np.interp(W * L**3 / (24 * EI * y), summary.K_over_R0, summary.R0)
    assert R0 * W / (1000 * y) == pytest.approx(D, rel=5e-4)
