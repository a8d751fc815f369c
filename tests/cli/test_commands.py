import csv
import io
import json
import os
import re
import select
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest
from support import AWKWARD, COMMAND, contents, run

import trackgen
from trackgen.tables.catalogue import TABLES

COMMANDS = ["build", "list", "table", "check", "stiffness", "verify", "diff", "init"]
RAIL = ["--rail", "60E1", "--spacing", "600 mm"]
SMALL = 'formats = ["csv"]\n[[table]]\nname = "summary"'


def test_help_imports_nothing_heavy():
    result = run("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in result.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"pandas", "matplotlib", "numpy"}


@pytest.mark.parametrize("command", COMMANDS)
def test_help_has_an_example(cli, command):
    assert f"\n    trackgen {command}" in cli(command, "--help").out


def test_version_and_the_exported_names(cli):
    assert cli("--version").out == f"trackgen {trackgen.__version__}\n"
    promised = {"table", "check", "stiffness", "slab_response", "InputError", "OutputError"}
    assert all(callable(getattr(trackgen, name)) for name in promised)


@pytest.mark.parametrize("language", ["en", "zh"])
def test_list_describes_every_table(cli, language):
    assert [line.split()[0] for line in cli("list").out.splitlines()] == list(TABLES)
    for name, table in TABLES.items():
        starts = {
            line.split(" ")[0] for line in cli("list", name, "--lang", language).out.split("\n")
        }
        assert {item.name for item in (*table.axes, *table.values)} <= starts


def test_table_prints_every_digit_and_the_editions_csv(cli, standard):
    out = cli("table", "sleeper", "K=0.01,0.05", "x=0:1:0.1").out
    head, *rows = csv.reader(io.StringIO(out))
    expected = trackgen.table("sleeper", K=[0.01, 0.05], x="0:1:0.1")
    assert (head, [list(map(float, row)) for row in rows]) == (
        [*expected],
        expected.values.tolist(),
    )
    assert cli("table", "summary").out.encode() == (standard / "csv/summary.csv").read_bytes()


def test_a_reader_that_stops_early_gets_no_error():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "table", "sleeper"], **pipes) as process:
        assert process.stdout.readline() == b"K,x,R,M\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["table", "sleeper", "K=0"], 2, "K: 0 is out of range"),
        (["table", "sleeper", "K"], 2, "is not AXIS=VALUES"),
        (["table", "sleeper", "K=1", "K=2"], 2, "K is given twice"),
        (["list", "jiont"], 2, "did you mean 'joint'"),
        (["build", "absent.toml"], 2, "cannot read absent.toml"),
        (["build", "--format", "doc"], 2, "unknown format 'doc'"),
        (["build", "-o", "file"], 3, "it is a file, not a folder"),
        (["build", "-o", "file/below"], 3, "cannot write to"),
        (["verify", "."], 2, "holds no edition"),
        (["stiffness", *RAIL], 2, "give either a file of readings, or one reading"),
        (["stiffness", "file", *RAIL, "-o", "file"], 2, "is one of the inputs"),
    ],
)
def test_a_fault_is_one_line_and_writes_nothing(cli, tmp_path, arguments, status, message):
    (tmp_path / "file").write_text("kept")
    result = cli(*arguments)
    assert (result.status, result.out, result.err.count("\n")) == (status, "", 1)
    assert message in result.err
    assert contents(tmp_path) == {"file": b"kept"}


@pytest.mark.parametrize("output", ["axles.csv", "other-name.csv"])
def test_no_input_is_overwritten_under_any_name(cli, tmp_path, output):
    """A second link to a file stands for a disk that ignores case."""
    (tmp_path / "axles.csv").write_text("position (m),axle load (kN)\n0,250")
    (tmp_path / "readings.csv").write_text("wheel load (kN),deflection (mm)\n125,1")
    os.link("readings.csv", "other-name.csv")
    before = contents(tmp_path)
    result = cli("stiffness", "readings.csv", *RAIL, "--vehicle", "axles.csv", "-o", output)
    assert (result.status, "is one of the inputs" in result.err) == (2, True)
    assert contents(tmp_path) == before


def test_a_misspelt_option_gets_the_usage_and_the_right_spelling(cli):
    result = cli("build", "--fromat", "csv")
    assert (result.status, "Usage" in result.err, "--format" in result.err) == (2, True, True)


