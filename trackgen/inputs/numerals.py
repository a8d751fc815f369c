"""Numbers in a user's table, with a decimal point or a decimal comma."""

import re
import unicodedata
from collections.abc import Iterable

from trackgen.errors import InputError, quoted

_CELL = re.compile(r"([-+]?[\d.,]*\d[.,]?(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_OTHER = {".": ",", ",": "."}


def _parts(cell: str) -> tuple[str, str]:
    text = unicodedata.normalize("NFKC", cell).replace("−", "-").strip().lstrip("'")
    parts = _CELL.fullmatch(re.sub(r"(?<=\d)[ '’](?=\d{3}(?!\d))", "", text))
    return (parts[1], parts[2]) if parts else ("", "")


def _readings(numeral: str) -> dict[str, float]:
    """The numeral's value under each decimal mark that can make sense of it."""
    return {
        mark: float(numeral.replace(group, "").replace(mark, "."))
        for mark, group in _OTHER.items()
        if numeral
        and re.fullmatch(
            rf"[-+]?([1-9]\d{{0,2}}([{group}]\d{{3}})+|\d*)([{mark}]\d*)?([eE].*)?", numeral
        )
    }


def decimal_mark(cells: Iterable[object], delimiter: str) -> str | None:
    """The mark that the file's own numbers show that it uses, or None if they do not."""
    shown: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and len(readings := _readings(_parts(cell)[0])) == 1:
            shown |= readings.keys()
    if len(shown) == 1:
        return shown.pop()
    return "." if not shown and delimiter == "," else None


def read(cell: object, mark: str | None) -> tuple[float, str]:
    """A cell's number, and the unit that follows it, if any.

    >>> read("1.250,5 kN", None)
    (1250.5, 'kN')
    """
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell), ""
    numeral, unit = _parts(cell) if isinstance(cell, str) else ("", "")
    readings = _readings(numeral)
    if not readings:
        raise InputError(f"{quoted(str(cell))} is not a number")
    values = {readings[mark]} if mark in readings else set(readings.values())
    if len(values) > 1:
        raise InputError(
            f"{quoted(cell)} may be {min(values):g} or {max(values):g};"
            " drop the thousands mark, or add a fourth decimal"
        )
    return values.pop(), unit
