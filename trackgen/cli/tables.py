"""The commands `list` and `table`."""

import sys
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from trackgen.api.output_files import write_whole
from trackgen.cli.terminal import Language, one_language, print_rows
from trackgen.errors import InputError
from trackgen.quoting import quoted

if TYPE_CHECKING:
    from trackgen.reports.text.words import Words
    from trackgen.tables.table import Table


def list_tables(
    name: Annotated[str | None, typer.Argument(help="A table to describe.")] = None,
    lang: Language = None,
) -> None:
    """List the tables, or one table's axes, values, units and defaults.

    \b
    Examples:
      trackgen list
      trackgen list hanging-sleeper
    """
    from trackgen.reports.text.words import load
    from trackgen.tables.catalogue import TABLES, find

    words = load(one_language(lang))
    if name is None:
        print_rows([(name, words["tables"][name]["title"]) for name in TABLES], 2)
    else:
        _describe(find(name), words)


def _describe(declared: "Table", words: "Words") -> None:
    """Print what a table is, and then its axes and its values."""
    name = declared.name
    texts = words["tables"][name]
    ui = words["ui"]
    print(f"{name}: {texts['title']}")
    print(textwrap.fill(texts["about"], 100))
    print()

    rows = [(ui["axis"], ui["unit"], ui["meaning"])]
    for axis in declared.axes:
        default = axis.default if isinstance(axis.default, str) else ui["default_depends"]
        rows.append((axis.name, axis.unit, words.term(name, axis.name)))
        rows.append(("", "", f"  {axis.accepts}"))
        rows.append(("", "", f"  {ui['default']} {default}"))
    rows.append(("", "", ""))
    rows.append((ui["value"], ui["unit"], ui["meaning"]))
    for value in declared.values:
        rows.append((value.name, value.unit, words.term(name, value.name)))
    print_rows(rows, 3)


def table(
    name: Annotated[str, typer.Argument(help="A name from `trackgen list`.")],
    axes: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[AXIS=VALUES]...", help="a,b,c or start:stop:step or start:stop:R20."
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write it to this file, in UTF-8.")
    ] = None,
) -> None:
    """Print a table as CSV, at full precision.

    \b
    Examples:
      trackgen table sleeper K=0.01,0.05 x=0:10:0.1
      trackgen table summary K=0.005:1:R10 -o summary.csv
      trackgen table beam-supports spans=4 load=uniform loaded=1+3
    """
    from trackgen.tables.catalogue import find
    from trackgen.tables.grid import evaluate, read_axes

    declared = find(name)
    given = _values_by_axis(axes or [])
    if output and output.suffix.lower() in (".xlsx", ".xls", ".html", ".pdf", ".toml"):
        raise InputError(
            f"{output} would hold CSV, so end it in .csv; `build` writes the other formats"
        )
    lines = evaluate(declared, read_axes(declared, given)).csv()
    if output:
        write_whole(output, "".join(lines).encode())
    else:
        sys.stdout.writelines(lines)
        sys.stdout.flush()


def _values_by_axis(arguments: list[str]) -> dict[str, str]:
    """Split arguments of the form AXIS=VALUES."""
    given = {}
    for argument in arguments:
        axis, equals, values = argument.partition("=")
        if not equals:
            raise InputError(
                f"{quoted(argument)} is not AXIS=VALUES; write K=0.01,0.05, with no spaces"
            )
        if axis in given:
            raise InputError(f"{axis} is given twice; list its values with commas")
        given[axis] = values
    return given
