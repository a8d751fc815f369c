"""Lists that could be misread, and the advice about them, which is followed to its result.

On the reference case, one, two and three failed sleepers in a row allow 120, 40 and 0 km/h.
"""

import json
import re
import tomllib

import openpyxl
import pytest
import valley_line
from line_results import is_unread, speeds
from north_branch import SOUND, write_line
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from support import pdf_pages

import trackgen
from trackgen import InputError

ONE = "position,track,kind,count\nK1+000,up,failed,1\n"
TWO = "position,track,kind,count\nK1+000,up,failed,2\n"
ROWS = "position,kind,count,gap (mm)\n"
HEADINGS = ["position", "track", "kind", "count"]
TOML_LINE = re.compile(r"\b(?:defects|survey|sections) = \{.*?\}(?: \})?|\b\w+ = \[.*?\]")


def advice_in(sites):
    """The lines of TOML that the notices offer, in their order."""
    return TOML_LINE.findall(" ".join(sites.attrs["notices"]))


def reasons(sites):
    return {row["row"]: row["reason"] for row in sites.attrs["unchecked"]}


@pytest.mark.parametrize(
    "text",
    [
        "id,date,position,track,kind,count,gap (mm),priority,inspector,work order,remark\n"
        "41,2026-11-03,K1+000,up,failed,1,,2,AB,WO-4512,split end\n"
        "42,2026-11-04,K2+500,down,hanging,1,1.5,3,CD,WO-4513,\n",
        "No.,position,kind,count,priority,inspector,remark\n"
        "7,K1+000,failed,1,high,LH,3 sleepers past the timber crossing\n"
        "8,K2+000,failed,1,low,RH,rotten\n",
        "position,kind,count,remark\nK1+000,failed,1,broken rail clip\n"
        "K2+000,failed,1,no broken rail\nK3+000,failed,1,wet 3 days in a row\n"
        "K4+000,failed,1,split for 200 mm\nK5+000,failed,1,5 m past bridge 12; slow to 60 km/h\n",
        "序号,日期,里程,行别,病害,等级,备注\n5,2026/11/3,K1+000,上行,失效,A,桥头\n",
        "position,track,kind,count\nK1+000,siding 1,failed,1\nK1+000,siding 2,failed,1\n"
        "K2+000,eastbound,failed,1\nK2+000,westbound,failed,1\n"
        "K3+000,up fast,failed,1\nK3+000,up slow,failed,1\nK4+000,A,failed,1\nK4+000,B,failed,1\n",
    ],
)
def test_a_harmless_list_holds(depot, text):
    sites = depot(text)
    assert (sites.attrs["verdict"], sites.attrs["cautions"]) == ("holds", [])


@pytest.mark.parametrize(
    ("lists", "choice", "speed"),
    [
        ({"defects": "position,to,kind,Number\nK1+000,,failed,3\n"}, 0, 0),
        ({"defects": "position,kind,Länge\nK1+000,failed,1.8\n"}, 1, 0),
        ({"defects": "position,kind,affected (ft)\nK1+000,failed,3\n"}, 0, 40),
        ({"defects": "position,kind,qty,bad ties\nK1+000,failed,1,3\n"}, 0, 0),
        ({"defects": TWO, "sections": "from,to,U/D,speed (km/h)\nK0+000,K2+000,Dn,40\n"}, 0, 40),
        ({"defects": "from,until,kind\nK1+000,K1+001.2,failed\n"}, 0, 0),
        ({"defects": "km,kind,count,past (m)\n1,failed,1,5.0\n1,failed,1,5.6\n"}, 0, 40),
        (
            {
                "defects": ONE,
                "survey": "position,direction,D (kN/mm)\nK1+010,up,25\nK1+002,down,70\n",
            },
            0,
            80,
        ),
        (
            {
                "defects": ONE.replace("up", "1"),
                "survey": "position,Tor,D (kN/mm)\nK1+002,2,70\nK1+004,1,25\n",
            },
            0,
            80,
        ),
        (
            {
                "defects": "position,rail,kind,count\nK1+000,left,failed,1\n",
                "survey": "position,path,D (kN/mm)\nK1+010,L,25\nK1+002,R,70\n",
            },
            0,
            80,
        ),
        (
            {
                "defects": "route,position,kind,count\nMain,K18+250,failed,3\n",
                "sections": "Strecke,from,to,speed (km/h)\nMain,K0+000,K15+000,120\n"
                "Quarry,K0+000,K22+000,20\nMain,K20+000,K25+000,120\n",
            },
            0,
            0,
        ),
        (
            {
                "defects": TWO,
                "sections": "from,bis,speed (km/h)\nK0+000,K0+500,40\nK2+000,K3+000,80\n",
            },
            0,
            40,
        ),
    ],
)
def test_a_column_that_could_change_a_speed_is_unread_until_it_is_named(
    depot, lists, choice, speed
):
    sites = depot(**lists)
    assert is_unread(sites)
    advice = [line for line in advice_in(sites) if "columns" in line]
    named = depot(**lists, advice=advice[choice])
    assert (speeds(named), named.verdict.item()) == ([speed], "exceeded")
    assert not is_unread(named)


@pytest.mark.parametrize(
    "lists",
    [
        {"defects": "position,kind,priority\nK1+000,failed,2\n"},
        {"defects": TWO, "sections": "from,to,U/D,speed (km/h)\nK0+000,K2+000,D,40\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,and next two\n"},
        {"defects": "position,kind,count,bad either side\nK1+000,failed,1,1\n"},
        {"defects": "position,kind,count,gap (mm),other rail\nK1+000,void,2,1,4\n"},
        {"defects": ONE, "survey": "position,D (kN/mm),void (mm)\nK1+000,60,4\n"},
        {"defects": ONE, "survey": "position,D (kN/mm),remark\nK1+020,60,voided\n"},
        {"defects": 'position,kind,sleeper id\nK1+000,failed,"14,15,16"\n'},
        {"defects": ONE, "sections": "from,to,speed (km/h),shape\nK0+000,K2+000,120,R400\n"},
        {"defects": ONE, "sections": "from,to,speed (km/h),steel\nK0+000,K2+000,120,P43\n"},
        {"defects": "position,kind,count,gap (mm),remark\nK1+000,void,2,1,gap now 6mm\n"},
        {"defects": "position,kind,count,additional\nK1+000,failed,1,1\n"},
        {
            "defects": ONE,
            "sections": "from,to,speed (km/h),remark\nK0+000,K2+000,120,curve R=400\n",
        },
        {"defects": "position,kind,count,gap (mm),remark\nK1+000,void,2,1,4mm under load\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,also K1+000.6\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,adjacent sleeper voided\n"},
        {"defects": ONE, "sections": "from,to,speed (km/h),notes\nK0+000,K2+000,120,49E1\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,3 timbers\n"},
        {"defects": "position,kind,sleeper no\nK1+000,failed,S14-S16\n"},
        {"defects": "position,kind,count,Recheck\nK1+000,failed,1,3\n"},
        {"defects": "position,kind,count,gap (mm),Nachmessung\nK1+000,void,2,1,6\n"},
        {"defects": "start,finish,kind,count\nK1+000,K1+003,failed,1\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,rail split\n"},
        {"defects": TWO, "sections": "from,to,speed (km/h),class\nK0+000,K2+000,40,freight\n"},
        {
            "defects": TWO,
            "sections": "from,to,speed (km/h),note\nK0+000,K2+000,40,Down line only\n",
        },
        {"defects": "position,kind,qty,cluster size\nK1+000,failed,1,3\n"},
        {"defects": "position,kind,count,gap (mm),under load (mm)\nK1+000,void,2,1,5\n"},
        {"defects": "position,kind,count,at joint?\nK1+000,failed,1,yes\n"},
        {"defects": ONE, "survey": "position,D (kN/mm),min (kN/mm)\nK1+000,60,25\n"},
        {"defects": ONE, "survey": "position,D (kN/mm),2026\nK1+000,60,25\n"},
        {"defects": "position,component,defect\nK1+000,weld,failed\n"},
        {"defects": "里程,设备,病害,数量\nK1+000,钢轨,失效,1\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,3 sleepers\n"},
        {"defects": "position,kind,qty,unit\nK1+000,failed,1,m\n"},
        {"defects": "position,kind,count,gap (mm),unit\nK1+000,void,2,0.5,in\n"},
        {"defects": ONE, "survey": "chainage,end,D (kN/mm)\nK0+700,K1+050,25\nK1+050,K1+300,60\n"},
        {"defects": ONE, "sections": "from,to,speed (km/h),travelage\nK0+000,K2+000,120,1440\n"},
        {"defects": ONE, "sections": "from,to,speed (km/h),Schiene\nK0+000,K2+000,120,49E1\n"},
        {"defects": TWO, "sections": "from,to,speed (km/h),status\nK0+000,K2+000,40,withdrawn\n"},
        {"defects": "position,kind,remark\nK1+000,failed,three rotten ties\n"},
        {"defects": "里程,病害,根数,备注\nK1+000,失效,1,连续3根\n"},
        {"defects": "position,kind,count,clamped?\nK1+000,failed,1,yes\n"},
        {"defects": "position,kind,count,second defect\nK1+000,failed,1,void\n"},
        {"defects": "position,kind,count,gap (mm),max gap (mm)\nK1+000,void,1,1,5\n"},
        {"defects": "position,kind,count,line speed (km/h)\nK1+000,failed,1,160\n"},
        {"defects": "position,kind,count,sleeper type\nK1+000,failed,1,timber\n"},
        {"defects": ONE, "sections": "from,to,speed (km/h),V tilt (km/h)\nK0+000,K2+000,120,160\n"},
    ],
)
def test_carry_settles_a_column_that_is_only_a_remark(depot, lists):
    sites = depot(**lists)
    assert (is_unread(sites), sites.attrs["verdict"]) == (True, "review")
    assert depot(**lists, advice=advice_in(sites)[-1]).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    ("title", "is_doubted"),
    [
        ("Down line speeds", True),
        ("下行线允许速度", True),
        ("Freight speeds", True),
        ("Up line speeds", False),
        ("Up and down lines", False),
        ("Speeds up to the junction", False),
    ],
)
def test_a_title_may_confine_the_sections_to_another_track_or_train(depot, title, is_doubted):
    sites = depot(TWO, sections=f"{title}\nfrom,to,speed (km/h)\nK0+000,K2+000,40\n")
    assert is_unread(sites) == is_doubted


