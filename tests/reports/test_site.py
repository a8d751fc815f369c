"""The site and the calculation sheet, in a browser."""

import shutil
from urllib.parse import unquote

import lxml.html
import pandas as pd
import pytest
from support import AWKWARD, ROOT, assert_close, column, pdf_pages

import trackgen
from trackgen.publish.build.builder import build
from trackgen.publish.edition.reading import read_edition

PHONE = {"width": 360, "height": 700}
COARSE_EDITION = """
formats = ["html"]
table = [
  { name = "train", D_kN_per_mm = [10, 300] },
  { name = "summary", K = [0.01, 1] },
  { name = "sleeper", K = [0.01, 1], x = "0:4:0.5" },
]
"""


@pytest.fixture
def visit(browser):
    faults = []

    def open_page(path, **options):
        page = browser.new_page(offline=True, **options)
        page.on("pageerror", faults.append)
        page.on("requestfailed", faults.append)
        page.goto(path.as_uri())
        return page

    yield open_page
    for context in browser.contexts:
        context.close()
    assert faults == []


def numbers(locator):
    return [float(text.replace("−", "-")) for text in locator.all_text_contents()]


@pytest.fixture(scope="module", params=["our pages", "copies of the pages of 1.1.0"])
def coarse(request, tmp_path_factory):
    """The site of an edition whose steps in K and D are far too long to interpolate."""
    folder = tmp_path_factory.mktemp("coarse")
    edition = COARSE_EDITION
    if request.param != "our pages":
        without_scripts = shutil.ignore_patterns("*.js")
        stored = ROOT / "tests/stored/templates-1.1.0"
        shutil.copytree(stored, folder / "look", ignore=without_scripts)
        edition += 'templates = "look"'
    (folder / "coarse.toml").write_text(edition, "utf-8")
    build(read_edition(folder / "coarse.toml"), folder / "out", workers=1)
    return folder / "out/en"


def printed(page, folder):
    """The text of each page that the browser prints, on one line."""
    page.pdf(path=folder / "printed.pdf", format="A4")
    return [" ".join(text.split()) for text in pdf_pages(folder / "printed.pdf")]


def is_on_top(locator):
    """Whether the middle of an element is in the window, with nothing over it."""
    return locator.evaluate(
        """async element => {
            await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
            const box = element.getBoundingClientRect();
            const top = document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2);
            return element.contains(top);
        }"""
    )


def test_every_link_leads_to_a_file_of_the_edition(standard):
    for path in standard.rglob("*.html"):
        for *_, link, _ in lxml.html.parse(path).getroot().iterlinks():
            if not link.startswith(("data:", "#")):
                assert (path.parent / unquote(link.split("#")[0])).is_file(), (path, link)
    assert 'href="../zh/sleeper.html"' in (standard / "en/sleeper.html").read_text("utf-8")


def test_typing_K_marks_two_columns_and_adds_one(standard, visit):
    page = visit(standard / "en/sleeper.html")
    page.fill("[name=K]", "0,052")
    table = page.locator("table.numbers").first
    assert table.locator("thead .bracket").evaluate_all("all => all.map(c => c.dataset.k)") == [
        "0.05",
        "0.056",
    ]
    low, high = (column("sleeper", "R", K=K) for K in (0.05, 0.056))
    assert_close(numbers(table.locator("tbody .interpolated")), low + (high - low) / 3, 1e-4, 1)

    for name, text in (("EI", "6380"), ("L", "600"), ("D", "60")):
        page.fill(f"[name={name}]", text)
    assert page.input_value("[name=K]") == "0.084639"
    assert table.locator("thead .interpolated").all_text_contents() == ["0.084639"]
    for wrong in ("11", "-1", "soft"):
        page.fill("[name=K]", wrong)
        assert page.locator(".interpolated, .bracket").count() == 0
        assert page.inner_text("output")


