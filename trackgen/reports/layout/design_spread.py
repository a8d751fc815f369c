"""A design spread: the design tables of one vehicle on one track, on facing pages.

Each quantity is a grid, with the stiffness D across and the damage down. A spread holds its
numbers in the tables' own SI units, and converts only what is named as printed.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from trackgen.design.model.quantities import (
    DEFLECTION,
    FORCE,
    MOMENT,
    POSITION,
    RIGIDITY,
    SECTION_MODULUS,
    STIFFNESS,
    STRESS,
    Amount,
    Quantity,
    System,
)
from trackgen.numerics.arrays import Array
from trackgen.reports.layout import digits
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.blocks import Block, Column
from trackgen.reports.layout.captions import caption
from trackgen.reports.layout.digits import Style
from trackgen.reports.layout.table import Layout, with_distinct_titles
from trackgen.reports.layout.table_units import QUANTITY_OF, conversion_fact, point_text, scale
from trackgen.reports.layout.titles import Titled, distinct_titles
from trackgen.reports.text.words import Words
from trackgen.tables.table import AxisValues, Value
from trackgen.tables.track import design

_MOST_COLUMNS = 18  # the values of D that fit across a page
_MOST_WHEELS_LISTED = 18  # those of E80, the longest built-in vehicle
# Few enough for 18 columns to fit a page. In US units the last digit is about as fine, or finer.
_DECIMALS = {
    System.SI: {STRESS: 1, FORCE: 1, DEFLECTION: 2, MOMENT: 1, POSITION: 2},
    System.US: {STRESS: 0, FORCE: 2, DEFLECTION: 4, MOMENT: 0, POSITION: 1},
}


class DamageRow(NamedTuple):
    """A row of a design spread, and where its numbers are in a design table."""

    label: str
    layout: Layout
    sizes: AxisValues  # the size of the damage, such as its count and gap
    block: Block
    rows: range  # the block's rows, one for each D

    @property
    def stiffnesses(self) -> list[float]:
        """Its values of D, in kN/mm."""
        return self.block.stubs[-1].only(self.rows).values

    def columns(self, quantity: str) -> list[Column]:
        """List the table's columns of which a quantity of the spread is the largest."""
        columns = []
        for value, column in zip(self.layout.table.values, self.block.columns, strict=True):
            if _quantity_name(value) == quantity:
                columns.append(column.only(self.rows))
        return columns


class QuantityGrid(NamedTuple):
    """One quantity, with a row for each damage and a column for each D."""

    name: str
    caption: str
    kind: Quantity
    system: System  # of its unit, its style and its numbers
    values: Array  # NaN for a damage that does not have this quantity
    by_row: Array  # each damage's limit, or inf
    error: float | None  # of interpolating in D, in %; None if D is too coarse

    @property
    def unit(self) -> str:
        """The unit of its values and its limits."""
        return self.kind.unit(self.system).text

    @property
    def style(self) -> Style:
        """The way in which its values print."""
        return Style(_DECIMALS[self.system][self.kind])

    def text(self, value: float, exceeds: bool) -> str:
        """Print a value. A length in inches fills its column, so a star takes its last digit."""
        if exceeds and self.system is System.US and self.kind == DEFLECTION:
            return Style(self.style.decimals - 1).text(value)
        return self.style.text(value)

    @property
    def exceeds(self) -> Array:
        """Where it is above its limit."""
        return np.abs(self.values) > self.by_row[:, None]

    @property
    def limits(self) -> list[float]:
        """Its limits. There is only one, unless its tables set different ones."""
        return sorted(set(self.by_row.tolist()) - {math.inf})

    def converted(self, printer: Printer) -> "QuantityGrid":
        """Return a grid that is in SI units in the units of a printer."""
        factor = scale(self.kind, printer.system)
        return self._replace(
            caption=_quantity_caption(self.name, self.kind, printer),
            system=printer.system,
            values=factor * self.values,
            by_row=factor * self.by_row,
        )


