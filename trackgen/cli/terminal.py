"""Printing: results on standard output, progress and notices on standard error."""

import json
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Annotated

import typer

from trackgen.reports.text.width import width

AsJson = Annotated[bool, typer.Option("--json", help="Print the result as JSON.")]
Quiet = Annotated[bool, typer.Option("--quiet", "-q", help="Print only notices and errors.")]
Language = Annotated[str, typer.Option("--lang", help="The language of the results: en or zh.")]


def print_json(result: object) -> None:
    """Strict JSON."""
    print(json.dumps(result, indent=2, allow_nan=False, default=str))


def print_rows(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """A plain table: text to the left, then numbers to the right."""
    widths = [max(map(width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        gaps = (" " * (most - width(cell)) for cell, most in zip(row, widths, strict=True))
        cells = (
            c + gap if n < text_columns else gap + c
            for n, (c, gap) in enumerate(zip(row, gaps, strict=True))
        )
        print("  ".join(cells).rstrip())


def notify(message: str) -> None:
    """A notice."""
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
