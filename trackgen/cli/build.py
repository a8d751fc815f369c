"""The command `build`."""

import sys
import time
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from trackgen.cli.terminal import (
    AsJson,
    Date,
    Jobs,
    Quiet,
    Strict,
    added_up,
    counted,
    date_or_today,
    notify,
    print_json,
    progress_bar,
)
from trackgen.errors import OutputError

if TYPE_CHECKING:
    from trackgen.publish.build.builder import BuildResult
    from trackgen.publish.edition.model import Edition


def build(
    edition: Annotated[
        Path | None, typer.Argument(help="An edition file. [default: the standard edition]")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The folder. [default: output/NAME]")
    ] = None,
    format: Annotated[
        list[str] | None, typer.Option(help="Any of csv,xlsx,html,pdf. It may be repeated.")
    ] = None,
    lang: Annotated[
        list[str] | None, typer.Option(help="Any of en,zh. It may be repeated.")
    ] = None,
    force: Annotated[
        bool, typer.Option("--force", help="Build even if nothing has changed.")
    ] = False,
    quiet: Quiet = False,
    as_json: AsJson = False,
    strict: Strict = False,
    date: Date = None,
    jobs: Jobs = None,
) -> None:
    """Write an edition: CSV, workbooks, web pages and a book. Say which speeds have changed.

    \b
    Examples:
      trackgen build
      trackgen build --lang en,zh --format pdf
      trackgen build depot.toml -o tables/depot --quiet
    """
    from trackgen.publish.build import builder
    from trackgen.publish.edition.reading import read_edition

    start = time.perf_counter()
    day = date_or_today(date)
    read = read_edition(edition, added_up(format), added_up(lang))
    folder = output or Path("output", read.form.name)
    with progress_bar("Building", quiet=quiet) as progress:
        result = builder.build(read, folder, force=force, progress=progress, workers=jobs, date=day)
    seconds = round(time.perf_counter() - start, 1)

    try:
        _log(result, quiet=quiet, strict=strict)
        if as_json:
            print_json(_as_json(read, result, seconds))
        elif not quiet:
            print(_summary(read, result, seconds))
        sys.stdout.flush()
    except OSError as error:
        raise OutputError(f"the edition is published, but its log is lost: {error}") from None
    if strict and result.not_holding:
        raise typer.Exit(1)


def _log(result: "BuildResult", *, quiet: bool, strict: bool) -> None:
    """Print the changes, and then the new notices. A quiet night with no change says nothing."""
    from trackgen.reports.documents.night import change_lines

    lines = change_lines(result.changes)
    old = set(result.already_said)
    if result.changed or not quiet:
        lines += [notice for notice in result.standing if notice not in old]
    lines += result.news
    if old:
        lines.append(f"{counted(len(old), 'notice')} as before; --json lists them all")
    if strict and not result.changed:  # a build that publishes has already named them
        for name, verdict in result.not_holding.items():
            lines.append(f"{name}: the verdict is still {verdict!r}")
    for line in lines:
        notify(line)


def _as_json(edition: "Edition", result: "BuildResult", seconds: float) -> dict[str, Any]:
    from trackgen.reports.documents.night import change_record

    return {
        "edition": edition.form.name,
        "tables": len(edition.entries),
        "folder": result.folder,
        "changed": result.changed,
        "files": result.files,
        "notices": result.notices,
        "changes": [change_record(change) for change in result.changes],
        "cases": result.cases,
        "lines": result.lines,
        "seconds": seconds,
    }


def _summary(edition: "Edition", result: "BuildResult", seconds: float) -> str:
    form = edition.form
    content = f"{counted(len(edition.entries), 'table')} in {counted(result.files, 'file')}"
    done = f"built in {seconds} s" if result.changed else "up to date"
    where = f"see {result.folder}"
    if "html" in form.formats:
        where = f"open {result.folder / form.languages[0] / 'index.html'}"
    return f"{form.name}: {content}, {done}; {where}"
