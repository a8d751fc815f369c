"""Columns whose headings trackgen does not know, and lists of speeds that mark both ends.

On the reference case, one and two failed sleepers in a row allow 120 and 40 km/h.
"""

import random
import string

import pytest
from line_results import is_unread

ONE = "position,kind,count\nK1+000,failed,1\n"
TWO = "position,kind,count\nK1+000,failed,2\n"


def beside_one(heading, cell):
    return f"position,kind,count,{heading}\nK1+000,failed,1,{cell}\n"


@pytest.mark.parametrize(
    "cell", ["1", "3", "2.5", "three", "2L 3R", "yes", "no", "是", "✓", "F", "failed"]
)
def test_a_figure_or_a_tick_under_any_unknown_heading_is_unread_until_it_is_carried(depot, cell):
    heading = "".join(random.Random(cell).choices(string.ascii_lowercase, k=9))
    assert is_unread(depot(beside_one(heading, cell)))
    assert depot(beside_one(heading, cell), carry=[heading]).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("adjacent", "yes"),
        ("是否连续", "是"),
        ("isolated", "N"),
        ("相邻轨枕", "失效"),
        ("next sleeper", "failed"),
        ("next sleeper status", "poor"),
        ("other ties", "1"),
        *(("里程范围", text) for text in ("K1+000~002", "K1+000~+002", "K0+999至K1+002")),
        *(("location", text) for text in ("K1+000-002", "K1+000 to 2", "1.000km-1.002km")),
        *(("remark", text) for text in ("rotten K1+000~002", "已发展至3根", "was 1 now 3")),
        ("讫点", "K1+002"),
        ("verified", "3"),
        ("rail condition", "cracked"),
        ("焊缝状态", "裂纹"),
        *(("remark", text) for text in ("S12-S14", "#12-15", "12-14号", "2 consec", "实测6")),
        *(("remark", text) for text in ("plus 2", "replace 3", "发展至4")),
        *(("remark", text) for text in ("左股断", "前后各一根", "and the two beside it")),
    ],
)
def test_a_column_that_tells_of_more_damage_is_unread(depot, heading, cell):
    assert is_unread(depot(beside_one(heading, cell)))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(("weather", "rain"), ("owner", "East depot"), ("cost", "250"), ("#", "7"), ("row", "7")),
        *(("urgent", "Y"), ("photo", "yes"), ("neighbours", "ok"), ("adjacent", "no")),
        *(("defect type", "failed"), ("rail condition", "not broken"), ("rail clip", "broken")),
        *(("air (°C)", "12"), ("found", "2026-11-03"), ("found", "3 Nov"), ("spare", "0")),
        *(("remark", "by the signal at K1+040"), ("里程范围", "K0+000~K5+000")),
        *(
            ("SAP", "10023344"),
            ("是否整改", "否"),
            ("整改期限", "3天"),
            ("remark", "recheck in 7 days"),
        ),
    ],
)
def test_a_harmless_column_holds(depot, heading, cell):
    assert depot(beside_one(heading, cell)).attrs["verdict"] == "holds"


@pytest.mark.parametrize("heading", ["", "Unnamed: 0", "Lfd"])
def test_a_first_column_that_numbers_the_rows_holds(depot, heading):
    text = f"{heading},position,kind,count\n4,K1+000,failed,1\n9,K2+000,failed,1\n"
    assert depot(text).attrs["verdict"] == "holds"


def test_one_group_is_not_one_sleeper(depot):
    text = "里程,病害,数量\nK1+000,轨枕失效群,1\n"
    assert is_unread(depot(text, kinds={"轨枕失效群": "failed"}))
    as_advised = depot(text, kinds={"轨枕失效群": {"kind": "failed", "count": 2}})
    assert (as_advised.attrs["verdict"], as_advised.speed_allowed_kmh[0]) == ("exceeded", 40)


@pytest.mark.parametrize("ends", ["K1+000~002", "K1+000~K1+002"])
def test_naming_a_column_of_ranges_as_the_end_does_not_hold(depot, tmp_path, ends):
    (tmp_path / "list.csv").write_text(f"position,kind,extent\nK1+000,failed,{ends}\n")
    assert depot({"file": "list.csv", "columns": {"to": 3}}).attrs["verdict"] == "unchecked"


def test_naming_one_column_as_the_count_does_not_clear_its_twin(depot, tmp_path):
    (tmp_path / "list.csv").write_text("position,kind,timber,concrete\nK1+000,failed,1,3\n")
    assert is_unread(depot({"file": "list.csv", "columns": {"count": 3}}))


