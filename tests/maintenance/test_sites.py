"""Sites whose lists are read rightly, and whose speed must be that of their worst case.

The speeds are those of a separate stiffness-method model. On the reference case, one, two and
three failed sleepers in a row allow 120, 40 and 0 km/h.
"""

import json

import pytest
from line_results import speeds
from north_branch import LINE, SOUND, write_line
from support import ROOT, pdf_pages

import trackgen
from trackgen.design.check import worst_of
from trackgen.design.check.variant import stiffness_samples
from trackgen.design.check.verdict import judge_roughly

ROWS = "position,kind,count,gap (mm)\n"
ON_RAILS = "position,rail,kind,count,gap (mm)\n"
D = "position,D (kN/mm)\n"
GENEROUS = {"moment": "95 kN m", "reaction": "235 kN", "deflection": "15 mm"}
THREE_IN_A_ROW = {"kind": "failed", "count": 3, "speed": "20 km/h"}
CEILING = {"limits": GENEROUS, "speed": SOUND["speed"] | {"ceilings": [THREE_IN_A_ROW]}}


def test_a_longer_void_is_as_slow_as_its_slowest_part(depot):
    short, long = depot(ROWS + "K1+000,hanging,2,2.5\nK2+000,hanging,5,2.5\n").to_dict("records")
    assert (short["speed_allowed_kmh"], long["speed_allowed_kmh"]) == (100, 100)
    assert (long["verdict"], long["utilisation"] < 1) == ("exceeded", True)
    assert long["part"] == "2 hanging by 2.5 mm, in the row at K2+000"
    assert not isinstance(short["part"], str)


def test_one_sites_sheet_works_through_the_part_that_sets_its_speed(cli, tmp_path):
    write_line(tmp_path, "K10+210,down,left,hanging,4,3,\n")
    result = cli("line", "line.toml", "--site", "K10+210", "--json", "-o", "sheet.pdf")
    site = json.loads(result.out)
    assert (result.status, site["verdict"], site["speed_allowed_kmh"]) == (1, "exceeded", 60)
    assert site["part"].startswith("2 hanging by 3 mm, left rail")
    assert site["utilisation"]["moment"] == pytest.approx(1.1162, rel=2e-4)
    assert "A part of the site sets its speed" in pdf_pages(tmp_path / "sheet.pdf")[0]


@pytest.mark.parametrize(
    ("count", "gap", "speed", "cautions"),
    [
        (2, 3, 60, []),
        (3, 3, 80, ["shorter-void"]),
        (5, 2.5, 120, ["shorter-void"]),
        (5, 2, 120, []),
    ],
)
def test_a_check_keeps_its_speed_and_warns_of_a_shorter_void(count, gap, speed, cautions):
    void = {"kind": "hanging", "sleeper": f"0:{count - 1}", "gap": f"{gap} mm"}
    checked = trackgen.check(SOUND | {"defect": [void]})
    assert (checked["speed_allowed_kmh"], checked["cautions"]) == (speed, cautions)
    assert trackgen.check(SOUND | {"defect": [void], "accept": ["shorter-void"]})["cautions"] == []


@pytest.mark.parametrize(
    ("rows", "speed"),
    [
        ("K2+000,hanging,2,3\nK2+001,hanging,2,3\n", 60),  # a second report of one void
        ("K1+010.1,hanging,1,0.5\nK1+020,failed,1,\nK1+020.6,failed,1,\n", 40),
        # A row between two others may not part them, nor may two such rows part three.
        ("K1+000.0,failed,1,\nK1+000.33,hanging,1,0.1\nK1+000.66,failed,1,\n", 40),
        (
            "K1+000.0,failed,1,\nK1+000.3,hanging,1,0.1\nK1+000.6,failed,1,\n"
            "K1+000.9,hanging,1,0.1\nK1+001.2,failed,1,\n",
            0,
        ),
        ("K1+000,failed,1,\nK1+001,failed,1,\n", 40),  # whole metres, so they may touch
        ("K1+000.0,failed,1,\nK1+000.9,failed,1,\n", 40),  # as near one spacing as two
    ],
)
def test_rows_that_can_touch_are_checked_touching(depot, rows, speed):
    assert speeds(depot(ROWS + rows)) == [speed]


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("other", ["joint,,,3000", "soft,4,,30"])
def test_a_joint_or_a_soft_sleeper_hides_no_void(depot, order, other):
    headings = "position,kind,count,gap (mm),stiffness\n"
    rows = ["K1+000.0,hanging,2,3,\n", f"K1+000.0,{other}\n"]
    case = {"limits": {"moment": "50 kN m"}}
    assert speeds(depot(headings + "".join(rows[::order]), case=case)) <= speeds(
        depot(headings + rows[0], case=case)
    )


