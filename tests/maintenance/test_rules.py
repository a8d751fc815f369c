"""Maintenance rules: their speeds, the patroller's table, and the separation of groups."""

import json

import openpyxl
import pandas as pd
import pytest
from support import AWKWARD, BOGIE, RAILED, ROOT, pdf_pages

import trackgen
from trackgen import InputError
from trackgen.maintenance.rules.keys import read_rule
from trackgen.maintenance.rules.rule import find_rule
from trackgen.maintenance.rules.separation import separation
from trackgen.reports.documents.rule_page import rule_page
from trackgen.reports.documents.rule_tables import patroller_tables
from trackgen.reports.html.rule_lookup import lookup_data
from trackgen.reports.layout.amounts import Printer
from trackgen.reports.terminal import as_text

STARTER = ROOT / "templates/editions/rule.toml"
CHINESE = {"method": "chinese", "speed": "120 km/h", "traction": "electric"}
STEPS = [f"{speed} km/h" for speed in (20, 40, 60, 80, 100, 120)]
CASE = {
    "track": RAILED | {"weight": "1.7 kN"},
    "train": BOGIE | {"dynamic_factor": CHINESE},
    "limits": {"moment": "55 kN m", "reaction": "135 kN", "deflection": "5 mm"},
    "speed": {"steps": STEPS},
}
SMALL = {"failed": 1, "hanging": 1, "gaps": "2 mm"}


@pytest.fixture(scope="module")
def rule():
    return find_rule(read_rule(CASE).scopes[0])


def row(rule, kind, count=None, gap=None):
    (found,) = (
        record
        for record in rule.records()
        if (record["kind"], record["count"], record["gap_mm"]) == (kind, count, gap)
    )
    return found


def test_the_speeds_are_those_of_a_separate_stiffness_model(rule):
    assert [row(rule, "failed", n)["speed_allowed_kmh"] for n in (1, 2, 3)] == [120, 40, 0]
    for count, at_3_mm in zip((1, 2, 3, 4, 5), (120, 60, 60, 60, 60), strict=True):
        speeds = [row(rule, "hanging", count, gap)["speed_allowed_kmh"] for gap in (1, 2, 3)]
        assert speeds == [120, 120, at_3_mm]
    for damage, utilisation, governing in (
        (("failed", 2), 1.2895, "moment"),
        (("hanging", 2, 3), 1.1162, "moment"),
        (("hanging", 3, 3), 1.0841, "reaction"),
    ):
        assert row(rule, *damage)["utilisation"] == pytest.approx(utilisation, rel=2e-4)
        assert row(rule, *damage)["governing"] == governing
    broken = row(rule, "break")
    assert (broken["speed_allowed_kmh"], broken["speed_allowed_by"]) == (0, "break")


def test_a_longer_void_is_not_rewarded(rule):
    alone = trackgen.check(
        CASE | {"defect": [{"kind": "hanging", "sleeper": "0:2", "gap": "3 mm"}]}
    )
    assert alone["speed_allowed_kmh"] == 80
    up_to = row(rule, "hanging", 3, 3)
    assert (up_to["speed_allowed_kmh"], up_to["speed_allowed_by"]) == (60, "moment")


def on_patrol(rule, units="si"):
    (table,) = patroller_tables([rule], Printer.chosen("en", units))
    return dict(table.texts[1:])


def test_the_patroller_reads_the_same_speeds_in_fewer_rows(rule):
    assert on_patrol(rule) == {
        "Sound track": "120",
        "1 failed": "120",
        "2 failed": "40",
        "3 failed": "0 (stop)",
        "1 hanging, gap up to 3 mm": "120",
        "2 to 5 hanging, gap up to 2 mm": "120",
        "2 to 5 hanging, gap up to 3 mm": "60",
        "Broken rail": "0 (stop)",
    }


def test_a_gap_in_inches_is_a_fraction_that_is_never_rounded_up(rule):
    assert "2 to 5 hanging, gap up to 7/64 in" in on_patrol(rule, "us")  # 3 mm is 7.56/64
    inches = Printer.chosen("en", "us")
    assert [inches.gap(size * 0.0254) for size in (0.125, 1, 1.5)] == ["1/8 in", "1 in", "1 1/2 in"]


