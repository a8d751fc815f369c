"""The names of a line's routes and tracks: which there are, and which look mistyped.

A row whose track has another name than its neighbours' misses them, its reading and its section.
"""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import islice
from operator import attrgetter

from trackgen.errors import Notice
from trackgen.inputs.headings import key
from trackgen.maintenance.lists.keys import LineKeys, written_list
from trackgen.maintenance.lists.records import ListRecord, TrackId
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import MOST_NAMED, first_few, quoted

_MOST_COMPARED = 300  # names, the rarest first; each is compared with every other
_ALIKE = 0.75  # the similarity of "dwon" and "down"
_NEAR = 30.0  # m; about as far as one site reaches past a row
_UP_AND_DOWN = {"up", "down"}
# What tells two true tracks apart, as in "siding 1" and "siding 2", or "eastbound" and "westbound".
_DISTINCTION = re.compile(
    r"\d+|(?<![a-z])(?:[a-h]|i{1,3}|iv|up|down|fast|slow|main|relief|loop|goods|[ewns]b)(?![a-z])"
    r"|\b(?:east|west|north|south|siding|yard|spur|platform)|[上下东西南北正站]"
)
_WORD = re.compile(r"\d+|[^\W\d]+")
_WORD_FOR_A_LINE = re.compile(r"(?<=.)(?:line|线|铁路)$")
_SYNONYMS = {
    **{"i": "1", "ii": "2", "iii": "3", "iv": "4", "上": "up", "下": "down"},
    **{"eb": "east", "wb": "west", "nb": "north", "sb": "south"},
}
_SIDE_BY_SIDE = ({"left", "right"}, {"左", "右"}, {"左线", "右线"})  # either may be up or down
_EITHER_WAY = {"main", "正", "正线", "1", "2", "i", "ii", "b"}  # each may be up, down or both
# A range or a list of tracks, or the 0 that an export may write for a blank.
_MAY_BE_SEVERAL = re.compile(r"\w ?(?:[~～/&+,、至]|\bto\b|\band\b) ?\w|\d ?[-–] ?\d|^0$")
OF_A_SINGLE_LINE = {"main", "single", "正", "正线", "单线"}


def known_tracks(records: Sequence[ListRecord], keys: LineKeys) -> list[TrackId]:
    """List the tracks that a row which names none may be on."""
    named = {record.on for record in records}
    routes = keys.routes or sorted({on.route for on in named} - {""}) or [""]
    known = []
    for route in routes:
        tracks = {on.track for on in named if on.route in ("", route)} - {""}
        if tracks & _UP_AND_DOWN:  # a line that has one has the other, though no list names it
            tracks |= _UP_AND_DOWN
        known += [TrackId(route, track) for track in keys.tracks or sorted(tracks) or [""]]
    return known


