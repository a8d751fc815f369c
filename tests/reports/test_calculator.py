"""The calculator, typed into and recalculated in LibreOffice."""

import json
import re
import subprocess
import sys
import zipfile
from itertools import accumulate

import numpy as np
import openpyxl
import pytest
from calculator_cases import AS_IT_COMES, KINDS, NO_LIMITS, PEAKS, checked, judged, random_inputs
from support import ROOT, assert_close, column, libreoffice, pdf_pages

import trackgen
from trackgen.design.model.rails import RAILS
from trackgen.design.model.substructure import SLEEPERS
from trackgen.design.model.vehicles import VEHICLES
from trackgen.reports.excel import xlsx

TWELVE = {
    "wheel_positions": (1.37 * np.arange(12) ** 1.1).tolist(),
    "wheel_loads": [*range(80, 92)],
}
AT_THE_SECTION = {
    "usual": {"stiffness": 33, "spacing": 545, "soft_ratio": 0.4, "lookup_x": -0.37, **TWELVE},
    "softest": {"stiffness": 0.072, "lookup_K": 1e-4, "lookup_x": 17.3, **TWELVE},
    "six": {"rail_EI": 1000, "spacing": 1000, "stiffness": 144, "lookup_K": 6, "lookup_x": 1.5},
    "stiffest": {"stiffness": 7e8, "lookup_K": 1e6, "lookup_x": 0.2, "soft_ratio": 0.5},
    "gaps": {"wheel_positions": [900, None, -1.1, 0], "wheel_loads": [50, None, 120, 110]},
}
STOPS_EVERYTHING = [
    ({"spacing": None}, "Sleeper spacing: enter a number"),
    ({"stiffness": "sixty"}, "Stiffness of one rail seat: enter a number"),
    ({"rail_EI": -1}, "Bending stiffness: enter a number"),
    ({"stiffness": 0.001}, "K is outside"),
    ({"wheel_loads": [125, None]}, "Each wheel needs"),
    ({"wheel_loads": [], "wheel_positions": []}, "at least one wheel"),
    ({"rail": "XYZ"}, "Rail: pick one"),
    ({"dynamic_method": "Eisenmann"}, "Speed: enter a number"),
    ({"dynamic_method": "Chinese, diesel", "speed": 200}, "only up to 160 km/h"),
    ({"dynamic_method": "Chinese, diesel", "speed": 60, "radius": 250}, "radius"),
]
STOPS_THE_PEAKS = [
    ({"damage_kind": None}, "Kind of damage: pick one"),
    ({"damage_kind": "failed", "damage_count": 1.5}, "enter a whole number from 1 to 3"),
    ({"damage_kind": "hanging", "damage_gap": None}, "Gap under a hanging one"),
    ({"damage_kind": "soft", "damage_stiffness": -2}, "Stiffness of a soft one"),
    ({"damage_kind": "joint", "damage_joint": "stiff"}, "Joint's stiffness"),
    ({"damage_kind": "break", "damage_at": None}, "Sleeper to joint or break"),
    ({"stiffness": 2}, "K from 0.004 to 10"),
    ({"wheel_positions": [0, 0.5, 2, 4]}, "less than one spacing apart"),
]
STOPS_THE_VERDICT = [
    ({"ballast_depth": None}, "Depth of ballast"),
    ({"limit_ballast": "0.5 MPa"}, "Ballast pressure”: enter"),
    ({"rail_Z_foot": None}, "Section modulus of the foot"),
    ({"sleeper_type": "Typed below", "sleeper_length": 1400}, "longer than the rail centres"),
    ({"sleeper_type": "Typed below", "sleeper_bearing": 1400}, "bearing length must lie"),
    ({"dynamic_method": "Eisenmann", "speed": 80, "speed_steps": [40, "60 km/h"]}, "Speed steps"),
    # A script for 1.0.0 that types its two wheels, and leaves the other cells as they are.
    ({"wheel_positions": [0, 1.8, 3.2, 4.8]}, "Wheels 3 and 4 are still"),
]
# What was typed into the calculators of earlier releases, and what they gave. Between them, these
# scripts use every defined name that the manuals of those releases promised.
OLD_SCRIPTS = json.loads((ROOT / "tests/stored/calculator-scripts.json").read_text("utf-8"))

