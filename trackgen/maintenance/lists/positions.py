"""Positions along a line, as registers write them: K12+345.6, 13M 16ch, MP 123.45 and others."""

import re
from decimal import Decimal
from typing import NamedTuple

from trackgen.errors import InputError, Message
from trackgen.inputs import numerals
from trackgen.inputs.unit_names import FOOT, MILE, Dimension, size_of
from trackgen.quoting import quoted

SYSTEMS = ("km", "m", "miles", "miles.chains", "miles.yards", "stations")

_FARTHEST = 2e7  # m; twice the longest railway
_MOST_MILES = 1000  # a greater number before an "m" can only be metres


class _PartOfMile(NamedTuple):
    """Chains, yards or feet: how many make a mile, and how many decimals they take in 12.34."""

    name: str
    per_mile: int
    decimals: int


_CHAINS = _PartOfMile(Message("chains"), 80, 2)
_YARDS = _PartOfMile(Message("yards"), 1760, 4)
_FEET = _PartOfMile(Message("feet"), 5280, 4)
_PARTS_OF_MILE = {"miles.chains": _CHAINS, "miles.yards": _YARDS}

_DECIMAL = r"\d+(?:[.,]\d+)?"
# Chinese chainages put letters for the stage of design, or for the track, before the K.
_KM_MARK = r"km|kp|[a-z]{0,3}\d?k"
_MARKED = re.compile(
    rf"(?P<minus>-?)\s*(?:(?:(?P<km>{_KM_MARK})|(?P<milepost>mp|milepost)|ch|chainage|sta)[.:]?\s*)?"
    r"(?P<rest>[-+.]?\d.*)"
)
_WITH_PLUS = re.compile(
    rf"(?P<large>{_DECIMAL})\s*(?P<km>km)?\s*\+\s*(?P<small>(?P<whole>\d+)(?:[.,]\d+)?)\s*m?"
)
_BEFORE_ZERO = re.compile(r"0+\s*-\s*(?P<metres>\d{3}(?:[.,]\d+)?)")
_KM_AND_METRES = re.compile(rf"(?P<large>\d+)\s*(?:km|公里|千米)\s*(?P<small>{_DECIMAL})\s*[m米]")
_MILES_AND_PART = re.compile(
    rf"(?P<miles>\d+)\s*(?:m|mi|miles?)[\s.,]*(?P<part>{_DECIMAL})\s*"
    r"(?:(?P<chains>c|chs?|chains?)|(?P<feet>ft|feet|')|y|yds?|yards?)\.?",
    re.IGNORECASE,
)
_POST_AND_FEET = re.compile(rf"(?P<miles>\d+)\s*\+\s*(?P<feet>{_DECIMAL})\s*(?:ft|feet|')")
_SPACED_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}\b)")
_POLE = re.compile(r"\w*\s*\d\s*/\s*\d+\w*")


class AmbiguousPositionError(InputError):
    """A position can be read in several ways, and `positions` under `[line]` would say which."""


class Notation(NamedTuple):
    """What is known of a position besides its text.

    Attributes:
        system: one of `SYSTEMS`, or any other unit of length. None if nothing says.
        decimal_mark: that of its file, if it is known.
        among_miles: whether other positions of the same line are in miles.
    """

    system: str | None
    decimal_mark: str | None = None
    among_miles: bool = False


def read_position(text: str, system: str | None) -> float:
    """Read a position along the line, in m.

    Args:
        system: one of `SYSTEMS`, for a text that does not show its own unit.

    >>> read_position("K12+345.6", None), read_position("12.345", "km")
    (12345.6, 12345.0)
    """
    decimal_mark = None if "," in text else "."
    return position_in(text, Notation(system, decimal_mark, is_in_miles(system)))


def position_in(text: str, notation: Notation) -> float:
    """Read a position in m, with all that its file and `[line]` say about it."""
    try:
        metres = _metres(numerals.plain(text).lstrip("'"), notation)
    except InputError as error:
        raise type(error)(Message("about", text=quoted(text), reason=error.reason)) from None
    if not abs(metres) <= _FARTHEST:
        raise InputError(Message("too_far", text=quoted(text), most=_FARTHEST / 1000))
    # Two ways of writing one place must give the same number.
    return round(metres, 6) + 0.0


def is_in_miles(system: str | None) -> bool:
    """Whether a system counts in miles, with decimals, chains or yards."""
    return system == "miles" or system in _PARTS_OF_MILE


def has_chains_or_yards(text: str) -> bool:
    """Whether a position is written like 13M 16ch."""
    return _MILES_AND_PART.fullmatch(text) is not None


def length_of(unit: str) -> float | None:
    """Find the size of a unit of length, in m. None if it is not one."""
    size = size_of(unit)
    if size is None or size.dimension != Dimension(length=1):
        return None
    return size.factor


