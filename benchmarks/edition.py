"""The whole build, against earlier releases and against the libraries that it cannot do without."""

import io
import subprocess
import tempfile
from functools import partial
from pathlib import Path
from unittest import mock

import openpyxl

from benchmarks.commands import command, usage
from benchmarks.measure import Work, race, report, timed
from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition
from trackgen.reports.text import typeset


def standard() -> None:
    """The standard edition in English: in full, and with nothing changed."""
    ours = []
    theirs = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "standard")
        for _ in range(2):
            ours.append(usage("build", "-o", folder, "--force"))
            theirs.append(usage("build", "-o", Path(scratch, "old"), "--force", release="1.2.0"))
        idle = min(usage("build", "-o", folder).seconds for _ in range(5))
        libraries = _openpyxl_alone(folder / "en" / "tables.xlsx")
        libraries += _typst_alone(Path(scratch, "book"))

    seconds = min(run.seconds for run in ours)
    memory = max(run.memory for run in ours)
    their_seconds = min(run.seconds for run in theirs)
    their_memory = max(run.memory for run in theirs)
    report("build: time over that of release 1.2.0", seconds, their_seconds, most=1.2)
    report("build: peak memory over that of release 1.2.0", memory, their_memory, most=1.1)
    report("build: time over bare openpyxl plus Typst alone", seconds, libraries, most=4.1)
    report("build: nothing changed, over a full build", idle, seconds, most=0.05)


def calculator() -> None:
    """LibreOffice opens the calculator, computes every formula and saves it."""
    with tempfile.TemporaryDirectory() as scratch:
        new = _recalculation(Path(scratch, "new"), release=None)
        old = _recalculation(Path(scratch, "old"), release="1.0.0")
        ours, theirs = race(new, old, rounds=3)
    what = "calculator: LibreOffice's time over that for release 1.0.0"
    report(what, ours.seconds, theirs.seconds, most=3)


def rows() -> None:
    """One table in every format, at two sizes."""
    seconds = []
    with tempfile.TemporaryDirectory() as scratch:
        edition = Path(scratch, "rows.toml")
        for step in (0.005, 0.05):
            edition.write_text(f'[[table]]\nname = "sleeper"\nx = "0:10:{step}"\n')
            seconds.append(usage("build", edition, "-o", Path(scratch, "out")).processor_seconds)
    report("build: time, 150,000 over 15,000 rows", seconds[0], seconds[1], most=12)


def _recalculation(folder: Path, release: str | None) -> Work:
    """Build a calculator in a new folder, and return the work of recalculating it."""
    folder.mkdir()
    edition = folder / "one.toml"
    edition.write_text('table = [{ name = "root-powers" }]')
    command("build", edition, "--format", "xlsx", "-o", folder / "out", release=release)

    # Once openpyxl has saved it, it has no stored results.
    bare = folder / "bare.xlsx"
    openpyxl.load_workbook(folder / "out" / "en" / "calculator.xlsx").save(bare)
    own_profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    office = ["soffice", own_profile, "--headless", "--convert-to", "xlsx"]
    arguments = [*office, "--outdir", str(folder / "saved"), str(bare)]
    return partial(subprocess.check_output, arguments, stderr=subprocess.DEVNULL)


def _openpyxl_alone(workbook: Path) -> float:
    """The seconds that openpyxl takes to write a workbook's cells with no styles."""
    sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(workbook)]

    def write() -> None:
        book = openpyxl.Workbook(write_only=True)
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(io.BytesIO())

    return timed(write).seconds


def _typst_alone(folder: Path) -> float:
    """The seconds that Typst takes over the book's finished source."""
    times = []
    compile_pdf = typeset.pdf

    def clocked(source: str) -> bytes:
        seconds, content = timed(partial(compile_pdf, source))
        times.append(seconds)
        return content

    with mock.patch.object(typeset, "pdf", clocked):
        build(read_edition(None, "pdf"), folder, workers=1)
    return max(times)
