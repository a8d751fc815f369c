"""Contact under supports that push but never pull."""

import numpy as np

from trackgen.numerics.arrays import Array

_PIVOT_ROUNDS = 12
_ROUNDING = 1e-14


def settle(stiffness: Array, reactions: Array, gaps: Array) -> tuple[Array, Array]:
    """Which supports have lost contact, and the seat of each: where its spring is unstressed.

    The reactions are r = reactions − stiffness·seats. A support in contact has seat = gap and
    r ≥ 0. A lifted one has seat ≤ gap and r = 0. `stiffness`, shaped (tracks, m, m), is positive
    definite, so there is one solution. `gaps` is (tracks, m), and the rest (cases, tracks, m).

    A few rounds of block pivoting settle nearly all cases at once. Pivoting can cycle, so any
    case that is left goes to Lawson and Hanson's method, which lowers the energy at each step
    and therefore ends. A gap that is just closing counts as settled either way.
    """
    diagonals = _diagonals(stiffness)
    seated = reactions.reshape(-1, gaps.shape[1])
    track = np.arange(len(seated)) % len(gaps)
    slack = _ROUNDING * np.abs(seated).max(axis=1, keepdims=True)
    lifted = (reactions < diagonals[0] * gaps).reshape(seated.shape)
    seats = np.empty_like(seated)
    pending = np.arange(len(seated))
    for attempt in range(_PIVOT_ROUNDS + 1):
        if attempt == _PIVOT_ROUNDS:
            for case in pending:
                lifted[case] = _least_energy(
                    stiffness[track[case]], seated[case], gaps[track[case]]
                )
        band, gap = diagonals.take(track[pending], 1), gaps.take(track[pending], 0)
        free, r = lifted.take(pending, 0), seated.take(pending, 0)
        seats[pending] = trial = _release(band, free, r - _times(band, gap * ~free)) + gap * ~free
        # Both faults are judged as forces, so that one tolerance serves.
        wrong = np.where(free, (gap - trial) * band[0], r - _times(band, trial)) < -slack[pending]
        if attempt == _PIVOT_ROUNDS or not wrong.any():
            break
        lifted[pending] ^= wrong
        pending = pending[wrong.any(axis=1)]
    return lifted.reshape(reactions.shape), seats.reshape(reactions.shape)


def _least_energy(stiffness: Array, reactions: Array, gaps: Array) -> Array:
    """The lifted supports of one case, from a non-negative least-squares problem in gap − seat."""
    from scipy import linalg, optimize

    lower = linalg.cholesky(stiffness, lower=True)
    target = linalg.solve_triangular(lower, stiffness @ gaps - reactions, lower=True)
    return optimize.nnls(lower.T, target, maxiter=100 * len(target))[0] > 0


def _diagonals(stiffness: Array) -> Array:
    """The lower band, as (diagonal, track, column). Beyond it the entries are below rounding."""
    felt = np.abs(stiffness) > 1e-18 * stiffness.max(axis=(1, 2), keepdims=True)
    rows, columns = np.nonzero(felt.any(axis=0))
    band = np.zeros((np.max(rows - columns) + 1, *stiffness.shape[:2]))
    for below, diagonal in enumerate(band):
        diagonal[:, : diagonal.shape[1] - below] = stiffness.diagonal(-below, 1, 2)
    return band


def _release(band: Array, free: Array, reactions: Array) -> Array:
    """The seats that unload the `free` supports. All cases form one long band matrix."""
    from scipy.linalg import lapack

    kept = band * free
    kept[0] += ~free
    for below in range(1, len(band)):
        kept[below, :, :-below] *= free[:, below:]
    _, seats, failed = lapack.dpbsv(
        kept.reshape(len(band), -1), (reactions * free).ravel(), lower=1
    )
    if failed:
        raise ArithmeticError("the contact equations are singular")
    return seats.reshape(free.shape)


def _times(band: Array, vectors: Array) -> Array:
    product = band[0] * vectors
    for below in range(1, len(band)):
        product[:, below:] += band[below, :, :-below] * vectors[:, :-below]
        product[:, :-below] += band[below, :, :-below] * vectors[:, below:]
    return product
