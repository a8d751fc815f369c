"""The widths of a long list's columns, such that no text is lost however wide the list is."""

import re
from typing import NamedTuple

from trackgen.reports.layout.document import DataTable
from trackgen.reports.text.width import width

# All widths are in characters of the table's usual type.
UPRIGHT, TURNED = 110, 165  # the room across a page
_PADDING = 2
_LONGEST_WORD = 17  # a longer one may be broken anywhere, as document.typ.j2 allows
_LEAST_FOR_SENTENCES, _LEAST_FOR_LABELS = 22, 4
# A line may break at any Chinese sign, but a short Chinese line is one term, and stays whole.
_WORD = re.compile(r"^[\u2e80-\uffef]{2,8}$|[^\s\u2e80-\uffef]+|\S", re.MULTILINE)


class Fit(NamedTuple):
    """How a table is set.

    Attributes:
        shares: for each column, its share of the width. It is 0 if it is as wide as its cells.
        scale: the size of the type, as a share of the usual one.
    """

    shares: list[float]
    scale: float = 1.0


def fit(table: DataTable, room: int) -> Fit:
    """Give each column room for its longest word, and share the rest by what each could use."""
    if not table.ruled:
        return Fit(table.shares)
    columns = [set(texts) for texts in zip(*table.texts, strict=True)]
    most = [_widest_line(texts) + _PADDING for texts in columns]
    if sum(most) <= room:
        return Fit([0.0] * len(columns))

    least = []
    for texts, widest, share in zip(columns, most, table.shares, strict=True):
        least.append(min(widest, _least_width(texts, holds_sentences=share > 0)))
    if sum(least) >= room:
        return Fit(least, round(room / sum(least), 3))

    wishes = [(widest - needed) ** 0.5 for widest, needed in zip(most, least, strict=True)]
    to_each_wish = (room - sum(least)) / sum(wishes)
    return Fit(
        [round(each + wish * to_each_wish, 1) for each, wish in zip(least, wishes, strict=True)]
    )


def _least_width(texts: set[str], *, holds_sentences: bool) -> float:
    """The room in which a column can still be read."""
    words = _WORD.findall("\n".join(texts))
    longest = min(max(map(_printed_width, set(words)), default=0), _LONGEST_WORD)
    return max(longest, _LEAST_FOR_SENTENCES if holds_sentences else _LEAST_FOR_LABELS) + _PADDING


def _widest_line(texts: set[str]) -> float:
    return max(_printed_width(line) for text in texts for line in text.split("\n"))


def _printed_width(text: str) -> float:
    """Capitals are about half as wide again as other letters."""
    return width(text) + 0.5 * sum(map(str.isupper, text))
