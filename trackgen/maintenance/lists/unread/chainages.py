"""Whether all the positions count from one origin, which SK and XK, or a bare +210, may not."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations

from trackgen.errors import Notice
from trackgen.inputs.numerals import plain
from trackgen.inputs.unit_names import MILE
from trackgen.maintenance.lists.notation import letters_of
from trackgen.maintenance.lists.positions import has_chains_or_yards
from trackgen.maintenance.lists.records import ListRow, TrackId
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import quoted

_ASTRAY = 5000.0  # m; so far from all the other positions, a short one is in doubt
_SHORT = re.compile(r"'?\+? ?\d{1,4}(?P<decimals>[.,]\d+)? ?(m|米|ch|y|yds?|ft)?", re.I)
_WITH_PLUS = re.compile(r"\d ?(km)? ?\+ ?\d", re.I)


def without_kilometres(read: ReadList) -> Iterator[Notice]:
    """Find a position such as +210.6 or 210 among others like K10+210, as a field book has it."""
    starts, texts = {}, {}
    for record in read.records:
        number = record.row.number
        starts[number] = record.extent.start
        texts[number] = plain(read.reader.positions.as_typed(read.rows[number]))
    in_two_parts = [starts[number] for number, text in texts.items() if _has_two_parts(text)]
    unsigned = [starts[number] for number, text in texts.items() if text[:1].isalnum()]
    lowest, highest = min(in_two_parts, default=0.0), max(in_two_parts, default=0.0)
    if not unsigned or max(starts.values()) < 1000:
        return  # the plus is only a sign, or there is no kilometre to leave out

    rows = []
    for number, text in texts.items():
        short = _SHORT.fullmatch(text)
        if short is None:
            continue
        start = starts[number]
        may_be_past_a_post = start < MILE or not short["decimals"]
        is_astray = not lowest - _ASTRAY <= start <= highest + _ASTRAY
        if "+" in text or (in_two_parts and start > 0 and (may_be_past_a_post or is_astray)):
            rows.append(number)
    if rows:
        yield Notice("short_position", source=read.reader.rows_named(sorted(rows)))


def _has_two_parts(position: str) -> bool:
    return bool(_WITH_PLUS.search(position)) or has_chains_or_yards(position)


def with_other_letters(lists: Sequence[ReadList]) -> Iterator[Notice]:
    """Find two rows that were placed on one chainage, though their letters differ."""
    first_rows: dict[tuple[str, TrackId], ListRow] = {}
    for read in lists:
        for record in read.records:
            position = read.reader.positions.as_typed(read.rows[record.row.number])
            first_rows.setdefault((letters_of(position), record.on), record.row)
    if len({letters for letters, _ in first_rows}) < 2:
        return

    readers = {read.reader.name: read.reader for read in lists}
    for (letters, on), (other_letters, other_on) in combinations(first_rows, 2):
        if letters != other_letters and on.matches(other_on):
            row = first_rows[other_letters, other_on]
            source = readers[row.list].rows_named([row.number])
            names = {"letters": quoted(other_letters), "others": quoted(letters)}
            yield Notice("other_chainage", source=source, **names)
            return