def test_a_tick_in_a_survey_or_the_sections_is_unread(depot):
    assert is_unread(depot(ONE, survey="position,D (kN/mm),suspect\nK1+010,60,Y\n"))
    assert is_unread(depot(TWO, sections="from,to,speed (km/h),tmp\nK0+000,K2+000,40,Y\n"))


@pytest.mark.parametrize("words", [("start", "end"), ("限速开始", "限速结束"), ("", "")])
def test_a_speed_that_is_listed_at_both_of_its_ends_is_unread(depot, words):
    boards = "from,speed (km/h),备注\nK0+200,40,{}\nK0+500,40,{}\n".format(*words)
    assert is_unread(depot(TWO, sections=boards))
    as_advised = depot(TWO, sections="from,to,speed (km/h)\nK0+200,K0+500,40\n")
    assert (as_advised.attrs["verdict"], as_advised.speed_allowed_kmh[0]) == ("exceeded", 40)


def test_a_repeated_speed_with_no_defect_beyond_it_holds(depot):
    sections = "from,speed (km/h)\nK0+200,40\nK0+500,40\nK0+600,120\n"
    assert depot(ONE, sections=sections).attrs["verdict"] == "holds"


def test_track_0_beside_track_1_may_be_a_blank(depot):
    assert is_unread(depot("position,track,kind\nK1+000.3,0,failed\nK1+000.9,1,failed\n"))


@pytest.mark.parametrize(
    ("text", "is_doubted"),
    [("both plates broken", True), ("折断", True), ("clip broken", False), ("dipped", False)],
)
def test_what_is_broken_at_a_joint_may_be_its_steel(depot, text, is_doubted):
    joint = f"position,kind,stiffness (kN m/rad),condition\nK1+000,joint,9000,{text}\n"
    assert is_unread(depot(joint)) == is_doubted


def test_the_speed_of_a_diverging_route_is_not_the_lines(depot):
    assert is_unread(depot(TWO, sections="from,to,speed (km/h),类别\nK0+000,K2+000,40,侧向\n"))


@pytest.mark.parametrize(
    ("kilometres", "is_doubted"),
    [
        ((20, 12, 9, 0, 16), True),
        ((0, 8, 15, 16, 9, 0), True),
        ((0, 8, 15, 0, 9, 16), True),
        ((0, 0, 8, 9), True),
        ((0, 8, 15, 9), False),
        ((8, 0, 15), False),
    ],
)
def test_rows_with_no_end_that_fall_or_start_again_are_unread(depot, kilometres, is_doubted):
    rows = [f"K{each}+000,{120 - 5 * number}\n" for number, each in enumerate(kilometres)]
    assert is_unread(depot(ONE, sections="from,speed (km/h)\n" + "".join(rows))) == is_doubted


def test_a_track_that_is_named_once_for_each_block_is_unread(depot):
    defects = "position,track,kind,count\nK1+000,up,failed,2\n"
    blocks = "track,from,speed (km/h)\nup,K0+000,40\n{},K0+800,120\ndown,K0+000,120\n{},K0+900,40\n"
    assert is_unread(depot(defects, sections=blocks.format("", "")))
    assert depot(defects, sections=blocks.format("up", "down")).attrs["verdict"] == "exceeded"
    assert depot(defects, sections=blocks.format("all", "all")).attrs["verdict"] == "holds"


@pytest.mark.parametrize(("heading", "names"), [("track", ("up", "down")), ("rail", "LR")])
def test_a_survey_that_names_each_block_once_is_unread(depot, heading, names):
    blocks = "{},position,D (kN/mm)\n{},K0+900,60\n,K1+004,20\n{},K0+900,60\n,K1+000,60\n"
    assert is_unread(depot(ONE, survey=blocks.format(heading, *names)))


@pytest.mark.parametrize(
    ("heading", "cell", "is_doubted"),
    [
        *(("component", "crossing", True), ("部位", "路基", True), ("asset type", "culvert", True)),
        *(("component", "sleeper", False), ("部位", "轨枕", False), ("item", "4", False)),
    ],
)
def test_a_failed_component_may_be_no_sleeper(depot, heading, cell, is_doubted):
    text = f"position,kind,count,{heading}\nK1+000,defective,1,{cell}\n"
    assert is_unread(depot(text)) == is_doubted


