"""Numbers as people write them: with a decimal point or comma, and perhaps a power of ten."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from trackgen.errors import InputError, Message
from trackgen.inputs.unit_names import size_of
from trackgen.quoting import quoted

_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER_OF_TEN = r"10(?:\^|\*\*)\(?(?P<power>[-+]?\d{1,3})\)?"
_STARTS_WITH_POWER = re.compile(rf"^([-+]?)(?={_POWER_OF_TEN})")
_NUMBER = re.compile(
    rf"(?P<digits>[-+]?[\d.,]*\d[.,]?)"
    rf"(?:[eE](?P<exponent>[-+]?\d+)|\s*[×xX*·⋅]\s*{_POWER_OF_TEN})?"
    r"\s*+(?P<unit>(?![\d.,^]).*)",
    re.DOTALL,
)
_FRACTION = re.compile(r"[-+−]?(\d+[ -]+)?\d+[/⁄]\d+|[-+−]?\d*\s*[¼½¾⅛⅜⅝⅞]")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_THOUSANDS_MARKS = {".": ",", ",": "."}  # by the decimal mark that each goes with
_DIGITS = {
    mark: re.compile(rf"[-+]?([1-9]\d{{0,2}}([{thousands}]\d{{3}})+|\d*)([{mark}]\d*)?")
    for mark, thousands in _THOUSANDS_MARKS.items()
}
_LONG_DECIMAL = re.compile(r"-?\d+\.(\d+)")
_SINGLE_PRECISION = 7  # digits
# What instruments and people write where they have no value.
_MISSING = {"", *"- -- – — / ? nan na n/a #n/a null none 无 缺".split()}  # noqa: SIM905


class WrittenNumber(NamedTuple):
    """A number and the text after it, taken apart."""

    digits: str
    exponent: str
    unit: str

    def values(self) -> dict[str, float]:
        """Find its value under each decimal mark that can make sense of it.

        >>> WrittenNumber("1,250", "0", "kN").values()
        {'.': 1250.0, ',': 1.25}
        """
        found = {}
        for mark, thousands in _THOUSANDS_MARKS.items():
            if _DIGITS[mark].fullmatch(self.digits):
                digits = self.digits.replace(thousands, "").replace(mark, ".")
                found[mark] = float(f"{digits}e{self.exponent}")
        return found


def plain(text: str) -> str:
    """Make full-width signs plain, and write raised digits as a power.

    >>> plain("６.38×10⁶ kN·m²")
    '6.38×10^6 kN·m^2'
    """
    if text.isascii():
        return text.strip()
    text = _RAISED.sub(r"^\g<0>", text)
    text = text.replace("㎡", "m^2").replace("㎥", "m^3")
    return "".join(map(_plain_sign, text)).replace("−", "-").strip()


def _plain_sign(sign: str) -> str:
    # Unicode would turn 1½ into 11⁄2 and 10₄ into 104, so such signs stay as they are.
    if unicodedata.category(sign) == "No" and not _RAISED.match(sign):
        return sign
    return unicodedata.normalize("NFKC", sign)


def take_apart(text: str) -> WrittenNumber | None:
    """Take apart the number that a text starts with, if it starts with one."""
    text = _STARTS_WITH_POWER.sub(r"\g<1>1×", plain(text))
    parts = _NUMBER.fullmatch(text)
    if not parts:
        return None
    exponent = parts["exponent"] or parts["power"] or "0"
    return WrittenNumber(parts["digits"], exponent, parts["unit"])


def _in_cell(value: object) -> WrittenNumber | None:
    """Take apart a cell's text, where spaces may group the thousands."""
    return _in_text(value) if isinstance(value, str) else None


@lru_cache(maxsize=10_000)  # each cell is looked at several times, and a survey repeats its values
def _in_text(text: str) -> WrittenNumber | None:
    return take_apart(_SPACED_THOUSANDS.sub("", plain(text).lstrip("'")))


def _is_stored_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool)


def is_number(value: object) -> bool:
    """Whether a cell's value is a number and nothing else."""
    written = _in_cell(value)
    if written:
        return not written.unit and bool(written.values())
    return _is_stored_number(value)


def is_quantity(value: object) -> bool:
    """Whether a cell's value is a number, with or without a unit."""
    written = _in_cell(value)
    if written and written.unit:
        return size_of(written.unit) is not None
    return is_number(value)


def starts_with_number(value: object) -> bool:
    """Whether a cell's value is a number, whatever follows it."""
    return _is_stored_number(value) or _in_cell(value) is not None


def is_fraction(text: str) -> bool:
    """Whether a text is written as a fraction, such as 3/16, 19 1/2 or 19½."""
    return _FRACTION.fullmatch(text) is not None


def is_missing(text: str) -> bool:
    """Whether a text says that there is no value, as a blank, a dash and "n/a" do."""
    return text.casefold() in _MISSING


def decimal_mark(values: Iterable[object]) -> str | None:
    """Find the decimal mark that a file's own numbers show that it uses, if they show one."""
    shown: set[str] = set()
    for written in set(map(_in_cell, values)):
        by_mark = written.values() if written else {}
        if len(by_mark) == 1:
            shown.update(by_mark)
    return shown.pop() if len(shown) == 1 else None


def read(value: object, mark: str | None) -> tuple[float, str]:
    """Read a cell's number, and the unit that follows it, if any.

    Args:
        mark: the file's decimal mark, if it is known.

    >>> read("1.250,5 kN", None)
    (1250.5, 'kN')
    """
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value), ""
    written = _in_cell(value)
    by_mark = written.values() if written else {}
    if not written or not by_mark:
        raise InputError(Message("not_a_number", text=quoted(str(value))))
    if mark in by_mark:
        return by_mark[mark], written.unit
    small, *others = sorted(set(by_mark.values()), key=abs)
    if others:
        raise InputError(Message("two_numbers", text=quoted(value), small=small, large=others[0]))
    return small, written.unit


def before_single_precision(text: str) -> str | None:
    """Find the short number that a database or a GIS has stored in 32 bits, and written out long.

    >>> before_single_precision("12.345000267"), before_single_precision("12.345000100")
    ('12.345', None)
    """
    written = _LONG_DECIMAL.fullmatch(text)
    if written is None or not _SINGLE_PRECISION < len(text.strip("-0").replace(".", "")) < 30:
        return None
    stored = np.float32(text)
    short = np.format_float_positional(stored, trim="-")
    is_all_noise = abs(float(stored) - float(text)) <= max(0.51 * 10.0 ** -len(written[1]), 1e-9)
    is_short = len(short.strip("-0").replace(".", "")) <= _SINGLE_PRECISION
    return short if is_all_noise and is_short else None
