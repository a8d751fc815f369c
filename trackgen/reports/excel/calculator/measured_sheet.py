"""The sheet that gives D from deflections measured over a sleeper (Xie 1979, §3-1)."""

import math

from openpyxl.styles import Alignment

from trackgen import limits
from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import doubts, entries, guards, inputs
from trackgen.reports.excel.calculator.inputs import Number
from trackgen.reports.excel.calculator.work import Work
from trackgen.reports.excel.page import ALARM, ALARMING, Page, first_complaint, quoted
from trackgen.reports.text.words import Words

WIDTHS = (26, 16, 14, 12, 16, 44)
_READINGS = 200
_STEPS = 200  # of K; between two, the logarithms are straight to 1e-4
_LOAD = Number("measured_load", inputs.LOADS.low, inputs.LOADS.high, "kN", 125)
_DEFLECTION = Number("measured_deflections", 0.001, 1000, "mm")
_EXAMPLES = dict(enumerate((0.92, 1.05, 0.81)))
_TOP = 13


def add_curve(work: Work) -> None:
    """The flexibility y·EI/WL³ = R0/24K of sound track, for K from the largest down."""
    step = math.log(limits.K_MAX / limits.K_MIN) / _STEPS
    columns = {
        "K": f"{limits.K_MAX:G}*EXP(-{{n}}*{step})",
        "p": "SQRT(4+2*[K])",
        "s": "SQRT(6*[K])",
        "R0": "[K]*(3*[p]+[s])/([p]*[s]*SQRT((([p]+[s])/2)^2-1))",
        "flexibility": "[R0]/(24*[K])",
    }
    work.add("curve", range(_STEPS + 1), columns)
    along = "LN([flexibility]/INDEX(curve_flexibility,[row]))"
    length = "LN(INDEX(curve_flexibility,[row]+1)/INDEX(curve_flexibility,[row]))"
    inside = "AND([flexibility]>=MIN(curve_flexibility),[flexibility]<MAX(curve_flexibility))"
    ready = f'AND(measured_message="",{_DEFLECTION.valid("[y]")})'
    typed = f"INDEX({_DEFLECTION.name},{{n}})"
    readings = {
        "y": f'IFERROR(IF({typed}="","",{typed}),FALSE)',
        "flexibility": f"IF({ready},[y]/1000*rail_EI_used/({_LOAD.name}*(spacing/1000)^3),0)",
        "row": f"IF({inside},MATCH([flexibility],curve_flexibility),0)",
        "K": f'IF([row]>0,INDEX(curve_K,[row])*EXP(-{step}*{along}/{length}),"")',
    }
    work.add("reading", range(1, _READINGS + 1), readings)


def fill(page: Page, words: Words) -> None:
    """It takes the rail and the spacing from the first sheet."""
    own = words["calculator"]["measured"]
    page.put("A1", own["title"], **xlsx.TITLE)
    page.paragraph("A2:F2", own["about"])
    needed = (inputs.PICKS[0], inputs.EI, inputs.SPACING, _LOAD)
    complaint = first_complaint([guards.check(each, words) for each in needed])
    page.formula("A3", complaint, "measured_message", font=ALARMING, alignment=Alignment())
    page.put("A4", f"{entries.label(_LOAD, words)} ({_LOAD.unit})")
    entries.number(page, "B4", _LOAD, words)
    doubt = doubts.of_readings(_LOAD, words)
    page.formula("A5", doubt, "measured_warning", font=ALARMING, alignment=Alignment())
    page.headings(6, "AB", own["spread_headings"])
    for row, function in enumerate(("COUNT", "MIN", "MEDIAN", "AVERAGE", "MAX"), 7):
        page.put(f"A{row}", own["spread"][row - 7])
        statistic = f'IF(COUNT(measured_stiffness)>0,{function}(measured_stiffness),"–")'
        page.formula(f"B{row}", statistic, shown="0" if function == "COUNT" else "0.0")
    page.headings(_TOP, "ABCDEF", own["headings"])
    page.sheet.row_dimensions[_TOP].height = 32
    page.sheet.print_title_rows = f"{_TOP}:{_TOP}"
    for number in range(_READINGS):
        _reading(page, number, quoted(own["wrong"]))
    first, last = _TOP + 1, _TOP + _READINGS
    entries.restrict(page, f"B{first}:B{last}", _DEFLECTION, words)
    for column, name in zip("CDE", ("stiffness", "K", "modulus"), strict=True):
        page.name(f"{column}{first}:{column}{last}", f"measured_{name}")


def _reading(page: Page, number: int, complaint: str) -> None:
    row = _TOP + 1 + number
    K, y = (f"INDEX(reading_{part},{number + 1})" for part in ("K", "y"))
    page.entry(f"A{row}", None)
    page.sheet[f"A{row}"].number_format, page.sheet[f"A{row}"].alignment = "@", Alignment("left")
    page.entry(f"B{row}", _EXAMPLES.get(number))
    D = f"24*D{row}*rail_EI_used/(spacing/1000)^3/1000"
    page.formula(f"C{row}", f'IF(D{row}="","",{D})', shown="0.0")
    page.formula(f"D{row}", K, shown="0.00000")
    page.formula(f"E{row}", f'IF(D{row}="","",C{row}*1000/spacing)', shown="0.0")
    wrong = f'IF(AND({y}<>"",D{row}="",measured_message=""),{complaint},"")'
    page.formula(
        f"F{row}", wrong, font=xlsx.font(color=ALARM), alignment=Alignment("left", indent=1)
    )
