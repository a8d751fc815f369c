"""Files that could be read in silence as something else, and the advice that each refusal gives."""

import re
import shutil
import subprocess
import tomllib
import zipfile

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from trackgen import InputError
from trackgen.design.model import measures
from trackgen.design.schema.axle_list import read_axles
from trackgen.design.stiffness.survey import read_deflections
from trackgen.inputs.encodings import decode
from trackgen.inputs.headings import Field
from trackgen.inputs.options import Dialect, Options
from trackgen.inputs.schemas import Schema
from trackgen.inputs.tables import find_table

KIP = 4448.2216152605  # by definition
PLACE = Field("position", {"position": 1, "chainage": 1, "km": 1})
KIND = Field("kind", {"kind": 1})
COUNT = Field("count", {"count": 1})
STIFFNESS = Field("D", {"D": 1}, measures.STIFFNESS)
LIST = Schema([PLACE, KIND, COUNT, STIFFNESS], [[PLACE], [KIND]])
AXLES = "position (m),axle load (kN)\n"
AXLE_ROWS = [["position (m)", "axle load (kN)", "note"], [0, 250, "a"], [2, 200, "b"]]
WHEELS = ((0, 125e3), (2, 100e3))
SURVEY = "location,wheel load (kN),deflection (mm)\n"
SHEET = "xl/worksheets/sheet1.xml"


def table_in(path, schema=LIST, **options):
    return find_table(path, schema, Options(dialect=Dialect.TOML, **options), [])


def texts(path, **options):
    """What a list's rows show in the columns that are read."""
    table = table_in(path, **options)
    rows = []
    for row in table.rows:
        table.check_row(row)
        rows.append([table.read_text(row, column) for column in table.columns])
    return rows


def wheels(path, notices=None, **options):
    said = [] if notices is None else notices
    return read_axles(path, Options(dialect=Dialect.TOML, **options), said).wheels


def deflections_mm(path, notices=None, loads=None, **options):
    said = [] if notices is None else notices
    readings = read_deflections(path, loads or {}, Options(dialect=Dialect.TOML, **options), said)
    return [round(reading.deflection * 1e3, 9) for reading in readings]


def refusal(read, *arguments, **options):
    with pytest.raises(InputError) as error:
        read(*arguments, **options)
    return str(error.value)


def namings_in(advice):
    """Each `columns = …` that a message offers, as the user would paste it."""
    return [tomllib.loads(line)["columns"] for line in re.findall(r"columns = \{.*?\}", advice)]


def styled(addresses, **style):
    def edit(sheet):
        for address in addresses.split():
            for name, value in style.items():
                setattr(sheet[address], name, value)

    return edit


def struck(addresses):
    return styled(addresses, font=Font(strike=True))


@pytest.fixture(params=["inline", "shared"])
def with_text(request, xlsx):
    """Save a list whose first kind is some XML, in the cell or among the shared strings."""

    def write(xml, **more):
        path = xlsx([["position", "kind"], ["K1", "@@"]], **more)
        with zipfile.ZipFile(path) as package:
            parts = {name: package.read(name).decode() for name in package.namelist()}
        cell = f't="inlineStr"><is>{xml}</is>'
        if request.param == "shared":
            cell = 't="s"><v>0</v>'
            space = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
            parts["xl/sharedStrings.xml"] = f'<sst xmlns="{space}"><si>{xml}</si></sst>'
            kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sharedStrings+xml"
            entry = f'<Override PartName="/xl/sharedStrings.xml" ContentType="{kind}"/></Types>'
            parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace("</Types>", entry)
        parts[SHEET] = parts[SHEET].replace('t="inlineStr"><is><t>@@</t></is>', cell)
        with zipfile.ZipFile(path, "w") as package:
            for name, part in parts.items():
                package.writestr(name, part)
        return path

    return write


# Escapes and invisible characters