def test_carry_takes_no_speed_out_of_the_sections(depot):
    defects = "position,kind,count,speed (km/h)\nK1+000,failed,1,160\n"
    sections = "from,to,speed (km/h)\nK0+000,K2+000,160\n"
    assert depot(defects, sections=sections, carry=["speed"]).line_speed_kmh.item() == 160


@pytest.mark.parametrize("code", ["unread", "unchecked-nearby"])
def test_what_is_not_understood_cannot_be_accepted(depot, code):
    with pytest.raises(InputError, match="cannot be accepted"):
        depot(ONE, case={"accept": [code]})


def test_a_word_with_a_number_needs_its_count(depot):
    text = "position,defect\nK6+150,3 bad sleepers in a row\nK6+720,two bad sleepers together\n"
    assert "count = …" in reasons(depot(text))[2]
    sites = depot(
        text, kinds={"3 bad sleepers in a row": "failed", "two bad sleepers together": "failed"}
    )
    assert is_unread(sites)
    entries = [notice.rpartition("kinds: ")[2].rstrip(".") for notice in sites.attrs["notices"]]
    kinds = tomllib.loads(entries[0].replace("…", "3") + "\n" + entries[1].replace("…", "2"))
    counted = depot(text, kinds=kinds)
    assert (speeds(counted), counted.attrs["cautions"]) == ([0, 40], [])


def test_a_word_may_bring_its_gap(depot):
    kinds = {"wet bed": {"kind": "hanging", "count": 2, "gap": "3 mm"}}
    assert speeds(depot("position,kind\nK1+000,wet bed\n", kinds=kinds)) == [60]


@pytest.mark.parametrize(
    ("name", "typo"),
    [
        ("up", "upp"),
        ("down", "dwon"),
        ("1", "1/2"),
        ("up", "up main"),
        ("Up Main", "UM"),
        ("Voie 1", "V1"),
        ("1道", "Ⅰ道"),
        ("eastbound", "EB"),
    ],
)
def test_a_track_that_looks_mistyped_is_unread(depot, name, typo):
    text = f"position,track,kind\nK1+000,{name},failed\nK1+000.6,{typo},failed\n"
    sites = depot(text)
    assert is_unread(sites)
    assert list(reasons(depot(text, tracks=[name, "relief"]))) == [3]
    covers_the_other = typo == "1/2"
    assert is_unread(depot(text, advice=advice_in(sites)[0])) == covers_the_other


def test_a_route_that_looks_mistyped_is_unread(depot):
    text = "ELR,position,kind\nQuarry,K1+000,failed\nQuary,K1+000.6,failed\n"
    assert is_unread(depot(text))
    assert list(reasons(depot(text, routes=["quarry"]))) == [3]


@pytest.mark.parametrize(
    "lists",
    [
        {"survey": "position (m),D (kN/mm)\n1.010,25\n"},
        {"survey": "position,track,D (kN/mm)\nK1+000,London,25\nK1+050,up,60\n"},
        {"survey": "position,track,D (kN/mm)\nK1+000,2,25\n"},
        {"sections": "from (m),to (m),speed (km/h)\n0,2.5,160\n"},
    ],
)
def test_a_list_that_fits_no_site_is_unread(depot, lists):
    assert is_unread(depot(ONE, **lists))
    assert depot("position,kind\n", **lists).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    "text",
    [
        "position,kind,count\n13M 16ch,failed,1\n13M 16ch,failed,1\n",
        "里程,枕号,病害\nK1+000,17,失效\nK1+000,18,失效\n",
        "position,sleeper no,kind\nK1+000.0,14,failed\nK1+000.0,15,failed\n",
        "id,position,kind\n101,K1+000,failed\n102,K1+000,failed\n",
        ROWS + "K1+000,hanging,1,4\nK1+000,hanging,1,5\n",
    ],
)
def test_rows_at_one_rounded_position_may_be_neighbours(depot, text):
    assert is_unread(depot(text))


def test_sections_that_are_all_blank_are_unread(depot):
    assert is_unread(depot(ONE, sections="from,to,speed (km/h)\nK0+000,K2+000,\n"))


def test_a_coarse_position_may_be_in_the_next_section(depot):
    sections = "from,to,speed (km/h)\nK10+000,K10+910,40\nK10+910,K12+000,120\n"
    assert is_unread(depot("km,kind,count\n10.9,failed,2\n", sections=sections))
    assert not is_unread(depot("km,kind,count\n10.8,failed,2\n", sections=sections))


def test_a_defect_with_no_track_is_not_taken_to_lie_on_the_only_named_siding(depot):
    lists = {
        "defects": ROWS + "K1+000,failed,2,\n",
        "sections": "from,to,track,speed (km/h)\nK0+000,K2+000,siding,15\n",
    }
    assert is_unread(depot(**lists))
    assert depot(**lists, tracks=["main", "siding"]).verdict.item() == "exceeded"


@pytest.mark.parametrize("remark", ["broken weld", "rail parted", "rail broken too"])
def test_only_a_row_for_the_break_settles_a_remark_on_a_broken_rail(depot, remark):
    text = f"position,kind,count,remark\nK1+000,failed,1,{remark}\n"
    sites = depot(text, carry=["remark"])
    assert is_unread(sites) and "BROKEN RAIL" in sites.attrs["notices"][0]
    with_its_row = depot(text + "K1+001,break,,\n")
    assert (is_unread(with_its_row), speeds(with_its_row)) == (False, [0])


def test_a_row_that_gives_no_value_cannot_end_a_speed_and_a_curve_ends_with_its_cant(depot):
    assert list(reasons(depot(TWO, sections="from,speed (km/h)\nK0+000,40\nK0+200,n/a\n"))) == [3]
    curves = "from,radius (m),cant deficiency (mm)\nK0+000,3000,10\nK0+500,straight,\nK0+800,800,\n"
    assert depot(ONE, sections=curves).cautions.item() == ["curve"]


def test_lists_are_matched_by_route_and_track(depot):
    sections = (
        "route,track,from,to,speed (km/h)\n"
        "Main,up,K0+000,K15+000,120\nQuarry branch,up,K0+000,K22+000,40\n"
    )
    rows = "route,track,position,kind,count\nMain,up,K18+250,failed,2\n"
    rows += "Quarry branch,up,K18+250,failed,2\n"
    sites = depot(rows, sections=sections)
    found = sites[["route", "line_speed_kmh", "verdict"]].to_numpy().tolist()
    assert found == [["Main", 120, "exceeded"], ["Quarry branch", 40, "holds"]]


def test_a_site_is_found_by_its_route(cli, tmp_path):
    rows = "Main,up,K11+400,failed,2\nQuarry branch,up,K11+400,failed,1\n"
    write_line(tmp_path, rows, headings="route,track,position,kind,count\n")
    assert "'K11+400 Main up'" in cli("line", "line.toml", "--site", "K11+400 up").err
    assert cli("line", "line.toml", "--site", "11.4 km main").status == 1
    assert cli("line", "line.toml", "--site", "K11+400 Quarry branch up").status == 0


def test_sections_with_no_end_run_to_the_next_value_on_their_track(depot):
    sections = (
        "from (km),track,speed (km/h),spacing (mm)\n"
        "2.6,,110,\n0,,100,\n1.2,,40,\n1.3,,,600\n1.4,down,120,\n"
    )
    rows = TWO.replace("+000", "+500") + "K1+600,down,failed,2\nK3+100,down,failed,2\n"
    sites = depot(rows, sections=sections).sort_values("from_m")
    assert sites.line_speed_kmh.tolist() == [40, 120, 110]
    assert (sites.verdict.tolist(), speeds(sites)) == (["holds", "exceeded", "exceeded"], [40] * 3)


@pytest.mark.parametrize("mark", ["ditto", '""""', "同上", "〃"])
def test_a_ditto_mark_repeats_the_cell_above(depot, mark):
    assert speeds(
        depot(f"track,position,kind\nDown,K2+640.0,failed\n{mark},K2+640.6,{mark}\n")
    ) == [40]
    assert "there is none" in reasons(depot(f"track,position,kind\n{mark},K2+640,failed\n"))[2]


def test_a_length_is_rounded_up_to_whole_sleepers_and_is_never_a_count(depot):
    text = "position,kind,length (m)\nK8+300,failed,1.8\nK9+300,failed,0.7\n"
    sites = depot(text)
    assert (speeds(sites), sites["length (m)"].tolist()) == ([0, 40], ["1.8", "0.7"])
    with pytest.raises(InputError, match="is a length") as refusal:
        depot(text, advice='defects = { file = "defects.csv", columns = { count = 3 } }')
    option = re.search(r"columns = \{.*?\}", str(refusal.value))[0]
    assert speeds(depot(text, advice=f'defects = {{ file = "defects.csv", {option} }}')) == [0, 40]


def test_two_counts_that_differ_are_refused(depot):
    text = "position,kind,qty,sleepers\nK1+000,failed,1,3\n"
    with pytest.raises(InputError, match="'qty' and 'sleepers'") as refusal:
        depot(text)
    first, second = re.findall(r"columns = \{.*?\}", str(refusal.value))
    assert is_unread(depot(text, advice=f'defects = {{ file = "defects.csv", {first} }}'))
    assert speeds(depot(text, advice=f'defects = {{ file = "defects.csv", {second} }}')) == [0]
    assert speeds(depot(text, carry=["qty"])) == [0]


def test_scattered_sleepers_stay_unchecked_and_no_advice_blanks_a_cell(depot):
    (reason,) = reasons(depot("from,to,kind,count\nK2+000,K2+012.5,failed,5\n")).values()
    assert "longest run" in reason
    assert not re.search("blank|empty", reason)
    runs = "from,to,kind,count\nK2+000,,failed,2\nK2+001.8,,failed,2\nK2+012.5,,failed,1\n"
    assert speeds(depot(runs)) <= [40]


