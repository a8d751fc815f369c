"""A line's inspection list, survey and sections, as offices keep them."""

import csv
import datetime
import io
import re
from operator import attrgetter

import north_branch
import openpyxl
import pytest
from north_branch import SOUND
from support import BOGIE, RAILED

import trackgen
from trackgen import limits
from trackgen.design.schema.case_reader import read_case
from trackgen.errors import InputError
from trackgen.maintenance.lists.keys import LineKeys
from trackgen.maintenance.lists.loading import read_lists
from trackgen.reports.text import words

INSPECTION = north_branch.HEADINGS + north_branch.DEFECTS
IN_CHINESE = """某线病害登记表
里程,行别,股别,病害,根数,空吊量（mm）,备注
K10+210,下行,左股,空吊,2,3,翻浆
K10+905,下行,右股,轨枕失效,1根,/,
K13+100,上行,双股,断轨,,,焊缝
"""
ONE_DEFECT = "position,kind\nK1+000,failed\n"


def as_workbook(text, path):
    """Save CSV text as a spreadsheet would, with its numbers stored as numbers."""
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(text)):
        book.active.append([stored(cell) for cell in row])
    book.save(path)


def stored(text):
    try:
        return float(text)
    except ValueError:
        return text or None


@pytest.fixture
def read(tmp_path):
    """Read lists that are given as CSV text. Any other key goes into `[line]` as it is."""

    def read_texts(defects=ONE_DEFECT, *, ending="csv", track=RAILED, **keys):
        keys["defects"] = defects
        for name in ("defects", "survey", "sections"):
            text = keys.get(name)
            if isinstance(text, str) and "\n" in text:
                keys[name] = f"{name}.{ending}"
                if ending == "xlsx":
                    as_workbook(text, tmp_path / keys[name])
                else:
                    (tmp_path / keys[name]).write_text(text, "utf-8")
        family = read_case({"track": track, "train": BOGIE}).family
        lists = read_lists(LineKeys.read(keys, "line.toml"), tmp_path, family)
        assert all(words.load("zh").notice(notice) for notice in [*lists.notices, *lists.unread])
        return lists

    return read_texts


def said(lists):
    return "\n".join(words.load("en").notice(each) for each in [*lists.notices, *lists.unread])


def values(records, *names):
    paths = {"track": "on.track", "track_as_typed": "as_typed.track"}
    getters = [attrgetter(paths.get(name, name)) for name in names]
    return [tuple(getter(record) for getter in getters) for record in records]


both_formats = pytest.mark.parametrize("ending", ["csv", "xlsx"])


@both_formats
def test_the_sample(read, ending, tmp_path):
    lists = read(
        INSPECTION,
        survey="position,track,D (kN/mm)\nK10+200,down,60\nK10+900,down,35\n",
        sections="from,to,speed (km/h)\nK10+000,K12+000,120\nK14+000,K12+000,72\n",
        ending=ending,
    )
    assert values(lists.defects, "start", "track", "rail", "kind", "count", "gap") == [
        (10_210, "down", "left", "hanging", 2, 0.003),
        (10_905, "down", "right", "failed", 1, None),
        (11_400, "down", "left", "hanging", 1, 0.0025),
        (11_401.2, "down", "left", "hanging", 1, 0.0025),
        (11_400, "up", "left", "failed", 1, None),
        (12_520, "down", "both", "failed", 2, None),
        (13_100, "down", "right", "break", None, None),
        (13_600, "down", "left", "hanging", 1, 0.001),
    ]
    first = lists.defects[0]
    assert first.row == ("defects", 2)
    assert (first.position, first.others) == ("K10+210", {"remark": "wet bed"})
    assert values(lists.unchecked, "row", "position") == [(("defects", 10), "K13+750")]
    assert values(lists.survey, "at", "stiffness") == [(10_200, 60e6), (10_900, 35e6)]
    assert values(lists.sections, "start", "end") == [(10_000, 12_000), (12_000, 14_000)]
    assert lists.sections[1].speed == pytest.approx(20)
    assert lists.files[0] == tmp_path / f"defects.{ending}"
    assert (len(lists.files), lists.other_headings, said(lists)) == (3, ["remark"], "")


