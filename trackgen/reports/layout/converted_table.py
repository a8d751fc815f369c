"""A design table's own page, with every value, in the units that its edition asks for."""

import math
from dataclasses import replace

from trackgen.design.model.quantities import System
from trackgen.reports.layout import digits
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.blocks import Column
from trackgen.reports.layout.captions import captions
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.table import KeyLine, Layout, Part, limits_note
from trackgen.reports.layout.table_units import QUANTITY_OF, conversion_fact, point_text, scale
from trackgen.reports.text.words import Words


def converted(layout: Layout, words: Words) -> Layout:
    """Return a layout with its numbers and its words in the units of its `system`."""
    if layout.system is System.SI:
        return layout
    printer = Printer(words, layout.system)
    table = layout.table
    first_block = layout.parts[0].block
    _, constants = captions(table, first_block.case, words, layout.varying, layout.system)

    limits = {}
    for value, column in zip(table.values, first_block.columns, strict=True):
        if column.limit < math.inf:
            limits[value.name] = column.limit
    notes = list(words["tables"][table.name].get("notes", []))
    notes += limits_note(table, limits, printer)
    notes += [fact + words["ui"]["full_stop"].strip() for fact in conversion_fact(printer)]
    return replace(
        layout,
        constants=constants,
        symbols=[_key_line(line, printer) for line in layout.symbols],
        own_notes=notes,
        parts=[_part(layout, part, printer) for part in layout.parts],
    )


def _key_line(line: KeyLine, printer: Printer) -> KeyLine:
    if line.scaling not in QUANTITY_OF:
        return line
    return line._replace(scaling=printer.unit(QUANTITY_OF[line.scaling]))


def _part(layout: Layout, part: Part, printer: Printer) -> Part:
    stubs = [_stub(stub, printer) for stub in part.block.stubs]
    columns = [_column(column, printer) for column in part.block.columns]
    block = replace(part.block, stubs=stubs, columns=columns)
    case, _ = captions(layout.table, block.case, printer.words, layout.varying, printer.system)
    return part._replace(block=block, case=case, caption=case)


def _column(column: Column, printer: Printer) -> Column:
    if column.unit not in QUANTITY_OF:
        return column
    quantity = QUANTITY_OF[column.unit]
    unit = quantity.unit(printer.system)
    factor = scale(quantity, printer.system)
    return replace(
        column,
        unit=unit.text,
        values=[factor * value for value in column.values],
        style=Style(unit.decimals),
        steps=None if column.steps is None else factor * column.steps,
        limit=factor * column.limit,
    )


def _stub(stub: Column, printer: Printer) -> Column:
    """Convert an axis that runs down. No point gets fewer decimals than a caption gives it."""
    if stub.unit not in QUANTITY_OF:
        return stub
    quantity = QUANTITY_OF[stub.unit]
    rounded = [float(point_text(point, quantity, printer)) for point in set(stub.values)]
    return replace(_column(stub, printer), style=digits.axis_style(rounded))
