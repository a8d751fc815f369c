"""The verdict of a check, its cautions, and what the command says of them."""

import json
from dataclasses import fields
from typing import get_type_hints

import pytest
from support import BOGIE, RAILED, ROOT, WHEEL, assert_printed

import trackgen
from trackgen import InputError
from trackgen.design.check.cautions import CODES
from trackgen.design.check.results import LIMITS
from trackgen.design.model import defects, dynamic, plausibility
from trackgen.design.model.case import Traffic
from trackgen.design.model.parameters import parameters_of
from trackgen.design.model.rails import Rail
from trackgen.design.model.speed_rules import Ceiling
from trackgen.design.model.substructure import Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.reports.text import words

pytestmark = pytest.mark.filterwarnings("ignore:.*outside the usual", "ignore:.*count only in")

WEIGHTED = RAILED | {"weight": "1.7 kN"}
LM71 = {"vehicle": "LM71"}
EISENMANN = {"method": "eisenmann", "speed": "120 km/h", "t": 2, "s": 0.2}
CHINESE = {"method": "chinese", "speed": "60 km/h", "traction": "diesel"}
AMERICAN = {"method": "north-american", "speed": "60 mph", "wheel_diameter": "36 in"}
BREAK = {"kind": "break", "at": "0.3 m"}
JOINT = {"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad"}
FAILED = {"kind": "failed", "sleeper": 0}
GENEROUS = {"tension": "900 MPa", "compression": "900 MPa"}

DEEP_VOID = {
    "track": WEIGHTED,
    "train": LM71 | {"dynamic_factor": EISENMANN},
    "defect": [{"kind": "hanging", "sleeper": "0:5", "gap": "8 mm"}],
    "limits": {"tension": "351 MPa"},
}
LIFT_OFF = {
    "track": {"rail": "136RE", "spacing": "500 mm", "stiffness": "40 kN/mm"},
    "train": {"vehicle": "DF4", "dynamic_factor": 2.2},
    "defect": [{"kind": "failed", "sleeper": "0:1"}],
    "limits": {"moment": "77.5 kN m"},
}
DEEP_BALLAST = {
    "track": WEIGHTED,
    "train": LM71,
    "sleeper": {"type": "CN-III"},
    "ballast": {"depth": "1000 mm"},
    "limits": {"subgrade": "0.05 MPa"},
}
BROKEN_RAIL = """
track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm", weight = "1.7 kN", temperature_drop = "40 K" }
defect = [{ kind = "break", at = "0.3 m" }]
limits = { tension = "351 MPa", compression = "351 MPa" }
[train]
axles = [{ at = "0 m", load = "17 t" }, { at = "2.5 m", load = "17 t" }]
dynamic_factor = { method = "eisenmann", speed = "120 km/h", t = 2, s = 0.2 }
"""  # noqa: E501
ONE_FAILED = """
track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }
defect = [{ kind = "failed", sleeper = 0 }]
[train]
vehicle = "LM71"
dynamic_factor = { method = "eisenmann", speed = "120 km/h", t = 2, s = 0.2 }
"""
STRESS_LIMIT = '[limits]\nstress = "{} MPa"\n'
CEILING = '[speed]\nceilings = [{ kind = "failed", speed = "40 km/h" }]\n'


def check(**tables):
    """A check of one wheel on sound track with generous limits, but for the tables given."""
    return trackgen.check({"track": RAILED, "train": WHEEL, "limits": GENEROUS} | tables)


def judged(**tables):
    result = check(**tables)
    return result["verdict"], result["cautions"]


def moving(method, **changes):
    return WHEEL | {"dynamic_factor": method | changes}


@pytest.fixture
def run_check(cli, tmp_path):
    def run(text, *options):
        (tmp_path / "case.toml").write_text(text, "utf-8")
        return cli("check", "case.toml", *options)

    return run


def test_the_starter_case_gets_a_plain_holds(run_check):
    starter = (ROOT / "templates/editions/case.toml").read_text("utf-8")
    result = run_check(starter, "--strict")
    assert (result.status, result.err) == (0, "")
    assert "Verdict: HOLDS" in result.out
    assert "Speed to post: 60 km/h, the case's own speed." in result.out
    assert "Caution" not in result.out


