"""The usual design method: the sleepers smeared into a foundation of modulus u = D/L."""

import numpy as np

from trackgen.numerics.arrays import Array


def wavenumber(K: Array | float) -> Array:
    """k L, where k⁴ = u/4EI."""
    return np.power(6 * K, 0.25)


def influence(K: Array | float, x: Array | float) -> tuple[Array, Array]:
    """The reaction over one spacing (W) and the moment (W L), x spacings from a wheel.

    R = (kL/2)·e^(−kx)(cos kx + sin kx) and M = e^(−kx)(cos kx − sin kx)/4kL, for any K > 0.
    """
    k = wavenumber(K)
    phase = k * np.abs(x)
    cosine, sine = np.exp(-phase) * np.cos(phase), np.exp(-phase) * np.sin(phase)
    return k / 2 * (cosine + sine), (cosine - sine) / (4 * k)
