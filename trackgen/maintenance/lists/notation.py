"""Positions written back in the way that a list writes them."""

import math
import re
from functools import partial
from typing import NamedTuple

from trackgen.inputs import numerals
from trackgen.inputs.unit_names import FOOT, MILE

_CHAIN = MILE / 80
# For each way to write a position, the length in m to which a restriction's ends are rounded.
_STEPS = {
    "plus": 10.0,
    "km": 10.0,
    "m": 10.0,
    "miles": MILE / 100,
    "miles.chains": _CHAIN,
    "miles.yards": _CHAIN,
    "stations": 25 * FOOT,
}
# And the decimals of its last number that give about a tenth of a metre.
_DECIMALS = dict.fromkeys(_STEPS, 1) | {"km": 4, "miles": 4, "miles.chains": 2}
_FURTHER_DECIMALS = 2  # for about a millimetre
# What a position's own text shows of its way, which goes before what its heading says.
_SIGNS = (
    ("miles.chains", r"\d ?(c|chs?|chains?)\.?$"),
    ("miles.yards", r"\d ?(y|yds?|yards?)\.?$"),
    ("miles", r"\d ?(mi|miles?)\b|^(mp|milepost).*(ft|feet|')$"),
    ("plus", r"k ?\d+ ?\+|\d ?(km|公里|千米) ?\+? ?\d"),
    ("km", r"^(km|kp|pk|k)\W*[\d.,]+$|\d ?(km|公里|千米)$"),
)
_PREFIX = re.compile(r"[A-Za-z]{0,3}\d?[Kk](?= ?\d+ ?\+)")
_LETTERS = re.compile(r"(?<![A-Z])([A-Z]{1,3}\d?K)[.:]?\s*\d")


class PositionStyle(NamedTuple):
    """How a line's positions are written.

    Attributes:
        way: "plus" for K12+345, or else one of `positions.SYSTEMS`.
        prefix: the letters before the kilometres of K12+345.
    """

    way: str = "plus"
    prefix: str = "K"

    @property
    def is_in_miles(self) -> bool:
        """Whether it counts in miles."""
        return self.way.startswith("miles")

    def like(self, *positions: str) -> "PositionStyle":
        """The same style with the letters of some typed positions, which may name their track.

        >>> PositionStyle("plus", "SK").like("XK3+000").write(2970)
        'XK2+970'
        """
        letters = sorted(set(map(letters_of, filter(None, positions))))
        if letters in ([], [letters_of(self.write(0))]):
            return self
        return self._replace(prefix="/".join(letters))

    def rounded_outward(self, start: float, end: float) -> tuple[float, float]:
        """A length in m, widened to whole steps: 10 m, a chain, 0.01 mile or 25 feet."""
        step = _STEPS[self.way]
        first, last = math.floor(round(start / step, 5)), math.ceil(round(end / step, 5))
        return round(first * step, 6), round(last * step, 6)

    def write(self, position: float, *, exactly: bool = False) -> str:
        """A position in m as text that shows its own unit, to about a sleeper or better.

        Args:
            exactly: whether to give it to about a millimetre, and never as a whole number, so that
                a list places it on the same sleeper.

        >>> PositionStyle().write(2070), PositionStyle("miles.chains").write(21243.3408)
        ('K2+070', '13M 16ch')
        """
        sign, size = "-" if position < 0 else "", abs(position)
        usual = _DECIMALS[self.way]
        least, most = (2 if self.way in ("km", "miles") else 0), usual
        if exactly:
            least, most = usual, usual + _FURTHER_DECIMALS
        digits = partial(_digits, most=most, least=least)
        match self.way:
            case "plus":
                km, metres = divmod(round(size, most), 1000)
                return f"{sign}{self.prefix}{km:.0f}+{digits(metres, whole=3)}"
            case "km":
                return f"{sign}{digits(size / 1000)} km"
            case "miles":
                return f"MP {sign}{digits(size / MILE)}"
            case "miles.chains":
                miles, chains = divmod(round(size / _CHAIN, most), 80)
                return f"{sign}{miles:.0f}M {digits(chains, whole=2)}ch"
            case "miles.yards":
                miles, yards = divmod(round(size / (3 * FOOT), most), 1760)
                return f"{sign}{miles:.0f}M {digits(yards, whole=4)}y"
            case "stations":
                stations, feet = divmod(round(size / FOOT, most), 100)
                return f"{sign}{stations:.0f}+{digits(feet, whole=2)}"
        return f"{sign}{digits(size)} m"


def style_of(example: str, system: str | None) -> PositionStyle:
    """The style of a list, from one of its positions and from the unit that it is read in."""
    text = numerals.plain(example).lstrip("'-")
    prefix = _PREFIX.match(text)
    for way, sign in _SIGNS:
        if re.search(sign, text, re.IGNORECASE):
            return PositionStyle(way, prefix[0] if prefix else "K")
    is_in_miles = system is not None and system.startswith("miles")
    if re.match("mp|milepost", text, re.IGNORECASE) and not is_in_miles:
        return PositionStyle("miles")
    if "+" in text and system != "stations" and not is_in_miles:
        return PositionStyle("plus", "")
    if system in _STEPS:
        return PositionStyle(system)
    return PositionStyle("m") if text else PositionStyle()


def letters_of(position: str) -> str:
    """The letters before a position's kilometres. They are K if it has no others, or only PK.

    >>> letters_of("zdk12+345"), letters_of("12+345"), letters_of("PK 12,3")
    ('ZDK', 'K', 'K')
    """
    found = _LETTERS.search(numerals.plain(position).upper())
    return found[1] if found and found[1] != "PK" else "K"


def _digits(value: float, *, most: int, least: int, whole: int = 1) -> str:
    """A number with from `least` to `most` decimals, and at least `whole` digits before them."""
    before, _, after = f"{value:.{most}f}".partition(".")
    after = after.rstrip("0").ljust(least, "0")
    if len(after) == most == 3:  # which could be read as thousands
        after += "0"
    return before.zfill(whole) + (f".{after}" if after else "")