def test_the_patroller_gets_the_worst_stiffness():
    stiffnesses = {"failed": 1, "hanging": 0, "stiffness": ["60 kN/mm", "35 kN/mm"]}
    rule = find_rule(read_rule(CASE | {"rules": stiffnesses}).scopes[0])
    assert on_patrol(rule)["1 failed"] == "100"  # as at 35 kN/mm


def test_a_second_group_at_the_separation_adds_under_two_per_cent(rule):
    def utilisation(*groups):
        return max(trackgen.check(CASE | {"defect": list(groups)})["utilisation"].values())

    def void(first, count):
        return {"kind": "hanging", "sleeper": f"{first}:{first + count - 1}", "gap": "2.5 mm"}

    between = separation(rule)
    assert 2 <= between <= 8
    assert utilisation(void(0, 1), void(2, 1)) > 1.02 * utilisation(void(0, 1))
    for count in (1, 3):
        alone = utilisation(void(0, count))
        for further in (0, 1, 2):
            assert (
                utilisation(void(0, count), void(count + between + further, count)) < 1.02 * alone
            )


def test_each_cell_is_the_check_of_that_damage_down_to_the_subgrade():
    case = CASE | {
        "track": CASE["track"] | {"stiffness_below": "90 kN/mm"},
        "train": CASE["train"] | {"unsprung_mass": "2500 kg"},
        "sleeper": {"type": "CN-III"},
        "ballast": {"depth": "450 mm"},
        "limits": {"subgrade": "0.15 MPa"},
    }
    joint = {"stiffness": "3000 kN m/rad", "dip": "30 mrad"}
    frame = trackgen.rules(case | {"rules": SMALL | {"stiffness": "40 kN/mm", "joints": [joint]}})
    softer = case["track"] | {"stiffness": "40 kN/mm", "stiffness_below": "60 kN/mm"}
    for kind, defect in (
        ("hanging", {"sleeper": 0, "gap": "2 mm"}),
        ("joint", joint | {"at": "0.3 m"}),
    ):
        checked = trackgen.check(case | {"track": softer, "defect": [defect | {"kind": kind}]})
        (cell,) = frame[frame.kind == kind].itertuples()
        assert cell.utilisation == pytest.approx(checked["utilisation"]["subgrade"], rel=2e-4)
        assert cell.speed_allowed_kmh == checked["speed_allowed_kmh"]
    assert cell.speed_allowed_kmh < 120


def test_ceilings_count():
    ceilings = [{"kind": "failed", "speed": "60 km/h"}, {"kind": "break", "speed": "20 km/h"}]
    case = CASE | {"limits": {"moment": "150 kN m"}, "rules": SMALL}
    frame = trackgen.rules(case | {"speed": {"steps": STEPS, "ceilings": ceilings}})
    assert frame.kind.tolist() == ["sound", "failed", "hanging", "break"]
    assert frame.speed_allowed_kmh.tolist() == [120, 60, 120, 20]
    assert frame.speed_allowed_by[1] == "ceiling"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"train": BOGIE}, "needs the line's speed"),
        ({"limits": {}}, "needs a limit"),
        ({"defect": [{"kind": "failed", "sleeper": 0}]}, r"takes no \[\[defect\]\]"),
        ({"rules": {"gap": ["1 mm"]}}, "did you mean 'gaps'"),
        ({"rules": {"gaps": ["0 mm"]}}, "does not hang"),
        ({"rules": {"gaps": [2]}}, "has no unit"),
        ({"rules": {"failed": -1}}, "failed"),
        ({"rules": {"joints": [{"stiffness": "9 kN m/rad", "dip": "9 mrad"}]}}, "unsprung_mass"),
        ({"rules": {"stiffness": ["60 N/m"]}}, "out of range"),
        ({"rules": {"hanging": 500, "gaps": [f"{n} mm" for n in range(1, 42)]}}, "limit of 20,000"),
    ],
)
def test_a_rule_that_cannot_be_made_is_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        trackgen.rules(CASE | change)


