"""The speed to post: steps, ceilings, and the search for the highest speed that holds."""

import random
from dataclasses import replace

import pytest
from support import BOGIE, RAILED, WHEEL

import trackgen
from trackgen import InputError
from trackgen.design.check.assessment import assess
from trackgen.design.check.check_results import limited_peaks
from trackgen.design.check.solve import solve
from trackgen.design.check.variant import Variant
from trackgen.design.check.verdict import judge_roughly
from trackgen.design.check.worst_of import Variants, decide_each
from trackgen.design.schema.case_reader import read_case
from trackgen.reports.documents.case_summary import case_summary
from trackgen.reports.documents.verdict_box import verdict_box
from trackgen.reports.layout.amounts import Printer

MILE = 1.609344  # km
SOUND_MOMENT = 21.2269  # kN·m: BOGIE at rest on RAILED, by a separate program
ELECTRIC = {"method": "chinese", "speed": "120 km/h", "traction": "electric"}  # 1 + 0.006V
BOARDS = ["15 km/h", "25 km/h", "40 km/h", "60 km/h", "80 km/h"]
GENEROUS = {"moment": "400 kN m", "deflection": "90 mm"}
BREAK = {"kind": "break", "at": "0.3 m"}
PIN = {"kind": "joint", "at": "0.3 m", "stiffness": "0 kN m/rad"}


def case(*defects, factor=ELECTRIC, train=BOGIE, track=RAILED, limits=GENEROUS, **speed):
    train = train | {"dynamic_factor": factor}
    return {"track": track, "train": train, "defect": [*defects], "limits": limits, "speed": speed}


def judged(*cases):
    read = [read_case(each).case for each in cases]
    decisions = decide_each([Variants([Variant(each)]) for each in read])
    return [decision.record.as_dict() for decision in decisions]


def posted(*defects, **keys):
    (verdict,) = judged(case(*defects, **keys))
    return verdict["speed_allowed_kmh"], verdict["speed_allowed_by"]


def sentences(*defects, units="si", **keys):
    assessment = assess(read_case(case(*defects, **keys)).family.cases())
    box = verdict_box(assessment, Printer.chosen("en", units))
    return " ".join([*box.headline, *box.lines, *box.cautions])


def holding_up_to(speed_kmh):
    """The limit that sound track reaches at this speed, with electric traction."""
    return {"moment": f"{SOUND_MOMENT * (1 + 0.006 * speed_kmh)} kN m"}


def failed(sleepers):
    return {"kind": "failed", "sleeper": sleepers}


def hanging(sleepers, gap):
    return {"kind": "hanging", "sleeper": sleepers, "gap": gap}


def ceiling(kind, speed_kmh, **keys):
    return {"kind": kind, "speed": f"{speed_kmh} km/h", **keys}


@pytest.mark.parametrize(
    ("highest", "keys", "expected"),
    [
        (150, {}, (120, None)),
        (150, {"steps": BOARDS}, (120, None)),  # the case's own speed need not be a step
        (119.8, {}, (115, "moment")),
        (75.2, {}, (75, "moment")),
        (74.8, {}, (70, "moment")),
        (4, {}, (0, "moment")),
        (-10, {}, (0, "moment")),
        (119, {"steps": BOARDS}, (80, "moment")),
        (59, {"steps": BOARDS[::-1]}, (40, "moment")),
        (14, {"steps": BOARDS}, (0, "moment")),
        (100, {"steps": ["160 km/h"]}, (0, "moment")),
    ],
)
def test_a_restriction_is_rounded_down_to_a_step(highest, keys, expected):
    assert posted(limits=holding_up_to(highest), **keys) == expected


def test_a_speed_of_0_gives_its_reason():
    assert "even by a train at rest" in sentences(limits=holding_up_to(-10))
    below_steps = sentences(limits=holding_up_to(14.05), steps=BOARDS)
    assert "only up to 14 km/h, which is below the lowest speed step" in below_steps


