"""The command `line`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trackgen.cli.check import print_check
from trackgen.cli.terminal import (
    AsJson,
    Language,
    Quiet,
    Strict,
    Train,
    Units,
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
) -> None:
    """Check a whole line from its inspection list: the restrictions to post, and the work list.

    \b
    Examples:
      trackgen line line.toml
      trackgen line line.toml -o work.xlsx -o report.pdf
      trackgen line line.toml --site "K11+400 down" -o sheet.pdf
    """
    from trackgen.api.line import run_line, run_site
    from trackgen.reports.layout.amounts import Printer

    printer = Printer.chosen(one_language(lang), units)
    if train is not None and site is None:
        raise InputError("--train goes with --site; a line is always checked for all its trains")
    if site is None:
        with progress_bar(file.name, quiet=quiet) as progress:
            checked = run_line(file, output or [], printer, progress)
        _print_line(checked, printer, as_json=as_json, quiet=quiet)
        outcome, needs_action = checked.outcome, checked.needs_action
    else:
        one_site = run_site(file, site, output or [], printer, train)
        print_check(one_site, printer, as_json=as_json)
        record = one_site.assessment.decision.record
        outcome, needs_action = record.verdict, record.is_restricted or record.is_broken
    raise typer.Exit(int(outcome != "holds" if strict else needs_action))


def _print_line(checked: "LineCheck", printer: "Printer", *, as_json: bool, quiet: bool) -> None:
    from trackgen.reports import terminal
    from trackgen.reports.documents.line_records import LineTable
    from trackgen.reports.documents.line_report import line_summary, verdict_on_line

    notices = [printer.notice(notice) for notice in checked.notices]
    if as_json:
        table = LineTable(checked)
        print_json({"sites": table.sites(), **table.about_the_line(notices)})
    elif not quiet:
        print(terminal.as_text(line_summary(checked, printer)))
    elif checked.outcome != "holds":
        notices.insert(0, " ".join(verdict_on_line(checked, printer).headline))
    for notice in notices:
        notify(notice)
