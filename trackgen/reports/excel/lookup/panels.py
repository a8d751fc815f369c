"""The look-up sheet's two panels: one for any table, and one for the design tables."""

from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.lookup import finder
from trackgen.reports.excel.lookup.series import Path
from trackgen.reports.excel.page import ALARMING, GREYED, WRAPPED, Page, filled, quoted
from trackgen.reports.text.words import Words

WIDTHS = (30, 44, 3, 16, 15, 15)
TABLE_PICKS = ("table", "quantity", "case")
DESIGN_PICKS = ("rail", "vehicle", "damage", "quantity")
_FIRST_D = 60  # kN/mm
_LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)


class LookupPanel:
    """Inputs and results in columns A and B, with the bracketing cells beside them."""

    def __init__(self, page: Page, prefix: str, top: int, words: Words) -> None:
        self.page, self.prefix, self.row, self.words = page, prefix, top, words["lookup"]
        self.working: dict[str, str] = {}
        page.headings(top, "ABCDEF", [self.words[prefix]])

    def own(self, formula: str) -> str:
        """A formula with this panel's names."""
        return formula.replace('"@"', quoted(self.prefix)).replace("@", f"{self.prefix}_")

    def picks(self, names: Sequence[str], first: Path) -> None:
        """Lists, each of which depends on those above it."""
        for name, choice in zip(names, first, strict=True):
            cell = self._labelled(self.words["picks"][name])
            self.page.pick(cell, f"{self.prefix}_{name}", choice, self.own(finder.choices(name)))
        self.row += 1
        about = {"font": xlsx.NOTE["font"], "alignment": WRAPPED}
        self.page.formula(f"A{self.row}", self.own("@its_about"), **about)
        self.page.spread(f"A{self.row}:F{self.row}", 2 * sum(WIDTHS))
        self.working |= finder.formulas(names, self.words)

    def typed(self, name: str, label: str, first: Any, applies: str = "") -> str:
        """An input, greyed unless the formula `applies` holds. Return its cell."""
        self.row += 1
        self.page.formula(f"A{self.row}", self.own(label), alignment=_LEFT)
        self.page.entry(cell := f"B{self.row}", first)
        self.page.name(cell, f"{self.prefix}_{name}")
        if applies:
            self.page.restyle_when(f"A{self.row}:{cell}", self.own(f"NOT({applies})"), GREYED)
        return cell

    def results(self, shown: str) -> None:
        """The value with its unit and its bound, the cells round it, and any complaint."""
        self.row += 1
        top, bold = self.row + 1, xlsx.font(bold=True, size=13)
        self._result("value", "@interpolated", shown, font=bold)
        self._result("unit", "@its_unit")
        self._result("error", "@bound", shown)
        self._bracket(top, shown)
        above = filled(self.words["above"], limit="@its_limit")
        limited = f'IF(ISNUMBER(@its_limit),IF(ABS(@value)+@error>@its_limit,{above},""),"")'
        self.row += 1
        message = self.own(f'IF(@complaint="",{limited},@complaint)')
        name = f"{self.prefix}_message"
        self.page.formula(f"A{self.row}", message, name, font=ALARMING, alignment=_LEFT)
        self.page.spread(f"A{self.row}:F{self.row}", sum(WIDTHS))

    def _labelled(self, label: str) -> str:
        self.row += 1
        self.page.put(f"A{self.row}", label)
        return f"B{self.row}"

    def _result(self, name: str, formula: str, shown: str = "General", **style: Any) -> None:
        cell = self._labelled(self.words[name])
        self.page.formula(cell, self.own(formula), f"{self.prefix}_{name}", shown, **style)

    def _bracket(self, top: int, shown: str) -> None:
        def show(cell: str, formula: str, *further: str, **style: Any) -> None:
            needs = ",".join(['@complaint=""', *further])
            self.page.formula(cell, self.own(f'IF(AND({needs}),{formula},"")'), **style)

        self.page.put(f"D{top - 1}", self.words["bracket"], **xlsx.NOTE)
        axes = 'IF(@its_across="",@its_down_name,@its_down_name&" \\ "&@its_across_name)'
        show(f"D{top}", axes, **xlsx.HEADING)
        rows, columns = {"low": top + 1, "high": top + 2}, {"low": "E", "high": "F"}
        in_use = {"low": "TRUE", "high": "NOT(@{}_listed)"}
        for side, row in rows.items():
            show(f"D{row}", f"@down_at_{side}", in_use[side].format("down"), **xlsx.HEADING)
        for side, column in columns.items():
            show(
                f"{column}{top}",
                f"@across_at_{side}",
                in_use[side].format("across"),
                **xlsx.HEADING,
            )
        for down, across in finder.CORNERS:
            needs = in_use[down].format("down"), in_use[across].format("across")
            show(f"{columns[across]}{rows[down]}", f"@{down}_{across}", *needs, shown=shown)


def any_table(panel: LookupPanel, first: Path) -> None:
    """K is typed, or follows from a rail, L and D. x is whichever other axis the table has."""
    words = panel.words
    panel.picks(TABLE_PICKS, first)
    K_name = 'IF(@its_takes_K=TRUE,"K",@its_across_name)'
    x_name = "IF(@its_K_runs_down=TRUE,@its_across_name,@its_down_name)"
    panel.typed("K", f'IF({K_name}="","K",{K_name})', None, "@uses_K")
    for name, value in (("rail", "60E1"), ("spacing", 600), ("stiffness", _FIRST_D)):
        cell = panel.typed(name, quoted(words[name]), value, "@from_track")
        if name == "rail":
            panel.page.pick(cell, f"{panel.prefix}_rail", "60E1", "lookup_rails")
    panel.typed("x", f'IF({x_name}="","x",{x_name})', 0, "@uses_x")
    EI = "INDEX(lookup_EI,MATCH(@rail,lookup_rails,0))"
    track_ok = "IF(COUNT(@spacing,@stiffness)=2,MIN(@spacing,@stiffness)>0,FALSE)"
    of_track = f'IF({track_ok},IFERROR(@stiffness*1000*(@spacing/1000)^3/(24*{EI}),""),"")'
    only = filled(words["only"], K="@its_only_K")
    other_K = f'IF(ISNUMBER(@its_only_K),IF(@K_used=@its_only_K,"",{only}),"")'
    panel.working |= {
        "uses_K": f'{K_name}<>""',
        "uses_x": f'{x_name}<>""',
        "from_track": 'AND(@its_takes_K=TRUE,@K="")',
        "K_used": f'IF(@from_track,{of_track},IF(@K="","",@K))',
        "x_used": 'IF(@x="","",@x)',
        "down": "IF(@its_K_runs_down=TRUE,@K_used,@x_used)",
        "across": "IF(@its_K_runs_down=TRUE,@x_used,@K_used)",
        "fault": f'IF(AND(@from_track,@K_used=""),{quoted(words["track"])},{other_K})',
    }
    in_use = 'IF(AND(@from_track,@K_used<>""),"K = "&FIXED(@K_used,5),"")'
    panel.page.formula(f"D{panel.row - 1}", panel.own(in_use), alignment=_LEFT)
    panel.results("0.00000")


def design_tables(panel: LookupPanel, first: Path) -> None:
    """By rail, vehicle, damage and D."""
    panel.picks(DESIGN_PICKS, first)
    panel.typed("D", quoted(panel.words["D"]), _FIRST_D)
    panel.working |= {"down": 'IF(@D="","",@D)', "across": '""', "fault": '""'}
    panel.results("0.00")
