"""The list of sections: lengths of the line with their own speeds, curve or track."""

from functools import partial
from pathlib import Path

from trackgen.design.model.case import PARAMETERS
from trackgen.design.model.family import CaseFamily
from trackgen.design.model.rails import Rail, find_rail
from trackgen.errors import InputError, Message
from trackgen.inputs import records
from trackgen.inputs.headings import Field, key
from trackgen.inputs.schemas import Schema
from trackgen.inputs.sheets import Row
from trackgen.inputs.tables import InputTable
from trackgen.maintenance.lists import train_speeds
from trackgen.maintenance.lists.along_track import SectionValues
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.list_table import find_list, measure_of, text_field
from trackgen.maintenance.lists.position_columns import END, START
from trackgen.maintenance.lists.records import LineSection
from trackgen.maintenance.lists.row_reader import ListReader, Remarks
from trackgen.maintenance.lists.vocabulary import comparable, is_blank
from trackgen.quoting import quoted
from trackgen.spelling import folded

_HEADINGS = {
    "speed": (
        *("speed", "line speed", "speed limit", "permissible speed", "max speed", "maximum speed"),
        *("速度", "允许速度", "线路允许速度", "容许速度", "限速"),
    ),
    "radius": ("radius", "curve radius", "半径", "曲线半径"),
    "unbalanced_cant": ("unbalanced cant", "cant deficiency", "未被平衡超高", "欠超高"),
    "spacing": ("spacing", "sleeper spacing", "tie spacing", "轨枕间距", "枕距"),
}
_QUANTITIES = [
    Field(name, dict.fromkeys(headings, 1), measure_of(PARAMETERS[name]))
    for name, headings in _HEADINGS.items()
]
_RAIL = text_field("rail", "rail", "rail type", "rail section", "钢轨", "钢轨类型", "轨型")
_FORM = text_field("form", "form", "track form", "form of track", "轨道结构", "轨道类型")
_STRAIGHT = ("straight", "tangent", "inf", "∞", "直线")


def read_sections(
    keys: LineKeys, folder: Path, family: CaseFamily, remarks: Remarks
) -> tuple[ListReader, list[LineSection]]:
    """Read the list of sections, for a line's trains and forms of track."""
    # Without any [forms], a column of forms is not understood, but the rest of its row still is.
    own_fields = [_RAIL, *_QUANTITIES, *([_FORM] if family.forms else [])]
    own_fields += train_speeds.fields(family, _HEADINGS["speed"])
    schema = Schema(fields=(START, END, *own_fields), required=((START,),))
    table = find_list("sections", keys, folder, schema, remarks.notices)
    reader = ListReader("sections", table, keys, remarks)
    if not any(reader.column(each.name) for each in own_fields):
        raise _without_values(reader.table)
    speeds = train_speeds.SpeedReader(reader, family)
    sections = reader.read_rows(table.rows, partial(_read_section, reader, speeds, family))
    for name in _HEADINGS:
        values = [(section.row.number, getattr(section, name) or 0) for section in sections]
        if name == "speed":
            values += [(each.row.number, own) for each in sections for _, own in each.train_speeds]
        reader.notice_unusual(PARAMETERS[name], values)
    return reader, sections


def _without_values(table: InputTable) -> InputError:
    message = f"{table.source} has no column for speed, radius, unbalanced_cant, rail or spacing"
    for place in reversed(table.other_columns()):
        if records.holds_numbers(table, place):
            option = table.options.written("columns", {"speed (km/h)": place + 1})
            return InputError(
                f"{message}. Say which it has, with the file's own unit and column, as in {option}"
            )
    return InputError(f"{message}; add one")


def _read_section(
    reader: ListReader, speeds: train_speeds.SpeedReader, family: CaseFamily, row: Row
) -> LineSection:
    start, end = reader.extent(row)
    if end == start or (end is None and reader.column("to")):
        raise InputError(Message("no_length"))
    is_straight = reader.word(row, "radius", _is_straight)
    speed, of_trains = speeds.read(row)
    section = LineSection(
        row=reader.origin(row),
        start=start,
        end=end,
        on=reader.track_id(row),
        speed=speed,
        train_speeds=of_trains,
        form=reader.word(row, "form", partial(_form, family)),
        radius=None if is_straight else _radius(reader, row),
        is_straight=is_straight,
        unbalanced_cant=reader.quantity(row, reader.column("unbalanced_cant"), more_is_worse=True),
        rail=reader.word(row, "rail", partial(_rail, family.first.track.rail)),
        spacing=reader.quantity(row, reader.column("spacing")),
    )
    values = [getattr(section, name) for name in SectionValues._fields]
    if end is None and not (is_straight or of_trains) and all(value is None for value in values):
        raise InputError(Message("no_change"))
    return section


def _is_straight(radius: str) -> bool:
    return comparable(radius.removesuffix("m")) in (*_STRAIGHT, "0")


def _radius(reader: ListReader, row: Row) -> float | None:
    """Read a radius in m. A minus only gives the curve's hand."""
    sign = -1 if reader.text(row, "radius").startswith(("-", "−")) else 1
    return reader.quantity(row, reader.column("radius"), sign=sign, more_is_worse=False)


def _form(family: CaseFamily, name: str) -> str | None:
    for form in family.forms:
        if key(form) == key(name):
            return form
    if is_blank(name):
        return None
    raise InputError(Message("unknown_form", name=quoted(name), forms=", ".join(family.forms)))


def _rail(case_rail: Rail, name: str) -> Rail | None:
    if is_blank(name):
        return None
    # The case may have given its rail other properties, for wear say, which must not be lost.
    if folded(name) == folded(case_rail.name):
        return case_rail
    return find_rail(name, Message("own_rail"))
