"""The command `check`."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trackgen.cli.terminal import (
    AsJson,
    Language,
    Strict,
    Train,
    Units,
    notify,
    one_language,
    print_json,
    progress_bar,
)

if TYPE_CHECKING:
    from trackgen.api.check import CheckedCase
    from trackgen.reports.layout.amounts import Printer


def check(
    cases: Annotated[
        list[Path],
        typer.Argument(
            metavar="CASE...",
            help="A case file, or several to compare; `trackgen init` writes one.",
        ),
    ],
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help="Write a calculation sheet, or the comparison of several cases: .html, .pdf or"
            " .xlsx.",
        ),
    ] = None,
    lang: Language = None,
    units: Units = "si",
    as_json: AsJson = False,
    strict: Strict = False,
    train: Train = None,
) -> None:
    """Move a train over a track, and check it from the rail down to the subgrade.

    \b
    Examples:
      trackgen check case.toml
      trackgen check case.toml -o sheet.pdf --units us
      trackgen check case.toml --json -o sheet.html
      trackgen check a.toml b.toml c.toml -o options.pdf
    """
    from trackgen.api.check import run_checks
    from trackgen.reports.layout.amounts import Printer

    printer = Printer.chosen(one_language(lang), units)
    with progress_bar(cases[0].name if len(cases) == 1 else "check", quiet=False) as progress:
        checked = run_checks(cases, output or [], printer, progress, train)
    if len(checked) == 1:
        print_check(checked[0], printer, as_json=as_json)
    else:
        _print_options(checked, printer, as_json=as_json)

    outcomes = {each.assessment.decision.outcome for each in checked}
    failed = outcomes != {"holds"} if strict else "exceeded" in outcomes
    raise typer.Exit(int(failed))


def print_check(checked: "CheckedCase", printer: "Printer", *, as_json: bool) -> None:
    """Print one case's results, and then its notices."""
    from trackgen.reports import terminal
    from trackgen.reports.documents.check_summary import check_summary

    if as_json:
        print_json(checked.as_json(printer))
    else:
        print(terminal.as_text(check_summary(checked.assessment, printer)))
    for notice in checked.notices(printer):
        notify(notice)


def _print_options(checked: Sequence["CheckedCase"], printer: "Printer", *, as_json: bool) -> None:
    from trackgen.reports import terminal
    from trackgen.reports.documents.options import options_summary

    options = [each.as_option() for each in checked]
    if as_json:
        print_json([{"file": each.file} | each.as_json(printer) for each in checked])
    else:
        print(terminal.as_text(options_summary(options, printer)))
    for each, option in zip(checked, options, strict=True):
        for notice in each.notices(printer):
            notify(printer.words["notices"]["about"].format(name=option.file, notice=notice))