def test_a_broken_rail_is_cleared_for_no_speed(run_check):
    result = json.loads(run_check(BROKEN_RAIL, "--json").out)
    assert (result["verdict"], result["cautions"]) == ("review", ["break"])
    assert (result["speed_allowed_kmh"], result["speed_allowed_by"]) == (0, "break")
    assert (result["passed"], result["speed_max_kmh"]) == (True, 500)

    text = run_check(BROKEN_RAIL).out
    assert "Speed to post: 0 km/h, because the rail is broken." in text
    assert "500 km/h" not in text


def test_a_deep_void_needs_a_limit_on_deflection():
    result = check(**DEEP_VOID)
    assert_printed(result["deflection_max_mm"], "9.9")
    assert (result["verdict"], result["cautions"]) == ("review", ["deflection"])
    assert (result["speed_allowed_kmh"], result["speed_max_kmh"]) == (120, 500)
    assert judged(**DEEP_VOID | {"limits": {"deflection": "10 mm"}}) == ("holds", [])


@pytest.mark.parametrize(("stiffness", "cautions"), [(5, ["deflection"]), (5.5, [])])
def test_the_caution_on_deflection_starts_at_6_mm(stiffness, cautions):
    """Hetényi's beam sinks by 5.94 mm at D = 5 kN/mm, and by 5.53 mm at 5.5, under 125 kN."""
    track = RAILED | {"stiffness": f"{stiffness} kN/mm"}
    assert check(track=track, train=WHEEL | {"dynamic_factor": 1.07})["cautions"] == cautions


def test_a_hot_curve_has_two_cautions():
    track = {"rail": "CN60", "spacing": "600 mm", "stiffness": "30 kN/mm"}
    assert judged(
        track=track | {"temperature_rise": "70 K"},
        train={"vehicle": "DF4", "dynamic_factor": CHINESE | {"radius": "400 m"}},
        limits={"compression": "351 MPa"},
    ) == ("review", ["buckling", "curve"])


def test_a_limit_that_holds_only_without_lift_off():
    held_down = check(**LIFT_OFF)
    assert_printed(held_down["utilisation"]["moment"], "0.990")
    assert (held_down["verdict"], held_down["cautions"]) == ("review", ["lift-off"])

    lifting = check(**LIFT_OFF | {"track": LIFT_OFF["track"] | {"weight": "0.8 kN"}})
    assert lifting["moment_max_kNm"] == pytest.approx(79.335, rel=2e-4)
    assert (lifting["verdict"], lifting["cautions"]) == ("exceeded", [])
    assert judged(**LIFT_OFF | {"limits": {"moment": "79.4 kN m"}}) == ("holds", [])


def test_a_subgrade_that_holds_only_without_the_neighbours():
    alone = check(**DEEP_BALLAST)
    assert_printed(alone["subgrade_MPa"], "0.0273")
    assert (alone["verdict"], alone["cautions"]) == ("review", ["overlap"])

    overlapping = check(**DEEP_BALLAST | {"ballast": {"depth": "1000 mm", "method": "overlap"}})
    assert_printed(overlapping["subgrade_MPa"], "0.0637")
    assert (overlapping["verdict"], overlapping["cautions"]) == ("exceeded", [])
    assert judged(**DEEP_BALLAST | {"limits": {"subgrade": "0.064 MPa"}}) == ("holds", [])


def test_no_limit_is_unchecked_whatever_the_stress():
    result = check(train=LM71, defect=[{"kind": "failed", "sleeper": "0:9"}], limits={})
    assert_printed(result["hogging_stress_head_MPa"], "738")
    assert (result["verdict"], result["passed"]) == ("unchecked", True)
    assert (result["speed_allowed_kmh"], result["speed_allowed_by"]) == (None, None)


def test_when_no_speed_holds_it_says_why(run_check):
    result = run_check(ONE_FAILED + STRESS_LIMIT.format(120))
    assert "Speed to post: 0 km/h, set by the limit “Stress”." in result.out
    assert "The dynamic factor is constant below 60 km/h" in result.out


DIPPED = {"train": moving(EISENMANN) | {"unsprung_mass": "900 kg"}}
CURVE = {"radius": "400 m", "unbalanced_cant": "50 mm"}  # 4.3√400 = 86 km/h
HANGING = {"kind": "hanging", "sleeper": 0, "gap": "1 mm"}
SOFT = {"kind": "soft", "sleeper": 0, "stiffness": "20 kN/mm"}
COLD = RAILED | {"temperature_drop": "50 K"}
BRAKING = WHEEL | {"braking_stress": "10 MPa"}
BENDING = {"stress": "300 MPa"}


