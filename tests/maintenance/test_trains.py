"""Several trains and forms of track, in a check, a rule, a line and an edition."""

import csv
import json
import tomllib

import openpyxl
import pytest
from support import pdf_pages
from valley_line import DEFECTS, FREIGHT, LINE, PASSENGER, SECTIONS, SOUND, write_line

import trackgen
from trackgen import InputError
from trackgen.maintenance.rules.keys import read_rule
from trackgen.maintenance.rules.rule import find_rule
from trackgen.reports.documents.rule_page import rule_page
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.pdf.document import as_pdf
from trackgen.reports.text.imprint import Imprint

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TWO_FAILED = SOUND | {"defect": [{"kind": "failed", "sleeper": [0, 1]}]}
ONE = "position,kind,count\nK1+000,failed,1\n"
RULE = LINE[LINE.index("[track]") :]
# For passenger and freight trains: the utilisations, and the speeds to post.
REFERENCE = {
    "K2+100": ((0.8457, 1.0210), (140, 60)),
    "K2+260": ((0.9534, 1.1987), (140, 40)),
    "K3+400": ((1.1759, 1.5392), (80, 0)),
    "K5+050.0": ((0.8913, 1.1954), (140, 20)),
    "K8+300": ((0.9354, 1.2235), (120, 40)),
    "K4+700": ((1.0253, 1.1343), (100, 0)),
    "K6+200": ((0.7396, 0.9041), (140, 100)),
    "K6+900": ((1.7281, 3.0186), (0, 0)),
}


def of_each(trains, key="speed_allowed_kmh"):
    return tuple(train[key] for train in trains.values())


def test_the_sample(tmp_path):
    sites = trackgen.line(write_line(tmp_path)).set_index("position")
    for position, (utilisations, speeds) in REFERENCE.items():
        trains = sites.trains[position]
        assert of_each(trains, "utilisation") == pytest.approx(utilisations, rel=2e-4)
        assert of_each(trains) == speeds
    assert sites.speed_allowed_kmh[["K2+100", "K3+400", "K6+200"]].tolist() == [60, 0, 140]
    assert set(sites.train) == {"freight"}
    sound = [each["utilisation"] for each in sites.attrs["sound_track"]]
    assert sound == pytest.approx([0.5260, 0.6185, 0.6658, 0.8207], rel=2e-4)


def test_the_reports_give_each_trains_speed_and_where_it_cannot_pass(cli, tmp_path):
    said = cli("line", write_line(tmp_path), "-o", "a.csv", "-o", "a.xlsx").out
    assert "passenger: restricted at 3 of 8 sites. It cannot pass K6+900 up." in said
    with (tmp_path / "a.csv").open() as file:
        row = next(row for row in csv.DictReader(file) if row["position"] == "K3+400")
    assert (row["speed_allowed_kmh (passenger)"], row["train"]) == ("80.0", "freight")
    headings, _, second, *_ = openpyxl.load_workbook(tmp_path / "a.xlsx")["Work list"].values
    assert dict(zip(headings, second, strict=True))["passenger\n(km/h)"] == 80


def test_a_check_gives_the_board_that_is_safe_for_all_and_works_through_its_train():
    found = trackgen.check(TWO_FAILED)
    assert (of_each(found["trains"]), found["speed_allowed_kmh"]) == ((140, 40), 40)
    assert max(found["utilisation"].values()) == pytest.approx(1.1987, rel=2e-4)
    assert any("[forms]" in notice for notice in found["notices"])
    alone = trackgen.check(TWO_FAILED, train="Passenger")
    assert (alone["verdict"], list(alone["trains"])) == ("holds", ["passenger"])


def test_a_train_that_is_exceeded_and_has_no_speed_leaves_no_board():
    wagon = {"name": "wagon", "wheels": FREIGHT["wheels"], "dynamic_factor": 2}
    found = trackgen.check(TWO_FAILED | {"train": [FREIGHT, wagon]})
    assert (found["speed_allowed_kmh"], found["train"]) == (None, "wagon")


