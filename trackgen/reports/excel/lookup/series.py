"""The index of the look-up: each quantity of each case, and where its numbers lie."""

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from openpyxl.utils import get_column_letter as letter

from trackgen.reports.excel.lookup import lines
from trackgen.reports.excel.table_sheet import HEADING_ROW, Placed
from trackgen.reports.layout.blocks import Column, RowPart
from trackgen.reports.layout.captions import caption, describe
from trackgen.reports.layout.table import Layout
from trackgen.reports.text.rendering import SUBSCRIPT
from trackgen.reports.text.words import Words
from trackgen.tables.table import AxisValues, Value
from trackgen.tables.track import design

ONLY_CASE = "–"  # what the list of cases offers if a table has just one
_MOST_SERIES = 5_000  # of one table; a longer list of cases is of no use
_MARGIN = 1.5  # the tables' errors are sampled, and a kink may lie between two samples
Path = tuple[str, ...]  # the picks that lead to a series, from the top down


class Series(NamedTuple):
    """One quantity of one case, along an axis down and an axis across. It is a row of the index.

    Ranges are addresses. None is for what does not apply, such as an axis that is not there.
    """

    about: str
    unit: str
    cells: str
    block: str  # the whole of the cells' columns in their block
    foot: str  # the row below them, which has a number where a column may be interpolated
    down: str | None
    down_name: str | None
    down_error: float | None  # as a share of the columns' peak; None: listed points only
    symmetrical: bool  # it is the same at −x as at x
    across: str | None
    across_name: str | None
    across_error: float | None
    coarse_across: bool  # the columns are too far apart to interpolate between
    relative: bool  # the errors are shares of the value itself
    rounding: float
    K_runs_down: bool
    takes_K: bool
    only_K: float | None  # the one K that the table is for
    limit: float | None


class Indexed(NamedTuple):
    """A series, the picks that lead to it in each panel, and the block in which it lies."""

    series: Series
    path: Path
    design_path: Path | None
    placed: Placed


def index(tables: Iterable[list[Placed]], words: Words) -> list[Indexed]:
    """List every series of numbers, given the blocks of each table."""
    found = []
    design_paths: set[Path] = set()
    for blocks in tables:
        of_table: list[Indexed] = []
        for placed in blocks:
            of_table += _index_block(placed, words)
        if len(of_table) > _MOST_SERIES:
            continue
        for each in of_table:
            if each.design_path and each.design_path in design_paths:
                # Two tables have the same case, so the table's id must tell them apart.
                rail, vehicle, damage, quantity = each.design_path
                damage = f"{damage} ({each.placed.layout.id})"
                each = each._replace(design_path=(rail, vehicle, damage, quantity))
            if each.design_path:
                design_paths.add(each.design_path)
            found.append(each)
    return found


def _index_block(placed: Placed, words: Words) -> Iterator[Indexed]:
    layout = placed.layout
    table = layout.table
    block_case = {name: placed.block.case[name] for name in layout.varying}
    column_groups = list(_column_groups(placed))
    for rows, row_case in _row_groups(placed):
        for value, columns, column_case in column_groups:
            case = describe(table, {**block_case, **row_case, **column_case}, words)
            path = (layout.id, value.name, _plain(case) or ONLY_CASE)
            design_path = None
            if table.is_design and value is not design.K:
                design_path = _design_path(placed, row_case, value, words)
            yield Indexed(_series(placed, rows, value, columns, words), path, design_path, placed)


def _row_groups(placed: Placed) -> Iterator[tuple[range, AxisValues]]:
    """Yield the rows of each series, and the axes that are constant in them.

    Words cannot be interpolated, so each word down the side is a case of its own.
    """
    block = placed.block
    stubs = list(zip(placed.layout.rows, block.stubs, strict=True))
    if block.stubs[-1].keys:
        groups = [range(row, row + 1) for row in range(block.height)]
        constant_stubs = stubs
    else:
        groups = block.series
        constant_stubs = stubs[:-1]
    for rows in groups:
        case = {}
        for name, stub in constant_stubs:
            values = stub.keys or stub.values
            case[name] = values[rows[0]]
        yield rows, case


def _column_groups(placed: Placed) -> Iterator[tuple[Value, list[Column], AxisValues]]:
    """Yield each quantity with its columns, and the word above them if words run across."""
    layout = placed.layout
    quantity = placed.block.quantity
    numeric = [column for column in placed.block.columns if column.style]
    if quantity is None or layout.across is None:
        for column in numeric:
            yield layout.table.values[column.place.number], [column], {}
    elif not placed.across:
        for column in numeric:
            yield quantity, [column], {layout.across: column.across}
    elif numeric:
        yield quantity, numeric, {}


