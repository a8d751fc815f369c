"""The cells that the engineer fills in, and beside them the values in use."""

from typing import NamedTuple

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.worksheet.datavalidation import DataValidation

from trackgen import limits
from trackgen.reports.excel.calculator.page import INPUTS_ROW, RIGHT, WHEEL_ROWS, WHEELS_ROW, Page
from trackgen.reports.guide import examples


class Number(NamedTuple):
    """A typed number: its range, its unit and the value that the file comes with."""

    low: float
    high: float
    unit: str = ""
    first: float = 0


NUMBERS = {
    "rail_EI": Number(1, 1e9, "kN·m²", round(examples.RAIL.EI / 1e3, 1)),
    "rail_Z_head": Number(1, 1e6, "cm³", round((examples.RAIL.Z_head or 0) * 1e6, 1)),
    "rail_Z_foot": Number(1, 1e6, "cm³", round((examples.RAIL.Z_foot or 0) * 1e6, 1)),
    "spacing": Number(100, 5000, "mm", examples.SPACING * 1e3),
    "stiffness": Number(0.001, 1e11, "kN/mm", examples.D / 1e6),
    "dynamic_factor": Number(1, 10, first=1),
    "soft_ratio": Number(0, 1e6),
    "lookup_K": Number(limits.K_MIN, limits.K_MAX, first=0.05),
    "lookup_x": Number(-limits.DISTANCE, limits.DISTANCE),
    "wheel_positions": Number(-1e5, 1e5),
    "wheel_loads": Number(0.001, 1e4),
}
_TRACK = (
    *("rail", "rail_EI", "rail_Z_head", "rail_Z_foot", "spacing", "stiffness"),
    *("vehicle", "dynamic_factor", "soft_ratio"),
)
_ROWS = {name: row for row, name in enumerate(_TRACK, INPUTS_ROW + 1)}
_FIRST_WHEELS = {"positions": {1: 0.0, 2: 1.8}, "loads": {1: 125.0, 2: 125.0}}
_EDGE = Side("thin", color="C9B458")
_MARKED = {
    "fill": PatternFill("solid", fgColor="FFF8D6"),
    "border": Border(_EDGE, _EDGE, _EDGE, _EDGE),
    "alignment": RIGHT,
}


def fill(page: Page) -> None:
    """The track, the wheels and the look-up."""
    _track(page)
    _wheels(page)
    page.headings(INPUTS_ROW, "FGH", ["lookup", "", ""])
    for row, name in enumerate(("lookup_K", "lookup_x"), INPUTS_ROW + 1):
        page.put(f"F{row}", page.words[name])
        page.put(f"H{row}", NUMBERS[name].first, **_MARKED)
        _validate(page, f"H{row}", name)


def _track(page: Page) -> None:
    page.headings(INPUTS_ROW, "ABCD", ["inputs", "typed", "in_use", "unit"])
    for name, row in _ROWS.items():
        number = NUMBERS.get(name)
        page.put(f"A{row}", page.words[name])
        page.put(f"B{row}", number.first if number else page.words["own"], **_MARKED)
        if number:
            page.put(f"D{row}", number.unit or None, alignment=RIGHT)
        else:
            page.sheet[f"B{row}"].number_format = "@"  # or a pick of 60E1 would enter 600
        _validate(page, f"B{row}", name)
    for column, name in enumerate(("EI", "Z_head", "Z_foot"), 1):
        typed = f'IF(ISBLANK(rail_{name}),"",rail_{name})'
        used = f"IF(rail_number>1,INDEX(rail_data,rail_number,{column}),{typed})"
        page.formula(f"C{_ROWS[f'rail_{name}']}", used, f"{name}_used", "0.0")
    _strike_out(page, f"B{_ROWS['rail_EI']}:B{_ROWS['rail_Z_foot']}", "rail")


def _wheels(page: Page) -> None:
    keys = "wheels position load position_used load_used moment_share reaction_share"
    page.headings(WHEELS_ROW, "ABCDEFG", keys.split())
    page.sheet.row_dimensions[WHEELS_ROW].height = 46
    first, last = WHEEL_ROWS[0], WHEEL_ROWS[-1]
    for number, row in enumerate(WHEEL_ROWS, 1):
        page.put(f"A{row}", number, alignment=Alignment(horizontal="left"))
    for column, beside, name in (("B", "D", "positions"), ("C", "E", "loads")):
        for number, row in enumerate(WHEEL_ROWS, 1):
            cell, wheel = f"{column}{row}", f"vehicle_number,{number}"
            page.put(cell, _FIRST_WHEELS[name].get(number), **_MARKED)
            listed = f'IF(INDEX(vehicle_loads,{wheel})>0,INDEX(vehicle_{name},{wheel}),"")'
            used = f'IF(vehicle_number>1,{listed},IF({cell}="","",{cell}))'
            page.formula(f"{beside}{row}", used, shown="0.00")
        _validate(page, f"{column}{first}:{column}{last}", f"wheel_{name}")
    _strike_out(page, f"B{first}:C{last}", "vehicle")


def _validate(page: Page, cells: str, name: str) -> None:
    """Name the cells, and let them take only a number in range or a pick from their list."""
    page.name(cells, name)
    rule = DataValidation("list", f"{name}_names", showErrorMessage=True, sqref=cells)
    if number := NUMBERS.get(name):
        rule.type, rule.operator, rule.allowBlank = "decimal", "between", True
        rule.formula1, rule.formula2 = f"{number.low:G}", f"{number.high:G}"
        rule.error = page.words["range"].format(low=f"{number.low:g}", high=f"{number.high:g}")
    page.sheet.add_data_validation(rule)


def _strike_out(page: Page, cells: str, choice: str) -> None:
    """Show that a pick from a list overrides these typed values."""
    picked = f'$B${_ROWS[choice]}<>"{page.words["own"]}"'
    style = DifferentialStyle(font=Font(color="999999", strike=True))
    page.sheet.conditional_formatting.add(cells, Rule("expression", formula=[picked], dxf=style))
