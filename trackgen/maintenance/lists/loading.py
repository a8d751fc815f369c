"""A line's three lists, read together."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from trackgen.design.model.family import CaseFamily
from trackgen.errors import InputError, Notice
from trackgen.inputs.records import unread_columns
from trackgen.inputs.sheets import Row
from trackgen.maintenance.lists.dates import newest_date
from trackgen.maintenance.lists.inspection import read_inspection
from trackgen.maintenance.lists.keys import LineKeys, ListKeys
from trackgen.maintenance.lists.notation import PositionStyle, style_of
from trackgen.maintenance.lists.records import (
    LineLists,
    LineSection,
    SurveyPoint,
    TrackId,
    UncheckedRow,
)
from trackgen.maintenance.lists.row_reader import ListReader, ReadList, Remarks
from trackgen.maintenance.lists.sections import read_sections
from trackgen.maintenance.lists.survey import read_survey
from trackgen.maintenance.lists.unread.accounting import unread_in
from trackgen.maintenance.lists.unread.track_names import known_tracks
from trackgen.quoting import quoted

_LISTS = ("defects", "survey", "sections")
_OPTION = re.compile(r"\b(columns|sheet|encoding) = ")
_KILOMETRE = 1000.0


def read_lists(keys: LineKeys, folder: Path, family: CaseFamily) -> LineLists:
    """Read the inspection list, and any survey and sections. Their paths are taken from `folder`.

    A row that cannot be read is listed as unchecked. Only a fault of a whole file is an error.
    """
    case = family.first
    remarks = Remarks()
    with _naming_the_key("defects", keys.defects):
        inspection = read_inspection(keys, folder, case.track.spacing, remarks)
    read = [ReadList(inspection.reader, inspection.defects)]
    sections: list[LineSection] = []
    if keys.sections:
        with _naming_the_key("sections", keys.sections):
            reader, sections = read_sections(keys, folder, family, remarks)
        read.append(ReadList(reader, sections))
    survey: list[SurveyPoint] = []
    if keys.survey:
        with _naming_the_key("survey", keys.survey):
            reader, survey = read_survey(keys, folder, family, sections, remarks)
        read.append(ReadList(reader, survey))

    for each in read:
        remarks.notices += _notices_on_columns(each)
    firsts = _first_rows(read)
    route = inspection.reader.column("route")
    paths = [folder / each.file for each in (keys.defects, keys.survey, keys.sections) if each]
    return LineLists(
        defects=inspection.defects,
        survey=survey,
        sections=sections,
        tracks=known_tracks([*inspection.defects, *survey, *sections], keys),
        reach=keys.reach,
        # Both rails of a survey's row may fail for the same reason.
        unchecked=sorted(dict.fromkeys(remarks.unchecked), key=_place_in_lists),
        unread=unread_in(read, family),
        other_headings=list(inspection.reader.others),
        route_heading=route.heading if route else "",
        inspected=newest_date(inspection.reader.table),
        skipped=len(inspection.reader.skipped),
        precision=max(map(read[0].precision_of, read[0].records), default=0.0),
        style=_style(read),
        first_positions={on: each.positions.as_typed(row) for on, (each, row) in firsts.items()},
        track_names={on: each.typed_id(row) for on, (each, row) in firsts.items()},
        files=list(dict.fromkeys(paths)),
        notices=remarks.notices,
    )


def _style(lists: Sequence[ReadList]) -> PositionStyle | None:
    """The style of the first list that has a row."""
    for each in lists:
        for row in each.rows.values():
            positions = each.reader.positions
            return style_of(positions.as_typed(row), positions.system)
    return None


def _first_rows(lists: Sequence[ReadList]) -> dict[TrackId, tuple[ListReader, Row]]:
    """For each route and track, the first row that names it, with its list's reader."""
    firsts: dict[TrackId, tuple[ListReader, Row]] = {}
    for each in lists:
        for record in each.records:
            firsts.setdefault(record.on, (each.reader, each.rows[record.row.number]))
    return firsts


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


def _notices_on_columns(read: ReadList) -> list[Notice]:
    """Name the numbers that reach no result, and positions that are only whole posts."""
    reader = read.reader
    notices = []
    if reader.name != "defects":  # whose other columns are carried through to the results
        notices += unread_columns(reader.table)
    if reader.name != "sections" and read.precision >= _KILOMETRE:
        heading = quoted(reader.positions.column.heading)
        notices.append(Notice("whole_positions", source=reader.table.source, column=heading))
    return notices
