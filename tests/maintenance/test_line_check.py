"""A whole line: its sites, their verdicts, and its reports."""

import json

import openpyxl
import pandas as pd
import pytest
from north_branch import HEADINGS, LINE, SOUND, write_line
from support import AWKWARD, PEAKS, pdf_pages

import trackgen
from trackgen.maintenance.line.line_check import LineChecker
from trackgen.maintenance.line.line_file import read_line
from trackgen.publish.build.workers import pool

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def line(tmp_path):
    return lambda *arguments, **files: trackgen.line(write_line(tmp_path, *arguments, **files))


def check(*defects, **tables):
    return trackgen.check(SOUND | {"defect": list(defects)} | tables)


def worst(result):
    return pytest.approx(max(result["utilisation"].values()), rel=2e-4)


def test_the_sites_are_those_of_a_separate_stiffness_model(line):
    sites = line()
    columns = ["position", "track", "D_kN_per_mm", "line_speed_kmh", "speed_allowed_kmh"]
    assert sites[columns].to_numpy().tolist() == [
        ["K13+100", "down", 60, 80, 0],
        ["K10+210", "down", 60, 120, 60],
        ["K12+520", "down", 90, 80, 60],
        ["K11+400", "down", 60, 120, 80],
        ["K10+905", "down", 35, 120, 100],
        ["K11+400", "up", 60, 120, 120],
        ["K13+600", "down", 60, 80, 80],
    ]
    utilisations = [1.1162, 1.0741, 1.1366, 1.0296, 0.9728, 0.6811]
    assert sites.utilisation[1:].tolist() == pytest.approx(utilisations, rel=2e-4)
    assert " ".join(sites.governing[1:]) == "moment reaction reaction moment moment reaction"
    assert " ".join(sites.D_source) == "case survey survey case survey case case"
    assert (sites.rows[3], sites.from_m[3], sites.to_m[3]) == ([4, 5], 11400, 11401.2)
    assert (sites.remark[1], sites.speed_allowed_by[0]) == ("wet bed", "break")
    (twist,) = sites.attrs["unchecked"]
    assert twist["row"] == 10
    assert "twist" in twist["reason"]


def test_a_site_has_the_numbers_of_a_check(line):
    (site,) = line("K11+402.3,up,,hanging,2,2,\nK11+400,up,,failed,1,,\n").to_dict("records")
    checked = check(
        {"kind": "failed", "sleeper": 0}, {"kind": "hanging", "sleeper": "4:5", "gap": "2 mm"}
    )
    for key in (*PEAKS, "lift_max_mm", "stress_foot_MPa", "speed_allowed_kmh"):
        assert site[key] == pytest.approx(checked[key], rel=2e-4)


def test_workers_give_the_same_numbers(tmp_path):
    checker = LineChecker(read_line(write_line(tmp_path, "K10+210,down,,hanging,2,3,\n")))
    with pool(2) as executor:
        (shared,) = checker.check(mapper=executor.map).sites
    (alone,) = checker.check().sites
    assert shared.decision.results.peaks == alone.decision.results.peaks
    assert shared.decision.listed.is_surveyed


def test_defects_are_one_site_within_twenty_spacings_of_the_last_sleeper(line):
    assert len(line("K11+400,up,,failed,2,,\nK11+412.6,up,,failed,1,,\n")) == 1
    assert len(line("K11+400,up,,failed,2,,\nK11+413.2,up,,failed,1,,\n")) == 2


@pytest.mark.parametrize(
    ("first", "second", "in_a_row"),
    [("left", "right", 1), ("left", "left", 2), ("left", "", 2), ("left", "high", 2)],
)
def test_each_rail_is_checked_with_every_defect_that_can_be_on_it(line, first, second, in_a_row):
    sites = line(f"K11+400,up,{first},failed,1,,\nK11+400.6,up,{second},failed,1,,\n")
    assert sites.utilisation.item() == pytest.approx({1: 0.9728, 2: 1.2895}[in_a_row], rel=2e-4)


def test_a_row_with_no_track_counts_on_every_track(line):
    sites = line("K11+400,up,,failed,1,,\nK11+400.6,,,failed,1,,\n")
    assert sites[["track", "speed_allowed_kmh"]].to_numpy().tolist() == [["up", 40], ["", 120]]
    assert "name no track" in " ".join(sites.attrs["notices"])


