"""`check`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.cli.terminal import AsJson, Language, notify, print_json, print_rows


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