def test_a_caution_on_a_train_that_does_not_govern_is_kept():
    fast = PASSENGER | {
        "dynamic_factor": {"method": "eisenmann", "speed": "200 km/h", "t": 1, "s": 0.1}
    }
    found = trackgen.check(
        SOUND | {"train": [fast, FREIGHT], "defect": [{"kind": "failed", "sleeper": 0}]}
    )
    assert (found["train"], found["verdict"], found["cautions"]) == (
        "freight",
        "review",
        ["high-speed"],
    )


@pytest.mark.parametrize("function", [trackgen.envelope, trackgen.shape])
def test_a_curve_is_for_the_train_that_is_named(function):
    assert function(TWO_FAILED, train="freight").equals(function(TWO_FAILED | {"train": FREIGHT}))
    with pytest.raises(InputError, match="passenger, freight"):
        function(TWO_FAILED)


@pytest.mark.parametrize(
    ("sections", "speeds"),
    [
        ("speed (km/h)\nK0+000,K2+000,160", (140, 100)),
        ("speed (km/h)\nK0+000,K2+000,120/80", (120, 80)),
        ("speed\nK0+000,K2+000,120 / 80 km/h", (120, 80)),
        ("Freight speed (km/h)\nK0+000,K2+000,60", (140, 60)),
        ("speed (km/h),freight (km/h)\nK0+000,K2+000,120,60", (120, 60)),
        ("passenger (km/h),speed freight (km/h)\nK0+000,K2+000,110,", (110, 100)),
    ],
)
def test_each_train_runs_at_the_lower_of_its_own_speed_and_its_sections(depot, sections, speeds):
    sites = depot(ONE, sections=f"from,to,{sections}\n", case=SOUND)
    assert (of_each(sites.trains[0]), sites.attrs["verdict"]) == (speeds, "holds")


def test_a_section_still_raises_a_single_trains_speed_but_says_so(depot):
    sections = "from,to,speed (km/h)\nK0+000,K2+000,110\n"
    sites = depot(ONE, sections=sections, case={"train": FREIGHT})
    assert sites.speed_allowed_kmh.item() == 110
    assert "[[train]]" in sites.attrs["notices"][0]
    assert depot(ONE, sections=sections, case={"train": [FREIGHT]}).speed_allowed_kmh.item() == 100


@pytest.mark.parametrize(
    ("sections", "reason"),
    [
        ("form\nK0+000,K2+000,slab", "none of [forms]"),
        ("speed (km/h)\nK0+000,K2+000,120/80/60", "has 3 speeds"),
        ("speed (km/h),goods speed (km/h)\nK0+000,K2+000,120,60", "none of the trains"),
        ("speed (km/h),freight (km/h)\nK0+000,K2+000,120/80,60", "two speeds"),
    ],
)
def test_no_site_holds_in_a_section_that_is_not_understood(depot, sections, reason):
    sites = depot(ONE, sections=f"from,to,{sections}\n", case=SOUND)
    assert reason in sites.attrs["unchecked"][0]["reason"]
    assert of_each(sites.trains[0], "verdict") == ("review", "review")


def test_a_reading_on_another_form_does_not_count(depot):
    defect = "position,kind,count\nK8+003,failed,1\n"
    survey = "position,D (kN/mm)\nK7+999,90\n"
    sites = depot(defect, survey=survey, sections=SECTIONS, case=SOUND)
    assert (sites.D_kN_per_mm.item(), sites.speed_allowed_kmh.item()) == (30, 40)


def test_a_modulus_on_a_form_is_for_its_spacing(depot):
    defect = "position,kind,count\nK8+300,failed,1\n"
    survey = "position,track modulus (MPa)\nK8+300,40\n"
    sites = depot(defect, survey=survey, sections=SECTIONS, case=SOUND)
    assert sites.D_kN_per_mm.item() == pytest.approx(40 * 0.65)