def test_a_sleeper_in_two_rows_counts_once_with_the_larger_gap(line):
    sites = line("K10+210,down,,hanging,2,3,\n" * 2 + "K10+210.6,down,,hanging,1,1,\n")
    assert sites.utilisation.item() == pytest.approx(1.1162, rel=2e-4)
    assert sites.attrs["notices"]


def test_a_site_takes_the_nearest_reading_of_its_own_rail_within_reach(line):
    survey = "position,rail,D (kN/mm)\nK11+401,right,90\nK11+420,left,35\nK11+370,left,70\n"
    rows = "K11+400,up,left,failed,1,,\nK11+521,up,left,failed,1,,\n"
    assert line(rows, survey=survey).D_kN_per_mm.tolist() == [35, 60]


def test_a_site_across_two_sections_takes_the_worse(line):
    sections = "from,to,speed (km/h)\nK10+000,K12+000,60\nK12+000,K14+000,120\n"
    across = line("K11+999.7,up,,failed,2,,\n", sections=sections)
    assert across.utilisation.item() == pytest.approx(1.2895, rel=2e-4)
    assert line("K11+990,up,,failed,2,,\n", sections=sections).line_speed_kmh.item() == 60


def test_overlapping_sections_count_together(line):
    sections = (
        "from,to,speed (km/h),radius (m),unbalanced cant (mm),rail,spacing (mm)\n"
        "K10+000,K14+000,140,,,54E1,650\nK11+000,K12+000,,1500,60,,\n"
    )
    method = {"speed": "140 km/h", "radius": "1500 m", "unbalanced_cant": "60 mm"}
    checked = check(
        {"kind": "failed", "sleeper": 0},
        track=SOUND["track"] | {"rail": "54E1", "spacing": "650 mm"},
        train=SOUND["train"] | {"dynamic_factor": SOUND["train"]["dynamic_factor"] | method},
    )
    assert line("K11+400,up,,failed,1,,\n", sections=sections).utilisation.item() == worst(checked)


def test_a_joint_lies_at_mid_span_and_a_break_where_it_is_worst(line):
    rows = "K11+400,joint,3000\nK11+800,break,\n"
    broken, joint = line(rows, headings="position,kind,stiffness\n").utilisation
    assert joint == worst(check({"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad"}))
    assert broken == worst(check({"kind": "break", "at": "0.01 mm"}))
    assert broken > max(check({"kind": "break", "at": "0.3 m"})["utilisation"].values())


def test_a_site_that_cannot_be_solved_stops_no_other_and_hides_no_break(line):
    rows = "K11+400,up,,break,,,\nK11+400.6,up,,break,,,\nK11+800,up,,failed,1,,\n"
    sites = line(rows)
    assert sites.speed_allowed_kmh.tolist() == [0, 0, 120]
    assert [row["row"] for row in sites.attrs["unchecked"]] == [2, 3]
    assert "THE RAIL IS BROKEN" in sites.attrs["unchecked"][0]["reason"]


def test_a_break_whose_row_cannot_be_read_is_still_called_a_break(cli, tmp_path):
    write_line(tmp_path, "K13+750,down,,twist,,,\nK11+8OO,up,,broken rail,,,\n")
    out = cli("line", "line.toml").out
    row = "K11+8OO   up     broken rail  THE RAIL IS BROKEN"
    assert out.index("A BROKEN RAIL") < out.index(row) < out.index("twist")


def test_a_track_that_may_be_mistyped_gets_a_notice(line):
    notices = line("K10+905,dwon,,failed,1,,\nK11+400,up,,failed,1,,\n").attrs["notices"]
    assert sum("'dwon' is in no other list" in notice for notice in notices) == 1
    assert not any("'up' is in no" in notice for notice in notices)


def test_long_remarks_push_no_site_off_the_page(cli, tmp_path):
    rows = [f"K11+{n}00,up,,failed,1,,{'wet ' * 90}end{n}\n" for n in range(10)]
    write_line(tmp_path, "".join(rows))
    cli("line", "line.toml", "-o", "report.pdf")
    text = "".join(pdf_pages(tmp_path / "report.pdf"))
    assert [n for n in range(10) if f"end{n}" not in text] == []


