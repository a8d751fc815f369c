"""Rows whose longest or deepest reading hides a sleeper that bears between two voids."""

import numpy as np
import pytest
from line_results import is_unread
from north_branch import SOUND

NEXT_VOID = "K1+002.5,hanging,3,,,2\n"
HEADINGS = "position,kind,count,to,length (m),gap (mm)\n"


def test_one_sound_sleeper_between_two_voids_is_worse_than_none(depot):
    apart, joined = (depot(f"{HEADINGS}K1+000.1,hanging,{n},,,2\n{NEXT_VOID}") for n in (3, 4))
    assert apart.speed_allowed_kmh.item() < joined.speed_allowed_kmh.item()
    assert not is_unread(apart)
    assert not is_unread(joined)


@pytest.mark.parametrize(
    ("extent", "is_doubted"),
    [
        *(("3-4,,", True), ("<4,,", True), (",,2", True), (",,1.9", True), (",K1+002,", False)),
        *((",,2.4", False), (",,1.1", False), ("2-3,,", False), (",K1+001.9,", False)),
    ],
)
def test_a_row_that_touches_the_next_only_at_its_longest_is_unread(depot, extent, is_doubted):
    assert is_unread(depot(f"{HEADINGS}K1+000.1,hanging,{extent},2\n{NEXT_VOID}")) == is_doubted


def test_a_words_count_does_not_hide_a_smaller_one(depot):
    kinds = {"wet bed": {"kind": "hanging", "count": 4}}
    assert is_unread(depot(f"{HEADINGS}K1+000.1,wet bed,3,,,2\n{NEXT_VOID}", kinds=kinds))


@pytest.mark.parametrize(("kind", "gap"), [("hanging", "<1"), ("wet bed", "0.3")])
def test_a_gap_inside_a_void_that_may_be_far_smaller_is_unread(depot, kind, gap):
    rows = f"K1+000.1,hanging,2,2\nK1+001.3,{kind},1,{gap}\nK1+001.9,hanging,2,2\n"
    kinds = {"wet bed": {"kind": "hanging", "gap": "2 mm"}}
    assert is_unread(depot("position,kind,count,gap (mm)\n" + rows, kinds=kinds))


@pytest.mark.parametrize(("heading", "name"), [("track", "up"), ("rail", "left"), ("route", "A")])
def test_a_row_that_joins_two_voids_only_by_its_blank_is_unread(depot, heading, name):
    rows = "K1+000.1,{0},void,3,2\nK1+001.9,{1},void,1,2\nK1+002.5,{0},void,3,2\n"
    text = f"position,{heading},kind,count,gap (mm)\n{rows}"
    assert is_unread(depot(text.format(name, "")))
    assert not is_unread(depot(text.format(name, name)))


@pytest.mark.parametrize(("heading", "is_doubted"), [("数量", True), ("根数", False)])
def test_a_quantity_of_one_beside_a_metre_may_be_one_place(depot, heading, is_doubted):
    assert is_unread(depot(f"里程,病害,{heading},长度(m)\nK1+000,失效,1,1\n")) == is_doubted


@pytest.mark.parametrize(("gap", "is_doubted"), [(1, True), (5, False)])
def test_a_larger_gap_in_a_kinds_word_is_unread(depot, gap, is_doubted):
    text = f"position,kind,count,gap (mm)\nK1+000,void 5mm,2,{gap}\n"
    assert is_unread(depot(text, kinds={"void 5mm": "hanging"})) == is_doubted


def test_many_positions_that_all_end_in_a_zero_are_whole_metres(depot):
    rows = "1210{0},hanging,3,2\n1213{0},hanging,2,2\n1300{0},failed,1,\n1400{0},failed,1,\n"
    text = "position (m),kind,count,gap (mm)\n" + rows + "1500{0},failed,1,\n"
    whole, padded = depot(text.format("")), depot(text.format(".0"))
    assert padded.speed_allowed_kmh.tolist() == whole.speed_allowed_kmh.tolist()
    assert padded.attrs["verdict"] == "exceeded"


@pytest.mark.parametrize(("beside", "is_doubted"), [(20, True), (55, False)])
def test_a_reading_in_chains_may_not_be_at_a_defect_in_the_same_chain(depot, beside, is_doubted):
    survey = f"position,D (kN/mm)\n13M 15ch,{beside}\n13M 16ch,60\n13M 17ch,{beside}\n"
    sites = depot("position,kind,count\n13M 16ch,failed,1\n", survey=survey)
    assert ("unread" in sites.attrs["cautions"]) == is_doubted


@pytest.mark.parametrize(("end", "is_doubted"), [("K1+001", True), ("K1+002", False)])
def test_the_last_sleeper_of_a_rounded_row_may_reach_the_next_section(depot, end, is_doubted):
    sections = f"from,to,speed (km/h)\nK0+000,{end},40\n{end},K2+000,120\n"
    sites = depot("position,kind,count\nK1+000,failed,2\n", sections=sections)
    assert ("unread" in sites.attrs["cautions"]) == is_doubted


