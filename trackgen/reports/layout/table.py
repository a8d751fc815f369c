"""The one description of a table from which the workbook, the site and the book are written."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from trackgen.design.model.quantities import System
from trackgen.reports.layout import sketches
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.layout.blocks import Block, symbol, with_subscripts
from trackgen.reports.layout.captions import by_its_symbol, caption, captions
from trackgen.reports.layout.cutting import cut
from trackgen.reports.layout.prepared_grid import PreparedGrid
from trackgen.reports.layout.table_units import QUANTITY_OF, scale
from trackgen.reports.layout.titles import Titled, distinct_titles
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Axis, Named, NumberAxis, Role
from trackgen.tables.catalogue import GROUPS, find
from trackgen.tables.common import K_FORMULA
from trackgen.tables.table import AxisValues, Table, Value


class KeyLine(NamedTuple):
    """A line of the key to a table's symbols."""

    symbol: str
    name: str  # in the CSV
    meaning: str
    scaling: str  # its unit, or what the printed number is multiplied by


class Part(NamedTuple):
    """A block of numbers with its words, and with its own sketch if it has one."""

    block: Block
    case: str
    quantity: str
    remark: str  # printed below the block
    sketch: str
    caption: str  # the case and the quantity together
    mirror: tuple[float, int] | None = None  # a line's centre and sign, if half is left out


@dataclass(frozen=True, eq=False)
class Layout:
    """One table in one language, ready for any writer.

    `title` may be a user's text. In all other text, an underscore starts a subscript.
    """

    id: str
    table: Table
    title: str
    about: str
    constants: str  # a phrase for the axes that have one value
    varying: list[str]  # the axes that tell the blocks apart
    rows: tuple[str, ...]  # the axes that run down
    across: str | None
    across_symbol: str
    key: list[KeyLine]
    symbols: list[KeyLine]  # the lines of the key that print needs, beside its captions
    own_notes: list[str]
    shared_notes: list[str]  # those that other tables may have too
    formulas: list[str]  # in Typst's notation
    sketch: str  # SVG
    figure: str  # SVG, or empty
    parts: list[Part]
    in_book: bool = True
    title_is_given: bool = False  # by the edition, and so stays as it is
    single_values: AxisValues = field(default_factory=dict)  # of the axes that have only one
    system: System = System.SI  # the units that its spread and its page are to be printed in

    @property
    def down(self) -> str:
        """The axis that changes from row to row."""
        return self.rows[-1]

    @property
    def notes(self) -> list[str]:
        """The table's own notes, and then those that it shares."""
        return [*self.own_notes, *self.shared_notes]

    @property
    def group(self) -> str:
        """The key of its part of the book."""
        return next(name for name, tables in GROUPS.items() if self.table in tables)

    @property
    def parameter(self) -> str | None:
        """The axis of the stiffness parameter K, if the table has one."""
        for axis in self.table.axes:
            if axis.role is Role.PARAMETER:
                return axis.name
        return None

    @property
    def has_lines(self) -> bool:
        """Whether its columns are influence lines."""
        return self.table.axis(self.down).role is Role.POSITION

    # A table's functions cannot be pickled, so it goes to another process by its name.
    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "table": self.table.name}

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, table=find(str(state["table"])))


