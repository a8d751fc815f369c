"""Physical inputs. Each carries its unit, and becomes a number in SI units."""

import math
import re
from dataclasses import dataclass
from functools import cache

from trackgen.errors import InputError, quoted
from trackgen.inputs import numerals
from trackgen.inputs.unit_names import AMBIGUOUS, Dimension, size_of

# Two words for one unit, which would otherwise read as a product.
_KIND_OF_TON = re.compile(r"\b(metric|short|long|us|uk)[ -]+(?=ton)", re.IGNORECASE)


@dataclass(frozen=True)
class Measure:
    """A kind of physical input, with the range that it may take in SI units."""

    what: str
    example: str  # whose unit gives the dimension
    low: float
    high: float
    or_count: bool = False  # a length may also be given as so many to a length
    hints: tuple[tuple[Dimension, str], ...] = ()  # for a unit of another dimension

    @property
    def unit(self) -> str:
        """The usual unit."""
        return self.example.split(" ", 1)[1]

    def read(self, given: object) -> float:
        """The value of text such as "600 mm"."""
        written = numerals.take_apart(str(given))
        if not written or "," in written.digits or "." not in written.values():
            raise self.refusal(f"{quoted(given)} is not a number, with a decimal point, and a unit")
        if not written.unit:
            raise self.refusal(f"{quoted(given)} has no unit")
        return self.convert(written.values()["."], written.unit)

    def convert(self, number: float, unit: str) -> float:
        """The value of a number in the named unit."""
        factor, power = _conversion(self, unit)
        value = factor * number**power if number else 0.0
        if not self.low <= value <= self.high:
            low, high = self.in_usual_unit(self.low), self.in_usual_unit(self.high)
            raise InputError(
                f"{number:g} {unit} is out of range;"
                f" give {self.what} from {low:g} to {high:g} {self.unit}"
            )
        return value

    def in_usual_unit(self, value: float) -> float:
        """A value in SI units, as a number of the example's unit."""
        return value / _conversion(self, self.unit)[0]

    def accepts(self, unit: str) -> bool:
        """Whether this is a unit of the right dimension."""
        try:
            _conversion(self, unit)
        except InputError:
            return False
        return True

    def differ(self, unit: str, other: str) -> bool:
        """Whether both are units of it, and of different sizes."""
        if not (self.accepts(unit) and self.accepts(other)):
            return False
        return not math.isclose(_conversion(self, unit)[0], _conversion(self, other)[0])

    def refusal(self, cause: str) -> InputError:
        """The error for a value, with an example of a right one."""
        return InputError(f'{cause}; write {self.what} as in "{self.example}"')


@cache
def _conversion(measure: Measure, unit: str) -> tuple[float, int]:
    """The factor and the power that turn a number in `unit` into one in SI units."""
    text = _KIND_OF_TON.sub(r"\1_", numerals.plain(unit))
    for pattern, doubt in AMBIGUOUS.items():
        if re.search(pattern, text, re.IGNORECASE):
            raise measure.refusal(f"{quoted(unit)} {doubt}")
    given, usual = size_of(text), size_of(measure.unit)
    if given is None or usual is None:
        raise measure.refusal(f"{quoted(unit)} is not a known unit")
    # "Per radian" often goes unsaid.
    if given.dimension in (usual.dimension, usual.dimension._replace(angle=0)):
        return given.factor, 1
    if measure.or_count and given.dimension == Dimension(length=-1):
        return 1 / given.factor, -1
    cause = f"{quoted(unit)} is not a unit of {measure.what}"
    if hint := dict(measure.hints).get(given.dimension):
        raise InputError(f"{cause}; {hint}")
    raise measure.refusal(cause)
