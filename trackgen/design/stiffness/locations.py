"""Where each reading was taken. A location is kept as text, just as its file shows it."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from trackgen.errors import Notice
from trackgen.inputs.headings import Field, key, understand
from trackgen.inputs.records import holds_numbers
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.tables import InputTable
from trackgen.quoting import quoted

# The words that head a column of locations, in a survey and in each of a line's lists.
DISTANCES = ("position", "chainage", "mileage", "里程", "桩号")
PLACES = ("location", "station", "位置", "测点", "地点")
LARGE_UNITS = {
    **dict.fromkeys(("km", "pk", "kp", "kilometre", "kilometer", "kilometres"), "km"),
    **dict.fromkeys(("kilometers", "公里", "千米", "公里标"), "km"),
    **dict.fromkeys(("milepost", "mp", "miles", "mile"), "miles"),
}
_LOCATIONS = (*PLACES, "location id", "chainage", "milepost", "km", "site", "place", "里程", "桩号")
# Any of these serves in a file that has none of the headings above.
_RARER_LOCATIONS = (*DISTANCES, *LARGE_UNITS, "point", "测点号", "测点编号")
LOCATION = Field("location", dict.fromkeys(_LOCATIONS, 1))
_RARER_LOCATION = Field("location", dict.fromkeys(_RARER_LOCATIONS, 1))
_REMAINDER = Field("location_remainder", {})
# Columns that tell readings at one location apart.
_LINES = ("line", "track", "road", "rail", "side", "线别", "行别", "股别", "股道")
_LOCATION_LIKE = (LOCATION, _RARER_LOCATION, Field("line", dict.fromkeys(_LINES, 1)))
_CHAINAGE = re.compile(r"\d\s*\+\s*\d")  # as in K12+300
_REMAINDER_TEXT = re.compile(r"\+?(?P<whole>\d{1,4})(?P<decimals>[.,]\d+)?")


class _TwoColumns(NamedTuple):
    """A way to give a location in a column of large units and the next of small ones.

    Attributes:
        large: a pattern for the first heading's key, and `small` for that of the second.
        per_large: how many small units make a large one.
        template: writes the location from the two cells.
    """

    large: str
    small: str
    per_large: int
    template: str


_KILOMETRES = "km|pk|kilomet(re|er)s?|公里|千米"
_MILES = "mi|miles?|mileage"
_FEET = "(offset|plus)?(ft|feet|foot)"
_TWO_COLUMNS = {
    "m": _TwoColumns(_KILOMETRES, "m|met(re|er)s?|米", 1000, "{large}+{whole:0>3}{decimals}"),
    "ch": _TwoColumns(_MILES, "ch|chains?", 80, "{large}M {whole}{decimals}ch"),
    "y": _TwoColumns(_MILES, "yds?|yards?|yardage", 1760, "{large}M {whole}{decimals}y"),
    "ft": _TwoColumns(_MILES, _FEET, 5280, "{large} mi {whole}{decimals} ft"),
}
_ANY_LOCATION = (*_LOCATIONS, *_RARER_LOCATIONS)


def with_location_columns(table: InputTable, notices: list[Notice]) -> InputTable:
    """Complete a table's columns of locations, and name any that will not be in the results."""
    location = table.column("location")
    if location is None:
        location = _rarer_column(table)
        if location:
            table = replace(table, columns=[*table.columns, location])
    if location:
        remainder = remainder_column(table, location)
        if remainder and _are_parts_of_one(table, location, remainder):
            table = replace(table, columns=[*table.columns, remainder])
        if not all(row.at(location.place).is_as_shown for row in table.rows):
            heading = quoted(location.heading)
            notices.append(Notice("unformatted_locations", source=table.source, column=heading))
    notices += _unread_locations(table)
    return table


def location_of(table: InputTable, values: Mapping[str, Any], number: int) -> str:
    """Write a reading's location from its record's values. Without any, it is the row's number."""
    if "location" not in values:
        return str(number)
    remainder = table.column(_REMAINDER.name)
    if remainder is None:
        return values["location"]
    return joined(values["location"], values[_REMAINDER.name], remainder) or values["location"]


def joined(large: str, small: str, remainder: FoundColumn) -> str | None:
    """Write a location from its two cells. None if the second is not what the first leaves over."""
    way = _TWO_COLUMNS[remainder.unit]
    parts = _REMAINDER_TEXT.fullmatch(small)
    if parts is None or int(parts["whole"]) >= way.per_large:
        return None
    return way.template.format(large=large, whole=parts["whole"], decimals=parts["decimals"] or "")


def _rarer_column(table: InputTable) -> FoundColumn | None:
    for place, heading in table.other_columns().items():
        meaning = understand(heading, [_RARER_LOCATION])
        if meaning:
            return FoundColumn(_RARER_LOCATION, place, heading, meaning.spelling, meaning.unit)
    return None


def remainder_column(
    table: InputTable, location: FoundColumn, names: Iterable[str] = _ANY_LOCATION
) -> FoundColumn | None:
    """Find the metres beside a column of kilometres, or the chains, yards or feet beside miles.

    Args:
        names: the words that may stand before the unit in either heading.
    """
    name = "|".join(map(key, names))
    place = location.place + 1
    heading = table.other_columns().get(place)
    if heading is None:
        return None
    for unit, way in _TWO_COLUMNS.items():
        is_large = re.fullmatch(f"({name})?({way.large})", key(location.heading))
        is_large = is_large or re.fullmatch(way.large, key(location.unit))
        is_small = re.fullmatch(f"({name})?({way.small})", key(heading))
        if is_large and is_small:
            return FoundColumn(_REMAINDER, place, heading, "", unit)
    return None


def _are_parts_of_one(table: InputTable, location: FoundColumn, remainder: FoundColumn) -> bool:
    """Whether two columns hold whole units and what is left, and not the same distance twice."""
    for row in table.rows:
        large = row.at(location.place).text
        small = row.at(remainder.place).text
        if re.search(r"[.,+]", large):
            return False
        if small and joined(large, small, remainder) is None:
            return False
    return True


def _unread_locations(table: InputTable) -> list[Notice]:
    """Name the columns of text that may say where a reading was taken, and are left out."""
    has_location = table.column("location") is not None
    notices = []
    for place, heading in table.other_columns().items():
        if holds_numbers(table, place) or place in table.sheet.hidden_columns:
            continue  # another notice names these
        is_chainage = any(map(_CHAINAGE.search, table.texts_in(place)))
        if not has_location or is_chainage or understand(heading, _LOCATION_LIKE):
            option = table.options.written("columns", {"location": place + 1})
            notice = Notice(
                "ignored_location", source=table.source, column=quoted(heading), option=option
            )
            notices.append(notice)
    return notices
