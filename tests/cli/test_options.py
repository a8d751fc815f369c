"""Several case files in one command."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from support import AWKWARD, pdf_pages

CASE = """
title = {title}
{top}
[track]
rail = "60E1"
spacing = "600 mm"
stiffness = "{D} kN/mm"
{track}
[train]
wheels = [{wheels}]
dynamic_factor = {{ method = "eisenmann", speed = "80 km/h", t = 1, s = 0.1 }}
[limits]
moment = "{limit} kN m"
{more}
"""
USUAL = {
    "top": "",
    "D": 60,
    "track": 'weight = "1.7 kN"',
    "wheels": '{ at = "0 m", load = "125 kN" }',
    "limit": 35,
    "more": "",
}
FAILED = '[[defect]]\nkind = "failed"\nsleeper = 0\n'
JOINT = '[[defect]]\nkind = "joint"\nat = "0.3 m"\nstiffness = "3000 kN m/rad"\n'


def write(name, title="Renewal", **changes):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(CASE.format(title=json.dumps(title), **USUAL | changes), "utf-8")
    return name


def rows_of(text):
    """The terminal's rows of cells, by their labels."""
    lines = [re.split(r"\s{2,}", line) for line in text.splitlines()]
    return {label: cells for label, *cells in lines if cells}


def test_the_table_has_the_inputs_that_differ_and_each_files_own_results(cli):
    files = [write("a.toml"), write("b.toml", D=30, limit=40), write("c.toml", more=FAILED)]
    alone = [json.loads(cli("check", file, "--json").out) for file in files]
    result = cli("check", *files)
    rows = rows_of(result.out)
    assert rows["Stiffness of a seat, D"] == ["kN/mm", "60", "30", "60"]
    assert rows["Limit: Moment"] == ["kN·m", "35", "40", "35"]
    assert rows["Defects"] == ["none", "none", "[1]"]
    assert "[1] Sleeper 0, at 0 m: failed" in result.out
    assert "Spacing" not in result.out
    moments = [f"{each['moment_max_kNm']:.2f}" for each in alone]
    assert rows["Sagging moment"][1:] == [f"↓{moments[0]}", *moments[1:]]
    ratios = [f"{each['utilisation']['moment']:.3f}" for each in alone]
    assert rows["Moment"] == [f"↓{ratios[0]}", *ratios[1:]]
    assert [cell[:2] == "↓−" for cell in rows["Hogging moment"][1:]] == [True, False, False]
    assert "↓" not in "".join(rows["Dynamic factor φ"])
    assert rows["Verdict"] == ["holds", "holds", "EXCEEDED"]
    assert rows["Speed to post"][1:] == [f"{each['speed_allowed_kmh']:g}" for each in alone]
    assert "does not check buckling" in result.out

    together = json.loads(cli("check", *files, "--json").out)
    assert [each.pop("file") for each in together] == files
    assert together == alone


def test_the_exit_status_is_the_worst_and_a_caution_is_under_its_option(cli):
    holds, review = write("a.toml"), write("b.toml", more=JOINT)
    result = cli("check", holds, review)
    assert result.status == 0
    assert re.search(r"\nb\nVerdict: REVIEW(.+\n)+! Caution “joint-impact”", result.out)
    assert cli("check", holds, review, "--strict").status == 1
    assert cli("check", holds, holds, "--strict").status == 0
    assert cli("check", write("c.toml", limit=10), holds).status == 1


def test_a_broken_rail_is_shown_no_speed_but_0(cli):
    broken = write("b.toml", limit=90, more='[[defect]]\nkind = "break"\nat = "0.3 m"')
    rows = rows_of(cli("check", write("a.toml"), broken).out)
    assert (rows["Highest speed by the limits alone"][-1], rows["Speed to post"][-1]) == ("–", "0")


def test_an_accepted_caution_is_not_hidden(cli):
    files = [write(f"{D}.toml", D=D, more=JOINT, top='accept = ["joint-impact"]') for D in (50, 60)]
    assert cli("check", *files).out.count("has accepted: joint-impact") == 2


@pytest.mark.parametrize("fault", [{"D": "soft"}, {"track": 'weight = "1 N"'}])
def test_a_bad_file_is_named_and_nothing_is_written(cli, fault):
    result = cli("check", write("a.toml"), write("b.toml", **fault), "-o", "options.html")
    assert (result.status, result.out) == (2, "")
    assert result.err.startswith("trackgen: b.toml")
    assert not Path("options.html").exists()


def test_a_notice_names_its_file(cli):
    result = cli("check", write("a.toml"), write("b.toml", D=2000))
    assert result.err.startswith("trackgen: b.toml: A support stiffness")


def test_many_files_of_one_name_and_title_are_numbered_and_fit_the_page(cli):
    files = [write(f"{D}/case.toml", D=D) for D in range(30, 140, 10)]
    out = cli("check", *files).out
    assert rows_of(out)["Option 11"] == [f"Renewal · {Path('130/case.toml')}"]
    stiffnesses = re.findall(r"^Stiffness of a seat, D +kN/mm(.*)", out, re.MULTILINE)
    assert " ".join(stiffnesses).split() == [str(D) for D in range(30, 140, 10)]
    assert max(map(len, out.splitlines())) <= 100


def test_long_trains_that_differ_only_far_back_are_told_apart(cli):
    def train(heavy):
        loads = [130 if number == heavy else 100 for number in range(30)]
        return ", ".join(f'{{ at = "{3 * n} m", load = "{W} kN" }}' for n, W in enumerate(loads))

    out = cli("check", write("a.toml", wheels=train(26)), write("b.toml", wheels=train(27))).out
    assert rows_of(out)["Static wheel loads"] == ["[1]", "[2]"]


def test_each_format_holds_the_table_the_shared_inputs_and_a_users_text(cli):
    files = [write("a.toml", AWKWARD), write("b.toml", D=30)]
    assert cli("check", *files, "-o", "o.html", "-o", "o.pdf", "-o", "o.xlsx").status == 0
    assert "<b>&amp;" not in Path("o.html").read_text("utf-8")
    printed = " ".join("".join(pdf_pages("o.pdf")).split())
    assert AWKWARD in printed
    assert "Spacing, L 600 mm" in printed
    sheet = openpyxl.load_workbook("o.xlsx").active
    rows = {label: cells for label, *cells in sheet.values}
    assert rows["Stiffness of a seat, D"][:3] == ["kN/mm", 60, 30]
    assert not [cell for row in sheet for cell in row if cell.data_type == "f"]
