"""The command `init`."""

from pathlib import Path
from typing import Annotated

import typer

from trackgen.api.output_files import write_whole
from trackgen.errors import OutputError

_STARTERS = (
    "edition.toml",
    "case.toml",
    "rule.toml",
    "line.toml",
    "inspection.csv",
    "survey.csv",
    "sections.csv",
    "register.csv",
)


def init(folder: Annotated[Path, typer.Argument(help="Where to write them.")] = Path()) -> None:
    """Write commented files to start from: an edition, a case, a rule, and a line with its lists.

    \b
    Example:
      trackgen init depot
    """
    from trackgen.reports.text.words import TEMPLATES

    paths = [folder / name for name in _STARTERS]
    for path in paths:
        if path.exists():
            raise OutputError(f"{path} already exists, and is left as it is; choose another folder")
    for path in paths:
        write_whole(path, (TEMPLATES / "editions" / path.name).read_bytes())

    place = "this folder" if folder == Path() else folder
    print(f"Wrote {', '.join(_STARTERS)} in {place}. Next, try one of these:")
    for command, path in zip(("build", "check", "rules", "line"), paths, strict=False):
        print(f"  trackgen {command} {path}")
