"""Set rows of a table beside their second opinion."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from trackgen.errors import InputError
from trackgen.reference import beams, bridges, passage, torsion, track
from trackgen.reference.track import Row

if TYPE_CHECKING:
    import pandas as pd

_SMALLEST_PEAK = 1e-4  # a column of zeros is held to this fraction of a unit instead

METHODS: dict[str, Callable[[Row], dict[str, float]]] = {
    **{f"train{kind}": passage.design for kind in ("", "-failed", "-hanging", "-joint", "-break")},
    **{name: partial(track.influence, kind) for name, kind in track.SOUND.items()},
    "summary": track.summary,
    "rail-shear": track.rail_shear,
    **{name: partial(track.influence, kind) for name, kind in track.DAMAGED.items()},
    **{f"{name}-peaks": partial(track.peaks, kind) for name, kind in track.DAMAGED.items()},
    "rail-end": track.rail_end,
    "beam-supports": beams.supports,
    "beam-spans": beams.spans,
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
    things: Mapping[str, Mapping[str, Any]] | None = None,
) -> Difference:
    """The worst difference in these rows of a table.

    `things` are what the names in some columns stand for: each rail and vehicle.
    """
    if name not in METHODS:
        raise InputError(f"{name} has no second opinion; add one to trackgen/reference/compare.py")
    worst = Difference(0.0, "", 0)
    for number in rows:
        row = {str(key): value for key, value in frame.iloc[[number]].to_dict("records")[0].items()}
        row |= {column: named[row[column]] for column, named in (things or {}).items()}
        for column, expected in METHODS[name](row).items():
            if column in row:
                size = float(abs(row[column] - expected) / column_peak(frame[column]))
                if not size <= worst.size:  # so that a NaN is the worst of all
                    worst = Difference(size if size >= 0 else float("inf"), column, number)
    return worst
