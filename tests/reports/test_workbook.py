import openpyxl
import pandas as pd
import pytest
from support import AWKWARD, column, laid_out, libreoffice, workbook_of

from trackgen.reports.excel import xlsx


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
    _, contents, *sheets, _, _ = book.worksheets
    links = [cell.hyperlink.location for cell in contents["A"] if cell.hyperlink]
    assert links == [f"'{sheet.title}'!A1" for sheet in sheets]
    assert {sheet.title for sheet in sheets} == {path.stem for path in standard.glob("csv/*")}
    for sheet in sheets:
        assert sheet.freeze_panes.endswith("6")
        assert sheet.print_title_rows == "$4:$5"


@pytest.mark.parametrize("language", ["en", "zh"])
def test_libreoffice_opens_it_and_users_text_stays_text(office, language, tmp_path):
    libreoffice([office / language / "tables.xlsx"], "xlsx", tmp_path)
    book = openpyxl.load_workbook(tmp_path / "tables.xlsx")
    front, contents, sleeper, beams, cases, *_ = book.worksheets
    plain = (contents, sleeper, beams, cases)
    assert not [c for sheet in plain for row in sheet.rows for c in row if c.data_type in "ef"]
    assert front["A1"].value == AWKWARD
    assert contents["A1"].value == cases["B2"].value == AWKWARD
    assert sleeper["A1"].value == f"sleeper: {AWKWARD}"
    assert named(book, "sleeper_K") == [[0.02, 0.05, 0.1]]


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