class PrintedD(NamedTuple):
    """The values of D along the top of a spread, in the unit in which they are printed."""

    heading: str
    unit: str
    values: list[float]
    texts: list[str]


@dataclass(frozen=True, eq=False)
class DesignSpread:
    """The results for one vehicle, rail, spacing, factor and weight, in one language."""

    case: AxisValues
    title: str
    facts: list[str]  # sentences without their full stops
    D: list[float]  # kN/mm
    K: list[float]
    damages: list[DamageRow]
    quantities: list[QuantityGrid]
    system: System
    printed_D: PrintedD
    printed_quantities: list[QuantityGrid]
    figure: str = ""  # SVG

    @property
    def layouts(self) -> list[Layout]:
        """The design tables that it shows."""
        return list(dict.fromkeys(damage.layout for damage in self.damages))

    @property
    def failing(self) -> Array:
        """Where any limit is exceeded, with a row for each damage and a column for each D."""
        return np.any([quantity.exceeds for quantity in self.quantities], axis=0)

    def quantity(self, name: str) -> QuantityGrid:
        """Find a quantity by its name. It is in SI units, however the spread is printed."""
        return next(quantity for quantity in self.quantities if quantity.name == name)

    def grids(self) -> list[dict[str, Any]]:
        """Return each quantity as the templates print it: its name, its caption and its rows."""
        grids = []
        for quantity in self.printed_quantities:
            rows = self._printed_rows(quantity)
            grids.append({"name": quantity.name, "caption": quantity.caption, "rows": rows})
        return grids

    def heads(self) -> list[tuple[str, str]]:
        """Return the text of D and of K for each column.

        This D is in kN/mm even in US units, since offices' templates print that unit beside it.
        """
        return [(digits.short(D), f"{K:.3f}") for D, K in zip(self.D, self.K, strict=True)]

    def _printed_rows(self, quantity: QuantityGrid) -> list[dict[str, Any]]:
        """Return each row's label, whether it starts a group, and its cells.

        A cell is its text, whether it exceeds its own limit, and whether its case exceeds any.
        """
        exceeds = quantity.exceeds.tolist()
        failing = self.failing.tolist()
        rows = []
        previous_group = None
        for row, damage in enumerate(self.damages):
            values = quantity.values[row]
            if np.isnan(values).any():
                continue
            texts = map(quantity.text, values, exceeds[row])
            cells = list(zip(texts, exceeds[row], failing[row], strict=True))
            # Rows that differ only in their last size, such as the gap, make a group.
            group = (damage.layout.table.name, list(damage.sizes.values())[:-1])
            rows.append({"label": damage.label, "starts": group != previous_group, "cells": cells})
            previous_group = group
        return rows


def design_spreads(layouts: Sequence[Layout], words: Words) -> list[DesignSpread]:
    """Gather design tables into spreads, by their vehicle, their track, their D and their units."""
    gathered: dict[tuple[object, ...], list[DamageRow]] = {}
    for layout in with_distinct_titles(layouts, words):
        if not layout.table.is_design:
            continue
        for damage in _damage_rows(layout, words):
            key = (*damage.block.case.values(), *damage.stiffnesses, layout.system)
            gathered.setdefault(key, []).append(damage)
    spreads = [_spread(damages, words) for damages in gathered.values()]
    titles = distinct_titles(list(map(_titled, spreads)), words)
    return [replace(spread, title=title) for spread, title in zip(spreads, titles, strict=True)]


def _titled(spread: DesignSpread) -> Titled:
    """Spreads of one case differ in their values of D, or in its unit."""
    D = spread.printed_D
    ends = dict.fromkeys((D.texts[0], D.texts[-1]))
    range_of_D = f"{design.D.symbol} = {'–'.join(ends)} {D.unit}"
    table = spread.damages[0].layout.table
    return Titled(spread.title, table, spread.case, range_of_D, spread.system)


