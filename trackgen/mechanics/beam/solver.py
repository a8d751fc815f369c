"""The one solver for irregular track and continuous beams.

The unknowns are the state at the start of each region: y and its first three derivatives.
Taylor's formula carries the state exactly to the next node, where four equations tie it to the
next region's. Unlike a stiffness matrix, these equations stay well conditioned for very short
regions and for rigid supports.

At a node the deflection and the moment pass through, the slope jumps by ζM at a joint of
flexibility ζ, and the shear force jumps by Dy at a sleeper. A pin passes no moment, and a break
passes no shear either.

In a beam that shears, the three derivatives stand for the section's slope, −M and −Q, and
y′ = slope + εQ.
"""

from collections.abc import Sequence
from functools import cached_property
from math import factorial

import numpy as np

from trackgen.mechanics.beam import banded
from trackgen.mechanics.beam.contact import Contact
from trackgen.mechanics.beam.model import Beam, End, Loads
from trackgen.mechanics.beam.response import Response
from trackgen.mechanics.beam.tail import Tail
from trackgen.numerics.arrays import Array

# The four parts of a state. A node has one equation for each, in the same order.
Y, SLOPE, MOMENT, SHEAR = range(4)
_LEFT, _RIGHT = range(2)
_END_EQUATIONS = 2  # at each end; the nodes' equations lie between them
# The left tail runs backwards, which changes the sign of the odd derivatives.
_SIGNS_INTO_TAIL = (np.array([1, -1, 1, -1]), np.array([1, 1, 1, 1]))
_NEGLIGIBLE = 1e-100  # smaller values become 0, since arithmetic near underflow is very slow


class Solver:
    """A beam's factored equations.

    Time and memory are linear in the number of nodes, and quadratic in those that can lift.
    """

    def __init__(self, beam: Beam) -> None:
        self.beam = beam
        self.tails = _tails(beam)
        self._before, self._after = _node_equations(beam)
        self._used_before = np.argwhere(self._before.any(axis=(0, 1))).tolist()
        links = np.concatenate([self._before @ _transfer_matrices(beam), self._after], axis=-1)
        self._solve = banded.factor(self._end_equations(_LEFT), links, self._end_equations(_RIGHT))

    def solve(self, loads: Loads) -> Response:
        """Find the beam's response to each load case."""
        load_effects = []
        if loads.terms or loads.curvature is not None:
            lengths = self.beam.lengths[:-1]
            load_effects = [loads.effect(order, slice(-1), lengths) for order in range(4)]
        tip_movements: list[Array | None] = [None, None]
        for side in (_LEFT, _RIGHT):
            tail = self.tails[side]
            on_tail = loads.on_tails[side]
            if tail and on_tail:
                tip_movements[side] = tail.tip_movement(on_tail.distances, on_tail.loads)
        states, lifted = self.states(loads.cases, load_effects, tip_movements)
        return Response(self.beam, loads, states, lifted)

    def states(
        self,
        cases: int,
        load_effects: Sequence[Array],
        tip_movements: Sequence[Array | None],
        guess: Array | None = None,
    ) -> tuple[Array, Array | None]:
        """Find the state at each region's start, and which supports lift, as in `Response`.

        Args:
            cases: the number of load cases.
            load_effects: what the loads in the region before each node add there to y and its
                three derivatives, by bending alone. Each is shaped (cases, tracks, nodes).
            tip_movements: `Tail.tip_movement` for each tail, or None if no wheel stands on it.
            guess: the supports that lifted under like loads. It changes only the time.
        """
        beam = self.beam
        states = self._bonded_states(self._right_side(cases, load_effects, tip_movements))
        if not beam.can_lift.any():
            return states, None

        # Start with every support bonded to the beam, and then let them settle. To start without
        # the supports instead would subtract large deflections, and lose digits on stiff track.
        nodes = np.flatnonzero(beam.can_lift)
        bonded = beam.springs[:, nodes] * states[..., nodes + 1, Y]
        # A support that may pull with G is one that never pulls, under a further load of G.
        bonded += beam.max_pulls[nodes]
        by_track = np.ascontiguousarray(bonded.swapaxes(0, 1))
        guess_by_track = None if guess is None else guess.swapaxes(0, 1)
        lifted, settlements = self._contact.settle(by_track, guess_by_track)
        per_settlement = self._unit_settlement_states.reshape(len(beam.K), len(nodes), -1)
        states += (settlements @ per_settlement).swapaxes(0, 1).reshape(states.shape)
        return states, lifted.swapaxes(0, 1)

    def _bonded_states(self, right: Array) -> Array:
        cases, tracks, _ = right.shape
        return self._solve(right).reshape(cases, tracks, -1, 4)

    @cached_property
    def _unit_settlement_states(self) -> Array:
        """The states as each support that can lift settles by 1: (tracks, supports, regions, 4)."""
        nodes = np.flatnonzero(self.beam.can_lift)
        right = np.zeros((len(nodes), len(self.beam.K), 4 * len(self.beam.starts)))
        shear_equations = _END_EQUATIONS + 4 * nodes + SHEAR
        right[np.arange(len(nodes)), :, shear_equations] = self._after[:, nodes, SHEAR, Y].T
        states = self._bonded_states(right).swapaxes(0, 1)
        return np.ascontiguousarray(np.where(np.abs(states) > _NEGLIGIBLE, states, 0))

    @cached_property
    def _contact(self) -> Contact:
        can_lift = self.beam.can_lift
        # The jump in shear keeps its digits, where a stiff spring's compression does not.
        reactions_lost = np.diff(self._unit_settlement_states[..., SHEAR])
        return Contact(reactions_lost.compress(can_lift, axis=-1), self.beam.gaps[:, can_lift])

    def _right_side(
        self, cases: int, load_effects: Sequence[Array], tip_movements: Sequence[Array | None]
    ) -> Array:
        beam = self.beam
        right = np.zeros((cases, len(beam.K), 4 * len(beam.starts)), beam.nodes.dtype)
        if load_effects:
            effects = list(load_effects)
            if beam.shear:
                effects[Y] = effects[Y] - beam.shear * effects[MOMENT]
            at_nodes = right[..., _END_EQUATIONS:-_END_EQUATIONS]
            for equation, order in self._used_before:
                at_nodes[..., equation::4] -= self._before[..., equation, order] * effects[order]

        left_tip, right_tip = tip_movements
        if left_tip is not None:
            right[..., :_END_EQUATIONS] = np.moveaxis(left_tip, 0, -1)
        if right_tip is not None:
            right[..., -_END_EQUATIONS:] = np.moveaxis(right_tip, 0, -1)
        return right

    def _end_equations(self, side: int) -> Array:
        """The factors of the two conditions on the outer state, shaped (tracks, 2, 4)."""
        rows = np.zeros((len(self.beam.K), _END_EQUATIONS, 4), self.beam.nodes.dtype)
        tail = self.tails[side]
        if tail:
            # The tip of the tail moves as the force y‴ and the moment −y″ on it make it.
            rows[:, 0, Y] = 1
            rows[:, 1, SLOPE] = 1
            rows[..., MOMENT] = tail.flexibility[..., 1]
            rows[..., SHEAR] = -tail.flexibility[..., 0]
            return rows * _SIGNS_INTO_TAIL[side]
        if self.beam.ends[side] is End.CLAMPED:
            rows[:, 0, SLOPE] = 1
        else:
            rows[:, 0, MOMENT] = 1
        rows[:, 1, SHEAR] = 1
        return rows


