"""Whether a survey's stiffness could be that of more than one rail seat, and so too high."""

import re
from collections.abc import Iterator, Sequence

from trackgen.design.stiffness.survey import QUANTITIES
from trackgen.errors import Notice
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.survey import SAYS_WHOLE_TRACK
from trackgen.maintenance.lists.unread.columns import OtherColumn
from trackgen.quoting import quoted

_PER_SLEEPER = re.compile(r"(per |/ ?)(sleeper|tie)\b(?! end)|[每整]根?轨枕", re.IGNORECASE)
_BOTH_RAILS = re.compile(r"(both|two|2) rails|[两双]股", re.IGNORECASE)
_VAGUE = ("stiffness", "刚度")  # the headings of D that do not say what has that stiffness


def for_both_rails(survey: ReadList) -> Iterator[Notice]:
    """Find a heading that may give the stiffness of a sleeper's two rail seats together."""
    table = survey.reader.table
    for column in table.numeric_columns:
        says_so = _PER_SLEEPER.search(column.heading) or _BOTH_RAILS.search(column.heading)
        if says_so and column.field not in QUANTITIES:
            yield Notice("per_sleeper", source=table.source, column=quoted(column.heading))


def of_whole_track(survey: ReadList, others: Sequence[OtherColumn]) -> Iterator[Notice]:
    """Find a title or a remark by which a bare "stiffness" may be another quantity than D."""
    table = survey.reader.table
    column = table.column("D")
    if column is None or column.is_named or column.spelling not in _VAGUE:
        return
    remarks = [text for other in others for text in sorted(other.texts)]
    for text in (*survey.titles, *remarks):
        if SAYS_WHOLE_TRACK.search(text) or _PER_SLEEPER.search(text):
            heading = quoted(column.heading)
            yield Notice("vague_stiffness", source=table.source, column=heading, text=quoted(text))
            return
