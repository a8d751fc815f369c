"""Whether a text beside a defect may speak of damage that no row has.

A remark is doubted by its words and not by its phrases, since their order and grammar have no end.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import islice

from trackgen.errors import Notice
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import BOTH_RAILS, ListedDefect
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.columns import NO_DOUBT, Doubt, OtherColumn
from trackgen.maintenance.lists.vocabulary import comparable
from trackgen.quoting import MOST_NAMED, quoted
from trackgen.spelling import caseless

BESIDE = 3.0  # m; a defect this close would change the result


def _any_of(english: str, chinese: str) -> re.Pattern[str]:
    """A pattern for some whole English words, or some Chinese signs."""
    return re.compile(rf"(?<![a-z])(?:{english})(?![a-z])|{chinese}")


_FITTING = r"(?:rail ?)?(?:clip|pad|anchor|fasten\w+|screw|spike|bolt|insulator|chair|key)s?"
_HARM = r"broken|cracked|failed|missing|loose|defective"
# These hold a telling word, and say nothing of the rail or of a sleeper's support.
_HARMLESS = _any_of(
    rf"(?:{_HARM}) {_FITTING}|{_FITTING}(?: is| are)?(?: (?:{_HARM}))?|rail ?seats?"
    r"|under (?:the )?(?:\w+ )?rails?|(?:no|not)(?: an?)?(?: rail)? (?:break|broken|crack|joint)\w*"
    r"|joint (?:inspection|visit|survey)|broken (?:sleeper|tie)",
    r"(?:扣件|弹条|螺栓|胶垫|垫板)(?:折断|断裂|失效|缺失)?|[无未][见有]?(?:折?断轨?|裂纹?)|[判间中]断|断面|折角",
)
_RAIL = _any_of(r"rails?|railhead|welds?|thermit\w*", "轨(?![枕道距下])|焊|股(?=已?经?折?断)")
_STEEL = re.compile(f"{_RAIL.pattern}|{_any_of('fish ?plates?|joint bars?', '夹板').pattern}")
_CRACKED = _any_of(
    r"broken?|crack\w*|split|snap\w*|parted|sever(?:ed)|shear\w*|fractur\w*|fail\w*|separat\w*"
    r"|in (?:two|half|pieces)|gap|missing|open(?:ed)?|gone|flaw|defect\w*|piece|chunk",
    "断|折|裂|重伤|拉开",
)
_SNAPPED = _any_of(r"broken?|breaks?|snap\w*|parted|severed|fractur\w*|in (?:two|half)", "断")
# These are said of a broken rail even where the rail is not named.
_BREAK = _any_of(
    r"breaks?|breakage|fracture|clamp\w*|plated|joggle\w*|br|brkn?|b/r",
    "股折|断缝|急救器|鼓包夹板",
)
_BROKEN_JOINT = _any_of(r"broken?|crack\w*|snap\w*|parted|fractur\w*|missing|gone", "断|裂|缺失")
_FAILED = (
    r"fail\w*|rot(?:ten|ted|ting)?|decay\w*|missing|ineffective|collapsed|crushed|life.expired"
)
_HANGING = r"void\w*|hang\w*|unsupported|pumping|danc\w+|wash(?:ed)? ?(?:out|away)|scour\w*"
_KINDS = {
    "failed": _any_of(_FAILED, "失效|腐朽|缺失"),
    "hanging": _any_of(_HANGING, "空吊|吊板|暗坑|[悬冲]空"),
    "joint": _any_of(r"joints?|jt|fish ?plate[sd]?|i[br]j", "接头|夹板"),
    "not modelled": _any_of(
        r"twist\w*|buckl\w+|(?:wide|tight) gauge|gauge (?:spread|widen)\w*|misalign\w+|sinkhole"
        r"|wash(?:ed)? ?(?:out|away)|(?:land)?slip|subsid\w+|rcf|squats?|shelling|wheel ?burns?",
        "三角坑|胀轨|跑道|掉块|核伤|擦伤|水害|冲空|塌|轨距(?:扩大|超限)",
    ),
}
_BROKEN_SLEEPER = _any_of(
    r"broken (?:sleeper|tie)s?|(?:sleeper|tie)s?(?: is| are)? broken|defective (?:sleeper|tie)s?",
    "枕木?.?(?:断|折)",
)
_IN_A_ROW = re.compile(r"(?:consecutive|in a row|cluster|连续)(?:失效|空吊|吊板)?")
_DAMAGED = _any_of(
    rf"{_FAILED}|{_HANGING}|bad|poor|broken|crack\w*|split|gone|loose|soft|defect\w*|damaged"
    r"|affected|suspect|worse|same|similar\w*|likewise|too|also|as well|^and|plus",
    "失效|腐朽|缺失|空吊|吊板|坏|损|裂|也|同样|亦|均|及|各",
)
_SLEEPER = r"(?:one|sleeper|slpr|tie|bearer|timber)"
_NEIGHBOUR = _any_of(
    rf"(?:next|following|previous|preceding|last|second|other|another|further) {_SLEEPER}s?"
    rf"|next (?:is|are|also|\d|two|three|few|{_FAILED}|{_HANGING})|adjacent(?! to)|adjoining"
    rf"|{_SLEEPER}s? (?:before|after|behind|ahead|beyond|beside|next)|neighbou?r\w*|others|the rest"
    r"|(?:one|two|three|\d) (?:beside|next to|before|after) it"
    r"|(?:either|each|both) sides?",
    "邻|两侧|两边|前后|[前后上下另]一根|旁边|其余",
)
_SOUND_NEIGHBOURS = re.compile(
    rf"(?:{_SLEEPER}s )?(?:{_NEIGHBOUR.pattern})(?: {_SLEEPER}s?|轨?枕)?(?: is| are| all)*"
    r" ?(?:ok|sound|good|fine|均?[良完]好)"
)
_OPEN_ENDED = re.compile(r"^\W*(?:at least|or more|至少|以上)\W*$")
_RIGHT_ACROSS = _any_of(
    r"both (?:rails|ends|seats)|(?:broken|snapped|split) (?:right )?(?:through|in (?:two|half))",
    "[双两]股|左右股|两端",
)
TICK = re.compile(r"y|yes|x|true|[✓✔√是有]", re.IGNORECASE)
_SLEEPERS = _any_of("sleepers|slprs|ties|bearers|timbers", "成片|成段")


def breaks_in(read: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a broken rail that only a remark of some list reports. `carry` does not settle that."""
    reader = read.reader
    headings = reader.table.other_columns()
    breaks = Overlaps(each for each in inspection.defects if each.kind == "break")
    rows = []
    for record in read.records:
        row = read.rows[record.row.number]
        said = [_what_is_said(heading, row.at(place).text) for place, heading in headings.items()]
        if any(map(_reports_break, said)) and not breaks.at(record.extent, BESIDE):
            rows.append(row.number)
    if rows:
        yield Notice("remarked_break", source=reader.rows_named(sorted({*rows})))


