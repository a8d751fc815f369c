"""One row of the inspection list as a defect, or the reason why it cannot be checked."""

import re
from collections.abc import Collection
from dataclasses import replace
from functools import partial

from trackgen import limits
from trackgen.design.model import measures
from trackgen.design.model.defects import Hanging, Joint, Soft
from trackgen.design.model.parameters import parameters_of
from trackgen.errors import InputError, Message
from trackgen.inputs.headings import Field
from trackgen.inputs.rough_values import bounds_in
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.list_table import measure_of, text_field
from trackgen.maintenance.lists.position_columns import PositionColumn
from trackgen.maintenance.lists.records import (
    COARSER_THAN_A_METRE,
    IN_THE_RAIL,
    ListedDefect,
    UncheckedRow,
)
from trackgen.maintenance.lists.row_reader import ListReader, Remarks
from trackgen.maintenance.lists.vocabulary import KindWord
from trackgen.quoting import quoted

_ROUNDING = 0.5  # m; positions are often given to the metre
_NEARLY_A_SPACING = 0.85
_WHOLE_METRE = 0.9  # m; a whole yard counts as one
# The values that each kind takes. The first is required.
PARAMETERS = {
    "failed": {},
    "hanging": {"gap": parameters_of(Hanging)["gap"]},
    "soft": {"stiffness": parameters_of(Soft)["stiffness"]},
    "joint": {name: parameters_of(Joint)[name] for name in ("stiffness", "dip")},
    "break": {},
}
_NAMES = {
    "failed": Message("a_failed"),
    "hanging": Message("a_hanging"),
    "soft": Message("a_soft"),
    "joint": Message("a_joint"),
    "break": Message("a_break"),
}
_COUNT_TEXT = re.compile(r"'?(\d{1,9})\s*(根|sleepers?|ties?)?")
_BETWEEN_UNITS = re.compile(r"[;,|或]| or | / ")

COUNT = text_field(
    "count",
    *("count", "sleepers", "ties", "number of sleepers", "no of sleepers", "number of ties"),
    *("sleeper count", "tie count", "根数", "轨枕根数", "连续根数"),
    *("qty", "quantity", "sleepers affected", "ties affected", "数量"),
)
_LENGTHS = ("length", "defect length", "length affected", "affected length", "长度", "病害长度")
LENGTH = Field("length", dict.fromkeys(_LENGTHS, 1), Measure(Message("a_length"), "1.8 m", 0, 1e5))
_GAPS = ("gap", "void", "void depth", "void size", "空吊量", "吊板量", "空隙")
GAP = Field("gap", dict.fromkeys(_GAPS, 1), measures.GAP)
_STIFFNESS = Field("stiffness", dict.fromkeys(("stiffness", "刚度"), 1), measures.STIFFNESS)
_JOINT_STIFFNESS = Field(
    "joint_stiffness", dict.fromkeys(("joint stiffness", "接头刚度"), 1), measures.JOINT_STIFFNESS
)
_DIPS = ("dip", "dip angle", "折角", "低接头折角")
VALUE_FIELDS = (
    GAP,
    _STIFFNESS,
    _JOINT_STIFFNESS,
    Field("dip", dict.fromkeys(_DIPS, 1), measure_of(PARAMETERS["joint"]["dip"])),
)


