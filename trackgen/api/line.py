"""`trackgen.line`, and the steps that it shares with the command."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from trackgen.api import documents
from trackgen.api.arguments import as_source, warn_of
from trackgen.api.check import CheckedCase
from trackgen.api.output_files import refuse_overwriting, write_whole
from trackgen.design.check.assessment import assess
from trackgen.design.check.worst_of import Mapper
from trackgen.design.schema.case_reader import Source
from trackgen.errors import InputError, Notice
from trackgen.maintenance.line.line_check import LineCheck, LineChecker
from trackgen.maintenance.line.line_file import LoadedLine, read_line
from trackgen.maintenance.line.site_search import find_site
from trackgen.maintenance.register.appending import Signature
from trackgen.maintenance.register.entries import HEADINGS, PROGRAM, Event
from trackgen.maintenance.repairs.search import with_repairs
from trackgen.progress import Progress, no_progress
from trackgen.publish.build.workers import pool, refuse_bad_count
from trackgen.publish.recording import Recorded, naming_what_was_recorded, record_needs
from trackgen.quoting import as_ranges
from trackgen.reports.documents.line_records import LineTable, repair_keys
from trackgen.reports.documents.line_report import line_report
from trackgen.reports.documents.notice import notice, notice_as_csv
from trackgen.reports.documents.register_texts import event_lines
from trackgen.reports.documents.repair_texts import describe_repair, instructions
from trackgen.reports.documents.site_texts import describe_part
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.text import words

if TYPE_CHECKING:
    import pandas as pd

_WORTH_WORKERS = 150  # sites; fewer are checked in less time than it takes to start the workers


def line(
    source: str | PathLike[str] | Mapping[str, Any], *, jobs: int | None = None
) -> "pd.DataFrame":
    """Check a whole line, and return its sites with the most urgent first.

    The result's `attrs["verdict"]` and `attrs["cautions"]` are those of the whole line.
    `attrs["unchecked"]` lists each row that could not be read or checked, with its reason, and
    `attrs["notices"]` has the notices. Both are warnings too. A long list is shared among the
    cores, and the calling script needs no `__main__` guard for that.

    Args:
        source: a case file that has a `[line]`, or a mapping with the same keys.
        jobs: how many workers share a long list; 1 starts no process. By default, one a core.
    """
    import pandas as pd

    refuse_bad_count(jobs)
    checked = check_line(read_line(as_source(source)), jobs=jobs)
    notices = warn_of(checked.notices, words.load("en"))
    if checked.unchecked:
        warn_of([Notice("unchecked_rows", count=len(checked.unchecked))], words.load("en"))
    table = LineTable(checked)
    frame = pd.DataFrame(table.sites(), columns=table.columns)
    frame.attrs.update(table.about_the_line(notices).items())
    return frame


def run_line(
    source: Source,
    outputs: Sequence[Path],
    printer: Printer,
    progress: Progress = no_progress,
    *,
    as_notice: bool = False,
    record_on: datetime.date | None = None,
    jobs: int | None = None,
) -> Recorded:
    """Check a line on every core, and write its report to each of the outputs.

    Args:
        as_notice: whether to write the notice of restrictions in place of the report.
        record_on: the date with which to record new restrictions first, if they are to be.
    """
    documents.refuse_other_endings(
        outputs, "a notice" if as_notice else "a line's report", csv=True
    )
    loaded = read_line(source)
    refuse_overwriting(outputs, loaded.files)
    if record_on:
        refuse_without_register(loaded)

    checked = check_line(loaded, progress, jobs)
    events: Sequence[Event] = []
    if record_on:
        checked, events = record_needs(checked, Signature(record_on, PROGRAM))
    notices = [*checked.notices, *documents.font_notices(outputs, loaded.users_text)]
    checked = replace(checked, notices=notices)
    with naming_what_was_recorded(event_lines(events, checked)):
        of_files = _write(checked, outputs, printer, as_notice=as_notice)
    return replace(checked, notices=notices + of_files), events


def _write(
    checked: LineCheck, outputs: Sequence[Path], printer: Printer, *, as_notice: bool
) -> list[Notice]:
    reports, csv_files = documents.parted(outputs)
    notices = []
    if reports:
        document = notice(checked, printer) if as_notice else line_report(checked, printer)
        notices = documents.write_document(document, reports, printer.words)
    for path in csv_files:
        write_whole(path, notice_as_csv(checked) if as_notice else LineTable(checked).as_csv())
    return notices


def refuse_without_register(loaded: LoadedLine) -> None:
    """Refuse to record or to lift on a line that has no register."""
    if loaded.register is None:
        raise InputError(
            'the line has no register; write register = "register.csv" under [line], and create'
            f" that file with the single row {','.join(HEADINGS)}"
        )


def run_site(
    source: Source, name: str, outputs: Sequence[Path], printer: Printer, train: str | None = None
) -> CheckedCase:
    """Check the site that a user names in full, and write its calculation sheet to the outputs."""
    documents.refuse_other_endings(outputs, "a calculation sheet")
    loaded = read_line(source)
    refuse_overwriting(outputs, loaded.files)
    checker = LineChecker(loaded)
    site = find_site(checker.sites, name, loaded.keys.positions)
    decided, faults = checker.decide([site])
    if site in faults:
        raise InputError(f"the site at {site.name} cannot be checked: {faults[site]}")
    alone = with_repairs(LineCheck(loaded, decided[:1], [site], [], [], []))
    of_repair = repair_keys(decided[0], alone)
    decision = decided[0].decision
    if train is not None:
        decision = decision.trains[loaded.family.train_named(train)]

    block = loaded.case.title_block
    block = replace(block, title=site.name, site=block.site or block.title)
    assessment = assess([replace(decision.slowest.case, title_block=block)], decision=decision)

    rows = as_ranges(site.rows)
    part = describe_part(decision.slowest, printer)
    notices = [Notice("site_origin", position=site.position, rows=rows)]
    if part:
        notices = [Notice("site_part", part=part, rows=rows)]
    notices += _about_repair(alone, of_repair["minutes_per_day"], printer)
    if len(decision.trains) < len(loaded.family.trains):
        notices.append(Notice("one_train", name=decision.train))
    notices += loaded.unread
    if loaded.lists.unchecked:
        notices.append(Notice("unchecked_rows", count=len(loaded.lists.unchecked)))
    notices += loaded.notices + documents.font_notices(
        outputs, f"{site.name} {loaded.family.users_text}"
    )
    if outputs:
        from trackgen.reports.documents.calculation_sheet import calculation_sheet

        sheet = calculation_sheet(assessment, printer, notices)
        notices += documents.write_document(sheet, outputs, printer.words)
    in_english = describe_part(decision.slowest, Printer(words.load("en")))
    return CheckedCase(site.name, assessment, notices, {"part": in_english, **of_repair})


def _about_repair(alone: LineCheck, minutes: float | None, printer: Printer) -> list[Notice]:
    """The repair of a line's one site, and what its restriction costs."""
    repair = describe_repair(alone.sites[0], alone, printer)
    counting = " ".join(instructions(alone, printer))
    notices = [Notice("site_repair", repair=repair, counting=counting)] if repair else []
    if minutes:
        notices.append(Notice("site_minutes", minutes=f"{minutes:.1f}"))
    return notices


def check_line(
    loaded: LoadedLine, progress: Progress = no_progress, jobs: int | None = None
) -> LineCheck:
    """Check every site of a line, and find its repair."""
    checker = LineChecker(loaded)
    with sharing_work(checker, jobs) as mapper:
        return with_repairs(checker.check(progress, mapper), progress, mapper)


@contextmanager
def sharing_work(checker: LineChecker, jobs: int | None) -> Iterator[Mapper]:
    """Give a `map` that uses so many workers, if there are enough sites to pay for them."""
    if jobs == 1 or len(checker.sites) < _WORTH_WORKERS:
        yield map
        return
    with pool(jobs) as executor:
        yield executor.map