def test_a_case_in_miles_gets_multiples_of_5_mph():
    """The factor is 1 + V/100 mph, so the limit holds up to 44 mph, which is nearer to 45."""
    factor = {"method": "north-american", "speed": "60 mph", "wheel_diameter": "33 in"}
    keys = {"factor": factor, "limits": {"moment": f"{SOUND_MOMENT * 1.44} kN m"}}
    assert posted(**keys) == (pytest.approx(40 * MILE), "moment")
    assert "Speed to post: 40 mph" in sentences(units="us", **keys)
    assert posted(**keys, steps=["25 mph", "60 km/h", "45 mph"]) == (60, "moment")


def test_a_step_is_never_printed_faster_than_it_is():
    """80 km/h is 49.71 mph, 60 km/h is 37.28 mph, and 40 mph is 64.37 km/h."""
    assert "post: 37.2 mph" in sentences(units="us", limits=holding_up_to(70), steps=BOARDS)
    assert "post: 64.3 km/h" in sentences(limits=holding_up_to(70), steps=["40 mph"])


def test_no_speed_is_given_without_a_limit_or_a_speed():
    assert posted(limits={}) == (None, None)
    assert posted(factor=1.5) == (None, None)
    assert "add one under [limits]" in sentences(limits={})
    assert "give dynamic_factor a method and a speed" in sentences(factor=1.5)


FOUR_FAILED = ceiling("failed", 40, count=4)
DEEP = ceiling("hanging", 40, gap="5 mm")
THREE_HANGING = ceiling("hanging", 40, count=3)
SOFT = {"kind": "soft", "sleeper": "0:1", "stiffness": "20 kN/mm"}


@pytest.mark.parametrize(
    ("rule", "defects", "applies"),
    [
        (FOUR_FAILED, [failed("0:3")], True),
        (FOUR_FAILED, [failed("0:4")], True),
        (FOUR_FAILED, [failed("0:2")], False),
        (FOUR_FAILED, [failed("2:3"), failed("0:1")], True),
        (FOUR_FAILED, [failed([0, 1, 3, 4])], False),
        (FOUR_FAILED, [failed("2:3"), SOFT | {"stiffness": "0 kN/mm"}], True),
        (FOUR_FAILED, [failed("0:2"), hanging(3, "1 mm")], False),
        (DEEP, [hanging(0, "0.5 cm")], True),
        (DEEP, [hanging(0, "4.9 mm")], False),
        (DEEP, [hanging("0:1", ["1 mm", "6 mm"])], True),
        (THREE_HANGING, [hanging("0:1", "1 mm")], False),
        (THREE_HANGING, [hanging([0, 2], "1 mm"), failed(1)], True),
        (THREE_HANGING, [failed("0:2")], False),
        (ceiling("soft", 40, count=2), [SOFT], True),
        (ceiling("soft", 40, count=3), [SOFT], False),
        (ceiling("joint", 40), [PIN], True),
        (ceiling("joint", 40), [SOFT], False),
    ],
)
def test_which_defects_a_ceiling_applies_to(rule, defects, applies):
    expected = (40, "ceiling") if applies else (120, None)
    assert posted(*defects, train=WHEEL, ceilings=[rule]) == expected


@pytest.mark.parametrize(
    ("highest", "ceilings", "expected"),
    [
        (150, [120], (120, None)),
        (150, [70, 50], (40, "ceiling")),
        (150, [10], (0, "ceiling")),
        (150, [0], (0, "ceiling")),
        (55, [50], (40, "ceiling")),
        (45, [50], (40, "moment")),
        (30, [50], (25, "moment")),
        (90, [130], (80, "moment")),
    ],
)
def test_the_least_of_the_limits_and_the_ceilings_is_posted(highest, ceilings, expected):
    harmless = SOFT | {"stiffness": "60 kN/mm"}
    rules = [ceiling("soft", speed) for speed in ceilings]
    assert posted(harmless, limits=holding_up_to(highest), steps=BOARDS, ceilings=rules) == expected


