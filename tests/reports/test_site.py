"""The site and the calculation sheet, in a browser."""

from urllib.parse import unquote

import lxml.html
import pytest
from support import AWKWARD, assert_close, column

import trackgen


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


def test_every_link_leads_to_a_file_of_the_edition(standard):
    for path in standard.glob("*/*.html"):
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
    R0 = numbers(page.locator("tr.interpolated td").first)
    assert_close(R0, column("summary", "R0", K=0.052), 3e-4, 1)


def test_it_reads_without_scripts_and_on_a_phone(standard, visit):
    page = visit(standard / "en/midspan.html", java_script_enabled=False)
    assert page.locator("tbody td").first.is_visible()
    assert not page.locator("form").is_visible()
    for name in (
        "en/index",
        "en/link-slab",
        "zh/joint-peaks",
        "en/design-1",
        "en/formulas",
        "zh/guide",
    ):
        page = visit(standard / f"{name}.html", viewport={"width": 360, "height": 700})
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
    cells = page.locator("tbody td").count()
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert page.locator(".for-print tbody td").count() == cells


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
