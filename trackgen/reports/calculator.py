"""`calculator.xlsx`: the sheet that the engineer fills in, and the lists that it picks from."""

from typing import Any

import formualizer
from openpyxl import Workbook
from openpyxl.chart import Reference, ScatterChart, Series
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import absolute_coordinate
from openpyxl.worksheet.datavalidation import DataValidation

from trackgen import limits
from trackgen.design.stock import RAILS, VEHICLES
from trackgen.reports import examples, xlsx
from trackgen.reports.calculator_work import CHART_POINTS, WHEELS, Work
from trackgen.reports.imprint import Imprint

_EDGE = Side("thin", color="C9B458")
_RIGHT = Alignment(horizontal="right")
_INPUT = {
    "fill": PatternFill("solid", fgColor="FFF8D6"),
    "border": Border(_EDGE, _EDGE, _EDGE, _EDGE),
    "alignment": _RIGHT,
}
_RAIL = examples.RAIL
# Each typed number: its first value, unit, and least and greatest value.
_INPUTS: dict[str, tuple[float, str, float, float]] = {
    "rail_EI": (round(_RAIL.EI / 1e3, 1), "kN·m²", 1, 1e9),
    "rail_Z_head": (round((_RAIL.Z_head or 0) * 1e6, 1), "cm³", 1, 1e6),
    "rail_Z_foot": (round((_RAIL.Z_foot or 0) * 1e6, 1), "cm³", 1, 1e6),
    "spacing": (examples.SPACING * 1e3, "mm", 100, 5000),
    "stiffness": (examples.D / 1e6, "kN/mm", 0.001, 1e11),
    "dynamic_factor": (1, "", 0.1, 10),
    "soft_ratio": (0, "", 0, 1e6),
    "lookup_K": (0.05, "", limits.K_MIN, limits.K_MAX),
    "lookup_x": (0, "L", -limits.DISTANCE, limits.DISTANCE),
}
_POSITIONS, _LOADS = (-1e5, 1e5), (0.001, 1e4)
_RESULTS_ROW, _SOFT_ROW, _WHEELS_ROW = 16, 25, 34


def calculator(imprint: Imprint) -> bytes:
    """The file, with every formula's result stored so that a preview shows numbers."""
    book = Workbook()
    front = _Front(book, imprint)
    front.fill()
    work = Work(book, imprint.words)
    work.fill()
    front.chart(work)
    book.calculation.fullCalcOnLoad = True
    result = formualizer.recalculate_xlsx_bytes(xlsx.saved(book))
    if result["summary"]["total_errors"]:
        raise ArithmeticError(f"the calculator's formulas fail: {result['summary']}")
    return xlsx.repacked(result["bytes"])


def _within(name: str, low: float, high: float) -> str:
    return f"IF(ISNUMBER({name}),AND({name}>={low:G},{name}<={high:G}),FALSE)"