def unmatched(read: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a survey or a list of sections on whose routes, or on whose tracks, no defect lies."""
    keys = read.reader.keys
    for field, stated in (("route", keys.routes), ("track", keys.tracks)):
        listed, wanted = _names_in(read, field), _names_in(inspection, field)
        if stated is not None or listed | wanted <= _UP_AND_DOWN or "" in listed | wanted:
            continue
        if listed and wanted and listed.isdisjoint(wanted):
            names = first_few(list(map(quoted, sorted(listed))))
            yield Notice(f"unmatched_{field}s", source=read.reader.table.source, names=names)


def _names_in(read: ReadList, field: str) -> set[str]:
    return {getattr(record.on, field) for record in read.records}


def mistyped(lists: Sequence[ReadList]) -> Iterator[Notice]:
    """Find the names that may be another's. `routes` and `tracks` settle all but one of several."""
    keys = lists[0].reader.keys
    for field, stated in (("route", keys.routes), ("track", keys.tracks)):
        if lists[0].records:
            names = _Names(field, lists)
            yield from islice(names.doubts() if stated is None else names.covering(), MOST_NAMED)
    if keys.tracks is None:
        yield from _row_numbers(lists)


def _row_numbers(lists: Sequence[ReadList]) -> Iterator[Notice]:
    """A column headed "line" may number the rows, and would then keep them all apart."""
    for read in lists:
        column = read.reader.column("track")
        if column is None or column.is_named or column.spelling != "line":
            continue
        names = _names_in(read, "track") - {""}
        if len(names) > 1 and all(map(str.isdigit, names)):
            source, heading = read.reader.table.source, quoted(column.heading)
            yield Notice("numbered_tracks", source=source, column=heading)


class _Names:
    """The names that the lists give to their routes, or to their tracks."""

    def __init__(self, field: str, lists: Sequence[ReadList]) -> None:
        self._field = field
        self._lists = {each.reader.name: each for each in lists}
        self._records: dict[str, list[ListRecord]] = {}
        for each in lists:
            for record in each.records:
                self._records.setdefault(getattr(record.on, field), []).append(record)
        self._records.pop("", None)
        self._defect_starts: dict[str, list[float]] = {}
        for defect in sorted(lists[0].defects, key=attrgetter("start")):
            self._defect_starts.setdefault(getattr(defect.on, field), []).append(defect.start)
        self._usual = _UP_AND_DOWN if field == "track" else set()
        self._elsewhere: set[str] = set()  # those of the survey and the sections
        for each in lists[1:]:
            self._elsewhere |= _names_in(each, field) - {""}
        # A name that two lists agree on is no slip.
        self._established = self._usual | (self._elsewhere & _names_in(lists[0], field))

    def doubts(self) -> Iterator[Notice]:
        counts = Counter({name: len(records) for name, records in self._records.items()})
        rarest_first = sorted(counts, key=counts.__getitem__)[:_MOST_COMPARED]
        doubted: set[str] = set()
        for name in rarest_first:
            if name in self._usual:
                continue
            others = (counts.keys() | self._usual) - doubted - {name}
            like = self._look_alike(name, sorted(others))
            if like or self._is_in_no_other_list(name):
                doubted.add(name)
                yield self._notice(name, like)

    def covering(self) -> Iterator[Notice]:
        """Find a name such as "1&2", whose rows would count on the others that it may cover."""
        names = sorted(self._records)[:_MOST_COMPARED]
        for name in names:
            covered = [other for other in names if _may_cover(self._field, name, other)]
            like = next((other for other in covered if self._meet(name, other)), None)
            if like:
                source = self._rows_of(name)
                yield Notice("covering_name", source=source, name=quoted(name), like=quoted(like))

    def _look_alike(self, name: str, others: Sequence[str]) -> str | None:
        for other in others:
            if key(name) == key(other):
                return other
        for other in get_close_matches(name, others, cutoff=_ALIKE):
            if not _are_told_apart(name, other):
                return other
        for other in others:
            could_be = _may_be_short_or_long_for(name, other) or self._may_be_an_alias(name, other)
            if could_be and self._meet(name, other):
                return other
        return None

    def _may_be_an_alias(self, name: str, other: str) -> bool:
        """No list of aliases is complete, so two tracks are doubted unless they are told apart."""
        are_established = {name, other} <= self._established
        return self._field == "track" and not are_established and not _are_told_apart(name, other)

    def _meet(self, name: str, other: str) -> bool:
        """Whether a defect under one name would be changed by some row under the other."""
        for one, two in ((name, other), (other, name)):
            starts = self._defect_starts.get(one, [])
            if not starts:
                continue
            for record in self._records.get(two, []):
                _, start, end = record.extent
                reach = self._reach_of(record)
                if bisect_left(starts, start - reach) < bisect_right(starts, end + reach):
                    return True
        return False

    def _reach_of(self, record: ListRecord) -> float:
        return self._lists["defects"].reader.keys.reach if record.row.list == "survey" else _NEAR

    def _is_in_no_other_list(self, name: str) -> bool:
        """Whether only defects have a name. A further number among numbered tracks is no slip."""
        if not self._elsewhere or name in self._elsewhere:
            return False
        return not (name.isdigit() and any(map(str.isdigit, self._elsewhere)))

    def _notice(self, name: str, like: str | None) -> Notice:
        every = written_list(f"{self._field}s", sorted(self._records))
        doubt = Notice(f"unknown_{self._field}", name=quoted(name))
        if like and (name in self._elsewhere or not self._elsewhere):
            doubt = Notice(f"alike_{self._field}", name=quoted(name), like=quoted(like))
        return Notice("mistyped", source=self._rows_of(name), doubt=doubt, option=every)

    def _rows_of(self, name: str) -> Notice:
        """Name the rows that have a name, in the first list that has any."""
        first = self._records[name][0].row.list
        rows = {each.row.number for each in self._records[name] if each.row.list == first}
        return self._lists[first].reader.rows_named(sorted(rows))


def _may_cover(field: str, name: str, other: str) -> bool:
    """Whether a name may stand for another and more, as "1-3" does for "2", or "main" for "up"."""
    if name == other:
        return False
    other_words = set(_WORD.findall(other))
    is_of_several = bool(_MAY_BE_SEVERAL.search(name))
    if field == "route":  # whose one name may well be "York to Leeds"
        return is_of_several and other_words < set(_WORD.findall(name))
    is_a_main_track = other in _UP_AND_DOWN | _EITHER_WAY or "main" in other_words
    return is_of_several or (name in OF_A_SINGLE_LINE and is_a_main_track)


def _are_told_apart(name: str, other: str) -> bool:
    """Whether each name has a number, a direction or the like that the other lacks."""
    if _MAY_BE_SEVERAL.search(name) or _MAY_BE_SEVERAL.search(other):
        return False
    if {name, other} in _SIDE_BY_SIDE:
        return True
    marks, other_marks = _marks_of(name), _marks_of(other)
    own, others = marks - other_marks, other_marks - marks
    for one, two in ((own, others), (others, own)):
        if one <= _UP_AND_DOWN and two <= _EITHER_WAY:
            return False
    return bool(own and others)


def _marks_of(name: str) -> set[str]:
    return {_SYNONYMS.get(mark, mark) for mark in _DISTINCTION.findall(name)}


def _may_be_short_or_long_for(name: str, other: str) -> bool:
    """Whether two names are like "up" and "up main", "d" and "down", or "1" and "1/2"."""
    words, other_words = _WORD.findall(name), _WORD.findall(other)
    if set(words) <= set(other_words) or set(other_words) <= set(words):
        return True
    if key(name) == _initials(other_words) or key(other) == _initials(words):
        return True
    stems = [_WORD_FOR_A_LINE.sub("", key(each)) for each in (name, other)]
    short, long = sorted(stems, key=len)
    return long.startswith(short) and not short[-1:].isdigit()


def _initials(words: Sequence[str]) -> str:
    return "".join(word if word.isdigit() else word[0] for word in words)
