"""The inspection list: a row for each defect, or for each group of like sleepers."""

from dataclasses import replace
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from trackgen.errors import InputError, Notice
from trackgen.inputs.headings import key, understand
from trackgen.inputs.schemas import FoundColumn, Schema
from trackgen.inputs.sheets import Row
from trackgen.inputs.stated_units import stated_units
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.defect_reader import (
    COUNT,
    LENGTH,
    PARAMETERS,
    VALUE_FIELDS,
    DefectReader,
)
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.list_table import RAIL_FIELDS, find_list, text_field
from trackgen.maintenance.lists.position_columns import END, PLACE, POSITION, START
from trackgen.maintenance.lists.positions import length_of
from trackgen.maintenance.lists.records import ListedDefect
from trackgen.maintenance.lists.row_reader import ListReader, Remarks
from trackgen.quoting import MOST_NAMED, as_ranges, first_few, quoted

_KIND = text_field("kind", "kind", "defect type", "defect kind", "病害类型", "伤损类型", "病害名称")
_VAGUE_KIND = text_field("kind", "defect", "type", "fault", "病害", "伤损", "类型")
_TOO_MANY_FOR_CHANCE = 5  # positions to 0.1 m that are all whole metres
_SCHEMA = Schema(
    fields=(
        POSITION,
        START,
        PLACE,
        END,
        _KIND,
        _VAGUE_KIND,
        *RAIL_FIELDS,
        COUNT,
        LENGTH,
        *VALUE_FIELDS,
    ),
    required=((POSITION, START, PLACE), (_KIND, _VAGUE_KIND)),
    may_be_empty=True,
)
# Two rows that agree in all of these are the same defect, whatever their remarks say.
_identity = attrgetter(
    "start", "end", "on", "rail", "kind", "count", "length", "gap", "stiffness", "dip"
)


class Inspection(NamedTuple):
    """The list's reader, and its defects."""

    reader: DefectReader
    defects: list[ListedDefect]


def read_inspection(keys: LineKeys, folder: Path, spacing: float, remarks: Remarks) -> Inspection:
    """Read the inspection list.

    Args:
        spacing: the case's sleeper spacing in m, at which a range is compared with a count.
    """
    table = _with_one_count(find_list("defects", keys, folder, _SCHEMA, remarks.notices), keys)
    reader = DefectReader(table, keys, remarks, spacing)
    rows = _rows_to_read(reader, keys.skip)
    defects = _without_padding(reader.read_rows(rows, reader.read))
    _notice_repeats(reader, defects)
    _notice_values(reader, defects)
    reader.notice_rows("values_of_break", reader.breaks_with_values)
    return Inspection(reader, defects)


def _without_padding(defects: list[ListedDefect]) -> list[ListedDefect]:
    """Take many positions that all end in ".0" for whole metres, as an export writes them."""
    starts = {defect.start for defect in defects}
    ends = {defect.end for defect in defects if defect.end is not None}
    if len(starts) < _TOO_MANY_FOR_CHANCE or not all(each % 1 == 0 for each in starts | ends):
        return defects
    return [replace(each, is_rounded=True, is_end_rounded=each.end is not None) for each in defects]


def _with_one_count(table: InputTable, keys: LineKeys) -> InputTable:
    """Refuse a count that is a length, and two counts that differ and are not carried."""
    count = table.column("count")
    if count is None:
        return table
    _refuse_length_as_count(table, count)
    if count.is_named:
        return table

    counts = [count]
    for place, heading in table.other_columns().items():
        if understand(heading, [COUNT]):
            counts.append(count._replace(place=place, heading=heading))
    first, *others = [each for each in counts if not keys.carries(each.heading)] or [count]
    for other in others:
        if table.texts_in(other.place) != table.texts_in(first.place):
            choices = [
                table.options.written("columns", {"count": each.place + 1})
                for each in (first, other)
            ]
            raise InputError(
                f"{table.source}: the columns {quoted(first.heading)} and {quoted(other.heading)}"
                " both give a count, and they differ. Say which is the number of sleepers in a"
                f" row, with {' or '.join(choices)}"
            )
    return replace(table, columns=[first if each is count else each for each in table.columns])