def design_notes(layouts: Sequence[Layout], words: Words) -> list[str]:
    """List the notes that all design tables share, and then those on these kinds of damage."""
    notes = [words["notes"][name] for name in layouts[0].table.notes]
    for layout in layouts:
        notes += words["tables"][layout.table.name].get("notes", [])
    return list(dict.fromkeys(notes))


def _damage_rows(layout: Layout, words: Words) -> Iterator[DamageRow]:
    size_axes = layout.rows[:-1]  # the last axis that runs down is D
    for part in layout.parts:
        block = part.block
        for series in block.series:
            sizes = {}
            for name, stub in zip(size_axes, block.stubs[:-1], strict=True):
                sizes[name] = stub.values[series[0]]
            label = caption(layout.table, sizes, words, layout.system) or words["design"]["sound"]
            # More values of D than fit a page go on in the next spread, from the last of these.
            for start in range(0, max(len(series) - 1, 1), _MOST_COLUMNS - 1):
                yield DamageRow(label, layout, sizes, block, series[start : start + _MOST_COLUMNS])


def _spread(damages: list[DamageRow], words: Words) -> DesignSpread:
    first = damages[0]
    table = first.layout.table
    case = first.block.case
    conditions = dict(case)
    rail_and_vehicle = {}
    for axis in (design.RAIL, design.VEHICLE):
        rail_and_vehicle[axis.name] = conditions.pop(axis.name)

    printer = Printer(words, first.layout.system)
    quantities = _quantity_grids(damages, words)
    printed_quantities = [quantity.converted(printer) for quantity in quantities]
    facts = [
        caption(table, conditions, words, printer.system),
        _wheels_fact(case[design.VEHICLE.name].item.wheels, printer),
        _section_fact(case, printer),
        *conversion_fact(printer),
        *_interpolation_fact(quantities, words),
        *_sign_fact(quantities, words),
        *_limits_fact(printed_quantities, words),
    ]
    return DesignSpread(
        case=case,
        title=caption(table, rail_and_vehicle, words),
        facts=facts,
        D=first.stiffnesses,
        K=first.columns(design.K.name)[0].values,
        damages=damages,
        quantities=quantities,
        system=printer.system,
        printed_D=_printed_D(first.stiffnesses, printer),
        printed_quantities=printed_quantities,
    )


def _printed_D(stiffnesses: list[float], printer: Printer) -> PrintedD:
    unit = printer.unit(STIFFNESS)
    values = [D * scale(STIFFNESS, printer.system) for D in stiffnesses]
    texts = [point_text(D, STIFFNESS, printer) for D in stiffnesses]
    if len(set(texts)) < len(texts):  # two columns are too close for the usual digits
        texts = [digits.short(value) for value in values]
    return PrintedD(printer.words["design"]["D_in"].format(unit=unit), unit, values, texts)


def _quantity_caption(name: str, kind: Quantity, printer: Printer) -> str:
    return str(printer.words["design"]["quantities"][name].format(unit=printer.unit(kind)))


def _quantity_name(value: Value) -> str:
    """Values under one limit are one quantity: the sagging and the hogging moment, say."""
    return value.limit or value.name


def _quantity_grids(damages: list[DamageRow], words: Words) -> list[QuantityGrid]:
    """Make a grid for each quantity that any of the damages has, in the order of the words."""
    values = {}
    for damage in damages:
        for value in damage.layout.table.values:
            values[_quantity_name(value)] = value
    grids = []
    for name in words["design"]["quantities"]:
        if name in values:
            grids.append(_quantity_grid(name, values[name], damages, words))
    return grids


