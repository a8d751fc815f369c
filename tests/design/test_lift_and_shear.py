"""Track that lifts and shears, against the stiffness method."""

import numpy as np
import pytest
from support import BOGIE, PEAKS, RAILED, WHEEL, assert_close, assert_peaks, check

import trackgen
from trackgen import InputError
from trackgen.reference.stiffness_method import Model, solve

L, D, EI = 0.6, 60e3, 6379.8  # m, kN/m and kN·m²
WEIGHT, SHEAR = {"weight": "1.7 kN"}, {"shear_stiffness": "248 MN"}
BREAK = {"kind": "break", "at": "0.3 m"}
JOINT = {"kind": "joint", "at": "0.3 m", "stiffness": "3000 kN m/rad"}
VOID = [{"kind": "hanging", "sleeper": 0, "gap": "1 mm"}, {"kind": "failed", "sleeper": 3}]
KEYS = [*PEAKS, "lift_max_mm"]


@pytest.mark.parametrize(
    ("train", "defects", "more", "printed"),
    [
        (WHEEL, [], SHEAR, "23.459 -4.970 55.530 0.9740 0.0360"),
        (BOGIE, [], WEIGHT, "21.237 -10.026 51.644 0.8720 0.0454"),
        (BOGIE, [VOID[1] | {"sleeper": "-1:1"}], WEIGHT, "52.093 -27.188 125.347 4.7039 1.0074"),
        (BOGIE, VOID, WEIGHT | SHEAR, "31.132 -13.762 73.229 1.6444 0.1865"),
        (BOGIE, [JOINT], WEIGHT | SHEAR, "22.820 -14.442 61.093 1.5425 0.2384"),
        (WHEEL, [BREAK], {}, "24.985 -37.500 140.187 4.029 0.286"),
        (WHEEL, [BREAK], WEIGHT, "25.001 -37.500 139.497 4.7960 4.1041"),
        (WHEEL, [BREAK], WEIGHT | SHEAR, "24.725 -37.500 139.486 4.9580 4.0743"),
    ],
)
def test_the_rows_of_a_separate_program(train, defects, more, printed):
    assert_peaks(check(*defects, track=RAILED | more, train=train), printed, KEYS)


@pytest.mark.parametrize("seed", range(6))
def test_random_mixes_against_the_stiffness_method(seed):
    random = np.random.default_rng(seed)
    G, shear, gap, soft, joint = random.uniform([0.8, 100, 0.2, 5, 500], [3, 400, 3, 50, 9000])
    hanging, failed, softened, cut = (random.permutation(7)[:4] - 3).tolist()
    at, wheelbase = round(L * (cut + random.uniform(0.2, 0.8)), 3), round(random.uniform(1, 3), 2)
    result = check(
        {"kind": "hanging", "sleeper": [hanging, softened], "gap": f"{gap} mm"},
        {"kind": "failed", "sleeper": failed},
        {"kind": "soft", "sleeper": softened, "stiffness": f"{soft} kN/mm"},
        (BREAK if seed % 2 else JOINT | {"stiffness": f"{joint} kN m"}) | {"at": f"{at} m"},
        track=RAILED | {"weight": f"{G} kN", "shear_stiffness": f"{shear} MN"},
        train={"wheels": [*WHEEL["wheels"], {"at": f"{wheelbase} m", "load": "80 kN"}]},
    )
    springs = {n * L: D / EI for n in range(-70, 71) if n != failed}
    gaps = {n * L: gap / 1e3 * EI for n in (hanging, softened)}

    def standing(origin):
        rail = solve(
            Model(
                springs | {softened * L: soft * 1e3 / EI},
                gaps,
                weights={x: G for x in springs if x not in gaps},
                hinges={} if seed % 2 else {at: EI / joint},
                breaks={at} if seed % 2 else set(),
                forces=[(origin, 125), (origin + wheelbase, 80)],
                shear=EI / (shear * 1e3),
            )
        )
        forces = rail.peak("M"), rail.peak("M", -1), max(rail.reactions.values())
        return [*forces, rail.peak("y") / EI * 1e3, -rail.peak("y", -1) / EI * 1e3]

    for number, key in enumerate(KEYS):
        origin = result[f"{key.rsplit('_', 1)[0]}_train_m"]
        near = [standing(origin + shift)[number] for shift in (-2e-6, 2e-6)]
        assert max(near, key=abs) == pytest.approx(result[key], rel=1e-4), key
    elsewhere = np.abs([standing(origin) for origin in random.uniform(-5, 3, 8).tolist()])
    assert (elsewhere <= np.abs([result[key] for key in KEYS]) * (1 + 1e-4)).all()


@pytest.mark.filterwarnings("ignore:.*outside the usual")
def test_great_weight_and_great_shear_stiffness_change_nothing():
    rigid = RAILED | {"weight": "1000 kN", "shear_stiffness": "1e12 MN"}
    found, expected = check(*VOID, BREAK, track=rigid), check(*VOID, BREAK)
    assert [found[key] for key in KEYS] == pytest.approx([expected[key] for key in KEYS], rel=1e-5)


def test_a_built_in_rail_knows_its_shear_stiffness():
    result = check(track=RAILED | {"shear": True}, train=WHEEL)
    assert_close(result["deflection_max_mm"], 0.9740, 2e-4)


@pytest.mark.parametrize("given", [{"shear": True}, {"shear_stiffness": "247.8 MN"}])
def test_stiffness_finds_D_under_a_rail_that_shears(given):
    springs = {n * L: D / EI for n in range(-40, 41)}
    rail = solve(Model(springs, forces=[(0, 125)], shear=EI / 247.8e3))
    reading = {"wheel_load": "125 kN", "deflection": f"{rail.at(0, 'y') / EI} m"}
    found = trackgen.stiffness(reading, rail="60E1", spacing="600 mm", **given).iloc[0]
    assert_close(found["D_kN_per_mm"], 60, 1e-5)
    assert_close(found["R0"], rail.reactions[0] / 125, 1e-5)


@pytest.mark.filterwarnings("ignore:.*outside the usual")
@pytest.mark.parametrize(
    ("more", "defects", "message"),
    [
        ({"weight": "0 kN"}, [], "would lift without end"),
        ({"weight": "0.001 N"}, [], "would lift without end"),
        (WEIGHT, [BREAK, BREAK | {"at": "1.5 m"}], "tips over"),
        ({"rail": "CN60-worn", "shear": True}, [], "the area of CN60-worn, which is not known"),
        (SHEAR | {"shear": False}, [], "contradicts"),
    ],
)
def test_refusals(more, defects, message):
    with pytest.raises(InputError, match=message):
        check(*defects, track=RAILED | more, train=WHEEL)
