"""Whether a defect with no track or route could lie on one that no list names.

It is tried on those that are named. But the sections may name only the loops, or a branch.
"""

import re
from collections.abc import Iterator, Sequence

from trackgen.errors import Notice
from trackgen.maintenance.lists.overlaps import Overlaps
from trackgen.maintenance.lists.records import ListedDefect, ListRecord, TrackId
from trackgen.maintenance.lists.row_reader import ReadList
from trackgen.maintenance.lists.unread.track_names import known_tracks
from trackgen.quoting import first_few, quoted

_RUNNING_LINE = re.compile(r"up|down|single|正|单线|正线|((up|down) )?main( ?line)?")


def on_an_unnamed_one(lists: Sequence[ReadList]) -> Iterator[Notice]:
    """Find the defects that were checked only with the values of some named tracks or routes."""
    inspection, *others = lists
    keys = inspection.reader.keys
    known = known_tracks([record for each in lists for record in each.records], keys)
    for field, stated in (("route", keys.routes), ("track", keys.tracks)):
        if stated is not None:
            continue
        named = _NamedValues(field, others, keys.reach)
        rows, names = [], set()
        for defect in inspection.defects:
            if getattr(defect.on, field):
                continue
            possible = [track for track in known if track.matches(defect.on)]
            possible_names = {getattr(track, field) for track in possible}
            if not _has_running_line(possible_names) and named.cover(defect, possible):
                rows.append(defect.row.number)
                names |= possible_names
        if rows:
            listed = first_few(list(map(quoted, sorted(names))))
            yield Notice(f"only_{field}", source=inspection.reader.rows_named(rows), names=listed)


class _NamedValues:
    """The sections and the readings that name their track, or their route."""

    def __init__(self, field: str, lists: Sequence[ReadList], reach: float) -> None:
        self._with_margins: list[tuple[Overlaps[ListRecord], float]] = []
        for read in lists:
            naming = [record for record in read.records if getattr(record.on, field)]
            margin = reach if read.reader.name == "survey" else 0.0
            self._with_margins.append((Overlaps(naming), margin))

    def cover(self, defect: ListedDefect, tracks: Sequence[TrackId]) -> bool:
        """Whether some of them count for a defect on each of some tracks, so that none is bare."""
        for track in tracks:
            extent = defect.extent._replace(on=track)
            if not any(records.at(extent, margin) for records, margin in self._with_margins):
                return False
        return bool(tracks)


def _has_running_line(names: set[str]) -> bool:
    return any(map(_RUNNING_LINE.fullmatch, names)) or {"1", "2"} <= names
