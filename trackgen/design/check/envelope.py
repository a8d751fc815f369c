"""The envelopes of a train's passage, sampled for the calculation sheet's plot."""

from typing import NamedTuple

import numpy as np

from trackgen.design.check.assessment import Assessment
from trackgen.mechanics import rolling
from trackgen.mechanics.solver import Solver
from trackgen.numerics.arrays import Array

_SLEEPERS = 12  # shown on each side of the largest moment
_STEP = 1 / 64  # a coarser sweep misses the sharp peak under a wheel, and the line looks ragged
_MOST_POSITIONS = 30_000


class Envelope(NamedTuple):
    """At each section x (m), the largest and smallest moment (kN·m) and deflection (mm)."""

    x: Array
    M: tuple[Array, Array]
    y: tuple[Array, Array]


def envelope(assessment: Assessment) -> Envelope:
    """The envelopes round the largest moment, or round the defects nearest to it."""
    case, track = assessment.case, assessment.case.form.track
    worst = max(
        (assessment.actual[f"moment_{m}"] for m in ("max", "min")), key=lambda r: abs(r.value)
    )
    centre = (worst.at or 0) / track.spacing
    zones = case.zones or [case.sound(centre, centre)]
    beam = min(zones, key=lambda zone: np.abs(zone.nodes - centre).min())
    centre = round(np.clip(centre, beam.nodes[case.margin], beam.nodes[-1 - case.margin]))
    x = np.union1d(centre + np.arange(-_SLEEPERS, _SLEEPERS, 1 / 8), beam.nodes)
    x = x[(np.abs(x - centre) <= _SLEEPERS) & (x >= beam.nodes[0]) & (x <= beam.nodes[-1])]

    first, last = case.passage(beam)
    origins = np.arange(first, last, max(_STEP, min((last - first) / _MOST_POSITIONS, 1 / 8)))
    batches = []
    for response in rolling.responses(Solver(beam), case.train, origins[:, None]):
        state = response.at(x)
        batches.append(
            [(line.max(axis=(0, 1)), -line.min(axis=(0, 1))) for line in (state.M, state.y)]
        )
    M, y = np.max(batches, axis=0)
    M, y = M * track.spacing / 1e3, y * 24 * track.K / track.stiffness * 1e3
    return Envelope(x * track.spacing, (M[0], -M[1]), (y[0], -y[1]))
