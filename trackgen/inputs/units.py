"""Physical inputs. Each carries its unit, and becomes a number in SI units."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from trackgen.errors import InputError, quoted

if TYPE_CHECKING:
    import pint

_GRAVITY = 9.80665
_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FACTOR = re.compile(r"(/?)\s*([^\W\d]+)(?:(?:\^|\*\*)?(-?\d))?[\s*·⋅.-]*")
# Case-blind spellings from track practice. pint would read kNm and mph wrongly, or not at all.
_SPELLINGS = {
    **{"kn": "kN", "n": "N", "knm": "kN*m", "nm": "N*m", "mm": "mm", "cm": "cm", "m": "m"},
    **{"km": "km", "kmh": "km/hour", "kph": "km/hour", "h": "hour", "mpa": "MPa", "gpa": "GPa"},
    **{"t": "tonne", "kips": "kip", "lbs": "lb", "sleepers": "1", "ties": "1", "根": "1"},
    **{"毫米": "mm", "厘米": "cm", "米": "m", "公里": "km", "千牛": "kN", "牛": "N", "吨": "tonne"},
}


@dataclass(frozen=True)
class Measure:
    """A kind of physical input, with the range that it may take in SI units."""

    what: str
    unit: str
    example: str
    low: float
    high: float

    def read(self, given: object) -> float:
        """The value of text such as "600 mm"."""
        text = unicodedata.normalize("NFKC", str(given)).replace("−", "-").strip()
        parts = _NUMBER_AND_UNIT.fullmatch(text)
        if not parts or re.match(r"[,\d]", parts[2]):
            raise self._refusal(
                f"{quoted(given)} is not a number, with a decimal point, and a unit"
            )
        if not parts[2]:
            raise self._refusal(f"{quoted(given)} has no unit")
        return self.convert(float(parts[1]), parts[2])

    def convert(self, number: float, unit: str) -> float:
        """The value of a number in the named unit."""
        factor, power = self._conversion(unit)
        value = factor * number**power if number else 0.0
        if not self.low <= value <= self.high:
            shown = self.example.split(" ", 1)[1]
            low, high = (limit / self._conversion(shown)[0] for limit in (self.low, self.high))
            raise InputError(
                f"{number:g} {unit} is out of range;"
                f" give {self.what} from {low:g} to {high:g} {shown}"
            )
        return value

    def accepts(self, unit: str) -> bool:
        """Whether this is a unit of the right dimension."""
        try:
            self._conversion(unit)
        except InputError:
            return False
        return True

    def _conversion(self, unit: str) -> tuple[float, int]:
        if re.search(r"\btons?\b", unit, re.IGNORECASE):
            raise self._refusal(f"{quoted(unit)} may be metric, short or long (t is the tonne)")
        given = _quantity(unit)
        if given is None:
            raise self._refusal(f"{quoted(unit)} is not a known unit")
        if (conversion := _conversion(unit, self.unit, self is SPACING)) is None:
            raise self._refusal(f"{quoted(unit)} is not a unit of {self.what}")
        return conversion

    def _refusal(self, cause: str) -> InputError:
        return InputError(f'{cause}; write {self.what} as in "{self.example}"')


SPACING = Measure("a sleeper spacing", "m", "600 mm", 0.1, 5)
POSITION = Measure("a position", "m", "1.8 m", -1e5, 1e5)
GAP = Measure("a gap", "m", "1 mm", 0, 1)
CANT = Measure("an unbalanced cant", "m", "75 mm", 0, 0.3)
DEFLECTION = Measure("a deflection", "m", "0.9 mm", 1e-9, 1)
RADIUS = Measure("a radius", "m", "800 m", 300, 1e6)
LOAD = Measure("a load", "N", "125 kN", 1, 1e7)
STIFFNESS = Measure("a support stiffness", "N/m", "60 kN/mm", 0, 1e17)
JOINT_STIFFNESS = Measure("a joint stiffness", "N*m", "3000 kN m/rad", 0, 1e15)
RIGIDITY = Measure("a bending stiffness", "N*m**2", "6380 kN m^2", 1e3, 1e12)
SECOND_MOMENT = Measure("a second moment of area", "m**4", "3038 cm^4", 1e-8, 1)
SECTION_MODULUS = Measure("a section modulus", "m**3", "375 cm^3", 1e-6, 1)
YOUNGS_MODULUS = Measure("Young's modulus", "Pa", "210 GPa", 1e9, 1e12)
STRESS = Measure("a stress", "Pa", "300 MPa", 1e3, 1e10)
MOMENT = Measure("a moment", "N*m", "40 kN m", 1, 1e9)
SPEED = Measure("a speed", "m/s", "120 km/h", 0, 500 / 3.6)


@cache
def _registry() -> "pint.UnitRegistry[Any]":
    import pint

    return pint.UnitRegistry()


@cache
def _quantity(unit: str) -> Any:
    """One of the unit, or None. Only names and one-digit powers reach pint, which runs any sum."""
    import pint

    text = re.sub(r"\bper\b", "/", unit).strip()
    factors = list(_FACTOR.finditer(text))
    if not 0 < len(factors) < 6 or "".join(factor[0] for factor in factors) != text:
        return None
    quantity = _registry().Quantity(1.0)
    for divide, name, power in (factor.groups() for factor in factors):
        try:
            part = _registry().Quantity(1.0, _SPELLINGS.get(name.lower(), name))
            quantity = quantity * part ** (int(power or 1) * (-1 if divide else 1))
        except (pint.PintError, ValueError):
            return None
    return quantity


@cache
def _conversion(unit: str, target: str, or_per_length: bool) -> tuple[float, int] | None:
    """The factor and the power that turn a number in `unit` into one in `target`."""
    given = _quantity(unit)
    weight = given * _registry().Quantity(_GRAVITY, "m/s**2")  # tonnes of axle load, kg/cm
    for quantity, power in ((given, 1), (weight, 1), (1 / given, -1))[: 3 if or_per_length else 2]:
        if quantity.is_compatible_with(target):
            return float(quantity.to(target).magnitude), power
    return None