@pytest.mark.parametrize(
    ("xml", "text"),
    [
        ("<t>void_x000D_</t>", "void"),
        ("<t>a_x000d_\nb</t>", "a\nb"),
        ("<t>a_x005F_x000D_</t>", "a_x000D_"),
        ("<t>x005F_</t>", "x005F_"),
        ("<t>v_x0000_o_xFFFF_id</t>", "void"),
        ("<t>_xD840__xDC0B_ _xD840_</t>", "\U0002000b \ufffd"),
        ("<t>\ufeff\u200b void\xa0\u200e</t>", "void"),
        ("<r><t>vo</t></r><r><t>id_x000D_</t></r><rPh sb='0' eb='1'><t>x</t></rPh>", "void"),
    ],
)
def test_text_is_read_as_it_was_typed(with_text, xml, text):
    assert texts(with_text(xml)) == [["K1", text]]


def test_invisible_characters_in_headings_numbers_and_blank_rows(csv, xlsx):
    rows = [["position_x000D_\n(m)", "axle load (kN)_x000D_"], [0, "250_x000D_"], ["\u200b"]]
    assert wheels(xlsx([*rows, [2, 200]])) == WHEELS
    assert wheels(csv(AXLES + "\ufeff0,250\u200b\n\u200b,\n2,200\n")) == WHEELS


# Error values and placeholders


@pytest.mark.parametrize(
    "error",
    [
        *("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"),
        *("Err:502", "#NV", "#BEZUG!", "#¡VALOR!", "#¿NOMBRE?", "#Н/Д", "错误:502", "#####"),
    ],
)
def test_an_error_value_is_no_text(csv, xlsx, error):
    files = [
        xlsx([["position", "kind"], [error, "void"]]),
        csv(f"position,kind\n{error},void\n"),
    ]
    for path in files:
        assert f"{error!r} is a spreadsheet's error value" in refusal(texts, path)
    assert "error value" in refusal(texts, csv(f"position  kind\n{error}  void\n"))


@pytest.mark.parametrize("text", ["#1", "#2 road", "#A", "#", "void!"])
def test_a_name_with_a_hash_is_no_error(csv, text):
    assert texts(csv(f"position,kind,note\nK1,{text},#REF!\n")) == [["K1", text]]


def test_only_a_missing_value_is_a_drop_out(csv):
    path = csv(SURVEY + "a,110,#N/A\nb,110,1\n")
    assert "skip_missing = true" in refusal(deflections_mm, path)
    assert deflections_mm(path, skip_missing=True) == [1]
    path = csv(SURVEY + "a,110,#REF!\nb,110,1\n")
    assert "error value" in refusal(deflections_mm, path, skip_missing=True)


FORMULAS = [AXLE_ROWS[0], ["=1-1", 250], [2, 200]]
ZERO = (r"<v\s*/>|<v></v>", "<v>0</v>")


@pytest.mark.parametrize(
    "settings",
    ['calcId="1" fullCalcOnLoad="true"', 'calcId="124519" calcMode="manual" calcOnSave="0"'],
)
def test_a_writers_placeholder_is_no_result(xlsx, settings):
    path = xlsx(FORMULAS, swaps=[ZERO, ("<calcPr[^>]*>", f"<calcPr {settings}/>")])
    assert "cell A2 has no stored result" in refusal(wheels, path)


def test_the_placeholders_of_an_array_formula(xlsx):
    array = ("<f>", '<f t="array" ref="C2:C3">')
    rows = [["position", "kind", "count"], ["K1", "a", "=1"], ["K2", "b", 0], ["K3", "c", 0]]
    table = table_in(xlsx(rows, swaps=[ZERO, array]))
    assert "cell C3" in refusal(table.read_text, table.rows[1], table.column("count"))
    assert table.read_text(table.rows[2], table.column("count")) == "0"


def test_a_computed_result_is_read(xlsx):
    assert wheels(xlsx(FORMULAS, swaps=[ZERO, (' fullCalcOnLoad="1"', "")])) == WHEELS
    rows = [AXLE_ROWS[0], [0, 250], ["=1+1", 200]]
    assert wheels(xlsx(rows, swaps=[(ZERO[0], "<v>2</v>")])) == WHEELS


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
def test_a_zero_that_libreoffice_computed_is_read(xlsx, tmp_path):
    path = xlsx(FORMULAS)
    assert "recalculate all of it" in refusal(wheels, path)
    profile = f"-env:UserInstallation={(tmp_path / 'profile').as_uri()}"
    convert = ["--headless", "--convert-to", "xlsx", "--outdir", tmp_path / "saved", path]
    subprocess.run(["soffice", profile, *convert], check=True, capture_output=True)
    assert wheels(tmp_path / "saved" / path.name) == WHEELS


