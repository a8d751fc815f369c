"""The stiffness survey: D along the line, as it is listed or from measured deflections."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from operator import attrgetter
from pathlib import Path

from trackgen import limits
from trackgen.design.model import measures, plausibility
from trackgen.design.model.case import PARAMETERS
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.track import Track, track_parameter
from trackgen.design.stiffness import survey as deflections
from trackgen.design.stiffness.support_stiffness import track_parameters
from trackgen.design.stiffness.survey import DeflectionReading
from trackgen.errors import InputError, Message, Notice
from trackgen.inputs import records
from trackgen.inputs.headings import Field, understand
from trackgen.inputs.schemas import FoundColumn, Schema, for_side, sides_of
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.inputs.units import Measure
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.along_track import TrackSections, changed_track
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.list_table import RAIL_FIELDS, find_list
from trackgen.maintenance.lists.position_columns import PLACE, POSITION
from trackgen.maintenance.lists.records import LineSection, SurveyPoint, TrackId
from trackgen.maintenance.lists.row_reader import ListReader, Remarks
from trackgen.quoting import quoted

_STIFFNESSES = (
    *("D", "stiffness", "support stiffness", "seat stiffness", "support stiffness D"),
    *("支座刚度", "支座刚度 D", "支点刚度", "刚度"),
)
_WITH_UNIT = ("D kN per mm", "D kN/mm")  # the first is what `trackgen stiffness` writes
_STIFFNESS = Field("D", dict.fromkeys((*_STIFFNESSES, *_WITH_UNIT), 1), measures.STIFFNESS)
# The modulus is D over the spacing. The track's stiffness is a wheel's load over the rail's
# deflection, which several sleepers share, so it is two to four times D.
_MODULI = ("track modulus", "modulus", "foundation modulus", "轨道模量", "钢轨基础弹性模量")
_MODULUS = Field("track modulus", dict.fromkeys(_MODULI, 1), measures.TRACK_MODULUS)
_OF_WHOLE_TRACK = (
    *("track stiffness", "vertical track stiffness", "global stiffness", "total stiffness"),
    *("轨道刚度", "轨道整体刚度", "整体刚度", "轨道垂向刚度", "轨道竖向刚度"),
)
_TRACK_STIFFNESS = Field(
    "track stiffness",
    dict.fromkeys(_OF_WHOLE_TRACK, 1),
    Measure(Message("a_track_stiffness"), "150 kN/mm", 0, 1e17),
)
_SAYS_MODULUS = re.compile("modul|模量", re.IGNORECASE)
SAYS_WHOLE_TRACK = re.compile(
    r"(track|global|total|overall).*stiff|(轨道|整体).{0,2}刚度", re.IGNORECASE
)
# Of the ways to give D that a survey has, the first counts.
_SOURCES = (_STIFFNESS, deflections.DEFLECTION, _MODULUS, _TRACK_STIFFNESS)
VALUE_FIELDS = (_STIFFNESS, *deflections.QUANTITIES, _MODULUS, _TRACK_STIFFNESS)
_OTHER_SOURCES = (
    "Only the stiffness of one rail seat is D. If the column is a wheel's load over the rail's"
    ' deflection, name it "track stiffness" instead, and if it is a stiffness per length of rail,'
    ' "track modulus". A survey may also give "deflection" and "wheel load"'
)
_SCHEMA = Schema(
    fields=(POSITION, PLACE, *RAIL_FIELDS, *VALUE_FIELDS),
    required=((POSITION, PLACE), _SOURCES),
    advice={_STIFFNESS: _OTHER_SOURCES},
    sides=deflections.RAIL_SIDES,
)
_THIS_READING = Message("this_reading")
_NOMINAL_LOAD = 1e5  # N; the rail is linear, so a track stiffness gives the same D under any load


@dataclass
class _Measurement:
    """One rail's measurement at a position in m, with the track that it was on.

    Attributes:
        stiffness: D in N/m. It is NaN until it has been found from the modulus or the reading.
    """

    row: Row
    at: float
    on: TrackId
    side: str
    track: Track
    stiffness: float = math.nan
    modulus: float | None = None
    reading: DeflectionReading | None = None


def read_survey(
    keys: LineKeys,
    folder: Path,
    family: CaseFamily,
    sections: Sequence[LineSection],
    remarks: Remarks,
) -> tuple[ListReader, list[SurveyPoint]]:
    """Read the survey. A row with a column for each rail gives a point for each.

    Args:
        family: it was measured on its first case's track, wherever no section differs.
    """
    track = family.first.track
    table = find_list("survey", keys, folder, _SCHEMA, remarks.notices)
    table = _with_one_source(_as_headed(_with_any_D(table), remarks.notices))
    reader = ListReader("survey", table, keys, remarks)
    signs = records.column_signs(table, remarks.notices)
    measurements = []
    for side in sides_of(table.columns):
        columns = [each for each in for_side(table.columns, side) if each.field in VALUE_FIELDS]
        read_row = partial(_read_measurement, reader, track, side, columns, signs)
        measurements += reader.read_rows(table.rows, read_row)
    _apply_sections(measurements, sections, family)
    _find_stiffnesses(measurements)
    measurements.sort(key=attrgetter("row.number"))
    points = _points_in_range(reader, measurements)
    stiffnesses = [(point.row.number, point.stiffness) for point in points]
    reader.notice_unusual(PARAMETERS["stiffness"], stiffnesses)
    loads = [(each.row.number, each.reading.load) for each in measurements if each.reading]
    reader.notice_unusual(plausibility.WHEEL_LOAD, loads)
    return reader, points


def _with_any_D(table: InputTable) -> InputTable:
    """Find a column of D that was passed over because its heading shows no unit."""
    columns = []
    for column in table.columns:
        columns.append(column._replace(unit="kN/mm") if column.spelling in _WITH_UNIT else column)
    sources = [column for column in columns if column.field in _SOURCES]
    if any(column.is_named or column.field is _STIFFNESS for column in sources):
        return replace(table, columns=columns)

    for place, heading in table.other_columns().items():
        meaning = understand(heading, [_STIFFNESS])
        unit = "kN/mm" if meaning and meaning.spelling in _WITH_UNIT else ""
        if meaning and (unit or sources[0].field is not deflections.DEFLECTION):
            columns.append(FoundColumn(_STIFFNESS, place, heading, meaning.spelling, unit))
            break
    return replace(table, columns=columns)


def _as_headed(table: InputTable, notices: list[Notice]) -> InputTable:
    """A modulus or a track stiffness is not D, even if the user names its column so."""
    columns = []
    for column in table.columns:
        heading = quoted(column.heading)
        if column.field is _STIFFNESS and _SAYS_MODULUS.search(column.heading):
            raise InputError(
                f"{table.source}, column {heading} is a modulus, and not D, which is the modulus"
                ' times the spacing; name it "track modulus", with its unit'
            )
        if column.field is _STIFFNESS and SAYS_WHOLE_TRACK.search(column.heading):
            notices.append(Notice("not_D", source=table.source, column=heading))
            column = column._replace(field=_TRACK_STIFFNESS)
        columns.append(column)
    return replace(table, columns=columns)


def _with_one_source(table: InputTable) -> InputTable:
    """Keep only the columns of the first way to find D that the survey has."""
    source = next(field for field in _SOURCES if table.column(field.name))
    kept = deflections.QUANTITIES if source is deflections.DEFLECTION else (source,)
    columns = [
        each for each in table.columns if each.field in kept or each.field not in VALUE_FIELDS
    ]
    if source is deflections.DEFLECTION:
        deflections.refuse_one_light_deflection_for_two_rails(table)
        for side in sides_of(columns):
            if not any(each.field is deflections.LOAD for each in for_side(columns, side)):
                raise InputError(
                    f'{table.source} has deflections, but no column such as "wheel load (kN)" or'
                    ' "axle load (kN)" for each; add one, or name it with columns'
                )
    return replace(table, columns=columns)


def _read_measurement(
    reader: ListReader,
    track: Track,
    side: str,
    columns: list[FoundColumn],
    signs: dict[int, int],
    row: Row,
) -> _Measurement:
    at, end = reader.extent(row)
    if end is not None:
        raise InputError(Message("reading_over_range"))
    values = {}
    for column in columns:
        value = reader.quantity(row, column, sign=signs[column.place])
        if not value:
            raise InputError(Message("no_reading", column=quoted(column.heading)))
        values[column.field.name] = value
    side = side or reader.word(row, "rail", vocabulary.read_rail)
    measurement = _Measurement(row, at, reader.track_id(row), side, track)
    if _STIFFNESS.name in values:
        measurement.stiffness = values[_STIFFNESS.name]
    elif _MODULUS.name in values:
        measurement.modulus = values[_MODULUS.name]
    elif _TRACK_STIFFNESS.name in values:
        deflection = _NOMINAL_LOAD / values[_TRACK_STIFFNESS.name]
        measurement.reading = DeflectionReading("", _THIS_READING, _NOMINAL_LOAD, deflection)
    else:
        measurement.reading = DeflectionReading("", _THIS_READING, rail=side, **values)
    return measurement


def _apply_sections(
    measurements: list[_Measurement], sections: Sequence[LineSection], family: CaseFamily
) -> None:
    """Give each measurement its section's form, rail and spacing, where D depends on them.

    A section that names the track goes before one for every track. At a boundary, the section
    that starts there counts.
    """
    if not any(section.rail or section.spacing or section.form for section in sections):
        return
    sections_on = cache(partial(TrackSections, sections))
    changed = cache(changed_track)
    for each in measurements:
        if not math.isnan(each.stiffness):
            continue
        here = sorted(sections_on(each.on).at(each.at), key=attrgetter("on", "start"))
        for form in filter(None, [section.form for section in here]):
            each.track = family.forms[form].track
        for section in here:
            each.track = changed(each.track, section.rail, section.spacing)


def _find_stiffnesses(measurements: list[_Measurement]) -> None:
    """Find D from each modulus and each deflection. Readings on like track are solved together."""
    groups: dict[Track, list[_Measurement]] = {}
    for measurement in measurements:
        if measurement.modulus:
            measurement.stiffness = measurement.modulus * measurement.track.spacing
        elif measurement.reading:
            groups.setdefault(measurement.track, []).append(measurement)
    for track, group in groups.items():
        readings = [measurement.reading for measurement in group if measurement.reading]
        EI, spacing = track.rail.EI, track.spacing
        shear_stiffness = track.shear_stiffness or math.inf
        K = track_parameters(readings, EI, spacing, shear_stiffness=shear_stiffness)
        for measurement, D in zip(group, 24 * K * EI / spacing**3, strict=True):
            measurement.stiffness = float(D)


def _points_in_range(reader: ListReader, measurements: list[_Measurement]) -> list[SurveyPoint]:
    """Make the survey's points, and set aside the rows whose D no track could be solved with."""
    points = []
    for each in measurements:
        K = track_parameter(
            stiffness=each.stiffness, spacing=each.track.spacing, EI=each.track.rail.EI
        )
        if not limits.K_MIN <= K <= limits.K_MAX:
            reader.set_aside(
                each.row,
                Message("reading_out_of_range", low=limits.K_MIN, high=limits.K_MAX),
            )
            continue
        point = SurveyPoint(
            row=reader.origin(each.row),
            at=each.at,
            on=each.on,
            rail=each.side,
            stiffness=each.stiffness,
            slack=each.reading.slack if each.reading else 0.0,
        )
        points.append(point)
    return points
