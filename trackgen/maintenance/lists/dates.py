"""The date of an inspection, from a column that may write its dates in any order."""

import datetime
import re
from collections.abc import Collection
from contextlib import suppress

from trackgen.inputs.headings import understand
from trackgen.inputs.numerals import plain
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists.list_table import text_field

_DATE = text_field(
    "date",
    *("date", "inspection date", "date of inspection", "inspected", "date found"),
    *("日期", "检查日期", "发现日期"),
)
_THREE_NUMBERS = re.compile(r"(\d{1,4})\s*[-/.年]\s*(\d{1,2})\s*[-/.月]\s*(\d{1,4})(?!\d)")


def newest_date(table: InputTable) -> datetime.date | None:
    """Find the newest date in a list. It is None if there is none, or if it is in doubt.

    A date such as 03/11/2026 counts only if the column shows whether the day or the month is first.
    """
    for place, heading in table.other_columns().items():
        if understand(heading, [_DATE]):
            texts = set(filter(None, table.texts_in(place)))
            newest = {_newest(texts, day_first=day_first) for day_first in (True, False)} - {None}
            return newest.pop() if len(newest) == 1 else None
    return None


def read_dates(texts: Collection[str]) -> dict[str, datetime.date] | None:
    """The date that each text stands for. None if one cannot be read, or could be two dates."""
    readings = []
    for day_first in (True, False):
        with suppress(ValueError):
            readings.append({text: _read(text, day_first=day_first) for text in texts})
    return readings[0] if readings and readings[0] == readings[-1] else None


def _newest(texts: set[str], *, day_first: bool) -> datetime.date | None:
    """The newest of some dates that are all in one order. None if one cannot be read so."""
    with suppress(ValueError):
        return max(_read(text, day_first=day_first) for text in texts)
    return None


def _read(text: str, *, day_first: bool) -> datetime.date:
    numbers = _THREE_NUMBERS.match(plain(text))
    if numbers is None or 4 not in (len(numbers[1]), len(numbers[3])):
        raise ValueError(text)
    first, second, third = map(int, numbers.groups())
    if len(numbers[1]) == 4:
        return datetime.date(first, second, third)
    return datetime.date(third, second, first) if day_first else datetime.date(third, first, second)