def test_no_advice_replaces_the_count_by_a_column_that_lacks_one(depot):
    sites = depot("position,kind,count,remark\nK1+000,failed,1,3 sleepers\nK2+000,failed,3,\n")
    assert is_unread(sites)
    assert "columns" not in " ".join(sites.attrs["notices"])


@pytest.mark.parametrize(
    "heading", ["freight speed (km/h)", "货车限速(km/h)", "侧向允许速度(km/h)"]
)
def test_naming_one_trains_speed_as_the_lines_is_unread(depot, tmp_path, heading):
    (tmp_path / "speeds.csv").write_text(f"from,to,{heading}\nK0+000,K2+000,40\n", "utf-8")
    assert is_unread(depot(TWO, sections={"file": "speeds.csv", "columns": {"speed (km/h)": 3}}))


def test_naming_the_ballasts_stiffness_as_D_is_unread(depot, tmp_path):
    (tmp_path / "D.csv").write_text("里程,道床刚度(kN/mm)\nK1+010,100\n", "utf-8")
    assert is_unread(depot(ONE, survey={"file": "D.csv", "columns": {"D (kN/mm)": 2}}))


@pytest.mark.parametrize("remark", ["hot weather only", "雨天限速", "施工期间", "loco hauled"])
def test_a_speed_that_does_not_always_hold_is_unread(depot, remark):
    assert is_unread(depot(TWO, sections=f"from,to,speed (km/h),note\nK0+000,K2+000,40,{remark}\n"))


@pytest.mark.parametrize(
    ("remark", "is_doubted"), [("thermit weld", True), ("铝热焊", True), ("near weld", False)]
)
def test_what_has_failed_may_be_the_weld_in_the_remark(depot, remark, is_doubted):
    assert is_unread(depot(beside_one("description", remark))) == is_doubted


def test_a_reading_that_is_not_valid_is_unread(depot):
    assert is_unread(depot(ONE, survey="position,D (kN/mm),valid\nK1+010,60,no\n"))


@pytest.mark.parametrize(
    ("heading", "cell", "is_doubted"),
    [
        *(
            ("轨枕配置", "1520根/km", True),
            ("轨枕", "Ⅱ型1520根/km", True),
            ("备注", "1520根/km", True),
        ),
        *(("sleepers", "24 per 60ft", True), ("year laid", "1975", False)),
        *(("name", "Cutting 12", False), ("renewed", "2019/05/01", False)),
    ],
)
def test_a_figure_among_words_in_the_sections_is_unread(depot, heading, cell, is_doubted):
    sections = f"from,to,speed (km/h),{heading}\nK0+000,K2+000,120,{cell}\n"
    assert is_unread(depot(ONE, sections=sections)) == is_doubted


@pytest.mark.parametrize(("heading", "cell"), [("曲线半径", "R800"), ("curve", "R-400")])
def test_a_radius_in_the_inspection_list_is_unread(depot, heading, cell):
    assert is_unread(depot(beside_one(heading, cell)))


@pytest.mark.parametrize(("number", "is_doubted"), [(1835, True), (1842, False)])
def test_sleepers_that_are_numbered_as_neighbours_are_not_checked_apart(depot, number, is_doubted):
    text = f"里程,枕号,病害,根数\nK1+100,1834,失效,1\nK1+105,{number},失效,1\n"
    assert is_unread(depot(text)) == is_doubted


SLOW = "from,to,speed (km/h),{}\nK0+000,K2+000,40,{}\n"


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("type", "TSR"),
        ("remark", "temporary for wet beds"),
        ("备注", "临时限速"),
        ("reason", "ESR 12"),
    ],
)
def test_a_temporary_speed_is_not_taken_for_the_line_s(depot, heading, cell):
    assert is_unread(depot(TWO, sections=SLOW.format(heading, cell)))
    assert depot(TWO, sections=SLOW.format(heading, "station")).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    ("name", "other", "is_doubted"),
    [
        ("1&2", "1", True),
        ("1-3", "2", True),
        ("正线", "上行", True),
        ("Main", "Up Main", True),
        ("Up & Down Main", "Up Main", True),
        ("main", "loop", False),
        ("third", "up", False),
    ],
)
def test_tracks_does_not_settle_a_name_that_may_cover_another(depot, name, other, is_doubted):
    text = f"position,track,kind,count\nK1+000.1,{name},failed,1\nK1+000.7,{other},failed,1\n"
    assert is_unread(depot(text, tracks=[name, other])) == is_doubted