@both_formats
def test_chinese_lists(read, ending):
    lists = read(
        IN_CHINESE,
        survey="里程,行别,支座刚度 D（kN/mm）\nK10+200,下行,60\n",
        sections="起点里程,终点里程,允许速度（km/h）,曲线半径（m）,轨型\nK10+000,K12+000,72,直线,CN60\n",
        ending=ending,
    )
    assert values(lists.defects, "track", "track_as_typed", "rail", "kind", "count", "gap") == [
        ("down", "下行", "left", "hanging", 2, 0.003),
        ("down", "下行", "right", "failed", 1, None),
        ("up", "上行", "both", "break", None, None),
    ]
    assert (lists.defects[0].row.number, lists.defects[0].others) == (3, {"备注": "翻浆"})
    assert values(lists.survey, "track", "stiffness") == [("down", 60e6)]
    (section,) = lists.sections
    assert (section.speed, section.radius, section.rail.name) == (pytest.approx(20), None, "CN60")
    assert not lists.unchecked


@pytest.mark.parametrize(
    "headings",
    [
        "chainage,line,side,defect,根数,void (mm)",
        "mileage,road,股别,type,count,空吊量 (mm)",
        "milepost,行别,rail,病害,sleepers,gap mm",
        "km,track,rail,伤损类型,count,gap/mm",
        "PK,Track,RAIL,Kind,Count,Gap [mm]",
        "里程,track,rail,kind,count,gap (mm)",
    ],
)
def test_headings(read, headings):
    lists = read(f"{headings}\nK1+200,up,L,void,2,3\n")
    found = values(lists.defects, "start", "track", "rail", "kind", "count", "gap")
    assert found == [(1200, "up", "left", "hanging", 2, 0.003)]


@pytest.mark.parametrize(
    ("kind", "names", "cells"),
    [
        ("hanging", "void,Voided,unsupported,空吊,空吊板,吊板,hanging sleepers", "2,"),
        ("failed", "ineffective,defective,rotten,Broken  sleeper,轨枕失效,rotten tie", ","),
        ("break", "broken rail,钢轨折断,断轨,BREAK", ","),
        ("joint", "接头,joint", ",3000"),
        ("soft", "soft,soft sleeper", ",20"),
    ],
)
def test_words_for_kinds(read, kind, names, cells):
    rows = [f"K1+000,{name},{cells}" for name in names.split(",")]
    lists = read("\n".join(["position,kind,gap (mm),stiffness", *rows]))
    assert [defect.kind for defect in lists.defects] == [kind] * len(rows)


@pytest.mark.parametrize(
    ("column", "meant", "names"),
    [
        ("rail", "left", "left,L,左股,Left rail"),
        ("rail", "right", "right,R,右股"),
        ("rail", "both", "both,,-,L+R"),
        ("rail", "high", "high,上股"),
        ("rail", "low", "low,下股"),
        ("track", "down", "Down,down line,DN,下行,下行线"),
        ("track", "up", "up,上行,Up Road"),
        ("track", "1", "1,1.0,01,Track 1,No. 1,1道"),
        ("track", "down fast", "Down Fast,DN fast line"),
    ],
)
def test_words_for_rails_and_tracks(read, column, meant, names):
    rows = [f"K1+000,failed,{name}" for name in names.split(",")]
    lists = read("\n".join([f"position,kind,{column}", *rows]))
    assert values(lists.defects, column) == [(meant,)] * len(rows)


