"""Numbers as users type them: `a,b,c`, `start:stop:step` and `start:stop:R20`."""

import math
import re
from decimal import Decimal
from functools import cache

import numpy as np

from trackgen import limits
from trackgen.errors import InputError, quoted, unknown
from trackgen.numerics.arrays import Array

# ISO 3's preferred numbers, in hundredths. R20 takes every second one, and so on.
_R40 = (
    *(100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265),
    *(280, 300, 315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750),
    *(800, 850, 900, 950),
)
_SERIES = {"R5": _R40[::8], "R10": _R40[::4], "R20": _R40[::2], "R40": _R40}


def numbers(text: str, *, to_the_end: bool = True) -> Array:
    """The numbers in a comma-separated list of values and ranges. A range includes both ends.

    Unless `to_the_end`, a range has its second end only if a step lands on it.

    >>> numbers("0:0.3:0.1, 1:4:R5").tolist()
    [0.0, 0.1, 0.2, 0.3, 1.0, 1.6, 2.5, 4.0]
    """
    parts, count = [], 0
    for item in text.split(","):
        if re.fullmatch(r"0\d+(:.*)?", item):
            raise InputError(f"{quoted(text)} seems to have a decimal comma; write 0.05, not 0,05")
        parts.append(_range(item, to_the_end) if ":" in item else np.array([_number(item)]))
        count += len(parts[-1])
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
    first, last, step = (part.strip() for part in text.split(":"))
    start, stop = _number(first), _number(last)
    if not math.isfinite(start) or not math.isfinite(stop):
        raise InputError(f"the range {quoted(text)} needs finite ends")
    if start > stop:
        raise InputError(f"the range {quoted(text)} is reversed; write {last}:{first}:{step}")
    if step[:1] in ("R", "r"):
        values = _preferred(text, start, stop, step.upper())
    else:
        values = _stepped(text, start, stop, _number(step))
    return values if values[-1] == stop or not to_the_end else np.append(values, stop)


def _preferred(text: str, start: float, stop: float, series: str) -> Array:
    if series not in _SERIES:
        raise unknown("series", series, _SERIES)
    if start <= 0:
        raise InputError(f"the range {quoted(text)} of preferred numbers must start above 0")
    decades = range(math.floor(math.log10(start)), math.floor(math.log10(stop)) + 1)
    members = np.concatenate([_decade(series, decade) for decade in decades])
    return np.append(start, members[(members > start) & (members <= stop)])


@cache
def _decade(series: str, decade: int) -> Array:
    return np.array([float(f"{digits}e{decade - 2}") for digits in _SERIES[series]])


def _stepped(text: str, start: float, stop: float, step: float) -> Array:
    if not 0 < step < math.inf:
        raise InputError(f"the range {quoted(text)} is empty: its step must be above 0")
    _refuse_too_many(text, (stop - start) / step)
    first, last, stride = (Decimal(repr(value)) for value in (start, stop, step))
    count = int((last - first) / stride) + 1
    places = max(0, *(-int(value.as_tuple().exponent) for value in (first, stride)))
    if places > 22 or max(abs(first), abs(last), stride).scaleb(places) >= 2**52:
        return np.array([float(first + index * stride) for index in range(count)])
    # Whole numbers over a power of ten are both exact, so the quotient is the nearest float.
    whole = int(first.scaleb(places)) + int(stride.scaleb(places)) * np.arange(count)
    return whole / float(10**places)


def _refuse_too_many(text: str, count: float) -> None:
    if count > limits.ROWS:
        raise InputError(f"{quoted(text)} has {count:.3g} values; the limit is {limits.ROWS:,}")