class DamageElsewhere:
    """The doubt about damage that only a remark of the survey or the sections speaks of."""

    def __init__(self, read: ReadList, inspection: ReadList) -> None:
        self._records = {record.row.number: record for record in read.records}
        self._defects = Overlaps(inspection.defects)

    def in_column(self, column: OtherColumn) -> Doubt:
        """Doubt the rows that speak of a kind which is not listed there. A joint is no damage."""
        rows = []
        for number, text in _texts_of(column).items():
            kinds = _kinds_in(text) - {"joint"}
            if kinds and kinds - _kinds_of(self._defects.at(self._records[number].extent, BESIDE)):
                rows.append(number)
        return Doubt("defect", rows)


class RemarkDoubts:
    """The doubts about the words in the inspection list's other columns."""

    def __init__(self, read: ReadList, spacing: float) -> None:
        self._defects = {defect.row.number: defect for defect in read.defects}
        self._along_the_line = Overlaps(read.defects)
        self._read = read
        self._spacing = spacing

    @property
    def checks(self) -> list[Callable[[OtherColumn], Doubt]]:
        """Each way to doubt a column, with the most telling first."""
        return [self._as_further_kind, self._as_further_sleepers, self._as_other_rail]

    def in_own_words(self) -> Iterator[Notice]:
        """Find an office's word, such as "voided joint", that names more than its one kind."""
        reader = self._read.reader
        rows_by_word: dict[str, list[int]] = {}
        for number, defect in self._defects.items():
            text = reader.text(self._read.rows[number], "kind")
            if comparable(text) in reader.keys.kinds:
                kinds = _kinds_in(text) | ({"break"} if _reports_break(text) else set())
                if kinds - self._kinds_at(defect):
                    rows_by_word.setdefault(text, []).append(number)
        for text, rows in islice(rows_by_word.items(), MOST_NAMED):
            yield Notice("two_kinds", source=reader.rows_named(rows), word=quoted(text))

    def _as_further_kind(self, column: OtherColumn) -> Doubt:
        holds_names = "inspector" in column.clues or column.clues - {"defect id"} == {"identifier"}
        if holds_names:  # such as the initials BR
            return NO_DOUBT
        rows = []
        for number, text in _texts_of(column).items():
            defect = self._defects[number]
            kinds = _kinds_in(text)
            # What is broken at a joint is its steel, though the text does not name that.
            if defect.kind == "joint" and _BROKEN_JOINT.search(_telling_words(text)):
                kinds = kinds | {"break"}
            if kinds and kinds - self._kinds_at(defect):
                rows.append(number)
        return Doubt("kind", rows)

    def _as_further_sleepers(self, column: OtherColumn) -> Doubt:
        rows = []
        for number, text in _texts_of(column).items():
            words = _telling_words(text)
            is_one = (self._defects[number].sleepers(self._spacing) or 1) == 1
            has_further = _NEIGHBOUR.search(words) or (is_one and _SLEEPERS.search(words))
            is_undercounted = _OPEN_ENDED.search(words) or (is_one and _IN_A_ROW.fullmatch(words))
            if is_undercounted or (has_further and _DAMAGED.search(words)):
                rows.append(number)
        return Doubt("count_in_words", rows)

    def _as_other_rail(self, column: OtherColumn) -> Doubt:
        rows = []
        for number, text in _texts_of(column).items():
            if self._defects[number].rail != BOTH_RAILS and _RIGHT_ACROSS.search(caseless(text)):
                rows.append(number)
        return Doubt("both_rails", rows)

    def _kinds_at(self, defect: ListedDefect) -> set[str]:
        """The kinds that are checked at a row, in itself or in one beside it."""
        return _kinds_of(self._along_the_line.at(defect.extent, BESIDE))