@pytest.mark.parametrize(
    ("tables", "cautions"),
    [
        ({}, []),
        ({"defect": [BREAK]}, ["break"]),
        ({"defect": [JOINT]}, ["joint-impact"]),
        (DIPPED | {"defect": [JOINT | {"dip": "15 mrad"}]}, []),
        (DIPPED | {"defect": [JOINT, JOINT | {"at": "9 m", "dip": "5 mrad"}]}, ["joint-impact"]),
        ({"track": RAILED | {"temperature_rise": "1 K"}}, ["buckling"]),
        ({"track": COLD}, []),
        ({"train": moving(CHINESE, radius="400 m")}, ["curve"]),
        ({"train": moving(CHINESE, radius="400 m", unbalanced_cant="0 mm")}, []),
        ({"train": moving(CHINESE | CURVE, speed="86 km/h")}, []),
        ({"train": moving(CHINESE | CURVE, speed="87 km/h")}, ["curve"]),
        ({"train": moving(EISENMANN, speed="161 km/h"), "defect": [FAILED]}, ["high-speed"]),
        ({"train": moving(EISENMANN, speed="161 km/h"), "defect": [HANGING]}, ["high-speed"]),
        ({"train": moving(EISENMANN, speed="160 km/h"), "defect": [FAILED]}, []),
        ({"train": moving(EISENMANN, speed="300 km/h"), "defect": [SOFT]}, []),
        (
            {
                "train": moving(EISENMANN, speed="300 km/h"),
                "defect": [SOFT | {"stiffness": "0 N/m"}],
            },
            ["high-speed"],
        ),
        ({"track": COLD, "limits": BENDING | {"compression": "200 MPa"}}, ["unlimited"]),
        (
            {"track": RAILED | {"temperature_rise": "30 K"}, "limits": {"tension": "351 MPa"}},
            ["buckling", "unlimited"],
        ),
        ({"train": BRAKING, "limits": BENDING}, ["unlimited"]),
        ({"train": BRAKING}, []),
    ],
)
def test_each_caution_is_raised_when_it_applies_and_only_then(tables, cautions):
    assert judged(**tables) == ("review" if cautions else "holds", cautions)


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ({"sleeper": {"type": "CN-II"}, "ballast": {"depth": "300 cm"}}, "ballast of 3,000 mm"),
        ({"sleeper": {"type": "CN-II", "width": "900 mm"}}, "width of 900 mm"),
        ({"train": moving(AMERICAN, wheel_diameter="92 in")}, "diameter of 2,336.8 mm"),
        ({"train": {"wheels": [{"at": "0 m", "load": "12.5 kN"}]}}, "wheel load of 12.5 kN"),
        ({"train": moving(EISENMANN, s=0.02)}, "s of 0.02"),
        ({"train": moving(EISENMANN, s=0)}, "s of 0"),
        ({"train": moving(EISENMANN, t=0)}, "t of 0"),
        ({"defect": [{"kind": "hanging", "sleeper": 0, "gap": "0.003 mm"}]}, "sleeper of 0.003 mm"),
        ({"limits": {"stress": "3510 MPa"}}, "limit on stress of 3,510 MPa"),
        ({"speed": {"steps": ["450 km/h"]}}, "speed of 450 km/h"),
    ],
)
def test_an_unusual_input_is_named(tables, named):
    result = check(**tables)
    assert (result["verdict"], result["cautions"]) == ("review", ["unusual-input"])
    assert f"{named} is outside the usual" in " ".join(result["notices"])


@pytest.mark.parametrize(
    "model",
    [Rail, Track, Traffic, Sleeper, Ballast, Subgrade, Ceiling, *dynamic.METHODS, *defects.KINDS],
)
def test_every_number_of_a_case_has_a_usual_range_and_a_notice(model):
    types = get_type_hints(model)
    numbers = {each.name for each in fields(model) if "float" in str(types[each.name])}
    assert numbers - {"area"} == set(parameters_of(model))  # a case cannot give a rail's area
    for parameter in parameters_of(model).values():
        low, high = parameter.usual
        size = parameter.quantity.si.size
        assert low < high
        assert parameter.unusual(high * size) is None
        for language in ("en", "zh"):
            assert words.load(language).notice(parameter.unusual(1.01 * high * size))


