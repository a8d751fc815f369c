"""D from deflections. The right values are from a separate stiffness-method model."""

import io
import json
from functools import partial

import openpyxl
import pytest
from support import TRACK, assert_close, assert_printed

import trackgen
from trackgen import InputError
from trackgen.reference.stiffness_method import Model, solve

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
stiffness = partial(trackgen.stiffness, rail="60E1", spacing="600 mm")
HEAD = "location,wheel load (kN),deflection (mm)\n"
CLEAN = HEAD + "007,125,0.92\nBrücke 7,98.5,2.1\n"
CHINESE = (
    "钢轨挠度测量记录\n\n里程,日期,轮重（kN）,挠度（mm）\n007,,125,0.92\n道口东侧,,98.5,2.1\n,,,\n"
)


def _workbook():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    sheet.append(["Survey"])
    sheet.append([None, "Site", "Axle load (kN)", "Deflection (mm)"])
    sheet.append([None, "007", 250, "0.92"])
    sheet.append([None, "Brücke 7", 197, 2.1])
    book.save(file)
    return file.getvalue()


SAVED = {
    **{
        name: CLEAN.encode(name) for name in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    },
    "gbk": CHINESE.encode("gbk"),
    "crlf": CLEAN.replace("\n", "\r\n\r\n").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "semicolons": ("sep=;\n" + CLEAN.replace(",", ";").replace(".", ",")).encode(),
    "reordered": (
        "DEFLECTION [mm];Note;Wheel Load [N];Location\n0,92;a;125.000;007\n2,1;;98.500;Brücke 7"
    ).encode(),
    "units below": CLEAN.replace(HEAD, "location,wheel load,deflection\n,kN,mm\n").encode(),
    "trailing commas": (HEAD + "007,125,0.92,\nBrücke 7,98.5,2.1,\n").encode(),
    "units twice": CLEAN.replace(HEAD, HEAD + ",kN,mm\n").encode(),
    "a dash for a unit": CLEAN.replace(HEAD, HEAD + "-,-,mm\n").encode(),
    "xlsx": _workbook(),
}


@pytest.mark.parametrize("saved", SAVED)
def test_a_file_however_saved(saved, tmp_path):
    (path := tmp_path / "readings").write_bytes(SAVED[saved])
    found = stiffness(path)
    assert list(found.location) == ["007", "道口东侧" if saved == "gbk" else "Brücke 7"]
    for D, printed in zip(found.D_kN_per_mm, ["56.150", "13.663"], strict=True):
        assert_printed(D, printed)  # from a separate finite-element program


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEAD + "a,125,\n", "row 2, column 'deflection (mm)': the cell is empty"),
        (HEAD + "a,125,1\n\nb,n/a,1\n", "row 4, column 'wheel load (kN)': 'n/a' is not a number"),
        (HEAD + "a,125,0,92\n", "row 2: there are more cells than headings"),
        (HEAD.replace("\n", ",note\n") + "a,125,1,92,\n", "row 2: there are more cells than"),
        (HEAD + '"a,125,1\nb,125,1\n', "a quotation mark"),
        (HEAD + "a,125,900\n", "row 2: 900 mm under 125 kN puts K out of range"),
        (HEAD.replace(",", ";") + "a;125;1,250\n", "'1,250' may be 1.25 or 1250"),
        ("load (kN),deflection (mm)\n125,1\n", "say whether it is a wheel load or an axle load"),
        ("wheel load,deflection (mm)\n125,1\n", "there is no unit"),
        ("wheel load (kN),axle load (kN),deflection (mm)\n1,2,1\n", "give the same quantity"),
        (HEAD + "a,125,1\nTotal:,125,1\n", "row 3: 'Total:' seems to sum up the other rows"),
        (HEAD + "Brücke,125,1\n\udce9,125,1\n", "line 3: this is not text in a known encoding"),
        (HEAD, "has no rows below its headings"),
        ("", "readings.csv is empty"),
        (HEAD + "a,125,1\nb,125,-1\n", "row 3, column 'deflection (mm)': -1 mm is out of range"),
        (HEAD + "a,125,NaN\n", "'NaN' is not a number; skip_missing=True leaves such rows out"),
        ("site,deflection (mm)\na,1\n", 'share one load, give wheel_load="110 kN"'),
        ("wheel load (kN),left (mm)\n125,1\n", 'as in columns={"deflection": 2}'),
        (HEAD[:-1] + ",light load (kN),light deflection (mm)\na,125,2.4,30,1.7", "a wheel load or"),
        (
            HEAD[:-1] + ",deflection low (mm)\na,125,2.4,1.7",
            "a light load needs a light deflection",
        ),
    ],
)
def test_an_unclear_file_names_the_place_and_the_cause(text, message, tmp_path):
    (path := tmp_path / "readings.csv").write_text(text, "utf-8", "surrogateescape")
    with pytest.raises(InputError) as refusal:
        stiffness(path)
    assert message in str(refusal.value)


