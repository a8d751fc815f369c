"""A panel of picks and inputs, and the look-up sheet's two: for any table, and for design tables.

In a formula, @ stands for the panel's prefix, as in `finder`.
"""

from collections.abc import Sequence
from typing import Any

from openpyxl.styles import Alignment

from trackgen.reports.excel import xlsx
from trackgen.reports.excel.lookup import finder
from trackgen.reports.excel.lookup.series import Path
from trackgen.reports.excel.page import ALARMING, GREYED, WRAPPED, Page, filled, quoted, row_of
from trackgen.reports.text.imprint import Imprint
from trackgen.spelling import folded

WIDTHS = (30, 56, 3, 16, 15, 15)
# The defined names of each panel start with these, and so do the paths of the index.
FIND = "find"
DESIGN = "design"
LEFT = Alignment(horizontal="left", vertical="top", wrap_text=True)
PROMINENT = xlsx.font(bold=True, size=13)
_SERIES_PICKS = ("quantity", "case")
_DESIGN_PICKS = ("rail", "vehicle", "damage", "quantity")
# The track with which the sheet opens.
_FIRST_RAIL = "60E1"
_FIRST_SPACING = 600  # mm
_FIRST_D = 60  # kN/mm


class LookupPanel:
    """A panel that is built row by row, with its inputs and results in columns A and B.

    `working` gathers the formulas that go on the working sheet, by name.
    """

    def __init__(self, page: Page, prefix: str, top: int, heading: str, imprint: Imprint) -> None:
        self.page = page
        self.prefix = prefix
        self.row = top  # the last row written
        self.words = imprint.words["lookup"]
        self.rails = imprint.library.every_rail
        self.working: dict[str, str] = {}
        page.headings(top, "ABCDEF", [heading])

    def resolve(self, formula: str) -> str:
        """Replace each @ in a formula by this panel's prefix."""
        return formula.replace("@", f"{self.prefix}_")

    def add_table_picks(self, first: Path, titles: str) -> None:
        """Add the lists of table, quantity and case. `titles` names the list of tables."""
        self._add_pick("table", first[0], titles)
        self.working |= finder.find_table()
        path = f'"{FIND}{finder.SEPARATOR}"&@table_id'
        self.add_picks(_SERIES_PICKS, first[1:], path, f"{FIND}_paths")

    def add_picks(self, names: Sequence[str], first: Path, path: str, paths: str) -> None:
        """Add lists, each of which depends on those above it, and a line on what is picked.

        `path` and `paths` are those of `finder.find_series`.
        """
        for name, choice in zip(names, first, strict=True):
            self._add_pick(name, choice, self.resolve(finder.choices(name)))
        self.row += 1
        about = self.resolve("@series_about")
        self.page.formula(f"A{self.row}", about, alignment=WRAPPED, **xlsx.NOTE)
        self.page.spread(f"A{self.row}:F{self.row}", 2 * sum(WIDTHS))
        self.working |= finder.find_series(names, path, paths)

    def _add_pick(self, name: str, first: str, choices: str) -> None:
        """Add a list whose cell runs across the page, since a title or a case may be long."""
        cell = self._add_label(self.words["picks"][name])
        self.page.pick(cell, f"{self.prefix}_{name}", first, choices)
        self.page.cell(cell).alignment = LEFT
        for column in "CDEF":
            self.page.entry(f"{column}{self.row}", None)  # for the border
        self.page.spread(f"{cell}:F{self.row}", 1)

    def add_K(self, label: str, applies: str, uses_L: str, uses_D: str) -> None:
        """Add K, and the rail, L and D from which it follows if it is left blank.

        This defines `@K_used`, `@from_track` and `@fault`. The arguments are formulas: K's label,
        and whether K, L and D apply.
        """
        words = self.words
        # An edition's own rail takes the place of a built-in one of the same name.
        first_rail = next(name for name in self.rails if folded(name) == folded(_FIRST_RAIL))
        self.add_input("K", label, None, applies)
        rail_cell = self.add_input("rail", quoted(words["rail"]), first_rail, "@from_track")
        self.page.pick(rail_cell, f"{self.prefix}_rail", first_rail, "lookup_rails")
        self.add_input("spacing", quoted(words["spacing"]), _FIRST_SPACING, uses_L)
        self.add_input("stiffness", quoted(words["stiffness"]), _FIRST_D, uses_D)
        K_shown = 'IF(AND(@from_track,@K_used<>""),"K = "&FIXED(@K_used,5),"")'
        self.page.formula(f"D{self.row}", self.resolve(K_shown), alignment=LEFT)

        # K = DL³/24EI, with D in kN/mm, L in mm and EI in kN·m².
        K = "@stiffness*1000*(@spacing/1000)^3/(24*INDEX(lookup_EI,@rail_row))"
        track_ok = "IF(COUNT(@spacing,@stiffness)=2,MIN(@spacing,@stiffness,@rail_row)>0,FALSE)"
        K_of_track = f'IF({track_ok},IFERROR({K},""),"")'
        only_one_K = filled(words["only"], K="@series_only_K")
        if_other_K = f'IF(ISNUMBER(@series_only_K),IF(@K_used=@series_only_K,"",{only_one_K}),"")'
        self.working |= {
            "rail_row": row_of("@rail", "lookup_rails"),
            "from_track": 'AND(@series_takes_K=TRUE,@K="")',
            "K_used": f'IF(@from_track,{K_of_track},IF(@K="","",@K))',
            "fault": f'IF(AND(@from_track,@K_used=""),{quoted(words["track"])},{if_other_K})',
        }

    def add_input(self, name: str, label: str, first: Any, applies: str = "") -> str:
        """Add a cell to type in, and return its address.

        Args:
            label: a formula for its label.
            first: the value that the file comes with.
            applies: a formula. While it is false, the row is grey.
        """
        self.row += 1
        cell = f"B{self.row}"
        self.page.formula(f"A{self.row}", self.resolve(label), alignment=LEFT)
        self.page.entry(cell, first)
        self.page.name(cell, f"{self.prefix}_{name}")
        if applies:
            self.page.restyle_when(f"A{self.row}:{cell}", self.resolve(f"NOT({applies})"), GREYED)
        return cell

    def add_reading(self, number_format: str) -> None:
        """Read the series at `@down` and `@across`, and show what is found there.

        That is the value with its unit and its bound, the cells round it, and any message.
        """
        words = self.words
        self.working |= finder.find_columns(words) | finder.read_rows(words)
        self.row += 1
        top = self.row + 1
        self.add_result("value", words["value"], "@interpolated", number_format, font=PROMINENT)
        self.add_result("unit", words["unit"], "@series_unit", "General")
        self.add_result("error", words["error"], "@bound", number_format)
        self._add_corners(top, number_format)

        warning = filled(words["above"], limit="@series_limit")
        if_above = f'IF(ABS(@value)+@error>@series_limit,{warning},"")'
        if_limited = f'IF(ISNUMBER(@series_limit),{if_above},"")'
        self.add_message(f'IF(@complaint="",{if_limited},@complaint)')

    def add_result(self, name: str, label: str, formula: str, shown: str, **style: Any) -> None:
        """Add a row with a named result. `shown` is its number format."""
        cell = self._add_label(label)
        self.page.formula(cell, self.resolve(formula), f"{self.prefix}_{name}", shown, **style)

    def add_message(self, formula: str) -> None:
        """Add a row for a message in red."""
        self.row += 1
        name = f"{self.prefix}_message"
        message = self.resolve(formula)
        self.page.formula(f"A{self.row}", message, name, font=ALARMING, alignment=LEFT)
        self.page.spread(f"A{self.row}:F{self.row}", 2 * sum(WIDTHS))

    def _add_label(self, label: str) -> str:
        """Start a row, and return the address of the cell beside its label."""
        self.row += 1
        self.page.put(f"A{self.row}", label)
        return f"B{self.row}"

    def _add_corners(self, top: int, number_format: str) -> None:
        """Show the table's cells round the value, in columns D to F.

        At a listed point, the second row or column stays empty.
        """
        rows = {"low": top + 1, "high": top + 2}
        columns = {"low": "E", "high": "F"}
        row_used = {"low": "TRUE", "high": "NOT(@down_listed)"}
        column_used = {"low": "TRUE", "high": "NOT(@across_listed)"}

        self.page.put(f"D{top - 1}", self.words["bracket"], **xlsx.NOTE)
        both_axes = '@series_down_name&" \\ "&@series_across_name'
        axes = f'IF(@series_across="",@series_down_name,{both_axes})'
        self._show(f"D{top}", axes, [], **xlsx.HEADING)
        for side, row in rows.items():
            self._show(f"D{row}", f"@down_at_{side}", [row_used[side]], **xlsx.HEADING)
        for side, column in columns.items():
            self._show(f"{column}{top}", f"@across_at_{side}", [column_used[side]], **xlsx.HEADING)
        for down, across in finder.CORNERS:
            cell = f"{columns[across]}{rows[down]}"
            conditions = [row_used[down], column_used[across]]
            self._show(cell, f"@{down}_{across}", conditions, shown=number_format)

    def _show(self, cell: str, formula: str, conditions: list[str], **style: Any) -> None:
        """Show a formula's result while the panel has a value and the conditions hold."""
        all_conditions = ",".join(['@complaint=""', *conditions])
        self.page.formula(cell, self.resolve(f'IF(AND({all_conditions}),{formula},"")'), **style)


