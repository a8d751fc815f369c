"""The sheet that holds what the calculator's lists offer."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.utils import get_column_letter as letter

from trackgen.design.check.results import BALLAST_METHODS
from trackgen.design.model.rails import STEEL, Rail
from trackgen.design.model.substructure import SLEEPERS
from trackgen.design.model.vehicles import Vehicle
from trackgen.errors import Notice
from trackgen.reports.excel import xlsx
from trackgen.reports.excel.calculator import inputs
from trackgen.reports.excel.page import Page
from trackgen.reports.text.imprint import Imprint
from trackgen.reports.text.words import Words

WIDTHS = (26, 12, 12, 12, 12, 12, 12)
# The lists that are only words, by the name of their pick.
_CHOICES = {
    "damage_kind": inputs.DAMAGES,
    "dynamic_method": inputs.DYNAMIC_METHODS,
    "ballast_method": BALLAST_METHODS,
    "layers_method": inputs.LAYER_METHODS,
}


def fill(page: Page, imprint: Imprint, notices: list[Notice]) -> None:
    """Write a table for each list. In those with data, the first choice is "Typed below"."""
    words = imprint.words
    own = words["calculator"]
    sleepers = {own["choices"].get(name, name): sleeper for name, sleeper in SLEEPERS.items()}
    row = _write_parts(page, 1, "rail", imprint.library.every_rail, words)
    row = _write_moduli(page, row, imprint.library.every_rail, words)
    row = _write_parts(page, row, "sleeper_type", sleepers, words)
    row = _write_vehicles(page, row, _that_fit(imprint.library.every_vehicle, notices), words)
    for pick, keys in _CHOICES.items():
        rows = [[own["choices"][key]] for key in keys]
        row = _write_table(page, row, [own["inputs"][pick]], rows, pick)


def _that_fit(vehicles: Mapping[str, Vehicle], notices: list[Notice]) -> dict[str, Vehicle]:
    """The vehicles that have no more wheels than the sheet. To cut one short would be unsafe."""
    fitting = {}
    for name, vehicle in vehicles.items():
        if len(vehicle.wheels) <= inputs.WHEELS:
            fitting[name] = vehicle
        else:
            notices.append(Notice("too_many_wheels", name=name, limit=inputs.WHEELS))
    return fitting


def _write_parts(page: Page, top: int, pick: str, parts: Mapping[str, object], words: Words) -> int:
    """Write the rails or the sleepers, with a column for each input that they override."""
    own = words["calculator"]
    parameters = [number.parameter for number in inputs.overridden_by(pick) if number.parameter]
    headings = [own["inputs"][pick]]
    headings += [f"{parameter.symbol} {parameter.quantity.si.text}" for parameter in parameters]
    rows: list[list[Any]] = [[own["choices"]["own"]]]
    for name, part in parts.items():
        values = [inputs.printed_value(part, parameter) for parameter in parameters]
        rows.append([name, *values])
    return _write_table(page, top, headings, rows, pick, data=f"{pick}_data")


def _write_moduli(page: Page, top: int, rails: Mapping[str, Rail], words: Words) -> int:
    """Write each rail's E, which its thermal stress needs. A rail that is typed is of steel."""
    own = words["calculator"]
    rows: list[list[Any]] = [[own["choices"]["own"], STEEL / 1e9]]
    rows += [[name, rail.E / 1e9] for name, rail in rails.items()]
    return _write_table(page, top, [own["inputs"]["rail"], "E GPa"], rows, "rail", "rail_moduli")


def _write_vehicles(page: Page, top: int, vehicles: Mapping[str, Vehicle], words: Words) -> int:
    """Write one table of the wheels' positions in m, and one of their loads in kN."""
    own = words["calculator"]
    positions: list[list[Any]] = [[own["choices"]["own"]]]
    loads: list[list[Any]] = [[own["choices"]["own"]]]
    for name, vehicle in vehicles.items():
        positions.append([name, *(position for position, _ in vehicle.wheels)])
        loads.append([name, *(load / 1e3 for _, load in vehicle.wheels)])

    _, position_heading, load_heading, *_ = own["wheel_headings"]
    wheels = range(1, inputs.WHEELS + 1)
    headings = [position_heading, *wheels]
    row = _write_table(page, top, headings, positions, "vehicle", data="vehicle_positions")
    return _write_table(page, row, [load_heading, *wheels], loads, "vehicle", data="vehicle_loads")


def _write_table(
    page: Page, top: int, headings: list[Any], rows: Sequence[list[Any]], pick: str, data: str = ""
) -> int:
    """Write a pick's list, and return the row for the next one.

    Args:
        data: the defined name of the numbers beside the choices, if there are any.
    """
    page.put(f"A{top}", headings[0], **xlsx.LEFT_HEADING)
    for column, heading in enumerate(headings[1:], 2):
        page.put(f"{letter(column)}{top}", heading, **xlsx.HEADING)
    for row, values in enumerate(rows, top + 1):
        for column, value in enumerate(values, 1):
            page.put(f"{letter(column)}{row}", value, number_format="0.00")

    last = top + len(rows)
    page.name(f"A{top + 1}:A{last}", f"{pick}_names")
    if data:
        page.name(f"B{top + 1}:{letter(len(headings))}{last}", data)
    return last + 2
