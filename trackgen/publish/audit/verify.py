"""Check a built edition: its files' hashes, and its numbers by two methods."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from trackgen.errors import InputError
from trackgen.progress import Progress
from trackgen.publish.audit.diff import compare
from trackgen.publish.audit.published import PublishedEdition, PublishedTable, read_published
from trackgen.publish.audit.verify_decisions import decision_faults
from trackgen.publish.folder.manifest import file_digest
from trackgen.reference.compare import Difference, worst_difference
from trackgen.tables.axes import library_items
from trackgen.tables.catalogue import find

_ROWS_SAMPLED = 4
_DESIGN_ROWS_SAMPLED = 2  # the independent method takes a second or so over each


@dataclass(frozen=True)
class Verification:
    """What `verify` found.

    Attributes:
        files: how many files were checked.
        faults: a line for each fault. The edition passes if there is none.
        worst: by table id, the worst difference from the independent method, as a fraction of
            its column's peak.
        cases: with `rules` and `lines`, how many of each were computed again.
    """

    files: int
    faults: list[str]
    worst: dict[str, float]
    cases: int
    rules: int
    lines: int


def verify(folder: Path, progress: Progress | None = None) -> Verification:
    """Hash every file, compute every number again, and sample them by the independent method."""
    edition = read_published(folder)
    faults = _file_faults(folder, edition)
    worst = {}
    for done, (id, table) in enumerate(edition.tables.items(), 1):
        try:
            frame = table.frame()
            fault = _recomputing_fault(table, frame, edition.decimals)
            if fault is None:
                difference = _sample(table, frame)
                worst[id] = difference.size
                fault = _sampling_fault(table, difference)
        except InputError as error:
            fault = str(error)
        if fault is not None:
            faults.append(f"{id}: {fault}")
        if progress:
            progress(done, len(edition.tables))

    decisions = edition.decisions
    try:
        faults += decision_faults(decisions)
    except (KeyError, TypeError, ValueError):
        faults.append("the manifest is damaged: it does not describe its cases, rules and lines")
    return Verification(
        files=len(edition.files),
        faults=faults,
        worst=worst,
        cases=len({each.id for each in decisions.cases.values()}),
        rules=len({each.id for each in decisions.rules.values()}),
        lines=len(decisions.lines),
    )


def _file_faults(folder: Path, edition: PublishedEdition) -> list[str]:
    faults = []
    for name, built_digest in edition.files.items():
        digest = file_digest(folder / name)
        if digest == built_digest:
            continue
        if digest is not None:
            faults.append(f"{name} has been changed")
        elif os.path.lexists(folder / name):
            faults.append(f"{name} cannot be read: it is open, or this account may not read it")
        else:
            faults.append(f"{name} is missing")
    return faults


def _recomputing_fault(table: PublishedTable, frame: pd.DataFrame, decimals: int) -> str | None:
    """How the published table differs from the same table computed again, if it does."""
    declared = find(table.name)
    # Another machine's rounding can pick another of two equal peaks, so positions may differ.
    positions = [value.name for value in declared.values if value.form == "position"]
    computed = table.computed().drop(columns=positions)
    changes = compare(table.name, frame, computed, (decimals, decimals))
    if changes.rows_added or changes.rows_removed or len(frame) != len(computed):
        return "its rows are not those that the manifest describes"
    if changes.cells and changes.cells[0].size > declared.tolerance:
        return f"{changes.cells[0].describe()}, when computed again"
    return None


def _sample(table: PublishedTable, frame: pd.DataFrame) -> Difference:
    """Compare the largest value, and a few rows at random, with the independent method."""
    declared = find(table.name)
    count = _DESIGN_ROWS_SAMPLED if declared.is_design else _ROWS_SAMPLED
    at_random = np.random.default_rng(0).permutation(len(frame))[: count - 1]
    largest = int(frame[declared.values[0].name].abs().argmax())
    rows = sorted({largest, *at_random.tolist()})
    return worst_difference(table.name, frame, rows, library_items(table.points()))


def _sampling_fault(table: PublishedTable, difference: Difference) -> str | None:
    if difference.size <= find(table.name).tolerance:
        return None
    return (
        f"{difference.column} in row {difference.row + 1} differs from the independent method"
        f" by {difference.size:.1e} of its peak"
    )
