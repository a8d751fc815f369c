"""The sheet for Xie's static method: the results with each wheel in turn at the section."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import entries, inputs
from trackgen.reports.excel.calculator.inputs import WHEELS, Number
from trackgen.reports.excel.page import ALARMING, RIGHT, Page
from trackgen.reports.text.words import Words

WIDTHS = (38, 14, 15, 14, 15, 15)
_DECIMALS = {"kN·m": 2, "kN": 2, "mm": 3, "MPa": 1}
# The tables' coefficients that the sheet gives, and their columns in the working's list `point`.
_COEFFICIENTS = {"midspan_M": "Mmid", "midspan_y": "y", "sleeper_R": "R", "sleeper_M": "M"}


class _Result(NamedTuple):
    """A row of the sheet. Its name is both its defined name and the key of its label."""

    name: str
    static: str  # its formula
    compared_with: str  # the formula of the value beside it
    unit: str
    needs: str = ""  # a condition of its own, without which it shows a dash

    @property
    def factor(self) -> str:
        """A formula for the factor on its static value. Only a stress has the lateral one."""
        return "factor_on_load*factor_on_stress" if self.unit == "MPa" else "factor_on_load"


def fill(page: Page, words: Words) -> None:
    """Lay out the sheet. A result whose inputs are wrong shows as a dash."""
    labels = words["calculator"]["section"]
    page.put("A1", labels["title"], **xlsx.TITLE)
    page.paragraph("A2:F2", labels["about"])
    page.formula("A3", "message", font=ALARMING, alignment=Alignment())

    row = 4
    _write_headings(page, row, labels["sound_headings"])
    for result in _sound_results():
        row += 1
        _write_result(page, row, result, labels, valid="inputs_ok", ratio=f"E{row}/B{row}")

    row += 2
    _write_headings(page, row, labels["soft_headings"])
    row += 1
    _write_input(page, row, inputs.SOFT_RATIO, words)
    for result in _soft_results():
        row += 1
        _write_result(page, row, result, labels, valid="soft_ok", ratio=f"B{row}/E{row}")

    row += 2
    page.headings(row, "AB", [labels["lookup"]])
    for number in (inputs.LOOKUP_K, inputs.LOOKUP_X):
        row += 1
        _write_input(page, row, number, words)
    for name, column in _COEFFICIENTS.items():
        row += 1
        page.put(f"A{row}", labels[f"lookup_{name}"])
        _show(page, f"B{row}", f"point_{column}", "lookup_ok", 6, f"lookup_{name}")

    row += 2
    _write_headings(page, row, labels["share_headings"])
    _write_shares(page, row + 1)


def _sound_results() -> list[_Result]:
    """List the results on sound track, each beside that of a continuous foundation."""
    winkler_moment = _largest_moment("sum_Mwinkler")
    results = [
        _Result("moment_midspan", _largest_moment("sum_Mmid"), winkler_moment, "kN·m"),
        _Result("moment_sleeper", _largest_moment("sum_M"), winkler_moment, "kN·m"),
        _Result("reaction", "MAX(sum_R)", "MAX(sum_Rwinkler)", "kN"),
        _Result("deflection", "reaction/stiffness", "MAX(sum_Rwinkler)/stiffness", "mm"),
    ]
    for part, Z in (("foot", inputs.Z_FOOT), ("head", inputs.Z_HEAD)):
        stress = _stress("MAX(moment_midspan,moment_sleeper)", Z)
        winkler_stress = _stress(winkler_moment, Z)
        results.append(_Result(f"stress_{part}", stress, winkler_stress, "MPa", Z.valid()))
    return results


def _soft_results() -> list[_Result]:
    """List the results by one soft sleeper, each beside that of sound track."""
    results = [
        _Result("soft_moment", _largest_moment("sum_Msoft"), "moment_sleeper", "kN·m"),
        _Result("soft_moment_beside", _largest_moment("sum_Mbeside"), "moment_midspan", "kN·m"),
        _Result("soft_deflection", "MAX(sum_ysoft)/stiffness", "deflection", "mm"),
        _Result("soft_reaction", "mu_used*MAX(sum_ysoft)", "reaction", "kN"),
        _Result("soft_reaction_next", "MAX(sum_Rnext)", "reaction", "kN"),
    ]
    for part, Z in (("foot", inputs.Z_FOOT), ("head", inputs.Z_HEAD)):
        stress = _stress("MAX(soft_moment,soft_moment_beside)", Z)
        results.append(_Result(f"soft_stress_{part}", stress, f"stress_{part}", "MPa", Z.valid()))
    return results


def _largest_moment(column: str) -> str:
    """Return the largest of a column of moments in kN times spacings, in kN·m."""
    return f"MAX({column})*spacing/1000"


def _stress(moment: str, Z: Number) -> str:
    """Return the bending stress in MPa, for a moment in kN·m and a section modulus in cm³."""
    return f"{moment}*1000/{Z.used}"


def _write_headings(page: Page, row: int, texts: Sequence[str]) -> None:
    page.headings(row, "ABCDEF"[: len(texts)], texts)
    page.sheet.row_dimensions[row].height = 32


def _write_input(page: Page, row: int, number: Number, words: Words) -> None:
    page.put(f"A{row}", entries.label(number, words))
    entries.number(page, f"B{row}", number, words)


def _write_result(
    page: Page, row: int, result: _Result, labels: dict[str, str], valid: str, ratio: str
) -> None:
    """Write the static and the dynamic value, the value to compare with, and their ratio."""
    if result.needs:
        valid = f"AND({valid},{result.needs})"
    decimals = _DECIMALS[result.unit]
    page.put(f"A{row}", labels[result.name])
    _show(page, f"B{row}", result.static, valid, decimals, result.name)
    _show(page, f"C{row}", f'IFERROR(B{row}*{result.factor},"–")', valid, decimals)
    page.put(f"D{row}", result.unit, alignment=RIGHT)
    _show(page, f"E{row}", result.compared_with, valid, decimals)
    page.formula(f"F{row}", f'IFERROR({ratio},"–")', shown="0.000")


def _show(page: Page, cell: str, formula: str, valid: str, decimals: int, name: str = "") -> None:
    """Write a formula that shows a dash unless `valid` holds."""
    number_format = "0." + "0" * decimals
    page.formula(cell, f'IF({valid},{formula},"–")', name, number_format)


def _write_shares(page: Page, top: int) -> None:
    """Write each wheel's part of the largest moment and of the largest reaction."""
    for row, wheel in enumerate(range(1, WHEELS + 1), top):
        is_used = f"INDEX(wheel_W,{wheel})>0"
        moment = _share("Mmid", wheel) + "*spacing/1000"
        reaction = _share("R", wheel)
        page.formula(f"A{row}", f'IF({is_used},{wheel},"")', alignment=Alignment("left"))
        page.formula(f"B{row}", f'IF({is_used},{moment},"")', shown="0.00")
        page.formula(f"C{row}", f'IF({is_used},{reaction},"")', shown="0.00")
    bottom = top + WHEELS - 1
    page.name(f"B{top}:B{bottom}", "moment_shares")
    page.name(f"C{top}:C{bottom}", "reaction_shares")


def _share(quantity: str, wheel: int) -> str:
    """Return a wheel's load times its coefficient, with the worst wheel at the section."""
    worst_wheel = f"MATCH(MAX(sum_{quantity}),sum_{quantity},0)"
    pair = f"({worst_wheel}-1)*{WHEELS}+{wheel}"
    return f"INDEX(wheel_W,{wheel})*INDEX(pair_{quantity},{pair})"