@pytest.mark.parametrize(("sleeper", "joint"), [("100.0", "100.4"), ("100", "101")])
def test_a_joint_at_its_own_position_stays_beside_its_sleeper(depot, sleeper, joint):
    # The wheels are symmetric, so a joint just after a sleeper is as bad as one just before it.
    after = f"K1+{sleeper},failed,\nK1+{joint},joint,300\n"
    before = "K2+099.7,joint,300\nK2+100.0,failed,\n"
    sites = depot("position,kind,stiffness\n" + after + before).sort_values("from_m")
    assert speeds(sites)[0] <= speeds(sites)[1]


def test_a_part_may_begin_at_a_joint(depot):
    headings = "position,kind,count,gap (mm),stiffness\n"
    rows = "K1+000.0,joint,,,3000\nK1+000.6,failed,1,,\n"
    case = {"limits": {"reaction": "130 kN"}, "speed": {}}
    before = speeds(depot(headings + rows, case=case))
    assert speeds(depot(headings + rows + "K1+000.0,hanging,1,1,\n", case=case)) <= before < [120]


def test_no_row_pushes_two_others_together(depot):
    pair = "K1+002.76,failed,1,\nK1+003.72,failed,1,\n"  # 1.6 spacings apart
    apart = speeds(depot(ROWS + pair))
    assert speeds(depot(ROWS + "K1+000.0,hanging,1,0.1\n" + pair)) == apart > [40]


def test_rows_that_are_typed_to_the_decimetre_are_not_closed_up(depot):
    assert speeds(depot(ROWS + "K1+000.1,failed,1,\nK1+001.1,failed,1,\n")) > [40]


def test_a_list_of_every_sleeper_may_have_another_spacing(depot):
    grades = "DAABAABAABAABADDAA"
    rows = [f"{501 + n},{2400 + 0.579 * n:.3f},{grade}\n" for n, grade in enumerate(grades)]
    sites = depot(
        "sleeper no,odometer,grade\n" + "".join(rows),
        advice='defects = {file = "defects.csv", columns = {"position (m)" = 2, kind = "grade"}}',
        kinds={"D": "failed"},
        skip={"grade": ["A", "B"]},
    )
    assert (speeds(sites), sites.attrs["cautions"]) == ([40], [])


@pytest.mark.parametrize(
    "rows",
    [
        "K1+000.0,left,failed,2,\nK1+001.2,right,failed,1,\n",
        "K1+000,,hanging,1,0.5\nK1+010,,failed,2,\nK1+011,,failed,1,\n",
        "K2+000,,failed,2,\nK2+002,,failed,1,\n",
    ],
)
def test_a_ceiling_counts_the_sleepers_that_can_be_in_a_row(depot, rows):
    sites = depot(ON_RAILS + rows, case=CEILING)
    assert (speeds(sites), sites.speed_allowed_by.item()) == ([20], "ceiling")


def test_a_ceiling_of_zero_holds_without_a_speed_whatever_the_other_rail_has(depot):
    case = {
        "train": SOUND["train"] | {"dynamic_factor": 1.3},
        "limits": {"moment": "55 kN m"},
        "speed": {"ceilings": [{"kind": "failed", "count": 1, "speed": "0 km/h"}]},
    }
    sites = depot(ON_RAILS + "K10+200,right,failed,1,\nK10+201,left,hanging,2,3\n", case=case)
    assert (sites.verdict.item(), sites.attrs["verdict"]) == ("exceeded", "exceeded")


