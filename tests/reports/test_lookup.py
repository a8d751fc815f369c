"""The look-up sheet of tables.xlsx, typed into in LibreOffice."""

import numpy as np
import openpyxl
import pytest
from support import column, laid_out, workbook_of

import trackgen

RESULTS = ("find_value", "find_error", "find_message", "find_unit")
# A table, a quantity, a case as its list has it, and that case's axes.
SERIES = [
    ("sleeper", "R", "–", {}),
    ("midspan", "y", "–", {}),
    ("failed-sleeper", "M", "count = 2", {"count": 2}),
    ("hanging-sleeper", "R_next", "count = 1, gap = 0.25", {"count": 1, "gap": 0.25}),
    ("joint", "y", "ζ = 2", {"zeta": 2}),
]
TABLES = {
    "train": {"rail": "CN60", "vehicle": "DF4"},
    "train-hanging": {
        "rail": "60E1",
        "vehicle": "LM71",
        "weight_kN": 1.7,
        "count": 2,
        "gap_mm": [1, 2],
    },
    "midspan": {"x": "0:3:0.025"},
    "sleeper": {"x": "0:3:0.025"},
    "failed-sleeper-peaks": {"K": "0.005:1:R10"},
    **{name: {} for name in ("failed-sleeper", "hanging-sleeper", "joint", "failed-support")},
    **{name: {} for name in ("torsion", "beam-spans", "end-stiffness")},
    "link-slab-paper": {},
    "link-slab": {"bearings": ["held", "free"]},
    "soft-sleeper": {"mu": 0.5, "K": [0.01, 1], "x": "0:3:0.25"},
    "broken-rail-peaks": {"overhang": 0.5, "K": [0.01, 1]},
}


@pytest.fixture(scope="module")
def enter(typist, tmp_path_factory):
    layouts = [laid_out(name, **axes) for name, axes in TABLES.items()]
    return typist(workbook_of(tmp_path_factory.mktemp("lookup") / "tables.xlsx", *layouts))


def picks(table, quantity, case="–", **typed):
    named = {"table": table, "quantity": quantity, "case": case, **typed}
    return {f"find_{name}": value for name, value in named.items()}


@pytest.mark.parametrize(("table", "quantity", "case", "axes"), SERIES)
def test_the_bound_holds_between_the_listed_points(enter, table, quantity, case, axes):
    random = np.random.default_rng(1)
    for K, x in zip(0.005 * 200 ** random.random(8), 3 * random.random(8) ** 2, strict=True):
        found = enter(picks(table, quantity, case, K=K, x=x), *RESULTS)
        assert found["find_message"] == ""
        exact = column(table, quantity, K=K, x=x, **axes)[0]
        assert abs(found["find_value"] - exact) <= found["find_error"]
        if not axes:
            assert found["find_error"] < 0.01 * column(table, quantity, K=K, x=0)[0]


def test_a_listed_point_is_exact_and_the_cells_round_a_value_are_shown(enter):
    found = enter(picks("sleeper", "M", K=0.05, x=0.3), *RESULTS)
    assert found["find_value"] == pytest.approx(column("sleeper", "M", K=0.05, x=0.3)[0], rel=1e-14)
    assert (found["find_error"], found["find_unit"]) == (0, "WL")
    corners = ("find_low_low", "find_high_low", "find_low_high", "find_high_high")
    found = enter(picks("sleeper", "M", K=0.052, x=0.01), "find_value", *corners)
    listed = column("sleeper", "M", K=[0.05, 0.056], x=[0, 0.025])
    assert [found[name] for name in corners] == pytest.approx(listed, rel=1e-14)
    assert found["find_value"] == pytest.approx(np.outer([2, 1], [0.6, 0.4]).ravel() @ listed / 3)


def test_a_symmetrical_line_takes_a_negative_x(enter):
    found = enter(picks("sleeper", "M", K=0.05, x=-0.3), *RESULTS)
    assert found["find_value"] == pytest.approx(column("sleeper", "M", K=0.05, x=-0.3)[0])


def test_K_from_a_rail_and_a_table_in_which_K_runs_down(enter):
    track = {"K": None, "rail": "54E1", "spacing": 650, "stiffness": 45}
    found = enter(picks("failed-sleeper-peaks", "M_max", "count = 3", **track), *RESULTS)
    K = 45e6 * 0.65**3 / (24 * 210e9 * 2338e-8)
    exact = column("failed-sleeper-peaks", "M_max", K=K, count=3)[0]
    assert abs(found["find_value"] - exact) <= found["find_error"] < 0.025 * exact


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        (picks("sleeper", "R", K=10.01), "K is outside this table, which runs from 0.002 to 10."),
        (picks("sleeper", "R", K=0.0019), "K is outside"),
        (picks("sleeper", "R", x=3.01), "x (L) is outside"),
        (picks("sleeper", "R", x=-3.01), "x (L) is outside this table, which runs from -3 to 3."),
        (picks("soft-sleeper", "R_next", K=1, x=-0.25), "which runs from 0 to 3."),
        (picks("torsion", "B", "load: point", K=5, x=-0.5), "x (l) is outside"),
        (picks("sleeper", "R", rail=None), "Type K, or pick a rail"),
        (picks("sleeper", "R", K="soft"), "K is outside"),
        (picks("sleeper", "R", x=None), "Type x"),
        (picks("sleeper", "R", spacing=None), "Type K, or pick a rail"),
        (picks("sleeper", "y"), "Pick from each list"),
        (picks("joint", "y"), "Pick from each list"),
        (picks("*", "R"), "Pick from each list"),
        (picks("failed-support", "M", "count = 1", x=1.5), "cannot be interpolated"),
    ],
)
def test_it_says_why_there_is_no_value(enter, typed, complaint):
    found = enter(typed, *RESULTS)
    assert complaint in found["find_message"]
    assert found["find_value"] == found["find_error"] == "–"


