"""Users' text that a format cannot hold, or that is too long for a cell, stops no output."""

import re
import sys
from pathlib import Path

import openpyxl
import pytest
from lxml import etree
from support import BOGIE, RAILED

import trackgen

UNWRITABLE = "a\ufffe\uffff\x01\x0b\x1bz"
IN_TOML = r"a\uFFFE\uFFFF\uFDD0\U0010FFFFz"
NO_CHARACTER = "a\udcffz"  # as Python gives a byte of a name or an argument that is not UTF-8
REPORTS = ["-o", "x.xlsx", "-o", "x.pdf", "-o", "x.html"]
STIFFNESS = ["stiffness", "readings.csv", "--rail", "60E1", "--spacing", "600 mm"]
EDITION = """
title = "{0}"
organisation = "{0}"
document = "{0}"
cases = ["case.toml"]
rules = ["rule.toml"]
lines = ["line.toml"]
[[table]]
name = "root-powers"
title = "{0}"
"""


def change(name, pattern, new):
    path = Path(name)
    path.write_text(re.sub(pattern, lambda _: new, path.read_text("utf-8")), "utf-8")


def write_inputs(cli, in_lists, in_toml):
    cli("init")
    for name in ("case.toml", "rule.toml", "line.toml"):
        change(name, '(?m)^title = ".*?"', f'title = "{in_toml}"')
    change(
        "rule.toml", r"(?s)\n\[rules\].*", "\n[rules]\nfailed = 2\nhanging = 0\n"
    )  # quick to find
    change("line.toml", '"freight"', f'"{in_toml}"')
    change("inspection.csv", "failed,2,,,,", f"failed,3,,,,{in_lists}")
    readings = f"location,wheel load (kN),deflection (mm)\n{in_lists},125,1\nb,125,2"
    Path("readings.csv").write_text(readings, "utf-8")


def assert_workbooks_are_valid():
    for path in Path().rglob("*.xlsx"):
        for sheet in openpyxl.load_workbook(path):
            assert all((row.height or 0) <= 409 for row in sheet.row_dimensions.values())


@pytest.mark.parametrize(
    "command",
    [
        ["check", "case.toml", *REPORTS],
        ["check", "case.toml", "case.toml", *REPORTS],
        ["rules", "rule.toml", *REPORTS, "-o", "x.csv"],
        ["line", "line.toml", "--record", *REPORTS, "-o", "x.csv"],
        ["line", "line.toml", "--notice", *REPORTS, "-o", "x.csv"],
        ["plan", "line.toml", *REPORTS, "-o", "x.csv"],
        [*STIFFNESS, "-o", "x.xlsx", "-o", "x.svg", "-o", "x.pdf", "-o", "x.csv"],
        pytest.param(["build", "edition.toml", "--jobs", "1"], marks=pytest.mark.slow),
    ],
    ids=lambda command: " ".join(command[:3]),
)
@pytest.mark.filterwarnings("ignore:Glyph")
def test_characters_that_xml_cannot_hold(cli, command):
    write_inputs(cli, UNWRITABLE, IN_TOML)
    Path("edition.toml").write_text(EDITION.format(IN_TOML))
    result = cli(*command)
    assert result.status in (0, 1), result.err
    assert list(Path().rglob("*.xlsx"))
    assert_workbooks_are_valid()
    for path in Path().rglob("*.svg"):
        etree.parse(path)


@pytest.mark.parametrize("ending", ["xlsx", "pdf", "html"])
def test_half_a_surrogate_pair_from_python(tmp_path, ending):
    trains = [{"name": name, **BOGIE} for name in (NO_CHARACTER, "b")]
    case = {"title": NO_CHARACTER, "track": RAILED, "train": trains}
    trackgen.check(case, sheet=tmp_path / f"x.{ending}")
    assert (tmp_path / f"x.{ending}").exists()


def test_such_a_character_cannot_be_in_the_name_of_a_vehicle(cli):
    vehicle = f'[[vehicle]]\nname = "{IN_TOML}"\nwheels = [{{ at = "0 m", load = "125 kN" }}]'
    Path("edition.toml").write_text(vehicle)
    result = cli("build", "edition.toml")
    assert (result.status, "cannot be a name" in result.err) == (2, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
def test_names_and_arguments_that_are_not_utf_8(cli):
    cli("init")
    for name in ("case", "rule", "line"):
        change(f"{name}.toml", "(?m)^title = .*", "")
        Path(f"{name}.toml").rename(f"{NO_CHARACTER}{name}.toml")
    line = f"{NO_CHARACTER}line.toml"
    for command in (
        ["check", f"{NO_CHARACTER}case.toml", *REPORTS],
        ["rules", f"{NO_CHARACTER}rule.toml", *REPORTS, "-o", "x.csv"],
        ["line", line, "--record", *REPORTS, "-o", "x.csv"],
        ["lift", line, "R1", "--by", NO_CHARACTER],
        ["line", line, "--notice", *REPORTS, "-o", "x.csv"],
    ):
        result = cli(*command)
        assert result.status in (0, 1), result.err


@pytest.mark.parametrize(
    "command",
    [
        ["line", "line.toml", "-o", "x.xlsx"],
        [*STIFFNESS, "-o", "x.xlsx"],
        pytest.param(["build", "night.toml", "--jobs", "1"], marks=pytest.mark.slow),
    ],
    ids=lambda command: command[0],
)
@pytest.mark.usefixtures("uncomputed_calculator")
def test_a_cut_cell_gets_a_notice(cli, command):
    write_inputs(cli, "wet bed " * 5000, "title")
    edition = 'formats = ["xlsx"]\nlines = ["line.toml"]\ntable = [{ name = "root-powers" }]'
    Path("night.toml").write_text(edition)
    assert ".xlsx: a text is longer than the 32,767 characters" in cli(*command).err
    assert_workbooks_are_valid()