def test_a_text_with_a_comma_among_a_workbook_s_numbers_may_be_two_gaps(depot, xlsx):
    rows = [["K1+000", "hanging", 2, "1,4"], ["K2+000", "hanging", 1, 1]]
    path = xlsx([["position", "kind", "count", "gap (mm)"], *rows])
    assert "unread" in depot(str(path)).attrs["cautions"]


@pytest.mark.parametrize(
    "rows",
    [
        ["123.451", "123.452", "125.1234"],
        ["123.451", "123.452", "125.1234", "126.1234", "127.1234"],
        ["13M 16.1ch", "13M 16.2ch", "14M 10.25ch"],
    ],
)
def test_a_fine_position_elsewhere_does_not_vouch_for_coarse_ones(depot, rows):
    text = "milepost,kind,count\n" + "".join(f"{row},failed,1\n" for row in rows)
    sites = depot(text)
    assert is_unread(sites)
    assert "rows 2, 3: these positions are rounded" in " ".join(sites.attrs["notices"])


def test_a_coarse_row_among_fine_ones_may_lie_in_another_section(depot):
    sections = "from,to,speed (km/h)\n13M 0y,13M 355y,40\n13M 355y,15M 0y,120\n"
    fine = "position,kind,count\n14M 0100y,failed,1\n"
    assert not is_unread(depot(fine, sections=sections))
    assert is_unread(depot(f"{fine}13M 16ch,failed,1\n", sections=sections))


@pytest.mark.parametrize("digits", [7, 9, 15])
def test_the_noise_of_single_precision_does_not_make_whole_metres_exact(depot, xlsx, digits):
    places = [round(float(np.float32(km)), digits) for km in (12.345, 12.346)]
    rows = [["km", "kind", "count"], *([km, "failed", 1] for km in places)]
    text = "".join(",".join(map(str, row)) + "\n" for row in rows)
    for defects in (text, str(xlsx(rows))):
        assert depot(defects).speed_allowed_kmh.tolist() == [40]  # as for two that touch


@pytest.mark.parametrize(
    ("full", "short", "unit"),
    [
        ("K10+210", "+210.6", "m"),
        ("K10+210", "210.6", "m"),
        ("K10+210", "211", "km"),
        ("K10+210", "210.6", "km"),
        ("K10+210", "211 m", "km"),
        ("10.210", "+210.6", "km"),
        ("13M 16ch", "17", "miles.chains"),
    ],
)
def test_a_position_may_have_left_out_its_kilometre(depot, full, short, unit):
    sites = depot(f"position,kind,count\n{full},failed,1\n{short},failed,1\n", positions=unit)
    assert "left out its kilometre" in " ".join(sites.attrs["notices"])
    assert is_unread(sites)


@pytest.mark.parametrize(("other", "unit"), [("11.405", "km"), ("11405", "m")])
def test_a_whole_position_in_another_form_is_not_doubted(depot, other, unit):
    sites = depot(f"position,kind,count\nK10+210,failed,1\n{other},failed,1\n", positions=unit)
    assert sites.attrs["verdict"] == "holds"


def test_a_repaired_sleeper_inside_an_open_void_is_unread_until_the_void_is_divided(depot):
    headings, skip = "position,kind,count,gap (mm),status\n", {"status": ["repaired"]}
    void = f"{headings}K10+210.2,hanging,5,2,open\n"
    repaired = "K10+211.4,failed,1,,repaired\n"
    assert is_unread(depot(void + repaired, skip=skip))
    assert not is_unread(depot(void + repaired.replace("211.4", "210.2"), skip=skip))
    halves = f"{headings}K10+210.2,hanging,2,2,open\nK10+212.0,hanging,2,2,open\n"
    divided = depot(halves + repaired, skip=skip)
    assert (divided.verdict.item(), is_unread(divided)) == ("exceeded", False)


def test_any_smaller_gap_inside_a_void_is_unread(depot):
    rows = "position,kind,count,gap (mm)\nK1+000.2,hanging,5,3\nK1+001.4,hanging,1,2\n"
    assert is_unread(depot(rows))


def test_a_row_in_yards_may_touch_one_in_thousandths_of_a_mile(depot):
    rows = "position,kind,count\nMP 123.451,failed,1\n123M 0796y,failed,1\n"
    assert is_unread(depot(rows))


@pytest.mark.parametrize("finer", ["K10+230", "K10+245", "K10+160", "10.23 km"])
def test_a_row_may_touch_any_other_within_its_rounding(depot, finer):
    assert is_unread(depot(f"position,kind,count\n{finer},failed,1\n10.2 km,failed,1\n"))


def test_whole_feet_may_hide_a_sleeper_until_they_have_a_decimal(depot):
    case = {"track": SOUND["track"] | {"spacing": "19.5 in"}}
    rows = "position,kind,count\nMP 52+{} ft,failed,3\nMP 52+{} ft,failed,1\n"
    assert is_unread(depot(rows.format(1310, 1314), case=case))
    assert not is_unread(depot(rows.format(1310, 1315), case=case))
    exact = depot(rows.format(1309.6, 1314.4), case=case)
    whole = depot("position,kind,count\nMP 52+1310 ft,failed,4\n", case=case)
    assert not is_unread(exact)
    assert exact.utilisation.item() == pytest.approx(whole.utilisation.item())