@pytest.mark.parametrize(("gaps", "in_mm"), [("20 cm", 200), (["0.003 mm", "2 mm"], 0.003)])
def test_an_unusual_gap_is_a_warning_and_a_caution(gaps, in_mm):
    with pytest.warns(UserWarning, match=f"gap under a sleeper of {in_mm} mm"):
        frame = trackgen.rules(CASE | {"rules": SMALL | {"gaps": gaps}})
    assert "unusual-input" in frame[frame.kind == "hanging"].cautions.iloc[0]


def test_the_command_writes_one_page_and_the_same_rows_in_every_format(cli, tmp_path):
    title = "Failed and hanging sleepers on the North branch"
    text = STARTER.read_text("utf-8").replace(f'"{title}"', f"'{AWKWARD}'")
    (tmp_path / "rule.toml").write_text(text, "utf-8")
    outputs = [part for kind in ("pdf", "xlsx", "csv", "html") for part in ("-o", f"r.{kind}")]
    result = cli("rules", "rule.toml", "--json", *outputs)
    assert (result.status, result.err) == (0, "")

    speeds = [record["speed_allowed_kmh"] for record in json.loads(result.out)]
    assert pd.read_csv(tmp_path / "r.csv").speed_allowed_kmh.tolist() == speeds
    book = openpyxl.load_workbook(tmp_path / "r.xlsx")
    assert [cell.value for cell in book.worksheets[1]["F"][1:]] == speeds
    assert (book.worksheets[0]["A1"].value, book.worksheets[0]["A1"].data_type) == (AWKWARD, "s")
    (page,) = pdf_pages(tmp_path / "r.pdf")
    assert "3 hanging by 3 mm 80 A* 60 A* 40 B" in " ".join(page.split())
    assert "0 (stop)" in page


def test_thirty_damages_by_six_stiffnesses_fit_one_page_in_chinese(cli, tmp_path):
    text = STARTER.read_text("utf-8").replace('"3 mm"]', '"3 mm", "4 mm", "5 mm"]')
    text = text.replace('"80 kN/mm"]', '"80 kN/mm", "20 kN/mm", "30 kN/mm", "100 kN/mm"]')
    (tmp_path / "rule.toml").write_text(text, "utf-8")
    assert cli("rules", "rule.toml", "-q", "-o", "r.pdf", "--lang", "zh").status == 0
    assert len(pdf_pages(tmp_path / "r.pdf")) == 1


def test_speed_boards_in_mph_are_printed_in_mph(cli, tmp_path):
    text = STARTER.read_text("utf-8").partition("[speed]")[0].replace("120 km/h", "70 mph")
    (tmp_path / "rule.toml").write_text(text + "[rules]\nhanging = 0", "utf-8")
    out = cli("rules", "rule.toml").out
    assert "70 mph" in out
    assert "km/h" not in out


def test_options_that_are_all_in_mph_are_compared_in_mph(cli, tmp_path):
    text = STARTER.read_text("utf-8").partition("[speed]")[0].replace("120 km/h", "70 mph")
    (tmp_path / "a.toml").write_text(text, "utf-8")
    (tmp_path / "b.toml").write_text(text.replace("60E1", "54E1"), "utf-8")
    out = cli("check", "a.toml", "b.toml").out
    assert ("mph" in out, "km/h" in out) == (True, False)


def test_a_check_says_that_it_leaves_the_rules_out():
    with pytest.warns(UserWarning, match="trackgen rules"):
        trackgen.check(STARTER)