def _tails(beam: Beam) -> list[Tail | None]:
    """The left and the right tail, or None for an end that has none. Like tails are one object."""
    by_mu: dict[float, Tail] = {}
    tails: list[Tail | None] = []
    for end, mu in zip(beam.ends, beam.tail_mu, strict=True):
        if end is not End.TAIL:
            tails.append(None)
            continue
        if mu not in by_mu:
            by_mu[mu] = Tail(beam.K * mu, beam.shear)
        tails.append(by_mu[mu])
    return tails


def _transfer_matrices(beam: Beam) -> Array:
    """The matrix that carries the state along the region before each node, by Taylor's formula."""
    lengths = beam.lengths[:-1]
    matrices = np.zeros((len(lengths), 4, 4), beam.nodes.dtype)
    for row in range(4):
        for column in range(row, 4):
            power = column - row
            matrices[:, row, column] = lengths**power / factorial(power)
    if beam.shear:
        matrices[:, Y, SHEAR] -= beam.shear * lengths
    return matrices


def _node_equations(beam: Beam) -> tuple[Array, Array]:
    """The factors of each node's equations: before · state before + after · state after = 0.

    Both are shaped (tracks, nodes, equations, 4). At an ordinary node the deflection and the
    moment pass through, the slope jumps by ζM, and the shear jumps by Dy.
    """
    tracks, nodes = beam.springs.shape
    after = np.tile(np.eye(4, dtype=int), (tracks, nodes, 1, 1)).astype(beam.nodes.dtype)
    before = -after
    after[..., SLOPE, MOMENT] = -beam.hinges
    after[..., SHEAR, Y] = beam.springs

    # At a pin the slope is free, and the moment is 0.
    pinned = beam.hinges == np.inf
    before[:, pinned, SLOPE] = 0
    after[:, pinned, SLOPE] = (0, 0, 1, 0)
    # At a break the deflection is free too, and the shear is 0.
    before[:, beam.breaks, Y] = (0, 0, 0, 1)
    after[:, beam.breaks, Y] = 0
    # At a rigid support the shear is free, and the deflection is 0.
    rigid = beam.springs == np.inf
    before[rigid, SHEAR] = 0
    after[rigid, SHEAR] = (1, 0, 0, 0)

    # Scale a stiff spring's equation so that pivoting takes it for y, and never for the shear.
    stiff = ~rigid & (beam.springs > 1)
    scale = np.sqrt(beam.springs[stiff])[:, None]
    before[stiff, SHEAR] /= scale
    after[stiff, SHEAR] /= scale
    return before, after
