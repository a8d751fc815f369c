"""The command `plan`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.cli.terminal import (
    AsJson,
    Jobs,
    Language,
    Quiet,
    Units,
    notify,
    one_language,
    print_json,
    progress_bar,
)


def plan(
    file: Annotated[Path, typer.Argument(help="A line's file; `trackgen init` writes one.")],
    sleepers: Annotated[
        int | None, typer.Option(help="The most sleepers to replace. [default: no limit]")
    ] = None,
    tamps: Annotated[
        int | None,
        typer.Option(help="The most voids to tamp and joints to mend. [default: no limit]"),
    ] = None,
    output: Annotated[
        list[Path] | None,
        typer.Option("--output", "-o", help="Write the work order: .pdf, .html, .xlsx or .csv."),
    ] = None,
    lang: Language = None,
    units: Units = "si",
    as_json: AsJson = False,
    quiet: Quiet = False,
    jobs: Jobs = None,
) -> None:
    """Plan the repairs that reopen the most tracks and save the most time, within a budget.

    \b
    Examples:
      trackgen plan line.toml
      trackgen plan line.toml --sleepers 40 --tamps 10 -o order.pdf
    """
    from trackgen.api.plan import run_plan
    from trackgen.maintenance.repairs.plan import Budget
    from trackgen.reports import terminal
    from trackgen.reports.documents.work_order import plan_values, work_order
    from trackgen.reports.layout.amounts import Printer

    printer = Printer.chosen(one_language(lang), units)
    with progress_bar(file.name, quiet=quiet) as progress:
        found = run_plan(file, Budget(sleepers, tamps), output or [], printer, progress, jobs)
    notices = list(map(printer.notice, found.checked.notices))
    if as_json:
        print_json(plan_values(found, notices))
    elif not quiet:
        print(terminal.as_text(work_order(found, printer)))
    for notice in notices:
        notify(notice)
    if found.checked.unchecked:
        notify(
            printer.words["restrictions"]["unchecked"].format(count=len(found.checked.unchecked))
        )
        raise typer.Exit(1)
