"""Every table, by name."""

from typing import TYPE_CHECKING

from trackgen.errors import spelled
from trackgen.tables.beams import continuous, rigid_supports
from trackgen.tables.bridges import box_girders, slab_bridges, spring_beams
from trackgen.tables.grid import evaluate, read_axes
from trackgen.tables.table import Table
from trackgen.tables.track import damage_lines, damage_peaks, design, shear, sound

if TYPE_CHECKING:
    import pandas as pd

# The parts of the book and of the site's index.
GROUPS = {
    "design": design.TABLES,
    "sound": (*sound.TABLES, *shear.TABLES),
    "damaged": (*damage_peaks.TABLES, *damage_lines.TABLES),
    "beams": (*continuous.TABLES, *rigid_supports.TABLES),
    "bridges": (*box_girders.TABLES, *spring_beams.TABLES, *slab_bridges.TABLES),
}
TABLES = {table.name: table for tables in GROUPS.values() for table in tables}


def find(name: str) -> Table:
    """The table of that name, in any letter case."""
    return TABLES[name if name in TABLES else spelled("table", name, TABLES)]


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
