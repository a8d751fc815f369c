"""Whether an unread text could confine a section or a reading to a track, a train or a time.

A row that names no track is used on every one. If it belongs to another, its low speed or its
stiff reading lets damage hold.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from trackgen.errors import Notice
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.records import LineSection
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import Doubt, OtherColumn
from trackgen.quoting import quoted
from trackgen.spelling import caseless

# These words also have everyday meanings, as in "up to the bridge", so they count only at a
# text's start or end, or before a word for a track.
_DIRECTION = (
    r"^\W*(?:{0})\b(?! to\b)|\b(?:{0})\W+(?:line|main|track|road|fast|slow|only)\b|\((?:{0})\)"
    r"|[-:,]\s*(?:{0})\W*$"
)
_TRACKS = {
    "up": _DIRECTION.format("up") + r"|上下?行",
    "down": _DIRECTION.format("down|dn") + r"|\bup\W+(?:and )?down\b|下行",
    "siding": r"\bsidings?\b|站线",
    "diverging": r"\bdiverg|\bturnout (?:speed|route)|侧向",
    "loop": r"\bloops?\b|到发线",
    **{f"{way}bound": rf"\b{way}bound\b" for way in ("east", "west", "north", "south")},
}
_CONDITION = re.compile(
    r"\b(?:only|when|during|if|hauled|heavy)\b|仅|雨天|汛期|高温|期间|重车|空车"
)
_TEMPORARY = re.compile(
    r"(?<![a-z])(?:[te]srs?|temp|temporar\w+|emergency|slow order|interim|pending)"
    r"(?![a-z])|(?<!permanent )(?<!permanent speed )\brestrict|\b(?:until|till|awaiting)\b"
    r"|临时|临限|慢行|施工|暂|待整|整治[前后]"
)
_UNIT_OF_SPEED = re.compile(r"km/hr?|m/s|n/a|公里/小时", re.IGNORECASE)
_PAIR_OF_WORDS = re.compile(r"[^\W\d] ?/ ?[^\W\d]")
_NUMBERED = re.compile(
    r"\b(?:track|road|main|line)(?: no\.?)? ?0?(\d)\b(?![.+/-]\d)"
    r"|(?<![\da-z])(\d|[iv]{1,3})股?道|([左右])线"
)


def _tracks_named_in(text: str) -> set[str]:
    words = caseless(text)
    numbered = set(map("".join, _NUMBERED.findall(words)))
    return numbered | {track for track, pattern in _TRACKS.items() if re.search(pattern, words)}


def _is_of_one_speed(heading: str) -> bool:
    """A heading such as "passenger/freight" gives the order of several."""
    return not _PAIR_OF_WORDS.search(_UNIT_OF_SPEED.sub("", heading))


def _names_in(text: str, names: Iterable[str]) -> set[str]:
    """Those of an office's own names that a text has as whole words. A short one may be chance."""
    words = caseless(text)
    found = set()
    for name in names:
        is_telling = len(name) > 2 or not name.isascii()
        if is_telling and re.search(rf"(?<![a-z\d]){re.escape(name)}(?![a-z\d])", words):
            found.add(name)
    return found


class ScopeDoubts:
    """The doubts about what a survey or a list of sections applies to."""

    def __init__(self, read: ReadList, inspection: ReadList) -> None:
        self._read = read
        self._on_every_track: set[int] = set()
        self._on_every_route: set[int] = set()
        self._with_a_speed: set[int] = set()
        for record in read.records:
            if not record.on.track:
                self._on_every_track.add(record.row.number)
            if not record.on.route:
                self._on_every_route.add(record.row.number)
            if isinstance(record, LineSection) and record.speed:
                self._with_a_speed.add(record.row.number)

        # What is known of each track that has a defect, from its name or from the list's title.
        self._defects_tracks = []
        self._tracks = {defect.on.track for defect in inspection.defects}
        self._routes = {defect.on.route for defect in inspection.defects}
        for track in self._tracks:
            texts = [track, f"track {track}"] if track else inspection.titles
            self._defects_tracks.append(set().union(*map(_tracks_named_in, texts)))

    def in_titles(self) -> Iterator[Notice]:
        """Find a title, a sheet's name or a heading in `columns` that confines the whole list."""
        named = [self._read.reader.column(name) for name in ("speed", "D")]
        headings = [column.heading for column in named if column and column.is_named]
        for title in [*self._read.titles, *filter(_is_of_one_speed, headings)]:
            if self._rows_confined_by(title):
                source = self._read.reader.table.source
                yield Notice("confining_title", source=source, title=quoted(title))
                return

    def in_column(self, column: OtherColumn) -> Doubt:
        """Doubt the rows that a column confines, whatever its heading."""
        if "traction" in column.clues and not column.is_harmless:
            return Doubt("traction", list(column.cells))
        confined = {text: self._rows_confined_by(text) for text in column.texts}
        rows = [number for number, cell in column.cells.items() if number in confined[cell.text]]
        return Doubt("scope", rows, {"option": "track"})

    def in_paired_speeds(self, trains: Sequence[str]) -> Iterator[Notice]:
        """Find a speed such as 120/60 beside words such as "up/down", which may give its order."""
        reader = self._read.reader
        in_order = caseless("/".join(trains))
        rows = []
        for number, row in self._read.rows.items():
            if "/" in _UNIT_OF_SPEED.sub("", reader.text(row, "speed")):
                words = [_UNIT_OF_SPEED.sub("", caseless(text)) for text in row.texts]
                if any(_PAIR_OF_WORDS.search(text) and in_order not in text for text in words):
                    rows.append(number)
        if rows:
            yield Notice("paired_speeds", source=reader.rows_named(rows), order="/".join(trains))

    def _rows_confined_by(self, text: str) -> set[int]:
        """The rows that would be misapplied if a text were true of them."""
        rows: set[int] = set()
        named = _tracks_named_in(text)
        covers_all = {"up", "down"} <= named or all(named & own for own in self._defects_tracks)
        if named and not covers_all:
            rows |= self._on_every_track
        own_tracks = _names_in(text, self._tracks - _TRACKS.keys())
        if own_tracks and own_tracks != self._tracks:
            rows |= self._on_every_track
        own_routes = _names_in(text, self._routes)
        if own_routes and own_routes != self._routes:
            rows |= self._on_every_route
        trains = free_text.kinds_of_train_in(text)
        if len(trains) == 1 or (trains and free_text.has_digit(text)):
            rows |= self._with_a_speed
        is_conditional = not named and _CONDITION.search(caseless(text))
        if is_conditional or _TEMPORARY.search(caseless(text)):
            rows |= self._with_a_speed
        return rows
