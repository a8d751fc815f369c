"""Physical inputs. Each carries its unit, and becomes a number in SI units."""

import math
import re
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from trackgen.errors import InputError, Message
from trackgen.inputs import numerals
from trackgen.inputs.inches import in_inches
from trackgen.inputs.unit_names import AMBIGUOUS, Dimension, size_of
from trackgen.quoting import quoted

# Two words for one unit, which would otherwise read as a product.
_KIND_OF_TON = re.compile(r"\b(metric|short|long|us|uk)[ -]+(?=ton)", re.IGNORECASE)


@dataclass(frozen=True)
class Measure:
    """A kind of physical input, such as a load or a sleeper spacing.

    Attributes:
        what: its name in a message, such as "a load". It is a `Message` if a line's list has it.
        example: a right value, such as "125 kN". Its unit is the usual one, and sets the dimension.
        low: the least valid value, in SI units.
        high: the greatest valid value, in SI units.
        or_count: whether a length may also be given as so many to a length, as in "1667 /km".
        hints: what to tell a user who gives a unit of one of these other dimensions.
    """

    what: str
    example: str
    low: float
    high: float
    or_count: bool = False
    hints: tuple[tuple[Dimension, str], ...] = ()

    @property
    def unit(self) -> str:
        """The usual unit, which is that of the example."""
        return self.example.split(" ", 1)[1]

    def read(self, given: object) -> float:
        """Read text such as "600 mm" or "5 ft 10 in" as a value in SI units."""
        inches = in_inches(str(given))
        if inches is not None and self.accepts("in"):
            return self.convert(inches, "in")
        written = numerals.take_apart(str(given))
        if not written or "," in written.digits or "." not in written.values():
            raise self.refusal(f"{quoted(given)} is not a number, with a decimal point, and a unit")
        if not written.unit:
            raise self.refusal(f"{quoted(given)} has no unit")
        if self.accepts("in") and re.match(r"(-?\d+)?/\d", written.unit):
            raise self.refusal(Message("not_a_fraction", text=quoted(given)))
        return self.convert(written.values()["."], written.unit)

    def convert(self, number: float, unit: str) -> float:
        """Turn a number of the named unit into SI units, and check its range."""
        factor, power = _conversion(self, unit)
        value = factor * number**power if number else 0.0
        if not self.low <= value <= self.high:
            low = self.in_usual_unit(self.low)
            high = self.in_usual_unit(self.high)
            raise InputError(
                Message(
                    "out_of_range",
                    number=number,
                    unit=unit,
                    what=self.what,
                    low=low,
                    high=high,
                    usual=self.unit,
                )
            )
        return value

    def in_usual_unit(self, value: float) -> float:
        """Turn a value in SI units into a number of the usual unit."""
        return value / _conversion(self, self.unit).factor

    def accepts(self, unit: str) -> bool:
        """Whether this is a unit of the right dimension."""
        try:
            _conversion(self, unit)
        except InputError:
            return False
        return True

    def differ(self, unit: str, other: str) -> bool:
        """Whether both are units of this measure, and of different sizes."""
        if not (self.accepts(unit) and self.accepts(other)):
            return False
        return not math.isclose(_conversion(self, unit).factor, _conversion(self, other).factor)

    def refusal(self, cause: str) -> InputError:
        """Make the error for a value, with an example of a right one."""
        return InputError(
            Message("with_example", cause=cause, what=self.what, example=self.example)
        )


class _Conversion(NamedTuple):
    """A number n of some unit is factor·n^power in SI units."""

    factor: float
    power: int


@cache
def _conversion(measure: Measure, unit: str) -> _Conversion:
    text = _KIND_OF_TON.sub(r"\1_", numerals.plain(unit))
    for pattern, ambiguity in AMBIGUOUS.items():
        if re.search(pattern, text, re.IGNORECASE):
            raise measure.refusal(Message("ambiguous_unit", unit=quoted(unit), ambiguity=ambiguity))
    given = size_of(text)
    usual = size_of(measure.unit)
    if given is None or usual is None:
        raise measure.refusal(Message("unknown_unit", unit=quoted(unit)))
    # "Per radian" often goes unsaid.
    if given.dimension in (usual.dimension, usual.dimension._replace(angle=0)):
        return _Conversion(given.factor, 1)
    if measure.or_count and given.dimension == Dimension(length=-1):
        return _Conversion(1 / given.factor, -1)
    cause = Message("wrong_unit", unit=quoted(unit), what=measure.what)
    hint = dict(measure.hints).get(given.dimension)
    if hint:
        raise InputError(Message("with_hint", cause=cause, hint=hint))
    raise measure.refusal(cause)
