"""How two editions differ: in their speeds, their inputs, their cells and their files."""

from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path
from typing import Any

import pandas as pd

from trackgen.maintenance.night.change import Change
from trackgen.maintenance.night.comparing import changes_between
from trackgen.publish.audit import input_changes
from trackgen.publish.audit.published import PublishedEdition, read_published
from trackgen.publish.folder.manifest import file_digest
from trackgen.reference.compare import column_peak
from trackgen.reports.layout.digits import value_style
from trackgen.tables.catalogue import find
from trackgen.tables.table import Value

_CELLS_LISTED = 20
_LEAST_DIGITS, _MOST_DIGITS = 5, 17


@dataclass(frozen=True)
class CellDiff:
    """A cell that differs. `at` is its row, as the value of each axis."""

    column: str
    at: dict[str, str]
    old: Any
    new: Any
    size: float  # the difference, as a fraction of the column's peak
    printed: bool  # whether a printed digit changes

    def describe(self) -> str:
        """The difference in a line."""
        place = ", ".join(f"{name}={value}" for name, value in self.at.items())
        old, new = _readable(self.old, self.new)
        return f"{self.column} at {place}: {old} becomes {new} ({self.size:.1e} of the peak)"


@dataclass
class TableDiff:
    """How two versions of a table differ.

    `changed` counts the cells that differ, and `printed` those of them in which a printed digit
    does. `cells` lists the largest differences, the very largest first.
    """

    rows_removed: int = 0
    rows_added: int = 0
    columns_removed: list[str] = field(default_factory=list)
    columns_added: list[str] = field(default_factory=list)
    changed: int = 0
    printed: int = 0
    cells: list[CellDiff] = field(default_factory=list)


@dataclass(frozen=True)
class Diff:
    """How two editions differ.

    Attributes:
        changes: those in the speeds to post.
        inputs: a line for each part of the edition whose inputs differ.
        removed: the ids of the tables that only the old edition has.
        added: the ids of those that only the new one has.
        tables: by id, the tables that both have, and that differ.
        files: the files that differ, whether or not a number does.
        recomputed: the tables without CSV, which were compared as this release computes them.
    """

    changes: list[Change]
    inputs: list[str]
    removed: list[str]
    added: list[str]
    tables: dict[str, TableDiff]
    files: list[str]
    recomputed: list[str]

    @property
    def same(self) -> bool:
        """Whether no table and no file differs."""
        return not (self.removed or self.added or self.tables or self.files)


def diff(old_folder: Path, new_folder: Path) -> Diff:
    """Compare two built editions."""
    old = read_published(old_folder)
    new = read_published(new_folder)
    shared = _shared_tables(old, new)
    tables = {}
    recomputed = []
    for id in shared:
        old_table = old.tables[id]
        new_table = new.tables[id]
        decimals = (old.decimals, new.decimals)
        changes = compare(old_table.name, old_table.frame(), new_table.frame(), decimals)
        if changes != TableDiff():
            tables[id] = changes
        if old_table.csv is None or new_table.csv is None:
            recomputed.append(id)

    files = []
    for name in sorted({*old.files, *new.files}):
        if file_digest(old_folder / name) != file_digest(new_folder / name):
            files.append(name)
    removed = [id for id in old.tables if id not in shared]
    added = [id for id in new.tables if id not in shared]
    inputs = input_changes.of_decisions(old.decisions, new.decisions)
    inputs += input_changes.of_edition(old.listing, new.listing)
    speeds = changes_between(old.decisions, new.decisions)
    return Diff(speeds, inputs, removed, added, tables, files, recomputed)


def compare(
    name: str, old: pd.DataFrame, new: pd.DataFrame, decimals: tuple[int, int]
) -> TableDiff:
    """Match the rows of two versions of a table by their axes, and compare their values.

    Args:
        name: the table's name in the catalogue.
        old: the earlier version.
        new: the later version.
        decimals: how many the old and the new edition print.
    """
    table = find(name)
    axes = [axis.name for axis in table.axes if axis.name in old and axis.name in new]
    old = old.drop_duplicates(axes).set_index(axes)
    new = new.drop_duplicates(axes).set_index(axes)
    shared_rows = old.index[old.index.isin(new.index)]
    changes = TableDiff(
        rows_removed=len(old) - len(shared_rows),
        rows_added=len(new) - len(shared_rows),
        columns_removed=list(old.columns.difference(new.columns)),
        columns_added=list(new.columns.difference(old.columns)),
    )
    for value in table.values:
        if value.name not in old or value.name not in new:
            continue
        before = old[value.name].reindex(shared_rows)
        after = new[value.name].reindex(shared_rows)
        sizes, printed = _differences(value, before, after, decimals)
        changes.changed += len(sizes)
        changes.printed += int(printed.sum())
        largest = sizes.nlargest(_CELLS_LISTED)
        for row, size in zip(largest.index, largest, strict=True):
            at = _axis_values(axes, row)
            cell = CellDiff(
                value.name, at, before.loc[row], after.loc[row], size, bool(printed.loc[row])
            )
            changes.cells.append(cell)
    changes.cells.sort(key=attrgetter("size"), reverse=True)
    del changes.cells[_CELLS_LISTED:]
    return changes


def _readable(old: Any, new: Any) -> tuple[str, str]:
    """Two values in as few digits as tell them apart, but in no fewer than a table prints.

    >>> _readable(0.251234567, 0.26), _readable(1.0000001, 1.0000002)
    (('0.25123', '0.26'), ('1.0000001', '1.0000002'))
    """
    if isinstance(old, float) and isinstance(new, float):
        for digits in range(_LEAST_DIGITS, _MOST_DIGITS):
            texts = f"{old:.{digits}g}", f"{new:.{digits}g}"
            if texts[0] != texts[1]:
                return texts
    return str(old), str(new)


def _shared_tables(old: PublishedEdition, new: PublishedEdition) -> list[str]:
    """The ids that stand for the same table of the catalogue in both editions."""
    shared = []
    for id, table in old.tables.items():
        if id in new.tables and new.tables[id].name == table.name:
            shared.append(id)
    return shared


def _differences(
    value: Value, before: "pd.Series[Any]", after: "pd.Series[Any]", decimals: tuple[int, int]
) -> tuple["pd.Series[float]", "pd.Series[bool]"]:
    """For each cell of a column that differs: by what fraction of the peak, and whether in print.

    A changed word, or a number that is not finite, counts as the whole peak.
    """
    differs = before != after
    if value.form == "word":
        return differs[differs].astype(float), differs[differs]
    sizes = (after - before).abs() / column_peak(before)
    old_decimals, new_decimals = decimals
    old_text = before[differs].map(value_style(value, old_decimals).text)
    new_text = after[differs].map(value_style(value, new_decimals).text)
    return sizes[differs].fillna(1), old_text != new_text


def _axis_values(axes: list[str], row: object) -> dict[str, str]:
    """A row's label in pandas, which is a tuple unless there is one axis, as text by axis."""
    values = row if isinstance(row, tuple) else (row,)
    return dict(zip(axes, map(str, values), strict=True))