def lay_out(
    prepared: PreparedGrid,
    id: str,
    title: str,
    words: Words,
    decimals: int,
    figure: str,
    limits: Mapping[str, float] | None = None,
) -> Layout:
    """Lay a table out in one language.

    Args:
        title: the user's own, or empty for ours.
        decimals: those of a plain coefficient.
        figure: a plot as SVG, or empty.
        limits: by the name of a value, in that value's unit.
    """
    limits = limits or {}
    table = prepared.grid.table
    table_words = words["tables"][table.name]
    blocks = list(cut(prepared, words, decimals, limits))
    first_case = blocks[0].case
    varying = [name for name in first_case if len(prepared.grid.axes[name]) > 1]
    single_values = _single_values(prepared)
    _, constants_phrase = captions(table, first_case, words, varying)
    across_symbol = ""
    if prepared.across:
        across_symbol = symbol(table.axis(prepared.across), words)

    all_symbols: list[Axis | Value] = [*table.values, *table.axes]
    axes_to_explain = _axes_to_explain(table, first_case, words)
    symbols_to_explain: list[Axis | Value] = [*table.values, *axes_to_explain]
    formulas = [with_subscripts(words.with_headings(text), words) for text in table.formulas]

    layout = Layout(
        id=id,
        table=table,
        title=title or _default_title(table, single_values, words),
        about=table_words["about"],
        constants=constants_phrase,
        varying=varying,
        rows=prepared.rows,
        across=prepared.across,
        across_symbol=across_symbol,
        key=_key(table, all_symbols, words),
        symbols=[*_key(table, symbols_to_explain, words), *_key_to_load(table, words)],
        own_notes=[*table_words.get("notes", []), *limits_note(table, limits, Printer(words))],
        shared_notes=_shared_notes(prepared, blocks, words),
        formulas=formulas,
        sketch=_sketch(prepared, first_case, words),
        figure=figure,
        parts=[_part(prepared, block, varying, words) for block in blocks],
        title_is_given=bool(title),
        single_values=single_values,
    )
    return _with_kind_of_supports(layout, prepared, words)


def with_distinct_titles(layouts: Sequence[Layout], words: Words) -> list[Layout]:
    """Lengthen our own titles wherever two tables would have the same one."""
    ours = {}
    for layout in layouts:
        if not layout.title_is_given:
            ours[layout] = Titled(
                layout.title, layout.table, layout.single_values, layout.id, layout.system
            )
    titles = dict(zip(ours, distinct_titles(list(ours.values()), words), strict=True))
    return [replace(layout, title=titles.get(layout, layout.title)) for layout in layouts]


def _single_values(prepared: PreparedGrid) -> AxisValues:
    single_values = {}
    for name, values in prepared.grid.axes.items():
        if len(values) == 1:
            single_values[name] = values.tolist()[0]
    return single_values


def _with_kind_of_supports(layout: Layout, prepared: PreparedGrid, words: Words) -> Layout:
    """Say whether a beam's supports are springs. If all are rigid, print nothing of K and D."""
    if layout.parameter is None:
        return layout
    K = layout.table.axis(layout.parameter)
    can_be_rigid = isinstance(K, NumberAxis) and K.infinite
    if not can_be_rigid:
        return layout
    if (prepared.grid.axes[K.name] < math.inf).any():
        return replace(layout, own_notes=[words["notes"]["elastic_supports"], *layout.own_notes])

    key = []
    for line in layout.key:
        if line.name == K.name:  # the CSV still has the column
            line = line._replace(meaning=words["terms"]["K_rigid"])
        key.append(line)
    return replace(
        layout,
        key=key,
        symbols=[line for line in layout.symbols if line.name != K.name],
        formulas=[formula for formula in layout.formulas if formula != K_FORMULA],
        own_notes=[words["notes"]["rigid_supports"], *layout.own_notes],
    )


def _default_title(table: Table, single_values: AxisValues, words: Words) -> str:
    """Return the table's title, with its vehicle and rail if it has just one of each."""
    title: str = words["tables"][table.name]["title"]
    named = {name: value for name, value in single_values.items() if isinstance(value, Named)}
    if len(named) < 2:
        return title
    return str(words["ui"]["named"].format(name=title, value=caption(table, named, words)))


def _shared_notes(prepared: PreparedGrid, blocks: list[Block], words: Words) -> list[str]:
    table = prepared.grid.table
    names = list(table.notes)
    if any(block.quotes_errors for block in blocks):
        names.append("interpolation")
    if table.axis(prepared.rows[-1]).role is Role.POSITION:
        names.append("zero_rows")
    return [words["notes"][name] for name in names]


def limits_note(table: Table, limits: Mapping[str, float], printer: Printer) -> list[str]:
    """Explain the star on a value above its limit, if the table has any limits."""
    if not limits:
        return []
    words = printer.words
    listed = []
    for name, limit in limits.items():
        value = table.value(name)
        quantity = QUANTITY_OF[value.unit]
        printed = limit * scale(quantity, printer.system)
        listed.append(f"{symbol(value, words)} {printed:.6g} {printer.unit(quantity)}")
    return [words["ui"]["starred"].format(limits=words["ui"]["separator"].join(listed))]