def test_where_K_runs_down_it_adds_a_row(standard, visit):
    page = visit(standard / "zh/summary.html")
    page.fill("[name=K]", "0.052")
    assert is_on_top(page.locator("tr.interpolated td").first)
    R0 = numbers(page.locator("tr.interpolated td").first)
    assert_close(R0, column("summary", "R0", K=0.052), 3e-4, 1)


def test_it_reads_without_scripts_and_on_a_phone(standard, visit):
    page = visit(standard / "en/midspan.html", java_script_enabled=False)
    assert page.locator("tbody td").first.is_visible()
    assert not page.locator("form").is_visible()
    for name in ("en/index", "en/link-slab", "en/formulas"):  # test_phone.py has the other kinds
        page = visit(standard / f"{name}.html", viewport=PHONE)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360


@pytest.mark.parametrize("name", ["index", "broken-rail", "design-1", "guide", "formulas"])
def test_all_chinese_text_asks_for_the_font_that_the_site_brings(standard, visit, name):
    families = visit(standard / f"zh/{name}.html").evaluate(
        """[...document.querySelectorAll("body :not(script)")]
        .filter(each => [...each.childNodes].some(node => /\\p{sc=Han}/u.test(node.data ?? "")))
        .map(each => getComputedStyle(each).fontFamily)"""
    )
    assert families
    assert {family for family in families if "Edition Chinese" not in family} == set()


def test_a_wide_table_prints_in_sets_that_hold_every_cell(standard, visit):
    page = visit(standard / "en/sleeper.html")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    # Each table of the first block, as a list of its columns.
    whole, *sets = page.locator("section").first.evaluate(
        """section => [section.querySelector(".numbers"), ...section.querySelectorAll(".for-print")]
        .map(table => [...table.tBodies[0].rows].map(row => [...row.cells].map(c => c.textContent)))
        .map(rows => rows[0].map((_, column) => rows.map(row => row[column])))"""
    )
    joined = sets[0]
    for labels, first, *others in sets[1:]:
        assert labels == whole[0]
        assert first == joined[-1]  # the overlap, to interpolate in
        joined += others
    assert len(sets) > 1
    assert joined == whole


@pytest.mark.parametrize("name", ["en/index", "zh/sleeper", "en/cases/case"])
def test_users_text_stays_text(office, visit, name):
    page = visit(office / f"{name}.html")
    assert AWKWARD in page.inner_text("h1")
    assert "Our footer" in page.inner_text("body")


def test_a_calculation_sheet_is_one_file_with_the_results(office, visit, tmp_path):
    (alone := tmp_path / "sheet.html").write_bytes((office / "zh/cases/case.html").read_bytes())
    page = visit(alone)
    moment = trackgen.check(office.parent / "case.toml")["moment_max_kNm"]
    assert f"{moment:.2f}" in page.inner_text("body")
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")


def test_the_front_page_gives_design_values_between_the_listed_D(standard, visit):
    page = visit(standard / "en/index.html")
    page.select_option("#design [name=rail]", "60E1")
    page.fill("#design [name=D]", "55")
    assert page.input_value("#design [name=vehicle]") == "LM71"
    case = {"rail": "60E1", "vehicle": "LM71", "D_kN_per_mm": 55, "weight_kN": 1.7}
    exact = trackgen.table("train", **case).iloc[0]
    sound = numbers(page.locator("#design tbody tr").first.locator("td:not(:empty)"))
    keys = ["stress_max_MPa", "reaction_max_kN", "deflection_max_mm", "moment_max_kNm"]
    assert sound == pytest.approx(exact[keys].tolist(), rel=0.015)
    page.fill("#design [name=D]", "201")
    assert page.locator("#design table").count() == 0
    assert "from 15 to 200" in page.inner_text("#design")


