"""D along the line, as a plot."""

import warnings
from typing import TYPE_CHECKING

import numpy as np

from trackgen.reports.figures import plotting
from trackgen.reports.text.words import Words

if TYPE_CHECKING:
    import pandas as pd

_MOST_LABELS = 30


def plot(results: "pd.DataFrame", words: Words, kind: str) -> bytes:
    """D at each reading, in the file's order, with the median."""
    names, D = words["readings"], results["D_kN_per_mm"]
    with plotting.canvas(3.6) as figure, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a location in a script we lack
        figure.set_layout_engine("constrained")
        panel = figure.subplots()
        panel.plot(D.to_numpy(), marker="o" if len(D) <= 200 else "", **plotting.LINES[0])
        panel.axhline(D.median(), label=names["median"], **plotting.LINES[1])
        ticks = np.arange(0, len(D), len(D) // _MOST_LABELS + 1)
        labels = [
            name if len(name) <= 24 else name[:23] + "…" for name in results["location"].iloc[ticks]
        ]
        panel.set_xticks(ticks, labels, rotation=45, ha="right", parse_math=False)
        panel.set(ylabel=names["D_kN_per_mm"], ylim=(0, 1.1 * D.max()))
        panel.legend()
        return plotting.saved(figure, kind)
