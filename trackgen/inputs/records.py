"""The one reader of readings and axle lists: named columns with units, under any headings."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from trackgen.errors import InputError, quoted
from trackgen.inputs import numerals, sheets
from trackgen.inputs.sheets import Sheet
from trackgen.inputs.units import LOAD, Measure

_MOST_TITLE_ROWS = 100
_SUMMARIES = {"total", "totals", "sum", "mean", "average", "合计", "总计", "小计", "平均", "平均值"}
_UNCLEAR_LOADS = ("load", "force", "weight", "荷载", "载荷")


@dataclass(frozen=True, eq=False)
class Field:
    """A column to look for. Each heading has the factor that its values are multiplied by."""

    name: str
    headings: dict[str, float]
    measure: Measure | None = None  # None for text
    required: bool = True


def load_field(name: str, qualifiers: Sequence[str] = ("",), *, required: bool = True) -> Field:
    """A wheel load, which a file may give as an axle load."""
    kinds = {"wheel load": 1, "axle load": 0.5, "轮重": 1, "轮载": 1, "轴重": 0.5, "轴载": 0.5}
    return Field(name, qualified(kinds, qualifiers), LOAD, required)


def qualified(headings: Mapping[str, float], qualifiers: Sequence[str]) -> dict[str, float]:
    """Each heading with each qualifier before or after it: "light deflection", "挠度轻载"."""
    return {
        " ".join(order).strip(): factor
        for qualifier in qualifiers
        for heading, factor in headings.items()
        for order in ((qualifier, heading), (heading, qualifier))
    }


class Record(NamedTuple):
    """A row's values in SI units, and its place for an error message."""

    where: str
    values: dict[str, Any]


class _Column(NamedTuple):
    field: Field
    number: int
    heading: str
    unit: str
    factor: float


def read_records(path: Path, fields: Sequence[Field], encoding: str | None = None) -> list[Record]:
    """Every row below the headings that is not blank. A row that cannot be read is an error."""
    sheet, headings, columns = _find_headings(path, fields, encoding)
    source = f"{path}, sheet {sheet.name}" if sheet.name else str(path)
    rows = [
        (number, cells + [None] * (len(headings) - len(cells)))
        for number, cells in sheet.rows
        if any(map(_text, cells)) and cells != headings
    ]
    numeric = [column for column in columns if column.field.measure]
    if rows and all(_is_unit(column, rows[0][1][column.number]) for column in numeric):
        units = rows.pop(0)[1]
        columns = [c._replace(unit=_text(units[c.number]).strip("()[]（）")) for c in columns]
    if not rows:
        raise InputError(f"{source} has no rows below its headings")
    mark = numerals.decimal_mark(
        (cells[c.number] for _, cells in rows for c in numeric), sheet.delimiter
    )
    has_split_number = _split_number_test(headings, numeric)
    records = []
    for number, cells in rows:
        where = f"{source}, row {number}"
        if sheet.delimiter == "," and has_split_number(cells):
            raise InputError(
                f"{where}: there are more cells than headings; is a decimal comma unquoted?"
            )
        if _key(label := next(filter(None, map(_text, cells)))) in _SUMMARIES:
            raise InputError(f"{where}: {quoted(label)} seems to sum up the other rows; delete it")
        values = {}
        for column in columns:
            try:
                values[column.field.name] = _value(column, cells[column.number], mark)
            except InputError as error:
                raise InputError(f"{where}, column {quoted(column.heading)}: {error}") from None
        records.append(Record(where, values))
    return records


def _split_number_test(
    headings: list[object], numeric: list[_Column]
) -> Callable[[list[object]], bool]:
    """Tests whether a decimal comma has pushed a row's cells on, if only an empty last one."""
    width = max(number for number, heading in enumerate(headings, 1) if _text(heading))
    places = {column.number for column in numeric}
    pairs = [slice(place, place + 2) for place in places if place + 1 not in places]

    def test(cells: list[object]) -> bool:
        split = (all(_text(cell).isdigit() for cell in cells[pair]) for pair in pairs)
        return any(map(_text, cells[width:])) or (len(cells) > len(headings) and any(split))

    return test


