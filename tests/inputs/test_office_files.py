"""Tables as offices keep them. Each right value is that of the same data, written plainly."""

import datetime
import json
import re
import zipfile

import openpyxl
import pytest

import trackgen
from trackgen import InputError
from trackgen.design.model import measures
from trackgen.design.schema.axle_list import read_axles
from trackgen.design.stiffness.survey import read_deflections
from trackgen.inputs.headings import Field
from trackgen.inputs.number_formats import shown
from trackgen.inputs.options import Dialect, Options
from trackgen.inputs.schemas import Schema
from trackgen.inputs.tables import find_table

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
HEAD = ["location", "wheel load (kN)", "deflection (mm)"]
PLAIN = [HEAD, ["P1", 110, 0.95], ["P2", 110, 1.3]]
PLAIN_D = [45.425, 29.953]
KIP, INCH = 4448.2216152605, 0.0254  # by definition
RAIL = ["--rail", "60E1", "--spacing", "600 mm"]


def stiffness(path, **options):
    return trackgen.stiffness(path, **{"rail": "60E1", "spacing": "600 mm", **options})


def D_of(results):
    return results["D_kN_per_mm"].round(3).tolist()


def notices_of(results):
    return "\n".join(results.attrs["notices"])


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as error:
        read(*arguments, **options)
    return str(error.value)


def axles(path, **options):
    notices = []
    vehicle = read_axles(path, Options(dialect=Dialect.TOML, **options), notices)
    return [value for wheel in vehicle.wheels for value in wheel], [n.key for n in notices]


# Workbooks that openpyxl refuses, and files that are something else


@pytest.mark.parametrize(
    "swaps",
    [
        [(r"<fill><patternFill\s*/></fill>", "<fill/>")],
        [('<family val="2"', '<family val="34"')],
        [('<c r="C2"', '<c r="C2" s="99"')],
        [('<pageMargins left="0.75"', '<pageMargins left="wide"')],
        [(r"(<dcterms:created[^>]*>)[^<]*", r"\1yesterday")],
        [
            (
                "</sheetData>",
                '</sheetData><autoFilter ref="A1:C3"><filterColumn colId="0"><customFilters>'
                '<customFilter operator="notEqual" val=" "/></customFilters></filterColumn>'
                "</autoFilter>",
            )
        ],
        [
            ("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml"),
            (
                "schemas.openxmlformats.org/officeDocument/2006/relationships",
                "purl.oclc.org/ooxml/officeDocument/relationships",
            ),
        ],
    ],
    ids=["empty fill", "font", "no such style", "margins", "properties", "filter", "strict"],
)
def test_a_fault_outside_the_cells_stops_nothing(xlsx, swaps):
    results = stiffness(xlsx(PLAIN, swaps=swaps))
    assert (D_of(results), notices_of(results)) == (PLAIN_D, "")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(99), "Excel 97 to 2003 (.xls)"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "locked with a password"),
        ("content.xml", "an OpenDocument file (.ods)"),
        ("xl/workbook.bin", "a binary Excel workbook"),
        ("word/document.xml", "is not an xlsx workbook"),
        (b"PK\x03\x04 cut short", "is damaged"),
        (b"<html><table><tr><td>1", "holds a web page"),
        (b"\xef\xbb\xbf\r\n \r\n", "is empty"),
        (b",,\n,,\n", "is empty"),
    ],
)
def test_another_kind_of_file_is_refused_with_its_true_cause(tmp_path, content, cause):
    path = tmp_path / "readings.xlsx"
    if isinstance(content, bytes):
        path.write_bytes(content)
    else:
        with zipfile.ZipFile(path, "w") as package:
            package.writestr(content, "<a/>")
    assert cause in refusal(stiffness, path)


def test_an_empty_workbook_is_said_to_be_empty(xlsx):
    assert "is empty" in refusal(stiffness, xlsx([]))


# What is hidden


@pytest.mark.parametrize(
    ("hidden", "notice"),
    [([3], "row 3 is hidden"), ([2, 4, 5, 6, 7], "5 rows are hidden .*: 2, 4–7")],
)
def test_hidden_rows_are_read_and_named(xlsx, hidden, notice):
    def hide(sheet):
        for number in hidden:
            sheet.row_dimensions[number].hidden = True

    results = stiffness(xlsx([HEAD, *PLAIN[1:] * 3], edit=hide))
    assert D_of(results) == PLAIN_D * 3
    assert re.search(notice, notices_of(results))