class DefectReader(ListReader):
    """The reader of the inspection list.

    Args:
        spacing: the case's sleeper spacing in m, at which a range is compared with a count.
    """

    def __init__(self, table: InputTable, keys: LineKeys, remarks: Remarks, spacing: float) -> None:
        super().__init__("defects", table, keys, remarks)
        self._spacing = spacing
        self.others = _carried_columns(self.table)
        self.breaks_with_values: list[int] = []
        self.skipped: list[Row] = []
        self._value_columns = [each for each in table.columns if each.field in VALUE_FIELDS]
        self._stiffness_columns = {
            "soft": _stiffness_column(self.column("stiffness"), _STIFFNESS),
            "joint": _stiffness_column(self.column("stiffness"), _JOINT_STIFFNESS),
        }

    def read(self, row: Row) -> ListedDefect:
        """Read a row, or raise an `InputError` that says what to do about it."""
        start, end = self.extent(row)
        word = self.word(row, "kind", partial(vocabulary.read_kind, own_kinds=self.keys.kinds))
        count = self.word(row, "count", partial(self._count, row))
        length = None
        if word.kind in IN_THE_RAIL:
            if count not in (None, 1) or end not in (None, start):
                raise InputError(Message("at_one_place", kind=_NAMES[word.kind]))
            count = end = None
        else:
            count = max(filter(None, [count, word.count]), default=None)
            length = self.quantity(row, self.column("length"), more_is_worse=True) or None
            self._check_extent(row, count, None if end is None else end - start, length)
        values, cautions = self._values(row, word)
        return ListedDefect(
            row=self.origin(row),
            position=self.positions.as_typed(row),
            start=start,
            end=end,
            is_rounded=_is_rounded(self.positions, row),
            is_end_rounded=end is not None and self._is_end_rounded(row, start, end),
            may_be_padded=self.positions.may_be_padded(row, start),
            on=self.track_id(row),
            as_typed=self.typed_id(row),
            rail=self.word(row, "rail", vocabulary.read_rail),
            kind=word.kind,
            count=count,
            length=length,
            gap=values.get("gap"),
            stiffness=values.get("stiffness"),
            dip=values.get("dip"),
            cautions=cautions,
            text=self._text_of(row),
            others=self._others_of(row),
        )

    def kind_in(self, text: str) -> str | None:
        """Find the kind that a text names, if it names one."""
        word = vocabulary.find_kind(text, self.keys.kinds)
        return word.kind if word else None

    def is_like_a_row(self, row: Row) -> bool:
        """Whether a row from outside the table has a position or a kind where its own have."""
        text = " ".join(row.texts)
        reports_damage = free_text.mentions_break(text) or free_text.sleepers_named_in(text)
        chainages = free_text.chainages_in(text)
        if reports_damage and chainages:
            return True
        # A title such as "Voids, K0+000 to K9+000" has two.
        if len(chainages) == 1 and vocabulary.names_a_kind(text, self.keys.kinds):
            return True
        position = self.positions.find_in(row.at(self.positions.column.place))
        kind = self.text(row, "kind")
        if position is None:
            return len(row.filled) > 1 and self.kind_in(kind) is not None
        return bool(kind)

    def unchecked(self, row: Row, reason: str) -> UncheckedRow:
        """Describe a row that cannot be read. Its reason says so first if it lists a break."""
        texts = [cell.text for cell in row.filled]
        if "break" in map(self.kind_in, texts) or any(map(free_text.mentions_break, texts)):
            reason = Message("unread_break", reason=reason)
        unchecked = super().unchecked(row, reason)
        extent = unchecked.extent
        if extent:  # its sleepers run on from its position
            count = min(free_text.largest_number_in(self.text(row, "count")), limits.DEFECTS)
            extent = extent._replace(end=max(extent.end, extent.start + count * self._spacing))
        others = self._others_of(row)
        return replace(unchecked, defect=self._text_of(row), others=others, extent=extent)

    def _is_end_rounded(self, row: Row, start: float, end: float) -> bool:
        """A range in one cell has one precision, though only one of its ends may have a decimal."""
        if self.is_blank(row, "to"):
            return start.is_integer() == end.is_integer() and _is_rounded(self.positions, row)
        return _is_rounded(self._positions["to"], row)

    def _text_of(self, row: Row) -> str:
        """What a row says of its defect, such as "void, count 2, gap (mm) >10"."""
        texts = [self.text(row, "kind")]
        for name in ("rail", "count", "to", "length", *(each.name for each in VALUE_FIELDS)):
            column = self.column(name)
            if column and self.text(row, name):
                texts.append(f"{column.heading} {self.text(row, name)}")
        return ", ".join(filter(None, texts))

    def _others_of(self, row: Row) -> dict[str, str]:
        return {heading: row.at(place).text for heading, place in self.others.items()}

    def _count(self, row: Row, text: str) -> int | None:
        column = self.column("count")
        if column is None or vocabulary.is_blank(text):
            return None
        # Look at the stored number, since a format may show 2.5 as 3.
        stored = vocabulary.comparable(str(row.at(column.place).value))
        bounds = bounds_in(stored)
        counts = [_whole_number(each) for each in (bounds.at_most if bounds else [stored])]
        if not counts or not all(1 <= count <= limits.DEFECTS for count in counts):
            raise InputError(Message("not_a_count", text=quoted(stored), most=limits.DEFECTS))
        return max(counts)

    def _check_extent(
        self, row: Row, count: int | None, span: float | None, length: float | None
    ) -> None:
        """Refuse a range or a length, both in m, that is too long or that contradicts the count.

        Args:
            span: the distance from the range's first sleeper to its last.
        """
        spacing = self._spacing
        if span is not None:
            self._check_fit(Message("range_of", span=span), count, span)
            room = round(span / spacing) + 1
            step = self.positions.precision(row)
            rounding = step if step > COARSER_THAN_A_METRE else _ROUNDING
            if count and count > room and (count - 1) * spacing - span > rounding:
                raise InputError(
                    Message("short_range", count=count, span=span, room=room, spacing=spacing * 1e3)
                )
        if length is not None:
            self._check_fit(Message("length_of", length=length), count, length - spacing)

    def _check_fit(self, what: str, count: int | None, span: float) -> None:
        """Refuse a stretch with room for more sleepers than its count, or than a row may have."""
        room = round(span / self._spacing) + 1
        holds = Message("holds", what=what, room=room, spacing=self._spacing * 1e3)
        # A whole spacing is a further sleeper, however close the sleepers lie.
        rounding = min(_ROUNDING, _NEARLY_A_SPACING * self._spacing)
        if count is None:
            if room > limits.DEFECTS:
                raise InputError(Message("long_row", most=limits.DEFECTS, holds=holds))
        elif room > count and span - (count - 1) * self._spacing > rounding:
            raise InputError(Message("scattered", count=count, holds=holds))

    def _values(self, row: Row, word: KindWord) -> tuple[dict[str, float | None], tuple[str, ...]]:
        """Read the gap, stiffness and dip that a kind takes, with the cautions that they raise."""
        parameters = PARAMETERS[word.kind]
        values = {}
        used = []
        for name in parameters:
            column = self.column_for(row, word.kind, name)
            values[name] = self.quantity(row, column, more_is_worse=name != "stiffness")
            if column:
                used.append(column.place)
        self._refuse_unused_values(row, word.kind, used)
        if word.gap is not None:
            values["gap"] = max(values["gap"] or 0.0, word.gap)

        cautions = []
        required = next(iter(parameters), None)
        if required and values[required] is None:
            values[required] = self._assumed(word.kind, required)
            cautions.append("assumed")
        gap = values.get("gap")
        # A gap of 0 often stands for one that was not measured.
        if gap is not None and (gap == 0 or parameters["gap"].unusual(gap)):
            cautions.append("unusual-input")
        return values, tuple(cautions)

    def _assumed(self, kind: str, name: str) -> float:
        """Get the value of `assume` for a row that lacks its own."""
        key = {"hanging": "gap", "joint": "joint_stiffness"}.get(kind)
        assumed = getattr(self.keys.assume, key) if key else None
        if assumed is not None:
            return assumed
        unit = measure_of(PARAMETERS[kind][name]).unit
        message = Message("no_value", kind=_NAMES[kind], name=Message(name), unit=unit)
        if key:
            message = Message("or_assume", reason=message, key=key)
        raise InputError(message)

    def column_for(self, row: Row, kind: str, name: str) -> FoundColumn | None:
        """Get the column from which a row of some kind takes a value, in that kind's unit."""
        if name != "stiffness":
            return self.column(name)
        if kind == "joint" and not self.is_blank(row, "joint_stiffness"):
            return _stiffness_column(self.column("joint_stiffness"), _JOINT_STIFFNESS)
        return self._stiffness_columns[kind]

    def _refuse_unused_values(self, row: Row, kind: str, used: Collection[int]) -> None:
        """Refuse a value in any column whose place is not among those `used`."""
        for column in self._value_columns:
            text = row.at(column.place).text
            # Some offices fill the cells that do not apply with 0.
            is_empty = vocabulary.is_blank(text) or vocabulary.comparable(text) == "0"
            if column.place in used or is_empty:
                continue
            # A broken rail must reach the list of restrictions, whatever else its row says.
            if kind == "break":
                self.breaks_with_values.append(row.number)
                return
            raise InputError(
                Message(
                    "unused_value",
                    column=quoted(column.heading),
                    text=quoted(text),
                    kind=_NAMES[kind],
                )
            )


