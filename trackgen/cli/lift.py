"""The command `lift`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.cli.terminal import (
    AsJson,
    Date,
    Jobs,
    date_or_today,
    notify,
    print_json,
    progress_bar,
)
from trackgen.errors import InputError


def lift(
    file: Annotated[Path, typer.Argument(help="A line's file that names a register.")],
    by: Annotated[str, typer.Option(help="The name of the person who lifts them.")],
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="The restrictions, such as R3 R7.")
    ] = None,
    every: Annotated[
        bool,
        typer.Option(
            "--all",
            help="Lift each one that the lists no longer call for, except for broken rails.",
        ),
    ] = False,
    date: Date = None,
    as_json: AsJson = False,
    jobs: Jobs = None,
) -> None:
    """Lift restrictions in a line's register, once you know that the track no longer needs them.

    Whatever the lists still need in those places is imposed again at once.

    \b
    Examples:
      trackgen lift line.toml R3 R7 --by "duty engineer"
      trackgen lift line.toml --all --by "duty engineer"
    """
    from trackgen.api.lift import run_lift
    from trackgen.maintenance.register.appending import Signature
    from trackgen.maintenance.register.entries import is_a_person
    from trackgen.reports.documents.register_texts import after_lifting, event_lines

    if bool(ids) == every:
        raise InputError("give either the restrictions to lift, such as R3 R7, or --all")
    if not is_a_person(by):
        raise InputError("--by needs the name of the person who lifts them")
    signature = Signature(date_or_today(date), by)
    with progress_bar(file.name, quiet=False) as progress:
        checked, events = run_lift(file, ids or None, signature, progress, jobs)

    if as_json:
        kinds = ("lifted", "imposed", "replaced")
        print_json(
            {kind: [each.entry.id for each in events if each.kind == kind] for kind in kinds}
        )
    else:
        print("\n".join(event_lines(events, checked)) or "Nothing was lifted.")
    for warning in after_lifting(checked, signature.date):
        notify(warning)
