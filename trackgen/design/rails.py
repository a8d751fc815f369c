"""A rail's section, and the built-in ones. `docs/checks.md` gives the origin of each."""

from dataclasses import dataclass

from trackgen.errors import built_in
from trackgen.inputs.unit_names import INCH

STEEL = 210e9  # Young's modulus, Pa
_CM = 0.01


@dataclass(frozen=True)
class Rail:
    """One rail, in SI units. What the user did not give is None."""

    name: str
    EI: float
    Z_head: float | None = None
    Z_foot: float | None = None


def _rail(name: str, unit: float, I: float, Z_head: float, Z_foot: float) -> Rail:
    return Rail(name, STEEL * I * unit**4, Z_head * unit**3, Z_foot * unit**3)


RAILS = {
    rail.name: rail
    for rail in (
        _rail("CN60", _CM, 3217, 339.4, 396.0),
        _rail("CN60-worn", _CM, 2879, 291, 375),
        _rail("49E1", _CM, 1816, 240.3, 247.5),
        _rail("54E1", _CM, 2338, 278.7, 311.2),
        _rail("60E1", _CM, 3038, 333.6, 375.5),
        _rail("60E2", _CM, 3022, 330.8, 374.5),
        _rail("UIC54", _CM, 2346, 279.2, 312.9),
        _rail("UIC60", _CM, 3055, 335.5, 377.4),
        _rail("R65", _CM, 3540, 358, 435),
        _rail("115RE", INCH, 65.5, 18.0, 21.9),
        _rail("119RE", INCH, 71.4, 19.4, 22.8),
        _rail("132RE", INCH, 87.9, 22.4, 27.4),
        _rail("136RE", INCH, 94.2, 23.7, 28.2),
    )
}


def find_rail(name: str, otherwise: str) -> Rail:
    """The built-in rail of that name. `otherwise` says how to enter any other."""
    return built_in("rail", name, RAILS, otherwise)