def test_a_post_and_an_offset_in_feet_make_one_position(depot):
    rows = "52,1310,defective tie\n52,1312,defective tie\n52,4075,defective tie\n"
    named = (
        'defects = {file = "defects.csv", columns = {"position (miles)" = 1, "offset (ft)" = 2}}'
    )
    for sites in (
        depot("milepost,feet,defect\n" + rows),
        depot("a,b,defect\n" + rows, advice=named),
    ):
        assert speeds(sites) == [40, 120]
        assert sorted(sites.from_m) == pytest.approx([84_085.2, 84_927.9], abs=0.05)


def test_a_rough_value_takes_its_worse_end(depot):
    sites = depot(
        ROWS
        + "K1+000,hanging,2,2-3\nK2+000,hanging,2,<3\nK3+000,hanging,2,>10\nK4+000,failed,1-2,\n"
    )
    assert speeds(sites) == [60, 60, 40]
    assert reasons(sites)[4].endswith("give the gap itself")
    assert speeds(depot("position,kind,gap (in),count\nK1+000,void,1/16-1/8,2\n")) == [40]


@pytest.mark.parametrize("gap", ["0.003", "0"])
def test_a_gap_that_no_gauge_reads_is_unusual(depot, gap):
    assert depot(ROWS + f"K1+000,hanging,2,{gap}\n").cautions.item() == ["unusual-input"]


def test_an_unmeasured_void_casts_doubt_on_its_neighbour_until_a_gap_is_assumed(depot):
    text = ROWS + "K1+000,failed,1,\nK1+000.6,hanging,2,\nK1+100,failed,1,\n"
    sites = depot(text).sort_values("from_m")
    assert sites.cautions.tolist() == [["unchecked-nearby"], []]
    assumed = depot(text, assume={"gap": "4 mm"})
    assert (speeds(assumed), assumed.cautions[0]) == ([20, 120], ["assumed"])


def test_a_site_in_a_section_that_cannot_be_read_does_not_hold(depot):
    sites = depot(ONE, sections="from,to,speed (km/h)\nK0+000,K2+000,16O\n")
    assert sites.cautions.item() == ["unchecked-nearby"]


def test_a_track_modulus_is_not_D(depot):
    survey = "position,track modulus (MPa)\nK1+000,50\n"
    sites = depot(ONE, survey=survey)
    assert (sites.D_kN_per_mm.item(), sites.verdict.item()) == (30, "exceeded")
    named = 'survey = { file = "survey.csv", columns = { "D (kN/mm)" = 2 } }'
    for text in (survey, survey.replace(" (MPa)", "")):
        with pytest.raises(InputError, match=r"in MPa|is a modulus"):
            depot(ONE, survey=text, advice=named)


@pytest.mark.parametrize("advice", ["", 'survey = { file = "survey.csv", columns = { "D" = 2 } }'])
def test_a_track_stiffness_is_not_D(depot, advice):
    sites = depot(ONE, survey="position,track stiffness (kN/mm)\nK1+000,70\n", advice=advice)
    assert (sites.D_kN_per_mm.item(), speeds(sites)) == (pytest.approx(23.3, abs=0.05), [80])


def test_the_advice_on_an_unknown_stiffness_says_what_is_not_D(depot):
    survey = "position,Gleissteifigkeit (kN/mm)\nK1+000,70\n"
    with pytest.raises(InputError, match='name it "track stiffness" instead'):
        depot(ONE, survey=survey)
    advice = 'survey = { file = "survey.csv", columns = { "track stiffness" = 2 } }'
    assert speeds(depot(ONE, survey=survey, advice=advice)) == [80]


@pytest.mark.parametrize(("number", "name"), [("490", "49E1"), ("6.00E+02", "60E1")])
def test_a_rail_that_became_a_number_gets_advice(depot, number, name):
    sections = "from,to,rail\nK0+000,K2+000,{}\n"
    assert f"what {name} becomes" in reasons(depot(ONE, sections=sections.format(number)))[2]
    assert not reasons(depot(ONE, sections=sections.format(name)))


def test_a_row_above_the_headings_is_unchecked_and_a_title_is_not(depot):
    sites = depot("K1+000,break,,\n" + ROWS + "K2+000,failed,1,\n")
    assert reasons(sites)[1].startswith("THE RAIL IS BROKEN")
    assert not reasons(depot("Walk from K1+000 to K5+000,,,\nDate,2026-11-03,,\n" + ROWS))
    survey = "K1+000,25\nposition,D (kN/mm)\nK1+050,70\n"
    assert depot(ONE, survey=survey).cautions.item() == ["unchecked-nearby"]


def test_the_rows_under_a_second_row_of_other_headings_are_unchecked(depot):
    second = "position,kind,count,gap (in)\nK2+000,hanging,2,0.25\n"
    found = reasons(depot(ROWS + "K1+000,failed,1,\n" + second))
    assert (list(found), "first one's columns and units" in found[4]) == ([3, 4], True)


def test_a_title_that_reports_a_break_is_unchecked(depot):
    assert "THE RAIL IS BROKEN" in reasons(depot("Broken rail at K12+100,,,\n" + ROWS))[1]


def test_a_title_that_reports_some_sleepers_is_unchecked(depot):
    assert list(reasons(depot("3 failed sleepers at K12+100,,,\n" + ROWS))) == [1]
    assert not reasons(depot("Sleepers inspected from K10+000 to K20+000,,,\n" + ROWS))


def test_what_trackgen_stiffness_writes_is_a_harmless_survey(depot, cli, tmp_path):
    (tmp_path / "measured.csv").write_text(
        "chainage,wheel load (kN),deflection (mm)\nK1+000,125,0.8\nK1+200,125,0.9\n"
    )
    for survey in ("D.csv", "D.xlsx"):
        cli("stiffness", "measured.csv", "--rail", "60E1", "--spacing", "600 mm", "-o", survey)
        sites = depot(ONE, survey=survey)
        assert (sites.attrs["verdict"], sites.D_source.item()) == ("holds", "survey")


def test_a_last_row_that_is_cut_short_is_unchecked(depot):
    assert list(reasons(depot(ROWS + "K1+000,failed,1,\nK2+000,failed"))) == [3]


def test_a_carriage_return_in_a_workbook_makes_no_other_track(depot, xlsx):
    rows = [HEADINGS, ["K4+180", "up", "failed", 1], ["K4+180.6", "up_x000D_", "failed", 1]]
    assert speeds(depot(xlsx(rows, swaps=[("(_x005F)?_x000D_", "_x000D_")]))) == [40]


@pytest.mark.parametrize("track", ["#N/A", "?"])
def test_a_track_that_is_not_known_leaves_its_row_unchecked(depot, xlsx, track):
    sites = depot(xlsx([HEADINGS, ["K4+180", "up", "failed", 1], ["K4+180.6", track, "failed", 1]]))
    assert (list(reasons(sites)), sites.verdict.item()) == ([3], "review")


def test_a_formula_that_was_never_computed_leaves_its_row_unchecked(depot, xlsx):
    rows = [["position", "kind", "gap (mm)"], ["K4+180", "hanging", "=5-2"]]
    sites = depot(xlsx(rows, swaps=[(r"<v\s*/>|<v></v>", "<v>0</v>")]))
    assert "no stored result" in reasons(sites)[2]


def test_a_unit_in_a_number_format_counts(depot, xlsx):
    def edit(sheet):
        sheet["D2"].number_format = '0" kip/in"'

    rows = [["position", "kind", "count", "stiffness"], ["K4+180", "soft", 3, 40]]
    typed = depot("position,kind,count,stiffness\nK4+180,soft,3,40 kip/in\n")
    assert speeds(depot(xlsx(rows, edit=edit))) == speeds(typed) < [120]


@pytest.mark.parametrize("stored", [1, "1"])
@pytest.mark.parametrize("cell", ["C2", "D2"])
@pytest.mark.parametrize(
    ("number_format", "shown"),
    [
        ('">"0', ">1"),
        (r"\≥General", "≥1"),
        ('0"+"', "1+"),
        ('"over "0', "over 1"),
        ('[>0]">"0;0', ">1"),
    ],
)
def test_a_bound_in_a_number_format_is_no_value(depot, xlsx, stored, cell, number_format, shown):
    def edit(sheet):
        sheet[cell].value = stored
        sheet[cell].number_format = number_format

    rows = [["position", "kind", "count", "gap (mm)"], ["K4+180", "hanging", 1, 1]]
    assert f"'{shown}'" in reasons(depot(xlsx(rows, edit=edit)))[2]


def test_a_bound_in_a_number_format_keeps_all_its_digits(depot, xlsx):
    def edit(sheet):
        sheet["D2"].number_format = '"<"0" mm"'

    rows = [["position", "kind", "count", "gap"], ["K4+180", "hanging", 2, 2.4]]
    (typed,) = depot(ROWS + "K4+180,hanging,2,2.4\n").utilisation
    assert depot(xlsx(rows, edit=edit)).utilisation.tolist() == [typed]


def test_a_position_that_its_format_scales_is_unchecked(depot, xlsx):
    def edit(sheet):
        sheet["A2"].number_format = "0.0,"

    sites = depot(xlsx([["position (km)", "kind"], [12_345, "failed"]], edit=edit))
    assert "its format may show another number" in reasons(sites)[2]


def test_tables_side_by_side_are_refused_or_unread(depot, xlsx):
    rows = [
        [*HEADINGS, None, *HEADINGS],
        ["K4+180", "up", "failed", 1, None, "K5+880", "down", "failed", 3],
    ]
    with pytest.raises(InputError, match="side by side"):
        depot(xlsx(rows))
    rows[0][5:] = ["where", "road 2", "what", "how many"]
    assert is_unread(depot(xlsx(rows)))


def test_struck_text_is_never_read_as_it_stands(depot, xlsx):
    def in_part(sheet):
        sheet["D2"] = CellRichText(TextBlock(InlineFont(strike=True), "2"), "1")

    def whole_row(sheet):
        for cell in sheet[2]:
            cell.font = Font(strike=True)

    rows = [HEADINGS, ["K9+260", "up", "failed", 2]]
    assert "'2' is struck out" in reasons(depot(xlsx(rows, edit=in_part)))[2]
    sites = depot(xlsx(rows, edit=whole_row))
    assert (is_unread(sites), speeds(sites)) == (True, [40])


