"""The manual's reference pages say what the program declares."""

import re
from dataclasses import fields

import pytest
from support import ROOT, assert_printed, check

from trackgen.design.check.cautions import CODES
from trackgen.design.check.results import LIMITS
from trackgen.design.model import defects, dynamic
from trackgen.design.model.case import Traffic
from trackgen.design.model.parameters import parameters_of
from trackgen.design.model.plausibility import INPUTS
from trackgen.design.model.rails import RAILS, STEEL, Rail
from trackgen.design.model.speed_rules import Ceiling
from trackgen.design.model.substructure import SLEEPERS, Ballast, Sleeper, Subgrade
from trackgen.design.model.track import Track
from trackgen.design.model.vehicles import VEHICLES
from trackgen.design.schema import case_file, speed_keys, train_keys

# For each heading of the page of keys: the file's form, and the models that declare its numbers.
TABLES = {
    "`[track]`": (case_file.TrackKeys, [Rail, Track]),
    "`[train]`": (train_keys.TrainKeys, [Traffic]),
    "`[sleeper]`": (case_file.SleeperKeys, [Sleeper]),
    "`[ballast]`": (case_file.BallastKeys, [Ballast]),
    "`[subgrade]`": (case_file.SubgradeKeys, [Subgrade]),
    "`ceilings`": (speed_keys.CeilingKeys, [Ceiling]),
    "`dynamic_factor`": ("method", dynamic.METHODS),
    "`[[defect]]`": ("kind", defects.KINDS),
}


def text_of(page):
    return (ROOT / "docs" / page).read_text("utf-8")


def rows_under(heading, page="case-keys.md"):
    """Each name in the first column of a section's table, with the other cells of its row."""
    section = text_of(page).split(f"# {heading}\n")[1].split("\n#")[0]
    rows = []
    for line in section.splitlines():
        if line.startswith("| `"):
            names, *cells = (cell.strip() for cell in line[1:-1].split("|"))
            rows += [(name, cells) for name in re.findall("`(.*?)`", names)]
    return rows


def keys_under(heading, page="case-keys.md"):
    return {name for name, _ in rows_under(heading, page)}


def ranges_under(heading):
    return {(key, unit, usual) for key, (_, unit, _, usual) in rows_under(heading) if usual}


def usual_range(parameter):
    return " to ".join(f"{end:,.10g}".replace("-", "−") for end in parameter.usual)


def declared(key, parameter):
    return key, parameter.quantity.si.text, usual_range(parameter)


@pytest.mark.parametrize("heading", TABLES)
def test_every_key_is_listed(heading):
    form, models = TABLES[heading]
    if isinstance(form, str):  # the key that tells which of several models a table is
        keys = {form}
        for model in models:
            keys.update(field.name for field in fields(model))
    else:
        keys = set(form.model_fields)
    assert keys_under(heading) == keys


def test_every_key_at_the_top_of_a_case_is_listed():
    tables = set(re.findall(r"^## `\[+(\w+)", text_of("case-keys.md"), re.MULTILINE))
    assert keys_under("The top of the file") | tables >= set(case_file.CaseFile.model_fields)
    assert keys_under("`[speed]`") == set(speed_keys.SpeedKeys.model_fields)


@pytest.mark.parametrize("heading", TABLES)
def test_the_units_the_usual_ranges_and_the_defaults(heading):
    defaults = {key: cells[2] for key, cells in rows_under(heading)}
    expected = set()
    for model in TABLES[heading][1]:
        for field, parameter in parameters_of(model).items():
            expected.add(declared(parameter.key, parameter))
            default = getattr(model, field, None)
            if default is not None:
                assert defaults[parameter.key] == f"{default / parameter.quantity.si.size:g}"
    assert ranges_under(heading) == expected


def test_the_usual_ranges_of_limits_steps_and_wheels():
    limits = {declared(key, INPUTS[quantity.name]) for key, quantity in LIMITS.items()}
    assert ranges_under("`[limits]`") == limits
    assert ranges_under("`[speed]`") == {declared("steps", INPUTS["speed"])}
    assert f"is {usual_range(INPUTS['wheel_load'])} kN" in text_of("case-keys.md")
    assert f"is {usual_range(INPUTS['axle_gap'])} m" in text_of("case-keys.md")


def test_every_caution_and_every_key_of_the_json_is_explained():
    assert keys_under("The cautions", "verdict.md") == set(CODES)
    of_places = ("_at_m", "_train_m", "_turned")
    keys = {key for key in check() if not key.endswith(of_places)}
    assert keys <= keys_under("JSON", "verdict.md")


def test_the_built_in_figures():
    assert keys_under("Vehicles", "built-in.md") == set(VEHICLES)

    rails = dict(rows_under("Rails", "built-in.md"))
    assert rails.keys() == RAILS.keys()
    for name, rail in RAILS.items():
        figures = (rail.EI / STEEL * 1e8, rail.Z_head * 1e6, rail.Z_foot * 1e6)
        for figure, printed in zip(figures, rails[name], strict=False):
            assert_printed(figure, printed)

    sleepers = dict(rows_under("Sleepers", "built-in.md"))
    assert sleepers.keys() == SLEEPERS.keys()
    for name, each in SLEEPERS.items():
        sizes = (each.length, each.width, each.rail_centres, each.bearing, each.load_width)
        expected = [1e3 * size for size in sizes] + [each.centre_share]
        assert list(map(float, sleepers[name])) == pytest.approx(expected)