def _is_rounded(positions: PositionColumn, row: Row) -> bool:
    """The decimals that a workbook's format adds to a whole metre say nothing."""
    is_stored = isinstance(row.at(positions.column.place).value, int | float)
    return (is_stored and positions.read(row) % 1 == 0) or positions.precision(row) >= _WHOLE_METRE


def _whole_number(text: str) -> int:
    """Read a number of sleepers. It is 0 if the text is none."""
    whole = _COUNT_TEXT.fullmatch(text)
    return int(whole[1]) if whole else 0


def _stiffness_column(column: FoundColumn | None, field: Field) -> FoundColumn | None:
    """Take a column as a sleeper's stiffness or a joint's. Its heading may give both units."""
    if column is None or field.measure is None:
        return None
    unit = column.unit or field.measure.unit
    for part in _BETWEEN_UNITS.split(column.unit):
        if field.measure.accepts(part.strip()):
            unit = part.strip()
    return column._replace(field=field, unit=unit)


def _carried_columns(table: InputTable) -> dict[str, int]:
    """Get the place of each column that the results repeat, by its heading.

    They are those that are not read, and those of the route and the length. A second like heading
    gets its number.
    """
    read = [column for column in table.columns if column.field.name not in ("route", "length")]
    places: dict[str, int] = {}
    for place, heading in replace(table, columns=read).other_columns().items():
        if heading in places:
            places[f"{heading} ({place + 1})"] = place
        else:
            places[heading] = place
    return places