def test_a_break_hides_no_slower_damage_and_is_named_at_its_own_position(cli, tmp_path):
    line = LINE.replace('"125 kN"', '"100 kN"').partition("[limits]")[0]
    line += '[limits]\ntension = "351 MPa"\ncompression = "351 MPa"\n'
    line += '[speed]\nceilings = [{ kind = "break", speed = "15 km/h" }]\n'
    write_line(tmp_path, "K11+200,up,right,failed,9,,\nK11+210,up,left,break,,,\n", line=line)
    (site,) = json.loads(cli("line", "line.toml", "--json").out)["sites"]
    assert (site["speed_allowed_kmh"], "break" in site["cautions"]) == (0, True)
    assert "BROKEN at K11+210 up." in cli("line", "line.toml", "-q").err


@pytest.mark.parametrize("worse_rail", ["left", "right"])
def test_a_site_has_the_cautions_of_its_milder_rail_too(depot, worse_rail):
    milder = {"left": "right", "right": "left"}[worse_rail]
    rows = f"K1+000,{worse_rail},failed,\nK1+003,{milder},joint,30000\n"
    sites = depot("position,rail,kind,stiffness\n" + rows)
    assert (sites.verdict.item(), sites.cautions.item()) == ("review", ["joint-impact"])


@pytest.mark.parametrize(
    ("rows", "survey", "stiffness", "speed"),
    [
        ("K1+060,failed,1,\n", "K1+000,100\nK1+125,25\n", 25, 80),  # the nearer is on a bridge
        ("K1+000,failed,1,\nK1+011,hanging,1,0.5\n", "K0+999,25\nK1+011,70\n", 25, 80),
        ("K1+000,failed,1,\n", "K0+999.5,70\nK1+000.6,25\n", 25, 80),  # at the next sleeper
        ("K1+000,failed,1,\n", "K0+996,70\nK1+006,25\n", 70, 120),  # one reading is beside it
        ("K1+000,failed,1,\n", "K0+994,70\nK1+101,25\n", 70, 120),  # the other is out of reach
    ],
)
def test_the_readings_that_count_for_a_defect(depot, rows, survey, stiffness, speed):
    sites = depot(ROWS + rows, survey=D + survey)
    assert (sites.D_kN_per_mm.item(), speeds(sites)) == (stiffness, [speed])


def test_a_peak_between_two_readings_counts(depot):
    case = {"limits": {"moment": "55 kN m"}, "speed": {}}
    sites = depot(ROWS + "K1+000,hanging,1,4\n", survey=D + "K0+950,20\nK1+050,40\n", case=case)
    assert speeds(sites) == [105]


def test_the_speed_is_never_above_that_of_a_section_that_the_site_touches(depot):
    sections = "from,to,speed (km/h)\nK0+000,K5+000,120\nK1+000,K2+000,40\nK5+000,K6+000,40\n"
    sites = depot(ROWS + "K1+500,hanging,2,2.5\nK4+999.4,hanging,3,2.5\n", sections=sections)
    assert (speeds(sites), sites.verdict.tolist()) == ([40, 40], ["exceeded"] * 2)


def test_a_row_with_no_track_is_tried_with_each_tracks_sections_and_readings(depot):
    slow_up = "from,to,track,speed (km/h)\nK0+000,K5+000,up,40\n"
    assert depot(ROWS + "K1+000,failed,2,\n", sections=slow_up).verdict.item() == "exceeded"
    survey = "position,track,D (kN/mm)\nK1+001,up,70\nK1+030,down,25\n"
    assert speeds(depot(ROWS + "K1+000,failed,1,\n", survey=survey)) == [80]


def test_damage_that_cannot_be_solved_closes_the_track(depot):
    sites = depot(ROWS + "K1+000,failed,40,\n")
    assert (speeds(sites), sites.attrs["verdict"]) == ([0], "exceeded")
    assert "cannot be checked" in sites.attrs["unchecked"][0]["reason"]


