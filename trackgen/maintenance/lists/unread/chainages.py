"""Whether the letters before the positions may tell of several chainages, as SK and XK do."""

from collections.abc import Iterator, Sequence
from itertools import combinations

from trackgen.errors import Notice
from trackgen.maintenance.lists.notation import letters_of
from trackgen.maintenance.lists.records import ListRow, TrackId
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.quoting import quoted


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
