"""Set rows of a table beside their second opinion."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

from trackgen.reference import beams, bridges, torsion, track
from trackgen.reference.track import Row

if TYPE_CHECKING:
    import pandas as pd

_DAMAGE = ("failed-sleeper", "soft-sleeper", "odd-span", "hanging-sleeper", "joint", "broken-rail")
_SMALLEST_PEAK = 1e-4  # a column of zeros is held to this fraction of a unit instead

METHODS: dict[str, Callable[[Row], dict[str, float]]] = {
    "midspan": track.influence,
    "sleeper": track.sleeper,
    "summary": track.summary,
    **dict.fromkeys(_DAMAGE, track.influence),
    **{f"{name}-peaks": track.peaks for name in _DAMAGE},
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


def worst_difference(name: str, frame: "pd.DataFrame", rows: Iterable[int]) -> Difference:
    """The worst difference in these rows of a table."""
    worst = Difference(0.0, "", 0)
    for number in rows:
        row = {str(key): value for key, value in frame.iloc[[number]].to_dict("records")[0].items()}
        for column, expected in METHODS[name](row).items():
            if column in row:
                size = float(abs(row[column] - expected) / column_peak(frame[column]))
                if not size <= worst.size:  # so that a NaN is the worst of all
                    worst = Difference(size if size >= 0 else float("inf"), column, number)
    return worst
