"""An edition's own rails and vehicles, which its tables name as they do the built-in ones."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Annotated, Any, Self, TypeVar

from pydantic import AfterValidator

from trackgen.design.model import plausibility
from trackgen.design.model.rails import RAILS, Rail
from trackgen.design.model.vehicles import VEHICLES, Vehicle
from trackgen.design.schema.keys import RailKeys, VehicleKeys
from trackgen.errors import InputError, Notice
from trackgen.quoting import quoted
from trackgen.spelling import folded

_LONGEST_NAME = 40

Item = TypeVar("Item", Rail, Vehicle)


def _name(given: str) -> str:
    """A comma parts the values of an axis, and the other signs mean something in a caption."""
    name = " ".join(given.split())
    if not re.fullmatch(rf"[^,_|\x00-\x1f\ufffe\uffff]{{1,{_LONGEST_NAME}}}", name):
        raise InputError(
            f"{quoted(given)} cannot be a name; give 1 to {_LONGEST_NAME} characters,"
            " with no comma, underscore or bar"
        )
    return name


class OwnRail(RailKeys):
    """[[rail]]"""

    name: Annotated[str, AfterValidator(_name)]

    def build(self, folder: Path, notices: list[Notice]) -> Rail:
        """The rail, which must have both its section moduli."""
        rail = replace(self.section, name=self.name)
        if not (rail.Z_head and rail.Z_foot):
            raise InputError('its stresses need Z_head and Z_foot, as in Z_foot = "375 cm^3"')
        notices += plausibility.of_parts([rail])
        return rail


class OwnVehicle(VehicleKeys):
    """[[vehicle]]"""

    name: Annotated[str, AfterValidator(_name)]

    def build(self, folder: Path, notices: list[Notice]) -> Vehicle:
        """The vehicle. The path of an axle list is taken from `folder`."""
        vehicle = replace(self.load(folder, notices), name=self.name)
        notices += plausibility.of_vehicle(vehicle)
        return vehicle


@dataclass(frozen=True)
class UserLibrary:
    """A user's rails and vehicles, by name. Each goes before a built-in one of the same name."""

    rail: Mapping[str, Rail] = field(default_factory=dict)
    vehicle: Mapping[str, Vehicle] = field(default_factory=dict)

    @classmethod
    def read(
        cls,
        rails: Sequence[OwnRail],
        vehicles: Sequence[OwnVehicle],
        folder: Path,
        notices: list[Notice],
    ) -> Self:
        """The library of an edition file. The paths of axle lists are taken from `folder`."""
        return cls(
            rail=_by_name("rail", rails, folder, notices),
            vehicle=_by_name("vehicle", vehicles, folder, notices),
        )

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> Self:
        """The library that a manifest's edition describes."""
        rails = {}
        for rail in stored.get("rail", []):
            rails[rail["name"]] = Rail(**rail)
        vehicles = {}
        for vehicle in stored.get("vehicle", []):
            wheels = tuple((position, load) for position, load in vehicle["wheels"])
            vehicles[vehicle["name"]] = Vehicle(vehicle["name"], wheels)
        return cls(rails, vehicles)

    @property
    def every_rail(self) -> dict[str, Rail]:
        """The rails that an office's lists offer: its own, and then the other built-in ones."""
        return _before_built_in(self.rail, RAILS)

    @property
    def every_vehicle(self) -> dict[str, Vehicle]:
        """The vehicles that an office's lists offer, in the same order."""
        return _before_built_in(self.vehicle, VEHICLES)

    def namesakes(self, rails: Iterable[Rail], vehicles: Iterable[Vehicle]) -> list[Notice]:
        """A notice for each rail or vehicle that has the name of one of these, and other data."""
        sections = {folded(name): _section_of(rail) for name, rail in self.rail.items()}
        wheels = {folded(name): vehicle.wheels for name, vehicle in self.vehicle.items()}
        names = []
        for rail in rails:
            if sections.get(folded(rail.name)) not in (None, _section_of(rail)):
                names.append(rail.name)
        for vehicle in vehicles:
            if wheels.get(folded(vehicle.name)) not in (None, vehicle.wheels):
                names.append(vehicle.name)
        return [Notice("namesake", name=name) for name in dict.fromkeys(names)]

    def as_json(self) -> dict[str, list[dict[str, Any]]]:
        """The library as a manifest stores it, in N and m."""
        return {
            "rail": [asdict(rail) for rail in self.rail.values()],
            "vehicle": [asdict(vehicle) for vehicle in self.vehicle.values()],
        }


def _section_of(rail: Rail) -> tuple[float | None, ...]:
    return rail.EI, rail.Z_head, rail.Z_foot


def _before_built_in(own: Mapping[str, Item], built_in: Mapping[str, Item]) -> dict[str, Item]:
    taken = set(map(folded, own))
    others = {name: item for name, item in built_in.items() if folded(name) not in taken}
    return {**own, **others}


def _by_name(
    kind: str, entries: Sequence[OwnRail | OwnVehicle], folder: Path, notices: list[Notice]
) -> dict[str, Any]:
    built: dict[str, Any] = {}
    for entry in entries:
        if folded(entry.name) in map(folded, built):
            raise InputError(f"two of its {kind}s are called {quoted(entry.name)}; rename one")
        its_notices: list[Notice] = []
        try:
            built[entry.name] = entry.build(folder, its_notices)
        except InputError as error:
            raise InputError(f"{kind} {quoted(entry.name)}: {error}") from None
        notices += [Notice("about", name=entry.name, notice=notice) for notice in its_notices]
    return built
