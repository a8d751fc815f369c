import numpy as np
from support import assert_close, column

from trackgen.reports.figures import nomogram_scales


def _ruler(one, other, x):
    return one[1] + (other[1] - one[1]) * (x - one[0]) / (other[0] - one[0])


def test_a_ruler_finds_K_and_R0():
    random = np.random.default_rng(31)
    for I, L, D in random.uniform([1000, 450, 5], [4500, 800, 500], (200, 3)):
        K = D * 1e6 * (L / 1e3) ** 3 / (24 * 210e9 * I * 1e-8)
        turn = (
            nomogram_scales.TURN.x,
            _ruler(nomogram_scales.I.point(I), nomogram_scales.L.point(L), nomogram_scales.TURN.x),
        )
        height = _ruler(turn, nomogram_scales.D.point(D), nomogram_scales.K.x)
        assert_close(nomogram_scales.K.point(K)[1], height, 1e-12, 1)
        R0 = column("summary", "R0", K=K)[0]
        assert_close(nomogram_scales.K.point(nomogram_scales.K_for(R0))[1], height, 1e-9, 1)
