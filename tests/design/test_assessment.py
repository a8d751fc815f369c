"""The train check."""

import math
from functools import partial

import numpy as np
import pytest
import support
from scipy.optimize import minimize_scalar
from support import BOGIE, PEAKS, TRACK, assert_close, assert_printed, column

import trackgen
from trackgen import InputError
from trackgen.reference.stiffness_method import Model, solve

L, D, EI = 0.6, 60e3, 6380  # m, kN/m and kN·m²
DEFECTS = [{"kind": "hanging", "sleeper": 0, "gap": "1 mm"}, {"kind": "failed", "sleeper": 3}]
check = partial(support.check, track=TRACK)


def test_a_bogie_against_a_separate_program():
    result = check(*DEFECTS)
    assert_printed(result["K"], "0.0846395")
    for found, expected in (
        (result, [30.8533, -14.1503, 71.6586, 1.48441]),
        (result["sound"], [21.2269, -10.0222, 51.6307, 0.871677]),
    ):
        assert [found[name] for name in PEAKS] == pytest.approx(expected, rel=1e-4)
    assert result["stress_foot_MPa"] is None
    assert result["uplift"]


def _standing(origin):
    """The extremes by the stiffness method, in kN, m and mm, for the defects of the next test."""
    springs = {round(n * L, 9): D / EI for n in range(-30, 36) if n not in (3, 5)}
    model = Model(
        springs=springs | {-1.2: 20e3 / EI, 3.1: D / EI},
        gaps={0.0: 1e-3 * EI},
        hinges={0.9: EI / 3000},
        breaks={3.9},
        forces=[(origin, 125), (origin + 1.8, 125)],
    )
    rail = solve(model)
    peaks = rail.peak("M"), rail.peak("M", -1), max(rail.reactions.values()), rail.peak("y")
    return np.array(peaks) * [1, 1, 1, 1e3 / EI]


def test_extremes_of_every_kind_of_defect_are_true_and_where_it_says():
    result = check(
        *DEFECTS,
        {"kind": "soft", "sleeper": -2, "stiffness": "20 kN/mm"},
        {"kind": "shifted", "sleeper": 5, "by": "100 mm"},
        {"kind": "joint", "at": "0.9 m", "stiffness": "3000 kN m/rad"},
        {"kind": "break", "at": "3.9 m"},
    )
    swept = np.abs([_standing(origin) for origin in np.linspace(-4, 6, 91).tolist()]).max(axis=0)
    for number, name in enumerate(PEAKS):
        origin = result[f"{name.rsplit('_', 1)[0]}_train_m"]
        near = [_standing(origin + shift)[number] for shift in (-0.01, -1e-6, 1e-6, 0.01)]
        assert max(near, key=abs) == pytest.approx(result[name], rel=1e-4)
        assert swept[number] <= abs(result[name]) * (1 + 1e-4)


def test_the_place_of_an_extreme():
    result = check(DEFECTS[1], train={"wheels": BOGIE["wheels"][:1]})
    assert (result["moment_max_at_m"], result["moment_max_train_m"]) == (1.8, 1.8)
    assert result["reaction_max_at_m"] in (1.2, 2.4)


def test_the_foundation_is_hetenyis_beam():
    k = (D / L / (4 * EI)) ** 0.25

    def moment(x):
        phases = k * np.abs([x, x - 1.8])
        return 125 / (4 * k) * np.sum(np.exp(-phases) * (np.cos(phases) - np.sin(phases)))

    found = check()["foundation"]
    assert_close(found["moment_max_kNm"], moment(0), 1e-4)
    assert_close(found["moment_min_kNm"], minimize_scalar(moment, bounds=(0, 1.8)).fun, 1e-4)


def test_far_defects_and_far_wheels_act_alone():
    wheels = [{"at": f"{40 * n} m", "load": f"{100 + n} kN"} for n in range(26)]
    result = check(DEFECTS[1], {"kind": "failed", "sleeper": -900}, train={"wheels": wheels})
    M = column("failed-sleeper", "M", K=result["K"], count=1, x=0)
    assert_close(result["moment_max_kNm"], M * 125 * L, 1e-4)


