"""Every table, by name."""

from itertools import chain

from trackgen.spelling import spelled
from trackgen.tables.beams import continuous, influence_lines, rigid_supports
from trackgen.tables.bridges import box_girders, slab_bridges, spring_beams
from trackgen.tables.table import Table
from trackgen.tables.track import damage_lines, damage_peaks, design, shear, sound

# The parts of the book and of the site's index.
GROUPS = {
    "design": design.TABLES,
    "sound": (*sound.TABLES, *shear.TABLES),
    "damaged": (*damage_peaks.TABLES, *damage_lines.TABLES),
    "beams": (*continuous.TABLES, *influence_lines.TABLES, *rigid_supports.TABLES),
    "bridges": (*box_girders.TABLES, *spring_beams.TABLES, *slab_bridges.TABLES),
}
TABLES = {table.name: table for table in chain.from_iterable(GROUPS.values())}


def find(name: str) -> Table:
    """The table of that name, in any letter case. Raises `InputError` if there is none."""
    if name not in TABLES:
        name = spelled("table", name, TABLES)
    return TABLES[name]