def test_hidden_columns_and_sheets_are_named(xlsx):
    def hide(sheet):
        sheet.column_dimensions.group("C", "D", hidden=True)
        sheet.parent.create_sheet("Cover")
        sheet.parent.create_sheet("Old").append(["superseded"])
        sheet.parent["Old"].sheet_state = "veryHidden"
        sheet.parent.active = 1
        sheet.sheet_state = "hidden"

    said = notices_of(stiffness(xlsx([[*HEAD, "note"], ["P1", 110, 0.95, "wet"]], edit=hide)))
    assert "sheet Sheet is hidden, and was read" in said
    assert "sheet Old is hidden, and was not read" in said
    assert "column 'deflection (mm)' is hidden, and was read" in said
    assert "column 'note' is hidden, and was not read" in said


# Locations


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (17.11, "0.0000", "17.1100"),
        (7, "000", "007"),
        (8050, r"\K0\+000", "K8+050"),
        (123456.5, '"DK"0"+"000.00', "DK123+456.50"),
        (1234.5, "0+00.0", "12+34.5"),
        (12345.6, "#,##0.00_);(#,##0.00)", "12,345.60"),
        (-2.5, "0.0;[Red](0.0)", "(2.5)"),
        (-2.5, "0", "-3"),
        (0.5, "#.0#", ".5"),
        (2.675, "0.00", "2.68"),
        (0.1 + 0.2, "General", "0.3"),
        (12.0, 'General" km"', "12 km"),
        ("12", '"MP "@', "MP 12"),
    ],
)
def test_a_value_as_a_spreadsheet_shows_it(value, number_format, text):
    assert shown(value, number_format) == (text, True)


def test_locations_stay_as_the_sheet_shows_them(xlsx):
    def style(sheet):
        sheet["A2"].number_format = sheet["A3"].number_format = "0.0000"
        sheet["C2"].number_format = "0"  # which must not round the reading

    results = stiffness(xlsx([HEAD, [17.011, 110, 0.95], [17.11, 110, 1.3]], edit=style))
    assert (list(results.location), D_of(results)) == (["17.0110", "17.1100"], PLAIN_D)
    assert notices_of(results) == ""


def test_a_location_that_cannot_be_shown_is_not_changed_in_silence(xlsx):
    results = stiffness(xlsx([HEAD, [datetime.date(2026, 12, 3), 110, 0.95]]))
    assert results.location[0] == "2026-12-03"
    assert "cannot show" in notices_of(results)


@pytest.mark.parametrize(
    ("headings", "first", "second", "locations", "notice"),
    [
        ("PK", "052+310", "052+480", ["052+310", "052+480"], ""),
        ("km,m", "8,150", "8,725", ["8+150", "8+725"], ""),
        ("chainage (km),chainage (m)", "K8,50", "K8,5.5", ["K8+050", "K8+005.5"], ""),
        ("miles,chains", "13,16", "13,2", ["13M 16ch", "13M 2ch"], ""),
        ("miles,yards", "86,0007", "86,1700", ["86M 0007y", "86M 1700y"], ""),
        ("km,m", "8.15,8150", "8.2,8200", ["8.15", "8.2"], "column 'm' were ignored"),
        ("km,offset (m)", "8,1", "9,2", ["8", "9"], "column 'offset (m)' were ignored"),
        ("Messpunkt", "Nord", "Süd", ["1", "2"], 'say columns={"location": 1}'),
        ("PK,site", "1+100,a", "1+200,b", ["a", "b"], "column 'PK' is not in the results"),
        ("site,track", "a,up", "a,down", ["a", "a"], "column 'track' is not in the results"),
    ],
)
def test_a_location_is_kept_or_named(csv, headings, first, second, locations, notice):
    text = f"{headings},wheel load (kN),deflection (mm)\n{first},110,0.95\n{second},110,1.30"
    results = stiffness(csv(text))
    assert (list(results.location), D_of(results)) == (locations, PLAIN_D)
    assert notice in notices_of(results)
    assert len(results.attrs["notices"]) == bool(notice)


def test_kilometres_and_metres_under_one_heading(csv):
    results = stiffness(csv("里程,,轮重,下沉\nkm,m,kN,mm\n8,150,110,0.95\n8,725,110,1.30"))
    assert (list(results.location), D_of(results)) == (["8+150", "8+725"], PLAIN_D)