def _quantity_grid(name: str, value: Value, damages: list[DamageRow], words: Words) -> QuantityGrid:
    """Take, for each damage and D, the value of the largest size among a quantity's columns."""
    largest = np.full((len(damages), len(damages[0].rows)), np.nan)
    limits = np.full(len(damages), math.inf)
    errors = []
    too_coarse = False
    for row, damage in enumerate(damages):
        columns = damage.columns(name)
        if not columns:
            continue
        candidates = np.array([column.values for column in columns])
        governing = np.abs(candidates).argmax(axis=0)
        largest[row] = np.take_along_axis(candidates, governing[None], axis=0)
        limits[row] = columns[0].limit
        for number in set(governing.tolist()):
            error = columns[number].error
            if error is None:
                too_coarse = True
            else:
                errors.append(error)

    kind = QUANTITY_OF[value.unit]
    return QuantityGrid(
        name,
        caption=_quantity_caption(name, kind, Printer(words)),
        kind=kind,
        system=System.SI,
        values=largest,
        by_row=limits,
        error=None if too_coarse else max(errors),
    )


def _wheels_fact(wheels: Sequence[tuple[float, float]], printer: Printer) -> str:
    """List a vehicle's wheels, each given as its position in m and its load in N."""
    words = printer.words
    units = {"load_unit": printer.unit(FORCE), "at_unit": printer.unit(POSITION)}
    groups = []
    for load, equal_wheels in groupby(wheels[:_MOST_WHEELS_LISTED], key=itemgetter(1)):
        positions = [_short(position, POSITION, printer) for position, _ in equal_wheels]
        load_text = _short(load, FORCE, printer)
        at = words["ui"]["separator"].join(positions)
        groups.append(words["design"]["load_at"].format(load=load_text, at=at, **units))
    if len(wheels) > _MOST_WHEELS_LISTED:
        groups.append("…")
    listed = words["ui"]["stop"].join(groups)
    return str(words["design"]["wheels"].format(count=len(wheels), wheels=listed))


def _short(value: float, kind: Quantity, printer: Printer) -> str:
    """Print a value that is in N or m, without its unit and with no needless zero."""
    in_unit = value / kind.unit(printer.system).size
    return digits.short(round(in_unit, _DECIMALS[printer.system][kind]))


def _section_fact(case: AxisValues, printer: Printer) -> str:
    """Give the rail's EI and its section moduli."""
    rail = case[design.RAIL.name].item
    EI = printer.result(Amount(rail.EI, RIGIDITY))
    head = printer.result(Amount(rail.Z_head, SECTION_MODULUS))
    foot = printer.result(Amount(rail.Z_foot, SECTION_MODULUS))
    return str(printer.words["design"]["section"].format(EI=EI, head=head, foot=foot))


def _interpolation_fact(quantities: list[QuantityGrid], words: Words) -> list[str]:
    """Say how well D can be interpolated, unless there is only one D."""
    errors = [quantity.error for quantity in quantities if quantity.error is not None]
    if len(errors) == len(quantities):
        return [words["design"]["error"].format(percent=max(errors))]
    if quantities[0].values.shape[1] > 1:
        sentence = words["ui"]["coarse_across"].format(axis=design.D.symbol)
        return [sentence.removesuffix(words["ui"]["full_stop"].strip())]
    return []


def _sign_fact(quantities: list[QuantityGrid], words: Words) -> list[str]:
    """Warn if a row goes from sagging to hogging, since a line between the two passes zero."""
    for quantity in quantities:
        neighbours_product = quantity.values[:, :-1] * quantity.values[:, 1:]
        if quantity.error is not None and (neighbours_product < 0).any():
            return [words["design"]["sign_changes"]]
    return []


def _limits_fact(quantities: list[QuantityGrid], words: Words) -> list[str]:
    """List the limits and say how an excess is marked, if there are any limits."""
    listed = []
    for quantity in quantities:
        if quantity.limits:
            numbers = " / ".join(f"{limit:.6g}" for limit in quantity.limits)
            text = f"{words['limits'][quantity.name]} {numbers} {quantity.unit}"
            has_values = ~np.isnan(quantity.values[:, 0])
            is_for_all = len(set(quantity.by_row[has_values])) == 1
            listed.append(text if is_for_all else words["design"]["some_rows"].format(limit=text))
    if not listed:
        return []
    return [words["design"]["marked"].format(limits=words["ui"]["separator"].join(listed))]