def test_a_forms_keys_replace_their_alternatives_and_leave_the_rest(depot):
    layered = {
        "track": {"rail": "60E1", "Z_foot": "500 cm^3", "spacing": "600 mm", "pad": "100 kN/mm"},
        "sleeper": {"type": "CN-III"},
        "ballast": {"bedding_modulus": "0.2 N/mm^3"},
        "limits": {"stress": "200 MPa", "deflection": "5 mm"},
    }
    form = {"track": {"Rail": "54E1", "stiffness": "30 kN/mm"}, "limits": {"stress": "150 MPa"}}
    sections = "from,to,form\nK0+000,K2+000,Timber\n"
    site = depot(ONE, sections=sections, case=layered | {"forms": {"timber": form}}).iloc[0]
    written_out = {
        "track": {"rail": "54E1", "spacing": "600 mm", "stiffness": "30 kN/mm"},
        "sleeper": {"type": "CN-III"},
        "limits": {"stress": "150 MPa", "deflection": "5 mm"},
    }
    expected = depot(ONE, case=written_out).iloc[0]
    assert site.stress_foot_MPa == pytest.approx(expected.stress_foot_MPa)
    assert site.utilisation == pytest.approx(expected.utilisation)


def test_sound_track_that_fails_is_named_though_it_has_no_defect(cli, tmp_path):
    """Freight uses 0.8207 of 45 kN·m on timber, and so 1.231 of 30."""
    line = write_line(tmp_path, "", line=LINE.replace('"45 kN m"', '"30 kN m"'))
    said = cli("line", line, "--strict")
    assert said.status == 1
    assert "K8+000 to K12+000: Moment, 1.231 for freight." in said.out
    line.write_text('accept = ["sound-track"]' + line.read_text())
    assert cli("line", line, "--strict").status == 0


def test_sound_track_is_checked_at_its_softest_reading_outside_the_sections_too(depot):
    survey = "position,D (kN/mm)\nK20+000,8\nK20+100,70\n"
    sites = depot(ONE, survey=survey + "K1+000,60\n", sections=SECTIONS, case=SOUND)
    *_, beyond = sites.attrs["sound_track"]
    assert (beyond["from_m"], beyond["to_m"], beyond["D_kN_per_mm"]) == (12000, None, 8)
    assert sites.attrs["cautions"] == ["sound-track"]


def test_a_rule_has_rows_for_each_train_and_form():
    rule = trackgen.rules(SOUND | {"rules": {"forms": ["timber"], "hanging": 0}})
    speeds = rule[rule.kind == "failed"].groupby(["form", "count"]).speed_allowed_kmh.apply(tuple)
    assert speeds[""].tolist() == [(140, 100), (140, 40), (80, 0)]
    assert speeds["timber", 1][1] == 40


def test_a_rule_for_three_trains_has_one_page_for_each_form(tmp_path):
    third = RULE[RULE.rindex("[[train]]") : RULE.index("[speed]")].replace("freight", "ore")
    scope = '[rules]\nforms = ["timber"]\nstiffness = ["30 kN/mm", "60 kN/mm"]\n'
    rules = list(map(find_rule, read_rule(tomllib.loads(RULE + third + scope)).scopes))
    for language in ("en", "zh"):
        printer = Printer.chosen(language, "si")
        document = rule_page(rules, [4, 4], printer)
        (tmp_path / "rule.pdf").write_bytes(as_pdf(document, Imprint(printer.words)))
        own, timber = [page for page in pdf_pages(tmp_path / "rule.pdf") if page.strip()]
        assert "60E1" in own and "54E1" in timber
        assert "140/40/40" in own


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"train": [FREIGHT, FREIGHT | {"name": "Freight"}]},
            "train: trains 1 and 2 both have the name",
        ),
        ({"train": [FREIGHT, {"vehicle": "DF4"}]}, "train 2 has no name"),
        ({"train": [FREIGHT, {"name": "x", "vehicle": "DF4"}]}, "train 'x' has no speed"),
        ({"train": [FREIGHT, PASSENGER | {"wheel": 1}]}, "train 2: unknown key 'wheel'"),
        ({"train": [FREIGHT | {"name": n} for n in range(21)]}, "train: there are 21 trains"),
        ({"forms": {"slab": {"train": {}}}}, "forms.slab: unknown key 'train'"),
        ({"forms": {"slab": {"track": {"spacing": "6 kN"}}}}, "forms.slab, track, spacing"),
    ],
)
def test_bad_input_names_its_key(depot, change, message):
    with pytest.raises(InputError, match=message):
        depot(ONE, case=change)