@pytest.mark.parametrize(
    ("typed", "axis"),
    [
        (picks("soft-sleeper", "M", K=0.1, x=0), "K"),  # across
        (picks("broken-rail-peaks", "M_min", "overhang = 0.5", K=0.1), "K"),  # down
        (picks("torsion", "B", "load: point", K=50, x=1.45), "x (l)"),
        (picks("torsion", "B", "load: point", K=10, x=1.45), "x (l)"),  # the first coarse column
    ],
)
def test_it_gives_no_value_where_the_steps_are_too_coarse(enter, typed, axis):
    found = enter(typed, *RESULTS)
    assert f"The steps in {axis} are too coarse" in found["find_message"]
    assert found["find_value"] == found["find_error"] == "–"


def test_a_coarse_table_still_gives_its_listed_points_and_its_fine_columns(enter):
    found = enter(picks("soft-sleeper", "M", K=1, x=0.25), *RESULTS)
    assert found["find_value"] == pytest.approx(column("soft-sleeper", "M", mu=0.5, K=1, x=0.25)[0])
    found = enter(picks("torsion", "B", "load: point", K=5, x=1.45), *RESULTS)
    exact = column("torsion", "B", load="point", lambda_l=5, x=1.45)[0]
    assert abs(found["find_value"] - exact) <= found["find_error"]


def test_words_down_the_side_or_across_are_picked_as_cases(enter):
    measured = "item: Frequency, inner span (Hz), source: paper's check"
    found = enter(picks("link-slab-paper", "value", measured), *RESULTS)
    assert (found["find_value"], found["find_error"]) == (5.86, 0)  # Ding et al., table 4
    found = enter(
        picks("link-slab-paper", "value", measured.replace("inner span", "simple beam")), *RESULTS
    )
    assert found["find_message"] == "This table has no value there."
    for bearings in ("held", "free"):
        found = enter(picks("link-slab", "f_inner", f"bearings: {bearings}"), *RESULTS)
        exact = column("link-slab", "f_inner", bearings=bearings)[0]
        assert found["find_value"] == pytest.approx(exact)


def test_the_lists_lead_to_every_table_with_numbers(enter):
    tables = enter({}, offers=["find_table"])["offers"]["find_table"]
    assert [title.rpartition(" ")[2] for title in tables] == [f"({id})" for id in TABLES]
    assert "2.1 Rail moment and deflection at mid-span (midspan)" in tables
    for table in tables:
        typed = {"find_table": table}
        for name in ("find_quantity", "find_case"):
            typed[name] = enter(typed, offers=[name])["offers"][name][-1]
        assert "Pick from" not in enter(typed, "find_message")["find_message"], typed


def test_the_design_tables_by_rail_vehicle_damage_and_D(enter):
    typed = {"design_rail": "60E1", "design_D": 55}
    assert enter(typed, offers=["design_vehicle"])["offers"]["design_vehicle"] == ["LM71"]
    assert enter(typed, "design_value")["design_value"] == "–"  # the vehicle is still DF4
    typed["design_vehicle"] = "LM71"
    damages = enter(typed, offers=["design_damage"])["offers"]["design_damage"]
    assert damages == ["2 hanging, 1 mm", "2 hanging, 2 mm"]
    typed["design_damage"] = "2 hanging, 2 mm"
    case = {"rail": "60E1", "vehicle": "LM71", "D_kN_per_mm": 55, "weight_kN": 1.7}
    exact = trackgen.table("train-hanging", count=2, gap_mm=2, **case).iloc[0, 9:]
    quantities = enter(typed, offers=["design_quantity"])["offers"]["design_quantity"]
    for quantity, value in zip(quantities, exact, strict=True):
        found = enter(typed | {"design_quantity": quantity}, "design_value", "design_error")
        assert abs(found["design_value"] - value) <= found["design_error"] < 0.025 * abs(value)
    assert "outside" in enter(typed | {"design_D": 201}, "design_message")["design_message"]


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_workbook_opens_on_it_with_a_stored_value(standard, language):
    book = openpyxl.load_workbook(
        standard / language / "tables.xlsx", read_only=True, data_only=True
    )
    ((sheet, where),) = book.defined_names["find_value"].destinations
    assert sheet == book.active.title
    K = 60e6 * 0.6**3 / (24 * 210e9 * 3038e-8)
    stored = book[sheet][where.replace("$", "")].value
    assert stored == pytest.approx(column("midspan", "M", K=K, x=0)[0], rel=1e-3)
