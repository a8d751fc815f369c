"""The strip chart of one track of a line: its speeds, utilisations, D and defects."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from trackgen.design.model.quantities import KMH, MPH, SPEED, STIFFNESS
from trackgen.inputs.unit_names import MILE
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.restrictions import board_kmh
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.line.surroundings import Surroundings
from trackgen.maintenance.lists.records import TrackId
from trackgen.reports.figures import plotting
from trackgen.reports.layout.amounts import Printer

_WIDTH, _HEIGHT = 10.2, 4.0  # inches: across a turned page
_RED, _BLUE, _GREY = "#a33a1e", "#1b4f8a", "#777777"
_KINDS = {"break": "X", "joint": "o", "failed": "x", "hanging": "v", "soft": "s"}  # with markers
_DIGIT_WIDTH, _LABEL_HEIGHT = 0.0075, 0.26  # of a rank, as shares of its panel
_LEAST_LENGTH = 0.003  # of the chart; a shorter restriction could not be seen
_HIGHEST_SHOWN = 2.0  # a break's utilisation would flatten all the others
_MARGIN = 0.03  # of the length, at each end
_LEAST_MARGIN = 50.0  # m
_KM = 1000.0


def draw(checked: LineCheck, track: TrackId, printer: Printer) -> str:
    """The chart of a track that has at least one site, as SVG."""
    with plotting.canvas(_HEIGHT) as figure:
        figure.set_figwidth(_WIDTH)
        figure.subplots_adjust(left=0.105, right=0.99, bottom=0.1, top=0.94, hspace=0.2)
        panels = figure.subplots(4, sharex=True, height_ratios=[3, 2, 2, 2])
        _StripChart(checked, track, printer).plot(*panels)
        figure.align_ylabels(panels[:-1])
        figure.legend(loc="upper center", ncols=6, borderaxespad=0)
        return plotting.saved(figure).decode()


def _length_shown(checked: LineCheck) -> tuple[float, float]:
    """The charts of all the tracks cover the same length, in m, so that they can be compared."""
    places: list[float] = []
    for each in checked.sites:
        places += [each.site.start, each.site.end]
    for restriction in checked.to_post:
        places += [restriction.extent.start, restriction.extent.end]
    first, last = min(places), max(places)
    margin = max(_MARGIN * (last - first), _LEAST_MARGIN)
    return first - margin, last + margin


class _StripChart:
    def __init__(self, checked: LineCheck, track: TrackId, printer: Printer) -> None:
        lists = checked.loaded.lists
        self._case = checked.loaded.case
        self._printer = printer
        self._names = printer.words["strip_chart"]
        self._track = track
        self._ranks = {}
        for each, rank in checked.ranks.items():
            if each.site.on.includes(track):  # a site with no track is on every one
                self._ranks[each] = rank
        self._restrictions = [each for each in checked.to_post if each.extent.on.includes(track)]
        family = checked.loaded.family
        self._trains = [Surroundings(family, train, lists) for train in family.trains]
        self._survey = [each for each in lists.survey if each.on.matches(track)]
        self._in_miles = checked.loaded.style.is_in_miles
        self._unit = MILE if self._in_miles else _KM
        self._speed_unit = MPH if printer.unit(SPEED) == SPEED.us.text else KMH
        self._start, self._end = _length_shown(checked)

    def plot(self, speeds: Axes, utilisations: Axes, stiffnesses: Axes, defects: Axes) -> None:
        self._plot_speeds(speeds)
        self._plot_utilisations(utilisations)
        self._plot_stiffnesses(stiffnesses)
        self._plot_defects(defects)
        defects.set_xlim(self._start / self._unit, self._end / self._unit)
        defects.set_xlabel(self._names["miles" if self._in_miles else "km"])
        defects.ticklabel_format(axis="x", useOffset=False, style="plain")

    def _plot_speeds(self, panel: Axes) -> None:
        panel.set_ylabel(self._names["speed"].format(unit=self._printer.unit(SPEED)))
        if self._case.speed is None:
            panel.set_yticks([])
            return
        edges, speeds = self._line_speeds()
        in_unit = np.array(speeds) / self._speed_unit
        line_speed: dict[str, Any] = {"baseline": None, "color": "black"}
        panel.stairs(in_unit, edges / self._unit, label=self._names["line_speed"], **line_speed)

        top = 1.12 * max(in_unit.max(), 1)
        least = _LEAST_LENGTH * (self._end - self._start)
        starts = np.array([each.extent.start for each in self._restrictions])
        lengths = np.array([each.extent.end for each in self._restrictions]) - starts
        allowed = np.array([board_kmh(each.trains) * KMH for each in self._restrictions])
        allowed /= self._speed_unit
        # Each one hangs from the line speed down to its own, over its own length.
        above = in_unit[np.searchsorted(edges, starts + lengths / 2).clip(1, len(in_unit)) - 1]
        if self._restrictions:
            widths = np.maximum(lengths, least) / self._unit
            style: dict[str, Any] = {
                "color": _RED,
                "align": "edge",
                "label": self._names["allowed"],
            }
            panel.bar(starts / self._unit, above - allowed, widths, allowed, **style)
        panel.set_ylim(0, top)

    def _line_speeds(self) -> tuple[np.ndarray, list[float]]:
        """The places where the line's speed may change, in m, and the fastest train's between."""
        places = [self._start, self._end]
        for train in self._trains:
            for section in train.sections_on(self._track).sections:
                places += section.extent[1:]
        edges = np.unique(np.clip(places, self._start, self._end))
        speeds = []
        for ends in pairwise(edges):
            speeds.append(max(max(each.line_speeds(self._track, *ends)) for each in self._trains))
        return edges, speeds

    def _plot_utilisations(self, panel: Axes) -> None:
        sites = [each for each in self._ranks if each.record.governing]
        x = self._places(sites)
        ratios = np.array([each.record.utilisation for each in sites])
        shown = ratios.clip(max=_HIGHEST_SHOWN)
        panel.axhline(1, color="black", linestyle="--", linewidth=0.7)
        panel.plot(x[ratios <= 1], shown[ratios <= 1], "o", color=_GREY, fillstyle="none")
        exceeded = (ratios > 1) & (ratios == shown)
        panel.plot(x[exceeded], shown[exceeded], "o", color=_RED)
        panel.plot(x[ratios > shown], shown[ratios > shown], "^", color=_RED, clip_on=False)
        self._label(panel, dict(zip(sites, shown, strict=True)))
        panel.set(ylim=(0, _HIGHEST_SHOWN), yticks=[0, 1, 2], ylabel=self._names["utilisation"])

    def _label(self, panel: Axes, heights: dict[DecidedSite, float]) -> None:
        """Give each restricted site its rank, unless a more urgent one's would touch it."""
        taken: list[Bbox] = []
        for each, height in heights.items():
            rank = str(self._ranks[each])
            left = (each.site.start - self._start) / (self._end - self._start)
            width = _DIGIT_WIDTH * (len(rank) + 0.5)
            box = Bbox.from_bounds(left, height / _HIGHEST_SHOWN, width, _LABEL_HEIGHT)
            if each.needs_restriction and not box.count_overlaps(taken):
                taken.append(box)
                offset: dict[str, Any] = {"xytext": (3, 1), "textcoords": "offset points"}
                panel.annotate(rank, (each.site.start / self._unit, height), size=8, **offset)

    def _plot_stiffnesses(self, panel: Axes) -> None:
        unit = STIFFNESS.unit(self._printer.system)
        by_default = self._case.track.stiffness / unit.size
        panel.axhline(by_default, color=_GREY, linestyle=":", label=self._names["assumed"])
        in_view = [point for point in self._survey if self._start <= point.at <= self._end]
        measured = [point.stiffness / unit.size for point in in_view]
        if in_view:
            x = [point.at / self._unit for point in in_view]
            panel.plot(x, measured, "D", color=_BLUE, label=self._names["surveyed"])
        panel.set(ylim=(0, 1.2 * max([by_default, *measured])), ylabel=f"D ({unit.text})")

    def _plot_defects(self, panel: Axes) -> None:
        places: dict[str, list[float]] = {kind: [] for kind in _KINDS}
        for each in self._ranks:
            for defect in each.site.defects:
                places[defect.kind].append(defect.start / self._unit)
        kinds = [kind for kind in _KINDS if places[kind]]
        for level, kind in enumerate(kinds):
            colour = _RED if kind == "break" else "black"
            levels = [level] * len(places[kind])
            panel.plot(places[kind], levels, _KINDS[kind], color=colour, markersize=4.5)
        panel.set_yticks(range(len(kinds)), [self._printer.words["kinds"][kind] for kind in kinds])
        panel.set_ylim(len(kinds) - 0.4, -0.6)

    def _places(self, sites: Sequence[DecidedSite]) -> np.ndarray:
        return np.array([each.site.start for each in sites]) / self._unit
