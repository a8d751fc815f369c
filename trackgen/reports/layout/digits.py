"""How numbers print, the same in every format: a real minus, and never −0.0000."""

import math
from dataclasses import dataclass
from fractions import Fraction

from trackgen.tables.table import Value

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_DENOMINATOR = 9_999


@dataclass(frozen=True)
class Style:
    """A number of decimals, in plain or scientific notation."""

    decimals: int
    scientific: bool = False

    def text(self, value: float) -> str:
        """The printed number.

        >>> Style(4).text(-0.00001), Style(2).text(-0.5), Style(2, True).text(1.759e8)
        ('0.0000', '−0.50', '1.76×10⁸')
        """
        if value == math.inf:
            return "∞"
        if self.scientific and not value:
            return "0"
        if not self.scientific:
            return f"{value:z.{self.decimals}f}".replace("-", "−")
        mantissa, exponent = f"{value:.{self.decimals}e}".split("e")
        return f"{mantissa}×10".replace("-", "−") + str(int(exponent)).translate(_RAISED)

    def excel(self, value: float) -> str:
        """The number format that shows this value as `text` does."""
        digits = f"{0:.{self.decimals}f}" + ("E+00" if self.scientific else "")
        signed = self.scientific or not -0.5 < value * 10**self.decimals < 0
        return f'{digits};"−"{digits}' if signed else f"{digits};{digits}"


def value_style(value: Value, decimals: int) -> Style:
    """The style of a computed column, where plain coefficients have `decimals`."""
    if value.decimals is not None:
        return Style(value.decimals)
    form = value.form
    fixed = {"ratio": 3, "position": 3, "rough": 2}
    return Style(fixed.get(form, decimals + 2 * (form == "small")), form == "power")


def axis_style(values: list[float]) -> Style:
    """The fewest decimals that show all of an axis's values."""
    sizes = [abs(value) for value in values if 0 < abs(value) < math.inf]
    scientific = any(not 1e-4 <= size < 1e7 for size in sizes)
    kind = "e" if scientific else "f"
    for decimals in range(10):
        if all(math.isclose(float(f"{size:.{decimals}{kind}}"), size) for size in sizes):
            break
    return Style(decimals, scientific)


def short(value: float) -> str:
    """One value of an axis, with no needless digit."""
    return axis_style([value]).text(value)


def fraction(value: object) -> str:
    """An exact value if it is short enough to read, and otherwise nothing."""
    if isinstance(value, Fraction | int) and value.denominator <= _LONGEST_DENOMINATOR:
        return str(value).replace("-", "−")
    return ""