def test_the_night_names_the_train_whose_speed_has_changed(cli, tmp_path):
    write_line(tmp_path)
    (tmp_path / "rule.toml").write_text(
        RULE + '[rules]\nforms = ["timber"]\nfailed = 1\nhanging = 0\n'
    )
    (tmp_path / "case.toml").write_text(RULE + '[[defect]]\nkind = "failed"\nsleeper = [0]\n')
    (tmp_path / "edition.toml").write_text(
        'formats = ["csv", "html"]\ntable = [{ name = "summary", K = 0.1 }]\n'
        'lines = ["line.toml"]\nrules = ["rule.toml"]\ncases = ["case.toml"]\n'
    )
    assert cli("build", "edition.toml", "-o", "out").status == 0
    write_line(tmp_path, DEFECTS.replace("K6+200,up,failed,1", "K6+200,up,failed,2"))
    (tmp_path / "case.toml").write_text(RULE + '[[defect]]\nkind = "failed"\nsleeper = [0, 1]\n')
    changes = json.loads(cli("build", "edition.toml", "-o", "out", "--json").out)["changes"]
    found = {each["what"]: (each["speed_before_kmh"], each["speed_after_kmh"]) for each in changes}
    assert found == {"K6+200 up, freight": (100, 40), "case case, freight": (100, 40)}
    assert cli("verify", "out").status == 0


ON_TIMBER = "position,track,kind,count\nK8+080,down,failed,1\n"
WITH_CONCRETE = SOUND | {"forms": SOUND["forms"] | {"concrete": {}}}


@pytest.mark.parametrize(
    "lists",
    [
        {"sections": "from,form,rail,spacing (mm)\nK7+000,concrete,60E1,600\nK8+000,timber,,\n"},
        {"sections": "from,to,form,rail\nK7+000,K9+000,,60E1\nK8+000,K9+000,timber,\n"},
        {"sections": "from,form,speed (km/h)\nK7+000,timber,140\nK8+000,,120\n"},
        {"sections": SECTIONS, "survey": "position,D (kN/mm)\nK8+000,80\n"},
        {
            "sections": "from,to,track,form\nK8+000,K9+000,down,timber\n",
            "survey": "position,D (kN/mm)\nK8+080,80\n",
        },
    ],
)
def test_nothing_that_may_belong_to_another_form_hides_a_forms_own_track(depot, lists):
    assert depot(ON_TIMBER, case=WITH_CONCRETE, **lists).speed_allowed_kmh.item() == 40


def test_a_blank_after_a_form_may_be_the_cases_own_track(depot):
    weaker = SOUND | {
        "limits": {"moment": "40 kN m"},
        "forms": {"new": {"limits": SOUND["limits"]}},
    }
    sections = "from,form,speed (km/h)\nK0+000,new,140\nK0+500,,140\n"
    assert depot(ONE, sections=sections, case=weaker).verdict.item() == "exceeded"


