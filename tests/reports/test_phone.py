"""Every kind of page in a browser that is as narrow as a phone, and the ways between the pages."""

import io
import re
from pathlib import Path
from urllib.parse import unquote

import lxml.html
import pytest
import valley_line
from PIL import Image, ImageStat
from support import ROOT, pdf_pages, run

LANGUAGES = ["en", "zh"]
PHONE = {"width": 360, "height": 700}
AUDIT = Path(__file__).with_name("phone_audit.js").read_text("utf-8")
EDITION = """
languages = ["en", "zh"]
formats = ["html", "csv"]
cases = ["case.toml"]
lines = ["line.toml"]
rules = ["one.toml", "two.toml", "three.toml"]
table = [
  { name = "train", rail = "60E1", vehicle = "E5", D_kN_per_mm = "20:60:5" },
  { name = "train-joint", rail = "60E1", vehicle = "E5", D_kN_per_mm = "20:60:5" },
  { name = "sleeper", K = "0.05:0.2:0.01", x = "0:4:0.5" },
  { name = "joint-peaks", K = [0.05, 0.06], span = [0.8, 1], zeta = [1, 2] },
]
"""
# Its joint has a caution, and so has its broken rail, which the rule's page does not mark.
ONE_TRAIN = """
track = { rail = "60E1", spacing = "600 mm", stiffness = "40 kN/mm", weight = "1.7 kN" }
limits = { moment = "70 kN m" }
[train]
vehicle = "E5"
dynamic_factor = { method = "eisenmann", speed = "100 km/h", t = 2, s = 0.2 }
[rules]
failed = 1
hanging = 1
gaps = ["2 mm"]
joints = [{ stiffness = "3000 kN m/rad" }]
stiffness = ["38 kN/mm", "42 kN/mm"]
"""
TWO_TRAINS = re.sub(r"\[line\].*?\n\n", "", valley_line.LINE, flags=re.DOTALL)
TWO_TRAINS += '[rules]\nfailed = 3\nhanging = 3\ngaps = ["1 mm", "3 mm"]\nforms = ["timber"]\n'
THIRD_TRAIN = """
[[train]]
name = "engineering"
wheels = [{ at = "0 m", load = "100 kN" }]
dynamic_factor = { method = "chinese", speed = "80 km/h", traction = "diesel" }
"""
PAGES = [
    *("index", "estimates", "guide", "design-1", "sleeper", "joint-peaks", "train-joint"),
    *("rules/one", "rules/two", "rules/three", "lines/line", "lines/line-notice", "cases/case"),
    *("../../order", "../../options"),
]


@pytest.fixture(scope="module")
def depot(tmp_path_factory):
    """An edition with each kind of page. A work order and a comparison lie beside it."""
    folder = tmp_path_factory.mktemp("depot")
    valley_line.write_line(folder, valley_line.DEFECTS + "320,2026-11-04,K7+000,up,odd,1,,\n")
    case = (ROOT / "templates/editions/case.toml").read_text("utf-8")
    texts = {"edition": EDITION, "case": case, "one": ONE_TRAIN, "two": TWO_TRAINS}
    texts["three"] = TWO_TRAINS.replace('forms = ["timber"]', "") + THIRD_TRAIN
    texts["soft"] = case.replace('"60 kN/mm"', '"30 kN/mm"')
    texts["stiff"] = case.replace('"60 kN/mm"', '"90 kN/mm"')
    for name, text in texts.items():
        (folder / f"{name}.toml").write_text(text, "utf-8")
    commands = [["build", "edition.toml", "-o", "out"]]
    for language in LANGUAGES:
        options = ["check", "soft.toml", "case.toml", "stiff.toml"]
        commands.append([*options, "--lang", language, "-o", f"options-{language}.html"])
        commands.append(["plan", "line.toml", "--lang", language, "-o", f"order-{language}.html"])
    for command in commands:
        result = run(*command, cwd=folder)
        assert (folder / command[-1]).exists(), result.stderr
    return folder / "out"


@pytest.fixture
def phone(browser, depot):
    """Opens a page by its language and its name."""
    context = browser.new_context(offline=True, viewport=PHONE)
    faults = []

    def open_page(language, name):
        suffix = f"-{language}.html" if name.startswith("..") else ".html"
        page = context.new_page()
        page.on("pageerror", faults.append)
        page.goto((depot / language / f"{name}{suffix}").resolve().as_uri())
        if name == "index":
            page.fill("[name=D]", "40")
        return page

    yield open_page
    context.close()
    assert faults == []


def fits(table):
    return table.evaluate("table => table.scrollWidth <= 360 - 2 * 16")