@both_formats
@pytest.mark.parametrize(
    ("headings", "cells", "system", "metres"),
    [
        ("position (km)", "12.345", None, 12_345),
        ("position_km", "12.345", "m", 12_345),
        ("里程/km", "12.345", None, 12_345),
        ("chainage (m)", "12345", "miles.chains", 12_345),
        ("chainage (ft)", "1234.5", None, 376.3),
        ("PK", "12.345", None, 12_345),
        ("milepost", "123.45", None, 198_673.5),
        ("milepost", "0.18", "miles.chains", 362.1),
        ("mileage (miles.yards)", "0.0396", None, 362.1),
        ("mileage", "0.10", "miles.chains", 201.2),
        ("km,m", "12,345.6", None, 12_345.6),
        ("km,m", "12,5", None, 12_005),
        ("km,m", "12.3,45", None, 12_345),
        ("km,m", "12.345,12345", None, 12_345),
        ("position (km),position (m)", "12,345", None, 12_345),
        ("公里,米", "12,345", None, 12_345),
        ("miles,yards", "86,7", None, 138_410.0),
        ("mileage,chains", "13,16", None, 21_243.3),
        ("start miles,start yards", "86,7", None, 138_410.0),
        ("location,chainage", "Hill Farm,K12+345", None, 12_345),
    ],
)
def test_positions_under_their_headings(read, ending, headings, cells, system, metres):
    lists = read(f"{headings},kind\n{cells},failed\n", positions=system, ending=ending)
    assert lists.defects[0].start == pytest.approx(metres, abs=0.05)


def test_a_bad_row_does_not_part_the_two_columns_of_the_others(read):
    lists = read("km,m,kind\n12,345,failed\n12,1050,failed\n12,,failed\n13,7,failed\n")
    assert values(lists.defects, "position", "start") == [("12+345", 12_345), ("13+007", 13_007)]
    assert [row.row.number for row in lists.unchecked] == [3, 4]
    assert lists.other_headings == []


def test_a_workbooks_positions_are_not_rounded_as_they_are_shown(read, tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["position (km)", "kind"])
    formats = {12.3456: "0.0", 8150.4: r"\K0\+000", 9.8765: '0.0" km"'}
    for number, (value, number_format) in enumerate(formats.items(), 2):
        book.active.append([value, "failed"])
        book.active.cell(number, 1).number_format = number_format
    book.active.append([datetime.date(1997, 5, 1), "failed"])
    book.save(tmp_path / "list.xlsx")
    lists = read("list.xlsx")
    found = values(lists.defects, "position", "start")
    assert found == [("12.3", 12_345.6), ("K8+150", 8150.4), ("9.9 km", 9876.5)]
    assert "holds the date" in lists.unchecked[0].reason


def test_merged_and_hidden_rows_are_read(read, tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ["track", "position", "kind"],
        ["up", "K1+000", "failed"],
        [None, "K2+000", "断轨"],
    ):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "list.xlsx")
    lists = read("list.xlsx")
    assert values(lists.defects, "track", "kind") == [("up", "failed"), ("up", "break")]
    assert "row 3 is hidden" in said(lists)


def test_ranges(read):
    lists = read(
        "from,to,kind,count\nK1+001.2,K1+000,failed,\nK2+000,K2+001,failed,2\n"
        "K3+000~K3+001.8,,failed,\nK4+000-K4+001.8,,failed,4\n000-111,,failed,\n"
    )
    assert values(lists.defects, "start", "end", "count") == [
        (1000, 1001.2, None),
        (2000, 2001, 2),
        (3000, 3001.8, None),
        (4000, 4001.8, 4),
        (-111, None, None),
    ]


