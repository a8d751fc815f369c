"""The wheel sum of tables.xlsx, typed into in LibreOffice."""

import io
import re
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from support import ROOT, column, laid_out, libreoffice, workbook_of

from trackgen.design.model.rails import RAILS
from trackgen.design.schema.library import UserLibrary
from trackgen.publish.edition.reading import read_edition
from trackgen.reports.excel.lookup import lines, wheel_sum
from trackgen.reports.excel.workbook import workbook
from trackgen.reports.guide.front_matter import ListedRule
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.layout.document import Document
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint
from trackgen.tables.catalogue import TABLES

RESULTS = [
    f"sum_{name}" for name in ("value", "error", "result", "result_error", "unit", "message")
]
OWN_RAIL = replace(RAILS["54E1"], name="Works* 54")
CN60 = {"rail": "CN60", "spacing": 545, "stiffness": 70}


def tables_file(layouts, rails=(), rules=()):
    english = words.load("en")
    imprint = Imprint(english, library=UserLibrary({rail.name: rail for rail in rails}))
    return workbook(handbook(layouts, [], english), [], imprint, rules=rules)


@pytest.fixture(scope="module")
def enter(typist, tmp_path_factory):
    (failed,) = [entry for entry in read_edition(None).entries if entry.id == "failed-sleeper"]
    few = {"K": [0.05, 0.07]}
    layouts = [
        laid_out("sleeper", K=[0.05, 0.056, 0.063], x="0:4:0.05"),
        laid_out("failed-sleeper", count="1, 2", K=failed.axes["K"], x=failed.axes["x"]),
        laid_out("joint", span=0.8, zeta=2, **few),
        laid_out("broken-rail", overhang=0.5, **few),
        laid_out("hanging-sleeper", count=1, gap=0.5, **few),
        laid_out("summary", **few),
        laid_out("spring-beam"),
    ]
    path = tmp_path_factory.mktemp("sum") / "tables.xlsx"
    path.write_bytes(tables_file(layouts, [OWN_RAIL]))
    return typist(path)


def picks(table, quantity, case="–", **typed):
    named = {"table": table, "quantity": quantity, "case": case, **typed}
    return {f"sum_{name}": value for name, value in named.items()}


@pytest.mark.parametrize(
    ("quantity", "first", "worst", "unit"), [("M", 0, 26.26, "kN·m"), ("R_next", 0.9, 57.9, "kN")]
)
def test_a_bogie_over_a_failed_sleeper(enter, quantity, first, worst, unit):
    """The worst values are those of `trackgen check`, which reads no table."""
    wheels = {"x": [f"={first}-{n}*1800/545" for n in range(3)], "loads": [112.8] * 3}
    found = enter(picks("failed-sleeper", quantity, "count = 1", **CN60, **wheels), *RESULTS)
    assert (found["sum_message"], found["sum_unit"]) == ("", unit)
    assert abs(found["sum_result"] - worst) <= found["sum_result_error"] < 0.1 * worst
    assert found["sum_result"] == pytest.approx(worst, rel=0.01)


def test_twelve_wheels_on_both_sides_of_a_symmetrical_line(enter):
    x = np.linspace(-3.93, 3.71, 12)
    loads = np.arange(50, 170, 10)
    typed = picks("sleeper", "M", K=0.052, x=x.tolist(), loads=loads.tolist())
    found = enter(typed, *RESULTS, "sum_coefficients", "sum_shares", "sum_bounds")
    exact = loads * column("sleeper", "M", K=0.052, x=x)
    assert (np.abs(found["sum_shares"] - exact) <= found["sum_bounds"]).all()
    assert found["sum_shares"] == pytest.approx(loads * found["sum_coefficients"])
    assert found["sum_error"] == pytest.approx(sum(found["sum_bounds"]))
    assert abs(found["sum_value"] - exact.sum()) <= found["sum_error"]


def test_listed_points_add_up_exactly_and_empty_rows_are_passed_over(enter):
    typed = picks("failed-sleeper", "R_next", "count = 2", K=0.05, x=[-2, None, 3])
    found = enter(typed | {"sum_loads": [80, None, 120]}, *RESULTS)
    exact = column("failed-sleeper", "R_next", count=2, K=0.05, x=[-2, 3]) @ [80, 120]
    assert (found["sum_value"], found["sum_error"]) == (pytest.approx(exact), 0)