def printed(page, folder):
    page.pdf(path=folder / "printed.pdf", format="A4")
    return pdf_pages(folder / "printed.pdf")


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", PAGES)
def test_no_number_is_hidden_or_cut(phone, language, name):
    assert phone(language, name).evaluate(AUDIT) == []


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(("name", "forms"), [("one", 1), ("two", 2), ("three", 1)])
def test_a_rule_fits_a_phone_and_a_page_for_each_form(phone, tmp_path, language, name, forms):
    page = phone(language, f"rules/{name}")
    assert [fits(table) for table in page.locator("table.large").all()] == [True] * forms
    assert len(printed(page, tmp_path)) == forms


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize("name", ["index", "../../options"])
def test_the_look_up_and_the_options_need_no_scrolling(phone, language, name):
    assert fits(phone(language, name).locator("table.stacked"))


@pytest.mark.parametrize(
    ("name", "heading", "pinned"),
    [
        ("lines/line", "Work list", ["Position"]),
        ("lines/line-notice", "From", ["Track", "From"]),
        ("estimates", "Pad", ["Ground", "Ballast"]),
    ],
)
def test_the_columns_that_identify_a_row_are_pinned(phone, name, heading, pinned):
    table = phone("en", name).locator(f"table:has(> thead :text('{heading}'))").first
    assert [
        label.split()[0] for label in table.locator("> thead .stub").all_inner_texts()
    ] == pinned


def test_the_look_up_answers_first_and_says_what_its_speeds_mean(phone):
    page = phone("en", "index")
    parts = ["[name=D]", "#design table", "#design .speeds", "#design ul.notes", "#design > .notes"]
    heights = [page.locator(part).first.bounding_box()["y"] for part in parts]
    assert heights == sorted(heights)

    answer = page.locator(".rule").first
    rule = phone("en", "rules/one")
    for sentence in rule.locator(".verdict li, .sentences li:has-text('sound sleepers')").all():
        assert sentence.inner_text() in answer.inner_text()
    assert "A speed of 0 means: stop the trains" in answer.inner_text()
    marked = answer.locator("tr:has-text('!') th").all_inner_texts()
    on_page = rule.locator(".chart:not(.large) tr:has-text('!') td.stub").all_inner_texts()
    assert marked == on_page != []


def test_a_typed_K_prints_its_column_alone(phone, tmp_path):
    page = phone("en", "sleeper")
    page.fill("[name=K]", "0.052")
    text = "".join(printed(page, tmp_path))
    row = page.locator("tbody tr").first
    assert row.locator(".interpolated").inner_text() in text
    assert row.locator("td").last.inner_text() not in text


def test_an_editions_pages_lead_to_the_rest_and_a_lone_page_nowhere(depot):
    def links_of(path):
        return lxml.html.parse(path).xpath("//a/@href")

    for name, file in [("rules/one", "one"), ("lines/line", "line"), ("cases/case", "cases")]:
        path = depot / f"en/{name}.html"
        links = links_of(path)
        assert {"../index.html", f"../../zh/{name}.html", f"../../csv/{file}.csv"} <= set(links)
        assert all((path.parent / unquote(link)).is_file() for link in links)
    assert "line.html" in links_of(depot / "zh/lines/line-notice.html")
    assert links_of(depot.parent / "order-en.html") == []


@pytest.mark.parametrize("name", ["guide", "index", "lines/line"])
def test_the_switch_of_language_keeps_the_place(phone, name):
    page = phone("en", name)
    page.evaluate("document.querySelector('details')?.setAttribute('open', '')")
    heading = page.locator("h2:visible").nth(2)
    page.wait_for_function("() => new Promise(requestAnimationFrame)")
    heading.evaluate("heading => heading.scrollIntoView()")
    before = heading.bounding_box()["y"]
    page.click("[hreflang=zh]")
    page.wait_for_function("() => location.pathname.includes('/zh/') && !location.hash")
    assert page.evaluate("scrollY") > 0
    assert heading.bounding_box()["y"] == pytest.approx(before, abs=30)
    assert page.locator("details[open]").count() == (name == "lines/line")


@pytest.mark.parametrize("name", ["guide", "rules/one"])
def test_chinese_headings_are_bold(phone, name):
    heading = phone("zh", name).locator("h2").first

    def ink():
        picture = Image.open(io.BytesIO(heading.screenshot())).convert("L")
        return 255 - ImageStat.Stat(picture).mean[0]

    bold = ink()
    heading.evaluate("heading => heading.style.fontWeight = 400")
    assert bold > 1.15 * ink()


def test_a_chinese_page_names_its_units_and_files_in_chinese(phone):
    assert "千牛/毫米" in phone("zh", "index").inner_text("form")
    page = phone("zh", "sleeper")
    assert page.inner_text("label:has([name=L])").split() == ["L", "毫米"]
    assert page.inner_text("[download]").startswith("本表")
    for name, text in {"EI": "6380 千牛·米²", "L": "600 毫米", "D": "73 千牛/毫米"}.items():
        page.fill(f"[name={name}]", text)
    assert page.input_value("[name=K]") == "0.10298"


@pytest.mark.parametrize("language", LANGUAGES)
def test_a_notice_shows_both_trains_speeds_without_scrolling(phone, language):
    heading = phone(language, "lines/line-notice").locator("th", has_text="freight").bounding_box()
    assert heading["x"] + heading["width"] <= PHONE["width"] - 16