@pytest.mark.parametrize("row", [["down", "K5+880", "broken rail"], [5.88, 3, 5]])
def test_another_sheet_with_such_rows_is_unread_until_the_sheet_is_named(depot, xlsx, row):
    def edit(sheet):
        sheet.parent.create_sheet("more").append(row)
        sheet.parent.create_sheet("notes").append(["Walked by", "AB", 2026])

    path = xlsx([HEADINGS, ["K4+180", "up", "failed", 1]], edit=edit)
    sites = depot(path.name)
    assert (is_unread(sites), len(advice_in(sites))) == (True, 1)
    assert depot(path.name, advice=advice_in(sites)[0]).attrs["verdict"] == "holds"


def test_the_reports_say_what_to_do_and_show_what_an_unchecked_row_says(cli, tmp_path):
    headings = "position,track,kind,Number,date\n"
    write_line(
        tmp_path,
        "K11+400,up,failed,3,03/11/2026\nK12+000,down,twist,4,14/11/2026\n",
        headings=headings,
    )
    result = cli("line", "line.toml", "--json", "-o", "r.pdf", "-o", "r.csv", "-o", "r.xlsx")
    line = json.loads(result.out)
    assert (line["verdict"], line["cautions"]) == ("unchecked", ["unread"])
    assert (
        line["unchecked"][0].items() >= {"track": "down", "defects": "twist", "Number": "4"}.items()
    )
    first_page = " ".join(pdf_pages(tmp_path / "r.pdf")[0].split())
    for text in ("carry =", "K12+000 down twist", "Number: 4", "Newest inspection: 2026-11-14"):
        assert text in first_page
    assert ",down,K12+000,,,3,twist," in (tmp_path / "r.csv").read_text("utf-8")
    assert "carry =" in str(list(openpyxl.load_workbook(tmp_path / "r.xlsx").worksheets[0].values))


def test_unread_fails_only_a_strict_run(cli, tmp_path):
    write_line(tmp_path, "K11+400,failed,3\n", headings="position,kind,Number\n")
    assert cli("line", "line.toml").status == 0
    assert cli("line", "line.toml", "--strict").status == 1
    assert cli("line", "line.toml", "--strict", "--site", "K11+400").status == 1


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kinds": {"x": {"kind": "failed", "gap": "2 mm"}}}, "gap is for the kind 'hanging'"),
        ({"kinds": {"x": {"kind": "joint", "count": 2}}}, "count is for sleepers"),
        ({"kinds": {"x": {"count": 2}}}, "kind: this key is missing"),
        ({"assume": {"gap": 5}}, "assume, gap: 5 has no unit"),
        ({"tracks": []}, "tracks: give the name of each"),
        ({"carry": [["a"]]}, "carry: .* is not a list of texts"),
    ],
)
def test_a_wrong_key_is_named(keys, message):
    with pytest.raises(InputError, match=message):
        trackgen.line(SOUND | {"line": {"defects": "absent.csv", **keys}})


def test_two_sleepers_that_lie_too_close_to_be_two_are_unread(depot):
    rows = "position,kind,count\nK1+000.0,failed,1\nK1+000.2,failed,1\n"
    assert is_unread(depot(rows))
    assert speeds(depot(rows.replace("000.2", "000.6"))) == [40]


def test_a_word_such_as_double_in_a_kind_is_a_number(depot):
    assert is_unread(depot("position,kind\nK1+000,double bad\n", kinds={"double bad": "failed"}))


@pytest.mark.parametrize(
    "rows",
    [
        "position,kind,count,id\nK1+000,failed,2,A\nK1+000,failed,1,B\n",
        "position,kind,count\nK1+000,failed,2\nK1+000,failed,1\n",
        "milepost,kind,count\n12.345,failed,1\n12.346,failed,1\n",
    ],
)
def test_rounded_rows_that_may_be_one_longer_run_are_unread(depot, rows):
    assert is_unread(depot(rows))


def test_a_position_in_chains_among_different_readings_is_unread(depot):
    survey = "position,D (kN/mm)\n13M 0347y,25\n13M 0352y,80\n13M 0357y,25\n"
    assert is_unread(depot("position,kind\n13M 16ch,failed\n", survey=survey))
    assert speeds(depot("position,kind\n13M 0357y,failed\n", survey=survey)) == [80]


@pytest.mark.parametrize(
    "lists",
    [
        {"defects": f"position,kind,count,remark\nK1+000,failed,1,{remark}\n"}
        for remark in ("D=25 kN/mm", "pair", "+2", "and 2 more", "line speed now 160", "枕距700")
    ]
    + [
        {"sections": "from,to,speed (km/h),note\nK0+000,K2+000,80,sleepers at 700 mm\n"},
        {"sections": "from,to,speed (km/h),note\nK0+000,K2+000,80,raised to 100 km/h\n"},
        {"survey": "position,D (kN/mm),remark\nK1+000,60,retest 25\n"},
    ],
)
def test_a_value_in_a_remark_is_unread(depot, lists):
    assert is_unread(depot(**{"defects": ONE} | lists))


def test_a_row_between_two_that_lie_too_close_does_not_hide_them(depot):
    text = "position,rail,kind,count\nK1+000.0,left,failed,1\nK1+000.1,right,failed,1\n"
    assert is_unread(depot(text + "K1+000.2,left,failed,1\n"))


def test_a_whole_metre_just_past_the_end_of_a_faster_section_is_unread(depot):
    sections = "from,to,speed (km/h)\nK0+000,K0+999.9,160\nK0+999.9,K2+000,80\n"
    assert is_unread(depot(ONE + "K1+501,up,failed,1\n", sections=sections))


@pytest.mark.parametrize(
    "lists",
    [
        {"defects": "position,kind,count\nK1+000,failed,1\nK1+000,failed,1\n"},
        {"defects": "里程,病害,数量,连续失效\nK1+000,轨枕失效,1,3\n"},
        {"defects": "position,kind,count,rotten\nK1+000,failed,1,3\n"},
        {"defects": "position,kind,count,remark\nK1+000,failed,1,3 rotten\n"},
        {"defects": "position,kind,count,Rail condition\nK1+000,failed,1,broken\n"},
        {"defects": "里程,病害,数量,钢轨状态\nK1+000,失效,1,折断\n"},
        {"defects": "里程,病害,数量,备注\nK1+000,失效,1,连三失效\n"},
        {"defects": ONE + "K1+000.6,main,failed,1\n"},
        {"defects": ONE + "K1+000.6,1,failed,1\n"},
        {"survey": "position,D (kN/mm),deflection (mm),wheel load (kN)\nK1+000,60,3,125\n"},
        {"survey": "position,D (kN/mm),track modulus (MPa)\nK1+000,60,20\n"},
    ],
)
def test_a_second_account_of_the_same_thing_is_unread(depot, lists):
    assert is_unread(depot(**{"defects": ONE} | lists))


@pytest.mark.parametrize(
    ("rounded", "exact"),
    [
        ("K1+005,failed,1,\nK1+007,failed,1,\n", "K1+005.4,failed,1,\nK1+006.6,failed,1,\n"),
        ("K1+005,hanging,2,2\nK1+007,failed,1,\n", "K1+005.4,hanging,2,2\nK1+006.6,failed,1,\n"),
        ("K1+005,hanging,3,2\nK1+006,failed,1,\n", "K1+004.6,hanging,3,2\nK1+006.4,failed,1,\n"),
    ],
)
def test_rounding_to_the_metre_never_raises_a_speed(depot, rounded, exact):
    assert speeds(depot(ROWS + rounded)) <= speeds(depot(ROWS + exact)) < [120]


@pytest.mark.parametrize(
    "positions",
    [
        ("10210.0", "10211.0"),
        ("8000.999999999999", "8002"),
        ("K10+210", "K10+211.0"),
        ("210", "210.95"),
    ],
)
def test_a_whole_metre_is_rounded_however_it_was_exported(depot, positions):
    rows = "".join(f"{position},failed\n" for position in positions)
    assert speeds(depot("position (m),kind\n" + rows)) == [40]


def test_a_number_format_makes_no_whole_metre_exact(depot, xlsx):
    def with_decimals(sheet):
        sheet["A2"].number_format = sheet["A3"].number_format = "0.00"

    rows = [["position (m)", "kind", "count"], [210, "failed", 4], [213, "failed", 1]]
    (plain,) = depot(str(xlsx(rows))).utilisation
    assert depot(str(xlsx(rows, edit=with_decimals))).utilisation.tolist() == [plain]


@pytest.mark.parametrize("advice", ["", 'positions = "m"', 'positions = "km"'])
@pytest.mark.parametrize("row", ["K1+900,950,40", "K1+900~950,,40"])
def test_an_end_without_its_kilometre_is_unchecked_whatever_positions_says(depot, advice, row):
    sites = depot(TWO, sections=f"from,to,speed (km/h)\n{row}\n", advice=advice)
    assert ("write it in full" in reasons(sites)[2], sites.line_speed_kmh[0]) == (True, 120)


@pytest.mark.parametrize("blank", ["", "-"])
def test_a_blank_after_one_trains_lower_speed_is_unread_until_it_is_filled_in(depot, blank):
    case = {"train": valley_line.SOUND["train"]}
    sections = "from,passenger (km/h),freight (km/h)\nK0+100,120,40\nK0+500,140,{}\n"
    assert is_unread(depot(TWO, sections=sections.format(blank), case=case))
    assert depot(TWO, sections=sections.format(40), case=case).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    ("heading", "name"), [("direction", "EB"), ("方向", "反向"), ("track", "1")]
)
def test_a_section_on_the_only_named_track_is_not_taken_for_every_defects(depot, heading, name):
    sections = f"from,to,speed (km/h),{heading}\nK0+000,K2+000,40,{name}\n"
    assert is_unread(depot("position,kind,count\nK1+000,failed,2\n", sections=sections))


@pytest.mark.parametrize(
    ("heading", "is_doubted"),
    [("D (kN/mm per sleeper)", True), ("D both rails (kN/mm)", True), ("D (kN/mm)", False)],
)
def test_a_stiffness_of_both_rails_may_be_twice_D(depot, tmp_path, heading, is_doubted):
    (tmp_path / "D.csv").write_text(f"position,{heading}\nK1+000,60\n")
    survey = {"file": "D.csv", "columns": {"D (kN/mm)": 2}}
    assert is_unread(depot(ONE, survey=survey)) == is_doubted