# Number formats


@pytest.mark.parametrize(
    ("stored", "number_format", "newtons"),
    [
        (50.04, '0.0" kip"', 50.04 * KIP),
        (50, r"0\ \k\i\p", 50 * KIP),
        (50, 'General" (kip)"', 50 * KIP),
        (50, '"kip "0', 50 * KIP),
        (50, '0.00E+00" kip"', 50 * KIP),
        (50.5, '# ?/16" kip"', 50.5 * KIP),
        (50, '[>100][Red]0" kip";0" kip"', 50 * KIP),
        (50, '#,##0 "kip"_);(#,##0);"-"', 50 * KIP),
        ("50", '@" kip"', 50 * KIP),
        ("50 kip", "General", 50 * KIP),
        (250_400, '#,##0," kN"', 250_400),
        (250, '_(* #,##0.00_);_(* (#,##0.00);_(* "-"??_);_(@_)', 250e3),
        (250, r"#\ ##0", 250e3),
        (250, '"P = "0"*"', 250e3),
        (250, "[$-804]0.00_ ", 250e3),
        (250, ";;;", 250e3),
    ],
)
def test_a_number_is_in_the_unit_that_its_cell_shows(xlsx, stored, number_format, newtons):
    path = xlsx([AXLE_ROWS[0], [0, stored]], edit=styled("B2", number_format=number_format))
    assert wheels(path)[0][1] == pytest.approx(newtons / 2)


def test_a_negative_number_has_the_unit_of_its_own_section(xlsx):
    rows = [["wheel load (kN)", "deflection"], [110, -2]]
    for number_format, mm in [('0" mm";-0', 2), ('0" mm";-0" cm"', 20)]:
        assert deflections_mm(xlsx(rows, edit=styled("B2", number_format=number_format))) == [mm]


@pytest.mark.parametrize(
    "number_format",
    ["0%", "%0", "0.0,", '0"."0', '0" tons"', '0" Tonnen"', '0" MPa"', '[>99]0" kN";0" t"', '0"%"'],
)
def test_a_format_that_leaves_the_value_in_doubt_is_refused(xlsx, number_format):
    path = xlsx(AXLE_ROWS, edit=styled("B2", number_format=number_format))
    assert "give the cell a plain number format" in refusal(wheels, path)
    assert wheels(xlsx(AXLE_ROWS, edit=styled("B2", number_format="0"))) == WHEELS


# Struck-out text

STRUCK_2 = "<r><rPr><strike/></rPr><t>2</t></r>"


@pytest.mark.parametrize(
    ("xml", "cell_font", "found"),
    [
        (STRUCK_2 + "<r><t>1</t></r>", "", ("1", "2", False)),
        (STRUCK_2 + "<r><t>2</t></r>", "", ("2", "2", False)),
        (STRUCK_2 + '<r><t xml:space="preserve"> </t></r>', "", ("2", "2", True)),
        ("<r><t>2</t></r><r><rPr><b/></rPr><t>1</t></r>", "B2", ("1", "2", False)),
        ("<t>2</t>", "B2", ("2", "2", True)),
    ],
)
def test_struck_text_is_kept_apart_and_refused(with_text, xml, cell_font, found):
    path = with_text(xml, edit=struck(cell_font))
    cell = table_in(path).rows[0].at(1)
    assert (cell.text, cell.struck, cell.is_struck) == found
    assert "'2' is struck out; delete it" in refusal(texts, path)


def test_a_line_that_is_switched_off_strikes_nothing(with_text):
    assert texts(with_text('<r><rPr><strike val="0"/></rPr><t>2</t></r>')) == [["K1", "2"]]


def test_a_struck_row_is_the_callers_to_judge(xlsx):
    rows = [["position", "kind", "count", "note"], ["K1", "void", None, "done"], ["K2", "void", 2]]
    table = table_in(xlsx(rows, edit=struck("A2 B2 A3 B3")))
    assert [table.is_struck(row) for row in table.rows] == [True, False]
    assert table.read_cell(table.rows[0], table.column("kind")) == "void"