def _part(prepared: PreparedGrid, block: Block, varying: list[str], words: Words) -> Part:
    table = prepared.grid.table
    if table.sketch_each_block:
        # A block with its own sketch stands alone, so its caption gives the whole case.
        case = caption(table, block.case, words)
        sketch = _sketch(prepared, block.case, words)
    else:
        case, _ = captions(table, block.case, words, varying)
        sketch = ""
    quantity = ""
    if block.quantity:
        quantity = _quantity_phrase(table, block.quantity, words)
    case_and_quantity = words["ui"]["full_stop"].join(filter(None, [case, quantity]))
    remark = _interpolation_remark(prepared, block, words)
    return Part(block, case, quantity, remark, sketch, case_and_quantity)


def _quantity_phrase(table: Table, value: Value, words: Words) -> str:
    line = _key_line(table, value, words)
    if not value.unit:
        return str(words["ui"]["quantity_alone"].format(meaning=line.meaning))
    pattern = words["ui"]["quantity_in"]
    return str(pattern.format(meaning=line.meaning, symbol=line.symbol, unit=value.unit))


def _interpolation_remark(prepared: PreparedGrid, block: Block, words: Words) -> str:
    """Say how well a block can be interpolated, beyond what the feet of its columns say."""
    ui = words["ui"]
    sentences = []
    if any(column.coarse for column in block.columns):
        sentences.append(ui["coarse_down"].format(axis=block.stubs[-1].heading))
    if prepared.across and block.error_across is not None:
        axis = symbol(prepared.grid.table.axis(prepared.across), words)
        if block.coarse_across:
            sentences.append(ui["coarse_across"].format(axis=axis))
        else:
            percent = f"{block.error_across:.1f}"
            sentences.append(ui["error_across"].format(axis=axis, percent=percent))
    return " ".join(sentences)


def _sketch(prepared: PreparedGrid, case: AxisValues, words: Words) -> str:
    """Draw a case, with the first value of each axis that runs down or across."""
    first_values = {name: values.tolist()[0] for name, values in prepared.grid.axes.items()}
    marks = []
    for mark in prepared.grid.table.sketch({**first_values, **case}):
        marks.append(mark._replace(label=words.with_headings(mark.label)))
    return sketches.draw(marks)


def _axes_to_explain(table: Table, case: AxisValues, words: Words) -> list[Axis]:
    """List the axes that print shows by a symbol. Captions spell the others out."""
    axes = []
    for axis in table.axes:
        if axis.name not in case or by_its_symbol(table, axis.name, words):
            axes.append(axis)
    return axes


def _key(table: Table, items: list[Axis | Value], words: Words) -> list[KeyLine]:
    """Explain each axis or value. Those that read alike share a line."""
    names_by_line: dict[KeyLine, list[str]] = {}
    for item in items:
        line = _key_line(table, item, words)._replace(name="")
        names_by_line.setdefault(line, []).append(item.name)
    return [line._replace(name=", ".join(names)) for line, names in names_by_line.items()]


def _key_line(table: Table, item: Axis | Value, words: Words) -> KeyLine:
    meaning = words.term(table.name, item.name)
    return KeyLine(symbol(item, words), item.name, meaning, _scaling(table, item, words))


def _key_to_load(table: Table, words: Words) -> list[KeyLine]:
    """Say what W is, if the values are multiples of it. No column has it, so it has no name."""
    if not any(value.unit.startswith("W") for value in table.values):
        return []
    meaning = words["terms"]["wheel_load" if _is_of_track(table) else "beam_load"]
    return [KeyLine("W", "", meaning, "")]


def _is_of_track(table: Table) -> bool:
    return table in GROUPS["sound"] or table in GROUPS["damaged"]


def _scaling(table: Table, item: Axis | Value, words: Words) -> str:
    if item.absolute or not item.unit:
        return item.unit
    if isinstance(item, Value) and item.form != "position":
        return str(words["ui"]["coefficient"].format(unit=item.unit))
    if item.unit in ("L", "l"):  # "× L" after "the distance" would read as metres times L
        pattern = words["ui"]["in_spacings" if _is_of_track(table) else "in_spans"]
        return str(pattern.format(unit=item.unit))
    return str(words["ui"]["times"].format(unit=item.unit))