@pytest.mark.parametrize(
    "survey",
    [
        "Global track stiffness survey\nposition,{} (kN/mm)\nK1+000,60\n",
        "轨道刚度检测记录\nposition,{} (kN/mm)\nK1+000,60\n",
        "Rail pad stiffness\nposition,{} (kN/mm)\nK1+000,60\n",
        "道床刚度检测\nposition,{} (kN/mm)\nK1+000,60\n",
        "Stiffness per sleeper\nposition,{} (kN/mm)\nK1+000,60\n",
        "position,{} (kN/mm),remark\nK1+000,60,global stiffness\n",
    ],
)
def test_a_bare_stiffness_that_may_be_the_tracks_is_unread_until_its_heading_says(depot, survey):
    assert is_unread(depot(ONE, survey=survey.format("stiffness")))
    assert is_unread(depot(ONE, survey=survey.format("刚度")))
    assert depot(ONE, survey=survey.format("D")).attrs["verdict"] == "holds"
    assert depot(ONE, survey=survey.format("track stiffness")).D_kN_per_mm.item() < 60 / 2


def test_sheets_for_one_place_are_to_be_joined_and_not_run_apart(depot, xlsx):
    def with_voids(sheet):
        voids = sheet.parent.create_sheet("voids")
        voids.append(HEADINGS)
        voids.append(["K1+000.6", "up", "failed", 1])

    rows = [HEADINGS, ["K1+000", "up", "failed", 1]]
    with pytest.raises(InputError, match="same place or train, put all their rows on one sheet"):
        depot(str(xlsx(rows, edit=with_voids)))
    assert speeds(depot(str(xlsx([*rows, ["K1+000.6", "up", "failed", 1]])))) == [40]


@pytest.mark.parametrize(
    "text",
    [
        "position,kind,qty (m)\nK1+000,failed,1\n",
        "position,kind,数量（米）\nK1+000,failed,1\n",
        "position,kind,qty,gap\n,,m,mm\nK1+000,failed,1,\n",
    ],
)
def test_a_quantity_in_metres_is_refused_as_a_count_and_read_as_a_length(depot, text):
    with pytest.raises(InputError, match="is a length") as refusal:
        depot(text)
    assert 'columns = { "length" = 3 }' in str(refusal.value)
    assert speeds(depot({"file": "defects.csv", "columns": {"length": 3}})) == [40]


@pytest.mark.parametrize(
    "text",
    [
        "position,kind,qty (rail lengths)\nK1+000,failed,1\n",
        "Quantities in metres\nposition,kind,qty\nK1+000,failed,1\n",
        "单位：米\nposition,kind,数量\nK1+000,failed,1\n",
        "position,kind,qty,UOM\nK1+000,failed,1,LM\n",
        "position,kind,Num.\nK1+000,failed,3\nK2+000,failed,1\n",
        "position,kind,count,rail weight\nK1+000,failed,1,90 lb\n",
        "position,kind,count,degree of curve\nK1+000,failed,1,5\n",
        "position,kind,count,joint tie\nK1+000,failed,1,Y\n",
        "position,kind,count,asset type\nK1+000,failed,1,IBJ\n",
    ],
)
def test_a_count_in_another_unit_or_a_word_on_the_track_is_unread(depot, text):
    assert is_unread(depot(text))


@pytest.mark.parametrize(
    "text",
    [
        "单位：mm\nposition,kind,数量（根）\nK1+000,failed,1\n",
        "单位：北工区\nposition,kind,qty (no.)\nK1+000,failed,1 sleeper\n",
        "position,kind,count,rail weight,joint tie\nK1+000,failed,1,60,N\n",
        "里程,病害,数量,单位\nK1+000,失效,1,根\n",
    ],
)
def test_a_count_of_sleepers_on_the_cases_own_rail_holds(depot, text):
    assert depot(text).attrs["verdict"] == "holds"


def test_a_count_that_its_format_shows_in_metres_is_unread(depot, xlsx):
    def in_metres(sheet):
        sheet["D2"].number_format = '0" m"'

    assert is_unread(depot(str(xlsx([HEADINGS, ["K1+000", "up", "failed", 1]], edit=in_metres))))


def test_sections_that_fall_are_unread_until_they_have_ends(depot):
    falling = "from,speed (km/h)\nK2+000,120\nK0+900,40\nK0+000,120\n"
    assert is_unread(depot(TWO, sections=falling))
    with_ends = "from,to,speed (km/h)\nK0+900,K2+000,120\nK0+000,K0+900,40\n"
    assert depot(TWO, sections=with_ends).verdict.item() == "exceeded"


@pytest.mark.parametrize(
    ("name", "title", "is_doubted"),
    [
        ("Broken rails", "", True),
        ("断轨", "", True),
        ("Failed sleepers Dec", "", True),
        ("Sheet2", "Rail defects, open", True),
        ("Bridges", "", False),
    ],
)
def test_a_sheet_whose_name_gives_the_kind_is_unread(depot, xlsx, name, title, is_doubted):
    def with_another(sheet):
        other = sheet.parent.create_sheet(name)
        for row in ([title], ["date", "position", "rail"], ["2026-12-01", "K1+300", "left"]):
            other.append(row)

    path = xlsx([HEADINGS, ["K1+000", "up", "failed", 1]], edit=with_another)
    assert is_unread(depot(str(path))) == is_doubted


@pytest.mark.parametrize("title", ["Left rail only", "左股支座刚度检测", "High rail"])
def test_a_survey_of_one_rail_is_unread_until_its_rows_name_it(depot, title):
    defects = "position,rail,kind,count\nK1+000,right,failed,1\n"
    assert is_unread(depot(defects, survey=f"{title}\nposition,D (kN/mm)\nK1+000,80\n"))
    sites = depot(defects, survey=f"{title}\nposition,rail,D (kN/mm)\nK1+000,left,80\n")
    assert (is_unread(sites), sites.D_source.item()) == (False, "case")


@pytest.mark.parametrize("title", ["Right rail", "Left and right rails", "左右股支座刚度"])
def test_a_survey_of_the_damaged_rail_holds(depot, title):
    defects = "position,rail,kind,count\nK1+000,right,failed,1\n"
    sites = depot(defects, survey=f"{title}\nposition,D (kN/mm)\nK1+000,60\n")
    assert sites.attrs["verdict"] == "holds"


@pytest.mark.parametrize("heading", ["from", "起点里程"])
def test_a_survey_by_lengths_is_unread_until_it_has_readings_along_them(depot, tmp_path, heading):
    (tmp_path / "D.csv").write_text(f"{heading},D (kN/mm)\nK0+800,20\nK1+040,80\n", "utf-8")
    assert is_unread(depot(ONE, survey={"file": "D.csv", "columns": {"position": 1}}))
    rows = "".join(f"{metres},20\n" for metres in range(800, 1041, 5))
    sites = depot(ONE, survey=f"position (m),D (kN/mm)\n{rows}1040,80\n")
    assert (is_unread(sites), sites.D_kN_per_mm.item()) == (False, 20)


@pytest.mark.parametrize("post", ["13M 16ch", "10.21 km"])
def test_a_range_within_one_step_of_its_posts_is_unread_until_it_has_a_count(depot, post):
    assert is_unread(depot(f"from,to,kind\n{post},{post},failed\n"))
    assert speeds(depot(f"from,to,kind,count\n{post},{post},failed,2\n")) == [40]


def test_a_curve_does_not_take_its_cant_from_the_straight_round_it(depot):
    sections = "from,to,radius (m),cant deficiency (mm)\nK0+000,K2+000,,0\nK0+900,K1+200,800,{}\n"
    assert "curve" in depot(ONE, sections=sections.format("")).cautions.item()
    assert "curve" not in depot(ONE, sections=sections.format(10)).cautions.item()


@pytest.mark.parametrize(
    ("one", "other", "is_doubted"),
    [("京广上行", "京广线", True), ("Coast line", "Coast up", True), ("京广线", "京沪线", False)],
)
def test_a_route_with_and_without_its_direction_may_be_one(depot, one, other, is_doubted):
    text = f"position,route,kind,count\nK1+000.0,{one},failed,1\nK1+000.6,{other},failed,1\n"
    assert is_unread(depot(text)) == is_doubted


@pytest.mark.parametrize(
    "remark",
    [
        *("钢轨已断", "三连失效", "相邻轨枕也失效", "另有2根", "两侧轨枕也失效", "焊缝有裂纹"),
        *("break in rail", "clamped break", "BR clamped", "rail in two", "fishplates broken"),
        *("plus 2 voided", "next one also failed", "next sleeper missing", "sleepers poor"),
        *("same either side", "the one before is gone", "at joint", "sleeper is rotten"),
        *("void 6 under load", "7 under traffic", "now 0.8 cm"),
    ],
)
def test_a_remark_on_further_damage_is_unread(depot, remark):
    assert is_unread(depot(f"position,kind,count,gap (mm),remark\nK1+000,void,1,1,{remark}\n"))


def test_remarks_that_only_sound_like_further_damage_hold(depot):
    remarks = [
        *("rotten; neighbours sound", "cracked under the left rail", "split at the rail seat"),
        *("failed; replace at next possession", "next to signal; rotten", "rail pad missing"),
        *("pumping", "at a weld", "no rail break", "void since 2024", "扣件失效，邻枕良好"),
    ]
    rows = [f"K{km}+000,failed,1,BR,{remark}\n" for km, remark in enumerate(remarks)]
    assert depot("position,kind,count,inspector,remark\n" + "".join(rows)).attrs["cautions"] == []


@pytest.mark.parametrize(
    ("title", "is_doubted"),
    [
        *[
            (each, True)
            for each in ("All gaps in cm", "Units: inches", "Broken rail at the bridge")
        ],
        *[(each, False) for each in ("Gaps in mm; positions in km", "Voids and rail breaks")],
    ],
)
def test_a_title_may_give_another_unit_or_report_a_break(depot, title, is_doubted):
    assert is_unread(depot(f"{title}\n{ROWS}K1+000,void,1,0.5\n")) == is_doubted


def test_a_wide_range_of_gaps_may_hide_a_sleeper_that_nearly_bears(depot):
    assert is_unread(depot(ROWS + "K1+000.0,void,5,0.5-2\n"))
    assert depot(ROWS + "K1+000.0,void,5,1.5-2\n").attrs["verdict"] == "holds"
    divided = "K1+000.0,void,2,2\nK1+001.2,void,1,0.5\nK1+001.8,void,2,2\n"
    assert depot(ROWS + divided).attrs["verdict"] == "exceeded"


