"""Every table, by name."""

from typing import TYPE_CHECKING

from trackgen.errors import unknown
from trackgen.tables import (
    beams,
    box_girders,
    damage_peaks,
    damaged_track,
    rigid_supports,
    slab_bridges,
    sound_track,
    spring_beams,
)
from trackgen.tables.grid import evaluate, read_axes
from trackgen.tables.table import Table

if TYPE_CHECKING:
    import pandas as pd

# The parts of the book and of the site's index.
GROUPS = {
    "sound": sound_track.TABLES,
    "damaged": (*damage_peaks.TABLES, *damaged_track.TABLES),
    "beams": (*beams.TABLES, *rigid_supports.TABLES),
    "bridges": (*box_girders.TABLES, *spring_beams.TABLES, *slab_bridges.TABLES),
}
TABLES = {table.name: table for tables in GROUPS.values() for table in tables}


def find(name: str) -> Table:
    """The table of that name."""
    if name not in TABLES:
        raise unknown("table", name, TABLES)
    return TABLES[name]


def table(name: str, /, **axes: object) -> "pd.DataFrame":
    """Compute a table: a column for each axis, then for each value, and a row per point.

    An axis takes a value, a list or array, "a,b,c", "start:stop:step" or "start:stop:R20". One
    that is left out takes its default. `trackgen list NAME` gives the axes, values and units.
    Raises `InputError` for an unknown name or a value out of range.

    >>> table("sleeper", K=0.05, x=[0, 0.3, 1.5]).round(4)
          K    x       R       M
    0  0.05  0.0  0.3690  0.3052
    1  0.05  0.3  0.3543  0.1738
    2  0.05  1.5  0.1637 -0.0637
    """
    declared = find(name)
    return evaluate(declared, read_axes(declared, axes)).frame()
