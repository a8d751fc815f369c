"""A line's three lists, read together."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches
from pathlib import Path

from trackgen.design.model.case import Case
from trackgen.errors import InputError, Notice
from trackgen.maintenance.lists.inspection import read_inspection
from trackgen.maintenance.lists.keys import LineKeys, ListKeys
from trackgen.maintenance.lists.records import (
    LineLists,
    LineSection,
    ListedDefect,
    SurveyPoint,
    UncheckedRow,
)
from trackgen.maintenance.lists.row_reader import Remarks
from trackgen.maintenance.lists.sections import read_sections
from trackgen.maintenance.lists.survey import read_survey
from trackgen.quoting import as_ranges, first_few, quoted

_LISTS = ("defects", "survey", "sections")
_MOST_NAMED = 12
_ALIKE = 0.75  # the similarity of "dwon" and "down"
_OPTION = re.compile(r"\b(columns|sheet|encoding) = ")


def read_lists(keys: LineKeys, folder: Path, case: Case) -> LineLists:
    """Read the inspection list, and any survey and sections. Their paths are taken from `folder`.

    A row that cannot be read is listed as unchecked. Only a fault of a whole file is an error.
    """
    remarks = Remarks()
    with _naming_the_key("defects", keys.defects):
        inspection = read_inspection(keys, folder, case.track.spacing, remarks)
    sections: list[LineSection] = []
    if keys.sections:
        with _naming_the_key("sections", keys.sections):
            sections = read_sections(
                keys.sections, folder, keys.positions, case.track.rail, remarks
            )
        path = folder / keys.sections.file
        remarks.notices += _unmatched_tracks(path, sections, inspection.defects)
    survey: list[SurveyPoint] = []
    if keys.survey:
        with _naming_the_key("survey", keys.survey):
            survey = read_survey(keys.survey, folder, keys.positions, case.track, sections, remarks)
        path = folder / keys.survey.file
        remarks.notices += _unmatched_tracks(path, survey, inspection.defects)
    remarks.notices += _unknown_tracks(inspection.defects, [*sections, *survey])
    paths = [folder / each.file for each in (keys.defects, keys.survey, keys.sections) if each]
    return LineLists(
        defects=inspection.defects,
        survey=survey,
        sections=sections,
        # Both rails of a survey's row may fail for the same reason.
        unchecked=sorted(dict.fromkeys(remarks.unchecked), key=_place_in_lists),
        other_headings=inspection.other_headings,
        skipped=inspection.skipped,
        files=list(dict.fromkeys(paths)),
        notices=remarks.notices,
    )


@contextmanager
def _naming_the_key(name: str, keys: ListKeys) -> Iterator[None]:
    """Say which list an error is about, and where any option that it advises is written."""
    try:
        yield
    except InputError as error:
        message = f"[line] {name}: {error}"
        option = _OPTION.search(message)
        if option:
            file = keys.options.written("file", keys.file)
            message += f". That key goes with the file: {name} = {{ {file}, {option[1]} = … }}"
        raise InputError(message) from None


def _place_in_lists(unchecked: UncheckedRow) -> tuple[int, int]:
    return _LISTS.index(unchecked.row.list), unchecked.row.number


def _unmatched_tracks(
    path: Path, records: Sequence[SurveyPoint | LineSection], defects: Sequence[ListedDefect]
) -> list[Notice]:
    """Point out where two lists may call one track by different names."""
    theirs = {record.track for record in records}
    ours = {defect.track for defect in defects}
    only_theirs = theirs - ours - {""}
    only_ours = ours - theirs
    if not only_theirs or not only_ours or only_theirs | only_ours == {"up", "down"}:
        return []
    listed = first_few([quoted(track) for track in sorted(only_theirs)], _MOST_NAMED)
    return [Notice("unmatched_tracks", source=path, tracks=listed)]


def _unknown_tracks(
    defects: Sequence[ListedDefect], others: Sequence[SurveyPoint | LineSection]
) -> list[Notice]:
    """A row whose track is mistyped would miss its reading, its section and its neighbours."""
    rows_by_track = Counter(defect.track for defect in defects)
    known = {record.track for record in others} | {"", "up", "down"}
    others_name_tracks = any(record.track for record in others)

    rows_by_name: dict[str, list[int]] = {}
    for defect in defects:
        if defect.track not in known:
            rows_by_name.setdefault(defect.track, []).append(defect.row.number)

    notices = []
    for name, rows in list(rows_by_name.items())[:_MOST_NAMED]:
        commoner = [track for track, count in rows_by_track.items() if count > len(rows)]
        is_like_another = get_close_matches(name, [*known, *commoner], cutoff=_ALIKE)
        if not name.isdigit() and (others_name_tracks or is_like_another):
            notices.append(Notice("unknown_track", track=quoted(name), rows=as_ranges(rows)))
    return notices