def test_without_steps_a_ceiling_is_rounded_down_to_a_multiple_of_5():
    """Each is nearer to the next multiple up: 70 km/h is 43.5 mph."""
    assert posted(failed(0), ceilings=[ceiling("failed", 49)]) == (45, "ceiling")
    in_miles = ELECTRIC | {"speed": "60 mph"}
    speed, _ = posted(failed(0), factor=in_miles, ceilings=[ceiling("failed", 70)])
    assert speed == pytest.approx(40 * MILE)


def test_a_ceiling_below_the_lowest_step_says_so():
    text = sentences(failed(0), steps=BOARDS, ceilings=[ceiling("failed", 10)])
    assert "Speed to post: 0 km/h, set by a ceiling. The ceiling is below the lowest" in text


def test_a_break_gives_0_unless_a_ceiling_names_it():
    assert posted(BREAK) == (0, "break")
    assert posted(BREAK, limits={}, factor=1) == (0, "break")
    assert posted(BREAK, failed(9), ceilings=[ceiling("failed", 40)]) == (0, "break")
    walking_pace = [ceiling("break", 5)]
    assert posted(BREAK, ceilings=walking_pace) == (5, "ceiling")
    assert posted(BREAK, ceilings=walking_pace, limits={"step": "1 mm"}) == (0, "step")


def test_a_ceiling_is_shown_where_the_case_has_no_speed_to_compare():
    without_speed = case(failed(0), factor=1.5, ceilings=[ceiling("failed", 40)])
    assessment = assess(read_case(without_speed).family.cases())
    assert assessment.decision.outcome == "holds"
    (remarks,) = case_summary({"a": assessment}, Printer.chosen("en", "si").words).remarks
    assert "no speed to compare with it: 40 km/h for failed sleepers" in remarks[-1]


def test_a_ceiling_of_0_is_exceeded_even_by_a_case_without_a_speed():
    (verdict,) = judged(case(failed(0), factor=1.5, ceilings=[ceiling("failed", 0)]))
    assert verdict["verdict"] == "exceeded"


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"ceilings": [ceiling("failed", 40, gap="1 mm")]}, "gap is for a ceiling on hanging"),
        ({"ceilings": [ceiling("break", 5, count=2)]}, "count is for a ceiling on sleepers"),
        ({"ceilings": [ceiling("transition", 5, count=2)]}, "count is for a ceiling on sleepers"),
        ({"ceilings": [ceiling("hangng", 5)]}, "did you mean 'hanging'"),
        ({"ceilings": [{"kind": "failed"}]}, "speed"),
        ({"steps": [40]}, "has no unit"),
    ],
)
def test_bad_rules_are_refused(keys, message):
    with pytest.raises(InputError, match=message):
        posted(**keys)


@pytest.mark.parametrize(
    ("defects", "expected"),
    [
        ([failed(0)], (120, None)),
        ([failed("0:1")], (40, "moment")),
        ([hanging("0:1", "3 mm")], (60, "moment")),
        ([hanging("0:2", "3 mm")], (80, "reaction")),
    ],
)
def test_speeds_against_a_separate_program(defects, expected):
    limits = {"moment": "55 kN m", "reaction": "135 kN", "deflection": "5 mm"}
    steps = [f"{speed} km/h" for speed in range(20, 121, 20)]
    track = RAILED | {"weight": "1.7 kN"}
    assert posted(*defects, track=track, limits=limits, steps=steps) == expected


def test_the_speed_allows_for_sleepers_that_lift():
    """At a pin on light track the deflection grows faster than the load, so it cannot be scaled."""
    track, limits = RAILED | {"weight": "0.8 kN"}, {"deflection": "3.5 mm"}
    keys = {"track": track, "train": WHEEL, "limits": limits}
    holds, fails = 0, 1200  # in tenths of a km/h
    while fails - holds > 1:
        middle = (holds + fails) // 2
        bare = read_case(case(PIN, factor=1 + 0.0006 * middle, **keys)).case
        (results,) = solve([bare], limited_peaks([bare]))
        if results.passed:
            holds = middle
        else:
            fails = middle

    result = trackgen.check(case(PIN, **keys))
    assert result["speed_max_kmh"] == pytest.approx(holds / 10)
    assert result["speed_allowed_kmh"] == holds // 50 * 5
    by_scaling = (1.72 / result["utilisation"]["deflection"] - 1) / 0.006
    assert holds / 10 - by_scaling > 10


