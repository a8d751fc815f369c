"""A vehicle from a file that lists its axles."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from pathlib import Path

from trackgen.design.model import measures
from trackgen.design.model.vehicles import Vehicle
from trackgen.errors import InputError, Notice
from trackgen.inputs.headings import Field, qualified
from trackgen.inputs.options import Options
from trackgen.inputs.records import Record, read_records
from trackgen.inputs.schemas import FoundColumn, Schema
from trackgen.inputs.tables import InputTable, find_table
from trackgen.quoting import quoted

# The share of each kind of load that one rail gets.
_LOAD_SHARES = {
    "wheel load": 1,
    "axle load": 0.5,
    "axle weight": 0.5,
    "wheel force": 1,
    "轮重": 1,
    "轮载": 1,
    "轴重": 0.5,
    "轴载": 0.5,
}
_UNCLEAR_LOADS = ("load", "force", "weight", "荷载", "载荷")
# "Wheel" and "axle" in English, German, French, Spanish and Chinese.
_LOAD_CLUES = {
    "wheel load": r"wheel(?!\s?set)|rad(last|kraft)|roue|rueda|轮(?!对)",
    "axle load": r"axle|wheel\s?set|achs|radsatz|essieu|\beje\b|轴",
}
_POSITIONS = ("position", "axle position", "wheel position", "at", "x", "位置", "轴位", "轮位")
_GAPS = ("gap", "axle spacing", "spacing", "axle gap", "wheel spacing", "轴距", "间距", "轴间距")
_GAPS_BEFORE = (
    "gap before",
    "distance to previous",
    "distance to previous axle",
    "spacing to previous",
    "spacing to previous axle",
    "距前轴",
)
_GAPS_AFTER = (
    "gap after",
    "distance to next",
    "distance to next axle",
    "spacing to next",
    "spacing to next axle",
    "距后轴",
)
_NUMBERS = ("axle", "wheel", "no", "number", "axle no", "axle number", "序号", "轴号", "轮号")


def load_field(name: str, qualifiers: Sequence[str] = ("",), *, either_sign: bool = False) -> Field:
    """Describe the column of a wheel load, which a file may give as an axle load.

    Args:
        qualifiers: words such as "light", of which one stands before or after each heading.
    """
    shares = {}
    for heading, kind in qualified(_LOAD_SHARES, qualifiers).items():
        shares[heading] = _LOAD_SHARES[kind]
    question = "say whether it is a wheel load or an axle load"
    return Field(
        name,
        shares,
        measures.LOAD,
        either_sign=either_sign,
        adds_up=True,
        unclear=dict.fromkeys(qualified(_UNCLEAR_LOADS, qualifiers), question),
        clues={f"{qualifiers[0]} {kind}".strip(): clue for kind, clue in _LOAD_CLUES.items()},
    )


_POSITION = Field("at", dict.fromkeys(_POSITIONS, 1), measures.POSITION)
_GAP = Field(
    "gap",
    dict.fromkeys((*_GAPS, *_GAPS_BEFORE, *_GAPS_AFTER), 1),
    measures.AXLE_GAP,
    may_be_blank=True,
)
_LOAD = load_field("load")
_NUMBER = Field("number", dict.fromkeys(_NUMBERS, 1))
_SCHEMA = Schema(
    fields=(_POSITION, _GAP, _LOAD, _NUMBER),
    required=((_POSITION, _GAP), (_LOAD,)),
    advice={
        _POSITION: 'If the file gives the distance from each axle to the next, write "gap" in'
        ' place of "position"'
    },
)


def read_axles(path: Path, options: Options, notices: list[Notice]) -> Vehicle:
    """Read a vehicle from each axle's position or gap, and its axle load or wheel load."""
    table = find_table(path, _SCHEMA, options, notices)
    axles = read_records(table, notices)
    columns = {column.field: column for column in table.columns}
    if _GAP in columns:
        positions = _positions_from_gaps(table, columns[_GAP], axles, notices)
    else:
        positions = _positions_in_order(table, columns[_POSITION], axles)
    loads = [axle.values["load"] for axle in axles]
    wheels = sorted(zip(positions, loads, strict=True))
    name = path.name
    if options.sheet is not None:
        name += f", {options.sheet}"
    try:
        return Vehicle(name, tuple(wheels))
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None


def _positions_in_order(table: InputTable, column: FoundColumn, axles: list[Record]) -> list[float]:
    """Get the positions in m, which run from either end. In any other order they may be gaps."""
    positions = [axle.values["at"] for axle in axles]
    steps = [after - before for before, after in pairwise(positions)]
    for step, axle in zip(steps, axles[1:], strict=True):
        if step * steps[0] <= 0:
            as_gaps = table.options.written("columns", {"gap": column.place + 1})
            raise InputError(
                f"{axle.where}: the positions are out of order at {axle.values['at']:g} m. If these"
                f" are the gaps between the axles, say {as_gaps}. Otherwise measure every position"
                " from the same point of the train, and list the axles in their order"
            )
    return positions


def _positions_from_gaps(
    table: InputTable, column: FoundColumn, axles: list[Record], notices: list[Notice]
) -> list[float]:
    """Add up the gaps to positions in m, from 0 at the first axle."""
    heading = quoted(column.heading)
    with_gap = axles[:-1]  # each row gives the gap to the next axle
    if _gaps_lie_before(table, column, axles):
        with_gap = axles[1:]
    gaps = []
    for axle in with_gap:
        if not axle.values["gap"]:
            raise InputError(f"{axle.where}, column {heading}: the gap is missing")
        gaps.append(axle.values["gap"])
    # Gaps that only grow are probably positions under the wrong heading.
    is_growing = all(before < after for before, after in pairwise(gaps))
    if len(gaps) > 1 and is_growing:
        notices.append(Notice("growing_gaps", source=table.source, column=heading))
    return [round(position, 9) for position in accumulate(gaps, initial=0.0)]


def _gaps_lie_before(table: InputTable, column: FoundColumn, axles: list[Record]) -> bool:
    """Whether each gap is to the previous axle. The heading shows it, or an end row with no gap."""
    if column.spelling in _GAPS_BEFORE:
        return True
    if column.spelling in _GAPS_AFTER:
        return False
    if not axles[0].values["gap"]:
        return True
    if not axles[-1].values["gap"]:
        return False
    unit = f" ({column.unit})" if column.unit else ""
    before = table.options.written("columns", {f"gap before{unit}": column.place + 1})
    after = table.options.written("columns", {f"gap after{unit}": column.place + 1})
    raise InputError(
        f"{table.source}, column {quoted(column.heading)}: the first and the last axle have a gap;"
        f' say whether each is the "gap before" or the "gap after", with {before} if it is the'
        f" distance to the previous axle, or {after} if it is the distance to the next"
    )