def test_a_cover_sheet_that_gives_the_lists_ends_holds(depot, xlsx):
    def with_a_cover(sheet):
        cover = sheet.parent.create_sheet("Cover")
        for row in (["Defect inspection"], ["From", "K0+000"], ["To", "K9+000"]):
            cover.append(row)

    path = xlsx([HEADINGS, ["K1+000", "up", "failed", 1]], edit=with_a_cover)
    assert depot(str(path)).attrs["verdict"] == "holds"


@pytest.mark.parametrize(("key", "own"), [("track", "上行"), ("route", "Quarry Branch")])
def test_an_unlisted_name_is_shown_beside_the_offices_own_names(depot, key, own):
    sites = depot(f"position,{key},kind\nK1+000,other,failed\n", advice=f'{key}s = ["{own}"]')
    assert f"('{own}')" in reasons(sites)[2]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,kind\nK1+210,K1+210,failed\n",
        "position,kind\nK1+210~K1+210,failed\n",
        ONE + "K1+000,,failed,1\n",
        ROWS + "K1+000,failed,1,\nK1+000,hanging,2,0.5\n",
        ROWS + "K1+000,hanging,1,0.5\nK1+000,hanging,2,0.5\n",
        ROWS + "13M 16ch,failed,1,\n13M 0355y,failed,1,\n",
        ROWS + "10.21 km,failed,1,\nK10+213,failed,1,\n",
        "position,kind,count,action\nK1+000,failed,1,replace 4 sleepers\n",
        "里程,病害,根数,措施\nK1+000,失效,1,更换轨枕4根\n",
        "position,rail,kind,count\nK1+000,left,failed,1\nK1+000,high,failed,1\n",
        "date,position,kind,count\n2026-11-03,K1+000,failed,1\n2026-11-03,K1+000,failed,1\n",
        *[f"position,kind,qty,unit\nK1+000,failed,1,{unit}\n" for unit in ("location", "ch", "段")],
        *[f"position,kind,qty ({unit})\nK1+000,failed,1\n" for unit in ("runs", "each side")],
    ],
)
def test_what_may_be_two_sleepers_does_not_hold_as_one(depot, text):
    assert is_unread(depot(text))


@pytest.mark.parametrize(
    "text",
    [
        "from,to,kind,count\nK1+210,K1+210,failed,1\n",
        "from,to,kind\nK1+210.6,K1+210.6,failed\n",
        "km,kind,count\n10.2,failed,1\n10.215,failed,1\n",
        "id,position,kind,count\n7,K1+000,failed,1\n7,K1+000,failed,1\n",
        "position,kind,qty (no.),unit\nK1+000,failed,1,ea\n",
        "里程,病害,数量(根),单位\nK1+000,失效,1,北京工务段\n",
    ],
)
def test_what_is_surely_one_sleeper_holds(depot, text):
    assert depot(text).attrs["verdict"] == "holds"


def test_the_two_rails_rows_in_one_metre_are_in_doubt_only_for_a_ceiling(depot):
    text = "position,rail,kind,count\nK1+000,left,failed,1\nK1+000,right,failed,1\n"
    ceilings = [{"kind": "failed", "count": 2, "speed": "40 km/h"}]
    assert not is_unread(depot(text))
    assert is_unread(depot(text, case={"speed": SOUND["speed"] | {"ceilings": ceilings}}))


@pytest.mark.parametrize("name", ["Broken rails", "Other defects"])
def test_another_sheet_of_damage_may_write_its_positions_differently(depot, xlsx, name):
    def with_a_sheet(sheet):
        other = sheet.parent.create_sheet(name)
        for row in (["km", "m", "rail"], [12, 400, "left"]):
            other.append(row)

    assert is_unread(depot(str(xlsx([HEADINGS, ["K1+000", "up", "failed", 1]], edit=with_a_sheet))))


def test_a_terse_report_above_the_headings_is_unchecked(depot):
    assert list(reasons(depot("K12+400 failed 4 - phoned in\n" + ONE))) == [1]
    assert depot("Voids K0+000 to K9+000\n" + ONE).attrs["verdict"] == "holds"


@pytest.mark.parametrize(
    "text",
    [
        ROWS + "K1+000.0,void,2,2\nK1+001.2,void,1,0.5-2\nK1+001.8,void,2,2\n",
        ROWS + "K1+000.0,void,5,2\nK1+001.2,void,1,0.5\n",
        "position,kind,count,stiffness\nK1+000,soft,1,50-200\n",
    ],
)
def test_a_sleeper_that_may_bear_more_than_was_checked_is_unread(depot, text):
    assert is_unread(depot(text))


@pytest.mark.parametrize(
    "survey",
    [
        "position,wheel load (kN),deflection (mm),light wheel load (kN),light deflection (mm)\n"
        "K1+000,125,3.9,25,3.18\n",  # 0.72 mm for 100 kN, so 3 mm at no load
        "position,D_kN_per_mm,K,R0,slack_mm\nK1+000,60,0.08,0.4,3.0\n",
    ],
)
def test_slack_is_a_void_until_a_row_has_that_gap(depot, survey):
    assert is_unread(depot(ROWS + "K1+000,void,2,1\n", survey=survey))
    listed = depot(ROWS + "K1+000,void,2,3\n", survey=survey)
    assert (is_unread(listed), listed.verdict.item()) == (False, "exceeded")


@pytest.mark.parametrize(
    ("column", "names", "title"),
    [
        ("track", ("1", "2"), "Stiffness survey: track 2"),
        ("track", ("I道", "II道"), "II道支座刚度"),
        ("track", ("左线", "右线"), "右线"),
        ("track", ("relief", "goods avoiding"), "Survey of the relief"),
        ("route", ("North branch", "South branch"), "South branch survey"),
    ],
)
def test_a_title_may_confine_a_survey_by_the_lists_own_name(depot, column, names, title):
    rows = [f"K{km}+000,{name},failed,1\n" for km, name in enumerate(names, 1)]
    survey = f"{title}\nposition,D (kN/mm)\nK1+000,60\nK2+000,60\n"
    headings = f"position,{column},kind,count\n"
    assert is_unread(depot(headings + "".join(rows), survey=survey))
    assert not is_unread(depot(headings + rows[1], survey=survey))


def test_a_joint_in_one_metre_with_a_void_is_unread_until_both_have_decimals(depot):
    headings = "position,kind,count,gap (mm),joint stiffness (kN m/rad)\n"
    assert is_unread(depot(headings + "K1+211,joint,,,6000\nK1+211,void,2,2,\n"))
    assert not is_unread(depot(headings + "K1+210.8,joint,,,6000\nK1+211.1,void,2,2,\n"))


@pytest.mark.parametrize(("heading", "more"), [("work order", ""), ("id", "A17,K2+000,failed,1\n")])
def test_only_a_defects_own_id_makes_two_rows_one(depot, heading, more):
    assert is_unread(depot(f"{heading},position,kind,count\n" + "A17,K1+000,failed,1\n" * 2 + more))


@pytest.mark.parametrize("reading", ["K1+200", "K1+300"])
def test_a_reading_at_the_end_of_a_form_does_not_replace_its_D(depot, reading):
    site = depot(
        "position,kind,count\nK1+250,failed,1\n",
        case={"forms": {"timber": {"track": {"stiffness": "25 kN/mm"}}}},
        sections="from,to,form\nK1+200,K1+300,timber\n",
        survey=f"position,D (kN/mm)\n{reading},60\n",
    )
    assert (site.D_kN_per_mm.item(), site.verdict.item()) == (25, "exceeded")


@pytest.mark.parametrize("headings", ["km,m", "miles,yards"])
def test_a_padded_position_in_two_columns_is_still_rounded(depot, headings):
    assert speeds(depot(f"{headings},kind\n10,210.0,failed\n10,211.0,failed\n")) == [40]


def test_two_rows_at_one_padded_position_are_unread_unless_the_list_has_decimals(depot):
    text = "position (m),kind,count,gap (mm)\n1210.0,void,1,1\n1210.0,failed,1,\n"
    assert is_unread(depot(text))
    assert not is_unread(depot(text + "1500.6,failed,1,\n"))


def test_a_gap_under_the_other_rail_does_not_explain_slack(depot):
    survey = "position,rail,D_kN_per_mm,K,R0,slack_mm\nK1+000,left,60,0.08,0.4,3.0\n"
    text = "position,rail,kind,count,gap (mm)\nK1+000,{},void,1,3\n"
    assert is_unread(depot(text.format("right"), survey=survey))
    assert not is_unread(depot(text.format("left"), survey=survey))


@pytest.mark.parametrize(
    ("heading", "cell", "is_doubted"),
    [("trains", "slow/fast", True), ("track", "up/down", True), ("trains", "fast/slow", False)],
)
def test_words_beside_a_pair_of_speeds_may_give_their_order(depot, heading, cell, is_doubted):
    trains = [SOUND["train"] | {"name": name} for name in ("fast", "slow")]
    sections = f"from,to,speed (km/h),{heading}\nK0+000,K2+000,120/60,{cell}\n"
    assert is_unread(depot(ONE, sections=sections, case={"train": trains})) == is_doubted


def test_rows_that_touch_only_as_rounded_are_unread(depot):
    text = ROWS + "K1+000{},hanging,2,{gap}\nK1+001{},hanging,2,{gap}\n"
    touching, apart = (depot(text.format(".0", end, gap=3)) for end in (".2", ".8"))
    assert speeds(apart) < speeds(touching)
    assert is_unread(depot(text.format("", "", gap=1)))
    assert not is_unread(depot(text.format(".0", ".2", gap=1)))
    assert not is_unread(depot(ROWS + "K1+000,hanging,2,1\nK1+002,hanging,2,1\n"))


@pytest.mark.parametrize(
    ("row", "is_doubted"),
    [("failed sleepers,", True), ("failed sleepers,1", False), ("failed sleeper,", False)],
)
def test_a_kind_in_the_plural_needs_a_count(depot, row, is_doubted):
    assert is_unread(depot(f"position,kind,count\nK1+000,{row}\n")) == is_doubted


