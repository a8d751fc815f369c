"""Whether a text above a list's headings gives another unit, or speaks of damaged rails."""

import re
from collections.abc import Iterator

from trackgen.errors import Notice
from trackgen.inputs.schemas import FoundColumn
from trackgen.maintenance.lists import free_text
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import quoted
from trackgen.spelling import caseless

_STATED_UNIT = re.compile(r"(?:\bin |units? ?[:=] ?|单位[:：为]? ?|[(（])([^\s,.()（）]+)", re.I)
_OF_ALL_VALUES = re.compile(r"\b(?:units?|values|dimensions|measurements|readings)\b|单位")
_PARTS_OF_A_UNIT = re.compile(
    r"\b(?:ten|hundred|eigh|sixteen|\d+)ths\b|\b32nds\b|\b1/\d+ ?(?:in|mm)"
)
_IN_THE_PLURAL = re.compile(r"broken rails|rail breaks", re.I)
_OF_THE_RAIL = re.compile(
    r"\brails?\W+(?:\w+ )?(?:defect|fault|flaw|damage|condition|test|br[eo]a?k|fail|fractur|crack)"
    r"|\b(?:broken|defect\w*|fail\w*|fractur\w*|crack\w*|damage\w*) (?:\w+ )?rails?\b"
    r"|^\W*rails?\W*$|\bwelds?\b|ultrasonic|钢轨|[伤断]轨|探伤|焊"
)
_SAYS_SLEEPER = re.compile(r"sleeper|\bties?\b|bearer|timber|rotten|枕")
_CLAUSE_END = re.compile(r"[;,；，。]|\. ")


def other_units(read: ReadList) -> Iterator[Notice]:
    """Find a title such as "All gaps in cm" above a column that was read in another unit."""
    table = read.reader.table
    clauses = [clause for title in read.titles for clause in _CLAUSE_END.split(title)]
    for column in table.numeric_columns:
        for clause in clauses:
            if _gives_another_unit(clause, column):
                yield Notice(
                    "unit_in_title",
                    source=table.source,
                    title=quoted(clause.strip()),
                    column=quoted(column.heading),
                )
                return


def reported_breaks(read: ReadList, inspection: ReadList) -> Iterator[Notice]:
    """Find a title that speaks of a broken rail, on a line that has none.

    One with a position, above the defects, is an unchecked row. One in the plural names the list.
    """
    if any(defect.kind == "break" for defect in inspection.defects):
        return
    for title in read.titles:
        is_a_report = free_text.mentions_break(_IN_THE_PLURAL.sub("", title))
        if is_a_report and not (read is inspection and free_text.chainages_in(title)):
            source = read.reader.table.source
            yield Notice("break_in_title", source=source, title=quoted(title))
            return


def of_rail_defects(inspection: ReadList) -> Iterator[Notice]:
    """Find a title, or the kinds' heading, by which what has "failed" may be a rail or a weld."""
    reader = inspection.reader
    kind = reader.column("kind")
    assert kind is not None
    rows = []
    for defect in inspection.defects:
        word = caseless(reader.text(inspection.rows[defect.row.number], "kind"))
        if defect.kind == "failed" and not _SAYS_SLEEPER.search(word):
            rows.append(defect.row.number)
    for text in [kind.heading, *inspection.titles] if rows else []:
        if _OF_THE_RAIL.search(caseless(text)) and not _SAYS_SLEEPER.search(caseless(text)):
            yield Notice("rail_defects", source=reader.rows_named(rows), title=quoted(text))
            return


def _gives_another_unit(clause: str, column: FoundColumn) -> bool:
    measure = column.field.measure
    if measure is None or not column.unit:
        return False
    words = caseless(clause)
    names = [rf"(?<![a-z]){re.escape(caseless(name))}s?(?![a-z])" for name in column.field.headings]
    if not (re.search("|".join(names), words) or _OF_ALL_VALUES.search(words)):
        return False
    if _PARTS_OF_A_UNIT.search(words):
        return True
    units = [unit for unit in _STATED_UNIT.findall(clause) if measure.accepts(unit)]
    return bool(units) and all(measure.differ(unit, column.unit) for unit in units)