def test_struck_axles(xlsx):
    with_third = [*AXLE_ROWS, [4, 100]]
    assert "row 4 is struck out" in refusal(wheels, xlsx(with_third, edit=struck("A4 B4")))
    assert "'100' is struck out" in refusal(wheels, xlsx(with_third, edit=struck("B4")))
    assert "heading 'axle load (kN)' is" in refusal(wheels, xlsx(AXLE_ROWS, edit=struck("B1")))
    assert wheels(xlsx(AXLE_ROWS, edit=struck("C1 C2"))) == WHEELS


def test_a_corrected_heading(xlsx):
    heading = CellRichText("axle load (", TextBlock(InlineFont(strike=True), "t"), "kN)")
    assert wheels(xlsx([["position (m)", heading], *AXLE_ROWS[1:]])) == WHEELS


# What stands above the headings, beside the table, or on another sheet


def test_the_rows_above_and_the_other_sheets_are_given(csv, xlsx):
    table = table_in(csv("Walk\n\nK1,break\nposition,kind\nK2,void\n"))
    assert [(row.number, row.texts) for row in table.rows_above] == [
        (1, ["Walk"]),
        (3, ["K1", "break"]),
    ]
    assert table.other_sheets == []

    def add_sheets(sheet):
        sheet.parent.create_sheet("Empty")
        sheet.parent.create_sheet("More").append(["K1", "break"])

    path = xlsx([["position", "kind"], ["K2", "void"]], edit=add_sheets)
    assert [sheet.name for sheet in table_in(path).other_sheets] == ["More"]
    assert table_in(path, sheet="Sheet").other_sheets == []


@pytest.mark.parametrize(
    ("read", "text"),
    [
        (wheels, "0,250\n" + AXLES + "2,200\n"),
        (wheels, "0 ft 0 in,250 kN\n" + AXLES + "2,200\n"),
        (wheels, ",250\ngap (m),axle load (kN)\n2,200\n"),
        (deflections_mm, "Bridge (north),110,1.3\n" + SURVEY + "P1,110,1\n"),
        (deflections_mm, "a,110,,2\nsite,wheel load (kN),left (mm),right (mm)\nz,110,1,1\n"),
    ],
)
def test_a_row_of_data_above_the_headings_is_refused(csv, read, text):
    assert "row 1 reads like a row of data" in refusal(read, csv(text))


@pytest.mark.parametrize(
    ("top", "keys"),
    [
        ("Survey of 2026", []),
        ("Speed:,80", []),
        ("Wheel load (kN),110", []),
        ("Speed,80 km/h", []),
        ("Year,2026", ["ignored_row"]),
        ("Year,2026,11", ["ignored_row"]),
        ("1,2,3", ["ignored_row"]),
    ],
)
def test_a_note_above_the_headings_passes(csv, top, keys):
    notices = []
    path = csv(f"{top}\nlocation,deflection (mm)\nK1,1\n")
    assert deflections_mm(path, notices, {"wheel_load": "110 kN"}) == [1]
    assert [notice.key for notice in notices] == keys


def test_headings_that_were_sorted_far_down(csv):
    rows = "".join(f"K{number},110,1\n" for number in range(150))
    assert re.search("row 151: .* Sorting", refusal(deflections_mm, csv(rows + SURVEY)))
    assert "Sorting" not in refusal(deflections_mm, csv(rows))
    assert deflections_mm(csv(SURVEY + rows)) == [1] * 150
    assert "if sorting has put" in refusal(wheels, csv("0,250\n" + AXLES))


TWO_TABLES = "Up,,,,Down\nposition,kind,count,,position,kind,count\nK1,void,1,,K5,failed,3\n"


def test_tables_side_by_side_are_refused_until_one_is_named(csv):
    path = csv(TWO_TABLES)
    advice = refusal(texts, path)
    assert "('position', 'kind', 'count')" in advice
    found = [texts(path, columns=columns) for columns in namings_in(advice)]
    assert found == [[["K1", "void", "1"]], [["K5", "failed", "3"]]]
    assert "these columns too" in refusal(texts, path, columns={"position": 5, "kind": 6})
    assert texts(path, columns={"position": 1, "kind": 2}) == [["K1", "void", "1"]]