def test_the_front_page_gives_the_least_speed_between_a_rules_values_of_D(standard, visit):
    rule = pd.read_csv(standard / "csv/rule-european.csv").query("D_kN_per_mm == 35")
    page = visit(standard / "en/index.html")
    page.select_option("#design [name=vehicle]", "E5")
    for D, key in (("35", "speed_allowed_kmh"), ("36", "speed_to_next_D_kmh")):
        page.fill("#design [name=D]", D)
        shown = [int(text.split()[0]) for text in page.locator(".rule td").all_inner_texts()]
        assert shown == rule[key].tolist()
    page.fill("#design [name=D]", "51")
    assert "only for D from 20 to 50" in page.inner_text("#design .no-rule")


@pytest.mark.parametrize(("vehicle", "D"), [("DF4", "27"), ("286k coupled bogies", "20 kN/mm")])
def test_an_example_rule_answers_beside_its_design_table(standard, visit, vehicle, D):
    page = visit(standard / "en/index.html")
    page.select_option("#design [name=vehicle]", vehicle)
    page.fill("#design [name=D]", D)
    assert page.locator("#design table.stacked, #design table.speeds").count() == 2


def test_a_sketch_leads_to_its_table_and_a_table_to_its_neighbours(standard, visit):
    page = visit(standard / "en/index.html", java_script_enabled=False)
    page.locator(".questions section", has=page.locator("[href='joint.html']")).locator(
        "svg"
    ).click()
    assert page.url.endswith("/joint-peaks.html")
    page.locator("nav.neighbours a").last.click()
    assert page.url.endswith("/joint.html")


def test_typing_K_redraws_the_line(standard, visit):
    page = visit(standard / "en/sleeper.html")
    for K in (0.011, 0.6):
        page.fill("[name=K]", str(K))
        top = numbers(page.locator("svg.line").first.locator("text[text-anchor=end]").first)
        assert_close(top, column("sleeper", "R", K=K, x=0), 3e-3)
    assert page.locator("svg.line").count() == 2


def test_a_block_that_is_too_coarse_in_K_gives_no_value(standard, visit):
    page = visit(standard / "en/beam-elastic.html")
    page.fill("[name=K]", "0.1")
    moments, reactions = page.locator("section").all()[:2]
    assert moments.locator(".interpolated").count() == 0
    assert "No value is given for K = 0.1" in moments.inner_text()
    case = {"K": 0.1, "spans": 5, "ends": "infinite", "load": "point", "loaded": 1}
    exact = column("beam-supports", "R", **case)
    assert_close(numbers(reactions.locator("tbody .interpolated")), exact, 0.05)


def test_too_coarse_columns_give_a_line_only_at_a_listed_K(coarse, visit):
    page = visit(coarse / "sleeper.html")
    page.fill("[name=K]", "0.1")
    assert page.locator(".interpolated, svg.line").count() == 0
    assert page.inner_text("output").startswith("No value")
    page.fill("[name=K]", "1")
    assert page.locator("svg.line").count() == 2
    assert page.locator(".warning").count() == 0
    shown = numbers(page.locator("tbody .interpolated").first)
    assert_close(shown, column("sleeper", "R", K=1, x=0), 5e-5, 1)


def test_too_coarse_rows_give_a_value_only_at_a_listed_K(coarse, visit):
    page = visit(coarse / "summary.html")
    R0 = page.locator("tr.interpolated td").first
    page.fill("[name=K]", "0.1")
    assert R0.inner_text() == "–"
    assert "too coarse" in page.inner_text(".warning")
    page.fill("[name=K]", "1")
    assert_close(numbers(R0), column("summary", "R0", K=1), 5e-5, 1)


def test_the_look_up_says_when_D_is_too_coarse(coarse, visit):
    page = visit(coarse / "index.html")
    page.fill("[name=D]", "60")
    assert page.locator("#design td").first.inner_text() == "–"
    assert "no limit has been checked" in page.inner_text("#design .warning")


def test_a_spread_with_one_coarse_quantity_gives_no_value_between_its_columns(tmp_path, visit):
    table = (
        'name = "train-hanging", rail = "54E1", D_kN_per_mm = [20, 40, 80, 160], gap_mm = [1, 4]'
    )
    (tmp_path / "own.toml").write_text(f'formats = ["html"]\ntable = [{{ {table} }}]')
    build(read_edition(tmp_path / "own.toml"), tmp_path / "out", workers=1)
    page = visit(tmp_path / "out/en/index.html")
    page.fill("[name=D]", "24")
    assert set(page.locator("#design td").all_inner_texts()) == {"–"}


