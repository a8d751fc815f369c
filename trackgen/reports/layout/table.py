"""The one description of a table from which the workbook, the site and the book are written."""

from dataclasses import dataclass
from typing import NamedTuple

from trackgen.reports.layout import blocks, sketches
from trackgen.reports.layout.blocks import Block, axis_text, symbol
from trackgen.reports.layout.study import Study
from trackgen.reports.text.words import Words
from trackgen.tables.axes import Axis, Role
from trackgen.tables.catalogue import GROUPS, find
from trackgen.tables.table import Case, Table, Value


class KeyLine(NamedTuple):
    """A line of the key to a table's symbols."""

    symbol: str
    name: str  # in the CSV
    meaning: str
    scaling: str


class Part(NamedTuple):
    """A block with its words and its own sketch, if it has one."""

    block: Block
    caption: str
    remark: str
    sketch: str


@dataclass(frozen=True, eq=False)
class Layout:
    """One table in one language, ready for any writer.

    `title` may be a user's text. In all other text, an underscore starts a subscript.
    """

    id: str
    table: Table
    title: str
    about: str
    constants: str  # the axes that have one value
    varying: list[str]  # the axes that tell the blocks apart
    down: str
    across: str | None
    across_symbol: str
    key: list[KeyLine]
    notes: list[str]
    sketch: str  # SVG
    figure: str  # SVG, or empty
    parts: list[Part]

    @property
    def group(self) -> str:
        """Its part of the book."""
        return next(name for name, tables in GROUPS.items() if self.table in tables)

    @property
    def parameter(self) -> str | None:
        """The axis that a reader interpolates in, if the table has one."""
        return next((axis.name for axis in self.table.axes if axis.role is Role.PARAMETER), None)

    @property
    def has_lines(self) -> bool:
        """Whether its columns are influence lines."""
        return self.table.axis(self.down).role is Role.POSITION

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "table": self.table.name}  # its functions cannot be pickled

    def __setstate__(self, state: dict[str, object]) -> None:
        vars(self).update(state, table=find(str(state["table"])))


def lay_out(study: Study, id: str, title: str, words: Words, decimals: int, figure: str) -> Layout:
    """A table in one language."""
    table, axes = study.grid.table, study.grid.axes
    own = words["tables"][table.name]
    cut = list(blocks.cut(study, words, decimals))
    varying = [name for name in cut[0].case if len(axes[name]) > 1]
    # A block with its own sketch is a case of its own, so its caption is complete.
    captioned = list(cut[0].case) if table.sketch_each_block else varying
    first = {name: values.tolist()[0] for name, values in axes.items()}
    parts = [
        Part(
            block,
            _caption(table, block, captioned, words),
            _remark(table, block, study.across, words),
            sketches.draw(table.sketch({**first, **block.case})) if table.sketch_each_block else "",
        )
        for block in cut
    ]
    shared = [*table.notes, *(["interpolation"] if study.rows[-1] in study.errors else [])]
    return Layout(
        id=id,
        table=table,
        title=title or own["title"],
        about=own["about"],
        constants=describe(
            table, {n: v for n, v in cut[0].case.items() if n not in varying}, words
        ),
        varying=varying,
        down=study.rows[-1],
        across=study.across,
        across_symbol=symbol(table.axis(study.across), words) if study.across else "",
        key=_key(table, words),
        notes=[*own.get("notes", []), *(words["notes"][name] for name in shared)],
        sketch=parts[0].sketch or sketches.draw(table.sketch({**first, **cut[0].case})),
        figure=figure,
        parts=parts,
    )


def describe(table: Table, case: Case, words: Words) -> str:
    """A case in a line, such as "count = 2, gap = 0.5"."""
    phrases = []
    for name, value in case.items():
        axis, text = table.axis(name), axis_text(value, words)
        unit = f" {axis.unit}" if axis.absolute else ""
        label = symbol(axis, words)
        pattern = words["ui"]["named" if isinstance(value, str) else "equals"]
        phrases.append(pattern.format(name=label, value=text + unit))
    return str(words["ui"]["separator"].join(phrases))


def _scaling(item: Axis | Value, words: Words) -> str:
    if item.absolute or not item.unit:
        return item.unit
    computed = isinstance(item, Value) and item.form != "position"
    return str(words["ui"]["coefficient" if computed else "times"].format(unit=item.unit))


def _key_line(table: Table, item: Axis | Value, words: Words) -> KeyLine:
    sign = symbol(item, words)
    return KeyLine(sign, item.name, words.term(table.name, item.name), _scaling(item, words))


def _key(table: Table, words: Words) -> list[KeyLine]:
    """The values and then the axes. Columns that read alike share a line."""
    names: dict[KeyLine, list[str]] = {}
    items: list[Axis | Value] = [*table.values, *table.axes]
    for item in items:
        names.setdefault(_key_line(table, item, words)._replace(name=""), []).append(item.name)
    return [term._replace(name=", ".join(alike)) for term, alike in names.items()]


def _caption(table: Table, block: Block, names: list[str], words: Words) -> str:
    phrases = [describe(table, {name: block.case[name] for name in names}, words)]
    if value := block.quantity:
        term = _key_line(table, value, words)
        phrases.insert(0, f"{term.symbol} = {term.scaling}" if term.scaling else term.meaning)
    return str(words["ui"]["stop"].join(filter(None, phrases)))


def _remark(table: Table, block: Block, across: str | None, words: Words) -> str:
    if block.error_across is None or across is None:
        return ""
    pattern = words["ui"]["error_across"]
    return str(
        pattern.format(axis=symbol(table.axis(across), words), percent=f"{block.error_across:.1f}")
    )
