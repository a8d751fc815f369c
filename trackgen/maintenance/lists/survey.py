"""The stiffness survey: D along the line, as it is listed or from measured deflections."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from operator import attrgetter
from pathlib import Path

from trackgen import limits
from trackgen.design.model import measures, plausibility
from trackgen.design.model.case import PARAMETERS
from trackgen.design.model.rails import Rail
from trackgen.design.model.track import Track, track_parameter
from trackgen.design.stiffness import survey as deflections
from trackgen.design.stiffness.support_stiffness import track_parameters
from trackgen.design.stiffness.survey import DeflectionReading
from trackgen.errors import InputError
from trackgen.inputs import records
from trackgen.inputs.headings import Field
from trackgen.inputs.schemas import FoundColumn, Schema, for_side, numeric, sides_of
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists import vocabulary
from trackgen.maintenance.lists.keys import ListKeys
from trackgen.maintenance.lists.position_columns import PLACE, POSITION
from trackgen.maintenance.lists.records import LineSection, SurveyPoint
from trackgen.maintenance.lists.row_reader import (
    RAIL_FIELDS,
    TRACK_FIELDS,
    ListReader,
    Remarks,
    find_list,
)
from trackgen.quoting import quoted

# "Track stiffness" is left out: it is usually that of the whole rail, which is several times D.
_STIFFNESSES = (
    *("D", "stiffness", "support stiffness", "seat stiffness", "support stiffness D"),
    *("支座刚度", "支座刚度 D", "支点刚度", "刚度"),
)
_WITH_UNIT = ("D kN per mm", "D kN/mm")  # the first is what `trackgen stiffness` writes
_STIFFNESS = Field("D", dict.fromkeys((*_STIFFNESSES, *_WITH_UNIT), 1), measures.STIFFNESS)
_SCHEMA = Schema(
    fields=(POSITION, PLACE, *TRACK_FIELDS, *RAIL_FIELDS, _STIFFNESS, *deflections.QUANTITIES),
    required=((POSITION, PLACE), (_STIFFNESS, deflections.DEFLECTION)),
    advice={_STIFFNESS: 'A survey may give "deflection" and "wheel load" in place of "D"'},
    sides=deflections.RAIL_SIDES,
)


@dataclass
class _Measurement:
    """One rail's measurement at a position in m, with the rail and the spacing that it was on.

    Attributes:
        stiffness: D in N/m. For a deflection reading, it is NaN until it has been found.
    """

    row: Row
    at: float
    track: str
    side: str
    rail: Rail
    spacing: float
    stiffness: float = math.nan
    reading: DeflectionReading | None = None


def read_survey(
    keys: ListKeys,
    folder: Path,
    system: str | None,
    track: Track,
    sections: Sequence[LineSection],
    remarks: Remarks,
) -> list[SurveyPoint]:
    """Read the survey. A row with a column for each rail gives a point for each.

    Args:
        system: `positions` under `[line]`.
        track: the case's, on which the deflections were measured wherever no section differs.
    """
    table = _with_usable_columns(find_list(keys, folder, _SCHEMA, remarks.notices))
    reader = ListReader("survey", table, system, remarks)
    remarks.notices += records.unread_columns(reader.table)
    signs = records.column_signs(table, remarks.notices)
    measurements = []
    for side in sides_of(table.columns):
        columns = numeric(for_side(table.columns, side))
        read_row = partial(_read_measurement, reader, track, side, columns, signs)
        measurements += reader.read_rows(table.rows, read_row)
    reader.notice_whole_positions()
    _apply_sections(measurements, sections)
    _find_stiffnesses(measurements, track)
    measurements.sort(key=attrgetter("row.number"))
    points = _points_in_range(reader, measurements)
    stiffnesses = [(point.row.number, point.stiffness) for point in points]
    reader.notice_unusual(PARAMETERS["stiffness"], stiffnesses)
    loads = [(each.row.number, each.reading.load) for each in measurements if each.reading]
    reader.notice_unusual(plausibility.WHEEL_LOAD, loads)
    return points


def _with_usable_columns(table: InputTable) -> InputTable:
    """Keep either the columns of D, or those of a whole deflection reading."""
    if table.column("D") is None:
        deflections.refuse_one_light_deflection_for_two_rails(table)
        for side in sides_of(table.columns):
            if not any(each.field is deflections.LOAD for each in for_side(table.columns, side)):
                raise InputError(
                    f'{table.source} has deflections, but no column such as "wheel load (kN)" or'
                    ' "axle load (kN)" for each; add one, or name it with columns'
                )
        return table
    columns = []
    for column in table.columns:
        if column.spelling in _WITH_UNIT:
            columns.append(column._replace(unit="kN/mm"))
        elif column.field not in deflections.QUANTITIES:
            columns.append(column)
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
        raise InputError("a reading is taken at one place; give a position, and not a range")
    values = {}
    for column in columns:
        value = reader.quantity(row, column, sign=signs[column.place])
        if not value:
            raise InputError(
                f"column {quoted(column.heading)} has no value; give it, or if nothing was"
                " measured there, take the reading out of the survey"
            )
        values[column.field.name] = value
    side = side or reader.word(row, "rail", vocabulary.read_rail)
    measurement = _Measurement(row, at, reader.track(row), side, track.rail, track.spacing)
    if "D" in values:
        measurement.stiffness = values["D"]
    else:
        measurement.reading = DeflectionReading("", "in this reading", rail=side, **values)
    return measurement


def _apply_sections(measurements: list[_Measurement], sections: Sequence[LineSection]) -> None:
    """Give each measurement its section's rail and spacing.

    A section that names the track goes before one for every track. At a boundary, the section
    that starts there counts.
    """
    along = sorted(measurements, key=attrgetter("at"))
    positions = [measurement.at for measurement in along]
    differing = [section for section in sections if section.rail or section.spacing]
    starts = {(section.track, section.start) for section in sections}
    for section in sorted(differing, key=attrgetter("track", "start")):
        first = bisect_left(positions, section.start)
        last = bisect_right(positions, section.end)
        for measurement in along[first:last]:
            if section.track not in ("", measurement.track):
                continue
            if measurement.at == section.end and (section.track, section.end) in starts:
                continue
            measurement.rail = section.rail or measurement.rail
            measurement.spacing = section.spacing or measurement.spacing


def _find_stiffnesses(measurements: list[_Measurement], track: Track) -> None:
    """Find D from each deflection reading. Those on like track are solved together."""
    groups: dict[tuple[Rail, float], list[_Measurement]] = {}
    for measurement in measurements:
        if measurement.reading:
            groups.setdefault((measurement.rail, measurement.spacing), []).append(measurement)
    for (rail, spacing), group in groups.items():
        readings = [measurement.reading for measurement in group if measurement.reading]
        shear_stiffness = shear_stiffness_with(rail, track) or math.inf
        K = track_parameters(readings, rail.EI, spacing, shear_stiffness=shear_stiffness)
        for measurement, D in zip(group, 24 * K * rail.EI / spacing**3, strict=True):
            measurement.stiffness = float(D)


def shear_stiffness_with(rail: Rail, track: Track) -> float | None:
    """Get κGA in N where a track has another rail. It is None if the track ignores shear.

    It goes with the rail's area. Where either area is not known, it stays the track's own.
    """
    if track.shear_stiffness is None or rail.area is None or track.rail.area is None:
        return track.shear_stiffness
    return track.shear_stiffness * (rail.area / track.rail.area)


def _points_in_range(reader: ListReader, measurements: list[_Measurement]) -> list[SurveyPoint]:
    """Make the survey's points, and set aside the rows whose D no track could be solved with."""
    points = []
    for each in measurements:
        K = track_parameter(stiffness=each.stiffness, spacing=each.spacing, EI=each.rail.EI)
        if not limits.K_MIN <= K <= limits.K_MAX:
            reader.set_aside(
                each.row,
                f"this reading puts K out of range, {limits.K_MIN:g} to {limits.K_MAX:g};"
                " check its units",
            )
            continue
        point = SurveyPoint(
            row=reader.origin(each.row),
            at=each.at,
            track=each.track,
            rail=each.side,
            stiffness=each.stiffness,
        )
        points.append(point)
    return points