def test_the_days_for_which_a_void_is_open_are_not_its_gap(depot):
    assert not is_unread(depot("position,kind,count,gap (mm),Days open\nK1+000,void,1,1,12\n"))


@pytest.mark.parametrize(
    ("row", "is_doubted"),
    [
        ("failed,1,,now 3", True),
        ("void,3,1,2.5 now", True),
        ("failed,1,,now 3 weeks old", False),
        ("void,1,1,now 1", False),
    ],
)
def test_a_newer_figure_in_a_remark_may_be_the_count_or_the_gap(depot, row, is_doubted):
    assert is_unread(depot(f"position,kind,count,gap (mm),remark\nK1+000,{row}\n")) == is_doubted


def test_a_slow_section_whose_remark_says_that_it_has_ended_is_unread(depot):
    sections = "from,to,speed (km/h),remark\nK0+000,K2+000,40,{}\n"
    assert is_unread(depot(TWO, sections=sections.format("TSR lifted")))
    assert not is_unread(depot(TWO, sections=sections.format("station limits")))


@pytest.mark.parametrize("further", [("", ""), (",track", ",up")])
def test_numbers_under_the_heading_line_may_count_the_rows(depot, further):
    heading, cell = further
    text = f",position,kind,count{heading}\n1,K1+000.0,failed,1{cell}\n2,K1+000.6,failed,1{cell}\n"
    assert is_unread(depot("Line" + text))
    assert speeds(depot("row" + text)) == [40]  # as the message advises


@pytest.mark.parametrize("title", ["Subgrade modulus survey", "LWD: Evd", "路基 Ev2 检测"])
@pytest.mark.parametrize(
    ("heading", "is_doubted"),
    [("modulus (MPa)", True), ("stiffness (kN/mm)", True), ("track modulus (MPa)", False)],
)
def test_a_title_may_make_a_bare_modulus_that_of_the_ground(depot, title, heading, is_doubted):
    survey = f"{title}\nposition,{heading}\nK1+000,90\n"
    assert is_unread(depot(ONE, survey=survey)) == is_doubted


@pytest.mark.parametrize("position", ["K10+210.000", "21243.3 m", "MP 13.2125"])
def test_two_defects_of_one_kind_at_one_position_are_unread_whatever_its_decimals(depot, position):
    text = f"id,position,kind,count\nA1,{position},failed,1\n{{}},{position},failed,1\n"
    assert is_unread(depot(text.format("A2")))
    assert not is_unread(depot(text.format("A1")))


def test_a_padded_chainage_is_still_rounded(depot):
    assert speeds(depot(ROWS + "K1+210.000,failed,1,\nK1+211.000,failed,1,\n")) == [40]


def test_a_title_may_give_the_gaps_in_parts_of_a_unit(depot):
    assert is_unread(depot("Gap in tenths of an inch\n" + ROWS + "K1+000,void,1,1\n"))


def test_rows_that_touch_at_a_sections_spacing_may_be_apart(depot):
    rows = ROWS + "K1+034,hanging,1,1\nK1+035,hanging,1,1\n"
    assert not is_unread(depot(rows))
    assert is_unread(depot(rows, sections="from,to,spacing (mm)\nK0+000,K2+000,700\n"))


@pytest.mark.parametrize(
    ("first", "second", "is_doubted"),
    [("1，4", "1", True), ("1,4", "1.5", True), ("1,4", "1,5", False)],
)
def test_a_comma_may_part_two_gaps(depot, first, second, is_doubted):
    text = f"position;kind;count;gap (mm)\nK1+000.6;void;2;{first}\nK2+000;void;1;{second}\n"
    assert is_unread(depot(text)) == is_doubted


@pytest.mark.parametrize("word", ["voided joint", "接头空吊", "cracked rail"])
def test_an_offices_word_may_name_a_second_defect(depot, word):
    assert is_unread(depot(ROWS + f"K1+000,{word},1,1\n", kinds={word: "hanging"}))


def test_a_row_for_each_defect_settles_a_word_for_both(depot):
    rows = "K1+000.1,voided joint,1,1,\nK1+000.4,joint,,,3000\n"
    text = "position,kind,count,gap (mm),stiffness\n" + rows
    assert not is_unread(depot(text, kinds={"voided joint": "hanging"}))


@pytest.mark.parametrize(
    ("heading", "cell", "is_doubted"),
    [
        ("sleeper ids", "S12;S13;S14", True),
        ("asset", "SLP 12-15", True),
        ("编号", "12#、13#", True),
        ("id", "2026-114", False),
        ("date", "2026-11-04", False),
    ],
)
def test_several_ids_in_a_row_with_no_count_may_be_its_sleepers(depot, heading, cell, is_doubted):
    assert is_unread(depot(f"position,kind,{heading}\nK1+000,failed,{cell}\n")) == is_doubted


@pytest.mark.parametrize(
    "row", ["void,2,1,sleepers broken", "void,2,1,轨枕断裂", "failed,1,,连续失效"]
)
def test_a_remark_may_report_broken_sleepers_or_a_run(depot, row):
    assert is_unread(depot(f"position,kind,count,gap (mm),remark\nK1+000,{row}\n"))


def test_another_sheet_with_positions_and_gaps_is_unread(depot, tmp_path):
    book = openpyxl.Workbook()
    for row in (["position", "kind", "count"], ["6M 0010y", "failed", 1]):
        book.active.append(row)
    other = book.create_sheet("Wet beds")
    for row in (["miles", "chains", "sleepers", "gap (mm)"], [6, 30, 3, 5]):
        other.append(row)
    book.save(tmp_path / "list.xlsx")
    assert is_unread(depot("list.xlsx"))


@pytest.mark.parametrize("heading", ["结束里程", "EMP", "high mileage"])
def test_a_survey_of_long_lengths_is_unread_whatever_their_ends_are_headed(depot, heading):
    survey = f"position,{heading},D (kN/mm)\nK0+800,K1+300,20\nK1+300,K1+800,20\n"
    assert is_unread(depot(ONE, survey=survey))


@pytest.mark.parametrize(
    ("headings", "is_doubted"),
    [
        ("chainage (down line),D (kN/mm)", True),
        ("里程(下行),D (kN/mm)", True),
        ("chainage (km+m),D (kN/mm)", False),
        ("里程(K+m),支座刚度(千牛/毫米)", False),
    ],
)
def test_a_note_in_a_heading_that_is_no_unit_is_unread(depot, headings, is_doubted):
    assert is_unread(depot(ONE, survey=f"{headings}\nK1+005,60\n")) == is_doubted


@pytest.mark.parametrize("heading", ["chainage (centre)", "中心里程", "up to"])
def test_middles_or_ends_that_are_named_as_positions_are_unread(depot, tmp_path, heading):
    (tmp_path / "list.csv").write_text(f"{heading},kind,count\nK1+000,failed,1\n", "utf-8")
    assert is_unread(depot({"file": "list.csv", "columns": {"position": 1}}))


def test_a_dittoed_id_does_not_make_two_rows_a_repeat(depot):
    assert is_unread(depot("id,position,kind,count\n7,K1+000,failed,1\n同上,同上,failed,1\n"))


@pytest.mark.parametrize(
    "survey",
    [
        "position,deflection (mm),retest (mm),wheel load (kN)\nK1+004,0.9,2.2,125\n",
        "position,deflection (mm),复测(mm),wheel load (kN)\nK1+004,0.9,2.2,125\n",
        "position,track modulus (MPa),min (MPa)\nK1+004,100,30\n",
        "position,D (kN/mm),Slack (mm)\nK1+004,60,4\n",
    ],
)
def test_a_further_measurement_in_a_survey_is_unread_with_its_unit_too(depot, survey):
    assert is_unread(depot(ONE, survey=survey))


@pytest.mark.parametrize("word", ["失效群", "group of failed"])
def test_a_word_for_a_group_needs_a_count(depot, word):
    assert is_unread(depot(f"position,kind\nK1+000,{word}\n", kinds={word: "failed"}))


@pytest.mark.parametrize(("way", "is_doubted"), [("decreasing", True), ("increasing", False)])
def test_a_row_that_may_run_downwards_is_unread(depot, way, is_doubted):
    text = f"position,kind,count,gap (mm),way\nK1+000,void,3,1,{way}\n"
    assert is_unread(depot(text)) == is_doubted


@pytest.mark.parametrize(("speed", "is_doubted"), [("none", True), ("无", True), ("", False)])
def test_no_limit_after_a_lower_speed_may_end_it(depot, speed, is_doubted):
    sections = f"from,speed (km/h),rail\nK0+000,40,60E1\nK0+500,{speed},60E1\n"
    assert is_unread(depot(TWO, sections=sections)) == is_doubted


@pytest.mark.parametrize(
    ("heading", "is_doubted"), [("this week", True), ("record (mm)", True), ("week", False)]
)
def test_a_weeks_measurement_is_not_a_date(depot, heading, is_doubted):
    text = f"position,kind,count,gap (mm),{heading}\nK1+000,void,2,1,3\n"
    assert is_unread(depot(text)) == is_doubted


@pytest.mark.parametrize(("tick", "is_doubted"), [("Y", True), ("N", False)])
def test_carry_does_not_settle_a_ticked_broken_rail(depot, tick, is_doubted):
    text = f"position,kind,count,broken rail\nK1+000,failed,1,{tick}\n"
    assert is_unread(depot(text, carry=["broken rail"])) == is_doubted


def test_skip_refuses_two_columns_of_its_name_that_differ(depot):
    text = "position,kind,count,Status,Status\nK1+000,failed,3,closed,open\n"
    with pytest.raises(InputError, match="several columns 'status'"):
        depot(text, skip={"status": ["closed"]})


def test_a_sections_rail_does_not_silently_drop_the_cases_wear(depot):
    worn = {"track": SOUND["track"] | {"Z_head": "200 cm^3"}, "limits": {"stress": "220 MPa"}}
    sections = "from,to,rail\nK0+000,K2+000,{}\n"
    same, other = (depot(ONE, case=worn, sections=sections.format(r)) for r in ("60E1", "UIC60"))
    assert speeds(same) == speeds(depot(ONE, case=worn)) < [120]
    assert (is_unread(same), is_unread(other)) == (False, True)


