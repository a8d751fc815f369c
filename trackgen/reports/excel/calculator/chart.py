"""Charts of the rail's moment and deflection, with the train where the governing peak is."""

from typing import Any

from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.chart.shapes import GraphicalProperties

from trackgen.reports.excel.calculator import closed_form, moving_load, rail, releases, strength
from trackgen.reports.excel.calculator.moving_load import PEAKS
from trackgen.reports.excel.calculator.rail import SEGMENT
from trackgen.reports.excel.calculator.releases import RELEASES, SECTIONS
from trackgen.reports.excel.calculator.work import ColumnFormula, Work, at_first, row_number
from trackgen.reports.excel.page import filled, quoted
from trackgen.reports.text.words import Words

_HALF_WIDTH = 6  # m
_OFF_THE_CHART = 99  # m: where a mark that does not apply is put, since #N/A would be an error
_POINTS = 7  # in a span: its quarters, its wheel, and both sides of a cut
# Each kind of mark: its word, its columns across and up, its symbol, its size and its colour.
_MARKS = (
    ("sleepers", "span_x", "span_level", "square", 6, "8A929B"),
    ("damage", "mark_x", "mark_level", "diamond", 11, "B3261E"),
    ("wheels", "span_wheel", "span_level", "circle", 9, "1B4F8A"),
)


def fill(work: Work) -> None:
    """Add the governing position, the rail there, and the points of the lines and the marks."""
    _add_governing_position(work)
    _add_sound_track(work)
    _add_damaged_track(work)
    _add_points(work)
    _add_damage_marks(work)


def _add_governing_position(work: Work) -> None:
    """Choose the peak behind the largest utilisation. For a stress, the larger moment counts."""
    number_of = {peak: number for number, peak in enumerate(PEAKS, 1)}
    peak_of_each_result = []
    for term in strength.SHOWN:
        peaks = strength.peaks_behind(term)
        number = number_of.get(peaks.pop(), 0) if len(peaks) == 1 else 0
        peak_of_each_result.append(str(number))
    governing = f"CHOOSE(MATCH(utilisation,utilisations,0),{','.join(peak_of_each_result)})"
    larger_moment = f"IF(best_hogging>best_sagging,{number_of['hogging']},{number_of['sagging']})"
    places = ",".join(f"best_{peak}_place" for peak in PEAKS)
    formulas = {
        "shown_peak": f"IF(ISNUMBER(utilisation),{governing},0)",
        "shown_number": f"IF(shown_peak=0,{larger_moment},shown_peak)",
        "shown_place": f"CHOOSE(shown_number,{places})",
        # The search used a train with its long gaps cut. The chart shows the real one.
        "shown_packed": moving_load.along_train("shown_place"),
        "shown_wheel": "MAX(MATCH(shown_packed+copy_gap/2,train_packed),2)",
        "shown_u": "shown_packed+INDEX(train_x,shown_wheel)-INDEX(train_packed,shown_wheel)",
    }
    work.add_names("shown", formulas)


def _add_sound_track(work: Work) -> None:
    """Add one segment under the real train, with one trial of the damage."""

    def position_of_sleeper(n: int) -> str:
        return f"shown_u{SEGMENT[n]:+}"

    columns: dict[str, ColumnFormula] = {"u": position_of_sleeper}
    columns |= rail.loads("train_x")
    columns |= rail.only_in_segments(rail.sound(place_count=1, wheel_moment=False), rail.SOLVED)
    columns |= rail.only_in_segments(rail.trial(peaks=[], place_count=1), [0])
    work.add("view", range(len(SEGMENT)), columns)


def _add_damaged_track(work: Work) -> None:
    """Add a row for each span: its wheel, the values at its two ends, and the places to plot."""

    def sound(column: str, step: int = 0) -> str:
        return f"INDEX(view_{column},[sleeper]+{1 - SEGMENT.start + step})"

    def of_releases(effect: str) -> str:
        # A column of releases has one number, which SUM picks out.
        row = f"[sleeper]+{1 - SECTIONS.start}"
        return "+".join(f"SUM(view_c{k})*INDEX(effect{k}_{effect},{row})" for k in RELEASES)

    columns: dict[str, ColumnFormula] = {
        "sleeper": row_number,
        "x": "[sleeper]*L_used",
        "level": at_first(0),
        "wheel": f"IF([W]>0,[x]+[eta]*L_used,{_OFF_THE_CHART})",
        "W": sound("W"),
        "y0": f"{sound('y0')}+{of_releases('y0')}",
        "y1": f"{sound('y0', step=1)}+{of_releases('y_next')}",
        "M0": f"{sound('M')}+{of_releases('M')}",
        "M1": f"{sound('M', step=1)}+{of_releases('M_next')}",
    }
    for quarter in range(4):
        columns[f"quarter{quarter}"] = at_first(quarter / 4)
    columns["eta"] = sound("eta")
    columns["before"] = "damage_xi"
    columns["after"] = "damage_xi+1E-7"
    work.add("span", SECTIONS, columns)
    work.name("span_places", "span_quarter0", "span_after")


