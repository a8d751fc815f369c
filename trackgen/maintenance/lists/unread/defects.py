"""Whether a column that is not read could say that a row's defect is another, or a further one."""

import re
from collections.abc import Callable, Sequence

from trackgen.inputs import numerals
from trackgen.inputs.sheets import InputCell
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.defect_reader import DefectReader
from trackgen.maintenance.lists.records import ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn
from trackgen.maintenance.lists.unread.remarks import BESIDE, TICK
from trackgen.spelling import caseless

# "Failed" and "defective" are said of these too, and then mean far worse than of a sleeper.
_STEELWORK = re.compile(
    r"(\w+ )?(rail|weld|fishplate|joint bar|frog)s?|switch|squat|transverse \w+"
    r"|钢轨|铝热焊|焊缝|焊头|夹板|辙叉|尖轨"
    r"|(\w+ ){1,2}joints?|i[br]j|绝缘接头"
)
_SLEEPER = re.compile(r"(sleeper|slpr|(cross)?tie|bearer)s?|轨枕|枕木")
_OF_A_SLEEPER = re.compile(
    rf"{_SLEEPER.pattern}|枕|fasten|clip|扣件|^(track|plain line|线路|轨道|正线|[左右上下]股)$"
)
_FALLING = re.compile(
    r"(decreasing|descending|falling|reverse|backwards?|towards? lower?)( \w+)?"
    r"|[向往]?(小里程|减里程|里程减小|逆里程)(方向)?"
)
_NO = frozenset(("n", "no", "0", "false", "nil", "否", "不", "×"))


class DefectDoubts:
    """The doubts about the defects in the inspection list's other columns."""

    def __init__(self, read: ReadList, columns: Sequence[OtherColumn]) -> None:
        assert isinstance(read.reader, DefectReader)
        self._reader = read.reader
        self._defects = {defect.row.number: defect for defect in read.defects}
        self._columns = columns

    @property
    def checks(self) -> list[Callable[[OtherColumn], Doubt]]:
        """Each way to doubt a column, with the most telling first."""
        return [
            self._as_kind,
            self._as_tick,
            self._as_component,
            self._as_neighbour,
            self._as_direction,
        ]

    def _as_kind(self, column: OtherColumn) -> Doubt:
        """A second column or table of kinds, or the office's word for a break in a remark."""
        unreported = [text for text in column.texts if not free_text.mentions_break(text)]
        kinds = {text: self._reader.kind_in(text) for text in unreported}
        rows = []
        for number, cell in column.cells.items():
            kind, defect = kinds.get(cell.text), self._defects[number]
            if kind is None or ("remark" in column.clues and kind != "break"):
                continue
            if kind != defect.kind or self._has_second_position(defect):
                rows.append(number)
        return Doubt("kind", rows)

    def _as_tick(self, column: OtherColumn) -> Doubt:
        """A column that is headed by a kind, and ticked in a row of another."""
        kind = column.kind_in_heading(self._reader.keys.kinds)
        if kind is None:
            return NO_DOUBT
        ticked = column.rows_where(lambda text: caseless(text) not in _NO)
        if free_text.mentions_break(column.heading):  # `breaks_in` reports a plain tick there
            ticked = sorted(set(ticked).difference(column.rows_where(TICK.fullmatch)))
        return Doubt("kind", [number for number in ticked if self._defects[number].kind != kind])

    def _as_component(self, column: OtherColumn) -> Doubt:
        if "rail" in column.clues:
            return NO_DOUBT
        # Beside a void, a remark such as "weld" only says where it is.
        kinds = ("failed",) if "remark" in column.clues else ("failed", "hanging", "soft")
        rows = column.rows_where(_is_steelwork)
        on_sleepers = [each for each in rows if self._defects[each].kind in kinds]
        if "component" in column.clues or any(map(_SLEEPER.fullmatch, map(caseless, column.texts))):
            others = column.rows_where(_names_no_sleeper)
            on_sleepers += [each for each in others if self._defects[each].kind == "failed"]
        return Doubt("component", sorted(set(on_sleepers)))

    def _as_neighbour(self, column: OtherColumn) -> Doubt:
        """A remark with a position just beside its row's, at which the list has no row."""
        if "remark" not in column.clues:
            return NO_DOUBT
        listed = {defect.start for defect in self._defects.values()}
        rows = []
        for number, cell in column.cells.items():
            for text in free_text.chainages_in(cell.text):
                position = self._reader.positions.find_in(InputCell(text, text))
                if position is None or position in listed:
                    continue
                if abs(position - self._defects[number].start) <= BESIDE:
                    rows.append(number)
        return Doubt("kind", sorted(set(rows)))

    def _as_direction(self, column: OtherColumn) -> Doubt:
        """A row's sleepers were counted towards higher positions, which a cell may deny."""
        falling = column.rows_where(lambda text: _FALLING.fullmatch(caseless(text)))
        rows = []
        for number in falling:
            defect = self._defects[number]
            if defect.end is None and ((defect.count or 1) > 1 or defect.length):
                rows.append(number)
        return Doubt("direction", rows)

    def _has_second_position(self, defect: ListedDefect) -> bool:
        for column in self._columns:
            cell = column.cells.get(defect.row.number)
            if cell and ("position" in column.clues or not numerals.is_number(cell.value)):
                position = self._reader.positions.find_in(cell)
                if position is not None and abs(position - defect.start) > 1:
                    return True
        return False


def _names_no_sleeper(text: str) -> bool:
    """Whether a component is any other than a sleeper or its fastening. A figure is an id."""
    return not (free_text.has_digit(text) or _OF_A_SLEEPER.search(caseless(text)))


def _is_steelwork(text: str) -> bool:
    words = caseless(text)
    is_reported = free_text.mentions_break(text)  # by `breaks_in`
    names_a_place = re.match("(left|right|high|low|both|near|at|by|under) ", words)
    return bool(_STEELWORK.fullmatch(words)) and not (names_a_place or is_reported)
