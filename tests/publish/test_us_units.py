"""Design tables in kips, inches and psi. The factors are those of NIST SP 811, appendix B."""

import json
import re
import shutil

import lxml.html
import pandas as pd
import pytest
from support import ROOT

from trackgen.errors import InputError
from trackgen.publish.audit.diff import diff
from trackgen.publish.audit.verify import verify
from trackgen.publish.build import jobs
from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition
from trackgen.reports.guide import examples
from trackgen.reports.guide.handbook import handbook
from trackgen.reports.layout.converted_table import converted
from trackgen.reports.layout.design_spread import design_spreads

KIP = 4.448222  # kN
INCH = 25.4  # mm
PSI = 6.894757e-3  # MPa
KIP_INCH = 0.1129848  # kN·m
TRACK = 'rail = "136RE", vehicle = "286k coupled bogies", spacing_mm = 609.6, weight_kN = 1.8'
CASE = f"{TRACK}, D_kN_per_mm = [20, 22, 24]"
EDITION = f"""
units = "us"
languages = ["en", "zh"]
formats = ["csv", "html"]
limits = {{ stress = "15 ksi", deflection = "0.2 in" }}
rules = ["rule.toml"]
table = [
  {{ name = "train", {CASE} }},
  {{ name = "train-hanging", {CASE}, count = 2, gap_mm = [1, 3.175] }},
  {{ name = "train-joint", {CASE}, joint_kNm_per_rad = 300 }},
  {{ name = "train", id = "metric", units = "si", {CASE} }},
]
"""
SMALL = f'formats = ["csv"]\ntable = [{{ name = "train", {TRACK}, D_kN_per_mm = 20 }}]'


def edition_of(folder, text):
    (folder / "us.toml").write_text(text, "utf-8")
    return read_edition(folder / "us.toml")


def shown_layouts(edition):
    imprints = [edition.imprint("en")]
    return [jobs.table(entry, imprints, 4).product[0].shown for entry in edition.entries]


def numbers(texts):
    return [float(text.lstrip("*").replace("−", "-")) for text in texts]


def cells(element, path):
    return [cell.text_content().strip() for cell in element.xpath(path)]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("us")
    shutil.copy(ROOT / "templates/editions/rule-north-american.toml", folder / "rule.toml")
    build(edition_of(folder, EDITION), folder / "out", workers=1)
    return folder / "out"


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "zh"])
def test_a_spread_is_its_csv_converted_by_hand(built, language):
    page = lxml.html.parse(built / language / "design-1.html")
    rows = pd.read_csv(built / "csv/train-hanging.csv").query("gap_mm == 3.175")
    expected = [
        ("psi", rows.stress_max_MPa / PSI, 0.51),
        ("kip", rows.reaction_max_kN / KIP, 0.0051),
        ("in", rows.deflection_max_mm / INCH, 0.00051),
        ("kip·in", rows.moment_max_kNm / KIP_INCH, 0.51),
    ]
    grids = zip(cells(page, "//h3"), page.xpath("//table"), expected, strict=True)
    for caption, grid, (unit, values, rounding) in grids:
        assert re.search(rf"[(（]{unit}[)）]", caption)
        heads = grid.xpath("thead//th/text()")
        assert "kip/in" in heads[0]
        assert heads[1:] == ["114.2", "125.6", "137"]
        assert cells(grid, "tbody/tr[3]/th")[0].endswith("0.125 in")
        printed = numbers(cells(grid, "tbody/tr[3]/td"))
        assert printed == pytest.approx(values.tolist(), abs=rounding)

    stresses = cells(page, "(//table)[1]/tbody//td")
    starred = [text.startswith("*") for text in stresses]
    assert starred == [stress > 15000 for stress in numbers(stresses)]
    assert set(starred) == {True, False}
    text = " ".join(cells(page, "//main/p | //main/ul | //table"))
    for fact in ("24 in", "0.4047 kip", "35.75 kip", "15000 psi", "0.2 in", "2655 kip·in/rad"):
        assert fact in text
    assert not re.search("kN|mm|MPa|cm³", text.replace("1 kN/mm", ""))


@pytest.mark.slow
def test_a_tables_own_page_is_converted_too(built):
    page = lxml.html.parse(built / "en/train-hanging.html")
    row = pd.read_csv(built / "csv/train-hanging.csv").iloc[0]
    assert cells(page, "//table/tbody/tr[1]/th") == ["2", "0.0394", "114.2"]
    moments = [row.moment_max_kNm / KIP_INCH, row.moment_min_kNm / KIP_INCH]
    stresses = [row[f"stress_{name}_MPa"] / PSI for name in ("foot", "head", "max")]
    by_hand = [row.K, *moments, *stresses, row.reaction_max_kN / KIP, row.deflection_max_mm / INCH]
    assert numbers(cells(page, "//table/tbody/tr[1]/td")) == pytest.approx(by_hand, rel=3e-3)
    assert len(page.xpath("//table/tbody//td[starts-with(., '*')]")) >= 3
    assert "15000 psi" in page.getroot().text_content()
    assert not re.search("kN|mm|MPa", "".join(cells(page, "//table | //dl | //h3")))


