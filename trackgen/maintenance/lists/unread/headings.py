"""Whether the heading of a column that was read says more than what was taken from it."""

import re
from collections.abc import Iterator

from trackgen.errors import Notice
from trackgen.inputs.headings import key
from trackgen.inputs.numerals import plain
from trackgen.inputs.schemas import FoundColumn
from trackgen.inputs.unit_names import size_of
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import quoted
from trackgen.spelling import caseless

_IN_BRACKETS = re.compile(r"[(\[【](.*?)[)\]】]")
_WORD = re.compile(r"[a-z]+|[^\W\d_a-z]+")
# These say how a value is written, or say no more than we take for granted.
_HARMLESS = re.compile(
    r"[kmx]+|dk|mi|miles?|ch|chains?|y|yds?|yards?|stations?|mp|pk|and|in|per|or|decimal|approx"
    r"|from|to|start|end|first|last|sleeper|tie|max|maximum|worst|measured|optional|one|rail|seat"
    r"|(?:公里|千米|米|毫米|起点|终点|最大|实测|约)+"
)
_NOT_A_START = re.compile(
    r"(?<![a-z])(?:cent(?:re|er|ral)|mid|middle|midpoint|end|last|(?:up )?to|until)(?![a-z])"
    r"|中心|中点|终点|终止|结束|截止"
)
_A_RANGE = re.compile(r"(?<![a-z])(?:from|start)(?![a-z])|起")
_MEAN = r"(?<![a-z])(?:mean|avg|average|typical|median)(?![a-z])|平均|均值"
_LEAST = rf"{_MEAN}|(?<![a-z])(?:min|minimum|least|lowest|smallest)(?![a-z])|最[小低少]"
_MOST = rf"{_MEAN}|(?<![a-z])(?:max|maximum|highest|largest)(?![a-z])|最[大高]"
_APPLIED_CANT = (
    r"^(?:applied |actual |实设|外轨|曲线)?(?:cant|superelevation|超高)值?\W*(?:mm|in)?\W*$"
)
# For each field, the words by which its heading may give something milder than the worst value.
_MILDER = {
    **dict.fromkeys(("gap", "length", "dip", "speed"), _LEAST),
    **dict.fromkeys(("stiffness", "joint_stiffness", "radius"), _MOST),
    "count": rf"{_LEAST}|处数|places|locations",
    "unbalanced_cant": rf"{_LEAST}|{_APPLIED_CANT}",
}


def with_a_note(read: ReadList) -> Iterator[Notice]:
    """Find a heading such as "chainage (down line)", whose note is no unit and was not used."""
    table = read.reader.table
    columns = [read.reader.positions.column, table.column("to"), *table.numeric_columns]
    for column in filter(None, columns):
        is_settled = column.is_named or _names_trains(column)
        if not is_settled and any(map(_may_matter, _notes_of(column))):
            yield Notice("heading_note", source=table.source, column=quoted(column.heading))


def of_a_milder_value(read: ReadList) -> Iterator[Notice]:
    """Find a heading such as "mean gap", even if `columns` names it, where the worst is needed."""
    table = read.reader.table
    for column in table.columns:
        words = _MILDER.get(column.field.name)
        if words and re.search(words, caseless(column.heading)):
            yield Notice("milder_value", source=table.source, column=quoted(column.heading))


def not_of_a_start(read: ReadList) -> Iterator[Notice]:
    """Find the middles or the ends of rows, where they were read as their starts."""
    if read.reader.name == "survey":  # whose readings have no length
        return
    heading = read.reader.positions.column.heading
    words = caseless(heading)
    if _NOT_A_START.search(words) and not _A_RANGE.search(words):
        yield Notice("not_a_start", source=read.reader.table.source, column=quoted(heading))


def _names_trains(column: FoundColumn) -> bool:
    """A pair of names beside a speed has been compared with the trains already."""
    return column.field.name == "speed" and "/" in column.heading.replace("km/h", "")


def _notes_of(column: FoundColumn) -> list[str]:
    notes = [note.strip() for note in _IN_BRACKETS.findall(plain(column.heading))]
    if column.field.measure and column.field.measure.accepts(column.unit):
        notes = [note for note in notes if note != column.unit]
    # A rail's name, or a train's, may have been read as a part of the heading.
    return [] if column.side else [note for note in notes if key(note) not in key(column.spelling)]


def _may_matter(note: str) -> bool:
    if size_of(note):
        return False
    words = _WORD.findall(caseless(note))
    return not all(_HARMLESS.fullmatch(word) or size_of(word) for word in words)