# A bogie at 120 km/h, with a railway's own limits and speed boards.
BOGIE = NO_LIMITS | {
    "wheel_positions": [0, 1.8],
    "wheel_loads": [125, 125],
    "dynamic_method": "Chinese, electric",
    "speed": 120,
    "speed_steps": [20, 40, 60, 80, 100, 120],
    "temperature_drop": 0,
    "braking_stress": 0,
    "limit_moment": 55,
    "limit_reaction": 135,
    "limit_deflection": 5,
}
EISENMANN = {"dynamic_method": "Eisenmann", "eisenmann_t": 1}
# What is typed, the verdict, and the cautions.
VERDICTS = [
    ({}, "holds", ""),
    (NO_LIMITS, "unchecked", "unlimited"),
    ({"temperature_rise": 35}, "review", "buckling"),
    ({"temperature_rise": 35, "accept": "buckling"}, "holds", ""),
    ({"limit_tension": None}, "review", "unlimited"),
    ({"ballast_depth": 4500, "limit_subgrade": None}, "review", "unusual-input"),
    ({"wheel_positions": [0, 1.8], "wheel_loads": [125, 12.5]}, "review", "unusual-input"),
    (EISENMANN | {"speed": 80, "eisenmann_t": 0}, "review", "unusual-input"),
    ({"damage_kind": "hanging", "damage_gap": 0.003}, "review", "unusual-input"),
    (
        {"dynamic_method": "Chinese, diesel", "speed": 60, "radius": 700, "unbalanced_cant": 0.11},
        "review",
        "unusual-input",
    ),
    ({"limit_subgrade": 0.072}, "review", "overlap"),
    ({"limit_subgrade": 0.072, "ballast_method": "overlap"}, "exceeded", ""),
    ({"damage_kind": "joint"}, "review", "joint-impact"),
    (NO_LIMITS | {"damage_kind": "break", "limit_tension": 900}, "review", "break"),
    ({"stiffness": 6, "limit_deflection": None}, "review", "deflection"),
    (EISENMANN | {"speed": 165, "damage_kind": "hanging"}, "review", "high-speed"),
    ({"dynamic_method": "Chinese, diesel", "speed": 60, "radius": 700}, "review", "curve"),
    ({"damage_kind": "failed", "damage_count": 3, "limit_deflection": 4.5}, "exceeded", ""),
    ({"damage_kind": "hanging", "damage_count": 2}, "holds", ""),
]
SPEEDS = {
    "two failed sleepers": BOGIE | {"damage_kind": "failed", "damage_count": 2},
    "three failed sleepers": BOGIE | {"damage_kind": "failed", "damage_count": 3},
    "above 120 km/h": {"dynamic_method": "Chinese, electric", "speed": 160, "limit_reaction": 98},
    "in a curve, by a limit that is not in proportion to the load": {
        "dynamic_method": "Chinese, diesel",
        "speed": 93,
        "radius": 600,
        "unbalanced_cant": 60,
        "limit_tension": 230,
    },
    "by Eisenmann": {"dynamic_method": "Eisenmann", "speed": 500},
    "in North America": {"dynamic_method": "North American", "speed": 300, "sleeper_type": "B70"},
}
# Zhai's two springs are those of his paper. The rest come from a separate model.
CONE = {"layers_ballast_modulus": 200, "layers_subgrade_modulus": 120}
WIDE = {"sleeper_bearing": 1100, "sleeper_width": 300}
LAYERS = [
    (
        {"layers_pad": 65, "sleeper_width": 273, "spacing": 545},
        {"ballast_spring": 137.75, "subgrade_spring": 77.5, "stiffness": 28.132},
    ),
    (
        CONE | WIDE | {"ballast_depth": 200},
        {"ballast_spring": 518.01, "subgrade_spring": 96.068, "stiffness": 52.614},
    ),
    (
        CONE | WIDE | {"ballast_depth": 350, "layers_sleeper_pad": 0.2},
        {"ballast_spring": 360.49, "subgrade_spring": 114.49, "stiffness": 30.006},
    ),
    (WIDE | {"layers_method": "bedding modulus"}, {"bed_spring": 33, "stiffness": 27.049}),
    # Where e = b the cone is a frustum of a pyramid, whose spring is E·b·(b + 2h·tan 35°)/h.
    (
        {"sleeper_bearing": 300, "sleeper_width": 300, "ballast_depth": 200},
        {"ballast_spring": 110 * 0.3 * (0.3 + 0.4 * np.tan(np.radians(35))) / 0.2},
    ),
]


