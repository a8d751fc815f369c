"""The commands `verify` and `diff`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trackgen.cli.terminal import AsJson, Quiet, counted, notify, print_json, progress_bar
from trackgen.quoting import first_few, printable

if TYPE_CHECKING:
    from trackgen.publish.audit.diff import Diff, TableDiff
    from trackgen.publish.audit.verify import Verification

_MOST_FILES_NAMED = 8


def verify(
    folder: Annotated[Path, typer.Argument(help="A built edition.")] = Path("output/standard"),
    quiet: Quiet = False,
    as_json: AsJson = False,
) -> None:
    """Check an edition's files, and recompute its numbers by an independent method.

    \b
    Example:
      trackgen verify output/standard
    """
    from trackgen.publish.audit import verify as verifier

    with progress_bar("Verifying", quiet=quiet) as progress:
        found = verifier.verify(folder, progress)
    if as_json:
        print_json({"passed": not found.faults, **asdict(found)})
    elif found.faults or not quiet:
        print(*map(printable, found.faults), _verified(folder, found), sep="\n")
    raise typer.Exit(bool(found.faults))


def diff(old: Path, new: Path, as_json: AsJson = False) -> None:
    """Say which speeds, inputs and cells differ between two built editions.

    \b
    Example:
      trackgen diff archive/standard output/standard
    """
    from trackgen.publish.audit import diff as differ
    from trackgen.reports.documents.night import change_record

    found = differ.diff(old, new)
    if found.recomputed:
        tables = counted(len(found.recomputed), "table")
        notify(f"the numbers of {tables} with no CSV were computed afresh")
    if as_json:
        changes = [change_record(change) for change in found.changes]
        print_json({"same": found.same, **asdict(found), "changes": changes})
    else:
        print(*_differences(old, new, found), sep="\n")
    raise typer.Exit(not found.same)


def _verified(folder: Path, found: "Verification") -> str:
    result = "FAILED" if found.faults else "passed"
    files, tables = counted(found.files, "file"), counted(len(found.worst), "table")
    summary = f"{folder}: {result}; {files}, {tables} sampled"
    if found.worst:
        id = max(found.worst, key=found.worst.__getitem__)
        summary += f"; worst difference {found.worst[id]:.1e} of the peak, in {id}"
    counts = {"case": found.cases, "rule": found.rules, "line": found.lines}
    others = [counted(count, noun) for noun, count in counts.items() if count]
    if others:
        summary += f"; computed again: {', '.join(others)}"
    return summary


def _differences(old: Path, new: Path, found: "Diff") -> list[str]:
    """The speeds come first, then the inputs, then the tables and the files."""
    from trackgen.reports.documents.night import change_lines

    lines = []
    for heading, items in (("Speeds", change_lines(found.changes)), ("Inputs", found.inputs)):
        if items:
            lines += [f"{heading}:", *(f"  {printable(item)}" for item in items)]
    lines += [f"{id}: only in {old}" for id in found.removed]
    lines += [f"{id}: only in {new}" for id in found.added]
    for id, table in found.tables.items():
        lines += _table_differences(id, table)
    if found.files:
        named = first_few(found.files, _MOST_FILES_NAMED)
        lines.append(f"{_differ(len(found.files), 'file')}: {named}")
    if found.same:
        lines.append("The editions are the same.")
    return lines


def _table_differences(id: str, table: "TableDiff") -> list[str]:
    cells = f"{_differ(table.changed, 'cell')}, {table.printed or 'none'} in a printed digit"
    rows = f"{counted(table.rows_removed, 'row')} removed, {table.rows_added} added"
    lines = [f"{id}: {cells}; {rows}"]
    if table.columns_removed or table.columns_added:
        lines.append(f"  columns removed: {table.columns_removed}; added: {table.columns_added}")
    for cell in table.cells:
        remark = ", printed digit changes" if cell.printed else ""
        lines.append(f"  {cell.describe()}{remark}")
    return lines


def _differ(number: int, noun: str) -> str:
    return f"{counted(number, noun)} {'differs' if number == 1 else 'differ'}"
