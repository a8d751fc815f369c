"""Physical values in print, in SI or in US units."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Self

import numpy as np

from trackgen.design.model.case import Case
from trackgen.design.model.quantities import LENGTH, NUMBER, SPEED, Amount, Quantity, System, Unit
from trackgen.errors import Notice
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.document import Cell
from trackgen.reports.text.words import Words, load
from trackgen.spelling import spelled

_SIGNIFICANT = 6  # a sleeper's centre moment is a small difference of large terms
_INPUT_DECIMALS, _INPUT_SIGNIFICANT = 4, 3  # so that 1 mm is 0.0394 in
_ROUNDED_SIGNIFICANT = 4  # good to 0.05 %, and short enough to head a column
_GAUGE_STEPS = 64  # to an inch
_TERM = re.compile(r"(/ )?\{(\w+)\}([²³])?")  # with the division before it and the power after it


@dataclass(frozen=True)
class Printer:
    """Prints numbers in one language and one system of units. It takes them in SI units.

    Attributes:
        in_mph: whether speeds are in mph in either system, as Britain's speed boards are.
    """

    words: Words
    system: System = System.SI
    in_mph: bool = False

    @classmethod
    def chosen(cls, language: str, units: str) -> Self:
        """The printer for the language and the units that a user names."""
        return cls(load(language), System(spelled("units", units, map(str, System))))

    def for_case(self, case: Case) -> Self:
        """The printer for a case. A speed to post in mph would be no round number in km/h."""
        return replace(self, in_mph=case.speed_rules.in_mph)

    def unit(self, quantity: Quantity) -> str:
        """The unit in which a kind of number is printed."""
        return self._unit_of(quantity).text

    def cell(self, value: float | None, quantity: Quantity) -> Cell:
        """A result for a column that has its unit at its head."""
        if value is None:
            return Cell()
        unit = self._unit_of(quantity)
        return Cell(Style(unit.decimals).text(value / unit.size), value / unit.size)

    def result(self, amount: Amount) -> str:
        """A result with its unit."""
        return self._with_unit(self.cell(*amount).text, amount.quantity)

    def exact(self, amount: Amount) -> str:
        """A value with its unit, and with enough digits to repeat a calculation."""
        digits = _significant(self._in_unit(amount), _SIGNIFICANT)
        return self._with_unit(digits, amount.quantity)

    def given_cell(self, amount: Amount) -> Cell:
        """An input without its unit. It reads as it was typed, or is rounded if it is converted."""
        value = self._in_unit(amount)
        if abs(value) < 10.0 ** (_INPUT_SIGNIFICANT - 1 - _INPUT_DECIMALS):
            return Cell(_significant(value, _INPUT_SIGNIFICANT), value)
        return Cell(_significant(round(value, _INPUT_DECIMALS), _SIGNIFICANT), value)

    def given(self, amount: Amount) -> str:
        """An input with its unit."""
        return self._with_unit(self.given_cell(amount).text, amount.quantity)

    def gap(self, gap: float) -> str:
        """A gap in m as a patroller measures it. In inches that is a fraction, rounded down."""
        amount = Amount(gap, LENGTH)
        inches = Fraction(math.floor(self._in_unit(amount) * _GAUGE_STEPS + 1e-6), _GAUGE_STEPS)
        if self.system is System.SI or not inches:
            return self.given(amount)
        whole, part = divmod(inches, 1)
        digits = " ".join(str(each) for each in (whole, part) if each)
        return self._with_unit(digits, LENGTH)

    def rounded(self, amount: Amount) -> str:
        """A converted input without its unit, as a label: 0.0394, 85.65, 102.8 or 26552."""
        value = self._in_unit(amount)
        if abs(value) < 1:
            return self.given_cell(amount).text
        whole_digits = len(str(int(abs(value))))
        return _significant(value, max(whole_digits, _ROUNDED_SIGNIFICANT))

    def speed_cell(self, speed: float | None) -> Cell:
        """A speed in m/s without its unit. It is rounded down to a tenth, never up."""
        if speed is None:
            return Cell()
        tenths = math.floor(10 * self._in_unit(Amount(speed, SPEED)) + 1e-6)
        return Cell(f"{tenths / 10:g}", tenths / 10)

    def speed(self, speed: float) -> str:
        """A speed in m/s with its unit, rounded down to a tenth."""
        return self._with_unit(self.speed_cell(speed).text, SPEED)

    def ratio_cell(self, ratio: float | None) -> Cell:
        """A utilisation. One that is above 1 is bold, and never prints as 1.000."""
        if ratio is None or ratio <= 1:
            return self.cell(ratio, NUMBER)
        return Cell(self.cell(max(ratio, 1.001), NUMBER).text, ratio, strong=True)

    def filled_in(self, formula: str, amounts: Mapping[str, Amount]) -> str:
        """A formula with an amount in place of each term in braces."""
        return _TERM.sub(partial(self._term, amounts), formula)

    def notice(self, notice: Notice) -> str:
        """A notice's text."""
        values = dict(notice.values)
        for name, value in values.items():
            if isinstance(value, Amount):
                values[name] = self.result(value)
        return self.words.notice(Notice(notice.key, **values))

    def _term(self, amounts: Mapping[str, Amount], match: re.Match[str]) -> str:
        """An amount, in brackets after a slash or under a power, where it could be misread."""
        slash, name, power = match.groups("")
        text = self.exact(amounts[name])
        if " " in text and (slash or power):
            text = f"({text})"
        return slash + text + power

    def _unit_of(self, quantity: Quantity) -> Unit:
        if quantity == SPEED and self.in_mph:
            return quantity.us
        return quantity.unit(self.system)

    def _in_unit(self, amount: Amount) -> float:
        return amount.value / self._unit_of(amount.quantity).size

    def _with_unit(self, digits: str, quantity: Quantity) -> str:
        return f"{digits} {self.unit(quantity)}".strip()


def _significant(value: float, digits: int) -> str:
    text = np.format_float_positional(value + 0.0, digits, unique=False, fractional=False, trim="-")
    return text.replace("-", "−")