def _kinds_of(defects: Sequence[ListedDefect]) -> set[str]:
    """The kinds of some rows, and those that could be no worse."""
    kinds = {each.kind for each in defects}
    if "failed" in kinds:  # which bears no more than one that hangs
        kinds.add("hanging")
    if "break" in kinds:  # which closes the track
        kinds.update(_KINDS)
    return kinds


def _texts_of(column: OtherColumn) -> dict[int, str]:
    return {row: _what_is_said(column.heading, cell.text) for row, cell in column.cells.items()}


@lru_cache(maxsize=10_000)
def _what_is_said(heading: str, text: str) -> str:
    """A cell's meaning. A tick says its heading, and "cracked" under "weld" is said of that."""
    if TICK.fullmatch(text):
        return heading
    steel = _STEEL.search(_telling_words(heading))
    return f"{steel[0]}, {text}" if steel and _CRACKED.search(_telling_words(text)) else text


@lru_cache(maxsize=10_000)
def _telling_words(text: str) -> str:
    return _HARMLESS.sub(" ", _SOUND_NEIGHBOURS.sub(" ", caseless(text)))


@lru_cache(maxsize=10_000)
def _reports_break(text: str) -> bool:
    """Whether a text names the rail and says "broken", in any order and of nothing else.

    >>> _reports_break("broken cess rail"), _reports_break("sleeper broken at the left rail")
    (True, False)
    """
    words = _BROKEN_SLEEPER.sub(" ", _telling_words(text))
    return free_text.mentions_break(text) or bool(_RAIL.search(words) and _SNAPPED.search(words))


@lru_cache(maxsize=10_000)
def _kinds_in(text: str) -> set[str]:
    """The kinds of defect that a text may speak of. `breaks_in` finds a plain report of a break.

    >>> _kinds_in("rail cracked"), _kinds_in("rail clip missing")
    ({'break'}, set())
    """
    words = _telling_words(text)
    kinds = {kind for kind, pattern in _KINDS.items() if pattern.search(words)}
    if _BROKEN_SLEEPER.search(caseless(text)):
        kinds.add("failed")
    is_of_the_steel = _STEEL.search(words) and _CRACKED.search(words)
    if (is_of_the_steel or _BREAK.search(words)) and not _reports_break(text):
        kinds.add("break")
    return kinds