def test_control_codes_never_reach_the_terminal_or_a_plot(csv, cli, tmp_path):
    path = csv(",".join(HEAD) + "\nP\x1b[2J\x9b\u202e1,110,0.95")
    result = cli("stiffness", str(path), *RAIL, "-o", "D.svg")
    assert r"P\x1b[2J\x9b\u202e1" in result.out
    assert "\x1b" not in (tmp_path / "D.svg").read_text("utf-8")


# Merged cells, headings in two rows, and a column for each rail


def test_a_load_that_is_merged_down_its_rows(xlsx):
    rows = [HEAD, ["P1", 110, 0.95], ["P2", None, 1.3], ["P3", None, 2.4]]
    results = stiffness(xlsx(rows, merge=["B2:B4"]))
    assert D_of(results) == [45.425, 29.953, 13.249]
    assert "has merged cells" in notices_of(results)


def test_a_merged_cell_is_never_a_second_reading_or_another_quantity(xlsx):
    rows = [[*HEAD, "note"], ["P1", 110, 0.95, "wet"], [None, None, None, "bed"], ["P2", 110, 1.3]]
    merge = ["A2:A3", "B2:B3", "C2:C3", "A4:A5", "B4:B5", "C4:C5"]
    assert D_of(stiffness(xlsx(rows, merge=merge))) == PLAIN_D
    assert "the cell is empty" in refusal(stiffness, xlsx([HEAD, ["P1", 110]], merge=["B2:C2"]))


BOTH_RAILS = [("P1", "left", 0.9), ("P1", "right", 1.4), ("P2", "left", 1), ("P2", "right", 2.6)]
BOTH_ROWS = "P1,110,0.9,1.4\nP2,110,1,2.6"


def test_headings_in_two_rows_give_both_rails_or_the_one_that_is_named(xlsx):
    rows = [HEAD, [None, None, "left", "right"], ["P1", 110, 0.9, 1.4], ["P2", 110, 1, 2.6]]
    path = xlsx(rows, merge=["A1:A2", "B1:B2", "C1:D1"])
    both = stiffness(path)
    assert list(both.rail) == ["left", "right", "left", "right"]
    assert (D_of(both)[1::2], notices_of(both)) == ([27.143, 11.910], "")
    for theirs in ("right", 4):
        right = stiffness(path, columns={"deflection": theirs})
        assert (D_of(right), "rail" in right) == ([27.143, 11.910], False)
        assert "left" in notices_of(right)
    numbered = stiffness(path, columns={"location": 1, "wheel load": 2, "deflection": 4})
    assert D_of(numbered) == [27.143, 11.910]


@pytest.mark.parametrize(
    ("text", "columns"),
    [
        ("site,wheel load (kN),left deflection (mm),Deflection (mm) (right rail)\n", {}),
        ("site,wheel load (kN),deflection L (mm),deflection_R_mm\n", {}),
        ("site,wheel load (kN),left (mm),right (mm)\n", {}),
        ("里程,轮重(kN),左股下沉(mm),右股下沉(mm)\n", {}),
        ("Survey\nsite,wheel load (kN),deflection (mm),\n,,left,right\n", {}),
        ("site,wheel load,deflection,\n,,left,right\n,kN,mm,mm\n", {}),
        (",wheel,left,right\nsite,load (kN),deflection (mm),deflection (mm)\n", {}),
        ("site,wheel load (kN),A (mm),B (mm)\n", {"left deflection": 3, "right deflection": "B"}),
    ],
)
def test_a_column_for_each_rail_under_any_headings(csv, text, columns):
    readings = read_deflections(csv(text + BOTH_ROWS), {}, Options(columns), [])
    found = [(each.location, each.rail, round(each.deflection * 1e3, 9)) for each in readings]
    assert found == BOTH_RAILS


def test_each_rail_takes_its_own_load(csv):
    path = csv(
        "left,,right,\nwheel load (kN),deflection (mm),wheel load (kN),deflection (mm)\n"
        "110,0.95,220,2.6"
    )
    assert D_of(stiffness(path)) == PLAIN_D
    assert D_of(stiffness(path, columns={"deflection": 4})) == PLAIN_D[1:]


def test_the_low_rail_is_no_light_reading(csv):
    text = "wheel load (kN),high rail deflection (mm),low rail deflection (mm)\n110,1.3,0.95"
    results = stiffness(csv(text))
    assert (list(results.rail), D_of(results)) == (["high", "low"], PLAIN_D[::-1])