def _design_path(placed: Placed, sizes: AxisValues, value: Value, words: Words) -> Path:
    """Return the rail, the vehicle, the damage and the quantity. `sizes` are the damage's."""
    table = placed.layout.table
    case = placed.block.case
    others = {}
    for name in placed.layout.varying:
        if name not in (design.RAIL.name, design.VEHICLE.name):
            others[name] = case[name]
    damage = caption(table, sizes, words) or words["design"]["sound"]
    damage = words["ui"]["stop"].join(filter(None, [damage, caption(table, others, words)]))
    quantity = words.term(table.name, value.name)
    return str(case[design.RAIL.name]), str(case[design.VEHICLE.name]), damage, quantity


def _series(
    placed: Placed, rows: range, value: Value, columns: list[Column], words: Words
) -> Series:
    layout = placed.layout
    block = placed.block
    first_column = columns[0]
    first_row = placed.top + rows[0]
    last_row = placed.top + rows[-1]

    numbers = [placed.numbers[first_column.place]]
    across = None
    across_name = None
    across_error = None
    rounding = 0.0
    if layout.across and placed.across:
        numbers = [
            number for place, number in placed.numbers.items() if place.part is RowPart.VALUES
        ]
        across = _address(layout, HEADING_ROW, HEADING_ROW, numbers)
        across_name = _axis_name(layout, layout.across, layout.across_symbol)
        if first_column.smooth and block.error_across is not None:
            across_error = _MARGIN * block.error_across / 100
        if first_column.style:
            rounding = 10.0**-first_column.style.decimals

    stub = block.stubs[-1]
    down = None
    down_name = None
    if not stub.keys:
        down = _address(layout, first_row, last_row, [placed.numbers[stub.place]])
        down_name = _axis_name(layout, layout.down, stub.heading)

    meaning = words.term(layout.table.name, value.name)
    sentences = [layout.title, _plain(meaning), _plain(layout.constants)]
    if lines.is_under_a_wheel(layout):
        position = words.term(layout.table.name, layout.down)
        sentences.append(words["ui"]["named"].format(name=layout.down, value=position))
    only_K = _only_K(placed)
    K_is_an_axis = layout.parameter is not None and layout.parameter in (layout.down, layout.across)
    return Series(
        about=words["ui"]["full_stop"].join(filter(None, sentences)),
        unit=_plain(value.unit),
        cells=_address(layout, first_row, last_row, numbers),
        block=_address(layout, placed.top, placed.foot_row - 1, numbers),
        foot=_address(layout, placed.foot_row, placed.foot_row, numbers),
        down=down,
        down_name=down_name,
        down_error=_down_error(columns, rows),
        symmetrical=lines.is_symmetrical(layout, value),
        across=across,
        across_name=across_name,
        across_error=across_error,
        coarse_across=block.coarse_across,
        relative=first_column.relative,
        rounding=rounding,
        K_runs_down=layout.down == layout.parameter,
        takes_K=K_is_an_axis or only_K is not None,
        only_K=only_K,
        limit=_finite(first_column.limit),
    )


def _address(layout: Layout, first_row: int, last_row: int, columns: list[int]) -> str:
    return f"'{layout.id}'!{letter(columns[0])}{first_row}:{letter(columns[-1])}{last_row}"


def _only_K(placed: Placed) -> float | None:
    """Return the table's K, if it has just one and the supports are not rigid."""
    parameter = placed.layout.parameter
    if parameter is None or parameter in placed.layout.varying:
        return None
    return _finite(placed.block.case.get(parameter))


def _finite(number: float | None) -> float | None:
    if number == math.inf:
        return None
    return number


def _down_error(columns: list[Column], rows: range) -> float | None:
    """Bound the error of interpolating between rows, as a share of the peak or of the value."""
    worst = 0.0
    for column in columns:
        if column.steps is None:
            return None
        if column.coarse:
            continue  # the look-up does not interpolate in it
        sizes = np.abs([value or 0 for value in column.values])
        if column.relative:
            shares = column.steps[rows] / sizes[rows]
        else:
            shares = column.steps[rows] / (sizes.max() or 1)
        worst = max(worst, float(shares.max()))
    return _MARGIN * worst


def _axis_name(layout: Layout, name: str, symbol: str) -> str:
    unit = layout.table.axis(name).unit
    if unit:
        return _plain(f"{symbol} ({unit})")
    return _plain(symbol)


def _plain(text: str) -> str:
    """Drop the marks of subscripts, which a formula's result cannot show."""
    return SUBSCRIPT.sub(r"\1", text)