class _Front:
    """No result shows unless `inputs_ok`, and the working sheet sees only valid numbers."""

    def __init__(self, book: Workbook, imprint: Imprint) -> None:
        self.book, self.imprint, self.words = book, imprint, imprint.words["calculator"]
        self.sheet: Any = book.worksheets[0]
        self.sheet.title = self.words["sheet"]
        self.lists: Any = book.create_sheet(self.words["lists_sheet"])

    def fill(self) -> None:
        sheet = self.sheet
        xlsx.set_up_page(sheet, self.imprint.paper, landscape=False, tall=1)
        xlsx.set_up_page(self.lists, self.imprint.paper, landscape=True, tall=1)
        for column, width in zip("ABCDEFGH", (37, 20, 15, 13, 14, 15, 14, 13), strict=True):
            sheet.column_dimensions[column].width = width
        sheet.print_area = f"A1:H{_WHEELS_ROW + WHEELS + 21}"
        xlsx.fill(sheet["A1"], self.words["title"], **xlsx.TITLE)
        xlsx.fill(sheet["A2"], self.words["hint"], **xlsx.NOTE)
        self._stock()
        self._track()
        self._wheels()
        self._guards()
        self._results()
        self._lookup()
        for row, note in enumerate(self.words["notes"], _WHEELS_ROW + WHEELS + 18):
            xlsx.fill(sheet[f"A{row}"], note, **xlsx.NOTE)

    def chart(self, work: Work) -> None:
        chart: Any = ScatterChart()
        chart.height, chart.width, chart.legend.position = 7.6, 23, "t"

        def column(name: str) -> Reference:
            return Reference(
                work.sheet, work.columns[name], 3, work.columns[name], 2 + CHART_POINTS
            )

        for name, title, dash, colour in (
            ("chart_Mmid", "moment_midspan", "solid", "111111"),
            ("chart_Mwinkler", "foundation", "dash", "1B4F8A"),
        ):
            series = Series(column(name), column("chart_x"), title=self.words[title])
            series.marker.symbol, series.smooth = "none", False
            line = series.graphicalProperties.line
            line.width, line.dashStyle, line.solidFill = 19_000, dash, colour
            chart.series.append(series)
        for axis, title in ((chart.x_axis, "x (L)"), (chart.y_axis, "M (WL)")):
            axis.title, axis.delete, axis.tickLblPos, axis.majorGridlines = (
                title,
                False,
                "low",
                None,
            )
            axis.title.overlay = False
        chart.x_axis.scaling.min, chart.x_axis.scaling.max, chart.x_axis.majorUnit = -8, 8, 1
        self.sheet.add_chart(chart, f"A{_WHEELS_ROW + WHEELS + 2}")

    def _put(
        self, cell: str, formula: str, name: str = "", shown: str = "General", sheet: Any = None
    ) -> None:
        sheet = sheet or self.sheet
        sheet[cell] = f"={formula}"
        sheet[cell].number_format, sheet[cell].alignment = shown, _RIGHT
        if name:
            xlsx.define(self.book, name, sheet.title, absolute_coordinate(cell))

    def _show(
        self, cell: str, formula: str, decimals: int, name: str = "", guard: str = "inputs_ok"
    ) -> None:
        self._put(cell, f'IF({guard},{formula},"–")', name, f"{0:.{decimals}f}")

    def _headings(self, row: int, columns: str, keys: list[str]) -> None:
        for number, (column, key) in enumerate(zip(columns, keys, strict=True)):
            xlsx.fill(
                self.sheet[f"{column}{row}"],
                self.words.get(key),
                **(xlsx.HEADING if number else xlsx.LEFT_HEADING),
            )

    def _validate(self, cells: str, low: float, high: float) -> None:
        message = self.words["range"].format(low=f"{low:g}", high=f"{high:g}")
        self.sheet.add_data_validation(
            DataValidation(
                "decimal",
                f"{low:G}",
                f"{high:G}",
                operator="between",
                allow_blank=True,
                showErrorMessage=True,
                error=message,
                sqref=cells,
            )
        )

    def _input(self, cell: str, name: str) -> None:
        value, _, low, high = _INPUTS[name]
        xlsx.fill(self.sheet[cell], value, **_INPUT)
        xlsx.define(self.book, name, self.sheet.title, absolute_coordinate(cell))
        self._validate(cell, low, high)

    def _stock(self) -> None:
        """The rails in columns A to D. Each vehicle has a row of positions and one of loads."""
        words, lists = self.words, self.lists
        rails = [
            [r.name, r.EI / 1e3, (r.Z_head or 0) * 1e6, (r.Z_foot or 0) * 1e6]
            for r in RAILS.values()
        ]
        rows: list[list[Any]] = [
            [words["rail"], "EI (kN·m²)", "Z_head (cm³)", "Z_foot (cm³)"],
            [words["own"]],
            *rails,
        ]
        xlsx.define(self.book, "rail_names", lists.title, f"$A$2:$A${len(rows)}")
        xlsx.define(self.book, "rail_data", lists.title, f"$B$2:$D${len(rows)}")
        headings = [1]
        for part, (name, scale) in enumerate((("position", 1), ("load", 1e-3))):
            rows += [[], [words[name], *range(1, WHEELS + 1)], [words["own"]]]
            first = len(rows)
            headings.append(first - 1)
            rows += [
                [v.name, *(wheel[part] * scale for wheel in v.wheels)] for v in VEHICLES.values()
            ]
            xlsx.define(self.book, f"vehicle_{name}s", lists.title, f"$B${first}:$U${len(rows)}")
        xlsx.define(self.book, "vehicle_names", lists.title, f"$A${first}:$A${len(rows)}")
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                xlsx.fill(
                    lists.cell(number, column),
                    value,
                    **(xlsx.HEADING if number in headings else {}),
                )
        for column in "ABCD":
            lists.column_dimensions[column].width = 24 if column == "A" else 14

    def _track(self) -> None:
        sheet, words = self.sheet, self.words
        self._headings(5, "ABCD", ["inputs", "typed", "in_use", "unit"])
        names = [
            "rail",
            "rail_EI",
            "rail_Z_head",
            "rail_Z_foot",
            "spacing",
            "stiffness",
            "vehicle",
            "dynamic_factor",
            "soft_ratio",
        ]
        for row, name in enumerate(names, 6):
            xlsx.fill(sheet[f"A{row}"], words[name])
            if name in _INPUTS:
                self._input(f"B{row}", name)
                xlsx.fill(sheet[f"D{row}"], _INPUTS[name][1] or None, alignment=_RIGHT)
            else:
                xlsx.fill(sheet[f"B{row}"], words["own"], **_INPUT)
                xlsx.define(self.book, name, sheet.title, f"$B${row}")
                sheet.add_data_validation(
                    DataValidation("list", f"{name}_names", showErrorMessage=True, sqref=f"B{row}")
                )
        for column, name in enumerate(("EI", "Z_head", "Z_foot"), 1):
            typed = f'IF(ISBLANK(rail_{name}),"",rail_{name})'
            self._put(
                f"C{6 + column}",
                f"IF(rail_number>1,INDEX(rail_data,rail_number,{column}),{typed})",
                f"{name}_used",
                "0.0",
            )
        self._grey_when("B7:B9", "$B$6")

    def _grey_when(self, cells: str, choice: str) -> None:
        """Strike out typed values that a pick from a list overrides."""
        style = DifferentialStyle(font=xlsx.Font(color="999999", strike=True))
        self.sheet.conditional_formatting.add(
            cells, Rule("expression", formula=[f'{choice}<>"{self.words["own"]}"'], dxf=style)
        )

    def _wheels(self) -> None:
        sheet, first, last = self.sheet, _WHEELS_ROW + 1, _WHEELS_ROW + WHEELS
        self._headings(
            _WHEELS_ROW,
            "ABCDEFG",
            [
                "wheels",
                "position",
                "load",
                "position_used",
                "load_used",
                "moment_share",
                "reaction_share",
            ],
        )
        sheet.row_dimensions[_WHEELS_ROW].height = 46
        for number, row in enumerate(range(first, last + 1), 1):
            xlsx.fill(sheet[f"A{row}"], number, alignment=Alignment(horizontal="left"))
            typed = {1: (0, 125), 2: (1.8, 125)}.get(number, (None, None))
            for column, used, name, value in zip(
                "BC", "DE", ("positions", "loads"), typed, strict=True
            ):
                xlsx.fill(sheet[f"{column}{row}"], value, **_INPUT)
                listed = f'IF(INDEX(vehicle_loads,vehicle_number,{number})>0,INDEX(vehicle_{name},vehicle_number,{number}),"")'
                self._put(
                    f"{used}{row}",
                    f'IF(vehicle_number>1,{listed},IF({column}{row}="","",{column}{row}))',
                    shown="0.00",
                )
            for column, name, scale in (("F", "Mmid", "*spacing/1000"), ("G", "R", "")):
                pair = f"(MATCH(MAX(sum_{name}),sum_{name},0)-1)*{WHEELS}+{number}"
                self._put(
                    f"{column}{row}",
                    f'IF(INDEX(wheel_W,{number})*inputs_ok>0,E{row}*INDEX(pair_{name},{pair}){scale},"")',
                    shown="0.00",
                )
        for column, name, valid in (
            ("B", "wheel_positions", _POSITIONS),
            ("C", "wheel_loads", _LOADS),
        ):
            xlsx.define(self.book, name, sheet.title, f"${column}${first}:${column}${last}")
            self._validate(f"{column}{first}:{column}{last}", *valid)
        self._grey_when(f"B{first}:C{last}", "$B$12")

    def _guards(self) -> None:
        """The checks, and the safe values that the working sheet reads. They lie beside the lists."""
        words, lists, front = self.words, self.lists, f"'{self.sheet.title}'!"
        for row, name in enumerate(("wheel_ok", "wheel_x", "wheel_W")):
            column = "XYZ"[row]
            xlsx.fill(lists[f"{column}1"], name, **xlsx.HEADING)
            xlsx.define(self.book, name, lists.title, f"${column}$2:${column}${WHEELS + 1}")
        for row in range(2, WHEELS + 2):
            at, load = (f"{front}{column}{_WHEELS_ROW + row - 1}" for column in "DE")
            both = f"AND({_within(at, *_POSITIONS)},{_within(load, *_LOADS)})"
            self._put(f"X{row}", f'IFERROR(IF({both},1,IF({at}&{load}="",0,-1)),-1)', sheet=lists)
            self._put(f"Y{row}", f"IF(AND(inputs_ok,X{row}=1),{at}*1000/spacing,0)", sheet=lists)
            self._put(f"Z{row}", f"IF(AND(inputs_ok,X{row}=1),{load},0)", sheet=lists)

        def valid(name: str, cell: str = "") -> str:
            return _within(cell or name, *_INPUTS[name][2:])

        def fault(name: str) -> str:
            return str(
                words["fault"].format(
                    name=words[name], low=f"{_INPUTS[name][2]:g}", high=f"{_INPUTS[name][3]:g}"
                )
            )

        K = "stiffness*1000*(spacing/1000)^3/(24*EI_used)"
        checks = [
            ("rail_number*vehicle_number>0", words["pick"]),
            (valid("rail_EI", "EI_used"), fault("rail_EI")),
            *((valid(name), fault(name)) for name in ("spacing", "stiffness", "dynamic_factor")),
            (_within(f"({K})", limits.K_MIN, limits.K_MAX), words["K_range"]),
            ("MIN(wheel_ok)>=0", words["bad_wheel"]),
            ("MAX(wheel_ok)>0", words["no_wheel"]),
        ]
        message = '""'
        for holds, complaint in reversed(checks):
            message = f'IF({holds},{message},"{complaint}")'
        named = {
            "rail_number": "IFERROR(MATCH(rail,rail_names,0),0)",
            "vehicle_number": "IFERROR(MATCH(vehicle,vehicle_names,0),0)",
            "input_fault": message,
            "inputs_ok": 'input_fault=""',
            "K_used": f"IF(inputs_ok,{K},1)",
            "soft_ok": f"AND(inputs_ok,{valid('soft_ratio')})",
            "mu_used": "IF(soft_ok,soft_ratio,1)",
            "lookup_ok": f"AND({valid('lookup_K')},{valid('lookup_x')})",
            "K_lookup": "IF(lookup_ok,lookup_K,1)",
            "x_lookup": "IF(lookup_ok,lookup_x,0)",
            **{
                f"{part}_ok": valid(f"rail_Z_{part}", f"Z_{part}_used") for part in ("foot", "head")
            },
        }
        lists.column_dimensions["AB"].width = 18
        for row, (name, formula) in enumerate(named.items(), 2):
            xlsx.fill(lists[f"AB{row}"], name)
            self._put(f"AC{row}", formula, name, sheet=lists)
        lesser = [
            ("soft_ok", "soft_ratio"),
            (valid("lookup_K"), "lookup_K"),
            (valid("lookup_x"), "lookup_x"),
            ("foot_ok", "rail_Z_foot"),
            ("head_ok", "rail_Z_head"),
        ]
        message = '""'
        for holds, name in reversed(lesser):
            message = f'IF({holds},{message},"{fault(name)}")'
        self._put("A3", f"IF(inputs_ok,{message},input_fault)", "message")
        self.sheet["A3"].font, self.sheet["A3"].alignment = (
            xlsx.font(bold=True, color="B3261E"),
            Alignment(),
        )

    def _results(self) -> None:
        def moment(column: str) -> str:
            return f"MAX({column})*spacing/1000"

        def rows(top: int, guard: str, lines: list[tuple[str, str, str, str]]) -> None:
            for row, (name, static, beside, unit) in enumerate(lines, top):
                part = name.rsplit("_", 1)[-1]
                shown = f"AND({guard},{part}_ok)" if unit == "MPa" else guard
                decimals = {"MPa": 1, "mm": 3}.get(unit, 2)
                xlsx.fill(self.sheet[f"A{row}"], self.words[name])
                self._show(f"B{row}", static, decimals, name, shown)
                self._show(f"C{row}", f"B{row}*dynamic_factor", decimals, guard=shown)
                xlsx.fill(self.sheet[f"D{row}"], unit, alignment=_RIGHT)
                self._show(f"E{row}", beside, decimals, guard=shown)
                self._put(
                    f"F{row}",
                    f'IFERROR({"E{0}/B{0}" if guard == "inputs_ok" else "B{0}/E{0}"},"–")'.format(
                        row
                    ),
                    shown="0.000",
                )

        self._headings(
            _RESULTS_ROW,
            "ABCDEF",
            ["sound", "static", "dynamic", "unit", "foundation", "foundation_ratio"],
        )
        self._headings(
            _SOFT_ROW, "ABCDEF", ["soft", "static", "dynamic", "unit", "sound", "soft_over_sound"]
        )
        for row in (_RESULTS_ROW, _SOFT_ROW):
            self.sheet.row_dimensions[row].height = 32
        xlsx.fill(self.sheet[f"A{_RESULTS_ROW + 1}"], "K = DL³/24EI")
        self._show(f"B{_RESULTS_ROW + 1}", "K_used", 5, "K_value")
        smeared, parts = moment("sum_Mwinkler"), ("foot", "head")
        rows(
            _RESULTS_ROW + 2,
            "inputs_ok",
            [
                ("moment_midspan", moment("sum_Mmid"), smeared, "kN·m"),
                ("moment_sleeper", moment("sum_M"), smeared, "kN·m"),
                ("reaction", "MAX(sum_R)", "MAX(sum_Rwinkler)", "kN"),
                ("deflection", "reaction/stiffness", "MAX(sum_Rwinkler)/stiffness", "mm"),
                *(
                    (
                        f"stress_{p}",
                        f"MAX(moment_midspan,moment_sleeper)*1000/Z_{p}_used",
                        f"{smeared}*1000/Z_{p}_used",
                        "MPa",
                    )
                    for p in parts
                ),
            ],
        )
        rows(
            _SOFT_ROW + 1,
            "soft_ok",
            [
                ("soft_moment", moment("sum_Msoft"), "moment_sleeper", "kN·m"),
                ("soft_moment_beside", moment("sum_Mbeside"), "moment_midspan", "kN·m"),
                ("soft_deflection", "MAX(sum_ysoft)/stiffness", "deflection", "mm"),
                ("soft_reaction", "mu_used*MAX(sum_ysoft)", "reaction", "kN"),
                ("soft_reaction_next", "MAX(sum_Rnext)", "reaction", "kN"),
                *(
                    (
                        f"soft_stress_{p}",
                        f"MAX(soft_moment,soft_moment_beside)*1000/Z_{p}_used",
                        f"stress_{p}",
                        "MPa",
                    )
                    for p in parts
                ),
            ],
        )

    def _lookup(self) -> None:
        self._headings(5, "FGH", ["lookup", "", ""])
        for row, name in enumerate(("lookup_K", "lookup_x"), 6):
            xlsx.fill(self.sheet[f"F{row}"], self.words[name])
            self._input(f"H{row}", name)
        found = {
            "midspan_M": "point_Mmid",
            "midspan_y": "point_y",
            "sleeper_R": "point_R",
            "sleeper_M": "point_M",
        }
        for row, (name, cell) in enumerate(found.items(), 8):
            xlsx.fill(self.sheet[f"F{row}"], self.words[f"lookup_{name}"])
            self._show(f"H{row}", cell, 6, f"lookup_{name}", "lookup_ok")
