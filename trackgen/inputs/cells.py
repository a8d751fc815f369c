"""The value of one cell: a number with the unit that it shows, or the reason why it has none."""

import datetime

from trackgen.errors import InputError, Message
from trackgen.inputs import numerals
from trackgen.inputs.inches import in_inches
from trackgen.inputs.number_formats import quantity_shown
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.sheets import InputCell, Uncomputed, is_error_value
from trackgen.quoting import quoted

_MEANT_AS_BLANK = ("", "-", "–", "—", "/")
_MEND_FORMAT = Message("mend_format")


def check_has_value(cell: InputCell) -> None:
    """Refuse a formula that was never computed, or that failed."""
    # LibreOffice would save a writer's placeholder as the result, unless it is told to recalculate.
    if isinstance(cell.value, Uncomputed):
        raise InputError(Message("uncomputed", address=cell.value.address))
    if isinstance(cell.value, str) and is_error_value(cell.value):
        raise InputError(Message("error_value", text=quoted(cell.value)))


def is_blank(cell: InputCell) -> bool:
    """Whether a cell is empty, or holds a dash."""
    # An accountant's format shows 0 as a dash, so look at the value and not at the text.
    return cell.value is None or cell.value in _MEANT_AS_BLANK


def number_in(cell: InputCell, column: FoundColumn, decimal_mark: str | None) -> tuple[float, str]:
    """Read a cell's number, with any unit that is typed after it or that its format shows."""
    value = cell.value
    if not cell.text:
        raise InputError(Message("empty"))
    if isinstance(value, datetime.date):
        raise InputError(Message("date_for_number", text=cell.text))
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _formatted_number(value, cell.number_format, column)
    if isinstance(value, str) and not numerals.is_quantity(value):
        inches = _in_inches(cell.text.lstrip("'"), column)
        if inches is not None:
            return inches, "in"
    # A format may add a unit to a number that is stored as text, too.
    if numerals.is_number(value) and numerals.starts_with_number(cell.text):
        value = cell.text
    return numerals.read(value, decimal_mark)


def _formatted_number(stored: float, number_format: str, column: FoundColumn) -> tuple[float, str]:
    quantity = quantity_shown(stored, number_format)
    if quantity is None:
        raise InputError(
            Message(
                "misleading_format",
                stored=stored,
                format=quoted(number_format),
                advice=_MEND_FORMAT,
            )
        )
    number, unit = quantity
    measure = column.field.measure
    if unit and measure and not measure.accepts(unit):
        raise InputError(
            Message("format_adds", unit=quoted(unit), what=measure.what, advice=_MEND_FORMAT)
        )
    return number, unit


def _in_inches(text: str, column: FoundColumn) -> float | None:
    """Read "5 ft 10 in", or "3/16" under a heading in inches. None if it is neither."""
    measure = column.field.measure
    if measure is None or not measure.accepts("in"):
        return None
    inches = in_inches(text)
    if inches is None and numerals.is_fraction(text):
        inches = in_inches(f"{text} {column.unit}")
        if inches is None:
            written = f"{text} {column.unit}".strip()
            raise InputError(Message("not_a_fraction", text=quoted(written)))
    return inches
