"""The command `trackgen stiffness`, which finds D from measured deflections."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.api.output_files import refuse_overwriting, write_whole
from trackgen.cli.terminal import AsJson, Language, notify, one_language, print_json
from trackgen.errors import InputError
from trackgen.inputs.options import Dialect, Options
from trackgen.quoting import quoted

_COLUMN = 'Name a column, by its heading or number: "deflection (mm)=D0". May be repeated.'


def stiffness(
    spacing: Annotated[str, typer.Option(help='Such as "600 mm" or "1667 /km".')],
    readings: Annotated[Path | None, typer.Argument(help="A CSV, TSV or xlsx file.")] = None,
    rail: Annotated[str | None, typer.Option(help="A built-in rail, such as 60E1.")] = None,
    EI: Annotated[str | None, typer.Option("--EI", help='For another rail: "6380 kN m^2".')] = None,
    shear: Annotated[
        bool, typer.Option("--shear", help="Allow for a built-in rail's shear deformation.")
    ] = False,
    shear_stiffness: Annotated[str | None, typer.Option(help='Or give κGA: "248 MN".')] = None,
    deflection: Annotated[str | None, typer.Option(help="One reading, in place of a file.")] = None,
    wheel_load: Annotated[
        str | None, typer.Option(help="Its wheel load, or that of every row of the file.")
    ] = None,
    axle_load: Annotated[str | None, typer.Option(help="Or its axle load.")] = None,
    light_deflection: Annotated[
        str | None, typer.Option(help="A lighter reading, to allow for slack.")
    ] = None,
    light_wheel_load: Annotated[str | None, typer.Option(help="Its wheel load.")] = None,
    light_axle_load: Annotated[str | None, typer.Option(help="Or its axle load.")] = None,
    vehicle: Annotated[
        str | None, typer.Option(help="A built-in vehicle or an axle list, for the other wheels.")
    ] = None,
    wheel: Annotated[int, typer.Option(help="Which of its wheels stands over the sleeper.")] = 1,
    encoding: Annotated[
        str | None, typer.Option(help="The file's encoding, if it is a rare one.")
    ] = None,
    column: Annotated[list[str] | None, typer.Option(help=_COLUMN)] = None,
    sheet: Annotated[str | None, typer.Option(help="The workbook's sheet.")] = None,
    skip_missing: Annotated[
        bool, typer.Option("--skip-missing", help="Leave out, and name, the rows with a drop-out.")
    ] = False,
    vehicle_column: Annotated[
        list[str] | None, typer.Option(help="--column, for the axle list.")
    ] = None,
    vehicle_sheet: Annotated[str | None, typer.Option(help="--sheet, for the axle list.")] = None,
    vehicle_encoding: Annotated[
        str | None, typer.Option(help="--encoding, for the axle list.")
    ] = None,
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help="Write .csv or .xlsx, or a plot as .svg, .png or .pdf. May be repeated.",
        ),
    ] = None,
    lang: Language = None,
    as_json: AsJson = False,
) -> None:
    """Find the support stiffness D from deflections measured over a sleeper.

    \b
    Examples:
      trackgen stiffness readings.csv --rail 60E1 --spacing "600 mm" -o D.xlsx -o D.svg
      trackgen stiffness --wheel-load "125 kN" --deflection "0.92 mm" --rail 60E1 --spacing "600 mm"
    """
    from trackgen.cli import stiffness_files
    from trackgen.design.stiffness.job import StiffnessJob
    from trackgen.reports import terminal
    from trackgen.reports.documents.stiffness_report import stiffness_report
    from trackgen.reports.formats import cut_text_notices
    from trackgen.reports.text.words import load as load_words

    values = {
        "deflection": deflection,
        "wheel_load": wheel_load,
        "axle_load": axle_load,
        "light_deflection": light_deflection,
        "light_wheel_load": light_wheel_load,
        "light_axle_load": light_axle_load,
    }
    typed = {key: text for key, text in values.items() if text is not None}
    if not readings and not typed:
        raise InputError(
            "give either a file of readings, or one reading with --deflection and --wheel-load"
        )
    options = Options(
        columns=_named_columns(column),
        sheet=sheet,
        encoding=encoding,
        skip_missing=skip_missing,
        dialect=Dialect.COMMAND,
    )
    vehicle_options = Options(
        columns=_named_columns(vehicle_column),
        sheet=vehicle_sheet,
        encoding=vehicle_encoding,
        dialect=Dialect.COMMAND,
        prefix="vehicle_",
    )
    job = StiffnessJob(
        file=readings,
        typed=typed,
        options=options,
        spacing=spacing,
        rail=rail,
        EI=EI,
        vehicle=vehicle,
        vehicle_options=vehicle_options,
        wheel=wheel,
        shear=shear,
        shear_stiffness=shear_stiffness,
    )
    outputs = output or []
    refuse_overwriting(outputs, job.files)
    words = load_words(one_language(lang))
    results = job.run()
    # Make every file before writing any, so that a wrong ending leaves nothing half done.
    contents = {path: stiffness_files.as_file(results, words, path) for path in outputs}
    for path, content in contents.items():
        write_whole(path, content)
    if as_json:
        print_json(results.to_dict("records"))
    else:
        print(terminal.as_text(stiffness_report(results, words)))
    for notice in [*job.notices, *cut_text_notices(contents)]:
        notify(words.notice(notice))


def _named_columns(columns: list[str] | None) -> dict[str, str]:
    """Read each OURS=THEIRS of the command line."""
    named = {}
    for column in columns or []:
        ours, equals, theirs = map(str.strip, column.partition("="))
        if not equals or ours in named:
            raise InputError(f'{quoted(column)}: name each column once, as in "deflection (mm)=3"')
        named[ours] = theirs
    return named
