"""What several test files share."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest

import trackgen
from trackgen.reports.excel.workbook import workbook
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.layout.prepared_grid import prepare
from trackgen.reports.layout.table import lay_out
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint
from trackgen.tables.catalogue import TABLES
from trackgen.tables.grid import evaluate, read_axes

ROOT = Path(__file__).parent.parent
COMMAND = [sys.executable, "-m", "trackgen"]
TRACK = {"EI": "6380 kN m^2", "spacing": "600 mm", "stiffness": "60 kN/mm"}
BOGIE = {"wheels": [{"at": "0 m", "load": "125 kN"}, {"at": "1.8 m", "load": "125 kN"}]}
RAILED = {"rail": "60E1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
WHEEL = {"wheels": BOGIE["wheels"][:1]}
PEAKS = ["moment_max_kNm", "moment_min_kNm", "reaction_max_kN", "deflection_max_mm"]
# Markup of HTML, Typst, Jinja, matplotlib and Excel, all in one title.
AWKWARD = '=1+1 <b>&amp; #pagebreak() $x_1$ *a* "q" \\n {{ 7*7 }} ]'


def check(*defects, track=RAILED, train=BOGIE, **more):
    """`trackgen.check`, by default of a bogie on 60E1 at 600 mm with D = 60 kN/mm."""
    return trackgen.check({"track": track, "train": train, "defect": list(defects), **more})


def assert_peaks(result, printed, keys=PEAKS):
    """Within 2e-4 of each printed figure, or half its last digit."""
    for key, figure in zip(keys, printed.split(), strict=True):
        last_digit = 10 ** -len(figure.partition(".")[2])
        assert result[key] == pytest.approx(float(figure), rel=2e-4, abs=0.51 * last_digit), key


def column(name, value, /, **axes):
    """One column of a table, as an array."""
    return trackgen.table(name, **axes)[value].to_numpy()


def laid_out(name, /, limits=None, **axes):
    """A table's layout, in English."""
    grid = evaluate(TABLES[name], read_axes(TABLES[name], axes))
    return lay_out(prepare(grid), name, "", words.load("en"), 4, "", limits)


def workbook_of(path, *layouts):
    """Write `tables.xlsx` for just these tables, which LibreOffice opens far sooner."""
    english = words.load("en")
    path.write_bytes(workbook(handbook(layouts, [], english), [], Imprint(english)))
    return path


def assert_close(found, expected, tolerance, peak=None):
    """Within a fraction of the expected values' peak."""
    found, expected = np.asarray(found, float), np.asarray(expected, float)
    assert found.size
    peak = peak or np.abs(expected).max()
    np.testing.assert_allclose(found, expected, rtol=0, atol=tolerance * peak, equal_nan=False)


def assert_printed(found, printed):
    """Within half the last digit of a printed figure."""
    decimals = len(printed.partition(".")[2])
    assert abs(found - float(printed)) <= 0.500001 * 10**-decimals, f"{found} is not {printed}"


def program(*names):
    """A system program's path."""
    for name in names:
        if path := shutil.which(name):
            return path
    return missing(names[0])


def missing(name):
    """Skip a test for want of a program, except in CI."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")


def run(*arguments, **options):
    """The command line, in a process of its own."""
    arguments = [*COMMAND, *map(str, arguments)]
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=300, **options)


def contents(folder):
    """Every file under a folder, by relative path."""
    paths = filter(Path.is_file, folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


@cache  # LibreOffice takes seconds to set one up
def _office_profile():
    return TemporaryDirectory()


def libreoffice(paths, kind, folder):
    """Open workbooks in LibreOffice, and save them in `folder` as another kind of file."""
    profile = f"-env:UserInstallation={Path(_office_profile().name).as_uri()}"
    office = [program("soffice", "libreoffice"), profile, "--headless"]
    command = [*office, "--convert-to", kind, "--outdir", folder, *paths]
    subprocess.run(command, check=True, capture_output=True, timeout=300)


def pdf_pages(path, *options):
    """The text of each page, as it is laid out."""
    return _pdf_text(Path(path).read_bytes(), options or ("-layout",)).split("\f")[:-1]


@cache  # many tests read the standard book, which takes seconds
def _pdf_text(content, options):
    command = [program("pdftotext"), *options, "-", "-"]
    return subprocess.check_output(command, input=content).decode().replace("\r\n", "\n")
