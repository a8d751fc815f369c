"""The sheet that adds up an influence line over several wheels.

It reads the line with the look-up's own formulas, once for each wheel. In a formula, @ stands for
the panel's prefix, as in `finder`.
"""

from collections.abc import Mapping
from typing import NamedTuple

from openpyxl.styles import Alignment

from trackgen.reports.excel.lookup import finder, lines
from trackgen.reports.excel.lookup.panels import PROMINENT, LookupPanel
from trackgen.reports.excel.lookup.series import Path
from trackgen.reports.excel.page import filled, first_complaint, quoted
from trackgen.reports.layout.table import Layout

PREFIX = "sum"
WIDTHS = (32, 13, 13, 13, 15, 13)
_WHEELS = range(1, 13)
# The sheet opens with one wheel only, so that a script which fills the first cells of the lists
# leaves no example behind.
_FIRST_X = 0
_FIRST_LOAD = 100  # kN
# Wide enough for any beam, but not for metres in place of millimetres, or N/mm for kN/mm.
_PLAUSIBLE = {"L": (100, 100_000, "mm"), "D": (0.1, 5000, "kN/mm")}
_BESIDE = Alignment(horizontal="left", vertical="center", indent=1)


class RealUnit(NamedTuple):
    """What turns a sum of loads in kN times coefficients into a real unit."""

    factor: str  # a formula, with L in mm and D in kN/mm
    unit: str


# By the coefficient's unit. L²/EI is 24K/DL, which holds whether K was typed or not.
SCALES = {
    "W": RealUnit("1", "kN"),
    "WL": RealUnit("@spacing/1000", "kN·m"),
    "W/D": RealUnit("1/@stiffness", "mm"),
    "WL²/EI": RealUnit("24000*@K_used/(@stiffness*@spacing)", "mrad"),
}


def refusal(layout: Layout, words: Mapping[str, str]) -> str:
    """Say why a table cannot be added up, or return nothing if it can."""
    if lines.can_be_added(layout):
        return ""
    if lines.is_under_a_wheel(layout):
        return words["not_linear"]
    return words["not_a_line"]


def lay_out(panel: LookupPanel, first: Path) -> None:
    """Lay out the panel, opening on the picks `first`."""
    words = panel.words["sum"]
    panel.add_table_picks(first, "lookup_summed")
    panel.add_K('"K"', "", "OR(@from_track,@needs_L)", "OR(@from_track,@needs_D)")
    panel.working |= {
        "refusal": 'IF(@table_row=0,"",INDEX(lookup_refusal,@table_row)&"")',
        "across": "@K_used",
    }
    panel.working |= finder.find_columns(panel.words, [('@refusal=""', "@refusal")])

    checks = [('@columns_complaint=""', "@columns_complaint")]
    for wheel in _WHEELS:
        panel.working |= _wheel_steps(wheel, panel.words, words)
        checks.append((f'@wheel{wheel}_fault=""', f"@wheel{wheel}_fault"))
    checks.append(("COUNT(@loads)>0", quoted(words["no_wheels"])))
    panel.working["complaint"] = first_complaint(checks)
    panel.working |= _scale_steps(words)

    _add_results(panel, words)
    _add_wheels(panel, words)
    panel.row += 1
    for note in words["notes"]:
        panel.row += 1
        panel.page.paragraph(f"A{panel.row}:F{panel.row}", note)


def _wheel_steps(
    wheel: int, lookup_words: Mapping[str, str], words: Mapping[str, str]
) -> dict[str, str]:
    """Read the line under one wheel. Its `fault` is a message if that wheel spoils the sum."""
    place = f"wheel{wheel}_"
    here = f"@{place}"
    x = f"INDEX(@x,{wheel})"
    load = f"INDEX(@loads,{wheel})"
    checks = [
        (f"COUNT({here}down,{here}load)=2", filled(words["half_filled"], number=str(wheel))),
        (
            f'{here}complaint=""',
            filled(words["at_wheel"], number=str(wheel), complaint=f"{here}complaint"),
        ),
    ]
    return {
        f"{place}empty": f"IFERROR(LEN({x}&{load})=0,FALSE)",
        f"{place}down": f'IF(ISNUMBER({x}),{x},"")',
        f"{place}load": f'IF(ISNUMBER({load}),{load},"")',
        **finder.read_rows(lookup_words, place),
        f"{place}fault": f'IF({here}empty,"",{first_complaint(checks)})',
    }