def test_the_patroller_is_safe_between_two_values_of_D(cli, tmp_path):
    """By the separate model, this void allows 115 km/h at both ends, and 105 at 32 kN/mm."""
    scope = {"failed": 0, "hanging": 1, "gaps": "4 mm", "stiffness": ["20 kN/mm", "40 kN/mm"]}
    rule = find_rule(
        read_rule(CASE | {"limits": {"moment": "55 kN m"}, "speed": {}, "rules": scope}).scopes[0]
    )
    page = " ".join(as_text(rule_page([rule], [5], Printer.chosen("en", "si"))).split())
    assert "1 hanging, gap up to 4 mm 105" in page
    assert "any support stiffness D from 20 to 40 kN/mm" in page
    assert "1 hanging by 4 mm 115 A →105 115 A" in page
    (row,) = (
        each
        for each in lookup_data("a", rule, Printer.chosen("en", "si"))["rows"]
        if "4 mm" in each["damage"]
    )
    assert (row["speeds"], row["between"]["speeds"]) == ([115, 115], [105])


def test_a_peak_between_two_samples_of_D_is_found():
    """The limit is set just under the peak, which a fine sweep of checks finds."""
    void = [{"kind": "hanging", "sleeper": 0, "gap": "4.2 mm"}]
    sweep = [CASE["track"] | {"stiffness": f"{27 + 0.25 * step} kN/mm"} for step in range(16)]
    peak = max(
        trackgen.check(CASE | {"track": each, "defect": void, "limits": {}})["moment_max_kNm"]
        for each in sweep
    )
    scope = {"failed": 0, "hanging": 1, "gaps": "4.2 mm", "stiffness": ["20 kN/mm", "40 kN/mm"]}
    frame = trackgen.rules(CASE | {"limits": {"moment": f"{0.9985 * peak} kN m"}, "rules": scope})
    assert frame[frame.kind == "hanging"].speed_to_next_D_kmh.min() == 100


def test_damage_that_cannot_be_solved_gives_zero_and_stops_no_rule(cli, tmp_path):
    text = (
        STARTER.read_text("utf-8").partition("[rules]")[0] + "[rules]\nfailed = 24\nhanging = 0\n"
    )
    (tmp_path / "rule.toml").write_text(text, "utf-8")
    result = cli("rules", "rule.toml", "--json", "-o", "r.xlsx")
    (longest,) = (row for row in json.loads(result.out) if row["count"] == 24)
    assert (result.status, longest["speed_allowed_kmh"], longest["utilisation"]) == (0, 0, None)


def test_the_separation_holds_on_the_stiffest_track_too():
    case = CASE | {"limits": {"moment": "48 kN m"}, "speed": {}}
    case["train"] = {"vehicle": "SS8 bogie", "dynamic_factor": CHINESE}
    scope = {"failed": 0, "stiffness": ["30 kN/mm", "200 kN/mm"]}
    between = separation(find_rule(read_rule(case | {"rules": scope}).scopes[0]))
    case["track"] = case["track"] | {"stiffness": "200 kN/mm"}

    def utilisation(*firsts):
        voids = [{"kind": "hanging", "sleeper": f"{at}:{at + 3}", "gap": "3 mm"} for at in firsts]
        return trackgen.check(case | {"defect": voids})["utilisation"]["moment"]

    assert utilisation(0, 4 + between) < 1.02 * utilisation(0) < utilisation(0, 5)


def test_the_separation_holds_for_two_single_sleepers():
    case = CASE | {"limits": {"deflection": "5 mm"}, "speed": {}}
    case["train"] = {"vehicle": "LM71", "dynamic_factor": CHINESE}
    case["track"] = case["track"] | {"stiffness": "30 kN/mm"}
    scope = {"failed": 0, "stiffness": ["30 kN/mm", "120 kN/mm"]}
    between = separation(find_rule(read_rule(case | {"rules": scope}).scopes[0]))

    def utilisation(*sleepers):
        voids = [{"kind": "hanging", "sleeper": list(sleepers), "gap": "3 mm"}]
        return trackgen.check(case | {"defect": voids})["utilisation"]["deflection"]

    assert utilisation(0, 1 + between) < 1.02 * utilisation(0) < utilisation(0, 2)


def test_the_separation_is_that_of_the_softest_track():
    def between(*stiffnesses):
        scope = {"failed": 1, "hanging": 0, "stiffness": [f"{each} kN/mm" for each in stiffnesses]}
        return separation(find_rule(read_rule(CASE | {"rules": scope}).scopes[0]))

    assert between(5, 200) == between(5) > between(200)