@pytest.fixture(scope="module")
def enter(office, typist):
    return typist(office / "en/calculator.xlsx")


def assert_peaks(found, inputs):
    expected = checked(inputs)
    for name, key in PEAKS.items():
        assert found[name] == pytest.approx(expected[key], rel=0.005), name


@pytest.mark.filterwarnings("ignore:The wheels are not listed in order")  # shuffled on purpose
@pytest.mark.parametrize("seed", range(12))
def test_the_peaks_are_within_half_a_percent_of_check(enter, seed):
    inputs = random_inputs(seed)
    assert_peaks(enter(inputs, *PEAKS), inputs)


@pytest.mark.parametrize(
    "script", OLD_SCRIPTS, ids=lambda each: f"{each['release']}: {each['what']}"
)
def test_a_script_for_an_earlier_release_gets_that_releases_results(enter, script):
    found = enter(script["typed"], *script["results"])
    for name, expected in script["results"].items():
        if isinstance(expected, str):
            assert found[name] == expected
        else:
            assert found[name] == pytest.approx(expected, rel=1e-6), name


@pytest.mark.parametrize("language", ["en", "zh"])
def test_every_item_of_every_list_can_be_picked(office, typist, enter, language):
    enter = enter if language == "en" else typist(office / "zh/calculator.xlsx")
    picks = ("rail", "vehicle", "damage_kind", "sleeper_type", "ballast_method", "layers_method")
    offered = enter({}, offers=picks)["offers"]
    assert (offered["rail"][1:], offered["vehicle"][1:]) == (list(RAILS), list(VEHICLES))
    assert language == "zh" or offered["damage_kind"] == list(KINDS)
    assert language == "zh" or offered["sleeper_type"][1:] == list(SLEEPERS)
    for number in range(1, len(RAILS) + 1 if language == "en" else len(KINDS) + 1):
        places = {name: number % len(items) for name, items in offered.items()}
        typed = {name: offered[name][place] for name, place in places.items()}
        found = enter(typed, "message", *PEAKS, *(f"{name}_number" for name in picks))
        assert found["message"] == ""
        assert {name: found[f"{name}_number"] - 1 for name in picks} == places
        if places["vehicle"]:
            kind = {"damage_kind": KINDS[places["damage_kind"]]}
            assert_peaks(found, AS_IT_COMES | typed | kind)


@pytest.mark.parametrize("method", ["spread", "talbot", "overlap"])
def test_the_strength_check_equals_checks(enter, method):
    typed = {"damage_kind": "failed", "dynamic_factor": 1.4, "temperature_rise": 35}
    typed |= {"ballast_depth": 500 if method == "overlap" else 300, "ballast_method": method}
    expected = judged(typed | {"sleeper_type": "CN-II"})
    results = {f"result_subgrade_{method}": expected["subgrade_MPa"]}
    for key, value in expected.items():
        if re.fullmatch(r"(.*stress.*|tension|compression|sleeper.*|ballast)_(MPa|kNm)", key):
            results[f"result_{key.rpartition('_')[0]}"] = value
    assert len(results) == 10

    own_sleeper = {"sleeper_type": "Typed below", "sleeper_length": 2500}
    found = enter(typed | own_sleeper, "utilisation", *results)
    assert {name: found[name] for name in results} == pytest.approx(results, rel=0.005)
    assert found["utilisation"] == pytest.approx(max(expected["utilisation"].values()), rel=0.005)


@pytest.mark.parametrize(("typed", "verdict", "cautions"), VERDICTS)
def test_the_verdict_and_its_cautions_are_those_of_check(enter, typed, verdict, cautions):
    expected = judged(typed)
    assert (expected["verdict"], ", ".join(expected["cautions"])) == (verdict, cautions)
    found = enter(typed, "verdict_code", "cautions", "verdict", "warning")
    assert (found["verdict_code"], found["cautions"]) == (verdict, cautions)
    assert ("Every limit holds" in found["verdict"]) == (verdict == "holds")
    if cautions:
        assert found["warning"].startswith(f"Caution “{cautions}”: ")