@pytest.mark.parametrize("light", ["light {}", "{} light", "轻载{}"])
def test_the_light_reading_under_any_heading(light, tmp_path):
    more = f",{light.format('wheel load')} (kN),{light.format('deflection')} (mm)\n"
    (path := tmp_path / "r.csv").write_text(HEAD.replace("\n", more) + "a,150,1.5,25,0.58", "utf-8")
    assert_printed(stiffness(path).D_kN_per_mm[0], "56.150")


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (path := tmp_path / "readings.csv").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="larger than the limit of 50 MB"):
        stiffness(path)


def test_other_wheels_and_slack_give_back_the_stiffness():
    springs = {round(0.6 * n, 9): 45e3 / 6380 for n in range(-40, 40)}
    rail = solve(Model(springs=springs, forces=[(at, 1) for at in (-1.6, 0, 1.6, 3.2)]))
    mm_per_kN = rail.at(0, "y") / 6.38
    reading = {
        "axle_load": "250 kN",
        "deflection": f"{0.4 + 125 * mm_per_kN} mm",
        "light_wheel_load": "30 kN",
        "light_deflection": f"{0.4 + 30 * mm_per_kN} mm",
    }
    found = trackgen.stiffness(reading, EI=TRACK["EI"], spacing="0.6 m", vehicle="LM71", wheel=2)
    assert_close(found[["D_kN_per_mm", "track_modulus_MPa", "slack_mm"]], [[45, 75, 0.4]], 1e-10)


TWO = "47.400 39.776"