@pytest.mark.parametrize(
    ("heading", "soft", "joint"),
    [
        ("stiffness", "20", "3000"),
        ("stiffness (kN/mm or kN·m/rad)", "20", "3000"),
        ("stiffness (kN/m; MN m/rad)", "20000", "3"),
        ("stiffness (kN/mm)", "20", "3000 kN m/rad"),
    ],
)
def test_one_column_holds_both_kinds_of_stiffness(read, heading, soft, joint):
    lists = read(
        f"position,kind,{heading},dip (mrad)\nK1+000,soft,{soft},\nK2+000,joint,{joint},15\n"
    )
    assert values(lists.defects, "stiffness", "dip") == [(20e6, None), (3e6, 0.015)]


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("K2+000,,,twist,,,", "'twist' is not a kind .* kinds under"),
        ("K2+000,,,broken,,,", "'broken' is not a kind"),
        ("K2+000,,,,,,", "'kind': the cell is empty"),
        ("K2+000,,,hanging,,,", "needs its gap"),
        ("K2+000,,,hanging,,deep,", "'deep' is not a number"),
        ("K2+000,,,hanging,,-2,", "out of range"),
        ("K2+000,,,soft,,,2,5", "more cells than headings"),
        ("K2+000,,,soft,,,", "needs its stiffness"),
        ("K2+000,,,joint,,,", "needs its stiffness"),
        ("K2+000,,,joint,,,3000", "'kN/mm' is not a unit of a joint stiffness"),
        ("K2+000,,,failed,,2,", "gap .mm.': '2' would be ignored"),
        ("K2+000,,,hanging,,2,20", "'20' would be ignored"),
        ("K2+000,,,failed,0,,", "whole number from 1 to 500"),
        ("K2+000,,,failed,1.5,,", "whole number from 1 to 500"),
        ("K2+000,,,failed,#N/A,,", "error value"),
        ("K2+000,,,failed,501,,", "whole number from 1 to 500"),
        ("K2+000,K2+000.6,,failed,3,,", "count of sleepers is 3, but .* holds 2"),
        ("K2+000,K3+000,,failed,,,", "up to 500 sleepers, but .* holds 1,668"),
        ("K2+000,K2+005,,break,,,", "lies at one place"),
        ("K2+000,soon,,failed,,,", "'to': 'soon' is not a position"),
        ("K2+000,,middle,failed,,,", "'middle' is not a rail"),
        ("97/5,,,failed,,,", "pole"),
        ("12.34,,,failed,,,", "positions = "),
        (",,,failed,,,", "give each row its own position"),
        ("Total,,,,12,,", "sum up the other rows"),
    ],
)
def test_a_bad_row_is_listed_and_stops_nothing(read, row, reason):
    good = "K1+000,,,failed,,,"
    lists = read(f"position,to,rail,kind,count,gap (mm),stiffness (kN/mm)\n{row}\n{good}\n")
    assert values(lists.defects, "start") == [(1000,)]
    (unchecked,) = lists.unchecked
    assert (unchecked.row, unchecked.position) == (("defects", 2), row.split(",")[0])
    assert re.search(reason, unchecked.reason)


def test_a_break_is_kept_whatever_else_its_row_says(read):
    lists = read("position,kind,gap (mm),severity\nK1+000,break,25,max\nK2+000,failed,0,\n")
    assert values(lists.defects, "kind", "gap") == [("break", None), ("failed", None)]
    assert "row 2: a gap, a stiffness or a dip does not count" in said(lists)


def test_a_remark_of_several_lines_is_one_row(read):
    text = 'position,kind,remark\nK1+000,failed,"split\nsee report, 2024"\n\nK2+000,twist,\n'
    lists = read(text)
    assert lists.defects[0].row.number == 2
    assert lists.defects[0].others == {"remark": "split\nsee report, 2024"}
    assert lists.unchecked[0].row.number == 4


def test_an_unclosed_quote_swallows_no_row(read):
    with pytest.raises(InputError, match="not closed"):
        read('position,remark,kind\nK1+000,"split,failed\nK2+000,"rotten",failed\n')