def test_a_drop_out_on_one_rail_keeps_the_other(csv):
    path = csv("site,left (mm),right (mm)\nP1,0.95,0.95\nP2,,1.3")
    results = stiffness(path, wheel_load="110 kN", skip_missing=True)
    assert D_of(results) == [45.425, 45.425, 29.953]
    assert "left rail: skipped 1 row with a missing value: 3." in notices_of(results)


def test_both_rails_in_every_output(csv, cli, tmp_path):
    command = ["stiffness", str(csv(",".join(HEAD) + ",\n,,left,right\n" + BOTH_ROWS)), *RAIL]
    printed = cli(*command, "-o", "D.csv", "-o", "D.xlsx", "-o", "D.svg", "--lang", "zh").out
    assert re.search(r"最小值 +右股 +11\.910", printed)
    assert "P2,right,11.9" in (tmp_path / "D.csv").read_text("utf-8-sig")
    assert openpyxl.load_workbook(tmp_path / "D.xlsx").active["B5"].value == "右股"
    assert json.loads(cli(*command, "--json").out)[3]["rail"] == "right"


def test_a_first_row_of_words_is_not_taken_for_headings(csv):
    text = ",".join(HEAD) + "\nP1,not run,not run\nP2,110,1.3"
    assert "row 2, column 'wheel load (kN)'" in refusal(stiffness, csv(text))


# Inches, dial gauges, and axles across the sheet


def test_fractions_of_an_inch(csv):
    path = csv("milepost,wheel load (kip),deflection (in)\n41.2,33,1/8\n41.3,33,3/16")
    assert D_of(stiffness(path, rail="136RE", spacing="19 1/2 in")) == [10.171, 5.925]
    assert "not a fraction of an inch" in refusal(stiffness, csv(",".join(HEAD) + "\nP1,110,1/2"))


def test_a_fraction_that_became_a_date(xlsx):
    path = xlsx([HEAD, ["P1", 110, datetime.date(2026, 1, 8)]])
    assert "holds the date 2026-01-08" in refusal(stiffness, path)


@pytest.mark.parametrize("position", ["5 ft 10 in", "5'-10\"", "69 3/4 in"])
def test_feet_and_inches(csv, position):
    wheels, _ = axles(csv(f"position,axle load (kip)\n0 ft 0 in,70\n{position},70"))
    inches = 69.75 if "/" in position else 70
    assert wheels == pytest.approx([0, 35 * KIP, inches * INCH, 35 * KIP])


@pytest.mark.parametrize(
    "heading", ["下沉(0.01mm)", "下沉/0.01mm", "deflection 1/100 mm", "deflection\n,,0.01 mm"]
)
def test_a_dial_gauge_in_hundredths(csv, heading):
    text = f"里程,轮重(kN),{heading}\nK3+100,110,95\nK3+120,110,130"
    assert D_of(stiffness(csv(text))) == PLAIN_D


@pytest.mark.parametrize(
    "text",
    [
        "axle,1,2,3\nposition (m),0,2.1,3.9\naxle load (kN),240,220,220",
        "Wagon 7\n轴重;kN;240;220;220\n轴距;m;2,1;1,8",
    ],
)
def test_axles_across_the_sheet(csv, text):
    assert axles(csv(text)) == ([0, 120e3, 2.1, 110e3, 3.9, 110e3], ["transposed"])


def test_readings_across_the_sheet_with_one_load(csv):
    results = stiffness(csv("site,P1,P2\ndeflection (mm),0.95,1.3"), wheel_load="110 kN")
    assert (list(results.location), D_of(results)) == (["P1", "P2"], PLAIN_D)


# Advice


def test_advice_offers_both_kinds_of_load_and_the_wrong_one_is_questioned(csv):
    path = csv("Zug;Nord\nAchse;Lage [m];Achslast [kN]\nA;0;210\nB;3,0;210")
    advice = refusal(axles, path)
    assert '{ "position" = 2, "wheel load" = 3 } if column 3 holds the wheel load' in advice
    assert '{ "position" = 2, "axle load" = 3 } if column 3 holds the axle load' in advice
    assert 'write "gap" in place of "position"' in advice
    assert axles(path, columns={"position": 2, "axle load": 3}) == ([0, 105e3, 3, 105e3], [])
    assert axles(path, columns={"position": 2, "wheel load": 3})[1] == ["doubtful_kind"]