def test_every_limit_has_a_usual_range():
    for quantity in LIMITS.values():
        assert plausibility.unusual(quantity.name, [1e12])


def test_every_caution_has_a_sentence():
    assert tuple(words.load("en")["cautions"]) == CODES


def test_an_accepted_caution_leaves_the_verdict_and_the_others_stay():
    hot_joint = {"track": RAILED | {"temperature_rise": "30 K"}, "defect": [JOINT]}
    assert judged(**hot_joint, accept=["buckling"]) == ("review", ["joint-impact"])
    assert judged(**hot_joint, accept=["Buckling", "joint-impact", "curve"]) == ("holds", [])
    exceeded = judged(**hot_joint, accept=["buckling"], limits={"compression": "90 MPa"})
    assert exceeded == ("exceeded", ["joint-impact"])


def test_the_sheet_lists_what_was_accepted(tmp_path):
    case = {"track": RAILED, "train": WHEEL, "defect": [JOINT], "limits": GENEROUS}
    trackgen.check(case | {"accept": ["joint-impact"]}, sheet=tmp_path / "sheet.html")
    assert "has accepted: joint-impact." in (tmp_path / "sheet.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("code", "message"),
    [("break", "cannot be accepted"), ("BREAK", "cannot be accepted"), ("bukling", "'buckling'")],
)
def test_what_cannot_be_accepted(code, message):
    with pytest.raises(InputError, match=message):
        check(accept=[code])


def test_the_step_at_a_break_is_a_limit():
    result = check(defect=[BREAK], limits={"step": "2 mm"})
    assert result["utilisation"]["step"] == pytest.approx(4.029 / 2, rel=2e-4)
    assert (result["verdict"], result["governing"]) == ("exceeded", "step")


@pytest.mark.parametrize("limit", [{"step": "2 mm"}, {"impact": "300 kN"}])
def test_a_limit_on_what_does_not_arise_checks_nothing(limit):
    alone = check(limits=limit)
    assert (alone["verdict"], alone["utilisation"]) == ("unchecked", dict.fromkeys(limit, 0))
    assert judged(limits=limit | BENDING) == ("holds", [])


@pytest.mark.parametrize(
    ("text", "verdict", "passed", "status", "strict_status"),
    [
        (ONE_FAILED + STRESS_LIMIT.format(200), "holds", True, 0, 0),
        (ONE_FAILED, "unchecked", True, 0, 1),
        (BROKEN_RAIL, "review", True, 0, 1),
        (ONE_FAILED + STRESS_LIMIT.format(120), "exceeded", False, 1, 1),
        (ONE_FAILED + STRESS_LIMIT.format(200) + CEILING, "exceeded", True, 1, 1),
        (ONE_FAILED + CEILING, "exceeded", True, 1, 1),
    ],
    ids=["holds", "unchecked", "review", "limit", "ceiling", "ceiling alone"],
)
def test_the_exit_status(run_check, text, verdict, passed, status, strict_status):
    result = run_check(text, "--json")
    found = json.loads(result.out)
    assert (found["verdict"], found["passed"], result.status) == (verdict, passed, status)
    assert run_check(text, "--strict").status == strict_status


@pytest.mark.parametrize(
    ("tables", "notice"),
    [
        ({"track": RAILED | {"stiffness_below": "30 kN/mm"}}, "not swapped"),
        ({"train": moving(CHINESE, unbalanced_cant="75 mm")}, "give the radius"),
    ],
)
def test_usual_inputs_that_together_flatter_the_track_get_a_notice(tables, notice):
    (text,) = check(**tables)["notices"]
    assert notice in text


def test_the_advice_above_the_chinese_methods_range_keeps_its_factor_on_stress():
    with pytest.raises(InputError, match="give Z_head and Z_foot divided by it"):
        check(train=moving(CHINESE, speed="200 km/h"))

    chinese = check(train=BOGIE | {"dynamic_factor": CHINESE})
    divided = {"Z_head": f"{333.6 / 1.25} cm^3", "Z_foot": f"{375.5 / 1.25} cm^3"}
    advised = check(track=RAILED | divided, train=BOGIE | {"dynamic_factor": 1.24})
    assert advised["utilisation"] == pytest.approx(chinese["utilisation"])