@pytest.mark.parametrize(
    ("sections", "verdict"),
    [
        ("speed (freight/passenger)\nK0+000,K2+000,60/120 km/h", "unchecked"),
        ("允许速度(货/客)\nK0+000,K2+000,60/120 km/h", "unchecked"),
        ("speed (passenger/freight)\nK0+000,K2+000,120/60 km/h", "holds"),
        ("passenger (km/h)\nK0+000,K2+000,60", "review"),
    ],
)
def test_speeds_that_may_be_for_other_trains_do_not_hold(depot, sections, verdict):
    assert depot(ONE, sections=f"from,to,{sections}\n", case=SOUND).attrs["verdict"] == verdict


def test_one_kind_of_trains_speed_is_not_every_trains_even_if_it_is_named_so(depot, tmp_path):
    (tmp_path / "goods.csv").write_text("from,to,goods speed (km/h)\nK0+000,K2+000,50\n")
    named = {"file": "goods.csv", "columns": {"speed (km/h)": 3}}
    sites = depot(ONE, sections=named, case=SOUND)
    (unchecked,) = sites.attrs["unchecked"]
    assert "Give each train a column of its own" in unchecked["reason"]


def test_a_form_with_no_keys_shares_the_readings_of_the_cases_own_track(depot):
    sections = "from,to,form\nK0+000,K0+998,concrete\nK0+998,K2+000,\n"
    survey = "position,D (kN/mm)\nK0+995,25\nK1+070,70\n"
    assert depot(ONE, sections=sections, survey=survey, case=WITH_CONCRETE).D_kN_per_mm.item() == 25


@pytest.mark.parametrize(("position", "is_doubted"), [("K1+000", True), ("K8+300", False)])
@pytest.mark.parametrize("remark", ["old timber sleepers", "wooden ties", "木枕地段"])
def test_a_remark_that_names_a_form_must_agree_with_the_sections(
    depot, position, is_doubted, remark
):
    defect = f"position,kind,count,remark\n{position},failed,1,{remark}\n"
    assert (
        "unread" in depot(defect, sections=SECTIONS, case=SOUND).attrs["cautions"]
    ) == is_doubted


def electric(name, speed):
    factor = {"method": "chinese", "speed": f"{speed} km/h", "traction": "electric"}
    return {"name": name, "wheels": [{"at": "0 m", "load": "90 kN"}], "dynamic_factor": factor}


MIXED = {"train": [electric("freight", 60), electric("passenger", 120)]}


@pytest.mark.parametrize(("cant", "is_doubted"), [(15, True), (49, False)])
def test_a_curves_deficiency_does_not_stand_for_a_slow_trains_excess(depot, cant, is_doubted):
    # 11.8 V²/R balances 85 mm at 120 km/h and 21 mm at 60, so 70 mm of cant is 49 too much.
    sections = f"from,to,radius (m),cant deficiency (mm)\nK0+000,K2+000,2000,{cant}\n"
    line = depot(ONE, case=MIXED, sections=sections).attrs
    assert ("unread" in line["cautions"]) == is_doubted
    assert ("up to 49 mm" in " ".join(line["notices"])) == is_doubted


@pytest.mark.parametrize(("speeds", "is_doubted"), [("100/50", True), ("50/100", False)])
def test_speeds_in_the_other_order_than_the_trains_are_unread(depot, speeds, is_doubted):
    line = depot(ONE, case=MIXED, sections=f"from,to,speed (km/h)\nK0+000,K2+000,{speeds}\n").attrs
    assert ("unread" in line["cautions"]) == is_doubted


@pytest.mark.parametrize(("limits", "is_warned"), [({}, True), ({"moment": "45 kN m"}, False)])
def test_a_rule_warns_of_a_weaker_rail_under_the_cases_limit(limits, is_warned):
    forms = {"timber": SOUND["forms"]["timber"] | {"limits": limits}}
    rule = read_rule(SOUND | {"forms": forms, "rules": {"forms": ["timber"]}})
    assert any(notice.key == "weaker_form" for notice in rule.notices) == is_warned
