"""Measured deflections, from a file or typed one at a time."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from trackgen.design.model import measures
from trackgen.design.schema.axle_list import load_field
from trackgen.design.stiffness.locations import LOCATION, location_of, with_location_columns
from trackgen.errors import InputError, Message, Notice
from trackgen.inputs.headings import Field, qualified
from trackgen.inputs.options import Options
from trackgen.inputs.records import read_records
from trackgen.inputs.schemas import Schema, Sides, sides_of
from trackgen.inputs.tables import InputTable, find_table
from trackgen.quoting import quoted
from trackgen.spelling import caseless

_LIGHT = ("light", "low", "seating", "轻", "轻载")
_HEAVY = ("", "heavy", "high", "重", "重载")
_DEFLECTIONS = (
    *qualified(("deflection", "displacement"), ("", "rail", "vertical", "vertical rail")),
    *qualified(("挠度", "下沉", "下沉量", "位移", "垂向位移", "竖向位移"), ("", "钢轨")),
)


def _deflection_field(name: str, qualifiers: Sequence[str]) -> Field:
    headings = dict.fromkeys(qualified(_DEFLECTIONS, qualifiers), 1.0)
    return Field(name, headings, measures.DEFLECTION, either_sign=True, may_drop_out=True)


DEFLECTION = _deflection_field("deflection", _HEAVY)
LOAD = load_field("load", _HEAVY, either_sign=True)
QUANTITIES = (
    DEFLECTION,
    LOAD,
    _deflection_field("light_deflection", _LIGHT),
    load_field("light_load", _LIGHT, either_sign=True),
)
# In a curve, the high rail is the outer one.
RAIL_SIDES = Sides(
    DEFLECTION,
    words={
        "left": "left(?:[ _-]hand)?(?:[ _]rail)?|左[股轨侧]?",
        "right": "right(?:[ _-]hand)?(?:[ _]rail)?|右[股轨侧]?",
        "high": "(?:high|outer)[ _]rail|[上外]股|外轨",
        "low": "(?:low|inner)[ _]rail|[下内]股|内轨",
    },
    letters={"left": "lh?", "right": "rh?"},
)


@dataclass(frozen=True)
class DeflectionReading:
    """The rail's deflection under a wheel load, and perhaps under a lighter one too.

    Attributes:
        location: as the file shows it.
        where: its file and row, for a message.
        load: the wheel load, in N.
        deflection: under that load, in m.
        light_load: the lighter wheel load in N, or 0 if there is none.
        light_deflection: under the lighter load, in m.
        rail: "left", "right", "high" or "low", if the survey has a column for each rail.
    """

    location: str
    where: str
    load: float
    deflection: float
    light_load: float = 0.0
    light_deflection: float = 0.0
    rail: str = ""

    def __post_init__(self) -> None:
        if bool(self.light_load) != bool(self.light_deflection):
            raise InputError(Message("light_alone", where=self.where))
        if self.light_load >= self.load or self.light_deflection >= self.deflection:
            raise InputError(Message("light_too_heavy", where=self.where))

    @property
    def flexibility(self) -> float:
        """The deflection per load, in m/N. Slack that the light load has closed drops out."""
        return (self.deflection - self.light_deflection) / (self.load - self.light_load)

    @property
    def slack(self) -> float:
        """The part of the deflection that took no load, in m."""
        return self.deflection - self.load * self.flexibility


def read_deflections(
    path: Path, loads: Mapping[str, str], options: Options, notices: list[Notice]
) -> list[DeflectionReading]:
    """Read a file's readings. A row with a column for each rail gives one for each.

    Args:
        loads: those that hold for every row, as text, with keys such as `wheel_load`.
    """
    shared = _typed_values(loads)
    table = find_table(path, _schema(options, needs_load="load" not in shared), options, notices)
    table = _without_shared_loads(table, shared)
    refuse_one_light_deflection_for_two_rails(table)
    table = with_location_columns(table, notices)
    readings = []
    for record in read_records(table, notices):
        values = dict(shared)
        for field in QUANTITIES:
            if field.name in record.values:
                values[field.name] = record.values[field.name]
        location = location_of(table, record.values, record.number)
        where = f"{record.where}, {record.side} rail" if record.side else record.where
        readings.append(DeflectionReading(location, where, rail=record.side, **values))
    return readings


def one_reading(given: Mapping[str, str]) -> DeflectionReading:
    """Make a reading from text, under keys such as `wheel_load` and `light_deflection`."""
    values = _typed_values(given)
    if "load" not in values or "deflection" not in values:
        raise InputError("a reading needs a deflection, and a wheel load or an axle load")
    return DeflectionReading("1", "the reading", rail="", **values)


def _schema(options: Options, *, needs_load: bool) -> Schema:
    required = [[DEFLECTION]]
    if needs_load:
        required.append([LOAD])
    wheel_load = options.written("wheel_load", "110 kN")
    axle_load = options.written("axle_load", "220 kN")
    advice = (
        f"If all the rows share one load, give {wheel_load} or {axle_load}, with your own value"
    )
    return Schema((LOCATION, *QUANTITIES), required, {LOAD: advice}, RAIL_SIDES)


def _without_shared_loads(table: InputTable, shared: Mapping[str, float]) -> InputTable:
    """Refuse a load that is given twice. One for the whole file does replace those of each rail."""
    columns = []
    for column in table.columns:
        if column.field.name not in shared:
            columns.append(column)
        elif not column.side:
            raise InputError(
                f"{table.source} gives each row's load in column {quoted(column.heading)},"
                " so it takes no load for the whole file"
            )
    return replace(table, columns=columns)


def refuse_one_light_deflection_for_two_rails(table: InputTable) -> None:
    """Refuse a file that has a deflection for each rail, but only one under the light load."""
    column = table.column("light_deflection")
    if column and not column.side and len(sides_of(table.columns)) > 1:
        raise InputError(
            f"{table.source}, column {quoted(column.heading)}: say in the heading which rail it is"
            " for, since each rail needs its own light deflection"
        )


def _typed_values(given: Mapping[str, str]) -> dict[str, float]:
    """Read typed values into SI units, by field. A key is a heading, with _ for its spaces."""
    values = {}
    for key, text in given.items():
        name, value = _typed_value(key, text)
        if name in values:
            raise InputError(f"{key} gives the {name.replace('_', ' ')} a second time")
        values[name] = value
    return values


def _typed_value(key: str, text: str) -> tuple[str, float]:
    heading = caseless(key).replace("_", " ")
    for field in QUANTITIES:
        if field.measure and heading in field.headings:
            return field.name, field.measure.read(text) * field.headings[heading]
    # No nearest key is offered: for "load", it would pick a kind of load for the user.
    raise InputError(
        f"unknown key {quoted(key)}; a reading takes deflection, and wheel_load or axle_load."
        " A lighter reading takes the same keys with light_ before them"
    )