def any_table(panel: LookupPanel, first: Path) -> None:
    """Lay out the panel for any table, opening on the picks `first`.

    K is typed, or follows from a rail, L and D. x is whichever other axis the table has. In a
    table without K, the two cells stand for its axis across and its axis down.
    """
    K_name = 'IF(@series_takes_K=TRUE,"K",@series_across_name)'
    x_name = "IF(@series_K_runs_down=TRUE,@series_across_name,@series_down_name)"
    panel.add_table_picks(first, "lookup_title")
    panel.add_K(f'IF({K_name}="","K",{K_name})', "@uses_K", "@from_track", "@from_track")
    panel.add_input("x", f'IF({x_name}="","x",{x_name})', 0, "@uses_x")
    panel.working |= {
        "uses_K": f'{K_name}<>""',
        "uses_x": f'{x_name}<>""',
        "x_used": 'IF(@x="","",@x)',
        "down": "IF(@series_K_runs_down=TRUE,@K_used,@x_used)",
        "across": "IF(@series_K_runs_down=TRUE,@x_used,@K_used)",
    }
    panel.add_reading("0.00000")


def design_tables(panel: LookupPanel, first: Path) -> None:
    """Lay out the panel that reads a design table by rail, vehicle, damage and D."""
    panel.add_picks(_DESIGN_PICKS, first, quoted(DESIGN), f"{DESIGN}_paths")
    panel.add_input("D", quoted(panel.words["D"]), _FIRST_D)
    panel.working |= {"down": 'IF(@D="","",@D)', "across": '""', "fault": '""'}
    panel.add_reading("0.00")