def _add_points(work: Work) -> None:
    """Add the points of the two lines, in m, kN·m and mm."""

    def span_number(n: int) -> int:
        return n // _POINTS + 1

    def place_in_span(n: int) -> str:
        return f"SMALL(INDEX(span_places,[span],0),{n % _POINTS + 1})"

    def of_span(column: str) -> str:
        return f"INDEX(span_{column},[span])"

    W = of_span("W")
    eta = of_span("eta")
    ends = (of_span("y0"), of_span("y1"), of_span("M0"), of_span("M1"))
    moment = closed_form.moment_within("[xi]", of_span("M0"), of_span("M1"), W, eta)
    of_cut = releases.deflection_of_cut(
        kink="SUM(view_c1)", slip="SUM(view_c2)", xi="[xi]", beyond="IF([xi]>damage_xi,1,0)"
    )
    if_cut_here = f"IF(AND(damage_is_cut,{of_span('sleeper')}=0),{of_cut},0)"
    simple_beam = f"{closed_form.under_wheel('[xi]', W, eta)}+{if_cut_here}"
    deflection = closed_form.deflection_within("[xi]", ends, simple_beam)
    columns: dict[str, ColumnFormula] = {
        "span": span_number,
        "xi": place_in_span,
        "x": f"{of_span('x')}+[xi]*L_used",
        "M": f"({moment})*L_used",
        "y": f"({deflection})/D_used",
    }
    work.add("plot", range(len(SECTIONS) * _POINTS), columns)


def _add_damage_marks(work: Work) -> None:
    """Add a mark at the cut, or at each damaged sleeper."""
    at_sleeper = f"IF({{n}}<damage_releases,{{n}}*L_used,{_OFF_THE_CHART})"
    first_mark = f"IF(damage_is_cut,damage_xi*L_used,{at_sleeper})"
    other_marks = f"IF(damage_is_cut,{_OFF_THE_CHART},{at_sleeper})"
    columns = {"x": at_first(first_mark, other_marks), "level": at_first(0)}
    work.add("mark", range(len(RELEASES)), columns)


def caption(words: Words) -> str:
    """Return a formula for the line above the charts, which names the peak that they show."""
    results = ("moment_max", "moment_min", "reaction_max", "deflection_max")  # in PEAKS' order
    labels = ",".join(quoted(words["results"][name]) for name in results)
    text = filled(words["calculator"]["charts"]["caption"], result=f"CHOOSE(shown_number,{labels})")
    return f'IF(moving_load_ok,{text},"")'


def charts(work: Work, words: Words) -> list[Any]:
    """Make one chart of the moment and one of the deflection, both positive downwards."""
    labels = words["calculator"]["charts"]
    return [_chart(work, "M", labels), _chart(work, "y", labels)]


def _chart(work: Work, quantity: str, labels: dict[str, str]) -> Any:
    chart: Any = ScatterChart(scatterStyle="lineMarker")
    chart.height = 8.4  # cm
    chart.width = 21
    chart.legend.position = "t"
    chart.legend.overlay = False

    line = _series(work, "plot_x", f"plot_{quantity}", labels[quantity])
    line.marker.symbol = "none"
    line.graphicalProperties.line.width = 19_000  # EMU, about 1.5 points
    line.graphicalProperties.line.solidFill = "111111"
    chart.series.append(line)
    for name, across, up, symbol, size, colour in _MARKS:
        marks = _series(work, across, up, labels[name])
        marks.marker.symbol = symbol
        marks.marker.size = size
        marks.marker.graphicalProperties = GraphicalProperties(solidFill=colour)
        marks.graphicalProperties.solidFill = colour
        marks.graphicalProperties.line.noFill = True
        chart.series.append(marks)

    _show_axis(chart.x_axis, labels["x"])
    chart.x_axis.scaling.min = -_HALF_WIDTH
    chart.x_axis.scaling.max = _HALF_WIDTH
    chart.x_axis.majorUnit = 1
    chart.x_axis.tickLblPos = "high"  # at the bottom, since the other axis runs downwards
    _show_axis(chart.y_axis, labels[quantity])
    chart.y_axis.scaling.orientation = "maxMin"
    chart.y_axis.crosses = "min"
    return chart


def _series(work: Work, across: str, up: str, title: str) -> Any:
    """Make a chart's series from two columns of the working sheet."""
    x_values = Reference(work.sheet, *work.bounds(across))
    y_values = Reference(work.sheet, *work.bounds(up))
    series = Series(y_values, x_values, title=title)
    series.smooth = False
    return series


def _show_axis(axis: Any, title: str) -> None:
    axis.title = title
    axis.title.overlay = False
    axis.majorGridlines = None
    axis.number_format = "General"
    axis.delete = False