def test_a_caution_that_arises_only_at_the_posted_speed_is_shown_but_not_listed():
    keys = {"train": WHEEL, "limits": {"deflection": "3 mm"}}
    result = trackgen.check(case(PIN, **keys) | {"accept": ["joint-impact"]})
    assert (result["verdict"], result["cautions"]) == ("exceeded", [])
    assert any("the caution “lift-off” would be raised" in text for text in result["notices"])
    assert "At the speed to post: Caution “lift-off”" in sentences(PIN, **keys)


def _random_keys(rng):
    """The defects, the track and the method of a case, any of which may be nonlinear."""
    track = RAILED | {"stiffness": f"{rng.uniform(25, 150)} kN/mm"}
    if rng.random() < 0.5:
        track["weight"] = f"{rng.uniform(0.8, 2.1)} kN"
    sleepers = list(range(rng.randint(1, 3)))
    dipped = PIN | {"stiffness": "3000 kN m/rad", "dip": f"{rng.uniform(5, 30)} mrad"}
    defect = rng.choice([failed(sleepers), hanging(sleepers, f"{rng.uniform(0.5, 4)} mm"), dipped])
    eisenmann = {"method": "eisenmann", "speed": "150 km/h", "t": 3, "s": 0.2}
    american = {"method": "north-american", "speed": "80 mph", "wheel_diameter": "36 in"}
    return defect, track, rng.choice([ELECTRIC, eisenmann, american])


@pytest.mark.parametrize("seed", range(6))
def test_the_posted_speed_holds_and_a_larger_load_never_raises_it(seed):
    rng = random.Random(seed)
    defect, track, method = _random_keys(rng)

    def loaded(load_kN, factor, limits):
        wheels = [wheel | {"load": f"{load_kN} kN"} for wheel in BOGIE["wheels"]]
        train = {"wheels": wheels, "unsprung_mass": "900 kg"}
        return case(defect, track=track, train=train, factor=factor, limits=limits)

    (unlimited,) = solve([read_case(loaded(100, method, {})).case])
    limits = {
        "moment": f"{unlimited.peaks['moment_max'] * rng.uniform(0.88, 0.99)} N m",
        "reaction": f"{unlimited.peaks['reaction_max'] * rng.uniform(0.88, 0.99)} N",
    }
    light, heavy = judged(loaded(100, method, limits), loaded(104, method, limits))
    speed = light["speed_allowed_kmh"]
    assert light["verdict"] == "exceeded"
    assert speed > 0
    assert heavy["speed_allowed_kmh"] <= speed

    step = 5 * MILE if "mph" in method["speed"] else 5
    passed = []
    for trial in (speed / 2, speed, speed + step):
        slowed = read_case(loaded(100, method | {"speed": f"{trial} km/h"}, limits)).case
        (results,) = solve([slowed], limited_peaks([slowed]))
        passed.append(results.passed)
    assert passed == [True, True, False]


@pytest.mark.parametrize(("spare", "expected_kmh"), [(1e-4, 80), (-1e-4, 75)])
def test_rough_trials_post_the_same_speed_where_a_limit_is_nearly_used(spare, expected_kmh):
    """At 80 km/h, a rough run misses 0.05 % of this deflection."""
    track = RAILED | {"weight": "1.7 kN"}
    void = read_case(case(hanging([0, 1, 2], "4 mm"), track=track)).case
    (at_80,) = solve([void.at_speed(80 / 3.6)])
    void = replace(void, limits={"deflection": at_80.peaks["deflection_max"] * (1 + spare)})
    (verdict,) = judge_roughly([void])
    assert verdict.allowed.speed * 3.6 == pytest.approx(expected_kmh)