def test_a_value_within_its_error_of_the_limit_is_marked(tmp_path, visit):
    # Interpolation gives less than the true seat load, and the limit lies between the two.
    ends = column("train", "reaction_max_kN", D_kN_per_mm=[120, 160])
    true = column("train", "reaction_max_kN", D_kN_per_mm=140).item()
    assert ends.mean() < true
    limit = f'limits = {{ reaction = "{(ends.mean() + true) / 2} kN" }}'
    table = '{ name = "train", D_kN_per_mm = [120, 160] }'
    (tmp_path / "own.toml").write_text(f'formats = ["html"]\n{limit}\ntable = [{table}]')
    build(read_edition(tmp_path / "own.toml"), tmp_path / "out", workers=1)
    page = visit(tmp_path / "out/en/index.html")
    page.fill("[name=D]", "140")
    assert page.inner_text("#design .close") == f"?{ends.mean():.1f}"
    assert "may exceed it" in page.inner_text("#design .warning")
    page.fill("[name=D]", "120")
    assert page.locator("#design .close").count() == 0


def test_a_rule_with_its_own_wheels_says_first_that_it_is_not_for_the_vehicle(tmp_path, visit):
    rule = (ROOT / "templates/editions/rule.toml").read_text("utf-8")
    (tmp_path / "rule.toml").write_text(rule, "utf-8")
    table = '{ name = "train", rail = "60E1", vehicle = "E5" }'
    edition = f'formats = ["html"]\nrules = ["rule.toml"]\ntable = [{table}]'
    (tmp_path / "own.toml").write_text(edition)
    build(read_edition(tmp_path / "own.toml"), tmp_path / "out", workers=1)
    page = visit(tmp_path / "out/en/index.html")
    page.fill("[name=D]", "60")
    above_the_speeds = page.inner_text(".rule").partition("(km/h)")[0]
    assert "NOT for E5" in above_the_speeds


def test_one_trains_speeds_say_first_that_a_single_board_may_be_lower(tmp_path, visit):
    factor = 'dynamic_factor = { method = "chinese", speed = "100 km/h", traction = "electric" }'
    (tmp_path / "rule.toml").write_text(
        'track = { rail = "60E1", spacing = "600 mm", stiffness = "60 kN/mm" }\n'
        'limits = { moment = "55 kN m" }\nrules = { failed = 1, hanging = 0 }\n'
        f'[[train]]\nname = "light"\nvehicle = "ZK"\n{factor}\n'
        f'[[train]]\nname = "heavy"\nvehicle = "LM71"\n{factor}\n'
    )
    table = '{ name = "train", rail = "60E1", vehicle = "ZK" }'
    edition = f'formats = ["html"]\nrules = ["rule.toml"]\ntable = [{table}]'
    (tmp_path / "own.toml").write_text(edition)
    build(read_edition(tmp_path / "own.toml"), tmp_path / "out", workers=1)
    page = visit(tmp_path / "out/en/index.html")
    page.fill("[name=D]", "60")
    above_the_speeds = page.inner_text(".rule").partition("(km/h)")[0]
    assert "for light ONLY. The rule also has heavy" in above_the_speeds


def test_numbers_are_read_as_people_type_them(standard, visit):
    page = visit(standard / "en/summary.html")
    plain = {"EI": "6380", "L": "600", "D": "73"}
    spellings = {
        "EI": ["6,380", "6 380", "6,380.0", "6.380,0", "6,38e3", "6.38 MN·m²", "6380 kN m^2"],
        "L": ["0.6 m", "0,6m", "60 cm", "600 mm"],
        "D": ["73 kN/mm", "７３", "７３。０", "73,0", "73 MN/m", "73 KN/MM"],
    }
    for name, text in plain.items():
        page.fill(f"[name={name}]", text)
    for name, texts in spellings.items():
        for text in texts:
            page.fill(f"[name={name}]", text)
            # 73e6 × 0.6³ / (24 × 6.38e6)
            assert page.input_value("[name=K]") == "0.10298", text
    assert "EI = 6380 kN·m², L = 600 mm, D = 73 kN/mm" in page.inner_text("output")


