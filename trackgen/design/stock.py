"""The built-in rails and vehicles. `docs/checks.md` gives the origin of each."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import TypeVar

from trackgen import limits
from trackgen.errors import InputError, unknown

STEEL = 210e9
_CM, _INCH, _FOOT, _KIP = 0.01, 0.0254, 0.3048, 4448.2216152605
_CLOSEST_WHEELS = 0.1


@dataclass(frozen=True)
class Rail:
    """One rail. The section moduli are None when only the bending stiffness is known."""

    name: str
    EI: float
    Z_head: float | None = None
    Z_foot: float | None = None


@dataclass(frozen=True)
class Vehicle:
    """The wheels on one rail, as (position, static wheel load), in order of position."""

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


def _rail(name: str, unit: float, I: float, Z_head: float, Z_foot: float) -> Rail:
    return Rail(name, STEEL * I * unit**4, Z_head * unit**3, Z_foot * unit**3)


def _vehicle(name: str, axle_loads: list[float], gaps: list[float], *, us: bool = False) -> Vehicle:
    """Axle loads in kN and gaps in m, or in kip and ft."""
    force, length = (_KIP, _FOOT) if us else (1e3, 1)
    positions = (round(at * length, 9) for at in accumulate(gaps, initial=0.0))
    return Vehicle(
        name, tuple(zip(positions, (load * force / 2 for load in axle_loads), strict=True))
    )


RAILS = {
    rail.name: rail
    for rail in (
        _rail("CN60", _CM, 3217, 339.4, 396.0),
        _rail("CN60-worn", _CM, 2879, 291, 375),
        _rail("54E1", _CM, 2338, 278.7, 311.2),
        _rail("60E1", _CM, 3038, 333.6, 375.5),
        _rail("60E2", _CM, 3022, 330.8, 374.5),
        _rail("UIC54", _CM, 2346, 279.2, 312.9),
        _rail("UIC60", _CM, 3055, 335.5, 377.4),
        _rail("R65", _CM, 3540, 358, 435),
        _rail("115RE", _INCH, 65.5, 18.0, 21.9),
        _rail("119RE", _INCH, 71.4, 19.4, 22.8),
        _rail("132RE", _INCH, 87.9, 22.4, 27.4),
    )
}
_E80_GAPS: list[float] = [8, 5, 5, 5, 9, 5, 6, 5]
VEHICLES = {
    vehicle.name: vehicle
    for vehicle in (
        _vehicle("DF4", [225.6] * 6, [1.8, 1.8, 8.4, 1.8, 1.8]),
        _vehicle("SS8 bogie", [220] * 2, [2.9]),
        _vehicle("ZK", [200] * 4, [1.6] * 3),
        _vehicle("LM71", [250] * 4, [1.6] * 3),
        _vehicle(
            "E80", [40, 80, 80, 80, 80, 52, 52, 52, 52] * 2, [*_E80_GAPS, 8, *_E80_GAPS], us=True
        ),
        _vehicle("286k car", [71.5] * 4, [5.67, 19.58, 5.67], us=True),
        _vehicle("286k coupled bogies", [71.5] * 4, [5.67, 6.67, 5.67], us=True),
    )
}
Item = TypeVar("Item", Rail, Vehicle)


def find(kind: str, name: str, stock: dict[str, Item]) -> Item:
    """The built-in rail or vehicle of that name, in any case."""
    for known, item in stock.items():
        if known.casefold() == name.strip().casefold():
            return item
    raise unknown(kind, name, stock)
