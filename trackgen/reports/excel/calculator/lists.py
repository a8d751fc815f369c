"""The built-in rails and vehicles that the calculator's lists offer."""

from typing import Any

from openpyxl.utils import get_column_letter as letter

from trackgen.design.rails import RAILS
from trackgen.design.vehicles import VEHICLES
from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator.page import WHEELS, Page


def fill(page: Page) -> None:
    """A table of rails, one of wheel positions and one of wheel loads."""
    rails = [
        [rail.name, rail.EI / 1e3, (rail.Z_head or 0) * 1e6, (rail.Z_foot or 0) * 1e6]
        for rail in RAILS.values()
    ]
    headings = [page.words["rail"], "EI (kN·m²)", "Z_head (cm³)", "Z_foot (cm³)"]
    top = _table(page, 1, headings, rails, "rail_names", "rail_data")
    for part, (name, scale) in enumerate((("position", 1), ("load", 1e-3))):
        rows = [[v.name, *(wheel[part] * scale for wheel in v.wheels)] for v in VEHICLES.values()]
        headings = [page.words[name], *range(1, WHEELS + 1)]
        top = _table(page, top, headings, rows, "vehicle_names", f"vehicle_{name}s")
    for column in "ABCD":
        page.sheet.column_dimensions[column].width = 24 if column == "A" else 14


def _table(
    page: Page, top: int, headings: list[Any], rows: list[list[Any]], names: str, data: str
) -> int:
    """Its first choice is the user's own values. Return the row for the next table."""
    for row, values in enumerate([headings, [page.words["own"]], *rows], top):
        for column, value in enumerate(values, 1):
            page.put(f"{letter(column)}{row}", value, **(xlsx.HEADING if row == top else {}))
    last = top + 1 + len(rows)
    page.name(f"A{top + 1}:A{last}", names)
    page.name(f"B{top + 1}:{letter(len(headings))}{last}", data)
    return last + 2