def _scale_steps(words: Mapping[str, str]) -> dict[str, str]:
    """Find the factor to real units, or say in `@scale_fault` that it lacks L or D."""
    factor = '""'
    unit = '""'
    for coefficient_unit, scale in SCALES.items():
        is_picked = f"@series_unit={quoted(coefficient_unit)}"
        factor = f"IF({is_picked},{scale.factor},{factor})"
        unit = f"IF({is_picked},{quoted(scale.unit)},{unit})"

    steps = {}
    checks = []
    for symbol, cell in (("L", "@spacing"), ("D", "@stiffness")):
        units = [name for name, scale in SCALES.items() if cell in scale.factor]
        any_is_picked = ",".join(f"@series_unit={quoted(name)}" for name in units)
        steps[f"needs_{symbol}"] = f"OR({any_is_picked})"
        low, high, its_unit = _PLAUSIBLE[symbol]
        is_plausible = f"IF(ISNUMBER({cell}),AND({cell}>={low},{cell}<={high}),FALSE)"
        complaint = words["no_scale"].format(name=symbol, low=low, high=high, unit=its_unit)
        checks.append((f"IF(@needs_{symbol},{is_plausible},TRUE)", quoted(complaint)))
    steps["scale_fault"] = first_complaint(checks)
    steps["scale"] = f'IF(AND(@complaint="",@scale_fault=""),{factor},"")'
    steps["scale_unit"] = f'IF(ISNUMBER(@scale),{unit},"")'
    return steps


def _add_results(panel: LookupPanel, words: Mapping[str, str]) -> None:
    """Add the sum and the result in real units, each with its bound, and any message."""
    page = panel.page
    error = panel.words["error"]
    panel.row += 1
    panel.add_result("value", words["value"], 'IF(@complaint="",SUM(@shares),"–")', "0.000")
    panel.add_result("error", error, 'IF(@complaint="",SUM(@bounds),"–")', "0.000")

    result = 'IF(ISNUMBER(@scale),@value*@scale,"–")'
    panel.add_result("result", words["result"], result, "0.000", font=PROMINENT)
    unit = panel.resolve("@scale_unit")
    page.formula(f"C{panel.row}", unit, panel.resolve("@unit"), font=PROMINENT, alignment=_BESIDE)
    # Whoever types K may overlook the L and D that the sheet came with, so they are spelled out.
    L = 'IF(@needs_L,"L = "&@spacing&" mm   ","")'
    D = 'IF(@needs_D,"D = "&@stiffness&" kN/mm","")'
    basis = panel.resolve(f'IF(ISNUMBER(@scale),{L}&{D},"")')
    page.formula(f"D{panel.row}", basis, alignment=Alignment(vertical="center"))
    panel.add_result("result_error", error, 'IF(ISNUMBER(@scale),@error*@scale,"–")', "0.000")
    page.formula(f"C{panel.row}", unit, alignment=_BESIDE)
    panel.add_message('IF(@complaint="",@scale_fault,@complaint)')


def _add_wheels(panel: LookupPanel, words: Mapping[str, str]) -> None:
    """Add a row for each wheel: its x and load to type, and its coefficient, share and bound."""
    page = panel.page
    panel.row += 1
    headings = [words[key] for key in ("wheel", "x", "load", "coefficient", "share", "bound")]
    page.headings(panel.row, "ABCDEF", headings)
    page.sheet.row_dimensions[panel.row].height = 32
    top = panel.row + 1
    for wheel in _WHEELS:
        panel.row += 1
        row = panel.row
        here = f"@wheel{wheel}_"
        page.put(f"A{row}", wheel, alignment=_BESIDE)
        page.entry(f"B{row}", _FIRST_X if row == top else None)
        page.cell(f"B{row}").number_format = "0.000"
        page.entry(f"C{row}", _FIRST_LOAD if row == top else None)
        results = (
            ("D", f"{here}interpolated", "0.00000"),
            ("E", f"{here}load*{here}interpolated", "0.000"),
            ("F", f"ABS({here}load)*{here}bound", "0.000"),
        )
        for column, result, shown in results:
            formula = f'IF({here}empty,"",IF({here}fault="",{result},"–"))'
            page.formula(f"{column}{row}", panel.resolve(formula), shown=shown)
    names = ("@x", "@loads", "@coefficients", "@shares", "@bounds")
    for column, name in zip("BCDEF", names, strict=True):
        page.name(f"{column}{top}:{column}{panel.row}", panel.resolve(name))
