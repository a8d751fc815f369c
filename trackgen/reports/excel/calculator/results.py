"""What the front sheet shows: results, each wheel's share, the look-up and the chart."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from openpyxl.chart import Reference, ScatterChart, Series

from trackgen.reports.excel.calculator.page import (
    INPUTS_ROW,
    RESULTS_ROW,
    RIGHT,
    SOFT_ROW,
    WHEEL_ROWS,
    WHEELS,
    Page,
)
from trackgen.reports.excel.calculator.work import CHART_POINTS, Work


class _Line(NamedTuple):
    name: str
    static: str
    beside: str  # what it is compared with
    unit: str
    needs: str = ""  # a guard of its own


def _moment(column: str) -> str:
    return f"MAX({column})*spacing/1000"


def _stresses(prefix: str, moments: str, beside: str) -> list[_Line]:
    return [
        _Line(
            f"{prefix}stress_{part}",
            f"MAX({moments})*1000/Z_{part}_used",
            beside.format(part),
            "MPa",
            f"{part}_ok",
        )
        for part in ("foot", "head")
    ]


_SMEARED = _moment("sum_Mwinkler")
_SOUND = (
    _Line("moment_midspan", _moment("sum_Mmid"), _SMEARED, "kN·m"),
    _Line("moment_sleeper", _moment("sum_M"), _SMEARED, "kN·m"),
    _Line("reaction", "MAX(sum_R)", "MAX(sum_Rwinkler)", "kN"),
    _Line("deflection", "reaction/stiffness", "MAX(sum_Rwinkler)/stiffness", "mm"),
    *_stresses("", "moment_midspan,moment_sleeper", _SMEARED + "*1000/Z_{}_used"),
)
_SOFT = (
    _Line("soft_moment", _moment("sum_Msoft"), "moment_sleeper", "kN·m"),
    _Line("soft_moment_beside", _moment("sum_Mbeside"), "moment_midspan", "kN·m"),
    _Line("soft_deflection", "MAX(sum_ysoft)/stiffness", "deflection", "mm"),
    _Line("soft_reaction", "mu_used*MAX(sum_ysoft)", "reaction", "kN"),
    _Line("soft_reaction_next", "MAX(sum_Rnext)", "reaction", "kN"),
    *_stresses("soft_", "soft_moment,soft_moment_beside", "stress_{}"),
)
_LOOKED_UP = {"midspan_M": "Mmid", "midspan_y": "y", "sleeper_R": "R", "sleeper_M": "M"}


def fill(page: Page, work: Work) -> None:
    """A result whose inputs are wrong shows as a dash."""
    for row, keys in (
        (RESULTS_ROW, "sound static dynamic unit foundation foundation_ratio"),
        (SOFT_ROW, "soft static dynamic unit sound soft_over_sound"),
    ):
        page.headings(row, "ABCDEF", keys.split())
        page.sheet.row_dimensions[row].height = 32
    page.put(f"A{RESULTS_ROW + 1}", "K = DL³/24EI")
    _show(page, f"B{RESULTS_ROW + 1}", "K_used", "inputs_ok", 5, "K_value")
    _lines(page, RESULTS_ROW + 2, _SOUND, "inputs_ok", "E{0}/B{0}")
    _lines(page, SOFT_ROW + 1, _SOFT, "soft_ok", "B{0}/E{0}")
    for row, (name, source) in enumerate(_LOOKED_UP.items(), INPUTS_ROW + 3):
        page.put(f"F{row}", page.words[f"lookup_{name}"])
        _show(page, f"H{row}", f"point_{source}", "lookup_ok", 6, f"lookup_{name}")
    _shares(page)
    page.sheet.add_chart(_chart(page, work), f"A{WHEEL_ROWS[-1] + 2}")


def _show(page: Page, cell: str, formula: str, guard: str, decimals: int, name: str = "") -> None:
    page.formula(cell, f'IF({guard},{formula},"–")', name, f"{0:.{decimals}f}")


def _lines(page: Page, top: int, lines: Sequence[_Line], shared_guard: str, ratio: str) -> None:
    for row, line in enumerate(lines, top):
        guard = f"AND({shared_guard},{line.needs})" if line.needs else shared_guard
        decimals = {"MPa": 1, "mm": 3}.get(line.unit, 2)
        page.put(f"A{row}", page.words[line.name])
        _show(page, f"B{row}", line.static, guard, decimals, line.name)
        _show(page, f"C{row}", f"B{row}*dynamic_factor", guard, decimals)
        page.put(f"D{row}", line.unit, alignment=RIGHT)
        _show(page, f"E{row}", line.beside, guard, decimals)
        page.formula(f"F{row}", f'IFERROR({ratio.format(row)},"–")', shown="0.000")


def _shares(page: Page) -> None:
    """Each wheel's part of the largest moment and of the largest reaction."""
    for number, row in enumerate(WHEEL_ROWS, 1):
        for column, name, scale in (("F", "Mmid", "*spacing/1000"), ("G", "R", "")):
            pair = f"(MATCH(MAX(sum_{name}),sum_{name},0)-1)*{WHEELS}+{number}"
            share = f"E{row}*INDEX(pair_{name},{pair}){scale}"
            used = f"INDEX(wheel_W,{number})*inputs_ok>0"
            page.formula(f"{column}{row}", f'IF({used},{share},"")', shown="0.00")


def _chart(page: Page, work: Work) -> Any:
    def column(name: str) -> Reference:
        return Reference(work.sheet, work.columns[name], 3, work.columns[name], 2 + CHART_POINTS)

    chart: Any = ScatterChart(scatterStyle="lineMarker")
    chart.legend.overlay = False
    chart.height, chart.width, chart.legend.position = 7.6, 23, "t"
    for name, title, dash, colour in (
        ("chart_Mmid", "moment_midspan", "solid", "111111"),
        ("chart_Mwinkler", "foundation", "dash", "1B4F8A"),
    ):
        series = Series(column(name), column("chart_x"), title=page.words[title])
        series.marker.symbol, series.smooth = "none", False
        line = series.graphicalProperties.line
        line.width, line.dashStyle, line.solidFill = 19_000, dash, colour
        chart.series.append(series)
    for axis, title in ((chart.x_axis, "x (L)"), (chart.y_axis, "M (WL)")):
        axis.title, axis.tickLblPos, axis.majorGridlines = title, "low", None
        axis.delete = axis.title.overlay = False
    chart.x_axis.scaling.min, chart.x_axis.scaling.max, chart.x_axis.majorUnit = -8, 8, 1
    return chart
