"""Input cells: their labels, their rules, and beside them the values in use."""

from collections.abc import Sequence

from openpyxl.styles import Alignment
from openpyxl.worksheet.datavalidation import DataValidation

from trackgen.reports.excel.calculator import inputs
from trackgen.reports.excel.calculator.inputs import WHEELS, Number, Pick
from trackgen.reports.excel.page import FILED_NOTE, GREYED, RIGHT, Page
from trackgen.reports.text.words import Words

_LEFT = Alignment(horizontal="left", vertical="center")
_STEP_ROWS = 3
_WHEEL_HEADINGS_ROW = 30  # points: two lines


def label(entry: Number | Pick, words: Words) -> str:
    """Say what an input is called: in the calculator's own words, or else in those of a check."""
    own = words["calculator"]
    if entry.name.startswith("limit_"):
        return own["limit_on"].format(name=words["limits"][entry.name.removeprefix("limit_")])
    if entry.name not in own["inputs"] and isinstance(entry, Number) and entry.parameter:
        return words["parameters"][entry.parameter.name]
    return own["inputs"][entry.name]


def section(
    page: Page, top: int, columns: str, title: str, members: Sequence[Number | Pick], words: Words
) -> int:
    """Write a heading and a row for each input. Return the row after them.

    Args:
        columns: their letters. The labels start in the first. The last three take the typed
            value, the value in use and the unit.
    """
    own = words["calculator"]
    first = columns[0]
    typed, in_use, unit = list(columns[-3:])
    spare = [None] * (len(columns) - 4)
    page.headings(top, columns, [title, *spare, own["typed"], own["in_use"], own["unit"]])
    for row, entry in enumerate(members, top + 1):
        page.label(f"{first}{row}", label_with_symbol(entry, words))
        if isinstance(entry, Pick):
            default = own["choices"].get(entry.default, entry.default)
            page.pick(f"{typed}{row}", entry.name, default, f"{entry.name}_names")
            continue
        number(page, f"{typed}{row}", entry, words)
        page.put(f"{unit}{row}", entry.unit or None, alignment=RIGHT)
        if entry.pick:
            _write_listed_value(page, f"{in_use}{row}", entry)
            page.restyle_when(f"{typed}{row}", f"{entry.pick}_number>1", GREYED)
        elif entry.beside:
            page.formula(f"{in_use}{row}", entry.beside, shown="0.000")
            page.restyle_when(f"{typed}{row}", f"NOT({entry.applies})", GREYED)
        elif entry.applies:
            page.restyle_when(f"{first}{row}:{unit}{row}", f"NOT({entry.applies})", GREYED)
    return top + 1 + len(members)


def label_with_symbol(entry: Number | Pick, words: Words) -> str:
    """Say what an input is called, and what stands for it in the formulas."""
    if isinstance(entry, Number) and entry.parameter:
        return f"{label(entry, words)} {entry.parameter.symbol}"
    return label(entry, words)


def _write_listed_value(page: Page, cell: str, entry: Number) -> None:
    """Write the value in use: that of the picked rail or sleeper, or else the typed one."""
    column = inputs.overridden_by(entry.pick).index(entry) + 1
    listed = f"INDEX({entry.pick}_data,{entry.pick}_number,{column})"
    typed = f'IF(ISBLANK({entry.name}),"",{entry.name})'
    shown = "0.0" if entry.unit else "0.00"
    page.formula(cell, f"IF({entry.pick}_number>1,{listed},{typed})", entry.used, shown)


def wheels(page: Page, top: int, words: Words) -> int:
    """Write the typed wheels and those in use, in columns F to J. Return the row after them."""
    page.headings(top, "FGHIJ", words["calculator"]["wheel_headings"])
    page.sheet.row_dimensions[top].height = _WHEEL_HEADINGS_ROW
    for wheel in range(1, WHEELS + 1):
        page.put(f"F{top + wheel}", wheel, alignment=_LEFT)
    positions = [position for position, _ in inputs.DEFAULT_VEHICLE.wheels]
    loads = [load / 1e3 for _, load in inputs.DEFAULT_VEHICLE.wheels]
    _write_wheel_columns(page, top, "GI", inputs.POSITIONS, positions, words)
    _write_wheel_columns(page, top, "HJ", inputs.LOADS, loads, words)
    page.restyle_when(f"G{top + 1}:H{top + WHEELS}", "vehicle_number>1", GREYED)
    return top + WHEELS + 1


def _write_wheel_columns(
    page: Page, top: int, columns: str, entry: Number, defaults: Sequence[float], words: Words
) -> None:
    """Write the wheels' positions or their loads. `columns` has the typed one and that in use."""
    typed, in_use = list(columns)
    listed_values = entry.name.replace("wheel_", "vehicle_")
    default_of = dict(enumerate(defaults, 1))
    for wheel in range(1, WHEELS + 1):
        cell = f"{typed}{top + wheel}"
        page.entry(cell, default_of.get(wheel))
        place = f"vehicle_number,{wheel}"
        listed = f'IF(INDEX(vehicle_loads,{place})>0,INDEX({listed_values},{place}),"")'
        used = f'IF(vehicle_number>1,{listed},IF({cell}="","",{cell}))'
        page.formula(f"{in_use}{top + wheel}", used, shown="0.00")
    restrict(page, f"{typed}{top + 1}:{typed}{top + WHEELS}", entry, words)
    page.name(f"{in_use}{top + 1}:{in_use}{top + WHEELS}", f"{entry.name}_used")


def speed_steps(page: Page, top: int, words: Words) -> int:
    """Write a block of cells for the railway's speed boards. Return the row after it."""
    bottom = top + _STEP_ROWS - 1
    page.put(f"A{top}", f"{label(inputs.STEPS, words)} ({inputs.STEPS.unit})")
    page.put(f"A{top + 1}", words["calculator"]["steps_hint"], font=FILED_NOTE)
    for row in range(top, bottom + 1):
        for column in "BCD":
            page.entry(f"{column}{row}", None)
    restrict(page, f"B{top}:D{bottom}", inputs.STEPS, words)
    page.restyle_when(f"A{top}:D{bottom}", f"NOT({inputs.STEPS.applies})", GREYED)
    return bottom + 1


def text(page: Page, cells: str, name: str = "", number_format: str = "@") -> None:
    """Merge some cells of one row into a field for the user's own text."""
    first = cells.partition(":")[0]
    page.entry(first, None)
    page.cell(first).alignment = _LEFT
    page.cell(first).number_format = number_format
    page.sheet.merge_cells(cells)
    if name:
        page.name(first, name)


def number(page: Page, cell: str, entry: Number, words: Words) -> None:
    """Write one input cell, with its default."""
    page.entry(cell, entry.default)
    restrict(page, cell, entry, words)


def restrict(page: Page, cells: str, entry: Number, words: Words) -> None:
    """Name the cells, and let them take only a number in range."""
    page.name(cells, entry.name)
    rule = DataValidation(
        "whole" if entry.whole else "decimal",
        f"{entry.low:G}",
        f"{entry.high:G}",
        operator="between",
        allowBlank=True,
        showErrorMessage=True,
        error=wanted(entry, words),
        sqref=cells,
    )
    page.sheet.data_validations.append(rule)


def wanted(entry: Number, words: Words) -> str:
    """Return a sentence that says what an input takes."""
    pattern = words["calculator"]["whole_range" if entry.whole else "range"]
    return pattern.format(low=f"{entry.low:g}", high=f"{entry.high:g}")
