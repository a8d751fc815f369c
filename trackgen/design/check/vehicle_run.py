"""A vehicle's run over a track in real units. It is the one door to the moving-load mechanics."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import NamedTuple, Self

import numpy as np

from trackgen.design.check.terms import Peak
from trackgen.design.model.case import Case
from trackgen.design.model.quantities import DEFLECTION, MOMENT
from trackgen.design.model.vehicles import Vehicle
from trackgen.errors import Message
from trackgen.mechanics.moving_load import winkler
from trackgen.mechanics.moving_load.analysis import TOLERANCE, EndlessLift, MovingLoad
from trackgen.mechanics.moving_load.segment_sweep import Extremes, worse
from trackgen.mechanics.track.damage import Damage
from trackgen.numerics.arrays import Array
from trackgen.progress import Progress, no_progress

HIGHEST_LIFT = 0.5  # m
_LIGHTEST = 1e-4  # of a wheel's load: a lighter rail lifts off some 140 sleepers beside a break
TOO_LIGHT = Message("too_light")


class PeakArrays(NamedTuple):
    """One peak for each D, in N and m."""

    value: Array
    at: Array  # where it acts
    train: Array  # where the train's position 0 then stands
    turned: Array  # whether the train was turned round


@dataclass(frozen=True)
class VehicleRun:
    """A vehicle on tracks that differ only in D and in EI, in SI units.

    The loads stay in newtons, so the mechanics gives a moment in N·L and a deflection in N/D.

    Attributes:
        rigidities: the EI of each track.
        stiffnesses: its D.
        weight: the pull that lifts a sleeper, or infinity.
        shear: the rail's shear flexibility ε.
        vehicle: with its loads at speed.
        peaks: those that are wanted.
        rough: whether the peaks may be a little too small, as in `MovingLoad`.
    """

    spacing: float
    rigidities: tuple[float, ...]
    stiffnesses: tuple[float, ...]
    weight: float
    shear: float
    vehicle: Vehicle
    both_ways: bool
    peaks: tuple[Peak, ...]
    rough: bool = False

    @classmethod
    def of(cls, case: Case, peaks: Sequence[Peak], *, rough: bool = False) -> Self:
        """The run of a case's train, with each of the case's stiffnesses."""
        track = case.track
        return cls(
            spacing=track.spacing,
            rigidities=(track.rail.EI,) * len(track.stiffnesses),
            stiffnesses=track.stiffnesses,
            weight=track.weight or math.inf,
            shear=track.shear,
            vehicle=case.dynamic_vehicle,
            both_ways=bool(case.traffic.both_ways),
            peaks=tuple(peaks),
            rough=rough,
        )

    def over(
        self, damages: Sequence[Damage], progress: Progress = no_progress
    ) -> dict[str, PeakArrays]:
        """The worst peaks over any of these damages, by name."""
        if self.weight < _LIGHTEST * self.vehicle.heaviest:
            raise EndlessLift(TOO_LIGHT)
        by_direction = []
        try:
            for moving_load in self.directions(damages):
                by_damage = [moving_load.over(damage, progress) for damage in damages]
                by_direction.append(reduce(worse, by_damage))
        except EndlessLift:
            raise EndlessLift(TOO_LIGHT) from None
        peaks = self._in_real_units(by_direction[0], reduce(worse, by_direction))
        self._refuse_tipping(peaks)
        return peaks

    def on_foundation(self) -> dict[str, Array]:
        """The peaks on a continuous foundation, which neither lifts nor shears, by name."""
        by_track = [winkler.extremes(K, self.forward.train, TOLERANCE) for K in self.forward.K]
        peaks = {}
        for peak in self.peaks:
            if peak.extreme in by_track[0]:
                values = np.array([extremes[peak.extreme] for extremes in by_track])
                peaks[peak.name] = values * self._scale(peak)
        return peaks

    def directions(self, damages: Sequence[Damage]) -> list[MovingLoad]:
        """The moving load as the vehicle is given and, if that can differ, turned round."""
        if self.both_ways and direction_matters(self.vehicle, damages):
            return [self.forward, self.turned]
        return [self.forward]

    @cached_property
    def forward(self) -> MovingLoad:
        """The moving load of the vehicle as it is given."""
        return self._moving_load(self.vehicle)

    @cached_property
    def turned(self) -> MovingLoad:
        """The moving load of the vehicle turned round."""
        return self._moving_load(self.vehicle.turned())

    def _moving_load(self, vehicle: Vehicle) -> MovingLoad:
        K = np.array(self.stiffnesses) * self.spacing**3 / (24 * np.array(self.rigidities))
        train = vehicle.as_train(self.spacing)
        names = tuple(dict.fromkeys(peak.extreme for peak in self.peaks))
        return MovingLoad(K, train, self.shear, self.weight, names, rough=self.rough)

    def _scale(self, peak: Peak) -> Array | float:
        """What turns the mechanics' value of a peak into N and m."""
        if peak.quantity == MOMENT:
            return self.spacing
        if peak.quantity == DEFLECTION:
            return 1 / np.array(self.stiffnesses)
        return 1.0

    def _in_real_units(self, forward: Extremes, worst: Extremes) -> dict[str, PeakArrays]:
        peaks = {}
        for peak in self.peaks:
            value, place, origin = worst[peak.extreme]
            peaks[peak.name] = PeakArrays(
                value=value * self._scale(peak),
                at=place * self.spacing,
                train=origin * self.spacing,
                turned=value != forward[peak.extreme].value,
            )
        return peaks

    def _refuse_tipping(self, peaks: dict[str, PeakArrays]) -> None:
        if self.weight == math.inf:
            return
        for name in ("lift_max", "deflection_max"):
            if name in peaks and peaks[name].value.max() > HIGHEST_LIFT:
                raise EndlessLift(TOO_LIGHT)


def direction_matters(vehicle: Vehicle, damages: Sequence[Damage]) -> bool:
    """Whether the vehicle can do more when it is turned round."""
    return not vehicle.symmetrical and not all(damage.symmetrical for damage in damages)