def test_a_break_gives_no_speed_and_cannot_be_accepted(enter):
    typed = {"damage_kind": "break", "damage_at": 600, "accept": "break"}
    found = enter(typed, "cautions", "speed_allowed", "speed_allowed_by", "warning")
    assert found["cautions"] == found["speed_allowed_by"] == "break"
    assert found["speed_allowed"] == 0
    assert "far worse" in found["warning"]  # since it lies over a sleeper


def test_a_cant_without_a_radius_is_pointed_out(enter):
    typed = {"dynamic_method": "Chinese, diesel", "speed": 80, "unbalanced_cant": 75}
    assert "no radius" in enter(typed, "warning")["warning"]
    assert "no radius" not in enter(typed | {"radius": 600}, "warning")["warning"]


def test_a_utilisation_close_to_1_is_not_called(enter):
    typed = {"limit_deflection": 1.002 * judged({})["deflection_max_mm"]}
    assert "close" in enter(typed, "cautions")["cautions"]


@pytest.mark.parametrize("kind", ["failed", "hanging", "joint"])
def test_lift_off_is_raised_wherever_it_would_exceed_a_limit(enter, kind):
    typed = BOGIE | NO_LIMITS | {"damage_kind": kind, "damage_count": 3, "damage_joint": 0}
    lifting = judged(typed, weight="0.8 kN")["deflection_max_mm"]
    found = enter(typed | {"limit_deflection": 0.9999 * lifting}, "cautions", "verdict_code")
    assert "lift-off" in found["cautions"]
    assert found["verdict_code"] == "review"


@pytest.mark.parametrize("name", SPEEDS)
def test_the_speed_to_post_is_that_of_check(enter, name):
    expected = judged(SPEEDS[name])
    assert expected["verdict"] == "exceeded"
    names = ("speed_allowed", "speed_allowed_by", "factor_on_load", "factor_on_stress")
    found = enter(SPEEDS[name], *names)
    assert found["speed_allowed"] == expected["speed_allowed_kmh"]
    assert found["speed_allowed_by"] == expected["speed_allowed_by"]
    assert found["factor_on_load"] == pytest.approx(expected["dynamic_factor"], rel=1e-12)
    assert found["factor_on_stress"] == expected["stress_factor"]


def test_over_hanging_sleepers_it_names_the_next_step_until_the_limits_hold(enter):
    typed = BOGIE | {"damage_kind": "hanging", "damage_count": 3, "damage_gap": 3}
    for speed, next_step in ((120, 100), (100, 80)):
        found = enter(typed | {"speed": speed}, "speed_allowed", "speed_message")
        assert found["speed_allowed"] == "–"
        assert f"next step down, {next_step} km/h" in found["speed_message"]
    found = enter(typed | {"speed": 80}, "speed_allowed", "speed_message")
    assert found["speed_allowed"] == judged(typed)["speed_allowed_kmh"] == 80
    assert "shorter void" in found["speed_message"]


@pytest.mark.parametrize(("typed", "springs"), LAYERS)
def test_D_from_the_layers(enter, typed, springs):
    expected = {f"layers_{name}": spring for name, spring in springs.items()}
    found = enter(typed | {"sleeper_type": "Typed below"}, *expected)
    assert {name: found[name] for name in expected} == pytest.approx(expected, rel=2e-4)


def test_a_joints_place_typed_in_metres_is_unusual(enter):
    found = enter({"damage_kind": "joint", "damage_at": 0.3}, "cautions", "caution_text")
    assert found["cautions"] == "joint-impact, unusual-input"
    assert "Sleeper to joint or break is outside the usual 1 to" in found["caution_text"]


def test_a_wrong_or_unusual_layer_is_named(enter):
    found = enter({"layers_pad": None}, "layers_stiffness", "layers_warning", "message")
    assert (found["layers_stiffness"], found["message"]) == ("–", "")
    assert "Rail pad: enter" in found["layers_warning"]
    found = enter({"layers_subgrade_modulus": 9000}, "layers_warning")
    assert "outside the usual 10 to 500 MPa/m" in found["layers_warning"]