def test_no_table_is_offered_a_column_of_another(csv):
    advice = refusal(texts, csv("position,kind,count,position,kind\nK1,void,1,K5,failed\n"))
    assert ("side by side" in advice, namings_in(advice)) == (True, [])


@pytest.mark.parametrize("headings", ["position,kind,D (kN/mm)", "Ort,Art,Wert"])
def test_numbered_columns_lose_no_row_above_the_first_number(csv, headings):
    path = csv(f"{headings}\nK1,break,\nK2,break,\nK3,soft,20\n")
    rows = texts(path, columns={"position": 1, "kind": 2, "D (kN/mm)": 3})
    assert [row[0] for row in rows] == ["K1", "K2", "K3"]


def test_axle_lists_side_by_side(csv):
    path = csv(AXLES.strip() + "," + AXLES + "0,100,0,250\n3,100,2,200\n")
    assert wheels(path, columns=namings_in(refusal(wheels, path))[1]) == WHEELS


@pytest.mark.parametrize("heading", ["chainage", "count"])
def test_another_heading_for_a_field_is_another_column(csv, heading):
    table = table_in(csv(f"position,kind,count,{heading}\nK1,void,1,2\n"))
    assert table.other_columns() == {3: heading}


# Files that are cut off


@pytest.mark.parametrize(
    ("rows", "mended"),
    [
        ("K1,void,1,wet\nK2,void", "\n"),
        ("K1,void,1,wet\nK2,void,1", "\n"),
        ("K1,void\nK2,void", "\n"),
        ("K2,void,1", "\n"),
        ('K1,void,1,\nK2,void,1,"wet, and', '"'),
        ('K1,void,1,\nK2,void,1,"wet\n', '"'),
    ],
)
def test_a_last_row_that_may_be_cut_off(csv, rows, mended):
    text = "position,kind,count,note\n" + rows
    assert "may be cut off" in refusal(texts, csv(text))
    assert texts(csv(text + mended))[-1][:2] == ["K2", "void"]


@pytest.mark.parametrize(
    "rows", ["K2,void,1,", 'K2,void,1,"wet"', "K1,void,1\nK2,void,1", "K2,void\n,,", "K2,void\r"]
)
def test_a_whole_last_row_needs_no_line_end(csv, rows):
    assert texts(csv("position,kind,count,note\n" + rows))[-1][0] == "K2"


# Encodings


@pytest.mark.parametrize("word", ["失效", "联通", "石头", "水", "站", "失效,木"])
def test_gbk_that_passes_as_utf_8(tmp_path, word):
    text = f"position,kind\nK1,{word}\n"
    decoded = decode(tmp_path, text.encode("gbk"))
    assert (decoded.text, decoded.guess) == (text, "GBK")


@pytest.mark.parametrize(
    "word", ["é", "café", "à", "δ", "μm", "καλά", "на", "Сад", "°С", "m² ±1", "失效", "5ʺ", "kɨm"]
)
def test_true_utf_8_is_left_alone(tmp_path, word):
    text = f"position,kind\nK1,{word}\n"
    decoded = decode(tmp_path, text.encode())
    assert (decoded.text, decoded.guess) == (text, "")


# Names and advice

MODULUS = Schema([PLACE, STIFFNESS], [[PLACE], [STIFFNESS]])


@pytest.mark.parametrize("name", ["D (kN/mm)", "D"])
@pytest.mark.parametrize(
    "heading",
    [
        "track modulus (MPa)",
        "modulus_MPa",
        "u N/mm/mm",
        "轨道模量/MPa",
        "modulus\n,MPa",
        "u [psi] left",
    ],
)
def test_a_name_cannot_turn_one_quantity_into_another(csv, name, heading):
    path = csv(f"position,{heading}\n1,40\n")
    for theirs in (2, heading.partition("\n")[0]):
        assert "another quantity" in refusal(table_in, path, MODULUS, columns={name: theirs})


def test_a_names_own_unit_must_be_of_the_headings_dimension(csv):
    path = csv("speed (km/h),k (kN/mm)\n1,40\n")
    for columns in ({"position": 1, "D (MPa)": 2}, {"km": 1, "D": 2}):
        assert "another quantity" in refusal(table_in, path, MODULUS, columns=columns)


