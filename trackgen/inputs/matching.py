"""Which columns a row of headings names, with the help of the names that the user gave."""

from collections.abc import Sequence
from typing import NamedTuple

from trackgen.errors import InputError
from trackgen.inputs import numerals
from trackgen.inputs.headings import (
    ColumnHeading,
    Field,
    Meaning,
    key,
    take_side,
    understand,
    unit_in,
)
from trackgen.inputs.options import Options
from trackgen.inputs.schemas import FoundColumn, Schema, Sides, fields_of, places_of
from trackgen.inputs.sheets import Row
from trackgen.spelling import unknown


class NamedColumn(NamedTuple):
    """A column that the user named, as with `--column "deflection (mm)=D0"`."""

    meaning: Meaning
    side: str
    theirs: str  # the file's heading, or the column's number from 1

    @property
    def place(self) -> int | None:
        """The column's position from 0, if the user gave its number."""
        text = self.theirs.strip()
        if text.isdecimal() and int(text) > 0:
            return int(text) - 1
        return None

    def places_among(self, headings: list[ColumnHeading]) -> list[int]:
        """Find the columns that the user may mean."""
        if self.place is None:
            return _headed(headings, self.theirs)
        return [self.place]


class Matcher:
    """Finds the columns of a schema's fields among a file's headings."""

    def __init__(self, schema: Schema, options: Options) -> None:
        self.schema = schema
        self.named: list[NamedColumn] = []
        self.numbered: list[NamedColumn] = []
        taken = set()
        for ours, theirs in options.columns.items():
            named = self._named(ours, theirs)
            self.named.append(named)
            taken.add(named.meaning.field)
            if named.place is not None:
                self.numbered.append(named)
        for group in schema.required:
            # A named field stands in for the rest of its group.
            if not taken.isdisjoint(group):
                taken.update(group)
        self._unnamed = [field for field in schema.fields if field not in taken]

    def columns_in(
        self, headings: list[ColumnHeading], *, by_upper: bool = False
    ) -> list[FoundColumn]:
        """List every column that is named or understood. Several may hold the same field.

        Args:
            by_upper: take a heading in two rows by its upper part, if nothing else is understood.
        """
        columns = self._named_columns(headings)
        taken = places_of(columns)
        free = {place: each for place, each in enumerate(headings) if place not in taken}
        for place, heading in free.items():
            column = self._understood_column(place, heading, by_upper)
            if column:
                columns.append(column)
        if self.schema.sides:
            columns += self._paired_columns(free, columns, self.schema.sides)
        return columns

    def suffice(self, columns: list[FoundColumn]) -> bool:
        """Whether the columns hold every field that is required or named."""
        return not self.unmatched_names(columns) and not self.missing_fields(columns)

    def unmatched_names(self, columns: list[FoundColumn]) -> list[NamedColumn]:
        """List the columns that the user named and that were not found."""
        found = set()
        for column in columns:
            found.add((column.field, column.side))
            found.add((column.field, ""))
        return [named for named in self.named if (named.meaning.field, named.side) not in found]

    def missing_fields(self, columns: list[FoundColumn]) -> list[Field]:
        """List the first field of each required group that has no column."""
        found = fields_of(columns)
        return [group[0] for group in self.schema.required if found.isdisjoint(group)]

    def starts_the_data(self, row: Row) -> bool:
        """Whether a row has a number in a column that the user gave by its number."""
        places = []
        for named in self.numbered:
            if named.meaning.field.measure and named.place is not None:
                places.append(named.place)
        if not places or max(places) >= len(row.cells):
            return False
        return any(numerals.starts_with_number(row.cells[place].value) for place in places)

    def has_labels_of_data(self, row: Row) -> bool:
        """Whether a row fills several numbered columns of text, one of them with a digit."""
        texts = []
        for named in self.numbered:
            if named.meaning.field.measure is None and named.place is not None:
                texts.append(row.at(named.place).text)
        has_digit = any(map(str.isdigit, "".join(texts)))
        return len(texts) > 1 and all(texts) and has_digit

    def bear_out_numbers(self, headings: list[ColumnHeading]) -> bool:
        """Whether the user gave columns by number, and each has a heading of its own field."""
        for named in self.numbered:
            if named.place is None or named.place >= len(headings):
                return False
            meaning, _ = self._understand(headings[named.place].lower, [named.meaning.field])
            if meaning is None:
                return False
        return bool(self.numbered)

    def _named(self, ours: str, theirs: object) -> NamedColumn:
        meaning, side = self._understand(str(ours), self.schema.fields)
        if meaning is None:
            raise self._unknown_name(ours)
        return NamedColumn(meaning, side, str(theirs))

    def _unknown_name(self, ours: str) -> InputError:
        """Suggest the nearest name, but never one kind of load, which could double or halve it."""
        names = [" or ".join(field.kinds_for("")) for field in self.schema.fields]
        return unknown("name for a column", ours, names)

    def _understand(self, heading: str, fields: Sequence[Field]) -> tuple[Meaning | None, str]:
        """Find a heading's meaning, and the side that it names, if any."""
        # The side comes first, or "low rail deflection" would be the deflection under a low load.
        if self.schema.sides:
            side, rest = take_side(heading, self.schema.sides.words)
            meaning = understand(rest, fields) if side else None
            if meaning and meaning.field.measure:
                return meaning, side
        return understand(heading, fields), ""

    def _understood_column(
        self, place: int, heading: ColumnHeading, by_upper: bool
    ) -> FoundColumn | None:
        texts = [heading.text]
        if heading.upper:
            texts.append(heading.lower)
        if by_upper:
            texts.append(heading.upper)
        for text in texts:
            meaning, side = self._understand(text, self._unnamed)
            if meaning:
                unit = meaning.unit or _unit_of(heading, meaning.field)
                return FoundColumn(meaning.field, place, heading.text, meaning.spelling, unit, side)
        return None

    def _named_columns(self, headings: list[ColumnHeading]) -> list[FoundColumn]:
        columns = []
        for named in self.named:
            field, spelling, unit = named.meaning
            for place in named.places_among(headings):
                heading = headings[place] if place < len(headings) else ColumnHeading("")
                column = FoundColumn(
                    field=field,
                    place=place,
                    heading=heading.text or str(place + 1),
                    spelling=spelling,
                    unit=unit or _unit_of(heading, field),
                    side=named.side or self._side_measured(field, heading),
                    is_named=True,
                )
                columns.append(column)
        return columns

    def _side_measured(self, field: Field, heading: ColumnHeading) -> str:
        """A user who picks the left rail's deflection gets the left rail's load with it."""
        sides = self.schema.sides
        if sides is None or field is not sides.field:
            return ""
        return take_side(heading.text, sides.words)[0] or take_side(heading.text, sides.letters)[0]

    def _paired_columns(
        self, free: dict[int, ColumnHeading], found: list[FoundColumn], sides: Sides
    ) -> list[FoundColumn]:
        """Find columns such as "deflection L" or "left (mm)", which count only with their pair."""
        taken = places_of(found)
        by_field: dict[Field, list[FoundColumn]] = {}
        for place, heading in free.items():
            if place in taken:
                continue
            column = self._half_of_pair(place, heading.text, sides)
            if column:
                by_field.setdefault(column.field, []).append(column)
        for column in found:
            by_field.pop(column.field, None)
        paired = []
        for columns in by_field.values():
            if len({column.side for column in columns}) > 1:
                paired += columns
        return paired

    def _half_of_pair(self, place: int, heading: str, sides: Sides) -> FoundColumn | None:
        measure = sides.field.measure
        for patterns in (sides.words, sides.letters):
            side, rest = take_side(heading, patterns)
            if not side:
                continue
            meaning = understand(rest, self._unnamed)
            if meaning and meaning.field.measure:
                field, spelling, unit = meaning
                return FoundColumn(field, place, heading, spelling, unit, side)
            unit = rest.strip(" _/()[]【】")
            if sides.field in self._unnamed and measure and measure.accepts(unit):
                return FoundColumn(sides.field, place, heading, "", unit, side)
        return None


def _unit_of(heading: ColumnHeading, field: Field) -> str:
    """Find the unit in either row of a heading."""
    if field.measure is None:
        return ""
    if heading.upper and field.measure.accepts(heading.lower):
        return heading.lower
    return unit_in(heading.lower, field.measure) or unit_in(heading.upper, field.measure)


def _headed(headings: list[ColumnHeading], wanted: str) -> list[int]:
    """Find the columns with a heading, which may be given without its unit or its other row."""
    exact = []
    partial = []
    for place, heading in enumerate(headings):
        if key(heading.text) == key(wanted):
            exact.append(place)
        elif key(wanted) and key(wanted) in _short_forms(heading):
            partial.append(place)
    return exact or partial


def _short_forms(heading: ColumnHeading) -> set[str]:
    forms = set()
    for part in (heading.upper, heading.lower):
        without_unit = numerals.plain(part).replace("[", "(").partition("(")[0]
        forms |= {key(part), key(without_unit)}
    return forms
