"""A vehicle's wheels, and the built-in vehicles. `docs/built-in.md` gives the origin of each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise

import numpy as np

from trackgen import limits
from trackgen.errors import InputError
from trackgen.inputs.unit_names import FOOT, GRAVITY, POUND
from trackgen.mechanics.moving_load.train import Train
from trackgen.spelling import built_in

_CLOSEST_WHEELS = 0.1  # m; closer ones are usually gaps that were typed as positions
_KILONEWTON = 1e3
_TONNE = 1e3 * GRAVITY
_KIP = 1e3 * POUND
_METRE = 1.0


@dataclass(frozen=True)
class Vehicle:
    """The wheels on one rail, as (position in m, static wheel load in N), in order of position."""

    name: str
    wheels: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        if not 1 <= len(self.wheels) <= limits.WHEELS:
            raise InputError(
                f"{len(self.wheels):,} wheels is out of range; give 1 to {limits.WHEELS:,}"
            )
        for (one, _), (other, _) in pairwise(self.wheels):
            if other - one < _CLOSEST_WHEELS - 1e-9:
                raise InputError(
                    f"the wheels at {one:g} m and {other:g} m are less than {_CLOSEST_WHEELS} m"
                    " apart; give each one's position along the train, not the gap before it"
                )

    @property
    def heaviest(self) -> float:
        """The largest static wheel load, in N."""
        return max(load for _, load in self.wheels)

    @property
    def symmetrical(self) -> bool:
        """Whether the vehicle is the same when it is turned round."""
        positions, loads = np.array(self.wheels).T
        return Train(positions, loads).symmetrical

    def turned(self) -> "Vehicle":
        """The same vehicle, turned round about its position 0."""
        mirrored = [(-position, load) for position, load in reversed(self.wheels)]
        return Vehicle(self.name, tuple(mirrored))

    def is_in_proportion_to(self, other: "Vehicle") -> bool:
        """Whether one factor turns each load of another vehicle's wheels into this one's."""
        factor = self.heaviest / other.heaviest
        pairs = zip(self.wheels, other.wheels, strict=True)
        return all(math.isclose(own, factor * load) for (_, own), (_, load) in pairs)

    def as_train(self, spacing: float) -> Train:
        """The wheels as the mechanics takes them: positions in spacings, and loads in N.

        Args:
            spacing: the sleeper spacing, in m.
        """
        positions, loads = np.array(self.wheels).T
        offsets = positions / spacing
        length = offsets[-1] - offsets[0]
        if length > limits.TRAIN_LENGTH:
            raise InputError(
                f"the train is {length:,.0f} sleepers long; the limit is {limits.TRAIN_LENGTH:,}"
            )
        return Train(offsets, loads)


def _from_axles(
    name: str,
    axle_loads: Sequence[float],
    gaps: Sequence[float],
    force_unit: float = _KILONEWTON,
    length_unit: float = _METRE,
) -> Vehicle:
    """A vehicle from its axle loads and the gaps between its axles, in the units given."""
    wheels = []
    for position, axle_load in zip(accumulate(gaps, initial=0.0), axle_loads, strict=True):
        wheels.append((round(position * length_unit, 9), axle_load * force_unit / 2))
    return Vehicle(name, tuple(wheels))


def _coupled_wagons(name: str, axle_load: float, inner_gap: float) -> Vehicle:
    """Two of EN 15528's reference wagons. Their bogies are closest across the coupling.

    Args:
        axle_load: in tonnes.
        inner_gap: the distance between a wagon's two inner axles, in m.
    """
    wheelbase = 1.8
    overhang = 1.5
    wagon = [wheelbase, inner_gap, wheelbase]
    return _from_axles(name, [axle_load] * 8, [*wagon, 2 * overhang, *wagon], _TONNE)


_E80_AXLES = [40, 80, 80, 80, 80, 52, 52, 52, 52]  # one engine and its tender
_E80_GAPS = [8, 5, 5, 5, 9, 5, 6, 5]

_BUILT_IN = (
    _from_axles("DF4", [225.6] * 6, [1.8, 1.8, 8.4, 1.8, 1.8]),
    _from_axles("SS8 bogie", [220] * 2, [2.9]),
    _from_axles("ZK", [200] * 4, [1.6] * 3),
    _from_axles("LM71", [250] * 4, [1.6] * 3),
    _from_axles("E80", _E80_AXLES * 2, [*_E80_GAPS, 8, *_E80_GAPS], _KIP, FOOT),
    _from_axles("286k car", [71.5] * 4, [5.67, 19.58, 5.67], _KIP, FOOT),
    _from_axles("286k coupled bogies", [71.5] * 4, [5.67, 6.67, 5.67], _KIP, FOOT),
    _coupled_wagons("D4", axle_load=22.5, inner_gap=4.65),
    _coupled_wagons("E4", axle_load=25, inner_gap=5.90),
    _coupled_wagons("E5", axle_load=25, inner_gap=4.75),
)
VEHICLES = {vehicle.name: vehicle for vehicle in _BUILT_IN}


def find_vehicle(name: str, otherwise: str) -> Vehicle:
    """The built-in vehicle of that name. `otherwise` tells the user how to enter any other."""
    return built_in("vehicle", name, VEHICLES, otherwise)