@pytest.mark.parametrize(
    ("text", "options", "said", "unsaid"),
    [
        ("load (t),deflection (mm)\n9,1", {}, ['"wheel load": 1', '"axle load": 1'], "(kN)"),
        ("deflection (mm)\n1", {}, ["wheel_load=", "axle_load=", "so add one"], "columns="),
        ("P,deflection (mm)\n9,1", {"columns": {"el load": 1}}, ["wheel load or axle"], "delete"),
        (
            "wheel load (kN),deflection (mm)\n110,1\n,2",
            {},
            ["needs a value of its own"],
            "skip_missing",
        ),
        ("wheel load (kN),deflection (mm)\n110,1\n110,", {}, ["only if nothing was"], "delete"),
        ("wheel load (kN),A (mm),B (mm)\n110,1,2", {}, ["2 ('A (mm)'), 3 ('B (mm)')"], "delete"),
        (
            "wheel load (kN),deflection (mm),\n,dial A,dial B\n110,1,2",
            {},
            ['"deflection": 2}', '"deflection": 3}', "reads both"],
            "delete",
        ),
    ],
)
def test_advice_never_chooses_for_the_user(csv, text, options, said, unsaid):
    advice = refusal(stiffness, csv(text), **options)
    assert [part for part in said if part not in advice] == []
    assert unsaid not in advice


def test_no_sheet_and_no_kind_of_load_is_offered_for_a_near_name(xlsx):
    assert "did you mean" not in refusal(stiffness, xlsx(PLAIN), sheet="Sheet2")
    assert "wheel_load or axle_load" in refusal(stiffness, {"load": "9 t", "deflection": "1 mm"})


def test_a_real_last_row_that_equals_the_sum_can_be_kept(csv):
    loads = [25, 25, 50, 100]
    rows = [f"{number},{load},1" for number, load in enumerate(loads, 1)]
    assert len(stiffness(csv("\n".join([",".join(HEAD), *rows])))) == 4


# The steps of the reader, one at a time


def test_a_row_that_cannot_be_read_need_not_stop_the_rest(csv):
    kind = Field("kind", {"kind": 1})
    gap = Field("gap", {"gap": 1}, measures.DEFLECTION, may_be_blank=True)
    text = "kind,gap (mm),remark\nvoid,3,wet\nvoid,deep,\nfailed,,07\nvoid,1,5,x\nTotal,4,"
    table = find_table(csv(text), Schema([kind, gap], [[kind]]), Options(), [])
    assert table.other_columns()[2] == "remark"
    found = {}
    for row in table.rows:
        try:
            table.check_row(row)
            found[row.number] = (table.read_cell(row, table.column("gap")), row.at(2).text)
        except InputError as error:
            found[row.number] = str(error)[:22]
    assert found == {
        2: (0.003, "wet"),
        3: "'deep' is not a number",
        4: (None, "07"),
        5: "there are more cells t",
        6: "'Total' seems to sum u",
    }


# Rows and headings that only look like something else


@pytest.mark.parametrize(
    ("text", "deflections_mm"),
    [
        ("deflection (in)\n1/8\n1/16", [3.175, 1.5875]),
        ("deflection\n0.1 mm\n0.95 mm", [0.1, 0.95]),
        ("deflection\n0.1 mm", [0.1]),
    ],
)
def test_a_first_reading_is_not_taken_for_a_heading_or_a_unit(csv, text, deflections_mm):
    readings = read_deflections(csv(text), {"wheel_load": "110 kN"}, Options(), [])
    assert [each.deflection * 1e3 for each in readings] == pytest.approx(deflections_mm)


def test_a_first_axle_that_cannot_be_read_is_not_dropped(csv):
    path = csv("position (m),axle load (kN)\n#REF!,#REF!\n1.8,250\n3.6,250")
    assert "row 2, column 'position (m)'" in refusal(axles, path)


def test_a_gauges_accuracy_is_not_its_unit(csv):
    path = csv("wheel load (kN),deflection ±0.01 mm\n110,0.95\n110,1.3")
    assert "no row of headings" in refusal(stiffness, path)
    assert D_of(stiffness(path, columns={"deflection": 2})) == PLAIN_D


def test_millimetres_under_a_heading_in_hundredths_get_a_notice(csv):
    results = stiffness(csv("wheel load (kN),deflection (0.01 mm)\n110,0.95"))
    assert "is outside" in notices_of(results)