@pytest.mark.parametrize(
    ("text", "options", "printed", "notice"),
    [
        ("station,wheel load (lbf),deflection (mils)\n10+00,32000,85", {}, "21.496", None),
        ("测点,轮重(kN),钢轨垂向位移(mm)\n1,110,0.92", {}, "47.400", None),
        ("chainage,deflection (mm)\n1,0.92\n2,1.05", {"wheel_load": "110 kN"}, TWO, None),
        ("chainage,deflection (mm)\n1,0.92\n2,1.05", {"axle_load": "220 kN"}, TWO, None),
        (HEAD + "P1,110,-0.92\nP2,110,−1.05", {}, TWO, "negative throughout"),
        (
            HEAD + "1,110,0.92\n2,110,NaN\n3,110,\n4,110,0\n5,110,1.05",
            {"skip_missing": True},
            TWO,
            "skipped 3 rows with a missing value: 3, 4, 5",
        ),
        (
            HEAD[:-1] + ",wheel load low (kN),deflection low (mm)\nP1,125,2.4,30,1.7",
            {},
            "56.065",
            None,
        ),
        (
            HEAD[:-1] + ",wheel load (light) (kN),deflection (mm) light\nP1,125,2.4,30,1.7",
            {},
            "56.065",
            None,
        ),
        (
            HEAD[:-1] + ",load 2 (kN),dial 2\nP1,110,0.92,30,1 mm",
            {},
            "47.400",
            "were ignored: 'load 2 (kN)', 'dial 2'",
        ),
        *(
            (
                "milepost,wheel load (kips),left deflection (in),right deflection (in)\n"
                "1,32,0.09,0.14",
                {"columns": {"deflection": column}},
                D,
                other,
            )
            for column, D, other in [("Left deflection", "19.922", "right"), (4, "11.063", "left")]
        ),
        (
            "station,load_kN,D0_mm,D30_mm\nK1,50.9,0.41,0.33\nK1,88.7,0.66,0.55",
            {"columns": {"wheel load": "load_kN", "deflection": "D0_mm"}},
            "49.822 55.343",
            "'D30_mm'",
        ),
        (HEAD + "Max Road,110,0.92\nSummit,110,1.05", {}, TWO, "If 'Max Road' sums up"),
        (HEAD + "a,110,0.92\nb,110,1.05\n,110,0.92", {}, TWO + " 47.400", "If it sums up"),
        ("110,1.3\n" + HEAD + "a,110,0.92", {}, "47.400", "row 1 holds numbers above"),
        (HEAD + "a,1.1,0.0092", {}, "47.400", "A wheel load of 1.1 kN is outside"),
    ],
)
def test_a_survey_is_read_as_it_is_with_nothing_unsaid(text, options, printed, notice, tmp_path):
    (path := tmp_path / "survey.csv").write_text(text, "utf-8")
    found = stiffness(path, **options)
    for D, right in zip(found.D_kN_per_mm, printed.split(), strict=True):
        assert_printed(D, right)
    assert [notice in text for text in found.attrs["notices"]] == [True] * bool(notice)


@pytest.mark.parametrize("place", [0, 3])
@pytest.mark.parametrize(
    "label",
    [
        "Avg",
        "MAX.",
        "Std dev",
        "St. Dev (mm)",
        "95th percentile",
        "Mean value",
        "Σ",
        "平均值",
        "最大挠度",
        "标准差：",
        "合 计",
        "平　均　值",
    ],
)
def test_a_row_of_statistics_is_refused_in_any_column(label, place, tmp_path):
    cells = ["", "110", "1.093", ""]
    cells[place] = label
    text = HEAD[:-1] + ",note\nP1,110,0.92,\n" + ",".join(cells)
    (path := tmp_path / "survey.csv").write_text(text, "utf-8")
    with pytest.raises(InputError, match=r"row 3: .* seems to sum up"):
        stiffness(path)


@pytest.mark.parametrize(("place", "encoding"), [("Москва", "cp1251"), ("서울역", "cp949")])
def test_a_guessed_encoding_is_said_and_can_be_named(place, encoding, tmp_path):
    (path := tmp_path / "survey.csv").write_text(f"{HEAD}{place},125,0.92", encoding)
    with pytest.warns(UserWarning, match="name the encoding, as in encoding="):
        stiffness(path)
    named = stiffness(path, encoding=encoding)
    assert (named.location[0], named.attrs["notices"]) == (place, [])


def test_the_command_takes_the_options_that_its_refusal_shows(cli, tmp_path):
    (tmp_path / "fwd.csv").write_text("D0\n0.92\nNaN\n1.05")
    command = ["stiffness", "fwd.csv", "--rail", "60E1", "--spacing", "0.6 m", "--json"]
    command += ["--wheel-load", "110 kN"]
    assert '--column "deflection (mm)=1"' in cli(*command).err
    command += ["--column", "deflection (mm)=1"]
    assert "--skip-missing leaves" in cli(*command).err
    result = cli(*command, "--skip-missing")
    found = {row["location"]: round(row["D_kN_per_mm"], 3) for row in json.loads(result.out)}
    assert (found, "skipped 1 row with" in result.err) == ({"1": 47.4, "3": 39.776}, True)


def test_an_unknown_rail_gets_the_list_and_no_stronger_rail():
    with pytest.raises(InputError, match=r'are CN60, .*\. For any other, give EI="') as error:
        stiffness({}, rail="46E1")
    assert "did you mean" not in str(error.value)