def test_an_unattended_build_says_one_line_or_nothing_or_json(cli, tmp_path):
    (tmp_path / "depot.toml").write_text(SMALL)
    result = cli("build", "depot.toml")
    assert (result.out.count("\n"), result.err) == (1, "")
    assert "up to date" in cli("build", "depot.toml").out
    assert vars(cli("build", "depot.toml", "--quiet")) == {"status": 0, "out": "", "err": ""}
    assert json.loads(cli("build", "depot.toml", "--json", "--force").out)["changed"]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar(tmp_path):
    (tmp_path / "depot.toml").write_text(SMALL)
    ours, theirs = os.openpty()
    options = {"cwd": tmp_path, "stderr": theirs, "env": os.environ | {"TERM": "xterm"}}
    with subprocess.Popen([*COMMAND, "build", "depot.toml"], **options):
        shown = b""
        while b"100%" not in shown and select.select([ours], [], [], 60)[0]:
            shown += os.read(ours, 4096)
    assert b"Building" in shown
    assert b"100%" in shown


def test_init_writes_a_case_that_checks_and_never_overwrites(cli, tmp_path):
    assert "register.csv in this folder. Next" in cli("init").out
    result = cli("check", "case.toml", "-o", "sheet.html")
    assert (result.status, result.err) == (0, "")
    assert "Subgrade pressure" in result.out
    assert (tmp_path / "sheet.html").is_file()

    case = tmp_path / "case.toml"
    case.write_text(strict := case.read_text("utf-8").replace('"3 mm"', '"1 mm"'), "utf-8")
    result = cli("check", case, "--json")
    assert (result.status, json.loads(result.out)) == (1, trackgen.check(case))
    assert cli("init").status == 3
    assert case.read_text("utf-8") == strict


def test_stiffness_keeps_locations_as_text_in_every_output(cli, tmp_path):
    names = [AWKWARD, "007"]
    readings = {"location": names, "wheel load (kN)": 125, "deflection (mm)": [0.92, 1.35]}
    pd.DataFrame(readings).to_csv("in.csv", index=False)
    result = cli("stiffness", "in.csv", *RAIL, "-o", "D.csv", "-o", "D.xlsx", "-o", "D.svg")
    assert all(text in result.out for text in (AWKWARD, "56.150", "33.761", "44.95"))
    assert list(pd.read_csv("D.csv", dtype=str).location) == [f"'{AWKWARD}", "007"]
    cells = openpyxl.load_workbook("D.xlsx").active["A"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(name, "s") for name in names]
    assert "007" in (tmp_path / "D.svg").read_text("utf-8")
    listed = json.loads(cli("stiffness", "in.csv", *RAIL, "--json").out)
    assert [reading["location"] for reading in listed] == names


def test_stiffness_of_one_reading(cli):
    result = cli("stiffness", *RAIL, "--axle-load", "250 kN", "--deflection", "0.92 mm", "--json")
    assert round(json.loads(result.out)[0]["D_kN_per_mm"], 3) == 56.150


def test_table_writes_a_file(cli, tmp_path):
    assert cli("table", "summary", "K=0.05", "-o", "out/summary.csv").out == ""
    assert (tmp_path / "out/summary.csv").read_bytes() == cli(
        "table", "summary", "K=0.05"
    ).out.encode()
    assert cli("table", "summary", "-o", "summary.xlsx").status == 2


@pytest.mark.parametrize(
    ("title", "lacking"), [("Путь Ω 선로 轨道 łš", ""), ("Track ราง", "ง ร า")]
)
def test_text_that_the_fonts_lack_gets_a_notice(cli, tmp_path, title, lacking):
    track = '[track]\nrail = "60E1"\nspacing = "600 mm"\nstiffness = "60 kN/mm"\n'
    (tmp_path / "c.toml").write_text(f'title = "{title}"\n{track}[train]\nvehicle = "ZK"', "utf-8")
    table = 'table = [{ name = "root-powers" }]'
    (tmp_path / "e.toml").write_text(f'title = "{title}"\nformats = ["pdf"]\n{table}', "utf-8")
    for command in (("check", "c.toml", "-o", "c.pdf"), *[("build", "e.toml")] * bool(lacking)):
        assert re.findall("print as boxes: (.*?)\\.", cli(*command).err) == [lacking] * bool(
            lacking
        )


def test_a_quiet_build_is_quiet_without_a_home(tmp_path):
    (tmp_path / "e.toml").write_text(
        'formats = ["html"]\ntable = [{ name = "summary", K = [1, 2] }]'
    )
    homeless = {
        name: value for name, value in os.environ.items() if not name.startswith(("XDG", "MPL"))
    }
    result = run(
        "build", "e.toml", "-q", cwd=tmp_path, env=homeless | {"HOME": str(tmp_path / "e.toml")}
    )
    assert (result.returncode, result.stdout, result.stderr) == (0, "", "")
