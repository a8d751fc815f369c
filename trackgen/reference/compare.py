"""Compare rows of a table with their second opinion."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from trackgen.errors import InputError
from trackgen.reference import beams, bridges, moving_load, torsion, track
from trackgen.reference.track import Row

if TYPE_CHECKING:
    import pandas as pd

_SMALLEST_PEAK = 1e-4  # a column of zeros is held to this fraction of a unit instead

# For each table, the function that gives the values that one of its rows should have.
METHODS: dict[str, Callable[[Row], dict[str, float]]] = {
    "train": moving_load.design,
    "train-failed": moving_load.design,
    "train-hanging": moving_load.design,
    "train-joint": moving_load.design,
    "train-break": moving_load.design,
    **{name: partial(track.influence, kind) for name, kind in track.SOUND.items()},
    "summary": track.summary,
    "rail-shear": track.rail_shear,
    **{name: partial(track.influence, kind) for name, kind in track.DAMAGED.items()},
    **{f"{name}-peaks": partial(track.peaks, kind) for name, kind in track.DAMAGED.items()},
    "rail-end": track.rail_end,
    "beam-supports": beams.supports,
    "beam-spans": beams.spans,
    "beam-lines": beams.lines,
    "beam-worst-supports": beams.worst_supports,
    "beam-worst-spans": beams.worst_spans,
    "failed-support": beams.failed_support,
    "end-stiffness": beams.end_stiffness,
    "root-powers": beams.root_powers,
    "torsion": torsion.line,
    "torsion-summary": torsion.summary,
    "spring-beam": bridges.spring_beam,
    "spring-beam-modes": bridges.modes,
    "spring-beam-shapes": bridges.shapes,
    "link-slab": bridges.link_slab,
    "link-slab-paper": bridges.link_slab_paper,
    "hinged-slabs": bridges.hinged_slabs,
}


class Difference(NamedTuple):
    """A cell's difference from its second opinion, as a fraction of the column's peak."""

    size: float
    column: str
    row: int


def column_peak(column: "pd.Series[float]") -> float:
    """What a difference in this column is measured against."""
    return max(float(column.abs().max()), _SMALLEST_PEAK)


def worst_difference(
    name: str,
    frame: "pd.DataFrame",
    rows: Iterable[int],
    library_items: Mapping[str, Mapping[str, Any]] | None = None,
) -> Difference:
    """The worst difference between some rows of a table and their second opinion.

    Args:
        name: the table's name.
        frame: all of the table, which sets each column's peak.
        rows: the numbers of the rows to compare, from 0.
        library_items: for the columns of rails and vehicles, what each name stands for.
    """
    if name not in METHODS:
        raise InputError(f"{name} has no second opinion; add one to trackgen/reference/compare.py")
    worst = Difference(0.0, "", 0)
    for number in rows:
        row = _row(frame, number, library_items or {})
        for column, expected in METHODS[name](row).items():
            if column not in row:
                continue
            size = float(abs(row[column] - expected) / column_peak(frame[column]))
            if math.isnan(size):
                size = math.inf
            if size > worst.size:
                worst = Difference(size, column, number)
    return worst


def _row(frame: "pd.DataFrame", number: int, library_items: Mapping[str, Mapping[str, Any]]) -> Row:
    """One row, with the rail and the vehicle themselves in place of their names."""
    # A frame of one row keeps each column's type, where a series would make them all floats.
    (record,) = frame.iloc[[number]].to_dict("records")
    row = {str(column): value for column, value in record.items()}
    for column, items in library_items.items():
        row[column] = items[row[column]]
    return row
