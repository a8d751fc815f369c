"""D from the layers, and the impact at a dipped joint."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from support import BOGIE, RAILED, assert_peaks, assert_printed, check

from trackgen import InputError
from trackgen.design.model.impact import peak_force

SLEEPER = {"length": "2600 mm", "bearing": "1100 mm", "width": "300 mm", "centre_share": 1}
LAYERS = {
    "track": {"rail": "60E1", "spacing": "600 mm", "pad": "150 kN/mm"},
    "sleeper": SLEEPER,
    "ballast": {"depth": "200 mm", "modulus": "200 MPa"},
    "subgrade": {"modulus": "120 MPa/m"},
}
ZHAI = {
    "track": {"rail": "CN60", "spacing": "545 mm", "pad": "65 kN/mm"},
    "sleeper": {"type": "CN-II", "width": "273 mm"},
    "ballast": {"depth": "450 mm", "modulus": "110 MPa"},
    "subgrade": {"modulus": "90 MPa/m"},
}
PADDED = {
    "sleeper": SLEEPER | {"pad": "0.2 N/mm^3"},
    "ballast": {"depth": "350 mm", "modulus": "200 MPa"},
}
BEDDED = {"ballast": {"bedding_modulus": "0.1 N/mm^3"}, "subgrade": {}}


@pytest.mark.parametrize(
    ("change", "springs", "D"),
    [
        (ZHAI, {"ballast": "137.75", "subgrade": "77.5"}, "28.132"),  # the paper's own springs
        ({}, {"ballast": "518.01", "subgrade": "96.068"}, "52.614"),
        (PADDED, {"sleeper_pad": "66.0", "ballast": "360.49", "subgrade": "114.49"}, "30.006"),
        (BEDDED, {"bed": "33.0"}, "27.049"),
    ],
)
def test_D_from_the_layers_against_a_separate_program(change, springs, D):
    result = check(**LAYERS | change)
    assert_printed(result["D_kN_per_mm"], D)
    assert set(result["layers_kN_per_mm"]) == {"pad", *springs}
    for layer, printed in springs.items():
        assert_printed(result["layers_kN_per_mm"][layer], printed)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"track": RAILED}, "give either D or the layers"),
        ({"track": {"rail": "60E1", "spacing": "600 mm"}}, "needs pad under"),
        ({"subgrade": {}}, "needs modulus under .subgrade"),
        ({"ballast": {"modulus": "200 MPa"}}, "needs depth under"),
        ({"ballast": {}, "subgrade": {}}, "or else bedding_modulus"),
        ({"ballast": BEDDED["ballast"]}, "so it excludes modulus under .subgrade"),
    ],
)
def test_no_layer_is_taken_as_rigid_or_counted_twice(change, message):
    with pytest.raises(InputError, match=message):
        check(**LAYERS | change)


def test_a_dipped_joint_against_a_separate_program():
    joint = {"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad", "dip": "15 mrad"}
    method = {"method": "eisenmann", "speed": "80 km/h", "t": 1, "s": 0.1}
    train = BOGIE | {"dynamic_factor": method, "unsprung_mass": "900 kg"}
    track = RAILED | {"weight": "1.7 kN"}
    result = check(joint, track=track, train=train, limits={"impact": "180 kN"})
    assert_printed(result["impact_kN"], "183.41")
    assert_peaks(result, "33.911 -21.820 90.162 2.1556")
    # The blow is in proportion to the speed: 55 of its 58.41 kN are allowed.
    assert (result["speed_max_kmh"], result["speed_allowed_by"]) == (75.3, "impact")


@pytest.mark.parametrize(("damping", "tolerance"), [(0, 1e-4), (5e3, 2e-3)])
def test_jenkins_force_is_the_peak_of_a_lightly_damped_oscillator(damping, tolerance):
    wheel_mass, track_mass, stiffness, dip, speed = 900, 245, 62e6, 0.015, 20
    mass = wheel_mass + track_mass

    def motion(_, state):
        depth, velocity = state
        return velocity, -(stiffness * depth + damping * velocity) / mass

    times = np.linspace(0, 0.012, 2000)
    start = (0, dip * speed * wheel_mass / mass)  # the two masses share the wheel's momentum
    depth = solve_ivp(motion, (0, times[-1]), start, t_eval=times, rtol=1e-9, atol=1e-12).y[0]
    force = peak_force(
        wheel=0,
        dip=dip,
        speed=speed,
        unsprung_mass=wheel_mass,
        impact_mass=track_mass,
        impact_damping=damping,
        impact_stiffness=stiffness,
    )
    assert force == pytest.approx(stiffness * depth.max(), rel=tolerance)


def at_a_dipped_joint(*loads, speed=80, **track):
    wheels = [{"at": f"{at} m", "load": f"{load} kN"} for at, load in loads]
    method = {"method": "eisenmann", "speed": f"{speed} km/h", "t": 1, "s": 0.1}
    return check(
        {"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad", "dip": "15 mrad"},
        track=RAILED | track,
        train={"wheels": wheels, "dynamic_factor": method, "unsprung_mass": "900 kg"},
        limits={"reaction": "95 kN"},
    )


def test_each_wheel_takes_the_blow_of_the_impact():
    """The blow is 58.41 kN, by the separate model's P2 of 183.41 kN for a wheel of 125 kN."""
    wheels = [{"at": "0 m", "load": "118.41 kN"}, {"at": "1.2 m", "load": "183.41 kN"}]
    joint = {"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad"}
    static = check(joint, train={"wheels": wheels})
    struck = at_a_dipped_joint((0, 60), (1.2, 125))
    for key in ("moment_max_kNm", "moment_min_kNm", "reaction_max_kN"):
        assert struck[key] == pytest.approx(static[key], rel=2e-4)


def test_a_heavier_distant_wheel_never_raises_the_speed():
    light, heavy = (at_a_dipped_joint((0, 100), (1, 100), (30, load)) for load in (100, 125))
    assert heavy["speed_max_kmh"] == pytest.approx(light["speed_max_kmh"], abs=0.1)
    at_that_speed = at_a_dipped_joint((0, 100), (1, 100), (30, 125), speed=heavy["speed_max_kmh"])
    assert at_that_speed["utilisation"]["reaction"] == pytest.approx(0.9995, abs=5e-4)
