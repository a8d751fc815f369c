"""Whether a column that is not read could hold a distance, a count, a value or a unit."""

import math
import re
from collections.abc import Callable
from functools import partial

from trackgen import limits
from trackgen.design.model.case import Case
from trackgen.design.model.measures import SPACING, SPEED, STIFFNESS, TRACK_MODULUS
from trackgen.design.model.quantities import KMH, MPH
from trackgen.design.model.rails import RAILS
from trackgen.errors import InputError
from trackgen.inputs.stated_units import stated_units
from trackgen.inputs.unit_names import size_of
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.positions import length_of
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn
from trackgen.maintenance.lists.unread.ends import EndDoubts, rows_without_an_end
from trackgen.spelling import caseless, folded

_BETWEEN_POSTS = 99.0  # m; positions as coarse as this are those of posts
_MILLIMETRE = 1e-3
_DEEPEST_VOID = 0.1  # m
_CLOSEST_SLEEPERS, _WIDEST_SLEEPERS = 0.45, 0.95  # m; the spacings that are found in track
_MEASURES = {"speed": SPEED, "stiffness": STIFFNESS, "spacing": SPACING}
_RAILS = frozenset(map(folded, RAILS))
_ONE_SLEEPER = re.compile(
    r"(no\.? ?of )?(sleeper|slpr|tie|crosstie|bearer|timber)s?( in a row)?|in a row|consecutive"
    r"|n|nos?\.?|nr\.?|number|count|#|-|ea\.?|each|pcs?\.?|pieces?|off|units?|stk\.?|连续|根数?|个|件"
)
_SHORT_WORD = re.compile(r"(lin\w*\.? |running )?[a-z.]{1,11}|延长米|[^\x00-\x7f]{1,2}")
_RAIL_WEIGHTS = (30, 160)  # the lightest in kg/m, and the heaviest in lb/yd
_OTHER_RAIL = re.compile(
    r"(?<![a-z\d])(?:(?:P|R|S|UIC|BS|CHN) ?\d{2,3}A?(?!\d)|\d{2,3} ?(?:kg|lb|公斤|N?钢?轨))"
    r"|worn rail|(?:rail|side|head) ?wear|bull ?head|磨耗",
    re.IGNORECASE,
)
# "S12;S13" or "12-14", but no date.
_SEVERAL_IDS = re.compile(r"^\D*\d+#?(?:(?:[;,、，&+] ?\D{0,4}\d+#?)+|[-~]\D{0,4}\d+#?)$")
_DEGREES = re.compile(r"\d ?°(?! ?[CF])")
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}\b.*|\d{1,2}:\d\d.*")
# A number, a range or a list of them, with perhaps one word after it: "3", "x3", "12-14", "3 no".
_NUMBERS = re.compile(r"['x×~<>≤≥+-]?\s*\d[\d\s.,;+&~–/-]*[^\W\d]{0,8}[./]?h?", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


class ValueDoubts:
    """The doubts about the values in one list's other columns."""

    def __init__(self, read: ReadList, case: Case) -> None:
        self._read = read
        self._reader = read.reader
        self._case = case
        self._is_sections = read.reader.name == "sections"
        self._is_survey = read.reader.name == "survey"
        self._without_extent = rows_without_an_end(read)

    @property
    def checks(self) -> list[Callable[[OtherColumn], Doubt]]:
        """Each way to doubt a column, with the most telling first."""
        as_end = EndDoubts(self._read, self._case.track.spacing).in_column
        of_the_row = [self._as_unit, self._as_offset, as_end, self._as_count]
        return [*of_the_row, self._as_defect, self._as_value, self._as_value_in_words]

    def _as_unit(self, column: OtherColumn) -> Doubt:
        """A unit for each row, which may differ from the one in which its value was read."""
        if "unit" not in column.clues:
            return NO_DOUBT
        as_read = {folded(each.unit) for each in self._reader.table.numeric_columns}
        as_read.add(folded(self._reader.positions.system))
        with_a_unit = set(column.rows_where(may_be_a_unit))
        rows = set(column.rows_where(lambda text: folded(text) not in as_read))
        # Beside a failed sleeper, the only number that a unit can belong to is the count.
        rows.update(each.row.number for each in self._read.defects if each.kind == "failed")
        return Doubt("unit", sorted(rows & with_a_unit))

    def _as_offset(self, column: OtherColumn) -> Doubt:
        are_posts = self._read.precision >= _BETWEEN_POSTS
        if "offset" not in column.clues and (column.is_about_the_report or not are_posts):
            return NO_DOUBT
        if stated_units(column.heading) and not _is_in_a_length(column):
            return NO_DOUBT
        name = "offset" if stated_units(column.heading) else "offset (m)"
        if "end" in column.clues:
            name = f"to {name}"
        return Doubt("offset", column.rows_where(largest_number), {"option": name})

    def _as_count(self, column: OtherColumn) -> Doubt:
        if self._reader.name != "defects":
            rows = sorted(self._without_extent & column.cells.keys())
            could_be = "end_of_reading" if self._is_survey else "length_of_section"
            return Doubt(could_be, rows) if "length" in column.clues else NO_DOUBT

        is_length = _is_in_a_length(column)
        is_other_quantity = bool(stated_units(column.heading)) and not is_length
        may_be_a_number = not is_other_quantity and "identifier" not in column.clues
        is_headed_so = not column.clues.isdisjoint(("count", "length"))
        is_headed_so |= vocabulary.built_in_kind(column.heading) is not None
        holds_ids = not column.clues.isdisjoint(("identifier", "asset"))
        rows = []
        for defect in self._read.sleeper_defects:
            cell = column.cells.get(defect.row.number)
            if cell is None:
                continue
            count = free_text.sleepers_named_in(cell.text, in_a_row=defect.has_extent)
            if may_be_a_number and (is_headed_so or not defect.has_extent):
                count = max(count, self._as_sleepers(cell.text, column))
            may_list_sleepers = not defect.has_extent and _SEVERAL_IDS.search(cell.text)
            if "sleeper number" in column.clues or (may_list_sleepers and holds_ids):
                count = max(count, free_text.sleepers_numbered_in(cell.text))
            if count > (defect.sleepers(self._case.track.spacing) or 1):
                rows.append(defect.row.number)

        if rows and self._would_lose_a_count(column):
            return Doubt("count_in_words", rows)
        if is_length:
            return Doubt("length", rows, {"length": "length"})
        are_numbers = all(largest_number(column.cells[number].text) for number in rows)
        if not are_numbers or "sleeper number" in column.clues:
            return Doubt("count_in_words", rows)
        return Doubt("count", rows, {"count": "count", "length": "length (m)"})

    def _would_lose_a_count(self, column: OtherColumn) -> bool:
        """Whether some row would have fewer sleepers, if the column were named as the count."""
        for defect in self._read.sleeper_defects:
            cell = column.cells.get(defect.row.number)
            instead = self._as_sleepers(cell.text, column) if cell else 1
            if (defect.count or 1) > max(instead, 1):
                return True
        return False

    def _as_sleepers(self, text: str, column: OtherColumn) -> int:
        """The most sleepers that a cell could stand for."""
        if free_text.is_number_word(text):
            return free_text.largest_number_in(text)
        number = largest_number(text)
        for size in filter(None, map(length_of, stated_units(column.heading))):
            return math.ceil(number * size / self._case.track.spacing - 1e-9)
        is_one_number = len(_NUMBER.findall(text)) == 1
        if is_one_number and number > limits.DEFECTS and "length" not in column.clues:
            return 0
        if number % 1 or "length" in column.clues:  # which may be in metres
            return math.ceil(number / self._case.track.spacing - 1e-9)
        return int(number)

    def _as_defect(self, column: OtherColumn) -> Doubt:
        """Damage that is noted in the survey or the sections, where it is not checked."""
        if self._reader.name == "defects":
            return NO_DOUBT
        rows = set()
        if not column.is_about_the_report:
            rows.update(column.rows_where(vocabulary.built_in_kind))
        if "gap" in column.clues:
            rows.update(column.rows_where(largest_number))
        return Doubt("defect", sorted(rows))

    def _as_value(self, column: OtherColumn) -> Doubt:
        """A gap, a speed or the like, under a heading or in a list where it is not read."""
        clues = column.clues
        if not clues.isdisjoint(("identifier", "remark")):
            return NO_DOUBT
        with_numbers = set(column.rows_where(largest_number))
        rows: set[int] = set()
        rows |= self._with_a_larger_gap(column)
        rows.update(column.rows_where(partial(self._is_another_rail, column)))
        if self._is_sections:
            # A curve may be in degrees and minutes, or have its hand after it.
            is_a_curve = free_text.has_digit if "curve" in clues else _DEGREES.search
            rows.update(column.rows_where(is_a_curve))
        # Nearly any number that describes a length of line is one that a check would use.
        if self._is_sections and ("speed" in clues or clues.isdisjoint(("unmodelled", "grade"))):
            rows |= with_numbers
        elif "speed" in clues:
            rows |= self._with_a_higher_speed(column)
        is_of_the_track = self._could_give_D(column) if self._is_survey else "track value" in clues
        if is_of_the_track:
            rows |= with_numbers
        if "track value" in clues or ("curve" in clues and not self._is_survey):
            rows.update(column.rows_where(free_text.mentions_radius))
        return Doubt("value", sorted(rows))

    def _as_value_in_words(self, column: OtherColumn) -> Doubt:
        """A property of the track, a higher speed or a larger gap, even in a remark."""
        rows = []
        if "identifier" not in column.clues:
            rows += column.rows_where(self._describes_the_track)
        if self._is_sections and "identifier" not in column.clues:
            rows += column.rows_where(free_text.mentions_radius)
            rows += column.rows_where(_OTHER_RAIL.search)
            rows += column.rows_where(partial(self._is_another_rail, column))
        for defect in self._read.sleeper_defects:
            cell = column.cells.get(defect.row.number)
            if cell is None:
                continue
            beside_a_void = defect.gap is not None and "unmodelled" not in column.clues
            gap = free_text.gap_named_in(cell.text, beside_a_void=beside_a_void) * _MILLIMETRE
            if gap > (defect.gap or 0.0) * (1 + 1e-9):
                rows.append(defect.row.number)
        return Doubt("value", sorted(set(rows)))

    def _describes_the_track(self, text: str) -> bool:
        """Whether a text has a value that a check would use, if it stood in its own column."""
        if not free_text.has_digit(text):
            return False
        # A section's own speed may be below the case's, so any speed could be a higher one there.
        own_speed = 0.0 if self._is_sections else self._case.speed or math.inf
        usual_unit = MPH if self._case.speed_rules.in_mph else KMH
        speeds = [free_text.speed_named_in(text) * usual_unit]
        for quantity in free_text.quantities_in(text):
            speeds.append(_value_of(quantity, "speed"))
            if _value_of(quantity, "stiffness"):
                return True
            spacing = _value_of(quantity, "spacing")
            is_other_spacing = not math.isclose(spacing, self._case.track.spacing, rel_tol=0.01)
            if _CLOSEST_SLEEPERS <= spacing <= _WIDEST_SLEEPERS and is_other_spacing:
                return True
        return max(speeds) > own_speed + 1e-6 or free_text.mentions_value(text)

    def _could_give_D(self, column: OtherColumn) -> bool:
        """Only in what `trackgen stiffness` writes are the other sources known to agree with D."""
        if not column.clues.isdisjoint(("by-product", "unmodelled", "grade")):
            return False
        if not column.clues.isdisjoint(("other source", "deflection")):
            headings = self._reader.table.other_columns().values()
            is_our_own = {"K", "R0"} <= set(headings)
            return not is_our_own or self._reader.column("deflection") is not None
        units = stated_units(column.heading)
        return not units or "track value" in column.clues or any(map(self._is_of_a_reading, units))

    def _is_of_a_reading(self, unit: str) -> bool:
        """Whether a unit is that of D, or of the deflection or the modulus that gave it."""
        if self._reader.column("D"):
            return STIFFNESS.accepts(unit)
        is_a_small_length = 0 < (length_of(unit) or 0) < _DEEPEST_VOID
        return is_a_small_length or STIFFNESS.accepts(unit) or TRACK_MODULUS.accepts(unit)

    def _with_a_larger_gap(self, column: OtherColumn) -> set[int]:
        """The voids that would be deeper if the column, and not the list's own, gave their gaps."""
        own = self._reader.column("gap")
        units = [unit for unit in stated_units(column.heading) if unit in ("mm", "cm", "in")]
        is_a_small_length = bool(units) and "unmodelled" not in column.clues
        if not ("gap" in column.clues or is_a_small_length):
            return set()
        if own:
            units.append(own.unit)
        size = next(filter(None, map(length_of, units)), _MILLIMETRE)
        rows = set()
        for defect in self._read.defects:
            cell = column.cells.get(defect.row.number)
            if cell and defect.gap is not None:
                gap = largest_number(cell.text) * size
                if defect.gap * (1 + 1e-9) < gap <= _DEEPEST_VOID:
                    rows.add(defect.row.number)
        return rows

    def _is_another_rail(self, column: OtherColumn, text: str) -> bool:
        own = folded(self._case.track.rail.name)
        if folded(text) == own:
            return False
        if folded(text) in _RAILS:
            return True
        if "rail type" not in column.clues:
            return False
        if self._is_sections:
            return True
        lightest, heaviest = _RAIL_WEIGHTS
        weights = [each for each in re.findall(r"\d+", text) if each not in own]
        return any(len(each) <= 3 and lightest <= int(each) <= heaviest for each in weights)

    def _with_a_higher_speed(self, column: OtherColumn) -> set[int]:
        """Beside a defect or a reading, a speed that is no higher than the case's is a remark."""
        in_mph = self._case.speed_rules.in_mph or "mph" in column.heading.casefold()
        own = (self._case.speed or math.inf) / (MPH if in_mph else KMH)
        return set(column.rows_where(lambda text: largest_number(text) > own + 1e-6))


def is_numbers(text: str) -> bool:
    """Whether a text is only one or more numbers, with at most a unit or a word after them."""
    return bool(_NUMBERS.fullmatch(text)) and not _DATE.fullmatch(text)


def largest_number(text: str) -> float:
    """The largest number in a text that `is_numbers`. It is 0 for any other."""
    if not is_numbers(text):
        return 0.0
    return max(float(number.replace(",", ".")) for number in _NUMBER.findall(text))


def _value_of(quantity: str, name: str) -> float:
    """A quantity in SI units, if it can be read as the named input. It is 0 if it cannot."""
    try:
        return _MEASURES[name].read(quantity)
    except InputError:
        return 0.0


def is_one_sleeper(unit: str) -> bool:
    """Whether a count in some unit is a count of sleepers."""
    return _ONE_SLEEPER.fullmatch(caseless(unit).strip()) is not None


def may_be_a_unit(text: str) -> bool:
    """Whether a text could be a unit other than a single sleeper. An office's name is longer."""
    if is_one_sleeper(text):
        return False
    return size_of(text) is not None or _SHORT_WORD.fullmatch(caseless(text)) is not None


def _is_in_a_length(column: OtherColumn) -> bool:
    return any(map(length_of, stated_units(column.heading)))
