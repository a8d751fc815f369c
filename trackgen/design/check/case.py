"""A case, ready for the mechanics: its train and its defects in units of the spacing."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

from trackgen import limits
from trackgen.design.check.case_file import CaseFile, Defect
from trackgen.design.vehicles import Vehicle
from trackgen.errors import InputError
from trackgen.inputs import files
from trackgen.mechanics.beam import Beam
from trackgen.mechanics.rolling import Train
from trackgen.mechanics.roots import reach
from trackgen.mechanics.track import MechanismError, Station, rail

_FELT = 1e-4  # the zone round a defect ends where this fraction of its effect is left


@dataclass(frozen=True, eq=False)
class Case:
    """Forces stay in newtons, so a moment from the mechanics is in N·L and a deflection in N/D."""

    form: CaseFile
    vehicle: Vehicle

    @cached_property
    def train(self) -> Train:
        """The wheels, with the dynamic factor."""
        positions, loads = np.array(self.vehicle.wheels).T
        offsets = positions / self.form.track.spacing
        if (length := offsets[-1] - offsets[0]) > limits.TRAIN_LENGTH:
            raise InputError(
                f"the train is {length:,.0f} sleepers long; the limit is {limits.TRAIN_LENGTH:,}"
            )
        return Train(offsets, loads * self.form.train.dynamic_factor.factors[0])

    @cached_property
    def margin(self) -> int:
        """The sleepers over which a wheel or a defect is felt."""
        return reach(np.array([self.form.track.K]), _FELT)

    @cached_property
    def zones(self) -> list[Beam]:
        """A zone for each group of defects that lie too far from the rest to feel them."""
        groups: list[list[tuple[float, Defect]]] = []
        placed = [(self._place(defect), defect) for defect in self.form.defect]
        for place, defect in sorted(placed, key=lambda pair: pair[0]):
            if not groups or place - groups[-1][-1][0] > 2 * self.margin:
                groups.append([])
            groups[-1].append((place, defect))
        try:
            return [self._rail(self._stations(group)) for group in groups]
        except MechanismError as loose:
            start, end = (place * self.form.track.spacing for place in (loose.start, loose.end))
            raise InputError(
                f"the rail from {start:g} m to {end:g} m is a mechanism: each length between breaks"
                " or pins needs two points that hold it, and a hanging sleeper holds nothing down"
            ) from None

    @property
    def seated_breaks(self) -> list[float]:
        """The places (m) of breaks that act as pins, because both ends rest on one sleeper."""
        parted = {place for zone in self.zones for place in zone.nodes[zone.breaks]}
        breaks = (defect for defect in self.form.defect if defect.kind == "break")
        return [defect.at or 0.0 for defect in breaks if self._place(defect) not in parted]

    def sound(self, first: float, last: float) -> Beam:
        """Sound track, from well before one place to well past another."""
        return self._rail([Station(n) for n in range(math.floor(first), math.ceil(last) + 1)])

    def passage(self, zone: Beam) -> tuple[float, float]:
        """Where the train's origin stands as it enters a zone, and as it leaves."""
        return zone.nodes[0] - self.train.offsets[-1], zone.nodes[-1] - self.train.offsets[0]

    def _rail(self, stations: list[Station]) -> Beam:
        return rail(np.array([self.form.track.K]), stations, self.margin)

    def _place(self, defect: Defect) -> float:
        if defect.at is None:
            return defect.sleeper or 0
        place = _snapped(defect.at / self.form.track.spacing)
        if abs(place) > limits.DISTANCE:
            most = limits.DISTANCE * self.form.track.spacing
            raise InputError(f"at = {defect.at:g} m is out of range; give {-most:g} to {most:g} m")
        return place

    def _stations(self, group: list[tuple[float, Defect]]) -> list[Station]:
        track = self.form.track
        numbers = range(math.floor(group[0][0]) - 1, math.ceil(group[-1][0]) + 2)
        sleepers: dict[float, Station] = {number: Station(number) for number in numbers}
        cuts: dict[float, dict[str, Any]] = {}
        seen = set()
        for place, defect in group:
            change = self._change(place, defect)
            if (key := (place, defect.at is None, "position" in change)) in seen:
                what = f"sleeper {place}" if defect.at is None else f"the rail at {defect.at:g} m"
                raise InputError(f"{what} has two defects that exclude each other")
            seen.add(key)
            if defect.at is None:
                sleepers[place] = replace(sleepers[place], **change)
            else:
                cuts[place] = change
        for (number, one), (_, other) in pairwise(sleepers.items()):
            if other.position <= one.position:
                raise InputError(
                    f"sleepers {number} and {number + 1} are shifted onto or past each other;"
                    f" they stand {track.spacing * 1e3:g} mm apart"
                )
        stations = {station.position: station for station in sleepers.values()}
        for place, change in cuts.items():
            stations[place] = replace(stations.get(place, Station(place, mu=0)), **change)
        return [stations[place] for place in sorted(stations)]

    def _change(self, place: float, defect: Defect) -> dict[str, Any]:
        track, stiffness = self.form.track, defect.stiffness or 0
        match defect.kind:
            case "failed" | "soft":
                return {"mu": stiffness / track.stiffness}
            case "hanging":
                return {"gap": (defect.gap or 0) * track.stiffness}
            case "shifted":
                return {"position": _snapped(place + (defect.by or 0) / track.spacing)}
            case "joint":
                zeta = track.section.EI / (stiffness * track.spacing) if stiffness else math.inf
                return {"zeta": zeta}
            case _:
                return {"broken": True}


def read_case(source: Path | Mapping[str, Any]) -> Case:
    """A case from its file, or from a mapping with the same keys."""
    if isinstance(source, Path):
        content = {"title": source.stem, **files.read_toml(source, [])}
        name, folder = str(source), source.parent
    else:
        content, name, folder = dict(source), "case", Path()
    form = CaseFile.read(content, name)
    try:
        case = Case(form, form.train.load(folder))
        _ = case.train, case.zones  # so that every fault shows now
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return case


def _snapped(place: float) -> float:
    """So that a joint at 1.8 m lies exactly over sleeper 3 at 0.6 m."""
    return round(place, 9)