@pytest.mark.parametrize(
    "heading",
    ["k kN/mm", "k_kN_per_mm", "k in kN/mm", "gauge (C)", "k at 110 kN", "k per tie", "k"],
)
def test_a_heading_that_does_not_contradict_a_name(csv, heading):
    table = table_in(csv(f"position,{heading}\n1,40\n"), MODULUS, columns={"D (kN/mm)": 2})
    assert table.read_cell(table.rows[0], table.column("D")) == 40e6


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("position,track modulus (MPa)\n1,40\n", []),
        ("position,,\n1,,\n", []),
        ("position,track modulus (MPa),k\n1,40,24\n", [{"D (kN/mm)": 3}]),
        ("speed (km/h),site,D (kN/mm)\n80,1,24\n", [{"position": 2}]),
    ],
)
def test_only_a_column_that_could_be_right_is_offered(csv, text, offered):
    assert namings_in(refusal(table_in, csv(text), MODULUS)) == offered


@pytest.mark.parametrize(
    ("text", "choice"),
    [
        ("position (m),load (kN)\n0,250\n2,200\n", 1),
        ("position (m),axle load\n0,250\n2,200\n", 0),
        ("position (m),wheel load (kN),axle load (kN)\n0,1,250\n2,1,200\n", 1),
        ("0,250\n2,200\n", 1),
    ],
)
def test_a_naming_that_is_advised_gives_the_right_wheels(csv, text, choice):
    path = csv(text)
    assert wheels(path, columns=namings_in(refusal(wheels, path))[choice]) == WHEELS


@pytest.mark.parametrize(
    ("text", "advice", "old", "new"),
    [
        ("0,250\n" + AXLES + "2,200\n", "move the headings", "0,250\n" + AXLES, AXLES + "0,250\n"),
        (AXLES + '0,250\n"2,000",200\n', "write 2.0000 or 2000", '"2,000"', "2.0000"),
        (AXLES + "0,250\n2,200,0\n", "decimal comma unquoted", "200,0", '"200,0"'),
        (AXLES + "0,250\n2,200\nTotal,450\n", "delete the row", "Total,450\n", ""),
        ("no," + AXLES + "1,0,250\nmax,2,200\n", "reword that cell", "max", "2"),
        (AXLES + ",t\n0,250\n2,200\n", "correct whichever", ",t\n", ",kN\n"),
        (AXLES + ",MPa\n0,250\n2,200\n", "Correct the unit", "MPa", "kN"),
        (AXLES + "0,#REF!\n2,200\n", "put the right value", "#REF!", "250"),
        (AXLES + "0,\n2,200\n", "needs a value of its own", "0,\n", "0,250\n"),
        ("x(m)~axle_load(N)\n0~250 000\n2~200 000\n".replace("~", "  "), "semicolons", "  ", ";"),
        ("x,axle load (kN)\n0,250\n2,200\n", "own unit in the heading", "x,", "x (m),"),
        (
            "no," + AXLES + "laden,,\n1,0,250\n2,2,200\n",
            "move it above the headings",
            "no," + AXLES + "laden,,\n",
            "laden,,\nno," + AXLES,
        ),
    ],
)
def test_an_edit_that_is_advised_gives_the_right_wheels(csv, text, advice, old, new):
    assert advice in refusal(wheels, csv(text))
    assert wheels(csv(text.replace(old, new))) == WHEELS


def test_advice_on_files_without_headings_or_rails(csv):
    named = {"position (m)": 1, "axle load (kN)": 2}
    rows = "0,0 250,0\n2,0 200,0\n"
    assert "add a row of headings" in refusal(wheels, csv(rows), columns=named)
    assert wheels(csv("x(m) axle_load(kN)\n" + rows)) == WHEELS
    text = "left wheel load (kN),left deflection (mm),right deflection (mm)\n110,1,2\n"
    assert "name the rail in the heading" in refusal(deflections_mm, csv(text))
    assert deflections_mm(csv("right wheel load (kN)," + text.replace("110", "90,110"))) == [2, 1]
    path = csv("wheel load (kN),deflection (mm),deflection (mm)\n110,1,2\n")
    found = [
        deflections_mm(path, columns=each) for each in namings_in(refusal(deflections_mm, path))
    ]
    assert found == [[1], [2], [1, 2]]
