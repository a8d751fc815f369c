"""Printing: results on standard output, progress and notices on standard error."""

import datetime
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from trackgen.errors import InputError

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only what needs attention.")]
# It is a list, so that a repeated --lang is seen. `one_language` reads it.
Language = Annotated[
    list[str] | None,
    typer.Option("--lang", help="The language of the results: en or zh. [default: en]"),
]
Strict = Annotated[
    bool, typer.Option("--strict", help='Exit with status 1 unless every verdict is "holds".')
]
Date = Annotated[
    str | None, typer.Option(help="The date for the register, such as 2026-11-30. [default: today]")
]
Train = Annotated[
    str | None, typer.Option("--train", help="The name of the one train to check. [default: all]")
]
Units = Annotated[
    str, typer.Option("--units", help="si, or us for kip, inch and psi. JSON keeps its units.")
]


def _checked_jobs(jobs: int | None) -> int | None:
    """A wrong number is refused even by a run that would need no worker."""
    if jobs is not None:
        from trackgen.publish.build.workers import refuse_bad_count

        refuse_bad_count(jobs)
    return jobs


Jobs = Annotated[
    int | None,
    typer.Option(
        callback=_checked_jobs,
        help="How many workers share the work; 1 starts no process. [default: one a core, up to 8]",
    ),
]


def added_up(given: Sequence[str] | None) -> str | None:
    """The values of a repeated option as one list with commas, or None if it was not given."""
    return ",".join(given) if given else None


def one_language(given: Sequence[str] | None) -> str:
    """The language of a command that writes only one. Two different ones are refused."""
    from trackgen.spelling import caseless

    names = ",".join(given or ["en"]).split(",")
    languages = list(dict.fromkeys(map(caseless, names)))
    if len(languages) > 1:
        raise InputError(
            f"--lang: this command writes one language, and {len(languages)} were given;"
            " run it once for each"
        )
    return names[0]


def date_or_today(given: str | None) -> datetime.date:
    """The date that `--date` gives."""
    try:
        return datetime.date.today() if given is None else datetime.date.fromisoformat(given)
    except ValueError:
        raise InputError(f"--date: {given!r} is not a date such as 2026-11-30") from None


def print_json(result: object) -> None:
    """Print a result as strict JSON, in which no number is NaN or infinite."""
    print(json.dumps(result, indent=2, allow_nan=False, default=str))


def print_rows(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Print a plain table. Its first columns hold text, and the rest hold numbers."""
    from trackgen.reports.terminal import aligned

    alignments = ["left"] * text_columns + ["right"] * (len(rows[0]) - text_columns)
    print(*aligned(rows, alignments), sep="\n")


def counted(number: int, noun: str) -> str:
    """A number with its noun, as in "1 file" and "2 files"."""
    return f"{number} {noun}" if number == 1 else f"{number} {noun}s"


def notify(message: str) -> None:
    """Print a notice on standard error."""
    print(f"trackgen: {message}", file=sys.stderr)


@contextmanager
def progress_bar(label: str, *, quiet: bool) -> Iterator[Callable[[int, int], None]]:
    """A function that moves a bar, which shows only on a terminal."""
    if quiet or not sys.stderr.isatty():
        yield lambda done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(label, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