def test_real_units_follow_from_L_and_D_where_K_is_typed(enter):
    typed = {"K": 0.05, "spacing": 500, "stiffness": 40, "x": [0], "loads": [100]}
    EI = 40e6 * 0.5**3 / (24 * 0.05)  # N·m²
    scales = {
        "M": (100 * 0.5, "kN·m"),
        "y": (100 / 40, "mm"),
        "kink": (1e3 * 100e3 * 0.5**2 / EI, "mrad"),
    }
    for quantity, (scale, unit) in scales.items():
        found = enter(picks("joint", quantity, **typed), *RESULTS)
        exact = scale * column("joint", quantity, span=0.8, zeta=2, K=0.05, x=0)[0]
        assert (found["sum_result"], found["sum_unit"]) == (pytest.approx(exact), unit)
    found = enter(picks("joint", "y", **typed | {"stiffness": None}), *RESULTS)
    assert found["sum_value"] > 0
    assert found["sum_result"] == "–"
    assert "type D" in found["sum_message"]


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        (picks("hanging-sleeper", "M"), "cannot be added up, since a hanging sleeper"),
        (picks("summary", "R0"), "not an influence line"),
        (picks("spring-beam", "M"), "not an influence line"),  # its x is a section's
        (picks("nothing", "M"), "Pick from each list"),
        (picks("failed-sleeper", "M"), "Pick from each list"),
        (picks("sleeper", "R", K=1), "K is outside"),
        (picks("sleeper", "R", K="soft"), "K is outside"),
        (picks("sleeper", "R", K=None, spacing="wide"), "Type K, or pick a rail"),
        (picks("sleeper", "R", x=[0, 1]), "Wheel 2: type both"),
        (picks("sleeper", "R", loads=[100, None, 100]), "Wheel 3: type both"),
        (picks("sleeper", "R", x=["left"]), "Wheel 1: type both"),
        (picks("sleeper", "R", loads=["100 kN"]), "Wheel 1: type both"),
        (picks("sleeper", "R", x=[], loads=[]), "at least one wheel"),
        (picks("sleeper", "R", x=[0, -4.1], loads=[1, 1]), "Wheel 2: x (L) is outside"),
        (picks("broken-rail", "y", x=[-1]), "Wheel 1: x (L) is outside"),
    ],
)
def test_it_says_why_there_is_no_sum(enter, typed, complaint):
    found = enter({"sum_K": 0.05} | typed, *RESULTS)
    assert complaint in found["sum_message"]
    assert found["sum_value"] == found["sum_error"] == found["sum_result"] == "–"


def test_it_opens_with_one_wheel_and_offers_the_lines_by_number_and_title(enter):
    found = enter({}, "sum_x", "sum_loads", offers=["sum_table"])
    assert found["sum_x"][1:] == found["sum_loads"][1:] == [""] * 11
    offered = found["offers"]["sum_table"]
    assert offered[1:] == [
        "2.1 Failed sleepers (failed-sleeper)",
        "2.2 A rail joint (joint)",
        "2.3 Broken rail (broken-rail)",
    ]
    by_title, by_id = (
        enter(picks(table, "y", K=0.06), *RESULTS) for table in (offered[2], "joint")
    )
    assert by_title == by_id
    assert by_id["sum_message"] == ""


@pytest.mark.parametrize("prefix", ["find", "sum"])
def test_both_sheets_offer_the_editions_own_rails(enter, prefix):
    rail, K = f"{prefix}_rail", f"{prefix}_K_used"
    found = enter({rail: OWN_RAIL.name}, K, offers=[rail])
    assert found["offers"][rail] == [OWN_RAIL.name, *RAILS]
    assert found[K] == pytest.approx(60e6 * 0.6**3 / (24 * 210e9 * 2338e-8))


@pytest.mark.parametrize("name", lines.SYMMETRICAL)
def test_just_the_symmetrical_lines_are_listed_as_such(name):
    for value in TABLES[name].values:
        left, right = (column(name, value.name, K=0.05, x=x) for x in (-0.7, 0.7))
        assert np.allclose(left, right) == (value.name in lines.SYMMETRICAL[name]), value.name


