"""What `trackgen stiffness` is asked, from its typed values and files to D."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from trackgen.design.model import measures, plausibility
from trackgen.design.model.rails import Rail, find_rail
from trackgen.design.model.vehicles import Vehicle, find_vehicle
from trackgen.design.schema.axle_list import read_axles
from trackgen.design.stiffness.support_stiffness import ONE_WHEEL, support_stiffness
from trackgen.design.stiffness.survey import DeflectionReading, one_reading, read_deflections
from trackgen.errors import InputError, Notice
from trackgen.inputs.options import Options

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True)
class StiffnessJob:
    """The inputs of `trackgen stiffness`. Physical values are text, with their units.

    Attributes:
        file: the readings, or None for one typed reading.
        typed: that one reading; or with a file, the loads that all its rows share.
        options: how to read the file, as `vehicle_options` are for an axle list.
        vehicle: a built-in name or an axle list, for the other wheels.
        wheel: which of the vehicle's wheels stands over the sleeper, counted from 1.
        shear: whether to allow for a built-in rail's shear deformation.
        shear_stiffness: κGA, for any other rail.
    """

    file: Path | None
    typed: Mapping[str, str]
    options: Options
    spacing: str
    rail: str | None
    EI: str | None
    vehicle: str | None
    vehicle_options: Options
    wheel: int
    shear: bool
    shear_stiffness: str | None
    notices: list[Notice] = field(default_factory=list)

    @property
    def files(self) -> list[Path]:
        """The files that it reads."""
        return [path for path in (self.file, self._axle_list) if path]

    def run(self) -> "pd.DataFrame":
        """Find D for each reading, and add to `notices`."""
        rail = self._rail()
        spacing = measures.SPACING.read(self.spacing)
        vehicle = self._vehicle()
        readings = self._readings()
        shear = self._shear_stiffness(rail)
        results = support_stiffness(
            readings, rail.EI, spacing, vehicle, self.wheel, shear or math.inf
        )
        values_in_SI: dict[str, Sequence[float | None]] = {
            "EI": [rail.EI],
            "shear_stiffness": [shear],
            "spacing": [spacing],
            "wheel_load": [reading.load for reading in readings],
            "stiffness": list(results["D_kN_per_mm"] * 1e6),
        }
        for quantity, values in values_in_SI.items():
            self.notices.extend(plausibility.unusual(quantity, values))
        return results

    @property
    def _axle_list(self) -> Path | None:
        """The vehicle's file. A name with an ending is a file, and any other is built in."""
        if self.vehicle and Path(self.vehicle).suffix:
            return Path(self.vehicle)
        return None

    def _rail(self) -> Rail:
        if (self.rail is None) == (self.EI is None):
            raise InputError("give either the rail's name or its EI")
        if self.rail is None:
            return Rail("", measures.RIGIDITY.read(self.EI))
        return find_rail(self.rail, self.options.written("EI", measures.RIGIDITY.example))

    def _shear_stiffness(self, rail: Rail) -> float | None:
        measure = measures.SHEAR_STIFFNESS
        if self.shear_stiffness is not None:
            return measure.read(self.shear_stiffness)
        if not self.shear:
            return None
        return rail.shear_stiffness(self.options.written("shear_stiffness", measure.example))

    def _vehicle(self) -> Vehicle:
        if self._axle_list:
            vehicle = read_axles(self._axle_list, self.vehicle_options, self.notices)
            self.notices.extend(plausibility.of_vehicle(vehicle))
            return vehicle
        self.vehicle_options.refuse_without("an axle list")
        if self.vehicle is None:
            return ONE_WHEEL
        return find_vehicle(self.vehicle, "the name of a file that lists its axles")

    def _readings(self) -> list[DeflectionReading]:
        if self.file is None:
            self.options.refuse_without("a file of readings")
            return [one_reading(self.typed)]
        if any("deflection" in key for key in self.typed):
            raise InputError("give either a file of readings, or one reading's deflection")
        return read_deflections(self.file, self.typed, self.options, self.notices)