def test_a_bad_D_is_named(standard, visit):
    page = visit(standard / "en/index.html")
    assert page.locator("#design .warning").count() == 0
    faults = {
        "soft": "not a positive number",
        "-60": "not a positive number",
        "0x40": "unit",
        "10²": "not a positive number",
        "6 0": "not a positive number",
        "73 kN/cm": "Type the number in kN/mm",
        "73,500": "could be 73500 or 73.5",
        "<b>": "“<b>”",
    }
    for text, cause in faults.items():
        page.fill("[name=D]", text)
        assert cause in page.inner_text("#design .warning")
        assert page.get_attribute("[name=D]", "aria-invalid") == "true"
        assert page.locator("#design table").count() == 0


def test_typed_values_are_kept_between_tables_and_languages(standard, visit):
    page = visit(standard / "en/index.html")
    page.select_option("[name=vehicle]", "286k coupled bogies")
    assert page.input_value("[name=rail]") == "136RE"
    assert "136RE has been chosen" in page.inner_text("#design")
    page.fill("[name=D]", "73")
    page.click("[hreflang=zh]")
    assert "136RE" in page.inner_text("#design h3")
    assert "D = 73 kN/mm" in page.inner_text("#design h3")

    page.goto((standard / "en/failed-sleeper-peaks.html").as_uri())
    page.fill("[name=K]", "0.052")
    page.locator("[rel=next]").first.click()
    page.locator("svg.line").first.wait_for()
    assert page.input_value("[name=K]") == "0.052"


def test_every_printed_page_of_a_design_table_says_what_it_holds(standard, visit, tmp_path):
    page = visit(standard / "en/index.html")
    page.click(".questions a:has-text('LM71 on 60E1')")
    assert page.locator(".downloads a[download]").count() == 5
    captions = page.locator("h3").all_text_contents()
    pages = printed(page, tmp_path)
    assert len(pages) > 2
    for text in pages:
        assert "LM71 on 60E1" in text
        assert text.count("D (kN/mm) ") == sum(text.count(caption) for caption in captions)
    for link in ("DF4", "286k", "A vehicle over", "←"):
        assert link not in "".join(pages)


def test_a_beam_table_prints_its_signs_and_links_to_its_formulas(standard, visit, tmp_path):
    page = visit(standard / "en/beam-all-spans.html")
    pages = printed(page, tmp_path)
    assert "W = wL" in pages[0]
    assert all("Sagging moments" in text for text in pages)
    page.click(".downloads [href^='formulas.html']")
    assert "The load terms" in page.inner_text("h2:target")
    # They do not hold on elastic supports.
    assert "formulas.html" not in (standard / "en/beam-elastic.html").read_text("utf-8")


def test_the_look_up_prints_its_D_and_its_warnings(standard, visit, tmp_path):
    page = visit(standard / "en/index.html")
    page.fill("[name=D]", "73")
    text = printed(page, tmp_path)[0]
    for phrase in ("D = 73 kN/mm", "D is the stiffness of one rail seat", "impact", "factor φ"):
        assert phrase in text


def test_labels_stay_in_view(standard, visit):
    page = visit(standard / "en/hanging-sleeper-peaks.html", viewport=PHONE)
    page.locator(".scroll").evaluate("frame => { frame.scrollIntoView(); frame.scrollLeft = 400 }")
    labels = page.locator("tbody tr").first.locator("th").all()
    assert [is_on_top(label) for label in labels] == [True, True, True]

    page = visit(standard / "en/failed-sleeper.html")
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert is_on_top(page.locator("thead").last.locator("th").nth(3))