def test_a_joint_at_three_spacings_lies_over_the_sleeper():
    over = [check({"kind": "joint", "at": at, "stiffness": "0 kN m"}) for at in ("1.8 m", "0 m")]
    assert_close(*([each[name] for name in PEAKS] for each in over), 1e-4)


def test_axles_are_two_wheels_and_a_factor_scales_the_loads():
    axles = [{"at": "0 ft", "load": "250 kN"}, {"at": "1800 mm", "load": "250000 N"}]
    assert check(*DEFECTS, train={"axles": axles}) == check(*DEFECTS)
    light = [wheel | {"load": "62.5 kN"} for wheel in BOGIE["wheels"]]
    factor = {"method": "eisenmann", "speed": "60 km/h", "t": 2, "s": 0.5}
    doubled = check(*DEFECTS, train={"wheels": light, "dynamic_factor": factor})
    assert doubled == check(*DEFECTS) | {"dynamic_factor": 2, "trains": doubled["trains"]}


@pytest.mark.parametrize(
    ("method", "on_load", "on_stress"),
    [
        ({"method": "Eisenmann", "speed": "40 km/h", "t": 2, "s": 0.1}, 1.2, 1),
        ({"method": "eisenmann", "speed": "100 kmph", "t": 3, "s": 0.2}, 1 + 0.6 * 9 / 7, 1),
        ({"speed": "100 km/h", "unbalanced_cant": "50 mm"}, 1.5, 1.25),
        ({"speed": "160 km/h", "traction": "ELECTRIC", "unbalanced_cant": "75 mm"}, 2.0764, 1.25),
        *(({"radius": f"{r} m"}, 1, f) for r, f in [(800, 1.45), (799, 1.6), (500, 1.7)]),
        *(({"radius": f"{r} m"}, 1, f) for r, f in [(400, 1.8), (300, 2)]),
        ({"method": "north-american", "speed": "60 mph", "wheel_diameter": "3 ft"}, 1.55, 1),
    ],
)
def test_dynamic_factors(method, on_load, on_stress):
    if "method" not in method:
        method = {"method": "chinese", "speed": "0 km/h", "traction": "diesel"} | method
    result = support.check(train=BOGIE | {"dynamic_factor": method})
    assert (result["dynamic_factor"], result["stress_factor"]) == pytest.approx(
        (on_load, on_stress)
    )
    assert_close(result["stress_foot_MPa"], on_load * on_stress * 21.2269 / 0.3755, 1e-4)


def test_a_given_E_stiffens_the_rail():
    for rail in ({"rail": "60E1"}, {"I": "3038 cm^4"}):
        track = {"spacing": "600 mm", "stiffness": "60 kN/mm", "E": "200 GPa"} | rail
        assert_close(check(track=track)["K"], D * L**3 / (24 * 200e6 * 3038e-8), 1e-12)


def test_every_limit_on_the_rail_takes_hogging_too():
    limits = {"moment": "30 kN m"} | dict.fromkeys(
        ["stress", "stress_foot", "stress_head"], "1 MPa"
    )
    result = support.check({"kind": "break", "at": "0.3 m"}, train=support.WHEEL, limits=limits)
    cantilever = 125 * 0.3
    foot, head = cantilever / 0.3755, cantilever / 0.3336
    expected = {"moment": cantilever / 30, "stress": head, "stress_foot": foot, "stress_head": head}
    assert result["utilisation"] == pytest.approx(expected, rel=1e-6)
    assert (result["passed"], result["governing"]) == (False, "stress")


def test_the_step_at_a_break_is_the_loaded_ends_deflection():
    result = check({"kind": "break", "at": "0.3 m"}, train=support.WHEEL)
    rail = solve(Model({-n * L: D / EI for n in range(40)}, forces=[(0.3, 125)]))
    assert_close(result["step_max_mm"], rail.at(0.3, "y", before=True) / EI * 1e3, 1e-6)
    assert_close(result["reaction_min_kN"], min(rail.reactions.values()), 1e-4)
    assert check()["step_max_mm"] is None


