"""The units that track engineers write, and no others.

A general units library reads "25 mt" as 25 millitonnes, and any prefix on any name. Here the
vocabulary is closed, so a slip is refused. A mass stands for its weight, and a temperature for a
difference. The tests hold every size against such a library.
"""

import math
import re
from functools import cache
from typing import NamedTuple

from trackgen.errors import Message

GRAVITY = 9.80665  # m/s², by definition
INCH = 0.0254  # m
FOOT = 12 * INCH
MILE = 5280 * FOOT
POUND = 0.45359237 * GRAVITY  # N
_MOST_FACTORS = 5


class Dimension(NamedTuple):
    """The power of each base quantity."""

    force: int = 0
    length: int = 0
    time: int = 0
    angle: int = 0
    temperature: int = 0


class Size(NamedTuple):
    """A unit, as a multiple of the SI unit of its dimension."""

    factor: float
    dimension: Dimension

    def times(self, other: "Size", power: int = 1) -> "Size":
        """Multiply this unit by a power of another."""
        powers = (a + power * b for a, b in zip(self.dimension, other.dimension, strict=True))
        return Size(self.factor * other.factor**power, Dimension(*powers))


_LENGTHS = {
    "um μm micron micrometre micrometer 微米": 1e-6,
    "mm millimetre millimeter 毫米": 1e-3,
    "cm centimetre centimeter 厘米": 1e-2,
    "dm decimetre decimeter 分米": 0.1,
    "m metre meter 米": 1.0,
    "km kilometre kilometer 公里 千米": 1e3,
    "mil thou": INCH / 1000,
    "in inch inches 英寸": INCH,
    "ft foot feet 英尺": FOOT,
    "yd yard": 36 * INCH,
    "chain": 792 * INCH,
    "mi mile 英里": 63_360 * INCH,
}
_FORCES = {
    "n newton 牛 牛顿": 1.0,
    "dan decanewton dekanewton": 10.0,
    "kn kilonewton 千牛 千牛顿": 1e3,
    "mn meganewton 兆牛": 1e6,
    "gn giganewton": 1e9,
    "kg kgf kp kilogram kilogramme kilogram_force force_kilogram 千克 公斤 千克力 公斤力": GRAVITY,
    "t tf tonne tonnef megagram 吨 吨力 公吨": 1e3 * GRAVITY,
    "metric_ton metric_tonne metric_ton_force": 1e3 * GRAVITY,
    "lb lbf pound pound_force force_pound 磅": POUND,
    "kip klb klbf kilopound 千磅": 1e3 * POUND,
    "short_ton us_ton short_ton_force us_ton_force": 2000 * POUND,
    "long_ton uk_ton long_ton_force uk_ton_force": 2240 * POUND,
}
_STRESSES = {
    "pa pascal 帕": 1.0,
    "kpa kilopascal 千帕": 1e3,
    "bar": 1e5,
    "mpa megapascal 兆帕": 1e6,
    "gpa gigapascal 吉帕": 1e9,
    "psi": POUND / INCH**2,
    "ksi kpsi": 1e3 * POUND / INCH**2,
    "msi mpsi": 1e6 * POUND / INCH**2,
    "psf": POUND / FOOT**2,
    "ksf": 1e3 * POUND / FOOT**2,
}
# Each group of names, in lower case, with its size in SI units.
_VOCABULARY: dict[Dimension, dict[str, float]] = {
    Dimension(): {"sleeper tie crosstie 根": 1.0},
    Dimension(length=1): _LENGTHS,
    Dimension(force=1): _FORCES,
    Dimension(force=1, length=-2): _STRESSES,
    Dimension(force=1, length=-3): {"pci": POUND / INCH**3, "kci": 1e3 * POUND / INCH**3},
    Dimension(force=1, length=1): {"j joule": 1.0, "kj kilojoule": 1e3},
    Dimension(time=1): {"s sec second 秒": 1.0, "min minute": 60.0, "h hr hour 小时 时": 3600.0},
    Dimension(length=1, time=-1): {
        "kmh kph kmph": 1 / 3.6,
        "mph": 63_360 * INCH / 3600,
        "mps": 1.0,
        "fps": FOOT,
        "knot": 1852 / 3600,
    },
    Dimension(angle=1): {
        "rad radian 弧度": 1.0,
        "mrad milliradian 毫弧度": 1e-3,
        "° deg degree": math.pi / 180,
    },
    Dimension(temperature=1): {"k kelvin °c degc c 摄氏度": 1.0, "°f degf f": 5 / 9},
}


