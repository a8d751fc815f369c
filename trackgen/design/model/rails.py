"""A rail's section, and the built-in rails. `docs/built-in.md` gives the origin of each."""

from dataclasses import dataclass
from typing import Annotated

from trackgen.design.model import measures
from trackgen.design.model.parameters import Parameter
from trackgen.design.model.quantities import RIGIDITY, SECTION_MODULUS, YOUNGS_MODULUS
from trackgen.errors import InputError, Message
from trackgen.inputs.unit_names import GRAVITY, INCH, POUND
from trackgen.inputs.units import Measure
from trackgen.quoting import quoted
from trackgen.spelling import built_in, folded

STEEL = 210e9  # Young's modulus, in Pa
_DENSITY = 7850  # kg/m³
_SHEAR_COEFFICIENT = 0.4  # κ: the share of a rail's area that carries shear
_E_OVER_G = 2.6  # for a Poisson's ratio of 0.3
_CENTIMETRE = 0.01
_AS_STRONG = 0.98  # 60E1 and 60E2, say, differ by less


@dataclass(frozen=True)
class Rail:
    """One rail, in SI units. A property that the user did not give is None."""

    name: str
    EI: Annotated[float, Parameter("EI", RIGIDITY, measures.RIGIDITY, usual=(300, 15_000))]
    Z_head: Annotated[
        float | None,
        Parameter("Z_head", SECTION_MODULUS, measures.SECTION_MODULUS, usual=(30, 800)),
    ] = None
    Z_foot: Annotated[
        float | None,
        Parameter("Z_foot", SECTION_MODULUS, measures.SECTION_MODULUS, usual=(30, 800)),
    ] = None
    area: float | None = None
    E: Annotated[
        float,
        Parameter(
            "E", YOUNGS_MODULUS, Measure("Young's modulus", "210 GPa", 1e9, 1e12), usual=(180, 230)
        ),
    ] = STEEL

    def shear_stiffness(self, otherwise: str) -> float:
        """The shear stiffness κGA, in N. `otherwise` tells the user how to enter it directly."""
        if self.area is None:
            rail = self.name or "a rail that is not built in"
            raise InputError(
                f"shear needs the area of {rail}, which is not known; give {otherwise}"
            )
        return _SHEAR_COEFFICIENT * self.E / _E_OVER_G * self.area

    def is_weaker_than(self, other: "Rail") -> bool:
        """Compare two rails by their heads, where the stress is highest, or else by rigidity."""
        if self.Z_head and other.Z_head:
            return self.Z_head < _AS_STRONG * other.Z_head
        return self.EI < _AS_STRONG * other.EI


def _metric(name: str, mass: float | None, I: float, Z_head: float, Z_foot: float) -> Rail:
    """A rail from its mass in kg/m, its second moment in cm⁴ and its section moduli in cm³."""
    area = None if mass is None else mass / _DENSITY
    EI = STEEL * I * _CENTIMETRE**4
    return Rail(name, EI, Z_head * _CENTIMETRE**3, Z_foot * _CENTIMETRE**3, area)


def _american(name: str, weight: float, I: float, Z_head: float, Z_foot: float) -> Rail:
    """A rail from its weight in lb/yd, its second moment in in⁴ and its section moduli in in³."""
    mass = weight * POUND / GRAVITY / (36 * INCH)
    EI = STEEL * I * INCH**4
    return Rail(name, EI, Z_head * INCH**3, Z_foot * INCH**3, mass / _DENSITY)


_BUILT_IN = (
    _metric("CN60", 60.64, 3217, 339.4, 396.0),
    _metric("CN60-worn", None, 2879, 291, 375),
    _metric("49E1", 49.39, 1816, 240.3, 247.5),
    _metric("54E1", 54.77, 2338, 278.7, 311.2),
    _metric("56E1", 56.30, 2321, 275.5, 311.5),
    _metric("60E1", 60.21, 3038, 333.6, 375.5),
    _metric("60E2", 60.03, 3022, 330.8, 374.5),
    _metric("UIC54", 54.43, 2346, 279.2, 312.9),
    _metric("UIC60", 60.34, 3055, 335.5, 377.4),
    _metric("R65", 64.72, 3540, 358, 435),
    _american("115RE", 114.38, 65.5, 18.0, 21.9),
    _american("119RE", 118.67, 71.4, 19.4, 22.8),
    _american("132RE", 131.66, 87.9, 22.4, 27.4),
    _american("136RE", 136, 94.2, 23.7, 28.2),
    _metric("141RE", 69.94, 4181, 413.6, 474.7),  # its mass is the nominal 141 lb/yd
)
RAILS = {rail.name: rail for rail in _BUILT_IN}


def find_rail(name: str, otherwise: str) -> Rail:
    """The built-in rail of that name. `otherwise` tells the user how to enter any other."""
    mangled = [known for known in RAILS if _as_number(known) == _as_number(name) != 0]
    if mangled and folded(name) not in map(folded, RAILS):
        raise InputError(Message("rail_as_number", name=quoted(name), rail=mangled[0]))
    return built_in(Message("rail"), name, RAILS, otherwise)


def _as_number(name: object) -> float:
    """The number that a spreadsheet makes of a name such as 49E1, or else 0."""
    try:
        return float(str(name).replace(",", "."))
    except ValueError:
        return 0.0
