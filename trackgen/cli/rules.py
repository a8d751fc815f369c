"""The command `rules`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.cli.terminal import (
    AsJson,
    Language,
    Quiet,
    Units,
    notify,
    one_language,
    print_json,
    progress_bar,
)


def rules(
    case: Annotated[Path, typer.Argument(help="A rule's file; `trackgen init` writes one.")],
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", help="Write the rule: .pdf, .html, .xlsx or .csv."),
    ] = None,
    lang: Language = None,
    units: Units = "si",
    as_json: AsJson = False,
    quiet: Quiet = False,
) -> None:
    """Make a maintenance rule: how much damage may stay in the track, at what speed.

    \b
    Examples:
      trackgen rules rule.toml
      trackgen rules rule.toml -o rule.pdf -o rule.xlsx
      trackgen rules rule.toml -o rule.pdf --lang zh
    """
    from trackgen.api.rules import run_rules
    from trackgen.maintenance.rules.rule import records_of
    from trackgen.reports import terminal
    from trackgen.reports.layout.amounts import Printer

    printer = Printer.chosen(one_language(lang), units)
    with progress_bar(case.name, quiet=quiet) as progress:
        issued = run_rules(case, output or [], printer, progress)
    if as_json:
        print_json(records_of(issued.rules))
    elif not quiet:
        print(terminal.as_text(issued.page))
    for notice in issued.notices:
        notify(printer.notice(notice))