def test_a_new_result_is_taken_up_unless_it_needs_a_peak_that_the_workbook_lacks():
    script = """
from trackgen.design.check import results, terms
from trackgen.design.model.quantities import LENGTH
def declared(name, source):
    text = "2 × {" + source + "}"
    arguments = {"size": source}
    return terms.Formula(name, name, LENGTH, text, lambda size: 2 * size,
                         arguments=arguments, limits=(name,))
new = declared("a", "lift_max"), declared("b", "a"), declared("c", "deflection_max")
results.FORMULAS += new
from trackgen.reports.excel.calculator import strength
print([each.name for each in new if each in strength.SHOWN], list(strength.LIMITS)[-2:])
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.strip() == "['c'] ['subgrade', 'c']"


@pytest.mark.parametrize("kind", KINDS)
def test_the_chart_shows_the_governing_peak_on_a_rail_in_equilibrium(enter, kind):
    inputs = AS_IT_COMES | {"damage_kind": kind, "damage_count": 2, "limit_deflection": 0.1}
    found = enter(inputs, "plot_x", "plot_M", "plot_y", "span_W", "span_wheel", "mark_x")
    x, M, y = (np.array(found[f"plot_{name}"]) for name in "xMy")
    assert y.max() == pytest.approx(checked(inputs)["deflection_max_mm"], rel=0.02)
    # Under each wheel, the moment's slope drops by its load.
    wheels = [at for at in found["span_wheel"] if abs(at) < 6]
    assert np.diff(wheels) == pytest.approx([1.6] * 3)
    for at in (at for at in wheels if abs(at / 0.6 - round(at / 0.6)) > 0.01):
        before, under, after = np.interp(at + np.array([-0.002, 0, 0.002]), x, M)
        assert (2 * under - before - after) / 0.002 == pytest.approx(125, rel=1e-3)
    marks = {"none": [], "joint": [0.3], "break": [0.3]}.get(kind, [0, 0.6])
    assert [at for at in found["mark_x"] if at < 6] == pytest.approx(marks)


def test_D_from_a_column_of_deflections(enter):
    stiffnesses = np.array([8, 33, 60, 400])
    K = 1e3 * stiffnesses * 0.55**3 / (24 * 210e6 * 3217e-8)
    deflections = (110 * column("sleeper", "R", K=K, x=0) / stiffnesses).tolist()
    typed = {"rail": "CN60", "spacing": 550, "measured_load": 110}
    found = enter(
        typed | {"measured_deflections": [*deflections, None, "n/a", -1]},
        "measured_stiffness",
        "measured_K",
        "measured_modulus",
    )
    assert found["measured_stiffness"][:4] == pytest.approx(stiffnesses, rel=2e-4)
    assert found["measured_K"][:4] == pytest.approx(K, rel=2e-4)
    assert found["measured_modulus"][:4] == pytest.approx(stiffnesses / 0.55, rel=2e-4)
    assert set(found["measured_stiffness"][4:]) == {""}
    found = enter({"measured_load": None}, "measured_stiffness", "measured_message")
    assert set(found["measured_stiffness"]) == {""}
    assert "Wheel load" in found["measured_message"]


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ({"measured_load": 12.5}, "Wheel load"),  # in tonnes
        ({"measured_deflections": [0.92, 0.036, 0.81]}, "Stiffness"),  # one in inches
        ({"measured_deflections": [0.92, 92, 0.81]}, "Stiffness"),  # one in hundredths
        ({"spacing": 1667}, "spacing"),  # sleepers to the kilometre
    ],
)
def test_a_slip_of_units_among_the_readings_gets_a_warning(enter, typed, named):
    assert enter({}, "measured_warning")["measured_warning"] == ""
    assert named in enter(typed, "measured_warning")["measured_warning"]


def at_the_section(EI, L, D, mu, at, loads):
    K = 1e3 * D * L**3 / (24 * EI)
    x = np.subtract.outer(at, at).ravel() / L

    def largest(table, quantity, places=x, **axes):
        line = column(table, quantity, K=K, x=np.clip(places, -999, 999), **axes)
        return (np.array(loads) @ line.reshape(len(at), -1)).max()

    either_side = (largest("soft-sleeper", "R_next", 1 + side * x, mu=mu) for side in (1, -1))
    return {
        "K_value": K,
        "moment_midspan": largest("midspan", "M") * L,
        "moment_sleeper": largest("sleeper", "M") * L,
        "reaction": largest("sleeper", "R"),
        "deflection": largest("sleeper", "R") / D,
        "soft_moment": largest("soft-sleeper", "M", mu=mu) * L,
        "soft_deflection": largest("soft-sleeper", "y", mu=mu) / D,
        "soft_reaction": largest("soft-sleeper", "R", mu=mu),
        "soft_reaction_next": max(either_side),
    }


@pytest.mark.parametrize("name", AT_THE_SECTION)
def test_the_names_of_release_1_0_equal_the_tables(enter, name):
    given = {"rail_EI": 6379.8, "spacing": 600, "soft_ratio": 0, "lookup_K": 0.05, "lookup_x": 0}
    given |= {"wheel_positions": [0, 1.8], "wheel_loads": [125, 125], "stiffness": 60}
    given |= AT_THE_SECTION[name]
    at, loads = (
        [v for v in given[f"wheel_{part}"] if v is not None] for part in ("positions", "loads")
    )
    track = given["rail_EI"], given["spacing"] / 1e3, given["stiffness"], given["soft_ratio"]
    expected = at_the_section(*track, at, loads)
    for table in ("midspan", "sleeper"):
        exact = trackgen.table(table, K=given["lookup_K"], x=given["lookup_x"])
        expected |= {f"lookup_{table}_{value}": exact[value][0] for value in exact.columns[2:]}
    expected["stress_foot"] = max(expected["moment_midspan"], expected["moment_sleeper"]) / 0.3755
    found = enter(given, "message", "moment_shares", "reaction_shares", *expected)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-9, abs=1e-14)
    assert found["message"] == ""
    for shares, total in (("moment_shares", "moment_midspan"), ("reaction_shares", "reaction")):
        assert_close(sum(filter(None, found[shares])), expected[total], 1e-9)


@pytest.mark.parametrize(
    ("typed", "complaint"), STOPS_EVERYTHING + STOPS_THE_PEAKS + STOPS_THE_VERDICT
)
def test_a_wrong_input_gives_a_message_and_no_number(enter, typed, complaint):
    static = ("K_value", "reaction", "soft_moment")
    found = enter(typed, "message", "verdict", "utilisation", *PEAKS, *static)
    assert complaint in found["message"] + found["verdict"]
    assert found["verdict"].startswith("No verdict")
    stopped = ["utilisation"]
    stopped += PEAKS if (typed, complaint) not in STOPS_THE_VERDICT else []
    stopped += static if (typed, complaint) in STOPS_EVERYTHING else []
    assert {found[name] for name in stopped} == {"–"}


@pytest.mark.parametrize(
    ("slip", "warning"),
    [
        ({"wheel_positions": [0, 1600, 3200, 4800]}, "positions in mm"),
        ({"wheel_loads": [25] * 4}, "in tonnes"),
        ({"limit_ballast": 500}, "Ballast pressure” is outside the usual 0 to 5 MPa"),
        ({"rail_Z_foot": 375_500}, "foot is outside"),
        ({"speed": 120}, "speed is not used"),
    ],
)
def test_a_likely_slip_is_named_and_gets_no_plain_holds(enter, slip, warning):
    found = enter(slip, "verdict_code", "warning")
    assert found["verdict_code"] == "review"
    assert warning in found["warning"]


def test_an_input_that_does_not_apply_may_be_blank(enter):
    unused = ("rail_EI", "wheel_loads", "damage_gap", "damage_at", "sleeper_width")
    picked = {"rail": "60E1", "vehicle": "LM71"}
    assert_peaks(enter(picked | dict.fromkeys(unused), *PEAKS), AS_IT_COMES)


def cell(book, name):
    ((sheet, where),) = book.defined_names[name].destinations
    return book[sheet][where.replace("$", "").partition(":")[0]]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_results_are_stored(office, language):
    path = office / language / "calculator.xlsx"
    book = openpyxl.load_workbook(path, data_only=True, read_only=True)
    assert_peaks({name: cell(book, name).value for name in PEAKS}, AS_IT_COMES)
    expected = at_the_section(6379.8, 0.6, 60, 0, [0, 1.6, 3.2, 4.8], [125] * 4)
    assert {name: cell(book, name).value for name in expected} == pytest.approx(expected, rel=1e-9)
    # The continuous foundation's moment under an end wheel, by Zimmermann.
    kx = (100e3 / (4 * 6379.8)) ** 0.25 * np.array([1e-30, 1.6, 3.2, 4.8])
    smeared = 125 * np.sum(np.exp(-kx) * (np.cos(kx) - np.sin(kx))) / (4 * kx[1] / 1.6)
    midspan = cell(book, "moment_midspan")
    assert midspan.parent.cell(midspan.row, 5).value == pytest.approx(smeared, rel=1e-9)


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_it_prints_on_two_legible_pages_as_a_calculation_to_sign(office, tmp_path, paper):
    sheet = "xl/worksheets/sheet1.xml"
    content = (office / "en/calculator.xlsx").read_bytes()
    size = {"A4": b'paperSize="9"', "Letter": b'paperSize="1"'}[paper]
    on_paper, changes = re.subn(rb'paperSize="\d+"', size, xlsx.part(content, sheet))
    assert changes == 1
    (tmp_path / "calculator.xlsx").write_bytes(xlsx.repacked(content, {sheet: on_paper}))
    libreoffice([tmp_path / "calculator.xlsx"], "pdf", tmp_path)
    first, second, third, *others = pdf_pages(tmp_path / "calculator.pdf")
    in_order = ["Site", "Name of the vehicle", "Every limit holds", "buckling", "Kind of damage"]
    assert sorted(in_order, key=first.index) == in_order
    in_order = ["Site", "Hogging", "Source of the limits", "Approved"]
    assert sorted(in_order, key=second.index) == in_order
    for page in (first, second):
        assert "PW-104" in page
        assert re.search(rf"trackgen\s+{trackgen.__version__}.*\b[0-9a-f]{{8}}\b", page, re.S)
    assert "Deflection (mm)" in third
    assert "sweep_" not in "".join(others)

    as_xml = ["pdftohtml", "-xml", "-stdout", "-i", "-zoom", "3", "-l", "2", "calculator.pdf"]
    printed = subprocess.check_output(as_xml, cwd=tmp_path, text=True)
    sizes = dict(re.findall(r'<fontspec id="(\d+)" size="(\d+)"', printed))
    # Only subscripts, which are single words, may be smaller.
    fonts = re.findall(r'font="(\d+)">(?:<b>)?\w+ \w+', printed)
    assert min(int(sizes[font]) for font in fonts) >= 8 * 3


def test_a_speed_that_lift_off_could_lower_says_at_most(enter):
    typed = BOGIE | NO_LIMITS | {"damage_kind": "failed", "damage_count": 2}
    at_80 = judged(typed | {"speed": 80}, weight="0.8 kN")["deflection_max_mm"]
    typed |= {"limit_deflection": 0.9999 * at_80}
    assert judged(typed, weight="0.8 kN")["speed_allowed_kmh"] == 60
    found = enter(typed, "speed_allowed", "speed_shown", "speed_message")
    assert (found["speed_allowed"], found["speed_shown"]) == (80, "at most 80 km/h")
    assert found["speed_message"].startswith("Post at most 80 km/h")
    assert enter(BOGIE, "speed_shown")["speed_shown"] == 120


def test_the_hand_methods_stresses_have_the_factor_for_lateral_load(enter):
    factors = {"stress_foot": 1.875, "soft_stress_head": 1.875, "reaction": 1.5}
    found = enter({"dynamic_factor": 1.5, "stress_factor": 1.25}, *factors, beside=list(factors))
    for name, factor in factors.items():
        assert found["beside"][name] == pytest.approx(factor * found[name]) != 0


OWN_EDITION = """
formats = ["xlsx"]
document = "PW-7"
logo = "logo.svg"
limits = { moment = "40 kip ft", deflection = "4 mm" }
rail = [
  { name = "60E1 worn", I = "2800 cm^4", Z_head = "300 cm^3", Z_foot = "360 cm^3" },
  { name = "60E1*", I = "2500 cm^4", Z_head = "280 cm^3", Z_foot = "340 cm^3" },
  { name = "stiff", rail = "54E1", E = "228 GPa" },
]
vehicle = [
  { name = "=Ore", wheels = [{ at = "0 m", load = "150 kN" }, { at = "1.7 m", load = "140 kN" }] },
  { name = "Long", file = "long.csv" },
]
table = [{ name = "summary", K = 0.1 }]
"""


def test_an_editions_calculator_offers_its_rails_vehicles_limits_and_logo(cli, typist, tmp_path):
    (tmp_path / "own.toml").write_text(OWN_EDITION)
    (tmp_path / "logo.svg").write_text(
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 3"><circle r="3"/></svg>'
    )
    axles = "".join(f"{2 * number},200\n" for number in range(21))
    (tmp_path / "long.csv").write_text("position (m),axle load (kN)\n" + axles)
    assert "does not offer the vehicle Long" in cli("build", "own.toml", "-o", "out").err
    path = tmp_path / "out/en/calculator.xlsx"
    assert "xl/media/image1.png" in zipfile.ZipFile(path).namelist()

    enter = typist(path)
    found = enter({}, "limit_moment", "limit_deflection", "limits_source", offers=["vehicle"])
    assert found["offers"]["vehicle"][1:] == ["=Ore", *VEHICLES]
    assert (found["limit_moment"], found["limit_deflection"]) == pytest.approx((54.2327, 4))
    assert found["limits_source"].startswith("From PW-7: Moment, Deflection.")
    thermal = enter({"rail": "stiff", "temperature_drop": 60}, "result_cold_stress")
    assert thermal["result_cold_stress"] == pytest.approx(228e3 * 11.8e-6 * 60)
    script = OLD_SCRIPTS[0]
    assert enter(script["typed"], "reaction")["reaction"] == pytest.approx(
        script["results"]["reaction"]
    )

    found = enter({"rail": "60E1*", "vehicle": "=Ore"}, *PEAKS)
    wheels = [{"at": "0 m", "load": "150 kN"}, {"at": "1.7 m", "load": "140 kN"}]
    track = {"I": "2500 cm^4", "spacing": "600 mm", "stiffness": "60 kN/mm"}
    expected = trackgen.check({"track": track, "train": {"wheels": wheels}})
    for name, key in PEAKS.items():
        assert found[name] == pytest.approx(expected[key], rel=0.005)


def nesting(formula):
    steps = [1 if bracket == "(" else -1 for bracket in re.findall("[()]", formula)]
    return max(accumulate(steps))


def test_it_needs_nothing_newer_than_excel_2007_and_locks_its_formulas(office):
    path = office / "en/calculator.xlsx"
    assert path.stat().st_size < 2e6
    book = openpyxl.load_workbook(path)
    cells = [c for sheet in book for c in sheet._cells.values() if c.data_type == "f"]
    formulas = [re.sub('".*?"', "", c.value) for c in cells]
    known = """ABS AND AVERAGE CHOOSE COS COUNT EXP FIXED IF IFERROR INDEX INT ISBLANK ISNUMBER LN
        LOOKUP MATCH MAX MEDIAN MIN MOD NOT OR RADIANS ROUND SIN SMALL SQRT SUM SUMPRODUCT TAN
        CHAR COUNTA FIND LOWER MID N ROUNDUP SEARCH SUBSTITUTE TRIM"""
    assert set(re.findall(r"([A-Z.]+)\(", " ".join(formulas))) <= set(known.split())
    assert max(len(c.value) for c in cells) < 8192
    longest = [formula for formula in formulas if len(formula) > 500]
    assert max(map(nesting, longest)) <= 64
    assert max(len(text) for c in cells for text in re.findall('"(.*?)"', c.value)) <= 255
    assert len({name.lower() for name in book.defined_names}) == len(book.defined_names)
    assert all(c.protection.locked for c in cells)
    assert all(sheet.protection.sheet and not sheet.protection.password for sheet in book)
    assert not any(cell(book, name).protection.locked for name in (*AS_IT_COMES, "lookup_K"))
    chart = zipfile.ZipFile(path).read("xl/charts/chart1.xml").decode()
    assert "<scatterStyle" in chart
    assert re.search('<legend>.*<overlay val="0" ?/>.*</legend>', chart)


@pytest.mark.parametrize(("typed", "is_open"), [("buckling", False), ("not buckling", True)])
def test_a_caution_that_is_denied_is_not_accepted(enter, typed, is_open):
    found = enter({"temperature_rise": 35, "accept": typed}, "cautions")
    assert ("buckling" in found["cautions"]) == is_open