def test_a_site_that_is_too_long_does_not_hide_its_clusters(depot):
    rows = [f"{1000 + 10 * number}.0,hanging,1,0.5\n" for number in range(70)]
    sites = depot(ROWS + "".join(rows) + "1700.0,failed,3,\n", positions="m")
    assert (sites.position.tolist(), speeds(sites)) == (["1700.0"], [0])
    assert len(sites.attrs["unchecked"]) == 71


def test_two_reports_of_one_joint_count_as_the_looser(depot):
    both = depot("position,kind,stiffness\nK1+000,joint,3000\nK1+000,joint,300\nK2+000,joint,300\n")
    assert both.utilisation[0] == pytest.approx(both.utilisation[1])


def test_a_new_key_gives_way_to_a_column_of_its_name(depot):
    (site,) = depot("position,kind,count,part\nK1+000,failed,1,north\n").to_dict("records")
    assert (site["part"], site["part (trackgen)"], site["route"]) == ("north", None, "")


def test_the_starter_line_of_1_2_0_keeps_its_speeds(cli):
    starter = ROOT / "tests/stored/release-1.2.0/starter"
    result = cli("line", starter / "line.toml", "--json", "--strict")
    sites = json.loads(result.out)["sites"]
    assert (result.status, [site["speed_allowed_kmh"] for site in sites]) == (
        0,
        [120, 120, 100, 100],
    )


@pytest.mark.parametrize(
    ("ends", "speed"),
    [
        ("K1+000,K1+001", 20),
        ("K1+000.0,K1+001.5", 20),
        ("K1+000.0,K1+001.2", 120),
        ("K1+000,K1+001.2", 120),
    ],
)
def test_a_range_in_whole_metres_is_also_tried_at_its_longest(depot, ends, speed):
    # From 999.6 to 1001.4 m there are four sleepers, and each end rounds to a whole metre.
    limits = {"moment": "200 kN m", "reaction": "500 kN", "deflection": "40 mm"}
    ceilings = [{"kind": "failed", "count": 4, "speed": "20 km/h"}]
    case = {"limits": limits, "speed": SOUND["speed"] | {"ceilings": ceilings}}
    assert speeds(depot(f"from,to,kind\n{ends},failed\n", case=case)) == [speed]


def test_a_rounded_range_is_as_slow_as_its_longest_count(depot):
    case = {"limits": GENEROUS}
    text = "position,kind,count\nK1+000~K1+001,failed,\nK2+000,failed,4\nK3+000,failed,3\n"
    ranged, four, three = speeds(depot(text, case=case))
    assert ranged == four < three


@pytest.mark.parametrize(
    ("own", "readings"), [(100, "K1+000,21\n"), (60, "K0+998,100\nK1+000,21\nK1+003,100\n")]
)
def test_a_reading_over_a_void_does_not_hide_the_load_on_its_stiff_neighbours(depot, own, readings):
    def with_D(stiffness):
        return {"track": SOUND["track"] | {"stiffness": f"{stiffness} kN/mm"}}

    void = {"kind": "hanging", "sleeper": "0:1", "gap": "2 mm"}
    true, as_read = (trackgen.check(SOUND | with_D(D) | {"defect": [void]}) for D in (100, 21))
    survey = "position,D (kN/mm)\n" + readings
    site = depot(ROWS + "K1+000,hanging,2,2\n", survey=survey, case=with_D(own))
    assert speeds(site) == [true["speed_allowed_kmh"]] < [as_read["speed_allowed_kmh"]]
    assert site.D_kN_per_mm.item() == 21
    assert "higher D" in site.part.item()


BRIDGE = {"forms": {"bridge": {"track": {"stiffness": "100 kN/mm"}}}}