def test_stresses_and_limits():
    track = {"rail": "60e1", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    result = check(track=track, limits={"stress_foot": "50 MPa", "reaction": "100 kN"})
    assert_close(result["stress_foot_MPa"], result["moment_max_kNm"] / 0.3755, 1e-12)
    assert_close(result["stress_head_MPa"], result["moment_max_kNm"] / 0.3336, 1e-12)
    expected = {"stress_foot": 21.2269 / 0.3755 / 50, "reaction": 0.516307}
    assert result["utilisation"] == pytest.approx(expected, rel=1e-4)
    assert not result["passed"]


def _chinese(**change):
    method = {"method": "chinese", "speed": "80 km/h", "traction": "diesel"} | change
    return {"train": BOGIE | {"dynamic_factor": method}}


def _breaks(*places):
    return {"defect": [{"kind": "break", "at": f"{at} m"} for at in places]}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (_breaks(0.2, 0.4), "the rail from 0.2 m to 0.4 m is a mechanism"),
        (_breaks(*range(501)), "501 defects are more than the limit of 500"),
        ({"defect": [DEFECTS[1]] * 2}, "sleeper 3 has two defects"),
        ({"defect": [{"kind": "faild", "sleeper": 0}]}, "did you mean 'failed'"),
        ({"defect": [{"kind": "hanging", "sleeper": 0}]}, "kind 'hanging' needs gap"),
        ({"defect": [DEFECTS[0] | {"gap": "-1 mm"}]}, "-1 mm is out of range"),
        ({"defect": [{"kind": "shifted", "sleeper": 0, "by": "0.6 m"}]}, "onto or past"),
        ({"track": TRACK | {"spacing": 600}}, 'has no unit; write a sleeper spacing as in "600'),
        ({"track": TRACK | {"stiffness": "1 N/mm"}}, "is out of range, 0.0001 to"),
        ({"track": TRACK | {"rail": "60E1"}}, "give one of rail, EI, I, not rail and EI"),
        ({"track": TRACK | {"spacng": "1 m"}}, "did you mean 'spacing'"),
        ({"train": {"vehicle": "DF5"}}, "the built-in ones are DF4, "),
        ({"train": {"wheels": BOGIE["wheels"] * 1001}}, "2,002 wheels is out of range"),
        ({"train": BOGIE | {"dynamic_factor": math.nan}}, "dynamic_factor"),
        ({"train": BOGIE | {"dynamic_factor": 0.3}}, "greater than or equal to 1"),
        ({"train": BOGIE | {"dynamic_factor": None}}, "dynamic_factor is None"),
        (_chinese(speed="161 km/h"), "161 km/h is out of range for this method, 0 to 160"),
        (_chinese(traction=None), "method 'chinese' needs traction"),
        (_chinese(traction="steam"), "unknown traction 'steam'"),
        ({"defect": [{"kind": "failed", "sleeper": None}]}, "kind 'failed' needs sleeper"),
        ({"defect": [{"kind": "break", "at": None}]}, "kind 'break' needs at"),
        ({"defect": [DEFECTS[1] | {"gap": "1 mm"}]}, "unknown key 'gap'"),
        *(({"defect": [DEFECTS[1] | {"sleeper": bad}]}, "sleeper") for bad in (True, 1.5, [], "a")),
        ({"defect": [DEFECTS[1] | {"sleeper": "4:2"}]}, "is reversed"),
        ({"defect": [DEFECTS[1] | {"sleeper": "0:2:0.5"}]}, "give whole numbers"),
        ({"defect": [DEFECTS[1] | {"sleeper": "0:500"}]}, "more than the limit of 500"),
        ({"track": TRACK | {"stiffness": "3000 psi"}}, "is track_modulus"),
        ({"track": TRACK | {"track_modulus": "3000 psi"}}, "not stiffness and track_modulus"),
        ({"train": BOGIE | {"sheet": "T1"}}, "can only be named for a file"),
        ({"limits": {"moment": 40}}, "moment: 40 has no unit"),
        ({"limits": {"stress": "200 MPa"}}, "a stress limit needs rail or Z_foot"),
    ],
)
def test_a_bad_case_names_its_cause(change, message):
    with pytest.raises(InputError) as refusal:
        trackgen.check({"track": TRACK, "train": BOGIE} | change)
    assert message in str(refusal.value)
