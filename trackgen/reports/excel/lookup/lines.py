"""Which tables are influence lines of a wheel, and which of those add up or are symmetrical."""

from trackgen.reports.layout.table import Layout
from trackgen.tables.table import Value

# The lines that are the same at −x as at x: those of a quantity at the middle of symmetrical
# track. The next sleeper's lines are not, nor are a broken rail's. A table that starts at x = 0
# cannot show this by its own numbers.
SYMMETRICAL = {
    "midspan": ("M", "y"),
    "sleeper": ("R", "M"),
    "failed-sleeper": ("M", "y"),
    "soft-sleeper": ("M", "y", "R"),
    "odd-span": ("M", "y"),
    "hanging-sleeper": ("M", "y", "R"),
    "joint": ("M", "y", "kink"),
}


def is_symmetrical(layout: Layout, value: Value) -> bool:
    """Tell whether a quantity is the same at −x as at x."""
    return value.name in SYMMETRICAL.get(layout.table.name, ())


def can_be_added(layout: Layout) -> bool:
    """Tell whether a table has influence lines that may be added up for several wheels."""
    return layout.has_lines and "superpose" in layout.table.notes


def is_under_a_wheel(layout: Layout) -> bool:
    """Tell whether a table's x is a wheel's position. In a bridge's table it is a section's."""
    is_not_linear = layout.has_lines and "not_linear" in layout.table.notes
    return can_be_added(layout) or is_not_linear
