"""`check` and `stiffness`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.cli.terminal import AsJson, Language, notify, print_json, print_rows
from trackgen.errors import InputError
from trackgen.publish.single_file import write_whole


def check(
    case: Annotated[Path, typer.Argument(help="A case file; `trackgen init` writes one.")],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write an HTML calculation sheet.")
    ] = None,
    lang: Language = "en",
    as_json: AsJson = False,
) -> None:
    """Roll a train over a track, and report the true extremes.

    \b
    Examples:
      trackgen check case.toml
      trackgen check case.toml --json -o sheet.html
    """
    from trackgen.api import run_check
    from trackgen.reports.layout import calculation
    from trackgen.reports.text import words

    assessment, its_words = run_check(case, output, lang), words.load(lang)
    if as_json:
        print_json(assessment.as_dict())
    else:
        form = assessment.case.form
        label, factor = its_words["check"]["dynamic_factor"], form.train.dynamic_factor.factors[0]
        print(f"{form.title}\nK = {form.track.K:.6g}, {label} = {factor:.4g}")
        for part in (calculation.results, calculation.limits):
            if rows := part(assessment, its_words):
                print()
                print_rows(rows, 2)
    for warning in calculation.warnings(assessment, its_words):
        notify(warning)
    raise typer.Exit(not assessment.passed)


def stiffness(
    spacing: Annotated[str, typer.Option(help='Such as "600 mm" or "1667 /km".')],
    readings: Annotated[Path | None, typer.Argument(help="A CSV, TSV or xlsx file.")] = None,
    rail: Annotated[str | None, typer.Option(help="A built-in rail, such as 60E1.")] = None,
    EI: Annotated[str | None, typer.Option("--EI", help='For another rail: "6380 kN m^2".')] = None,
    deflection: Annotated[str | None, typer.Option(help="One reading, in place of a file.")] = None,
    wheel_load: Annotated[str | None, typer.Option(help="Its wheel load.")] = None,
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
    output: Annotated[
        list[Path] | None,
        typer.Option(
            "--output",
            "-o",
            help="Write .csv or .xlsx, or a plot as .svg, .png or .pdf. May be repeated.",
        ),
    ] = None,
    lang: Language = "en",
    as_json: AsJson = False,
) -> None:
    """Find the support stiffness D from deflections measured over a sleeper.

    \b
    Examples:
      trackgen stiffness readings.csv --rail 60E1 --spacing "600 mm" -o D.xlsx -o D.svg
      trackgen stiffness --wheel-load "125 kN" --deflection "0.92 mm" --rail 60E1 --spacing "600 mm"
    """
    from trackgen import api
    from trackgen.publish import stiffness_files
    from trackgen.reports.layout.stiffness import as_rows
    from trackgen.reports.text import words

    options = {
        "deflection": deflection,
        "wheel_load": wheel_load,
        "axle_load": axle_load,
        "light_deflection": light_deflection,
        "light_wheel_load": light_wheel_load,
        "light_axle_load": light_axle_load,
    }
    reading = {key: text for key, text in options.items() if text is not None}
    if bool(readings) == bool(reading):
        raise InputError(
            "give either a file of readings, or one reading with --deflection and --wheel-load"
        )
    for path in output or []:
        if readings and path.resolve() == readings.resolve():
            raise InputError(f"{path} holds the readings; write the results under another name")
    its_words = words.load(lang)
    results = api.stiffness(
        readings or reading,
        spacing=spacing,
        rail=rail,
        EI=EI,
        vehicle=vehicle,
        wheel=wheel,
        encoding=encoding,
    )
    for path, content in [
        (path, stiffness_files.as_file(results, its_words, path)) for path in output or []
    ]:
        write_whole(path, content)
    if as_json:
        print_json(results.to_dict("records"))
    else:
        print_rows(as_rows(results, its_words))