@pytest.mark.parametrize(("name", "is_doubted"), [("ABC/DEF", True), ("York to Leeds", False)])
def test_routes_does_not_settle_a_name_that_holds_another(depot, name, is_doubted):
    text = f"position,route,kind,count\nK1+000.1,{name},failed,1\nK1+000.7,ABC,failed,1\n"
    assert is_unread(depot(text, routes=[name, "ABC"])) == is_doubted


@pytest.mark.parametrize("word", ["failed pair", "double failure", "tie cluster", "连续失效"])
def test_a_count_of_one_may_count_a_word_for_several(depot, word):
    text = f"position,kind,count\nK1+000,{word},1\n"
    assert is_unread(depot(text, kinds={word: "failed"}))


def test_a_second_position_may_be_a_second_sleeper(depot):
    assert is_unread(depot(beside_one("position 2", "K1+000.6")))


@pytest.mark.parametrize(("heading", "cell"), [("alignment", "curve"), ("直曲线", "曲线")])
def test_a_curve_that_is_only_named_is_unread_until_it_has_a_radius(depot, heading, cell):
    assert is_unread(depot(beside_one(heading, cell)))
    sections = "from,to,radius (m),cant deficiency (mm)\nK0+000,K2+000,1000,10\n"
    assert not is_unread(depot(beside_one(heading, cell), sections=sections))


def test_another_sheet_with_positions_is_unread_whatever_else_it_has(depot, xlsx):
    def with_another(sheet):
        other = sheet.parent.create_sheet("十二月")
        for row in (["km", "m", "项目", "根"], [1, 300, "烂枕", 3]):
            other.append(row)

    path = xlsx([["position", "kind", "count"], ["K1+000", "failed", 1]], edit=with_another)
    assert is_unread(depot(str(path)))


@pytest.mark.parametrize(
    "remark",
    [
        "broken left rail",
        "rail in two",
        "break in cess rail",
        "broken field weld",
        "左股折断",
        "上股断裂",
        "左股断",
    ],
)
def test_carry_does_not_settle_a_broken_rail_in_any_order_of_words(depot, remark):
    assert is_unread(depot(beside_one("remark", remark), carry=["remark"]))


@pytest.mark.parametrize(
    "remark",
    ["钢轨无裂纹", "左股轨枕折断", "broken clip on left rail", "sleeper broken at the rail"],
)
def test_a_remark_that_leaves_the_rail_whole_can_be_settled(depot, remark):
    assert depot(beside_one("remark", remark), carry=["remark"]).attrs["verdict"] == "holds"


@pytest.mark.parametrize("remark", ["失效三根", "三根失效", "共三根", "3 total", "total of 3"])
def test_a_remark_with_more_sleepers_than_the_count_is_unread(depot, remark):
    assert is_unread(depot(beside_one("remark", remark)))
    assert not is_unread(depot(beside_one("remark", "桥头第12根")))


@pytest.mark.parametrize(
    ("heading", "row", "named"),
    [
        ("gap (min)", "hanging,2 mm", {}),
        ("gap (mm min)", "hanging,2 mm", {}),
        ("stiffness (max)", "soft,30 kN/mm", {}),
        ("mean gap (mm)", "hanging,2", {"gap": "mean gap (mm)"}),
        ("平均空吊量(mm)", "hanging,2", {"gap": "平均空吊量(mm)"}),
        ("处数", "failed,1", {"count": "处数"}),
    ],
)
def test_a_heading_may_give_a_milder_value_than_the_worst(depot, tmp_path, heading, row, named):
    (tmp_path / "log.csv").write_text(f"position,kind,{heading}\nK1+000,{row}\n", "utf-8")
    assert is_unread(depot({"file": "log.csv", "columns": named}))


def test_a_heading_that_gives_the_worst_value_raises_nothing(depot):
    rows = "position,kind,count,gap (max)\nK1+000,hanging,2,2 mm\n"
    assert depot(rows).attrs["verdict"] == "holds"


def test_the_applied_cant_is_unread_even_if_it_is_named_as_the_unbalanced_one(depot, tmp_path):
    (tmp_path / "s.csv").write_text("from,to,radius (m),cant (mm)\nK0+000,K2+000,2000,20\n")
    sections = {"file": "s.csv", "columns": {"unbalanced_cant": "cant (mm)"}}
    assert is_unread(depot("position,kind,count\nK1+000,failed,1\n", sections=sections))
