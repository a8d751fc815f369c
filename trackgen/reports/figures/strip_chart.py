"""The strip chart of one track of a line: its speeds, utilisations, D and defects."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from trackgen.design.model.quantities import MPH, SPEED, STIFFNESS
from trackgen.maintenance.line.line_check import LineCheck
from trackgen.maintenance.line.site_check import DecidedSite
from trackgen.maintenance.lists.along_track import TrackSections
from trackgen.maintenance.lists.records import TrackId
from trackgen.reports.figures import plotting
from trackgen.reports.layout.amounts import Printer

_WIDTH, _HEIGHT = 10.2, 4.0  # inches: across a turned page
_RED, _BLUE, _GREY = "#a33a1e", "#1b4f8a", "#777777"
_KINDS = {"break": "X", "joint": "o", "failed": "x", "hanging": "v", "soft": "s"}  # with markers
_MOST_LABELLED = 40  # sites; more ranks than these would overprint each other
_HIGHEST_SHOWN = 2.0  # a break's utilisation would flatten all the others
_MARGIN = 0.03  # of the length, at each end
_LEAST_MARGIN = 50.0  # m
_KM, _MILE = 1000.0, 3600 * MPH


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


class _StripChart:
    def __init__(self, checked: LineCheck, track: TrackId, printer: Printer) -> None:
        lists = checked.loaded.lists
        self._case = checked.loaded.case
        self._printer = printer
        self._names = printer.words["strip_chart"]
        self._ranks = {}
        for rank, each in enumerate(checked.sites, 1):
            if each.site.on.includes(track):  # a site with no track is on every one
                self._ranks[each] = rank
        self._sections = TrackSections(lists.sections, track).sections
        self._survey = [each for each in lists.survey if each.on.matches(track)]
        self._in_miles = printer.unit(SPEED) == SPEED.us.text
        self._unit = _MILE if self._in_miles else _KM
        self._speed_unit = MPH if self._in_miles else SPEED.si.size

        # The charts of all the tracks cover the same length, so that they can be compared.
        first = min(each.site.start for each in checked.sites)
        last = max(each.site.end for each in checked.sites)
        margin = max(_MARGIN * (last - first), _LEAST_MARGIN)
        self._start, self._end = first - margin, last + margin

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
        edges, speeds = self._line_speeds(self._case.speed)
        in_unit = np.array(speeds) / self._speed_unit
        line_speed: dict[str, Any] = {"baseline": None, "color": "black"}
        panel.stairs(in_unit, edges / self._unit, label=self._names["line_speed"], **line_speed)

        restricted = [each for each in self._ranks if each.record.is_restricted]
        x = self._places(restricted)
        own = [(each.decision.listed.case.speed or 0) / self._speed_unit for each in restricted]
        allowed = [(each.decision.speed or 0) / self._speed_unit for each in restricted]
        panel.vlines(x, allowed, own, color=_RED, linewidth=0.8)
        style: dict[str, Any] = {"color": _RED, "markersize": 4, "clip_on": False}
        panel.plot(x, allowed, "s", label=self._names["allowed"], **style)
        panel.set_ylim(0, 1.12 * max(in_unit.max(), *own, 1))

    def _line_speeds(self, by_default: float) -> tuple[np.ndarray, list[float]]:
        """The places where the line's speed may change, in m, and its speed between them."""
        with_speed = [section for section in self._sections if section.speed is not None]
        starts = np.array([section.start for section in with_speed])
        ends = np.array([section.end for section in with_speed])
        values = np.array([section.speed for section in with_speed])
        places = np.concatenate([[self._start, self._end], starts, ends])
        edges = np.unique(places.clip(self._start, self._end))

        speeds = []
        for before, after in pairwise(edges):
            covering = values[(starts <= before) & (ends >= after)]
            speeds.append(float(covering.max()) if covering.size else by_default)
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
        if len(sites) <= _MOST_LABELLED:
            for each, place, height in zip(sites, x, shown, strict=True):
                offset: dict[str, Any] = {"xytext": (3, 1), "textcoords": "offset points"}
                panel.annotate(str(self._ranks[each]), (place, height), size=8, **offset)
        panel.set(ylim=(0, _HIGHEST_SHOWN), yticks=[0, 1, 2], ylabel=self._names["utilisation"])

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