def test_unchecked_rows_are_a_warning_in_python(tmp_path):
    with pytest.warns(UserWarning, match="could not be read or checked: 1"):
        assert trackgen.line(write_line(tmp_path, "K13+750,down,,twist,,,\n")).empty


@pytest.mark.parametrize(
    ("rows", "status"),
    [
        ("", 0),
        ("K11+400,up,,failed,1,,\n", 0),
        ("K11+400,up,,failed,2,,\n", 1),
        ("K11+400,up,,twist,,,\n", 1),
        ("K11+400,up,,break,,,\n", 1),
    ],
)
def test_the_exit_status(cli, tmp_path, rows, status):
    generous = LINE.replace('"55 kN m"', '"400 kN m"') if "break" in rows else LINE
    write_line(tmp_path, rows, line=generous)
    result = cli("line", "line.toml", "-q", "-o", "work.xlsx")
    assert (result.status, result.out, bool(result.err)) == (status, "", bool(status))


def test_every_report_leads_with_the_unchecked_rows_and_keeps_text_as_text(cli, tmp_path):
    remark = '"' + AWKWARD.replace('"', '""') + '"'
    rows = f"K10+210,down,left,hanging,2,3,{remark},=B\nK13+750,down,,twist,,,,\n"
    write_line(tmp_path, rows, headings=HEADINGS.replace("\n", ",verdict\n"))
    outputs = [part for kind in ("pdf", "xlsx", "csv", "html") for part in ("-o", f"r.{kind}")]
    result = json.loads(cli("line", "line.toml", "--json", *outputs).out)
    assert list(result)[:5] == ["sites", "unchecked", "notices", "verdict", "cautions"]
    assert (result["sites"][0]["verdict"], result["sites"][0]["verdict (list)"]) == (
        "exceeded",
        "=B",
    )

    for text in (pdf_pages(tmp_path / "r.pdf")[0], (tmp_path / "r.html").read_text("utf-8")):
        assert text.index("K13+750") < text.index("K10+210")
    assert "<b>&amp;" not in (tmp_path / "r.html").read_text("utf-8")
    csv = pd.read_csv(tmp_path / "r.csv")
    assert csv.verdict.tolist() == ["unchecked", "exceeded"]
    assert csv.remark[1] == "'" + AWKWARD

    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert any("twist" in str(row) for row in book.worksheets[0].values)
    sheet = book["Work list"]
    site = {heading.value: cell for heading, cell in zip(*sheet.rows, strict=True)}
    assert (site["remark"].value, site["remark"].data_type) == (AWKWARD, "s")
    assert (site["Speed to post\n(km/h)"].value, site["From (m)"].value) == (60, 10210)
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B2", "$1:$1")
    assert sheet.auto_filter.ref


def test_one_site_gets_its_full_calculation(cli, tmp_path):
    write_line(tmp_path)
    result = cli("line", "line.toml", "--site", "K10+210", "--json", "-o", "sheet.html")
    assert (result.status, json.loads(result.out)["speed_allowed_kmh"]) == (1, 60)
    assert "K10+210 down" in (tmp_path / "sheet.html").read_text("utf-8")
    assert cli("line", "line.toml", "--site", "11.4 km up").status == 0

    two = cli("line", "line.toml", "--site", "K11+400")
    assert (two.status, "'K11+400 down', 'K11+400 up'" in two.err) == (2, True)
    assert "no site at 'K10+000'" in cli("line", "line.toml", "--site", "K10+000").err


def test_a_line_is_never_taken_for_a_single_case(cli, tmp_path):
    write_line(tmp_path)
    assert "run `trackgen line`" in cli("check", "line.toml").err
    assert "one of the inputs" in cli("line", "line.toml", "-o", "inspection.csv").err


@pytest.mark.parametrize(
    ("load", "said", "is_noticed"),
    [("105 kN", {}, True), ("105 kN", {"both_ways": False}, False), ("125 kN", {}, False)],
)
def test_a_line_says_when_the_train_turned_round_may_do_more(depot, load, said, is_noticed):
    wheels = [{"at": "0 m", "load": "125 kN"}, {"at": "1.8 m", "load": load}]
    train = SOUND["train"] | {"wheels": wheels} | said
    text = "position,kind,gap (mm)\nK1+000.3,failed,\nK1+000.9,hanging,2\n"
    notices = depot(text, case={"train": train}).attrs["notices"]
    assert ("turned round" in " ".join(notices)) == is_noticed
