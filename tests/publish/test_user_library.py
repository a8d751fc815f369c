"""An edition's own rails and vehicles."""

import shutil

import pandas as pd
import pytest
from editions import replace_in_csv
from support import assert_peaks

from trackgen import InputError
from trackgen.publish.audit.diff import diff
from trackgen.publish.audit.verify import verify
from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition

# 60E1 and LM71 under other names. "NA" is one that pandas would take for a missing value.
RAIL = '[[rail]]\nname = "NA"\nI = "3038 cm^4"\nZ_head = "333.6 cm^3"\nZ_foot = "375.5 cm^3"\n'
VEHICLE = '[[vehicle]]\nname = "Ore wagon-2"\nfile = "axles.csv"\n'
TABLE = '[[table]]\nname = "train-failed"\ncount = 2\nD_kN_per_mm = 60\n'
OWN = TABLE + 'rail = "na"\nvehicle = "ore wagon-2"\n'


@pytest.fixture
def edition(tmp_path):
    def read(*parts, load=250):
        rows = "".join(f"{at},{load}\n" for at in (0, 1.6, 3.2, 4.8))
        (tmp_path / "axles.csv").write_text("position (m),axle load (kN)\n" + rows)
        (tmp_path / "own.toml").write_text('formats = ["csv"]\n' + "".join(parts))
        return read_edition(tmp_path / "own.toml")

    return read


def test_they_are_tabulated_verified_and_rebuilt_when_a_list_changes(edition, tmp_path):
    out = tmp_path / "out"
    assert build(edition(RAIL, VEHICLE, OWN), out, workers=1).notices == []
    (row,) = pd.read_csv(out / "csv/train-failed.csv", keep_default_na=False).to_dict("records")
    assert_peaks(row, "40.598 -18.819 99.633 2.7684")
    assert (row["rail"], row["vehicle"]) == ("NA", "Ore wagon-2")
    (tmp_path / "axles.csv").unlink()  # the manifest holds the wheels
    assert verify(out).faults == []
    assert not build(edition(RAIL, VEHICLE, OWN), out, workers=1).changed
    assert build(edition(RAIL, VEHICLE, OWN, load=260), out, workers=1).changed


@pytest.mark.parametrize("name", ["60E1", "D4"])
def test_a_case_rule_or_line_says_that_it_is_not_for_an_own_namesake(edition, tmp_path, name):
    case = """
    track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm", weight = "1.7 kN" }
    limits = { moment = "60 kN m" }
    [train]
    vehicle = "D4"
    dynamic_factor = { method = "eisenmann", speed = "80 km/h", t = 2, s = 0.2 }
    """
    (tmp_path / "case.toml").write_text(case)
    (tmp_path / "rule.toml").write_text(case)
    (tmp_path / "line.toml").write_text(case + '[line]\ndefects = "list.csv"\n')
    (tmp_path / "list.csv").write_text("position,kind\n")
    files = 'cases = ["case.toml"]\nrules = ["rule.toml"]\nlines = ["line.toml"]\n'

    def namesakes(own):
        read = edition(files, own, TABLE)
        loaded = [read.cases["case"], read.rules["rule"].loaded, read.lines["line"].loaded]
        return [[n.values["name"] for n in each.notices if n.key == "namesake"] for each in loaded]

    worn = RAIL.replace("NA", "60e1").replace("333.6", "260")
    own = worn if name == "60E1" else VEHICLE.replace("Ore wagon-2", "D4")
    assert namesakes(own) == [[name]] * 3
    assert namesakes(RAIL + VEHICLE) == [[]] * 3


def test_what_is_unused_or_unlikely_gets_a_notice(edition, tmp_path):
    outcome = build(edition(VEHICLE, TABLE, load=0.25), tmp_path / "out", workers=1)
    light, unused = outcome.notices
    assert light.startswith("Ore wagon-2: A wheel load of 0.125 kN")
    assert unused.startswith("No table uses the vehicle Ore wagon-2")


@pytest.mark.parametrize(
    ("parts", "message"),
    [
        ([RAIL, RAIL, TABLE], "two of its rails are called 'NA'"),
        (['[[rail]]\nname = "X"\nI = "3038 cm^4"\n', TABLE], "rail 'X': its stresses need Z_head"),
        ([RAIL.replace("NA", "a,b"), TABLE], "no comma"),
        ([RAIL, TABLE, 'rail = "NB"'], "unknown rail 'NB'.*this one has NA"),
        ([TABLE, 'limits = { stress_foot = "200 MPa" }'], "unknown key 'stress_foot'"),
        (['[[table]]\nname = "summary"\nlimits = { stress = "2 MPa" }'], "can have no limits"),
        (['[limits]\nstress = "2 MPa"\n[[table]]\nname = "summary"'], "needs a design table"),
    ],
)
def test_refusals(edition, parts, message):
    with pytest.raises(InputError, match=message):
        edition(*parts)


def test_a_name_is_never_a_formula_in_csv(edition, tmp_path):
    rail = RAIL.replace("NA", "'@rail")
    vehicle = '[[vehicle]]\nname = "=1+2"\naxles = [{ at = "0 m", load = "20 t" }]\n'
    table = '[[table]]\nname = "train"\nD_kN_per_mm = 60\nrail = "\'@rail"\nvehicle = "=1+2"\n'
    out = tmp_path / "out"
    build(edition(rail, vehicle, table), out, workers=1)
    (row,) = pd.read_csv(out / "csv/train.csv").to_dict("records")
    assert (row["rail"], row["vehicle"]) == ("''@rail", "'=1+2")
    assert row["moment_min_kNm"] < 0  # a negative number is still a number
    assert verify(out).faults == []

    release_1_1 = shutil.copytree(out, tmp_path / "unguarded")
    replace_in_csv(release_1_1, "train", b"''@rail", b"'@rail")
    replace_in_csv(release_1_1, "train", b"'=1+2", b"=1+2")
    assert verify(release_1_1).faults == []
    changes = diff(release_1_1, out)
    assert (changes.tables, changes.files) == ({}, ["csv/train.csv"])
