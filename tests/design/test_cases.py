"""Cases as engineers write them. The right values come from a separate stiffness-method model."""

import json

import numpy as np
import pytest
from support import BOGIE, PEAKS, RAILED, WHEEL, assert_peaks, check

import trackgen

FAILED = {"kind": "failed", "sleeper": 0}
UNLIKE = {"axles": [{"at": "0 m", "load": "250 kN"}, {"at": "1.8 m", "load": "120 kN"}]}
CASE = """
[track]
rail = "60E1"
spacing = "600 mm"
stiffness = "60 kN/mm"
[train]
"""


def _notices(result, phrase):
    return [notice for notice in result["notices"] if phrase in notice]


@pytest.mark.parametrize(
    "seat", [{"kind": "hanging", "gap": "100 mm"}, {"kind": "soft", "stiffness": "1 N/mm"}]
)
@pytest.mark.filterwarnings("ignore:A gap")
def test_a_break_over_a_seat_that_does_not_bear_is_one_over_a_failed_sleeper(seat):
    broken = {"kind": "break", "at": "0 m"}
    result = check(broken, seat | {"sleeper": 0}, train=WHEEL, limits={"stress": "200 MPa"})
    for each in (result, check(broken, FAILED, train=WHEEL)):
        assert_peaks(each, "24.985 -75.000 178.513 9.171")
    assert not result["passed"]
    assert _notices(result, "cannot keep the rail ends level")


@pytest.mark.parametrize(("at", "warned"), [("1.8 m", True), ("1.801 m", False)])
def test_a_break_right_over_a_sound_sleeper_gets_a_notice(at, warned):
    assert bool(_notices(check({"kind": "break", "at": at}), "acts as a pin")) == warned


def test_both_ways():
    failed = FAILED | {"sleeper": [0, 1, 3]}
    one_way, both = (check(failed, train=UNLIKE | more) for more in ({}, {"both_ways": True}))
    assert one_way["moment_max_kNm"] == pytest.approx(40.85, abs=0.005)
    assert_peaks(both, "41.490 -17.073 102.410 2.692")
    assert (one_way["moment_max_turned"], both["moment_max_turned"]) == (False, True)
    assert _notices(one_way, "both_ways")
    for silent in (
        both,
        check(failed, train=UNLIKE | {"both_ways": False}),
        check(failed),
        check(FAILED | {"sleeper": [0, 1]}, train=UNLIKE),
    ):
        assert not _notices(silent, "both_ways")


@pytest.mark.parametrize("sleepers", ["0:40", "0:20, 21:40", range(41), np.arange(41)], ids=type)
def test_a_range_of_sleepers(sleepers):
    stiff = {"kind": "Soft", "sleeper": sleepers, "stiffness": "120 kN/mm"}
    result = check(stiff, track=RAILED | {"stiffness": "30 kN/mm"}, train=WHEEL)
    assert_peaks(result, "28.259 -10.883 75.364 1.485")


def test_a_range_ends_on_its_last_step():
    assert check(FAILED | {"sleeper": "0:5:2"}) == check(FAILED | {"sleeper": [0, 2, 4]})


def test_a_sleeper_that_is_soft_and_hanging():
    soft = {"kind": "soft", "sleeper": 0, "stiffness": "30 kN/mm"}
    hanging = {"kind": "hanging", "sleeper": 0, "gap": "0.5 mm"}
    assert_peaks(check(soft, hanging, train=WHEEL), "28.284 -7.215 62.697 1.241")
    assert check(FAILED, soft)["moment_max_kNm"] == check(FAILED)["moment_max_kNm"]


def test_a_track_modulus():
    track = {"rail": "132RE", "spacing": "19.5 in", "Track_Modulus": "3000 psi"}
    result = check(track=track, train={"wheels": [{"at": "0 ft", "load": "35.75 kips"}]})
    assert_peaks(result, "44.665 -9.437 35.659 3.484")


def test_the_uplift_notice_starts_at_three_per_cent_and_quotes_the_pull():
    alone, beside_break = check(train=WHEEL), check({"kind": "break", "at": "0.3 m"}, train=WHEEL)
    assert -0.03 * 125 < alone["reaction_min_kN"] < 0
    assert alone["uplift"]
    assert not alone["notices"]
    (notice,) = beside_break["notices"]
    assert f"with {-beside_break['reaction_min_kN']:.2f} kN" in notice
    assert 'weight = "1.7 kN"' in notice


@pytest.mark.parametrize(
    ("change", "notice"),
    [
        ({"train": {"axles": [{"at": "0 m", "load": "25 kg"}]}}, "A wheel load of 0.12"),
        ({"train": {"axles": [{"at": "0 m", "load": "25 kN"}]}}, "A wheel load of 12.5 kN"),
        ({"train": {"wheels": [{"at": "0 m", "load": "17.5 kN"}]}}, "A wheel load of 17.5 kN"),
        ({"train": {"wheels": [*WHEEL["wheels"], {"at": "1800 m", "load": "9 t"}]}}, "1,800 m"),
        ({"track": RAILED | {"stiffness": "60 kN/cm", "spacing": "0.6 ft"}}, "A sleeper spacing"),
        ({"track": RAILED | {"Z_foot": "375 in^3"}}, "A rail's section modulus"),
        ({"limits": {"stress": "200 ksi", "deflection": "3 dm"}}, "A limit on deflection"),
        ({"defect": [{"kind": "hanging", "sleeper": 0, "gap": "1 dm"}]}, "A gap"),
        ({"train": {"wheels": [{"at": f"{at} m", "load": "9 t"} for at in (0, 9, 2)]}}, "sorted"),
        (
            {"track": RAILED | {"temperature_drop": "9 K"}, "limits": {"stress": "200 MPa"}},
            "count only in the limits tension and compression",
        ),
    ],
)
def test_a_doubtful_input_is_a_warning_and_a_notice(change, notice):
    with pytest.warns(UserWarning, match=notice):
        result = trackgen.check({"track": RAILED, "train": BOGIE} | change)
    assert _notices(result, notice)


@pytest.mark.parametrize(
    ("text", "keys", "expected"),
    [
        ("gap (m),axle load (kN)\n0,250\n1.8,250", "", None),
        ("0 250000\n1.8 250000", 'columns = { "position (m)" = 1, "axle load (N)" = 2 }', None),
        ("x (m);axle load (kN);n\n0;250;7\n1,8;250;5", "", "were ignored"),
    ],
)
def test_a_case_reads_an_axle_list(cli, tmp_path, text, keys, expected):
    (tmp_path / "axles.txt").write_text(text)
    (tmp_path / "case.toml").write_text(f'{CASE}file = "axles.txt"\n{keys}')
    result = cli("check", "case.toml", "--json")
    assert_peaks(json.loads(result.out), "21.2269 -10.0222 51.6307 0.871677", PEAKS)
    assert expected in result.err if expected else "axles.txt" not in result.err
    assert "(2), static: 125 kN at 0, 1.8 m" in cli("check", "case.toml").out


def test_a_sheet_never_replaces_an_input(cli, tmp_path):
    (tmp_path / "axles.html").write_text(text := "x (m),axle load (kN)\n0,250")
    (tmp_path / "case.toml").write_text(f'{CASE}file = "axles.html"')
    result = cli("check", "case.toml", "-o", "axles.html")
    assert (result.status, (tmp_path / "axles.html").read_text()) == (2, text)
    assert "is one of the inputs" in result.err