def _sizes_by_name() -> dict[str, Size]:
    sizes = {}
    for dimension, groups in _VOCABULARY.items():
        for names, factor in groups.items():
            for name in names.split():
                sizes[name] = Size(factor, dimension)
    return sizes


NAMES = _sizes_by_name()
# What some engineers do write, but for different things.
AMBIGUOUS = {
    r"\btons?\b": Message("which_ton"),
    r"\bmts?\b": Message("tonne_or_metre"),
    r"^m */ *h(r|our)?$": Message("miles_or_metres_an_hour"),
}
# One factor of a unit, with the slash before it, its power, and the sign of a product after it.
_FACTOR = re.compile(
    r"(?P<slash>/?)\s*(?P<word>°[CFcf]?|[^\W\d]+)(?:(?:\^|\*\*)?(?P<power>-?\d))?[\s*·⋅•×.-]*"
)
# The division of a dial gauge: "0.01 mm", "1/100 mm" or "×10^-3 in". Nothing larger is taken for
# a unit, since a heading such as "deflection (0.1 m)" may give the distance from the wheel.
GAUGE_DIVISION = re.compile(
    r"[×x*]?\s*(?:0[.,](?P<decimals>0{0,3}1)|1/1(?P<zeros>0{1,4})|(?:10\^|1e)\(?-(?P<power>[1-4])\)?)"
    r"""\s*(?P<unit>mm|毫米|inch|in|")""",
    re.IGNORECASE,
)
_FORCE_AND_LENGTH = {Dimension(force=1), Dimension(length=1)}
_MARKS = {'"': "in", "'": "ft"}


@cache
def size_of(unit: str) -> Size | None:
    """Find the size of a unit such as "kN m^2", "kNm2" or "公里/小时". None if it is not known.

    A slash divides by the one name that follows it.

    >>> size_of("kN/mm").factor
    1000000.0
    """
    text = unit.strip()
    division = GAUGE_DIVISION.fullmatch(text)
    if division:
        return _size_of_division(division)
    text = _MARKS.get(text, text)
    text = re.sub(r"\bper\b|每", "/", text, flags=re.IGNORECASE)
    # In a damper's kNs/m, the s is a second and not a plural.
    text = re.sub(r"\b([km]?n)s(?=\s*/)", r"\1 s", text, flags=re.IGNORECASE)
    factors = list(_FACTOR.finditer(text))
    matched = "".join(factor[0] for factor in factors)
    if matched != text or not 0 < len(factors) <= _MOST_FACTORS:
        return None
    size = Size(1.0, Dimension())
    for factor in factors:
        parts = _units_in(factor["word"])
        if not parts:
            return None
        sign = -1 if factor["slash"] else 1
        # In kNm², the power belongs to the metre alone.
        for part in parts[:-1]:
            size = size.times(part, sign)
        size = size.times(parts[-1], sign * int(factor["power"] or 1))
    return size


def _size_of_division(division: re.Match[str]) -> Size:
    if division["power"]:
        places = int(division["power"])
    else:
        places = len(division["decimals"] or division["zeros"])
    name = division["unit"].lower()
    whole = NAMES[_MARKS.get(name, name)]
    return Size(whole.factor / 10**places, whole.dimension)


def _units_in(word: str) -> list[Size]:
    """Read one unit, or a force and a length that are written as one word, as in kNm and ftlb."""
    if word == "Mg":  # in any other case, it would be a milligram
        return [NAMES["t"]]
    word = word.lower()
    if word in NAMES:
        return [NAMES[word]]
    singular = word.removesuffix("s")
    if len(word) > 2 and singular in NAMES:
        return [NAMES[singular]]
    for cut in range(1, len(word)):
        first = NAMES.get(word[:cut])
        second = NAMES.get(word[cut:])
        if first and second and {first.dimension, second.dimension} == _FORCE_AND_LENGTH:
            return [first, second]
    return []