@both_formats
def test_a_list_without_rows_has_no_defects(read, ending):
    lists = read("position,kind,gap (mm),status\n", skip={"status": "done"}, ending=ending)
    assert (lists.defects, lists.unchecked, lists.notices) == ([], [], [])


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"defects": "absent.csv"}, r"\[line\] defects: cannot read .*absent.csv"),
        ({"defects": "where,kind\nK1+000,failed\n"}, 'defects = { file = "defects.csv", columns'),
        ({"defects": "position,kind\n12.3,failed\nend,\n"}, "defects.csv, row 2, .*positions = "),
        ({"survey": "position,D (kN/mm)\n12+34,60\n"}, 'survey.csv, row 2, .*"stations"'),
        ({"survey": "position,deflection (mm)\nK1+000,1\n"}, "survey.csv .* no column .*load"),
        ({"sections": "to,speed (km/h)\nK1+000,80\n"}, 'sections.csv.* such as "from"'),
        ({"sections": "from,to,V\nK1+000,K2+000,80\n"}, "sections.csv has no column for speed"),
        ({"skip": {"state": ["done"]}}, "defects.csv has no column 'state', which skip names"),
        ({"defects": "milepost (m.ch),kind\n0.18,failed\n"}, "positions = "),
        ({"skip": ["done"]}, "skip: .* is not a table"),
        ({"kinds": {"wet bed": "hangng"}}, "kinds: 'wet bed': unknown kind .* 'hanging'"),
        ({"kinds": {"a": "soft", "A": "failed"}}, "given twice"),
        ({"positions": "furlongs"}, "positions: unknown"),
        ({"reach": 100}, "reach: 100 has no unit"),
        ({"survey": ["a.csv", "b.csv"]}, "survey: .* give one path"),
    ],
)
def test_a_fault_of_a_whole_file_is_an_error(read, keys, message):
    with pytest.raises(InputError, match=message):
        read(**keys)


@both_formats
def test_too_many_rows_are_refused(read, monkeypatch, ending):
    monkeypatch.setattr(limits, "LIST_ROWS", 3)
    assert len(read("position,kind\n" + "K1+000,failed\n" * 3, ending=ending).defects) == 3
    with pytest.raises(InputError, match="more than the limit of 3 rows"):
        read("position,kind\n" + "K1+000,failed\n" * 4, ending=ending)


def test_a_workbook_far_over_the_limit_is_refused_from_its_top(read, monkeypatch):
    monkeypatch.setattr(limits, "LIST_ROWS", 250)
    with pytest.raises(InputError, match="more than the limit of 250 rows"):
        read("position,kind\n" + "K1+000,failed\n" * 500, ending="xlsx")


def test_the_keys(read, tmp_path):
    text = "Где;Что;Просадка\n12,345;Выплеск;2,5\n"
    (tmp_path / "list.txt").write_text(text, "cp1251")
    columns = {"position (km)": "Где", "kind": 2, "gap (mm)": "Просадка"}
    defects = {"file": "list.txt", "columns": columns, "encoding": "cp1251"}
    lists = read(defects, kinds={"ВЫПЛЕСК": "Hanging"})
    assert values(lists.defects, "start", "kind", "gap") == [(12_345, "hanging", 0.0025)]
    assert LineKeys.read({"defects": "a.csv"}, "").reach == 100
    assert LineKeys.read({"defects": "a.csv", "reach": "0.25 km"}, "").reach == 250


def test_a_named_column_keeps_its_own_unit(read, tmp_path):
    (tmp_path / "list.csv").write_text("Where (m),kind\n12345,failed\n")
    assert read({"file": "list.csv", "columns": {"position": 1}}).defects[0].start == 12_345
    with pytest.raises(InputError, match="is in m, but is named as in km"):
        read({"file": "list.csv", "columns": {"position (km)": 1}})


def test_the_yards_of_one_end_are_not_joined_to_the_miles_of_the_other(read):
    lists = read(sections="from miles,to miles,from yards,to yards,speed (mph)\n1,2,5,6,60\n")
    assert lists.sections[0].end == 2 * 1609.344
    assert "were ignored: 'from yards', 'to yards'" in said(lists)


