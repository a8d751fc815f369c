"""The whole build, against the libraries that it cannot do without."""

import io
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from functools import partial
from pathlib import Path
from unittest import mock

import openpyxl
import psutil

from benchmarks.measure import report, timed
from trackgen.publish.build import build
from trackgen.publish.edition import read_edition
from trackgen.reports.text import typeset


def standard() -> None:
    """The standard edition in English: full, and with nothing changed."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "standard")
        full = timed(partial(_command, "build", "-o", folder, "--force"), 2)[0]
        idle = timed(partial(_command, "build", "-o", folder), 5)[0]
        memory = _peak_memory("build", "-o", folder, "--force")
        book = openpyxl.load_workbook(folder / "en" / "tables.xlsx")
        sheets = [list(sheet.values) for sheet in book]
        floor = timed(partial(_bare_workbook, sheets))[0] + _typst_alone(Path(scratch, "book"))
    report("build: time over bare openpyxl plus Typst alone", full, floor, most=1)
    report("build: peak memory of all its processes, in GB", memory, 1e9, most=1)
    report("build: nothing changed, over a full build", idle, full, most=0.05)


def rows() -> None:
    """One table in every format, at two sizes."""
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        for step in (0.005, 0.05):
            edition = Path(scratch, "rows.toml")
            edition.write_text(f'[[table]]\nname = "sleeper"\nx = "0:10:{step}"\n')
            times.append(timed(partial(_command, "build", edition, "-o", Path(scratch, "out")))[0])
    report("build: time, 150,000 over 15,000 rows", times[0], times[1], most=12)


def _arguments(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "trackgen", *map(str, arguments), "--quiet"]


def _command(*arguments: object) -> None:
    subprocess.run(_arguments(*arguments), check=True)


def _peak_memory(*arguments: object) -> float:
    """The sum of the resident sets, which counts shared libraries once for each process."""
    peak, process = 0, psutil.Popen(_arguments(*arguments))
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    return peak


def _bare_workbook(sheets: list[list[tuple[object, ...]]]) -> None:
    book = openpyxl.Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(io.BytesIO())


def _typst_alone(folder: Path) -> float:
    """The time that Typst takes over the book's finished source."""
    times, pdf = [], typeset.pdf

    def clocked(source: str) -> bytes:
        seconds, content = timed(partial(pdf, source))
        times.append(seconds)
        return content

    with mock.patch.object(typeset, "pdf", clocked):
        build(read_edition(None, "pdf"), folder, workers=1)
    return times[0]