def test_every_line_that_adds_up_has_a_real_unit():
    for table in TABLES.values():
        if "superpose" in table.notes:
            assert {value.unit for value in table.values} <= set(wheel_sum.SCALES), table.name


def test_tables_and_rules_keep_the_names_that_the_sheet_would_take():
    line = laid_out("sleeper", K=[0.08, 0.09], x=[0, 1])
    layouts = [replace(line, id="sum"), replace(line, id="wheel sum")]
    rule = ListedRule("Wheel sum_", Document("Rule", "Ours", []), {})
    book = openpyxl.load_workbook(io.BytesIO(tables_file(layouts, rules=[rule])))
    sheet_of = {name: next(found.destinations)[0] for name, found in book.defined_names.items()}
    assert (sheet_of["sum_x"], sheet_of["sum__x"]) == ("sum", "Wheel sum__")


def test_an_edition_without_such_lines_has_no_such_sheet():
    content = tables_file([laid_out("hanging-sleeper", count=1, gap=0.5, K=0.05, x=0)])
    assert "Wheel sum" not in openpyxl.load_workbook(io.BytesIO(content)).sheetnames


@pytest.mark.slow
def test_the_manuals_formula_interpolates(tmp_path):
    formulas = re.findall(r"(?m)^([C-E])1  (=.*)$", (ROOT / "docs/lookup.md").read_text("utf-8"))
    K, x = [0.04, 0.05, 0.08], [0, 0.25, 1, 3]
    book = openpyxl.load_workbook(workbook_of(tmp_path / "a.xlsx", laid_out("sleeper", K=K, x=x)))
    sheet = book.create_sheet("mine")
    points = [(0.4, 0.07), (0, 0.04), (1, 0.05), (3, 0.08), (3.1, 0.05), (-1, 0.05), (1, 0.09)]
    for row, point in enumerate(points, 1):
        sheet.append([*point, *(re.sub(r"\b([A-D])1\b", rf"\g<1>{row}", f) for _, f in formulas)])
    book.save(tmp_path / "a.xlsx")
    libreoffice([tmp_path / "a.xlsx"], "xlsx", tmp_path / "out")
    rows = list(openpyxl.load_workbook(tmp_path / "out/a.xlsx", data_only=True)["mine"].values)
    listed = column("sleeper", "R", K=K, x=x).reshape(len(K), len(x))
    for at_x, at_K, *_, found in rows[:4]:
        in_each_column = [np.interp(at_x, x, values) for values in listed]
        assert found == pytest.approx(np.interp(at_K, K, in_each_column))
    assert [str(row[-1])[0] for row in rows[4:]] == ["#"] * 3


OFFICE = """
[[rail]]
name = "60e1"
I = "2760 cm^4"
Z_head = "290 cm^3"
Z_foot = "355 cm^3"

[[vehicle]]
name = "Ore wagon"
axles = [{ at = "0 m", load = "30 t" }, { at = "1.8 m", load = "30 t" }]

[[table]]
name = "train"
rail = "60e1"
vehicle = "Ore wagon"
D_kN_per_mm = 60

[[table]]
name = "sleeper"
K = [0.09, 0.1]
x = [0, 1]
"""


@pytest.mark.usefixtures("uncomputed_calculator")
def test_an_editions_workbook_opens_on_its_own_rail_and_vehicle(cli, tmp_path):
    (tmp_path / "office.toml").write_text(OFFICE, "utf-8")
    assert cli("build", "office.toml", "--format", "xlsx", "-o", "out").status == 0
    book = openpyxl.load_workbook(tmp_path / "out/en/tables.xlsx", data_only=True)

    def stored(name):
        ((sheet, where),) = book.defined_names[name].destinations
        return book[sheet][where].value

    assert (stored("sum_rail"), stored("design_vehicle")) == ("60e1", "Ore wagon")
    K = 60e6 * 0.6**3 / (24 * 210e9 * 2760e-8)
    assert stored("sum_value") == pytest.approx(100 * column("sleeper", "R", K=K, x=0)[0], rel=1e-3)