def test_skip_counts_what_it_leaves_out(read):
    text = "position,kind,Status\nK1+000,failed,Repaired\n?,twist,repaired\nK3+000,failed,open\n"
    lists = read(text, skip={"status": ["repaired", "closed"]})
    assert (values(lists.defects, "start"), lists.unchecked, lists.skipped) == ([(3000,)], [], 2)
    assert said(lists).endswith("skip left out 2 rows: 2, 3.")


def test_a_repeated_row_is_kept_with_a_notice(read):
    lists = read("position,track,kind\nK1+000,DN,failed\nK1+000,up,failed\n1 km,down,rotten\n")
    assert len(lists.defects) == 3
    assert "row 4: the defect of row 2 is repeated, and counts once." in said(lists)


def test_other_columns_are_kept_as_they_are_shown(read):
    lists = read(
        "line,track,position,rail,side,kind,note,note\nECM1,up,K1+000,60E1,L,failed,007,=A1\n"
    )
    assert values(lists.defects, "track", "rail") == [("up", "left")]
    assert lists.defects[0].others == {
        "line": "ECM1",
        "rail": "60E1",
        "note": "007",
        "note (8)": "=A1",
    }


@pytest.mark.parametrize(
    ("keys", "notice"),
    [
        ({"defects": "position,kind,gap (mm)\nK1+000,void,300\n"}, "row 2: A gap .* 300 mm"),
        ({"defects": "position,kind,gap (mm)\nK1+000,void,0\n"}, "row 2: the gap is 0"),
        ({"defects": "position,kind,how many\nK1+000,failed,3\n"}, '"count" = 3'),
        ({"defects": "km,kind,m\n12,failed,345\n"}, "only whole kilometres"),
        ({"defects": "line,track,km,kind\nA,1,1.2,failed\nB,1,1.2,failed\n"}, '"route" = 1'),
        ({"survey": "position,D (kN/mm)\nK1+000,6000\nK2+000,7000\n"}, "row 3: as in row 2"),
        (
            {"defects": INSPECTION, "survey": "position,track,D (kN/mm)\nK11+000,1,60\n"},
            "no defect on '1'",
        ),
        ({"sections": "from,to,speed (km/h),cant\nK1+000,K2+000,80,90\n"}, "'cant' were ignored"),
        ({"sections": "from,to,spacing (m)\nK1+000,K2+000,1.667\n"}, "spacing of 1,667 mm"),
    ],
)
def test_notices(read, keys, notice):
    assert re.search(notice, said(read(**keys)))


@both_formats
def test_a_survey_of_deflections_on_both_rails(read, ending):
    """The right values are those of `trackgen stiffness`, here with down as negative."""
    survey = (
        "km,m,left deflection (mm),right deflection (mm),axle load (kN)\n"
        "8,150,-0.9,-1.25,220\n8,725,,-0.9,220\n"
    )
    lists = read(survey=survey, ending=ending)
    assert values(lists.survey, "at", "rail") == [(8150, "left"), (8150, "right"), (8725, "right")]
    expected = [measured(deflection) for deflection in (0.9, 1.25, 0.9)]
    assert [point.stiffness for point in lists.survey] == pytest.approx(expected)
    assert values(lists.unchecked, "row", "position") == [(("survey", 3), "8+725")]


def measured(deflection, rail="60E1", spacing="600 mm", **more):
    """D in N/m, as `trackgen stiffness` finds it from a deflection in mm under 110 kN."""
    reading = {"deflection": f"{deflection} mm", "wheel_load": "110 kN"}
    found = trackgen.stiffness(reading, rail=rail, spacing=spacing, **more)
    return found["D_kN_per_mm"][0] * 1e6


@pytest.mark.parametrize("shear", [False, True])
def test_a_reading_is_on_its_sections_rail_and_spacing(read, shear):
    places = ["K0+500,up", "K1+000,up", "K1+500,down", "K2+000,up"]
    lists = read(
        survey="position,track,deflection (mm),wheel load (kN)\n"
        + "".join(f"{place},0.9,110\n" for place in places),
        sections="from,to,track,rail,spacing (mm)\nK1+000,K2+000,up,49E1,650\nK2+000,K3+000,up,,\n",
        track={**RAILED, "shear": shear},
    )
    usual = measured(0.9, shear=shear)
    expected = [usual, measured(0.9, "49E1", "650 mm", shear=shear), usual, usual]
    assert [point.stiffness for point in lists.survey] == pytest.approx(expected)


