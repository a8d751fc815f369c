"""The plot of `trackgen stiffness`: the measured stiffness D of a rail seat, along the line."""

import warnings
from typing import TYPE_CHECKING, Any

from trackgen.quoting import printable
from trackgen.reports.figures import plotting
from trackgen.reports.text.words import Words

if TYPE_CHECKING:
    import pandas as pd

# What fits across the figure and can still be read.
_MOST_LABELS = 30
_LONGEST_LABEL = 24  # characters
_MOST_MARKERS = 200
_MARKERS = ("o", "s", "^", "v")  # one for each rail


def plot(results: "pd.DataFrame", words: Words, file_format: str) -> bytes:
    """Plot D at each location in the file's order, with a line for each rail, and the median.

    Args:
        results: a row for each reading, with `location`, `D_kN_per_mm` and perhaps `rail`.
        file_format: "svg", "png" or "pdf".
    """
    names = words["readings"]
    if "rail" not in results:
        results = results.assign(rail="")
    results = results.assign(x=_places_along_axis(results))
    locations = results.drop_duplicates("x")["location"].tolist()
    D = results["D_kN_per_mm"]
    with plotting.canvas(height=3.6) as figure, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # a location in a script we lack
        figure.set_layout_engine("constrained")
        panel = figure.subplots()
        rails = list(results["rail"].unique())
        for number, rail in enumerate(rails):
            style = dict(plotting.LINES[number])
            if len(locations) <= _MOST_MARKERS:
                style["marker"] = _MARKERS[number]
            if rail:
                style["label"] = names["rail_line"].format(rail=names[rail])
            # A skipped reading leaves a gap in its rail's line.
            of_rail = results[results["rail"] == rail].set_index("x")["D_kN_per_mm"]
            panel.plot(of_rail.reindex(range(len(locations))).to_numpy(), **style)
        median_label = names["median"]
        if len(rails) > 1:
            median_label = names["median_of_both"]
        panel.axhline(D.median(), label=median_label, **plotting.LINES[len(rails)])
        _label_locations(panel, locations)
        panel.set(ylabel=names["D_kN_per_mm"], ylim=(0, 1.1 * D.max()))
        panel.legend()
        return plotting.saved(figure, file_format)


def _places_along_axis(results: "pd.DataFrame") -> list[int]:
    """Number the readings from 0. Those of different rails at one location share a number."""
    places = []
    place = -1
    last_location = None
    rails_here: set[str] = set()
    for location, rail in zip(results["location"], results["rail"], strict=True):
        if location != last_location or rail in rails_here:
            place += 1
            rails_here.clear()
        rails_here.add(rail)
        last_location = location
        places.append(place)
    return places


def _label_locations(panel: Any, locations: list[str]) -> None:
    ticks = range(0, len(locations), len(locations) // _MOST_LABELS + 1)
    labels = []
    for tick in ticks:
        label = printable(locations[tick])
        if len(label) > _LONGEST_LABEL:
            label = label[: _LONGEST_LABEL - 1] + "…"
        labels.append(label)
    panel.set_xticks(ticks, labels, rotation=45, ha="right", parse_math=False)
