"""The command line: it parses, calls and prints. Commands import what they need when they run."""

import atexit
import gc
import io
import os
import sys
from typing import Annotated

import typer

from trackgen.cli import audit, build, check, init, lift, line, plan, rules, stiffness, tables
from trackgen.cli.ending import run_to_exit
from trackgen.version import __version__

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.command()(build.build)
app.command("list")(tables.list_tables)
app.command()(tables.table)
app.command()(check.check)
app.command()(rules.rules)
app.command()(line.line)
app.command()(lift.lift)
app.command()(plan.plan)
app.command()(stiffness.stiffness)
app.command()(audit.verify)
app.command()(audit.diff)
app.command()(init.init)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"trackgen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Influence tables for railway track on separate sleepers.

    \b
    Examples:
      trackgen build
      trackgen table sleeper K=0.05 x=0:5:0.5
      trackgen init depot
      trackgen check depot/case.toml -o sheet.pdf
      trackgen rules depot/rule.toml -o rule.pdf
      trackgen line depot/line.toml -o work.xlsx

    Exit status: 0 done; 1 a difference, a limit exceeded or a row unchecked; 2 bad input; 3 the
    output is busy or cannot be written; 4 an unexpected error; 130 Ctrl-C.
    """


def main() -> None:
    """Run a command. A fault that the user can mend is one line on standard error."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # the same bytes under any locale and system
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    # The matrices are small, and idle BLAS threads would spin on the cores that the build needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Without this, glibc hands each of numpy's temporaries back, and workers lose a fifth to it.
    os.environ.setdefault("MALLOC_TOP_PAD_", str(16 * 2**20))
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")  # to look for them reads every package
    # Imports and writers make many objects, and few of them are garbage.
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)  # or the last collection would take a tenth of a check's time
    run_to_exit(lambda: app(prog_name="trackgen"))
