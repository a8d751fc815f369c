import io
import re
import sys
import zipfile
from dataclasses import replace

import formualizer
import openpyxl
import pandas as pd
import pytest
from support import AWKWARD, column, laid_out, libreoffice, workbook_of

from trackgen.reports.excel import stored_results, xlsx
from trackgen.reports.excel.workbook import workbook
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.text import words
from trackgen.reports.text.imprint import Imprint


@pytest.fixture(scope="module")
def book(standard):
    return openpyxl.load_workbook(standard / "en/tables.xlsx")


def named(book, name):
    ((sheet, where),) = book.defined_names[name].destinations
    return [[cell.value for cell in row] for row in book[sheet][where]]


def test_named_ranges_hold_the_csvs_numbers(book, standard):
    csv = pd.read_csv(standard / "csv/sleeper.csv")
    wide = csv.pivot(index="x", columns="K", values="R")
    assert named(book, "sleeper_K") == [wide.columns.tolist()]
    assert named(book, "sleeper_x") == [[x] for x in wide.index]
    for row, expected in zip(named(book, "sleeper_R"), wide.values.tolist(), strict=True):
        assert row == pytest.approx(expected, rel=1e-15, abs=0)


def test_contents_link_to_sheets_that_are_ready_to_print(book, standard):
    _, _, contents, *sheets, _, _ = book.worksheets
    links = [cell.hyperlink.location for cell in contents["A"] if cell.hyperlink]
    assert links == [f"'{sheet.title}'!A1" for sheet in sheets]
    assert {sheet.title for sheet in sheets} == {path.stem for path in standard.glob("csv/*")}
    rules = ["rule-chinese", "rule-european", "rule-north-american"]
    assert [sheet.title for sheet in sheets[:3]] == rules
    for sheet in sheets[3:]:
        assert sheet.freeze_panes.endswith("6")
        assert sheet.print_title_rows == "$4:$5"


@pytest.mark.parametrize("language", ["en", "zh"])
def test_libreoffice_opens_it_and_users_text_stays_text(office, language, tmp_path):
    libreoffice([office / language / "tables.xlsx"], "xlsx", tmp_path)
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    front, _, contents, sleeper, beams, cases, *_ = book.worksheets
    plain = (contents, sleeper, beams, cases)
    assert not [c for sheet in plain for row in sheet.rows for c in row if c.data_type in "ef"]
    assert front["A1"].value == AWKWARD
    assert contents["A1"].value == cases["B2"].value == AWKWARD
    assert sleeper["A1"].value == f"sleeper: {AWKWARD}"
    assert named(book, "sleeper_K") == [[0.02, 0.05, 0.1]]


@pytest.mark.slow
def test_libreoffice_shows_four_decimals_and_no_negative_zero(tmp_path):
    lines, beams = laid_out("sleeper", K=[0.05, 1]), laid_out("beam-supports", spans=4)
    limited = laid_out("train", {"reaction_max_kN": 52}, D_kN_per_mm=[15, 60])
    path = workbook_of(tmp_path / "tables.xlsx", lines, beams, limited)
    every_sheet_as_shown = (
        "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1"
    )
    libreoffice([path], every_sheet_as_shown, tmp_path)
    shown = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("*.csv")}
    assert ",0.3690," in shown["tables-sleeper"]
    assert ",−0.0637" in shown["tables-sleeper"]
    assert ",−3/28," in shown["tables-beam-supports"]
    soft, stiff = column("train", "reaction_max_kN", D_kN_per_mm=[15, 60])
    assert soft < 52 < stiff
    assert f",{soft:.2f}," in shown["tables-train"]
    assert f",*{stiff:.2f}," in shown["tables-train"]
    for text in shown.values():
        assert not any(wrong in text for wrong in ("−0.0000,", "-0.0000,", "###"))


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *((text, f"_{text}") for text in ("R65_K", "c60_slab_K", "RC1_K", "60E1_K")),
        *((text, text) for text in ("rail_end_K", "R_K", "钢轨_K", "joint_M_span_0.5")),
        ("m²_ends_a-b", "m__ends_a_b"),
    ],
)
def test_a_defined_name_never_starts_like_a_reference(text, name):
    assert xlsx.valid_name(text) == name


