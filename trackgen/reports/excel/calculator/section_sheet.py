"""The sheet for Xie's own method: static results with each wheel in turn at the section."""

from collections.abc import Sequence
from typing import NamedTuple

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import entries, inputs
from trackgen.reports.excel.calculator.inputs import WHEELS, Number
from trackgen.reports.excel.page import ALARMING, RIGHT, Page
from trackgen.reports.text.words import Words

WIDTHS = (38, 14, 15, 14, 15, 15)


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
            f"MAX({moments})*1000/{Z.used}",
            beside.format(part=part, Z=Z.used),
            "MPa",
            Z.valid(),
        )
        for part, Z in (("foot", inputs.Z_FOOT), ("head", inputs.Z_HEAD))
    ]


_SMEARED = _moment("sum_Mwinkler")
_SOUND = (
    _Line("moment_midspan", _moment("sum_Mmid"), _SMEARED, "kN·m"),
    _Line("moment_sleeper", _moment("sum_M"), _SMEARED, "kN·m"),
    _Line("reaction", "MAX(sum_R)", "MAX(sum_Rwinkler)", "kN"),
    _Line("deflection", "reaction/stiffness", "MAX(sum_Rwinkler)/stiffness", "mm"),
    *_stresses("", "moment_midspan,moment_sleeper", _SMEARED + "*1000/{Z}"),
)
_SOFT = (
    _Line("soft_moment", _moment("sum_Msoft"), "moment_sleeper", "kN·m"),
    _Line("soft_moment_beside", _moment("sum_Mbeside"), "moment_midspan", "kN·m"),
    _Line("soft_deflection", "MAX(sum_ysoft)/stiffness", "deflection", "mm"),
    _Line("soft_reaction", "mu_used*MAX(sum_ysoft)", "reaction", "kN"),
    _Line("soft_reaction_next", "MAX(sum_Rnext)", "reaction", "kN"),
    *_stresses("soft_", "soft_moment,soft_moment_beside", "stress_{part}"),
)
_LOOKED_UP = {"midspan_M": "Mmid", "midspan_y": "y", "sleeper_R": "R", "sleeper_M": "M"}


def fill(page: Page, words: Words) -> None:
    """A result whose inputs are wrong shows as a dash."""
    own = words["calculator"]["section"]
    page.put("A1", own["title"], **xlsx.TITLE)
    page.paragraph("A2:F2", own["about"])
    page.formula("A3", "message", font=ALARMING, alignment=Alignment())
    _headings(page, 4, own["sound_headings"])
    row = _lines(page, 5, _SOUND, "inputs_ok", "E{0}/B{0}", own)
    _headings(page, row + 1, own["soft_headings"])
    _input(page, row + 2, inputs.SOFT_RATIO, words)
    row = _lines(page, row + 3, _SOFT, "soft_ok", "B{0}/E{0}", own)
    page.headings(row + 1, "AB", [own["lookup"]])
    _input(page, row + 2, inputs.LOOKUP_K, words)
    _input(page, row + 3, inputs.LOOKUP_X, words)
    for last, (name, source) in enumerate(_LOOKED_UP.items(), row + 4):
        page.put(f"A{last}", own[f"lookup_{name}"])
        _show(page, f"B{last}", f"point_{source}", "lookup_ok", 6, f"lookup_{name}")
    _headings(page, last + 2, own["share_headings"])
    _shares(page, last + 3)


def _headings(page: Page, row: int, texts: Sequence[str]) -> None:
    page.headings(row, "ABCDEF"[: len(texts)], texts)
    page.sheet.row_dimensions[row].height = 32


def _input(page: Page, row: int, each: Number, words: Words) -> None:
    page.put(f"A{row}", entries.label(each, words))
    entries.number(page, f"B{row}", each, words)


def _show(page: Page, cell: str, formula: str, guard: str, decimals: int, name: str = "") -> None:
    page.formula(cell, f'IF({guard},{formula},"–")', name, f"{0:.{decimals}f}")


def _lines(
    page: Page, top: int, lines: Sequence[_Line], shared: str, ratio: str, names: dict[str, str]
) -> int:
    """`shared` is the guard of them all. Return the row after them."""
    for row, line in enumerate(lines, top):
        guard = f"AND({shared},{line.needs})" if line.needs else shared
        decimals = {"MPa": 1, "mm": 3}.get(line.unit, 2)
        page.put(f"A{row}", names[line.name])
        _show(page, f"B{row}", line.static, guard, decimals, line.name)
        _show(page, f"C{row}", f"B{row}*dynamic_factor", guard, decimals)
        page.put(f"D{row}", line.unit, alignment=RIGHT)
        _show(page, f"E{row}", line.beside, guard, decimals)
        page.formula(f"F{row}", f'IFERROR({ratio.format(row)},"–")', shown="0.000")
    return top + len(lines)


def _shares(page: Page, top: int) -> None:
    """Each wheel's part of the largest moment and of the largest reaction."""
    for number, row in enumerate(range(top, top + WHEELS), 1):
        load = f"INDEX(wheel_W,{number})"
        page.formula(f"A{row}", f'IF({load}>0,{number},"")', alignment=Alignment("left"))
        for column, name, scale in (("B", "Mmid", "*spacing/1000"), ("C", "R", "")):
            pair = f"(MATCH(MAX(sum_{name}),sum_{name},0)-1)*{WHEELS}+{number}"
            share = f"{load}*INDEX(pair_{name},{pair}){scale}"
            page.formula(f"{column}{row}", f'IF({load}>0,{share},"")', shown="0.00")
    for column, name in (("B", "moment_shares"), ("C", "reaction_shares")):
        page.name(f"{column}{top}:{column}{top + WHEELS - 1}", name)
