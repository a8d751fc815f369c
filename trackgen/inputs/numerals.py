"""Numbers as people write them: with a decimal point or comma, and perhaps a power of ten."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from trackgen.errors import InputError, quoted
from trackgen.inputs.unit_names import size_of

_RAISED = re.compile("[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_POWER_OF_TEN = r"10(?:\^|\*\*)\(?(?P<power>[-+]?\d{1,3})\)?"
_NUMBER = re.compile(
    rf"(?P<digits>[-+]?[\d.,]*\d[.,]?)"
    rf"(?:[eE](?P<exponent>[-+]?\d+)|\s*[×xX*·⋅]\s*{_POWER_OF_TEN})?"
    r"\s*+(?P<unit>(?![\d.,^]).*)",
    re.DOTALL,
)
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_GROUPING = {".": ",", ",": "."}  # the thousands mark that goes with each decimal mark


class Written(NamedTuple):
    """A number and the text after it, taken apart."""

    digits: str
    exponent: str
    unit: str

    def values(self) -> dict[str, float]:
        """Its value under each decimal mark that can make sense of it."""
        found = {}
        for mark, group in _GROUPING.items():
            whole = rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+|\d*"
            if re.fullmatch(rf"[-+]?({whole})([{mark}]\d*)?", self.digits):
                plain = self.digits.replace(group, "").replace(mark, ".")
                found[mark] = float(f"{plain}e{self.exponent}")
        return found


def plain(text: str) -> str:
    """Text with full-width signs made plain, and raised digits written as a power.

    >>> plain("６.38×10⁶ kN·m²")
    '6.38×10^6 kN·m^2'
    """
    if text.isascii():
        return text.strip()
    text = _RAISED.sub(lambda raised: "^" + raised[0], text)
    text = text.replace("㎡", "m^2").replace("㎥", "m^3")
    # Unicode would turn 1½ into 11⁄2 and 10₄ into 104, so such signs stay, and are refused.
    kept = (
        sign
        if unicodedata.category(sign) == "No" and not _RAISED.match(sign)
        else unicodedata.normalize("NFKC", sign)
        for sign in text
    )
    return "".join(kept).replace("−", "-").strip()


def take_apart(text: str) -> Written | None:
    """The number that a text starts with, if it starts with one."""
    text = re.sub(rf"^([-+]?)(?={_POWER_OF_TEN})", r"\g<1>1×", plain(text))
    if not (parts := _NUMBER.fullmatch(text)):
        return None
    return Written(parts["digits"], parts["exponent"] or parts["power"] or "0", parts["unit"])


def in_cell(cell: object) -> Written | None:
    """Likewise for a cell of a table, where spaces may group the thousands."""
    if not isinstance(cell, str):
        return None
    text = plain(cell).lstrip("'")
    return take_apart(_SPACED_THOUSANDS.sub("", text))


def is_number(cell: object) -> bool:
    """Whether a cell holds a number and nothing else."""
    if written := in_cell(cell):
        return not written.unit and bool(written.values())
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def is_quantity(cell: object) -> bool:
    """Whether a cell holds a number, with or without a unit."""
    written = in_cell(cell)
    return is_number(cell) or bool(written and size_of(written.unit))


def decimal_mark(cells: Iterable[object]) -> str | None:
    """The mark that a file's own numbers show that it uses, or None if they do not."""
    shown: set[str] = set()
    for written in filter(None, map(in_cell, cells)):
        if len(values := written.values()) == 1:
            shown |= values.keys()
    return shown.pop() if len(shown) == 1 else None


def read(cell: object, mark: str | None) -> tuple[float, str]:
    """A cell's number, and the unit that follows it, if any.

    >>> read("1.250,5 kN", None)
    (1250.5, 'kN')
    """
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell), ""
    written = in_cell(cell)
    if not written or not (by_mark := written.values()):
        raise InputError(f"{quoted(str(cell))} is not a number")
    values = {by_mark[mark]} if mark in by_mark else set(by_mark.values())
    if len(values) > 1:
        raise InputError(
            f"{quoted(cell)} may be {min(values):g} or {max(values):g};"
            " drop the thousands mark, or add a fourth decimal"
        )
    return values.pop(), written.unit