@pytest.mark.parametrize(
    ("lists", "is_at_one"),
    [
        ({"sections": "from,to,form\nK1+000.3,K2+000,bridge\n"}, True),
        ({"sections": "from,to,form\nK1+020,K2+000,bridge\n"}, False),
        ({"survey": "position,D (kN/mm)\nK0+998,60\nK1+002,100\n"}, True),
        ({"survey": "position,D (kN/mm)\nK0+998,60\nK1+001,100\n"}, True),
        ({"survey": "position,D (kN/mm)\nK0+999,60\nK1+002,100\n"}, True),
        ({"survey": "position,D (kN/mm)\nK0+998,60\nK1+000,45\nK1+002,62\n"}, False),
    ],
)
def test_a_site_at_a_change_of_D_does_not_plainly_hold(depot, lists, is_at_one):
    onto_bridge = [
        {"kind": "failed", "sleeper": 0},
        {"kind": "transition", "sleeper": 1, "stiffness": "100 kN/mm"},
    ]
    assert trackgen.check(SOUND | {"defect": onto_bridge})["verdict"] == "exceeded"
    site = depot(ROWS + "K1+000,failed,1,\n", case=BRIDGE, **lists)
    assert ("transition" in site.cautions.item()) == is_at_one
    assert ("transition" in site.attrs["cautions"]) == is_at_one


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_loose_rail_closes_its_site_without_trying_every_D(tmp_path, monkeypatch):
    judged = []

    def counting(cases):
        judged.extend(case for case in cases if len(case.defects) > 1)
        return judge_roughly(cases)

    monkeypatch.setattr(worst_of, "judge_roughly", counting)
    (tmp_path / "d.csv").write_text(
        ROWS + "K1+000.0,break,,\nK1+000.0,hanging,2,1\nK1+009,break,,\n"
    )
    (tmp_path / "s.csv").write_text("position,D (kN/mm)\nK1+000,30\nK1+009,130\n")
    light = {"track": SOUND["track"] | {"rail": "54E1", "weight": "0.8 kN"}}
    lists = {"defects": tmp_path / "d.csv", "survey": tmp_path / "s.csv"}
    sites = trackgen.line(SOUND | light | {"line": lists}, jobs=1)
    assert (sites.verdict[0], sites.speed_allowed_kmh[0]) == ("exceeded", 0)
    assert len(sites.attrs["unchecked"]) == 3
    assert 0 < len(judged) < len(stiffness_samples(30e6, 130e6))


def test_rows_in_whole_metres_are_tried_farther_apart_too(depot):
    case = {
        "track": SOUND["track"] | {"stiffness": "30 kN/mm"},
        "limits": {"moment": "55 kN m", "reaction": "170 kN"},
        "speed": {},
    }
    voids = [
        {"kind": "hanging", "sleeper": "0:1", "gap": "2 mm"},
        {"kind": "hanging", "sleeper": "4:5", "gap": "3 mm"},
    ]
    two_between = trackgen.check(SOUND | case | {"defect": voids})["speed_allowed_kmh"]
    site = depot(ROWS + "K1+210,hanging,2,2\nK1+212,hanging,2,3\n", case=case)
    assert speeds(site) <= [two_between]


@pytest.mark.parametrize(("position", "is_at_one"), [("K1+099.7", True), ("K1+090", False)])
def test_damage_sheds_its_load_on_the_next_form(depot, position, is_at_one):
    forms = {"concrete": {}, "timber": {"limits": {"reaction": "110 kN"}}}
    sections = "from,to,form\nK0+000,K1+100,concrete\nK1+100,K2+000,timber\n"
    site = depot(f"position,kind\n{position},failed\n", case={"forms": forms}, sections=sections)
    assert ("transition" in site.cautions.item()) == is_at_one


def test_a_change_of_spacing_beside_a_site_is_a_transition(depot):
    sections = "from,to,spacing (mm)\nK1+000,K1+100,600\nK1+100,K2+000,700\n"
    site = depot("position,kind\nK1+099.9,failed\n", sections=sections)
    assert "transition" in site.cautions.item()


@pytest.mark.parametrize(("on_it", "is_at_one"), [(60, True), (20, False)])
def test_damage_does_not_explain_a_softer_reading_beside_it(depot, on_it, is_at_one):
    survey = f"position,D (kN/mm)\nK1+098,60\nK1+100,{on_it}\nK1+101.2,20\nK1+102,60\n"
    site = depot("position,kind\nK1+100,failed\n", survey=survey)
    assert ("transition" in site.cautions.item()) == is_at_one


