"""The one solver for irregular track and continuous beams.

The unknowns are y and its first three derivatives at the start of each region. Taylor's formula
carries them exactly to the next node, where four equations tie them to the next region. Unlike a
stiffness matrix, these stay well conditioned for very short regions and for rigid supports.
"""

from functools import cached_property
from math import factorial

import numpy as np

from trackgen.mechanics import banded, contact
from trackgen.mechanics.beam import Beam, End, Loads
from trackgen.mechanics.response import Response
from trackgen.mechanics.tail import Tail
from trackgen.numerics.arrays import Array

_INTO_TAIL = (np.array([1, -1, 1, -1]), np.array([1, 1, 1, 1]))  # the left tail runs backwards
_NEGLIGIBLE = 1e-100  # arithmetic on numbers near underflow is many times slower


class Solver:
    """A beam's factored equations. Time and memory are linear in its number of nodes."""

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self._tail = Tail(beam.K) if End.TAIL in beam.ends else None
        self._before, self._after = _node_equations(beam)
        carry = np.zeros((len(beam.nodes), 4, 4), beam.nodes.dtype)
        for row, column in zip(*np.triu_indices(4), strict=True):
            power = int(column - row)
            carry[:, row, column] = beam.lengths[:-1] ** power / factorial(power)
        links = np.concatenate([self._before @ carry, self._after], axis=-1)
        self._solve = banded.factor(self._end_equations(0), links, self._end_equations(1))

    def solve(self, loads: Loads) -> Response:
        """The response to each load case, with contact under hanging supports settled."""
        beam, hanging = self.beam, self.beam.hanging
        states = self._states(self._right_side(loads))
        if not hanging.any():
            return Response(beam, loads, states)
        # Start with no gaps, then lower the seats. To start with no springs instead would
        # subtract large deflections, and lose digits on stiff track.
        nodes = np.flatnonzero(hanging)
        seated = beam.springs[:, nodes] * states[..., nodes + 1, 0]
        lifted, lowered = contact.settle(self._seat_stiffness, seated, beam.gaps[:, nodes])
        unit = self._under_lowered_seats.reshape(len(beam.K), len(nodes), -1)
        states += (lowered.swapaxes(0, 1) @ unit).swapaxes(0, 1).reshape(states.shape)
        return Response(beam, loads, states, lifted)

    def _states(self, right: Array) -> Array:
        return self._solve(right).reshape(*right.shape[:2], -1, 4)

    @cached_property
    def _under_lowered_seats(self) -> Array:
        """The states as each hanging support's seat sinks by 1: (tracks, m, regions, order)."""
        nodes = np.flatnonzero(self.beam.hanging)
        right = np.zeros((len(nodes), len(self.beam.K), 4 * len(self.beam.starts)))
        right[np.arange(len(nodes)), :, 4 * nodes + 5] = self._after[:, nodes, 3, 0].T
        states = self._states(right).swapaxes(0, 1)
        return np.where(np.abs(states) > _NEGLIGIBLE, states, 0)

    @cached_property
    def _seat_stiffness(self) -> Array:
        """The reaction that each hanging support loses as another's seat sinks: (tracks, m, m)."""
        # The jump in shear keeps its digits where a stiff spring's squeeze does not.
        return np.diff(self._under_lowered_seats[..., 3])[..., self.beam.hanging]

    def _right_side(self, loads: Loads) -> Array:
        beam = self.beam
        right = np.zeros((loads.cases, len(beam.K), 4 * len(beam.starts)), beam.nodes.dtype)
        if loads.terms or loads.curvature is not None:
            arriving = [loads.effect(order, slice(-1), beam.lengths[:-1]) for order in range(4)]
            for equation, order in np.argwhere(self._before.any(axis=(0, 1))):
                weight = self._before[..., equation, order]
                right[..., 2 + equation : -2 : 4] -= weight * arriving[order]
        for rows, out_on_tail in zip((slice(2), slice(-2, None)), loads.beyond, strict=True):
            if out_on_tail and self._tail:
                distances, sizes = out_on_tail
                right[..., rows] = (self._tail.shapes(distances) * sizes[..., None]).sum(axis=-2)
        return right

    def _end_equations(self, side: int) -> Array:
        rows = np.zeros((len(self.beam.K), 2, 4), self.beam.nodes.dtype)
        if self.beam.ends[side] is End.TAIL and self._tail:
            # The tip of the tail moves as the force y‴ and the moment −y″ on it make it.
            rows[:, 0, 0] = rows[:, 1, 1] = 1
            rows[..., 2] = self._tail.flexibility[..., 1]
            rows[..., 3] = -self._tail.flexibility[..., 0]
            return rows * _INTO_TAIL[side]
        rows[:, 0, 1 if self.beam.ends[side] is End.CLAMPED else 2] = 1
        rows[:, 1, 3] = 1
        return rows


def _node_equations(beam: Beam) -> tuple[Array, Array]:
    """The factors on the state before and after each node, as (tracks, nodes, equation, order).

    Deflection and moment pass through, the slope jumps by ζM and the shear by Dy.
    """
    after = np.tile(np.eye(4, dtype=int), (*beam.springs.shape, 1, 1)).astype(beam.nodes.dtype)
    before = -after
    after[..., 1, 2] = -beam.hinges
    after[..., 3, 0] = beam.springs
    pinned, rigid = beam.hinges == np.inf, beam.springs == np.inf
    before[:, pinned, 1], after[:, pinned, 1] = 0, (0, 0, 1, 0)  # no moment
    before[:, beam.breaks, 0], after[:, beam.breaks, 0] = (0, 0, 0, 1), 0  # no shear
    before[rigid, 3], after[rigid, 3] = 0, (1, 0, 0, 0)  # no deflection
    # Weight a stiff spring's equation so that pivoting takes it for y, and never for the shear.
    stiff = ~rigid & (beam.springs > 1)
    for factors in (before, after):
        factors[stiff, 3] /= np.sqrt(beam.springs[stiff])[:, None]
    return before, after
