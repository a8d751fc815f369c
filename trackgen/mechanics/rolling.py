"""A train rolled over a zone: the true extremes over every section and position."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from trackgen.mechanics import winkler
from trackgen.mechanics.beam import Beam, wheels
from trackgen.mechanics.response import SPANS, Response
from trackgen.mechanics.roots import reach
from trackgen.mechanics.search import maximise
from trackgen.mechanics.solver import Solver
from trackgen.numerics.arrays import Array

# The sign that turns each extreme into a maximum. `step` is between the rail ends at a break.
SIGNS = {"M_max": 1, "M_min": -1, "R_max": 1, "R_min": -1, "y_max": 1, "step": 1}
_STEPS_PER_SPAN = 8
_STATES_AT_ONCE = 20_000  # small enough for the processor's cache
_PAST_BREAK = 1e-9


class Extreme(NamedTuple):
    """One extreme, for each track. Deflections are in W/D."""

    value: Array
    place: Array  # the section or sleeper
    train: Array  # where the train's origin stands


@dataclass(frozen=True, eq=False)
class Train:
    """Wheels at ascending offsets from the train's origin, in L, with their loads in W."""

    offsets: Array
    loads: Array

    def between(self, low: Array, high: Array) -> tuple[Array, Array]:
        """The offsets and loads of the wheels from low to high, along a new last axis.

        Rows are padded with weightless wheels, so that a long train costs only its near part.
        """
        first, stop = np.searchsorted(self.offsets, low), np.searchsorted(self.offsets, high)
        index = first[..., None] + np.arange(max(np.max(stop - first), 1))
        near = index < stop[..., None]
        index = np.minimum(index, len(self.offsets) - 1)
        return np.where(near, self.offsets[index], high[..., None]), self.loads[index] * near


ONE_WHEEL = Train(np.zeros(1), np.ones(1))


def positions(beam: Beam, train: Train, first: float, last: float) -> Array:
    """A coarse sweep from first to last, which puts each wheel on, and just past, each hinge."""
    sweep = np.linspace(first, last, round((last - first) * _STEPS_PER_SPAN) + 1)
    on_hinge = np.subtract.outer(beam.nodes[beam.hinges > 0], train.offsets).ravel()
    past_break = np.subtract.outer(beam.nodes[beam.breaks], train.offsets).ravel() + _PAST_BREAK
    special = np.concatenate([on_hinge, past_break])
    return np.union1d(sweep, special[(special >= first) & (special <= last)])


def roll(
    beam: Beam,
    train: Train,
    first: float,
    last: float,
    tolerance: float,
    names: Sequence[str] = tuple(SIGNS),
) -> dict[str, Extreme]:
    """The named extremes in the zone, as the train's origin moves from first to last."""
    solver = Solver(beam)

    def largest(origins: Array) -> Array:
        return np.concatenate(
            [
                np.stack(
                    [values.max(axis=(0, -1)) for values, _ in _signed(response, names)], axis=-1
                )
                for response in responses(solver, train, origins)
            ]
        )

    grid = np.tile(positions(beam, train, first, last)[:, None], len(beam.K))
    # Among many wheels, one can hide another's peak. |f″/f| is about 5√K, and at most 25.
    curvature = 32 * min(1, np.sqrt(beam.K.max())) if len(train.loads) > 1 else 0
    origins = maximise(largest, grid, tolerance, curvature).T
    response = _stand(solver, train, origins)
    extremes = {}
    for case, (name, profile) in enumerate(zip(names, _signed(response, names), strict=True)):
        values, places = (
            np.broadcast_to(part, profile[0].shape)[:, case].swapaxes(0, 1).reshape(len(beam.K), -1)
            for part in profile
        )
        peak = (np.arange(len(beam.K)), values.argmax(axis=1))
        extremes[name] = Extreme(SIGNS[name] * values[peak], places[peak], origins[case])
    return extremes


def responses(solver: Solver, train: Train, origins: Array) -> Iterator[Response]:
    """The responses for origins shaped (positions, tracks), a batch of positions at a time."""
    batch = max(1, _STATES_AT_ONCE // solver.beam.springs.size)
    for start in range(0, len(origins), batch):
        yield _stand(solver, train, origins[start : start + batch])


def on_foundation(K: float, train: Train, tolerance: float) -> dict[str, float]:
    """The same extremes by the continuous-foundation method, where R and y (W/D) are equal."""
    far = 25 / float(winkler.wavenumber(K))

    def signed(x: Array) -> Array:
        offsets, loads = train.between(x - far, x + far)
        R, M = ((line * loads).sum(-1) for line in winkler.influence(K, offsets - x[..., None]))
        return np.stack([M, -M, R, -R, R], axis=-1)

    around = np.linspace(-far, far, 41) / 5
    grid = np.unique(np.add.outer(train.offsets, around))[:, None]
    peaks = signed(maximise(signed, grid, tolerance).T)[:, 0].diagonal()
    return {name: SIGNS[name] * float(peak) for name, peak in zip(SIGNS, peaks, strict=False)}


def _stand(solver: Solver, train: Train, origins: Array) -> Response:
    nodes, felt = solver.beam.nodes, reach(solver.beam.K, 1e-12)
    offsets, loads = train.between(nodes[0] - felt - origins, nodes[-1] + felt - origins)
    return solver.solve(wheels(solver.beam, origins[..., None] + offsets, loads))


def _signed(response: Response, names: Sequence[str]) -> list[tuple[Array, Array]]:
    """For each name, the signed candidates and their places, as (point, cases, tracks, span)."""
    beam = response.beam
    D = 24 * beam.K[:, None]
    M, y = response.moment_profile(), response.deflection_profile()
    R = response.reactions[None]
    step = np.zeros_like(R)
    if beam.breaks.any():
        step[0] = np.abs(response.states[..., 1:, 0] - response.before_nodes.y) * beam.breaks
    moment = (M.values, beam.starts[SPANS] + M.offsets)
    candidates = {
        "M_max": moment,
        "M_min": moment,
        "R_max": (R, beam.nodes),
        "R_min": (R, beam.nodes),
        "y_max": (y.values * D, beam.starts[SPANS] + y.offsets),
        "step": (step * D, beam.nodes),
    }
    return [(SIGNS[name] * candidates[name][0], candidates[name][1]) for name in names]