@pytest.mark.slow
def test_a_tables_own_units_win_and_give_it_a_spread_of_its_own(built):
    assert cells(lxml.html.parse(built / "en/design-1.html"), "//h1")[0].endswith("137 kip/in")
    metric = lxml.html.parse(built / "en/design-2.html")
    assert cells(metric, "//h1")[0].endswith("D = 20–24 kN/mm")
    assert "(MPa)" in cells(metric, "//h3")[0]
    assert (built / "csv/metric.csv").read_bytes() == (built / "csv/train.csv").read_bytes()


def test_the_look_up_takes_D_in_either_unit_and_names_it(built, browser):
    page = browser.new_page(offline=True)
    page.goto((built / "en/index.html").as_uri())
    stress = pd.read_csv(built / "csv/train.csv").stress_max_MPa

    def sound_track(D):
        page.fill("[name=D]", D)
        tables = page.locator("#design .scroll:not(.rule *)").all()
        return numbers(table.locator("td").first.inner_text() for table in tables)

    assert page.input_value("[name=unit]") == "kip/in"
    halfway = (stress[0] + stress[1]) / 2
    for D in ("119.9", "119.9 kip/in", "21 kN/mm"):
        assert sound_track(D) == pytest.approx([halfway / PSI, halfway], rel=1e-3)
    assert sound_track("114.2")[0] == round(stress[0] / PSI)  # 20 kN/mm is a little more
    assert sound_track("21") == []
    assert "from 114.2 to 137 kip/in" in page.inner_text("#design .warning")
    page.fill("[name=D]", "120")
    assert "(mph) at D = 120 kip/in" in page.inner_text("#design .rule")

    page.select_option("[name=unit]", "kN/mm")
    assert sound_track("21") == pytest.approx([halfway / PSI, halfway], rel=1e-3)
    assert "D = 21 kN/mm = 119.9 kip/in" in page.locator("#design h3").first.inner_text()
    page.close()


def test_the_workbook_and_earlier_templates_keep_SI_units(tmp_path):
    edition = edition_of(tmp_path, SMALL.replace('["csv"]', '["xlsx"]\nunits = "us"'))
    imprint = edition.imprint("en")
    (tabulated,) = jobs.table(edition.entries[0], [imprint], 4).product
    block = converted(tabulated.whole, imprint.words).parts[0].block
    assert (block.stubs[0].values, block.columns[1].unit) == ([20], "kN·m")
    # They print "D (kN/mm)" beside these.
    (spread,) = design_spreads([tabulated.shown], imprint.words)
    assert spread.heads()[0][0] == "20"


def test_a_worked_example_never_takes_psi_for_MPa(tmp_path):
    table = 'table = [{ name = "train", weight_kN = 1.7, D_kN_per_mm = [50, 60] }]'
    worked = {}
    for units in ("si", "us"):
        edition = edition_of(tmp_path, f'units = "{units}"\n{table}')
        words = edition.imprint("en").words
        layouts = shown_layouts(edition)
        book = handbook(layouts, design_spreads(layouts, words), words)
        worked[units] = examples.worked(book, words)
    assert worked["si"]
    assert all(example in worked["si"] for example in worked["us"])


def test_new_units_are_a_new_build_with_the_same_numbers(tmp_path):
    old, new = tmp_path / "old", tmp_path / "new"
    build(edition_of(tmp_path, SMALL), old, workers=1)
    shutil.copytree(old, new)
    in_us_units = edition_of(tmp_path, SMALL.replace("name =", 'units = "US", name ='))
    assert build(in_us_units, new, workers=1).changed
    assert verify(new).faults == []

    # Release 1.2.0 stored no units.
    manifest = json.loads((old / "manifest.json").read_bytes())
    del manifest["edition"]["units"], manifest["edition"]["tables"][0]["units"]
    (old / "manifest.json").write_text(json.dumps(manifest))
    found = diff(old, new)
    assert found.tables == {}
    (line,) = found.inputs
    assert re.fullmatch("table train: units.*si.*us", line)


def test_an_editions_units_are_the_default_of_its_rules_and_lines(tmp_path):
    shutil.copytree(ROOT / "templates/editions", tmp_path, dirs_exist_ok=True)
    rules = 'rules = ["rule.toml", { file = "rule-chinese.toml", units = "si" }]'
    edition = edition_of(tmp_path, f'{rules}\nlines = ["line.toml"]\nunits = "us"\n{SMALL}')
    assert [rule.units for rule in edition.rules.values()] == ["us", "si"]
    assert edition.lines["line"].units == "us"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('table = [{ name = "sleeper", units = "us" }]', "sleeper is not a design table in real"),
        ('table = [{ name = "train", units = "imperial" }]', "imperial"),
        ('units = "imperial"\nrules = ["rule.toml"]', "imperial"),
    ],
)
def test_wrong_units_are_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        edition_of(tmp_path, text)