def _refuse_length_as_count(table: InputTable, count: FoundColumn) -> None:
    """Its heading, or a row of units, shows that a column such as "qty (m)" counts no sleepers."""
    heading = table.headings[count.place] if count.place < len(table.headings) else count.heading
    units = stated_units(heading)
    if understand(count.heading, [LENGTH]) or any(map(length_of, units)):
        name = "length" if units else "length (m)"
        option = table.options.written("columns", {name: count.place + 1})
        raise InputError(
            f"{table.source}, column {quoted(heading)} is a length, and not a number of"
            f" sleepers; name it with {option}, in the list's own unit"
        )


def _rows_to_read(reader: DefectReader, skip: dict[str, list[str]]) -> list[Row]:
    """Leave out the rows that `skip` names, with a notice."""
    table = reader.table
    skipped = set()
    for heading, values in skip.items():
        place = _place_of(table, heading)
        for row in table.rows:
            cell = row.at(place)
            is_named = vocabulary.comparable(cell.text) in values
            # A "repaired" that is struck out has been withdrawn.
            is_withdrawn = bool(cell.struck) and not table.is_struck(row)
            if is_named and not is_withdrawn and _is_aligned(table, row):
                skipped.add(row.number)
    if skipped:
        notice = "left_out_row" if len(skipped) == 1 else "left_out_rows"
        rows = as_ranges(sorted(skipped))
        reader.remarks.notices.append(
            Notice(notice, source=table.source, count=len(skipped), rows=rows)
        )
    reader.skipped = [row for row in table.rows if row.number in skipped]
    return [row for row in table.rows if row.number not in skipped]


def _is_aligned(table: InputTable, row: Row) -> bool:
    """Whether a row's cells are under their headings, so that `skip` looks at the right one."""
    try:
        table.check_alignment(row)
    except InputError:
        return False
    return True


def _place_of(table: InputTable, wanted: str) -> int:
    """Find a column of `skip`, by the list's own heading or else by ours."""
    headings = enumerate(table.headings)
    places = [place for place, heading in headings if heading and key(heading) == key(wanted)]
    if len({tuple(row.at(place).text for row in table.rows) for place in places}) > 1:
        raise InputError(
            f"{table.source} has several columns {quoted(wanted)}, which skip names, and they"
            " differ; give each a heading of its own, and name the one that is the defect's"
        )
    if places:
        return places[0]
    column = table.column(key(wanted))
    if column:
        return column.place
    listed = first_few([quoted(heading) for heading in table.headings if heading])
    raise InputError(
        f"{table.source} has no column {quoted(wanted)}, which skip names; its columns are {listed}"
    )


def _notice_repeats(reader: ListReader, defects: list[ListedDefect]) -> None:
    first_rows: dict[object, int] = {}
    repeats: dict[int, list[int]] = {}
    for defect in defects:
        first = first_rows.setdefault(_identity(defect), defect.row.number)
        if first != defect.row.number:
            repeats.setdefault(first, []).append(defect.row.number)
    groups = list(repeats.items())
    for first, numbers in groups[:MOST_NAMED]:
        reader.notice_rows("repeated_row", numbers, first=first)
    further = []
    for _, numbers in groups[MOST_NAMED:]:
        further += numbers
    reader.notice_rows("further_repeats", sorted(further))


def _notice_values(reader: ListReader, defects: list[ListedDefect]) -> None:
    """Point out the values that are unusual, and gaps of 0, which may stand for "not measured"."""
    for kind, parameters in PARAMETERS.items():
        of_kind = [defect for defect in defects if defect.kind == kind]
        for name, parameter in parameters.items():
            values = [(defect.row.number, getattr(defect, name) or 0) for defect in of_kind]
            reader.notice_unusual(parameter, values)
    reader.notice_rows("zero_gap", [defect.row.number for defect in defects if defect.gap == 0])
