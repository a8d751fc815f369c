"""Numbers as users type them: `a,b,c`, `start:stop:step` and `start:stop:R20`."""

import math
import re
from decimal import Decimal
from functools import cache

import numpy as np

from trackgen import limits
from trackgen.errors import InputError
from trackgen.inputs.numerals import plain
from trackgen.numerics.arrays import Array
from trackgen.quoting import quoted
from trackgen.spelling import unknown

# ISO 3's preferred numbers, in hundredths. R20 takes every second one, and so on.
_R40 = (
    *(100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265),
    *(280, 300, 315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750),
    *(800, 850, 900, 950),
)
_SERIES = {"R5": _R40[::8], "R10": _R40[::4], "R20": _R40[::2], "R40": _R40}
# A float holds these exactly: powers of ten up to this one, and whole numbers below this one.
_LARGEST_EXACT_POWER = 22
_LARGEST_EXACT_WHOLE = 2**52


def numbers(text: str, *, to_the_end: bool = True) -> Array:
    """Read a comma-separated list of values and ranges. A range includes both of its ends.

    Args:
        to_the_end: if false, a range has its second end only if a step lands on it.

    >>> numbers("0:0.3:0.1, 1:4:R5").tolist()
    [0.0, 0.1, 0.2, 0.3, 1.0, 1.6, 2.5, 4.0]
    """
    parts = []
    count = 0
    for item in plain(text).split(","):
        if re.fullmatch(r"0\d+(:.*)?", item):
            raise InputError(f"{quoted(text)} seems to have a decimal comma; write 0.05, not 0,05")
        values = _range(item, to_the_end) if ":" in item else np.array([_number(item)])
        parts.append(values)
        count += len(values)
        _refuse_too_many(text, count)
    return np.concatenate(parts)


def _number(text: str) -> float:
    try:
        return float(text.replace("−", "-").replace("∞", "inf"))
    except ValueError:
        raise InputError(f"{quoted(text.strip())} is not a number") from None


def _range(text: str, to_the_end: bool) -> Array:
    text = text.strip()
    if text.count(":") != 2:
        raise InputError(f"{quoted(text)} is not a range; write start:stop:step, as in 0:10:0.1")
    first, last, step = map(str.strip, text.split(":"))
    start = _number(first)
    stop = _number(last)
    if not math.isfinite(start) or not math.isfinite(stop):
        raise InputError(f"the range {quoted(text)} needs finite ends")
    if start > stop:
        raise InputError(f"the range {quoted(text)} is reversed; write {last}:{first}:{step}")
    if step.startswith(("R", "r")):
        values = _preferred_numbers(text, start, stop, step.upper())
    else:
        values = _equal_steps(text, start, stop, _number(step))
    if to_the_end and values[-1] != stop:
        return np.append(values, stop)
    return values


def _preferred_numbers(text: str, start: float, stop: float, series: str) -> Array:
    """List the start, and then the members of a series up to the stop."""
    if series not in _SERIES:
        raise unknown("series", series, _SERIES)
    if start <= 0:
        raise InputError(f"the range {quoted(text)} of preferred numbers must start above 0")
    first_decade = math.floor(math.log10(start))
    last_decade = math.floor(math.log10(stop))
    decades = [_decade(series, power) for power in range(first_decade, last_decade + 1)]
    members = np.concatenate(decades)
    inside = (members > start) & (members <= stop)
    return np.append(start, members[inside])


@cache
def _decade(series: str, power: int) -> Array:
    """List a series from 10^power on. Reading each member as text gives its nearest float."""
    return np.array([float(f"{digits}e{power - 2}") for digits in _SERIES[series]])


def _equal_steps(text: str, start: float, stop: float, step: float) -> Array:
    """Step in decimal arithmetic, so that three steps of 0.1 give 0.3 exactly as it is typed."""
    if not 0 < step < math.inf:
        raise InputError(f"the range {quoted(text)} is empty: its step must be above 0")
    _refuse_too_many(text, (stop - start) / step)
    first = Decimal(repr(start))
    last = Decimal(repr(stop))
    stride = Decimal(repr(step))
    count = int((last - first) / stride) + 1
    places = max(_decimal_places(first), _decimal_places(stride))
    largest = max(abs(first), abs(last), stride).scaleb(places)
    if places > _LARGEST_EXACT_POWER or largest >= _LARGEST_EXACT_WHOLE:
        return np.array([float(first + index * stride) for index in range(count)])
    # Whole numbers over a power of ten are both exact, so the quotient is the nearest float.
    whole = int(first.scaleb(places)) + int(stride.scaleb(places)) * np.arange(count)
    return whole / float(10**places)


def _decimal_places(number: Decimal) -> int:
    return max(0, -int(number.as_tuple().exponent))


def _refuse_too_many(text: str, count: float) -> None:
    if count > limits.ROWS:
        raise InputError(f"{quoted(text)} has {count:.3g} values; the limit is {limits.ROWS:,}")
