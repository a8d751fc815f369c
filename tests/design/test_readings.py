"""D from deflections, and the one reader of users' tables."""

import io
from functools import partial

import openpyxl
import pytest
from support import TRACK, assert_close, assert_printed

import trackgen
from trackgen import InputError
from trackgen.design.case_file import read_axles
from trackgen.reference.stiffness_method import Model, solve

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
        ("", "no row of headings"),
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


def test_an_axle_list_gives_half_of_each_load_to_a_rail(tmp_path):
    (path := tmp_path / "axles.csv").write_text("轴重(kN);位置(m)\n250;1,8\n200;0\n", "gbk")
    assert read_axles(path).wheels == ((0, 100e3), (1.8, 125e3))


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