@pytest.mark.parametrize(
    "survey",
    [
        "position,D left (kN/mm),D right (kN/mm)\nK1+000,60,35\n",
        "position,D L (MN/m),D R (MN/m)\nK1+000,60,35\n",
        "location,rail,D_kN_per_mm,K\nK1+000,left,60,0.08\nK1+000,right,35,0.05\n",
        "position,side,D (kN/mm),deflection (mm)\nK1+000,L,60,1\nK1+000,R,35,\n",
    ],
)
def test_a_survey_of_D_on_both_rails(read, survey):
    assert values(read(survey=survey).survey, "rail", "stiffness") == [
        ("left", 60e6),
        ("right", 35e6),
    ]


def test_bad_rows_of_the_survey_and_the_sections_stop_nothing(read):
    lists = read(
        survey="position,deflection (mm),wheel load (kN)\n"
        "K1+000,900,1\nK2+000,0,110\n97/5,1,110\nK4+000,0.9,110\n",
        sections="from,to,speed (km/h),rail\n"
        "K1+000,,80,\nK1+000,K2+000,NaN,\nK1+000,K2+000,80,60E9\nK1+000,K2+000,80,\n",
    )
    assert (len(lists.survey), len(lists.sections)) == (1, 1)
    rows = [(name, number) for name in ("survey", "sections") for number in (2, 3, 4)]
    assert [unchecked.row for unchecked in lists.unchecked] == rows


def test_sections(read):
    lists = read(
        sections="from km,from m,to km,to m,track,radius (m),unbalanced_cant (mm),spacing (mm)\n"
        "1,0,1,500,both,0,,\n1,500,2,0,UP,-800,75,650\n2,0,3,0,,Straight,-,\n"
    )
    assert values(lists.sections, "start", "end", "track", "radius", "unbalanced_cant") == [
        (1000, 1500, "", None, None),
        (1500, 2000, "up", 800, 0.075),
        (2000, 3000, "", None, None),
    ]
    assert values(lists.sections, "speed", "rail", "spacing")[1] == (None, None, 0.65)


@pytest.mark.parametrize(
    "text",
    [
        'track,position,kind,count\nup,K1+000,failed,1\n",K2+000,broken rail,\n",K3+000,failed,1\n',
        'date;position;kind\r\n2026-12-01;K1+000;failed\r\n";K2+000;break\r\n";K3+000;failed\r\n',
        'position,by,kind,count,remark\nK2+000,",break\nK3+000,",failed,1,split\n',
        'position,kind,by,gang,count\nK1+000,failed,AB,A,1\nK2+000,failed,",",3\n',
    ],
)
def test_ditto_marks_that_would_swallow_cells_are_refused(depot, text):
    with pytest.raises(InputError, match="write ditto"):
        depot(text)


def test_a_quoted_remark_may_start_and_end_with_a_comma_or_a_line_end(depot):
    text = 'position,kind,remark\nK1+000,failed,","\nK2+000,failed,"\nwet, muddy\n"\n'
    assert len(depot(text)) == 2


def test_a_range_of_two_close_sleepers_is_not_one(depot):
    close = {"track": SOUND["track"] | {"spacing": "19.5 in"}}
    sites = depot("position (ft),to (ft),kind,qty\n1000.1,1001.7,failed,1\n", case=close)
    assert sites.attrs["verdict"] == "unchecked"


def test_an_end_that_gives_only_its_decimal_is_unchecked(depot):
    assert depot("position,kind\nK10+210.0~.6,failed\n").attrs["verdict"] == "unchecked"
