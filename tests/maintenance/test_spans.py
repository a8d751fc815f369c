"""Joints and breaks whose positions tell where in a span they lie."""

import pytest
from line_results import is_unread, speeds
from north_branch import SOUND

import trackgen

JOINTS = "position,kind,count,joint stiffness (kN m/rad)\n"
AT_WALKING_PACE = {"speed": SOUND["speed"] | {"ceilings": [{"kind": "break", "speed": "20 km/h"}]}}
LOOSE_LIMITS = {"limits": {"moment": "200 kN m"}}


def speed_of(joint_at):
    defects = [
        {"kind": "failed", "sleeper": 0},
        {"kind": "joint", "at": f"{joint_at} m", "stiffness": "3000 kN m/rad"},
    ]
    return trackgen.check(SOUND | {"defect": defects})["speed_allowed_kmh"]


@pytest.mark.parametrize(
    ("joint", "at", "mid_span"), [("K1+000.9", 0.7, 0.9), ("K1+001.5", 1.3, 1.5)]
)
def test_a_joint_is_tried_where_it_is_listed(depot, joint, at, mid_span):
    sites = depot(f"{JOINTS}K1+000.2,failed,1,\n{joint},joint,,3000\n")
    assert speeds(sites) == [speed_of(at)] < [speed_of(mid_span)]
    assert "100 mm into its span" in sites.part.item()


@pytest.mark.parametrize("second", ["K1+000.2", "K1+000.4", "K1+000.6"])
def test_two_breaks_in_one_span_close_the_track(depot, second):
    one = f"{JOINTS}K1+000.1,break,,\n"
    case = AT_WALKING_PACE | LOOSE_LIMITS
    assert speeds(depot(one, case=case)) == [20]
    assert min(speeds(depot(f"{one}{second},break,,\n", case=case))) == 0


def test_two_breaks_in_one_whole_metre_may_be_two(depot):
    assert is_unread(depot("id,position,kind\n1,K1+000,break\n2,K1+000,break\n"))
    assert not is_unread(depot("id,position,kind\n1,K1+000,break\n1,K1+000,break\n"))


def test_two_joints_in_one_span_are_unread(depot):
    assert is_unread(depot(f"{JOINTS}K1+000.1,joint,,3000\nK1+000.3,joint,,3000\n"))
    assert not is_unread(depot(f"{JOINTS}K1+000.1,joint,,3000\nK1+003.7,joint,,3000\n"))


def test_one_row_with_the_worst_of_two_reports_is_as_slow_as_either(depot):
    rows = "position,kind,count,gap (mm)\n"
    deep, long = "K1+000,hanging,2,3\n", "K1+000,hanging,5,1\n"
    assert is_unread(depot(rows + deep + long))
    merged = depot(f"{rows}K1+000,hanging,5,3\n")
    assert not is_unread(merged)
    assert speeds(merged) <= min(speeds(depot(rows + each)) for each in (deep, long))
