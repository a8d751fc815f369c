"""A semi-infinite length of regular track, exact by the difference equation (Xie 1979, §2-2)."""

import numpy as np

from trackgen.mechanics import span
from trackgen.mechanics.roots import dying_away, recurrence
from trackgen.numerics.arrays import Array


class Tail:
    """Rail from a bare tip at 0, on sleepers at 1, 2, 3 and so on, for each K (inf allowed).

    Its two modes are a unit force and a unit sagging moment on the tip. By reciprocity, a mode's
    deflection at a point is also the tip's deflection, or slope, under a wheel at that point.
    """

    def __init__(self, K: Array) -> None:
        self._D = 24 * K[:, None]
        self._sigma, self._pi = (value[:, None] for value in recurrence(K))
        y, M = self._over_sleepers(2)
        slope = y[1] - y[0] + (2 * M[0] + M[1]) / 6
        self.flexibility: Array = np.stack([y[0], slope], axis=1)  # (K, y or slope, mode)

    def shapes(self, distance: Array) -> Array:
        """Each mode's deflection (W L³/EI) at distances shaped (cases, K, wheels), mode last."""
        near = distance.astype(int)
        eta = (distance - near)[..., None]
        y, M = (values.reshape(-1, 2) for values in self._over_sleepers(int(near.max()) + 2))
        tracks = len(self._D)
        left = near * tracks + np.arange(tracks)[:, None]
        right = left + tracks
        bending = span.deflection_from_moments(M.take(left, 0), M.take(right, 0), eta)
        return y.take(left, 0) * (1 - eta) + y.take(right, 0) * eta + bending

    def _over_sleepers(self, count: int) -> tuple[Array, Array]:
        """y and M at 0, 1, 2, … for at least `count` points, as (point, K, mode)."""
        M0, M1 = (np.tile(mode, (len(self._D), 1)) for mode in ([0.0, 1.0], [-1.0, 1.0]))
        M2 = self._sigma * M1 - self._pi * M0
        M = np.concatenate([[M0], dying_away(M1, M2, self._sigma, self._pi, count + 1)])
        y = np.diff(M, 2, axis=0) / self._D
        tip = 2 * y[0] - y[1] - (M0 + 4 * M1 + M2) / 6  # the three-moment equation at sleeper 1
        return np.concatenate([[tip], y]), M