def _find_headings(
    path: Path, fields: Sequence[Field], encoding: str | None
) -> tuple[Sheet, list[object], list[_Column]]:
    found = []
    nearest: list[_Column] = []
    unclear = ""
    for sheet in sheets.candidates(path, encoding):
        for number, cells in islice(sheet.rows, _MOST_TITLE_ROWS):
            columns = [c for place, cell in enumerate(cells) if (c := _column(fields, place, cell))]
            if all(any(c.field is field for c in columns) for field in fields if field.required):
                found.append((sheet, cells, _one_each(f"{path}, row {number}", columns)))
                break
            if len(columns) > len(nearest):
                nearest = columns
                unclear = next(
                    (_text(c) for c in cells if _split(_text(c))[0] in _UNCLEAR_LOADS), ""
                )
    if len(found) > 1 and found[0][0].name:
        names = " and ".join(quoted(sheet.name) for sheet, _, _ in found)
        raise InputError(f"{path}: the sheets {names} all hold such a table; keep one in the file")
    if found:
        return found[0]
    missing = next(f for f in fields if f.required and all(c.field is not f for c in nearest))
    if unclear and missing.measure is LOAD:
        raise InputError(
            f"{path}, column {quoted(unclear)}: say whether it is a wheel load or an axle load"
        )
    unit = f" ({missing.measure.example.split()[1]})" if missing.measure else ""
    raise InputError(
        f'{path}: no row of headings has a column such as "{next(iter(missing.headings))}{unit}"'
    )


def _one_each(where: str, columns: list[_Column]) -> list[_Column]:
    chosen: dict[Field, _Column] = {}
    for column in columns:
        first = chosen.setdefault(column.field, column)
        if first is not column and column.field.measure:
            both = f"{quoted(first.heading)} and {quoted(column.heading)}"
            raise InputError(f"{where}: the columns {both} give the same quantity; keep one")
    return list(chosen.values())


def _column(fields: Sequence[Field], number: int, cell: object) -> _Column | None:
    heading = _text(cell)
    name, unit = _split(heading)
    # Without brackets, the last word may be the unit: "deflection mm", "wheel_load_kN", "挠度/mm".
    bare = re.fullmatch(r"(.+?)(?: in |[\s_/,]+)([^\s_/,]+)", heading[:200])
    for field in fields:
        for spelling, factor in field.headings.items():
            if name == _key(spelling):
                return _Column(field, number, heading, unit, factor)
            if (
                bare
                and _key(bare[1]) == _key(spelling)
                and field.measure
                and field.measure.accepts(bare[2])
            ):
                return _Column(field, number, heading, bare[2], factor)
    return None


def _split(heading: str) -> tuple[str, str]:
    """A heading's name, and its unit if that is in brackets."""
    parts = re.fullmatch(
        r"([^(\[]*)[(\[](.*)[)\]]", unicodedata.normalize("NFKC", heading), re.DOTALL
    )
    return (_key(parts[1]), parts[2].strip()) if parts else (_key(heading), "")


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", name)).casefold()


def _text(cell: object) -> str:
    return "" if cell is None else str(cell).strip()


def _is_unit(column: _Column, cell: object) -> bool:
    measure, unit = column.field.measure, _text(cell).strip("()[]（）")
    return bool(measure and column.unit in ("", unit) and measure.accepts(unit))


def _value(column: _Column, cell: object, mark: str | None) -> float | str:
    measure = column.field.measure
    if measure is None:
        return _text(cell)
    if not _text(cell):
        raise InputError("the cell is empty; fill it in, or delete the row")
    number, unit = numerals.read(cell, mark)
    if not (unit := unit or column.unit):
        example = f"{column.heading} ({measure.example.split()[1]})"
        raise InputError(f"there is no unit; put it in the heading, as in {quoted(example)}")
    return measure.convert(number, unit) * column.factor