@pytest.mark.parametrize("deepest", ["hanging,1,4", "failed,1,"])
def test_a_void_stays_under_its_ceiling_when_its_deepest_sleeper_fails(depot, deepest):
    ceilings = [{"kind": "hanging", "count": 3, "gap": "4 mm", "speed": "40 km/h"}]
    text = f"position,kind,count,gap (mm)\nK1+200.1,{deepest}\nK1+200.7,hanging,2,1\n"
    assert depot(text, case={"speed": {"ceilings": ceilings}}).speed_allowed_kmh.item() == 40


def test_two_long_voids_are_no_faster_than_the_short_ones_beside_their_sound_sleeper(depot):
    factor = SOUND["train"]["dynamic_factor"] | {"speed": "60 km/h"}
    case = {
        "track": SOUND["track"] | {"stiffness": "120 kN/mm"},
        "train": SOUND["train"] | {"dynamic_factor": factor},
        "limits": {"reaction": "286 kN"},
    }
    void = {"kind": "hanging", "sleeper": [0, 1, 2, 3, 4, 6, 7, 8, 9, 10], "gap": "6 mm"}
    shorter = trackgen.check(SOUND | case | {"defect": [void]})
    text = "position,kind,count,gap (mm)\nK1+101.9,hanging,7,6\nK1+106.7,hanging,7,6\n"
    assert depot(text, case=case).speed_allowed_kmh.item() == shorter["speed_allowed_kmh"] < 60


def test_a_reading_on_another_sites_damage_is_not_of_sound_track(depot):
    case = {"track": SOUND["track"] | {"stiffness": "100 kN/mm"}}
    voids = "position,kind,count,gap (mm)\nK1+210,hanging,2,2\nK1+260,hanging,2,2\n"
    surveyed = depot(voids, case=case, survey="position,D (kN/mm)\nK1+210,35\nK1+260,35\n")
    at_own_D = depot(voids, case=case).speed_allowed_kmh.tolist()
    assert surveyed.speed_allowed_kmh.tolist() == at_own_D < [120, 120]


CURVE = "from,to,radius (m),cant deficiency (mm)\n{},K2+000,900,{}\n"


@pytest.mark.parametrize(
    ("own", "cant", "is_doubted"),
    [
        ({}, "", True),
        ({"radius": "2000 m"}, "", True),
        ({"radius": "900 m"}, "", False),
        ({}, 10, False),
    ],
)
def test_a_sharper_curve_does_not_hold_on_the_case_s_cant(depot, own, cant, is_doubted):
    factor = SOUND["train"]["dynamic_factor"] | {"unbalanced_cant": "10 mm"} | own
    case = {"train": SOUND["train"] | {"dynamic_factor": factor}}
    site = depot(ROWS + "K1+000,hanging,1,1\n", case=case, sections=CURVE.format("K0+000", cant))
    assert ("curve" in site.cautions.item()) == is_doubted


@pytest.mark.parametrize(
    ("start", "is_doubted"), [("K1+000.6", True), ("K1+010", False), ("K0+999", False)]
)
def test_a_curve_that_starts_beside_a_site_is_a_caution(depot, start, is_doubted):
    site = depot(ROWS + "K1+000,hanging,1,1\n", sections=CURVE.format(start, 110))
    assert ("curve" in site.cautions.item()) == is_doubted


@pytest.mark.parametrize(
    ("other", "is_doubted"),
    [
        ("K0+000,K1+010,3000,10", True),
        ("K0+000,K3+000,,10", True),
        ("K0+950,K1+010,straight,10", True),
        ("K0+950,K1+100,,10", False),
    ],
)
def test_a_curve_does_not_hold_on_the_cant_of_other_track(depot, other, is_doubted):
    sections = CURVE.format("K0+900", "") + other
    site = depot(ROWS + "K1+000,hanging,1,1\n", sections=sections)
    assert ("curve" in site.cautions.item()) == is_doubted
