"""The inspection list: a row for each defect, or for each group of like sleepers."""

import re
from collections.abc import Collection
from contextlib import suppress
from functools import partial
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple

from trackgen import limits
from trackgen.design.model import measures
from trackgen.design.model.defects import Hanging, Joint, Soft
from trackgen.design.model.parameters import parameters_of
from trackgen.errors import InputError, Notice
from trackgen.inputs import records
from trackgen.inputs.headings import Field, key
from trackgen.inputs.schemas import FoundColumn, Schema
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.position_columns import END, PLACE, POSITION, START
from trackgen.maintenance.lists.records import BROKEN_RAIL, ListedDefect
from trackgen.maintenance.lists.row_reader import (
    RAIL_FIELDS,
    TRACK_FIELDS,
    ListReader,
    Remarks,
    find_list,
    measure_of,
    text_field,
)
from trackgen.quoting import as_ranges, first_few, quoted

_MOST_NAMED = 12
_ROUNDING = 0.5  # m; positions are often given to the metre
_IN_THE_RAIL = ("joint", "break")
# The values that each kind takes. The first is required.
_PARAMETERS = {
    "failed": {},
    "hanging": {"gap": parameters_of(Hanging)["gap"]},
    "soft": {"stiffness": parameters_of(Soft)["stiffness"]},
    "joint": {name: parameters_of(Joint)[name] for name in ("stiffness", "dip")},
    "break": {},
}
_NAMES = {
    "failed": "a failed sleeper",
    "hanging": "a hanging sleeper",
    "soft": "a soft sleeper",
    "joint": "a joint",
    "break": "a break",
}
_COUNT_TEXT = re.compile(r"'?(\d{1,9})\s*(根|sleepers?|ties?)?")
_BETWEEN_UNITS = re.compile(r"[;,|或]| or | / ")

_KIND = text_field("kind", "kind", "defect type", "defect kind", "病害类型", "伤损类型", "病害名称")
_VAGUE_KIND = text_field("kind", "defect", "type", "fault", "病害", "伤损", "类型")
_COUNT = text_field(
    "count",
    *("count", "sleepers", "ties", "number of sleepers", "no of sleepers", "number of ties"),
    *("sleeper count", "tie count", "根数", "轨枕根数", "连续根数"),
    *("qty", "quantity", "sleepers affected", "ties affected", "数量"),
)
_GAPS = ("gap", "void", "void depth", "void size", "空吊量", "吊板量", "空隙")
_GAP = Field("gap", dict.fromkeys(_GAPS, 1), measures.GAP)
_STIFFNESS = Field("stiffness", dict.fromkeys(("stiffness", "刚度"), 1), measures.STIFFNESS)
_JOINT_STIFFNESS = Field(
    "joint_stiffness", dict.fromkeys(("joint stiffness", "接头刚度"), 1), measures.JOINT_STIFFNESS
)
_DIPS = ("dip", "dip angle", "折角", "低接头折角")
_DIP = Field("dip", dict.fromkeys(_DIPS, 1), measure_of(_PARAMETERS["joint"]["dip"]))
_SCHEMA = Schema(
    fields=(
        *(POSITION, START, PLACE, END, _KIND, _VAGUE_KIND, *TRACK_FIELDS, *RAIL_FIELDS),
        *(_COUNT, _GAP, _STIFFNESS, _JOINT_STIFFNESS, _DIP),
    ),
    required=((POSITION, START, PLACE), (_KIND, _VAGUE_KIND)),
    may_be_empty=True,
)
# Two rows that agree in all of these are the same defect, whatever their remarks say.
_identity = attrgetter("start", "end", "track", "rail", "kind", "count", "gap", "stiffness", "dip")


class Inspection(NamedTuple):
    """The defects, the headings of the list's other columns, and how many rows were left out."""

    defects: list[ListedDefect]
    other_headings: list[str]
    skipped: int


def read_inspection(keys: LineKeys, folder: Path, spacing: float, remarks: Remarks) -> Inspection:
    """Read the inspection list.

    Args:
        spacing: the case's sleeper spacing in m, with which a range is turned into sleepers.
    """
    table = find_list(keys.defects, folder, _SCHEMA, remarks.notices)
    reader = ListReader("defects", table, keys.positions, remarks)
    rows = _rows_to_read(reader, keys.skip)
    defect_reader = _DefectReader(reader, keys.kinds, spacing)
    defects = reader.read_rows(rows, defect_reader.read, defect_reader.warning)
    reader.notice_whole_positions()
    _notice_no_count(reader)
    _notice_repeats(reader, defects)
    _notice_values(reader, defects)
    reader.notice_rows("values_of_break", defect_reader.breaks_with_values)
    return Inspection(defects, list(defect_reader.others), len(table.rows) - len(rows))