def _metres(text: str, notation: Notation) -> float:
    """Read a position. An error's message goes on from the quoted position."""
    if _POLE.fullmatch(text):
        raise InputError(Message("pole"))
    marked = _MARKED.fullmatch(text.casefold())
    if marked is None:
        raise _not_a_position()
    if marked["km"]:
        notation = notation._replace(system="km")
    elif marked["milepost"] and not is_in_miles(notation.system):
        notation = notation._replace(system="miles")
    # Some registers write miles as M, and keep m for metres.
    if text.endswith("M"):
        notation = notation._replace(among_miles=True)
    sign = -1 if marked["minus"] else 1
    return sign * _unmarked_metres(marked["rest"], notation)


def _unmarked_metres(text: str, notation: Notation) -> float:
    if parts := _WITH_PLUS.fullmatch(text):
        return _with_plus(parts, "km" if parts["km"] else notation.system)
    if parts := _BEFORE_ZERO.fullmatch(text):
        return -_number(parts["metres"])
    if parts := _KM_AND_METRES.fullmatch(text):
        return _km_and_metres(parts["large"], parts["small"])
    if parts := _MILES_AND_PART.fullmatch(text):
        part = _CHAINS if parts["chains"] else _FEET if parts["feet"] else _YARDS
        return _miles_and_part(int(parts["miles"]), _number(parts["part"]), part)
    if is_in_miles(notation.system) and (parts := _POST_AND_FEET.fullmatch(text)):
        return _miles_and_part(int(parts["miles"]), _number(parts["feet"]), _FEET)
    return _one_number(text, notation)


def _with_plus(parts: re.Match[str], system: str | None) -> float:
    """Read 12+345, or 12+34. Three digits after the plus show that they are metres."""
    large = parts["large"]
    small = parts["small"]
    digits = len(parts["whole"])
    if system in _PARTS_OF_MILE and large.isdecimal():
        return _miles_and_part(int(large), _number(small), _PARTS_OF_MILE[system])
    if is_in_miles(system):
        raise InputError(Message("after_plus"))
    if system == "stations":
        if digits != 2 or not large.isdecimal():
            raise InputError(Message("station_digits"))
        return (100 * int(large) + _number(small)) * FOOT
    if system == "km" or digits == 3 or not large.isdecimal():
        return _km_and_metres(large, small)
    raise AmbiguousPositionError(Message("which_plus"))


def _km_and_metres(large: str, small: str) -> float:
    """Add the metres to whole kilometres, or to a hectometre post such as 12,3."""
    kilometres = _number(large)
    metres = _number(small)
    decimals = len(large.replace(",", ".").partition(".")[2])
    if decimals > 1:
        raise _not_a_position()
    post_spacing = 100 if decimals else 1000
    if metres >= post_spacing:
        raise InputError(Message("past_post", spacing=post_spacing))
    return 1000 * kilometres + metres


def _miles_and_part(miles: int, count: float, part: _PartOfMile) -> float:
    if count >= part.per_mile:
        raise InputError(Message("over_a_mile", count=count, part=part.name, most=part.per_mile))
    return (miles + count / part.per_mile) * MILE


def _one_number(text: str, notation: Notation) -> float:
    """Read a number with its own unit, or else in the system's."""
    written = numerals.take_apart(_SPACED_THOUSANDS.sub("", text))
    by_mark = written.values() if written else {}
    if written is None or not by_mark:
        raise _not_a_position()
    unit = written.unit or notation.system
    if unit is None:
        raise AmbiguousPositionError(Message("which_unit"))
    if unit == "stations":
        raise InputError(Message("not_a_station"))
    size = MILE if unit in _PARTS_OF_MILE else length_of(unit)
    if size is None:
        raise _not_a_position()
    number = _value_of(by_mark, size, notation.decimal_mark)
    if unit in _PARTS_OF_MILE:
        return _packed_miles(number, _PARTS_OF_MILE[unit])
    if written.unit == "m" and notation.among_miles and 0 < number < _MOST_MILES:
        raise InputError(Message("miles_or_metres", number=number))
    return number * size


def _value_of(by_mark: dict[str, float], size: float, decimal_mark: str | None) -> float:
    """Choose between the two readings of a number such as 12,345, in a unit of `size` m."""
    small, *others = sorted(set(by_mark.values()), key=abs)
    # Nobody gives a position in whole thousands of kilometres or miles, with no decimals.
    if not others or size >= 1000:
        return small
    if decimal_mark in by_mark:
        return by_mark[decimal_mark]
    raise InputError(Message("two_positions", small=small, large=others[0]))


def _packed_miles(number: float, part: _PartOfMile) -> float:
    """Read 12.34 as 12 miles 34 chains. A spreadsheet drops the last zero of 12.30."""
    miles, fraction = divmod(Decimal(repr(min(abs(number), _FARTHEST))), 1)
    metres = _miles_and_part(int(miles), float(fraction * 10**part.decimals), part)
    return -metres if number < 0 else metres


def _number(digits: str) -> float:
    return float(digits.replace(",", "."))


def _not_a_position() -> InputError:
    return InputError(Message("not_a_position"))
