"""Where a file's table lies: on which sheet, below which row, and in which columns."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from trackgen.errors import InputError, Notice, first_few, quoted, unknown
from trackgen.inputs import numerals, sheets
from trackgen.inputs.headings import Field, Meaning, key, understand, unit_in
from trackgen.inputs.options import Options
from trackgen.inputs.sheets import SPACES, InputSheet, Row, text_of

_MOST_TITLE_ROWS = 100
_MOST_NAMED = 12


class Schema(NamedTuple):
    """The fields of a kind of file. It needs one field of each group in `required`."""

    fields: Sequence[Field]
    required: Sequence[Sequence[Field]]
    advice: Mapping[Field, str] = {}  # for when one is missing


class FoundColumn(NamedTuple):
    """A column that will be read."""

    field: Field
    place: int  # counted from 0
    heading: str  # the file's own, or else the column's number
    spelling: str  # of the field's headings
    unit: str


class FoundTable(NamedTuple):
    """The data lie below `headings`, which has no cells if the file has none."""

    sheet: InputSheet
    headings: Row
    columns: list[FoundColumn]


def find_table(path: Path, schema: Schema, options: Options, notices: list[Notice]) -> FoundTable:
    """The one table of this kind in a file."""
    search = _Search(schema, options)
    candidates = sheets.candidates(path, options)
    found = [table for sheet in candidates if (table := search.in_sheet(sheet))]
    if not found:
        raise search.refusal(path)
    table = min(found, key=lambda each: not each.headings.cells)  # headings are the surer sign
    if table.sheet.name:
        _account_for_sheets(path, found, candidates, options, notices)
    elif table.sheet.delimiter == "," and not table.headings.cells:
        _refuse_comma_or_space(path, found)
    for column in table.columns:
        _refuse_contradiction(table.sheet, column)
    return table._replace(columns=_one_each(table, schema, options))


class _Search:
    """Looks for the row of headings, and remembers the nearest miss for the refusal."""

    def __init__(self, schema: Schema, options: Options) -> None:
        self.schema, self.options = schema, options
        self.named = [(self._meaning(ours), theirs) for ours, theirs in options.columns.items()]
        taken = {meaning.field for meaning, _ in self.named}
        for group in schema.required:  # a named field stands in for the rest of its group
            taken |= set(group) if taken & set(group) else set()
        self.unnamed = [field for field in schema.fields if field not in taken]
        self.nearest: tuple[list[FoundColumn], list[object]] = ([], [])

    def in_sheet(self, sheet: InputSheet) -> FoundTable | None:
        above = Row(0, [])
        for row in islice(sheet.rows(), _MOST_TITLE_ROWS):
            if self._starts_the_data(row):
                headings = above if len(above.cells) == len(row.cells) else Row(above.number, [])
                columns = self._columns(headings.cells)
                return FoundTable(sheet, headings, columns) if self._suffice(columns) else None
            columns = self._columns(row.cells)
            recognised = len(columns) > len(self._numbered())
            if recognised and self._suffice(columns):
                return FoundTable(sheet, row, columns)
            if (len(columns), len(row.cells) > 1) > (
                len(self.nearest[0]),
                len(self.nearest[1]) > 1,
            ):
                self.nearest = (columns, row.cells)
            above = row
        return None

    def refusal(self, path: Path) -> InputError:
        """What is missing, and how to name it."""
        columns, cells = self.nearest
        found = {column.field for column in columns}
        for meaning, theirs in self.named:
            if meaning.field not in found:
                headings = ", ".join(map(quoted, filter(None, map(text_of, cells[:_MOST_NAMED]))))
                return InputError(f"{path} has no column {quoted(theirs)} among {headings}")
        missing = [group[0] for group in self.schema.required if found.isdisjoint(group)]
        if not missing:
            return InputError(f"{path} has no row with a number in each of the named columns")
        # Only the user knows which column is which. One with a fitting unit is the likeliest.
        used, example = {column.place for column in columns}, {}
        for field in missing:
            place, name = _likeliest(field, cells, used)
            used.add(place)
            example[name] = place + 1
        advice = self.schema.advice.get(missing[0])
        return InputError(
            f'{path}: no row of headings has a column such as "{missing[0].example}"; say which it'
            f" is, by its number or its heading, as in {self.options.written('columns', example)}"
            + (f"; or {advice}" if advice else "")
        )

    def _meaning(self, ours: str) -> Meaning:
        if meaning := understand(str(ours), self.schema.fields):
            return meaning
        names = [h for field in self.schema.fields for h in list(field.headings)[:2] if h.isascii()]
        raise unknown("name for a column", ours, names)

    def _numbered(self) -> list[tuple[Meaning, int]]:
        """The columns that the user gave by number, each with its index."""
        return [(m, int(theirs) - 1) for m, theirs in self.named if _is_column_number(theirs)]

    def _starts_the_data(self, row: Row) -> bool:
        indexes = [index for meaning, index in self._numbered() if meaning.field.measure]
        if not indexes or max(indexes) >= len(row.cells):
            return False
        return any(_starts_with_number(row.cells[index]) for index in indexes)

    def _suffice(self, columns: list[FoundColumn]) -> bool:
        found = {column.field for column in columns}
        needed = [*self.schema.required, *([meaning.field] for meaning, _ in self.named)]
        return not any(found.isdisjoint(group) for group in needed)

    def _columns(self, cells: list[object]) -> list[FoundColumn]:
        headings = [text_of(cell) for cell in cells]
        columns = list(self._named_columns(headings))
        taken = {column.place for column in columns}
        for index, heading in enumerate(headings):
            if index not in taken and (meaning := understand(heading, self.unnamed)):
                columns.append(FoundColumn(meaning.field, index, heading, *meaning[1:]))
        return columns

    def _named_columns(self, headings: list[str]) -> Iterator[FoundColumn]:
        for (field, spelling, unit), theirs in self.named:
            if _is_column_number(theirs):
                indexes = [int(theirs) - 1]
            else:
                indexes = _headed(headings, str(theirs))
            for index in indexes:
                heading = headings[index] if index < len(headings) else ""
                own_unit = unit_in(heading, field.measure) if field.measure else ""
                yield FoundColumn(
                    field, index, heading or str(index + 1), spelling, unit or own_unit
                )


def _likeliest(field: Field, headings: list[object], used: set[int]) -> tuple[int, str]:
    """An unused column for a field, and a name for it that agrees with its heading."""
    free = [place for place in range(len(headings) + len(used) + 1) if place not in used]
    for place in (place for place in free if place < len(headings)):
        heading = text_of(headings[place])
        if field.measure and field.measure.accepts(unit_in(heading, field.measure)):
            return place, field.agreeing_with(heading)[0]
    return free[0], field.example


def _is_column_number(theirs: object) -> bool:
    return str(theirs).strip().isdecimal() and int(str(theirs)) > 0


def _headed(headings: list[str], wanted: str) -> list[int]:
    """The columns with this heading, which may be given without its unit."""
    whole = [n for n, heading in enumerate(headings) if key(heading) == key(wanted)]
    names = (numerals.plain(heading).replace("[", "(").partition("(")[0] for heading in headings)
    return whole or [n for n, name in enumerate(names) if name and key(name) == key(wanted)]


def _starts_with_number(cell: object) -> bool:
    return numerals.is_number(cell) or numerals.in_cell(cell) is not None


def _account_for_sheets(
    path: Path,
    found: list[FoundTable],
    every: list[InputSheet],
    options: Options,
    notices: list[Notice],
) -> None:
    """Refuse a choice between sheets, and name those with numbers that are left unread."""
    names = [table.sheet.name for table in found]
    if len(names) > 1:
        listed = first_few([quoted(name) for name in names], _MOST_NAMED)
        raise InputError(
            f"{path}: the sheets {listed} all hold such a table;"
            f" choose one, as in {options.written('sheet', names[0])}"
        )
    for sheet in every:
        cells = (cell for row in sheet.rows() for cell in row.cells)
        if sheet.name not in names and any(map(numerals.is_number, cells)):
            notices.append(Notice("ignored_sheet", source=sheet.source))


def _refuse_comma_or_space(path: Path, found: list[FoundTable]) -> None:
    """Without headings, "1,5 180,5" could be cut at its commas or at its spaces."""
    for sheet, headings, _ in found:
        first = next(row for row in sheet.rows() if row.number > headings.number)
        whole_numbers = (numerals.is_number(c) and str(c)[-1] != "," for c in first.cells)
        if sheet.delimiter == SPACES and all(whole_numbers):
            raise InputError(
                f"{path}, row {first.number}: either commas or spaces could part the columns;"
                " add a row of headings, or use decimal points"
            )


def _refuse_contradiction(sheet: InputSheet, column: FoundColumn) -> None:
    """A name that the user gives a column must agree with what its heading says."""
    field, where = column.field, f"{sheet.source}, column {quoted(column.heading)}"
    if not field.measure:
        return
    if field.measure.differ(own := unit_in(column.heading, field.measure), column.unit):
        raise InputError(
            f"{where} is in {own}, but is named as in {column.unit};"
            " name it without a unit, or correct the heading"
        )
    agreeing = field.agreeing_with(column.heading)
    if column.spelling in field.headings and column.spelling not in agreeing:
        raise InputError(
            f"{where} says {agreeing[0]}, but is named as {column.spelling};"
            " correct the name or the heading"
        )


def _one_each(table: FoundTable, schema: Schema, options: Options) -> list[FoundColumn]:
    """A column for each field. Of two columns of text, the first serves."""
    where = f"{table.sheet.source}, row {table.headings.number}"
    chosen: dict[Field, FoundColumn] = {}
    # Beside a clear heading, an unclear one is just another column.
    for column in sorted(table.columns, key=lambda each: each.spelling in each.field.unclear):
        field, first = column.field, chosen.setdefault(column.field, column)
        if column.spelling in field.unclear:
            if first is column:
                example = options.written("columns", {field.example: column.heading})
                raise InputError(
                    f"{table.sheet.source}, column {quoted(column.heading)}:"
                    f" {field.unclear[column.spelling]}, in its heading or as in {example}"
                )
        elif first is not column and field.measure:
            example = options.written("columns", {first.spelling: first.place + 1})
            raise InputError(
                f"{where}: the columns {quoted(first.heading)} and {quoted(column.heading)} give"
                f" the same quantity; choose one, as in {example}"
            )
    for group in schema.required:
        # Of fields that stand in for each other, the first one with a unit serves.
        present = [field for field in group if field in chosen]
        for spare in sorted(present, key=lambda field: not chosen[field].unit)[1:]:
            del chosen[spare]
    indexes = [column.place for column in chosen.values()]
    if len(set(indexes)) < len(indexes):
        raise InputError(f"{table.sheet.source}: one column is named for two quantities")
    return list(chosen.values())