class _DefectReader:
    """Turns a row into a defect, or raises an `InputError` that says what to do about the row."""

    def __init__(self, reader: ListReader, own_kinds: dict[str, str], spacing: float) -> None:
        self.reader = reader
        self.spacing = spacing
        self.others = _other_columns(reader.table)
        self.breaks_with_values: list[int] = []
        self._read_kind = partial(vocabulary.read_kind, own_kinds=own_kinds)
        self._numeric_columns = reader.table.numeric_columns
        self._stiffness_columns = {
            "soft": _stiffness_column(reader.column("stiffness"), _STIFFNESS),
            "joint": _stiffness_column(reader.column("stiffness"), _JOINT_STIFFNESS),
        }

    def read(self, row: Row) -> ListedDefect:
        reader = self.reader
        start, end = reader.extent(row)
        kind = reader.word(row, "kind", self._read_kind)
        count = reader.word(row, "count", partial(self._count, row))
        if kind in _IN_THE_RAIL:
            if count not in (None, 1) or end not in (None, start):
                raise InputError(
                    f"{_NAMES[kind]} lies at one place; give each its own row, with no range"
                )
            count = end = None
        elif end is not None:
            self._check_range(end - start, count)
        values = self._values(row, kind)
        return ListedDefect(
            row=reader.origin(row),
            position=reader.as_typed(row),
            start=start,
            end=end,
            track=reader.track(row),
            track_as_typed=reader.text(row, "track"),
            rail=reader.word(row, "rail", vocabulary.read_rail),
            kind=kind,
            count=count,
            gap=values.get("gap"),
            stiffness=values.get("stiffness"),
            dip=values.get("dip"),
            others={heading: row.at(place).text for heading, place in self.others.items()},
        )

    def warning(self, row: Row) -> str:
        """What leads the reason for a row that cannot be read, so that no break is missed."""
        for cell in row.cells:
            with suppress(InputError):
                if cell.text and self._read_kind(cell.text) == "break":
                    return f"{BROKEN_RAIL}, and its row cannot be read: "
        return ""

    def _count(self, row: Row, text: str) -> int | None:
        column = self.reader.column("count")
        if column is None or vocabulary.is_blank(text):
            return None
        # Look at the stored number, since a format may show 2.5 as 3.
        stored = vocabulary.comparable(str(row.at(column.place).value))
        whole = _COUNT_TEXT.fullmatch(stored)
        if whole is None or not 1 <= int(whole[1]) <= limits.DEFECTS:
            raise InputError(
                f"{quoted(stored)} is not a number of sleepers;"
                f" give a whole number from 1 to {limits.DEFECTS}"
            )
        return int(whole[1])

    def _check_range(self, length: float, count: int | None) -> None:
        """Refuse a range, of a length in m, that is too long or that contradicts the count."""
        in_range = round(length / self.spacing) + 1
        spacing = f"{self.spacing * 1e3:g} mm"
        extent = f"the range of {length:g} m holds {in_range:,}, at a spacing of {spacing}"
        if count is None:
            if in_range > limits.DEFECTS:
                raise InputError(
                    f"a row may have up to {limits.DEFECTS} sleepers, but {extent}; check its ends"
                )
        elif count != in_range and abs(length - (count - 1) * self.spacing) > _ROUNDING:
            raise InputError(
                f"the count of sleepers is {count}, but {extent}. A range runs from the first"
                " sleeper to the last; correct the one that is wrong, or leave it blank"
            )

    def _values(self, row: Row, kind: str) -> dict[str, float | None]:
        """Read the gap, stiffness and dip that a kind takes, and refuse any that it does not."""
        parameters = _PARAMETERS[kind]
        values = {}
        used = []
        for name in parameters:
            column = self._column_for(row, kind, name)
            values[name] = self.reader.quantity(row, column)
            if column:
                used.append(column.place)
        self._refuse_unused_values(row, kind, used)
        required = next(iter(parameters), None)
        if required and values[required] is None:
            example = measure_of(parameters[required]).example
            raise InputError(
                f"{_NAMES[kind]} needs its {required}; give it in a column {required!r},"
                f" as in {example}"
            )
        return values

    def _column_for(self, row: Row, kind: str, name: str) -> FoundColumn | None:
        if name != "stiffness":
            return self.reader.column(name)
        if kind == "joint" and not self.reader.is_blank(row, "joint_stiffness"):
            return _stiffness_column(self.reader.column("joint_stiffness"), _JOINT_STIFFNESS)
        return self._stiffness_columns[kind]

    def _refuse_unused_values(self, row: Row, kind: str, used: Collection[int]) -> None:
        """Refuse a value in any column whose place is not among those `used`."""
        for column in self._numeric_columns:
            text = row.at(column.place).text
            # Some offices fill the cells that do not apply with 0.
            if (
                column.place in used
                or vocabulary.is_blank(text)
                or vocabulary.comparable(text) == "0"
            ):
                continue
            # A broken rail must reach the list of restrictions, whatever else its row says.
            if kind == "break":
                self.breaks_with_values.append(row.number)
                return
            raise InputError(
                f"column {quoted(column.heading)}: {quoted(text)} would be ignored for"
                f" {_NAMES[kind]}; correct the kind, or empty that cell"
            )


