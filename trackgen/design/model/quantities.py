"""The kinds of number that a user is shown, each with its units and digits in print."""

from enum import StrEnum, auto
from typing import NamedTuple

from trackgen.design.model import measures
from trackgen.inputs.unit_names import FOOT, GRAVITY, INCH, POUND
from trackgen.inputs.units import Measure

_KIP = 1e3 * POUND
_PSI = POUND / INCH**2


class System(StrEnum):
    """A system of units for print. JSON and tables are always in SI."""

    SI = auto()
    US = auto()


class Unit(NamedTuple):
    """A unit as it is printed, its size in SI units, and the decimals of a result in it."""

    text: str
    size: float
    decimals: int


class Quantity(NamedTuple):
    """A kind of number, such as a moment.

    A quantity that can have a limit also has the `measure` that reads the limit.
    """

    name: str
    si: Unit
    us: Unit
    measure: Measure | None = None

    def unit(self, system: System) -> Unit:
        """The unit in which it is printed."""
        if system is System.US:
            return self.us
        return self.si


class Amount(NamedTuple):
    """A number with its kind. The value is in N, m, kg, s and K."""

    value: float
    quantity: Quantity


NUMBER = Quantity("number", Unit("", 1, 3), Unit("", 1, 3))
MOMENT = Quantity("moment", Unit("kN·m", 1e3, 2), Unit("kip·in", _KIP * INCH, 1), measures.MOMENT)
FORCE = Quantity("force", Unit("kN", 1e3, 2), Unit("kip", _KIP, 2), measures.LOAD)
DEFLECTION = Quantity("deflection", Unit("mm", 1e-3, 3), Unit("in", INCH, 4), measures.DEFLECTION)
STRESS = Quantity("stress", Unit("MPa", 1e6, 1), Unit("psi", _PSI, 0), measures.STRESS)
PRESSURE = Quantity("pressure", Unit("MPa", 1e6, 4), Unit("psi", _PSI, 1), measures.PRESSURE)
POSITION = Quantity("position", Unit("m", 1, 3), Unit("in", INCH, 1))
LENGTH = Quantity("length", Unit("mm", 1e-3, 1), Unit("in", INCH, 2))
RADIUS = Quantity("radius", Unit("m", 1, 0), Unit("ft", FOOT, 0))
STIFFNESS = Quantity("stiffness", Unit("kN/mm", 1e6, 2), Unit("kip/in", _KIP / INCH, 1))
JOINT_STIFFNESS = Quantity("joint", Unit("kN·m/rad", 1e3, 0), Unit("kip·in/rad", _KIP * INCH, 0))
RIGIDITY = Quantity("rigidity", Unit("kN·m²", 1e3, 0), Unit("kip·in²", _KIP * INCH**2, 0))
SECTION_MODULUS = Quantity("section", Unit("cm³", 1e-6, 1), Unit("in³", INCH**3, 2))
YOUNGS_MODULUS = Quantity("modulus", Unit("GPa", 1e9, 0), Unit("ksi", 1e3 * _PSI, 0))
SHEAR_STIFFNESS = Quantity("shear", Unit("MN", 1e6, 0), Unit("kip", _KIP, 0))
SPEED = Quantity("speed", Unit("km/h", 1 / 3.6, 1), Unit("mph", 63_360 * INCH / 3600, 1))
TEMPERATURE = Quantity("temperature", Unit("K", 1, 1), Unit("°F", 5 / 9, 1))
EXPANSION = Quantity("expansion", Unit("/K", 1, 7), Unit("/°F", 9 / 5, 7))
MASS = Quantity("mass", Unit("kg", 1, 0), Unit("lb", POUND / GRAVITY, 0))
ANGLE = Quantity("angle", Unit("mrad", 1e-3, 1), Unit("mrad", 1e-3, 1))
DAMPING = Quantity("damping", Unit("kN·s/m", 1e3, 1), Unit("kip·s/in", _KIP / INCH, 3))
LAYER_MODULUS = Quantity("layer", Unit("MPa", 1e6, 0), Unit("psi", _PSI, 0))
# Both are a pressure per unit of settlement. Each has the unit that is usual for its layer.
BEDDING_MODULUS = Quantity("bedding", Unit("N/mm³", 1e9, 3), Unit("lbf/in³", _PSI / INCH, 0))
SUBGRADE_MODULUS = Quantity("subgrade", Unit("MPa/m", 1e6, 0), Unit("lbf/in³", _PSI / INCH, 0))

KMH, MPH = SPEED.si.size, SPEED.us.size  # in m/s


def in_si_unit(value: float | None, quantity: Quantity) -> float | None:
    """An input in its printed SI unit, such as kN/mm, without the noise of the conversion."""
    return None if value is None else round(value / quantity.si.size, 9)


def in_kmh(speed: float | None) -> float | None:
    """A speed in m/s as JSON gives it: in km/h, without the noise of the conversion."""
    return in_si_unit(speed, SPEED)
