"""The calculator's working sheet: the closed form of `mechanics/regular.py`, in cells.

The recurrence for g runs down a column, so the one real form serves every K.
"""

import re
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator.page import WHEELS
from trackgen.reports.text.words import Words

CHART_POINTS = 81
_SLEEPERS = 260  # at the smallest K, the influence left there is below 1e-17
_TOP = 3  # the first row of every list


class Work:
    """Lists of formulas side by side. Each column gets a defined name, which later formulas use.

    It takes the names `K_used`, `K_lookup`, `x_lookup`, `mu_used`, `wheel_x`, in spacings, and
    `wheel_W`, which is 0 for an unused wheel.
    """

    def __init__(self, book: Workbook, words: Words) -> None:
        self.book, self.titles = book, words["calculator"]["work"]
        self.sheet: Any = book.create_sheet(words["calculator"]["work_sheet"])
        xlsx.set_up_page(self.sheet, "A4", landscape=True, tall=1)
        self.sheet.freeze_panes = f"A{_TOP}"
        self.columns: dict[str, int] = {}
        self.next = 1

    def fill(self) -> None:
        """Write every list."""
        self._kernel("track", "K_used")
        self._kernel("lookup", "K_lookup")
        self._lookup()
        self._pairs()
        self._sums()
        self._list(
            "chart",
            CHART_POINTS,
            {
                "chart_x": f"({{n}}-{CHART_POINTS // 2})/5",
                **self._influence("chart", "track", "[chart_x]"),
                **_foundation("chart", "[chart_x]"),
            },
        )

    def _lookup(self) -> None:
        far, near = (_line("lookup", "R", f"[point_{side}]") for side in ("far", "near"))
        # The span's own bending, under the moments over its sleepers and under the wheel.
        bending = "[point_Mmean]/8+(1-[point_eta])*(0.75-(1-[point_eta])^2)/12"
        deflection = {
            "point_Rmean": f"({far}+{near})/2",
            "point_eta": "MIN([point_d]+0.5,1)",
            "point_y": f"[point_Rmean]+24*K_lookup*({bending})",
        }
        self._list("point", 1, self._influence("point", "lookup", "x_lookup") | deflection)

    def _kernel(self, name: str, K: str) -> None:
        self._list(
            f"{name}_roots",
            1,
            {
                f"{name}_p": f"SQRT(4+2*{K})",
                f"{name}_s": f"SQRT(6*{K})",
                f"{name}_h": f"({name}_p+{name}_s)/2",
                f"{name}_cos": f"(1-{K})/{name}_h",
                f"{name}_sinh": f"SQRT(({name}_s/2+{K}/({name}_p+2))*({name}_h+1))",
                f"{name}_sigma": f"2*{name}_cos/({name}_h+{name}_sinh)",
                f"{name}_pi": f"1/({name}_h+{name}_sinh)^2",
            },
        )
        g, d = f"{name}_g", f"{name}_d"
        g0 = f"{name}_h/(4*{name}_p*{name}_s*{name}_sinh)"
        self._list(
            name,
            _SLEEPERS,
            {
                g: (g0, f"[{g}-1]*{name}_cos/{name}_h", f"{name}_sigma*[{g}-1]-{name}_pi*[{g}-2]"),
                d: (
                    f"-2*[{g}]*{name}_s/{name}_h",
                    f"({name}_sigma-2)*[{g}]+(1-{name}_pi)*[{g}-1]",
                    f"{name}_sigma*[{d}-1]-{name}_pi*[{d}-2]",
                ),
                f"{name}_RP": f"4*{K}*([{d}]+6*[{g}])",
                f"{name}_RT": f"4*{K}*[{d}]",
                f"{name}_MP": f"-[{d}]",
                f"{name}_MT": f"4*{K}*[{g}]",
            },
        )

    def _influence(self, name: str, kernel: str, x: str) -> dict[str, str]:
        """R and M over a sleeper, and M at mid-span, for a wheel at x from each."""
        d, far, near = (f"[{name}_{part}]" for part in ("d", "far", "near"))
        return {
            f"{name}_d": f"MIN(ABS({x}),{_SLEEPERS - 4})",
            f"{name}_far": f"{d}+0.5",
            f"{name}_near": f"ABS({d}-0.5)",
            f"{name}_R": _line(kernel, "R", d),
            f"{name}_M": _line(kernel, "M", d),
            f"{name}_Mmean": f"({_line(kernel, 'M', far)}+{_line(kernel, 'M', near)})/2",
            f"{name}_Mmid": f"[{name}_Mmean]+MAX(0.5-{d},0)/2",
        }

    def _pairs(self) -> None:
        """The effect of each wheel, with each wheel in turn at the section."""
        # The soft sleeper may lie half a spacing or a whole one to either side of the section.
        sides = {"left": "-1", "right": "+1", "before": "-0.5", "after": "+0.5"}
        self._list(
            "pair",
            WHEELS**2,
            {
                "pair_x": "INDEX(wheel_x,{other})-INDEX(wheel_x,{wheel})",
                **self._influence("pair", "track", "[pair_x]"),
                **{
                    f"pair_{side}": f"MIN(ABS([pair_x]{shift}),{_SLEEPERS - 4})"
                    for side, shift in sides.items()
                },
                **{f"pair_R{side}": _line("track", "R", f"[pair_{side}]") for side in sides},
                **_foundation("pair", "[pair_x]"),
            },
        )

    def _sums(self) -> None:
        """Totals over the wheels. A soft sleeper is sound track plus Xie's compensating load."""
        rest = "2*(INDEX(track_MP,1)-INDEX(track_MP,2))"  # 1 − R0, with all its digits
        self._list(
            "soft",
            1,
            {
                "soft_R0": "INDEX(track_RP,1)",
                "soft_R1": "INDEX(track_RP,2)",
                "soft_Mbeside": "(INDEX(track_MP,1)+INDEX(track_MP,2))/2",
                "soft_gain": f"(1-mu_used)/({rest}+mu_used*soft_R0)",
            },
        )
        names = ("R", "M", "Mmid", "Rleft", "Rright", "Rbefore", "Rafter", "Rwinkler", "Mwinkler")
        totals = {f"sum_{name}": f"SUMPRODUCT(wheel_W,<pair_{name}>)" for name in names} | {
            "sum_Msoft": "[sum_M]+soft_gain*[sum_R]*INDEX(track_MP,1)",
            "sum_ysoft": "[sum_R]*(1+soft_gain*soft_R0)",
            "sum_Rnext": "[sum_R]+" + _worse_side("soft_R1", "Rleft", "Rright"),
            "sum_Mbeside": "[sum_Mmid]+" + _worse_side("soft_Mbeside", "Rbefore", "Rafter"),
        }
        self._list(
            "sum",
            WHEELS,
            {name: f'IF(INDEX(wheel_W,{{n}}+1)>0,{total},"")' for name, total in totals.items()},
        )

    def _list(self, title: str, rows: int, columns: dict[str, Any]) -> None:
        """In a formula, [name] is that column's cell in the same row, and [name-1] the one above.

        <name> is the wheel's own stretch of that column. {n} counts rows from 0. A tuple gives
        the first rows formulas of their own.
        """
        xlsx.fill(self.sheet.cell(1, self.next), self.titles[title], font=xlsx.font(bold=True))
        for name, formulas in columns.items():
            number = self.columns[name] = self.next
            self.next += 1
            xlsx.fill(self.sheet.cell(2, number), name, **xlsx.HEADING)
            self.sheet.column_dimensions[letter(number)].width = 15
            xlsx.define(
                self.book,
                name,
                self.sheet.title,
                f"${letter(number)}${_TOP}"
                + (f":${letter(number)}${_TOP + rows - 1}" if rows > 1 else ""),
            )
            formulas = formulas if isinstance(formulas, tuple) else (formulas,)
            for n in range(rows):
                self.sheet.cell(
                    _TOP + n, number, "=" + self._resolved(formulas[min(n, len(formulas) - 1)], n)
                )
        self.next += 1

    def _resolved(self, formula: str, n: int) -> str:
        def cell(match: re.Match[str]) -> str:
            return f"{letter(self.columns[match[1]])}{_TOP + n + int(match[2] or 0)}"

        def stretch(match: re.Match[str]) -> str:
            column, first = letter(self.columns[match[1]]), _TOP + n * WHEELS
            return f"{column}{first}:{column}{first + WHEELS - 1}"

        formula = re.sub(r"<(\w+)>", stretch, re.sub(r"\[(\w+)(-\d)?\]", cell, formula))
        return formula.format(n=n, wheel=n // WHEELS + 1, other=n % WHEELS + 1)


def _line(kernel: str, value: str, d: str) -> str:
    """R or M over a sleeper for a wheel d ≥ 0 away: Σ P·(P kernel) + T·(T kernel)."""
    eta = f"({d}-INT({d}))"
    P0, P1, T0, T1 = (
        f"INDEX({kernel}_{value}{term},INT({d})+{step})" for term in "PT" for step in (1, 2)
    )
    return f"((1-{eta})*{P0}+{eta}*{P1}-{eta}*(1-{eta})*((2-{eta})*{T0}+(1+{eta})*{T1}))"


def _worse_side(effect: str, *sides: str) -> str:
    """What the compensating load adds, with the soft sleeper on whichever side is worse."""
    return f"MAX({','.join(f'soft_gain*{effect}*[sum_{side}]' for side in sides)})"


def _foundation(name: str, x: str) -> dict[str, str]:
    phase, k = f"[{name}_kx]", "(6*K_used)^0.25"
    return {
        f"{name}_kx": f"MIN({k}*ABS({x}),100)",
        f"{name}_Rwinkler": f"{k}/2*EXP(-{phase})*(COS({phase})+SIN({phase}))",
        f"{name}_Mwinkler": f"EXP(-{phase})*(COS({phase})-SIN({phase}))/(4*{k})",
    }
