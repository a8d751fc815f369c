"""The command `line`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trackgen.cli.check import print_check
from trackgen.cli.terminal import (
    AsJson,
    Date,
    Jobs,
    Language,
    Quiet,
    Strict,
    Train,
    Units,
    date_or_today,
    notify,
    one_language,
    print_json,
    progress_bar,
)
from trackgen.errors import InputError

if TYPE_CHECKING:
    from trackgen.maintenance.line.line_check import LineCheck
    from trackgen.reports.layout.amounts import Printer


def line(
    file: Annotated[Path, typer.Argument(help="A line's file; `trackgen init` writes one.")],
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", help="Write the report: .xlsx, .pdf, .html or .csv."),
    ] = None,
    site: Annotated[
        str | None,
        typer.Option(help="Give one site's full calculation instead, by its position and track."),
    ] = None,
    lang: Language = None,
    units: Units = "si",
    as_json: AsJson = False,
    quiet: Quiet = False,
    strict: Strict = False,
    train: Train = None,
    notice: Annotated[
        bool, typer.Option("--notice", help="Give only the notice of restrictions.")
    ] = False,
    record: Annotated[
        bool, typer.Option("--record", help="First add any new restrictions to the register.")
    ] = False,
    date: Date = None,
    jobs: Jobs = None,
) -> None:
    """Check a whole line from its inspection list: the restrictions to post, and the work list.

    \b
    Examples:
      trackgen line line.toml
      trackgen line line.toml -o work.xlsx -o report.pdf
      trackgen line line.toml --site "K11+400 down" -o sheet.pdf
      trackgen line line.toml --record --notice -o notice.pdf
    """
    from trackgen.api.line import run_line, run_site
    from trackgen.reports.documents.register_texts import event_lines
    from trackgen.reports.layout.amounts import Printer

    printer = Printer.chosen(one_language(lang), units)
    if train is not None and site is None:
        raise InputError("--train goes with --site; a line is always checked for all its trains")
    if site is not None and (notice or record):
        raise InputError("--notice and --record are for the whole line; leave out --site")
    if date is not None and not record:
        raise InputError("--date goes with --record")
    if site is None:
        record_on = date_or_today(date) if record else None
        with progress_bar(file.name, quiet=quiet) as progress:
            checked, events = run_line(
                file,
                output or [],
                printer,
                progress,
                as_notice=notice,
                record_on=record_on,
                jobs=jobs,
            )
        for recorded in event_lines(events, checked):
            notify(recorded)
        _print_line(checked, printer, as_json=as_json, quiet=quiet, as_notice=notice)
        outcome, needs_action = checked.outcome, checked.needs_action
    else:
        one_site = run_site(file, site, output or [], printer, train)
        print_check(one_site, printer, as_json=as_json)
        decided = one_site.assessment.decision.record
        outcome = decided.verdict
        needs_action = decided.is_restricted or decided.is_broken or "to-lift" in decided.cautions
    raise typer.Exit(int(outcome != "holds" if strict else needs_action))


def _print_line(
    checked: "LineCheck", printer: "Printer", *, as_json: bool, quiet: bool, as_notice: bool
) -> None:
    from trackgen.reports import terminal
    from trackgen.reports.documents.line_records import LineTable
    from trackgen.reports.documents.line_report import line_summary, verdict_on_line
    from trackgen.reports.documents.notice import notice

    notices = list(map(printer.notice, checked.notices))
    if as_json:
        table = LineTable(checked)
        print_json({"sites": table.sites(), **table.about_the_line(notices)})
    elif not quiet:
        print(terminal.as_text((notice if as_notice else line_summary)(checked, printer)))
    elif checked.outcome != "holds":
        notices.insert(
            0, " ".join(verdict_on_line(checked, printer.for_case(checked.loaded.case)).headline)
        )
    for text in notices:
        notify(text)
