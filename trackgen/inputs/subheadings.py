"""Rows below the headings that hold no data: a row of units, and the headings over again."""

from trackgen.errors import InputError
from trackgen.inputs import numerals
from trackgen.inputs.schemas import FoundColumn, numeric
from trackgen.inputs.search import gives_units, unit_below
from trackgen.inputs.sheets import InputSheet, Row
from trackgen.inputs.stated_units import unit_of_other_dimension
from trackgen.inputs.unit_names import size_of
from trackgen.quoting import quoted


def refuse_unit_of_other_dimension(
    sheet: InputSheet, first: Row, columns: list[FoundColumn]
) -> None:
    """Refuse a column whose unit, in the row below its heading, is that of another quantity."""
    for column in columns:
        measure = column.field.measure
        unit = unit_below(first, column.place)
        if measure and size_of(unit) and unit_of_other_dimension(f"({unit})", measure):
            raise InputError(
                f"{sheet.where(first)}: column {quoted(column.heading)} is given in {unit}, which"
                f" is not a unit of {measure.what}. Correct the unit if it is wrong; otherwise the"
                " column holds another quantity, and cannot be read as this one"
            )


def starts_with_units(rows: list[Row], columns: list[FoundColumn]) -> bool:
    """Whether the first row gives the units. "0.01 mm" is a unit only above bare numbers."""
    if not rows or not gives_units(rows[0], columns):
        return False
    for column in numeric(columns):
        if numerals.is_quantity(rows[0].at(column.place).value):
            below = [row.at(column.place).value for row in rows[1:]]
            if not any(map(numerals.is_number, below)):
                return False
    return True


def with_unit_from(units: Row, column: FoundColumn, sheet: InputSheet) -> FoundColumn:
    """Give a column its unit from a row of units, which must agree with its heading."""
    unit = unit_below(units, column.place)
    measure = column.field.measure
    if measure and measure.differ(unit, column.unit):
        raise InputError(
            f"{sheet.where(units)}: column {quoted(column.heading)} is given both in"
            f" {column.unit} and in {unit}; correct whichever of the two is wrong"
        )
    return column._replace(unit=unit or column.unit)


def with_units(headings: list[str], units: Row) -> list[str]:
    """Add a row of units to the headings above it."""
    if not headings:
        return []
    completed = headings + [""] * (len(units.cells) - len(headings))
    for place, heading in enumerate(completed):
        unit = unit_below(units, place)
        if unit and f"({unit})" not in heading:
            completed[place] = f"{heading} ({unit})".strip()
    return completed


def without_repeated_headings(rows: list[Row], heading_rows: list[Row]) -> list[Row]:
    """Leave out the headings that a printout repeats on each page."""
    repeated = list(map(_filled_texts, heading_rows))
    return [row for row in rows if _filled_texts(row) not in repeated]


def _filled_texts(row: Row) -> list[str]:
    return list(filter(None, row.texts))
