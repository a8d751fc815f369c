"""`trackgen.plan`, and the steps that it shares with the command."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

from trackgen.api import documents
from trackgen.api.arguments import as_source, warn_of
from trackgen.api.line import sharing_work
from trackgen.api.output_files import refuse_overwriting, write_whole
from trackgen.design.schema.case_reader import Source
from trackgen.errors import InputError, Notice
from trackgen.maintenance.line.line_check import LineChecker
from trackgen.maintenance.line.line_file import read_line
from trackgen.maintenance.repairs.plan import Budget, Plan, make_plan, refuse_without_speeds
from trackgen.progress import Progress, no_progress
from trackgen.publish.build.workers import refuse_bad_count
from trackgen.quoting import quoted
from trackgen.reports.documents.work_order import plan_as_csv, plan_values, work_order
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words


def plan(
    source: str | PathLike[str] | Mapping[str, Any],
    *,
    sleepers: int | None = None,
    tamps: int | None = None,
    jobs: int | None = None,
) -> dict[str, Any]:
    """Plan the repairs on a line, and return what `trackgen plan --json` prints.

    The plan leaves the fewest tracks closed to trains, then loses the least time, and then has
    the fewest jobs. The notices, and any unchecked rows, are warnings too.

    Args:
        source: a case file that has a `[line]`, or a mapping with the same keys.
        sleepers: the most to replace. By default, there is no limit.
        tamps: likewise, the most voids to tamp and joints to mend.
        jobs: how many workers share a long list; 1 starts no process. By default, one a core.
    """
    refuse_bad_count(jobs)
    english = Printer(words.load("en"))
    found = run_plan(as_source(source), Budget(sleepers, tamps), [], english, jobs=jobs)
    notices = warn_of(found.checked.notices, english.words)
    if found.checked.unchecked:
        warn_of([Notice("unchecked_rows", count=len(found.checked.unchecked))], english.words)
    return plan_values(found, notices)


def run_plan(
    source: Source,
    budget: Budget,
    outputs: Sequence[Path],
    printer: Printer,
    progress: Progress = no_progress,
    jobs: int | None = None,
) -> Plan:
    """Check a line, plan its repairs, and write the work order to each of the outputs."""
    for name, most in budget._asdict().items():
        is_count = isinstance(most, Integral) and not isinstance(most, bool) and int(most) >= 0
        if most is not None and not is_count:
            raise InputError(f"{name}: {quoted(most)} is no budget; give a whole number from 0")
    documents.refuse_other_endings(outputs, "a work order", csv=True)
    loaded = read_line(source)
    refuse_overwriting(outputs, loaded.files)
    refuse_without_speeds(loaded)

    checker = LineChecker(loaded)
    with sharing_work(checker, jobs) as mapper:
        checked = checker.check(progress, mapper)
        notices = [*checked.notices, *documents.font_notices(outputs, loaded.users_text)]
        found = make_plan(replace(checked, notices=notices), budget, progress, mapper)

    orders, csv_files = documents.parted(outputs)
    if orders:
        notices += documents.write_document(work_order(found, printer), orders, printer.words)
        found = replace(found, checked=replace(found.checked, notices=notices))
    for path in csv_files:
        write_whole(path, plan_as_csv(found))
    return found
