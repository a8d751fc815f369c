"""What a remark or a title may say, in any of a line's lists.

On the reference case, one and two failed sleepers in a row allow 120 and 40 km/h.
"""

import pytest
from line_results import is_unread

from trackgen import InputError

ONE = "position,kind,count\nK1+000,failed,1\n"
TWO = "position,kind,count\nK1+000,failed,2\n"
REMARKED = "position,kind,count,gap (mm),remark\n"
SURVEY = "position,D (kN/mm),remark\nK1+020,60,{}\n"
SECTIONS = "from,to,speed (km/h),remark\nK0+000,K2+000,40,{}\n"


def test_every_doubtful_remark_is_named_before_carry_is_offered(depot):
    rows = [
        "K1+100,hanging,1,1,30 mm of standing water",
        "K1+200,failed,1,,next two also rotten",
        "K1+300,failed,1,,rail cracked",
    ]
    notices = " ".join(depot(REMARKED + "\n".join(rows)).attrs["notices"])
    assert all(f"row {number}:" in notices for number in (2, 3, 4))


@pytest.mark.parametrize(
    "lists",
    [
        {"survey": SURVEY.format("broken rail")},
        {"survey": "Broken rail found during survey\n" + SURVEY.format("")},
        {"sections": SECTIONS.format("broken rail at K1+500")},
        {"defects": REMARKED + "K1+000,failed,1,,broken sleeper and rail"},
        {"defects": REMARKED + "K1+000,failed,1,,broken tie & left rail"},
    ],
)
def test_carry_settles_no_broken_rail_in_any_list(depot, lists):
    sites = depot(**{"defects": ONE} | lists, carry=["remark"])
    assert is_unread(sites)
    assert "BROKEN RAIL" in " ".join(sites.attrs["notices"])


@pytest.mark.parametrize(
    "remark",
    [
        *("gap 3/8 in under load", 'void 1/2"', "0.5 in", "up to 1 in", "void 5-10", "1 1/4 inch"),
        *(
            "on curve R400",
            "R=400",
            "曲线R400",
            "半径400",
            "400 m radius",
            "in the curve by the mill",
        ),
        *("twist 1 in 200", "buckle", "wide gauge", "RCF and squats", "三角坑", "defective ties"),
    ],
)
def test_a_remark_beside_a_small_void_is_unread(depot, remark):
    quoted = remark.replace('"', '""')
    assert is_unread(depot(REMARKED + f'K1+000,hanging,1,1,"{quoted}"\n'))


@pytest.mark.parametrize("remark", ["void 1/32 in", "gradient 1 in 200", "wet 3 in a row of days"])
def test_inches_are_read_only_where_they_are_meant(depot, remark):
    assert not is_unread(depot(REMARKED + f"K1+000,hanging,3,1,{remark}\n"))


@pytest.mark.parametrize(
    "lists",
    [
        {"survey": SURVEY.format("void 8 mm")},
        {"survey": "Whole sleeper stiffness\nposition,stiffness (kN/mm)\nK1+005,60\n"},
        {"sections": SECTIONS.format("until tamped")},
        {"sections": SECTIONS.format("50 kg rail")},
        {"sections": SECTIONS.format("worn rail")},
        {"sections": "Speed restrictions\n" + SECTIONS.format("")},
        {"sections": "from,to,speed (km/h),cant (mm)\nK0+000,K2+000,40,100\n"},
    ],
)
def test_what_the_other_lists_say_in_passing_is_unread(depot, lists):
    assert is_unread(depot(ONE, **lists))


def test_permanent_restrictions_are_line_speeds(depot):
    sections = "Permanent speed restrictions\n" + SECTIONS.format("")
    assert depot(TWO, sections=sections).attrs["verdict"] == "holds"


def test_a_heading_that_is_only_a_unit_cannot_be_named_as_another(depot, tmp_path):
    (tmp_path / "s.csv").write_text("from,to,MPH\nK0+000,K2+000,40\n")
    with pytest.raises(InputError, match="is in MPH, but is named as in km/h"):
        depot(TWO, sections={"file": "s.csv", "columns": {"speed (km/h)": 3}})


@pytest.mark.parametrize("heading", ["延长米", "metres affected"])
def test_a_length_that_is_named_as_the_count_is_unread(depot, tmp_path, heading):
    (tmp_path / "d.csv").write_text(f"position,kind,{heading}\nK1+000,failed,1\n", "utf-8")
    assert is_unread(depot({"file": "d.csv", "columns": {"count": 3}}))


@pytest.mark.parametrize("remark", ["at least", "(or more)", "至少", "双根"])
def test_a_remark_that_leaves_the_count_open_is_unread(depot, remark):
    assert is_unread(depot(f"{REMARKED}K1+000,failed,1,,{remark}\n"))


@pytest.mark.parametrize(
    "title", ["Broken rails", "Rail breaks 2026", "Defective rails", "Rails", "Rails, cracked"]
)
def test_what_has_failed_under_a_title_of_rails_may_be_one(depot, title):
    assert is_unread(depot(f"{title}\n{ONE}"))
    assert not is_unread(depot(f"{title}\n{ONE.replace('failed', 'failed sleeper')}"))


@pytest.mark.parametrize("remark", ["both rails", "broken through", "双股"])
def test_a_remark_may_put_a_row_under_both_rails(depot, remark):
    rows = "position,rail,kind,count,remark\nK1+000.1,left,failed,1,\nK1+000.7,{},failed,1,"
    assert is_unread(depot(f"{rows.format('right')}{remark}\n"))
    assert depot(f"{rows.format('both')}{remark}\n").speed_allowed_kmh.tolist() == [40]