def _stiffness_column(column: FoundColumn | None, field: Field) -> FoundColumn | None:
    """Take a column as a sleeper's stiffness or a joint's. Its heading may give both units."""
    if column is None or field.measure is None:
        return None
    unit = column.unit or field.measure.unit
    for part in _BETWEEN_UNITS.split(column.unit):
        if field.measure.accepts(part.strip()):
            unit = part.strip()
    return column._replace(field=field, unit=unit)


def _other_columns(table: InputTable) -> dict[str, int]:
    """Get the place of each other column, by its heading. A second like heading gets its number."""
    places: dict[str, int] = {}
    for place, heading in table.other_columns().items():
        if heading in places:
            places[f"{heading} ({place + 1})"] = place
        else:
            places[heading] = place
    return places


def _rows_to_read(reader: ListReader, skip: dict[str, list[str]]) -> list[Row]:
    """Leave out the rows that `skip` names, with a notice."""
    table = reader.table
    skipped = set()
    for heading, values in skip.items():
        place = _place_of(table, heading)
        for row in table.rows:
            if vocabulary.comparable(row.at(place).text) in values and _is_aligned(table, row):
                skipped.add(row.number)
    if skipped:
        notice = "left_out_row" if len(skipped) == 1 else "left_out_rows"
        rows = as_ranges(sorted(skipped))
        reader.remarks.notices.append(
            Notice(notice, source=table.source, count=len(skipped), rows=rows)
        )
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
    for place, heading in enumerate(table.headings):
        if heading and key(heading) == key(wanted):
            return place
    column = table.column(key(wanted))
    if column:
        return column.place
    listed = first_few([quoted(heading) for heading in table.headings if heading], _MOST_NAMED)
    raise InputError(
        f"{table.source} has no column {quoted(wanted)}, which skip names; its columns are {listed}"
    )


def _notice_no_count(reader: ListReader) -> None:
    """Name the columns of numbers that may hold a count, in a list where none was found."""
    table = reader.table
    if reader.column("count") or reader.column("to"):
        return
    others = table.other_columns()
    places = [place for place in others if records.holds_numbers(table, place)]
    if places:
        notice = Notice(
            "no_count",
            source=table.source,
            columns=", ".join(quoted(others[place]) for place in places),
            option=table.options.written("columns", {"count": places[-1] + 1}),
        )
        reader.remarks.notices.append(notice)


def _notice_repeats(reader: ListReader, defects: list[ListedDefect]) -> None:
    first_rows: dict[object, int] = {}
    repeats: dict[int, list[int]] = {}
    for defect in defects:
        first = first_rows.setdefault(_identity(defect), defect.row.number)
        if first != defect.row.number:
            repeats.setdefault(first, []).append(defect.row.number)
    groups = list(repeats.items())
    for first, numbers in groups[:_MOST_NAMED]:
        reader.notice_rows("repeated_row", numbers, first=first)
    further = []
    for _, numbers in groups[_MOST_NAMED:]:
        further += numbers
    reader.notice_rows("further_repeats", sorted(further))


def _notice_values(reader: ListReader, defects: list[ListedDefect]) -> None:
    """Point out the values that are unusual, and gaps of 0, which may stand for "not measured"."""
    for kind, parameters in _PARAMETERS.items():
        of_kind = [defect for defect in defects if defect.kind == kind]
        for name, parameter in parameters.items():
            values = [(defect.row.number, getattr(defect, name) or 0) for defect in of_kind]
            reader.notice_unusual(parameter, values)
    reader.notice_rows("zero_gap", [defect.row.number for defect in defects if defect.gap == 0])