@pytest.mark.parametrize(
    ("heading", "cell"), [("degree of curve", "4°00'"), ("alignment", "800 m LH"), ("X", "2°11'")]
)
def test_a_curve_in_another_form_is_unread(depot, heading, cell):
    sections = f"from,to,speed (km/h),{heading}\nK0+000,K2+000,85,{cell}\n"
    assert is_unread(depot(ONE, sections=sections))


@pytest.mark.parametrize("headings", ["L,R", "上股,下股"])
def test_naming_one_rails_count_leaves_the_others_unread(depot, tmp_path, headings):
    (tmp_path / "list.csv").write_text(f"position,kind,{headings}\nK1+000,failed,1,3\n", "utf-8")
    assert is_unread(depot({"file": "list.csv", "columns": {"count": 3}}))


def test_a_void_does_not_explain_the_slack_of_the_next_sleeper(depot):
    survey = "position,D_kN_per_mm,K,R0,slack_mm\nK1+000,60,0.08,0.4,3\nK1+001,60,0.08,0.4,3\n"
    assert is_unread(depot(ROWS + "K1+000,void,1,4\n", survey=survey))
    assert not is_unread(depot(ROWS + "K1+000,void,2,4\n", survey=survey))


@pytest.mark.parametrize(("other", "is_doubted"), [("left", True), ("right", False)])
def test_two_joints_in_one_whole_metre_may_be_two(depot, other, is_doubted):
    text = f"position,rail,kind,stiffness\nK1+000,left,joint,500\nK1+000,{other},joint,1000\n"
    assert is_unread(depot(text)) == is_doubted


def test_a_reading_that_is_marked_invalid_is_unread(depot):
    assert is_unread(depot(ONE, survey="position,D (kN/mm),remark\nK1+010,60,invalid\n"))


def test_a_section_that_ends_just_before_the_only_defect_is_in_the_right_unit(depot):
    assert not is_unread(depot(ONE, sections="from,to,speed (km/h)\nK0+000,K0+994,80\n"))


@pytest.mark.parametrize(("end", "is_doubted"), [("K0+990", True), ("K0+500", False)])
def test_a_defect_in_a_short_gap_between_sections_is_unread(depot, end, is_doubted):
    sections = f"from,to,speed (km/h)\nK0+000,{end},160\nK1+005,K2+000,160\n"
    assert is_unread(depot(ONE, sections=sections)) == is_doubted


@pytest.mark.parametrize(
    ("own", "rail", "is_doubted"),
    [("CN60-worn", "CN60", True), ("CN60-worn", "CN60-worn", False), ("54E1", "60E1", False)],
)
def test_a_sections_nominal_rail_does_not_replace_a_worn_one(depot, own, rail, is_doubted):
    case = {"track": SOUND["track"] | {"rail": own}}
    sites = depot(ONE, case=case, sections=f"from,to,rail\nK0+000,K2+000,{rail}\n")
    assert is_unread(sites) == is_doubted


def test_a_weaker_rail_does_not_keep_the_limit_on_the_moment(depot):
    sections = "from,to,rail\nK0+000,K2+000,49E1\n"
    assert is_unread(depot(ONE, sections=sections))
    by_stress = depot(ONE, case={"limits": {"stress": "206 MPa"}}, sections=sections)
    assert (is_unread(by_stress), by_stress.verdict.item()) == (False, "exceeded")

    light = {"track": {"rail": "49E1"}}
    sections = "from,to,form\nK0+000,K2+000,light\n"
    assert is_unread(depot(ONE, case={"forms": {"light": light}}, sections=sections))
    light["limits"] = {"moment": "39.6 kN m"}
    by_form = depot(ONE, case={"forms": {"light": light}}, sections=sections)
    assert (is_unread(by_form), by_form.verdict.item()) == (False, "exceeded")


def test_a_form_in_a_kinds_word_is_unread(depot):
    case = {"forms": {"timber": {"track": {"stiffness": "30 kN/mm"}}}}
    assert is_unread(depot("里程,病害\nK1+000,木枕失效\n", case=case, kinds={"木枕失效": "failed"}))


def test_a_sections_traction_is_unread(depot):
    assert is_unread(depot(ONE, sections="from,to,speed (km/h),牵引方式\nK0+000,K2+000,120,电力\n"))


@pytest.mark.parametrize(("kind", "is_doubted"), [("defective", True), ("failed sleeper", False)])
def test_a_list_of_rail_defects_may_not_be_of_sleepers(depot, tmp_path, kind, is_doubted):
    assert is_unread(depot(f"钢轨伤损登记簿\nposition,kind\nK1+000,{kind}\n")) == is_doubted
    (tmp_path / "list.csv").write_text(f"position,rail defect\nK1+000,{kind}\n")
    assert is_unread(depot({"file": "list.csv", "columns": {"kind": 2}})) == is_doubted


@pytest.mark.parametrize("both", ["U/D", "up & dn", "Down/Up", "上/下行"])
def test_a_section_on_both_tracks_counts_on_each(depot, both):
    sections = f"from,to,track,speed (km/h)\nK0+000,K2+000,up,40\nK0+900,K1+100,{both},120\n"
    assert depot(TWO, sections=sections).attrs["verdict"] == "exceeded"


@pytest.mark.parametrize(("own", "several"), [("2", "1-3"), ("5", "3~6道"), ("up", "B")])
def test_a_name_for_several_tracks_is_not_one_more_track(depot, own, several):
    sections = f"from,to,track,speed (km/h)\nK0+000,K2+000,{own},40\nK0+900,K1+100,{several},120\n"
    assert is_unread(depot(TWO.replace("up", own), sections=sections))


def test_the_advice_on_a_rail_with_no_reading_keeps_the_others(depot):
    survey = "position,D left (kN/mm),D right (kN/mm)\nK1+003,60,\nK1+020,60,25\n"
    assert "a row for each reading" in reasons(depot(ONE, survey=survey))[2]
    as_advised = "position,rail,D (kN/mm)\nK1+003,left,60\nK1+020,left,60\nK1+020,right,25\n"
    assert speeds(depot(ONE, survey=as_advised)) == [80]


@pytest.mark.parametrize("heading", ["date lifted", "end date", "截止日期", "解除日期"])
def test_a_speed_with_a_date_of_its_end_may_not_be_in_force(depot, heading):
    sections = f"from,to,speed (km/h),{heading}\nK0+000,K2+000,40,2025-01-01\n"
    assert is_unread(depot(TWO, sections=sections))


def test_the_advice_on_a_name_for_two_tracks_is_to_split_its_row(depot):
    rows = "position,kind,track\nK1+000.1,failed,1\nK1+000.7,failed,{}\n"
    assert "a row of its own" in " ".join(depot(rows.format("1&2")).attrs["notices"])
    assert min(speeds(depot(rows.format("1\nK1+000.7,failed,2")))) == 40


@pytest.mark.parametrize(("up", "down"), [("SK", "XK"), ("YDK", "ZDK"), ("K", "DK")])
def test_positions_with_other_letters_are_unread_until_their_tracks_are_named(depot, up, down):
    defects = f"position,track,kind,count\n{up}1+000,{{}},failed,2\n"
    sections = f"from,to,track,speed (km/h)\n{down}0+000,{down}2+000,{{}},40\n"
    sections += f"{up}2+000,{up}3+000,{{}},120\n"
    assert is_unread(depot(defects.format(""), sections=sections.format("", "")))
    named = depot(defects.format("up"), sections=sections.format("down", "up"))
    assert (speeds(named), named.verdict.item(), is_unread(named)) == ([40], "exceeded", False)


def test_a_bare_stiffness_beside_a_wheel_load_may_be_the_tracks(depot):
    survey = "position,{},wheel load (kN)\nK1+010,70,125\n"
    assert is_unread(depot(ONE, survey=survey.format("stiffness (kN/mm)")))
    assert not is_unread(depot(ONE, survey=survey.format("D (kN/mm)")))


def test_a_left_and_a_right_track_are_two(depot):
    text = "里程,行别,病害,根数\nK1+000,左线,失效,1\nK1+000,右线,失效,1\n"
    assert depot(text).attrs["verdict"] == "holds"
    assert is_unread(depot(text.replace("右线", "下行")))


def test_a_rail_in_a_chinese_remark_is_unread(depot):
    assert is_unread(depot(ONE, sections="from,to,speed (km/h),备注\nK0+000,K2+000,120,50轨\n"))


@pytest.mark.parametrize(
    ("one", "other"), [("上行", "Ⅱ道"), ("up", "Main 1"), ("up main", "main 2")]
)
def test_a_numbered_main_track_may_be_the_up_line(depot, one, other):
    text = f"position,track,kind,count\nK1+100.0,{one},failed,1\nK1+100.6,{other},failed,1\n"
    assert is_unread(depot(text))


@pytest.mark.parametrize(
    ("field", "names"),
    [
        ("track", ["loop"]),
        ("track", ["up loop", "down loop"]),
        ("track", ["1", "3"]),
        ("route", ["Quarry"]),
        ("route", ["Quarry", "Docks"]),
    ],
)
def test_a_defect_with_no_name_may_lie_on_a_line_that_no_section_names(depot, field, names):
    defects = "position,kind,count\nK1+500,failed,2\n"
    rows = "".join(f"K1+000,K2+000,40,{name}\n" for name in names)
    sections = f"from,to,speed (km/h),{field}\n{rows}"
    assert is_unread(depot(defects, sections=sections))
    listed = depot(defects, sections=sections, **{f"{field}s": [*names, "2"]})
    assert (speeds(listed), listed.verdict.item(), is_unread(listed)) == ([40], "exceeded", False)
    assert depot(defects, sections=sections, **{f"{field}s": names}).attrs["verdict"] == "holds"


def test_a_defect_with_no_route_may_lie_on_one_that_no_reading_names(depot):
    assert is_unread(depot(ONE, survey="position,route,D (kN/mm)\nK1+010,Quarry,70\n"))


def test_an_end_without_its_kilometre_stops_no_run(depot):
    sites = depot("position,kind\nK2+000~+002,failed\n")
    assert "left out its kilometre" in reasons(sites)[2]


def test_a_comma_before_three_digits_may_part_two_positions(depot):
    assert is_unread(depot('position,kind,count\n"K1+100,101",failed,1\n'))