def opened(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


def tables_file(layouts, notices):
    english = words.load("en")
    return workbook(handbook(layouts, [], english), [], Imprint(english), notices=notices)


def one_formula(text):
    book = openpyxl.Workbook()
    book.active["A1"] = text
    return book


def test_a_sheet_of_more_than_256_columns_has_its_look_up_stored():
    notices = []
    wide = laid_out("sleeper", K="0.05:0.09:0.0001", x=[0, 1])  # it opens on the 348th column
    book = opened(tables_file([wide], notices), data_only=True)
    assert notices == []
    K = 60e6 * 0.6**3 / (24 * 210e9 * 3038e-8)
    assert named_cell(book, "find_value") == pytest.approx(column("sleeper", "R", K=K, x=0)[0])


def named_cell(book, name):
    ((sheet, where),) = book.defined_names[name].destinations
    return book[sheet][where].value


def test_the_excerpt_gives_the_results_of_the_whole_workbook():
    layouts = [
        laid_out("end-stiffness"),
        laid_out("train-failed", count=[1, 2], D_kN_per_mm=[50, 55, 65, 70]),
        laid_out("failed-sleeper", K=[0.08, 0.09], x="0:1:0.1"),
    ]
    content = tables_file(layouts, [])
    ours = opened(content, data_only=True)
    whole = opened(formualizer.recalculate_xlsx_bytes(content)["bytes"], data_only=True)
    assert named_cell(ours, "design_error") > 0
    assert named_cell(ours, "find_error") > 0
    assert named_cell(ours, "sum_result") > 0
    for title in ("Look-up", "Wheel sum", "Look-up working"):
        assert list(ours[title].values) == list(whole[title].values)


@pytest.mark.parametrize(
    ("name", "axes", "stated"),
    [
        (
            "beam-supports",
            {"spans": 5, "loaded": 3, "load": "point, uniform", "eta": 0.25},
            ["Five spans", "counted from 1: 3", "left support: 0.25 L", "supports are rigid"],
        ),
        ("beam-supports", {"loaded": 2, "load": "point", "eta": 0.3}, ["0.3 L from the left"]),
        (
            "train",
            {"rail": "CN60", "vehicle": "DF4", "spacing_mm": 568, "D_kN_per_mm": 60},
            ["DF4 on CN60", "568 mm", "static loads"],
        ),
        ("train", {"rail": "CN60", "vehicle": "DF4, D4", "D_kN_per_mm": 60}, ["CN60", "600 mm"]),
    ],
)
def test_a_sheet_states_its_basis_at_the_top(name, axes, stated):
    top = opened(tables_file([laid_out(name, **axes)], []))[name]["A2"].value
    assert [phrase for phrase in stated if phrase not in top] == []


def fingerprint_of(book):
    """The fingerprint on the contents sheet, which every sheet's footer must repeat."""
    cells = [value for row in book.worksheets[2].values for value in row]
    (found,) = [value for value in cells if re.fullmatch("[0-9a-f]{8}", str(value))]
    assert all(sheet.oddFooter.center.text.endswith(found) for sheet in book)
    return found


def test_the_fingerprint_follows_the_numbers_to_nine_digits_and_not_the_title():
    def fingerprint(factor=1, title="A", K=0.09):
        layout = replace(laid_out("sleeper", K=[0.08, K], x=[0, 1]), title=title)
        layout.parts[-1].block.columns[-1].values[-1] *= factor
        return fingerprint_of(opened(tables_file([layout], [])))

    assert fingerprint() == fingerprint(title="B") == fingerprint(1 + 1e-14)
    assert len({fingerprint(), fingerprint(1 + 1e-8), fingerprint(-1), fingerprint(K=0.1)}) == 4


def test_the_fingerprint_is_the_same_in_each_language(book, standard):
    chinese = openpyxl.load_workbook(standard / "zh/tables.xlsx", read_only=True)
    assert ("数据指纹", fingerprint_of(book)) in [row[:2] for row in chinese["目录"].values]


class Panic(BaseException):
    """A panic in Rust reaches Python as such a class."""


@pytest.mark.parametrize("failure", [OSError("too wide."), Panic("too wide"), None], ids=repr)
def test_if_formualizer_fails_excel_is_left_to_compute(monkeypatch, failure):
    def fail(content):
        raise failure

    if failure:
        monkeypatch.setattr(formualizer, "load_workbook_bytes", fail)
        monkeypatch.setattr(formualizer, "recalculate_xlsx_bytes", fail)
    else:
        monkeypatch.setitem(sys.modules, "formualizer", None)  # it cannot be imported
    notices = []
    tables = opened(tables_file([laid_out("sleeper", K=[0.08, 0.09], x=[0, 1])], notices))
    small = opened(stored_results.calculated(one_formula("=1+1"), "small.xlsx", notices))
    assert named_cell(tables, "find_value").startswith("=")
    assert small.active["A1"].value == "=1+1"
    assert tables.calculation.fullCalcOnLoad
    assert small.calculation.fullCalcOnLoad
    first, second = map(words.load("en").notice, notices)
    assert "en/tables.xlsx could not be stored" in first
    assert "small.xlsx could not be stored" in second
    assert failure is None or "(too wide)." in first


@pytest.mark.parametrize("formula", ["=1/0", "=no_such_name", "=NO.SUCH.FUNCTION(1)"])
def test_a_formula_that_gives_an_error_stops_the_build(formula):
    with pytest.raises(ArithmeticError):
        stored_results.calculated(one_formula(formula), "small.xlsx", [])
    book = one_formula(formula)
    with pytest.raises(ArithmeticError, match="Sheet!A1"):
        stored_results.calculated_from_excerpt(book, one_formula(formula), ["Sheet"], "small", [])


def test_an_empty_cell_has_no_type():
    book = openpyxl.Workbook()
    for number, value in enumerate([None, "", 0, ' t="n"></c>'], 1):
        xlsx.fill(book.active.cell(1, number), value, **xlsx.HEADING)
    content = xlsx.saved(book)
    xml = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml").decode()
    assert re.findall(r'<c r="(\w+)"[^>]* t="', xml) == ["C1", "D1"]
    assert list(opened(content).active.values) == [(None, None, 0, ' t="n"></c>')]
