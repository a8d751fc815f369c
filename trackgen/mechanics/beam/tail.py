"""A semi-infinite length of regular track, exact by the difference equation (Xie 1979, §2-2).

On unloaded regular track, the moments over the sleepers obey M_r = σM_(r−1) − πM_(r−2), so two
values fix the whole length. Let a force W and a sagging moment M₀ act on the free tip, one
spacing before sleeper 1. Without shear,

    M₁ = M₀ − W      M₂ = σM₁ − πM₀      y_r = δ²M_r / 24K
    y₀ = 2y₁ − y₂ − (M₀ + 4M₁ + M₂)/6      slope₀ = y₁ − y₀ + (2M₀ + M₁)/6

These give the tail's 2 × 2 flexibility. It stays exact with shear, since the difference equation
only becomes δ⁴M + 4K((1 − 6ε)δ² + 6)M = 0. Each tail has the K of the track on its own side,
which is all that a transition needs.
"""

import numpy as np

from trackgen.mechanics.beam.roots import decaying_sequence, recurrence
from trackgen.numerics.arrays import Array


class Tail:
    """A rail that runs from a free tip at 0 over sleepers at 1, 2, 3 and so on, without end.

    It is solved for two unit loads on the tip: a force, and a sagging moment. `flexibility` is
    the tip's movement under them, shaped (tracks, deflection or rotation, unit load).

    Args:
        K: the supports' relative stiffness, shaped (tracks,). It may be inf.
        shear: the rail's shear flexibility ε.
    """

    def __init__(self, K: Array, shear: float = 0.0) -> None:
        self._D = 24 * K[:, None]
        self._shear = shear
        self._sigma, self._pi = recurrence(K[:, None], shear)
        y, M = self._at_sleepers(2)
        rotation = y[1] - y[0] + (2 * M[0] + M[1]) / 6 - shear * (M[1] - M[0])
        self.flexibility: Array = np.stack([y[0], rotation], axis=1)
        self._cubics = np.empty((4, 2, 0))  # worked out as far as wheels are found to stand

    def tip_movement(self, distances: Array, loads: Array) -> Array:
        """The free tip's deflection and rotation under wheels, shaped (2, cases, tracks).

        By reciprocity, they are the deflections at the wheels under the two unit loads.

        Args:
            distances: from the tip to each wheel, in L, shaped (cases, tracks, wheels).
            loads: the wheels' loads in W, which broadcast to that shape.
        """
        tracks = len(self._D)
        span = distances.astype(int)
        eta = distances - span
        spans_needed = int(span.max()) + 1
        if spans_needed * tracks > self._cubics.shape[-1]:
            self._cubics = self._span_cubics(2 * spans_needed)
        columns = span * tracks + np.arange(tracks)[:, None]
        constant, linear, square, cube = self._cubics.take(columns, axis=-1)
        return np.vecdot(constant + eta * (linear + eta * (square + eta * cube)), loads)

    def _span_cubics(self, spans: int) -> Array:
        """Each span's deflection as a polynomial, shaped (power, unit load, spans × tracks)."""
        y, M = self._at_sleepers(spans + 1)
        slope = np.diff(y, axis=0) + (2 * M[:-1] + M[1:]) / 6
        coefficients = np.array([y[:-1], slope, -M[:-1] / 2, -np.diff(M, axis=0) / 6])
        return np.ascontiguousarray(coefficients.reshape(4, -1, 2).mT)

    def _at_sleepers(self, count: int) -> tuple[Array, Array]:
        """y and M at the points 0 to count − 1, each shaped (points, tracks, unit load)."""
        tracks = len(self._D)
        # Statics gives the moments at the tip and over the first sleeper.
        M0 = np.tile([0.0, 1.0], (tracks, 1))
        M1 = np.tile([-1.0, 1.0], (tracks, 1))
        M2 = self._sigma * M1 - self._pi * M0
        M = np.concatenate([[M0], decaying_sequence(M1, M2, self._sigma, self._pi, count + 1)])
        y = np.diff(M, 2, axis=0) / self._D
        # The three-moment equation at sleeper 1 gives the tip's deflection.
        tip = 2 * y[0] - y[1] - (M0 + 4 * M1 + M2) / 6 + self._shear * (M0 - 2 * M1 + M2)
        return np.concatenate([[tip], y])[:count], M[:count]
