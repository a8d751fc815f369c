"""The notice of restrictions, and how a line's report leads with what stops trains."""

import csv

import openpyxl
import pytest
from support import pdf_pages
from valley_line import DEFECTS, LINE, with_register, write_line

from trackgen.maintenance.lists.notation import style_of
from trackgen.maintenance.lists.positions import read_position

BREAK = "1,,K7+500,up,break,,,\n"


def pages_of(path):
    return [" ".join(page.split()) for page in pdf_pages(path) if page.strip()]


@pytest.mark.parametrize(
    ("example", "system", "ends"),
    [
        ("K12+345.6", None, ("K12+310", "K12+380")),
        ("DK12+345", None, ("DK12+310", "DK12+380")),
        ("12.345", "km", ("12.31 km", "12.38 km")),
        ("12345", "m", ("12310 m", "12380 m")),
        ("13M 16ch", None, ("13M 14ch", "13M 18ch")),
        ("13.01", "miles.chains", ("12M 79ch", "13M 03ch")),
        ("86M 0044y", None, ("86M 0000y", "86M 0088y")),
        ("MP 123.45", None, ("MP 123.43", "MP 123.47")),
        ("MP 52+2640 ft", None, ("MP 52.48", "MP 52.52")),
        ("12+00", "stations", ("11+00", "13+00")),
        ("K0+010", None, ("-K0+020", "K0+040")),
    ],
)
def test_a_restrictions_ends_are_rounded_outward_in_the_lists_notation(example, system, ends):
    style, position = style_of(example, system), read_position(example, system)
    rounded = style.rounded_outward(position - 30, position + 30)
    assert tuple(map(style.write, rounded)) == ends
    assert [read_position(text, system) for text in ends] == pytest.approx(rounded)
    sleepers = [position + 0.545 * number for number in range(40)]
    again = [read_position(style.write(each, exactly=True), system) for each in sleepers]
    assert again == pytest.approx(sleepers, abs=1.1e-3)


@pytest.mark.parametrize(("language", "closure"), [("en", "CLOSED"), ("zh", "封锁")])
def test_the_notice_is_one_page_with_the_same_rows_in_every_format(
    cli, tmp_path, language, closure
):
    write_line(tmp_path, DEFECTS + "9,,K9+000,up,twist,,,\n", line=with_register(tmp_path))
    outputs = [part for kind in ("pdf", "xlsx", "csv", "html") for part in ("-o", f"n.{kind}")]
    cli(
        "line",
        "line.toml",
        "--record",
        "--date",
        "2026-11-05",
        "--notice",
        "--lang",
        language,
        *outputs,
    )
    (page,) = pages_of(tmp_path / "n.pdf")
    assert all(text in page for text in ("K2+070", "K2+300", "2026-11-05", closure))
    assert "K2+070" in (tmp_path / "n.html").read_text("utf-8")
    rows = list(openpyxl.load_workbook(tmp_path / "n.xlsx").active.values)
    assert ("down", "K3+370", "K3+440", 80, 0) in [row[1:6] for row in rows]
    with (tmp_path / "n.csv").open(encoding="utf-8-sig") as file:
        doubt, first, *_ = csv.DictReader(file)
    assert doubt["reason"].startswith("Unchecked rows: 1.")
    assert (first["reference"], first["speed_allowed_kmh (freight)"]) == ("R1, R2", "40.0")


def test_the_report_names_breaks_and_closures_first_and_the_line_on_every_page(cli, tmp_path):
    write_line(tmp_path, DEFECTS + BREAK)
    cli("line", "line.toml", "-o", "r.pdf", "-o", "r.html", "-o", "r.xlsx")
    pages = pages_of(tmp_path / "r.pdf")
    for sentence in (
        "BROKEN at K7+500 up",
        "CLOSED to freight: down, K3+370 to K3+440",
        "2026-11-04",
    ):
        assert sentence in pages[0]
    assert all("Valley line" in page for page in pages)
    assert "Signature" in pages[-1] and "Rail:" in pages[-1]
    sheets = openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets
    assert {sheet.oddHeader.left.text for sheet in sheets} == {"Valley line"}

    page = (tmp_path / "r.html").read_text("utf-8")
    assert page.count("<details>") == 8
    assert "--site &#34;K2+100 down&#34;" in page
    assert "A part of the site sets the speed: 2 hanging by 3 mm" in page


@pytest.mark.parametrize("trains", [0, 3, 6])
def test_no_text_is_lost_from_a_page_however_wide_the_list(cli, tmp_path, trains):
    order = "WO-2026-004514-" + "9" * 60
    rows = ""
    for number in range(6):
        rows += f"Northern main line,K5+{320 + 3 * number}.0,down,right,hanging,2,{number + 1},"
        rows += f"Northern patrol B,2026-11-04 10:05:00,{order}\n"
    further = LINE[LINE.rindex("[[train]]") : LINE.index("[speed]")]
    more = "".join(further.replace("freight", f"heavy-haul-{number}") for number in range(trains))
    write_line(tmp_path, line=LINE + more)
    headings = "route,position,track,rail,kind,count,gap (mm),inspected by,date,work order\n"
    (tmp_path / "inspection.csv").write_text(headings + rows)
    cli("line", "line.toml", "-o", "r.pdf")
    printed = "".join("".join(pdf_pages(tmp_path / "r.pdf", "-raw")).split())
    assert order in printed
    assert printed.count("2hangingby6mm,rightrail,atK5+335.0") == 2  # in the notice's table too


@pytest.mark.parametrize(("position", "warns"), [("MP 2.3", True), ("MP 2.31", False)])
def test_the_notice_warns_if_a_defect_may_lie_outside_its_margin(cli, tmp_path, position, warns):
    write_line(tmp_path, f"1,,{position},up,failed,2,,\n")
    said = " ".join(cli("line", "line.toml", "--notice").out.split())
    assert ("may be 81 m out" in said, "2 failed" in said) == (warns, True)
