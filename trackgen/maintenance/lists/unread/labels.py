"""Whether a column that is not read could name a track, a route, a rail, a form or a status."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

from trackgen.design.model.dynamic import Chinese
from trackgen.design.model.family import CaseFamily
from trackgen.errors import InputError, Notice
from trackgen.maintenance.lists import free_text, vocabulary
from trackgen.maintenance.lists.along_track import SAME_PLACE
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import (
    BOTH_RAILS,
    RAILS,
    Extent,
    LineSection,
    ListRecord,
    TrackId,
)
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn
from trackgen.maintenance.lists.unread.track_names import OF_A_SINGLE_LINE
from trackgen.maintenance.lists.unread.values import is_numbers, largest_number
from trackgen.spelling import caseless

_MOST_LABELS = 8  # a column with more different texts names no tracks or routes
_ANOTHER_TRACK = "another track"
_IN_FORCE = re.compile(r"active|current|open|valid|in force|permanent|y|yes|有效|是|长期", re.I)
_ENDED = re.compile(r"lifted|expired|removed|cancell?ed|withdrawn|superseded|取消|解除|作废", re.I)
_NOT_VALID = re.compile(r"invalid|fail|rejected|suspect|unreliable|frozen|无效|作废|冻结", re.I)
_NO = re.compile(r"no?|false|0|否", re.I)
_MATERIAL = re.compile(
    r"timber|wood|concrete|steel|slab|木枕|油枕|混凝土|砼|钢枕|无砟|整体道床", re.I
)
_CURVED = re.compile(r"\b(?:curve[sd]?|spiral)\b|曲线|^曲$", re.I)
_SAME_MATERIAL = ("timber|wood|wooden|木枕", "concrete|混凝土枕?|砼枕?")


class LabelDoubts:
    """The doubts about the names in one list's other columns."""

    def __init__(self, read: ReadList, lists: Sequence[ReadList], family: CaseFamily) -> None:
        self._family = family
        self._reader = read.reader
        self._rows = read.rows
        self._records = {record.row.number: record for record in read.records}
        every = [record for each in lists for record in each.records]
        self._sections = Overlaps(each for each in every if isinstance(each, LineSection))
        keys = read.reader.keys
        self._tracks = {record.on.track for record in every}.union(keys.tracks or ()) - {""}
        self._routes = {record.on.route for record in every}.union(keys.routes or ()) - {""}
        self._rails = set(map(_rail_of, every))

    @property
    def checks(self) -> list[Callable[[OtherColumn], Doubt]]:
        """Each way to doubt a column, with the most telling first."""
        names = [self._as_track, self._as_route, self._as_rail, self._as_form, self._as_either]
        return [*names, self._as_named_form, self._as_curve, self._as_validity]

    def in_kinds(self) -> Iterator[Notice]:
        """Find a word for a kind, such as "rotten timber", that names a form where none lies."""
        kind = self._reader.column("kind")
        assert kind is not None
        cells = {number: row.at(kind.place) for number, row in self._rows.items()}
        rows = self._as_named_form(OtherColumn(kind.place, kind.heading, cells)).rows
        if rows:
            yield Notice("form_in_kind", source=self._reader.rows_named(rows))

    def _as_validity(self, column: OtherColumn) -> Doubt:
        """A slow section that is no longer in force, or a false reading, would let damage hold."""
        if self._reader.name == "defects":
            return NO_DOUBT
        if self._reader.name == "survey":
            rows = column.rows_where(_NOT_VALID.search)
            if "validity" in column.clues:
                rows = sorted({*rows, *column.rows_where(_NO.fullmatch)})
            return Doubt("false_reading", rows)
        if "validity" not in column.clues:
            return Doubt("validity", column.rows_where(_ENDED.search))
        return Doubt("validity", column.rows_where(lambda text: not _IN_FORCE.fullmatch(text)))

    def _as_track(self, column: OtherColumn) -> Doubt:
        names = _read_each(column, vocabulary.read_track)
        # Beside a defect, a 1 or a 2 may be anything, and the defect is tried on every track.
        is_telling = self._reader.name != "defects"
        known = {name for name in self._tracks if is_telling or not name.isdigit()}
        first_words = {name.partition(" ")[0] for name in names}
        has_such_names = bool(names & known or first_words & {"up", "down"})
        if "track" in column.clues or (has_such_names and not column.is_about_the_report):
            every = names | self._tracks
            # A section for one direction implies another, though no list names it.
            if is_telling and names - {""} - self._tracks - OF_A_SINGLE_LINE:
                every.add(_ANOTHER_TRACK)
            return self._as_missing(column, "track", every)
        return NO_DOUBT

    def _as_route(self, column: OtherColumn) -> Doubt:
        names = _read_each(column, vocabulary.read_route)
        if "route" in column.clues or (names & self._routes and not column.is_about_the_report):
            return self._as_missing(column, "route", names | self._routes)
        return NO_DOUBT

    def _as_missing(self, column: OtherColumn, field: str, names: set[str]) -> Doubt:
        """With only one name in all the lists, it does not matter whether the column is read."""
        if len(names - {""}) < 2:
            return NO_DOUBT
        rows = [number for number in column.cells if not getattr(self._records[number].on, field)]
        return Doubt(field, rows, {"option": field})

    def _as_rail(self, column: OtherColumn) -> Doubt:
        if self._reader.name == "sections" or column.is_about_the_report:
            return NO_DOUBT
        names = _read_each(column, vocabulary.read_rail)
        # Under any other heading, "high" and "low" are more likely grades.
        possible = RAILS if "rail" in column.clues else ("left", "right", BOTH_RAILS)
        if not names.issubset(possible) or len((names | self._rails) - {BOTH_RAILS}) < 2:
            return NO_DOUBT
        rows = [number for number in column.cells if _rail_of(self._records[number]) == BOTH_RAILS]
        return Doubt("rail", rows, {"option": "rail"})

    def _as_form(self, column: OtherColumn) -> Doubt:
        if column.is_about_the_report:
            return NO_DOUBT
        if "form" in column.clues:
            return Doubt("form", list(column.cells))
        return Doubt("form", column.rows_where(_MATERIAL.search))

    def _as_named_form(self, column: OtherColumn) -> Doubt:
        """Even a remark, if it names one of `[forms]` where no section has that form."""
        rows = []
        for form, kind_of_track in self._family.kinds_of_track.items():
            if not kind_of_track:  # it is the case's own
                continue
            named = re.compile(rf"(?<![a-z])(?:{_words_for(form)})(?![a-z])")
            for number, cell in column.cells.items():
                is_named = named.search(caseless(cell.text))
                if is_named and all(section.form != form for section in self._sections_at(number)):
                    rows.append(number)
        return Doubt("form", sorted(set(rows)))

    def _as_curve(self, column: OtherColumn) -> Doubt:
        """A cell that speaks of a curve or gives a cant, where a radius would count and is none."""
        methods = [train.dynamic_factor for train in self._family.trains]
        if not any(isinstance(each, Chinese) and not each.radius for each in methods):
            return NO_DOUBT
        curved = set(column.rows_where(_CURVED.search))
        if "identifier" not in column.clues:
            curved.update(column.rows_where(free_text.mentions_radius))
        if "cant" in column.clues:
            curved.update(column.rows_where(largest_number))
        rows = []
        for number in sorted(curved):
            if not any(section.radius for section in self._sections_at(number)):
                rows.append(number)
        return Doubt("curve", rows)

    def _sections_at(self, row: int) -> list[LineSection]:
        on, start, _ = self._records[row].extent
        return self._sections.at(Extent(on, start + SAME_PLACE, start + SAME_PLACE))

    def _as_either(self, column: OtherColumn) -> Doubt:
        """A few labels that share one length of line could be tracks or routes, in any language.

        A defect that names no track is tried on every one, so the inspection list is safe.
        """
        labels = column.texts
        has_values = any(is_numbers(text) and not re.fullmatch("[1-9]", text) for text in labels)
        is_cleared = self._reader.name == "defects" or column.is_about_the_report
        if is_cleared or has_values or not 2 <= len(labels) <= _MOST_LABELS:
            return NO_DOUBT

        places: dict[TrackId, dict[str, list[float]]] = {}
        for number, cell in column.cells.items():
            on, start, end = self._records[number].extent
            if not all(on):
                ends = [start] if end == math.inf else [start, end]
                places.setdefault(on, {}).setdefault(cell.text, []).extend(ends)
        for by_label in places.values():
            if any(_share_a_length(*pair) for pair in combinations(by_label.values(), 2)):
                return Doubt(
                    "track_or_route", list(column.cells), {"track": "track", "route": "route"}
                )
        return NO_DOUBT


def _words_for(form: str) -> str:
    """A pattern for a form's name, and for the other words for it if it is a material."""
    name = caseless(form)
    return next((words for words in _SAME_MATERIAL if re.fullmatch(words, name)), re.escape(name))


def _share_a_length(one: Sequence[float], other: Sequence[float]) -> bool:
    """Whether two sets of positions interleave, or start at the same place."""
    return min(one) == min(other) or (min(one) < max(other) and min(other) < max(one))


def _read_each(column: OtherColumn, read: Callable[[str], str]) -> set[str]:
    """Read a column's texts as names. One that cannot be read stays as it is."""
    names = set()
    for text in column.texts:
        try:
            names.add(read(text))
        except InputError:
            names.add(text)
    return names


def _rail_of(record: ListRecord) -> str:
    return BOTH_RAILS if isinstance(record, LineSection) else record.rail
